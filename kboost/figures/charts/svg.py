"""A drawing and a curve as plain SVG, for a report that needs no script and no network.

Every text is escaped here, and so the pictures are `Markup`, which the templates pass on.
"""

import math
from html import escape
from typing import Any

import numpy as np
from markupsafe import Markup

from kboost.figures.network.drawing import Drawing, LegendItem
from kboost.figures.style import palette
from kboost.model.arrays import Floats, Ints

WIDTH = 860
CORNERS = {  # the number of corners, and the direction of the first in degrees
    "square": (4, 45),
    "diamond": (4, 0),
    "triangle": (3, -90),
    "hexagon": (6, 0),
}
LONGEST_LABEL = 26


def drawing_svg(drawing: Drawing, alt: str, height: int = 520) -> Markup:
    left, top, right, bottom = drawing.extent()
    places = {
        node.id: (_along(node.x, left, right, WIDTH, 60), _along(node.y, top, bottom, height, 36))
        for node in drawing.nodes
    }
    sizes = {node.id: node.size for node in drawing.nodes}
    parts = [
        '<marker id="tip" viewBox="0 0 8 6" refX="8" refY="3" markerWidth="7" markerHeight="6" '
        f'orient="auto"><path d="M0 0 8 3 0 6Z" fill="{palette.GREY}"/></marker>'
    ]
    for edge in drawing.edges:
        start, end = (complex(*places[node]) for node in (edge.source, edge.target))
        if edge.arrow and start != end:
            end -= (end - start) / abs(end - start) * sizes[edge.target]
        tip = ' marker-end="url(#tip)"' * edge.arrow
        parts.append(
            f'<path d="M{start.real:.1f} {start.imag:.1f} {end.real:.1f} {end.imag:.1f}" '
            f'stroke="{edge.color}" stroke-width="{edge.width}"{tip}/>'
        )
    for node in sorted(drawing.nodes, key=lambda node: node.size):
        mark = _mark(node.shape, *places[node.id], node.size, node.color, node.ring)
        parts.append(f"<g><title>{escape(node.tooltip)}</title>{mark}</g>")
    taken: list[tuple[float, float, float]] = []
    for node in sorted(drawing.nodes, key=lambda node: -node.size):
        (x, y), text = places[node.id], node.label[:LONGEST_LABEL]
        half, y = 3.5 * len(text), y + node.size + 13
        if text and all(abs(x - u) > half + w or abs(y - v) > 13 for u, v, w in taken):
            taken.append((x, y, half))
            parts.append(_text(x, y, text))
    return _svg(parts, alt, height)


def legend_html(drawing: Drawing) -> Markup:
    item_html = Markup("<span>{} {}</span>")
    items = (item_html.format(legend_mark(item), item.text) for item in drawing.legend)
    return Markup('<div class="legend">{}</div>').format(Markup().join(items))


def legend_mark(item: LegendItem) -> Markup:
    colors = (
        [palette.blend(item.fade_from, item.color, s) for s in (0, 0.5, 1)]
        if item.fade_from
        else [item.color]
    )
    marks = [
        _mark(item.shape, 9 + 14 * at, 9, 6.5, color, item.ring) for at, color in enumerate(colors)
    ]
    return Markup(f'<svg width="{4 + 14 * len(marks)}" height="18">{"".join(marks)}</svg>')


