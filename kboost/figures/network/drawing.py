"""A picture of a graph as plain data. The dashboard shows it and reports clicks.

All text is shown as typed, never as markup. Sizes and widths are in screen pixels. Positions are
in any unit, with y growing downward: they are stretched to fill the view.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from kboost.figures.style import palette

LineStyle = Literal["solid", "dashed", "dotted"]


@dataclass(frozen=True)
class Node:
    id: str  # what a click reports
    x: float
    y: float
    label: str = ""  # where labels would overlap, those of larger nodes win
    shape: str = "dot"  # dot, square, diamond, triangle, triangleDown, star or hexagon
    color: str = palette.PLAIN
    size: float = 10  # the radius
    ring: str | None = None  # the colour of a thick outline
    tooltip: str = ""
    label_side: str = ""  # below, above, right or left: where to try the label first
    detail: str = ""  # a second line; where room is short, the label is cut to let it stay


@dataclass(frozen=True)
class Edge:
    source: str
    target: str
    style: LineStyle = "solid"
    color: str = palette.GREY
    width: float = 1.5
    arrow: bool = True
    label: str = ""
    tooltip: str = ""
    bend: float = 0.0  # 0 is straight; opposite edges with arrows part by themselves
    id: str | None = None  # what a click reports; without one, the edge takes no clicks


@dataclass(frozen=True)
class LegendItem:
    """A node's look, or with `line` an edge's, or with `fade_from` a colour scale."""

    text: str
    color: str = palette.PLAIN
    shape: str = "dot"
    ring: str | None = None
    line: LineStyle | None = None
    fade_from: str | None = None


@dataclass(frozen=True)
class Step:
    """One frame of an animation that plays in the browser: the nodes whose colour differs."""

    caption: str
    colors: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Drawing:
    nodes: Sequence[Node]
    edges: Sequence[Edge] = ()
    legend: Sequence[LegendItem] = ()
    # (left, top, right, bottom). Give it to keep nodes in place while others come and go.
    bounds: tuple[float, float, float, float] | None = None
    steps: Sequence[Step] = ()

    def extent(self) -> tuple[float, float, float, float]:
        """The part of the plane that fills the view."""
        if self.bounds is not None:
            return self.bounds
        xs, ys = [n.x for n in self.nodes] or [0.0], [n.y for n in self.nodes] or [0.0]
        return min(xs), min(ys), max(xs), max(ys)

    def to_dict(self) -> dict[str, Any]:
        """Plain values, ready for JSON."""
        parts = ("nodes", "edges", "legend", "steps")
        return {
            "bounds": [float(side) for side in self.extent()],
            **{part: [_plain(item) for item in getattr(self, part)] for part in parts},
        }


def _plain(item: object) -> dict[str, Any]:
    """The item's fields without the empty ones, and with numpy's scalars as Python's."""
    return {
        name: value.item() if hasattr(value, "item") else value
        for name, value in vars(item).items()
        if value is not None and (name in ("id", "source", "target") or value != "")
    }
