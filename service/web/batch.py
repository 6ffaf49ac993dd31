"""A batch's own page: its progress, its rows and its downloads."""

from itertools import islice
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from marshmallow import fields, validate

from gustline import spreadsheets
from gustline.backend.store.records import Batch, Job
from service.actions.batches import cancel_batch, delete_batch, find_batch, retry_batch
from service.actions.search import search_for
from service.auth.access import may_manage, needs, require_managing
from service.core.context import context
from service.http.queries import JobFilterSchema
from service.web.listing import caller_names, filters, wording

blueprint = Blueprint("batch", __name__, url_prefix="/batches/<batch_id>")
blueprint.context_processor(wording)


class RowFilterSchema(JobFilterSchema):
    page = fields.Integer(load_default=1, validate=validate.Range(1, spreadsheets.MAX_ROWS))


@blueprint.get("")
@needs("viewer")
def show(batch_id: str) -> tuple[str, int]:
    batch = find_batch(batch_id)
    asked = filters(RowFilterSchema(exclude=["cursor", "in_batch"]))
    rows, has_more = ([], False) if asked.faults else _rows(batch, asked.query)
    page = render_template(
        "web/batch.html",
        batch=batch,
        asked=asked,
        rows=rows,
        has_more=has_more,
        names=caller_names(),
        may_manage=may_manage(batch),
        may_retry=may_manage(batch) and _is_worth_retrying(batch),
    )
    return page, asked.status_code


def _rows(batch: Batch, query: dict[str, Any]) -> tuple[list[Job], bool]:
    """A page of the batch's rows, and whether more follow."""
    store = context().batches
    size = query["limit"]
    first = (query["page"] - 1) * size
    is_filtered = any(name not in ("page", "limit") for name in query)
    if is_filtered:
        matching = filter(search_for(query).matches, store.jobs(batch))
        found = list(islice(matching, first, first + size + 1))
    else:
        found = list(islice(store.jobs(batch, first), size + 1))
    return found[:size], len(found) > size


def _is_worth_retrying(batch: Batch) -> bool:
    failed = (job for job in context().batches.jobs(batch) if job.error)
    return not batch.is_open and any(job.is_worth_retrying for job in islice(failed, batch.failed))


@blueprint.post("/cancel")
@needs("submitter")
def cancel(batch_id: str) -> Any:
    cancel_batch(find_batch(batch_id))
    return redirect(url_for(".show", batch_id=batch_id), 303)


@blueprint.post("/retry")
@needs("submitter")
def retry(batch_id: str) -> Any:
    retry_batch(find_batch(batch_id))
    return redirect(url_for(".show", batch_id=batch_id), 303)


@blueprint.route("/delete", methods=["GET", "POST"])
@needs("submitter")
def delete(batch_id: str) -> Any:
    batch = find_batch(batch_id)
    if request.method == "POST":
        delete_batch(batch)
        return redirect(url_for("web.batches.index", deleted=1), 303)
    require_managing(batch)
    return render_template(
        "web/delete.html",
        kind="batch",
        name=batch.name or "Unnamed batch",
        loses="every row's result and report",
        back=url_for(".show", batch_id=batch.id),
    )
