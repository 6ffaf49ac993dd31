"""Finding a job, reading what it has stored, and cancelling or deleting it."""

import json
from typing import Any

from gustline.backend.store.parts import PartName
from gustline.backend.store.records import Job
from service.auth.access import caller, may_read, require_managing
from service.core.context import context
from service.core.problems import Problem


def find_job(job_id: str) -> Job:
    job = context().jobs.get(job_id)
    if job is None or not may_read(job):
        raise Problem(404, "no-such-job", "There is no job with this id. It may have expired.")
    return job


def job_part(job: Job, name: PartName) -> bytes:
    """The job's stored request, result or report. A 409 says why the job does not have it."""
    stored = context().jobs.part(job.id, name)
    if stored is not None:
        return stored
    if name == "report" and not job.letterhead:
        raise Problem(409, "no-report", "This job's batch was sent with reports=false.")
    if job.is_open:
        raise Problem(409, "not-ready", f"The job is {job.status}, and has no {name} yet.", {"Retry-After": "1"})
    reason = f" {job.error['detail']}" if job.error else ""
    raise Problem(409, f"job-{job.status}", f"The job ended as {job.status}, and has no {name}.{reason}")


def job_result(job: Job) -> Any:
    return json.loads(job_part(job, "result"))


def cancel_job(job: Job) -> Job:
    require_managing(job)
    if context().jobs.cancel(job.id):
        context().audit.log(caller().id, "job cancelled", job.id, submitted_by=job.submitted_by)
    job = find_job(job.id)
    if job.status != "cancelled":
        raise Problem(409, "already-ended", f"The job has already {job.status}.")
    return job


def delete_job(job: Job) -> None:
    require_managing(job)
    if job.batch:
        raise Problem(409, "in-batch", "A batch keeps all its rows. Cancel this job, or delete the batch.")
    if not context().jobs.delete(job.id, by=caller().id):
        find_job(job.id)  # a 404, if someone else has just deleted it
        raise Problem(409, "sealed", "A sealed report is kept for good. Its seal can be withdrawn.")
