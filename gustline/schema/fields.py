"""The marshmallow vocabulary of requests. Every message says what is allowed."""

import difflib
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, ClassVar

from marshmallow import EXCLUDE, Schema, ValidationError, fields, missing, validates_schema

from gustline.core.errors import Fault, InvalidRequest, json_pointer, quoted
from gustline.core.units import US, Kind, UnitSystem, at_least, at_most
from gustline.schema.quantities import parse_quantity

MAX_TEXT = 200
_MAX_QUANTITY_TEXT = 40
_MAX_SUGGESTIONS = 20

# A bare number's meaning depends on the request's `units`, which nested schemas cannot otherwise see.
request_units: ContextVar[UnitSystem] = ContextVar("request_units", default=US)


class Section(Schema):
    """An object of a request. An unknown field is refused, with the nearest known name."""

    error_messages = {"type": "Must be a JSON object."}  # noqa: RUF012
    elsewhere: ClassVar[Mapping[str, str]] = {}  # a field that another edition has → what to say of it
    symbols: ClassVar[Mapping[str, str]] = {}  # an inherited field → the standard's symbol, to follow its label

    class Meta:
        unknown = EXCLUDE

    def on_bind_field(self, field_name: str, field_obj: fields.Field[Any]) -> None:
        if field_name in self.symbols and isinstance(field_obj, Described):
            field_obj.label = f"{self._declared_fields[field_name].metadata['title']} {self.symbols[field_name]}"
            field_obj.metadata = {**field_obj.metadata, "title": field_obj.label}

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _refuse_unknown_fields(self, _data: Any, original: Any, **_: Any) -> None:
        if isinstance(original, Mapping) and (unknown := [key for key in original if key not in self.fields]):
            raise ValidationError({key: [self._unknown(str(key))] for key in unknown[:_MAX_SUGGESTIONS]})

    def _unknown(self, key: str) -> str:
        if key in self.elsewhere:
            return self.elsewhere[key]
        if key == "frames":
            return "Frames are calculated only for a building under a wind standard, where they go in its structure."
        known = {name.lower(): name for name in self.fields}
        if nearest := difflib.get_close_matches(key[:80].lower(), known, n=1):
            return f"Unknown field. Did you mean '{known[nearest[0]]}'?"
        return f"Unknown field. Allowed here: {', '.join(self.fields)}."


class Described(fields.Field[Any]):
    """A field that can explain itself: to a user in an error, to a reviewer in the report, to a form.

    `clause` is the key, in the standard's clauses, of the one that a form shows beside the field. `common` keeps an
    optional field in view on a form. `Many` and `Part` take both too.
    """

    def __init__(
        self,
        label: str,
        description: str = "",
        *,
        required: bool = False,
        default: Any = None,
        clause: str = "",
        common: bool = False,
    ) -> None:
        options = {} if default is None else {"load_default": default}
        super().__init__(required=required, metadata={"title": label, "description": description}, **options)
        self.label = label
        self.clause = clause
        self.common = common

    def make_error(self, key: str, **_: Any) -> ValidationError:
        fault = "Required." if key == "required" else "Must not be null."
        return ValidationError(f"{fault} Give {self.allowed()}.")

    def allowed(self) -> str:
        raise NotImplementedError

    def json_schema(self) -> dict[str, Any]:
        raise NotImplementedError

    def display(self, value: Any) -> str:
        return str(value)


class Quantity(Described):
    """A finite number, bare or as text with its unit. `low` and `high` are in US units."""

    def __init__(
        self, label: str, kind: Kind | None, low: float, high: float, description: str = "", **options: Any
    ) -> None:
        super().__init__(label, description, **options)
        self.kind, self.low, self.high = kind, low, high

    def _limits(self) -> tuple[float, float]:
        scale = request_units.get().from_us(1, self.kind) if self.kind else 1
        return self.low * scale, self.high * scale

    def allowed(self) -> str:
        low, high = self._limits()
        return f"a number from {self.display(low)} to {self.display(high)}"

    def json_schema(self) -> dict[str, Any]:
        limits = {"minimum": self.low, "maximum": self.high}
        if self.kind is None:
            return {"type": "number", **limits}
        return {"type": ["number", "string"], "x-quantity": self.kind, "x-limits-us": limits}

    def display(self, value: float) -> str:
        return request_units.get().text(value, self.kind, digits=6)

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> float:
        if isinstance(value, str) and len(value) <= _MAX_QUANTITY_TEXT:
            try:
                value = parse_quantity(value, self.kind, request_units.get())
            except ValueError as error:
                raise ValidationError(str(error)) from None
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise ValidationError(f"{quoted(value)} is not a number. Give {self.allowed()}.")
        if abs(value) > 1e15 or math.isnan(value):
            raise ValidationError(f"Not a usable number. Give {self.allowed()}.")
        low, high = self._limits()
        if not (at_least(value, low) and at_most(value, high)):
            raise ValidationError(f"{self.display(value)} is out of range. Give {self.allowed()}.")
        # Round-off below the comparisons' own tolerance is zero: 1e-300 ft of parapet is no parapet.
        return float(value) if abs(value) > 1e-9 else 0.0


