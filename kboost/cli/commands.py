"""Each command: one call of the library, and a report."""

import warnings
from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from typing import Any

import kboost
from kboost.cli import summaries as say
from kboost.cli.fitting import fit
from kboost.cli.report import Report, plan_writers, result_writers, table_writers
from kboost.cli.request import Request
from kboost.cli.terminal import warn
from kboost.cli.tracking import track
from kboost.figures.assumptions import LEARNED_CAVEAT
from kboost.figures.outline.as_text import text_lines
from kboost.figures.outline.blocks import Outline
from kboost.figures.outline.others import seeds_outline, study_outline
from kboost.io.recipe import Upload
from kboost.io.revise import load_scenario, recipe_of
from kboost.io.scenario import scenario_bytes
from kboost.io.write.export import edge_list_bytes
from kboost.methods.context import open_context
from kboost.methods.plan.what_if import with_what_ifs
from kboost.model.errors import InputError, InputWarning
from kboost.model.ingest.assemble import BOTH_WAYS, reading_of
from kboost.model.ingest.roles import LOG
from kboost.model.options import Options
from kboost.model.plan import ComparedPlan, PinnedPlan, Plan
from kboost.model.progress import Progress, part_of
from kboost.model.results import BoostResult


def inspect(arguments: Namespace, progress: Progress) -> Report:
    request = Request.of(arguments, progress)
    return _about_network(request, request.scenario())


def learn(arguments: Namespace, progress: Progress) -> Report:
    request = Request.of(arguments, progress)
    network, log = request.network, Upload.of(arguments.log)
    columns = LOG.parse(arguments.log_column) or {}
    progress(0.5, "Learning probabilities")
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        learned = kboost.learn_probabilities(
            network, log.open(), window=arguments.window, columns=columns
        )
    for warning in learned.warnings:
        if warning not in network.warnings:
            warn(f"Warning about {arguments.log}: {warning}")
    recipe = recipe_of(request.work).learning(log, arguments.window or "", tuple(columns.items()))
    report = _about_network(request, replace(request.work, network=learned, _recipe=recipe))
    caveat = f"{LEARNED_CAVEAT} For a forecast, use “kboost fit”."
    hint = "--output FILE.kboost keeps the network with this caveat. FILE.csv keeps only its edges."
    lines = [*report.lines, caveat, hint]
    return replace(report, data=report.data | {"caveat": caveat}, lines=lines)


def seeds(arguments: Namespace, progress: Progress) -> Report:
    request = Request.of(arguments, progress)
    # A scenario's method and ε are for boosts, so only flags count here.
    given = {
        name: value
        for name in ("method", "epsilon")
        if (value := getattr(arguments, name)) is not None
    }
    result = kboost.select_seeds(request.network, request.k, **given, **request.options)
    return _about(request, result, seeds_outline)


def boost(arguments: Namespace, progress: Progress) -> Report:
    request = Request.of(arguments, progress)
    network, settings = request.network, request.settings
    options = {"method": settings.method, "epsilon": settings.epsilon, **request.options}
    options["groups"] = settings.groups
    if settings.wanted_gain is None:
        result = kboost.boost(
            network, request.seeds, request.k, certify=settings.certify, **options
        )
    elif arguments.certify is not None:
        raise InputError("--certify needs a number of boosts: give -k in place of --gain.")
    else:
        result = kboost.fewest_boosts(network, request.seeds, settings.wanted_gain, **options)
    return _about_boosts(request, result)


def evaluate(arguments: Namespace, progress: Progress) -> Report:
    request = Request.of(arguments, progress)
    result = kboost.evaluate(
        request.network,
        request.seeds,
        request.settings.own_set,
        groups=request.settings.groups,
        certify=False if arguments.certify is None else arguments.certify,
        **request.options,
    )
    return _about_boosts(request.changed(certify=None), result)


def plan(arguments: Namespace, progress: Progress) -> Report:
    request = Request.of(arguments, progress)
    network, settings = request.network, request.settings
    for_report = any(path.lower().endswith(".html") for path in arguments.output or ())
    terms: dict[str, Any] = vars(request.terms) | {"groups": settings.groups}
    result = kboost.plan(
        network,
        **terms,
        seeds=settings.free_seeds,
        curve=arguments.curve or for_report,
        sensitivity=arguments.sensitivity or for_report,
        rule_costs=arguments.rule_costs,
        epsilon=settings.epsilon,
        **request.options,
    )
    result = request.noted(result)
    scenario = replace(request.scenario(), plan=result)
    compared = _against_pinned(request, result, scenario.pinned)
    heading = say.network_line(network, settings)
    return Report(
        result.to_dict() | request.facts,
        [heading, "", *say.plan_lines(network, settings, result, compared)],
        arguments.output,
        plan_writers(scenario, result, compared),
    )


