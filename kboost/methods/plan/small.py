"""Plans on small networks: try them all, or else those around the best for each sum of money."""

import numpy as np

from kboost.engine.diffusion.packed import MAX_ACTIONS, PackedCascades
from kboost.methods.measure.scoring import exact_activation
from kboost.methods.plan.goal import Goal
from kboost.methods.plan.prices import Purchase
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress

MAX_EDGES, MAX_NODES = 1000, 300
SEARCH_WORK, FINAL_WORK = 100_000_000, 20_000_000  # plans × edges × words
WORDS = (64, 256, 2048)  # in the search, and in the rounds that narrow down its best plans
MIN_PLANS, MAX_PLANS, FINALISTS = 4000, 40_000, 8
SPENDS, SEED_COUNTS, KEPT_EACH = 8, 4, 4  # plans are kept for each spend and number of seeds


def is_small(goal: Goal) -> bool:
    network = goal.contexts[0].problem.network
    offers = np.isfinite(goal.prices.seed).sum() + np.isfinite(goal.prices.boost).sum()
    return bool(offers <= MAX_ACTIONS and network.m <= MAX_EDGES and network.n <= MAX_NODES)


def search_small(goal: Goal, effort: float, progress: Progress) -> Purchase:
    actions = _Actions(goal)
    size = len(goal.contexts[0].graph.edges.ends) + goal.contexts[0].graph.n
    allowed = int(np.clip(effort * SEARCH_WORK / size / WORDS[0], MIN_PLANS, MAX_PLANS))
    cascades = actions.cascades(WORDS[0])
    if (plans := actions.affordable(allowed)) is not None:
        plans = actions.ranked(plans, actions.spreads(cascades, plans))
    else:
        plans = actions.ranked(*_explore(actions, cascades, allowed, progress))
    for words in WORDS[1:]:
        progress(0.9, "Comparing the best plans")
        plans = plans[: max(int(effort * FINAL_WORK / size / words), 2 * FINALISTS)]
        plans = actions.ranked(plans, actions.spreads(actions.cascades(words), plans))
    plans = plans[:FINALISTS]
    exact = [[_exact_spread(goal, actions.purchase(plan))] for plan in plans.tolist()]
    if not np.isnan(exact).any():
        plans = actions.ranked(plans, np.concatenate(exact).round(12))
    return actions.purchase(int(plans[0]))


class _Actions:
    """The seeds and then the boosts on offer. A plan is a bit mask of them."""

    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        seeds, boosts = (np.isfinite(p).nonzero()[0] for p in (goal.prices.seed, goal.prices.boost))
        self.offer = Purchase(seeds.astype(np.int32), boosts.astype(np.int32))
        self.prices = goal.prices.each(self.offer)
        self.bits = np.int64(1) << np.arange(len(self.prices))

    def members(self, plans: Ints) -> Ints:
        """A row of 0 and 1 for each plan."""
        octets = plans.astype("<i8").view(np.uint8).reshape(-1, 8)
        return np.unpackbits(octets, axis=1, count=len(self.bits), bitorder="little")

    def costs(self, plans: Ints) -> Floats:
        return np.asarray(np.einsum("pa,a->p", self.members(plans), self.prices))

    def purchase(self, plan: int) -> Purchase:
        taken, (seeds, boosts) = self.bits & plan > 0, self.offer
        return Purchase(seeds[taken[: len(seeds)]], boosts[taken[len(seeds) :]])

    def affordable(self, most: int) -> Ints | None:
        """All plans within the budget, unless there are more than `most`."""
        plans, costs = np.zeros(1, np.int64), np.zeros(1)
        for bit, price in zip(self.bits, self.prices, strict=True):
            fits = costs + price <= self.goal.limit
            plans, costs = (
                np.append(plans, plans[fits] | bit),
                np.append(costs, costs[fits] + price),
            )
            if len(plans) > most:
                return None
        return plans

    def cascades(self, words: int) -> list[PackedCascades]:
        contexts = self.goal.contexts
        return [PackedCascades.of(c.graph, c.stream("plans", words), words) for c in contexts]

    def spreads(self, cascades: list[PackedCascades], plans: Ints) -> Floats:
        seeds, boosts = self.offer
        nodes = np.append(seeds, boosts + self.goal.contexts[0].graph.helper_offset)
        return np.column_stack([each.spreads(nodes, len(seeds), plans) for each in cascades])

    def ranking(self, plans: Ints, spreads: Floats) -> Ints:
        """The best first. Of plans that spread exactly alike, only the cheapest and shortest."""
        costs, sizes = self.costs(plans), self.members(plans).sum(axis=1)
        order = np.lexsort((sizes, costs, -self.goal.worth(spreads, costs)))
        alike = np.unique(spreads[order].sum(axis=1), return_index=True)[1]
        return order[np.sort(alike)]

    def ranked(self, plans: Ints, spreads: Floats) -> Ints:
        return plans[self.ranking(plans, spreads)]


