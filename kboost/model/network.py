"""A directed network with two probabilities on each edge."""

from __future__ import annotations

import difflib
import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from kboost.model import probabilities
from kboost.model.arrays import Floats, Ints
from kboost.model.checks import finite_number
from kboost.model.errors import InputError
from kboost.model.fitted.parameters import FittedModel
from kboost.model.ingest.assemble import network_fields
from kboost.model.ingest.collector import networkx_records
from kboost.model.ingest.doubts import Doubt, certainty_doubts
from kboost.model.ingest.options import ReadOptions
from kboost.model.summarised import Summarised

if TYPE_CHECKING:
    import networkx as nx

UNKNOWN_LABELS_SHOWN = 3


@dataclass(frozen=True, eq=False, kw_only=True)
class Behaviour:
    """What a network knows about its people, besides how they convince each other.

    Each array has a number for each person, or is None where the paper's model holds. They
    hold unless the option of the same name overrules them.
    """

    organic: Floats | None = None  # the chance of buying with no friend's doing
    organic_boosted: Floats | None = None  # the same if boosted; None makes it as `organic`
    acceptance: Floats | None = None  # the chance of taking part when seeded
    beta: Floats | None = None  # the β that gave p′ on the edges into the person

    def __post_init__(self) -> None:
        for array in self.arrays().values():
            array.setflags(write=False)

    def arrays(self) -> dict[str, Floats]:
        """The arrays that are given, by name."""
        named = {entry.name: getattr(self, entry.name) for entry in fields(self)}
        return {name: array for name, array in named.items() if array is not None}


