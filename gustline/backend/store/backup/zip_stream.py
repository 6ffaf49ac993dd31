"""A ZIP file written and read from front to back, in memory that does not grow with it.

`zipfile` keeps an object for each member, which is a gigabyte for ten years of jobs, and it must seek to read, which
an encrypted file does not allow. What is written here is an ordinary ZIP64 file (PKWARE's APPNOTE, section 4.3).
"""

import struct
import time
import zlib
from collections.abc import Iterable, Iterator
from typing import IO

from gustline.backend.store.backup.layout import BadBackup, Member

_LOCAL = b"PK\x03\x04"
_CENTRAL = b"PK\x01\x02"
_END_64 = b"PK\x06\x06"
_LOCATOR = b"PK\x06\x07"
_END = b"PK\x05\x06"
# Both headers of a member have: version, flags, method, time, date, CRC, packed size, size, and the name's length.
_SHARED = struct.Struct("<5H3LH")
_END_BYTES = 22
_VERSION = 45  # the first with ZIP64
_MADE_ON_UNIX = 3 << 8
_OWNER_ONLY = 0o100600 << 16
_STORED = 0
_DEFLATED = 8
_SEE_ZIP64 = 0xFFFFFFFF
_LARGEST_MEMBER = 2**28
_CHUNK = 2**16


def zipped(members: Iterable[Member], directory: IO[bytes]) -> Iterator[bytes]:
    """The bytes of a ZIP file. `directory` is an empty temporary file, for the list of members that ends it."""
    year, month, day, hour, minute, second = time.gmtime()[:6]
    dos_time = hour << 11 | minute << 5 | second // 2
    dos_date = (year - 1980) << 9 | month << 5 | day
    offset = 0
    count = 0
    for name, content in members:
        method = _DEFLATED if name.endswith(".json") else _STORED  # the others are compressed already
        packed = zlib.compress(content, level=1, wbits=-zlib.MAX_WBITS) if method == _DEFLATED else content
        sizes = (len(packed), len(content), len(name))
        shared = _SHARED.pack(_VERSION, 0, method, dos_time, dos_date, zlib.crc32(content), *sizes)
        extra = struct.pack("<2HQ", 1, 8, offset)
        ending = struct.pack("<4H2L", len(extra), 0, 0, 0, _OWNER_ONLY, _SEE_ZIP64) + name.encode("ascii") + extra
        directory.write(_CENTRAL + struct.pack("<H", _MADE_ON_UNIX | _VERSION) + shared + ending)
        local = _LOCAL + shared + struct.pack("<H", 0) + name.encode("ascii") + packed
        yield local
        offset += len(local)
        count += 1

    size = directory.tell()
    directory.seek(0)
    while chunk := directory.read(_CHUNK):
        yield chunk
    yield _END_64 + struct.pack("<Q2H2L4Q", 44, _VERSION, _VERSION, 0, 0, count, count, size, offset)
    yield _LOCATOR + struct.pack("<LQL", 0, offset + size, 1)
    short_count = min(count, 0xFFFF)
    short_places = (min(size, _SEE_ZIP64), min(offset, _SEE_ZIP64))
    yield _END + struct.pack("<4H2LH", 0, 0, short_count, short_count, *short_places, 0)


def unzipped(source: IO[bytes]) -> Iterator[tuple[str, int, bytes | None]]:
    """Each member's name, its stated CRC, and its content, or None if that is damaged. Raises BadBackup."""
    while (signature := _take(source, 4)) == _LOCAL:
        _, _, method, _, _, crc, packed_size, size, name_length = _SHARED.unpack(_take(source, _SHARED.size))
        (extra_length,) = struct.unpack("<H", _take(source, 2))
        name = _take(source, name_length + extra_length)[:name_length].decode(errors="replace")
        if max(packed_size, size) > _LARGEST_MEMBER:
            raise BadBackup("it is damaged")
        content = _take(source, packed_size)
        try:
            if method == _DEFLATED:
                content = zlib.decompressobj(-zlib.MAX_WBITS).decompress(content, size + 1)
        except zlib.error:
            content = b""
        yield name, crc, content if zlib.crc32(content) == crc else None
    if signature != _CENTRAL:
        raise BadBackup("it is damaged")
    tail = b""
    while chunk := source.read(_CHUNK):
        tail = (tail + chunk)[-_END_BYTES:]
    if not tail.startswith(_END):
        raise BadBackup("it is cut short")


def first_name(start: bytes) -> str:
    """The name of the first member, from the start of a file. It is empty if the file is not a ZIP."""
    name_at = len(_LOCAL) + _SHARED.size + 2
    if not start.startswith(_LOCAL) or len(start) < name_at:
        return ""
    name_length = _SHARED.unpack_from(start, len(_LOCAL))[-1]
    return start[name_at : name_at + name_length].decode(errors="replace")


def _take(source: IO[bytes], size: int) -> bytes:
    content = source.read(size)
    if len(content) < size:
        raise BadBackup("it is cut short")
    return content
