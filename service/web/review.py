"""Review and seal. A hash travels in the form from the page that showed it, and is never looked up for the engineer."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from io import BytesIO
from typing import Any

from flask import Blueprint, redirect, render_template, request, send_file, url_for

from gustline.backend.archive import ArchiveUnavailable, DamagedFile
from gustline.backend.store.records import Batch, Job
from gustline.core.errors import Fault, InvalidRequest
from service.actions import sealing
from service.actions.batches import find_batch
from service.actions.jobs import find_job, job_part
from service.actions.search import awaiting_seal, batch_rows
from service.actions.waiting import MAX_WAIT_SECONDS, ask_for_report
from service.auth.access import allows, caller, needs, signed_in_person
from service.core.context import context
from service.core.problems import Problem
from service.core.verification import MAX_PDF_BYTES
from service.http.downloads import job_file_name
from service.web.credentials import credentials
from service.web.posted import REFUSALS, Refused, attempt, chosen_file, filled, position, shown_again, typed

_JOBS_PER_PAGE = 200
_BATCHES_PER_PAGE = 20

blueprint = Blueprint("review", __name__, url_prefix="/review")


def _awaits_seal(job: Job) -> bool:
    return not sealing.why_not_sealable(job)


def _has_unsealed(batch: Batch) -> bool:
    return batch.reports and batch.succeeded > batch.sealed


def _render(name: str, **shown: Any) -> str:
    engineer = credentials(signed_in_person()) if allows("sealer", caller()) else None
    return render_template(f"web/review/{name}.html", engineer=engineer, may_withdraw=sealing.may_withdraw, **shown)


def _named_batch() -> Batch | None:
    return find_batch(request.args["batch"]) if "batch" in request.args else None


def _warnings(jobs: Iterable[Job]) -> dict[str, dict[str, list[Job]]]:
    """The jobs that have each warning, grouped by its code and then by its message."""
    grouped: dict[str, dict[str, list[Job]]] = defaultdict(lambda: defaultdict(list))
    for job in jobs:
        for caution in sealing.cautions(job):
            grouped[caution["code"]][caution["message"]].append(job)
    return dict(grouped)


@blueprint.get("")
@needs("sealer")
def index() -> str:
    service = context()
    sealed = position("sealed")
    if batch := _named_batch():
        start = position("start") or 0
        with service.heavy_work():
            jobs, more = batch_rows(batch, _awaits_seal, sealing.MOST_AT_ONCE, start)
        return _render("batch", batch=batch, jobs=jobs, more=more, sealed=sealed)
    jobs, more = awaiting_seal(_JOBS_PER_PAGE, position("before"))
    batches, more_batches = service.batches.newest(_has_unsealed, _BATCHES_PER_PAGE, position("batches_before"))
    return _render("index", jobs=jobs, more=more, batches=batches, more_batches=more_batches, sealed=sealed)


def _selected() -> dict[str, str]:
    """Each job's id, and the hash that stood beside it."""
    selected = {}
    for document in request.form.getlist("document"):
        job_id, _, sha256 = document.partition(":")
        selected[job_id] = sha256
    if not 1 <= len(selected) <= sealing.MOST_AT_ONCE:
        raise Problem(422, "invalid-request", f"Go back, and select from 1 to {sealing.MOST_AT_ONCE:,} reports.")
    return selected


def _selection_page(selected: dict[str, str], batch: Batch | None, refused: Refused | None = None) -> str:
    jobs = []
    left_out = []  # each report's name, and why
    with context().heavy_work():
        for (job_id, sha256), job in zip(selected.items(), context().jobs.get_many(selected), strict=True):
            if job is None:
                left_out.append((job_id[:64], "There is no such job."))
            elif objection := sealing.why_not_sealable(job):
                left_out.append((job.project_name or job.id, objection.detail))
            elif sha256 != job.report_sha256:
                left_out.append((job.project_name or job.id, "It is not the report that was listed."))
            else:
                jobs.append(job)
        warnings = _warnings(jobs)
    return _render(
        "selection", batch=batch, refused=refused, jobs=jobs, hashes=selected, left_out=left_out, warnings=warnings
    )


@blueprint.post("/selection")
@needs("sealer")
def selection() -> str:
    """Changes nothing. It is a POST because a thousand hashes do not fit in an address."""
    return _selection_page(_selected(), _named_batch())


