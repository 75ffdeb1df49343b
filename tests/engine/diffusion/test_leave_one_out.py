"""Leaving out each purchase by halves, against playing the same cascades once without each."""

import numpy as np
import pytest

from kboost.engine.diffusion import leave_one_out
from kboost.engine.diffusion.cascades import campaign_of, reached_in_each
from tests.helpers import context_of
from tests.naive_campaigns import MODELS, OPTIONS, case

RUNS = 12


@pytest.mark.parametrize("model", [*MODELS, {"deadline": 4}], ids=str)
@pytest.mark.parametrize(("seeds", "boosts"), [(1, 0), (0, 5), (3, 5), (2, 11)])
def test_each_loss_is_that_of_the_same_cascades_without_the_purchase(model, seeds, boosts):
    network, options = case(seeds + boosts, OPTIONS, model, n=16)
    graph = context_of(network, [0], **options).graph
    random = np.random.default_rng(boosts)
    people = np.append(1 + random.permutation(15)[:seeds], random.permutation(16)[:boosts])
    nodes = people + graph.helper_offset * (np.arange(len(people)) >= seeds)

    def reached(nodes, seeds):
        return reached_in_each(campaign_of(graph, nodes, 7, seeds), np.arange(graph.n), 0, RUNS)

    whole = reached(nodes, seeds)
    sums, _ = leave_one_out.run_losses(people, campaign_of(graph, nodes, 7, seeds), 0, RUNS)
    for place, person in enumerate(people):
        without = reached(np.delete(nodes, place), seeds - (place < seeds))
        lost = (whole & ~without) @ graph.values
        expected = [lost.sum(), lost @ lost, without[:, person].sum(), whole[:, person].sum()]
        assert sums[place] == pytest.approx(expected)
