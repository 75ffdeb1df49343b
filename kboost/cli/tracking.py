"""The command that holds a launch against its forecast."""

import warnings
from argparse import Namespace

import kboost
from kboost.cli import summaries as say
from kboost.cli.report import Report
from kboost.figures.outline.as_text import text_lines
from kboost.figures.outline.track import track_outline
from kboost.io.scenario import EXTENSION, is_scenario, scenario_bytes
from kboost.io.write.export import csv_bytes, xlsx_bytes
from kboost.model.errors import InputError, InputWarning
from kboost.model.ingest.roles import LOG
from kboost.model.progress import Progress


def track(arguments: Namespace, progress: Progress) -> Report:
    if not is_scenario(arguments.network):
        raise InputError(
            f"{arguments.network!r} is no scenario file. Tracking starts from the plan that was "
            "carried out, as “kboost plan” saves it with --output plan.kboost."
        )
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        tracked = kboost.track(
            arguments.network,
            arguments.log,
            today=arguments.today,
            launched=arguments.launched,
            item=arguments.item,
            columns=LOG.parse(arguments.log_column),
            groups=arguments.groups,
            budget=arguments.budget,
            network=arguments.newer_network,
            nodes=arguments.nodes,
            random_seed=arguments.random_seed,
            threads=arguments.threads,
            scheduler=arguments.scheduler,
            progress=progress,
        )
    network = tracked.network
    say.warn_of_doubts(network)
    lines = [say.network_line(network), "", *text_lines(track_outline(tracked))]
    writers = {
        EXTENSION: lambda: scenario_bytes(tracked.scenario),
        ".csv": lambda: csv_bytes(tracked.to_frame()),
        ".xlsx": lambda: xlsx_bytes({"timeline": tracked.to_frame()}),
    }
    data = tracked.to_dict() | {"network": say.network_facts(network)}
    return Report(data, lines + _hint(arguments, tracked), arguments.output, writers)


def _hint(arguments: Namespace, tracked: kboost.Track) -> list[str]:
    if tracked.is_over:
        return []
    saved = [path for path in arguments.output or () if path.lower().endswith(EXTENSION)]
    if not saved:
        return ["", "Add --output wave.kboost, and “kboost plan wave.kboost” plans what is left."]
    if tracked.left:
        return ["", f"“kboost plan {saved[0]}” plans what is left."]
    return ["", f"“kboost plan {saved[0]} --budget MONEY” plans for more money."]
