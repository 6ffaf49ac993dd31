"""Writes and reads an archive's files, and makes sure that the archive is this store's."""

import json
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, Protocol

from gustline.backend.archive.patience import Patience
from gustline.backend.file_errors import ArchiveUnavailable, DamagedFile, checked
from gustline.backend.store.archive_link import ArchiveLink, Claim, Location

MARKER = "gustline-archive.json"
_WRITERS = 8  # a disk syncs several files in little more than the time of one, and a bucket is far away


class Files(Protocol):
    """A folder or a bucket. Each method raises OSError if it cannot be reached."""

    def read(self, name: str) -> bytes | None: ...
    def write(self, name: str, content: bytes) -> None: ...
    def delete(self, name: str) -> None: ...
    def names(self, prefix: str) -> Iterator[str]: ...


class Archive:
    """Every method raises ArchiveUnavailable if the archive is away or is another store's.

    The marker file names the archive and its owner. Only the owner writes or deletes, so neither the empty folder under
    a missing mount nor another installation's archive is ever changed.
    """

    def __init__(self, files: Files, location: Location, link: ArchiveLink, read_seconds: float) -> None:
        self.location = location
        self._files = files
        self._link = link
        self._patience = Patience(read_seconds)

    def put(self, name: str, content: bytes) -> None:
        self.put_all({name: content})

    def put_all(self, contents: Mapping[str, bytes]) -> None:
        """Writes files, and reads each back. When this returns, their other copies may go."""
        with self._reaching():
            self._require_ownership()
            with ThreadPoolExecutor(_WRITERS) as pool:
                list(pool.map(self._write, contents, contents.values()))
            self._require_ownership()  # it may have been unmounted meanwhile

    def _write(self, name: str, content: bytes) -> None:
        self._files.write(name, content)
        if self._files.read(name) != content:
            raise self._unavailable("did not give back a file as it was written")

    def get(self, name: str, sha256: str) -> bytes:
        """Raises DamagedFile if the file has another hash, or is missing from an archive that is there."""
        with self._reaching():
            content = self._patience.call(lambda: self._read(name))
        if content is None:
            raise DamagedFile(name, "is missing from the archive")
        return checked(content, sha256, name, "the archive")

    def _read(self, name: str) -> bytes | None:
        if (content := self._files.read(name)) is not None:
            return content
        self._require_match(self._link.claim())
        return self._files.read(name)  # it may have been mounted meanwhile

    def delete(self, *names: str) -> None:
        """Deletes files. One that is gone already is no error."""
        with self._reaching():
            self._require_ownership()
            for name in names:
                self._files.delete(name)
            self._require_ownership()

    def names(self, prefix: str) -> Iterator[str]:
        with self._reaching():
            self.require_present()
            yield from self._files.names(prefix)

    def require_present(self) -> None:
        """Passes if this is the store's archive, or an unmarked place that may become it. It writes nothing."""
        with self._reaching():
            self._patience.call(lambda: self._require_match(self._link.claim()))

    def take_over(self) -> None:
        """Makes this the store's archive, if it is unmarked or a copy of the store owns it."""
        with self._reaching():
            claim = self._link.claim()
            self._require_match(claim._replace(state="new") if claim else None)
            self._link.reopen_claim()
            self._require_ownership()

    def _require_ownership(self) -> None:
        """Marks the archive, if this store is new to it."""
        claim = self._link.claim()
        self._require_match(claim)
        if claim and claim.state == "marked":
            return
        claim = claim or self._link.begin_claim()
        marker = json.dumps({"archive": claim.archive_id, "owner": claim.owner}).encode()
        if self._files.read(MARKER) != marker:
            self._files.write(MARKER, marker)
        self._require_match(claim._replace(state="marked"))
        self._link.finish_claim(self.location)

    def _require_match(self, claim: Claim | None) -> None:
        marker = self._marker()
        if marker is None:
            if claim and claim.state != "new":
                raise self._unavailable(f"has no {MARKER}: it is not mounted, or this store's archive is elsewhere")
            return
        claim = claim or self._link.claim()  # another of this store's processes may just have marked it
        if not claim or marker.get("archive") != claim.archive_id:
            raise self._unavailable("belongs to another installation")
        if claim.state == "marked" and marker.get("owner") != claim.owner:
            raise self._unavailable(
                "belongs to another copy of this store, which was restored from a backup or has claimed it"
            )

    def _marker(self) -> dict[str, Any] | None:
        stored = self._files.read(MARKER)
        if stored is None:
            return None
        try:
            return dict(json.loads(stored))
        except (ValueError, TypeError):
            raise self._unavailable(f"has a {MARKER} that cannot be read") from None

    @contextmanager
    def _reaching(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise self._unavailable(f"cannot be used: {error.strerror or error}") from error

    def _unavailable(self, reason: str) -> ArchiveUnavailable:
        return ArchiveUnavailable(f"The archive at {self.location.address} {reason}.")
