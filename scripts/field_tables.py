"""The docs' tables of request fields, from the schemas."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from marshmallow import missing

from gustline import STANDARDS
from gustline.schema.fields import Described, Many, Part, Variant
from gustline.schema.opening_schedule import opening_schedule_field
from gustline.schema.request import BuildingOutline, BuildingShape, Request, Topography, components_field
from gustline.wind.speeds import GivenBasis

_HEADS = ["Field", "Allowed", "Meaning"]
# These have a table of their own, or are explained on the page about requests.
_NOT_SITE_OR_OPTIONS = ("standard", "units", "structure", "overrides", "load_effects")


class Row(NamedTuple):
    field: str
    allowed: str
    meaning: str


def table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A Markdown table."""
    rule = ["---"] * len(heads)
    return "".join(f"| {' | '.join(cells)} |\n" for cells in (heads, rule, *rows))


def _allowed(field: Described) -> str:
    return field.allowed().removeprefix("a number from ").removeprefix("one of: ")


def _meaning(field: Described, path: str) -> str:
    sentences = []
    path_says_label = path.replace("_", " ").lower().endswith(field.label.lower())
    if not path_says_label:
        sentences.append(f"{field.label}.")
    if field.metadata["description"]:
        sentences.append(field.metadata["description"])
    default = field.load_default
    if isinstance(default, bool):
        default = str(default).lower()
    if default is not missing:
        sentences.append(f"Default `{default}`.")
    return " ".join(sentences)


def _rows(field: Any, path: str) -> Iterator[Row]:
    """The field's own row, and the rows of any fields inside it."""
    name = f"`{path}` *" if field.required else f"`{path}`"
    if isinstance(field, Described):
        yield Row(name, _allowed(field), _meaning(field, path))
    elif isinstance(field, Many):
        yield Row(name, f"a list of at most {field.most}", field.metadata["description"])
        yield from _rows(field.inner, f"{path}[]")
    elif path.endswith(".building") and isinstance(field.schema, BuildingOutline):
        yield Row(name, "an object", "A building's `length`, `width`, `eave_height`, `roof` and `parapet_height`.")
    else:
        for member, inner in field.schema.fields.items():
            if member != "type":
                yield from _rows(inner, f"{path}.{member}")


def _shared_rows() -> list[Row]:
    parts = {
        "project": Request().fields["project"],
        "site.wind_speed_basis": Part(GivenBasis),
        "site.topography": Part(Topography),
        "structure": Part(BuildingShape),
        "components": components_field(),
        "opening_schedule": opening_schedule_field(),
        "report": Request().fields["report"],
    }
    rows: list[Row] = []
    for path, field in parts.items():
        rows += _rows(field, path)
    return rows


def shared_fields() -> str:
    """The table of the fields that all standards have."""
    return table(_HEADS, _shared_rows())


def _sections(schema: Any) -> Iterator[tuple[str, list[Row]]]:
    """The title and the rows of each of one standard's tables."""
    shared = _shared_rows()

    site_and_options: list[Row] = []
    for name, field in schema.fields.items():
        if name not in _NOT_SITE_OR_OPTIONS:
            site_and_options += _rows(field, name)
    yield "Site and options", [row for row in site_and_options if row not in shared]

    variant: Variant = schema.fields["structure"]
    for kind, structure in variant.schemas.items():
        rows = list(_rows(Part(type(structure)), "structure"))
        if kind == "building":
            rows = [row for row in rows if row not in shared]
        yield f"Type `{kind}`", rows

    if "overrides" in schema.fields:
        overrides = []
        for name, override in schema.fields["overrides"].schema.fields.items():
            value = override.schema.fields["value"]
            overrides.append(Row(f"`{name}`", _allowed(value), f"{value.label}."))
        yield "Overrides", overrides


def _merged_rows(standards_by_row: dict[Row, list[str]]) -> list[Row]:
    """Keeps the variants of one field together. A row that only some of the standards have says which."""
    most_standards = max(len(standard_ids) for standard_ids in standards_by_row.values())
    field_order = list(dict.fromkeys(row.field for row in standards_by_row))
    merged = []
    for row in sorted(standards_by_row, key=lambda row: field_order.index(row.field)):
        standard_ids = standards_by_row[row]
        meaning = row.meaning
        if len(standard_ids) < most_standards:
            meaning = f"{meaning} In {', '.join(standard_ids)}.".strip()
        merged.append(Row(row.field, row.allowed, meaning))
    return merged


def standard_fields(standard_ids: Sequence[str]) -> str:
    """The tables of the fields that these standards have beside the shared ones."""
    sections: dict[str, dict[Row, list[str]]] = {}
    for standard_id in standard_ids:
        for title, rows in _sections(STANDARDS[standard_id].schema):
            for row in rows:
                standards_by_row = sections.setdefault(title, {})
                standards_by_row.setdefault(row, []).append(standard_id)
    return "\n".join(f"## {title}\n\n{table(_HEADS, _merged_rows(rows))}" for title, rows in sections.items())
