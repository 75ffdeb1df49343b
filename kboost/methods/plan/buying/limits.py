"""The budget and the company's rules, each written as a limit on a sum over the offers bought.

A rule that is listed in `limits_of` is kept by every search, named in a conflict, and priced on
request. Nothing else has to know of it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from kboost.io.nodes.spend_limits import read_spend_limit
from kboost.methods.context import Context
from kboost.methods.plan.buying.earlier_waves import EarlierWaves
from kboost.methods.plan.prices import Prices
from kboost.model.arrays import Ints
from kboost.model.attributes import groups_of
from kboost.model.errors import InputError
from kboost.model.options import Terms
from kboost.text.amounts import count, money, percent
from kboost.text.names import listed, shortened

NAMES_SHOWN = 3


class Measure(IntEnum):
    """What a limit adds up."""

    COUNT = 0
    MEAN_SPEND = 1
    HIGH_SPEND = 2  # which only the share `overspend` of campaigns exceeds


@dataclass(frozen=True, eq=False, kw_only=True)
class Limit:
    """A floor or a cap on how many of some offers are bought, or on what is spent on them."""

    term: str  # the field of `Terms` that it comes from
    words: str  # as in "at most 5 seeds"
    offers: Ints
    measure: Measure
    bound: float
    is_floor: bool = False
    is_share: bool = False  # whether `bound` is a share of the budget
    used: float = 0.0  # what earlier waves have taken of the bound: rules hold for all together

    @property
    def requires_all(self) -> bool:
        return self.is_floor and self.measure == Measure.COUNT and self.bound == len(self.offers)


def limits_of(context: Context, terms: Terms, prices: Prices) -> list[Limit]:
    """List every limit of a plan. The first is always the budget."""
    return [
        _budget(context, terms),
        *_group_limits(context, terms),
        *_count_limits(context, terms),
        *_required_people(context, terms, prices),
    ]


def rules_in_words(limits: Sequence[Limit], terms: Terms) -> dict[str, str]:
    """Word each rule besides the budget, by the field of `Terms` that it comes from."""
    words = {}
    if limits[0].measure == Measure.HIGH_SPEND:
        words["overspend"] = _overspend_in_words(terms)
    for term in dict.fromkeys(limit.term for limit in limits[1:]):
        parts = [limit for limit in limits if limit.term == term]
        bounds = {(limit.bound, limit.is_share) for limit in parts}
        covered = sum(len(limit.offers) for limit in parts)
        if len(parts) > 1 and len(bounds) == 1 and covered == len(limits[0].offers):
            amount = _spend_in_words(parts[0].bound, parts[0].is_share, parts[0].is_floor)
            words[term] = f"{amount} for each value of {terms.groups!r}"
            words[term] += ", in all waves together" * any(limit.used for limit in parts)
        else:
            words[term] = listed([limit.words for limit in parts])
    return words


def _budget(context: Context, terms: Terms) -> Limit:
    words = f"the budget of {money(terms.budget)}"
    bounds_risk = terms.overspend is not None and terms.redeem_cost is not None
    return Limit(
        term="budget",
        words=f"{words} ({_overspend_in_words(terms)})" if bounds_risk else words,
        offers=np.arange(2 * context.problem.network.n, dtype=np.int32),
        measure=Measure.HIGH_SPEND if bounds_risk else Measure.MEAN_SPEND,
        bound=1,
        is_share=True,
    )


def _overspend_in_words(terms: Terms) -> str:
    if not terms.overspend:
        return "within the budget even if every coupon is redeemed"
    return f"over the budget in at most {percent(terms.overspend)} of campaigns"


def _group_limits(context: Context, terms: Terms) -> Iterator[Limit]:
    network, earlier = context.problem.network, EarlierWaves.of(context.problem)
    for term, is_floor in (("spend_at_least", True), ("spend_at_most", False)):
        given = getattr(terms, term)
        if given is None or terms.groups is None:
            continue
        names, member = groups_of(network, terms.groups)
        for name, amount in read_spend_limit(given, names, terms.groups).items():
            people = np.flatnonzero(member == names.index(name)).astype(np.int32)
            committed = float(earlier.committed[people].sum())
            so_far = f" ({money(round(committed))} is committed already)" * (committed > 0)
            yield Limit(
                term=term,
                words=f"{_spend_in_words(*amount, is_floor)} for {shortened(name)}{so_far}",
                offers=np.append(people, people + network.n),
                measure=Measure.MEAN_SPEND,
                bound=amount.number,
                is_floor=is_floor,
                is_share=amount.is_share,
                used=committed - amount.is_share * amount.number * earlier.total,
            )


def _spend_in_words(bound: float, is_share: bool, is_floor: bool) -> str:
    amount = f"{100 * bound:.4g}% of the budget" if is_share else money(bound)
    return f"at {'least' if is_floor else 'most'} {amount}"


def _count_limits(context: Context, terms: Terms) -> Iterator[Limit]:
    n, bought = context.problem.network.n, EarlierWaves.of(context.problem).counts
    for action, first_offer in (("seed", 0), ("boost", n)):
        most = getattr(terms, f"max_{action}s")
        if most is not None:
            so_far = f" ({bought[action]:,} bought already)" * (bought[action] > 0)
            yield Limit(
                term=f"max_{action}s",
                words=f"at most {count(most, action)}{so_far}",
                offers=np.arange(first_offer, first_offer + n, dtype=np.int32),
                measure=Measure.COUNT,
                bound=most,
                used=bought[action],
            )


def _required_people(context: Context, terms: Terms, prices: Prices) -> Iterator[Limit]:
    """Whoever is a seed or boosted already needs no buying."""
    problem = context.problem
    network = problem.network
    for action, first_offer, in_place in (
        ("seed", 0, np.flatnonzero(problem.is_seed | problem.was_seeded)),
        ("boost", network.n, problem.already_boosted),
    ):
        people = network.nodes_of(getattr(terms, f"must_{action}"), f"must-{action} node")
        people = people[~np.isin(people, in_place)]
        unpriced = np.isinf(getattr(prices, action)[people])
        for barred, obstacle in (
            (people[~problem.eligible[people]], "may not be chosen (see eligible)"),
            (people[unpriced], f"cannot be bought without a price as a {action}"),
        ):
            if len(barred):
                names = listed(network.labels_of(barred), NAMES_SHOWN)
                raise InputError(f"{names} must be {action}ed, but {obstacle}.")
        if len(people):
            yield Limit(
                term=f"must_{action}",
                words=f"{action}ing {listed(network.labels_of(people), NAMES_SHOWN)}",
                offers=(people + first_offer).astype(np.int32),
                measure=Measure.COUNT,
                bound=len(people),
                is_floor=True,
            )
