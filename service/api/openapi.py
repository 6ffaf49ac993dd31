"""The OpenAPI description, with the engine's request and result schemas taken from the registry."""

from typing import Any

from flask import Flask, Response, jsonify, request
from flask_smorest import Api

from gustline import STANDARDS, Comparison, Conversion, Result, __version__
from gustline.engine import comparison_request, speed_conversion
from gustline.schema import json_schema
from gustline.schema.fields import Section
from service.api.schemas import ProblemSchema
from service.core.problems import MEDIA_TYPE
from service.http.downloads import CSV, XLSX

_EXAMPLE = {
    "standard": "asce7-22",
    "units": "us",
    "project": {"name": "Riverside office", "number": "26-014"},
    "site": {"wind_speed": 115, "exposure": "C", "risk_category": "II"},
    "structure": {
        "type": "building",
        "length": 90,
        "width": 60,
        "eave_height": 30,
        "roof": {"shape": "gable", "slope": "4:12"},
        "enclosure": "enclosed",
        "storey_heights": [15, 15],
    },
}
_COMPARISON_EXAMPLE = {
    "units": "us",
    "structure": _EXAMPLE["structure"],
    "speed": {"value": 115, "averaging": 3, "return_period": 700},
    "standards": [
        {"standard": standard, "site": {"exposure": "C", "risk_category": "II"}}
        for standard in ("asce7-22", "asce7-05")
    ],
}
_CONVERSION_EXAMPLE = {"speed": "120 mph", "from": {"averaging": "fastest_mile"}, "to": {"averaging": 3}}


def _schema_named(*names: str) -> dict[str, Any]:
    references = [{"$ref": f"#/components/schemas/{name}"} for name in names]
    return {"oneOf": references} if len(names) > 1 else references[0]


def _body(example: dict[str, Any], *names: str) -> dict[str, Any]:
    return {"required": True, "content": {"application/json": {"schema": _schema_named(*names), "example": example}}}


REQUEST_BODY = _body(_EXAMPLE, "Request")
JOB_BODY = _body(_EXAMPLE, "Request", "ComparisonRequest")
COMPARISON_BODY = _body(_COMPARISON_EXAMPLE, "ComparisonRequest")
CONVERSION_BODY = _body(_CONVERSION_EXAMPLE, "ConversionRequest")
_FILE = {"type": "string", "format": "binary"}
_BATCH = {
    "type": "object",
    "properties": {
        "jobs": {"type": "array", "items": {"type": "object"}, "description": "Requests, less what `defaults` has."},
        "defaults": {"type": "object"},
        "sweep": {
            "type": "object",
            "additionalProperties": {"type": "array"},
            "description": "Lists of values by dotted path. Each job is run with every combination.",
        },
    },
}


def taking(section: Section, responses: dict[str, Any] | None = None) -> dict[str, Any]:
    """Describes a route whose body is one section."""
    body = {"required": True, "content": {"application/json": {"schema": json_schema.of_request(section)}}}
    return {"requestBody": body, "responses": BAD_BODY | (responses or {})}


def upload(media_type: str, *other_parts: str) -> dict[str, Any]:
    """Describes a body that is a file: as the part `file`, or, if `media_type` is given, also as the whole body."""
    parts = {"file": _FILE} | {name: {"type": "string"} for name in other_parts}
    forms: dict[str, Any] = {
        "multipart/form-data": {"schema": {"type": "object", "properties": parts, "required": ["file"]}}
    }
    if media_type:
        forms[media_type] = {"schema": _FILE}
    return {"required": True, "content": forms}


def problem(description: str) -> dict[str, Any]:
    """Describes an answer that is a problem document."""
    return {"description": description, "content": {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}}


def content(description: str, media_type: str, schema: dict[str, Any] | None = None) -> dict[str, Any]:
    """Describes an answer of one media type."""
    return {"description": description, "content": {media_type: {"schema": schema} if schema else {}}}


def header(name: str, description: str) -> dict[str, Any]:
    return {"in": "header", "name": name, "description": description, "schema": {"type": "string"}}


BATCH_BODY = upload(XLSX, "defaults")
BATCH_BODY["content"] = {
    "application/json": {
        "schema": _BATCH,
        "example": {"defaults": _EXAMPLE, "sweep": {"site.wind_speed": [105, 115], "site.exposure": ["B", "C"]}},
    },
    CSV: {"schema": {"type": "string"}},
    **BATCH_BODY["content"],
}
RESULT = content("The result.", "application/json", _schema_named("Result"))
JOB_RESULT = content("The result.", "application/json", _schema_named("Result", "Comparison"))
COMPARISON = content("The comparison.", "application/json", _schema_named("Comparison"))
CONVERSION = content("The speed, with its working.", "application/json", _schema_named("Conversion"))
STORED_REQUEST = content(
    "The request, as it was fingerprinted.", "application/json", _schema_named("Request", "ComparisonRequest")
)
BAD_BODY = {
    "413": problem("The body is too large."),
    "415": problem("The body is not declared as JSON."),
    "422": problem("The request is not valid, or is outside the method. `errors` lists every fault."),
}
NOT_ACCEPTED = BAD_BODY | {"429": problem("The queue is full. `Retry-After` says when to try again.")}


class ProblemApi(Api):  # type: ignore[misc]
    """flask-smorest's own error format gives way to problem documents."""

    ERROR_SCHEMA = ProblemSchema

    def _register_error_handlers(self) -> None:
        pass

    def _openapi_json(self) -> Response:
        """Without `servers`, clients would leave a proxy's path prefix out."""
        document = dict(self.spec.to_dict())
        if request.script_root:
            document["servers"] = [{"url": request.script_root}]
        return jsonify(document)

    def _register_responses(self) -> None:
        self.spec.components.schema("Problem", schema=ProblemSchema)
        self.spec.components.response("UNPROCESSABLE_ENTITY", problem("A parameter is not valid."), lazy=True)
        self.spec.components.response("UNPROCESSABLE_CONTENT", problem("A parameter is not valid."), lazy=True)
        self.spec.components.response(
            "DEFAULT_ERROR", problem("401 or 403 without access; 503 without the store or the archive.")
        )


def describe(app: Flask) -> Any:
    """Makes the application's flask-smorest Api, with the engine's schemas among its components."""
    app.config.update(
        API_TITLE="Gustline",
        API_VERSION=__version__,
        OPENAPI_VERSION="3.1.0",
        OPENAPI_URL_PREFIX="/",
        API_SPEC_OPTIONS={
            "info": {"description": "Wind loads, as data and as stamped PDF reports."},
            "security": [{"apiKey": []}, {}],
        },
    )
    api = ProblemApi(app)
    components = api.spec.components
    components.security_scheme("apiKey", {"type": "http", "scheme": "bearer"})
    for standard in STANDARDS.values():
        components.schema(standard.id, {"title": standard.title, **json_schema.of_request(standard.schema)})
    components.schema("Request", _schema_named(*STANDARDS))
    components.schema("Result", json_schema.of_type(Result))
    components.schema("ComparisonRequest", json_schema.of_request(comparison_request.SCHEMA))
    compared = json_schema.of_type(Comparison)
    compared["properties"]["results"]["items"] = _schema_named("Result")
    components.schema("Comparison", compared)
    components.schema("ConversionRequest", json_schema.of_request(speed_conversion.SCHEMA))
    components.schema("Conversion", json_schema.of_type(Conversion))
    return api
