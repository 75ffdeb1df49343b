"""Why an answer is zero, or shorter than k."""

from kboost.methods.context import Context
from kboost.methods.method import Choice


def why_nothing_to_gain(context: Context) -> str:
    problem, graph = context.problem, context.graph
    network, in_time = problem.network, "" if problem.deadline is None else " in time"
    if len(problem.seeds) == network.n and problem.starts_for_sure.all():
        return "Everyone is a seed already, so there is nobody left to reach."
    if problem.starts_for_sure.all():
        return "Everyone buys for sure at the start, so there is nobody left to reach."
    if problem.buys_alone:
        return _why_with_lone_buyers(context)
    if len(problem.seeds) and not problem.acceptance[problem.seeds].any():
        return "Every seed has an acceptance of 0, so no campaign starts and no boost can help."
    if problem.deadline == 0:
        return "With a deadline of 0 rounds only the seeds count, so there is nothing to gain."
    if not (network.p_boosted > network.p).any():
        if network.beta == 1:
            return "With β = 1 a boost changes no probability, so there is nothing to gain."
        if network.p.any():
            return "A boost raises no probability here (p′ = p on every edge): nothing to gain."
    if not (network.p_boosted > 0)[
        problem.is_seed[network.sources] & ~problem.starts_for_sure[network.targets]
    ].any():
        if len(problem.customers):
            return (
                "The seeds reach nobody: no edge with a positive probability leads from them to "
                "someone who is not a customer yet, so no boost can help."
            )
        return (
            "The seeds reach nobody: no edge with a positive probability leads out of them, so no "
            "boost can help. Check the seeds, and the direction of the edges."
        )
    if graph.is_boostable.any():
        return f"Boosts cannot help to reach anyone who has a value{in_time}: nothing to gain."
    if not problem.eligible.all():
        return "No eligible node would make a difference if boosted, so there is nothing to gain."
    return f"Whoever can be reached{in_time} is reached as surely without a boost: nothing to gain."


def _why_with_lone_buyers(context: Context) -> str:
    problem = context.problem
    in_time = "" if problem.deadline is None else " in time"
    who = "eligible " * (not problem.eligible.all())
    return (
        f"No {who}person's boost raises the chance of winning anyone who counts{in_time}, whether "
        "through a friend or by buying alone: nothing to gain."
    )


def why_short(context: Context, k: int, choice: Choice) -> list[str]:
    chosen, useful = len(choice.nodes), len(context.useful)
    if not context.can_gain:
        return [why_nothing_to_gain(context)]
    if chosen == k:
        return []
    if chosen >= useful:
        cause = "no other node can be helped by a boost"
    elif not choice.samples:
        cause = "no further node adds anything"
    else:
        alone = "" if choice.sees_pairs else " on its own"
        cause = f"no further node added anything{alone} in {choice.samples:,} samples"
    return [f"The answer uses {chosen:,} of the {k:,} boosts allowed: {cause}."]
