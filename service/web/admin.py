"""Administration: people, API keys, engineers, the firm and the audit log."""

from functools import partial
from itertools import islice
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for

from gustline.backend.archive import ArchiveUnavailable, DamagedFile
from gustline.backend.store.people import ROLES
from gustline.core.errors import Fault, InvalidRequest
from report_templates.letterhead import MAX_LOGO_BYTES
from service.actions import firm, recovery
from service.actions.audit import audit_filter
from service.actions.engineers import all_engineers, find_engineer
from service.actions.licences import shared_licences
from service.auth.access import caller, needs
from service.core.accounts import SHORTEST_SECRET
from service.core.context import context
from service.core.problems import Problem
from service.http.queries import AuditFilterSchema
from service.web import listing
from service.web.credentials import CHANGES, credentials, find_change
from service.web.posted import REFUSALS, Refused, attempt, filled, optional_file, position, shown_again, typed

_ENTRIES_PER_PAGE = 100
_OTHER_ACTORS = {"command line": "The command line", "installation": "The installation", "retention": "Retention"}

blueprint = Blueprint("admin", __name__, url_prefix="/admin")


def _is_keyless() -> bool:
    return caller().by == "loopback"


def _render(name: str, refused: Refused | None = None, **shown: Any) -> str:
    shown |= {
        "roles": ROLES,
        "shortest": SHORTEST_SECRET,
        "is_keyless": _is_keyless(),
        "shared_licences": shared_licences(),
    }
    return render_template(f"web/admin/{name}.html", refused=refused, **shown)


@blueprint.get("")
@needs("administrator")
def people(refused: Refused | None = None) -> str:
    has_sign_on = bool(context().settings.sign_on_header)
    return _render("people", refused, people=context().accounts.people.all(), has_sign_on=has_sign_on)


@blueprint.post("/people")
@needs("administrator")
def add_person() -> Any:
    def add() -> None:
        given = typed("username", "name", "role") | filled("password")
        # The first person must be an administrator who can sign in, or nobody could reach these pages again.
        if _is_keyless():
            given["role"] = "administrator"
            if "password" not in given and not context().settings.sign_on_header:
                raise InvalidRequest(Fault("/password", "The first person needs a password, to sign in with."))
        context().accounts.add_person(given, caller().id)

    return attempt(add, people, url_for(".people", done="added"))


@blueprint.get("/people/<username>")
@needs("administrator")
def person(username: str, refused: Refused | None = None) -> str:
    return _render("person", refused, person=context().accounts.person(username))


@blueprint.post("/people/<username>")
@needs("administrator")
def change_person(username: str) -> Any:
    """Each of the page's forms sends only its own fields."""
    given: dict[str, Any] = {name: request.form[name] for name in ("name", "role", "password") if name in request.form}
    if "is_disabled" in request.form:
        given["is_disabled"] = request.form["is_disabled"] == "yes"
    if "end_sessions" in request.form:
        given["end_sessions"] = True
    change = partial(context().accounts.change_person, username, given, caller().id)
    return attempt(change, partial(person, username), url_for(".person", username=username, done="saved"))


@blueprint.get("/keys")
@needs("administrator")
def keys(refused: Refused | None = None, token: str = "") -> str:
    newest_first = list(reversed(context().accounts.listed_keys()))
    return _render("keys", refused, keys=newest_first, token=token)


@blueprint.post("/keys")
@needs("administrator")
def create_key() -> Any:
    if _is_keyless():
        raise Problem(409, "no-person", "Add a person first: a key would end the keyless mode with nobody to sign in.")
    limits = filled("expires_on") | {"own_jobs_only": request.form.get("own_jobs_only") == "yes"}
    try:
        _, token = context().accounts.create_key(typed("name", "role") | limits, caller().id)
    except REFUSALS as error:
        return shown_again(keys, error)
    return keys(token=token), 201, {"Cache-Control": "no-store"}


@blueprint.post("/keys/<key_id>/revocation")
@needs("administrator")
def revoke_key(key_id: str) -> Any:
    context().accounts.revoke_key(key_id, caller().id)
    return redirect(url_for(".keys", done="revoked"), 303)


@blueprint.get("/engineers")
@needs("administrator")
def engineers() -> str:
    found = [(person, credentials(person)) for person in all_engineers()]
    return _render("engineers", engineers=found)


@blueprint.get("/engineers/<username>")
@needs("administrator")
def engineer(username: str, refused: Refused | None = None) -> str:
    return _render("engineer", refused, engineer=credentials(find_engineer(username)))


_ENGINEER_CHANGES = CHANGES | {"approve-recovery": lambda person: recovery.approve(person, typed("code"))}


@blueprint.post("/engineers/<username>/<name>")
@needs("administrator")
def change_engineer(username: str, name: str) -> Any:
    change = partial(find_change(_ENGINEER_CHANGES, name), find_engineer(username))
    return attempt(change, partial(engineer, username), url_for(".engineer", username=username, done=name))


@blueprint.get("/firm")
@needs("administrator")
def letterhead(refused: Refused | None = None) -> str:
    return _render("firm", refused, configured=context().letterhead)


@blueprint.post("/firm")
@needs("administrator")
def change_firm() -> Any:
    def change() -> None:
        logo = optional_file(MAX_LOGO_BYTES)
        firm.change(typed("firm_name", "firm_address"), logo, without_logo="without_logo" in request.form)

    return attempt(change, letterhead, url_for(".letterhead", done="saved"))


@blueprint.post("/firm/reset")
@needs("administrator")
def reset_firm() -> Any:
    firm.reset()
    return redirect(url_for(".letterhead", done="reset"), 303)


@blueprint.get("/audit")
@needs("administrator")
def audit() -> tuple[str, int]:
    """The log is paged by its entries' numbers, which new entries do not shift."""
    log = context().audit
    head = log.head()
    asked = listing.filters(AuditFilterSchema())
    last = position("last") or head.number
    entries = []
    unread = ""
    try:
        if not asked.faults:
            for entry in islice(log.newest_first(last, audit_filter(asked.query)), _ENTRIES_PER_PAGE + 1):
                entries.append(entry)
    except (ArchiveUnavailable, DamagedFile) as error:  # what was found before it is still shown
        unread = str(error)
    older = entries.pop()["number"] if len(entries) > _ENTRIES_PER_PAGE else None
    shown: dict[str, Any] = {"entries": entries, "older": older, "unread": unread, "is_newest": last >= head.number}
    names = listing.caller_names() | _OTHER_ACTORS
    return _render("audit", asked=asked, head=head, names=names, **shown), asked.status_code
