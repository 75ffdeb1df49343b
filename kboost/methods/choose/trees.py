"""The paper's two methods for trees. Their work is in `kboost.trees`."""

from kboost.methods.method import Choice, Method
from kboost.trees.dp import dp_boost
from kboost.trees.greedy import greedy_boost

GREEDY_BOOST = Method(
    name="greedy-boost",
    title="Greedy-Boost",
    description="For trees only. Takes the largest exact gain, one boost at a time. No guarantee.",
    choose=lambda context, k, progress: Choice(greedy_boost(context.problem, k, progress)),
    supports=("influential",),
)
DP_BOOST = Method(
    name="dp-boost",
    title="DP-Boost",
    description="For trees only. Weighs all sets, and is sure to come within ε of the best.",
    choose=lambda context, k, progress: Choice(
        dp_boost(context.problem, k, context.options.epsilon, progress)
    ),
    supports=(),
)
