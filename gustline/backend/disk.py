"""How much room a disk has. The embedded store stops when it cannot write, so new work is refused before that."""

import resource
import shutil
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from gustline.backend.settings import Settings

STORE_SOCKET = "store.sock"
_LARGEST_RESERVE = 250_000_000


class Disk(NamedTuple):
    free: int
    size: int

    @property
    def spare(self) -> int:
        """The free bytes less a reserve, which is kept for signing in, sealing, revoking, deleting and the like."""
        return self.free - min(self.size // 10, _LARGEST_RESERVE)


def disk_of(folder: Path) -> Disk:
    """Raises OSError."""
    usage = shutil.disk_usage(folder)
    return Disk(usage.free, usage.total)


def store_disk(data_dir: Path) -> Disk:
    """The room that the embedded store has to write in. A limit on the size of a file counts as a disk of that size."""
    disk = disk_of(data_dir / "store")
    limit, _ = resource.getrlimit(resource.RLIMIT_FSIZE)
    if limit == resource.RLIM_INFINITY:
        return disk
    largest = 0
    for file in data_dir.glob("store/appendonlydir/*.incr.aof"):
        with suppress(FileNotFoundError):  # the store has just rewritten it
            largest = max(largest, file.stat().st_size)
    return min(disk, Disk(max(limit - largest, 0), limit), key=lambda candidate: candidate.spare)


def embedded_disk(settings: Settings) -> Disk | None:
    """The store's disk as a running service sees it. None with a Redis of the firm's own, whose disk is unknown."""
    if settings.redis_url.startswith("unix:") and settings.redis_url.endswith(f"/{STORE_SOCKET}"):
        with suppress(OSError):
            return store_disk(settings.data_dir)
    return None
