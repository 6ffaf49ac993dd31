"""What the search index holds of a job. `lua/prelude_search.lua` describes its keys, and keeps them."""

import hashlib
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.records import Job
from gustline.backend.store.scripts import PREFIX, load_script
from gustline.backend.store.search_words import findable_words, is_unspaced

INDEX = f"{PREFIX}search:"
PLACES = f"{INDEX}places"
SEGMENTS = f"{INDEX}segments"
SEGMENT_SIZE = 1024
FIRST_MARK = 0x100  # the character that stands for a segment's first job

# A job's state is one letter: its status's first, or one of these.
AWAITS_SEAL = "a"
SEALED = "z"
UNKNOWN = "?"

SINGLE = "=single"
ROW = "=row"
SHORT_ID = 8  # characters, as file names print it

_LONGEST_TERM = 20  # characters; a longer word is found by these, and then checked against the record
_LABEL = re.compile("=[^ ]*")
_LETTERS_A_SCRIPT = 5000  # each is a field to write
_JOBS_A_SCRIPT = 200


class Entry(NamedTuple):
    """A job's line in the index. It holds enough to pass over the job, or to take it out, without its record."""

    id: str
    batch: str
    day: str
    own_terms: str  # with spaces between them
    shared_terms: str  # those that a batch's rows mostly have in common, and which are indexed once for them all
    project: str  # what the filter `project` looks in

    def line(self) -> str:
        return "\t".join(self)

    @classmethod
    def read(cls, line: bytes) -> "Entry":
        return cls(*line.decode().split("\t", 5))


class Project(NamedTuple):
    """Jobs are of one project if they have the same number, or have none and the same name."""

    number: str
    name: str

    @classmethod
    def of(cls, job: Job) -> "Project":
        return cls(job.project_number, job.project_name)

    @property
    def key(self) -> str:
        kind = "number" if self.number else "name"
        return " ".join([kind, *(self.number or self.name).casefold().split()])


def label(kind: str, value: str) -> str:
    """A term that only the whole value finds."""
    return f"={kind}:{hashlib.blake2s(value.encode(), digest_size=6).hexdigest()}"


def id_label(job_id: str) -> str:
    return f"=id:{job_id[:SHORT_ID]}"


def project_text(job: Job) -> str:
    return f"{job.project_name}\n{job.project_number}".casefold()


def terms_of(word: str) -> list[str]:
    """The terms of a word. Each pair of characters in a script without spaces is one, and so is its last character."""
    if is_unspaced(word):
        return [word[start : start + 2] for start in range(len(word))]
    return [word[:_LONGEST_TERM]]


def _terms_in(*texts: str) -> list[str]:
    return list(dict.fromkeys([term for word in findable_words(" ".join(texts)) for term in terms_of(word)]))


@lru_cache(maxsize=256)
def _shared_terms(kind: str, submitted_by: str, standard: str, *texts: str) -> str:
    return " ".join([kind, label("by", submitted_by), label("standard", standard), *_terms_in(*texts)])


def entry_of(job: Job) -> Entry:
    own_terms = [
        id_label(job.id),
        label("project", Project.of(job).key),
        *_terms_in(job.project_name, job.project_number),
    ]
    kind = ROW if job.batch else SINGLE
    shared_terms = _shared_terms(kind, job.submitted_by, job.standard, job.project_client, job.project_location)
    return Entry(job.id, job.batch or "", job.created_at[:10], " ".join(own_terms), shared_terms, project_text(job))


def state_of(job: Job) -> str:
    if job.seal:
        return SEALED
    if job.status == "succeeded" and job.report_sha256 and not job.superseded_by:
        return AWAITS_SEAL
    return job.status[0]


def _in_short_runs(entries: Iterable[Entry]) -> Iterator[list[str]]:
    """The entries' lines, parted so that no script takes long, however many words the jobs have."""
    lines: list[str] = []
    counted: set[str] = set()
    letters = 0
    for entry in entries:
        lines.append(entry.line())
        for terms in (entry.own_terms, entry.shared_terms):
            if terms not in counted:
                counted.add(terms)
                letters += len(_LABEL.sub("", terms))
        if letters >= _LETTERS_A_SCRIPT or len(lines) == _JOBS_A_SCRIPT:
            yield lines
            lines = []
            counted = set()
            letters = 0
    if lines:
        yield lines


class SearchIndex:
    def __init__(self, client: Client) -> None:
        self._add = load_script(client, "index_jobs")

    @reaches_redis
    def add(self, jobs: Iterable[Job], *, are_new: bool = True) -> None:
        """Adds stored jobs, oldest first. A row stays hidden until its batch is accepted."""
        for lines in _in_short_runs(map(entry_of, jobs)):
            self._add(args=[int(are_new), *lines])
