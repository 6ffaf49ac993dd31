"""What the service answers. Later releases may add keys."""

from typing import Any, Literal, NotRequired, TypedDict

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
OPEN = ("queued", "running")
Stage = Literal["ended", "calculated"]  # the numbers are there before the reports


class Fault(TypedDict):
    pointer: str
    detail: str
    row: NotRequired[int]
    column: NotRequired[str]
    heading: NotRequired[str]


class Problem(TypedDict):
    type: str
    title: str
    status: int
    detail: str
    errors: NotRequired[list[Fault]]


class _Submitted(TypedDict):
    id: str
    status: Status
    fingerprint: str
    submitted_by: str
    created_at: str
    started_at: str | None
    finished_at: str | None
    expires_at: str | None
    callback: dict[str, Any] | None
    links: dict[str, str]


class Job(_Submitted):
    standard: str
    project: dict[str, str]
    batch: str | None
    row: int | None
    attempts: int
    calculated: bool
    report_sha256: str | None
    error: Problem | None
    seal: dict[str, Any] | None
    withdrawal: dict[str, str] | None
    supersedes: str | None
    superseded_by: str | None
    revision_in_preparation: str | None


class Batch(_Submitted):
    name: str
    reports: bool
    total: int
    counts: dict[Status, int]
    calculated: int
    to_calculate: int
    sealed: int
    progress: float
    seconds_left: int | None
    notes: list[str]


class DryRun(TypedDict):
    total: int
    valid: int
    invalid: int
    errors: list[Fault]
    warnings: list[dict[str, Any]]
    notes: list[str]


class Export(TypedDict):
    name: str
    ending: str
    media_type: str
    description: str
    link: str
