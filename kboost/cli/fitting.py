"""The command that fits a model to past launches."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

import kboost
from kboost.cli import summaries as say
from kboost.cli.report import Report
from kboost.cli.request import Request
from kboost.figures.outline.as_text import text_lines
from kboost.figures.outline.fit import fit_outline
from kboost.fitting.fit import KNOWN_OF_A_TOTAL, overruling
from kboost.io.recipe import Recipe, Upload
from kboost.io.revise import recipe_of
from kboost.io.scenario import scenario_bytes
from kboost.io.write.export import edge_list_bytes
from kboost.model.errors import InputError
from kboost.model.ingest.roles import LOG, OFFERS
from kboost.model.progress import Progress


def fit(arguments: Namespace, progress: Progress) -> Report:
    request = Request.of(arguments, progress)
    recipe = recipe_of(request.work)
    recipe = recipe.with_probability(recipe.probability)
    if arguments.log is None:
        fitted = _fit_to_total(request)
        request = request.changed(keep_seeds=False, already_boosted=())  # they are of the past
    else:
        recipe = _with_history(recipe, arguments)
        fitted = _fit_to_log(request, recipe)
    network, model = fitted.network, fitted.network.fitted
    assert model is not None
    if arguments.traits is not None:
        recipe = replace(recipe, traits=tuple(trait.name for trait in model.traits))
    scenario = replace(request.work, network=network, results=(), plan=None)
    scenario = replace(scenario, _recipe=replace(recipe, fitted=model))
    lines = [say.network_line(network), "", *text_lines(fit_outline(model)), *request.notes]
    writers = {
        ".kboost": lambda: scenario_bytes(scenario),
        ".csv": lambda: edge_list_bytes(network),
    }
    data = fitted.to_dict() | request.facts | {"network": say.network_facts(network)}
    return Report(data, lines + _hints(request), arguments.output, writers)


def _with_history(recipe: Recipe, arguments: Namespace) -> Recipe:
    return replace(
        recipe,
        log=Upload.of(arguments.log),
        log_columns=tuple((LOG.parse(arguments.log_column) or {}).items()),
        offers=None if arguments.offers is None else Upload.of(arguments.offers),
        offer_columns=tuple((OFFERS.parse(arguments.offer_column) or {}).items()),
        until=arguments.until or "",
    )


def _fit_to_log(request: Request, recipe: Recipe) -> kboost.Fit:
    arguments = request.arguments
    return kboost.fit(
        request.network,
        recipe.log and recipe.log.open(),
        offers=recipe.offers and recipe.offers.open(),
        columns=dict(recipe.log_columns),
        offer_columns=dict(recipe.offer_columns),
        traits=arguments.traits,
        until=arguments.until,
        backtest=arguments.backtest,
        seeds=arguments.seeds,
        reached=arguments.reached,
        **_computing(request),
    )


def _fit_to_total(request: Request) -> kboost.Fit:
    arguments, options = request.arguments, request.options
    for flag in ("offers", "traits", "until"):
        if getattr(arguments, flag) is not None:
            raise InputError(f"--{flag} needs a log of who bought when, after the network.")
    return kboost.fit(
        request.network,
        seeds=request.settings.seeds or None,
        reached=arguments.reached,
        **{name: options[name] for name in KNOWN_OF_A_TOTAL},
        **_computing(request),
    )


def _computing(request: Request) -> dict[str, Any]:
    names = ("random_seed", "threads", "scheduler", "progress")
    return {name: request.options[name] for name in names}


def _hints(request: Request) -> list[str]:
    hints, overruled = [], overruling(request.settings)
    if overruled and request.arguments.log is not None:
        flags = ", ".join(f"--{name.replace('_', '-')}" for name in overruled)
        hints.append(f"The scenario keeps {flags}, which overrules what was fitted.")
    if not request.arguments.output:
        hints.append("Add --output model.kboost to keep the model, and plan on that file.")
    return hints
