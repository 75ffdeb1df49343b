"""Plans on a small network: try them all, or else search among neighbouring plans.

With a few purchases, much hangs on which sums of prices just fit the rules, and on purchases that
work only together. The search by splits sees neither, so here whole plans are scored.
"""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from kboost.engine.diffusion.packed import MAX_ACTIONS, PackedCascades
from kboost.engine.sampling.gains import largest
from kboost.methods import tuning
from kboost.methods.measure.scoring import exact_activation
from kboost.methods.plan.prices import divisors
from kboost.methods.plan.purchase import Purchase
from kboost.methods.plan.searches.goal import Goal
from kboost.methods.plan.searches.packed_plans import PackedPlans, Scores
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress

LEADERS = 4  # of each class of plans
FINALISTS = 16


def is_small(goal: Goal) -> bool:
    network = goal.planning.network
    return network.m <= tuning.SMALL_EDGES and network.n <= tuning.SMALL_NODES


class SmallSearch:
    def __init__(self, goal: Goal, effort: float) -> None:
        self._goal = goal
        self._rules = goal.planning.rules
        graph = goal.planning.context.graph
        self._plans_per_work = effort / (len(graph.edges.ends) + graph.n)
        self._cascades = self._new_cascades(tuning.SMALL_WORDS[0])
        affordable = tuning.SMALL_WORK * self._plans_per_work / tuning.SMALL_WORDS[0]
        self._most_plans = int(np.clip(affordable, *tuning.SMALL_PLANS))

    @property
    def sees_every_offer(self) -> bool:
        return self._rules.offered.size <= MAX_ACTIONS

    def run(self, starts: Sequence[Purchase], progress: Progress) -> Purchase | None:
        """Return None if no allowed plan is found. With many offers it looks near `starts[0]`."""
        shortlist = self._rules.offered if self.sees_every_offer else self._shortlist(starts[0])
        packed = PackedPlans(self._goal, shortlist)
        known = packed.possible(np.unique([packed.required, *map(packed.plan_of, starts)]))
        plans = packed.all_possible(self._most_plans)
        if plans is None:
            scores = self._local_search(packed, known, progress)
        else:
            scores = packed.scores(plans, self._cascades)

        for words in tuning.SMALL_WORDS[1:]:
            progress(0.9, "Comparing the best plans")
            count = max(int(tuning.SMALL_FINAL_WORK * self._plans_per_work / words), FINALISTS)
            plans = np.union1d(_best_allowed(scores, count).plans, known)
            scores = packed.scores(plans, self._new_cascades(words))
        finalists = _best_allowed(scores, FINALISTS).plans.tolist()
        return self._winner([packed.purchase_of(plan) for plan in finalists])

    def _new_cascades(self, words: int) -> list[PackedCascades]:
        contexts = (case.context for case in self._goal.cases)
        return [PackedCascades.of(c.graph, c.stream("plans", words), words) for c in contexts]

    def _local_search(self, packed: PackedPlans, starts: Ints, progress: Progress) -> Scores:
        """Return the scores of all the plans that were tried.

        The leading plans of each class are changed by one purchase, so that cheap plans can grow
        in their own ways. The best allowed plans are changed by two, which makes swaps and finds
        two boosts that are each worthless alone.
        """
        one_change = packed.bits
        two_changes = np.unique(packed.bits[:, None] | packed.bits)
        scores = packed.scores(starts, self._cascades)
        changed_once = changed_twice = starts[:0]
        depth = 1
        while depth <= LEADERS:
            progress(0.9 * min(len(scores.plans) / self._most_plans, 1), "Trying plans")
            # Past the allowance, only the best plan is improved, until it can be no more.
            has_allowance = len(scores.plans) < self._most_plans
            leaders = _leaders(packed, scores, depth) if has_allowance else starts[:0]
            leaders = np.setdiff1d(leaders, changed_once)
            best = _best_allowed(scores, 2 * depth if has_allowance else 1).plans
            best = best[~np.isin(best, changed_twice)][:1]
            if len(leaders):
                changed_once = np.append(changed_once, leaders)
                neighbours = leaders[:, None] ^ one_change
            elif len(best):
                changed_twice = np.append(changed_twice, best)
                neighbours = best[:, None] ^ two_changes
            else:
                depth += 1
                continue
            untried = packed.possible(np.setdiff1d(neighbours, scores.plans))
            scores = Scores.joined(scores, packed.scores(untried, self._cascades)).ranked()
        return scores

    def _shortlist(self, purchase: Purchase) -> Purchase:
        """Add to a purchase the offers that add most to it or to nothing, outright or for money."""
        people = self._rules.people
        own = purchase.offers(people)
        others = np.setdiff1d(self._rules.offered.offers(people), own)
        room = MAX_ACTIONS - len(own)
        batches = np.array_split(others, len(others) // room + 1)
        gains = np.hstack([self._gains_of(batch, purchase) for batch in batches])
        prices = divisors(self._rules.mean_prices[others])
        kinds = 2 * self._rules.kinds[others] + (others < people)
        rankings = [
            largest(row * (kinds == kind), room)
            for row in (*gains, *gains / prices)
            for kind in np.unique(kinds)
        ]
        in_turns = [place for rank in zip_longest(*rankings) for place in rank if place is not None]
        chosen = others[list(dict.fromkeys(in_turns))[:room]]
        return Purchase.of_offers(np.union1d(own, chosen), people)

    def _gains_of(self, offers: Ints, purchase: Purchase) -> Floats:
        """Return what each offer adds to nothing (the first row) and to a purchase (the second)."""
        people = self._rules.people
        shortlist = Purchase.of_offers(np.union1d(offers, purchase.offers(people)), people)
        packed = PackedPlans(self._goal, shortlist)
        own = packed.plan_of(purchase)
        additions = np.append(0, packed.bits[packed.bits & own == 0])
        plans = np.append(additions, additions | own)
        spreads = packed.scores(plans, self._cascades).spread.reshape(2, -1)
        return np.asarray(spreads[:, 1:] - spreads[:, :1])

    def _winner(self, finalists: Sequence[Purchase]) -> Purchase | None:
        """Return the first that is allowed as measured, or the best by exact values if it can."""
        allowed = (purchase for purchase in finalists if self._goal.planning.allows(purchase))
        best, least_regret = None, np.inf
        for purchase in allowed:
            regret = self._exact_regret(purchase)
            if regret is None:
                return best or purchase
            if best is None or regret < least_regret - 1e-12 * abs(least_regret):
                best, least_regret = purchase, regret
        return best

    def _exact_regret(self, purchase: Purchase) -> float | None:
        goal, prices = self._goal, self._rules.prices
        nets = []
        for case in goal.cases:
            launched = case.launched(purchase)
            exact = exact_activation(launched)
            if exact is None:
                return None
            reached = exact(purchase.boosts[:0])
            cost = prices.each(purchase).sum() + (prices.redeem * reached)[purchase.boosts].sum()
            nets.append(reached @ launched.problem.values - goal.break_even * cost)
        return float(goal.regrets(np.array(nets)).max())


def _best_allowed(scores: Scores, count: int) -> Scores:
    """Keep the best that may be allowed, and lest none of them is, a few that surely are."""
    ranked = scores.ranked()
    likely = ranked[ranked.may_be_allowed].without_padded().plans[:count]
    sure = ranked[ranked.is_surely_allowed].without_padded().plans[: count // 4]
    return ranked[np.isin(ranked.plans, np.append(likely, sure))]


def _leaders(packed: PackedPlans, scores: Scores, depth: int) -> Ints:
    """Return the `depth` best plans of each class.

    A class spends about as much, has as many seeds, and is about as far from the floors.
    """
    scores = scores[scores.within_caps].ranked()
    spend_bands = np.ceil(tuning.SPEND_BANDS * scores.cost / (scores.cost.max(initial=0) or 1))
    shortfall_bands = np.ceil(LEADERS * scores.shortfall)
    classes = np.column_stack([spend_bands, shortfall_bands, packed.seed_counts(scores.plans) % 4])
    classes = np.unique(classes @ [100, 10, 1], return_inverse=True)[1]
    leaders = [
        scores[classes == number].without_padded().plans[:depth] for number in np.unique(classes)
    ]
    return np.concatenate([scores.plans[:0], *leaders])
