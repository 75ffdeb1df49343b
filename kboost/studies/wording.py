"""Phrases that the studies' summaries share."""

from collections.abc import Sequence

from kboost.model.problem import Values


def unit_of(values: Values | None) -> str:
    """What spreads are counted in."""
    return "people" if values is None else "value"


def listed(words: Sequence[str], joiner: str = "and") -> str:
    """As in "a, b and c"."""
    return f" {joiner} ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
