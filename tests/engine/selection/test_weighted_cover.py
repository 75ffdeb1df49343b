import numpy as np
import pytest
from scipy import sparse

from kboost.engine.selection.weighted_cover import WeightedSets, move


def test_gains_follow_the_nodes_that_come_and_go():
    random = np.random.default_rng(0)
    holds, weights = random.random((60, 8)) < 0.3, random.random(60)
    rows, columns = sparse.csr_array(holds), sparse.csc_array(holds)
    weighted = WeightedSets(weights, rows.indptr, rows.indices, columns.indptr, columns.indices)
    covers, gains, inside = np.zeros((60, 2), np.int32), weights @ holds, set()

    def covered(nodes):
        return weights[holds[:, list(nodes)].any(axis=1)].sum()

    for node in random.integers(8, size=50).tolist():
        move(weighted, covers, gains, node, -1 if node in inside else 1)
        inside ^= {node}
        assert gains == pytest.approx(
            [covered(inside | {v}) - covered(inside - {v}) for v in range(8)]
        )
