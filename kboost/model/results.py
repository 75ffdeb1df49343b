"""What the methods return."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from kboost.model.arrays import Floats
from kboost.model.ingest.origin import Origin
from kboost.model.settings import Settings
from kboost.model.summarised import Summarised
from kboost.model.uncertainty.estimate import Z_95, Estimate

if TYPE_CHECKING:
    import pandas as pd

DAY_COLUMNS = ("time", "before", "after")


@dataclass(frozen=True)
class Certificate:
    """With 95% confidence, no set of k nodes gains more than `upper_bound`.

    `ratio` is the share of the best possible boost that the result is then sure to reach.
    `stopped` says why a run with a target ended: "target", "bound" (too loose for more samples
    to help), "time" or "memory".

    >>> import kboost
    >>> kboost.boost(kboost.read_network("figure-1"), ["s"], 1).certificate.ratio
    1.0
    """

    upper_bound: float
    ratio: float
    samples: int = 0
    stopped: str | None = None

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


@dataclass(frozen=True)
class Reserve:
    """Someone who was left out, and what boosting them as well would add.

    Attributes:
        node: Their label.
        adds: What their boost would add to the whole set's.
    """

    node: str
    adds: Estimate

    def to_dict(self) -> dict[str, Any]:
        low, high = self.adds.low, self.adds.high
        return {"node": self.node, "adds": self.adds.mean, "adds_low": low, "adds_high": high}


@dataclass(frozen=True)
class Group:
    """Those who have one value of a node attribute, and the share of them that is reached.

    Attributes:
        name: The attribute's value.
        people: How many have it.
        share, share_before: The share reached, and that with nothing bought or boosted.
        chosen: How many of them are bought as seeds or boosted.
    """

    name: str
    people: int
    share: Estimate
    share_before: Estimate
    chosen: int


@dataclass(frozen=True)
class Forecast:
    """What a fitted model expects. Its intervals cover what the history leaves in doubt.

    Attributes:
        gain: What the campaign adds to doing nothing.
        spread: What it reaches in all.
        net_gain: With a revenue, what the gain earns, less the cost.
    """

    gain: Estimate
    spread: Estimate
    net_gain: Estimate | None = None

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


@dataclass(frozen=True)
class WhatIf:
    """A result's gain, and with a revenue its net gain, at `scale` times the probabilities."""

    scale: float
    gain: Estimate
    net_gain: Estimate | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Result(Summarised):
    """Any result remembers what was asked and on what probabilities, so that it can say so."""

    _settings: Settings = field(default_factory=Settings, repr=False)
    _origin: Origin = field(default_factory=Origin, repr=False)


@dataclass(frozen=True)
class Buyers:
    """How many people buy, for a result whose spreads are in value. Customers do not count.

    Attributes:
        before, after: With nothing bought or boosted, and with the campaign.
        gain: The extra buyers.
    """

    before: Estimate
    after: Estimate
    gain: Estimate


@dataclass(frozen=True, eq=False, kw_only=True)
class CampaignResult(Result):
    """What a `BoostResult` and a `Plan` share: who is chosen, and what that adds to doing nothing.

    Doing nothing leaves the free seeds in place. Every figure named "before" is of that case.
    """

    boosted: list[str]
    spread_before: Estimate
    runs: int
    seconds: float = 0.0
    forecast: Forecast | None = field(default=None, repr=False)
    what_ifs: list[WhatIf] = field(default_factory=list, repr=False)
    buyers: Buyers | None = field(default=None, repr=False)  # None where spreads count people
    notes: list[str] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list, repr=False)
    rounds: Floats = field(default_factory=lambda: np.empty((0, 2)), repr=False)
    days: Floats = field(default_factory=lambda: np.empty((0, 3)), repr=False)
    adds: Floats = field(repr=False)
    labels: tuple[str, ...] = field(repr=False)
    reached_before: Floats = field(repr=False)
    reached_after: Floats = field(repr=False)

    if TYPE_CHECKING:  # Each of these is a field of one kind of result, and derived in the other.

        @property
        def seeds(self) -> list[str]: ...
        @property
        def free_seeds(self) -> list[str]: ...
        @property
        def bought_seeds(self) -> list[str]: ...
        @property
        def spread(self) -> Estimate: ...
        @property
        def gain(self) -> Estimate: ...

    @property
    def exact(self) -> bool:
        return self.runs == 0

    def to_frame(self) -> pd.DataFrame:
        """One row for each person who is chosen."""
        raise NotImplementedError

    def node_frame(self) -> pd.DataFrame:
        """One row for each node: its role, and its chance of being reached, with intervals."""
        import pandas as pd

        roles = dict.fromkeys(self.boosted, "boosted")
        roles |= {seed: "boosted seed" if seed in roles else "seed" for seed in self.seeds}
        role = np.array([roles.get(label, "") for label in self.labels])
        certain = np.char.endswith(role, "seed") & (self.reached_before == 1)
        columns: dict[str, Any] = {"node": self.labels, "role": role}
        for name, share in (
            ("before", self.reached_before),
            ("after", self.reached_after),
            ("gain", self.reached_after - self.reached_before),  # a share too: runs are paired
        ):
            low, high = wilson_interval(share, self.runs)
            columns[name] = share
            columns[f"{name}_low"] = np.where(certain, share, low)
            columns[f"{name}_high"] = np.where(certain, share, high)
        return pd.DataFrame(columns)

    def to_dict(self) -> dict[str, Any]:
        return {
            "boosted": self.boosted,
            "spread_before": self.spread_before.to_dict(),
            "buyers": self.buyers and asdict(self.buyers),
            "forecast": self.forecast and self.forecast.to_dict(),
            "exact": self.exact,
            "runs": self.runs,
            "seconds": self.seconds,
            "rounds": self.rounds[:, 1].tolist(),
            "days": [dict(zip(DAY_COLUMNS, row, strict=True)) for row in self.days.tolist()],
            "groups": {group.name: group.share.to_dict() for group in self.groups},
            "notes": self.notes,
        }


