"""Rows that are calculated and wait for their reports, on a real Redis."""

import json
import time

import pytest

from gustline import calculate
from gustline.backend.store import batches as batches_module
from gustline.backend.store.connection import StoreFull
from gustline.backend.store.records import QueueFull
from gustline.backend.store.room import require_room_for
from gustline.backend.store.store import Ending, Numbers
from gustline.core.json_text import compact_json
from tests.gustline.backend.store.test_backup import run
from tests.gustline.backend.store.test_store import (
    CRASH,
    REQUEST,
    TERMS,
    assert_counted,
    calculate_all,
    create_batch,
    leftovers,
    run_out_leases,
)
from worker import tasks


@pytest.fixture
def half_way(store, batches):
    """A batch of three rows that lack only their reports."""
    batch = create_batch(batches, 3, reports=True)
    calculate_all(store, batches, batch)
    return batch


@pytest.fixture
def take_turn(redis, monkeypatch):
    """A worker's turn. Its report is the result that it was given to render."""
    monkeypatch.setattr(tasks, "stamped_report", lambda _id, _request, result, *_: compact_json(result))
    monkeypatch.setattr(tasks, "Letterhead", dict)
    return lambda **options: tasks.Runner(redis.client, **options).take_turn(lambda: None)


def claimed(batches):
    return [(job.batch, job.row) for job in batches.claim_turn()]


def progress(batches, batch):
    latest = batches.get(batch.id)
    assert latest.calculated == len([job for job in batches.jobs(batch) if job.is_calculated])
    return latest.calculated, latest.to_calculate


def test_all_rows_are_calculated_before_any_is_rendered_in_one_attempt(store, batches, take_turn, monkeypatch):
    monkeypatch.setattr(batches_module, "_ROWS_A_TURN", 2)
    batch = create_batch(batches, 4, reports=True, unread=[2])
    take_turn()
    assert progress(batches, batch) == (2, 1)
    take_turn()
    assert progress(batches, batch) == (3, 0)
    assert_counted(batches, batch, "running", queued=3, failed=1)
    assert batches.get(batch.id).seconds_left is None, "the pace of the numbers says nothing of the reports"
    take_turn()
    assert batches.get(batch.id).seconds_left is not None
    take_turn()
    take_turn()
    assert_counted(batches, batch, "succeeded", succeeded=3, failed=1)
    assert progress(batches, batch) == (3, 0)
    assert [job.attempts for job in batches.jobs(batch)] == [1, 0, 1, 1]


@pytest.mark.parametrize("is_upgraded", [False, True])
def test_a_report_shows_the_stored_result(store, batches, take_turn, is_upgraded):
    create_batch(batches, 1, reports=True)
    (job,) = batches.claim_turn()
    result = calculate(json.loads(REQUEST))
    true_shear = result["totals"][0]["base_shear"]
    result["totals"][0]["base_shear"] = 1
    if is_upgraded:
        result["engine_version"] = "0.0.1"
    store.save_results(Numbers(job.id, compact_json(result), {}), Numbers(job.id, b"a late twin's", {}))
    take_turn()
    assert store.part(job.id, "report") == store.part(job.id, "result")
    assert json.loads(store.part(job.id, "result"))["totals"][0]["base_shear"] == (true_shear if is_upgraded else 1)


def test_new_numbers_go_before_reports_but_do_not_shut_them_out(batches, half_way, monkeypatch):
    monkeypatch.setattr(batches_module, "_MOST_RUNS_BEFORE_A_REPORT", 2)
    new = create_batch(batches, 130)
    turns = [claimed(batches)[0] for _ in range(5)]
    assert turns == [(new.id, 1), (new.id, 41), (half_way.id, 1), (new.id, 81), (new.id, 121)]


def test_a_row_that_is_asked_for_is_calculated_and_rendered_first(store, batches):
    batch = create_batch(batches, 200, reports=True)
    *_, last = batches.jobs(batch)
    batches.ask_for_report(last.id, 600)
    rows = batches.claim_turn()
    assert [job.row for job in rows[:2]] == [200, 1]
    store.save_results(*(Numbers(job.id, b"{}", {}) for job in rows))
    assert [claimed(batches)[0][1] for _ in range(3)] == [40, 200, 80]


