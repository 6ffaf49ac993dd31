"""The embedded store's append-only files: how far they are known to be whole, and where they are not.

A file that a kill has torn looks like one that was cut short. The mark tells them apart: it is kept beside the files,
and says how much the store had confirmed. A tear after the mark loses nothing. A fault before it does.
"""

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from gustline.backend.store.connection import Client, StoreUnavailable, now
from gustline.backend.store.installation import Installation

_MANIFEST_LINE = re.compile(r"^file (\S+) seq \d+ type [bi]$", re.MULTILINE)
_MARK = re.compile(rb"(appendonly\.aof\.\d+\.incr\.aof) (\d+) (\S+) *\n")
_MARK_BYTES = 128
_MARKING_TRIES = 5
_LONGEST_COUNT_LINE = 24
_CHUNK = 1 << 20


class Mark(NamedTuple):
    name: str
    size: int
    at: str


class Fault(NamedTuple):
    file: Path
    whole: int  # the bytes before the fault
    lost: int  # the bytes from the fault on, with those that are missing
    is_torn_write: bool  # one that the store never confirmed

    def __str__(self) -> str:
        return f"{self.file} is whole for {self.whole:,} bytes, and the {self.lost:,} after them cannot be read"


class BeyondRepair(Exception):
    """The manifest or the base file is missing, and nothing can be read without them."""


class StoreFiles:
    def __init__(self, data_dir: Path) -> None:
        self.folder = data_dir / "store" / "appendonlydir"
        self._mark_file = data_dir / "store" / "mark"

    def listed(self) -> list[Path]:
        """The base file, which is a snapshot, and then the files of the changes since, in order."""
        try:
            manifest = (self.folder / "appendonly.aof.manifest").read_text(errors="replace")
        except FileNotFoundError:
            return []
        return [self.folder / name for name in _MANIFEST_LINE.findall(manifest)]

    def mark(self) -> Mark | None:
        try:
            found = _MARK.fullmatch(self._mark_file.read_bytes())
        except FileNotFoundError:
            return None
        return Mark(found[1].decode(), int(found[2]), found[3].decode(errors="replace")) if found else None

    def advance_mark(self, client: Client) -> None:
        """Marks what the running store has confirmed. If that fails, the earlier mark is still true."""
        with suppress(StoreUnavailable, OSError, IndexError):
            file = self.listed()[-1]
            for _ in range(_MARKING_TRIES):
                size = file.stat().st_size
                if self._is_marked(file, size):
                    return
                # The server answers only between writes. So a size that outlasts an answer ends a whole, synced one.
                Installation(client).ping()
                if file.stat().st_size == size:
                    self._set_mark(file, size)
                    return

    def _is_marked(self, file: Path, size: int) -> bool:
        mark = self.mark()
        return mark is not None and (mark.name, mark.size) == (file.name, size)

    def _set_mark(self, file: Path, size: int) -> None:
        # One small write in place is never torn, and needs no room on a full disk.
        descriptor = os.open(self._mark_file, os.O_WRONLY | os.O_CREAT, 0o600)
        try:
            os.write(descriptor, f"{file.name} {size} {now()}".ljust(_MARK_BYTES - 1).encode() + b"\n")
        finally:
            os.close(descriptor)

    def first_fault(self, *, thorough: bool) -> Fault | None:
        """Reads the files of changes: all of them if `thorough`, and otherwise only what follows the mark."""
        mark = self.mark()
        files = self.listed()
        changes = [file for file in files if file.name.endswith(".incr.aof")]
        is_new = not mark and not any(_size(file) for file in self.folder.glob("*.incr.aof"))
        if is_new and not changes:
            return None
        if not changes or (mark and _number(mark.name) > _number(changes[-1].name)):
            raise BeyondRepair(f"The manifest in {self.folder} is missing, or does not list the store's files.")
        if not files[0].exists():
            raise BeyondRepair(f"{files[0]} is missing.")
        for index, file in enumerate(changes):
            confirmed = mark.size if mark and mark.name == file.name else 0
            size = _size(file)
            start = 0
            if mark and not thorough and size >= confirmed:
                start = size if _number(file.name) < _number(mark.name) else confirmed
            whole, is_unfinished = _read_commands(file, start)
            if whole < max(size, confirmed) or not file.exists():
                lost = max(size, confirmed) - whole + sum(_size(later) for later in changes[index + 1 :])
                is_torn_write = is_unfinished and whole >= confirmed and file == changes[-1]
                return Fault(file, whole, lost, is_torn_write)
        return None

    def cut_at(self, fault: Fault) -> None:
        """Drops everything from the fault on."""
        files = self.listed()
        for later in files[files.index(fault.file) + 1 :]:
            _truncate(later, 0)
        _truncate(fault.file, fault.whole)
        self._set_mark(files[-1], _size(files[-1]))

    def delete_drafts(self) -> None:
        """A rewrite that was interrupted leaves a draft as large as the store, which may be what filled the disk."""
        for draft in self.folder.parent.glob("temp-rewriteaof-*.aof"):
            draft.unlink(missing_ok=True)


def _size(file: Path) -> int:
    try:
        return file.stat().st_size
    except FileNotFoundError:
        return 0


def _number(name: str) -> int:
    return int(name.split(".")[2])


def _truncate(file: Path, size: int) -> None:
    with file.open("ab") as opened:
        opened.truncate(size)
        os.fsync(opened.fileno())


def _read_commands(path: Path, start: int) -> tuple[int, bool]:
    """Where the whole commands and transactions end, and whether what follows is only an unfinished one."""
    if not path.exists():
        return 0, False
    whole = start
    is_in_transaction = False
    with path.open("rb") as file:
        file.seek(start)
        while name := _read_command(file):
            if name in (b"MULTI", b"EXEC"):
                is_in_transaction = name == b"MULTI"
            if not is_in_transaction:
                whole = file.tell()
        # After a loss of power, the end of an unfinished write may read as zeros.
        while chunk := file.read(_CHUNK):
            if chunk.strip(b"\0"):
                return whole, False
    return whole, True


def _read_command(file: BinaryIO) -> bytes | None:
    """Passes over one command in Redis's protocol, and gives its name. None at a fault, or at the end."""
    name = None
    for index in range(_read_count(file, b"*") or 0):
        length = _read_count(file, b"$")
        if length is None:
            return None
        if index == 0:
            name = file.read(min(length, _CHUNK))
            if not name.isalpha():
                return None
        else:
            file.seek(length, os.SEEK_CUR)
        if file.read(2) != b"\r\n":
            return None
    return name.upper() if name else None


def _read_count(file: BinaryIO, sign: bytes) -> int | None:
    line = file.readline(_LONGEST_COUNT_LINE)
    digits = line[1:-2]
    if line.startswith(sign) and line.endswith(b"\r\n") and digits.isdigit() and len(digits) <= 10:
        return int(digits)
    return None
