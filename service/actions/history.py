"""What was done in an engineer's name, what is new to them, and withdrawing all their seals since a date."""

from dataclasses import replace
from typing import Any, NamedTuple

from gustline.backend.store.audit_entries import Entry
from gustline.backend.store.connection import now, seconds_between
from gustline.backend.store.history import changes_to, seals_by, seals_under, sign_ins_of
from gustline.backend.store.licences import id_of
from gustline.backend.store.people import Person
from gustline.core.units import US
from gustline.schema.fields import Section, Text, load
from service.actions.engineers import change, require_acting_for
from service.actions.licences import Day
from service.auth.access import caller, signed_in_person
from service.core.context import context

NOTICE_DAYS = 30
_JOBS_AT_ONCE = 500


class WithdrawalSince(Section):
    since = Day("Since", "Seals made on this day or later, in UTC, are withdrawn.", required=True)
    reason = Text("Reason", max_length=500, required=True)


class Notices(NamedTuple):
    new_seals: int
    new_changes: int
    warnings: list[str]


def _seal_lists(person: Person) -> list[str]:
    """Seals in a person's name are their account's, and any other's with a name like theirs or their licence."""
    engineer = context().engineers.get(person.username)
    lists = [seals_by(person.username), *context().history.seals_named_like(person.name)]
    return lists + [seals_under(id_of(licence)) for licence in engineer.licences + engineer.former_licences]


def _page(lists: list[str], limit: int, before: int | None) -> tuple[list[int], int | None]:
    """The numbers of the newest entries below number `before`, and the `before` of the next page."""
    numbers = [number for number in context().history.numbers(lists) if before is None or number < before]
    return numbers[:limit], numbers[limit - 1] if len(numbers) > limit else None


def _marked_if_new(person: Person, entries: list[Entry]) -> list[Entry]:
    read = context().engineers.get(person.username).notices_read
    return [entry | {"is_new": entry["number"] > read} for entry in entries]


def changes(person: Person, limit: int, before: int | None) -> tuple[list[Entry], int | None]:
    numbers, more = _page([changes_to(person.username)], limit, before)
    return _marked_if_new(person, context().history.entries(numbers)), more


def seals(person: Person, limit: int, before: int | None) -> tuple[list[dict[str, Any]], int | None]:
    numbers, more = _page(_seal_lists(person), limit, before)
    entries = _marked_if_new(person, context().history.seals(numbers))
    jobs = context().jobs.get_many(entry["subject"] for entry in entries)
    found = []
    for entry, job in zip(entries, jobs, strict=True):
        found.append(
            {
                "job_id": entry["subject"],
                "project_name": job.project_name if job else "",
                "seal": entry["details"],
                "withdrawn_at": job.withdrawal["at"] if job and job.withdrawal else None,
                "superseded_by": job.superseded_by if job else None,
                "is_by_another_account": entry["details"]["username"] != person.username,
                "is_new": entry["is_new"],
            }
        )
    return found, more


def _recent_changes(person: Person) -> list[Entry]:
    entries = context().history.changes(person.username)
    return [entry for entry in entries if seconds_between(entry["at"], now()) < NOTICE_DAYS * 86400]


def _is_password_reset(entry: Entry) -> bool:
    is_by_another = entry["by"] != f"person {entry['subject']}"
    return entry["action"] == "person changed" and "password" in entry["details"] and is_by_another


def password_resets(person: Person) -> list[Entry]:
    """The recent times that someone else set this person's password."""
    return [entry for entry in _recent_changes(person) if _is_password_reset(entry)]


def _latest_sign_in(person: Person, read: int) -> int:
    """Its number in the audit log, or `read` if there has been none since that entry."""
    return max(context().history.numbers([sign_ins_of(person.username)], after=read), default=read)


def notices(person: Person) -> Notices:
    """What was new when the engineer last signed in, and is not yet marked as read.

    The warnings cannot be marked as read, because whoever took the account over would do that.
    """
    service = context()
    read = service.engineers.get(person.username).notices_read
    signed_in = _latest_sign_in(person, read)
    new_seals = [number for number in service.history.numbers(_seal_lists(person), after=read) if number < signed_in]
    unread = service.history.entries(service.history.numbers([changes_to(person.username)], after=read))
    new_changes = [entry for entry in unread if entry["number"] < signed_in and entry["action"] != "person added"]

    warnings = []
    for entry in _recent_changes(person):
        who = entry["by"].removeprefix("person ")
        if _is_password_reset(entry):
            warnings.append(f"Your password was reset on {entry['at'][:10]}, by {who}.")
        elif entry["action"] == "recovery approved":
            warnings.append(f"A recovery of your passphrase was approved on {entry['at'][:10]}, by {who}.")
    return Notices(len(new_seals), len(new_changes), list(dict.fromkeys(warnings)))


def mark_own_notices_read() -> None:
    """What was done since the latest sign-in stays new, or whoever found a browser unlocked could hide it."""
    person = signed_in_person()
    read = _latest_sign_in(person, context().engineers.get(person.username).notices_read)
    change(person, "notices read", lambda engineer: replace(engineer, notices_read=read))


def withdraw_since(person: Person, document: Any) -> list[str]:
    """Withdraws the account's seals from a day on, and returns their jobs' ids. It is safe to repeat."""
    require_acting_for(person)
    given = load(WithdrawalSince(), document, US)
    service = context()
    entries = service.history.seals(service.history.numbers([seals_by(person.username)]))
    job_ids = [entry["subject"] for entry in entries if entry["details"]["sealed_at"][:10] >= given["since"]]
    withdrawn = []
    for start in range(0, len(job_ids), _JOBS_AT_ONCE):
        for job in service.jobs.get_many(job_ids[start : start + _JOBS_AT_ONCE]):
            is_theirs = job and job.seal and job.seal["username"] == person.username
            if job and is_theirs and service.seals.withdraw(job, caller().id, given["reason"]):
                withdrawn.append(job.id)
    return withdrawn
