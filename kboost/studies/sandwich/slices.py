"""Both slices of the sandwich, μ ≤ Δ ≤ the bound on the best boost, along the greedy orders."""

from typing import Any

import numpy as np
import pandas as pd

from kboost.engine.sampling.store import critical_sets
from kboost.engine.selection.greedy import select
from kboost.methods.choose.registry import choose
from kboost.methods.context import open_context
from kboost.methods.measure.certificate import upper_bound
from kboost.model.checks import whole_number
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.problem import Labels
from kboost.model.progress import Progress, part_of, silent
from kboost.studies.sandwich.gauge import Gauge
from kboost.studies.tables import table_of


def sandwich_slices(
    network: Network,
    seeds: Labels,
    k: int,
    *,
    steps: int = 10,
    progress: Progress | None = None,
    **options: Any,
) -> pd.DataFrame:
    """μ and Δ of the first k nodes of three orders, for about `steps` values of k.

    The orders are PRR-Boost's "solution", and its two candidates: "mu" is greedy for μ (B_μ) and
    "delta" for Δ (B_Δ). `shared` counts the nodes that those two have in common, and `boosted`
    names a row's nodes. No k nodes gain more than `upper_bound`, with 97.5% confidence at each k.
    The table is empty where nothing can be gained.
    """
    k, steps = whole_number(k, "k"), whole_number(steps, "steps")
    progress = progress or silent
    with open_context(network, seeds, Options.of(**options)) as context:
        choice = choose(context, "prr-boost", k, part_of(progress, 0, 0.2))
        if choice.pool is None or not len(choice.nodes):
            return table_of([])
        store, n, k = choice.pool.store, choice.pool.n, min(k, context.problem.network.n)
        orders = {
            "solution": choice.nodes,
            "mu": context.nodes_of(select(critical_sets(store), n, k).nodes),
            "delta": context.nodes_of(select(store, n, k).nodes),
        }
        longest = max(map(len, orders.values()))
        sizes = sorted({1, *(-(-longest * step // steps) for step in range(1, steps + 1))})
        prefixes = {(name, size): order[:size] for name, order in orders.items() for size in sizes}
        gauge = Gauge.fitted_to(context, choice.nodes, k, part_of(progress, 0.2, 0.4))
        readings = gauge.read(list(prefixes.values()), part_of(progress, 0.4, 0.45))

        step = "Bounding the best possible boost"
        pool, bounds = context.prr_pool("bound", k, optimistic=True), {}
        pool.grow(choice.samples, part_of(progress, 0.45, 0.6, step))
        for done, size in enumerate(sizes):
            progress(0.6 + 0.4 * done / len(sizes), step)
            bounds[size] = upper_bound(pool, size)[0]
    return table_of(
        {
            "order": name,
            "k": size,
            "lower_bound": reading.lower_bound,
            "boost": reading.boost,
            "upper_bound": bounds[size],
            "shared": len(np.intersect1d(prefixes["mu", size], prefixes["delta", size])),
            "boosted": network.labels_of(prefixes[name, size]),
        }
        for (name, size), reading in zip(prefixes, readings, strict=True)
    )
