"""Edge lists with Python's syntax in them: `a b {'weight': 0.5}`, or `[(1, 2), (2, 3)]`."""

import re

from kboost.io.tables.delimited import DelimitedText
from kboost.model.errors import InputError
from kboost.model.ingest.vocabulary import measure_roles

_FIRST_ROW = re.compile(rb"^[^#%\n{][^\n{]*([ \t,;|])\{(['\"][^\n]*)?\} *$", re.MULTILINE)
_KEY = re.compile(rb"['\"]([^'\"\n]+)['\"]\s*:")
_ENTRY = re.compile(r"""['"]([^'"]+)['"]\s*:\s*(?:[\w.]+\()?['"]?([^,'"})]*)""")


_TUPLE = re.compile(rb"\(((?:'[^'\n]*'|[^()',\n])+,(?:'[^'\n]*'|[^()'\n])+)\)")


def tuple_rows(text: bytes) -> DelimitedText | None:
    """One row for each pair in a printed list of edges, or None for other text."""
    if not re.match(rb"\s*\[?\s*\(", text) or _TUPLE.sub(b"", text).strip(b"[], \n"):
        return None
    rows = b"\n".join(_TUPLE.findall(text))
    if b"{" in rows:
        return attribute_rows(rows.replace(b", {", b",{"))
    grid = DelimitedText(rows, ",")
    grid.unit, grid.notes[0] = "edge", "Read as a Python list of edges."
    return grid


def attribute_rows(text: bytes) -> DelimitedText | None:
    """The same lines with the dictionary spread over columns, or None for other text."""
    first = _FIRST_ROW.search(text, 0, 1 << 16)
    above = text[: first.start()].splitlines() if first else []
    if not first or any(line.strip() and line[:1] not in b"#%" for line in above):
        return None
    delimiter = first[1].decode()
    keys = list(dict.fromkeys(_KEY.findall(text, 0, 1 << 16)))
    opening = b"{'%b': " % b"".join(keys)
    if text.count(opening) == text.count(b"{") == text.count(b"}") == text.count(b":") and (
        b"(" not in text and text.count(b"'") == 2 * text.count(b"{")
    ):
        names = [keys[0].decode()] if keys else []
        text = text.replace(opening, b"").replace(b"}", b"")
    else:
        found = [key.decode() for key in dict.fromkeys(_KEY.findall(text))]
        names = list(measure_roles(found).values())
        lines = enumerate(text.decode().split("\n"), 1)
        text = "\n".join(_spread(*line, names, delimiter) for line in lines).encode()
    grid = DelimitedText(text, delimiter)
    grid.names = ["source", "target", *names]
    grid.notes[0] = "Read as a networkx edge list."
    return grid


def _spread(number: int, line: str, names: list[str], delimiter: str) -> str:
    ends, brace, rest = line.partition(delimiter + "{")
    if not brace:
        return line
    if not rest.rstrip().endswith("}"):
        raise InputError(f"Line {number} is cut short: its {{ is never closed.")
    entries = dict(_ENTRY.findall(rest))
    return delimiter.join([ends, *(entries.get(name) or '""' for name in names)])
