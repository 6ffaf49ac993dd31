"""Who is calling: a key's holder, a person, or, until there is either, a program on this machine."""

import hmac
from typing import Literal, NamedTuple
from urllib.parse import urlsplit

from flask import request

from gustline.backend.settings import is_loopback
from gustline.backend.store.people import SESSION_PREFIX, Person, Role
from service.auth.proxies import FROM_PROXY
from service.core.accounts import CHALLENGE
from service.core.context import context
from service.core.problems import Problem

COOKIE = "gustline_session"
_SECRET_HEADER = "X-Gustline-Proxy-Secret"
_POLLING_HEADER = "X-Live-Update"  # sent by static/live.js
_PROXY_HEADERS = ("HTTP_FORWARDED", "HTTP_X_FORWARDED_", "HTTP_X_REAL_IP", "HTTP_VIA")


class Caller(NamedTuple):
    id: str  # as jobs and the audit log record it
    name: str
    role: Role
    by: Literal["bearer", "cookie", "proxy", "loopback"]
    person: Person | None = None
    token: str = ""  # of a session
    own_jobs_only: bool = False


def identify() -> Caller:
    """Finds who made this request, or raises a 401 or a 403."""
    service = context()
    keys = service.accounts.keys
    is_keyless = keys.is_keyless()  # asked first, because it remembers that there is someone
    token = _bearer_token()
    if token.startswith(SESSION_PREFIX) and (person := _in_session(token)):
        return _as_caller(person, "bearer", token)
    if token and (key := keys.find(token)):
        keys.note_use(key)
        return Caller(f"key {key.id}", key.name, key.role, "bearer", own_jobs_only=key.own_jobs_only)
    # A token that is not one of Gustline's may be the sign-on proxy's own.
    if not token.startswith("gl"):
        if username := _username_from_proxy():
            return _through_proxy(username)
        if (cookie := request.cookies.get(COOKIE)) and (person := _in_session(cookie)):
            return _as_caller(person, "cookie", cookie)
    if not is_keyless:
        detail = "The key or session is unknown, or has ended." if token else "Send Authorization: Bearer <key>."
        raise Problem(401, "unauthorized", detail, CHALLENGE)
    if objection := why_not_local():
        raise keyless_refusal(objection)
    return Caller("local", "This machine", "administrator", "loopback")


def _in_session(token: str) -> Person | None:
    service = context()
    idle_seconds = 60 * service.settings.session_idle_minutes
    return service.accounts.people.in_session(token, idle_seconds, is_use=_POLLING_HEADER not in request.headers)


def _bearer_token() -> str:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else ""


def _as_caller(person: Person, by: Literal["bearer", "cookie", "proxy"], token: str = "") -> Caller:
    return Caller(f"person {person.username}", person.name, person.role, by, person, token)


def _username_from_proxy() -> str:
    settings = context().settings
    if not (settings.sign_on_header and request.environ.get(FROM_PROXY)):
        return ""
    sent = request.headers.get(_SECRET_HEADER, "").encode(errors="replace")
    if settings.sign_on_secret and not hmac.compare_digest(sent, settings.sign_on_secret.encode()):
        return ""
    return request.headers.get(settings.sign_on_header, "")


def _through_proxy(username: str) -> Caller:
    service = context()
    person = service.accounts.people.get(username)
    # The proxy gives only a name, which never opens an account that is bound to a provider.
    if not person or person.is_disabled or person.subject:
        raise Problem(403, "unknown-person", "You are signed on, but have no account here. Ask an administrator.")
    # The proxy signs people in, so the log has the first request that each makes in a working day.
    if service.accounts.people.is_new_visit(person):
        service.audit.log(f"person {person.username}", "signed in", person.username, address=request.remote_addr)
    return _as_caller(person, "proxy")


def keyless_refusal(objection: str) -> Problem:
    detail = f"With no person or API key, Gustline serves only this machine, and {objection}."
    return Problem(403, "local-only", f"{detail} Make one: gustline people add, or gustline keys create.")


def why_not_local() -> str:
    """Says why this request is not from a program on this machine, or gives "" if it is.

    A web page in a local browser is not local: it can post across sites, or rebind its own name to loopback.
    """
    if not is_loopback(request.remote_addr or ""):
        return "this request came from another"
    if not is_loopback(_hostname(request.headers.get("Host", ""))):
        return "this request's Host names another"
    if any(name.startswith(_PROXY_HEADERS) for name in request.environ):
        return "this request was forwarded by a proxy"
    if is_from_another_site():
        return "this request came from another site's page"
    return ""


def is_from_another_site() -> bool:
    """Whether this request may change something, and was sent by another site's page."""
    if request.method in ("GET", "HEAD", "OPTIONS"):
        return False
    public = urlsplit(context().settings.base_url)
    own_origins = (f"{request.scheme}://{request.host}", f"{public.scheme}://{public.netloc}")
    if request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin"):
        return True
    return "Origin" in request.headers and request.headers["Origin"] not in own_origins


def _hostname(host: str) -> str:
    if "@" in host:
        return ""
    try:
        return urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return ""
