"""Managing people and keys, and signing in. The API, the pages and the commands all come through here."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import asdict
from datetime import date
from threading import BoundedSemaphore
from typing import Any

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from marshmallow import ValidationError, validates

from gustline.backend.store.api_keys import ApiKey, ApiKeys
from gustline.backend.store.audit import Audit
from gustline.backend.store.connection import Client, now
from gustline.backend.store.people import ROLES, People, Person
from gustline.core.errors import Fault, InvalidRequest
from gustline.core.units import US
from gustline.schema.fields import Choice, Described, Flag, Section, Text, load
from report_templates.glyphs import unprintable
from service.core.problems import Problem
from service.core.turns import out_of_turn

SHORTEST_SECRET = 10
_LONGEST_SECRET = 500
GUESSES_PER_PERSON = 5
GUESSES_PER_ADDRESS = 50
GUESSES_FROM_NEW_ADDRESSES = 50
LOCKED_SECONDS = 300
CHALLENGE = {"WWW-Authenticate": 'Bearer realm="gustline"'}
_LONGEST_RATED = 72  # zxcvbn takes no more
_FEWEST_GUESSES = 1_000_000

_SURROGATE = re.compile("[\ud800-\udfff]")  # it cannot be encoded for hashing
_HASHER = PasswordHasher()
_HASHING = BoundedSemaphore(2)  # each hash takes 64 MB


class Secret(Described):
    """A password or a passphrase: taken as typed, and never quoted in an error."""

    def __init__(self, label: str, description: str = "", *, shortest: int = 0, required: bool = False) -> None:
        super().__init__(label, description, required=required)
        self.shortest = shortest

    def allowed(self) -> str:
        return f"text of {self.shortest} to {_LONGEST_SECRET} characters"

    def json_schema(self) -> dict[str, Any]:
        return {"type": "string", "format": "password", "minLength": self.shortest, "maxLength": _LONGEST_SECRET}

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> str:
        has_allowed_length = isinstance(value, str) and self.shortest <= len(value) <= _LONGEST_SECRET
        if not has_allowed_length or _SURROGATE.search(value):
            raise ValidationError(f"Give {self.allowed()}.")
        return str(value)


class NewPassword(Secret):
    """A password that is being set. One that is on zxcvbn's lists, or a small change from one, is refused."""

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> str:
        from zxcvbn import zxcvbn  # its lists take memory, and few requests need them

        password = super()._deserialize(value, attr, data)
        if zxcvbn(password[:_LONGEST_RATED])["guesses"] < _FEWEST_GUESSES:
            raise ValidationError("This password is too common, or too easily guessed. Try a few unrelated words.")
        return password


class PrintedText(Text):
    """Text that goes into a PDF."""

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> str:
        text = super()._deserialize(value, attr, data)
        if fault := unprintable(text):
            raise ValidationError(fault)
        return text


class _PersonFields(Section):
    name = PrintedText("Name", "As it is printed on a seal.", max_length=80)
    role = Choice("Role", ROLES)
    password = NewPassword(
        "Password", "Leave it out for one who comes through the sign-on proxy.", shortest=SHORTEST_SECRET
    )
    is_disabled = Flag("Disabled")


class PersonChange(_PersonFields):
    end_sessions = Flag("End sessions", "Signs the person out everywhere.")


class NewPerson(_PersonFields):
    username = Text("Username", "As the sign-on proxy gives it, if there is one.", max_length=80, required=True)
    role = Choice("Role", ROLES, required=True)

    @validates("username")
    def _is_plain(self, username: str, **_: Any) -> None:
        if not re.fullmatch(r"[a-z0-9][\w.@+\\-]*", username, re.ASCII | re.IGNORECASE):
            raise ValidationError("Use letters and digits, then also . _ @ + - or a backslash.")


class NewKey(Section):
    name = Text("Name", "Who or what it is for.", max_length=80, required=True)
    role = Choice("Role", ROLES, "No key can seal.", default="submitter")
    expires_on = Text("Last day", "A date such as 2030-12-31, in UTC. Without it, the key does not expire.")
    own_jobs_only = Flag("Own jobs only", "It reads only the jobs and batches that it sent. For a submitter's key.")

    @validates("expires_on")
    def _is_a_day_to_come(self, day: str, **_: Any) -> None:
        try:
            is_date = date.fromisoformat(day).isoformat() == day
        except ValueError:
            is_date = False
        if not is_date or day < now()[:10]:
            raise ValidationError("Give a date such as 2030-12-31 that has not passed.")


class Credentials(Section):
    username = Text("Username", max_length=80, required=True)
    password = Secret("Password", required=True)


class PasswordChange(Section):
    password = Secret("Current password", required=True)
    new_password = NewPassword("New password", shortest=SHORTEST_SECRET, required=True)


def _hashed(password: str) -> str:
    with out_of_turn(), _HASHING:
        return _HASHER.hash(password)


def _is_password_of(person: Person | None, password: str) -> bool:
    if not person or not person.password_hash or person.subject:
        _hashed(password)  # so that the time taken does not tell who exists
        return False
    try:
        with out_of_turn(), _HASHING:
            return _HASHER.verify(person.password_hash, password) and not person.is_disabled
    except VerificationError:
        return False