class Count(Quantity):
    """A whole number."""

    def __init__(self, label: str, low: int, high: int, description: str = "", **options: Any) -> None:
        super().__init__(label, None, low, high, description, **options)

    def allowed(self) -> str:
        return f"a whole number from {self.low} to {self.high}"

    def json_schema(self) -> dict[str, Any]:
        return super().json_schema() | {"type": "integer"}

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> int:
        number = super()._deserialize(value, attr, data)
        if not number.is_integer():
            raise ValidationError(f"{quoted(value)} is not whole. Give {self.allowed()}.")
        return int(number)


def _choice_key(text: str) -> str:
    return re.sub(r"[\s_-]+", "_", text.strip().lower())


class Choice(Described):
    """One of a few words, whatever its case and spacing. `elsewhere` says where to find a word that is not here."""

    def __init__(
        self,
        label: str,
        choices: Iterable[str],
        description: str = "",
        *,
        aliases: Mapping[str, str] | None = None,
        elsewhere: Mapping[str, str] | None = None,
        **options: Any,
    ) -> None:
        super().__init__(label, description, **options)
        self.choices = list(choices)
        self._by_key = {_choice_key(choice): choice for choice in self.choices} | dict(aliases or {})
        self._elsewhere = {_choice_key(word): advice for word, advice in (elsewhere or {}).items()}

    def allowed(self) -> str:
        return "one of: " + ", ".join(self.choices)

    def json_schema(self) -> dict[str, Any]:
        numbers = [int(choice) for choice in self.choices if choice.isdecimal()]
        return {"type": ["string", "integer"] if numbers else "string", "enum": [*self.choices, *numbers]}

    def display(self, value: str) -> str:
        return value.replace("_", " ")

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> str:
        key = _choice_key(str(value)) if isinstance(value, str | int | float) else ""
        if key not in self._by_key:
            fault = self._elsewhere.get(key, f"{quoted(value)} is not allowed.")
            raise ValidationError(f"{fault} Give {self.allowed()}.")
        return self._by_key[key]


class Flag(Described):
    def allowed(self) -> str:
        return "true or false"

    def json_schema(self) -> dict[str, Any]:
        return {"type": "boolean"}

    def display(self, value: bool) -> str:
        return "yes" if value else "no"

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> bool:
        if not isinstance(value, bool):
            raise ValidationError(f"{quoted(value)} is not allowed. Give {self.allowed()}.")
        return value


class Text(Described):
    """One line of a user's text. A whole number, such as a job number, is taken as its digits."""

    def __init__(self, label: str, description: str = "", *, max_length: int = MAX_TEXT, **options: Any) -> None:
        super().__init__(label, description, **options)
        self.max_length = max_length

    def allowed(self) -> str:
        return f"text of at most {self.max_length} characters"

    def json_schema(self) -> dict[str, Any]:
        return {"type": "string", "maxLength": self.max_length}

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise ValidationError(f"{quoted(value)} is not text. Give {self.allowed()}.")
        text = clean_text(str(value))
        if len(str(value)) > self.max_length:
            raise ValidationError(f"Too long. Give {self.allowed()}.")
        if self.required and not text:
            raise ValidationError(f"Must not be empty. Give {self.allowed()}.")
        for character in text:
            if unicodedata.category(character) in ("Cc", "Cs"):
                raise ValidationError(f"Contains U+{ord(character):04X}, which is not a printable character.")
        return text


def clean_text(text: str) -> str:
    """Users' text as it is printed: composed accents, on one line."""
    return " ".join(unicodedata.normalize("NFC", text).split())