def _undertaking() -> dict[str, Any]:
    return {**filled("jurisdiction"), "acknowledged": request.form.getlist("acknowledged")}


def _passphrase() -> dict[str, str]:
    """The passphrase that was typed. An empty one is refused here, so that it does not count as a wrong guess."""
    if given := filled("passphrase"):
        return given
    raise InvalidRequest(Fault("/passphrase", "Give your passphrase."))


@blueprint.post("/seals")
@needs("sealer")
def seal_many() -> Any:
    selected = _selected()
    batch = _named_batch()
    documents = [{"job_id": job_id, "sha256": sha256} for job_id, sha256 in selected.items()]
    try:
        done = sealing.seal_many({"documents": documents} | _undertaking() | _passphrase(), batch)
    except REFUSALS as error:
        return shown_again(partial(_selection_page, selected, batch), error)
    count = len(done.sealed) + len(done.already_sealed)
    return redirect(url_for(".index", batch=batch.id if batch else None, sealed=count), 303)


@blueprint.get("/<job_id>")
@needs("viewer")
def show(job_id: str, refused: Refused | None = None) -> str:
    job = find_job(job_id)
    sha256 = request.form.get("sha256", "") if refused else job.report_sha256
    objection = sealing.why_not_sealable(job)
    try:
        warnings = _warnings([job])
    except (ArchiveUnavailable, DamagedFile):
        if not job.seal:
            raise
        warnings = None  # a seal can be withdrawn whatever has become of its files
    return _render("job", job=job, sha256=sha256, warnings=warnings, objection=objection, refused=refused)


@blueprint.get("/<job_id>/report.pdf")
@needs("viewer")
def report(job_id: str) -> Any:
    job = find_job(job_id)
    if job.is_open:
        job = ask_for_report(job, MAX_WAIT_SECONDS) or job
        if not job.report_sha256:  # its own page says why
            return redirect(url_for("web.jobs.show", job_id=job.id), 303)
    pdf = BytesIO(job_part(job, "report"))
    name = job_file_name(job, ".pdf")
    response = send_file(pdf, "application/pdf", download_name=name, etag=job.report_sha256 or False)
    # Browsers apply a PDF's policy to their own viewer, which any further directive can break.
    response.headers["Content-Security-Policy"] = "frame-ancestors 'self'"
    response.headers["Cache-Control"] = "private, no-cache"
    return response


@blueprint.get("/<job_id>/next")
@needs("sealer")
def following(job_id: str) -> Any:
    """Goes to the next report that awaits a seal, starting again after the last; or to the list, if none does."""
    job = find_job(job_id)
    others = [other for other in _next_in_list(job) if other.id != job.id]
    if not others:
        return redirect(url_for(".index", batch=job.batch))
    return redirect(url_for(".show", job_id=others[0].id))


def _next_in_list(job: Job) -> list[Job]:
    """Some of the reports that await a seal in this job's list, from the one after it and round again."""
    service = context()
    if job.batch:
        with service.heavy_work():
            rows = list(filter(_awaits_seal, service.batches.jobs(find_batch(job.batch))))
        return [row for row in rows if (row.row or 0) > (job.row or 0)] or rows
    older, _ = awaiting_seal(1, service.finder.place_of(job.id))
    return older or awaiting_seal(1, None)[0]


@blueprint.post("/<job_id>/seal")
@needs("sealer")
def seal(job_id: str) -> Any:
    job = find_job(job_id)
    return _attempt_on(job, lambda: sealing.seal_one(job, typed("sha256") | _undertaking() | _passphrase()))


@blueprint.post("/<job_id>/signed-report")
@needs("sealer")
def signed_report(job_id: str) -> Any:
    job = find_job(job_id)
    return _attempt_on(job, lambda: sealing.accept_signed_copy(job, chosen_file(MAX_PDF_BYTES), _undertaking()))


@blueprint.post("/<job_id>/withdrawal")
@needs("engineer")
def withdraw(job_id: str) -> Any:
    job = find_job(job_id)
    return _attempt_on(job, lambda: sealing.withdraw(job, typed("reason")))


def _attempt_on(job: Job, action: Callable[[], None]) -> Any:
    return attempt(action, partial(show, job.id), url_for(".show", job_id=job.id))