def _against_pinned(
    request: Request, result: Plan, pinned: Sequence[PinnedPlan]
) -> list[ComparedPlan]:
    if not pinned:
        return []
    from kboost.methods.plan.planning import open_planning
    from kboost.methods.plan.side_by_side import side_by_side

    options = Options.among(request.options, epsilon=request.settings.epsilon)
    with open_planning(request.network, result.free_seeds, request.terms, options) as planning:
        plans = [PinnedPlan.of("This plan", result), *pinned]
        return side_by_side(planning, plans, part_of(request.progress, 1, 1))


def sandwich(arguments: Namespace, progress: Progress) -> Report:
    request = Request.of(arguments, progress)
    epsilon = request.settings.epsilon
    result = kboost.sandwich(
        request.network, request.seeds, request.k, epsilon=epsilon, **request.options
    )
    return _about(request, result, study_outline)


def compare(arguments: Namespace, progress: Progress) -> Report:
    request = Request.of(arguments, progress)
    epsilon = request.settings.epsilon
    result = kboost.compare(
        request.network, request.seeds, request.k, epsilon=epsilon, **request.options
    )
    return _about(request, result, study_outline)


def budget(arguments: Namespace, progress: Progress) -> Report:
    request = Request.of(arguments, progress)
    result = kboost.allocate_budget(
        request.network,
        arguments.budget,
        arguments.cost_ratio,
        epsilon=request.settings.epsilon,
        **request.options,
    )
    return _about(request, result, study_outline)


def show(arguments: Namespace, progress: Progress) -> Report:
    scenario = load_scenario(arguments.network)
    settings, results, stored_plan = scenario.settings, scenario.results, scenario.plan
    network = scenario.network.with_beta(settings.common_beta)
    say.warn_of_doubts(network)
    lines = [say.network_line(network, settings)]
    lines.append(f"Seeds:         {say.names(settings.seeds) or 'none'}")
    if scenario.pinned:
        lines.append(f"Pinned plans:  {say.names([pinned.name for pinned in scenario.pinned])}")
    for result in results:
        lines += ["", *say.result_lines(network, settings, result)]
    data = {
        "network": say.network_facts(network),
        "settings": asdict(settings),
        "results": [result.to_dict() for result in results],
        "plan": stored_plan and stored_plan.to_dict(),
        "pinned": [asdict(pinned) for pinned in scenario.pinned],
    }
    if stored_plan:
        lines += ["", *say.plan_lines(network, settings, stored_plan)]
        return Report(data, lines, arguments.output, plan_writers(scenario, stored_plan))
    if results:
        return Report(data, lines, arguments.output, result_writers(scenario, results[0]))
    advice = "Run `kboost boost` or `kboost plan` on it."
    if any(not path.lower().endswith(".json") for path in arguments.output or ()):
        raise InputError(f"{arguments.network} holds no result to write. {advice}")
    return Report(data, [*lines, f"It holds no result. {advice}"], arguments.output)


def _about_network(request: Request, scenario: kboost.Scenario) -> Report:
    network = scenario.network
    facts = say.network_facts(network) | {"revision": list(scenario.revision)}
    facts["reading"] = reading = reading_of(network.notes)
    lines = [reading] if reading else []
    if reading and not reading.endswith(BOTH_WAYS):
        flag = "leave out" if request.arguments.reverse else "add"
        lines[0] += f" If it is the other way round, {flag} --reverse."
    lines += [say.network_line(network), f"Mean probability: {facts['mean_probability']:.4g}"]
    lines += [f"- {note}" for note in network.notes if note not in (reading, *network.warnings)]
    writers = {
        ".csv": lambda: edge_list_bytes(network),
        ".kboost": lambda: scenario_bytes(scenario),
    }
    return Report(facts, [*lines, *request.notes], request.arguments.output, writers)


def _about(request: Request, result: Any, outline: Callable[[Any], Outline]) -> Report:
    network, result = request.network, request.noted(result)
    return Report(
        result.to_dict() | request.facts,
        [say.network_line(network, request.settings), "", *text_lines(outline(result))],
        request.arguments.output,
        table_writers(network, result),
    )


def _about_boosts(request: Request, result: BoostResult) -> Report:
    network, result = request.network, request.noted(result)
    if result._origin.is_guessed and (request.arguments.output or not request.arguments.json):
        # Only words give the range, so a program that asks for JSON alone does not wait for it.
        with open_context(network, result.seeds, Options.among(request.options)) as context:
            result = with_what_ifs(network, context, result, part_of(request.progress, 1, 1))
    heading = say.network_line(network, request.settings)
    return Report(
        result.to_dict() | request.facts,
        [heading, "", *say.result_lines(network, request.settings, result)],
        request.arguments.output,
        result_writers(replace(request.scenario(), results=(result,)), result),
    )


COMMANDS: dict[str, Callable[[Namespace, Progress], Report]] = {
    command.__name__: command
    for command in (
        inspect,
        seeds,
        boost,
        evaluate,
        plan,
        sandwich,
        compare,
        budget,
        learn,
        show,
        fit,
        track,
    )
}
