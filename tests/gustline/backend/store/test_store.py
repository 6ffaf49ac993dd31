"""The rules of jobs and batches, on a real Redis."""

from collections import Counter

import pytest

from gustline.backend.store.batches import NewBatch, NewRow
from gustline.backend.store.connection import FORMAT, NewerFormat, StoreUnavailable
from gustline.backend.store.queue import broker_url
from gustline.backend.store.records import STATUSES, QueueFull, Terms
from gustline.backend.store.store import Ending, Numbers
from gustline.core.json_text import canonical_json
from tests.support.buildings import building
from tests.support.stack import wait_until
from worker import tasks

TERMS = Terms("local", {}, queue_limit=1000)
REQUEST = canonical_json(building(report={"detail": "summary"}))
CRASH = {"type": "urn:gustline:problem:internal-error", "status": 500, "detail": "Example"}


def create(store, request=REQUEST, terms=TERMS):
    return store.create(request, "asce7-22", {}, terms)[0].id


def create_batch(batches, count, reports=False, terms=TERMS, unread=()):
    rows = [NewRow(n, REQUEST, "", {}, error={"status": 422} if n in unread else None) for n in range(1, count + 1)]
    return batches.create(NewBatch("", "", reports, rows, {}, []), terms)[0]


def calculate_all(store, batches, batch):
    """Leaves each of the batch's rows half way, as a worker would."""
    while batches.get(batch.id).to_calculate:
        store.save_results(*(Numbers(job.id, b"{}", {"units": "us"}) for job in batches.claim_turn()))


def run_out_leases(redis):
    redis.client.zadd("gustline:work:running", dict.fromkeys(redis.client.zrange("gustline:work:running", 0, -1), 0))


def assert_counted(batches, batch, status, **counts):
    latest = batches.get(batch.id)
    assert (latest.status, latest.counts) == (status, dict.fromkeys(STATUSES, 0) | counts)
    assert Counter(job.status for job in batches.jobs(batch)) == counts


def leftovers(redis):
    return {key.decode().split(":")[1] for key in redis.client.scan_iter() if key != b"gustline:search:last"} - {
        "sequence",
        "metrics",
        "letterhead",
        "audit",
    }


def test_a_job_is_claimed_once_and_ends_once(store):
    job_id = create(store)
    assert [bool(store.claim(job_id)) for _ in range(2)] == [True, False]
    assert store.sweep() == []
    endings = [Ending(job_id, "succeeded", report=report) for report in (b"first", b"second")]
    assert store.end(*endings, Ending(job_id, "cancelled")) == [True, False, False]
    assert store.part(job_id, "report") == b"first"


def test_a_job_deleted_while_it_runs_leaves_nothing_behind(store, redis):
    job_id = create(store)
    store.claim(job_id)
    store.delete(job_id)
    store.renew(job_id)
    assert not store.save_result(job_id, b"{}")
    assert store.end(Ending(job_id, "succeeded", report=b"late")) == [False]
    assert redis.client.keys(f"*{job_id}*") == []
    assert redis.client.zcard("gustline:work:running") == 0


def test_the_sweep_tells_a_lost_message_from_a_long_queue(store, redis):
    lost, taken, waiting = (create(store) for _ in range(3))
    redis.client.zadd("gustline:work:waiting:interactive", {lost: 1, taken: 2, waiting: 3})
    redis.client.rpush("interactive-2", "a message")
    assert store.sweep() == []
    store.claim(taken)
    assert store.sweep() == [lost]


def test_a_failed_job_has_a_reason_and_no_report(store, redis):
    refused, broken = create(store, canonical_json(building(V=-1))), create(store)
    tasks.Runner(redis.client).run_job(refused)
    redis.client.set("gustline:stamp-key", '{"format": 1, "key": "damaged"}')
    tasks.Runner(redis.client).run_job(broken)
    assert [store.get(job_id).error["status"] for job_id in (refused, broken)] == [422, 500]
    assert [store.part(job_id, "report") for job_id in (refused, broken)] == [None, None]


def test_a_record_from_a_later_release_is_not_misread(store, redis):
    job_id = create(store)
    redis.client.hset(f"gustline:job:{job_id}", "format", FORMAT + 1)
    with pytest.raises(NewerFormat, match="Upgrade"):
        store.get(job_id)


def test_the_queue_uses_the_same_server_as_the_store():
    assert broker_url("unix:///run/redis.sock?db=3") == "redis+socket:///run/redis.sock?virtual_host=3"
    assert broker_url("rediss://:secret@redis.example/1") == "rediss://:secret@redis.example/1?ssl_cert_reqs=required"


def test_batches_take_turns(store, batches):
    large = create_batch(batches, 500, reports=True)
    calculate_all(store, batches, large)
    batches.claim_turn()
    small = create_batch(batches, 2, reports=True)
    calculate_all(store, batches, small)
    turns = [(job.batch, job.row) for _ in range(5) for job in batches.claim_turn()]
    assert turns == [(small.id, 1), (large.id, 2), (small.id, 2), (large.id, 3), (large.id, 4)]


