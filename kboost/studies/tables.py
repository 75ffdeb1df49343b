"""What the studies' tidy tables share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from kboost.model.results import Estimate

if TYPE_CHECKING:
    import pandas as pd

Publish: TypeAlias = Callable[["pd.DataFrame"], object]
"""Called with the rows that are ready, each time there are more."""


def table_of(rows: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    """An estimate under `name` becomes the columns `name`, `name_low` and `name_high`.

    A list of names becomes one cell, with semicolons between them.
    """
    import pandas as pd

    return pd.DataFrame([_flat(row) for row in rows])


def _flat(row: Mapping[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, cell in row.items():
        if isinstance(cell, Estimate):
            flat |= {name: cell.mean, f"{name}_low": cell.low, f"{name}_high": cell.high}
        elif isinstance(cell, list):
            flat[name] = "; ".join(cell)
        else:
            flat[name] = cell
    return flat
