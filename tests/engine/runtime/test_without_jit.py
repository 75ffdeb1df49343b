"""The kernels are plain Python too, and the compiled code does not depend on the processor."""

import json
import os
import subprocess
import sys

import pytest

SCRIPT = """
import json
import numpy as np
from kboost.engine.selection.greedy import select
from kboost.engine.diffusion.simulation import simulate
from kboost.engine.sampling.worlds import Chances, Worlds, run_worlds
from kboost.model.progress import silent
from tests.helpers import context_of, medium_network

context = context_of(medium_network(n=25, m=500, p=0.03), [0, 1])
pool = context.prr_pool("test", depth=4)
pool.grow(512, silent)
nodes = context.nodes_of(select(pool.store, pool.n, 4).nodes)
tally = simulate(context.graph, nodes, 7, context.workers, silent, 60).tally
parts = [*pool.store, nodes, *tally]
for model in ({}, {"diffusion": "threshold", "beta": 2.5, "deadline": 3}):
    context = context_of(medium_network(n=25, m=500, p=0.05), [0, 1], **model)
    worlds = Worlds(5, Chances.of([3, 4, 5], [0.5, 0.9, 1]), Chances.of([6], [0.3]), 6, 40)
    parts += [part.round(4) for part in run_worlds(worlds, context.gain_sampler, 0, 15)]
print(json.dumps([np.asarray(part).tolist() for part in parts]))
"""


def run(root, **environment):
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT],
        env=os.environ | environment,
        cwd=root,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def compiled(pytestconfig):
    result = run(pytestconfig.rootpath)
    assert len(result[4]) > 10  # graphs with edges are among them
    return result


def test_interpreted_kernels_give_the_same(compiled, pytestconfig):
    """The interpreter also checks every index, which compiled kernels do not."""
    assert run(pytestconfig.rootpath, NUMBA_DISABLE_JIT="1") == compiled


def test_a_plain_processor_without_a_cache_folder_gives_the_same(compiled, pytestconfig, tmp_path):
    (tmp_path / "file").touch()
    unwritable = str(tmp_path / "file" / "cache")
    plain = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    assert run(pytestconfig.rootpath, NUMBA_CACHE_DIR=unwritable, **plain) == compiled
