"""Columns that the tables of boosts and of plans share."""

from typing import Any

import numpy as np
import pandas as pd

from kboost.model.results import Estimate
from kboost.text.amounts import decimals


def adds_columns(labels: list[str], adds: list[Estimate], title: str) -> dict[str, Any]:
    exact = all(estimate.low == estimate.high for estimate in adds)
    needed = [decimals(estimate) for estimate in adds] or [0]
    digits = max(needed) if exact else int(np.median(needed))
    columns: dict[str, Any] = {
        "Person": pd.array(labels, dtype="string"),
        title: [f"{estimate.mean:,.{digits}f}" for estimate in adds],
    }
    if not exact:
        columns["95% interval"] = [f"{e.low:,.{digits}f} to {e.high:,.{digits}f}" for e in adds]
    return columns
