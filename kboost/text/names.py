"""Lists of names in plain words."""

from collections.abc import Sequence


def listed(
    words: Sequence[str], limit: int | None = None, *, total: int = 0, last: str = " and "
) -> str:
    """The first `limit` words, and a count of the rest. `last` goes before the last of all.

    Give the `total` where `words` are only the first of a longer list.

    >>> listed(["a", "b", "c"]), listed(["a", "b", "c"], 2), listed(["a"], total=1001)
    ('a, b and c', 'a, b and 1 more', 'a and 1,000 more')
    """
    shown = words[:limit]
    if (more := (total or len(words)) - len(shown)) > 0:
        return f"{', '.join(shown)} and {more:,} more"
    return f"{', '.join(shown[:-1])}{last}{shown[-1]}" if len(shown) > 1 else "".join(shown)
