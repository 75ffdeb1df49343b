"""The settings of a scenario."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Everything a user chose besides the network. Hashable, so it can be a cache key."""

    seeds: tuple[str, ...] = ()
    k: int = 10
    beta: float | None = None  # None keeps the network's own p′
    method: str = "prr-boost"
    epsilon: float = 0.5
    certify: float | None = None  # the share of the best possible boost to prove
    variant: str = "receptive"
    eligible: tuple[str, ...] | None = None  # None lets anyone be boosted
    values: tuple[tuple[str, float], ...] | None = None  # None makes every node worth 1
    already_boosted: tuple[str, ...] = ()
    own_set: tuple[str, ...] = ()  # the user's own boosted set, to compare with
    wanted_gain: float | None = None
    random_seed: int = 0
