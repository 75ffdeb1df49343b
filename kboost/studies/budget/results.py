"""What the budget study returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from kboost.methods.measure.paired import sure_sign
from kboost.model.arrays import Ints
from kboost.model.results import Estimate, Result
from kboost.studies.tables import table_of
from kboost.text.amounts import amount, count, decimals
from kboost.text.names import listed

if TYPE_CHECKING:
    import pandas as pd

RIVALS_NAMED = 4


@dataclass(frozen=True)
class Split:
    """A number of seeds, and the boosts that the rest of the budget buys and that can help.

    Attributes:
        seeds, boosts: How many.
        cost: In seeds' worth.
        spread: What they reach.
        gain: The lead over the all-seeds plan, on the same cascades.

    Examples:
        >>> import kboost
        >>> print(kboost.allocate_budget(kboost.read_network("figure-1"), 1.5, 2).best)
        1 seed and 1 boost
    """

    seeds: int
    boosts: int
    cost: float
    spread: Estimate
    gain: Estimate

    def __str__(self) -> str:
        boosts = count(self.boosts, "boost") if self.boosts else "no boosts"
        return f"{count(self.seeds, 'seed')} and {boosts}"

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"spread": self.spread.to_dict(), "gain": self.gain.to_dict()}


@dataclass(frozen=True, eq=False, kw_only=True)
class BudgetResult(Result):
    """The splits that were tried, by number of seeds. The last is the all-seeds plan.

    `best` was picked on other cascades than those behind the figures, so that its own is not
    inflated. One of its `rivals` can therefore show a slightly larger figure.

    Attributes:
        budget, cost_ratio: As given to `allocate_budget`.
        splits, best: Each a `Split`.
        rivals: The splits too close to the best to tell apart.
        runs: The cascades behind the figures; 0 where they are exact.
        unit: What the figures count, "people" or "value".
        notes: Sentences on anything that a reader should know.
        labels: Of every node of the network.

    Examples:
        >>> import kboost
        >>> result = kboost.allocate_budget(kboost.read_network("figure-1"), 1.5, 2)
        >>> result.plan(result.all_seeds)
        (['s'], [])
    """

    budget: float
    cost_ratio: float
    splits: list[Split] = field(repr=False)
    best: Split
    rivals: list[Split] = field(repr=False)
    runs: int
    unit: str = "people"
    notes: list[str] = field(default_factory=list)
    labels: tuple[str, ...] = field(repr=False)
    _seed_order: Ints = field(repr=False)
    _boost_orders: Mapping[int, Ints] = field(repr=False)

    @property
    def all_seeds(self) -> Split:
        return self.splits[-1]

    @property
    def seeds(self) -> list[str]:
        """The best plan's seeds."""
        return self.plan(self.best)[0]

    @property
    def boosted(self) -> list[str]:
        """The best plan's boosts."""
        return self.plan(self.best)[1]

    def plan(self, split: Split) -> tuple[list[str], list[str]]:
        """The seeds and the boosted nodes of one of the splits."""
        seeds = self._seed_order[: split.seeds].tolist()
        boosted = self._boost_orders[split.seeds][: split.boosts].tolist()
        return [self.labels[node] for node in seeds], [self.labels[node] for node in boosted]

    def summary(self) -> str:
        """The finding in a sentence or two."""
        text = f"The best plan is {self.best}: it {self.outlook(self.best)}. {self.about_rivals()}"
        return text.strip()

    def outlook(self, split: Split) -> str:
        """The words after "it": what a split reaches, and how that compares with all seeds."""
        reach, reference = amount(split.spread), self.all_seeds
        people = "person" if reach == "1" else "people"
        reach += f" {people}" if self.unit == "people" else " in value"
        exact = self.runs == 0
        text = f"reaches {reach} on average ({self._origin.interval(split.spread, exact=exact)})"
        if split == reference:
            return text
        more, alone = split.gain, f"{count(reference.seeds, 'seed')} alone"
        if not sure_sign(more, reference.spread.mean):
            return f"{text}, which is {'' if exact else 'about '}the same as with {alone}"
        size = f"{abs(more.mean):,.{decimals(more)}f} {'more' if more.mean > 0 else 'less'}"
        share = f" ({more.mean / reference.spread.mean:+.1%})" if reference.spread.mean else ""
        return f"{text}, which is {size}{share.replace('-', '−')} than with {alone}"

    def about_rivals(self) -> str:
        """A sentence on the splits that may be as good as the best, if there are any."""
        seeds = sorted({split.seeds for split in self.rivals} - {self.best.seeds})
        tie = "too close to it to tell apart" if self.runs else "as good"
        if len(seeds) <= 1:
            return f"The plan with {count(seeds[0], 'seed')} is {tie}." if seeds else ""
        if len(seeds) <= RIVALS_NAMED:
            return f"The plans with {listed([f'{each:,}' for each in seeds])} seeds are {tie}."
        return f"{len(seeds)} other plans, with {seeds[0]:,} to {seeds[-1]:,} seeds, are {tie}."

    def to_frame(self) -> pd.DataFrame:
        """One row for each split."""
        return table_of(
            {
                "budget": self.budget,
                "cost_ratio": self.cost_ratio,
                "seeds": split.seeds,
                "boosts": split.boosts,
                "seed_share": split.seeds / self.budget,
                "cost": split.cost,
                "spread": split.spread,
                "gain": split.gain,
                "best": split == self.best,
                "rival": split in self.rivals,
                "all_seeds": split == self.all_seeds,
            }
            for split in self.splits
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "budget": self.budget,
            "cost_ratio": self.cost_ratio,
            "splits": [split.to_dict() for split in self.splits],
            "best": self.best.to_dict(),
            "rivals": [split.to_dict() for split in self.rivals],
            "seeds": self.seeds,
            "boosted": self.boosted,
            "exact": self.runs == 0,
            "runs": self.runs,
            "notes": self.notes,
        }
