"""What a command has to say: lines for people, JSON for programs, and files."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from kboost.io.scenario import Scenario, scenario_bytes
from kboost.io.write import export
from kboost.io.write.actions import action_list, with_attributes
from kboost.model.campaign.edges import with_given_beta
from kboost.model.errors import KboostError
from kboost.model.network import Network
from kboost.model.plan import ComparedPlan, Plan
from kboost.model.progress import Progress
from kboost.model.results import BoostResult, CampaignResult

Writers: TypeAlias = Mapping[str, Callable[[], bytes]]


@dataclass(frozen=True)
class Report:
    data: dict[str, Any]
    lines: list[str]
    paths: Sequence[str] | None = None
    writers: Writers = field(default_factory=dict)  # by file ending

    def json(self) -> str:
        return json.dumps(self.data, allow_nan=False)

    def write_files(self, progress: Progress) -> list[str]:
        """Write all that can be written, and return a sentence on each of the rest."""
        faults, writers = [], {".json": lambda: f"{self.json()}\n".encode(), **self.writers}
        for path in self.paths or ():
            progress(1, f"Writing {path}")
            try:
                export.write_atomically(path, writers[Path(path).suffix.lower()]())
            except KboostError as error:
                named = repr(path) in str(error)
                faults.append(str(error) if named else f"Cannot write {path!r}. {error}")
        return faults


def table_writers(network: Network, result: Any) -> Writers:
    return {
        ".csv": lambda: export.csv_bytes(with_attributes(result.to_frame(), network)),
        ".xlsx": lambda: export.xlsx_bytes({"result": with_attributes(result.to_frame(), network)}),
    }


def result_writers(scenario: Scenario, result: BoostResult) -> Writers:
    network, settings = scenario.network, scenario.settings

    def html() -> bytes:
        from kboost.figures.network.excerpt import Atlas
        from kboost.figures.report.page import report_html

        return report_html(Atlas(network).around_result(result), settings, result).encode()

    def xlsx() -> bytes:
        from kboost.figures.report.workbook import boost_sheets

        return export.xlsx_bytes(boost_sheets(network, settings, result, everyone="nodes"))

    writers = {**table_writers(network, result), ".xlsx": xlsx, ".html": html}
    return writers | _whole_writers(scenario, result)


def plan_writers(scenario: Scenario, plan: Plan, compared: Sequence[ComparedPlan] = ()) -> Writers:
    network, settings = scenario.network, scenario.settings

    def html() -> bytes:
        from kboost.figures.report.plan_page import plan_report_html

        return plan_report_html(network, settings, plan, compared).encode()

    def xlsx() -> bytes:
        from kboost.figures.report.workbook import plan_workbook

        return plan_workbook(network, settings, plan, compared)

    writers = {".csv": lambda: export.csv_bytes(action_list(network, plan))}
    return writers | {".xlsx": xlsx, ".html": html} | _whole_writers(scenario, plan)


def _whole_writers(scenario: Scenario, result: CampaignResult) -> dict[str, Callable[[], bytes]]:
    """The files that hold the network too."""
    network = with_given_beta(scenario.network, scenario.settings)
    return {
        ".graphml": lambda: export.graphml_bytes(network, result),
        ".gexf": lambda: export.gexf_bytes(network, result),
        ".kboost": lambda: scenario_bytes(scenario),
    }
