import threading

import numpy as np
import pandas as pd

import kboost
from kboost.dashboard.session.jobs import JobBoard, size_of


def finish(board, key, work, name="job"):
    job = board.submit(name, key, work)
    assert job.wait(60)
    return job


def until_cancelled(job):
    while True:
        job.progress(0.5, "waiting")
        threading.Event().wait(0.001)


def test_a_result_is_computed_once():
    board, calls = JobBoard(), []
    for key in (1, 2, 1, 1, 2):
        assert finish(board, key, lambda job, key=key: calls.append(key) or -key).value == -key
    assert calls == [1, 2]


def test_a_new_key_cancels_the_old_job_and_the_last_result_stays_at_hand():
    board = JobBoard()
    finish(board, 1, lambda job: "first")
    slow = board.submit("job", 2, until_cancelled)
    assert slow.running
    assert board.result_of("job", 1) == "first"
    assert slow.running
    board.submit("job", 3, until_cancelled).cancel()
    assert slow.wait(60) and slow.cancelled and not slow.succeeded
    assert board.last_success("job").value == "first"


def test_a_cancelled_job_stays_cancelled_until_forgotten():
    board, release = JobBoard(), threading.Event()
    deaf = board.submit("job", 1, lambda job: release.wait(60))
    deaf.cancel()
    assert not deaf.running
    release.set()
    assert not finish(board, 1, lambda job: "again").succeeded
    board.forget("job")
    assert finish(board, 1, lambda job: "again").value == "again"


def test_jobs_of_other_names_and_boards_do_not_wait():
    board = JobBoard()
    slow = board.submit("slow", 1, until_cancelled)
    assert finish(board, 1, lambda job: "mine").value == "mine"
    assert finish(JobBoard(), 1, lambda job: "theirs", name="slow").value == "theirs"
    assert slow.running
    board.drop_running()
    assert slow.wait(60) and slow.cancelled


def test_a_new_key_cancels_the_follow_ups_of_the_old_one_and_no_other_work():
    board = JobBoard()
    finish(board, 1, lambda job: "plan")
    curve, other = (board.submit(name, 1, until_cancelled) for name in ("job-curve", "jobless"))
    board.drop_follow_ups("job", 1)
    assert curve.running
    board.drop_follow_ups("job", 2)
    assert curve.wait(60) and curve.cancelled and other.running
    assert finish(board, 1, lambda job: "again", name="job-curve").value == "again"
    board.clear()


def test_the_cache_drops_what_was_used_longest_ago():
    board = JobBoard(max_bytes=2500)
    for key in (1, 2, 1, 3, 4):
        finish(board, key, lambda job: np.zeros(1000, np.uint8))
    assert [key for key in (1, 2, 3, 4) if board.result_of("job", key) is not None] == [1, 3, 4]


def test_failures_become_messages():
    board, network = JobBoard(), kboost.read_network("figure-1")
    assert "Unknown seed 'x'" in finish(board, 1, lambda job: network.nodes_of("x", "seed")).error
    assert "ZeroDivisionError" in finish(board, 2, lambda job: 1 / 0).error


def test_partial_results_are_there_while_the_work_goes_on():
    published = threading.Event()

    def work(job):
        job.publish([1])
        published.set()
        until_cancelled(job)

    board = JobBoard()
    job = board.submit("job", 1, work)
    assert published.wait(60)
    assert (job.running, job.partial, job.published) == (True, [1], 1)
    board.clear()
    assert job.wait(60)


def test_sizes_count_arrays_and_tables_but_not_the_shared_network():
    held = {"array": np.zeros(10_000), "table": pd.DataFrame({"x": np.zeros(10_000)})}
    assert 160_000 < size_of([held, kboost.read_network("scale-free-large")]) < 162_000
