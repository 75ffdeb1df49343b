"""What the Budget page remembers about the current network."""

from dataclasses import dataclass, field

from kboost.io.recipe import Upload
from kboost.model.options import Cost


@dataclass
class PriceTable:
    """The last uploaded table of prices, with the columns that were chosen for it."""

    upload: Upload
    columns: dict[str, str | bool | None]
    is_refused: bool = False
    cost: Cost | None = None  # these two are of the last table that could be read
    notes: list[str] = field(default_factory=list)


@dataclass
class BudgetState:
    view: str = "curve"
    shows_rules: bool = False
    shows_experiment: bool = False  # the paper's, under "Seeds or boosts"
    tables: dict[str, PriceTable] = field(default_factory=dict)  # the last for each price setting