def _explore(
    actions: _Actions, cascades: list[PackedCascades], allowed: int, progress: Progress
) -> tuple[Ints, Floats]:
    """The plans tried, and their spreads.

    The best few for each spend and number of seeds are changed by one action, and the best of all
    by two. That also finds two boosts that are each worthless alone.
    """
    plans = np.zeros(1, np.int64)
    spreads, pairs = (
        actions.spreads(cascades, plans),
        np.unique(actions.bits[:, None] | actions.bits),
    )
    tried, found = {0}, [(plans, spreads)]
    changed: set[int] = set()
    changed_twice: set[int] = set()
    while True:
        progress(0.9 * min(len(tried) / allowed, 1), "Trying plans")
        order = actions.ranking(plans, spreads)
        ranks = _ranks_among_peers(actions, plans[order])
        order, ranks = order[ranks < KEPT_EACH], ranks[ranks < KEPT_EACH]
        plans, spreads = plans[order], spreads[order]
        waiting = ~np.isin(plans, list(changed))
        # Past the allowance, only the best plan is improved, until it can be no more.
        few = len(tried) > allowed
        once = plans[waiting & (ranks == ranks[waiting].min(initial=KEPT_EACH))][
            : 0 if few else None
        ]
        twice = [p for p in plans[: 1 if few else FINALISTS].tolist() if p not in changed_twice]
        twice = twice[: 1 if few or not waiting[ranks == 0].any() else 0]
        if not len(once) and not twice:
            return np.concatenate([p for p, _ in found]), np.concatenate([s for _, s in found])
        changed.update(once.tolist())
        changed_twice.update(twice)
        near = np.concatenate([(once[:, None] ^ actions.bits).ravel(), *(p ^ pairs for p in twice)])
        near = near[actions.costs(near) <= actions.goal.limit]
        new = np.array(sorted(set(near.tolist()) - tried), np.int64)
        tried.update(new.tolist())
        found.append((new, actions.spreads(cascades, new)))
        plans, spreads = np.append(plans, new), np.concatenate([spreads, found[-1][1]])


def _ranks_among_peers(actions: _Actions, plans: Ints) -> Ints:
    """For each plan, how many before it spend about as much and have as many seeds."""
    most = min(actions.goal.limit, actions.prices.sum()) or 1
    seeds = actions.members(plans)[:, : len(actions.offer.seeds)].sum(axis=1, dtype=np.int64)
    kinds = np.ceil(SPENDS * actions.costs(plans) / most) * SEED_COUNTS + seeds % SEED_COUNTS
    order, ranks = np.argsort(kinds, kind="stable"), np.empty(len(plans), np.int64)
    ranks[order] = np.arange(len(plans)) - np.searchsorted(kinds[order], kinds[order])
    return ranks


def _exact_spread(goal: Goal, purchase: Purchase) -> Floats:
    """In each context; not a number where no exact value can be had."""
    spreads = []
    for context in goal.contexts:
        problem = context.problem
        problem = problem.with_seeds(np.append(problem.seeds, purchase.seeds))
        exact = exact_activation(context.on(problem))
        spreads.append(exact(purchase.boosts) @ problem.values if exact else np.nan)
    return np.array(spreads)
