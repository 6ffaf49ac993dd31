"""The administrator's page that finds the jobs whose loads have risen."""

from typing import Any

from flask import Blueprint, redirect, render_template, url_for

from gustline.backend.store.archive_link import ArchiveLink
from gustline.backend.store.connection import StoreFull
from gustline.version import __version__
from service.actions.rechecks import discard_recheck, findings_page, start_recheck
from service.auth.access import needs
from service.core.context import context
from service.core.recheck_findings import KIND_LABELS, OUTCOME_LABELS, change_text
from service.web.listing import caller_names, wording
from service.web.posted import position

_JOBS_PER_PAGE = 50

blueprint = Blueprint("recheck", __name__, url_prefix="/admin/recheck")
blueprint.context_processor(wording)


@blueprint.get("")
@needs("administrator")
def show() -> str:
    recheck = context().rechecks.get()
    first = position("first") or 0
    findings, following = findings_page(recheck, first, _JOBS_PER_PAGE) if recheck else ([], None)
    return render_template(
        "web/admin/recheck.html",
        recheck=recheck,
        hindrance=_hindrance() if recheck and recheck.is_running else "",
        version=__version__,
        findings=findings,
        first=first,
        previous=max(first - _JOBS_PER_PAGE, 0),
        following=following,
        names=caller_names(),
        outcome_labels=OUTCOME_LABELS,
        kind_labels=KIND_LABELS,
        change_text=change_text,
    )


def _hindrance() -> str:
    """Why a running recheck makes no progress, or "" if nothing is in its way."""
    try:
        context().installation.require_room()
    except StoreFull:
        return "The store is too full to keep more findings. Make room, or run the command gustline recheck."
    if ArchiveLink(context().client).fault():
        return "The archive cannot be used. The recheck waits if it needs a file from there."
    return "" if context().installation.live_workers() else "No worker is running. The recheck goes on when one is."


@blueprint.post("")
@needs("administrator")
def start() -> Any:
    start_recheck()
    return redirect(url_for(".show"), 303)


@blueprint.post("/discard")
@needs("administrator")
def discard() -> Any:
    discard_recheck()
    return redirect(url_for(".show"), 303)
