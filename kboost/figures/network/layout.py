"""Positions for a few hundred nodes, by stress majorization (Gansner, Koren and North, 2004).

Distances on the page come to resemble distances in the graph. Unlike a spring layout, this is
deterministic, keeps separate pieces close, and lets placed nodes stay where they are.
"""

import numpy as np
from threadpoolctl import ThreadpoolController

from kboost.model.arrays import Flags, Floats, Ints

STRESS_ROUNDS = 120
SPACING_ROUNDS = 40
CROWDED_FROM = 60  # nodes
ROOM = 0.72  # the least distance between nodes, as a share of that on a regular grid


# On matrices this small, BLAS threads only wait for each other, for long on a busy machine.
@ThreadpoolController().wrap(limits=1, user_api="blas")
def lay_out(count: int, first: Ints, second: Ints, placed: Floats | None = None) -> Floats:
    """One row (x, y) for each node, given the ties first[i] – second[i].

    Rows of `placed` that are not NaN are kept, and the other nodes settle among them.
    """
    if count < 2:
        return np.zeros((count, 2)) if placed is None else np.nan_to_num(placed)
    distances = _distances(count, first, second)
    jitter = np.random.default_rng(0).normal(0, 0.05, (count, 2))
    weights = np.divide(1, distances**2, out=np.zeros_like(distances), where=distances > 0)
    if placed is None:
        free, points = np.ones(count, np.bool_), _classical_scaling(distances) + jitter
    else:
        free = np.isnan(placed[:, 0])
        drawn, wanted = _gaps(placed[~free], placed[~free]), distances[~free][:, ~free]
        if wanted.any():  # a little tighter than the placed nodes, so as to stay inside them
            distances = distances * 0.8 * drawn.sum() / wanted.sum()
        pull = weights[:, ~free] ** 2
        nearby = pull @ placed[~free] / np.maximum(pull.sum(axis=1, keepdims=True), 1e-12)
        points = np.where(free[:, None], nearby + jitter, placed)
    weights, distances = weights[free], distances[free]
    pulls, total = weights * distances, weights.sum(axis=1, keepdims=True)
    for _ in range(STRESS_ROUNDS):
        push = pulls / _gaps(points[free], points)
        target = (
            (weights - push) @ points + push.sum(axis=1, keepdims=True) * points[free]
        ) / total
        points[free] += 0.9 * (target - points[free])  # a full step can swing to and fro
    if placed is None:
        points -= points.mean(axis=0)
        points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]  # the long side across
        if count > CROWDED_FROM:  # hubs crowd the middle, and they are what readers look for
            points *= np.maximum(np.hypot(*points.T), 1e-9)[:, None] ** -0.25
        return _spaced(points, free, None)
    return _spaced(points, free, (placed[~free].min(axis=0), placed[~free].max(axis=0)))


def _distances(count: int, first: Ints, second: Ints) -> Floats:
    """Path lengths. A tie between nodes with few common neighbours is long, which parts groups."""
    from scipy.sparse.csgraph import shortest_path

    tied = np.zeros((count, count))
    tied[first, second] = tied[second, first] = 1
    degree = tied.sum(axis=1)
    shared = (tied @ tied + 1) / np.maximum(np.minimum.outer(degree, degree), 1)
    lengths = tied * (1 + 2 * (1 - shared) ** 3 + 0.1 * np.sqrt(np.add.outer(degree, degree)))
    distances = shortest_path(lengths, method="D", directed=False)
    apart = np.isinf(distances)
    distances[apart] = max(0.6 * distances[~apart].max(), 3)
    return distances


def _classical_scaling(distances: Floats) -> Floats:
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    sizes, axes = np.linalg.eigh(-centred / 2)
    return axes[:, -2:] * np.sqrt(np.maximum(sizes[-2:], 0))


def _gaps(some: Floats, others: Floats) -> Floats:
    squares = (some**2).sum(axis=1)[:, None] + (others**2).sum(axis=1) - 2 * some @ others.T
    return np.sqrt(np.maximum(squares, 1e-9))


def _spaced(points: Floats, free: Flags, box: tuple[Floats, Floats] | None) -> Floats:
    """Push apart the nodes that would cover each other."""
    room = ROOM * np.sqrt(np.ptp(points, axis=0).prod() / len(points))
    for _ in range(SPACING_ROUNDS):
        gaps = _gaps(points[free], points)
        push = np.maximum(room - gaps, 0) / gaps * 0.3
        points[free] += push.sum(axis=1, keepdims=True) * points[free] - push @ points
        if box is not None:
            points[free] = np.clip(points[free], *box)
    return points
