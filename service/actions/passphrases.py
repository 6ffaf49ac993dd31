"""An engineer's passphrase, which opens their key and guards every change to what they seal with."""

from base64 import b64decode
from collections.abc import Iterator
from contextlib import contextmanager

from gustline.backend.signing.engineer_keys import is_passphrase_of, unlock
from gustline.backend.signing.errors import Refusal
from gustline.backend.signing.keys import StampKey
from gustline.backend.store.engineers import Engineer
from gustline.core.errors import Fault
from service.auth.access import caller
from service.core.accounts import LOCKED_SECONDS
from service.core.context import context
from service.core.problems import Problem

FRESH_SIGN_IN_MINUTES = 15


def open_key(engineer: Engineer, passphrase: str) -> StampKey:
    with _guessing(engineer.username):
        return unlock(b64decode(engineer.locked_key), passphrase)


def require_present(engineer: Engineer, passphrase: str) -> None:
    """Refuses a change to the engineer's key or token unless this is their passphrase.

    One who has never had either has none to give, and must have signed in lately instead.
    """
    if not engineer.is_set_up:
        _require_fresh_sign_in()
        return
    if not engineer.has_passphrase:
        detail = "The token was registered without a passphrase. To get one, the engineer asks for a recovery."
        raise Problem(403, "passphrase-needed", detail)
    if not passphrase:
        detail = "Give the present passphrase, as present_passphrase. If it is lost, the engineer asks for a recovery."
        raise Problem(403, "passphrase-needed", detail)
    try:
        _try(engineer, passphrase)
    except Refusal as refusal:
        detail = "The present passphrase is missing or wrong. If it is lost, the engineer asks for a recovery."
        raise Problem(403, refusal.kind, detail, errors=[Fault("/present_passphrase", detail)]) from None


def _try(engineer: Engineer, passphrase: str) -> None:
    if engineer.locked_key:
        open_key(engineer, passphrase)
        return
    with _guessing(engineer.username):
        if not is_passphrase_of(engineer.passphrase_hash, passphrase):
            raise Refusal("wrong-passphrase", "The passphrase is wrong.")


def _require_fresh_sign_in() -> None:
    who = caller()
    if who.by == "proxy":  # it signs people in, and Gustline cannot tell when
        return
    if not context().accounts.people.signed_in_within(who.token, 60 * FRESH_SIGN_IN_MINUTES):
        detail = f"Sign in again, and set your first key or token within {FRESH_SIGN_IN_MINUTES} minutes."
        raise Problem(403, "sign-in-again", detail)


@contextmanager
def _guessing(username: str) -> Iterator[None]:
    """Limits the guesses at a passphrase, and logs a wrong one and the first that is locked out."""
    service = context()
    # Other people's guesses have a count of their own, so that they cannot stop the engineer from sealing.
    about = f"passphrase {username}" if caller().id == f"person {username}" else f"passphrase of another {username}"
    try:
        with service.accounts.guessing(about):
            yield
    except Refusal:
        service.audit.log(caller().id, "wrong passphrase", username)
        raise
    except Problem as locked_out:
        seconds = int(locked_out.headers.get("Retry-After", LOCKED_SECONDS))
        refused, _ = service.accounts.people.count_guesses(f"locked out {about}", 1, max(seconds, 1))
        if refused == 1:
            service.audit.log(caller().id, "passphrase lock-out began", username)
        raise
