"""Jobs and batches as JSON. Polling is the busiest route, so this is plain code; `schemas` describes it."""

from typing import Any

from flask import request

from gustline.backend.store.records import Batch, Job, Submitted

_SHARED = ("id", "status", "fingerprint", "submitted_by", "created_at", "started_at", "finished_at", "expires_at")


def _shared_fields(record: Submitted) -> dict[str, Any]:
    callback = {
        "url": record.callback_url,
        "status": record.callback_status,
        "attempts": record.callback_attempts,
        "error": record.callback_error or None,
    }
    return {name: getattr(record, name) for name in _SHARED} | {"callback": callback if record.callback_url else None}


def job_document(job: Job) -> dict[str, Any]:
    path = f"{request.script_root}/v1/jobs/{job.id}"
    links = {
        "self": path,
        "request": f"{path}/request",
        "result": f"{path}/result",
        "result_csv": f"{path}/result.csv",
        "result_xlsx": f"{path}/result.xlsx",
        "exports": f"{path}/exports",
    }
    if job.letterhead:
        links["report"] = f"{path}/report.pdf"
    if job.is_open:
        links["cancel"] = f"{path}/cancel"
    if job.batch:
        links["batch"] = f"{request.script_root}/v1/batches/{job.batch}"
    return _shared_fields(job) | {
        "standard": job.standard,
        "project": {"name": job.project_name, "number": job.project_number},
        "batch": job.batch,
        "row": job.row,
        "attempts": job.attempts,
        "calculated": job.is_calculated,
        "report_sha256": job.report_sha256,
        "error": job.error,
        "seal": job.seal,
        "withdrawal": job.withdrawal,
        "supersedes": job.revises,
        "superseded_by": job.superseded_by,
        "revision_in_preparation": job.revision_in_preparation,
        "links": links,
    }


def batch_document(batch: Batch) -> dict[str, Any]:
    path = f"{request.script_root}/v1/batches/{batch.id}"
    links = {
        "self": path,
        "jobs": f"{path}/jobs",
        "summary_csv": f"{path}/summary.csv",
        "summary_xlsx": f"{path}/summary.xlsx",
    }
    if batch.reports:
        links["reports"] = f"{path}/reports.zip"
    if batch.is_open:
        links["cancel"] = f"{path}/cancel"
    if batch.failed:
        links["retry"] = f"{path}/retry"
    return _shared_fields(batch) | {
        "name": batch.name,
        "reports": batch.reports,
        "total": batch.total,
        "counts": batch.counts,
        "calculated": batch.calculated,
        "to_calculate": batch.to_calculate,
        "sealed": batch.sealed,
        "progress": 1 - (batch.queued + batch.running) / batch.total,
        "seconds_left": batch.seconds_left,
        "notes": batch.notes,
        "links": links,
    }
