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
from kboost.model.attributes import attributes_sentence, find_attribute
from kboost.model.errors import InputError
from kboost.model.ingest.roles import Columns
from kboost.model.ingest.vocabulary import is_number, words_of
from kboost.model.intent.declared import LISTS, PER_PERSON, ListSetting
from kboost.model.intent.people import Amounts, People
from kboost.model.intent.rules import rule_in
from kboost.model.intent.strangers import stranger_notes
from kboost.model.network import Network

_R_HEADINGS = ("x", "V1")
_FILE_NAME = re.compile(r".*(\.(txt|csv|tsv|xlsx?|list|dat|json|parquet|gz|zip)|[/\\].*)", re.I)
_ACTION_HEADING = re.compile(rb"\b(action|role)\b", re.I)
_COMMENT = re.compile(r"(#|%|//)")


def read_people(source: Any, network: Network, setting: ListSetting) -> tuple[People, list[str]]:
    """The people that `source` names for one of the `LISTS`, and a note on any strangers.

    A `str` is a command-line argument: a file if there is one, else a rule such as "consent=yes",
    else labels separated by commas. Pass uploads and pasted text as bytes or a file object, which
    never touch the disk. A file has a label a line, or is a table with a column of labels, or an
    action list. Blank text names nobody.

    An unknown name is an error if it was typed as an argument, or if the setting is strict and the
    file is no action list. Otherwise it is kept, and counts once the network has that person.
    """
    if _is_typed(source) and (rule := rule_in(source, network)):
        return People(rule=rule), []
    found = read_list(source, network, setting.role, ["action"])
    with errors_of(source):
        labels = _rows_for(found, setting) if isinstance(found, Actions) else found
        strangers = [text for text in labels if network._find(text) is None]
        if strangers and setting.strict and not isinstance(found, Actions):
            raise InputError(
                network._describe_unknown(list(dict.fromkeys(strangers)), setting.role)
            )
        return People.named(network, labels), notes_on(labels, network, setting.title)


def read_labels(source: Any, network: Network, name: str = "seeds") -> list[str]:
    """The labels of those whom `read_people` finds for the setting of this name."""
    return list(read_people(source, network, LISTS[name])[0].labels(network))


def read_list(
    source: Any, network: Network, role: str, headings: Sequence[str]
) -> list[str] | Actions:
    """Labels, and a file's strangers as written. A column under one of `headings` has actions."""
    find = LabelFinder(network)
    if _is_typed(source):
        texts = [text for line in source.splitlines() for text in _split_line(line, find)]
        if len(texts) != 1 or find(texts[0]):
            return network.labels_of(network.nodes_of([find(t) or t for t in texts], role))
        if _FILE_NAME.fullmatch(source):
            raise InputError(f"There is no file {source!r}, and no node of that name.")
        unknown = network._describe_unknown(texts, role)
        raise InputError(f"{unknown} There is no file of that name either.")
    with errors_of(source):
        found = _listed(source, find, headings)
    return found if isinstance(found, Actions) else [find(text) or text for text in found]


def notes_on(labels: Sequence[str], network: Network, title: str) -> list[str]:
    """A note on the strangers in a list that was read. A list of mostly strangers is refused."""
    people = dict.fromkeys(labels)
    strangers = [text for text in people if network._find(text) is None]
    return stranger_notes(strangers, len(people), title, network)


def read_values(
    source: Any, network: Network, columns: Columns | None = None
) -> tuple[Amounts, list[str]]:
    """What reaching each node is worth, and a note on any strangers.

    A `str` is a file if there is one, else a node attribute, else a rule whose people are worth 1,
    else pairs such as "a=2,b=5". Bytes and file objects are content, and never touch the disk. A
    file is a table with a label and a number in each row.
    """
    from kboost.io.nodes.values import values_in

    typed = _is_typed(source)
    if typed:
        if (attribute := find_attribute(network, source)) is not None:
            return Amounts(column=attribute), []
        is_pair = source.partition("=")[0].strip() in network.index
        if not is_pair and (rule := rule_in(source, network)):
            return Amounts(audience=People(rule=rule)), []
        if "\n" not in source and not re.search(r"[=:,\t]\s*[\d.]+\s*$", source):
            attributes = f" Nor is it a node attribute. {attributes_sentence(network)}"
            raise InputError(f"There is no file {source!r}.{attributes * bool(network.attributes)}")
        source = source.encode()
    with errors_of(source):
        values = values_in(source, LabelFinder(network), columns or {})
        if typed:
            network.nodes_of(values)
        notes = notes_on(list(values), network, PER_PERSON["values"])
    return Amounts.named(network, values.items()), notes


def _is_typed(source: object) -> bool:
    if not isinstance(source, str):
        return False
    path = os.path.expanduser(source)
    return not os.path.exists(path) or os.path.isdir(path)


def _rows_for(actions: Actions, setting: ListSetting) -> list[str]:
    labels = actions.seeds if "seed" in setting.actions else []
    if "boost" in setting.actions:
        labels = labels + actions.boosts
    if not labels and any(actions):
        missing, other = ("boost", "seed") if actions.seeds else ("seed", "boost")
        raise InputError(f"It lists no one to {missing}, only people to {other}.")
    return labels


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
