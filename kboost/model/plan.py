"""A plan in money, and the figures that go with it."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from kboost.model.arrays import Floats
from kboost.model.results import BoostResult, CampaignResult, Estimate

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class CurvePoint:
    """The furthest that a budget can spread a campaign, and how.

    Attributes:
        budget, cost: The most to spend, and what is spent.
        spread: What that reaches.
        seeds, boosts: How many are bought.
        is_plan: Whether this is the plan itself, or for a hedged one, the plan without the hedge.
    """

    budget: float
    cost: float
    spread: Estimate
    seeds: int
    boosts: int
    is_plan: bool = False

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | _flat("spread", self.spread)


@dataclass(frozen=True, kw_only=True)
class Sensitivity:
    """A plan against the best, if the probabilities or the model were not as assumed.

    Attributes:
        name: The case in words, such as "half the probabilities".
        scale, diffusion: The factor on the assumed probabilities, and the model. The factor is 1
            for a case that is no multiple of them, such as the low end of a fit.
        spread, best: The plan's spread, and the furthest that the budget could spread.
        spread_before: The spread with nothing bought.
        net, best_net: With a revenue, the plan's net return and the best one.
    """

    scale: float
    diffusion: str
    spread: Estimate
    best: Estimate
    spread_before: Estimate
    net: Estimate | None = None
    best_net: Estimate | None = None
    name: str = ""  # empty in a scenario of format 2

    @property
    def regret(self) -> float | None:
        """With a revenue, how much more the best plan for this case would earn."""
        if self.net is None or self.best_net is None:
            return None
        return self.best_net.mean - self.net.mean

    @property
    def share(self) -> float | None:
        """Of the best spread, or with a revenue, of the best net return. None if that may be 0."""
        ours, best = self.net or self.spread, self.best_net or self.best
        return ours.mean / best.mean if best.low > 0 else None

    @property
    def share_of_gain(self) -> float | None:
        """Of what the best plan adds to the seeds in place. None where that is nothing."""
        most = self.best.mean - self.spread_before.mean
        return max(self.spread.mean - self.spread_before.mean, 0) / most if most > 0 else None

    def to_dict(self) -> dict[str, Any]:
        row = {"scale": self.scale, "diffusion": self.diffusion, "share": self.share}
        row |= {"name": self.name, "regret": self.regret}
        for name in ("spread", "best", "spread_before", "net", "best_net"):
            if estimate := getattr(self, name):
                row |= _flat(name, estimate)
        return row


@dataclass(frozen=True)
class RuleCost:
    """What a plan gives up to keep one of its rules.

    Attributes:
        rule: The rule in words, such as "at most 5 seeds".
        binds: Whether the best plan found without the rule breaks it, and does better.
        spread: How much further that plan spreads; 0 unless the rule binds.
        net: With a revenue, how much more it earns.
    """

    rule: str
    binds: bool
    spread: Estimate
    net: Estimate | None = None


@dataclass(frozen=True)
class Outcomes:
    """How single campaigns end. One in ten ends below `low`, and one in ten above `high`."""

    low: float
    median: float
    high: float


@dataclass(frozen=True)
class PinnedPlan:
    """Whom to seed and boost, under a name. It holds no figures, as those follow the settings."""

    name: str
    free_seeds: tuple[str, ...] = ()
    bought_seeds: tuple[str, ...] = ()
    boosted: tuple[str, ...] = ()

    @classmethod
    def of(cls, name: str, result: CampaignResult) -> PinnedPlan:
        return cls(
            name, tuple(result.free_seeds), tuple(result.bought_seeds), tuple(result.boosted)
        )

    @property
    def seeds(self) -> tuple[str, ...]:
        return self.free_seeds + self.bought_seeds


@dataclass(frozen=True, kw_only=True)
class ComparedPlan:
    """A plan under today's settings, and how it differs from the first of those compared."""

    name: str
    seeds: int  # free and bought
    boosts: int
    cost: float  # of those who have a price
    spread: Estimate
    lead: Estimate  # in spread, over the first plan
    sign: int  # 1 if surely ahead, −1 if surely behind, 0 if too close to tell
    net: Estimate | None  # these two only with a revenue
    net_lead: Estimate | None
    added: list[tuple[str, str]]  # label, and "seed" or "boost"
    dropped: list[tuple[str, str]]
    notes: list[str]


