"""A study repeated over its settings, as one tidy table.

Further options go to the study. `publish` gets the rows so far after each step.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.options import PerPerson
from kboost.model.problem import Labels
from kboost.model.progress import Progress, part_of, silent
from kboost.studies.budget.allocate import allocate_budgets
from kboost.studies.compare import CompareResult, compare
from kboost.studies.sandwich.study import SandwichResult, sandwich
from kboost.studies.tables import Publish

Betas = Iterable[PerPerson | None]  # None is the network's own p′


def sandwich_sweep(
    network: Network, seeds: Labels, ks: Iterable[int], betas: Betas = (None,), **options: Any
) -> pd.DataFrame:
    """The rows of `sandwich` for each k and β."""
    return _sweep(sandwich, network, seeds, ks, betas, **options)


def compare_sweep(
    network: Network, seeds: Labels, ks: Iterable[int], betas: Betas = (None,), **options: Any
) -> pd.DataFrame:
    """The rows of `compare` for each k and β. Each method chooses anew, so its time is true."""
    return _sweep(compare, network, seeds, ks, betas, **options)


def budget_sweep(
    network: Network,
    budgets: Iterable[float | Fraction],
    cost_ratios: Iterable[float | Fraction],
    **options: Any,
) -> pd.DataFrame:
    """The rows of `allocate_budget` for each budget and cost ratio; `best` marks the map."""
    results = allocate_budgets(network, budgets, cost_ratios, **options)
    return pd.concat([result.to_frame() for result in results], ignore_index=True)


def _sweep(
    study: Callable[..., SandwichResult | CompareResult],
    network: Network,
    seeds: Labels,
    ks: Iterable[int],
    betas: Betas,
    *,
    progress: Progress | None = None,
    publish: Publish | None = None,
    **options: Any,
) -> pd.DataFrame:
    """The studies' notes are kept in the table's `attrs["notes"]`."""
    settings = list(dict.fromkeys(product(ks, betas)))
    if not settings:
        raise InputError("Give at least one k and one β.")
    seeds = network.labels_of(network.nodes_of(seeds, "seed"))  # they may be a one-off iterator
    frames, notes = [], []
    for done, (k, beta) in enumerate(settings):
        given = network.beta if beta is None else beta
        shown = None if isinstance(given, str | tuple) else given
        step = f"k = {k}" if shown is None else f"k = {k}, β = {shown}".removesuffix(".0")
        part = part_of(progress or silent, done / len(settings), (done + 1) / len(settings), step)
        result = study(network, seeds, k, beta=beta, progress=part, **options)
        frame = result.to_frame().drop(columns="k", errors="ignore")
        frame.insert(0, "beta", np.nan if shown is None else float(shown))
        frame.insert(0, "k", k)
        frames.append(frame)
        notes += [f"{step}: {note}" for note in result.notes]
        table = pd.concat(frames, ignore_index=True)
        table.attrs["notes"] = list(notes)
        if publish:
            publish(table)
    return table
