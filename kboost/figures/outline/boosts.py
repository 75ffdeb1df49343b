"""The outline of a boosted set."""

from kboost.figures import cases, sentences
from kboost.figures.basis import Basis
from kboost.figures.charts.columns import ranking_columns, reserve_columns
from kboost.figures.outline.blocks import (
    Facts,
    Note,
    Outline,
    Section,
    Sentence,
    Table,
    outline,
    remarks,
    section,
)
from kboost.figures.outline.campaign import basis_blocks, groups_section
from kboost.model.network import Network
from kboost.model.results import BoostResult

PEOPLE_SHOWN, RESERVES_SHOWN = 20, 5
PEOPLE_HELD = 5000  # a report folds away those that it does not show


def boost_outline(result: BoostResult, network: Network | None = None) -> Outline:
    """Given the network, in which people are quick to find, the list holds more than it shows."""
    ranking = ranking_columns(result, network, PEOPLE_HELD if network else PEOPLE_SHOWN)
    heading = "The boosts" if result.method == "given" else "Whom to boost"
    reserves = {title: cells[:RESERVES_SHOWN] for title, cells in reserve_columns(result).items()}
    return outline(
        boost_answer(result),
        section("people", heading, Table(ranking, PEOPLE_SHOWN, len(result.boosted))),
        section("reserves", "Next in line", sentences.close_call_sentence(result), Table(reserves)),
        groups_section(result),
        boost_details(result),
    )


def boost_answer(result: BoostResult) -> Section:
    """What the set adds, and all that changes the meaning of that figure."""
    basis = Basis.of(result)
    return section(
        "answer",
        "",
        Sentence(*sentences.answer_sentence(result)),
        cases.span_sentence(result),
        *basis_blocks(basis),
        *remarks(*result.notes),
    )


def boost_details(result: BoostResult, *, with_proof: bool = True) -> Section:
    """The simulation's own figures, and how near the best the set is."""
    basis = Basis.of(result)
    figures = {
        "Boost": result.boost,
        "Spread before": result.spread_before,
        "Spread after": result.spread_after,
    }
    return section(
        "details",
        "How sure is this?",
        sentences.proof_sentence(result) if with_proof else None,
        Facts({name: basis.in_full(each, exact=result.exact) for name, each in figures.items()}),
        Note(f"{sentences.method_sentence(result)} {sentences.simulation_sentence(result)}"),
    )
