"""Phrases that the studies' summaries share."""

from collections.abc import Sequence

from kboost.model.problem import Values
from kboost.model.results import Estimate
from kboost.text.amounts import amount, decimals


def unit_of(values: Values | None) -> str:
    """What spreads are counted in."""
    return "people" if values is None else "value"


def listed(words: Sequence[str]) -> str:
    """As in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def with_margin(estimate: Estimate) -> str:
    """As in "11.5 ± 0.1", for a table; the longer arm of an uneven interval."""
    margin, digits = (
        max(estimate.high - estimate.mean, estimate.mean - estimate.low),
        decimals(estimate),
    )
    return f"{amount(estimate)} ± {margin:,.{digits}f}" if margin else amount(estimate)
