"""How tight the lower bound μ is under the boost Δ, for the solution and for sets near it.

PRR-Boost is guaranteed (1 − 1/e − ε)·μ(B*)/Δ(B*) of the best boost. Nobody knows the best set
B*, so the paper looks at μ/Δ for sets made by replacing nodes of the solution.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from kboost.methods.api.boost import solve
from kboost.methods.context import Context, open_context
from kboost.methods.imm import GREEDY_RATIO
from kboost.methods.measure.certificate import USEFUL_RATIO
from kboost.model.arrays import Ints
from kboost.model.checks import whole_number
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.problem import Labels, Numbers, Values, require_plain
from kboost.model.progress import Progress, part_of, silent
from kboost.model.results import BoostResult, Estimate
from kboost.model.summarised import Summarised
from kboost.studies.sandwich.gauge import NEGLIGIBLE, Gauge, SetBounds
from kboost.studies.tables import table_of
from kboost.text.amounts import amount, count, gain, proven_share

if TYPE_CHECKING:
    import pandas as pd

GOOD_SHARE = 0.5  # the paper looks at sets with at least this share of the solution's boost
_NO_RATIO = Estimate(np.nan, np.nan, np.nan)


@dataclass(frozen=True, eq=False, kw_only=True)
class SandwichResult(Summarised):
    """μ and Δ of PRR-Boost's solution, which is the first point, and of sets made from it.

    Attributes:
        solution: As `boost` gives it, with its certificate.
        points: The `boost`, `lower_bound` and `ratio` of each set.
        replaced: How many nodes of the solution each set lacks.
        epsilon: As given to `sandwich`.
        samples: The fresh PRR-graphs behind the points.
        unit: What the figures count, "people" or "value".
        notes: Sentences on anything that a reader should know.
        boosted: The people in each set.

    Examples:
        >>> import kboost
        >>> len(kboost.sandwich(kboost.read_network("figure-1"), ["s"], 2, sets=5).points)
        6
    """

    solution: BoostResult
    points: list[SetBounds] = field(repr=False)
    replaced: list[int] = field(repr=False)
    epsilon: float
    samples: int
    unit: str = "people"
    notes: list[str] = field(default_factory=list)
    boosted: list[list[str]] = field(default_factory=list, repr=False)

    @property
    def ratio(self) -> Estimate | None:
        """The solution's μ/Δ; None where it gains nothing."""
        return self.points[0].ratio

    @property
    def least_ratio(self) -> float | None:
        """The lowest μ/Δ among sets with at least half the solution's boost."""
        good = (point.ratio for point in self.points if self._is_good(point))
        return min((ratio.mean for ratio in good if ratio), default=None)

    @property
    def guarantee(self) -> float | None:
        """The paper's guarantee, were the best set's μ/Δ no lower than `least_ratio`."""
        least = self.least_ratio
        return None if least is None else max(GREEDY_RATIO - self.epsilon, 0) * least

    def summary(self) -> str:
        """The finding in a sentence or two."""
        if self.ratio is None:
            return " ".join(["There is no boost to hold the lower bound against.", *self.notes[:1]])
        captured = f"The lower bound captures {self.ratio.mean:.0%} of that gain"
        if others := sum(map(self._is_good, self.points[1:])):
            captured += f", and at least {proven_share(self.least_ratio or 0)} for "
            captured += count(others, "good set") + " near it"
        return (
            f"{self._verdict()} {captured}, which would put the paper’s worst-case guarantee at "
            f"{self.guarantee:.1%}."
        )

    def to_frame(self) -> pd.DataFrame:
        """One row for each set. `good` marks those with at least half the solution's boost."""
        return table_of(
            {
                "set": number,
                "replaced": replaced,
                "boost": point.boost,
                "lower_bound": point.lower_bound,
                "ratio": point.ratio or _NO_RATIO,
                "good": self._is_good(point),
                "boosted": self.boosted[number] if self.boosted else [],
            }
            for number, (point, replaced) in enumerate(zip(self.points, self.replaced, strict=True))
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "k": self.solution.k,
            "points": [
                {"boost": point.boost.mean, "lower_bound": point.lower_bound.mean, "replaced": gone}
                for point, gone in zip(self.points, self.replaced, strict=True)
            ],
            "solution": self.solution.to_dict(),
            "ratio": self.ratio and self.ratio.to_dict(),
            "least_ratio": self.least_ratio,
            "guarantee": self.guarantee,
            "samples": self.samples,
            "notes": self.notes,
        }

    def _verdict(self) -> str:
        solution, certificate = self.solution, self.solution.certificate
        text = f"PRR-Boost’s choice of {count(len(solution.boosted), 'boost')} reaches "
        text += gain(solution.boost, self.unit)
        if certificate is None:
            return f"{text}."
        share = f"{proven_share(certificate.ratio)} of the best possible gain"
        if certificate.samples and certificate.ratio < USEFUL_RATIO:
            return f"{text}. The upper bound is too far above that for a useful proof."
        if certificate.samples:
            return f"{text}: at least {share}, with 95% confidence."
        return f"{text}: {share}."

    def _is_good(self, point: SetBounds) -> bool:
        return point.ratio is not None and (
            point.boost.mean >= GOOD_SHARE * self.points[0].boost.mean
        )


