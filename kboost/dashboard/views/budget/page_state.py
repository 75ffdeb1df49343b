"""What the Budget page remembers about the current network."""

from dataclasses import dataclass, field

from kboost.model.options import Cost


@dataclass
class BudgetState:
    view: str = "curve"
    shows_splits: bool = False
    # For "seed" and "boost": the last table of prices, and the guesses made in reading it.
    tables: dict[str, tuple[Cost, list[str]]] = field(default_factory=dict)
