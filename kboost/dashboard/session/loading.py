"""Scenarios from files and recipes, and back into files. All of it runs inside jobs."""

from collections.abc import Hashable
from dataclasses import replace
from pathlib import Path

from kboost.dashboard.session.plans import plan_key
from kboost.dashboard.session.scenario import LIST_FIELDS, OpenScenario
from kboost.dashboard.views.boost.answers import answer_key
from kboost.io import scenario as files
from kboost.io.nodes.plans import read_plan
from kboost.io.read import read_network
from kboost.io.rebuild import build
from kboost.io.recipe import Recipe, Upload
from kboost.io.revise import load_scenario
from kboost.io.source import Source, errors_of
from kboost.methods.choose.auto import AUTO, PICKS
from kboost.methods.choose.registry import METHODS
from kboost.model.checks import one_of, positive_number, whole_number
from kboost.model.errors import InputError
from kboost.model.plan import PinnedPlan, Plan
from kboost.model.problem import Problem
from kboost.model.results import BoostResult, CampaignResult

LARGEST_WHOLE_NUMBER = 2**53 - 1  # that a browser can hold


def open_path(path: Path) -> OpenScenario:
    """The network or scenario that the dashboard was started with."""
    if files.is_scenario(path):
        return open_saved(path)
    return OpenScenario.starting_on(read_network(path))


def open_saved(source: Source) -> OpenScenario:
    """A scenario file, with its result and its plan if those answer its settings."""
    saved = load_scenario(source)
    scenario = OpenScenario(saved.network, saved.settings, pinned=saved.pinned)
    with errors_of(source):
        _check(scenario)
    settings = scenario.settings
    answers: dict[Hashable, CampaignResult] = {}
    for result in saved.results:
        asked = result.k == settings.k or settings.wanted_gain is not None
        methods = PICKS if settings.method == AUTO.name else (settings.method,)
        alike = result.method in methods and set(result.seeds) == set(settings.seeds)
        if asked and alike and result.labels == saved.network.labels:
            answers.setdefault(answer_key(scenario), result)
    if (plan := saved.plan) is not None and plan.labels == saved.network.labels:
        terms = (settings.budget, settings.revenue, settings.hedge, {*settings.free_seeds})
        if (plan.budget, plan.revenue, plan.hedge, {*plan.free_seeds}) == terms:
            answers[plan_key(scenario)] = replace(plan, groups=[])  # the attribute can change
    return replace(scenario, saved=answers)


def plans_in(upload: Upload, scenario: OpenScenario) -> list[PinnedPlan]:
    """To pin: all the plans of a scenario file, or the one that a list names."""
    name = Path(upload.name).stem or "Loaded plan"
    if not is_saved_scenario(upload):
        return [read_plan(upload.open(), scenario.network, name, scenario.settings.free_seeds)]
    saved = load_scenario(upload.open())
    found = [PinnedPlan.of(name, saved.plan)] if saved.plan else []
    found += [PinnedPlan.of(f"{name}, boosts", result) for result in saved.results]
    if not (found := [*found, *saved.pinned]):
        raise InputError(f"{upload.name} was saved without a plan or an answer.")
    if not any(label in scenario.network.index for p in found for label in p.seeds + p.boosted):
        raise InputError(f"The plans in {upload.name} name nobody in this network.")
    return found


def saved_bytes(
    scenario: OpenScenario, result: BoostResult | None, plan: Plan | None = None
) -> bytes:
    results = () if result is None else (result,)
    saved = files.Scenario(scenario.network, scenario.settings, results, plan, scenario.pinned)
    return files.scenario_bytes(saved)


def recipe_of(scenario: OpenScenario) -> Recipe:
    return scenario.recipe or Recipe(scenario.network, scenario.sample)


def build_scenario(recipe: Recipe, current: OpenScenario) -> OpenScenario:
    """The recipe's scenario. A revision of the current network or file keeps the settings."""
    network = build(recipe)
    source = recipe_of(current).source
    same_file = isinstance(source, Upload) and source.name and source.name == recipe.source.name
    revised = recipe.source is source or same_file
    scenario = current.moved_to(network) if revised else OpenScenario.starting_on(network)
    unchanged = recipe.is_bare
    return replace(scenario, recipe=recipe, sample=recipe.sample if unchanged else None)


def is_saved_scenario(upload: Upload) -> bool:
    return files.is_scenario(upload.open())


def _check(scenario: OpenScenario) -> None:
    """Refuse now what the controls could not show, while the current work is still in place."""
    network, settings = scenario.network, scenario.settings
    for name in LIST_FIELDS:
        network.nodes_of(getattr(settings, name) or ())
    network.nodes_of(label for label, _ in settings.values or ())
    one_of(settings.method, "method", METHODS)
    for name, least in (("k", 1), ("random_seed", 0)):
        if whole_number(getattr(settings, name), name, least=least) > LARGEST_WHOLE_NUMBER:
            raise InputError(f"Its {name} is too large for the dashboard.")
    if (settings.options(values=None).deadline or 0) > LARGEST_WHOLE_NUMBER:
        raise InputError("Its deadline is too large for the dashboard.")
    if settings.wanted_gain:
        positive_number(settings.wanted_gain, "The wanted gain")
    replace(settings, budget=settings.budget or 0, boost_cost=settings.boost_cost or 0).terms()
    # Values that are all 0, and a model at odds with the rest, are work in progress, which the
    # page itself reports.
    values = {label: value for label, value in settings.values or () if value} or None
    Problem.of(network, None, settings.options(values=values, deadline=None, diffusion="cascade"))
