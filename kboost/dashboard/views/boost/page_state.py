"""What the Boost page remembers about the current network."""

from dataclasses import dataclass


@dataclass
class BoostState:
    selected: str | None = None  # the person shown up close
    campaign: int | None = None  # the one to play; None for the most typical
    last_gain: float = 0.0
