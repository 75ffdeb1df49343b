"""GraphML and GEXF for Gephi and its kind, written directly: networkx needs gigabytes for this."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from kboost.io.tables.values import MARKERS
from kboost.model.errors import InputError
from kboost.model.ingest.records import distinct_labels
from kboost.model.network import Network
from kboost.model.results import CampaignResult

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = str.maketrans({character: f"&#{ord(character)};" for character in '&<>"\t\n\r'})
_EDGE_COLUMNS = ("p", "p_boosted")
# Gephi takes these for a node's own name, place, size and colour, and then shows no column.
_OF_GEPHI = ("id", "label", "timeset", "size", "color", "x", "y", "z", "r", "g", "b")
_WHOLE = r"-?(0|[1-9][0-9]{0,14})"
_NUMBERS = {
    "long": re.compile(_WHOLE),
    "double": re.compile(rf"{_WHOLE}(\.[0-9]+|,(?![0-9]{{3}}$)[0-9]+)?([eE][-+]?[0-9]{{1,2}})?"),
}


class _Column(NamedTuple):
    title: str
    kind: str
    cells: Sequence[Any]  # "" where a node has no value


def xml_safe(text: str) -> str:
    """XML cannot hold most control characters, even escaped."""
    return _ILLEGAL.sub("\ufffd", text)


def _escaped(value: object) -> str:
    return xml_safe(str(value)).translate(_ESCAPES)


def _ids(network: Network) -> list[str]:
    labels = [xml_safe(label) for label in network.labels]
    return list(map(_escaped, distinct_labels(labels, list(map(str, range(network.n))))[0]))


def _node_columns(network: Network, result: CampaignResult | None) -> list[_Column]:
    columns = []
    if result is not None:
        if result.labels != network.labels:
            raise InputError("The result belongs to another network.")
        frame = result.node_frame()
        ranks = {label: rank for rank, label in enumerate(result.boosted, 1)}
        boost_adds = result.adds[len(result.bought_seeds) :, 0].tolist()
        adds = dict(zip(result.boosted, boost_adds, strict=True))
        columns = [
            _Column("role", "string", [role or "other" for role in frame["role"]]),
            _Column("rank", "long", [ranks.get(label, "") for label in network.labels]),
            _Column("adds", "double", [adds.get(label, "") for label in network.labels]),
            *(_Column(key, "double", frame[key].tolist()) for key in ("before", "after", "gain")),
        ]
    taken = {*_OF_GEPHI, *(column.title for column in columns)}
    titles = {title.lower() for title in network.attributes}
    for title, cells in network.attributes.items():
        kind, typed = ("string", cells) if title == "id" else _typed(cells)
        if title.lower() in taken:
            title = f"original {title}"
            while title.lower() in taken | titles:
                title = f"original {title}"
        taken.add(title.lower())
        columns.append(_Column(title, kind, typed))
    return columns


def _typed(cells: Sequence[str]) -> tuple[str, Sequence[str]]:
    """Numbers are declared as such, so that they can size nodes. A code such as 007 stays text."""
    given = set(cells) - MARKERS - {""}
    for kind, pattern in _NUMBERS.items():
        if given and all(map(pattern.fullmatch, given)):
            return kind, [cell.replace(",", ".") if cell in given else "" for cell in cells]
    return "string", cells


def _values(columns: list[_Column], node: int) -> Iterator[tuple[int, str]]:
    return ((at, _escaped(c.cells[node])) for at, c in enumerate(columns) if c.cells[node] != "")


def _edges(network: Network, ids: list[str]) -> Iterator[tuple[str, float, float]]:
    columns = (network.sources, network.targets, network.p, network.p_boosted)
    for u, v, p, boosted in zip(*(column.tolist() for column in columns), strict=True):
        yield f'source="{ids[u]}" target="{ids[v]}"', p, boosted


def graphml_bytes(network: Network, result: CampaignResult | None = None) -> bytes:
    """Edges carry p and p_boosted. With a result, nodes carry their role, rank and gain."""
    ids, columns = _ids(network), _node_columns(network, result)
    lines = [_DECLARATION, '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    keys = [("label", "node", "label", "string")]
    keys += [(f"n{at}", "node", _escaped(c.title), c.kind) for at, c in enumerate(columns)]
    keys += [(title, "edge", title, "double") for title in _EDGE_COLUMNS]
    lines += ['<key id="{}" for="{}" attr.name="{}" attr.type="{}"/>'.format(*key) for key in keys]
    lines.append('<graph edgedefault="directed">')
    for node, id_ in enumerate(ids):
        data = "".join(f'<data key="n{at}">{text}</data>' for at, text in _values(columns, node))
        lines.append(f'<node id="{id_}"><data key="label">{id_}</data>{data}</node>')
    lines += (
        f'<edge {ends}><data key="p">{p}</data><data key="p_boosted">{boosted}</data></edge>'
        for ends, p, boosted in _edges(network, ids)
    )
    return "\n".join([*lines, "</graph>", "</graphml>", ""]).encode()


def gexf_bytes(network: Network, result: CampaignResult | None = None) -> bytes:
    """The same content as `graphml_bytes`, in GEXF 1.2, which every Gephi opens."""
    ids, columns = _ids(network), _node_columns(network, result)
    attribute = '<attribute id="{}" title="{}" type="{}"/>'.format
    value = '<attvalue for="{}" value="{}"/>'.format
    lines = [
        _DECLARATION,
        '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">',
        '<graph defaultedgetype="directed" mode="static">',
        '<attributes class="node">',
        *(attribute(f"n{at}", _escaped(c.title), c.kind) for at, c in enumerate(columns)),
        '</attributes>\n<attributes class="edge">',
        *(attribute(title, title, "double") for title in _EDGE_COLUMNS),
        "</attributes>\n<nodes>",
    ]
    for node, id_ in enumerate(ids):
        data = "".join(value(f"n{at}", text) for at, text in _values(columns, node))
        lines.append(f'<node id="{id_}" label="{id_}"><attvalues>{data}</attvalues></node>')
    lines.append("</nodes>\n<edges>")
    lines += (
        f'<edge id="{edge}" {ends}><attvalues>{value("p", p)}{value("p_boosted", boosted)}'
        "</attvalues></edge>"
        for edge, (ends, p, boosted) in enumerate(_edges(network, ids))
    )
    return "\n".join([*lines, "</edges>", "</graph>", "</gexf>", ""]).encode()