@dataclass(frozen=True, kw_only=True)
class Rival:
    """What a simple rule gets for a plan's spend, under its rules and on the same campaigns.

    Attributes:
        name: The rule, such as "The most valuable". The first rival is always doing nothing.
        seeds, boosts: How many it buys.
        cost, seed_spend: What it spends, and the part of that which goes to seeds.
        spread, gain: What it reaches, and how much of that is beyond doing nothing.
        net_gain: With a revenue: revenue times gain, less the cost.
        lead: The plan's lead over it, in net gain where there is a revenue, and else in spread.
    """

    name: str
    seeds: int
    boosts: int
    cost: float
    seed_spend: float
    spread: Estimate
    gain: Estimate
    net_gain: Estimate | None
    lead: Estimate


@dataclass(frozen=True, kw_only=True)
class Reason:
    """Why a plan buys one seed or boost, given all its other purchases.

    Attributes:
        lost_without: The spread that the plan would lose without this purchase alone.
        chance_without, chance_with: The person's chance of being reached, without and with it.
        passes_on: The spread among others, for each time that the purchase makes a difference.
        why: The last three in a sentence.
    """

    lost_without: Estimate
    chance_without: float
    chance_with: float
    passes_on: float
    why: str

    def to_dict(self) -> dict[str, Any]:
        return _flat("lost_without", self.lost_without) | {
            "chance_without": self.chance_without,
            "chance_with": self.chance_with,
            "passes_on": self.passes_on,
            "why": self.why,
        }


