"""The main job: whom to boost."""

from dataclasses import replace

from kboost.methods.choose.registry import choose
from kboost.methods.context import Context, open_context
from kboost.methods.measure.answer import measured
from kboost.methods.measure.certificate import certified
from kboost.methods.measure.outcomes import check_groups, with_groups
from kboost.methods.measure.shortfall import why_short
from kboost.methods.method import Choice
from kboost.model.checks import whole_number
from kboost.model.network import Network
from kboost.model.options import DEFAULT_METHOD, Options
from kboost.model.problem import Labels, Numbers, Values
from kboost.model.progress import Progress, part_of, silent
from kboost.model.results import BoostResult


def boost(
    network: Network,
    seeds: Labels,
    k: int,
    *,
    method: str = DEFAULT_METHOD,
    epsilon: float = 0.5,
    ell: float = 1.0,
    certify: float | None = None,
    runs: int | None = None,
    groups: str | None = None,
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
    """Choose up to k nodes to boost, and measure what they add to the spread of the seeds.

    An active node u wins over its neighbour v with probability p(u, v), or with the higher p′(u, v)
    if v is boosted. The boost of a set B is Δ(B) = σ(B) − σ(∅), where σ is the expected number
    reached. After Lin, Chen and Lui, "Boosting Information Spread: An Algorithmic Approach".

    Args:
        network: as from `read_network`.
        seeds: the labels of those who start the campaign.
        k: the most nodes to boost.
        method: "auto" picks among "ascent", "prr-boost" and "exact". There are also
            "prr-boost-lb"; on trees "greedy-boost" and "dp-boost"; and the baselines
            "high-degree-global", "high-degree-local", "pagerank" and "more-seeds".
        epsilon: smaller is slower and better: 0.5 is quick, 0.15 thorough.
        ell: larger is slower and surer. PRR-Boost's guarantee fails with a chance of at most n to
            the power of −ell.
        certify: sample on until the set is certified to reach this share of the best boost.
        runs: fresh cascades to score the set on. By default, enough for about ±1%.
        groups: a node attribute. The result's `groups` then has the share reached of each of its
            values, without and with the boosts.
        beta: sets p′ = 1 − (1 − p)^beta. By default the network's p′ is kept. Like the three
            chances below, it is a number, the name of a node attribute, or a table of labels and
            numbers (a mapping, a data frame or a file).
        variant: a boosted node is easier to persuade ("receptive"), or persuades others more
            ("influential").
        eligible: the nodes that may be chosen. By default, all.
        values: what reaching each node is worth, 0 if unlisted. By default, 1 each.
        already_boosted: boosts that are in place, and part of the spread before.
        customers: those who have the product already. They cannot be won, count for nothing, and
            pass it on only as seeds.
        organic: the chance of buying with no friend's doing. Such a buyer starts at round 0 and
            passes it on like anyone. With it, `seeds` may be empty.
        organic_boosted: the same chance for someone who is boosted. By default, as `organic`.
        acceptance: the chance that a seed takes part. One who declines can be won like anyone.
        scale: turns every p into min(1, scale · p). p′ follows β, or is scaled too if it is the
            network's own.
        deadline: only those reached within so many rounds count. The seeds are round 0. On a
            fitted network it can be a time after the launch, such as "14d", "36h" or "6w".
        diffusion: the independent "cascade", or the linear "threshold" model.
        random_seed: gives one result, for any number of threads or workers.
        threads: by default, one for each core.
        scheduler: the address of a Dask scheduler that is to sample and simulate instead.
        progress: called with the share done and the current step. Raise `Cancelled` in it to stop.

    Returns:
        The boosted nodes in order of choice, their boost with its 95% interval, who is next in
        line, and a certificate of how near the best possible boost that is.

    >>> import kboost
    >>> result = kboost.boost(kboost.read_network("figure-1"), ["s"], 1)
    >>> result.boosted, round(result.boost.mean, 2)
    (['v0'], 0.22)
    """
    k, options, progress = whole_number(k, "k"), Options.among(locals()), progress or silent
    with open_context(network, seeds, options) as context:
        check_groups(context, groups)
        return with_groups(context, solve(context, k, progress)[1], groups, progress)


def solve(context: Context, k: int, progress: Progress) -> tuple[Choice, BoostResult]:
    """Choose by the options' method, then measure and certify the choice."""
    choice, result = best_boosts(context, k, part_of(progress, 0, 0.8))
    return choice, certified(context, choice, result, part_of(progress, 0.8, 1))


def best_boosts(context: Context, k: int, progress: Progress) -> tuple[Choice, BoostResult]:
    """The answer without its certificate, which a page can add later with `certified`."""
    choice = choose(context, context.options.method, k, part_of(progress, 0, 0.5))
    return answer_for(context, choice, k, part_of(progress, 0.5, 1))


def answer_for(
    context: Context, choice: Choice, k: int, progress: Progress
) -> tuple[Choice, BoostResult]:
    """The second half of `best_boosts`, for a choice that has been made."""
    choice, result = measured(context, choice, k, progress)
    return choice, replace(result, notes=why_short(context, k, choice) + result.notes)
