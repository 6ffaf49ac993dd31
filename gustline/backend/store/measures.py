"""What the store can tell an operator. The scripts keep the counters, so they cover the whole installation."""

from collections.abc import Iterable
from typing import NamedTuple

from gustline.backend.store.batches import BatchStore
from gustline.backend.store.connection import Client, now, reaches_redis, seconds_between
from gustline.backend.store.installation import Installation, Memory
from gustline.backend.store.queue import BULK, INTERACTIVE
from gustline.backend.store.records import Submitted
from gustline.backend.store.scripts import PREFIX
from gustline.backend.store.store import JobStore
from gustline.backend.store.work_lists import RUNNING, WAITING_JOBS


class Measures(NamedTuple):
    waiting: dict[str, int]
    oldest_seconds: dict[str, float]
    running: int
    workers: int
    callbacks_pending: int
    memory: Memory
    counters: dict[tuple[str, ...], float]


@reaches_redis
def measure(client: Client) -> Measures:
    pipeline = client.pipeline(transaction=False)
    pipeline.zcard(WAITING_JOBS)
    pipeline.zrange(WAITING_JOBS, 0, 0)
    pipeline.zcard(RUNNING)
    pipeline.zcard(f"{PREFIX}callbacks")
    pipeline.hgetall(f"{PREFIX}metrics")
    waiting_jobs, first_ids, running, callbacks, counters = pipeline.execute()
    batches = BatchStore(client).waiting()
    first_jobs = JobStore(client).get_many(job_id.decode() for job_id in first_ids)
    installation = Installation(client)
    return Measures(
        waiting={INTERACTIVE: waiting_jobs, BULK: sum(batch.queued for batch in batches)},
        oldest_seconds={INTERACTIVE: _age_of_oldest(first_jobs), BULK: _age_of_oldest(batches)},
        running=running,
        workers=len(installation.live_workers()),
        callbacks_pending=callbacks,
        memory=installation.memory(),
        counters={tuple(name.decode().split()): float(value) for name, value in counters.items()},
    )


@reaches_redis
def last_backup(client: Client) -> float:
    """In seconds since 1970, or 0 if there has been none."""
    return float(client.get(f"{PREFIX}backups:last") or 0)


def _age_of_oldest(records: Iterable[Submitted | None]) -> float:
    return max((seconds_between(record.created_at, now()) for record in records if record), default=0.0)
