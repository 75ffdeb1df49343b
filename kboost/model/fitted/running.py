"""A campaign that is under way: what has been offered, and who has bought.

People are named by id, so that it carries over to a newer network. Times are in the model's
periods, counted from the launch.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from kboost.model.arrays import Ints

NEVER = 1 << 30  # a period that no launch reaches


@dataclass(frozen=True, kw_only=True)
class Offer:
    """A seed or a coupon that has gone out."""

    person: str
    is_seed: bool
    period: int = 0
    is_free: bool = False  # it was in place before any plan, so doing nothing would have had it too
    price: float = 0.0  # paid in any case
    redeem_cost: float = 0.0  # paid on top if the person buys
    committed: float = 0.0  # what has been paid for it, or is held back for its redemption


@dataclass(frozen=True, eq=False, kw_only=True)
class Running:
    """What was known of a campaign when it was last tracked."""

    item: str  # its name in the log
    launched: float  # these two are in the log's own scale
    today: float
    now: int  # the periods that have passed
    buyers: tuple[str, ...]
    bought: Ints  # the period of each of their purchases
    offers: tuple[Offer, ...]
    earlier_buyers: tuple[str, ...] = ()  # before the launch, which makes them customers
    budget: float | None = None  # of all waves together

    def with_ids(self, new_id: Callable[[str], str]) -> Running:
        return replace(
            self,
            buyers=tuple(map(new_id, self.buyers)),
            earlier_buyers=tuple(map(new_id, self.earlier_buyers)),
            offers=tuple(replace(offer, person=new_id(offer.person)) for offer in self.offers),
        )
