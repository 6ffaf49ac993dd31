"""A real Redis's clock is left alone. Its jump is shown by moving the times that the store has noted the other way."""

import time

import pytest

from gustline.backend.store.batches import BatchStore
from gustline.backend.store.clock import Clock
from gustline.backend.store.installation import Installation
from gustline.backend.store.rechecks import RECHECK_LEASE
from gustline.backend.store.scripts import WORK_PREFIX
from gustline.backend.store.store import LEASE_SECONDS, JobStore
from gustline.backend.store.work_lists import RUNNING, WAITING_JOBS
from tests.gustline.backend.store.test_store import TERMS, create

DAY = 86_400
EXPIRING = f"{WORK_PREFIX}expiring"
MONTH = TERMS._replace(keep_seconds=30 * DAY)


def jump(client, seconds):
    client.hincrbyfloat("gustline:clock", "seen", -seconds)
    for key in (RUNNING, WAITING_JOBS, EXPIRING, f"{WORK_PREFIX}workers"):
        for member in client.zrange(key, 0, -1):
            client.zincrby(key, -seconds, member)


def test_nothing_expires_by_a_jump_until_it_has_held_for_a_day(redis):
    store, batches, clock = JobStore(redis.client), BatchStore(redis.client), Clock(redis.client)
    job = create(store, terms=MONTH)
    store.cancel(job)
    clock.watch()
    for seconds in (365 * DAY, -365 * DAY, 365 * DAY):
        jump(redis.client, seconds)
        assert not batches.clear_some()
        clock.watch()
        assert not batches.clear_some()
    assert clock.doubt() == pytest.approx(365 * DAY, abs=600)

    redis.client.hincrbyfloat("gustline:clock", "ran", DAY)
    jump(redis.client, 10)
    clock.watch()
    assert (clock.doubt(), batches.clear_some(), store.get(job)) == (0, True, None)


def test_nothing_expires_while_the_callers_clock_disagrees(redis, monkeypatch):
    store, batches = JobStore(redis.client), BatchStore(redis.client)
    store.cancel(create(store, terms=MONTH))
    redis.client.zincrby(EXPIRING, -31 * DAY, redis.client.zrange(EXPIRING, 0, 0)[0])
    earlier = time.time() - 31 * DAY
    with monkeypatch.context() as patch:
        patch.setattr(time, "time", lambda: earlier)
        assert not batches.clear_some()
    assert batches.clear_some()


def test_a_clock_set_back_holds_no_work_and_shortens_no_retention(redis):
    store, clock, installation = JobStore(redis.client), Clock(redis.client), Installation(redis.client)
    store.claim(create(store))
    create(store)
    installation.worker_is_alive("example")
    clock.watch()
    jump(redis.client, -365 * DAY)
    redis.client.set(RECHECK_LEASE, "example", ex=365 * DAY)
    clock.watch()
    assert redis.client.ttl(RECHECK_LEASE) <= LEASE_SECONDS
    assert installation.live_workers() == []
    assert redis.client.zcount(RUNNING, time.time(), time.time() + LEASE_SECONDS) == 1
    assert redis.client.zcount(WAITING_JOBS, 0, time.time()) == 1

    job = create(store, terms=MONTH)
    store.cancel(job)
    jump(redis.client, 365 * DAY)
    assert redis.client.zscore(EXPIRING, f"gustline:job:{job}") == pytest.approx(time.time() + 30 * DAY, abs=600)
