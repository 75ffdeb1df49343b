"""A tree drawn in layers, and the charts that compare methods on trees."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from kboost.figures.network.drawing import Drawing, Edge, LegendItem, Node
from kboost.figures.style import palette
from kboost.figures.style.theme import new_figure
from kboost.model.arrays import Floats, row_starts
from kboost.model.network import Network
from kboost.studies.trees import METHODS, TreeState
from kboost.trees.structure import search

MAX_DRAWN = 127
MAX_ALL_LABELLED = 40
LABELLED_IN_A_CROWD = 16  # in a larger drawing, besides the boosted: those who gain most
MAX_ALL_NAMED = 16
LONGEST_NAME = 12  # a longer one would push the figures out of the label
MAX_IN_A_ROW = 8  # more children than this are staggered, to make room for their labels
AXES = {
    "k": "Number of boosts (k)",
    "epsilon": "Share of the best boost that may be lost (ε)",
    "nodes": "Size of the tree (nodes)",
}
# The lines often coincide, so each lies inside the one before it.
LINES = (("solid", 5, 14), ("dash", 2.5, 9), ("dot", 2, 5))


@dataclass(frozen=True)
class Layers:
    """Where the nodes of a tree, or of one part of it, are drawn."""

    position: dict[int, tuple[float, float]]
    ties: list[tuple[int, int]]  # parent and child
    ties_described: list[str]
    centre: int | None  # the node around which a part is drawn; None for the whole


def layers_of(network: Network, interest: Floats) -> Layers:
    """The whole of a small forest, or else the nodes nearest to the most interesting one."""
    parent = search(network).parent
    by_parent, starts = np.argsort(parent, kind="stable"), row_starts(parent, network.n + 1)
    centre = int(interest.argmax()) if network.n > MAX_DRAWN else None
    roots = by_parent[starts[network.n] :].tolist() if centre is None else [centre]
    order, children = list(roots), {root: list[int]() for root in roots}
    for node in order:
        near = np.append(by_parent[starts[node] : starts[node + 1]], parent[node])
        near = near[near < network.n]
        for other in near[np.argsort(-interest[near], kind="stable")][:MAX_DRAWN].tolist():
            if other not in children and len(order) < MAX_DRAWN:
                order.append(other)
                children[other] = []
                children[node].append(other)
        children[node].sort()
    ties = [(node, child) for node in order for child in children[node]]
    described = [_describe_tie(network, *tie) for tie in ties]
    return Layers(_place(roots, order, children), ties, described, centre)


def tree_drawing(layers: Layers, reading: TreeState, *, label: str, unit: str) -> Drawing:
    """Size shows a node's chance and colour its gain. `label` is "both", "gain" or "name"."""
    most, drawn = float(reading.gain.max()), len(layers.position)
    largest = 14 if drawn <= MAX_ALL_LABELLED else 9
    labelled = set(layers.position)
    if drawn > MAX_ALL_LABELLED:
        by_gain = sorted(layers.position, key=lambda node: -reading.gain[node])
        labelled = {node for node in by_gain[:LABELLED_IN_A_CROWD] if reading.gain[node]}
    nodes, sides = [], _label_sides(layers)
    for node, (x, y) in layers.position.items():
        name, chance, gain = reading.labels[node], reading.chance[node], reading.gain[node]
        share = gain / most if most else 0.0
        shape, color = "dot", palette.blend(palette.NO_GAIN, palette.GAIN, share)
        prospect = f"Gain if boosted: {figure_of(gain)} ({unit})"
        if reading.is_seed[node]:
            shape, color = palette.SEED_SHAPE, palette.SEED
        if reading.is_boosted[node]:
            shape = shape if reading.is_seed[node] else palette.BOOSTED_SHAPE
            color = palette.BOOSTED
            prospect = "Boosted. Click to undo."
        elif not reading.can_boost[node]:
            prospect = "A seed" if reading.is_seed[node] else "No boost is allowed or of use here"
        text = name if label == "name" else ""
        if label != "name" and (node in labelled or reading.is_boosted[node]):
            text = _gain_label(gain, most)
            if label == "both":
                named = reading.is_boosted[node] or drawn <= MAX_ALL_NAMED
                start = f"{name}: " if named and len(name) <= LONGEST_NAME else ""
                text = f"{start}{short_percent(chance)} {text}".strip()
        size = largest * (0.45 + 0.55 * float(chance) ** 0.5)
        tooltip = f"{name}\nChance of being reached: {figure_of(100 * chance)}%\n{prospect}"
        side = sides.get(node, "")
        nodes.append(Node(name, x, y, text, shape, color, size, tooltip=tooltip, label_side=side))
    edges = [
        Edge(reading.labels[u], reading.labels[v], arrow=False, tooltip=text)
        for (u, v), text in zip(layers.ties, layers.ties_described, strict=True)
    ]
    scale = f"Gain if boosted next: 0 to {figure_of(most)}" if most else "No single boost gains"
    legend = [
        LegendItem("Seed", palette.SEED, palette.SEED_SHAPE),
        LegendItem("Boosted", palette.BOOSTED, palette.BOOSTED_SHAPE),
        LegendItem(scale, palette.GAIN, fade_from=palette.NO_GAIN),
        LegendItem("Larger: more likely to be reached", palette.NO_GAIN),
    ]
    left, top, right, bottom = Drawing(nodes).extent()
    above = (bottom - top) / 20  # keeps the first row clear of the zoom buttons
    return Drawing(nodes, edges, legend, (left, top - above, right, bottom))


