"""Every job in the store, batches' rows included, in an order that can be left and taken up again."""

import json
import sys
from collections.abc import Iterator
from itertools import islice
from typing import Literal, NamedTuple

from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.parts import Parts, Source
from gustline.backend.store.revisions import with_revisions
from gustline.backend.store.scripts import PREFIX

_PAGE = 100


class Position(NamedTuple):
    """The last job that was passed: the single jobs come first, and then the batches, each by sequence number."""

    listed_in: Literal["jobs", "batches"] = "jobs"
    sequence: int = 0
    rows: int = 0  # how many of that batch's rows have been passed


class RawJob(NamedTuple):
    """A job's keys as they stood at one moment, undecoded, so that one which is damaged can still be named."""

    id: str
    record: dict[bytes, bytes]
    request: bytes | None
    result: bytes | None
    damage: str = ""  # why its request or its result cannot be given


def page_of_ids(client: Client, place: str) -> tuple[list[str], str | None]:
    """For a step of the migration: the ids of the jobs after a place, and the next place, or None after the last."""
    start = Position(*json.loads(place)) if place else Position()
    page = list(islice(JobWalk(client).ids(start), _PAGE))
    next_place = json.dumps(page[-1][1]) if len(page) == _PAGE else None
    return [job_id for job_id, _ in page], next_place


class JobWalk:
    def __init__(self, client: Client, archive: Source | None = None) -> None:
        self._redis = client
        self._parts = Parts(client, archive)

    @reaches_redis
    def newest_sequence(self) -> int:
        """The sequence number of the newest job or batch. A walk ends there, however many more are sent."""
        newest = [self._redis.zrange(PREFIX + name, -1, -1, withscores=True) for name in ("jobs", "batches")]
        return max((int(entries[0][1]) for entries in newest if entries), default=0)

    @reaches_redis
    def count(self, last: int) -> int:
        count = int(self._redis.zcount(f"{PREFIX}jobs", "-inf", last))
        after = 0
        while batches := self._page("batches", after, last):
            pipeline = self._redis.pipeline(transaction=False)
            for batch_id, _ in batches:
                pipeline.llen(f"{PREFIX}batch:{batch_id}:jobs")
            count += sum(pipeline.execute())
            _, after = batches[-1]
        return count

    def jobs(self, start: Position, last: int) -> Iterator[tuple[RawJob, Position]]:
        """Each job after `start`, with the position from which to go on after it. Only one is in memory at a time."""
        for job_id, position in self.ids(start, last):
            yield self._read(job_id), position

    def ids(self, start: Position, last: int = sys.maxsize) -> Iterator[tuple[str, Position]]:
        if start.listed_in == "jobs":
            for job_id, sequence in self.listed("jobs", start.sequence, last):
                yield job_id, Position("jobs", sequence)
            start = Position("batches")
        for batch_id, sequence in self.listed("batches", start.sequence - 1, last):
            passed = start.rows if sequence == start.sequence else 0
            while job_ids := self._rows(batch_id, passed):
                for job_id in job_ids:
                    passed += 1
                    yield job_id, Position("batches", sequence, passed)

    def listed(self, name: str, after: int, last: int) -> Iterator[tuple[str, int]]:
        """The ids and sequence numbers in the list "jobs" or "batches"."""
        while page := self._page(name, after, last):
            yield from page
            _, after = page[-1]

    @reaches_redis
    def _page(self, name: str, after: int, last: int) -> list[tuple[str, int]]:
        entries = self._redis.zrangebyscore(PREFIX + name, f"({after}", last, start=0, num=_PAGE, withscores=True)
        return [(record_id.decode(), int(sequence)) for record_id, sequence in entries]

    @reaches_redis
    def _rows(self, batch_id: str, first: int) -> list[str]:
        job_ids = self._redis.lrange(f"{PREFIX}batch:{batch_id}:jobs", first, first + _PAGE - 1)
        return [job_id.decode() for job_id in job_ids]

    @reaches_redis
    def _read(self, job_id: str) -> RawJob:
        job = self._parts.read(job_id, ["request", "result"])
        record = dict(with_revisions(self._redis, job.record))
        damage = " ".join(str(damage) for damage in job.damage.values())
        return RawJob(job_id, record, job.parts.get("request"), job.parts.get("result"), damage)
