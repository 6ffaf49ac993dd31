"""What the store knows of its archive: which one it is, and where the service last found it.

No backup holds this key, so a restored copy never finds the original's archive unless it is told where that is.
"""

import json
import uuid
from typing import Literal, NamedTuple

from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.scripts import PREFIX, load_script

_LINK = f"{PREFIX}archive"
_LEASE_SECONDS = 5


class Location(NamedTuple):
    address: str  # a folder, or an s3:// URL
    is_in_data_dir: bool = False
    endpoint: str = ""
    region: str = ""


class Claim(NamedTuple):
    """A store may mark an unmarked place only while its claim is `new`. While it is `new` or `awaited`, it may take
    over an archive that has this id. Once it is `marked`, the archive's marker must name this owner.
    """

    archive_id: str
    owner: str
    state: Literal["new", "awaited", "marked"]


class ArchiveLink:
    def __init__(self, client: Client) -> None:
        self._redis = client
        self._set = load_script(client, "set_field")
        self._hold_lease = load_script(client, "hold_lease")

    @reaches_redis
    def claim(self) -> Claim | None:
        stored = self._redis.hget(_LINK, "claim")
        return Claim(*json.loads(stored)) if stored else None

    def archive_id(self) -> str:
        """What a backup keeps, for `expect`. It is empty if nothing has been archived."""
        claim = self.claim()
        return claim.archive_id if claim else ""

    @reaches_redis
    def begin_claim(self) -> Claim:
        """A new claim, unless another process has just made one."""
        claim = Claim(uuid.uuid4().hex, uuid.uuid4().hex, "new")
        return Claim(*json.loads(self._set(args=[_LINK, "claim", json.dumps(claim), "if absent"])))

    @reaches_redis
    def finish_claim(self, location: Location) -> None:
        if claim := self.claim():
            self.record_location(location)
            self._set(args=[_LINK, "claim", json.dumps(claim._replace(state="marked"))])

    @reaches_redis
    def reopen_claim(self) -> None:
        """The owner is a new one, so that a copy of the store's own files does not share it."""
        if claim := self.claim():
            self._set(args=[_LINK, "claim", json.dumps(claim._replace(owner=uuid.uuid4().hex, state="new"))])

    @reaches_redis
    def expect(self, archive_id: str, *, has_files: bool) -> None:
        """Lets a store that is being restored take over the archive of the store that was backed up.

        If the backup has the archive's files, an empty place will do as well. If not, the store waits for that archive.
        """
        if archive_id and (not has_files or self.claim() is None):
            claim = Claim(archive_id, uuid.uuid4().hex, "new" if has_files else "awaited")
            self._set(args=[_LINK, "claim", json.dumps(claim)])

    @reaches_redis
    def put_back(self, claim: Claim | None) -> None:
        """Undoes `expect`."""
        if claim:
            self._set(args=[_LINK, "claim", json.dumps(claim)])
        else:
            self._redis.hdel(_LINK, "claim")

    @reaches_redis
    def location(self) -> Location | None:
        stored = self._redis.hget(_LINK, "location")
        return Location(*json.loads(stored)) if stored else None

    @reaches_redis
    def record_location(self, location: Location) -> None:
        if self.location() != location:
            self._set(args=[_LINK, "location", json.dumps(location)])

    @reaches_redis
    def fault(self) -> str:
        """Why the API could not use the archive when it last tried. Empty if it could."""
        return str((self._redis.hget(_LINK, "fault") or b"").decode())

    @reaches_redis
    def record_fault(self, fault: str) -> None:
        self._set(args=[_LINK, "fault", fault])

    @reaches_redis
    def hold_lease(self, holder: str) -> bool:
        """Whether it is this process's turn to move files."""
        return bool(self._hold_lease(args=[f"{_LINK}:lease", holder, _LEASE_SECONDS]))
