"""What the headings of a pasted schedule of windows and doors mean."""

import re
import unicodedata
from typing import NamedTuple

from gustline.core.errors import quoted
from gustline.core.units import US, Kind
from gustline.schema.quantities import parse_quantity
from gustline.spreadsheets.grid import Line
from gustline.spreadsheets.table import refusal

# A column of sizes holds a width and a height. Plain "size" does not say which is first.
SIZES = ("size", "width_by_height", "height_by_width")
KINDS: dict[str, Kind] = {
    **dict.fromkeys(("width", "height", "offset", "sill", *SIZES), "length"),
    "effective_area": "area",
}
# Of two columns for one field of text, the one whose name is earlier here is read.
_NAMES = {
    "mark": ("mark", "tag", "id", "ref", "reference", "number", "no", "window no", "door no", "type mark", "label"),
    "description": ("description", "type", "name"),
    "width": ("width", "w"),
    "height": ("height", "h", "ht"),
    "size": ("size",),
    "width_by_height": ("w x h", "wxh", "width x height", "size w x h", "size wxh", "size width x height"),
    "height_by_width": ("h x w", "hxw", "height x width", "size h x w", "size hxw", "size height x width"),
    "zone": ("wind zone", "pressure zone", "zone", "zones"),
    "wall": ("wall",),
    "offset": ("offset",),
    "sill": ("sill above ground", "sill height above ground", "sill"),
    "effective_area": ("effective area", "effective wind area"),
}
_FIELD_OF = {name: field for field, names in _NAMES.items() for name in names}
_LONGEST_HEADING = 100
_IN_EACH_CELL = ("ft in", "feet and inches", "feet inches")
_STOREY = re.compile(r"\b(level|floor|storey|story)\b", re.IGNORECASE)


class Column(NamedTuple):
    """`name` is the heading in plain words, without its `unit`."""

    heading: str
    field: str
    name: str
    unit: str


def _in_plain_words(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().replace("×", " x ")
    return " ".join(re.findall(r"[^\W_]+|['\"]", text))


def is_unit(text: str, kind: Kind) -> bool:
    if not re.match(r"[^\W\d]|['\"]", text):
        return False
    try:
        parse_quantity(f"1 {text}", kind, US)
    except ValueError:
        return False
    return True


def _column(heading: str) -> Column | None:
    """The column, if the heading is a known name, with nothing after it but perhaps a unit."""
    parts = _in_plain_words(heading[:_LONGEST_HEADING]).split()
    for length in range(len(parts), 0, -1):
        name = " ".join(parts[:length])
        rest = " ".join(parts[length:])
        field = _FIELD_OF.get(name)
        if field and (not rest or (field in KINDS and rest in _IN_EACH_CELL)):
            return Column(heading, field, name, "")
        if field in KINDS:
            unit = rest.removeprefix("in ")  # as in "Width in mm"
            if is_unit(unit, KINDS[field]):
                return Column(heading, field, name, unit)
    return None


def known_columns(line: Line) -> dict[int, Column]:
    found = {number: _column(cell) for number, cell in line.cells.items() if isinstance(cell, str)}
    return {number: column for number, column in found.items() if column}


def is_heading(line: Line) -> bool:
    fields = {column.field for column in known_columns(line).values()}
    return "mark" in fields and not fields.isdisjoint(("width", "height", *SIZES))


def read_columns(line: Line) -> dict[int, Column]:
    """The columns to read, by number. Headings that could be misread are refused."""
    by_field: dict[str, tuple[int, Column]] = {}
    in_order = sorted(known_columns(line).items(), key=lambda item: _NAMES[item[1].field].index(item[1].name))
    for number, column in in_order:
        _, first = by_field.setdefault(column.field, (number, column))
        if first is not column and column.field not in ("mark", "description"):
            raise refusal(f"Row {line.number} has both {quoted(first.heading)} and {quoted(column.heading)}. Keep one.")
    # Beside a column of storeys, a sill is likely to be above its own floor, and would take too low a pressure.
    has_storeys = any(isinstance(cell, str) and _STOREY.search(cell) for cell in line.cells.values())
    if has_storeys and "sill" in by_field and by_field["sill"][1].name == "sill":
        del by_field["sill"]

    sizes = [field for field in ("width", "height", *SIZES) if field in by_field]
    if sizes != ["width", "height"] and not (len(sizes) == 1 and sizes[0] in SIZES):
        raise refusal(
            f"Row {line.number} must have either the headings Width and Height, or one column headed Size. A unit may "
            "follow each, as in Width (mm)."
        )
    if sizes == ["size"] and ("offset" in by_field or "sill" in by_field):
        raise refusal("With a place, it matters which size is the width. Head the column Size (W x H) or Size (H x W).")
    return dict(by_field.values())