def curve_svg(
    counts: Ints | Floats,
    rows: Floats,
    x_title: str,
    y_title: str,
    height: int = 300,
    *,
    point: tuple[float, float, str] | None = None,
    upright: tuple[float, str] | None = None,
) -> Markup:
    """A line in its band. `rows` holds (mean, low, high) for each count.

    `point` and `upright` are a labelled mark at (x, y), and a labelled line at x.
    """
    x_ticks = _ticks(counts.max(), least_step=1 if counts.dtype.kind == "i" else 1e-9)
    y_ticks = _ticks(max(rows.max(), point[1] if point else 0))
    widest_x, widest_y = (max(len(f"{t:,.12g}") for t in ticks) for ticks in (x_ticks, y_ticks))
    left, right, top, bottom = 40 + 8 * widest_y, WIDTH - 10 - 4 * widest_x, 26, height - 45

    def x_of(values: Any) -> Any:
        return left + values / x_ticks[-1] * (right - left)

    def y_of(values: Any) -> Any:
        return bottom - values / y_ticks[-1] * (bottom - top)

    def points(xs: Floats, ys: Floats) -> str:
        return " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(x_of(xs), y_of(ys), strict=True))

    parts = []
    for tick, y in zip(y_ticks, y_of(y_ticks), strict=True):
        parts.append(
            f'<path d="M{left} {y:.1f}H{right}" stroke="{palette.faded(palette.GREY, 0.3)}"/>'
        )
        parts.append(_text(left - 8, y + 4, f"{tick:,.12g}", "end"))
    parts += [
        _text(x, bottom + 18, f"{tick:,.12g}")
        for tick, x in zip(x_ticks, x_of(x_ticks), strict=True)
    ]
    band = f"{points(counts, rows[:, 2])} {points(counts[::-1], rows[::-1, 1])}"
    parts += [
        f'<polygon points="{band}" fill="{palette.faded(palette.BOOSTED, 0.25)}"/>',
        f'<polyline points="{points(counts, rows[:, 0])}" fill="none" stroke="{palette.BOOSTED}" '
        'stroke-width="2.5"/>',
        _text((left + right) / 2, height - 8, x_title),
        f'<g transform="rotate(-90)">{_text(-(top + bottom) / 2, 16, y_title)}</g>',
    ]
    if upright:
        x = x_of(upright[0])
        parts += [
            f'<path d="M{x:.1f} {top}V{bottom}" stroke="{palette.VERMILION}" stroke-width="1.5" '
            'stroke-dasharray="5 4"/>',
            _text(x + 8, bottom - 8, upright[1], "start")
            if x < WIDTH * 0.65
            else _text(x - 8, bottom - 8, upright[1], "end"),
        ]
    if point:
        x, y = x_of(point[0]), y_of(point[1])
        side = -1 if x > left + 80 else 1
        label = _text(x + 8 * side, y - 10, point[2], "end" if side < 0 else "start")
        parts += [_mark("circle", x, y, 6, palette.BLUE, None), label]
    return _svg(parts, f"{y_title} against {x_title.lower()}", height)


def share_bar(before: float, after: float) -> Markup:
    """A share of a whole, with the part that is there anyway in grey."""
    bars = (
        (1, palette.faded(palette.GREY, 0.15)),
        (after, palette.BOOSTED),
        (before, palette.GREY),
    )
    shapes = (f'<rect width="{120 * x:.1f}" height="10" fill="{color}"/>' for x, color in bars)
    start = '<svg class="share" width="120" height="10" aria-hidden="true">'
    return Markup(f"{start}{''.join(shapes)}</svg>")


def _ticks(highest: float, least_step: float = 1e-9) -> Floats:
    rough = max(highest / 6, least_step)
    unit = 10 ** math.floor(math.log10(rough))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
    return step * np.arange(max(math.ceil(highest / step), 1) + 1.0)


def _along(value: float, low: float, high: float, room: float, margin: float) -> float:
    return margin + (value - low) / (high - low) * (room - 2 * margin) if high > low else room / 2


def _mark(shape: str, x: float, y: float, size: float, color: str, ring: str | None) -> str:
    paint = f'fill="{color}"' + (f' stroke="{ring}" stroke-width="3"' if ring else "")
    if shape not in CORNERS:
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{size}" {paint}/>'
    corners, first = CORNERS[shape]
    angles = np.radians(first + 360 * np.arange(corners) / corners)
    points = (f"{x + 1.2 * size * np.cos(a):.1f},{y + 1.2 * size * np.sin(a):.1f}" for a in angles)
    return f'<polygon points="{" ".join(points)}" {paint}/>'


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'


def _svg(parts: list[str], alt: str, height: int) -> Markup:
    start = f'<svg viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{escape(alt)}">'
    return Markup(f"{start}{''.join(parts)}</svg>")
