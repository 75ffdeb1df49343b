"""How to split a budget between seeds and boosts."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from kboost.methods.context import open_context
from kboost.model.checks import whole_number
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.problem import Labels, Numbers, Values
from kboost.model.progress import Progress, part_of, silent
from kboost.studies.budget.planner import PaperTerms, Planner
from kboost.studies.budget.results import BudgetResult
from kboost.studies.tables import Publish, table_of


def allocate_budget(
    network: Network,
    budget: float,
    cost_ratio: float,
    *,
    splits: int = 10,
    epsilon: float = 0.5,
    runs: int | None = None,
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
) -> BudgetResult:
    """Find the split of a budget between seeds and boosts that spreads furthest.

    For each split, IMM picks the seeds and PRR-Boost the boosts.

    Args:
        network: as from `read_network`.
        budget: in seeds' worth: the money, divided by the cost of a seed. It can be fractional.
        cost_ratio: the cost of a seed, divided by the cost of a boost.
        splits: how many evenly spaced splits to try, before closing in on the best.
        eligible: the nodes that may be seeds or boosted. By default, all.

    The other options are those of `boost`.

    Returns:
        The splits tried with their spreads, the best one's seeds and boosts, and its `rivals`.

    >>> import kboost
    >>> result = kboost.allocate_budget(kboost.read_network("figure-1"), 1.5, 2)
    >>> result.seeds, result.boosted
    (['s'], ['v0'])
    """
    options = Options.among(locals())
    return _allocate(network, [PaperTerms.of(budget, cost_ratio)], splits, options, progress)[0]


def allocate_budgets(
    network: Network,
    budgets: Iterable[float | Fraction],
    cost_ratios: Iterable[float | Fraction],
    *,
    splits: int = 10,
    progress: Progress | None = None,
    publish: Publish | None = None,
    **options: Any,
) -> list[BudgetResult]:
    """`allocate_budget` for each budget at each cost ratio, sharing seeds, boosts and cascades."""
    ratios = list(cost_ratios)
    terms = list(
        dict.fromkeys(PaperTerms.of(budget, ratio) for budget in budgets for ratio in ratios)
    )
    if not terms:
        raise InputError("Give at least one budget and one cost ratio.")
    return _allocate(network, terms, splits, Options.of(**options), progress, publish)


def _allocate(
    network: Network,
    terms: list[PaperTerms],
    splits: int,
    options: Options,
    progress: Progress | None,
    publish: Publish | None = None,
) -> list[BudgetResult]:
    splits, progress = whole_number(splits, "splits"), progress or silent
    with open_context(network, None, options, choosing_seeds=True) as context:
        planner = Planner(context, terms, splits)
        planner.search(
            part_of(progress, 0, 0.8),
            tried=lambda: publish and publish(table_of(planner.rows_so_far())),
        )
        return planner.results(part_of(progress, 0.8, 1))