@dataclass(frozen=True, eq=False, kw_only=True)
class BoostResult(CampaignResult):
    """A boosted set and what it achieves, from `boost`, `fewest_boosts` or `evaluate`.

    Every figure is exact, or comes from cascades that played no part in choosing the set.

    Attributes:
        method: The one that chose the set, or "given" for a set that was only evaluated.
        k: The number of boosts allowed. `boosted` can be shorter, and `notes` then says why.
        seeds, boosted: Labels, with the boosted in order of choice.
        boost: What the set adds to the spread. As in a plan, it is also called `gain`.
        spread_before, spread_after: The spread without and with it. The second is also `spread`.
        buyers: With `values`, how many people buy before and after, and the gain in people.
        what_ifs: On assumed probabilities, a `WhatIf` for half of them and one for double. The
            dashboard and the command line's summary add them; `boost` itself does not.
        forecast: On a fitted network, a `Forecast`, whose intervals cover the doubt in the fit.
        runs: The cascades behind the figures; 0 where they are exact.
        samples: The PRR-graphs or worlds behind the choice.
        seconds: Spent on choosing; for `evaluate`, on evaluating.
        certificate: How near the best possible the set is, if that was proven.
        notes: Sentences on anything that a reader should know.
        next_in_line: A `Reserve` for each of those left out, the best first.
        groups: A `Group` for each value of the attribute that the call named.
        days: On a fitted network, a row for each day: the time since the launch, and the spread so
            far with nothing done and with the campaign. A deadline in days leaves `rounds` empty.
        rounds: A row for each round, from the seeds' on: the spread so far without and with the
            boosts.
        curve, adds: A row (mean, low, high) for each boosted node: the boost of the set up to and
            including it, and what it adds to those before it.
        labels, reached_before, reached_after: Every node of the network, and its chance of being
            reached without and with the boosts.

    Examples:
        >>> import kboost
        >>> result = kboost.boost(kboost.read_network("figure-1"), ["s"], 2)
        >>> print(result.spread_before, "becomes", result.spread_after)
        1.22 (exact) becomes 1.48 (exact)
        >>> result.to_frame()["adds"].round(2).tolist()
        [0.22, 0.04]
    """

    method: str
    k: int
    seeds: list[str] = field(repr=False)
    boost: Estimate
    spread_after: Estimate
    samples: int = 0
    certificate: Certificate | None = None
    next_in_line: list[Reserve] = field(default_factory=list, repr=False)
    curve: Floats = field(repr=False)

    @property
    def free_seeds(self) -> list[str]:
        return self.seeds

    @property
    def bought_seeds(self) -> list[str]:
        return []

    @property
    def spread(self) -> Estimate:
        return self.spread_after

    @property
    def gain(self) -> Estimate:
        return self.boost

    def to_frame(self) -> pd.DataFrame:
        """One row for each boosted node, in order of choice."""
        import pandas as pd

        columns: dict[str, Any] = {
            "rank": np.arange(1, len(self.boosted) + 1),
            "node": self.boosted,
        }
        for name, rows in (("adds", self.adds), ("boost", self.curve)):
            columns |= {name: rows[:, 0], f"{name}_low": rows[:, 1], f"{name}_high": rows[:, 2]}
        return pd.DataFrame(columns)

    def to_dict(self) -> dict[str, Any]:
        own = {
            "method": self.method,
            "k": self.k,
            "boost": self.boost.to_dict(),
            "spread_after": self.spread_after.to_dict(),
            "samples": self.samples,
            "next_in_line": [reserve.to_dict() for reserve in self.next_in_line],
            "rounds_before": self.rounds[:, 0].tolist(),
            "certificate": self.certificate and self.certificate.to_dict(),
        }
        return own | super().to_dict()


@dataclass(frozen=True, eq=False, kw_only=True)
class SeedResult(Result):
    """Seeds in order of choice, and their spread on fresh cascades.

    Attributes:
        method: The one that chose them.
        seeds: Their labels.
        spread, rounds: Their spread in the end, and its mean after each round.
        samples, seconds: What choosing took.
        notes: Sentences on anything that a reader should know.

    Examples:
        >>> import kboost
        >>> print(kboost.select_seeds(kboost.read_network("figure-1"), 1).spread)
        1.22 (exact)
    """

    method: str
    seeds: list[str]
    spread: Estimate
    rounds: list[float] = field(default_factory=list, repr=False)
    samples: int = 0
    seconds: float = 0.0
    notes: list[str] = field(default_factory=list)

    def to_frame(self) -> pd.DataFrame:
        """One row for each seed."""
        import pandas as pd

        return pd.DataFrame({"rank": np.arange(1, len(self.seeds) + 1), "node": self.seeds})

    def to_dict(self) -> dict[str, Any]:
        plain = asdict(replace(self, _settings=Settings(), _origin=Origin()))  # long to copy
        return {name: value for name, value in plain.items() if name[0] != "_"}


def wilson_interval(share: Floats, runs: int) -> tuple[Floats, Floats]:
    """The 95% score interval of a share seen in `runs` trials; the share itself if exact."""
    if runs == 0:
        return share, share
    share = np.clip(share, 0, 1)
    prior = Z_95**2 / runs
    centre = (share + prior / 2) / (1 + prior)
    half = np.sqrt(prior * share * (1 - share) + prior**2 / 4) / (1 + prior)
    return np.clip(centre - half, 0, share), np.clip(centre + half, share, 1)
