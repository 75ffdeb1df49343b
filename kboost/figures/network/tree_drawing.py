"""A tree with each person's exact chance and gain, and the chances on its edges."""

import math

from kboost.figures.network.drawing import Drawing, Edge, LegendItem, Node
from kboost.figures.network.tree_layout import Arc, Layers
from kboost.figures.style import palette
from kboost.studies.trees import TreeState
from kboost.text.digits import figure_of, short_percent
from kboost.text.names import shortened

MAX_ALL_LABELLED = 40
LABELLED_IN_A_CROWD = 16  # in a larger drawing, besides the boosted: those who gain most
MAX_WITH_CHANCES = 20  # among more people, the edges' labels would run into each other
SHORT_NAME = 6  # where any is longer, names get a line of their own
LONGEST_NAME = 26
BEND = 0.2  # parts the two directions of a tie, so that each has room for its label


def tree_drawing(layers: Layers, reading: TreeState, *, label: str, unit: str) -> Drawing:
    """Size shows a node's chance and colour its gain. `label` is "both", "gain" or "name"."""
    nodes = _nodes(layers, reading, label, unit)
    arcs = _arcs_in_play(layers, reading)
    labelled = arcs if len(nodes) <= MAX_WITH_CHANCES else set()
    edges = [edge for tie in layers.ties for edge in _edges_of(tie, layers, reading, labelled)]
    most = float(reading.gain.max())
    scale = f"Gain if boosted next: 0 to {figure_of(most)}" if most else "No single boost gains"
    legend = [
        LegendItem("Seed", palette.SEED, palette.SEED_SHAPE),
        LegendItem("Boosted", palette.BOOSTED, palette.BOOSTED_SHAPE),
        LegendItem(scale, palette.GAIN, fade_from=palette.NO_GAIN),
        LegendItem("Larger: likelier reached", palette.NO_GAIN),
        LegendItem(_about_edges(layers, bool(labelled)), palette.GREY, line="solid"),
    ]
    left, top, right, bottom = Drawing(nodes).extent()
    room = (bottom - top) / 20  # for the zoom buttons, and for a second line under the last row
    below = room if any(node.detail for node in nodes) else 0
    return Drawing(nodes, edges, legend, (left, top - room, right, bottom + below))


def _nodes(layers: Layers, reading: TreeState, label: str, unit: str) -> list[Node]:
    most, crowded = float(reading.gain.max()), len(layers.position) > MAX_ALL_LABELLED
    labelled = set(layers.position)
    if crowded:
        by_gain = sorted(layers.position, key=lambda node: -reading.gain[node])
        labelled = {node for node in by_gain[:LABELLED_IN_A_CROWD] if reading.gain[node]}
    longest = max(len(reading.labels[node]) for node in layers.position)
    one_line = longest <= SHORT_NAME and len(layers.position) <= MAX_WITH_CHANCES
    nodes, sides = [], _label_sides(layers)
    for node, (x, y) in layers.position.items():
        name, chance, gain = reading.labels[node], reading.chance[node], reading.gain[node]
        shape, color, prospect = _look(reading, node, most, unit)
        text, detail = shortened(name, LONGEST_NAME), ""
        figures = f"{short_percent(chance)} {_gain_label(gain, most)}".strip()
        if label != "name" and node not in labelled and not reading.is_boosted[node]:
            text = ""
        elif label == "gain":
            text = _gain_label(gain, most)
        elif label == "both" and one_line:
            text = f"{text}: {figures}"
        elif label == "both":
            detail = figures
        size = (9 if crowded else 14) * (0.45 + 0.55 * float(chance) ** 0.5)
        tooltip = f"{name}\nChance of being reached: {figure_of(100 * chance)}%\n{prospect}"
        words = {"tooltip": tooltip, "label_side": sides.get(node, ""), "detail": detail}
        nodes.append(Node(name, x, y, text, shape, color, size, **words))
    return nodes


def _look(reading: TreeState, node: int, most: float, unit: str) -> tuple[str, str, str]:
    """Return a node's shape and colour, and what its tooltip says about boosting it."""
    gain, is_seed = reading.gain[node], reading.is_seed[node]
    if reading.is_boosted[node]:
        shape = palette.SEED_SHAPE if is_seed else palette.BOOSTED_SHAPE
        return shape, palette.BOOSTED, "Boosted. Click to undo."
    prospect = f"Gain if boosted: {figure_of(gain)} ({unit})"
    if not reading.can_boost[node]:
        prospect = "A seed" if is_seed else "No boost is allowed or of use here"
    if is_seed:
        return palette.SEED_SHAPE, palette.SEED, prospect
    share = gain / most if most else 0.0
    return "dot", palette.blend(palette.NO_GAIN, palette.GAIN, share), prospect


def _arcs_in_play(layers: Layers, reading: TreeState) -> set[Arc]:
    """Find the directions in which a campaign can cross a tie: away from a seed, into no seed."""
    arcs = [arc for arc in layers.chances if not reading.is_seed[arc[1]]]
    waiting = [arc for arc in arcs if reading.is_seed[arc[0]]]
    found = set(waiting)
    while waiting:
        came_from, person = waiting.pop()
        onward = {(u, v) for u, v in arcs if u == person and v != came_from} - found
        found |= onward
        waiting += onward
    return found


def _edges_of(tie: Arc, layers: Layers, reading: TreeState, labelled: set[Arc]) -> list[Edge]:
    """Draw a tie as an arrow for each labelled direction, or as one line where that says all."""
    names, chances = reading.labels, layers.chances
    directions = [arc for arc in (tie, tie[::-1]) if arc in chances]
    tooltip = "\n".join(
        "{} → {}: {}, boosted {}".format(names[u], names[v], *map(_percent, chances[u, v]))
        for u, v in directions
    )
    shown = {
        arc: "{}\n({})".format(*map(_percent, chances[arc]))
        for arc in directions
        if arc in labelled
    }
    texts = set(shown.values())
    if not shown or len(texts) < len(shown):
        ends = names[tie[0]], names[tie[1]]
        return [Edge(*ends, arrow=False, label="".join(texts), tooltip=tooltip)]
    bend = BEND if len(shown) > 1 else 0.0
    return [
        Edge(names[u], names[v], label=text, tooltip=tooltip, bend=bend)
        for (u, v), text in shown.items()
    ]


def _about_edges(layers: Layers, labelled: bool) -> str:
    if labelled:
        return "Chance to convince (if boosted)"
    if len(chances := set(layers.chances.values())) == 1:
        return "Each edge: {} ({} if boosted)".format(*map(_percent, chances.pop()))
    return "Point at an edge for its chances"


def _percent(chance: float) -> str:
    return f"{figure_of(100 * chance)}%"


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
