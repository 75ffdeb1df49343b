"""Drawings of a network: its seeds, a boosted set, the gain, and one cascade."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from kboost.figures.network.drawing import Drawing, Edge, LegendItem, Node, Step
from kboost.figures.network.excerpt import Excerpt
from kboost.figures.sentences import change, percent
from kboost.figures.style import palette
from kboost.model.arrays import Floats, Ints
from kboost.model.results import CampaignResult

ALL_LABELS_UP_TO = 80  # nodes
PROBABILITIES_UP_TO = 24  # edges
FEW_MARKED = 30
MAX_STEPS = 60
HUBS_NAMED = 12
MIN_RADIUS, MAX_RADIUS = 2.5, 14.0
# Who is in a part of a network, from `Atlas.around_result` and from `Atlas.around_seeds`:
AROUND_RESULT = "the first boosts, who sets them off and who gains from them"
AROUND_SEEDS = "the main seeds and the best connected"
THANKS_TO_BOOSTS = palette.VERMILION
IN_PLACE, IN_PLACE_SHAPE = palette.VERMILION, "hexagon"
ROLES = {  # in order of precedence
    "seed": LegendItem("Seed", palette.SEED, palette.SEED_SHAPE),
    "boosted": LegendItem("Boost these", palette.BOOSTED, palette.BOOSTED_SHAPE),
    "own": LegendItem("In your own set", palette.OWN, palette.OWN_SHAPE),
    "already": LegendItem("Boosted already", IN_PLACE, IN_PLACE_SHAPE),
}
ROLE_WORDS = {
    "seed": "seed",
    "boosted": "boosted",
    "own": "your own set",
    "already": "boosted already",
}


def draw_roles(
    excerpt: Excerpt,
    *,
    seeds: Collection[str] = (),
    boosted: Collection[str] = (),
    own: Collection[str] = (),
    already: Collection[str] = (),
) -> Drawing:
    """Each role has a shape and a colour, and a second role shows as a ring. Pass sets."""
    network, count = excerpt.network, len(excerpt.nodes)
    members = {"seed": seeds, "boosted": boosted, "own": own, "already": already}
    size = float(np.clip(70 / np.sqrt(max(count, 1)), 4, 14))
    emphasis = 1.0 if len(seeds) + len(boosted) <= FEW_MARKED else 0.6
    nodes, legend = [], {}
    for node, (x, y) in zip(excerpt.nodes.tolist(), excerpt.points.tolist(), strict=True):
        label = network.labels[node]
        shown = label if count <= ALL_LABELS_UP_TO else ""
        drawn = Node(label, round(x, 3), round(y, 3), shown, size=round(size, 1), tooltip=label)
        if roles := [role for role in ROLES if label in members[role]]:
            look = ROLES[roles[0]]
            if len(roles) > 1:
                text = f"{ROLE_WORDS[roles[0]].capitalize()} and {ROLE_WORDS[roles[1]]}"
                look = replace(look, text=text, ring=ROLES[roles[1]].color)
            legend[len(roles[:2]), list(ROLES).index(roles[0]), look.text] = look
            drawn = replace(
                drawn,
                label=label,
                shape=look.shape,
                color=look.color,
                ring=look.ring,
                size=round(size + (3.5 if look.shape == "square" else 5.5) * emphasis, 1),
                tooltip=f"{label} ({', '.join(ROLE_WORDS[role] for role in roles)})",
            )
        nodes.append(drawn)
    items = [legend[order] for order in sorted(legend)]
    return Drawing(nodes, _edges(excerpt), items, excerpt.bounds)


def sized_by_degree(drawing: Drawing, outgoing: Ints, incoming: Ints) -> Drawing:
    """Size each node by its edges in the whole network, drawn or not, and name the largest."""
    degrees = outgoing + incoming
    top = max(int(degrees.max(initial=0)), 1)
    largest = min(MAX_RADIUS, 170 / np.sqrt(max(len(degrees), 1)))
    sizes = MIN_RADIUS + (largest - MIN_RADIUS) * np.sqrt(degrees / top)
    hubs = set(np.argsort(-degrees, kind="stable")[:HUBS_NAMED].tolist())
    nodes = [
        replace(
            node,
            size=round(float(sizes[at]), 1),
            label=node.id if at in hubs else node.label,
            tooltip=f"{node.tooltip}\nEdges: {outgoing[at]:,} out, {incoming[at]:,} in",
        )
        for at, node in enumerate(drawing.nodes)
    ]
    scale = LegendItem(f"Larger with more edges, in and out (up to {top:,})")
    return replace(drawing, nodes=nodes, legend=[*drawing.legend, scale])


def left_out_sentence(drawing: Drawing, excerpt: Excerpt, who: str) -> str:
    """What a drawing of the excerpt leaves out, if anything. `who` says which nodes it has."""
    network = excerpt.network
    drawn = sum(1 if edge.arrow else 2 for edge in drawing.edges)
    edges = f"{drawn:,} of its {network.m:,} edges"
    if not excerpt.whole:
        return (
            f"This is only a part of the network: {len(excerpt.nodes):,} of its {network.n:,} "
            f"people ({who}), and {edges} (the strongest between them)."
        )
    return f"Everyone in the network is drawn, but only {edges} (each person’s strongest)." * (
        drawn < network.m
    )


def with_chances(drawing: Drawing, excerpt: Excerpt, result: CampaignResult, *, by: str) -> Drawing:
    """Add the chances of being reached to tooltips, and shade nodes by "gain" or "chance"."""
    before, after = result.reached_before[excerpt.nodes], result.reached_after[excerpt.nodes]
    nodes = [
        replace(node, tooltip=f"{node.tooltip}\nChance of being reached: {change(old, new)}")
        for node, old, new in zip(drawing.nodes, before.tolist(), after.tolist(), strict=True)
    ]
    drawing = replace(drawing, nodes=nodes)
    if by == "gain":
        return shaded(drawing, after - before, "Gain in chance of being reached", points=True)
    if by == "chance":
        return shaded(drawing, after, "Chance of being reached, with boosts", points=False)
    return drawing


def shaded(drawing: Drawing, shares: Floats, title: str, *, points: bool) -> Drawing:
    """Colour the nodes without a role from grey to green, the greenest at the largest share."""
    top = max(
        (s for n, s in zip(drawing.nodes, shares, strict=True) if n.shape == "dot"), default=0
    )
    if top <= 0:
        return drawing
    nodes = [
        replace(node, color=palette.blend(palette.NO_GAIN, palette.GAIN, share / top))
        if node.shape == "dot"
        else node
        for node, share in zip(drawing.nodes, shares.tolist(), strict=True)
    ]
    reach = percent(top).replace("%", " points") if points else percent(top)
    scale = LegendItem(f"{title}: 0 to {reach}", palette.GAIN, fade_from=palette.NO_GAIN)
    return replace(drawing, nodes=nodes, legend=[*drawing.legend, scale])


def with_groups(drawing: Drawing, excerpt: Excerpt, names: Sequence[str], member: Ints) -> Drawing:
    """Colour nodes by group, as `groups_of` gives them. Roles keep their shapes."""
    colors = palette.SERIES[:-1]  # grey is for all further groups
    places = member[excerpt.nodes].tolist()
    nodes = [
        replace(
            node,
            color=colors[place] if place < len(colors) else palette.NO_GAIN,
            ring=palette.GREY if node.shape == palette.SEED_SHAPE else None,
            tooltip=f"{node.tooltip}\nGroup: {names[place]}",
        )
        for node, place in zip(drawing.nodes, places, strict=True)
    ]
    legend = [replace(item, color=palette.PLAIN) for item in drawing.legend if not item.ring]
    legend += [LegendItem(names[at], color) for at, color in enumerate(colors) if at in places]
    if max(places, default=0) >= len(colors):
        legend.append(LegendItem("Smaller groups", palette.NO_GAIN))
    return replace(drawing, nodes=nodes, legend=legend)


def with_edges_of(drawing: Drawing, label: str) -> Drawing:
    """Bring out one node's edges."""
    strong = palette.GREY
    edges = [
        replace(edge, color=strong, width=edge.width + 1)
        if label in (edge.source, edge.target)
        else edge
        for edge in drawing.edges
    ]
    return replace(drawing, edges=edges)


