import tracemalloc

import kboost
from kboost.engine.runtime import workers
from kboost.engine.sampling import pool

SHRUNK = 16


def test_a_run_at_the_memory_limit_leaves_room_within_the_manuals_figure(monkeypatch):
    """Of 1.2 GB, a third goes to the libraries and to what the allocator holds back."""
    monkeypatch.setattr(pool, "MAX_BYTES", pool.MAX_BYTES // SHRUNK)
    monkeypatch.setattr(workers, "MAX_WORK", workers.MAX_WORK // SHRUNK)
    karate, options = kboost.read_network("karate-club"), {"method": "prr-boost", "threads": 1}
    kboost.boost(karate, [0, 33], 4, **options)  # compiling is not counted
    tracemalloc.start()
    try:
        result = kboost.boost(karate, [0, 33], 4, epsilon=0.001, **options)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert "memory limit" in result.notes[0]
    assert peak * SHRUNK < 0.8e9
