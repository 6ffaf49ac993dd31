"""Listing jobs and batches. A `query` is what a schema of service.http.queries has loaded."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from gustline.backend.store.records import Batch, Job
from gustline.backend.store.search import Search
from gustline.backend.store.search_index import Project
from service.auth.access import caller, may_read
from service.core.context import context

_FILTERS = ("status", "standard", "sealed", "in_batch", "submitted_by", "project", "created_from", "created_to")


class Calculation(NamedTuple):
    latest: Job
    earlier: list[Job]  # the jobs that it revises, newest first


def search_for(query: Mapping[str, Any]) -> Search:
    """What a query asks for, among the jobs that the caller may see."""
    who = caller()
    filters = {name: query[name] for name in _FILTERS if name in query}
    return Search(text=query.get("q", ""), owner=who.id if who.own_jobs_only else None, **filters)


def newest_jobs(query: Mapping[str, Any]) -> tuple[list[Job], int | None]:
    """A page of jobs, and the next page's cursor. Batches' rows are among them only with `q` or `in_batch`."""
    if "q" not in query:
        query = {"in_batch": False, **query}
    return context().finder.page(search_for(query), query["limit"], _cursor(query))


def awaiting_seal(limit: int, before: int | None) -> tuple[list[Job], int | None]:
    """A page of the single jobs that have a report, and are neither sealed nor superseded."""
    return context().finder.page(replace(search_for({}), awaits_seal=True, in_batch=False), limit, before)


def project_calculations(project: Project, query: Mapping[str, Any]) -> tuple[list[Calculation], int | None]:
    """A page of a project's calculations, each at its latest revision within the project, and the next cursor."""
    finder = context().finder
    search = replace(search_for(query), whole_project=project)
    earlier_by_id: dict[str, list[Job]] = {}
    revised_ids: set[str] = set()  # so that a chain is read once, and not for each of its jobs

    def is_latest(job: Job) -> bool:
        if job.id in revised_ids:
            return False
        revisions = finder.revisions(job)
        earlier_by_id[job.id] = list(filter(may_read, revisions.earlier))
        revised_ids.update(earlier.id for earlier in revisions.earlier)
        return not any(search.matches(later) for later in revisions.later)

    jobs, cursor = finder.page(search, query["limit"], _cursor(query), is_latest)
    return [Calculation(job, earlier_by_id[job.id]) for job in jobs], cursor


def newest_batches(query: Mapping[str, Any]) -> tuple[list[Batch], int | None]:
    """A page of batches, and the next page's cursor."""

    def is_wanted(batch: Batch) -> bool:
        return may_read(batch) and query.get("status") in (None, batch.status)

    return context().batches.newest(is_wanted, query["limit"], _cursor(query))


def _cursor(query: Mapping[str, Any]) -> int | None:
    return int(query["cursor"]) if "cursor" in query else None


def batch_rows(batch: Batch, is_wanted: Callable[[Job], bool], limit: int, start: int) -> tuple[list[Job], int | None]:
    """Up to `limit` wanted rows from the position `start` on, and the position of the next wanted row."""
    found: list[Job] = []
    for position, job in enumerate(context().batches.jobs(batch, start), start):
        if is_wanted(job):
            if len(found) == limit:
                return found, position
            found.append(job)
    return found, None
