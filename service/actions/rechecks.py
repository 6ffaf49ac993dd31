"""Starting a recheck of the stored jobs, and reading what it finds. The workers do the work."""

from collections.abc import Iterator

from gustline.backend.store.connection import StoreUnavailable
from gustline.backend.store.queue import offer_turn
from gustline.backend.store.rechecks import Finding, Recheck, Rechecks
from service.auth.access import caller
from service.core.context import context
from service.core.problems import Problem
from service.core.recheck_findings import findings_csv

_PAGE = 100


def start_recheck() -> Recheck:
    """Starts a recheck in place of any earlier one."""
    if archive := context().archive:
        archive.require_present()
    recheck = context().rechecks.start(caller().id)
    offer_turn(context().celery)
    return recheck


def find_recheck() -> Recheck:
    recheck = context().rechecks.get()
    if recheck is None:
        raise Problem(404, "no-recheck", "No recheck has been started.")
    return recheck


def discard_recheck() -> None:
    """Stops the recheck, and frees the memory that its findings take."""
    recheck = find_recheck()
    context().rechecks.discard()
    context().audit.log(caller().id, "recheck discarded", recheck.id)


def findings_page(recheck: Recheck, first: int, limit: int) -> tuple[list[Finding], int | None]:
    """A page of the findings so far, and the position of the next page."""
    following = first + limit
    return context().rechecks.findings(first, limit), following if following < recheck.listed else None


def finished_csv() -> Iterator[bytes]:
    """The whole list, streamed. A part of it is never given, since it could be taken for the whole."""
    recheck = find_recheck()
    if not recheck.finished_at:
        raise Problem(409, "not-ready", "The recheck has not finished.", {"Retry-After": "5"})
    return findings_csv(_all_findings(context().rechecks, recheck))


def _all_findings(store: Rechecks, recheck: Recheck) -> Iterator[Finding]:
    for first in range(0, recheck.listed, _PAGE):
        page = store.findings(first, _PAGE)
        if store.get() != recheck:
            raise StoreUnavailable("the recheck was replaced while it was being read")
        yield from page
