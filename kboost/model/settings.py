"""The settings of a scenario."""

from dataclasses import dataclass, fields
from typing import Any, Self

from kboost.model.options import SHARED_OPTIONS, Cost, Options, SharedOptions, Terms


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
    keep_seeds: bool = True  # whether `seeds` are in place, or a plan starts from nothing

    @classmethod
    def sharing(cls, options: SharedOptions, **others: Any) -> Self:
        """With the shared options of a call."""
        return cls(**{name: getattr(options, name) for name in SHARED_OPTIONS}, **others)

    @property
    def free_seeds(self) -> tuple[str, ...]:
        """Those that a plan starts from."""
        return self.seeds if self.keep_seeds else ()

    def terms(self) -> Terms:
        return Terms(**{field.name: getattr(self, field.name) for field in fields(Terms)})

    def options(self, **overrides: Any) -> Options:
        return Options.among(vars(self) | self.keywords(), **overrides)
