"""A new calculation, a comparison and a speed conversion."""

import json
from typing import Any

from flask import Blueprint, redirect, request, url_for

from gustline import convert_speed
from gustline.backend.store.records import Job
from gustline.engine.comparison_request import is_comparison
from gustline.engine.dispatch import answer
from report_templates.glyphs import unprintable
from report_templates.views.preview import conversion_html, preview_html
from service.actions.submission import submit_job
from service.auth.access import may_manage, may_read, needs
from service.core.context import context
from service.core.problems import Problem
from service.web.forms.answering import Reply, page, reply
from service.web.forms.drafts import request_of, spelled_as_before
from service.web.forms.editing import Note
from service.web.forms.kinds import Calculation, Comparison, Conversion, Form
from service.web.forms.pasting import Paste

blueprint = Blueprint("calculating", __name__)

_KINDS: dict[str, type[Form]] = {"calculation": Calculation, "comparison": Comparison}
_VIEWS = {"calculation": ".new", "comparison": ".compare"}


@blueprint.get("/")
@needs("viewer")
def new() -> Any:
    return _form_page("calculation")


@blueprint.get("/compare")
@needs("viewer")
def compare() -> Any:
    return _form_page("comparison")


@blueprint.get("/convert")
@needs("viewer")
def convert() -> str:
    return page("web/form/convert.html", Conversion.blank())


def _job_and_request(job_id: str) -> tuple[Job, Any]:
    job = context().jobs.get(job_id)
    sent = context().jobs.part(job.id, "request") if job and may_read(job) else None
    if not job or not sent:
        raise Problem(404, "not-found", "There is no such job. It may have been deleted.")
    return job, json.loads(sent)


def _form_page(kind: str) -> Any:
    """An empty form; or, with `?from=`, one that is filled from that job's request."""
    if "from" not in request.args:
        return page("web/form/calculate.html", _KINDS[kind].blank(), kind=kind)
    job, document = _job_and_request(request.args["from"])
    kind_of_job = "comparison" if is_comparison(document) else "calculation"
    if kind_of_job != kind:
        return redirect(f"{url_for(_VIEWS[kind_of_job])}?from={job.id}")
    lost: list[str] = []
    form = _KINDS[kind](document, lost)
    notes = [Note("The job's request has these too, which the form has no place for:", tuple(lost))] if lost else []
    can_revise = bool(job.report_sha256 and may_manage(job) and not (job.superseded_by or job.revision_in_preparation))
    return page("web/form/calculate.html", form, kind=kind, job=job, can_revise=can_revise, notes=notes)


@blueprint.post("/form/<any(calculation, comparison):kind>")
@needs("viewer")
def preview(kind: str) -> Reply:
    def respond(_form: Form, document: Any) -> Reply:
        service = context()
        result = service.with_table_checks(answer(service.annexes.applied(document), check_text=unprintable))
        return {"preview": preview_html(result), "warnings": len(result["warnings"])}

    return reply(_KINDS[kind], respond)


@blueprint.post("/form/conversion")
@needs("viewer")
def preview_conversion() -> Reply:
    def respond(_form: Form, document: Any) -> Reply:
        conversion = convert_speed(document)
        return {"preview": conversion_html(conversion), "warnings": len(conversion["warnings"])}

    return reply(Conversion, respond)


@blueprint.post("/form/<any(calculation, comparison):kind>/job")
@needs("submitter")
def submit(kind: str) -> Reply:
    """The script sends an Idempotency-Key, so a double click makes one job."""
    supersedes = request.args.get("supersedes")

    def respond(_form: Form, document: Any) -> Reply:
        Paste(request.form).require_added()
        if supersedes is not None:
            lost: list[str] = []
            _, sent = _job_and_request(supersedes)
            before = _KINDS[kind](sent, lost)
            if kind == "calculation" and not lost:
                document = spelled_as_before(document, request_of(before.tree, before.draft), sent)
        job = submit_job(context().annexes.applied(document), supersedes=supersedes)
        return {"location": f"{request.script_root}/jobs/{job.id}"}

    return reply(_KINDS[kind], respond)
