"""Answering for a job or a batch: at once, only if it has changed, or when it ends."""

import hashlib
import re
from collections.abc import Callable
from typing import Any

from flask import Response, request

from gustline.backend.store.records import Record
from gustline.core.errors import Fault, InvalidRequest
from gustline.core.json_text import compact_json
from service.actions.waiting import MAX_WAIT_SECONDS, wait_for
from service.api import openapi
from service.core.problems import Problem

_WAIT_PREFERENCE = re.compile(r'(?:^|[\s,;])wait\s*=\s*"?(\d{1,9})', re.IGNORECASE | re.ASCII)

PREFER = openapi.header("Prefer", f"`wait=N` holds the answer until it ends, for up to {MAX_WAIT_SECONDS} s.")
SUBMIT_HEADERS = [openapi.header("Idempotency-Key", "Repeating it within 24 hours returns the same one."), PREFER]
_STAGES = ["ended", "calculated"]
_UNTIL = {
    "in": "query",
    "name": "until",
    "description": "What `Prefer: wait=N` waits for. `calculated` is the numbers, which come before the reports.",
    "schema": {"type": "string", "enum": _STAGES, "default": "ended"},
}
POLL_HEADERS = [openapi.header("If-None-Match", "An earlier answer's ETag."), PREFER, _UNTIL]
DELETE_HEADERS = [openapi.header("If-Match", "Delete it only if this is still its ETag.")]
CHANGED = {"412": openapi.problem("If-Match does not name its present ETag.")}
UNCHANGED = {"304": {"description": "Nothing has changed."}}


def status_response(record: Record, find: Callable[[str], Record], describe: Callable[[Record], Any]) -> Response:
    """Describes a job or a batch, after waiting for it to end if the Prefer header asks for that."""
    headers = {}
    until = _until()
    seconds = preferred_wait()
    if seconds is not None and (latest := wait_for(record, find, seconds, until)):
        record = latest
        headers = wait_applied(seconds)
    if record.is_open:
        headers["Retry-After"] = "1"
    return _conditional_response(describe(record), headers)


def _until() -> str:
    if not request.query_string:  # most polls have none, and are spared the parsing
        return "ended"
    until = request.args.get("until", "ended")
    if until not in _STAGES:
        raise InvalidRequest(Fault("/until", f"Query parameter: Must be one of: {', '.join(_STAGES)}."))
    return until


def preferred_wait() -> int | None:
    """The seconds that the Prefer header asks to wait, within the limit. None if it does not ask."""
    preference = _WAIT_PREFERENCE.search(request.headers.get("Prefer", ""))
    return min(int(preference[1]), MAX_WAIT_SECONDS) if preference else None


def wait_applied(seconds: int) -> dict[str, str]:
    """The header that tells the client that the service did wait."""
    return {"Preference-Applied": f"wait={seconds}"}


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
