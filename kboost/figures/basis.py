"""What a result's figures rest on, and so how many digits and what words they deserve."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TypeVar

from kboost.model.ingest.origin import Origin
from kboost.model.network import Network
from kboost.model.probabilities import DEFAULT_BETA
from kboost.model.results import Estimate, Result
from kboost.model.settings import Settings
from kboost.text.amounts import amount, interval, significant, with_margin

ROUGH_DIGITS = 2  # wrong probabilities move a figure by far more than its third digit
AnyResult = TypeVar("AnyResult", bound=Result)


def with_basis(result: AnyResult, network: Network, settings: Settings) -> AnyResult:
    """The result, knowing its network and all of a scenario's settings, prices included."""
    return replace(result, _settings=settings, _origin=Origin.of(network))


@dataclass(frozen=True)
class Basis:
    """The settings and the probabilities behind a figure.

    A simulation's interval covers only its own noise. That is the whole doubt where the
    probabilities came with the data. Where they are assumed or fitted it is the least of it, so
    those figures are rough: rounded, and shown without that interval.
    """

    settings: Settings
    origin: Origin

    @classmethod
    def of(cls, result: Result) -> Basis:
        return cls(result._settings, result._origin)

    @classmethod
    def on(cls, network: Network, settings: Settings) -> Basis:
        return cls(settings, Origin.of(network))

    @property
    def unit(self) -> str:
        return self.settings.unit

    @property
    def is_rough(self) -> bool:
        return not self.origin.is_given

    @property
    def is_what_if(self) -> bool:
        return self.origin.is_guessed

    @property
    def has_default_beta(self) -> bool:
        """Whether one β holds for everyone, and is the default, which nothing has measured."""
        beta = self.origin.beta if self.settings.beta is None else self.settings.beta
        return beta == DEFAULT_BETA

    def figure(self, estimate: Estimate) -> str:
        """The mean with the digits that it deserves, as in "410" or "412.3"."""
        if self.is_rough:
            return _rough(estimate.mean)
        return amount(estimate).replace("-", "−")

    def about(self, estimate: Estimate) -> str:
        """For a sentence, as in "about 410" or "412.3"."""
        is_rounded = self.is_rough and estimate.mean != 0
        return f"about {self.figure(estimate)}" if is_rounded else self.figure(estimate)

    def cell(self, estimate: Estimate) -> str:
        """For a table, as in "410" or "412.3 ± 0.4"."""
        if self.is_rough:
            return self.figure(estimate)
        return with_margin(estimate).replace("-", "−")

    def interval_phrase(self, estimate: Estimate, *, exact: bool) -> str:
        """What follows a simulated figure in a sentence, as in " (95% interval 11.2 to 12.0)"."""
        if self.is_rough or (exact and self.has_default_beta):
            return ""
        return f" ({interval(estimate, exact=exact)})".replace("-", "−")

    def in_full(self, estimate: Estimate, *, exact: bool) -> str:
        """For the details: all the digits that the simulation supports, and its noise."""
        if self.is_rough:
            return with_margin(estimate).replace("-", "−")
        return self.figure(estimate) + self.interval_phrase(estimate, exact=exact)


def forecast_range(estimate: Estimate) -> str:
    """As in "220 to 690"."""
    return f"{_rough(estimate.low)} to {_rough(estimate.high)}"


def _rough(number: float) -> str:
    if 0 < abs(number) < 0.01:  # `significant` stops at three decimals
        return f"{number:.{ROUGH_DIGITS}g}".replace("-", "−")
    return significant(number, ROUGH_DIGITS)
