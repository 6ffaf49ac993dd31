"""Finding jobs. The index names the jobs that may match, and each one's record decides."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.records import Job
from gustline.backend.store.scripts import PREFIX, load_script
from gustline.backend.store.search_index import (
    AWAITS_SEAL,
    FIRST_MARK,
    INDEX,
    PLACES,
    ROW,
    SEALED,
    SEGMENT_SIZE,
    SHORT_ID,
    SINGLE,
    UNKNOWN,
    Entry,
    Project,
    id_label,
    label,
    project_text,
    state_of,
    terms_of,
)
from gustline.backend.store.search_words import findable_words, finds, words_in
from gustline.backend.store.store import read_records

_STATES_BY_STATUS = {
    "queued": "q",
    "running": "r",
    "succeeded": "s" + AWAITS_SEAL + SEALED,
    "failed": "f",
    "cancelled": "c",
}
_ALL_STATES = frozenset("".join(_STATES_BY_STATUS.values()))
_ID = re.compile(f"[0-9a-f]{{{SHORT_ID},32}}")
_FILE_NAME = re.compile(rf"\b(?:wind|result|request)-([0-9a-f]{{{SHORT_ID}}})\.\w+\s*$")
_FIRST_SEGMENTS = 8  # most searches fill their page from these
_MOST_SEGMENTS_A_READ = 250
_MOST_ENTRIES_A_READ = 1000


@dataclass(frozen=True, kw_only=True)
class Search:
    """What to find. A filter that is None lets every job through."""

    text: str = ""
    status: str | None = None
    standard: str | None = None
    sealed: bool | None = None
    awaits_seal: bool = False
    in_batch: bool | None = None
    submitted_by: str | None = None
    owner: str | None = None  # a caller who may see only their own jobs
    project: str = ""  # any part of the project's name or number
    whole_project: Project | None = None
    created_from: date = date.min
    created_to: date = date.max

    @cached_property
    def words(self) -> list[str]:
        if downloaded := _FILE_NAME.search(self.text):
            return [downloaded[1]]
        return list(dict.fromkeys(words_in(self.text)))

    @cached_property
    def states(self) -> frozenset[str]:
        states = _ALL_STATES
        if self.status is not None:
            states &= set(_STATES_BY_STATUS[self.status])
        if self.sealed is not None:
            states = states & {SEALED} if self.sealed else states - {SEALED}
        if self.awaits_seal:
            states &= {AWAITS_SEAL}
        return states

    @cached_property
    def days(self) -> tuple[str, str]:
        return self.created_from.isoformat(), self.created_to.isoformat()

    @property
    def is_hopeless(self) -> bool:
        """Whether no job could match, as when the text is only punctuation."""
        return not self.states or (bool(self.text.strip()) and not self.words)

    def matches(self, job: Job) -> bool:
        return (
            not self.is_hopeless
            and state_of(job) in self.states
            and self.standard in (None, job.standard)
            and self.in_batch in (None, bool(job.batch))
            and self.submitted_by in (None, job.submitted_by)
            and self.owner in (None, job.submitted_by)
            and (self.whole_project is None or self.whole_project.key == Project.of(job).key)
            and self.admits(job.created_at[:10], project_text(job))
            and self._has_words(job)
        )

    def admits(self, day: str, project: str) -> bool:
        """Whether a job passes the two filters that no term stands for."""
        first_day, last_day = self.days
        return first_day <= day <= last_day and self.project.casefold() in project

    def _has_words(self, job: Job) -> bool:
        if not self.words:
            return True
        words = findable_words(f"{job.project_name} {job.project_number} {job.project_client} {job.project_location}")
        return all(finds(typed, words) or (len(typed) >= SHORT_ID and job.id.startswith(typed)) for typed in self.words)

    def clauses(self) -> list[str]:
        """What to look up, as `read_segments.lua` takes it. What is likely to be rarest comes first."""
        clauses = []
        for word in sorted(self.words, key=len, reverse=True):
            terms = terms_of(word)
            if _ID.fullmatch(word):
                clauses.append(f"{terms[0]} {id_label(word)}")
            elif len(terms) > 1:
                clauses += terms[:-1]  # the last pair holds the last character
            else:
                clauses += terms
        if self.whole_project is not None:
            clauses.append(label("project", self.whole_project.key))
        clauses += [label("by", sender) for sender in (self.owner, self.submitted_by) if sender is not None]
        if self.standard is not None:
            clauses.append(label("standard", self.standard))
        if self.in_batch is not None:
            clauses.append(ROW if self.in_batch else SINGLE)
        return list(dict.fromkeys(clauses)) or [f"{SINGLE} {ROW}"]


class Revisions(NamedTuple):
    """The jobs on either side of one in its chain, nearest first."""

    earlier: list[Job]
    later: list[Job]


def _in_runs(places: Iterator[int], size: int) -> Iterator[list[int]]:
    """Runs that begin at one page, and grow while a search goes on."""
    while run := list(islice(places, size)):
        yield run
        size = min(2 * size, _MOST_ENTRIES_A_READ)


def _slots_in_all(lists: Sequence[bytes]) -> list[int]:
    """The slots whose marks are in every one of the lists, newest first."""
    shortest, *others = sorted((marks.decode() for marks in lists), key=len)
    # A job is in a list once for each of its words that begins so, which can make the list very long.
    common: Iterable[str] = shortest if len(shortest) <= SEGMENT_SIZE else set(shortest)
    for marks in others:
        common = filter(marks.__contains__, common)
    return sorted({ord(mark) - FIRST_MARK for mark in common}, reverse=True)


class JobFinder:
    def __init__(self, client: Client) -> None:
        self._redis = client
        self._read_segments = load_script(client, "read_segments")
        self._read_chain = load_script(client, "read_chain")

    @reaches_redis
    def page(
        self, search: Search, limit: int, before: int | None = None, is_wanted: Callable[[Job], bool] | None = None
    ) -> tuple[list[Job], int | None]:
        """A page of the jobs that match, newest first, and the `before` of the next. Only the last page is short."""
        matching = self._matching(search, before, limit + 1)
        wanted = ((place, job) for place, job in matching if is_wanted is None or is_wanted(job))
        found = list(islice(wanted, limit + 1))
        jobs = [job for _, job in found[:limit]]
        if len(found) <= limit:
            return jobs, None
        last_place, _ = found[limit - 1]
        return jobs, last_place

    @reaches_redis
    def place_of(self, job_id: str) -> int | None:
        """The `before` that gives the jobs older than this one."""
        place = self._redis.hget(PLACES, job_id)
        return int(place) if place else None

    @reaches_redis
    def revisions(self, job: Job) -> Revisions:
        if not (job.revises or job.superseded_by or job.revision_in_preparation):
            return Revisions([], [])
        ids = [job_id.decode() for job_id in self._read_chain(args=[job.id])]
        position = ids.index(job.id)
        chain = read_records(self._redis, Job, ids)
        earlier = [member for member in reversed(chain[:position]) if member]
        return Revisions(earlier, later=[member for member in chain[position + 1 :] if member])

    def _matching(self, search: Search, before: int | None, page_size: int) -> Iterator[tuple[int, Job]]:
        if search.is_hopeless:
            return
        for places in _in_runs(self._places(search, before), page_size):
            entries = self._entries(places)
            admitted = [(place, entry) for place, entry in entries if search.admits(entry.day, entry.project)]
            hidden = self._hidden_batches({entry.batch for _, entry in admitted if entry.batch})
            shown = [(place, entry.id) for place, entry in admitted if entry.batch not in hidden]
            for first in range(0, len(shown), page_size):
                page = shown[first : first + page_size]
                jobs = read_records(self._redis, Job, (job_id for _, job_id in page))
                for (place, _), job in zip(page, jobs, strict=True):
                    if job and search.matches(job):
                        yield place, job

    def _places(self, search: Search, before: int | None) -> Iterator[int]:
        """The places of the jobs that have the search's terms and one of its states, newest first."""
        states = "" if search.states == _ALL_STATES else "".join(search.states) + UNKNOWN
        wanted_states = states.encode()
        arguments = [*search.days, states, *search.clauses()]
        start = "+inf" if before is None else before // SEGMENT_SIZE
        most_segments = _FIRST_SEGMENTS
        while start != -1:
            start, *segments = self._read_segments(args=[start, most_segments, *arguments])
            most_segments = _MOST_SEGMENTS_A_READ
            for segment, stored_states, *lists in segments:
                for slot in _slots_in_all(lists):
                    place = segment * SEGMENT_SIZE + slot
                    if (before is None or place < before) and (not states or stored_states[slot] in wanted_states):
                        yield place

    def _entries(self, places: Sequence[int]) -> list[tuple[int, Entry]]:
        """The entry at each place, but for jobs that have gone meanwhile. The places must be in order."""
        fields: dict[int, list[str]] = defaultdict(list)
        for place in places:
            segment, slot = divmod(place, SEGMENT_SIZE)
            fields[segment].append(f"@{chr(FIRST_MARK + slot)}")
        pipeline = self._redis.pipeline(transaction=False)
        for segment, names in fields.items():
            pipeline.hmget(f"{INDEX}{segment}", names)
        lines = [line for reply in pipeline.execute() for line in reply]
        return [(place, Entry.read(line)) for place, line in zip(places, lines, strict=True) if line]

    def _hidden_batches(self, batch_ids: set[str]) -> set[str]:
        """Those of the batches that are not accepted yet, or are being removed."""
        pipeline = self._redis.pipeline(transaction=False)
        for batch_id in batch_ids:
            pipeline.hexists(f"{PREFIX}batch:{batch_id}", "accepted")
        return {
            batch_id for batch_id, is_accepted in zip(batch_ids, pipeline.execute(), strict=True) if not is_accepted
        }
