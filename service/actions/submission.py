"""Accepting work: the same checks and terms, whichever route it came by."""

import hashlib
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from flask import g, request

from gustline import STANDARDS, spreadsheets
from gustline.backend.disk import embedded_disk
from gustline.backend.store.batches import NewBatch, NewRow
from gustline.backend.store.queue import enqueue, offer_turn
from gustline.backend.store.records import PROJECT_FIELDS, Batch, Job, NotRevisable, Submitted, Terms
from gustline.core.errors import Fault, InvalidRequest
from gustline.core.json_text import canonical_json, fingerprint
from gustline.engine.comparison_request import is_comparison
from gustline.engine.dispatch import answer
from gustline.schema.fields import MAX_TEXT, as_sent, clean_text
from report_templates.glyphs import unprintable
from service.actions.revisions import refusal_to_revise, revision_of
from service.auth.access import caller
from service.core.context import context

MOST_FINDINGS = 1000
_MAX_IDEMPOTENCY_KEY = 255
_SECONDS_PER_DAY = 86400


def _terms(queue_limit: int, callback_url: str) -> Terms:
    service = context()
    key = request.headers.get("Idempotency-Key", "")
    if len(key) > _MAX_IDEMPOTENCY_KEY:
        raise InvalidRequest(Fault("", f"Idempotency-Key has at most {_MAX_IDEMPOTENCY_KEY} characters."))
    if callback_url and (objection := service.sender.objection(callback_url)):
        raise InvalidRequest(Fault("/callback_url", f"Query parameter: {objection}"))
    disk = embedded_disk(service.settings)
    return Terms(
        submitted_by=caller().id,
        letterhead=service.current_letterhead()._asdict(),
        queue_limit=queue_limit,
        keep_seconds=service.settings.retention_days * _SECONDS_PER_DAY,
        idempotency_key=key,
        callback_url=callback_url,
        request_id=g.request_id,
        spare_disk=disk.spare if disk else None,
    )


def _require_same_request(earlier: Submitted, digest: str, terms: Terms, *, has_same_options: bool) -> None:
    if earlier.fingerprint != digest or earlier.callback_url != terms.callback_url or not has_same_options:
        raise InvalidRequest(Fault("", "This Idempotency-Key was used for a different request. Send a new key."))


def submit_job(document: Any, callback_url: str = "", supersedes: str | None = None) -> Job:
    """Stores and queues a job, or returns the earlier one that had the same Idempotency-Key."""
    service = context()
    # Calculating here takes milliseconds, and refuses now what a worker would refuse later.
    result = answer(document, check_text=unprintable)
    stored = canonical_json(document)
    terms = _terms(service.settings.max_waiting_jobs, callback_url)
    if job := service.jobs.earlier(terms):
        is_new = False
    else:
        revision = None if supersedes is None else revision_of(supersedes, document, result)
        try:
            job, is_new = service.jobs.create(stored, result["standard"], result["project"], terms, revision)
        except NotRevisable as refusal:
            raise refusal_to_revise(refusal.latest) from None
    revised_id = job.revision["supersedes"] if job.revision else None
    _require_same_request(job, fingerprint(stored), terms, has_same_options=revised_id == supersedes)
    if is_new:
        enqueue(service.celery, job.id)
    g.logged = {"job_id": job.id}
    return job


def submit_batch(table: spreadsheets.Table, name: str, *, reports: bool, callback_url: str = "") -> Batch:
    """Stores and queues a batch. Workers check its rows, since thousands would take minutes here."""
    service = context()
    terms = _terms(service.settings.max_waiting_rows, callback_url)
    rows = [_new_row(row, table) for row in table.rows]
    digest = hashlib.sha256(b"reports" if reports else b"")
    for row in rows:
        digest.update(row.request)
    new = NewBatch(
        name=_printable(name),
        fingerprint=digest.hexdigest(),
        reports=reports,
        rows=rows,
        columns=table.columns,
        notes=table.notes,
    )
    batch, is_new = service.batches.create(new, terms)
    # A name that comes from the file may differ between tries, as a temporary file's does.
    has_same_name = "name" not in request.args or batch.name == new.name
    _require_same_request(batch, new.fingerprint, terms, has_same_options=has_same_name)
    if is_new:
        offer_turn(service.celery)
    g.logged = {"batch_id": batch.id}
    return batch


def _new_row(row: spreadsheets.Row, table: spreadsheets.Table) -> NewRow:
    document = context().annexes.applied(row.request)
    project = as_sent(document.get("project"))
    return NewRow(
        number=row.number,
        request=canonical_json(document),
        standard=_standard_of(document),
        project={name: _printable(project.get(name)) for name in PROJECT_FIELDS},
        variant=row.variant,
        error=_located(row.faults, row, table) if row.faults else None,
    )


def _standard_of(document: Mapping[str, Any]) -> str:
    """What to list an unchecked row under: a standard's id, "comparison", or "" if it names neither."""
    if is_comparison(document):
        return "comparison"
    standard = "-".join(str(document.get("standard")).lower().split())
    return standard if standard in (*STANDARDS, "comparison") else ""


def _located(faults: Sequence[Fault], row: spreadsheets.Row, table: spreadsheets.Table) -> dict[str, Any]:
    """The problem document of a row's faults, with the row and column of each."""
    return spreadsheets.located(InvalidRequest(*faults).problem(), row.number, table.columns)


def _printable(value: Any) -> str:
    """Short, printable text from a value that no schema has checked yet."""
    if not isinstance(value, str | int):
        return ""
    text = clean_text(str(value))[:MAX_TEXT]
    if text.isprintable():
        return text
    return "".join(character for character in text if character.isprintable())


def dry_run(table: spreadsheets.Table, *, reports: bool) -> dict[str, Any]:
    """Calculates every row, as a worker would, and keeps only what is wrong or doubtful."""
    errors: list[Mapping[str, Any]] = []
    warnings: list[Mapping[str, Any]] = []
    invalid = 0
    for row in table.rows:
        faults = list(row.faults)
        try:
            result = answer(context().annexes.applied(row.request), check_text=unprintable if reports else None)
        except InvalidRequest as refusal:
            # A cell that could not be read has its fault already.
            unread = tuple(fault.pointer for fault in row.faults)
            faults += [fault for fault in refusal.faults if not fault.pointer.startswith(unread)]
        else:
            for warning in result["warnings"]:
                if warning["code"] == "unlikely_value":
                    warnings.append({"row": row.number, **warning})
        if faults:
            invalid += 1
            errors += islice(_located(faults, row, table)["errors"], MOST_FINDINGS - len(errors))
    return {
        "total": len(table.rows),
        "valid": len(table.rows) - invalid,
        "invalid": invalid,
        "errors": errors,
        "warnings": warnings[:MOST_FINDINGS],
        "notes": table.notes,
    }
