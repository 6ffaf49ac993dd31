"""The audit log's entries: their hashes, the filters that find them, and the parts in which old ones are kept."""

import gzip
import hashlib
import json
from base64 import b64encode
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from gustline.backend.store.connection import check_format

Entry = dict[str, Any]

PART_SIZE = 1000  # entries. Stored parts are found by it, so it must not change.
FIRST_HASH = "0" * 64  # what the first entry is chained to
_TEXTS = ("at", "by", "action", "subject")


class Head(NamedTuple):
    """An entry's number and hash, which stand for the whole log up to that entry."""

    number: int
    hash: str

    def __str__(self) -> str:
        return f"{self.number}:{self.hash}"


def decode_entry(number: int, stored: bytes) -> Entry:
    """An entry that cannot be read is shown as what is left of it, so that it hides no other. Raises NewerFormat."""
    try:
        record = json.loads(stored)
        check_format(record["format"])
        return {"number": number, **{name: str(record[name]) for name in _TEXTS}, "details": dict(record["details"])}
    except (ValueError, KeyError, TypeError):
        remains = {"stored": stored.decode(errors="replace")}
        return {"number": number, "at": "", "by": "", "action": "unreadable entry", "subject": "", "details": remains}


def entry_hash(previous_hash: str, entry: Entry) -> str:
    """Firms check their exports by this rule, so it must not change."""
    content = {name: entry[name] for name in ("number", *_TEXTS, "details")}
    text = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256((previous_hash + text).encode()).hexdigest()


def chained(previous_hash: str, entries: Iterable[Entry]) -> list[Entry]:
    """The entries, each with its hash."""
    found = []
    for entry in entries:
        previous_hash = entry_hash(previous_hash, entry)
        found.append(entry | {"hash": previous_hash})
    return found


def _terms(entry: Entry) -> set[str]:
    """What an entry is found by. A download's subject is a path, and the job's id in it finds the download too."""
    subjects = [entry["subject"], *entry["subject"].split("/")]
    terms = [f"by {entry['by']}", f"by {entry['by'].removeprefix('person ')}", f"action {entry['action']}"]
    return {term.casefold() for term in terms + [f"subject {subject}" for subject in subjects]}


def _mark(term: str) -> str:
    """Four characters that stand for a term. Two terms may share them, which only costs a needless read."""
    return b64encode(hashlib.sha256(term.encode(errors="replace")).digest()[:3]).decode()


class Part(NamedTuple):
    """What Redis keeps of a part that has moved to the archive."""

    first: int  # the number of its first entry
    sha256: str  # of its file
    last_hash: str
    earliest: str
    latest: str
    marks: str  # of all its terms, so that a search opens only the parts that may have a match

    @property
    def name(self) -> str:
        return f"audit/{self.first}-{self.sha256}.jsonl.gz"


def pack_part(entries: Sequence[Entry]) -> tuple[Part, bytes]:
    """A run of chained entries as a file, with its summary."""
    lines = "".join(json.dumps(entry, sort_keys=True) + "\n" for entry in entries)
    content = gzip.compress(lines.encode(), compresslevel=6, mtime=0)
    times = [entry["at"] for entry in entries]
    terms = set().union(*(_terms(entry) for entry in entries))
    part = Part(
        first=entries[0]["number"],
        sha256=hashlib.sha256(content).hexdigest(),
        last_hash=entries[-1]["hash"],
        earliest=min(times),
        latest=max(times),
        marks="".join(sorted(_mark(term) for term in terms)),
    )
    return part, content


def unpack_part(content: bytes, start: int = 0, stop: int = PART_SIZE) -> list[Entry]:
    return [json.loads(line) for line in gzip.decompress(content).splitlines()[start:stop]]


class AuditFilter(NamedTuple):
    """An empty field asks for nothing. Texts match whole, in any case. The days are in UTC, as YYYY-MM-DD."""

    by: str = ""
    action: str = ""
    subject: str = ""
    first_day: str = ""
    last_day: str = ""

    def matches(self, entry: Entry) -> bool:
        wanted = self._wanted_terms()
        return self._overlaps(entry["at"], entry["at"]) and (not wanted or wanted <= _terms(entry))

    def may_match(self, part: Part) -> bool:
        has_terms = all(_mark(term) in part.marks for term in self._wanted_terms())
        return has_terms and self._overlaps(part.earliest, part.latest)

    def _wanted_terms(self) -> set[str]:
        asked = {"by": self.by, "action": self.action, "subject": self.subject}
        return {f"{name} {text}".casefold() for name, text in asked.items() if text}

    def _overlaps(self, earliest: str, latest: str) -> bool:
        return latest[:10] >= self.first_day and (not self.last_day or earliest[:10] <= self.last_day)


EVERYTHING = AuditFilter()