def test_a_row_that_kills_its_worker_fails_alone(store, batches, redis):
    batch = create_batch(batches, 5)
    while jobs := batches.claim_turn():
        if all(job.row != 3 for job in jobs):
            store.end(*(Ending(job.id, "succeeded") for job in jobs))
            continue
        run_out_leases(redis)
        store.sweep()
        if jobs[-1].attempts == tasks.MAX_ATTEMPTS:
            tasks.Runner(redis.client).take_turn(lambda: None)
    assert_counted(batches, batch, "succeeded", succeeded=4, failed=1)
    rows = list(batches.jobs(batch))
    assert [job.attempts for job in rows] == [2, 2, tasks.MAX_ATTEMPTS + 1, 2, 2]
    assert rows[2].error["type"].endswith("worker-lost")
    assert rows[2].error["row"] == 3


def test_cancelling_keeps_what_has_ended(store, batches):
    batch = create_batch(batches, 450, reports=True)
    calculate_all(store, batches, batch)
    (done,), (running,) = batches.claim_turn(), batches.claim_turn()
    store.end(Ending(done.id, "succeeded", report=b"report"))
    batches.cancel(batch)
    assert store.end(Ending(running.id, "succeeded", report=b"late")) == [False]
    assert_counted(batches, batch, "cancelled", succeeded=1, cancelled=449)
    assert batches.claim_turn() == []


def test_a_retry_runs_what_broke_and_never_what_was_refused(store, batches, redis):
    batch = create_batch(batches, 3, unread=[2])
    store.end(*(Ending(job.id, "failed", error=CRASH) for job in batches.claim_turn()))
    assert_counted(batches, batch, "failed", failed=3)
    assert batches.retry(batch) == 2
    assert_counted(batches, batch, "queued", queued=2, failed=1)
    assert batches.get(batch.id).finished_at is None
    tasks.Runner(redis.client).take_turn(lambda: None)
    assert_counted(batches, batch, "succeeded", succeeded=2, failed=1)
    assert batches.retry(batch) == 0


def test_a_batch_of_unreadable_rows_ends_at_once(batches):
    assert_counted(batches, create_batch(batches, 2, unread=[1, 2]), "failed", failed=2)


def test_a_batch_deleted_while_it_runs_leaves_nothing_behind(store, batches, redis):
    batch = create_batch(batches, 450)
    running = batches.claim_turn()
    batches.delete(batch.id)
    assert not any(store.end(*(Ending(job.id, "succeeded", result=b"{}") for job in running)))
    assert leftovers(redis) == set()


def test_a_batch_that_was_never_stored_whole_never_runs(batches, redis, monkeypatch):
    def die(**_):
        raise SystemExit

    monkeypatch.setattr(batches, "_accept", die)
    with pytest.raises(SystemExit):
        create_batch(batches, 450)
    assert (batches.claim_turn(), batches.clear_some()) == ([], False)
    redis.client.zadd(
        "gustline:work:discarded", dict.fromkeys(redis.client.zrange("gustline:work:discarded", 0, -1), 0)
    )
    while batches.clear_some():
        pass
    assert leftovers(redis) == set()


def test_only_what_has_ended_expires(store, batches, redis):
    brief = TERMS._replace(keep_seconds=0.01)
    waiting, ended, kept = create(store, terms=brief), create(store, terms=brief), create(store)
    open_batch, ended_batch = create_batch(batches, 2, terms=brief), create_batch(batches, 2, terms=brief)
    store.cancel(ended)
    store.cancel(kept)
    batches.cancel(ended_batch)
    row = next(batches.jobs(ended_batch))
    wait_until(lambda: not batches.clear_some() and not store.get(row.id), "the batch to expire")
    assert [bool(store.get(job_id)) for job_id in (waiting, ended, kept)] == [True, False, True]
    assert [bool(batches.get(batch.id)) for batch in (open_batch, ended_batch)] == [True, False]


def test_a_full_queue_still_answers_a_repeated_submission(store, batches):
    terms = TERMS._replace(queue_limit=1, idempotency_key="first")
    assert create(store, terms=terms) == create(store, terms=terms)
    assert create_batch(batches, 1, terms=terms).id == create_batch(batches, 1, terms=terms).id
    with pytest.raises(QueueFull):
        create(store, terms=terms._replace(idempotency_key=""))
    with pytest.raises(QueueFull):
        create_batch(batches, 1, terms=terms._replace(idempotency_key=""))


def test_in_a_full_store_work_ends_and_is_deleted_but_none_starts(store, batches, redis):
    batch = create_batch(batches, 43, reports=True)
    job, *_ = batches.claim_turn()
    redis.client.config_set("maxmemory", 1)
    with pytest.raises(StoreUnavailable):
        batches.claim_turn()
    store.renew(job.id)
    assert store.save_result(job.id, b"{}")
    assert store.end(Ending(job.id, "succeeded", report=b"report")) == [True]
    batches.cancel(batch)
    assert_counted(batches, batch, "cancelled", succeeded=1, cancelled=42)
    batches.delete(batch.id)
    assert leftovers(redis) == set()
