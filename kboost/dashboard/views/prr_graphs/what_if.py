"""What a visitor has changed in a sample: edges' states and boosts, by a click or in a link."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from kboost.dashboard.shell.present import LAST_STEP, Place
from kboost.engine.reference import SUPER_SEED, Arc
from kboost.engine.sampling.replay import BLOCKED, LIVE, UPON_BOOST
from kboost.model.errors import InputError
from kboost.studies.prr.examples import Example
from kboost.studies.prr.what_if import next_state, with_states

LINK_STATES = {"live": LIVE, "upon-boost": UPON_BOOST, "blocked": BLOCKED}


@dataclass
class WhatIf(Place):
    """It lasts until the sample changes. A change that is refused leaves it as it was."""

    lesson: Hashable = None
    drawn: Example = field(init=False, repr=False)  # as the coins fell
    example: Example = field(init=False, repr=False)  # with the changes
    changes: dict[Arc, int] = field(default_factory=dict)
    boosts: tuple[str, ...] = ()

    def start_on(self, lesson: Hashable, example: Example) -> None:
        if lesson != self.lesson:
            self.lesson, self.drawn = lesson, example
            self.reset()
            self.step = 0

    def reset(self) -> None:
        self.example, self.changes, self.boosts = self.drawn, {}, ()
        self.step = LAST_STEP

    @property
    def boosted(self) -> set[int]:
        return set(map(self.example.boost_of, self.boosts))

    def click_node(self, clicked: str) -> None:
        node = int(clicked)
        if node == SUPER_SEED:
            raise InputError("The super-seed is convinced already, so a boost changes nothing.")
        if (label := self.example.person(node)) in self.boosts:
            self.boosts = tuple(other for other in self.boosts if other != label)
        else:
            self.boosts += (self._boostable(label),)

    def click_edge(self, clicked: str) -> None:
        tail, head = map(int, clicked.split(">"))
        if (tail, head) in self.example.states:
            self._change(self.changes | {(tail, head): next_state(self.example, (tail, head))})
            self.step = LAST_STEP  # the number of steps may have changed

    def read_boosts(self, text: str) -> None:
        """As in "v2,v5"."""
        network = self.example.network
        nodes = network.nodes_of(filter(None, text.split(",")), "node to boost")
        self.boosts = tuple(map(self._boostable, network.labels_of(nodes)))

    def read_edges(self, text: str) -> None:
        """As in "v4-v1-live,v9-v5-upon-boost"."""
        changes = {}
        for edge in filter(None, text.split(",")):
            *ends, state = edge.split("-", 2)
            if len(ends) < 2 or state not in LINK_STATES:
                raise InputError(
                    f"An edge is written as v4-v1-live, with one of {', '.join(LINK_STATES)} "
                    f"at the end, not as {edge!r}."
                )
            tail, head = (int(self.example.network.nodes_of(end)[0]) for end in ends)
            changes[tail, head] = LINK_STATES[state]
        self._change(changes)

    def edges_for_link(self) -> str:
        words, name = {state: word for word, state in LINK_STATES.items()}, self.example.name
        return ",".join(f"{name(u)}-{name(v)}-{words[to]}" for (u, v), to in self.changes.items())

    def _change(self, changes: dict[Arc, int]) -> None:
        changes = {arc: to for arc, to in changes.items() if to != self.drawn.states.get(arc)}
        self.example, self.changes = with_states(self.drawn, changes), changes

    def _boostable(self, label: str) -> str:
        example = self.example
        node = example.network.index[label]
        if node in example.seeds and not example.switches:
            raise InputError(f"{label} is a seed, and so is convinced already.")
        if not example.eligible[node]:
            raise InputError(f"{label} may not be boosted: see “Constraints and goal”.")
        return label
