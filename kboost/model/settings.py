"""The settings of a scenario."""

from dataclasses import dataclass, fields
from typing import Any, Self

from kboost.model.options import SHARED_OPTIONS, Cost, Options, SharedOptions, SpendLimit, Terms


@dataclass(frozen=True, kw_only=True)
class Settings(SharedOptions):
    """Everything a user chose besides the network. Hashable, so it can be a cache key.

    It can be work in progress, and so is checked only on becoming `Options`.
    """

    seeds: tuple[str, ...] = ()
    k: int = 10
    method: str = Options.method
    epsilon: float = Options.epsilon
    certify: float | None = None  # the share of the best possible boost to prove
    own_set: tuple[str, ...] = ()  # the user's own boosted set, to compare with
    wanted_gain: float | None = None
    groups: str | None = None  # the node attribute by which reach is reported
    # For a plan:
    budget: float | None = None
    boost_cost: Cost | None = None
    seed_cost: Cost | None = None  # None buys no seeds
    revenue: float | None = None
    hedge: bool = False
    redeem_cost: Cost | None = None  # paid for each boosted person who buys
    overspend: float | None = None  # the share of campaigns that may exceed the budget
    spend_at_least: SpendLimit | None = None  # these two are for each of the `groups`
    spend_at_most: SpendLimit | None = None
    max_seeds: int | None = None
    max_boosts: int | None = None
    must_seed: tuple[str, ...] = ()
    must_boost: tuple[str, ...] = ()
    keep_seeds: bool = True  # whether `seeds` are in place, or a plan starts from nothing

    @classmethod
    def sharing(cls, options: SharedOptions, **others: Any) -> Self:
        """With the shared options of a call."""
        return cls(**{name: getattr(options, name) for name in SHARED_OPTIONS}, **others)

    @property
    def free_seeds(self) -> tuple[str, ...]:
        """Those that a plan starts from."""
        return self.seeds if self.keep_seeds else ()

    @property
    def term_names(self) -> tuple[str, ...]:
        """The settings that are a plan's terms. The groups count only if their spend is limited."""
        limited = self.spend_at_least is not None or self.spend_at_most is not None
        return tuple(field.name for field in fields(Terms) if limited or field.name != "groups")

    def terms(self) -> Terms:
        return Terms(**{name: getattr(self, name) for name in self.term_names})

    def options(self, **overrides: Any) -> Options:
        return Options.among(vars(self) | self.keywords(), **overrides)
