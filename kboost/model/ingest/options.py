"""What the user may choose when a network is read."""

from dataclasses import dataclass

import numpy as np

from kboost.model import probabilities


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The user's choices. `kboost.read_network` describes them."""

    probability: str | float | None = None
    beta: float | None = None
    directed: bool | None = None
    reverse: bool = False
    largest_component: bool = False
    name: str | None = None
    random_seed: int = 0

    def check(self) -> None:
        """Fail before a long read, and without blaming the file."""
        if self.probability is not None:
            probabilities.parse_model(self.probability)
        if self.beta is not None:
            probabilities.boosted(np.zeros(0), self.beta)

    @property
    def model(self) -> str | float | None:
        return None if self.probability is None else probabilities.parse_model(self.probability)

    @property
    def reshapes(self) -> bool:
        return self.directed is False or self.reverse or self.largest_component
