"""The blocks that an outline is made of. Their text is plain: each renderer escapes it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go


@dataclass(frozen=True)
class Sentence:
    """A finding, with the figure that it is about between its start and its end, in bold."""

    start: str
    figure: str = ""
    end: str = ""

    def __str__(self) -> str:
        return self.start + self.figure + self.end


@dataclass(frozen=True)
class Note:
    """Small print. A caveat says what the figures rest on, and a warning is a reason for doubt."""

    text: str
    kind: Literal["remark", "caveat", "warning"] = "remark"

    def __str__(self) -> str:
        return f"Warning: {self.text}" if self.kind == "warning" else self.text


@dataclass(frozen=True)
class Tags:
    """Conditions of a few words each, such as "Deadline: 3 rounds"."""

    texts: Sequence[str]

    def __str__(self) -> str:
        return ". ".join(self.texts) + "."


@dataclass(frozen=True)
class Facts:
    """Values under their names. As `tiles`, they are a few large figures side by side."""

    values: Mapping[str, str]
    tiles: bool = False


@dataclass(frozen=True)
class Table:
    """Cells that are already rounded and worded, by the titles of their columns.

    Attributes:
        columns: The cells.
        shown: How many rows a reader sees at first. By default, all that it holds.
        total: How many rows there are in all, if it holds only the first.
        shares: For each row, a share before and after, which a report draws as a bar.
    """

    columns: Mapping[str, Sequence[str]]
    shown: int | None = None
    total: int = 0
    shares: Sequence[tuple[float, float]] = ()

    @classmethod
    def of(cls, frame: pd.DataFrame, *, shown: int | None = None, total: int = 0) -> Table:
        columns = {str(title): [str(cell) for cell in cells] for title, cells in frame.items()}
        return cls(columns, shown, total)

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*self.columns.values(), strict=True))

    def cut_sentence(self, whole: str) -> str:
        """Say that rows are left out, if any are, and that `whole` has them."""
        shown = len(self.rows[: self.shown])
        total = max(self.total, len(self.rows))
        return f"These are {shown:,} of {total:,}. {whole} has them all." if shown < total else ""


@dataclass(frozen=True)
class Chart:
    """One chart in the form that each medium can show. A medium without its form skips it.

    The forms are functions, so that nothing is drawn or imported until it is needed.

    Attributes:
        alt: What it shows, for a screen reader.
        figure, data: For a page, the plotly figure and the table behind its CSV button.
        svg: For a report, a picture from `figures.charts.svg`.
        table: For a terminal and a notebook's summary.
    """

    alt: str
    figure: Callable[[], go.Figure] | None = None
    data: Callable[[], pd.DataFrame] | None = None
    svg: Callable[[], str] | None = None
    table: Table | None = None


Block: TypeAlias = Sentence | Note | Tags | Facts | Table | Chart


@dataclass(frozen=True)
class Section:
    """The blocks on one topic. A medium picks sections by `key`; "answer" comes first."""

    key: str
    heading: str
    blocks: Sequence[Block]


Outline: TypeAlias = list[Section]


def section(key: str, heading: str, *blocks: Block | str | None) -> Section:
    """A section of those blocks that say anything. A text stands for a `Sentence`."""
    given = (Sentence(block) if isinstance(block, str) else block for block in blocks)
    return Section(key, heading, [block for block in given if block and _says_anything(block)])


def outline(*sections: Section | None) -> Outline:
    """An outline of those sections that say anything."""
    return [each for each in sections if each and each.blocks]


def remarks(*texts: str | None) -> list[Note]:
    return [Note(text) for text in texts if text]


def only(sections: Iterable[Section], *keys: str) -> Outline:
    return [each for each in sections if each.key in keys]


def without(sections: Iterable[Section], *keys: str) -> Outline:
    return [each for each in sections if each.key not in keys]


def _says_anything(block: Block) -> bool:
    match block:
        case Sentence():
            return bool(str(block))
        case Note():
            return bool(block.text)
        case Tags():
            return bool(block.texts)
        case Facts():
            return bool(block.values)
        case Table():
            return bool(block.rows)
    return True
