"""The kernel cache, tried on a small package that has kboost's own jit.py."""

import os
import shutil
import subprocess
import sys

import pytest

from kboost.engine.runtime import jit

CALLEE = """
from kboost.engine.runtime.jit import inlined
@inlined
def step(x):
    return x + {}
"""
CALLER = """
from kboost.engine.diffusion.callee import step
from kboost.engine.runtime.jit import kernel
@kernel
def twice(x):
    return step(step(x))
"""
CALL = """
from kboost.engine.sampling.caller import twice
{}
print(twice(0), "cached" if twice.stats.cache_hits else "compiled")
"""


@pytest.fixture
def call(tmp_path):
    engine = tmp_path / "kboost" / "engine"
    for room in ("runtime", "diffusion", "sampling"):
        (engine / room).mkdir(parents=True)
    (engine.parent / "__init__.py").touch()
    shutil.copy(jit.__file__, engine / "runtime")
    (engine / "diffusion" / "callee.py").write_text(CALLEE.format(1))
    (engine / "sampling" / "caller.py").write_text(CALLER)
    env = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA")}
    env["NUMBA_CACHE_DIR"] = str(tmp_path / "cache")

    def call(before=""):
        command = [sys.executable, "-B", "-c", CALL.format(before)]
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
        return (done.stderr or done.stdout).strip()

    return call


def test_editing_a_callee_recompiles_its_caller_in_another_folder(call, tmp_path):
    assert [call(), call()] == ["2 compiled", "2 cached"]
    (tmp_path / "kboost/engine/diffusion/callee.py").write_text(CALLEE.format(5))
    assert call() == "10 compiled"


def test_a_damaged_cache_mends_itself(call, tmp_path):
    call()
    for ending, kept in (("nbi", 0), ("nbc", 100)):
        [file] = (tmp_path / "cache").rglob(f"*.{ending}")
        file.write_bytes(file.read_bytes()[:kept])
        assert call() == "2 compiled"
    assert call() == "2 cached"


def test_a_cache_that_cannot_be_written_costs_only_time(call):
    pytest.importorskip("resource")
    full_disk = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
    assert call(full_disk) == "2 compiled"


def test_a_first_call_adds_nothing_to_the_table_that_other_threads_read_types_from(call):
    count_new_types = """
from numba.core.typing.typeof import typeof_impl
known = set(typeof_impl.registry)
twice(0)
print(len(set(typeof_impl.registry) - known), "new,", end=" ")
"""
    assert [call(count_new_types), call(count_new_types)] == [
        "0 new, 2 compiled",
        "0 new, 2 cached",
    ]