def test_once_nobody_waits_a_row_is_only_first_in_its_own_batch(batches, half_way):
    *_, last = batches.jobs(half_way)
    batches.ask_for_report(last.id, -1)
    new = create_batch(batches, 50)
    assert [claimed(batches)[0] for _ in range(3)] == [(new.id, 1), (new.id, 41), (half_way.id, 3)]


def test_a_lost_render_costs_an_attempt_and_keeps_the_numbers(store, batches, half_way, redis):
    batches.claim_turn()
    run_out_leases(redis)
    store.sweep()
    assert progress(batches, half_way) == (3, 0)
    assert [(job.row, job.attempts, job.is_calculated) for job in batches.claim_turn()] == [(1, 2, True)]


def test_a_failed_render_is_retried_from_its_stored_result(store, batches, half_way):
    (job,) = batches.claim_turn()
    store.end(Ending(job.id, "failed", error=CRASH))
    assert progress(batches, half_way) == (2, 0)
    batches.retry(half_way)
    assert progress(batches, half_way) == (3, 0)
    assert [(job.row, job.attempts, job.is_calculated) for job in batches.claim_turn()] == [(1, 1, True)]


def test_a_cancelled_row_has_no_numbers_and_a_deleted_batch_leaves_nothing(store, batches, half_way, redis):
    first, second, _ = batches.jobs(half_way)
    batches.ask_for_report(first.id, 600)
    batches.ask_for_report(second.id, 600)
    store.cancel(first.id)
    assert (progress(batches, half_way), store.part(first.id, "result")) == ((2, 0), None)
    batches.delete(half_way.id)
    assert (batches.claim_turn(), leftovers(redis)) == ([], set())


def test_rows_that_are_half_way_count_as_waiting_and_are_promised_room(store, batches, redis):
    calculate_all(store, batches, create_batch(batches, 200, reports=True))
    with pytest.raises(QueueFull):
        create_batch(batches, 1, terms=TERMS._replace(queue_limit=200))
    redis.client.config_set("maxmemory", 20_000_000)  # less than 200 reports
    with pytest.raises(StoreFull):
        require_room_for(redis.client, 1, reports=False)


def test_a_restored_batch_goes_on_from_half_way(store, batches, half_way, redis, tmp_path):
    batches.claim_turn()
    flags = [tmp_path / "backup.zip", "--redis-url", redis.url, "--data-dir", tmp_path]
    assert run("backup", *flags).exit_code == 0
    redis.client.flushall()
    assert run("restore", *flags).exit_code == 0
    assert progress(batches, half_way) == (3, 0)
    for row in (1, 2, 3):
        (job,) = batches.claim_turn()
        assert (job.row, job.is_calculated, store.part(job.id, "result")) == (row, True, b"{}")
        store.end(Ending(job.id, "succeeded", report=b"report"))
    assert_counted(batches, half_way, "succeeded", succeeded=3)
    assert progress(batches, half_way) == (3, 0)


def test_each_row_has_its_own_time_limit_and_the_rest_of_a_slow_run_is_handed_back(batches, take_turn, monkeypatch):
    calculate_row = tasks._calculate

    def hang_at_row_two(job, *arguments):
        if job.row == 2:
            time.sleep(600)
        return calculate_row(job, *arguments)

    monkeypatch.setattr(tasks, "_calculate", hang_at_row_two)
    batch = create_batch(batches, 4)
    take_turn(time_limit=2)
    assert batches.get(batch.id).queued >= 2
    while batches.get(batch.id).is_open:
        take_turn(time_limit=2)
    assert_counted(batches, batch, "succeeded", succeeded=3, failed=1)
    rows = list(batches.jobs(batch))
    assert rows[1].error["type"].endswith("time-limit")
    assert [job.attempts for job in rows] == [1, 1, 1, 1]
