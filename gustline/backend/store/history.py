"""What was done in each engineer's name: lists of the numbers of entries in the audit log.

The lists are made from the log, so they cover every release's entries. They must be read while the archive is away, to
sign in, seal or withdraw. So changes to accounts are copied, and a seal is read from its job.
"""

import json
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from gustline.backend.archive import Archive
from gustline.backend.store.audit import Audit
from gustline.backend.store.audit_entries import PART_SIZE, Entry
from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.licences import licence_id
from gustline.backend.store.names import could_pass_for
from gustline.backend.store.scripts import PREFIX, load_script

_HISTORY = f"{PREFIX}history:"
HISTORY_READ = f"{_HISTORY}read"  # the number of the last entry that the lists cover
_COPIES = f"{_HISTORY}copies"
_SEALED_JOBS = f"{_HISTORY}jobs"  # by the number of a seal's entry, its job's id and its time
_NAMES = f"{_HISTORY}names"  # every name that a seal bears
_NAMED = f"{_HISTORY}name:"
# The subject of each of these actions is a username.
_CHANGES = {
    "person added",
    "person changed",
    "licences set",
    "former licences given up",
    "seal image set",
    "seal image removed",
    "sealing key set",
    "sealing key removed",
    "token certificate set",
    "token certificate removed",
    "passphrase lock-out began",
    "recovery asked",
    "recovery cancelled",
    "recovery approved",
}


def changes_to(username: str) -> str:
    return f"{_HISTORY}changes:{username}"


def sign_ins_of(username: str) -> str:
    """This list keeps only the latest."""
    return f"{_HISTORY}sign-ins:{username}"


def seals_by(username: str) -> str:
    return f"{_HISTORY}account:{username}"


@lru_cache(maxsize=1024)
def _passing_for(name: str, names: frozenset[bytes]) -> list[str]:
    """Every page of an engineer's asks this, and the names seldom change."""
    return [other.decode() for other in names if could_pass_for(other.decode(), name)]


def seals_under(licence: str) -> str:
    """`licence` is as `licence_id` gives it."""
    return f"{_HISTORY}licence:{licence}"


def _additions(entry: Entry) -> Iterator[tuple[str, str, int, Any]]:
    """What an entry adds to the histories, as `index_history.lua` takes it."""
    number = entry["number"]
    if entry["action"] == "report sealed":
        seal = entry["details"]
        licence = licence_id(seal["jurisdiction"], seal["licence_number"])
        for key in (seals_by(seal["username"]), _NAMED + seal["name"], seals_under(licence)):
            yield "list", key, number, number
        yield "list", _NAMES, number, seal["name"]
        yield "copy", _SEALED_JOBS, number, f"{entry['subject']} {seal['sealed_at']}"
    elif entry["action"] == "signed in":
        yield "latest", sign_ins_of(entry["subject"]), number, number
    elif entry["action"] in _CHANGES:
        yield "list", changes_to(entry["subject"]), number, number
        yield "copy", _COPIES, number, json.dumps(entry)


def forget_history(client: Client) -> None:
    """Drops the lists, for when the log is to be replaced. Nothing is added to them until HISTORY_READ is set."""
    client.set(HISTORY_READ, 10**15)
    for key in client.scan_iter(f"{_HISTORY}*", count=1000):
        if key.decode() != HISTORY_READ:
            client.delete(key)


def history_step(client: Client, _place: str) -> str | None:
    """The migration's step. HISTORY_READ is its place."""
    History(client).catch_up()
    return None


class History:
    def __init__(self, client: Client, archive: Archive | None = None) -> None:
        self._redis = client
        self._audit = Audit(client, archive)
        self._index = load_script(client, "index_history")

    @reaches_redis
    def numbers(self, lists: Iterable[str], after: int = 0) -> list[int]:
        """The numbers above `after` that are in any of the lists, newest first."""
        self.catch_up()
        pipeline = self._redis.pipeline(transaction=False)
        for key in lists:
            pipeline.zrangebyscore(key, f"({after}", "+inf")
        found = set().union(*pipeline.execute())
        return sorted((int(number) for number in found), reverse=True)

    @reaches_redis
    def entries(self, numbers: Sequence[int]) -> list[Entry]:
        """The entries of these changes."""
        return [json.loads(copy) for copy in self._redis.hmget(_COPIES, numbers)] if numbers else []

    @reaches_redis
    def seals_named_like(self, name: str) -> list[str]:
        """The lists of the seals whose name could be taken for this one."""
        self.catch_up()
        names = frozenset(self._redis.zrange(_NAMES, 0, -1))
        return [_NAMED + other for other in _passing_for(name, names)]

    def changes(self, username: str) -> list[Entry]:
        """Every change to this account and to what it seals with, newest first."""
        return self.entries(self.numbers([changes_to(username)]))

    @reaches_redis
    def seals(self, numbers: Sequence[int]) -> list[Entry]:
        """The `number`, `subject` and `details` of these seals' entries."""
        if not numbers:
            return []
        noted = [note.decode().split(" ", 1) for note in self._redis.hmget(_SEALED_JOBS, numbers)]
        pipeline = self._redis.pipeline(transaction=False)
        for job_id, _ in noted:
            pipeline.hget(f"{PREFIX}job:{job_id}", "seal")
        entries = []
        for number, (job_id, sealed_at), stored in zip(numbers, noted, pipeline.execute(), strict=True):
            seal = json.loads(stored or "{}")
            if seal.get("sealed_at") == sealed_at:
                entries.append({"number": number, "subject": job_id, "details": seal})
            else:  # a backup of format 1 can have a seal's entry without the seal
                entries += self._audit.between(number - 1, number)
        return entries

    @reaches_redis
    def catch_up(self) -> None:
        """Adds the entries that have been logged since it last ran."""
        end = self._audit.count()
        while (after := int(self._redis.get(HISTORY_READ) or 0)) < end:
            last = min(end, after - after % PART_SIZE + PART_SIZE)
            arguments: list[Any] = [after, last]
            for entry in self._audit.between(after, last):
                for addition in _additions(entry):
                    arguments += addition
            self._index(args=arguments)
