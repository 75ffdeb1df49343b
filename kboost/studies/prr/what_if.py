"""A sample with some of its edges put in another state by hand."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from kboost.engine.reference import Arc, World, generate
from kboost.engine.sampling.replay import BLOCKED, LIVE, UPON_BOOST
from kboost.model.errors import InputError
from kboost.studies.prr.examples import MAX_EDGES, Example

STATE_NAMES = {LIVE: "live", UPON_BOOST: "live upon boost", BLOCKED: "blocked"}
MAX_NODES_DRAWN = 32


def with_states(example: Example, changes: Mapping[Arc, int]) -> Example:
    """Run Algorithm 1 again, on the same coins except for `changes`.

    What was drawn stays drawn, so that a change can be taken back. Raises `InputError` for an
    edge that the network lacks or a state that it cannot have, and `TooLarge` if the changes open
    up too much of a large network.

    >>> from kboost.studies.prr.examples import figure_2
    >>> example = figure_2()
    >>> v4, v1 = example.network.nodes_of(["v4", "v1"]).tolist()
    >>> with_states(example, {(v4, v1): LIVE}).trace.kind
    'activated'
    """
    if not changes:
        return example
    world = World(example.world.wiring, example.world.states.copy())
    for arc, state in changes.items():
        place = _place(example, arc)
        if state not in possible_states(example, arc):
            raise InputError(f"The edge {_words(example, arc)} cannot be {STATE_NAMES[state]}.")
        world.states[place] = state
    before = example.trace
    trace = generate(world, before.searched.root, example.seeds, before.k, most_edges=MAX_EDGES)
    found = [arc for arc in trace.searched.edges if arc not in before.searched.edges]
    arcs = _extended(example, [*changes, *found])
    states = {arc: int(world.states[_place(example, arc)]) for arc in arcs}
    return replace(example, world=world, trace=trace, states=states)


def possible_states(example: Example, arc: Arc) -> tuple[int, ...]:
    """Only an edge into a node that can be boosted can be live upon boost."""
    head = arc[1]
    if head >= example.network.n:
        return (UPON_BOOST,)  # the edge into a switch is the boost itself, and has no coin
    if example.switches or not example.eligible[head]:
        return LIVE, BLOCKED
    return LIVE, UPON_BOOST, BLOCKED


def next_state(example: Example, arc: Arc) -> int:
    """The state that follows a drawn edge's own, going round the possible ones."""
    states = possible_states(example, arc)
    return states[(states.index(example.states[arc]) + 1) % len(states)]


def _place(example: Example, arc: Arc) -> int:
    """Where an edge's state is kept."""
    (tail, head), wiring = arc, example.world.wiring
    edges = slice(wiring.starts[head], wiring.starts[head + 1])
    places = wiring.origin[edges][wiring.tails[edges] == tail]
    if not len(places):
        raise InputError(f"There is no edge {_words(example, arc)}.")
    return int(places[0])


def _words(example: Example, arc: Arc) -> str:
    return f"from {example.name(arc[0])} to {example.name(arc[1])}"


def _extended(example: Example, offered: Sequence[Arc]) -> list[Arc]:
    """The drawn edges, and those on offer that lead to them, while there is room."""
    arcs, nodes = dict.fromkeys(example.states), set(example.nodes)
    known = -1
    while known < len(nodes):
        known = len(nodes)
        for tail, head in offered:
            if head in nodes and (tail in nodes or len(nodes) < MAX_NODES_DRAWN):
                arcs[tail, head] = None
                nodes.add(tail)
    return list(arcs)
