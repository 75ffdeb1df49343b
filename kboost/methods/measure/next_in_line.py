"""The best people who were left out, and what each would add to the chosen set."""

import numpy as np

from kboost.engine.sampling.gains import GainEstimator, largest
from kboost.engine.sampling.worlds import Chances
from kboost.methods.context import Context
from kboost.methods.measure.scoring import exact_activation, has_tree_values
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress, part_of
from kboost.model.results import Z_95, Estimate, Reserve
from kboost.trees.exact import marginal_gains

LISTED, SHORTLISTED = 10, 60
MAX_WORK, WORK_PER_EDGE, MIN_WORK = 5_000_000, 30, 600_000  # tosses, for each estimate
_ROUNDING = 1e-12


def next_in_line(
    context: Context, nodes: Ints, ranked: Ints | None, progress: Progress
) -> list[Reserve]:
    """The largest first. `ranked` are the best outsiders, where the method has found them."""
    outsiders = np.setdiff1d(context.useful, nodes)
    if not len(outsiders) or not context.can_gain:
        return []
    if (exact := _exact_gains(context, nodes, outsiders)) is not None:
        rows = np.repeat(exact[:, None], 3, axis=1)
    else:
        outsiders, rows = _estimated_gains(context, nodes, outsiders, ranked, progress)
    labels, floor = context.problem.network.labels, _ROUNDING * context.problem.values.max()
    return [
        Reserve(labels[outsiders[place]], Estimate.from_row(rows[place]))
        for place in largest(rows[:, 0], LISTED)
        if rows[place, 0] > floor
    ]


def _exact_gains(context: Context, nodes: Ints, outsiders: Ints) -> Floats | None:
    problem = context.problem
    if has_tree_values(problem):
        return marginal_gains(problem, nodes)[outsiders]
    if (exact := exact_activation(context)) is None or len(outsiders) > SHORTLISTED:
        return None
    before = exact(nodes)
    return np.array([(exact(np.append(nodes, v)) - before) @ problem.values for v in outsiders])


def _estimated_gains(
    context: Context, nodes: Ints, outsiders: Ints, ranked: Ints | None, progress: Progress
) -> tuple[Ints, Floats]:
    """The last estimate is fresh, so that no figure is inflated by having stood out."""
    offset, estimator = (
        context.graph.helper_offset,
        GainEstimator(context.gain_sampler, context.workers),
    )
    work = min(MIN_WORK + WORK_PER_EDGE * len(context.graph.edges.ends), MAX_WORK)
    boosts, lengths = Chances.of(nodes + offset), [SHORTLISTED, LISTED, LISTED]
    if ranked is not None and len(ranked := ranked[np.isin(ranked, outsiders)]):
        outsiders, lengths = ranked[:LISTED], [LISTED]
    for stage, length in enumerate(lengths):
        if len(outsiders) <= SHORTLISTED:
            estimator.watch(np.append(nodes, outsiders) + offset)
        shares = (stage / len(lengths), (stage + 1) / len(lengths))
        part = part_of(progress, *shares, "Finding who is next in line")
        gains = estimator.estimate(context.stream("next in line", stage), work, part, boosts)
        outsiders = outsiders[largest(gains.as_boost[outsiders + offset], length)]
    mean, half = (
        gains.as_boost[outsiders + offset],
        Z_95 * np.sqrt(gains.variance[outsiders + offset]),
    )
    # Gains are lopsided, so the interval leans upward as the others do.
    shift = half**2 / (2 * mean)
    half = np.sqrt(half**2 + shift**2)
    return outsiders, np.column_stack([mean, mean + shift - half, mean + shift + half])
