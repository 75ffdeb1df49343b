"""Plans on small networks: try them all, or else those around the best for each sum of money."""

from itertools import zip_longest

import numpy as np

from kboost.engine.diffusion.packed import MAX_ACTIONS, PackedCascades
from kboost.engine.sampling.gains import largest
from kboost.methods.measure.scoring import exact_activation
from kboost.methods.plan.goal import Goal
from kboost.methods.plan.prices import Purchase, divisors
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress

MAX_EDGES, MAX_NODES = 1000, 300
SEARCH_WORK, FINAL_WORK = 100_000_000, 20_000_000  # plans × edges × words
WORDS = (64, 256, 2048)  # in the search, and in the rounds that narrow down its best plans
MIN_PLANS, MAX_PLANS, MIN_KEPT, FINALISTS = 2000, 40_000, 16, 8
MAX_POLISHED = 16  # purchases
SPENDS, SEED_COUNTS, KEPT_EACH = 8, 4, 4  # plans are kept for each spend and number of seeds


def is_small(goal: Goal) -> bool:
    network = goal.contexts[0].problem.network
    return network.m <= MAX_EDGES and network.n <= MAX_NODES


def has_few_offers(goal: Goal) -> bool:
    return sum(map(len, goal.prices.offered)) <= MAX_ACTIONS


def search_small(goal: Goal, effort: float, progress: Progress) -> Purchase:
    """Among all that is on offer, which must be few."""
    return _search(_Actions(goal, goal.prices.offered), 0, effort, progress)


def polished(goal: Goal, purchase: Purchase, effort: float, progress: Progress) -> Purchase:
    """The best plan near a short one, where rounding to whole purchases matters."""
    if sum(map(len, purchase)) > MAX_POLISHED:
        return purchase
    actions = _Actions(goal, _shortlist(goal, purchase))
    return _search(actions, actions.plan_of(purchase), effort, progress)


def _search(actions: "_Actions", start: int, effort: float, progress: Progress) -> Purchase:
    goal = actions.goal
    size = len(goal.contexts[0].graph.edges.ends) + goal.contexts[0].graph.n
    allowed = int(np.clip(effort * SEARCH_WORK / size / WORDS[0], MIN_PLANS, MAX_PLANS))
    cascades = _cascades(goal, WORDS[0])
    if (plans := actions.affordable(allowed)) is not None:
        plans = actions.ranked(plans, actions.spreads(cascades, plans))
    else:
        plans = actions.ranked(*_explore(actions, start, cascades, allowed, progress))
    for words in WORDS[1:]:
        progress(0.9, "Comparing the best plans")
        plans = np.union1d(plans[: max(int(effort * FINAL_WORK / size / words), MIN_KEPT)], start)
        plans = actions.ranked(plans, actions.spreads(_cascades(goal, words), plans))
    plans, exact = plans[:FINALISTS], []
    for plan in plans.tolist():
        exact.append(_exact_spread(goal, actions.purchase(plan)))
        if np.isnan(exact[-1]).any():
            return actions.purchase(int(plans[0]))
    return actions.purchase(int(actions.ranked(plans, np.round(exact, 12))[0]))


def _cascades(goal: Goal, words: int) -> list[PackedCascades]:
    return [PackedCascades.of(c.graph, c.stream("plans", words), words) for c in goal.contexts]


def _shortlist(goal: Goal, purchase: Purchase) -> Purchase:
    """A purchase, and the offers that add most, outright or for the money, to it or to nothing."""
    cascades, (seeds, boosts) = _cascades(goal, WORDS[0]), goal.prices.offered
    own = np.append(np.isin(seeds, purchase.seeds), np.isin(boosts, purchase.boosts))
    others, room = np.flatnonzero(~own), MAX_ACTIONS - own.sum()

    def offer(places: Ints) -> Purchase:
        places = np.union1d(places, np.flatnonzero(own))
        is_seed = places < len(seeds)
        return Purchase(seeds[places[is_seed]], boosts[places[~is_seed] - len(seeds)])

    gains = []
    for places in np.array_split(others, len(others) // room + 1):
        actions = _Actions(goal, offer(places))
        bases = np.array([[0], [actions.plan_of(purchase)]])
        plans = bases | np.append(0, actions.bits[actions.bits & bases[1] == 0])
        worths = goal.worth(actions.spreads(cascades, plans.ravel()), 0).reshape(2, -1)
        gains.append(worths[:, 1:] - worths[:, :1])
    added, prices = np.hstack(gains), divisors(goal.prices.each(goal.prices.offered))[others]
    rankings = [
        largest(row * kind, room)
        for row in (*added, *added / prices)
        for kind in (others < len(seeds), others >= len(seeds))
    ]
    in_turns = [at for rank in zip_longest(*rankings) for at in rank if at is not None]
    return offer(others[list(dict.fromkeys(in_turns))[:room]])


class _Actions:
    """Some seeds and then some boosts. A plan is a bit mask of them."""

    def __init__(self, goal: Goal, offer: Purchase) -> None:
        self.goal, self.offer, self.prices = goal, offer, goal.prices.each(offer)
        self.bits = np.int64(1) << np.arange(len(self.prices))

    def plan_of(self, purchase: Purchase) -> int:
        return int(self.bits[np.concatenate([*map(np.isin, self.offer, purchase)])].sum())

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
    actions: _Actions, start: int, cascades: list[PackedCascades], allowed: int, progress: Progress
) -> tuple[Ints, Floats]:
    """The plans tried, and their spreads.

    The best few for each spend and number of seeds are changed by one action, and the best of all
    by two. That also finds two boosts that are each worthless alone.
    """
    plans, pairs = np.unique([0, start]), np.unique(actions.bits[:, None] | actions.bits)
    spreads = actions.spreads(cascades, plans)
    tried, found = {0, start}, [(plans, spreads)]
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
        spent = len(tried) > allowed
        once = plans[waiting & (ranks == ranks[waiting].min(initial=KEPT_EACH)) & (not spent)]
        twice = [p for p in plans[: 1 if spent else FINALISTS].tolist() if p not in changed_twice]
        twice = twice[: 1 if spent or not waiting[ranks == 0].any() else 0]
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
