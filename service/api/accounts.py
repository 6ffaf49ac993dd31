"""Signing in; and people, keys and the audit log, for administrators."""

from contextlib import ExitStack
from dataclasses import asdict
from itertools import chain
from typing import Any

from flask import Response, request
from flask_smorest import Blueprint

from gustline.backend.store.connection import now
from gustline.backend.store.people import SESSION_SECONDS
from service.actions.audit import audit_as_csv, audit_filter
from service.actions.history import notices
from service.api import account_schemas as schemas
from service.api import openapi
from service.auth.access import caller, needs, signed_in_person
from service.core import accounts
from service.core.context import context
from service.http import queries
from service.http.body import request_document
from service.http.downloads import CSV, attachment

blueprint = Blueprint("accounts", __name__, url_prefix="/v1", description="People, keys and the audit log.")


@blueprint.route("/sessions", methods=["POST"])
@needs("public")
@blueprint.doc(security=[], **openapi.taking(accounts.Credentials()))
@blueprint.response(201, schemas.SessionSchema)
def sign_in() -> dict[str, Any]:
    """Sign in

    Send the token as an API key is sent.
    """
    person, token = context().accounts.sign_in(request_document(), request.remote_addr or "")
    session: dict[str, Any] = {"token": token, "expires_at": now(SESSION_SECONDS), "person": person}
    if person.role == "engineer":
        session["notices"] = notices(person)._asdict()
    return session


@blueprint.route("/sessions/current", methods=["GET"])
@needs("viewer")
@blueprint.response(200, schemas.CallerSchema)
def current() -> Any:
    """Who am I"""
    return caller()._asdict()


@blueprint.route("/sessions/current", methods=["DELETE"])
@needs("person")
@blueprint.response(204)
def sign_out() -> None:
    """Sign out"""
    context().accounts.people.end_session(caller().token)


@blueprint.route("/sessions/current/password", methods=["PUT"])
@needs("person")
@blueprint.doc(**openapi.taking(accounts.PasswordChange()))
@blueprint.response(204)
def change_password() -> None:
    """Change my password, which ends all my sessions"""
    context().accounts.change_own_password(signed_in_person(), request_document())


@blueprint.route("/people", methods=["GET"])
@needs("administrator")
@blueprint.response(200, schemas.PersonSchema(many=True))
def people() -> Any:
    """List people"""
    return context().accounts.people.all()


@blueprint.route("/people", methods=["POST"])
@needs("administrator")
@blueprint.doc(**openapi.taking(accounts.NewPerson()))
@blueprint.response(201, schemas.PersonSchema)
def add_person() -> Any:
    """Add a person"""
    return context().accounts.add_person(request_document(), caller().id)


@blueprint.route("/people/<username>", methods=["PATCH"])
@needs("administrator")
@blueprint.doc(**openapi.taking(accounts.PersonChange()))
@blueprint.response(200, schemas.PersonSchema)
def change_person(username: str) -> Any:
    """Change or disable a person"""
    return context().accounts.change_person(username, request_document(), caller().id)


@blueprint.route("/keys", methods=["GET"])
@needs("administrator")
@blueprint.response(200, schemas.KeySchema(many=True))
def keys() -> Any:
    """List API keys"""
    return context().accounts.listed_keys()


@blueprint.route("/keys", methods=["POST"])
@needs("administrator")
@blueprint.doc(**openapi.taking(accounts.NewKey()))
@blueprint.response(201, schemas.NewKeySchema)
def create_key() -> dict[str, Any]:
    """Make an API key"""
    key, token = context().accounts.create_key(request_document(), caller().id)
    return asdict(key) | {"token": token, "last_used_at": None}


@blueprint.route("/keys/<key_id>", methods=["DELETE"])
@needs("administrator")
@blueprint.response(204)
def revoke_key(key_id: str) -> None:
    """Revoke an API key"""
    context().accounts.revoke_key(key_id, caller().id)


@blueprint.route("/audit", methods=["GET"])
@needs("administrator")
@blueprint.arguments(queries.AuditQuerySchema, location="query", unknown="raise")
@blueprint.response(200, schemas.ChainedEntrySchema(many=True))
def audit(query: dict[str, Any]) -> Any:
    """Read the audit log, oldest first"""
    return context().audit.page(query["after"], query["limit"], audit_filter(query))


@blueprint.route("/audit/head", methods=["GET"])
@needs("administrator")
@blueprint.response(200, schemas.AuditHeadSchema)
def audit_head() -> Any:
    """Read the number and the hash of the audit log's last entry, to keep elsewhere"""
    return context().audit.head()._asdict()


@blueprint.route("/audit.csv", methods=["GET"])
@needs("administrator")
@blueprint.arguments(queries.AuditExportSchema, location="query", unknown="exclude")
@blueprint.doc(responses={"200": openapi.content("The matching entries, oldest first.", CSV)})
def audit_csv(query: dict[str, Any]) -> Response:
    """Download the audit log"""
    with ExitStack() as stack:
        stack.enter_context(context().heavy_work())
        chunks = audit_as_csv(context().audit.all(query["after"], audit_filter(query)))
        # The oldest entries come first, so an archive that is away gets its 503. A later fault breaks the download off.
        response = attachment(chain([next(chunks)], chunks), CSV, "gustline-audit.csv")
        response.call_on_close(stack.pop_all().close)
        return response
