"""A plan or a boosted set in other cases than the assumed one, in words and as columns."""

from collections.abc import Iterable, Sequence

from kboost.figures import gains
from kboost.figures.assumptions import DIFFUSION_TITLES
from kboost.figures.basis import Basis
from kboost.model.plan import Plan, Sensitivity
from kboost.model.results import CampaignResult, Estimate
from kboost.text.amounts import percent

SAFE_SHARE = 0.9  # of the best, above which a wrong assumption costs little
SCALE_TITLES = {0.5: "Half the chances", 1.0: "As assumed", 2.0: "Double the chances"}
SCALE_CLAUSES = {0.5: "half as large", 1.0: "as assumed", 2.0: "twice as large"}


def case_columns(
    result: CampaignResult, cases: Sequence[Sensitivity], other_model: Sensitivity | None = None
) -> dict[str, list[str]]:
    """What the result gains in each case, and how far the best choice for that case is ahead."""
    basis = Basis.of(result)
    titles = [_title(case, basis) for case in cases]
    if other_model is not None:
        titles.append(f"{DIFFUSION_TITLES[other_model.diffusion]} model")
        cases = [*cases, other_model]
    columns = {
        "If": titles,
        gains.column_title(basis.unit): [basis.cell(_gain(result, case)) for case in cases],
    }
    net_gains = [net_gain for case in cases if (net_gain := _net_gain(result, case))]
    if net_gains:
        columns["Net gain"] = [basis.cell(net_gain) for net_gain in net_gains]
        columns["The best plan nets more by"] = [basis.figure(_regret(case)) for case in cases]
    else:
        columns["Share of the best gain"] = [percent(_share(case)) for case in cases]
    return columns


def spans(result: CampaignResult, cases: Sequence[Sensitivity] = ()) -> tuple[str, str]:
    """The range of the gain over the cases, and that of the net gain. Either can be empty.

    The cases of a table of doubt come first, so that the range and that table agree.
    """
    gain_cases = [_gain(result, case) for case in cases]
    net_cases = [_net_gain(result, case) for case in cases]
    if result.what_ifs and not cases:
        own_net_gain = result.net_gain if isinstance(result, Plan) else None
        gain_cases = [result.gain, *(each.gain for each in result.what_ifs)]
        net_cases = [own_net_gain, *(each.net_gain for each in result.what_ifs)]
    basis = Basis.of(result)

    def span(estimates: Iterable[Estimate | None]) -> str:
        ordered = sorted(filter(None, estimates), key=lambda estimate: estimate.mean)
        return f"{basis.figure(ordered[0])} to {basis.figure(ordered[-1])}" if ordered else ""

    return span(gain_cases), span(net_cases)


def span_sentence(result: CampaignResult, cases: Sequence[Sensitivity] = ()) -> str | None:
    """The range over the cases, which says more about a what-if than any interval."""
    gain, net_gain = spans(result, cases)
    if not gain or result.gain.mean <= 0:
        return None
    basis = Basis.of(result)
    text = f"{_span_phrase(basis)}, the gain is {gain} "
    text += "people" if basis.unit == "people" else "in value"
    text += f", and the net gain {net_gain}." if net_gain else "."
    if any(each.scale > 1 and each.gain.high < result.gain.low for each in result.what_ifs):
        text += " At double it is smaller, as more would buy anyway."
    return text


def worst_case_sentence(result: CampaignResult, cases: Sequence[Sensitivity]) -> str | None:
    """The case in which the result loses money, or else falls furthest behind the best choice."""
    if not cases:
        return None
    basis = Basis.of(result)
    subject = "this plan" if isinstance(result, Plan) else "this set"
    losses = {case: net.mean for case in cases if (net := _net_gain(result, case)) and net.mean < 0}
    if losses:
        worst = min(losses, key=losses.__getitem__)
    elif is_safe(result, cases):
        least = percent(min(_share_kept(result, case) for case in cases))
        measure = "gain" if cases[0].net is None else "net gain"
        return f"{_span_phrase(basis)}, {subject} gets at least {least} of the best {measure}."
    else:
        worst = max(cases, key=lambda case: case.regret or 1 - _share_kept(result, case))
    return f"{_clause(worst, basis)}, {subject} {_outcome(result, worst)}."


def other_model_sentence(result: CampaignResult, case: Sensitivity | None) -> str | None:
    if case is None:
        return None
    model = DIFFUSION_TITLES[case.diffusion].lower()
    return f"Under the {model} model, this choice {_outcome(result, case)}."


def is_safe(result: CampaignResult, cases: Sequence[Sensitivity]) -> bool:
    """Whether the result is near the best choice in every case."""
    return all(_share_kept(result, case) >= SAFE_SHARE for case in cases)


def _outcome(result: CampaignResult, case: Sensitivity) -> str:
    basis, net_gain = Basis.of(result), _net_gain(result, case)
    if net_gain is None:
        return f"gets {percent(_share(case))} of the best gain"
    if net_gain.mean < 0:
        return f"loses {basis.about(net_gain).replace('−', '')}"
    if not case.regret:
        return "nets as much as the best plan found"
    return f"nets {basis.about(_regret(case))} less than the best plan for that case"


def _gain(result: CampaignResult, case: Sensitivity) -> Estimate:
    if _is_own(result, case):
        return gains.expected_gain(result)
    return gains.shifted(case.spread, -min(case.spread_before.mean, case.spread.mean))


def _net_gain(result: CampaignResult, case: Sensitivity) -> Estimate | None:
    if case.net is None or not isinstance(result, Plan) or result.revenue is None:
        return None
    if _is_own(result, case):
        return gains.expected_net_gain(result)
    return gains.shifted(case.net, -result.revenue * case.spread_before.mean)


def _is_own(result: CampaignResult, case: Sensitivity) -> bool:
    """Whether this is the case that the result was scored in, whose figures must not differ."""
    is_same_model = case.scale == 1 and case.diffusion == result._settings.diffusion
    return is_same_model and case.spread == result.spread


def _regret(case: Sensitivity) -> Estimate:
    """With the interval of the best plan's net return, which sets the digits to show."""
    if case.net is None or case.best_net is None or not case.regret:
        return Estimate.exactly(0)
    return gains.shifted(case.best_net, -case.net.mean)


def _share(case: Sensitivity) -> float:
    return 1.0 if case.share_of_gain is None else min(case.share_of_gain, 1)


def _share_kept(result: CampaignResult, case: Sensitivity) -> float:
    """The share of the best gain, or with a revenue of the best net gain. A loss keeps nothing."""
    if (net_gain := _net_gain(result, case)) is None:
        return _share(case)
    if not case.regret:
        return 1.0
    return net_gain.mean / (net_gain.mean + case.regret) if net_gain.mean > 0 else 0.0


def _title(case: Sensitivity, basis: Basis) -> str:
    if basis.origin.findings and case.name:
        return case.name[0].upper() + case.name[1:]
    return SCALE_TITLES.get(case.scale, f"Chances × {case.scale:g}")


def _clause(case: Sensitivity, basis: Basis) -> str:
    if basis.origin.findings and case.name:
        return f"In {case.name}"
    return f"If the chances are {SCALE_CLAUSES.get(case.scale, f'{case.scale:g} times as large')}"


def _span_phrase(basis: Basis) -> str:
    if basis.origin.findings:
        return "From a weak launch to a strong one"
    return "From half to double the chances"
