"""The outlines of a network, of seeds and of the studies."""

from kboost.figures import assumptions
from kboost.figures.basis import Basis
from kboost.figures.charts.columns import ranking_columns
from kboost.figures.outline.blocks import (
    Note,
    Outline,
    Sentence,
    Table,
    outline,
    remarks,
    section,
)
from kboost.figures.outline.campaign import basis_blocks
from kboost.methods.choose.registry import title_of
from kboost.model.network import Network
from kboost.model.results import SeedResult
from kboost.model.settings import Settings
from kboost.studies.budget.results import BudgetResult
from kboost.studies.compare import CompareResult
from kboost.studies.sandwich.study import SandwichResult
from kboost.text.amounts import count, with_margin
from kboost.text.names import listed

ROWS_SHOWN = 20
Study = BudgetResult | CompareResult | SandwichResult


def network_outline(network: Network) -> Outline:
    size = f": {count(network.n, 'person', 'people')} and {count(network.m, 'edge')}."
    attributes = listed(list(network.attributes), ROWS_SHOWN)
    fit_warnings = assumptions.fit_warnings(Basis.on(network, Settings()))
    warnings = dict.fromkeys((*network.warnings, *fit_warnings))
    return outline(
        section(
            "answer",
            "",
            Sentence("", network.name, size),
            *(Note(warning, "warning") for warning in warnings),
            attributes and f"Attributes: {attributes}.",
            *remarks(*(note for note in network.notes if note not in warnings)),
        )
    )


def seeds_outline(result: SeedResult) -> Outline:
    basis, spread, size = Basis.of(result), result.spread, len(result.seeds)
    who = "This seed reaches " if size == 1 else f"These {size:,} seeds reach "
    figure = basis.about(spread)
    reach = f"people worth {figure}"
    if basis.unit == "people":
        reach = f"{figure} {'person' if figure in ('1', 'about 1') else 'people'}"
    interval = basis.interval_phrase(spread, exact=spread.low == spread.high)
    first = result.seeds[:ROWS_SHOWN]
    ranks = [str(rank) for rank in range(1, len(first) + 1)]
    return outline(
        section(
            "answer",
            "",
            Sentence(
                f"What-if: {who}" if basis.is_what_if else who, reach, f" on average{interval}."
            ),
            *basis_blocks(basis, with_boosts=False),
            *remarks(*result.notes),
        ),
        section("people", "", Table({"#": ranks, "Person": first}, total=size)),
    )


def study_outline(result: Study) -> Outline:
    """A study compares choices, so its figures keep the noise that tells them apart."""
    basis = Basis.of(result.solution if isinstance(result, SandwichResult) else result)
    answer = section("answer", "", result.summary(), *basis_blocks(basis), *remarks(*result.notes))
    return outline(answer, section("figures", "", _study_table(result)))


def _study_table(result: Study) -> Table:
    match result:
        case BudgetResult():
            splits = result.splits
            return Table(
                {
                    "Seeds": [f"{split.seeds:,}" for split in splits],
                    "Boosts": [f"{split.boosts:,}" for split in splits],
                    "Spread": [with_margin(split.spread) for split in splits],
                }
            )
        case CompareResult():
            ranked = sorted(result.methods.items(), key=lambda item: -item[1].mean)
            return Table(
                {
                    "Method": [title_of(name) for name, _ in ranked],
                    "Its name in a call": [name for name, _ in ranked],
                    "Boost": [with_margin(boost) for _, boost in ranked],
                }
            )
    solution = result.solution
    return Table(ranking_columns(solution, None, ROWS_SHOWN), total=len(solution.boosted))
