"""Networks, results and plans as lines for a terminal."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

from kboost.cli.terminal import warn
from kboost.figures import plan_sentences, sentences
from kboost.model.network import Network
from kboost.model.plan import ComparedPlan, Plan, net_return
from kboost.model.results import BoostResult, Group
from kboost.model.settings import Settings
from kboost.text.amounts import amount, count, money, with_margin
from kboost.text.names import columns_sentence, listed, shortened

if TYPE_CHECKING:
    import pandas as pd

NAMES_SHOWN, PURCHASES_SHOWN, RESERVES_SHOWN, GROUPS_SHOWN = 20, 10, 5, 12
NEAR_BUDGET = 0.98


def network_facts(network: Network) -> dict[str, Any]:
    return {
        "name": network.name,
        "nodes": network.n,
        "edges": network.m,
        "mean_probability": float(network.p.mean()) if network.m else 0.0,
        "probability": network.probability,
        "beta": network.beta,
        "notes": list(network.notes),
        "columns": dict(network.columns),
        "warnings": list(network.warnings),
    }


def network_line(network: Network) -> str:
    models = {"file": "its own probabilities", "weighted-cascade": "weighted cascade"}
    model = network.probability
    p = models.get(model, model) if isinstance(model, str) else f"p = {model:g}"
    boosted = "its own p′" if network.beta is None else f"β = {network.beta:g}"
    size = f"{count(network.n, 'node')}, {count(network.m, 'edge')}"
    return f"{network.name}: {size}; {p}, {boosted}. {columns_sentence(network.columns)}".rstrip()


def warn_of_doubts(network: Network) -> None:
    for warning in network.warnings:
        warn(f"Warning about {network.name}: {warning}")


def result_lines(network: Network, settings: Settings, result: BoostResult) -> list[str]:
    lines = [
        f"Boosted:       {names(result.boosted) or 'nobody'}",
        f"Boost:         {result.boost}",
        f"Spread before: {result.spread_before}",
        f"Spread after:  {result.spread_after}",
    ]
    if result.next_in_line:
        reserves = (f"{each.node} (+{amount(each.adds)})" for each in result.next_in_line)
        lines.append(f"Next in line:  {', '.join(islice(reserves, RESERVES_SHOWN))}")
    lines += assumption_lines(network, settings)
    if result.method != "given":
        lines.append(sentences.basis_sentence(result))
    elif not result.exact:
        lines.append(f"The figures come from {count(result.runs, 'simulated campaign')}.")
    if settings.values is not None:
        lines.append("They count value, not people.")
    if close_call := sentences.close_call_sentence(result):
        lines.append(close_call)
    if proof := sentences.proof_sentence(result):
        lines.append(proof + " (--json has the bound.)" * (not sentences.has_useful_proof(result)))
    return _paragraphs(lines + result.notes, _group_lines(result.groups))


def plan_lines(
    network: Network, settings: Settings, plan: Plan, compared: Sequence[ComparedPlan] = ()
) -> list[str]:
    """The answer and what it rests on, and then a paragraph for each detail that it has."""
    from kboost.figures.charts.plan_tables import compared_rows, doubt_rows

    say, unit = plan_sentences, settings.unit
    answer = [
        "".join(say.answer_sentence(plan, unit)),
        *assumption_lines(network, settings),
        say.range_sentence(plan.outcomes, unit),
        say.return_sentence(plan, unit),
        say.hedge_sentence(plan),
        *plan.notes,
    ]
    lists = (("Seed:  ", plan.bought_seeds), ("Boost: ", plan.boosted))
    doubt: list[str | None] = []
    if plan.sensitivity:
        doubt += _frame_lines(doubt_rows(plan.sensitivity, plan.other_model))
        doubt.append(say.doubt_sentence(plan.sensitivity, plan.other_model))
    remarks = (f"{each.name}: {note}" for each in compared for note in each.notes)
    return _paragraphs(
        answer,
        [title + names(labels, PURCHASES_SHOWN) for title, labels in lists if labels],
        _curve_lines(plan),
        doubt,
        _group_lines(plan.groups),
        [*_frame_lines(compared_rows(compared)), *remarks] if compared else [],
        [say.basis_sentence(plan), *_hints(network, plan)],
    )


def assumption_lines(network: Network, settings: Settings) -> list[str]:
    model = ". ".join(sentences.model_phrases(settings))
    return list(filter(None, (sentences.assumed_sentence(network), model and f"{model}.")))


def _hints(network: Network, plan: Plan) -> list[str]:
    hints = []
    if sentences.assumed_phrase(network) and not plan.sensitivity:
        hints.append("--sensitivity shows how the plan fares if the probabilities are wrong.")
    shares = [row.share for row in plan.sensitivity if row.share is not None]
    if not plan.hedge and min(shares, default=1) < plan_sentences.SAFE_SHARE:
        hints.append("--hedge chooses a plan for its worst case instead.")
    if plan.revenue is not None and not plan.curve:
        hints.append("--curve shows where more spending stops paying.")
    return hints


def _curve_lines(plan: Plan) -> list[str | None]:
    if not plan.curve:
        return []
    header, rows = ["Budget", "Seeds", "Boosts", "Reach"], []
    for point in plan.curve:
        if NEAR_BUDGET * plan.budget < point.budget < plan.budget:  # the plan's own cost
            continue
        row = [money(point.budget), f"{point.seeds:,}", f"{point.boosts:,}"]
        row.append(with_margin(point.spread))
        if net := net_return(point.spread, point.cost, plan.revenue):
            row.append(amount(net))
        rows.append(row)
    header += ["Net return"] * (plan.revenue is not None)
    return [*table_lines(header, rows), plan_sentences.paying_sentence(plan)]


def _group_lines(groups: Sequence[Group]) -> list[str | None]:
    if not groups:
        return []
    from kboost.figures.charts.plan_tables import group_rows

    more = len(groups) - GROUPS_SHOWN
    return [
        *_frame_lines(group_rows(groups[:GROUPS_SHOWN])),
        f"And {count(more, 'more group')} (--json has all)." if more > 0 else None,
        sentences.groups_sentence(groups),
    ]


def _paragraphs(*paragraphs: Sequence[str | None]) -> list[str]:
    """With an empty line between those that say anything."""
    return [line for lines in paragraphs if any(lines) for line in ("", *filter(None, lines))][1:]


def _frame_lines(table: pd.DataFrame) -> list[str]:
    rows = [[shortened(str(cell)) for cell in row] for row in table.itertuples(index=False)]
    return table_lines(list(table), rows)


def names(labels: Sequence[str], most: int = NAMES_SHOWN) -> str:
    hint = " (--json or --output has all)" if len(labels) > most else ""
    return listed(labels, most, last=", ") + hint


def table_lines(header: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    cells = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