class Many(fields.List[Any]):
    """A list whose length is checked before its members are read."""

    def __init__(
        self,
        label: str,
        member: fields.Field[Any],
        most: int,
        description: str = "",
        *,
        fewest: int = 0,
        required: bool = False,
        clause: str = "",
        common: bool = False,
    ) -> None:
        count = f"{fewest} to {most}" if fewest else f"at most {most}"
        message = f"Must be a list of {count} entries."
        super().__init__(
            member,
            required=required,
            metadata={"title": label, "description": description, "minItems": fewest, "maxItems": most},
            error_messages={"invalid": message, "null": message, "required": f"Required. {message}"},
        )
        self.label = label
        self.fewest, self.most = fewest, most
        self.clause = clause
        self.common = common

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> list[Any]:
        if not isinstance(value, list) or not self.fewest <= len(value) <= self.most:
            raise self.make_error("invalid")
        return super()._deserialize(value, attr, data, **kwargs)


class Part(fields.Nested):
    """A nested section. With `defaults`, leaving it out is the same as sending it empty."""

    def __init__(
        self,
        schema: type[Section],
        *,
        required: bool = False,
        defaults: bool = False,
        clause: str = "",
        common: bool = False,
    ) -> None:
        needs = ", ".join(name for name, field in schema._declared_fields.items() if field.required)
        options: dict[str, Any] = {"load_default": lambda: self.schema.load({})} if defaults else {}
        messages: Any = {"required": f"Required. Give an object with: {needs}.", "null": "Must be a JSON object."}
        super().__init__(schema, required=required, error_messages=messages, **options)
        self.clause = clause
        self.common = common


class Variant(fields.Field[Any]):
    """An object whose `type` selects its schema."""

    def __init__(self, schemas: Mapping[str, type[Section]], elsewhere: Mapping[str, str] | None = None) -> None:
        message = f"Give an object whose type is one of: {', '.join(schemas)}."
        super().__init__(required=True, error_messages={"required": f"Required. {message}", "null": message})
        self.schemas = {name: schema() for name, schema in schemas.items()}
        self._type = Choice("Type", schemas, elsewhere=elsewhere, required=True)

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> Any:
        if not isinstance(value, Mapping):
            raise self.make_error("null")
        try:
            name: Any = self._type.deserialize(value.get("type", missing))
        except ValidationError as error:
            raise ValidationError({"type": error.messages}) from None
        return self.schemas[name].load(value)


def as_sent(section: Any) -> Mapping[str, Any]:
    """A section as the user sent it, for rules about which fields were given; empty if it was no object."""
    return section if isinstance(section, Mapping) else {}


def only_for(sent: Mapping[str, Any], names: Iterable[str], applies: bool, what: str) -> dict[str, list[str]]:
    """Faults for fields that were sent where they would do nothing."""
    return {name: [f"Only for {what}. Remove it."] for name in names if name in sent and not applies}


def needed(schema: Schema, sent: Mapping[str, Any], names: Iterable[str], reason: str) -> dict[str, list[str]]:
    """Faults for fields that another one's value makes required."""
    described: Any = schema.fields
    return {name: [f"Required {reason}. Give {described[name].allowed()}."] for name in names if name not in sent}


def raise_any(faults: Mapping[str, list[str]]) -> None:
    if faults:
        raise ValidationError(dict(faults))


@contextmanager
def reading_in(units: UnitSystem) -> Iterator[None]:
    """Inside this block, fields read bare numbers and print quantities in `units`."""
    token = request_units.set(units)
    try:
        yield
    finally:
        request_units.reset(token)


def load(schema: Schema, document: Any, units: UnitSystem) -> dict[str, Any]:
    """The validated document, with its quantities in `units`. Raises InvalidRequest, with every fault."""
    try:
        with reading_in(units):
            loaded: dict[str, Any] = schema.load(document)
    except ValidationError as error:
        raise InvalidRequest(*faults_of(error.messages, ())) from None
    return loaded


def faults_of(messages: Any, path: tuple[str | int, ...]) -> Iterator[Fault]:
    """marshmallow's nested messages as a flat list of faults."""
    if isinstance(messages, Mapping):
        for key, inner in messages.items():
            yield from faults_of(inner, path if key == "_schema" else (*path, key))
    elif isinstance(messages, list):
        for inner in messages:
            yield from faults_of(inner, path)
    else:
        yield Fault(json_pointer(path), messages)
