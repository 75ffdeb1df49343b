"""What the earlier waves of a campaign under way have used of its rules, and still owe."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from kboost.model.arrays import Floats, Ints
from kboost.model.campaign.under_way import running_on
from kboost.model.intent.people import node_with_id
from kboost.model.problem import Problem


class EarlierWaves(NamedTuple):
    """All is 0 before a launch. Those who have left the network count only in the totals."""

    committed: Floats  # for each person: paid, or held back for their coupon
    total: float
    counts: dict[str, int]  # of the seeds and the boosts that were bought
    holders: Ints  # who may still redeem a coupon at a cost
    coupons: Floats  # that cost

    @classmethod
    def of(cls, problem: Problem) -> EarlierWaves:
        network, running = problem.network, running_on(problem.network)
        offers = [offer for offer in (running.offers if running else ()) if not offer.is_free]
        committed, coupons = np.zeros((2, network.n))
        for offer in offers:
            if (node := node_with_id(network, offer.person)) is not None:
                committed[node] += offer.committed
                coupons[node] += offer.redeem_cost
        seeds = sum(offer.is_seed for offer in offers)
        holders = np.flatnonzero((coupons > 0) & ~problem.is_customer).astype(np.int32)
        return cls(
            committed=committed,
            total=sum(offer.committed for offer in offers),
            counts={"seed": seeds, "boost": len(offers) - seeds},
            holders=holders,
            coupons=coupons[holders],
        )
