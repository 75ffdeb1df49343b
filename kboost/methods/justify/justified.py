"""A plan with all that speaks for it."""

from dataclasses import replace

import numpy as np

from kboost.methods.justify.profile import profile_of
from kboost.methods.justify.reasons import reasons_for
from kboost.methods.justify.rivals import rivals_of
from kboost.methods.plan.planning import Planning
from kboost.model.plan import Plan
from kboost.model.progress import Progress, part_of


def justified(planning: Planning, plan: Plan, progress: Progress) -> Plan:
    """Return the plan with its rivals, its reasons and its profile."""
    values = planning.context.problem.values
    if planning.context.options.values is None:
        values = np.ones_like(values)  # customers count for nothing, which is no trait of anyone
    return replace(
        plan,
        rivals=rivals_of(planning, plan, part_of(progress, 0, 0.7)),
        reasons=reasons_for(planning, plan, part_of(progress, 0.7, 1)),
        profile=profile_of(planning.network, values, plan),
    )
