"""Marks that the charts of the studies share."""

from typing import Any

import pandas as pd

from kboost.figures.style import palette

MAX_WHOLE_TICKS = 10


def series_marker(series: int) -> dict[str, Any]:
    """The colour and shape that `add_estimates` gives a series."""
    place = series % len(palette.SERIES)
    return {"color": palette.SERIES[place], "symbol": palette.MARKERS[place]}


def error_bars(rows: pd.DataFrame, column: str) -> dict[str, Any]:
    """Whiskers from a column's `_low` to its `_high`."""
    return {
        "array": rows[f"{column}_high"] - rows[column],
        "arrayminus": rows[column] - rows[f"{column}_low"],
        "color": palette.GREY,
        "thickness": 1.5,
    }


def whole_ticks(most: float) -> dict[str, Any]:
    """Axis options for a count, on which plotly would otherwise mark halves."""
    return {"dtick": 1} if most <= MAX_WHOLE_TICKS else {"tickformat": ","}
