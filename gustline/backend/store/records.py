"""Jobs and batches as they are read from the store, and the terms on which they were accepted."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cache, lru_cache
from itertools import chain
from typing import Any, Literal, NamedTuple, NotRequired, TypedDict, TypeVar, cast, get_args

from gustline.backend.store.connection import FORMAT, Client, check_format, now, pack
from gustline.backend.store.scripts import PREFIX
from gustline.core.errors import problem_type

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
STATUSES: tuple[Status, ...] = get_args(Status)
OPEN: tuple[Status, ...] = ("queued", "running")
IDEMPOTENCY_SECONDS = 24 * 3600
PROJECT_FIELDS = ("name", "number", "client", "location", "revision")

_JSON = {"json": True}  # marks a field that is stored as JSON; any other is stored as plain text
_MARKER_FIELDS = (
    "id",
    "status",
    "fingerprint",
    "submitted_by",
    "created_at",
    "queue",
    "standard",
    "project_name",
    "project_number",
)
Record = TypeVar("Record", bound="Submitted")


class QueueFull(Exception):
    """As many jobs wait as the installation allows."""


class NotRevisable(Exception):
    """The job to revise has a revision already, of which `latest` is the newest. It is None if the job is gone."""

    def __init__(self, latest: str | None) -> None:
        super().__init__(latest)
        self.latest = latest


class SealRecord(TypedDict):
    username: str
    name: str
    jurisdiction: str
    licence_number: str
    sealed_at: str
    reviewed_sha256: str  # of the report before the seal was added
    acknowledged: list[str]
    certificate: str  # its fingerprint
    is_self_signed: bool
    signed_with: Literal["key", "token"]
    # The first release recorded none of these.
    policy: NotRequired[str]
    is_certified: NotRequired[bool]  # a listed authority had issued the certificate to this engineer
    recovered_at: NotRequired[str | None]  # the engineer's latest recovery before this seal


class Revision(TypedDict):
    """How a job differs from the one it supersedes. Each row is what changed, its old value and its new one."""

    supersedes: str
    issued: str
    inputs: list[list[str]]
    more_inputs: int
    loads: list[list[str]]


@dataclass(frozen=True, kw_only=True)
class Submitted:
    """What a job and a batch have in common."""

    id: str
    status: Status
    fingerprint: str
    submitted_by: str
    created_at: str
    started_at: str | None = None
    finished_at: str | None = None
    expires_at: str | None = None
    request_id: str = ""
    callback_url: str = ""
    callback_status: str = "waiting"
    callback_attempts: int = field(default=0, metadata=_JSON)
    callback_error: str = ""

    @property
    def is_open(self) -> bool:
        return self.status in OPEN

    @property
    def is_calculated(self) -> bool:
        """Whether its numbers are there, with or without a report."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class Job(Submitted):
    queue: str
    standard: str
    project_name: str
    project_number: str
    project_client: str = ""
    project_location: str = ""
    project_revision: str = ""
    letterhead: str  # empty for a job that makes no report
    attempts: int = field(default=0, metadata=_JSON)
    error: dict[str, Any] | None = field(default=None, metadata=_JSON)
    report_sha256: str | None = None
    archived: str = ""  # the names of the parts that are in the archive, with spaces
    batch: str | None = None
    row: int | None = field(default=None, metadata=_JSON)
    variant: str = ""
    figures: dict[str, Any] | None = field(default=None, metadata=_JSON)
    seal: SealRecord | None = field(default=None, metadata=_JSON)
    withdrawal: dict[str, str] | None = field(default=None, metadata=_JSON)
    revision: Revision | None = field(default=None, metadata=_JSON)
    # These three are worked out from the chain of revisions whenever a job is read.
    revises: str | None = None
    superseded_by: str | None = None
    revision_in_preparation: str | None = None

    @property
    def is_calculated(self) -> bool:
        return self.status == "succeeded" or (self.is_open and self.figures is not None)

    @property
    def is_worth_retrying(self) -> bool:
        """Whether it failed but was not refused. A refused row would be refused again, or run without its bad cell."""
        return self.error is not None and self.error["status"] != 422


@dataclass(frozen=True, kw_only=True)
class Batch(Submitted):
    name: str
    reports: bool = field(metadata=_JSON)
    total: int = field(metadata=_JSON)
    queued: int = field(metadata=_JSON)
    running: int = field(metadata=_JSON)
    succeeded: int = field(metadata=_JSON)
    failed: int = field(metadata=_JSON)
    cancelled: int = field(metadata=_JSON)
    columns: dict[str, list[str]] = field(metadata=_JSON)
    notes: list[str] = field(metadata=_JSON)
    sealed: int = field(default=0, metadata=_JSON)
    seconds_a_row: float = field(default=0.0, metadata=_JSON)
    half_way: int = field(default=0, metadata=_JSON)  # the open rows that lack only their reports

    @property
    def calculated(self) -> int:
        return self.succeeded + self.half_way

    @property
    def to_calculate(self) -> int:
        return self.queued + self.running - self.half_way

    @property
    def is_calculated(self) -> bool:
        return self.to_calculate == 0

    @property
    def counts(self) -> dict[str, int]:
        return {status: getattr(self, status) for status in STATUSES}

    @property
    def seconds_left(self) -> int | None:
        """The time that the open rows will take at the recent pace. None until a row has gone the whole way."""
        if not self.is_open:
            return 0
        if not self.seconds_a_row:
            return None
        return round(self.seconds_a_row * (self.queued + self.running))


