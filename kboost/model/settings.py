"""The settings of a scenario."""

from dataclasses import dataclass
from typing import Any

from kboost.model.options import Options, SharedOptions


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

    def options(self, **overrides: Any) -> Options:
        return Options.among(vars(self) | self.keywords(), **overrides)