@dataclass(frozen=True, kw_only=True)
class ProfileRow:
    """The mean of one trait among a plan's bought seeds, among its boosts, and among everyone."""

    trait: str
    seeds: float | None  # None where there is nobody to take the mean of
    boosts: float | None
    everyone: float
    is_share: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class BoostPart:
    """What a plan's boosts add once all of its seeds are in place, named as in `BoostResult`."""

    boost: Estimate
    spread_before: Estimate
    curve: Floats
    reached_before: Floats

    @classmethod
    def of(cls, result: BoostResult) -> BoostPart:
        return cls(
            boost=result.boost,
            spread_before=result.spread_before,
            curve=result.curve,
            reached_before=result.reached_before,
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan(CampaignResult):
    """Whom to seed and boost for a budget, and what that achieves. `plan` returns one.

    Every figure is exact, or comes from cascades that played no part in choosing the plan.

    Attributes:
        budget, cost: The most to spend, and what is spent.
        free_seeds: The labels of those who were in place.
        bought_seeds, boosted: Labels, with the best for the money first.
        spread, spread_before, gain: The plan's spread, that of the free seeds alone, and the
            difference.
        buyers: With `values`, how many people buy before and after, and the gain in people.
        forecast: On a fitted network, a `Forecast`, whose intervals cover the doubt in the fit.
        what_ifs: On assumed probabilities, a `WhatIf` for half of them and one for double.
        revenue, hedge: As given to `plan`.
        runs: The cascades behind the figures; 0 where they are exact.
        seconds: Spent on choosing.
        notes: Sentences on anything that a reader should know.
        outcomes: How far single campaigns spread, as `Outcomes`.
        spend, overspend: What single campaigns spend, as `Outcomes`, and the chance that one
            exceeds the budget. With coupons paid on redemption, `cost` is the mean spend.
        spend_by_group: The mean spend on each value of the attribute that the call named.
        rules: Each rule that the plan keeps besides its budget, in words.
        rule_costs: A `RuleCost` for each of them, if asked for.
        curve: A `CurvePoint` for each of several budgets, if asked for.
        sensitivity, other_model: A `Sensitivity` for each scale, and one for the other diffusion
            model, if asked for.
        groups: A `Group` for each value of the attribute that the call named.
        days: On a fitted network, a row for each day: the time since the launch, and the spread so
            far with nothing done and with the campaign. A deadline in days leaves `rounds` empty.
        rounds: A row for each round: the spread so far of all the seeds, without and with the
            boosts.
        prices, adds: For each bought seed, and then for each boost: its price, and a row (mean,
            low, high) with what it adds to those before it.
        labels, reached_before, reached_after: Every node of the network, and its chance of being
            reached with the free seeds alone and with the plan.
        rivals: A `Rival` for doing nothing, and for each of three simple rules.
        reasons: A `Reason` for each bought seed, and then for each boost.
        profile: A `ProfileRow` for each of a few traits, which sets those chosen against everyone.
        boost_part: The figures of the boosts alone, which `as_result` gives out.

    Examples:
        >>> import kboost
        >>> plan = kboost.plan(kboost.read_network("figure-1"), 12, seed_cost=10, boost_cost=2)
        >>> plan.to_frame()[["node", "action", "price", "adds"]].round(2).values.tolist()
        [['s', 'seed', 10.0, 1.22], ['v0', 'boost', 2.0, 0.22]]
    """

    budget: float
    cost: float
    free_seeds: list[str] = field(repr=False)
    bought_seeds: list[str]
    spread: Estimate
    gain: Estimate
    revenue: float | None = None
    hedge: bool = False
    outcomes: Outcomes | None = field(default=None, repr=False)
    spend: Outcomes | None = field(default=None, repr=False)
    overspend: float = field(default=0.0, repr=False)
    spend_by_group: dict[str, float] = field(default_factory=dict, repr=False)
    rules: list[str] = field(default_factory=list, repr=False)
    rule_costs: list[RuleCost] = field(default_factory=list, repr=False)
    curve: list[CurvePoint] = field(default_factory=list, repr=False)
    sensitivity: list[Sensitivity] = field(default_factory=list, repr=False)
    other_model: Sensitivity | None = field(default=None, repr=False)
    prices: Floats = field(repr=False)
    rivals: list[Rival] = field(default_factory=list, repr=False)
    reasons: list[Reason] = field(default_factory=list, repr=False)
    profile: list[ProfileRow] = field(default_factory=list, repr=False)
    boost_part: BoostPart | None = field(default=None, repr=False)

    @property
    def seeds(self) -> list[str]:
        """All of them, the free ones first."""
        return self.free_seeds + self.bought_seeds

    @property
    def seed_spend(self) -> float:
        """The part of the cost that goes to seeds."""
        return float(f"{self.prices[: len(self.bought_seeds)].sum():.15g}")

    @property
    def net_gain(self) -> Estimate | None:
        """What the plan earns over doing nothing: revenue times gain, less the cost."""
        return net_return(self.gain, self.cost, self.revenue)

    @property
    def net(self) -> Estimate | None:
        """Revenue times spread, less the cost. It includes what doing nothing would earn."""
        return net_return(self.spread, self.cost, self.revenue)

    @property
    def return_on_spend(self) -> Estimate | None:
        """What each unit of money brings in, beyond what the free seeds earn alone."""
        if self.revenue is None or not self.cost:
            return None
        return net_return(self.gain, 0, self.revenue / self.cost)

    @property
    def cost_per_extra(self) -> float | None:
        """For each person, or unit of value, beyond the free seeds' own spread."""
        return self.cost / self.gain.mean if self.gain.mean > 0 else None

    @property
    def stops_paying(self) -> float | None:
        """The spend with the highest net return. None if the curve does not show it."""
        if (revenue := self.revenue) is None or not self.curve:
            return None
        # Within the budget the plan itself is the best, and better known than the curve's points.
        own = next((point for point in self.curve if point.is_plan), self)
        beyond = [point for point in self.curve if point.cost > self.budget]
        best = max([own, *beyond], key=lambda point: revenue * point.spread.mean - point.cost).cost
        return None if self.budget < best == self.curve[-1].cost else best

    def to_frame(self) -> pd.DataFrame:
        """One row for each purchase: the seeds, and then the boosts."""
        import pandas as pd

        nodes = self.bought_seeds + self.boosted
        actions = ["seed"] * len(self.bought_seeds) + ["boost"] * len(self.boosted)
        columns = {"rank": np.arange(1, len(nodes) + 1), "node": nodes, "action": actions}
        adds = dict(zip(("adds", "adds_low", "adds_high"), self.adds.T, strict=True))
        table = pd.DataFrame(columns | {"price": self.prices} | adds)
        return table.join(pd.DataFrame([reason.to_dict() for reason in self.reasons]))

    def as_result(self) -> BoostResult:
        """The plan's boosts with all of its seeds in place, as `evaluate` would score them."""
        part = self.boost_part or self._rebuilt_boost_part()
        return BoostResult(
            method="plan",
            k=len(self.boosted),
            seeds=self.seeds,
            boosted=self.boosted,
            boost=part.boost,
            spread_before=part.spread_before,
            spread_after=self.spread,
            runs=self.runs,
            rounds=self.rounds,
            days=self.days[:0] if self.bought_seeds else self.days,
            curve=part.curve,
            adds=self.adds[len(self.bought_seeds) :],
            labels=self.labels,
            reached_before=part.reached_before,
            reached_after=self.reached_after,
            _settings=self._settings,
            _origin=self._origin,
        )

    def _rebuilt_boost_part(self) -> BoostPart:
        """A plan from a scenario of format 2 has none, so it is added up from the purchases.

        That widens the intervals. Each person's chance "before" stays that of the free seeds.
        """
        curve = self.adds[len(self.bought_seeds) :].cumsum(axis=0)
        boost = self.gain
        before = self.spread_before
        if self.bought_seeds:
            boost = Estimate.from_row(curve[-1]) if self.boosted else Estimate.exactly(0)
            after = self.spread
            before = Estimate(
                after.mean - boost.mean, after.low - boost.high, after.high - boost.low
            )
        return BoostPart(
            boost=boost, spread_before=before, curve=curve, reached_before=self.reached_before
        )

    def to_dict(self) -> dict[str, Any]:
        own = {
            "budget": self.budget,
            "cost": self.cost,
            "seeds": self.seeds,
            "bought_seeds": self.bought_seeds,
            "spread": self.spread.to_dict(),
            "gain": self.gain.to_dict(),
            "net_gain": self.net_gain and self.net_gain.to_dict(),
            "cost_per_extra": self.cost_per_extra,
            "outcomes": self.outcomes and asdict(self.outcomes),
            "spend": asdict(self.spend or Outcomes(self.cost, self.cost, self.cost)),
            "overspend": self.overspend,
            "spend_by_group": self.spend_by_group,
            "rules": self.rules,
            "rule_costs": [asdict(row) for row in self.rule_costs],
            "hedge": self.hedge,
            "what_ifs": [asdict(each) for each in self.what_ifs],
            "curve": [point.to_dict() for point in self.curve],
            "rivals": [asdict(rival) for rival in self.rivals],
            "reasons": [reason.to_dict() for reason in self.reasons],
            "profile": [asdict(row) for row in self.profile],
            "sensitivity": [row.to_dict() for row in self.sensitivity],
            "other_model": self.other_model and self.other_model.to_dict(),
        }
        if self.net is not None:
            own["revenue"] = self.revenue
            own["net"] = self.net.to_dict()
            own["return_on_spend"] = self.return_on_spend and self.return_on_spend.to_dict()
            if self.curve:
                own["stops_paying"] = self.stops_paying
        return own | super().to_dict()


def net_return(spread: Estimate, cost: float, revenue: float | None) -> Estimate | None:
    if revenue is None:
        return None
    return Estimate(*(revenue * x - cost for x in (spread.mean, spread.low, spread.high)))


def _flat(name: str, estimate: Estimate) -> dict[str, float]:
    return {name: estimate.mean, f"{name}_low": estimate.low, f"{name}_high": estimate.high}
