"""The search for a plan on a network of any size, over the split between seeds and boosts.

Seeds stand in for one another, while boosts help one another, so the worth of a split can have
several peaks. A scan finds the highest. Then seeds and boosts are chosen in turns around it.
"""

from dataclasses import dataclass

import numpy as np

from kboost.engine.diffusion.cascades import BEFORE, WORK, launched, run_cascades
from kboost.engine.diffusion.simulation import PROBE_RUNS, extend
from kboost.methods.context import Context
from kboost.methods.plan.boost_ascent import BoostAscent, Draft
from kboost.methods.plan.goal import Goal
from kboost.methods.plan.prices import Purchase, spendable
from kboost.methods.plan.seed_cover import SeedCover
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress, part_of

WORK_PER_EDGE, MIN_WORK, WORK_LIMIT, WORK_LIMIT_PER_EDGE = 250, 2_000_000, 10_000_000, 4
# In units of that work: for one set of seeds, one ascent, and the cascades that judge one plan.
SCAN_COVER, SCAN_ASCENT, SCAN_RACE = 0.4, 0.3, 0.15
TURN_COVER, TURN_ASCENT, TURN_RACE = 0.6, 0.35, 0.3
FINAL_ASCENT = 2.0
SCAN_STEPS, TURN_STEPS, FINAL_STEPS = 6, 4, 14
TURNS, LOW_EFFORT = 3, 0.3  # below that effort, there is one turn less
SCAN_SHARES = (3 / 4, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32)  # of the most that seeds can take
FEW_BOOSTS = 30  # among so few, one that an ascent drops by bad luck is a notable loss
MIN_RUNS, MAX_RUNS = 48, 20_000


@dataclass(frozen=True, eq=False)
class _Judged:
    draft: Draft
    spreads: Floats
    worth: float


