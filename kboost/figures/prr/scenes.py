"""Pictures of a PRR-graph at one moment of Algorithm 1, or under a boosted set."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from kboost.engine.reference import SUPER_SEED, Arc, PrrGraph
from kboost.engine.sampling.replay import BLOCKED, LIVE, UPON_BOOST
from kboost.figures.network.drawing import Drawing, Edge, LegendItem, Node
from kboost.figures.prr.layout import Positions
from kboost.figures.style import palette
from kboost.studies.prr.examples import Example
from kboost.studies.prr.what_if import STATE_NAMES, next_state
from kboost.text.amounts import count

UNTOSSED, OPENED = -1, -2  # an edge before its coin is tossed; one that a boost made live
EDGE_LOOKS = {
    UNTOSSED: LegendItem("Edge", palette.GREY, line="solid"),
    LIVE: LegendItem("Live", palette.GREEN, line="solid"),
    UPON_BOOST: LegendItem("Live upon boost", palette.ORANGE, line="dashed"),
    OPENED: LegendItem("Made live by a boost", palette.ORANGE, line="solid"),
    BLOCKED: LegendItem("Blocked", palette.GREY, line="dotted"),
}
ROOT = LegendItem("Root", palette.VERMILION, "star")
SEED = LegendItem("Seed", palette.SEED, palette.SEED_SHAPE)
MERGED = LegendItem("Super-seed", palette.SEED, "hexagon")
BOOSTED = LegendItem("Boosted", palette.OWN, palette.OWN_SHAPE)
ACTIVE = LegendItem("Active", palette.GREEN)
CRITICAL = LegendItem("Critical", ring=palette.ORANGE)
MARK = palette.PURPLE


@dataclass(frozen=True)
class Scene:
    title: str
    edges: Mapping[Arc, int]  # those that the example does not draw are left out later
    distances: Mapping[int, int] = field(default_factory=dict)
    bold: Collection[Arc] = ()
    marked: Collection[int] = ()
    mark: str = ""  # what the legend calls the marked nodes
    critical: Collection[int] = ()
    boosted: Collection[int] = ()
    active: Collection[int] = ()
    editable: bool = False  # a click on an edge changes its state


def sized(title: str, graph: PrrGraph) -> Scene:
    size = f"{count(len(graph.nodes), 'node')}, {count(len(graph.edges), 'edge')}"
    return Scene(f"{title}: {size}", graph.edges)


def boosted_scene(scene: Scene, graph: PrrGraph, boosted: Collection[int]) -> Scene:
    """A scene of a graph's edges, and perhaps of blocked ones, with what the boosts do in it."""
    edges = {
        arc: OPENED if state == UPON_BOOST and arc[1] in boosted else state
        for arc, state in scene.edges.items()
    }
    active = graph.active(boosted)
    return replace(
        scene,
        edges=edges,
        bold={arc for arc, state in edges.items() if arc[0] in active and state in (LIVE, OPENED)},
        critical=graph.critical,
        boosted=boosted,
        active=active,
    )


def drawing_of(example: Example, layout: Positions, scene: Scene) -> Drawing:
    """A node's id is its number in the PRR-graph. An editable edge's is as in "3>5"."""
    arcs = [arc for arc in scene.edges if arc[0] in layout.points and arc[1] in layout.points]
    drawn = frozenset({example.trace.searched.root}).union(*arcs)
    looks, keys = zip(*(_node(example, layout, scene, node) for node in sorted(drawn)), strict=True)
    nodes = [replace(node, label_side=layout.label_side(int(node.id), arcs)) for node in looks]
    edges = [_edge(example, layout, scene, arc, drawn) for arc in arcs]
    used, states = {item for key in keys for item in key}, {scene.edges[arc] for arc in arcs}
    legend = [
        *(item for item in (ROOT, SEED, MERGED, BOOSTED, ACTIVE, CRITICAL) if item in used),
        *([LegendItem(scene.mark, ring=MARK)] if drawn.intersection(scene.marked) else []),
        *(look for state, look in EDGE_LOOKS.items() if state in states),
    ]
    return Drawing(nodes, edges, legend, bounds=(0, 0, 1, 1))


def shared_legend(drawings: Sequence[Drawing]) -> list[LegendItem]:
    """One legend for pictures that stand side by side: nodes first, then edges."""
    items = dict.fromkeys(item for drawing in drawings for item in drawing.legend)
    return sorted(items, key=lambda item: item.line is not None)


def _node(
    example: Example, layout: Positions, scene: Scene, node: int
) -> tuple[Node, list[LegendItem]]:
    """The node, and the entries of the legend that explain it."""
    is_seed = node in example.seeds or node == SUPER_SEED
    applies = {
        ROOT: node == example.trace.searched.root,
        MERGED: node == SUPER_SEED,
        SEED: node in example.seeds,
        BOOSTED: node in scene.boosted,
        ACTIVE: node in scene.active and not is_seed,
        CRITICAL: node in scene.critical,
    }
    roles = [role for role, holds in applies.items() if holds]
    look = roles[0] if roles else LegendItem("")
    ring = MARK if node in scene.marked else CRITICAL.ring if applies[CRITICAL] else None
    if applies[BOOSTED] and (applies[ACTIVE] or applies[ROOT]):
        ring = BOOSTED.color  # the fill is taken
    label = name = example.name(node)
    lines = [name, *(role.text for role in roles if role is not MERGED)]
    if node in scene.distances:
        label = f"{name}: d={scene.distances[node]}"
        lines.append(f"{count(scene.distances[node], 'boost')} from the root")
    if node == SUPER_SEED:
        lines.append("Everyone who is active without any boost")
    elif node >= example.network.n:
        lines.append(f"The extra sway that a boost gives {example.person(node)}")
    drawn = Node(
        str(node),
        *layout.points[node],
        label=label,
        shape=look.shape,
        color=ACTIVE.color if applies[ACTIVE] else look.color,
        size=15 if applies[ROOT] or applies[MERGED] else 12 if len(layout.points) <= 16 else 9,
        ring=ring,
        tooltip="\n".join(lines),
    )
    return drawn, roles


def _edge(
    example: Example, layout: Positions, scene: Scene, arc: Arc, drawn: frozenset[int]
) -> Edge:
    look = EDGE_LOOKS[scene.edges[arc]]
    tooltip = f"{example.name(arc[0])} → {example.name(arc[1])}\n{look.text}"
    editable = scene.editable and next_state(example, arc) != example.states[arc]
    if editable:
        tooltip += f"\nClick to make it {STATE_NAMES[next_state(example, arc)]}."
    # Opposite edges that curve round the same node would lie on each other.
    wider = arc[0] > arc[1] and arc[::-1] in scene.edges
    return Edge(
        str(arc[0]),
        str(arc[1]),
        style=look.line or "solid",
        color=look.color,
        width=3.5 if arc in scene.bold else 1.8,
        tooltip=tooltip,
        bend=layout.bend(arc, drawn) * (1.6 if wider else 1),
        id=f"{arc[0]}>{arc[1]}" if editable else None,
    )
