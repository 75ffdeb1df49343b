"""Lists of names in plain words."""

from collections.abc import Mapping, Sequence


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


def shortened(name: str, most: int = 40) -> str:
    """On one line, and cut in the middle, since long names often differ only at their ends.

    >>> shortened("Department of Redundancy, room 12", 20)
    'Department o…room 12'
    """
    name, tail = " ".join(name.split()), most // 3 + 1
    return name if len(name) <= most else f"{name[: most - tail - 1]}…{name[-tail:]}"


def columns_sentence(columns: Mapping[str, str]) -> str:
    """The columns that a network was read from, or "" if it came from no table.

    >>> columns_sentence({"source": "caller", "target": "callee", "weight": "calls"})
    "Edges from 'caller' to 'callee', weight in 'calls'."
    """
    if not columns:
        return ""
    ends = f"Edges from {columns.get('source')!r} to {columns.get('target')!r}"
    others = [
        f"{role.replace('_boosted', '′')} in {name!r}"
        for role, name in columns.items()
        if role not in ("source", "target")
    ]
    return ", ".join([ends, *others]) + "."
