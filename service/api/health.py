"""Health, metrics, and the certificate that checks a stamp."""

from typing import Any

from flask import Response
from flask_smorest import Blueprint

from gustline.backend.store.measures import measure
from service.api import openapi
from service.api.metrics import exposition
from service.api.schemas import HealthSchema
from service.api.upkeep import upkeep_metrics
from service.auth.access import needs
from service.core.context import context
from service.core.problems import Problem

blueprint = Blueprint("operations", __name__, description="These need no API key.")


@blueprint.route("/healthz", methods=["GET"])
@needs("public")
@blueprint.doc(security=[])
@blueprint.response(200, HealthSchema)
def liveness() -> dict[str, Any]:
    """The API is running"""
    return {"status": "ok"}


@blueprint.route("/readyz", methods=["GET"])
@needs("public")
@blueprint.doc(security=[], responses={"503": openapi.problem("Redis is down, or no worker is alive.")})
@blueprint.response(200, HealthSchema)
def readiness() -> dict[str, Any]:
    """Redis answers and a worker is alive"""
    workers = context().installation.live_workers()
    if not workers:
        raise Problem(503, "no-worker", "No worker is alive. Jobs are accepted, and wait.", {"Retry-After": "2"})
    return {"status": "ok", "workers": len(workers)}


@blueprint.route("/metrics", methods=["GET"])
@needs("public")
@blueprint.doc(security=[], responses={"200": openapi.content("In Prometheus's text format.", "text/plain")})
def metrics() -> Response:
    """Queues, durations, failures, disks, backups and expiries"""
    text = exposition(measure(context().client), upkeep_metrics(context()))
    return Response(text, content_type="text/plain; version=0.0.4; charset=utf-8")


@blueprint.route("/v1/stamp-certificate.pem", methods=["GET"])
@needs("public")
@blueprint.doc(security=[], responses={"200": openapi.content("The certificate.", "application/x-pem-file")})
def stamp_certificate() -> Response:
    """The certificate to trust, for checking stamps in a PDF reader"""
    certificate = context().installation.stamp_certificate()
    if certificate is None:
        raise Problem(503, "no-worker", "The stamp key is made when the first worker starts.", {"Retry-After": "2"})
    return Response(certificate, mimetype="application/x-pem-file")
