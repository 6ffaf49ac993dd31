"""Every error leaves as an RFC 9457 problem document."""

import logging
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from flask import Flask, Response, current_app, jsonify
from werkzeug.exceptions import HTTPException

from gustline.backend.archive import ArchiveUnavailable, DamagedFile
from gustline.backend.disk import embedded_disk
from gustline.backend.signing.errors import Refusal
from gustline.backend.store.connection import DiskFull, NewerFormat, StoreFull, StoreUnavailable
from gustline.backend.store.records import QueueFull
from gustline.core.errors import MAX_FAULTS, Fault, InvalidRequest, problem_type
from gustline.schema.fields import faults_of

MEDIA_TYPE = "application/problem+json"

_log = logging.getLogger(__name__)


class Problem(Exception):
    """An error that ends a request with its own HTTP status and problem document."""

    def __init__(
        self,
        status: int,
        kind: str,
        detail: str,
        headers: Mapping[str, str] | None = None,
        errors: Sequence[Fault] = (),
    ) -> None:
        super().__init__(detail)
        self.headers = dict(headers or {})
        self.document: dict[str, Any] = {
            "type": problem_type(kind),
            "title": HTTPStatus(status).phrase,
            "status": status,
            "detail": detail,
        }
        if errors:
            self.document["errors"] = [fault._asdict() for fault in errors[:MAX_FAULTS]]


KNOWN_ERRORS = (
    Problem,
    InvalidRequest,
    StoreUnavailable,
    ArchiveUnavailable,
    DamagedFile,
    QueueFull,
    NewerFormat,
    Refusal,
    HTTPException,
)
_STATUS_OF_REFUSAL = {
    "wrong-passphrase": 403,
    "certificate-expired": 409,
    "already-sealed": 409,
    "timestamp-failed": 502,
    "revocation-unknown": 502,
}


def as_problem(error: Exception) -> Problem:
    """Turns any of KNOWN_ERRORS into a Problem."""
    if isinstance(error, Problem):
        return error
    if isinstance(error, InvalidRequest):
        problem = Problem(422, error.kind, "")
        problem.document = error.problem()
        return problem
    if isinstance(error, StoreUnavailable):
        return _store_problem(error)
    if isinstance(error, ArchiveUnavailable):
        _log.warning("%s", error)
        detail = "This needs a file from the archive, which cannot be reached. Try again later, or tell the operator."
        return Problem(503, "archive-unavailable", detail, {"Retry-After": "30"})
    if isinstance(error, DamagedFile):
        _log.error("%s", error)
        return Problem(500, "damaged-file", f"{error} The operator can put it back from a backup.")
    if isinstance(error, QueueFull):
        return Problem(429, "queue-full", f"{error} Nothing was accepted; try later.", {"Retry-After": "30"})
    if isinstance(error, Refusal):
        return Problem(_STATUS_OF_REFUSAL.get(error.kind, 422), error.kind, str(error))
    if isinstance(error, HTTPException):
        return _http_problem(error)
    return Problem(409, "newer-format", str(error))


def _http_problem(error: HTTPException) -> Problem:
    # flask-smorest attaches a schema's messages to the error that it raises.
    if messages := getattr(error, "data", {}).get("messages", {}).get("query"):
        faults = (Fault(pointer, f"Query parameter: {detail}") for pointer, detail in faults_of(messages, ()))
        return as_problem(InvalidRequest(*faults))
    status = HTTPStatus(error.code or 500)
    headers = {name: value for name, value in error.get_headers() if name != "Content-Type"}
    return Problem(status, status.phrase.lower().replace(" ", "-"), error.description or "", headers)


def _store_problem(error: StoreUnavailable) -> Problem:
    _log.warning("The store is unavailable: %s", error)
    if isinstance(error, DiskFull):
        detail = f"The job store's disk is nearly full, and nothing was accepted. {error} Make room on that disk."
        return Problem(503, "disk-full", detail, {"Retry-After": "60"})
    if isinstance(error, StoreFull):
        detail = (
            f"The job store has no room, and nothing was accepted. {error} Delete old jobs, or give it more memory."
        )
        return Problem(503, "store-full", detail, {"Retry-After": "60"})
    detail = "The job store is not answering. Try again shortly; send an Idempotency-Key to make that safe."
    disk = embedded_disk(current_app.extensions["gustline"].settings)
    if disk and disk.spare <= 0:
        detail += " Its disk is full, and the operator must make room."
    return Problem(503, "store-unavailable", detail, {"Retry-After": "2"})


def _answer(error: Exception) -> Response:
    problem = as_problem(error)
    response = jsonify(problem.document)
    response.status_code = problem.document["status"]
    response.mimetype = MEDIA_TYPE
    response.headers.update(problem.headers)
    return response


def install(app: Flask) -> None:
    """Answers each known error with its problem. Flask logs any other, and hands it on as an HTTP 500."""
    for kind in KNOWN_ERRORS:
        app.register_error_handler(kind, _answer)
