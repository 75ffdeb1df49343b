"""The scenario's plan in money and its details, as jobs find them. No widgets here."""

from collections.abc import Hashable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

from kboost.dashboard.session.jobs import Job, JobBoard
from kboost.dashboard.session.scenario import OpenScenario
from kboost.methods.api.plan import best_plan
from kboost.methods.context import open_context
from kboost.methods.justify.justified import justified
from kboost.methods.justify.splits import splits_of
from kboost.methods.measure.outcomes import reach_by_group
from kboost.methods.plan.curve import budget_curve
from kboost.methods.plan.planning import Planning, open_planning
from kboost.methods.plan.rule_costs import costs_of_rules
from kboost.methods.plan.sensitivity import sensitivity_table
from kboost.methods.plan.side_by_side import side_by_side
from kboost.methods.plan.spend_figures import spend_by_group
from kboost.model.options import Options, Terms
from kboost.model.plan import (
    ComparedPlan,
    CurvePoint,
    PinnedPlan,
    Plan,
    Rival,
    RuleCost,
    Sensitivity,
)
from kboost.model.results import BoostResult, CampaignResult, Group

# The names of the jobs. All but the first are its follow-ups.
PLAN = "plan"
JUSTIFIED = "plan-justified"
CURVE = "plan-curve"
DOUBT = "plan-doubt"
GROUPS = "plan-groups"
COMPARED = "plan-pins"
RULE_COSTS = "plan-rule-costs"
THIS_PLAN = "This plan"


def plan_key(scenario: OpenScenario) -> Hashable:
    ignored = ["k"] if scenario.settings.keep_seeds else ["k", "seeds"]
    return "plan", scenario.key("epsilon", *scenario.settings.term_names, without=ignored)


def find_plan(scenario: OpenScenario, job: Job) -> Plan:
    if (saved := scenario.saved.get(plan_key(scenario))) is not None:
        return saved
    with _planning(scenario) as planning:
        return best_plan(planning, job.progress)


def find_justified(scenario: OpenScenario, plan: Plan, job: Job) -> Plan:
    """Return the plan with its rivals, reasons and profile."""
    if plan.rivals:
        return plan
    with _planning(scenario) as planning:
        return justified(planning, plan, job.progress)


def find_splits(scenario: OpenScenario, plan: Plan, job: Job) -> list[Rival]:
    with _planning(scenario) as planning:
        return splits_of(planning, plan, job.progress)


def find_rule_costs(scenario: OpenScenario, plan: Plan, job: Job) -> list[RuleCost]:
    if plan.rule_costs:
        return plan.rule_costs
    with _planning(scenario) as planning:
        return costs_of_rules(planning, plan, job.progress)


def find_curve(scenario: OpenScenario, plan: Plan, job: Job) -> list[CurvePoint]:
    if plan.curve:
        return plan.curve
    with _planning(scenario) as planning:
        return budget_curve(planning, plan, job.progress)


def find_doubt(
    scenario: OpenScenario, result: Plan | BoostResult, job: Job
) -> tuple[list[Sensitivity], Sensitivity | None]:
    """A boosted set is held against the best sets of its size, free of any plan's rules."""
    if isinstance(result, BoostResult):
        terms = Terms(budget=len(result.boosted), boost_cost=1)
        seeds = scenario.settings.seeds
        with open_planning(scenario.network, seeds, terms, _options(scenario)) as planning:
            return sensitivity_table(planning, result, job.progress)
    if result.sensitivity:
        return result.sensitivity, result.other_model
    with _planning(scenario) as planning:
        return sensitivity_table(planning, result, job.progress)


def find_groups(
    scenario: OpenScenario, result: CampaignResult, attribute: str, job: Job
) -> list[Group]:
    with open_context(scenario.network, None, _options(scenario), choosing_seeds=True) as context:
        return reach_by_group(context, result, attribute, job.progress)


def compare_pinned(
    scenario: OpenScenario, plan: Plan, pinned: Sequence[PinnedPlan], job: Job
) -> list[ComparedPlan]:
    """The plan itself comes first."""
    with _planning(scenario) as planning:
        return side_by_side(planning, [PinnedPlan.of(THIS_PLAN, plan), *pinned], job.progress)


def plan_so_far(scenario: OpenScenario, board: JobBoard) -> Plan | None:
    """The plan for these settings, if it has been found, with the details that have."""
    key = plan_key(scenario)
    if (plan := board.result_of(PLAN, key) or scenario.saved.get(key)) is None:
        return None
    plan = board.result_of(JUSTIFIED, key) or plan
    rows, other = board.result_of(DOUBT, key) or (plan.sensitivity, plan.other_model)
    return replace(
        plan,
        curve=board.result_of(CURVE, key) or plan.curve,
        sensitivity=rows,
        other_model=other,
        rule_costs=board.result_of(RULE_COSTS, key) or plan.rule_costs,
        groups=board.result_of(GROUPS, (key, scenario.settings.groups)) or plan.groups,
    )


def whole_plan(scenario: OpenScenario, plan: Plan, board: JobBoard) -> Plan:
    """For a file, which must not miss the details that nobody has looked at yet."""
    plan, job = plan_so_far(scenario, board) or plan, Job(None)
    plan = find_justified(scenario, plan, job)
    rows, other = find_doubt(scenario, plan, job)
    if (attribute := scenario.settings.groups) is not None:
        plan = replace(
            plan,
            groups=plan.groups or find_groups(scenario, plan, attribute, job),
            spend_by_group=spend_by_group(scenario.network, plan, attribute),
        )
    return replace(plan, curve=find_curve(scenario, plan, job), sensitivity=rows, other_model=other)


def _options(scenario: OpenScenario) -> Options:
    return Options.among(scenario.options(), epsilon=scenario.settings.epsilon)


def _planning(scenario: OpenScenario) -> AbstractContextManager[Planning]:
    settings = scenario.settings
    return open_planning(
        scenario.network, settings.free_seeds, settings.terms(), _options(scenario)
    )
