"""Batches: many jobs from one spreadsheet or one JSON document."""

from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

from flask import Response, jsonify, url_for
from flask_smorest import Blueprint

from gustline import spreadsheets
from gustline.backend.store.records import Batch
from service.actions.batches import cancel_batch, delete_batch, find_batch, retry_batch
from service.actions.search import batch_rows, newest_batches, search_for
from service.actions.submission import dry_run, submit_batch
from service.api import openapi, polling, schemas
from service.api.serializers import batch_document, job_document
from service.auth.access import needs, require_managing
from service.core.context import context
from service.core.problems import Problem
from service.http import downloads, queries
from service.http.body import batch_table
from service.http.downloads import CSV, XLSX, attachment, batch_file_name, outcome

_NO_BATCH = {"404": openapi.problem("There is no such batch.")}

blueprint = Blueprint("batches", __name__, url_prefix="/v1/batches", description="Many jobs from one sheet.")


@blueprint.route("", methods=["POST"])
@needs("submitter")
@blueprint.doc(requestBody=openapi.BATCH_BODY, parameters=polling.SUBMIT_HEADERS, responses=openapi.NOT_ACCEPTED)
@blueprint.arguments(queries.BatchOptionsSchema, location="query", unknown="raise")
@blueprint.alt_response(200, schema=schemas.DryRunSchema, description="A dry run's findings.", success=True)
@blueprint.response(202, schemas.BatchSchema, description="The batch is stored.")
def submit(query: dict[str, Any]) -> Response:
    """Submit a batch

    A bad row fails alone, with its row and column.
    """
    with context().heavy_work():
        table, file_name = batch_table(query)
        if query["dry_run"]:
            return jsonify(dry_run(table, reports=query["reports"]))
        name = query.get("name", file_name)
        batch = submit_batch(table, name, reports=query["reports"], callback_url=query.get("callback_url", ""))
    response = polling.status_response(batch, find_batch, batch_document)
    response.status_code = 202
    response.location = url_for("batches.show", batch_id=batch.id)
    return response


@blueprint.route("", methods=["GET"])
@needs("viewer")
@blueprint.arguments(queries.PageSchema, location="query", unknown="raise")
@blueprint.response(200, schemas.BatchPageSchema)
def index(query: dict[str, Any]) -> Response:
    """List batches, newest first"""
    batches, cursor = newest_batches(query)
    return polling.page_response("batches", [batch_document(batch) for batch in batches], cursor)


@blueprint.route("/template.xlsx", methods=["GET"])
@needs("viewer")
@blueprint.doc(responses={"200": openapi.content("The template.", XLSX)})
@blueprint.arguments(queries.TemplateSchema, location="query", unknown="raise")
def template(query: dict[str, Any]) -> Response:
    """Download a sheet to fill in"""
    return downloads.batch_template(query["standard"], query["units"], query["type"] or ["building"])


@blueprint.route("/<batch_id>", methods=["GET"])
@needs("viewer")
@blueprint.doc(parameters=polling.POLL_HEADERS, responses=_NO_BATCH | polling.UNCHANGED)
@blueprint.response(200, schemas.BatchSchema)
def show(batch_id: str) -> Response:
    """Poll a batch"""
    return polling.status_response(find_batch(batch_id), find_batch, batch_document)


@blueprint.route("/<batch_id>/jobs", methods=["GET"])
@needs("viewer")
@blueprint.doc(responses=_NO_BATCH | polling.UNCHANGED)
@blueprint.arguments(queries.RowPageSchema, location="query", unknown="raise")
@blueprint.response(200, schemas.JobPageSchema)
def rows(query: dict[str, Any], batch_id: str) -> Response:
    """List a batch's jobs, in the order of its rows"""
    start = int(query.get("cursor", 0))
    jobs, cursor = batch_rows(find_batch(batch_id), search_for(query).matches, query["limit"], start)
    return polling.page_response("jobs", [job_document(job) for job in jobs], cursor)


