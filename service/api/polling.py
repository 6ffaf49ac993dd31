"""Answering for a job or a batch: at once, only if it has changed, or when it ends."""

import hashlib
import re
import time
from collections.abc import Callable
from typing import Any

from flask import Response, request

from gustline.backend.store.connection import StoreUnavailable
from gustline.backend.store.records import Record
from gustline.core.json_text import compact_json
from service.api import openapi
from service.core.context import context
from service.core.problems import Problem

MAX_WAIT_SECONDS = 30
_POLL_SECONDS = 0.05
_WAIT_PREFERENCE = re.compile(r'(?:^|[\s,;])wait\s*=\s*"?(\d{1,9})', re.IGNORECASE | re.ASCII)

PREFER = openapi.header("Prefer", f"`wait=N` holds the answer until it ends, for up to {MAX_WAIT_SECONDS} s.")
SUBMIT_HEADERS = [openapi.header("Idempotency-Key", "Repeating it within 24 hours returns the same one."), PREFER]
POLL_HEADERS = [openapi.header("If-None-Match", "An earlier answer's ETag."), PREFER]
DELETE_HEADERS = [openapi.header("If-Match", "Delete it only if this is still its ETag.")]
CHANGED = {"412": openapi.problem("If-Match does not name its present ETag.")}
UNCHANGED = {"304": {"description": "Nothing has changed."}}


def status_response(record: Record, find: Callable[[str], Record], describe: Callable[[Record], Any]) -> Response:
    """Describes a job or a batch, after waiting for it to end if the Prefer header asks for that."""
    headers = {}
    preference = _WAIT_PREFERENCE.search(request.headers.get("Prefer", ""))
    if preference and context().waiting_room.acquire(blocking=False):
        seconds = min(int(preference[1]), MAX_WAIT_SECONDS)
        try:
            record = _wait_for(record, find, seconds)
        finally:
            context().waiting_room.release()
        headers["Preference-Applied"] = f"wait={seconds}"
    if record.is_open:
        headers["Retry-After"] = "1"
    return _conditional_response(describe(record), headers)


def page_response(name: str, documents: list[dict[str, Any]], cursor: int | None) -> Response:
    """One page of a list, which stands under the key `name`."""
    return _conditional_response({name: documents, "next_cursor": None if cursor is None else str(cursor)})


def require_match(document: Any) -> None:
    """Refuses a request whose If-Match header does not name the ETag of this document."""
    if "If-Match" in request.headers and not request.if_match.contains(_entity_tag(compact_json(document))):
        raise Problem(412, "precondition-failed", "If-Match does not name its present ETag. Fetch it again.")


def refuse_other_preconditions() -> None:
    """Runs before every request. Only a job and a batch have an ETag, so no other change can meet an If-Match."""
    is_conditional = "If-Match" in request.headers and not request.if_match.star_tag
    has_no_tag = request.blueprint not in ("jobs", "batches", None)
    if is_conditional and has_no_tag and request.method in ("PUT", "PATCH", "DELETE"):
        raise Problem(412, "precondition-failed", "This has no ETag for If-Match to name. Leave that header out.")


def _entity_tag(body: bytes) -> str:
    return hashlib.sha1(body, usedforsecurity=False).hexdigest()


def _conditional_response(document: Any, headers: dict[str, str] | None = None) -> Response:
    """The document with its ETag, or a 304 if the client has it already.

    Werkzeug's make_conditional would do the same, but would take a third of a poll's whole time.
    """
    body = compact_json(document)
    tag = _entity_tag(body)
    headers = {**(headers or {}), "ETag": f'"{tag}"'}
    if request.method != "POST" and "If-None-Match" in request.headers and request.if_none_match.contains_weak(tag):
        return Response(status=304, headers=headers)
    return Response(body, headers=headers, content_type="application/json")


def _wait_for(record: Record, find: Callable[[str], Record], seconds: int) -> Record:
    deadline = time.monotonic() + seconds
    while record.is_open and time.monotonic() < deadline:
        time.sleep(_POLL_SECONDS)
        try:
            record = find(record.id)
        except StoreUnavailable:
            break  # it is stored, and the client must still learn its id
    return record