def with_cascade(drawing: Drawing, excerpt: Excerpt, before: Ints, after: Ints) -> Drawing:
    """One step a round. `before` and `after` give each node's round, or −1 for never."""
    rounds = int(max(before.max(), after.max()))
    totals = [np.cumsum(np.bincount(r[r >= 0], minlength=rounds + 1)) for r in (before, after)]
    before, after = before[excerpt.nodes], after[excerpt.nodes]
    anyway = np.where(before >= 0, palette.SEED, THANKS_TO_BOOSTS).tolist()
    steps = []
    for now in _spread_evenly(rounds):
        reached = np.flatnonzero((after >= 0) & (after <= now)).tolist()
        title = f"Round {now} of {rounds}" if now else "The start"
        caption = f"{title}: {totals[0][now]:,} reached without boosts, {totals[1][now]:,} with."
        steps.append(Step(caption, {drawing.nodes[at].id: anyway[at] for at in reached}))
    nodes = [replace(node, color=palette.NO_GAIN, ring=_ring_of(node)) for node in drawing.nodes]
    legend = [
        LegendItem("Seed", palette.SEED, palette.SEED_SHAPE),
        LegendItem("Boosted", palette.NO_GAIN, palette.BOOSTED_SHAPE, ring=palette.BOOSTED),
        LegendItem("Reached either way", palette.SEED),
        LegendItem("Reached only thanks to boosts", THANKS_TO_BOOSTS),
        LegendItem("Not reached", palette.NO_GAIN),
    ]
    return replace(drawing, nodes=nodes, legend=legend, steps=steps)


def _ring_of(node: Node) -> str | None:
    return node.ring if node.shape in ("dot", palette.SEED_SHAPE) else node.color


def _spread_evenly(rounds: int) -> Iterable[int]:
    return np.unique(
        np.linspace(0, rounds, min(rounds + 1, MAX_STEPS)).round().astype(int)
    ).tolist()


def _edges(excerpt: Excerpt) -> list[Edge]:
    """A tie that runs both ways is one line without arrows, unless edges are few."""
    network, few = excerpt.network, len(excerpt.edges) <= PROBABILITIES_UP_TO
    columns = (network.sources, network.targets, network.p)
    rows = zip(*(column[excerpt.edges].tolist() for column in columns), strict=True)
    chances = {(u, v): p for u, v, p in rows}
    opacity = float(np.clip(9 / np.sqrt(max(len(chances), 1)), 0.25, 0.9))
    color, edges = palette.faded(palette.GREY, opacity), []
    for (u, v), p in chances.items():
        source, target = network.labels[u], network.labels[v]
        if few:
            edges.append(Edge(source, target, color=color, label=f"{p:.2g}"))
        elif u < v or (v, u) not in chances:
            edges.append(
                Edge(source, target, color=color, width=1, arrow=not _has_edge(excerpt, v, u))
            )
    return edges


def _has_edge(excerpt: Excerpt, source: int, target: int) -> bool:
    network = excerpt.network
    targets = network.targets[network.indptr[source] : network.indptr[source + 1]]
    at = targets.searchsorted(np.int32(target))
    return bool(at < len(targets) and targets[at] == target)
