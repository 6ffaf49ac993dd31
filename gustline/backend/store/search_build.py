"""Building the search index from the records, for a store of format 1 or one just restored."""

import json
import logging
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from gustline.backend.store.connection import Client, NewerFormat, reaches_redis
from gustline.backend.store.records import Job
from gustline.backend.store.scripts import PREFIX, load_script
from gustline.backend.store.search_index import INDEX, SearchIndex
from gustline.backend.store.store import read_records

FROM_NOTHING = "from nothing"  # the place at which the step first drops what the index holds

_PAGE = 200
_LONGEST_TEXT = 200
_NOT_IN_FORMAT_1 = ("client", "location", "revision")

_log = logging.getLogger(__name__)


@reaches_redis
def build_index(client: Client, place: str) -> str | None:
    """The migration's step. It takes single jobs and batches in the order in which they were sent."""
    if place == FROM_NOTHING:
        for key in client.scan_iter(f"{INDEX}*", count=1000):
            client.unlink(key)
        return ""
    sequence, rows = json.loads(place or "[0, 0]")
    job_ids, next_place = _next_ids(client, sequence, rows)
    jobs = _with_project_fields(client, readable_jobs(client, job_ids))
    SearchIndex(client).add(jobs, are_new=False)
    return json.dumps(next_place) if next_place else None


def _next_ids(client: Client, sequence: int, rows: int) -> tuple[list[str], tuple[int, int] | None]:
    """The jobs from this sequence number on, less the first `rows` of its batch, and the same two for the next page."""
    batches = client.zrangebyscore(f"{PREFIX}batches", sequence, "+inf", start=0, num=1, withscores=True)
    batch_id, batch_sequence = batches[0] if batches else (None, "+inf")
    singles = client.zrangebyscore(f"{PREFIX}jobs", sequence, batch_sequence, start=0, num=_PAGE, withscores=True)
    if singles:
        return [job_id.decode() for job_id, _ in singles], (int(singles[-1][1]) + 1, 0)
    if batch_id is None:
        return [], None
    first = rows if batch_sequence == sequence else 0
    row_ids = client.lrange(f"{PREFIX}batch:{batch_id.decode()}:jobs", first, first + _PAGE - 1)
    next_place = (int(batch_sequence), first + _PAGE) if len(row_ids) == _PAGE else (int(batch_sequence) + 1, 0)
    return [job_id.decode() for job_id in row_ids], next_place


def readable_jobs(client: Client, job_ids: list[str]) -> list[Job]:
    """Passes over a damaged record, so that it does not keep Gustline from starting."""
    try:
        return [job for job in read_records(client, Job, job_ids) if job]
    except (KeyError, TypeError, ValueError, NewerFormat):
        if len(job_ids) == 1:
            _log.warning("The record of job %s cannot be read", job_ids[0])
            return []
        return list(chain.from_iterable(readable_jobs(client, [job_id]) for job_id in job_ids))


def project_fields_in(request: bytes) -> dict[str, str]:
    """The fields that a record of format 1 lacks, from its request. That of a refused row may hold anything."""
    try:
        sent = dict(json.loads(request)["project"])
    except (KeyError, TypeError, ValueError):
        return {}
    fields = {f"project_{name}": _printable(sent.get(name)) for name in _NOT_IN_FORMAT_1}
    return {name: text for name, text in fields.items() if text}


def _printable(value: object) -> str:
    if not isinstance(value, str | int):
        return ""
    text = " ".join(unicodedata.normalize("NFC", str(value)).split())
    return "".join(filter(str.isprintable, text[:_LONGEST_TEXT]))


def _with_project_fields(client: Client, jobs: list[Job]) -> Iterable[Job]:
    """Copies those fields into the records, since a request may be in the archive when the index is next built."""
    lacking = [job for job in jobs if not (job.project_client or job.project_location or job.project_revision)]
    requests = client.mget([f"{PREFIX}job:{job.id}:request" for job in lacking]) if lacking else []
    found = {job.id: project_fields_in(request) for job, request in zip(lacking, requests, strict=True) if request}
    arguments = [text for job_id, fields in found.items() for field in fields.items() for text in (job_id, *field)]
    if arguments:
        load_script(client, "add_job_fields")(args=arguments)
    return [replace(job, **found.get(job.id, {})) for job in jobs]  # type: ignore[arg-type]
