"""Rows of text, with the delimiter found from the first lines."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from kboost.io.tables.arrow import Column
from kboost.io.tables.names import names_ends
from kboost.io.tables.table import HEAD_ROWS, Grid, Row
from kboost.io.tables.values import SPREADSHEET_ERRORS
from kboost.model.errors import InputError
from kboost.model.ingest.vocabulary import is_number
from kboost.text.amounts import count

SPACES = " "
DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", "->": "arrows"}
DELIMITERS |= {"→": "arrows", SPACES: "spaces"}
QUICK_FROM_BYTES = 20_000
LINES_IN_A_CELL = 200

_MARKS = ("#", "%", "// ")
_SURE_COMMENT = re.compile(r"(#+|%+|//)(\s|$)|[#%][-=*#%]{2}")
_QUOTED = re.compile(r'(?<![^\s,;|>→])"(?:[^"]|"")*"')
_STATED = re.compile(rb'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)


class DelimitedText(Grid):
    """`delimiter` is found unless given. A "#" that starts a label is told from a comment."""

    def __init__(self, text: bytes, delimiter: str | None = None) -> None:
        if stated := _STATED.match(text):
            text, delimiter = text[stated.end() - 1 :], stated[1].decode()
        self.text = text
        unsure = (line for _, line in self._lines() if not _SURE_COMMENT.match(line.lstrip()))
        lines = list(islice((line for line in unsure if line.strip()), HEAD_ROWS))
        plain = [line for line in lines if not line.lstrip().startswith(_MARKS)]
        single = lines and all(re.match(r"'[^']*'\W+'[^']*'", line) for line in lines[-5:])
        self.quote = "'" if single else '"'
        voters = "\n".join(plain if len(plain) > 1 else lines).replace(self.quote, '"')
        masked = _QUOTED.sub(lambda m: re.sub(r"\W", "", m[0]) or "q", voters).split("\n")
        self.delimiter = delimiter or _sniff(masked)
        super().__init__(f"Read as text separated by {DELIMITERS.get(self.delimiter, delimiter)}.")
        self._cell = _cell_pattern(self.delimiter, self.quote)
        rows = [_split_plain(line, self.delimiter) for line in masked]
        self._width = Counter(map(len, rows)).most_common(1)[0][0]
        self._numeric_ids = bool(rows[1:]) and all(row and row[0].isdigit() for row in rows[1:])

    def _lines(self) -> Iterator[tuple[int, str]]:
        stream = io.TextIOWrapper(io.BytesIO(self.text), "utf-8", newline="\n")
        return enumerate((line.rstrip("\n") for line in stream), 1)

    def rows(self) -> Iterator[Row]:
        lines, started, skipped = self._lines(), False, []
        self.comments = []
        for number, line in lines:
            if line.lstrip().startswith(_MARKS) and self._is_comment(line.lstrip()):
                if started:
                    skipped.append(number)
                else:
                    self.comments.append(line.strip())
                continue
            if self.quote in line:
                cells = self._split_quoted(line, number, lines)
            else:
                cells = _split_plain(line, self.delimiter)
            if self.delimiter == SPACES and "#" in cells[2:]:
                cells = cells[: cells.index("#", 2)]
            if any(cells):
                started = True
                yield Row(number, cells)
        if skipped:
            note = f"Skipped {count(len(skipped), 'comment')} among the rows, from line "
            self.notes[1:] = [f"{note}{skipped[0]} on."]

    def split(self, line: str) -> list[str]:
        return _split_plain(line, self.delimiter)

    def _is_comment(self, line: str) -> bool:
        if line.startswith(SPREADSHEET_ERRORS):
            return False
        if self._numeric_ids or _SURE_COMMENT.match(line):
            return True
        return not 1 < len(self.split(_QUOTED.sub("q", line))) == self._width

    def _split_quoted(self, line: str, number: int, more: Iterator[tuple[int, str]]) -> list[str]:
        line, cells, position, quote = line.rstrip(" "), [], 0, self.quote
        while True:
            match = self._cell.match(line, position)
            assert match is not None  # the last alternative matches anything
            if match["open"] is not None or (match["bare"] and "\n" in match["bare"]):
                following = next(more, None) if line.count("\n") < LINES_IN_A_CELL else None
                if following is None or match["open"] is None:
                    raise InputError(f"Line {number} opens a quote that is never closed.")
                line += "\n" + following[1]
                continue
            if match["doubled"] is not None:
                cells.append(match["doubled"].replace(quote * 2, quote).strip())
            elif match["escaped"] is not None:
                cells.append(match["escaped"].replace("\\" + quote, quote).strip())
            else:
                cells.append(match["bare"].strip())
            if not match["end"]:
                return cells
            position = match.end()

    def regular_columns(self, first: Row) -> list[Column] | None:
        if len(self.text) < QUICK_FROM_BYTES or len(self.delimiter.encode()) > 1:
            return None
        start = 0
        for _ in range(first.line - 1):
            start = self.text.index(b"\n", start) + 1
        body = self.text[start:].rstrip(b"\n")
        quoted = b'"' in body
        if self.delimiter == SPACES and not quoted:
            body = _single_spaced(body)
        if self._is_irregular(body, quoted):
            return None
        names = list(map(str, range(len(first.cells))))
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(body),
                pyarrow.csv.ReadOptions(column_names=names, block_size=1 << 23),
                pyarrow.csv.ParseOptions(delimiter=self.delimiter),
                pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
            )
        except pa.ArrowException:
            return None
        columns = table.columns
        if not body.isascii() or any(c != self.delimiter and c.encode() in body for c in " \t"):
            columns = [pc.utf8_trim_whitespace(column) for column in columns]
        filled = (pc.min(pc.binary_length(column)).as_py() for column in columns)
        complete = all(filled) if self.delimiter == SPACES else any(filled)
        return columns if complete and table.num_rows == body.count(b"\n") + 1 else None

    def _is_irregular(self, body: bytes, quoted: bool) -> bool:
        """Whether Arrow's parser could disagree with `rows` and not notice."""
        if self.quote != '"':
            return True
        for mark in (b"#", b"%", b"// "):
            if mark in body and re.search(rb"\n[ \t]*" + mark + rb"| # ", body):
                return True
        edge = re.escape(self.delimiter.encode()) + b"\n"
        inner_quote = rb'"(?<=[^%b]")[^%b]' % (edge, edge)
        return quoted and (body.count(b'"') % 2 == 1 or bool(re.search(inner_quote, body)))


