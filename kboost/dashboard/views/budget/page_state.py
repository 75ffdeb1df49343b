"""What the Budget page remembers about the current network."""

from dataclasses import dataclass, field

from kboost.io.recipe import Upload
from kboost.model.options import Cost


@dataclass
class PriceTable:
    """An uploaded table of prices, with the columns that were chosen and what it was read as."""

    upload: Upload
    columns: dict[str, str | bool | None]
    cost: Cost | None = None  # None if it could not be read
    notes: list[str] = field(default_factory=list)


@dataclass
class BudgetState:
    view: str = "curve"
    shows_rules: bool = False
    shows_experiment: bool = False  # the paper's, under "Seeds or boosts"
    tables: dict[str, PriceTable] = field(default_factory=dict)  # the last for each price setting
