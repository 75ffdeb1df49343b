"""Scenarios from files and recipes, and back into files. All of it runs inside jobs."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from kboost.dashboard.session.plans import plan_key
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost.answers import answer_key
from kboost.io import scenario as files
from kboost.io.nodes.lists import notes_on
from kboost.io.nodes.plans import read_plan
from kboost.io.rebuild import Rebuilt, build, rebuild, rebuild_on
from kboost.io.recipe import Recipe, Upload
from kboost.io.revise import load_scenario
from kboost.io.source import Source, errors_of
from kboost.methods.choose.auto import AUTO, PICKS
from kboost.methods.choose.registry import METHODS
from kboost.model import probabilities
from kboost.model.checks import one_of, positive_number, whole_number
from kboost.model.errors import InputError
from kboost.model.intent.declared import LISTS
from kboost.model.intent.matching import Matching
from kboost.model.intent.revision import carried_plan
from kboost.model.plan import PinnedPlan, Plan
from kboost.model.results import BoostResult, CampaignResult

LARGEST_WHOLE_NUMBER = 2**53 - 1  # that a browser can hold
NOT_A_VERSION = (
    "This {name} has other people than the earlier one, or cannot be read as that one was. So it "
    "starts afresh, and your earlier work is under “Network” in the sidebar."
)


def open_path(path: Path) -> OpenScenario:
    """The network or scenario that the dashboard was started with."""
    if files.is_scenario(path):
        return open_saved(path)
    recipe = Recipe(Upload.of(path))
    return replace(OpenScenario.starting_on(build(recipe)), recipe=recipe)


def open_saved(source: Source) -> OpenScenario:
    """A scenario file, with its result and its plan if those answer its settings."""
    saved = load_scenario(source)
    scenario = OpenScenario(
        saved.network,
        saved.settings,
        recipe=saved._recipe,
        pinned=saved.pinned,
        intent=saved._intent,
    )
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
    matching = Matching.between(saved.network, scenario.network)
    found = [carried_plan(plan, matching) for plan in found]
    people = [label for plan in found for label in plan.seeds + plan.boosted]
    notes_on(people, scenario.network, f"the plans of {upload.name}")
    return found


def saved_bytes(
    scenario: OpenScenario, result: BoostResult | None, plan: Plan | None = None
) -> bytes:
    results = () if result is None else (result,)
    saved = files.Scenario(scenario.network, scenario.settings, results, plan, scenario.pinned)
    return files.scenario_bytes(replace(saved, _intent=scenario.intent, _recipe=scenario.recipe))


def recipe_of(scenario: OpenScenario) -> Recipe:
    return scenario.recipe or Recipe(scenario.network, scenario.sample)


def build_scenario(
    recipe: Recipe, current: OpenScenario, kept: Sequence[OpenScenario] = ()
) -> OpenScenario:
    """The recipe's scenario. It takes over the work on any network that it is a version of.

    That may be the current one, or one of those `kept` that came from a file of the same name.
    """
    if recipe.source is recipe_of(current).source:
        return _following(current, rebuild(recipe, current.network))
    earlier = next((each for each in (current, *kept[::-1]) if _same_file(each, recipe)), current)
    if earlier.sample is None and (newer := _newer_version(recipe, earlier)) is not None:
        revised = _following(earlier, newer)
        # Pasted texts have no name to tell them apart, and one must not take another's place.
        return revised if recipe.source.name else replace(revised, origin=object())
    fresh = replace(OpenScenario.starting_on(build(recipe)), recipe=recipe)
    if not _same_file(earlier, recipe):
        return fresh
    return fresh.noting([NOT_A_VERSION.format(name=recipe.source.name)])


def _following(earlier: OpenScenario, rebuilt: Rebuilt) -> OpenScenario:
    recipe, revised = rebuilt.recipe, earlier.following(rebuilt.matching)
    sample = recipe.sample if recipe.is_bare else None
    notices = revised.notices + rebuilt.remarks
    # A sample stays on offer as it was, so a revision of it is a work of its own.
    origin = earlier.origin if earlier.sample is None else object()
    return replace(revised, recipe=recipe, sample=sample, notices=notices, origin=origin)


def _same_file(scenario: OpenScenario, recipe: Recipe) -> bool:
    """Whether a scenario's network came from a file of the name that the recipe's has."""
    name, source = recipe.source.name, recipe_of(scenario).source
    if scenario.sample is not None or not name:
        return False
    return source.name == (name if isinstance(source, Upload) else Path(name).stem)


def _newer_version(recipe: Recipe, earlier: OpenScenario) -> Rebuilt | None:
    """A new file, read as the earlier one was. None if it turns out to be another network."""
    choices: dict[str, Any] = {"columns": recipe.columns} if recipe.columns else {}
    if recipe.node_table is not None:
        choices |= {"node_table": recipe.node_table, "node_columns": (), "earlier_tables": ()}
    try:
        newer = rebuild_on(recipe.source, recipe_of(earlier), earlier.network, **choices)
    except InputError:
        return None  # if the file itself is at fault, reading it afresh says so
    matching = newer.matching
    is_version = matching.shares_ties or (_same_file(earlier, recipe) and matching.shares_people)
    return newer if is_version else None


def is_saved_scenario(upload: Upload) -> bool:
    return files.is_scenario(upload.open())


def _check(scenario: OpenScenario) -> None:
    """Refuse now what the controls could not show, while the current work is still in place."""
    network, settings = scenario.network, scenario.settings
    for name in LISTS:
        network.nodes_of(getattr(settings, name) or ())
    network.nodes_of(label for label, _ in settings.values or ())
    one_of(settings.method, "method", METHODS)
    for name, least in (("k", 1), ("random_seed", 0)):
        if whole_number(getattr(settings, name), name, least=least) > LARGEST_WHOLE_NUMBER:
            raise InputError(f"Its {name} is too large for the dashboard.")
    deadline = settings.options().deadline
    if isinstance(deadline, int) and deadline > LARGEST_WHOLE_NUMBER:
        raise InputError("Its deadline is too large for the dashboard.")
    if settings.wanted_gain:
        positive_number(settings.wanted_gain, "The wanted gain")
    probabilities.boosted(
        network.p[:0], 1 if settings.common_beta is None else settings.common_beta
    )
    # Settings that are at odds with each other, or with the network, are work in progress, which
    # the page itself reports.
    priced = replace(settings, budget=settings.budget or 0, boost_cost=settings.boost_cost or 0)
    replace(priced, groups=settings.groups or "").terms()
