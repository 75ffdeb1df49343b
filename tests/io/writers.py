"""Random networks with awkward labels, written by other programs' code wherever there is some."""

import bz2
import csv
import gzip
import io
import json
import lzma
import tarfile
import zipfile
from functools import partial
from typing import NamedTuple

import networkx as nx
import openpyxl
import pandas as pd
import pydot
import scipy.io

from kboost.io.scenario import Scenario, scenario_bytes
from kboost.io.write import export
from kboost.model.network import Network

WESTERN = [
    *["007", "7", "7.0", "1e3", "-5", "NA", "null", "nan", "None", "True", "a", "A", "p"],
    *["José", "Zoë Müller", "O'Neil", "Lee, Ann", "a;b", "a|b", "#tag", "50%", "=1+1", "@home"],
    *['say "hi" now', "<b>&amp;", "a -> b", "{x}", "[0]", "*star", "2024-01-31", "C:\\x"],
]
AWKWARD = [*WESTERN, "Иван", "東京", "עברית", "🙂"]


class Truth(NamedTuple):
    edges: dict  # (source, target) → p

    @property
    def labels(self):
        return list(dict.fromkeys(label for pair in self.edges for label in pair))

    @property
    def rows(self):
        return [[u, v, p] for (u, v), p in self.edges.items()]

    def graph(self, key="p"):
        return nx.DiGraph([(u, v, {key: p}) for u, v, p in self.rows])

    def frame(self):
        return pd.DataFrame(self.rows, columns=["source", "target", "p"])


def random_truth(random, pool):
    labels = [pool[i] for i in random.choice(len(pool), random.integers(4, 13), replace=False)]
    pairs = [(u, v) for u in labels for v in labels if u != v]
    chosen = random.choice(len(pairs), random.integers(6, 13), replace=False)
    return Truth({pairs[i]: int(random.integers(1, 1000)) / 1000 for i in chosen})


def delimited(truth, header="source target p", encoding="utf-8", spell=repr, above="", **dialect):
    text = io.StringIO(newline="")
    text.write(above)
    names = header.split() if header else []
    order = [{"s": 0, "f": 0, "t": 1}.get(name[0].lower(), 2) for name in names] or [0, 1, 2]
    rows = [[(u, v, spell(p))[column] for column in order] for u, v, p in truth.rows]
    csv.writer(text, **dialect).writerows([names, *rows] if names else rows)
    return text.getvalue().encode(encoding)


def comma_decimal(p):
    return repr(p).replace(".", ",")


def written(write):
    buffer = io.BytesIO()
    write(buffer)
    return buffer.getvalue()


def workbook(truth):
    book = openpyxl.Workbook()
    book.active.append(["Notes on this export"])
    sheet = book.create_sheet("Ties")
    for row in [["Who tells whom"], [], ["From", "To", "Probability"], *truth.rows]:
        sheet.append(row)
    for row in sheet.iter_rows(max_col=2):
        for cell in row:
            cell.data_type = "s"
    return written(book.save)


def zipped(data, name="edges.csv", **others):
    def write(buffer):
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for member, content in {name: data, "__MACOSX/._edges.csv": b"\0", **others}.items():
                archive.writestr(member, content)

    return written(write)


def tarred(data):
    def write(buffer):
        with tarfile.open(fileobj=buffer, mode="w:bz2") as archive:
            for name, content in {"net/README.net": b"About", "net/out.net": data}.items():
                member = tarfile.TarInfo(name)
                member.size = len(content)
                archive.addfile(member, io.BytesIO(content))

    return written(write)


def by_index(truth):
    index = truth.labels.index
    links = [{"source": index(u), "target": index(v), "value": p} for u, v, p in truth.rows]
    return {"nodes": [{"name": label} for label in truth.labels], "links": links}


def graphology(truth):
    key = {label: f"k{node}" for node, label in enumerate(truth.labels)}
    return {
        "options": {"type": "directed"},
        "nodes": [{"key": key[label], "attributes": {"label": label}} for label in key],
        "edges": [
            {"source": key[u], "target": key[v], "attributes": {"weight": p}}
            for u, v, p in truth.rows
        ],
    }


def dot(truth):
    def quoted(label):
        return '"' + label.replace("\\", "\\\\").replace('"', '\\"') + '"'

    graph = pydot.Dot("g", graph_type="digraph")
    for u, v, p in truth.rows:
        graph.add_edge(pydot.Edge(quoted(u), quoted(v), weight=p))
    return graph.to_string().encode()


def pajek(truth):
    lines = [f"*Vertices {len(truth.labels)}"]
    lines += [f'{i} "{label}" 0.1 0.2' for i, label in enumerate(truth.labels, 1)]
    lines += ["*Arcs"]
    lines += [
        f"{truth.labels.index(u) + 1} {truth.labels.index(v) + 1} {p}" for u, v, p in truth.rows
    ]
    return "\r\n".join(lines).encode()