class Accounts:
    """Wherever a method takes `by`, that is the id of whoever acts, for the audit log."""

    def __init__(self, client: Client) -> None:
        self.people = People(client)
        self.keys = ApiKeys(client)
        self._audit = Audit(client)

    def person(self, username: str) -> Person:
        if person := self.people.get(username):
            return person
        raise Problem(404, "no-such-person", "There is no person with this username.")

    def add_person(self, document: Any, by: str) -> Person:
        given = load(NewPerson(), document, US)
        username = given["username"].lower()
        password_hash = _hashed(given["password"]) if "password" in given else ""
        name = given.get("name") or username
        person = Person(
            username, name, given["role"], now(), password_hash, is_disabled=given.get("is_disabled", False)
        )
        if not self.people.add(person):
            raise InvalidRequest(Fault("/username", "This username is taken."))
        self.keys.end_keyless_mode()
        self._audit.log(by, "person added", username, name=name, role=person.role)
        return person

    def change_person(self, username: str, document: Any, by: str) -> Person:
        person = self.person(username)
        changes = load(PersonChange(), document, US)
        if changes.get("name") == "":
            raise InvalidRequest(Fault("/name", "Must not be empty."))
        is_own_account = by == f"person {person.username}"
        changes_role = "role" in changes and changes["role"] != person.role
        if is_own_account and (changes_role or changes.get("is_disabled")):
            raise Problem(409, "own-account", "Another administrator must change your role, or disable you.")
        if "password" in changes and person.subject:
            raise Problem(409, "linked-account", "This person comes by the firm's sign-on, and can have no password.")
        logged = dict(changes)
        if "password" in changes:
            logged["password"] = "set"
            changes["password_hash"] = _hashed(changes.pop("password"))
        person = self.people.change(person.username, **changes)
        self._audit.log(by, "person changed", person.username, **logged)
        return person

    def unlink(self, username: str, by: str) -> None:
        """Frees an account from the provider. No route does this, since an administrator could then take it over."""
        person = self.person(username)
        if not person.subject:
            raise Problem(409, "not-linked", "This person is not linked to the firm's sign-on.")
        self.people.change(person.username, issuer="", subject="", password_hash="")
        self._audit.log(by, "person changed", person.username, unlinked_from=f"{person.subject} at {person.issuer}")

    def require_own_password(self, person: Person, password: str) -> None:
        """These guesses have a count of their own, which only someone who is signed in can use up."""
        with self.guessing(f"own password {person.username}"):
            if not _is_password_of(person, password):
                raise InvalidRequest(Fault("/password", "This is not your current password."))

    def change_own_password(self, person: Person, document: Any) -> None:
        given = load(PasswordChange(), document, US)
        self.require_own_password(person, given["password"])
        self.change_person(person.username, {"password": given["new_password"]}, f"person {person.username}")

    def sign_in(self, document: Any, address: str, browser: str = "") -> tuple[Person, str]:
        """Checks the password, and returns the person with the token of a new session.

        `browser` is a secret that a browser keeps from one sign-in to the next.
        """
        given = load(Credentials(), document, US)
        person = self.people.get(given["username"])
        with ExitStack() as counts:
            for about, most in self._limits(given["username"].strip(), person, address, browser):
                counts.enter_context(self.guessing(about, most))
            if not _is_password_of(person, given["password"]) or not person:
                # An unknown username may be a password, typed in the wrong place.
                self._audit.log("", "sign-in failed", person.username if person else "", address=address)
                raise Problem(401, "wrong-password", "The username or the password is wrong.", CHALLENGE)
        self._audit.log(f"person {person.username}", "signed in", person.username, address=address)
        self.people.remember(person, f"address {address}")
        if browser:
            self.people.remember(person, f"browser {browser}")
        return person, self.people.start_session(person)

    def _limits(self, username: str, person: Person | None, address: str, browser: str) -> list[tuple[str, int]]:
        """The counts that a try adds to. A stranger cannot reach those of a person's usual browser or address."""
        if person and browser and self.people.is_known_at(person, f"browser {browser}"):
            return [(f"browser {browser} {username}", GUESSES_PER_PERSON)]
        limits = [(f"address {address}", GUESSES_PER_ADDRESS), (f"from {address} {username}", GUESSES_PER_PERSON)]
        if not (person and self.people.is_known_at(person, f"address {address}")):
            limits.append((f"password {username}", GUESSES_FROM_NEW_ADDRESSES))
        return limits

    @contextmanager
    def guessing(self, about: str, most: int = GUESSES_PER_PERSON) -> Iterator[None]:
        """Limits wrong guesses at a secret. The block tests one guess, and raises if it is wrong.

        A guess counts before it is tested, so that guesses made at once count too. A right one is taken back.
        """
        count, seconds = self.people.count_guesses(about.lower(), 1, LOCKED_SECONDS)
        if count > most:
            self.people.count_guesses(about.lower(), -1, LOCKED_SECONDS)
            detail = f"There have been too many wrong tries. Wait {seconds} s."
            raise Problem(429, "too-many-tries", detail, {"Retry-After": str(seconds)})
        yield
        self.people.count_guesses(about.lower(), -1, LOCKED_SECONDS)

    def create_key(self, document: Any, by: str) -> tuple[ApiKey, str]:
        """Returns the new key and its token, which is never shown again."""
        given = load(NewKey(), document, US)
        if given.get("own_jobs_only") and given["role"] != "submitter":
            raise InvalidRequest(Fault("/own_jobs_only", "Only a submitter's key can be limited to its own jobs."))
        key, token = self.keys.create(**given)
        self._audit.log(by, "API key made", key.id, **given)
        return key, token

    def listed_keys(self) -> list[dict[str, Any]]:
        """Every key with its last use, oldest first."""
        uses = self.keys.last_uses()
        return [
            asdict(key) | {"is_expired": key.is_expired, "last_used_at": uses.get(key.id)} for key in self.keys.all()
        ]

    def revoke_key(self, key_id: str, by: str) -> None:
        if not any(key.id == key_id for key in self.keys.all()):
            raise Problem(404, "no-such-key", "There is no API key with this id.")
        self.keys.revoke(key_id)
        self._audit.log(by, "API key revoked", key_id)
