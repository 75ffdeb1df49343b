"""From a method's choice to a result with all its figures."""

from dataclasses import replace

from kboost.methods.context import Context
from kboost.methods.measure.buyers import count_buyers
from kboost.methods.measure.certificate import until_certified
from kboost.methods.measure.days import spread_by_day
from kboost.methods.measure.forecast import with_forecast
from kboost.methods.measure.next_in_line import next_in_line
from kboost.methods.measure.rounds import spread_by_round
from kboost.methods.measure.scoring import score
from kboost.methods.method import Choice
from kboost.model.progress import Progress, part_of
from kboost.model.results import BoostResult


def measured(
    context: Context, choice: Choice, k: int, progress: Progress
) -> tuple[Choice, BoostResult]:
    """All but the certificate, which `certified` adds. Aiming for one can change the choice."""
    options, part = context.options, part_of(progress, 0, 0.8)
    if aimed := until_certified(context, choice, k, part):
        choice, scored = aimed
    else:
        if choice.pool:
            choice.pool.discard()
        scored = score(context, choice.nodes, part, runs=options.runs)
    chances = (scored.result.reached_before, scored.result.reached_after)
    ends = (scored.result.spread_before.mean, scored.result.spread_after.mean)
    part = part_of(progress, 0.8, 0.8)
    result = replace(
        scored.result,
        k=k,
        buyers=count_buyers(
            context, choice.nodes[:0], choice.nodes, chances, scored.result.runs, part
        ),
        rounds=spread_by_round(context, choice.nodes, scored, part_of(progress, 0.8, 0.9)),
        days=spread_by_day(context, choice.nodes[:0], choice.nodes, ends, part),
        notes=choice.notes + scored.result.notes + context.problem.notes,
    )
    result = with_forecast(context, result, part_of(progress, 0.9, 0.9))
    if not choice.method:  # a given set
        return choice, result
    return choice, replace(
        result,
        method=choice.method,
        samples=choice.samples,
        seconds=choice.seconds,
        next_in_line=next_in_line(context, choice.nodes, choice.reserve, part_of(progress, 0.9, 1)),
    )
