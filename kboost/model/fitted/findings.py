"""What a fit found, and how its checks came out."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

from kboost.model.uncertainty.estimate import Estimate

PASSED, UNCLEAR, FAILED = "passed", "unclear", "failed"
BACKTEST, FRIENDS_MATTER = "Backtest", "Friends matter"  # the checks that others look up


@dataclass(frozen=True)
class Check:
    """One check of a fit. Its verdict is "passed", "unclear" or "failed"."""

    name: str
    verdict: str
    finding: str
    advice: str = ""

    @property
    def sentences(self) -> str:
        return f"{self.finding} {self.advice}".strip()


@dataclass(frozen=True)
class Effect:
    """A trait multiplies the rate that `on` names by `ratio`, all else being equal."""

    trait: str
    on: str
    ratio: Estimate


@dataclass(frozen=True)
class Moment:
    """The purchases up to a time after the launch, and the forecast of them.

    The time is in days, or in the log's own units where it holds no dates.
    """

    time: float
    actual: int
    forecast: Estimate


@dataclass(frozen=True, kw_only=True)
class Backtest:
    """A forecast of purchases that the model had not seen, beside what happened.

    Attributes:
        held_out: Which purchases those are, in words.
        actual, forecast: Their number, and the forecast with the range of single outcomes.
        assumed: What weighted cascade with β = 2 would have said.
        friends_help: Whether knowing of friends' purchases clearly improves a forecast.
        friends_z: That improvement, in standard errors.
        timeline: The purchases so far and their forecast, at times after the launch.
    """

    held_out: str
    actual: int
    forecast: Estimate
    assumed: float
    friends_help: bool
    friends_z: float
    timeline: tuple[Moment, ...]


@dataclass(frozen=True, kw_only=True)
class Findings:
    """The figures of a fit. An estimate is None where the history cannot tell."""

    launches: int
    purchases: int
    by_friends: Estimate | None = None
    convinces: Estimate | None = None  # how many others an average buyer would convince
    beta: Estimate | None = None
    organic: Estimate | None = None
    organic_beta: Estimate | None = None
    acceptance: Estimate | None = None
    scale: Estimate | None = None  # on the assumed probabilities, if only a total was known
    effects: tuple[Effect, ...] = ()
    backtest: Backtest | None = None
    checks: tuple[Check, ...] = ()
    notes: tuple[str, ...] = ()  # on how the history was read
    reading_warnings: tuple[str, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        """What must stand beside every answer on this model."""
        doubts = [check.sentences for check in self.checks if check.verdict != PASSED]
        return (*self.reading_warnings, *doubts)

    def check(self, name: str) -> Check | None:
        return next((check for check in self.checks if check.name == name), None)

    def to_dict(self) -> dict[str, Any]:
        plain = asdict(self)
        del plain["reading_warnings"]
        plain["warnings"] = self.warnings
        return {name: list(x) if isinstance(x, tuple) else x for name, x in plain.items()}
