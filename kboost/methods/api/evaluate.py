"""What a given set of boosts achieves."""

import time
from dataclasses import replace

import numpy as np

from kboost.methods.compiling import compile_once
from kboost.methods.context import Context, open_context
from kboost.methods.measure.certificate import certified
from kboost.methods.measure.scoring import score
from kboost.methods.measure.shortfall import why_nothing_to_gain
from kboost.methods.method import Choice
from kboost.model.arrays import Ints
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.problem import Labels, Values
from kboost.model.progress import Progress, silent
from kboost.model.results import BoostResult
from kboost.text.names import listed

NAMES_SHOWN = 5


def evaluate(
    network: Network,
    seeds: Labels,
    boosted: Labels = (),
    *,
    runs: int | None = None,
    certify: bool | float = False,
    beta: float | None = None,
    variant: str = "receptive",
    eligible: Labels | None = None,
    values: Values | None = None,
    already_boosted: Labels | None = None,
    random_seed: int = 0,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> BoostResult:
    """Measure the spread of the seeds with and without boosting a given set.

    Values are exact on trees and tiny networks, and otherwise come from paired cascades.

    Args:
        network: as from `read_network`.
        seeds: the labels of those who start the campaign.
        boosted: the labels of the set. By default nobody, which measures the seeds alone.
        certify: True, or a ratio to aim for, also holds the set against the best of its size.

    The other options are those of `boost`.

    Returns:
        The same as `boost`, with "given" as the method.

    >>> import kboost
    >>> result = kboost.evaluate(kboost.read_network("figure-1"), ["s"], ["v0", "v1"])
    >>> round(result.spread_after.mean, 2)
    1.48
    """
    target = None if certify in (None, False) or certify is True else certify
    options, progress = Options.among(locals(), certify=target), progress or silent
    with open_context(network, seeds, options) as context:
        problem = context.problem
        nodes = problem.network.nodes_of(boosted, "boosted node")
        if len(barred := nodes[~problem.eligible[nodes]]):
            raise InputError(f"Boosted, but not eligible: {_some_names(context, barred)}.")
        compile_once(_first_cascades, progress=progress)
        started = time.perf_counter()
        if certify and len(nodes):
            _, result = certified(context, Choice(nodes), len(nodes), progress)
        else:
            result = score(context, nodes, progress, runs=options.runs).result
        seconds = time.perf_counter() - started
    return replace(result, seconds=seconds, notes=_idle_notes(context, nodes) + result.notes)


def _first_cascades(context: Context, progress: Progress) -> None:
    _ = context.prepared  # its pilot runs the same kernels as a simulation


def _idle_notes(context: Context, nodes: Ints) -> list[str]:
    if len(nodes) and not context.can_gain:
        return [why_nothing_to_gain(context)]
    if len(idle := nodes[~np.isin(nodes, context.useful)]):
        return [
            f"A boost makes no difference to {_some_names(context, idle)}: a seed, boosted "
            "already, sure to be reached, or out of the seeds' reach."
        ]
    return []


def _some_names(context: Context, nodes: Ints) -> str:
    shown = context.problem.network.labels_of(nodes[:NAMES_SHOWN])
    return listed([repr(label) for label in shown], total=len(nodes), last=", ")