@blueprint.route("/<batch_id>/summary.csv", methods=["GET"])
@needs("viewer")
@blueprint.doc(responses=_NO_BATCH | {"200": openapi.content("A row for each row sent.", CSV)})
def summary_csv(batch_id: str) -> Response:
    """Download a batch's summary as CSV"""
    batch = find_batch(batch_id)
    with context().heavy_work():
        return attachment(
            b"".join(spreadsheets.summary_csv(_outcomes(batch))), CSV, batch_file_name(batch, "summary.csv")
        )


@blueprint.route("/<batch_id>/summary.xlsx", methods=["GET"])
@needs("viewer")
@blueprint.doc(responses=_NO_BATCH | {"200": openapi.content("A row for each row sent.", XLSX)})
def summary_xlsx(batch_id: str) -> Response:
    """Download a batch's summary as a workbook"""
    batch = find_batch(batch_id)
    with context().heavy_work():
        return attachment(spreadsheets.summary_xlsx(_outcomes(batch)), XLSX, batch_file_name(batch, "summary.xlsx"))


@blueprint.route("/<batch_id>/reports.zip", methods=["GET"])
@needs("viewer")
@blueprint.doc(
    responses=_NO_BATCH
    | {
        "200": openapi.content("The reports, a manifest of their hashes, and the summary.", "application/zip"),
        "409": openapi.problem("The batch has not ended, or makes no reports."),
    }
)
def reports(batch_id: str) -> Response:
    """Download a batch's reports"""
    service = context()
    batch = find_batch(batch_id)
    if not batch.reports:
        raise Problem(409, "no-report", "This batch was sent with reports=false. Its summary has the numbers.")
    if batch.is_open:
        raise Problem(409, "not-ready", f"The batch is {batch.status}. Wait, or cancel it.", {"Retry-After": "1"})
    downloads.check_reports(service.batches.jobs(batch), service.jobs)
    stream = downloads.reports_zip(batch, service.batches.jobs(batch), service.jobs)
    response = attachment(stream, "application/zip", batch_file_name(batch, "reports.zip"))
    # The work goes on after this function returns, so its place is held until the download ends.
    held = ExitStack()
    held.enter_context(service.heavy_work())
    response.call_on_close(held.close)
    return response


@blueprint.route("/<batch_id>/cancel", methods=["POST"])
@needs("submitter")
@blueprint.doc(responses=_NO_BATCH | {"409": openapi.problem("The batch has already succeeded or failed.")})
@blueprint.response(200, schemas.BatchSchema)
def cancel(batch_id: str) -> Response:
    """Cancel the rows that have not ended"""
    return jsonify(batch_document(cancel_batch(find_batch(batch_id))))


@blueprint.route("/<batch_id>/retry", methods=["POST"])
@needs("submitter")
@blueprint.doc(responses=_NO_BATCH | {"409": openapi.problem("No row could do better.")})
@blueprint.response(202, schemas.BatchSchema)
def retry(batch_id: str) -> tuple[Response, int]:
    """Run the failed rows again

    A row that was refused as bad input is not: correct it, and send it in a new batch.
    """
    retry_batch(find_batch(batch_id))
    return jsonify(batch_document(find_batch(batch_id))), 202


@blueprint.route("/<batch_id>", methods=["DELETE"])
@needs("submitter")
@blueprint.doc(
    parameters=polling.DELETE_HEADERS,
    responses=_NO_BATCH | polling.CHANGED | {"409": openapi.problem("The batch has a sealed report.")},
)
@blueprint.response(204)
def delete(batch_id: str) -> None:
    """Delete a batch, with its jobs"""
    batch = find_batch(batch_id)
    require_managing(batch)
    polling.require_match(batch_document(batch))
    delete_batch(batch)


def _outcomes(batch: Batch) -> Iterator[spreadsheets.Outcome]:
    return (outcome(job) for job in context().batches.jobs(batch))
