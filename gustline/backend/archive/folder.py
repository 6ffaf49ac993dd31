"""An archive's files in a folder."""

import os
import uuid
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from gustline.backend.disk import disk_of


class Folder:
    """Raises OSError."""

    def __init__(self, root: Path) -> None:
        self._root = root

    def read(self, name: str) -> bytes | None:
        try:
            return (self._root / name).read_bytes()
        except FileNotFoundError:
            return None

    def write(self, name: str, content: bytes) -> None:
        """The file appears whole or not at all, and is on the disk when this returns."""
        path = self._root / name
        _make_folder(path.parent)
        if disk_of(path.parent).spare < len(content):  # the store may need the same disk
            raise OSError("its disk is nearly full")
        self._delete_drafts(path)
        draft = path.with_name(f"{path.name}.{uuid.uuid4().hex}.draft")
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
        _sync(path.parent)

    def delete(self, name: str) -> None:
        path = self._root / name
        self._delete_drafts(path)
        path.unlink(missing_ok=True)
        with suppress(OSError):  # it has other files
            path.parent.rmdir()

    def names(self, prefix: str) -> Iterator[str]:
        for folder, folders, files in os.walk(self._root / prefix.rpartition("/")[0], onerror=_raise_unless_gone):
            folders.sort()
            for file in sorted(files):
                name = Path(folder, file).relative_to(self._root).as_posix()
                if name.startswith(prefix):
                    yield name

    def _delete_drafts(self, path: Path) -> None:
        """A writer that is killed leaves its draft."""
        with suppress(FileNotFoundError):
            for name in os.listdir(path.parent):  # noqa: PTH208
                if name.startswith(f"{path.name}.") and name.endswith(".draft"):
                    path.with_name(name).unlink(missing_ok=True)


def _make_folder(folder: Path) -> None:
    if not folder.is_dir():
        _make_folder(folder.parent)
        folder.mkdir(mode=0o750, exist_ok=True)
        _sync(folder.parent)


def _sync(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _raise_unless_gone(error: OSError) -> None:
    if not isinstance(error, FileNotFoundError):
        raise error
