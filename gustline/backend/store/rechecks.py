"""The one recheck that the service runs: how far it has come, and what it has found."""

import json
import uuid
import zlib
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypedDict, get_args

from gustline.backend.store.audit import audit_entry
from gustline.backend.store.connection import Client, now, pack, reaches_redis, unpack
from gustline.backend.store.installation import Installation
from gustline.backend.store.job_walk import JobWalk, Position
from gustline.backend.store.queue import TURN_MESSAGES
from gustline.backend.store.scripts import PREFIX, load_script
from gustline.backend.store.store import LEASE_SECONDS
from gustline.core.rise import Rise, size_of
from gustline.version import __version__

# The keys are under `jobs`, which the backups of every release leave out.
_STATE = f"{PREFIX}jobs:recheck"
_ORDER = f"{_STATE}:order"
_FINDINGS = f"{_STATE}:findings"
RECHECK_LEASE = f"{_STATE}:lease"

Outcome = Literal["risen", "refused", "unreadable", "not_given", "unchanged"]
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)


class Finding(TypedDict):
    """What a recheck says of one job, as the job stood then. `detail` says why it is refused or unreadable."""

    job_id: str
    outcome: Outcome
    detail: str
    project_name: str
    project_number: str
    standard: str
    created_at: str
    batch: str | None
    row: int | None
    sealed: bool
    sealed_by: str
    superseded: bool
    withdrawn: bool
    loads: list[Rise]


def rank(finding: Finding) -> float:
    """A finding's place in the list, the lowest first.

    Jobs with only lesser findings come after all others. In each part the sealed come first, and then the greatest
    rise. A job that could not be compared may have risen by any amount, so it leads its group.
    """
    group = 0 if finding["sealed"] else 1
    if finding["outcome"] == "not_given":
        group += 2
    if not finding["loads"]:
        return group
    leading_kind = finding["loads"][0]["kind"]
    return group + 1 / (2 + max(size_of(load) for load in finding["loads"] if load["kind"] == leading_kind))


class Recheck(NamedTuple):
    """`passed` counts jobs of every status, up to about `total`. `counts` has the succeeded ones, by outcome."""

    id: str
    started_by: str
    started_at: str
    finished_at: str | None
    engine_version: str
    last_sequence: int
    position: Position
    total: int
    passed: int
    counts: dict[Outcome, int]

    @property
    def listed(self) -> int:
        return sum(self.counts.values()) - self.counts["unchanged"]

    @property
    def is_running(self) -> bool:
        """One that another release began is not taken further, because its first part would be out of date."""
        return not self.finished_at and self.engine_version == __version__


class Rechecks:
    def __init__(self, client: Client) -> None:
        self._redis = client
        self._advance = load_script(client, "advance_recheck")

    @reaches_redis
    def start(self, by: str) -> Recheck:
        """Starts a recheck in place of any earlier one."""
        Installation(self._redis).require_room()
        walk = JobWalk(self._redis)
        last = walk.newest_sequence()
        recheck = Recheck(
            id=uuid.uuid4().hex,
            started_by=by,
            started_at=now(),
            finished_at=None,
            engine_version=__version__,
            last_sequence=last,
            position=Position(),
            total=walk.count(last),
            passed=0,
            counts=dict.fromkeys(OUTCOMES, 0),
        )
        pipeline = self._redis.pipeline()
        pipeline.unlink(_ORDER, _FINDINGS, RECHECK_LEASE)
        pipeline.set(_STATE, pack(recheck._asdict()))
        pipeline.rpush(f"{PREFIX}audit", audit_entry(by, "recheck started", recheck.id, jobs=recheck.total))
        pipeline.execute()
        return recheck

    @reaches_redis
    def discard(self) -> None:
        self._redis.unlink(_STATE, _ORDER, _FINDINGS, RECHECK_LEASE)

    @reaches_redis
    def get(self) -> Recheck | None:
        stored = self._redis.get(_STATE)
        if not stored:
            return None
        fields = unpack(stored)
        fields["position"] = Position(*fields["position"])
        return Recheck(**fields)

    @reaches_redis
    def findings(self, first: int, limit: int) -> list[Finding]:
        """A page of the list, from its position `first`."""
        job_ids = self._redis.zrange(_ORDER, first, first + limit - 1)
        stored = self._redis.hmget(_FINDINGS, job_ids) if job_ids else []
        return [json.loads(zlib.decompress(finding)) for finding in stored if finding]

    @reaches_redis
    def needs_message(self) -> bool:
        """Whether a recheck is waiting with no worker at it, and no message in the queue to call one."""
        recheck = self.get()
        return bool(recheck and recheck.is_running and not self._redis.exists(RECHECK_LEASE, TURN_MESSAGES))

    @reaches_redis
    def claim(self) -> Recheck | None:
        """The recheck, if it is running and no other worker is at it. Raises StoreFull if there is no room to go on."""
        recheck = self.get()
        if not recheck or not recheck.is_running:
            return None
        Installation(self._redis).require_room()
        # The lease only saves work. It is `advance` that keeps two workers from counting a job twice.
        return recheck if self._redis.set(RECHECK_LEASE, recheck.id, nx=True, ex=LEASE_SECONDS) else None

    @reaches_redis
    def advance(self, before: Recheck, after: Recheck, findings: Sequence[Finding]) -> bool:
        """Stores a slice of work. False if the recheck has moved on, or been replaced or discarded, meanwhile."""
        logged = (
            audit_entry(after.started_by, "recheck finished", after.id, **after.counts) if after.finished_at else ""
        )
        arguments: list[object] = [pack(before._asdict()), pack(after._asdict()), logged]
        for finding in findings:
            arguments += [finding["job_id"], rank(finding), zlib.compress(json.dumps(finding).encode())]
        return bool(self._advance(keys=[_STATE, _ORDER, _FINDINGS, RECHECK_LEASE], args=arguments))