@dataclass(frozen=True, eq=False, repr=False)
class Network(Summarised):
    """Labelled nodes, and edges u → v along which u can convince v.

    Make one with `kboost.read_network` or `Network.from_networkx`. The out-edges of node u are
    `indptr[u]:indptr[u + 1]`, sorted by target, with no loops and no repeats.

    Attributes:
        labels: Each node's name, in the order of the node numbers.
        p, p_boosted: Each edge's chance of convincing its target, without and with a boost.
        beta: The β that gave p′; None where p′ came with the data.
        probability: The model that gave p.
        behaviour: Each person's own chances of buying alone and of taking part as a seed, and
            their β. None unless the network was fitted to a history.
        fitted: The model that `kboost.fit` learned, if the probabilities are its.
        name: What sentences call the network.
        attributes: For each attribute's name, one text for each node.
        notes: The import report, with every choice that was made.
        columns: For a table, the column that was taken for each role.
        warnings: Reasons to doubt the reading, each with the way to correct it.

    Examples:
        >>> import kboost
        >>> network = kboost.read_network([("Ann", "Bo", 0.5)], beta=2)
        >>> network.labels, network.p.tolist(), network.p_boosted.tolist()
        (('Ann', 'Bo'), [0.5], [0.75])
    """

    labels: tuple[str, ...]
    indptr: Ints  # int64
    targets: Ints  # int32
    p: Floats
    p_boosted: Floats
    beta: float | None = None
    probability: str | float = "file"
    name: str = "network"
    notes: tuple[str, ...] = ()  # the import report
    weights: Floats | None = None  # strengths of ties, for weighted cascade
    attributes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # one text per node
    columns: Mapping[str, str] = field(default_factory=dict)  # role → heading, if from a table
    doubts: tuple[Doubt, ...] = ()  # what `warnings` says, with the likely corrections
    behaviour: Behaviour | None = None
    fitted: FittedModel | None = None

    def __post_init__(self) -> None:
        for array in (self.indptr, self.targets, self.p, self.p_boosted, self.weights):
            if array is not None:
                array.setflags(write=False)

    def __repr__(self) -> str:
        return f"<Network {self.name!r}: {self.n:,} nodes, {self.m:,} edges>"

    @property
    def n(self) -> int:
        """The number of nodes."""
        return len(self.labels)

    @property
    def m(self) -> int:
        """The number of directed edges."""
        return len(self.targets)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the reading, each with the way to correct it. Usually none."""
        return tuple(map(str, self._all_doubts))

    @cached_property
    def _all_doubts(self) -> tuple[Doubt, ...]:
        """Those of the reading, and those that hold only while p is as it is now."""
        return (*self.doubts, *certainty_doubts(self.probability, self.p))

    @cached_property
    def sources(self) -> Ints:
        """The node that each edge leaves."""
        sources = np.repeat(np.arange(self.n, dtype=np.int32), np.diff(self.indptr))
        sources.setflags(write=False)
        return sources

    @cached_property
    def fingerprint(self) -> str:
        """A digest of labels, edges, probabilities and behaviour, for use as a cache key."""
        digest = hashlib.sha256(json.dumps(self.labels).encode())
        for array in (self.indptr, self.targets, self.p, self.p_boosted):
            digest.update(np.ascontiguousarray(array).data)
        for name, array in (self.behaviour or Behaviour()).arrays().items():
            digest.update(name.encode())
            digest.update(np.ascontiguousarray(array).data)
        return digest.hexdigest()[:32]

    @cached_property
    def index(self) -> Mapping[str, int]:
        """Each label's node number."""
        return dict(zip(self.labels, range(self.n), strict=True))

    @cached_property
    def _by_id(self) -> Mapping[str, int]:
        """The nodes that an id names. A file's ids are kept where its names became the labels."""
        ids = self.attributes.get("id", ())
        uses = Counter(ids)
        return {id_: node for node, id_ in enumerate(ids) if id_ and uses[id_] == 1}

    def nodes_of(self, labels: Iterable[object], role: str = "node") -> Ints:
        """Node numbers in the order given, without repeats. `role` words the error.

        A node may be given by its label or by its id, and `labels` may be a one-column table.
        They may also be one rule on an attribute: "consent=yes", "region=North,West" or
        "status!=left".
        """
        from kboost.model.intent.rules import rule_in

        texts = dict.fromkeys(label_texts(labels, role))
        if len(texts) == 1 and (rule := rule_in(next(iter(texts)), self)):
            return rule.nodes(self)
        nodes = [self._find(text) for text in texts]
        if unknown := [text for text, node in zip(texts, nodes, strict=True) if node is None]:
            raise InputError(self._describe_unknown(unknown, role))
        return np.array(list(dict.fromkeys(nodes)), np.int32)

    def _find(self, text: str) -> int | None:
        for spelling in (text, text.removesuffix(".0")):  # pandas may hold ids as floats
            if (node := self.index.get(spelling)) is not None:
                return node
            if (node := self._by_id.get(spelling)) is not None:
                return node
        return None

    def labels_of(self, nodes: Iterable[int]) -> list[str]:
        return [self.labels[node] for node in nodes]

    def with_beta(self, beta: float | None) -> Network:
        """The same network with p′ = 1 − (1 − p)^β. None keeps p′ as it is."""
        if beta is None or beta == self.beta:
            return self
        return self._boosted_by(self.p, finite_number(beta, "beta (β)"))

    def with_probability(self, model: str | float | None, *, random_seed: int = 0) -> Network:
        """The same edges with p from another model. None keeps p as it is."""
        if model is None:
            return self
        model = probabilities.parse_model(model)
        if model == "file":
            if self.probability != "file" and self.fitted is None:
                raise InputError(f"{self.name} holds no probabilities of its own.")
            return self
        p = probabilities.from_model(model, self.targets, self.weights, random_seed)
        beta = self.beta or probabilities.DEFAULT_BETA
        changed = self._boosted_by(p, beta)._with(probability=model)
        return changed if self.fitted is None else changed._with(fitted=None, behaviour=None)

    def _boosted_by(self, p: Floats, beta: float) -> Network:
        """A copy with this p, and with one β for all in place of each person's own."""
        behaviour = self.behaviour and replace(self.behaviour, beta=None)
        p_boosted = probabilities.boosted(p, beta)
        return self._with(p=p, p_boosted=p_boosted, beta=beta, behaviour=behaviour)

    @classmethod
    def from_networkx(cls, graph: nx.Graph, **options: Any) -> Network:
        """A network from any networkx graph, with each node's `str` as its label.

        Edge attributes `p`, `p_boosted` and `weight` mean what columns of those names mean in a
        file. The options are those of `kboost.read_network`, except `columns` and `nodes`.
        """
        records = networkx_records(graph)
        options["name"] = options.get("name") or str(graph.name) or None
        return cls(**network_fields(records, ReadOptions(**options)))

    def to_networkx(self) -> nx.DiGraph:
        """A `DiGraph` whose edges carry `p` and `p_boosted`."""
        import networkx as nx

        graph = nx.DiGraph(name=self.name)
        graph.add_nodes_from(
            (label, {key: column[node] for key, column in self.attributes.items()})
            for node, label in enumerate(self.labels)
        )
        columns = (self.sources, self.targets, self.p, self.p_boosted)
        graph.add_edges_from(
            (self.labels[u], self.labels[v], {"p": p, "p_boosted": p_boosted})
            for u, v, p, p_boosted in zip(*(column.tolist() for column in columns), strict=True)
        )
        return graph

    def _with(self, **changes: Any) -> Network:
        """A copy with other probabilities, which shares the look-ups built so far."""
        copy = replace(self, **changes)
        copy.__dict__.update({k: v for k, v in vars(self).items() if k in ("index", "sources")})
        return copy

    def _describe_unknown(self, unknown: list[str], role: str) -> str:
        from kboost.model.intent.rules import why_no_rule

        sentences = []
        for text in unknown[:UNKNOWN_LABELS_SHOWN]:
            nearest = self._nearest(text)
            hint = "Nearest names:" if nearest else "Its names look like"
            names = ", ".join(repr(label) for label in nearest or self.labels[:3])
            sentences.append(
                f"Unknown {role} {text!r}: {self.name} has no such node. {hint} {names}."
            )
        if len(unknown) > UNKNOWN_LABELS_SHOWN:
            sentences.append(f"{len(unknown) - UNKNOWN_LABELS_SHOWN:,} more are unknown too.")
        elif len(unknown) == 1 and (reason := why_no_rule(unknown[0], self)):
            sentences.append(reason)
        return " ".join(sentences)

    def _nearest(self, text: str, most_compared: int = 30_000) -> list[str]:
        wanted = text.strip().casefold()
        pool: Iterable[str] = self.labels
        if self.n > most_compared:  # difflib takes seconds on a million labels
            pool = [label for label in pool if label[:2].casefold() == wanted[:2]][:most_compared]
        folded = {label.casefold(): label for label in pool}
        return [folded[match] for match in difflib.get_close_matches(wanted, folded, 3, 0.45)]


def label_texts(labels: Any, role: str) -> list[str]:
    """One label, several, or a table with one column of them, as text."""
    shape: tuple[int, ...] = getattr(labels, "shape", ())
    if len(shape) == 2:  # iterating a table gives its header
        if shape[1] != 1:
            raise InputError(
                f"Each {role} needs one label, but the table has {shape[1]} columns. Pass only one."
            )
        labels = np.asarray(labels)[:, 0]
    if isinstance(labels, str) or not isinstance(labels, Iterable):
        labels = [labels]
    return [str(label) for label in labels]
