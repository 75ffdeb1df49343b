"""The parameters of a fitted model. docs/fit.md has the model itself.

A rate λ stands for the chance 1 − exp(−λ), and is a product of factors. The model holds those
factors and not a number for each edge, so that it carries over to a network with new people.
An array with a row for each draw holds what the history leaves in doubt.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from kboost.model.arrays import Floats, Ints
from kboost.model.fitted.findings import Findings
from kboost.model.fitted.running import Running
from kboost.model.uncertainty.estimate import Estimate

# The causes of a purchase.
FRIENDS, ORGANIC, SEEDING = "friends", "organic", "seeding"
# The factors of a tie's rate are SENDER, RECEIVER, TIE and HABIT, and BETA with a coupon. Those of
# buying alone are ALONE and HABIT, and ORGANIC_BETA with a coupon. A seed's offer has ACCEPTANCE.
SENDER, RECEIVER, TIE, HABIT, ALONE = "sender", "receiver", "tie", "habit", "alone"
BETA, ORGANIC_BETA, ACCEPTANCE = "beta", "organic beta", "acceptance"
SECONDS_A_DAY = 86_400
AT_ONCE = np.array([0.0, 1.0])  # the elapsed shares of a rate that runs out in its first period


@dataclass(frozen=True)
class Trait:
    """A node attribute, and how it sorts people into groups.

    The groups are its `values`, or for a number with many values the bands between `limits`.
    """

    name: str
    values: tuple[str, ...] = ()
    limits: tuple[float, ...] = ()
    is_number: bool = False
    is_skewed: bool = False  # then its logarithm is taken

    @property
    def group_count(self) -> int:
        return len(self.values) or len(self.limits) + 2  # the last band is for empty cells


@dataclass(frozen=True)
class Covariate:
    """A number for each person or tie, which enters as (number − centre) / spread."""

    kind: str
    trait: str = ""
    centre: float = 0.0
    spread: float = 1.0


@dataclass(frozen=True, eq=False)
class GroupEffects:
    """The multipliers of a trait's groups, and the variance of one that has not been seen."""

    trait: str
    effects: Floats  # draws × groups
    variance: Floats  # for each draw


@dataclass(frozen=True, eq=False)
class OwnEffects:
    """What is known of single people's or ties' multipliers. Others have a mean of 1."""

    keys: Ints  # sorted places in `people`; for a tie, sender × len(people) + receiver
    mean: Floats
    variance: Floats
    variance_of_others: float


@dataclass(frozen=True, eq=False)
class Factor:
    """exp(intercept + coefficients · covariates) × group effects × own effect."""

    covariates: tuple[Covariate, ...]
    coefficients: Floats  # draws × (1 + covariates)
    groups: tuple[GroupEffects, ...] = ()
    own: OwnEffects | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Appeal:
    """The level of a cause's rates. Launches' levels follow a gamma distribution."""

    typical: Floats  # for each draw, the mean level of the past launches
    mean: Floats
    shape: Floats
    next_launch: Floats  # for each draw, the level of a launch that is yet to come


@dataclass(frozen=True, eq=False)
class Delays:
    """The shares of a cause's rate that fall in the periods from `cuts[i]` up to `cuts[i + 1]`."""

    cuts: Ints
    shares: Floats  # draws × bins

    def elapsed(self, draw: int | None = None) -> Floats:
        """The share of the rate that has run out before each period, in a draw or on average."""
        shares = self.shares.mean(axis=0) if draw is None else self.shares[draw]
        return np.interp(np.arange(self.cuts[-1] + 1), self.cuts, np.append(0, shares.cumsum()))


@dataclass(frozen=True)
class Period:
    """The step in which a model counts time, in the log's scale. For dates, that is seconds."""

    length: float = 1.0
    dated: bool = False

    @property
    def unit(self) -> str:
        """What a reader counts time in."""
        return "days" if self.dated else "the log's units of time"

    @property
    def in_units(self) -> float:
        return self.length / SECONDS_A_DAY if self.dated else self.length


@dataclass(frozen=True, eq=False, kw_only=True)
class BeforeLaunch:
    """The parts of a model that tracking a campaign has updated, as the history left them."""

    appeals: Mapping[str, Appeal]
    factors: Mapping[str, Factor]  # those of the offers, and those with people's own effects
    beta: Estimate | None


@dataclass(frozen=True, eq=False, kw_only=True)
class FittedModel:
    """All that a fit has learned. `prediction.networks.with_model` puts it on a network."""

    people: tuple[str, ...]  # the ids of those in the network that it was fitted on
    traits: tuple[Trait, ...]
    factors: Mapping[str, Factor]
    appeals: Mapping[str, Appeal]  # by cause
    delays: Mapping[str, Delays]  # by cause; none if the fit had no log
    period: Period
    findings: Findings
    running: Running | None = None  # a campaign under way: every answer is then on what is left
    before_launch: BeforeLaunch | None = None

    @property
    def draws(self) -> int:
        return len(self.appeals[FRIENDS].typical)

    def elapsed(self, cause: str) -> Floats:
        """The mean share of a cause's rate that has run out before each period of a try."""
        return self.delays[cause].elapsed() if cause in self.delays else AT_ONCE