def sandwich(
    network: Network,
    seeds: Labels,
    k: int,
    *,
    sets: int = 300,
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
) -> SandwichResult:
    """Run PRR-Boost, and measure μ and Δ for its solution and for `sets` sets near it.

    PRR-Boost's guarantee is proportional to μ/Δ at the best set, where μ is the lower bound that
    counts only what each boost achieves alone. Sets near the solution show how low that may be.

    Args:
        network: as from `read_network`.
        seeds: the labels of those who start the campaign.
        k: the most nodes to boost.
        sets: how many to make, each by replacing a random number of the solution's nodes.

    The other options are those of `boost`.

    Returns:
        The solution as `boost` gives it, and μ and Δ for each set.

    >>> import kboost
    >>> kboost.sandwich(kboost.read_network("figure-1"), ["s"], 1).ratio.mean
    1.0
    """
    k, sets = whole_number(k, "k"), whole_number(sets, "sets", least=0)
    options, progress = Options.among(locals(), method="prr-boost"), progress or silent
    with open_context(network, seeds, options) as context:
        require_plain(context.problem, "The sandwich's bounds", "compare")
        choice, solution = solve(context, k, part_of(progress, 0, 0.5))
        nodes, notes = choice.nodes, solution.notes
        if not len(nodes):
            nothing = SetBounds(Estimate.exactly(0), Estimate.exactly(0), None)
            return SandwichResult(
                solution=solution,
                points=[nothing],
                replaced=[0],
                epsilon=options.epsilon,
                samples=0,
                unit=options.unit,
                notes=notes,
            )
        gauge = Gauge.fitted_to(context, nodes, k, part_of(progress, 0.5, 0.7))
        variations, replaced = vary(context, nodes, sets)
        points = gauge.read([nodes, *variations], part_of(progress, 0.7, 1))
    if any(len(variation) < len(nodes) for variation in variations):
        notes = [*notes, "There are too few other nodes to swap in, so some sets are smaller."]
    return SandwichResult(
        solution=solution,
        points=points,
        replaced=[0, *replaced],
        epsilon=options.epsilon,
        samples=gauge.pool.count,
        unit=options.unit,
        boosted=[network.labels_of(each) for each in (nodes, *variations)],
        notes=notes + _note_on_cuts(gauge, points[0], solution.boost),
    )


def vary(context: Context, nodes: Ints, sets: int) -> tuple[list[Ints], list[int]]:
    """Sets with a random number of the nodes replaced by other candidates, and those numbers."""
    random = np.random.default_rng(context.stream("variations") % 2**63)
    others = np.setdiff1d(np.flatnonzero(context.problem.candidates), nodes)
    replaced = random.integers(1, len(nodes), sets, endpoint=True).tolist()
    variations = [
        np.append(
            random.choice(nodes, len(nodes) - gone, replace=False),
            random.choice(others, min(gone, len(others)), replace=False),
        ).astype(np.int32)
        for gone in replaced
    ]
    return variations, replaced


def _note_on_cuts(gauge: Gauge, point: SetBounds, simulated: Estimate) -> list[str]:
    pool = gauge.pool
    if pool.value_of(pool.cut_short) <= NEGLIGIBLE * point.boost.mean:
        return []
    if simulated.mean <= point.boost.high:
        return []
    return [
        "Some PRR-graphs were too large to keep whole, so the points understate Δ and overstate "
        f"μ/Δ. They give the solution a boost of {amount(point.boost)}. Cascades give "
        f"{amount(simulated)}, which makes its μ/Δ {point.lower_bound.mean / simulated.mean:.2f}."
    ]