class SplitSearch:
    def __init__(self, goal: Goal, effort: float) -> None:
        self.goal, self._ascent = goal, BoostAscent(goal)
        edges = len(goal.contexts[0].graph.edges.ends)
        limit = WORK_LIMIT + WORK_LIMIT_PER_EDGE * edges
        # Below the least work, a step's fixed costs prevail, so saving on it saves little time.
        least = MIN_WORK * max(effort, effort**0.4)
        self._work = max(effort * min(WORK_PER_EDGE * edges, limit), least)
        self._cheapest = float(goal.prices.seed.min())
        self._turns = 0 if self._cheapest == np.inf else TURNS - (effort < LOW_EFFORT)
        self._races = 0
        # Of the scan's sets of seeds. Later covers favour whoever suits the boosts so far.
        self._runners_up: dict[frozenset[int], list[Ints]] = {}

    def run(self, starts: list[Purchase], progress: Progress) -> Purchase:
        """`starts` are affordable plans that are known to be good."""
        drafts = self._scan(starts, part_of(progress, 0, 0.35)) + [Draft(s) for s in starts]
        best = self._race(drafts, SCAN_RACE, part_of(progress, 0.35, 0.4))
        for turn in range(self._turns):
            part = part_of(progress, 0.4 + 0.45 * turn / TURNS, 0.4 + 0.45 * (turn + 1) / TURNS)
            before, best = best.draft.purchase.seeds, self._turn(best, turn, part)
            if turn and set(before) == set(best.draft.purchase.seeds):
                break
        seeds, work = best.draft.purchase.seeds, FINAL_ASCENT * self._work
        last = self._ascent.climb(seeds, best.draft, FINAL_STEPS, work, part_of(progress, 0.85, 1))
        rivals = [Draft(purchase) for purchase in starts]
        if self.goal.break_even:
            rivals.append(Draft(Purchase()))
        if len(last.purchase.boosts) <= FEW_BOOSTS:
            rivals.append(best.draft)
        if not rivals:
            return last.purchase
        return self._race([last, *rivals], TURN_RACE, part_of(progress, 1, 1)).draft.purchase

    def _scan(self, starts: list[Purchase], progress: Progress) -> list[Draft]:
        """From all the money on seeds to none. Each ascent starts where the one before ended."""
        seed_sets, rest = self._seed_sets(part_of(progress, 0, 0.2)), part_of(progress, 0.2, 1)
        seed_sets = _distinct(seed_sets + [start.seeds for start in starts if len(start.seeds)])
        drafts, work = [Draft(Purchase())], SCAN_ASCENT * self._work
        lavish = SCAN_STEPS // 2 * (self.goal.break_even > 0)
        for done, seeds in enumerate(seed_sets):
            part = part_of(rest, done / len(seed_sets), (done + 1) / len(seed_sets))
            steps = SCAN_STEPS + lavish // 2
            drafts.append(self._ascent.climb(seeds, drafts[-1], steps, work, part, lavish))
        if lavish:  # boosts that pay only thanks to one another may lose money together
            part = part_of(progress, 1, 1)
            drafts.append(self._ascent.climb(seed_sets[0], drafts[0], SCAN_STEPS, work, part))
        return drafts[1:]

    def _seed_sets(self, progress: Progress) -> list[Ints]:
        """The best seeds if nobody were boosted, and then those for less and less money."""
        goal, nobody = self.goal, Purchase()
        if self._cheapest == np.inf:
            return [nobody.seeds]
        cover = self._cover(nobody, goal.weights(np.array(goal.best), 0), SCAN_COVER, progress)
        # Boosts can make a seed pay that does not pay alone.
        rates = dict.fromkeys((goal.break_even, goal.break_even / 2))
        seed_sets = [cover.best(goal.limit, rate, rough=True) for rate in rates]
        most = goal.prices.seed[seed_sets[-1]].sum() or goal.limit
        limits = [most * share for share in SCAN_SHARES if most * share > self._cheapest]
        for limit in (*limits, self._cheapest):
            seed_sets.append(cover.best(limit, rough=True))
            self._runners_up[frozenset(seed_sets[-1].tolist())] = cover.runners_up()
        if goal.contexts[0].problem.can_start:
            return _distinct([*seed_sets, nobody.seeds])
        return _distinct([seeds for seeds in seed_sets if len(seeds)]) or [nobody.seeds]

    def _turn(self, best: _Judged, turn: int, progress: Progress) -> _Judged:
        """New seeds for the boosts so far, for more, the same and less money. Then new boosts."""
        goal, purchase = self.goal, best.draft.purchase
        weights = goal.weights(best.spreads, goal.prices.cost(purchase))
        cover = self._cover(purchase, weights, TURN_COVER, part_of(progress, 0, 0.3))
        prices = goal.prices.seed[purchase.seeds]
        spent, one = prices.sum(), prices.mean() if len(prices) else self._cheapest
        step = max(min(spent / 3, goal.limit / 7) / 1.7**turn, one, self._cheapest)
        left = goal.limit - goal.prices.boost[purchase.boosts].sum()
        more, same, less = np.clip(
            [spendable(spent + step), left, spendable(spent - step)], 0, goal.limit
        )
        seed_sets = [cover.best(more), cover.best(same, goal.break_even), *cover.runners_up()]
        seed_sets += [cover.best(less), *self._runners_up.get(frozenset(purchase.seeds), [])]
        # Seeds that only look better on this sample must beat the present ones on fresh cascades.
        part, work = part_of(progress, 0.5, 0.5), TURN_ASCENT * self._work
        drafts = [
            self._ascent.climb(seeds, best.draft, TURN_STEPS, work, part)
            for seeds in _distinct([purchase.seeds, *seed_sets])
        ]
        return self._race(drafts, TURN_RACE, part_of(progress, 0.8, 1))

    def _cover(
        self, purchase: Purchase, weights: Floats, work: float, progress: Progress
    ) -> SeedCover:
        goal, part = self.goal, part_of(progress, 0, 0, "Choosing seeds")
        boosted = [c.on(c.problem.after_boosting(purchase.boosts)) for c in goal.contexts]
        contexts = list(zip(boosted, weights.tolist(), strict=True))
        return SeedCover(
            contexts, goal.prices.seed, goal.limit, work * self._work, self._races, part
        )

    def _race(self, drafts: list[Draft], work: float, progress: Progress) -> _Judged:
        """The best of some drafts on the same cascades. The better half gets more of them."""
        self._races += 1
        goal, part = self.goal, part_of(progress, 0, 0, "Comparing plans")
        costs = np.array([goal.prices.cost(draft.purchase) for draft in drafts])
        trials = [[_Trial(c, d.purchase, self._races) for c in goal.contexts] for d in drafts]
        each = np.mean([[trial.work for trial in row] for row in trials], axis=0)
        runs = np.clip(work * self._work / each / 2, MIN_RUNS, MAX_RUNS / 4)
        alive = np.arange(len(drafts))
        while True:
            spreads = np.array(
                [[t.spread(int(r), part) for t, r in zip(trials[at], runs, strict=True)]
                 for at in alive]
            )  # fmt: skip
            worths = goal.worth(spreads, costs[alive])
            order = np.argsort(-worths, kind="stable")
            if len(alive) <= 2:
                return _Judged(drafts[alive[order[0]]], spreads[order[0]], worths[order[0]])
            alive, runs = alive[order[: max(2, len(alive) // 2)]], 2.5 * runs


def _distinct(seed_sets: list[Ints]) -> list[Ints]:
    return list({frozenset(seeds.tolist()): seeds for seeds in seed_sets}.values())


class _Trial:
    """A purchase's mean spread on more and more cascades."""

    def __init__(self, context: Context, purchase: Purchase, purpose: object) -> None:
        graph, stream = context.graph, context.stream("plan", "race", purpose)
        self._workers = context.workers
        self._campaign = launched(
            graph, purchase.seeds, purchase.boosts + graph.helper_offset, stream
        )
        self._tally, self._runs = run_cascades(self._campaign, 0, PROBE_RUNS), PROBE_RUNS
        self.work = self._tally.totals[WORK] / PROBE_RUNS

    def spread(self, runs: int, progress: Progress) -> float:
        campaign = self._campaign
        extend(campaign, self._tally, self._runs, runs, self._workers, progress)
        self._runs = runs
        return float(campaign.values[campaign.seeds].sum() + self._tally.totals[BEFORE] / runs)
