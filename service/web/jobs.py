"""Finding a job, and a job's own page."""

import logging
import re
from datetime import date
from typing import Any, NamedTuple

from flask import Blueprint, redirect, render_template, request, url_for
from jinja2 import UndefinedError
from markupsafe import Markup

from gustline.backend.archive import ArchiveUnavailable, DamagedFile
from gustline.backend.store.records import Job
from gustline.exports import Origin, format_of, formats_for
from gustline.exports.sheet.text import general_note
from report_templates.views.html import screen_html
from service.actions.exports import standing
from service.actions.jobs import cancel_job, delete_job, find_job, job_result
from service.actions.sealing import may_withdraw, why_not_sealable
from service.actions.search import newest_jobs
from service.auth.access import allows, caller, may_manage, needs, require_managing
from service.core.context import context
from service.core.problems import as_problem
from service.http.queries import JobFilterSchema
from service.web.listing import caller_names, filters, wording

blueprint = Blueprint("jobs", __name__, url_prefix="/jobs")
blueprint.context_processor(wording)

_SECTION = re.compile(r'<h2( class="(?:numbered|ruled)[^"]*">(.*?)</h2>)', re.DOTALL)

_log = logging.getLogger(__name__)


class Report(NamedTuple):
    body: Markup
    sections: list[str]
    project: dict[str, str]
    detail: str
    printed_detail: str


@blueprint.get("")
@needs("viewer")
def index() -> tuple[str, int]:
    asked = filters(JobFilterSchema())
    is_filtered = any(name not in ("cursor", "limit") for name in asked.typed)
    if asked.query.get("created_to", date.max) < asked.query.get("created_from", date.min):
        asked.faults["created_to"] = "This is before the first day."
    # Any filter brings in batches' rows, as `q` does.
    query = {"q": "", **asked.query} if is_filtered else asked.query
    jobs, cursor = ([], None) if asked.faults else newest_jobs(query)
    page = render_template(
        "web/jobs.html", asked=asked, is_filtered=is_filtered, jobs=jobs, cursor=cursor, names=caller_names()
    )
    return page, asked.status_code


@blueprint.get("/<job_id>")
@needs("viewer")
def show(job_id: str) -> tuple[str, int]:
    job = find_job(job_id)
    result = None
    unreadable = None
    try:
        result = job_result(job) if job.is_calculated else None
    except (ArchiveUnavailable, DamagedFile) as error:
        # The page still says whether the seal stands, and leads to withdrawing it.
        unreadable = as_problem(error).document
    exports = formats_for(result) if result else []
    page = render_template(
        "web/job.html",
        unreadable=unreadable,
        job=job,
        batch=context().batches.get(job.batch) if job.batch else None,
        report=_report(job, result) if result else None,
        exports=exports,
        general_note=_general_note(job, result) if format_of(".txt") in exports else "",
        names=caller_names(),
        may_manage=may_manage(job),
        may_seal=allows("sealer", caller()) and not why_not_sealable(job),
        may_withdraw=may_withdraw(job),
    )
    return page, unreadable["status"] if unreadable else 200


def _general_note(job: Job, result: Any) -> str:
    return general_note(result, Origin(job.id, standing(job).notice))


def _report(job: Job, result: Any) -> Report | None:
    """The result, drawn for the screen. None if an earlier version stored it in a shape that this one cannot draw."""
    printed = result["report"]["detail"]
    detail = "full" if "full" in (printed, request.args.get("detail")) else "standard"
    try:
        html = screen_html(result, detail, job.revision)
    except (KeyError, UndefinedError):
        # The version cannot tell, since builds of one version have stored different shapes.
        _log.warning("The result of job %s cannot be drawn", job.id, exc_info=True, extra={"job_id": job.id})
        return None
    sections: list[str] = []

    def anchored(heading: re.Match[str]) -> str:
        sections.append(Markup(heading[2]).striptags())
        return f'<h2 id="section-{len(sections)}"{heading[1]}'

    body = Markup(_SECTION.sub(anchored, html))
    return Report(body, sections, project=result["project"], detail=detail, printed_detail=printed)


@blueprint.post("/<job_id>/cancel")
@needs("submitter")
def cancel(job_id: str) -> Any:
    cancel_job(find_job(job_id))
    return redirect(url_for(".show", job_id=job_id), 303)


@blueprint.route("/<job_id>/delete", methods=["GET", "POST"])
@needs("submitter")
def delete(job_id: str) -> Any:
    job = find_job(job_id)
    if request.method == "POST":
        delete_job(job)
        return redirect(url_for(".index", deleted=1), 303)
    require_managing(job)
    return render_template(
        "web/delete.html",
        kind="job",
        name=job.project_name or "Unnamed project",
        loses="its result and its report",
        back=url_for(".show", job_id=job.id),
    )
