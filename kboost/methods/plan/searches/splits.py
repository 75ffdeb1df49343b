"""The search for a plan on a network of any size, over the split between seeds and boosts.

Seeds stand in for one another, while boosts help one another, so the worth of a split can have
several peaks. A scan finds the highest. Then seeds and boosts are chosen in turns around it.
"""

import itertools
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from kboost.methods import tuning
from kboost.methods.choose.ascent import has_many_peaks
from kboost.methods.choose.halving import SimulatedCampaign, first_runs
from kboost.methods.plan.purchase import Purchase
from kboost.methods.plan.searches.boost_ascent import BoostAscent, Candidate, GoalEstimator
from kboost.methods.plan.searches.comparison import best_of
from kboost.methods.plan.searches.goal import Goal
from kboost.methods.plan.searches.seed_cover import SeedCover
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress, in_parts, part_of, silent


class SplitSearch:
    def __init__(self, goal: Goal, effort: float) -> None:
        self._goal = goal
        self._planning = goal.planning
        self._rules = goal.planning.rules
        self._estimator = GoalEstimator(goal)
        self._purposes = itertools.count()  # so that no two samples are the same
        self._seed_prices = self._rules.prices.seed
        self._cheapest_seed = self._seed_prices[self._rules.offered.seeds].min(initial=np.inf)

        edges = len(goal.planning.context.graph.edges.ends)
        most = tuning.MAX_UNIT + tuning.MAX_UNIT_PER_EDGE * edges
        self._unit = effort * np.clip(tuning.UNIT_PER_EDGE * edges, tuning.MIN_UNIT, most)
        self._largest_unit = effort * tuning.MAX_RAISED_UNIT

    def run(self, starts: Sequence[Purchase], progress: Progress) -> Purchase | None:
        """Return None if no allowed plan is found. `starts` are plans that are known to be good."""
        allowed_starts = [start for start in starts if self._planning.allows(start)]

        # 1. Scan the splits.
        candidates = self._scan(starts, part_of(progress, 0, 0.35))
        candidates += map(self._estimator.candidate_for, allowed_starts)
        if not candidates:
            return None
        best = self._best_of(candidates, part_of(progress, 0.35, 0.4))

        # 2. Choose seeds for the best plan's boosts, and boosts for those seeds, in turns.
        rounds = range(tuning.ROUNDS * (2 if self._goal.is_hedge else 1))
        for number, part in in_parts(part_of(progress, 0.4, 0.8), rounds):
            seeds_before = best.purchase.key[0]
            has_many_peaks = self._has_many_peaks(best)
            if has_many_peaks:
                best = self._elsewhere(best, number, part_of(part, 0, 0))
            best = self._round(best, number, part)
            is_settled = number > 0 and best.purchase.key[0] == seeds_before
            if is_settled and not (has_many_peaks or self._goal.is_hedge):
                break

        # 3. Choose the boosts with care, and with ever more work while noise costs too much.
        ascent = self._long_ascent(best, part_of(progress, 0.8, 0.9))
        end = part_of(progress, 0.9, 0.9)
        while 2 * self._unit <= self._largest_unit and self._is_noisy(ascent, best, end):
            self._unit *= 2
            best = ascent.candidate(end) or best
            ascent = self._long_ascent(best, end)

        # 4. Hold the result against its swaps, and against the plans that were known before.
        last = ascent.final(end)
        others = [best.purchase]
        if best.spend is not None and (spent_regardless := ascent.candidate(end)):
            only_paying = BoostAscent(self._estimator, best.purchase.seeds, spent_regardless)
            others += filter(None, [only_paying.final(end)])
        if last is not None:
            others.append(ascent.swapped(last, tuning.SWAP_UNITS * self._unit, end))
            others = [other for other in others if other.key != last.key]
        if self._goal.break_even:  # perhaps nothing pays
            others.append(self._rules.required)
        finalists = [last, *allowed_starts, *filter(self._planning.allows, others)]
        if not any(finalists):
            savings = np.split(-self._rules.mean_prices, 2)
            finalists.append(self._planning.best_allowed(*savings, progress=end))
        distinct = list({each.key: each for each in finalists if each is not None}.values())
        if len(distinct) < 2:
            return next(iter(distinct), None)
        work = tuning.COMPARISON_UNITS * self._unit
        return distinct[best_of(self._goal, distinct, 2 * work, "final", end)[0]]

    def for_seed_spends(self, spends: Sequence[float], progress: Progress) -> list[Purchase | None]:
        """Return a plan for each sum of money that may go on seeds."""
        purchases = []
        start = self._estimator.candidate_for(Purchase())
        for spend, part in in_parts(progress, spends):
            seeds = self._unboosted_cover.best(spend) if self._buys_seeds else Purchase().seeds
            ascent = BoostAscent(self._estimator, seeds, start)
            ascent.climb(2 * tuning.TRIAL_STEPS, 2 * tuning.TRIAL_UNITS * self._unit, part)
            purchases.append(ascent.final(part_of(part, 1, 1)))
            start = ascent.candidate(part_of(part, 1, 1)) or start
        return purchases

    @property
    def _buys_seeds(self) -> bool:
        return bool(self._cheapest_seed < np.inf)

    @cached_property
    def _unboosted_cover(self) -> SeedCover:
        return self._cover(Purchase(boosts=self._rules.required.boosts), silent)

    def _scan(self, starts: Sequence[Purchase], progress: Progress) -> list[Candidate]:
        """Go from all the money on seeds to none. Each ascent starts where the one before ended."""
        progress(0, "Choosing seeds")
        share = 0.5 if self._goal.break_even else 1
        seed_sets = _distinct([*self._scanned_seeds(), *(start.seeds for start in starts)])
        candidates = []
        start = self._estimator.candidate_for(Purchase())
        for seeds, part in in_parts(part_of(progress, 0, share), seed_sets):
            if candidate := self._trial(seeds, start, part):
                candidates.append(candidate)
                start = candidate
        if self._goal.break_even:
            candidates += self._scan_spends(start, part_of(progress, share, 1))
        return candidates

    def _scanned_seeds(self) -> list[Ints]:
        """List the best seeds if nobody were boosted, and then those for less and less money."""
        required = self._rules.required.seeds
        if not self._buys_seeds:
            return [required]
        cover, budget = self._unboosted_cover, self._rules.budget
        # Boosts can make a seed pay that does not pay alone.
        rates = dict.fromkeys((self._goal.break_even, self._goal.break_even / 2))
        seed_sets = [cover.best(budget, rate) for rate in rates]
        least = self._seed_prices[required].sum() + self._cheapest_seed
        most = self._seed_prices[seed_sets[-1]].sum()
        if most < least:  # no seed pays, but a dear one may do so with boosts
            most = min(budget, self._seed_prices[self._rules.offered.seeds].max())
            seed_sets.append(cover.best(most))
        spends = [most * share for share in tuning.SEED_SHARES if most * share > least]
        seed_sets += [cover.best(spend) for spend in (*spends, least)]
        seed_sets.append(required)
        can_start = self._planning.context.problem.can_start
        return [seeds for seeds in seed_sets if len(seeds) or can_start] or [required]

    def _scan_spends(self, start: Candidate, progress: Progress) -> list[Candidate]:
        """Boosts may pay only in great numbers, which no ascent from a few would ever reach.

        So growing sums are spent regardless, beyond what pays in `start`. They do not depend on
        the budget, so a larger one tries all that a smaller one does.
        """
        rules, problem = self._rules, self._planning.context.problem
        offered = rules.offered.boosts
        face_prices = rules.prices.boost[offered] + rules.prices.redeem[offered]
        if not face_prices.any():
            return []
        all_revenue = problem.values.sum() / self._goal.break_even
        most = min(rules.budget, face_prices.sum(), all_revenue)
        spends = [min(tuning.FIRST_SPEND * face_prices.mean(), most)]
        while spends[-1] < most:
            spends.append(min(tuning.SPEND_FACTOR * spends[-1], most))
        paying = start.rules.sums(start.purchase)[0]
        spends = [spend for spend in spends if spend > tuning.NOTABLY_MORE * paying]

        candidates = []
        for spend, part in in_parts(progress, spends):
            seeds = rules.required.seeds
            if self._buys_seeds:
                # Take the seeds that pay among the boosts so far, and one if a start needs it.
                cover = self._cover(start.purchase, part_of(part, 0, 0.5))
                seeds = cover.best(spend, self._goal.break_even)
                if not len(seeds) and not problem.can_start:
                    seeds = cover.best(max(spend / 8, self._cheapest_seed))
            if candidate := self._trial(seeds, start, part_of(part, 0.5, 1), spend):
                candidates.append(candidate)
                start = candidate
        return candidates

    def _has_many_peaks(self, best: Candidate) -> bool:
        """A hedge is left out, as it has searched each of its cases already."""
        seeds, boosts = best.purchase
        if self._goal.is_hedge or not self._buys_seeds or len(seeds) > tuning.FEW_SEEDS:
            return False
        return has_many_peaks(self._planning.context.problem, boosts)

    def _elsewhere(self, best: Candidate, number: int, progress: Progress) -> Candidate:
        """Strong boosts can make a seed the best that is not so alone, so try several afresh.

        Each round takes the next best with nobody boosted, and the best with a random half boosted.
        """
        required = self._rules.required.seeds
        stream = self._planning.context.stream("half", next(self._purposes))
        shuffled = np.random.default_rng(stream % 2**63).permutation(self._rules.offered.boosts)
        half_boosted = self._cover(Purchase(boosts=shuffled[::2]), progress)
        count = tuning.RESTARTED_SEEDS
        tried = self._unboosted_cover.promising(number * count)
        untried = np.setdiff1d(self._unboosted_cover.promising((number + 1) * count), tried)
        outsiders = np.union1d(untried, half_boosted.promising(count))
        all_but_worst = np.union1d(best.purchase.seeds[:-1], required)
        seed_sets = [
            np.union1d(kept, [new]) for new in outsiders for kept in (required, all_but_worst)
        ]

        candidates: list[Candidate] = []
        for seeds in _distinct([best.purchase.seeds, *seed_sets]):
            start = self._estimator.candidate_for(Purchase())
            ascent = BoostAscent(self._estimator, seeds.astype(np.int32), start, best.spend)
            ascent.climb(2 * tuning.TRIAL_STEPS, tuning.TRIAL_UNITS * self._unit, progress)
            candidates += filter(None, [ascent.candidate(progress)])

        # The plan so far has had more steps, so its challengers get some too.
        finalists = [best]
        work = tuning.FINAL_UNITS * self._unit / tuning.CHALLENGERS
        for _ in range(min(tuning.CHALLENGERS, len(candidates))):
            challenger = self._best_of(candidates, progress)
            candidates.remove(challenger)
            ascent = BoostAscent(self._estimator, challenger.purchase.seeds, challenger, best.spend)
            ascent.overshoot(tuning.OVERSHOOTS[0], tuning.FINAL_STEPS, work / 2, progress)
            ascent.climb(tuning.FINAL_STEPS, work, progress)
            finalists += filter(None, [challenger, ascent.candidate(progress)])
        return self._best_of(finalists, progress)

    def _round(self, best: Candidate, number: int, progress: Progress) -> Candidate:
        """Seeds that only look better on one sample must beat the best plan on fresh cascades."""
        seed_sets = [best.purchase.seeds]
        if self._buys_seeds:
            seed_sets += self._other_seeds(best, number, part_of(progress, 0, 0.2))
        changes = [(seeds, best.spend) for seeds in _distinct(seed_sets)]
        changes += [(best.purchase.seeds, spend) for spend in self._other_spends(best, number)]
        parts = in_parts(part_of(progress, 0.2, 0.8), changes)
        trials = [self._trial(seeds, best, part, spend) for (seeds, spend), part in parts]
        candidates = [*filter(None, trials), best]
        return self._best_of(candidates, part_of(progress, 0.8, 1))

    def _other_spends(self, best: Candidate, number: int) -> list[float | None]:
        """With a revenue, list more and less money for boosts, and None for just those that pay."""
        if not self._goal.break_even or not len(best.purchase.boosts):
            return []
        spend = best.rules.cost(Purchase(boosts=best.purchase.boosts))
        factor = 1 + 0.5 / (number + 1)
        has_money = tuning.NOTABLY_MORE * best.rules.sums(best.purchase)[0] < best.rules.budget
        more: list[float | None] = [spend * factor] if has_money else []
        return more if best.spend is None else [*more, spend / factor, None]

    def _other_seeds(self, best: Candidate, number: int, progress: Progress) -> list[Ints]:
        """List seeds for a plan's boosts, for more, the same and less money."""
        purchase, rules, break_even = best.purchase, best.rules, self._goal.break_even
        cover = self._cover(purchase, progress)
        boosts = Purchase(boosts=purchase.boosts)
        on_seeds = self._seed_prices[purchase.seeds].sum()
        one_seed = max(on_seeds / max(len(purchase.seeds), 1), self._cheapest_seed)
        step = max(min(on_seeds / 3, rules.budget / 7) / 1.7**number, one_seed)
        sums = rules.sums(boosts)
        left = max(rules.budget - sums[0], on_seeds)

        def beside(spend: float) -> Floats:
            """The boosts are taken to give up money evenly, in each group."""
            kept = np.clip((rules.budget - spend) / sums[0], 0, 1) if sums[0] else 0
            return np.asarray(kept * sums)

        more = min(on_seeds + step, rules.budget)
        less = max(on_seeds - step, 0)
        seed_sets = [
            cover.best(more, beside=beside(more)),
            cover.best(left, break_even, beside(left)),
            cover.best(less, beside=sums),
        ]
        if 0 < len(purchase.seeds) <= tuning.FEW_SEEDS:
            seed_sets.append(cover.with_runner_up(purchase.seeds, 0))
            seed_sets.append(self._unboosted_cover.with_runner_up(purchase.seeds, number))
        if len(rules.limits) > 1:  # a rule can make a group's money better spent the other way
            gains = np.append(cover.gains_beside(purchase.seeds), np.full(rules.people, -np.inf))
            gains[rules.people + best.gains.nodes - self._estimator.offset] = best.gains.mean
            gains -= break_even * np.where(rules.available, rules.mean_prices, 0)
            if joint := rules.best(*np.split(gains, 2), rough=True):
                seed_sets.append(joint.seeds)
        return seed_sets

    def _long_ascent(self, start: Candidate, progress: Progress) -> BoostAscent:
        ascent = BoostAscent(self._estimator, start.purchase.seeds, start, start.spend)
        return ascent.climb(tuning.FINAL_STEPS, tuning.FINAL_UNITS * self._unit, progress)

    def _is_noisy(self, ascent: BoostAscent, best: Candidate, progress: Progress) -> bool:
        """The loss is set against what the plan adds, which with a revenue may be a thin margin."""
        context = self._planning.context
        trials = [
            SimulatedCampaign(context, *purchase, "gain")
            for purchase in (best.purchase, Purchase())
        ]
        runs = int(first_runs(trials[:1], tuning.COMPARISON_UNITS * self._unit))
        spread, spread_before = (trial.spread(runs, progress) for trial in trials)
        net = spread - spread_before - self._goal.break_even * best.rules.cost(best.purchase)
        return ascent.likely_loss() > tuning.TOLERATED_PLAN_LOSS * abs(net)

    def _trial(
        self, seeds: Ints, start: Candidate, progress: Progress, spend: float | None = None
    ) -> Candidate | None:
        ascent = BoostAscent(self._estimator, seeds, start, spend)
        ascent.climb(tuning.TRIAL_STEPS, tuning.TRIAL_UNITS * self._unit, progress)
        return ascent.candidate(part_of(progress, 1, 1))

    def _cover(self, purchase: Purchase, progress: Progress) -> SeedCover:
        contexts = [case.context for case in self._goal.cases]
        boosted = [each.on(each.problem.after_boosting(purchase.boosts)) for each in contexts]
        weighted = list(zip(boosted, self._estimator.case_factors.tolist(), strict=True))
        work = tuning.COVER_UNITS * self._unit
        part = part_of(progress, 0, 0, "Choosing seeds")
        return SeedCover(weighted, self._rules, work, next(self._purposes), part)

    def _best_of(self, candidates: list[Candidate], progress: Progress) -> Candidate:
        """A hedge then shifts its weight to the cases in which the winner has most to regret."""
        purchases = [candidate.purchase for candidate in candidates]
        work = tuning.COMPARISON_UNITS * self._unit
        place, regrets = best_of(self._goal, purchases, work, next(self._purposes), progress)
        if self._goal.is_hedge and regrets.max() > 0:
            shares = np.maximum(regrets, 0) / regrets.max()
            self._estimator.weights *= np.exp(shares - 1)
        return candidates[place]


def _distinct(seed_sets: Sequence[Ints]) -> list[Ints]:
    return list({frozenset(seeds.tolist()): seeds for seeds in seed_sets}.values())
