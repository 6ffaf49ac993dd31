"""Compares the search index with the records."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import partial

from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.job_walk import page_of_ids
from gustline.backend.store.scripts import PREFIX
from gustline.backend.store.search_build import readable_jobs
from gustline.backend.store.search_index import (
    FIRST_MARK,
    INDEX,
    PLACES,
    SEGMENT_SIZE,
    SEGMENTS,
    UNKNOWN,
    Entry,
    entry_of,
    state_of,
)

_REPAIR = "Stop Gustline, and run `gustline reindex`."
_LOOKS = 3


@reaches_redis
def check_index(client: Client) -> list[str]:
    """A sentence for each fault. The store may be in use."""
    faults = []
    for segment in client.zrange(SEGMENTS, 0, -1):
        faults += _lasting(partial(_segment_faults, client, int(segment)))
    place: str | None = ""
    while place is not None:
        job_ids, place = page_of_ids(client, place)
        faults += _lasting(partial(_missing_jobs, client, job_ids))
    return [f"{fault} {_REPAIR}" for fault in faults]


def _lasting(look: Callable[[], Iterator[str]]) -> list[str]:
    """The faults that every look finds. A job that changes between two reads seems faulty to one look alone."""
    faults = set(look())
    for _ in range(_LOOKS - 1):
        if faults:
            faults &= set(look())
    return sorted(faults)


def _missing_jobs(client: Client, job_ids: list[str]) -> Iterator[str]:
    if not job_ids:
        return
    pipeline = client.pipeline()
    for job_id, place in zip(job_ids, client.hmget(PLACES, job_ids), strict=True):
        segment, slot = divmod(int(place or 0), SEGMENT_SIZE)
        pipeline.exists(f"{PREFIX}job:{job_id}")
        pipeline.zscore(SEGMENTS, segment)
        pipeline.hget(f"{INDEX}{segment}", f"@{chr(FIRST_MARK + slot)}")
    replies = pipeline.execute()
    for job_id, exists, listed, line in zip(job_ids, replies[::3], replies[1::3], replies[2::3], strict=True):
        if exists and (listed is None or not line or not line.startswith(job_id.encode())):
            yield f"Job {job_id} is missing from the search index."


def _segment_faults(client: Client, segment: int) -> Iterator[str]:
    key = f"{INDEX}{segment}"
    stored, states = client.pipeline().hgetall(key).get(f"{key}:states").execute()
    try:
        fields = {name.decode(): value.decode() for name, value in stored.items()}
        entries = {name[1]: Entry.read(stored[name.encode()]) for name in fields if name[0] == "@" and len(name) == 2}
    except (TypeError, ValueError):
        yield f"Segment {segment} of the search index cannot be read."
        return
    if not _agrees_with_entries(fields, entries):
        yield f"The words in segment {segment} of the search index are not those of its jobs."
    yield from _entry_faults(client, segment, entries, (states or b"").decode("latin-1").ljust(SEGMENT_SIZE))


def _agrees_with_entries(fields: Mapping[str, str], entries: Mapping[str, Entry]) -> bool:
    expected: dict[str, set[str]] = defaultdict(set)
    for mark, entry in entries.items():
        if not fields.get("@first", "~") <= entry.day <= fields.get("@last", ""):
            return False
        for term in f"{entry.own_terms} {entry.shared_terms}".split(" "):
            shortest = len(term) if term.startswith("=") else 1
            for length in range(shortest, len(term) + 1):
                expected[term[:length]].add(mark)
    return expected == {name: set(marks) for name, marks in fields.items() if not name.startswith("@")}


def _entry_faults(client: Client, segment: int, entries: Mapping[str, Entry], states: str) -> Iterator[str]:
    job_ids = [entry.id for entry in entries.values()]
    jobs = {job.id: job for job in readable_jobs(client, job_ids)}
    places = client.hmget(PLACES, job_ids) if job_ids else []
    for (mark, entry), place in zip(entries.items(), places, strict=True):
        slot = ord(mark) - FIRST_MARK
        job = jobs.get(entry.id)
        if job is None:
            if not client.exists(f"{PREFIX}job:{entry.id}"):
                yield f"The search index holds job {entry.id}, which does not exist."
        elif entry != entry_of(job) or int(place or 0) != segment * SEGMENT_SIZE + slot:
            yield f"The search index does not describe job {job.id} as its record does."
        # Workers change an open job's state too often for two reads to agree.
        elif states[slot] not in (state_of(job), UNKNOWN) and not (job.is_open and states[slot] in "qr"):
            yield f"The search index has the wrong status for job {job.id}."