def as_json(build):
    return lambda truth: json.dumps(build(truth)).encode()


def by_networkx(write, key="p"):
    return lambda truth: written(partial(write, truth.graph(key)))


def by_kboost(write):
    return lambda truth: write(Network.from_networkx(truth.graph()))


def matrix(truth):
    return nx.to_pandas_adjacency(truth.graph("weight"))


def matrix_market(truth):
    graph = truth.graph("weight")
    graph.add_nodes_from(nodes := [str(i) for i in range(1, 13)])
    return written(lambda file: scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph, nodes)))


SPACELESS = [label for label in AWKWARD if " " not in label and label[0] not in "#{"]
UNQUOTED = [label for label in AWKWARD if '"' not in label]

# name → (writer, the labels that the format can hold)
FORMATS = {
    "csv": (delimited, AWKWARD),
    "csv without header": (partial(delimited, header=""), AWKWARD),
    "csv all quoted": (partial(delimited, quoting=csv.QUOTE_ALL), AWKWARD),
    "csv with BOM": (partial(delimited, encoding="utf-8-sig"), AWKWARD),
    "csv with bare CR": (partial(delimited, lineterminator="\r"), AWKWARD),
    "csv with empty rows": (partial(delimited, lineterminator="\n,,\n\n"), AWKWARD),
    "csv with title": (partial(delimited, above="Ties of 2024,,\r\n,,\r\n"), AWKWARD),
    "csv reordered": (partial(delimited, header="PROBABILITY Target SOURCE"), AWKWARD),
    "csv in percent": (partial(delimited, spell=lambda p: f"{p:.1%}"), AWKWARD),
    "tabs in UTF-16": (partial(delimited, encoding="utf-16", delimiter="\t"), AWKWARD),
    "UTF-16 without BOM": (partial(delimited, encoding="utf-16-be"), AWKWARD),
    "bars": (partial(delimited, delimiter="|"), AWKWARD),
    "spaces": (partial(delimited, delimiter=" ", quoting=csv.QUOTE_ALL), AWKWARD),
    "semicolons in cp1252": (
        partial(
            delimited, header="from to p", encoding="cp1252", delimiter=";", spell=comma_decimal
        ),
        WESTERN,
    ),
    "semicolons without header": (
        partial(delimited, header="", delimiter=";", spell=comma_decimal),
        AWKWARD,
    ),
    "gzip": (lambda truth: gzip.compress(delimited(truth)), AWKWARD),
    "bzip2": (lambda truth: bz2.compress(delimited(truth)), AWKWARD),
    "xz": (lambda truth: lzma.compress(delimited(truth), preset=0), AWKWARD),
    "zip": (lambda truth: zipped(delimited(truth)), AWKWARD),
    "tar": (lambda truth: tarred(delimited(truth)), AWKWARD),
    "xlsx": (workbook, AWKWARD),
    "parquet": (lambda truth: written(truth.frame().to_parquet), AWKWARD),
    "matrix": (lambda truth: matrix(truth).to_csv().encode(), AWKWARD),
    "matrix market": (matrix_market, [str(i) for i in range(1, 13)]),
    "networkx edge list": (by_networkx(nx.write_edgelist, "weight"), SPACELESS),
    "weighted edge list": (by_networkx(nx.write_weighted_edgelist, "weight"), SPACELESS),
    "graphml": (by_networkx(nx.write_graphml_xml), AWKWARD),
    "gexf": (by_networkx(nx.write_gexf, "weight"), AWKWARD),
    "gml": (by_networkx(nx.write_gml), AWKWARD),
    "pajek": (pajek, UNQUOTED),
    "dot": (dot, AWKWARD),
    "json links": (as_json(lambda t: nx.node_link_data(t.graph(), edges="links")), AWKWARD),
    "json edges": (as_json(lambda t: nx.node_link_data(t.graph(), edges="edges")), AWKWARD),
    "json by index": (as_json(by_index), AWKWARD),
    "json adjacency": (as_json(lambda truth: nx.adjacency_data(truth.graph())), AWKWARD),
    "json records": (lambda truth: truth.frame().to_json(orient="records").encode(), AWKWARD),
    "graphology": (as_json(graphology), AWKWARD),
    "cytoscape": (as_json(lambda truth: nx.cytoscape_data(truth.graph())), AWKWARD),
    "own edge list": (by_kboost(export.edge_list_bytes), AWKWARD),
    "own graphml": (by_kboost(export.graphml_bytes), AWKWARD),
    "own gexf": (by_kboost(export.gexf_bytes), AWKWARD),
    "scenario": (by_kboost(lambda network: scenario_bytes(Scenario(network))), AWKWARD),
}
