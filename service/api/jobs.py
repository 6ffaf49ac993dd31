"""Jobs: submit, poll, fetch, cancel."""

from functools import partial
from typing import Any

from flask import Response, after_this_request, jsonify, url_for
from flask_smorest import Blueprint

from gustline import spreadsheets
from gustline.core.units import US
from gustline.schema.fields import load
from service.actions.exports import standing
from service.actions.jobs import cancel_job, delete_job, find_job, job_part, job_result
from service.actions.search import newest_jobs
from service.actions.submission import submit_job
from service.actions.waiting import ask_for_report
from service.api import openapi, polling, schemas
from service.api.serializers import job_document
from service.auth.access import may_read, needs, require_managing
from service.core.context import context
from service.http import queries
from service.http.body import request_document
from service.http.downloads import CSV, XLSX, attachment, job_file_name

_NO_JOB = {"404": openapi.problem("There is no such job.")}
_NOT_THERE = _NO_JOB | {"409": openapi.problem("The job has not produced it, yet or at all.")}

blueprint = Blueprint("jobs", __name__, url_prefix="/v1/jobs", description="Calculations that end in a stamped report.")


@blueprint.route("", methods=["POST"])
@needs("submitter")
@blueprint.doc(requestBody=openapi.JOB_BODY, parameters=polling.SUBMIT_HEADERS, responses=openapi.NOT_ACCEPTED)
@blueprint.arguments(queries.JobOptionsSchema, location="query", unknown="raise")
@blueprint.response(202, schemas.JobSchema, description="The job is stored.")
def submit(query: dict[str, Any]) -> Response:
    """Submit a job"""
    job = submit_job(request_document(), **query)
    response = polling.status_response(job, find_job, job_document)
    response.status_code = 202
    response.location = url_for("jobs.show", job_id=job.id)
    return response


@blueprint.route("", methods=["GET"])
@needs("viewer")
@blueprint.arguments(queries.JobFilterSchema, location="query", unknown="raise")
@blueprint.response(200, schemas.JobPageSchema)
def index(query: dict[str, Any]) -> Response:
    """List or search jobs, newest first"""
    jobs, cursor = newest_jobs(query)
    return polling.page_response("jobs", [job_document(job) for job in jobs], cursor)


@blueprint.route("/statuses", methods=["POST"])
@needs("viewer")
@blueprint.doc(**openapi.taking(schemas.JOB_IDS))
@blueprint.response(200, schemas.StatusesSchema)
def statuses() -> Response:
    """Poll many jobs at once"""
    ids = load(schemas.JOB_IDS, request_document(), US)["ids"]
    found = [job if job and may_read(job) else None for job in context().jobs.get_or_mark(ids)]
    missing = [job_id for job_id, job in zip(ids, found, strict=True) if job is None]
    return jsonify({"jobs": [job_document(job) for job in found if job], "missing": missing})


@blueprint.route("/<job_id>", methods=["GET"])
@needs("viewer")
@blueprint.doc(parameters=polling.POLL_HEADERS, responses=_NO_JOB | polling.UNCHANGED)
@blueprint.response(200, schemas.JobSchema)
def show(job_id: str) -> Response:
    """Poll a job"""
    return polling.status_response(find_job(job_id), find_job, job_document)


@blueprint.route("/<job_id>/request", methods=["GET"])
@needs("viewer")
@blueprint.doc(responses=_NO_JOB | {"200": openapi.STORED_REQUEST})
def sent(job_id: str) -> Response:
    """Fetch a job's request"""
    return Response(job_part(find_job(job_id), "request"), mimetype="application/json")


@blueprint.route("/<job_id>/result", methods=["GET"])
@needs("viewer")
@blueprint.doc(responses=_NOT_THERE | {"200": openapi.JOB_RESULT})
def result(job_id: str) -> Response:
    """Fetch a job's result"""
    return Response(job_part(find_job(job_id), "result"), mimetype="application/json")


@blueprint.route("/<job_id>/result.csv", methods=["GET"])
@needs("viewer")
@blueprint.doc(responses=_NOT_THERE | {"200": openapi.content("The result's tables.", CSV)})
@blueprint.arguments(queries.ResultTableSchema, location="query", unknown="raise")
def result_csv(query: dict[str, Any], job_id: str) -> Response:
    """Download a job's result as CSV"""
    job = find_job(job_id)
    state = standing(job)
    content = spreadsheets.result_csv(job_result(job), **query, notice=state.notice)
    return attachment(content, CSV, job_file_name(job, state.marked(".csv")))


@blueprint.route("/<job_id>/result.xlsx", methods=["GET"])
@needs("viewer")
@blueprint.doc(responses=_NOT_THERE | {"200": openapi.content("A worksheet for each table.", XLSX)})
def result_xlsx(job_id: str) -> Response:
    """Download a job's result as a workbook"""
    job = find_job(job_id)
    state = standing(job)
    content = spreadsheets.result_xlsx(job_result(job), notice=state.notice)
    return attachment(content, XLSX, job_file_name(job, state.marked(".xlsx")))


@blueprint.route("/<job_id>/report.pdf", methods=["GET"])
@needs("viewer")
@blueprint.doc(
    parameters=[polling.PREFER],
    responses=_NOT_THERE | {"200": openapi.content("The stamped report.", "application/pdf")},
)
def report(job_id: str) -> Response:
    """Download a job's report

    Asking for the report of a batch's waiting row moves the row to the front of its batch.
    """
    job = find_job(job_id)
    seconds = polling.preferred_wait()
    if latest := ask_for_report(job, seconds or 0):
        job = latest
        if seconds is not None:
            after_this_request(partial(_with_headers, polling.wait_applied(seconds)))
    return attachment(job_part(job, "report"), "application/pdf", job_file_name(job, ".pdf"), job.report_sha256)


def _with_headers(headers: dict[str, str], response: Response) -> Response:
    response.headers.update(headers)
    return response


@blueprint.route("/<job_id>/cancel", methods=["POST"])
@needs("submitter")
@blueprint.doc(responses=_NO_JOB | {"409": openapi.problem("The job has already succeeded or failed.")})
@blueprint.response(200, schemas.JobSchema)
def cancel(job_id: str) -> Response:
    """Cancel a job"""
    return jsonify(job_document(cancel_job(find_job(job_id))))


@blueprint.route("/<job_id>", methods=["DELETE"])
@needs("submitter")
@blueprint.doc(
    parameters=polling.DELETE_HEADERS,
    responses=_NO_JOB | polling.CHANGED | {"409": openapi.problem("The job is sealed, or is a row of a batch.")},
)
@blueprint.response(204)
def delete(job_id: str) -> None:
    """Delete a job, with its result and report"""
    job = find_job(job_id)
    require_managing(job)
    polling.require_match(job_document(job))
    delete_job(job)
