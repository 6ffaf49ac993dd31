"""A worker leaves alone what a later release stored, and the worker of format 1 finds nothing to do."""

from gustline.backend.store.batches import BatchStore
from gustline.backend.store.callbacks import Callbacks
from gustline.backend.store.connection import FORMAT
from gustline.backend.store.migration import migrate
from gustline.backend.store.search import JobFinder, Search
from gustline.backend.store.store import Ending, JobStore
from gustline.backend.store.work_lists import WAITING_JOBS
from tests.gustline.backend.store.test_store import TERMS, create, create_batch, run_out_leases


def test_a_later_job_is_not_claimed_swept_or_expired_and_breaks_no_list(redis):
    store, batches = JobStore(redis.client), BatchStore(redis.client)
    waiting, running, ended, own = (create(store) for _ in range(4))
    store.claim(running)
    store.cancel(ended)
    later_batch, batch = create_batch(batches, 2), create_batch(batches, 2)
    later_row, own_row = batches.jobs(batch)
    keys = [f"gustline:job:{job_id}" for job_id in (waiting, running, ended, later_row.id)]
    keys.append(f"gustline:batch:{later_batch.id}")
    for key in keys:
        redis.client.hset(key, "format", FORMAT + 1)
    run_out_leases(redis)
    redis.client.zadd(WAITING_JOBS, {waiting: 1})
    redis.client.zadd("gustline:work:expiring", {f"gustline:job:{ended}": 0})
    before = [redis.client.hgetall(key) for key in keys]

    assert (store.claim(waiting), store.sweep(), batches.clear_some()) == (None, [], False)
    assert [job.id for _ in range(2) for job in batches.claim_turn()] == [own_row.id]
    assert [redis.client.hgetall(key) for key in keys] == before
    assert [job.id for job in JobFinder(redis.client).page(Search(in_batch=False), 10)[0]] == [own]
    assert [listed.id for listed in batches.newest(bool, 10, None)[0]] == [batch.id]
    marker, _ = batches.jobs(batch)
    assert (marker.row, marker.error["type"]) == (1, "urn:gustline:problem:newer-format")
    create(store)


def test_a_later_jobs_callback_stays_due_with_all_its_tries_and_holds_up_no_other(redis):
    store, due = JobStore(redis.client), Callbacks(redis.client)
    later, own = (create(store, terms=TERMS._replace(callback_url="https://portal.example/")) for _ in range(2))
    store.cancel(later)
    store.cancel(own)
    key = f"gustline:job:{later}"
    redis.client.hset(key, "format", FORMAT + 1)
    before = redis.client.hgetall(key), redis.client.zscore("gustline:callbacks", key)

    assert (due.take().id, due.take()) == (own, None)
    assert (redis.client.hgetall(key), redis.client.zscore("gustline:callbacks", key)) == before


def test_the_migration_leaves_nothing_where_the_worker_of_format_1_looks(redis):
    store, batches = JobStore(redis.client), BatchStore(redis.client)
    waiting, running, ended_late = (create(store) for _ in range(3))
    store.claim(running)
    store.claim(ended_late)
    run_out_leases(redis)
    batch = create_batch(batches, 600)
    for key in redis.client.keys("gustline:work:*"):
        redis.client.rename(key, key.replace(b"work:", b""))
    redis.client.rpush("bulk", "a message")

    migrate(redis.client)
    redis.client.hset(f"gustline:job:{ended_late}", "status", "failed")  # as that worker ends the job in its hands
    redis.client.zadd("gustline:expiring", {f"gustline:job:{ended_late}": 2**40})

    assert running in store.sweep()
    old_names = [f"gustline:{name}" for name in ("running", "turns", "expiring", "discarded")]
    assert (redis.client.exists("bulk", *old_names), redis.client.keys("gustline:waiting:*")) == (0, [])
    assert [bool(store.claim(job_id)) for job_id in (waiting, running, ended_late)] == [True, True, False]
    while rows := batches.claim_turn():
        store.end(*(Ending(row.id, "succeeded") for row in rows))
    assert batches.get(batch.id).succeeded == 600
