"""The Flask application."""

from flask import Flask, Response

from gustline.backend.settings import Settings
from gustline.schema.quantities import unit_registry
from gustline.spreadsheets import MAX_UPLOAD_BYTES
from report_templates.glyphs import printable
from service import web
from service.api import (
    accounts,
    batches,
    calculations,
    docs,
    exports,
    health,
    jobs,
    openapi,
    own_seals,
    rechecks,
    seals,
    tables,
)
from service.api.polling import refuse_other_preconditions
from service.auth.access import check_access
from service.auth.proxies import BehindProxy
from service.core import problems
from service.core.context import Context
from service.http import download_log, request_ids
from service.http.slow_clients import read_strangers_body


def create_app(settings: Settings) -> Flask:
    app = Flask(__name__)
    app.wsgi_app = BehindProxy(app.wsgi_app, settings.trusted_proxies)  # type: ignore[method-assign]
    app.config["MAX_CONTENT_LENGTH"] = MAX_UPLOAD_BYTES + 1
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.extensions["gustline"] = Context(settings)
    request_ids.install(app)
    app.before_request(check_access)
    app.before_request(read_strangers_body)
    app.before_request(refuse_other_preconditions)
    app.after_request(_add_safety_headers)
    download_log.install(app)
    problems.install(app)
    api = openapi.describe(app)
    for routes in (jobs, exports, batches, calculations, tables, seals, own_seals, accounts, rechecks, health):
        api.register_blueprint(routes.blueprint)
    app.register_blueprint(docs.blueprint)
    web.install(app)
    # Loaded now, so that no request pays for them.
    unit_registry()
    printable()
    return app


def _add_safety_headers(response: Response) -> Response:
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers.setdefault("Content-Security-Policy", docs.CONTENT_POLICY)
    response.headers["Referrer-Policy"] = "same-origin"
    response.headers.setdefault("Cache-Control", "private, no-cache")
    return response
