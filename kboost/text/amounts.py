"""Numbers in plain words. Nothing here is markup."""

import math
from typing import Protocol


class Interval(Protocol):
    """A mean with its limits, such as an `Estimate`."""

    @property
    def mean(self) -> float: ...
    @property
    def low(self) -> float: ...
    @property
    def high(self) -> float: ...


def count(number: int, one: str, many: str = "") -> str:
    """As in "1 seed", "3 seeds" or "2 people"."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def percent(share: float) -> str:
    """A chance that never rounds to a false 0% or 100%."""
    if 0 < share < 0.0005:
        return "under 0.1%"
    if 0.9995 <= share < 1 - 1e-12:
        return "over 99.9%"
    digits = 1 if share < 0.0995 or share >= 0.995 else 0
    return f"{100 * share:.{digits}f}".removesuffix(".0") + "%"


def decimals(estimate: Interval) -> int:
    """The decimals that an estimate's interval can support."""
    width = estimate.high - estimate.low
    if width > 0:
        return min(max(math.ceil(-math.log10(width / 2.5)), 0), 6)
    return len(f"{estimate.mean:.4f}".rstrip("0").partition(".")[2])


def amount(estimate: Interval) -> str:
    return f"{estimate.mean:,.{decimals(estimate)}f}"


def with_margin(estimate: Interval) -> str:
    """As in "11.5 ± 0.1", for a table; the longer arm of an uneven interval."""
    margin = max(estimate.high - estimate.mean, estimate.mean - estimate.low)
    return amount(estimate) + (f" ± {margin:,.{decimals(estimate)}f}" if margin else "")


def interval(estimate: Interval, *, exact: bool) -> str:
    """As in "95% interval 11.2 to 12.0"."""
    if exact:
        return "exact"
    if estimate.low == estimate.high:
        return "the same in every simulated campaign"
    digits = decimals(estimate)
    return f"95% interval {estimate.low:,.{digits}f} to {estimate.high:,.{digits}f}"


def with_interval(estimate: Interval, *, exact: bool) -> str:
    """As in "11.6 (95% interval 11.2 to 12.0)"."""
    return f"{amount(estimate)} ({interval(estimate, exact=exact)})".replace("-", "−")


def gain(estimate: Interval, unit: str) -> str:
    """As in "11.6 more people", or "extra people worth 822" where the `unit` is "value"."""
    if unit != "people":
        return f"extra people worth {amount(estimate)}"
    return f"{amount(estimate)} more {'person' if amount(estimate) == '1' else 'people'}"


def proven_share(ratio: float) -> str:
    """Rounded down, since it is a guarantee."""
    digits = 1 if ratio >= 0.99 else 0
    share = math.floor(min(ratio, 1) * 100 * 10**digits + 1e-9) / 10**digits
    return f"{share:g}%"


def money(amount: float) -> str:
    """As in "5,000" or "12.50". Only the smallest amounts get more than two decimals."""
    if 0 < abs(amount) < 0.1:
        return f"{amount:.{2 - math.floor(math.log10(abs(amount)))}f}".rstrip("0")
    return f"{amount + 0.0:,.2f}".removesuffix(".00")


def exact_money(amount: float) -> str:
    """Write an amount as `money` does, but with all of its decimals, as a field must show it."""
    rounded = money(amount)
    loses_nothing = float(rounded.replace(",", "")) == amount and len(rounded) < 20
    return rounded if loses_nothing else f"{amount:,.12g}"


def significant(number: float, digits: int) -> str:
    """Round to so many significant digits, and to no more than three decimals.

    >>> significant(7305.2, 2), significant(-0.04567, 2), significant(3.0, 3)
    ('7,300', '−0.046', '3')
    """
    rounded = round(float(f"{number:.{digits}g}"), 3) + 0.0  # adding 0 turns −0 into 0
    return f"{rounded:,.3f}".rstrip("0").rstrip(".").replace("-", "−")
