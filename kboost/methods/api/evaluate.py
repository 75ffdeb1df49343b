"""What a given set of boosts achieves."""

from dataclasses import replace

import numpy as np

from kboost.methods.compiling import clock, compile_once
from kboost.methods.context import Context, open_context
from kboost.methods.measure.answer import measured
from kboost.methods.measure.certificate import certified
from kboost.methods.measure.outcomes import check_groups, with_groups
from kboost.methods.measure.scoring import load_scoring
from kboost.methods.measure.shortfall import why_nothing_to_gain
from kboost.methods.method import Choice
from kboost.model.arrays import Ints
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.problem import Labels, Numbers, Values
from kboost.model.progress import Progress, part_of, silent
from kboost.model.results import BoostResult
from kboost.text.names import listed

NAMES_SHOWN = 5


def evaluate(
    network: Network,
    seeds: Labels,
    boosted: Labels = (),
    *,
    runs: int | None = None,
    groups: str | None = None,
    certify: bool | float = False,
    beta: Numbers | None = None,
    variant: str = "receptive",
    eligible: Labels | None = None,
    values: Values | None = None,
    already_boosted: Labels | None = None,
    customers: Labels | None = None,
    organic: Numbers | None = None,
    organic_boosted: Numbers | None = None,
    acceptance: Numbers | None = None,
    scale: float = 1.0,
    deadline: int | str | None = None,
    diffusion: str = "cascade",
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
        check_groups(context, groups)
        problem = context.problem
        nodes = problem.network.nodes_of(boosted, "boosted node")
        if len(barred := nodes[~problem.eligible[nodes]]):
            raise InputError(f"Boosted, but not eligible: {_some_names(context, barred)}.")
        compile_once(load_scoring, progress=progress, diffusion=problem.diffusion)
        started, last = clock(), 0.7 if certify else 1
        choice, result = measured(context, Choice(nodes), len(nodes), part_of(progress, 0, last))
        if certify and len(nodes):
            result = certified(context, choice, result, part_of(progress, last, 1))
        seconds = clock() - started
        result = with_groups(context, result, groups, progress)
    return replace(result, seconds=seconds, notes=_idle_notes(context, nodes) + result.notes)


def _idle_notes(context: Context, nodes: Ints) -> list[str]:
    if len(nodes) and not context.can_gain:
        return [why_nothing_to_gain(context)]
    in_time = "" if context.problem.deadline is None else " by the deadline"
    customer = "a customer, " * bool(len(context.problem.customers))
    if len(idle := nodes[~np.isin(nodes, context.useful)]):
        return [
            f"A boost makes no difference to {_some_names(context, idle)}: a seed, {customer}"
            f"boosted already, sure to be reached, or out of the seeds' reach{in_time}."
        ]
    return []


def _some_names(context: Context, nodes: Ints) -> str:
    shown = context.problem.network.labels_of(nodes[:NAMES_SHOWN])
    return listed([repr(label) for label in shown], total=len(nodes), last=", ")
