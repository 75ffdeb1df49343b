"""What speaks for a plan: its rivals, the reason for each purchase, and who is chosen."""

from collections.abc import Sequence

import pandas as pd

from kboost.figures import gains
from kboost.figures.basis import Basis
from kboost.figures.charts.columns import adds_columns
from kboost.figures.plan_sentences import spend_figure
from kboost.model.plan import Plan, ProfileRow, Rival
from kboost.model.results import Estimate
from kboost.text.amounts import percent, significant
from kboost.text.names import shortened

THIS_PLAN = "This plan"
LOST_WITHOUT, CHANCE, PASSES_ON = "Lost without", "Chance to buy", "Passes on"
_ROUNDING = 1e-9  # of the plan's spread or cost; a smaller lead is only an error of floating point


def best_rival(plan: Plan) -> Rival:
    """Return the rival over which the plan's lead is smallest."""
    return min(plan.rivals, key=lambda rival: rival.lead.mean)


def lead_sentence(plan: Plan, unit: str) -> str | None:
    """Give the plan's lead over the best of its rivals, or say plainly that it has none."""
    if not plan.rivals or not len(plan.prices):
        return None
    rival = best_rival(plan)
    lead, name = rival.lead, rival.name[0].lower() + rival.name[1:]
    best = f"the best simple rule ({name})"
    if rival is plan.rivals[0]:
        best = "doing nothing, which no simple rule beats"
    size = significant(abs(lead.mean), 2)
    if plan.revenue is not None:
        more, less = f"nets about {size} more", f"nets about {size} less"
    elif unit == "people":
        people = "person" if size == "1" else "people"
        more, less = f"reaches about {size} more {people}", f"reaches about {size} fewer {people}"
    else:
        more, less = f"reaches about {size} more in value", f"reaches about {size} less in value"
    rounding = _ROUNDING * plan.spread.mean * (plan.revenue or 1)
    if lead.low > rounding:
        start = "On these assumptions, the" if Basis.of(plan).is_what_if else "The"
        return f"{start} plan {more} than {best}."
    if lead.high < -rounding:
        why = " It is hedged, and gives that up for other cases." if plan.hedge else ""
        return f"The plan has no lead: it {less} than {best}.{why}"
    return f"The plan has no clear lead: it does about as well as {best}."


def rival_rows(plan: Plan, unit: str) -> pd.DataFrame:
    """Set the plan above its rivals, the strongest first, rounded as the plan's answer is."""
    rivals = sorted(plan.rivals, key=lambda rival: rival.lead.mean)
    choices = [(gains.expected_gain(plan), plan.cost)]
    choices += [(rival.gain, rival.cost) for rival in rivals]
    seeds = [len(plan.bought_seeds), *(rival.seeds for rival in rivals)]
    boosts = [len(plan.boosted), *(rival.boosts for rival in rivals)]
    rows = {
        "Choice": [THIS_PLAN, *(rival.name for rival in rivals)],
        "Seeds": [f"{size:,}" for size in seeds],
        "Boosts": [f"{size:,}" for size in boosts],
        "Spend": [spend_figure(plan, cost) for _, cost in choices],
    }
    return pd.DataFrame(rows | gains.gain_columns(plan, choices))


def rival_data(plan: Plan) -> pd.DataFrame:
    """Give the rows of `rival_rows` unrounded, with the simulation's 95% intervals."""
    own = Rival(
        name=THIS_PLAN,
        seeds=len(plan.bought_seeds),
        boosts=len(plan.boosted),
        cost=plan.cost,
        seed_spend=plan.seed_spend,
        spread=plan.spread,
        gain=plan.gain,
        net_gain=plan.net_gain,
        lead=Estimate.exactly(0),
    )
    return choices_data([own, *sorted(plan.rivals, key=lambda rival: rival.lead.mean)])


def choices_data(choices: Sequence[Rival]) -> pd.DataFrame:
    rows = []
    for rival in choices:
        row: dict[str, object] = {}
        for name, value in vars(rival).items():
            if isinstance(value, Estimate):
                row |= {name: value.mean, f"{name}_low": value.low, f"{name}_high": value.high}
            elif value is not None:
                row[name] = value
        rows.append(row)
    return pd.DataFrame(rows)


def reason_columns(plan: Plan, most: int) -> dict[str, list[str]]:
    """Give the reasons for the first purchases, as columns to put beside their names."""
    reasons = plan.reasons[:most]
    losses = [reason.lost_without for reason in reasons]
    lost = adds_columns([], losses, LOST_WITHOUT, Basis.of(plan))
    del lost["Person"]
    return {
        **lost,
        CHANCE: [f"{percent(r.chance_without)} → {percent(r.chance_with)}" for r in reasons],
        PASSES_ON: [significant(reason.passes_on, 2) for reason in reasons],
    }


def profile_rows(plan: Plan) -> pd.DataFrame:
    """Set the bought seeds and the boosted against everyone, trait by trait."""
    columns = {"On average": [shortened(row.trait, 50) for row in plan.profile]}
    if plan.bought_seeds:
        columns["Seeds"] = [_profile_cell(row, row.seeds) for row in plan.profile]
    if plan.boosted:
        columns["Boosted"] = [_profile_cell(row, row.boosts) for row in plan.profile]
    columns["Everyone"] = [_profile_cell(row, row.everyone) for row in plan.profile]
    return pd.DataFrame(columns)


def _profile_cell(row: ProfileRow, mean: float | None) -> str:
    if mean is None:
        return ""
    return percent(mean) if row.is_share else significant(mean, 4 if mean >= 1000 else 3)
