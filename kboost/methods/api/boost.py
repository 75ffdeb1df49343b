"""The main job: whom to boost."""

from dataclasses import replace

from kboost.methods.choose.registry import METHODS, choose
from kboost.methods.context import open_context
from kboost.methods.measure.certificate import certified
from kboost.methods.measure.shortfall import why_short
from kboost.model.checks import one_of, positive_number, whole_number
from kboost.model.network import Network
from kboost.model.problem import Labels, Values
from kboost.model.progress import Progress, part_of, silent
from kboost.model.results import BoostResult


def boost(
    network: Network,
    seeds: Labels,
    k: int,
    *,
    method: str = "prr-boost",
    epsilon: float = 0.5,
    ell: float = 1.0,
    certify: float | None = None,
    runs: int | None = None,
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
    """Choose up to k nodes to boost, and measure what they add to the spread of the seeds.

    After Lin, Chen and Lui, "Boosting Information Spread: An Algorithmic Approach".

    Args:
        method: "prr-boost", "prr-boost-lb"; on trees "greedy-boost", "dp-boost"; on small
            networks "exact"; or a baseline: "high-degree-global", "high-degree-local",
            "pagerank", "more-seeds".
        epsilon: smaller is slower and better: 0.5 is quick, 0.15 thorough.
        ell: the paper's guarantee fails with a chance of at most n to the power of −ell.
        certify: sample on until the set is certified to reach this share of the best boost.
        runs: fresh cascades to score the set on. By default, enough for about ±1%.
        beta: sets p′ = 1 − (1 − p)^beta. By default the network's p′ is kept.
        variant: a boosted node is easier to persuade ("receptive"), or persuades others more
            ("influential").
        eligible: the nodes that may be chosen. By default, all.
        values: what reaching each node is worth, 0 if unlisted. By default, 1 each.
        already_boosted: boosts that are in place, and part of the spread before.
        random_seed: gives one result, for any number of threads or workers.
        threads: by default, one for each core.
        scheduler: the address of a Dask scheduler that is to sample and simulate instead.
        progress: called with the share done and the current step. Raise `Cancelled` in it to stop.

    >>> import kboost
    >>> result = kboost.boost(kboost.read_network("figure-1"), ["s"], 1)
    >>> result.boosted, round(result.boost.mean, 2)
    (['v0'], 0.22)
    """
    k, method = whole_number(k, "k"), one_of(method, "method", METHODS)
    epsilon, ell = positive_number(epsilon, "epsilon", most=1), positive_number(ell, "ell")
    certify = None if certify is None else positive_number(certify, "certify", most=1)
    runs = None if runs is None else whole_number(runs, "runs")
    progress = progress or silent
    with open_context(
        network,
        seeds,
        beta=beta,
        variant=variant,
        eligible=eligible,
        values=values,
        already_boosted=already_boosted,
        random_seed=random_seed,
        threads=threads,
        scheduler=scheduler,
    ) as context:
        choice, seconds = choose(context, method, k, epsilon, ell, part_of(progress, 0, 0.4))
        choice, result = certified(
            context,
            choice,
            k,
            part_of(progress, 0.4, 1),
            epsilon=epsilon,
            runs=runs,
            target=certify,
            optimal=method == "exact",
        )
    notes = why_short(context, method, k, choice) + choice.notes + result.notes
    return replace(result, method=method, k=k, samples=choice.samples, seconds=seconds, notes=notes)