def boost_figure(table: pd.DataFrame, against: str, unit: str) -> go.Figure:
    figure = _lines(table, against, "boost", f"Boost ({unit}, exact)")
    return figure.update_yaxes(rangemode="tozero")


def time_figure(table: pd.DataFrame, against: str) -> go.Figure:
    figure = _lines(table, against, "seconds", "Time to choose (seconds, log scale)")
    low, high = np.log10(table["seconds"].min()), np.log10(table["seconds"].max())
    decades = [np.floor(low) - 0.05, np.ceil(high) + 0.05]
    return figure.update_yaxes(type="log", dtick=1, range=decades, tickformat="~g")


def figure_of(number: float, digits: int = 3) -> str:
    """So many significant digits, and all of those before the point."""
    rounded = float(f"{number:.{digits}g}")
    return f"{number:,.0f}" if rounded >= 10 ** (digits - 1) else f"{rounded:,g}"


def short_percent(chance: float) -> str:
    """A chance in few letters. Only a certain outcome shows as 0% or 100%."""
    if 0 < chance < 0.001:
        return "<0.1%"
    if 0.995 <= chance < 1:
        return ">99%"
    return f"{100 * chance:.1g}%" if chance < 0.0095 else f"{chance:.0%}"


def _label_sides(layers: Layers) -> dict[int, str]:
    """Edges to children run through the space below a node, so its label stands outward."""
    at, parents = layers.position, {child: parent for parent, child in layers.ties}
    return {
        node: "above"
        if node not in parents
        else "left"
        if at[node][0] < at[parents[node]][0]
        else "right"
        for node, child in layers.ties
        if at[child][1] > at[node][1]
    }


def _gain_label(gain: float, most: float) -> str:
    """With the decimals that show two digits of the largest gain; nothing if that rounds to 0."""
    decimals = max(0, 1 - math.floor(math.log10(most))) if most else 0
    if not (rounded := round(float(gain), decimals)):
        return ""
    return f"+{rounded:,.{decimals}f}" if decimals <= 5 else f"+{rounded:.2g}"


def _place(
    roots: list[int], order: list[int], children: dict[int, list[int]]
) -> dict[int, tuple[float, float]]:
    """Leaves side by side, each parent over its children; sideways if the tree is deep and thin."""
    if len(roots) == 1 and len(order) > MAX_IN_A_ROW and (path := _as_path(order, children)):
        width = math.ceil(math.sqrt(2 * len(path)))  # it winds to and fro
        cells = (divmod(step, width) for step in range(len(path)))
        places = ((width - 1 - column if row % 2 else column, row) for row, column in cells)
        return dict(zip(path, places, strict=True))
    depth, across, leaves = dict.fromkeys(roots, 0.0), {}, 0
    waiting = roots[::-1]
    while waiting:
        node = waiting.pop()
        stagger = 0.4 if len(children[node]) > MAX_IN_A_ROW else 0.0
        for rank, child in enumerate(children[node]):
            depth[child] = depth[node] + 1 + stagger * (rank % 3)
        waiting += children[node][::-1]
        if not children[node]:
            across[node], leaves = float(leaves), leaves + 1
    for node in reversed(order):
        if children[node]:
            across[node] = (across[children[node][0]] + across[children[node][-1]]) / 2
    if max(depth.values()) > max(leaves, 8):
        return {node: (depth[node], across[node]) for node in order}
    return {node: (across[node], depth[node]) for node in order}


def _as_path(order: list[int], children: dict[int, list[int]]) -> list[int] | None:
    """The nodes from one end to the other, if the tree has no branch."""
    root, *others = order
    if len(children[root]) > 2 or any(len(children[node]) > 1 for node in others):
        return None
    arms = [[child] for child in children[root]]
    for arm in arms:
        while children[arm[-1]]:
            arm += children[arm[-1]]
    return [*arms[0][::-1], root, *arms[1]] if len(arms) == 2 else [root, *arms[0]]


def _describe_tie(network: Network, one: int, other: int) -> str:
    lines = []
    for u, v in ((one, other), (other, one)):
        first, last = network.indptr[u : u + 2]
        edge = first + np.searchsorted(network.targets[first:last], v)
        if edge < last and network.targets[edge] == v:
            p, boosted = (figure_of(100 * side[edge]) for side in (network.p, network.p_boosted))
            lines.append(f"{network.labels[u]} → {network.labels[v]}: {p}%, boosted {boosted}%")
    return "\n".join(lines)


def _lines(table: pd.DataFrame, against: str, column: str, title: str) -> go.Figure:
    figure = new_figure(AXES[against], title)
    for series, (method, (dash, width, size)) in enumerate(
        zip(METHODS.values(), LINES, strict=True)
    ):
        rows, color = table[table["method"] == method], palette.SERIES[series]
        figure.add_scatter(
            x=rows[against],
            y=rows[column],
            name=method,
            mode="lines+markers",
            line={"color": color, "width": width, "dash": dash},
            marker={"symbol": palette.MARKERS[series], "size": size},
            hovertemplate="%{y:,.4~r}",
        )
    figure.update_xaxes(tickvals=table[against].unique(), tickformat=",")
    return figure.update_layout(hovermode="x unified")
