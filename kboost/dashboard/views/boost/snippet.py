"""Python that reproduces the Boost page's result."""

from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost.answers import question_of
from kboost.dashboard.views.details.script import script

PRINTED = ("result.boost", "result.to_frame()")


def python_for(scenario: OpenScenario) -> str:
    if (plan := scenario.shown_plan) is not None:
        people = {"seeds": list(plan.seeds), "boosted": list(plan.boosted)}
        return script(scenario, "result = kboost.evaluate", people, {}, PRINTED)
    function, goal, options = question_of(scenario.settings)
    arguments = {"seeds": scenario.settings.seeds, "k" if function == "boost" else "gain": goal}
    return script(scenario, f"result = kboost.{function}", arguments, options, PRINTED)
