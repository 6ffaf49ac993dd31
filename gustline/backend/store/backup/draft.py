"""The file that a backup is written to until it is whole."""

import errno
import fcntl
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import IO

from gustline.backend.store.backup.reading import START_BYTES

_PREFIX = ".gustline-backup-"
_SUFFIX = ".draft"
_LOOK_EVERY_BYTES = 2**20
_MOST_SPARED_BYTES = 500 * 10**6


class Draft:
    def __init__(self, file: IO[bytes], *, shares_store_disk: bool) -> None:
        self._file = file
        self._shares_store_disk = shares_store_disk
        self._next_look = _LOOK_EVERY_BYTES

    def write(self, content: bytes) -> None:
        self._file.write(content)
        if self._shares_store_disk and self._file.tell() >= self._next_look:
            self._next_look = self._file.tell() + _LOOK_EVERY_BYTES
            total, _, free = shutil.disk_usage(self._file.name)
            if free < min(total // 50, _MOST_SPARED_BYTES):
                raise OSError(errno.ENOSPC, "The backup would fill the disk that the store needs")

    def sync(self) -> bytes:
        """Puts it on the disk, and returns its first bytes."""
        self._file.flush()
        os.fsync(self._file.fileno())
        return os.pread(self._file.fileno(), START_BYTES, 0)

    def become(self, path: Path) -> None:
        Path(self._file.name).replace(path)
        folder = os.open(path.absolute().parent, os.O_RDONLY)
        try:
            with suppress(OSError):  # not every network share can sync a folder
                os.fsync(folder)
        finally:
            os.close(folder)


@contextmanager
def draft_in(folder: Path, data_dir: Path) -> Iterator[Draft]:
    """A draft that only its owner can read. It is removed unless it has become the backup."""
    _remove_abandoned(folder)
    shares_store_disk = data_dir.is_dir() and data_dir.stat().st_dev == folder.stat().st_dev
    with NamedTemporaryFile(dir=folder, prefix=_PREFIX, suffix=_SUFFIX, delete=False) as file:
        try:
            with suppress(OSError):  # a share may have no locks, and then no draft there is taken for abandoned
                fcntl.flock(file, fcntl.LOCK_EX)
            yield Draft(file, shares_store_disk=shares_store_disk)
        finally:
            Path(file.name).unlink(missing_ok=True)


def _remove_abandoned(folder: Path) -> None:
    """A backup that is killed leaves its draft, but not its lock. An empty draft may be about to be locked."""
    for path in folder.glob(f"{_PREFIX}*{_SUFFIX}"):
        with suppress(OSError), path.open("r+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            if path.stat().st_size:
                path.unlink()
