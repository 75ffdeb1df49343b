"""What a command has to say: lines for people, JSON for programs, and files."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, TypeAlias

from kboost.cli.terminal import warn
from kboost.figures import sentences
from kboost.io.scenario import Scenario, scenario_bytes
from kboost.io.write import export
from kboost.model.errors import KboostError
from kboost.model.network import Network
from kboost.model.progress import Progress
from kboost.model.results import BoostResult
from kboost.model.settings import Settings
from kboost.text.amounts import amount
from kboost.text.names import columns_sentence, listed

Writers: TypeAlias = Mapping[str, Callable[[], bytes]]
NAMES_SHOWN = 20
RESERVES_SHOWN = 5


@dataclass(frozen=True)
class Report:
    data: dict[str, Any]
    lines: list[str]
    paths: Sequence[str] | None = None
    writers: Writers = field(default_factory=dict)  # by file ending

    def write_files(self, progress: Progress) -> list[str]:
        """Write all that can be written, and return a sentence on each of the rest."""
        faults = []
        for path in self.paths or ():
            progress(1, f"Writing {path}")
            try:
                export.write_atomically(path, self.writers[Path(path).suffix.lower()]())
            except KboostError as error:
                named = repr(path) in str(error)
                faults.append(str(error) if named else f"Cannot write {path!r}. {error}")
        return faults


def table_writers(result: Any) -> Writers:
    return {
        ".csv": lambda: export.csv_bytes(result.to_frame()),
        ".xlsx": lambda: export.xlsx_bytes({"result": result.to_frame()}),
    }


def result_writers(network: Network, settings: Settings, result: BoostResult) -> Writers:
    def html() -> bytes:
        from kboost.figures.network.excerpt import Atlas
        from kboost.figures.report.page import report_html

        return report_html(Atlas(network).around_result(result), settings, result).encode()

    return {
        **table_writers(result),
        ".xlsx": lambda: export.xlsx_bytes(
            {"boosted": result.to_frame(), "nodes": result.node_frame()}
        ),
        ".graphml": lambda: export.graphml_bytes(network, result),
        ".gexf": lambda: export.gexf_bytes(network, result),
        ".html": html,
        ".kboost": lambda: scenario_bytes(Scenario(network, settings, (result,))),
    }


def network_facts(network: Network) -> dict[str, Any]:
    return {
        "name": network.name,
        "nodes": network.n,
        "edges": network.m,
        "mean_probability": float(network.p.mean()) if network.m else 0.0,
        "probability": network.probability,
        "beta": network.beta,
        "notes": list(network.notes),
        "columns": dict(network.columns),
        "warnings": list(network.warnings),
    }


def network_line(network: Network) -> str:
    models = {"file": "its own probabilities", "weighted-cascade": "weighted cascade"}
    model = network.probability
    p = models.get(model, model) if isinstance(model, str) else f"p = {model:g}"
    boosted = "its own p′" if network.beta is None else f"β = {network.beta:g}"
    size = f"{sentences.count(network.n, 'node')}, {sentences.count(network.m, 'edge')}"
    return f"{network.name}: {size}; {p}, {boosted}. {columns_sentence(network.columns)}".rstrip()


def warn_of_doubts(network: Network) -> None:
    for warning in network.warnings:
        warn(f"Warning about {network.name}: {warning}")


def result_lines(result: BoostResult, settings: Settings) -> list[str]:
    lines = [
        f"Boosted:       {names(result.boosted) or 'nobody'}",
        f"Boost:         {result.boost}",
        f"Spread before: {result.spread_before}",
        f"Spread after:  {result.spread_after}",
    ]
    if result.next_in_line:
        reserves = (f"{each.node} (+{amount(each.adds)})" for each in result.next_in_line)
        lines.append(f"Next in line:  {', '.join(islice(reserves, RESERVES_SHOWN))}")
    if result.method != "given":
        lines.append(sentences.basis_sentence(result))
    elif not result.exact:
        lines.append(f"The figures come from {sentences.count(result.runs, 'simulated campaign')}.")
    if settings.values is not None:
        lines.append("They count value, not people.")
    if model := sentences.model_phrases(settings):
        lines.append(f"{'. '.join(model)}.")
    if close_call := sentences.close_call_sentence(result):
        lines.append(close_call)
    if proof := sentences.proof_sentence(result):
        lines.append(proof + " (--json has the bound.)" * (not sentences.has_useful_proof(result)))
    return lines + result.notes


def names(labels: Sequence[str]) -> str:
    hint = " (--json or --output has all)" if len(labels) > NAMES_SHOWN else ""
    return listed(labels, NAMES_SHOWN, last=", ") + hint


def table_lines(header: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    cells = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
