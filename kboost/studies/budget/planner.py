"""The search for the best split, for several budgets and prices at once.

Seed orders nest, so IMM runs once. For each number of seeds, one boost order and one simulation
along it serve every budget and price. The largest budget is searched in full. Smaller ones start
from its splits, and close in on their best only to the spacing of evenly spread splits.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple

import numpy as np

from kboost.methods.choose.registry import choose
from kboost.methods.choose.seeds import choose_seeds
from kboost.methods.context import Context
from kboost.methods.measure.paired import Spread, spreads_along, sure_sign, usual_runs
from kboost.methods.measure.shortfall import why_nothing_to_gain
from kboost.model.arrays import Ints
from kboost.model.checks import positive_number
from kboost.model.errors import InputError
from kboost.model.ingest.origin import Origin
from kboost.model.progress import Progress, part_of
from kboost.model.settings import Settings
from kboost.studies.budget.results import BudgetResult, Split
from kboost.text.amounts import count

PICKING_SHARE = 1 / 4  # of the cascades behind the figures: half picked no better split on Digg
_ROUNDING = 1e-9


class PaperTerms(NamedTuple):
    """A budget in seeds' worth, and the boosts that one seed's cost buys."""

    budget: Fraction
    cost_ratio: Fraction

    @classmethod
    def of(cls, budget: float | Fraction, cost_ratio: float | Fraction) -> "PaperTerms":
        terms = cls(
            exact_fraction(budget, "The budget"), exact_fraction(cost_ratio, "The cost ratio")
        )
        if terms.budget < 1:
            raise InputError(
                f"The budget is {float(budget):.12g} of the cost of a seed. It must pay for at "
                "least one, or there is no split to compare."
            )
        return terms

    def boosts_beside(self, seeds: int) -> int:
        return math.floor((self.budget - seeds) * self.cost_ratio)


def exact_fraction(number: float | Fraction, name: str) -> Fraction:
    """2.3 as 23/10, so that rounding neither drops a boost nor buys one too many."""
    value = positive_number(number, name)
    if isinstance(number, Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    simple = Fraction(value).limit_denominator(10**6)
    return simple if float(simple) == value else Fraction(value)


class Planner:
    """Plans are picked on one stream of cascades, and reported on another."""

    def __init__(self, context: Context, terms: Sequence[PaperTerms], splits: int) -> None:
        self.context, self.terms, self.runs = context, terms, context.options.runs or 0
        self.splits, self.eligible = splits, int(context.problem.eligible.sum())
        self.most = max(map(self._most_seeds, terms))
        self.seed_order: Ints = np.empty(0, np.int32)
        self.boost_orders: dict[int, Ints] = {}  # these three are by number of seeds
        self.remarks: dict[int, list[str]] = {}
        self.trials: dict[int, dict[int, Spread]] = {}  # and then by number of boosts
        self.notes: list[str] = []

    def search(self, progress: Progress, tried: Callable[[], object]) -> None:
        """Try evenly spaced splits, then close in on the best until its neighbours are tried."""
        most = self.most
        choice = choose_seeds(self.context, most, "imm", part_of(progress, 0, 0.1))
        self.seed_order, self.notes = choice.nodes, choice.notes + self.context.problem.notes
        self.runs = self.runs or usual_runs(self._seeded(most))
        queue = sorted({s for terms in self.terms for s in self._grid(terms)})[::-1]
        halvings = (math.log2(max(most / self.splits / self._step(each), 1)) for each in self.terms)
        expected = min(len(queue) + 2 * sum(halvings), most)
        while queue:
            done, seeds = len(self.trials), queue.pop(0)
            expected = max(expected, done + 1)
            start, stop = (0.1 + 0.9 * step / expected for step in (done, done + 1))
            self._try(
                seeds,
                part_of(progress, start, stop, f"Trying the split with {count(seeds, 'seed')}"),
            )
            tried()
            queue = queue or [s for terms in self.terms for s in self._next_to_best(terms)][:1]

    def rows_so_far(self) -> list[dict[str, Any]]:
        """The splits tried, with the figures that guide the search."""
        return [
            {
                "budget": float(terms.budget),
                "cost_ratio": float(terms.cost_ratio),
                "seeds": seeds,
                "boosts": boosts,
                "seed_share": float(seeds / terms.budget),
                "spread": self.trials[seeds][boosts].estimate(),
                "all_seeds": (seeds, boosts) == (self._most_seeds(terms), 0),
            }
            for terms in self.terms
            for seeds, boosts in self._plans(terms)
        ]

    def results(self, progress: Progress) -> list[BudgetResult]:
        fresh = {}
        for done, (seeds, trial) in enumerate(self.trials.items()):
            shares = (done / len(self.trials), (done + 1) / len(self.trials))
            part = part_of(progress, *shares, "Scoring the plans on fresh cascades")
            fresh[seeds] = spreads_along(
                self._seeded(seeds), self.boost_orders[seeds], set(trial), "score", self.runs, part
            )
        return [self._result(terms, fresh) for terms in self.terms]

    def _most_seeds(self, terms: PaperTerms) -> int:
        return min(math.floor(terms.budget), self.eligible)

    def _seeds_everyone(self, terms: PaperTerms) -> bool:
        """Whether the all-seeds plan cannot be beaten."""
        problem = self.context.problem
        seeds_gain_nothing = problem.variant == "receptive" or self.eligible == problem.network.n
        all_accept = bool((problem.acceptance == 1).all())
        return terms.budget >= self.eligible and seeds_gain_nothing and all_accept

    def _grid(self, terms: PaperTerms) -> set[int]:
        most = self._most_seeds(terms)
        steps = 1 if self._seeds_everyone(terms) or most < self.most else min(self.splits, most)
        first = 0 if self.context.problem.buys_alone and not self._seeds_everyone(terms) else 1
        return {round(most * step / steps) for step in range(first, steps + 1)}

    def _step(self, terms: PaperTerms) -> int:
        """How near to the best split its neighbours must be."""
        most = self._most_seeds(terms)
        return 1 if most == self.most else math.ceil(most / self.splits)

    def _seeded(self, seeds: int) -> Context:
        return self.context.on(self.context.problem.with_seeds(self.seed_order[:seeds]))

    def _try(self, seeds: int, progress: Progress) -> None:
        context = self._seeded(seeds)
        useful = context.useful if context.can_gain else context.useful[:0]
        affordable = [terms.boosts_beside(seeds) for terms in self.terms if terms.budget >= seeds]
        lengths = {0} | {min(boosts, len(useful)) for boosts in affordable}
        order, self.remarks[seeds] = useful[:0], []
        if k := max(lengths - {len(useful)}, default=0):  # to boost everyone is no choice
            method = "prr-boost" if context.problem.is_plain else "auto"
            choice = choose(context, method, k, part_of(progress, 0, 0.7))
            order, self.remarks[seeds] = choice.nodes, choice.notes
        # Nodes that added nothing in the samples may still add a little, and the money is there.
        order = np.append(order, np.setdiff1d(useful, order))[: max(lengths)].astype(np.int32)
        self.boost_orders[seeds] = order
        # Picking needs only the differences between plans, which shared coins make precise.
        runs, part = math.ceil(PICKING_SHARE * self.runs), part_of(progress, 0.7, 1)
        self.trials[seeds] = spreads_along(
            context, order, lengths, "pick", runs, part, survey=False
        )

    def _plans(self, terms: PaperTerms) -> list[tuple[int, int]]:
        """Counts of seeds and boosts, for the splits tried so far; last the all-seeds plan."""
        most = self._most_seeds(terms)
        plans = [
            (seeds, min(terms.boosts_beside(seeds), len(order)))
            for seeds, order in sorted(self.boost_orders.items())
            if seeds == most or (seeds < most and not self._seeds_everyone(terms))
        ]
        return list(dict.fromkeys([*plans, (most, 0)])) if most in self.trials else plans

    def _best(self, terms: PaperTerms) -> tuple[int, int]:
        """Among equals, the plan nearest to all seeds."""
        means = {plan: self.trials[plan[0]][plan[1]].mean for plan in self._plans(terms)}
        top = max(means.values())
        return [plan for plan, mean in means.items() if mean >= top * (1 - _ROUNDING)][-1]

    def _next_to_best(self, terms: PaperTerms) -> list[int]:
        """The middle of the wider gap beside the best split, while there is a gap."""
        if self._seeds_everyone(terms):
            return []
        best, tried = self._best(terms)[0], [seeds for seeds, _ in self._plans(terms)]
        below = max((seeds for seeds in tried if seeds < best), default=0)
        above = min((seeds for seeds in tried if seeds > best), default=best)
        far = max(below, above, key=lambda seeds: abs(seeds - best))
        return [(best + far) // 2] if abs(far - best) > self._step(terms) else []

    def _result(self, terms: PaperTerms, fresh: dict[int, dict[int, Spread]]) -> BudgetResult:
        spreads = {(seeds, boosts): fresh[seeds][boosts] for seeds, boosts in self._plans(terms)}
        best, reference = self._best(terms), spreads[self._most_seeds(terms), 0]
        splits = {
            plan: Split(
                *plan,
                cost=float(plan[0] + plan[1] / terms.cost_ratio),
                spread=spread.estimate(),
                gain=spread.over(reference),
            )
            for plan, spread in spreads.items()
        }
        rivals = [
            splits[plan]
            for plan, spread in spreads.items()
            if plan != best and sure_sign(spreads[best].over(spread), spread.mean) <= 0
        ]
        return BudgetResult(
            budget=float(terms.budget),
            cost_ratio=float(terms.cost_ratio),
            splits=list(splits.values()),
            best=splits[best],
            rivals=rivals,
            runs=0 if all(spread.exact for spread in spreads.values()) else self.runs,
            unit=self.context.options.unit,
            notes=self._notes(terms, *best),
            labels=self.context.problem.network.labels,
            _seed_order=self.seed_order,
            _boost_orders=self.boost_orders,
            _settings=Settings.sharing(self.context.options),
            _origin=Origin.of(self.context.problem.network),
        )

    def _notes(self, terms: PaperTerms, seeds: int, boosts: int) -> list[str]:
        if self._seeds_everyone(terms):
            return ["The budget makes a seed of everyone who can be one, which no boost can beat."]
        notes = self.notes + self.remarks[seeds]
        if not terms.boosts_beside(1):
            return [*notes, "After the first seed, the budget does not pay for a single boost."]
        if not any(boosts for _, boosts in self._plans(terms)):
            return [*notes, why_nothing_to_gain(self._seeded(min(self.trials)))]
        if 0 < boosts < terms.boosts_beside(seeds):
            notes.append("The best plan boosts everyone whom a boost can help, with money left.")
        return notes
