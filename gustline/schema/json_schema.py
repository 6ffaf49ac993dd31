"""Requests and results described as JSON Schema, for the API's description and for forms."""

from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints, is_typeddict

from marshmallow import Schema, fields, missing

from gustline.schema.fields import Described, Many, Part, Variant

_JSON_TYPES = {str: "string", float: "number", int: "integer", bool: "boolean", NoneType: "null"}


def of_request(schema: Schema) -> dict[str, Any]:
    """The canonical spellings. The schema itself also forgives case and spacing."""
    described: dict[str, Any] = {
        "type": "object",
        "properties": {name: _of_field(field) for name, field in schema.fields.items()},
        "additionalProperties": False,
    }
    required = [name for name, field in schema.fields.items() if field.required]
    return described | {"required": required} if required else described


def _of_field(field: fields.Field[Any]) -> dict[str, Any]:
    about = {key: value for key, value in field.metadata.items() if value}
    if isinstance(field, Described):
        return about | field.json_schema() | ({} if field.load_default is missing else {"default": field.load_default})
    if isinstance(field, Many):
        return about | {"type": "array", "items": _of_field(field.inner)}
    if isinstance(field, Part):
        return of_request(field.schema)
    if isinstance(field, Variant):
        return {"oneOf": [of_request(schema) for schema in field.schemas.values()]}
    raise TypeError(f"{type(field).__name__} cannot describe itself")


def of_type(annotation: Any) -> dict[str, Any]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if is_typeddict(annotation):
        properties = {name: of_type(member) for name, member in get_type_hints(annotation).items()}
        about = {"description": annotation.__doc__} if annotation.__doc__ else {}
        required = [name for name in properties if name in annotation.__required_keys__]
        return about | {"type": "object", "properties": properties, "required": required}
    if origin is Literal:
        return {"type": "string", "enum": list(arguments)}
    if origin in (Union, UnionType):
        return {"anyOf": [of_type(member) for member in arguments]}
    if origin in (list, tuple):
        return {"type": "array", "items": of_type(arguments[0])}
    if origin is dict:
        return {"type": "object", "additionalProperties": of_type(arguments[1])}
    return {"type": _JSON_TYPES[annotation]}
