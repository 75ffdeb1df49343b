"""Lists of nodes, and values for nodes, as people type, paste and save them.

The network's own labels settle what is a header, a separator or part of a name.
"""

from __future__ import annotations

import csv
import difflib
import os
import re
from collections.abc import Sequence
from typing import Any

from kboost.io.nodes.action_rows import Actions, actions_in, header_place
from kboost.io.nodes.finder import LabelFinder, is_heading, label_column
from kboost.io.source import errors_of, load
from kboost.io.text import utf8_text
from kboost.model.attributes import attribute_values, attributes_sentence, find_attribute
from kboost.model.errors import InputError
from kboost.model.ingest.vocabulary import is_number, words_of
from kboost.model.network import Network

_R_HEADINGS = ("x", "V1")
_FILE_NAME = re.compile(r".*(\.(txt|csv|tsv|xlsx?|list|dat|json|parquet|gz|zip)|[/\\].*)", re.I)
_ACTION_HEADING = re.compile(rb"\b(action|role)\b", re.I)
_COMMENT = re.compile(r"(#|%|//)")


def read_labels(source: Any, network: Network, role: str = "seed") -> list[str]:
    """The network's labels that `source` lists, in order and without repeats.

    A `str` is a command-line argument: a file if there is one, else labels separated by commas.
    Pass uploads and pasted text as bytes or a file object, which never touch the disk. A file
    has a label a line, or is a table with a column of labels. Blank text gives an empty list.
    `role` words the error for an unknown label. Of an action list it takes the seeds for a
    "seed", the boosts for a role with "boosted" in it, and otherwise both.
    """
    found = read_list(source, network, role, ["action"])
    if not isinstance(found, Actions):
        return found
    labels = found.seeds * ("boosted" not in role) + found.boosts * (role != "seed")
    if not labels and any(found):
        with errors_of(source):
            missing, other = ("boost", "seed") if found.seeds else ("seed", "boost")
            raise InputError(f"It lists no one to {missing}, only people to {other}.")
    return list(dict.fromkeys(labels))


def read_list(
    source: Any, network: Network, role: str, headings: Sequence[str]
) -> list[str] | Actions:
    """As `read_labels`, but a column under one of `headings` tells seeds from boosts."""
    find = LabelFinder(network)
    if isinstance(source, str) and not _is_file(source):
        texts = [text for line in source.splitlines() for text in _split_line(line, find)]
        if len(texts) != 1 or find(texts[0]):
            return _resolve(texts, find, role)
        if _FILE_NAME.fullmatch(source):
            raise InputError(f"There is no file {source!r}, and no node of that name.")
        unknown = network._describe_unknown(texts, role)
        raise InputError(f"{unknown} There is no file of that name either.")
    with errors_of(source):
        found = _listed(source, find, headings)
        return found if isinstance(found, Actions) else _resolve(found, find, role)


def read_values(source: Any, network: Network) -> dict[str, float]:
    """What reaching each node is worth, from a table with a label and a number in each row.

    A `str` is a file if there is one, else a node attribute, else pairs such as "a=2,b=5". Bytes
    and file objects are content, and never touch the disk.
    """
    from kboost.io.nodes.values import values_in

    if isinstance(source, str) and not _is_file(source):
        if find_attribute(network, source) is not None:
            return attribute_values(network, source)
        if "\n" not in source and not re.search(r"[=:,\t]\s*[\d.]+\s*$", source):
            attributes = f" Nor is it a node attribute. {attributes_sentence(network)}"
            raise InputError(f"There is no file {source!r}.{attributes * bool(network.attributes)}")
        source = source.encode()
    with errors_of(source):
        return values_in(source, LabelFinder(network))


def _is_file(argument: str) -> bool:
    path = os.path.expanduser(argument)
    return os.path.exists(path) and not os.path.isdir(path)


def _resolve(texts: list[str], find: LabelFinder, role: str) -> list[str]:
    network = find.network
    return network.labels_of(network.nodes_of([find(text) or text for text in texts], role))


def _listed(source: Any, find: LabelFinder, headings: Sequence[str]) -> list[str] | Actions:
    from kboost.io.tables.binary import frame_table, is_frame
    from kboost.io.tables.delimited import DelimitedText
    from kboost.io.tables.opening import open_binary
    from kboost.io.tables.table import Grid, Row, Table

    def has_label(row: Row, below: list[Row]) -> bool:
        return any(map(find, row.filled))

    def has_actions(sheet: Grid) -> bool:
        return header_place(sheet.head, ["action"]) is not None

    given = source.getvalue() if hasattr(source, "getvalue") else source
    if isinstance(given, bytes | str) and not given.strip():
        return []
    if is_frame(source):
        opened: Any = frame_table(source)
    elif (opened := open_binary(content := load(source), has_label, has_actions)) is None:
        text = utf8_text(content)
        if _ACTION_HEADING.search(text[:4096]):
            grid = DelimitedText(text)
            if actions := actions_in(list(grid.rows()), grid.unit, find, headings):
                return actions
        lines = [
            line
            for line in text.decode().split("\n")
            if find(line) or (line.strip(" \t,;") and not _is_remark(line, find))
        ]
        rows = [_split_line(line, find) for line in lines]
        corner = lines and re.match(r'("")?[,;\t]', lines[0]) and not any(map(find, rows[0]))
        if not corner and not _is_table(rows, find):
            return _without_heading(rows, find)
        opened = DelimitedText(text)
    if isinstance(opened, Table):
        columns = [opened.texts(column).to_pylist() for column in range(len(opened.names))]
        cells = enumerate([opened.names, *zip(*columns, strict=True)])
        actions = actions_in([Row(line, list(row)) for line, row in cells], "row", find, headings)
        return actions or list(filter(None, columns[label_column(opened.names, columns, find)]))
    if actions := actions_in(read := list(opened.rows()), opened.unit, find, headings):
        return actions
    rows = [row.cells for row in read if not row.is_rule or has_label(row, [])]
    filled = [list(filter(None, row)) for row in rows]
    indexed = rows and not rows[0][0] and rows[-1][0] and not any(map(find, filled[0]))
    if indexed or _is_table(filled, find):  # pandas and R leave the corner above row numbers empty
        return _column_of_table(rows, find)
    return _without_heading(filled, find)