def _single_spaced(body: bytes) -> bytes:
    body = body.replace(b"\t", b" ")
    while b"  " in body:
        body = body.replace(b"  ", b" ")
    return body.replace(b" \n", b"\n").replace(b"\n ", b"\n").strip(b" ")


def _split_plain(line: str, delimiter: str) -> list[str]:
    if delimiter != SPACES:
        return [cell.strip() for cell in line.split(delimiter)]
    return line.split() if line.isascii() else re.findall(r"[^ \t]+", line.strip())


def _cell_pattern(delimiter: str, quote: str) -> re.Pattern[str]:
    """One cell and its delimiter. Unlike the csv module, this never drops a stray quote."""
    mark = r"[ \t]+" if delimiter == SPACES else re.escape(delimiter)
    pad = r"[ \xa0]*" if delimiter == "\t" else r"[ \t\xa0]*"
    after = "" if delimiter == SPACES else pad
    doubled = f"(?:[^{quote}]|{quote}{quote})*+"
    return re.compile(
        rf"{pad}(?:{quote}(?P<doubled>{doubled}){quote}{after}"
        rf"|{quote}(?P<escaped>(?:\\{quote}|[^{quote}])*+){quote}{after}"
        rf"|{quote}(?P<open>{doubled})\Z"
        rf"|(?P<bare>.*?))(?P<end>{mark}|\Z)",
        re.DOTALL,
    )


def _sniff(lines: list[str]) -> str:
    """The delimiter under which the most lines agree. Spaces are the last resort."""
    best, best_score = SPACES, (False, 0.0)
    for delimiter in DELIMITERS:
        rows = [_split_plain(line, delimiter) for line in lines if delimiter in line]
        if delimiter == SPACES or not rows:
            continue
        agreeing = Counter(map(len, rows)).most_common(1)[0][1]
        named = any(names_ends(row) for row in rows[:10])
        last = sum(delimiter in line for line in lines[-3:]) > 1
        if named or len(rows) >= len(lines) / 2 or last:
            # A delimiter that is on nearly every line needs no more: rows may be ragged.
            score = (named, 1.0 if len(rows) == len(lines) else agreeing / len(lines))
            if score > best_score:
                best, best_score = delimiter, score
    return SPACES if not best_score[0] and _spaces_fit_better(lines, best) else best


def _spaces_fit_better(lines: list[str], delimiter: str) -> bool:
    if lines[1:] and delimiter not in lines[0] and not re.search(r"\s\d*\.\d+$", lines[0]):
        lines = lines[1:]  # may be a title
    rows = [line.split() for line in lines]
    if len(set(map(len, rows))) > 1 or len(rows[0]) < 2:
        return False
    if delimiter == "\t":  # tabs that only align, or that mix with spaces
        shapes = {tuple(len(cell.split()) for cell in line.strip().split("\t")) for line in lines}
        if all(map(is_number, chain(*rows))):
            return any(set(shape) != {1} for shape in shapes)
        weighted = len(rows[0]) == 3 and all(is_number(row[2]) for row in rows[1:])
        return len(set(map(len, shapes))) > 1 or (weighted and len(shapes) > 1)
    everywhere = all(delimiter in line for line in lines)
    if not everywhere and all(row[2:] and is_number(row[2]) for row in rows):
        return True
    if any(token[0] in ",;|" or token[-1] in ",;|" for token in chain(*rows)):
        return False
    decimal_commas = all(
        position >= 2 and re.fullmatch(r"-?\d+,\d+([eE]-?\d+)?%?", token)
        for row in rows
        for position, token in enumerate(row)
        if delimiter in token
    )
    return decimal_commas or not everywhere
