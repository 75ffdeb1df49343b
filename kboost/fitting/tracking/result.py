"""What tracking a campaign finds."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from kboost.io.scenario import Scenario
from kboost.methods.api.plan import plan
from kboost.model.arrays import Floats
from kboost.model.errors import InputError
from kboost.model.fitted.parameters import Period
from kboost.model.network import Network
from kboost.model.plan import Plan
from kboost.model.summarised import Summarised
from kboost.model.uncertainty.estimate import Estimate

if TYPE_CHECKING:
    import pandas as pd

BEHIND, ON_TRACK, AHEAD = "behind", "on track", "ahead"
EVERYONE = "Everyone"


def status_of(actual: int, expected: Estimate) -> str:
    if actual < expected.low:
        return BEHIND
    return AHEAD if actual > expected.high else ON_TRACK


@dataclass(frozen=True)
class Change:
    """A figure of the model before the launch, and now. `before` is None if it was only assumed.

    "friends" and "organic" are this launch's appeal for those causes of a purchase, where 1 is that
    of a typical past launch. "beta" is a coupon's strength.
    """

    name: str
    before: Estimate | None
    after: Estimate


@dataclass(frozen=True, eq=False, kw_only=True)
class Course:
    """The buyers of one group, or of everyone, over time.

    The arrays have an entry for each of the track's `times`. A band has a row (middle, low, high).
    """

    name: str
    today: int  # the place of today among the times
    so_far: Floats  # NaN after today
    forecast: Floats  # the band that the plan forecast
    outlook: Floats  # the band from here on, which is what happened up to today

    @property
    def actual(self) -> int:
        return int(self.so_far[self.today])

    @property
    def expected(self) -> Estimate:
        return Estimate.from_row(self.forecast[self.today])

    @property
    def final(self) -> Estimate:
        return Estimate.from_row(self.outlook[-1])

    @property
    def forecast_final(self) -> Estimate:
        return Estimate.from_row(self.forecast[-1])

    @property
    def status(self) -> str:
        return status_of(self.actual, self.expected)

    def to_dict(self) -> dict[str, Any]:
        return {
            "actual": self.actual,
            "expected": self.expected.to_dict(),
            "status": self.status,
            "final": self.final.to_dict(),
            "forecast_final": self.forecast_final.to_dict(),
        }


@dataclass(frozen=True, eq=False, kw_only=True)
class Track(Summarised):
    """A campaign's purchases against its forecast, and what is left of it. `track` returns one.

    Each `Estimate` here has the range in which 95% of single campaigns fall. Only the range of the
    plan's forecast is narrower: 5% fall below it, and 2% above.

    Attributes:
        scenario: The second wave: the updated model with this campaign under way, and the budget
            that is left. `plan` plans it, and `track` takes it again.
        launched, today: As the log would write them.
        time: Of today since the launch, in days, or in the log's own units.
        is_over: Whether next to no purchases are still to come.
        added: The model's estimate of the buyers who, by the end, are due to the plan's offers.
        spent: On offers, and on coupons that were redeemed.
        coupons_out, liability: The coupons that may still be redeemed at a cost, and that cost.
        budget, reserved, left: The budget of all waves, what of it is held back for those coupons,
            and what is free to spend.
        changes: What this launch has taught the model. Each has a `name`, `before` and `after`.
        groups: For each group its `name`, `actual`, `expected`, `status` and `final`.
        notes, warnings: Sentences on how the log was read, and reasons to doubt that.

    Examples:
        >>> import kboost
        >>> network = kboost.read_network([(n, n + 1) for n in range(40)], probability=0.5)
        >>> log = "user,time\\n" + "".join(f"{n},{n}\\n" for n in range(30))
        >>> network = kboost.fit(network, log.encode(), backtest=False).network
        >>> plan = kboost.plan(network, 10, seed_cost=10, boost_cost=50)
        >>> so_far = f"user,time\\n{plan.seeds[0]},0".encode()
        >>> tracked = kboost.track(kboost.Scenario(network, plan=plan), so_far, budget=30)
        >>> tracked.actual, tracked.spent, tracked.left
        (1, 10.0, 20.0)
    """

    scenario: Scenario = field(repr=False)
    item: str
    launched: str
    today: str
    time: float
    is_over: bool
    added: Estimate
    spent: float
    coupons_out: int
    liability: Estimate
    budget: float | None
    reserved: float
    left: float | None
    changes: list[Change]
    groups: list[Course] = field(repr=False)
    notes: list[str]
    warnings: list[str]
    _times: Floats = field(repr=False)
    _everyone: Course = field(repr=False)
    _grouped_by: str | None = field(repr=False)

    @property
    def actual(self) -> int:
        """The people who have bought so far."""
        return self._everyone.actual

    @property
    def expected(self) -> Estimate:
        """The buyers that the plan forecast by today."""
        return self._everyone.expected

    @property
    def status(self) -> str:
        """It is "behind" below the range of `expected`, "ahead" above it, and else "on track"."""
        return self._everyone.status

    @property
    def final(self) -> Estimate:
        """All who will have bought by the end, if no further offer is made."""
        return self._everyone.final

    @property
    def network(self) -> Network:
        """Every call on this network counts only what is still to come."""
        return self.scenario.network

    @property
    def _period(self) -> Period:
        assert self.network.fitted is not None
        return self.network.fitted.period

    def plan(self, budget: float | None = None, **options: Any) -> Plan:
        """Plan the second wave, by default for what is left and under the first plan's rules.

        Any option of `kboost.plan` overrules the scenario's.
        """
        settings = self.scenario.settings
        given = {name: getattr(settings, name) for name in (*settings.term_names, "groups")}
        given |= settings.keywords() | {"epsilon": settings.epsilon} | options
        given["budget"] = self.left if budget is None else budget
        for name in ("budget", "boost_cost"):
            if given[name] is None:
                raise InputError(f"The scenario has no {name}, so give one for the second wave.")
        return plan(self.network, **given)

    def to_frame(self) -> pd.DataFrame:
        """One row for each time and group: the buyers so far, their forecast, and the outlook."""
        import pandas as pd

        frames = []
        for course in (self._everyone, *self.groups):
            columns = {"group": course.name, "time": self._times, "actual": course.so_far}
            for name, band in (("forecast", course.forecast), ("outlook", course.outlook)):
                columns |= dict(zip((name, f"{name}_low", f"{name}_high"), band.T, strict=True))
            frames.append(pd.DataFrame(columns))
        return pd.concat(frames, ignore_index=True).astype({"actual": "Int64"})

    def to_dict(self) -> dict[str, Any]:
        everyone = self._everyone
        timeline = [
            {
                "time": time,
                "actual": None if np.isnan(actual) else int(actual),
                "expected": Estimate.from_row(row).to_dict(),
            }
            for time, actual, row in zip(
                self._times.tolist(), everyone.so_far, everyone.forecast, strict=True
            )
        ]
        return everyone.to_dict() | {
            "item": self.item,
            "launched": self.launched,
            "today": self.today,
            "time": self.time,
            "is_over": self.is_over,
            "added": self.added.to_dict(),
            "spent": self.spent,
            "coupons_out": self.coupons_out,
            "liability": self.liability.to_dict(),
            "budget": self.budget,
            "reserved": self.reserved,
            "left": self.left,
            "changes": [asdict(change) for change in self.changes],
            "groups": {group.name: group.to_dict() for group in self.groups},
            "timeline": timeline,
            "notes": self.notes,
            "warnings": self.warnings,
        }