def _is_remark(line: str, find: LabelFinder) -> bool:
    """A comment, unless the network has hashtags and this may be a mistyped one."""
    line = line.strip()
    if not _COMMENT.match(line):
        return bool(re.fullmatch(r"sep=.|[-=,;\t]+", line))
    hashtags = any(label[:1] == line[0] for label in find.network.labels[:1000])
    return line[1:2] in " #" or not hashtags


def _split_line(line: str, find: LabelFinder) -> list[str]:
    """The labels on a line. A separator inside a known label does not split it."""
    if find(line):
        return [line]
    if line.strip()[:1] + line.strip()[-1:] == "[]":
        line = line.strip()[1:-1]
    line = re.sub(r"\s+#\s.*", "", line)
    options = []
    for mark in "\t;, ":
        if mark in line:
            try:
                pieces = next(csv.reader([line], delimiter=mark, skipinitialspace=True))
            except csv.Error:  # a piece too long to be a label
                continue
            options.append((mark, _rejoin(pieces, (mark, mark + " "), find)))
    for _, texts in options:
        if all(map(find, texts)):
            return texts
    marked = [texts for mark, texts in options if mark != " " or all(map(is_number, texts))]
    spaced = [texts for mark, texts in options if sum(1 for t in texts if find(t)) > 1]
    return next(iter(marked + spaced), [line.strip()] if line.strip() else [])


def _rejoin(pieces: list[str], joints: tuple[str, ...], find: LabelFinder) -> list[str]:
    texts, at = [], 0
    while at < len(pieces):
        text, size = pieces[at].strip(), 1
        if not find(text):
            joined = ((j.join(pieces[at : at + n]), n) for n in (4, 3, 2) for j in joints)
            text, size = next((pair for pair in joined if find(pair[0])), (text, 1))
        texts.append(text)
        at += size
    return list(filter(None, texts))


def _is_table(rows: list[list[str]], find: LabelFinder) -> bool:
    """Whether only one column holds the labels, and not every cell."""
    wide = [row for row in rows if len(row) > 1]
    if len(wide) < 2 or len(wide) < len(rows) / 2:
        return False
    known = [sum(1 for cell in row if find(cell)) for row in wide[:200]]
    header = known[0] < len(wide[0]) and (known[0] == 0 or any(map(is_heading, wide[0])))
    if header and not any(map(is_number, wide[0])):
        return True
    if any(sum(1 for cell in row if find(cell) and not is_number(cell)) > 1 for row in wide[:200]):
        return False
    return sum(count < len(row) for count, row in zip(known, wide, strict=False)) > len(known) / 2


def _without_heading(rows: list[list[str]], find: LabelFinder) -> list[str]:
    """Drop a header and titles above it. A first name that is merely unknown stays, and fails."""
    start = next((at for at, row in enumerate(rows) if any(map(find, row))), len(rows))
    above, rest = rows[:start], [text for row in rows[start:] for text in row]
    if above and len(above) <= 5 and not any(is_number(row[0]) for row in above if row):
        last = " ".join(above[-1])
        numeric = all(map(is_number, find.network.labels[:200])) and not re.match(r"\W*\d", last)
        titled = " " in last and any(map(is_heading, words_of(last))) and not _near(last, find)
        if is_heading(last) or (rest and (numeric or titled or last in _R_HEADINGS)):
            return rest
        if rest and last.endswith(":"):
            return rest
        if heading := [at for at, row in enumerate(above) if is_heading(" ".join(row))]:
            start = heading[0] + 1
            return [text for row in rows[start:] for text in row]
    return [text for row in rows for text in row]


def _near(text: str, find: LabelFinder) -> bool:
    return bool(difflib.get_close_matches(text, find.network.labels[:5000], 1, 0.7))


def _column_of_table(rows: list[list[str]], find: LabelFinder) -> list[str]:
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows]
    start = next((at for at, row in enumerate(rows) if any(map(find, row))), min(1, len(rows) - 1))
    if headers := [at for at, row in enumerate(rows[:start]) if any(map(is_heading, row))]:
        start = headers[-1] + 1
    elif start and any(map(is_number, rows[start - 1])) and any(map(is_number, rows[start])):
        start -= 1  # a row of data with an unknown label
    names = rows[start - 1] if start else [""] * width
    columns = [[row[column] for row in rows[start:]] for column in range(width)]
    return list(filter(None, columns[label_column(names, columns, find)]))