def project_fields(project: Mapping[str, str]) -> dict[str, Any]:
    """What a job's record keeps of its request's `project`."""
    return {f"project_{name}": project.get(name, "") for name in PROJECT_FIELDS}


def record_key(kind: type[Submitted], record_id: str) -> str:
    """The key of a job's or a batch's hash."""
    return f"{PREFIX}{kind.__name__.lower()}:{record_id}"


@cache
def _is_json_by_name(kind: Any) -> dict[bytes, bool]:
    return {attribute.name.encode(): "json" in attribute.metadata for attribute in fields(kind)}


def decode_record(kind: type[Record], stored: Mapping[bytes, bytes]) -> Record:
    """A job or a batch from its hash. The fields that only the scripts read are left out."""
    check_format(int(stored[b"format"]))
    is_json = _is_json_by_name(cast(Any, kind))
    values: dict[str, Any] = {}
    for name, value in stored.items():
        if name in is_json:
            values[name.decode()] = json.loads(value) if is_json[name] else value.decode()
    return kind(**values)


def is_newer(stored: Mapping[bytes, bytes]) -> bool:
    """Whether a later release wrote this hash."""
    return int(stored.get(b"format", 0)) > FORMAT


def newer_job_marker(stored: Mapping[bytes, bytes]) -> Job:
    """What stands in a list for a job of a later format: which job it is, no figure, and an error that says why."""
    texts: dict[str, Any] = {name: stored.get(name.encode(), b"").decode(errors="replace") for name in _MARKER_FIELDS}
    row = stored.get(b"row", b"")
    detail = "A later release stored this job, and this one cannot read it. Upgrade Gustline."
    return Job(
        **texts,
        letterhead="",
        batch=stored.get(b"batch", b"").decode() or None,
        row=int(row) if row.isdigit() else None,
        error={"type": problem_type("newer-format"), "title": "Conflict", "status": 409, "detail": detail},
    )


def encode_record(record: Submitted) -> dict[str, Any]:
    """The hash to store. A field that has its default is left out, because the scripts ask whether a field exists."""
    stored: dict[str, Any] = {"format": FORMAT}
    for attribute in fields(record):
        value = getattr(record, attribute.name)
        if value != attribute.default:
            stored[attribute.name] = json.dumps(value) if "json" in attribute.metadata else value
    return stored


def names_and_values(stored: Mapping[str, Any]) -> list[Any]:
    """A hash as a script takes it: each name followed by its value."""
    return list(chain.from_iterable(stored.items()))


class Terms(NamedTuple):
    """Who submits, and the installation's settings at that moment. They travel with the job, so a worker needs none."""

    submitted_by: str
    letterhead: Mapping[str, Any]
    queue_limit: int
    keep_seconds: float = 0  # 0 is until it is deleted
    idempotency_key: str = ""
    callback_url: str = ""
    request_id: str = ""
    spare_disk: int | None = None  # bytes; None if the store's disk is unknown

    def shared_fields(self) -> dict[str, Any]:
        """The fields that a job, a batch and its rows all take from the terms."""
        return {
            "submitted_by": self.submitted_by,
            "request_id": self.request_id,
            "created_at": now(),
            "expires_at": now(self.keep_seconds) if self.keep_seconds else None,
        }

    def idempotency_digest(self, scope: str = "") -> str:
        """The name under which this submitter's idempotency key is stored. Empty if no key was sent."""
        if not self.idempotency_key:
            return ""
        return scope + hashlib.sha256(f"{self.submitted_by}\n{self.idempotency_key}".encode()).hexdigest()

    def keep_letterhead(self, client: Client) -> str:
        """Stores the letterhead and returns its hash, which names the one copy that jobs share."""
        packed, digest = _packed_with_digest(tuple(self.letterhead.items()))
        if not client.exists(f"{PREFIX}letterhead:{digest}"):
            client.set(f"{PREFIX}letterhead:{digest}", packed)
        return digest


@lru_cache(maxsize=4)
def _packed_with_digest(letterhead: tuple[tuple[str, Any], ...]) -> tuple[str, str]:
    packed = pack(dict(letterhead))
    return packed, hashlib.sha256(packed.encode()).hexdigest()
