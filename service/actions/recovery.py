"""Recovery from a lost passphrase: the engineer asks, and an administrator approves in person.

The request holds the new passphrase, so an approval opens the account to nobody but whoever asked.
"""

import secrets
from dataclasses import replace
from typing import Any

from gustline.backend.signing.engineer_keys import hash_passphrase
from gustline.backend.signing.identity import is_same_name
from gustline.backend.store.audit_entries import Entry
from gustline.backend.store.connection import now, seconds_between
from gustline.backend.store.engineers import Engineer, Recovery
from gustline.backend.store.people import Person
from gustline.core.errors import Fault, InvalidRequest
from gustline.core.units import US
from gustline.schema.fields import Section, Text, load
from service.actions.engineers import change, require_acting_for
from service.actions.history import NOTICE_DAYS, password_resets
from service.auth.access import caller, signed_in_person
from service.core.accounts import SHORTEST_SECRET, Secret
from service.core.context import context
from service.core.problems import Problem

REQUEST_DAYS = 7


class Request(Section):
    new_passphrase = Secret("New passphrase", "Yours once it is approved.", shortest=SHORTEST_SECRET, required=True)


class Approval(Section):
    code = Text("Code", "Which the engineer was shown on asking, and tells you.", max_length=20, required=True)


def pending(engineer: Engineer) -> Recovery | None:
    """The engineer's request, unless it has lapsed."""
    if engineer.recovery and seconds_between(engineer.recovery["asked_at"], now()) < REQUEST_DAYS * 86400:
        return engineer.recovery
    return None


def ask(document: Any) -> Recovery:
    """Records the caller's request, in place of any earlier one. Only this answer has its code."""
    given = load(Request(), document, US)
    person = signed_in_person()
    if not context().engineers.get(person.username).is_set_up:
        raise Problem(409, "no-key", "You have no key or token, so there is nothing to recover.")
    recovery = Recovery(
        code=f"{secrets.randbelow(10**8):08}", asked_at=now(), passphrase_hash=hash_passphrase(given["new_passphrase"])
    )
    change(person, "recovery asked", lambda engineer: replace(engineer, recovery=recovery))
    return recovery


def cancel(person: Person) -> None:
    require_acting_for(person)
    if context().engineers.get(person.username).recovery:
        change(person, "recovery cancelled", lambda engineer: replace(engineer, recovery=None))


def _was_reset_by_a_key(resets: list[Entry], recovery: Recovery) -> bool:
    """Whether an API key set the password that the account had when the recovery was asked for."""
    earlier = [reset for reset in resets if seconds_between(reset["at"], recovery["asked_at"]) >= 0]
    return bool(earlier) and max(earlier, key=lambda reset: reset["number"])["by"].startswith("key ")


def approve(person: Person, document: Any) -> None:
    """Makes the request's passphrase the engineer's, and drops the key that the lost one locked."""
    approver = caller()
    # Someone who both seals and administers has two accounts, and is still one person.
    if approver.person is None or is_same_name(approver.name, person.name):
        raise Problem(403, "forbidden", "Only another person who is an administrator can approve, and no API key can.")
    code = load(Approval(), document, US)["code"].replace(" ", "")
    resets = password_resets(person)
    if any(reset["by"] == approver.id for reset in resets):
        detail = f"You set this engineer's password within {NOTICE_DAYS} days, so another administrator must approve."
        raise Problem(403, "second-person-needed", detail)

    def update(engineer: Engineer) -> Engineer:
        recovery = pending(engineer)
        if recovery is None:
            raise Problem(409, "no-recovery", "The engineer has not asked for a recovery, or the request has lapsed.")
        if _was_reset_by_a_key(resets, recovery):
            detail = (
                "An API key set the password with which this was asked, and anyone may hold a key. Another "
                "administrator must set it in person, and the engineer must then ask again."
            )
            raise Problem(403, "second-person-needed", detail)
        if not secrets.compare_digest(code.encode(), recovery["code"].encode()):
            raise InvalidRequest(Fault("/code", "This is not the code of the latest request. Ask the engineer."))
        return replace(
            engineer,
            locked_key="",
            key_certificate="",
            passphrase_hash=recovery["passphrase_hash"],
            recovery=None,
            recovered_at=now(),
        )

    change(person, "recovery approved", update, password_reset_by=[reset["by"] for reset in resets])
