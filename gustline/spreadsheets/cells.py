"""From a cell to a request's value. What is plainly wrong is passed on: the engine says best what is allowed."""

import math
import re
from typing import Any

from gustline.core.errors import quoted
from gustline.core.units import US, UnitSystem
from gustline.schema.fields import Count, Flag, Text
from gustline.schema.quantities import parse_quantity
from gustline.spreadsheets.catalogue import Leaf
from gustline.spreadsheets.decimals import MAX_NUMBER_TEXT, Decimals, bare_number
from gustline.spreadsheets.formats import plain, read_format, shown_text
from gustline.spreadsheets.grid import Cell, Formatted, Unreadable
from gustline.spreadsheets.headings import is_numeric, is_stated_unit, unit_fits

_FLAGS = {
    **dict.fromkeys(("yes", "y", "true", "1", "wahr", "vrai", "verdadero"), True),
    **dict.fromkeys(("no", "n", "false", "0", "falsch", "faux", "falso"), False),
}
_ERROR = re.compile(r"#(N/A|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!|NAME\?|#{3,})|Err:\d{3}")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exports protect leading zeros
_DATE_OR_TIME = re.compile(
    r"\d+:\d\d:\d\d.*|\d+:\d\d ?[ap]m|\d+([-/.])\d+\1\d+([ T].*)?|\d+(-|\. )[^\W\d]{3,4}\.?(-\d+)?|[^\W\d]{3,4}-\d+",
    re.IGNORECASE,
)
_POINTS_AS_THOUSANDS = re.compile(r"\d+(\.\d{3})+")  # 1.200.000 is no date
_AS_TEXT = "Format the column as Text and type the value again."
_REPEAT = re.compile(r"([1-9][0-9]{0,2}) ?[x×@] ?(.+)", re.IGNORECASE)  # as in 3 x 12
_MAX_VALUES = 1000
_SECONDS_A_DAY = 86400


class CellReader:
    """Reads one column for one kind of row. Raises ValueError with a message for the user."""

    def __init__(self, leaf: Leaf, unit: str, units: UnitSystem | None, decimals: Decimals) -> None:
        self._leaf = leaf
        self._decimals = decimals
        self._unit = ""  # the heading's unit, where it must be added to each bare number
        self._wrong_unit = ""  # the heading's unit, where this field cannot have it
        if unit and not unit_fits(unit, leaf):
            self._wrong_unit = unit
        elif leaf.kind or not is_stated_unit(unit, leaf):
            self._unit = unit
        self._is_ratio = leaf.kind is None and not isinstance(leaf.field, Count)
        self._is_degrees = leaf.kind == "angle" and self._is_default_unit(US)
        if units and not leaf.kind_varies and self._is_default_unit(units):
            self._unit = ""

    def _is_default_unit(self, units: UnitSystem) -> bool:
        """Whether the heading's unit is the one that a bare number has anyway in this system."""
        if not self._unit:
            return True
        kind = self._leaf.kind
        return kind is not None and parse_quantity(f"1 {self._unit}", kind, units) == 1

    def read(self, cell: Cell) -> Any:
        if isinstance(cell, Unreadable):
            raise ValueError(cell.reason)
        if self._wrong_unit:
            raise ValueError(f"Under this row's standard, {quoted(self._wrong_unit)} is not a unit of this field.")
        if isinstance(cell, str):
            if _ERROR.fullmatch(cell):
                raise ValueError(f"The cell holds the spreadsheet error {cell}.")
            if match := _KEPT_AS_TEXT.fullmatch(cell):
                cell = match[1]
        if not self._leaf.is_list:
            return self._read_value(cell)
        if isinstance(cell, str):
            return [self._read_value(part) for part in self._split(cell)]
        return [self._read_value(cell)]

    def _read_value(self, cell: str | float | Formatted) -> Any:
        field = self._leaf.field
        if isinstance(cell, Formatted):
            cell = self._as_shown(cell)
        elif isinstance(cell, str) and is_numeric(self._leaf) and len(cell) <= MAX_NUMBER_TEXT:
            if _DATE_OR_TIME.fullmatch(cell) and not _POINTS_AS_THOUSANDS.fullmatch(cell):
                raise ValueError(f"{quoted(cell)} is a date or a time, as Excel makes of 4/12 or 4:12. {_AS_TEXT}")
            cell = self._decimals.with_point(cell)
        if is_numeric(self._leaf):
            return self._quantity(cell)
        text = cell if isinstance(cell, str) else plain(cell)
        if isinstance(field, Text):
            return text
        text = re.sub(r"^([0-9]+)[.,]0{1,2}$", r"\1", text)  # a choice of 2.00 is 2
        if isinstance(field, Flag):
            return _FLAGS.get(text.lower(), text)
        return text

    def _as_shown(self, cell: Formatted) -> str | float:
        """A formatted number as the user sees it, with any unit or percent sign that the format adds."""
        number_format = read_format(cell.format)
        is_angle = self._leaf.kind == "angle"
        if number_format.is_date:
            # Excel makes a time of a slope such as 4:12. Only a run of 12 can be read back with certainty, because
            # Excel carries 1:75 over into 2:15.
            days = min(max(cell.number, 0), 9)
            hours, seconds = divmod(round(days * _SECONDS_A_DAY, 3), 3600)
            if is_angle and cell.number < 2 and seconds == 12 * 60:
                return f"{hours:.0f}:12"
            raise ValueError(f"The cell holds a date or a time, as Excel makes of 4/12, 1:4 or 26-01. {_AS_TEXT}")
        if isinstance(self._leaf.field, Text):
            return shown_text(cell.number, number_format)
        if is_angle and "/" in number_format.digits:
            raise ValueError(f"The cell holds a fraction, which is no angle. Give degrees, or 4:12. {_AS_TEXT}")
        if number_format.is_percent:
            return f"{plain(cell.number * 100)}%"
        if number_format.before or number_format.after:
            return f"{number_format.before}{plain(cell.number)}{number_format.after}"
        return cell.number

    def _quantity(self, cell: str | float) -> Any:
        if self._is_ratio and isinstance(cell, str) and cell.endswith("%"):
            percent = bare_number(cell[:-1])
            if percent is None or not math.isfinite(percent):
                return cell
            return float(plain(percent / 100))
        number = bare_number(cell) if isinstance(cell, str) else cell
        if number is None:
            return cell
        if not math.isfinite(number):
            raise ValueError(f"{quoted(cell)} is not a usable number.")
        if self._is_degrees and 0 < number < 1:
            raise ValueError(
                f"{plain(number)} is ambiguous: it may be a ratio, or what is left of a 4:12 that Excel made a time. "
                f"Write the unit in the cell, as in {number:.3g} deg, 25% or 4:12."
            )
        if self._is_ratio and self._unit == "%":
            return float(plain(number / 100))
        value = int(number) if number.is_integer() and abs(number) < 1e15 else number
        return f"{value} {self._unit}" if self._unit else value

    def _split(self, text: str) -> list[str]:
        """The values in a list's cell, with each repeat such as `3 x 12` written out."""
        if isinstance(self._leaf.field, Text):
            # A name may hold commas and numbers, and means nothing by them.
            return [name.strip() for name in re.split(r";\s*|\n", text.rstrip(";"))]
        values: list[str] = []
        for spaced_part in self._parts(text):
            part = spaced_part.strip()
            if not part:
                raise ValueError(f"{quoted(text)} has an empty place in its list.")
            if re.search(r"\d\s\d{3}(?!\d)", part):
                raise _unclear_list(text)
            if repeat := _REPEAT.fullmatch(part):
                count, value = repeat.groups()
                values += [value] * int(count)
            else:
                values.append(part)
            if len(values) > _MAX_VALUES:
                raise ValueError(f"The list has more than {_MAX_VALUES} values.")
        return values

    def _parts(self, text: str) -> list[str]:
        """Splits a list's cell at its separators. Raises ValueError where a comma could be read in two ways."""
        has_decimal_commas = self._decimals.mark == ","
        if text.startswith("[") and text.endswith("]"):
            text = text[1:-1]
            # As in [1,05] or [1,5, 2,5].
            has_comma_in_number = re.search(r",0\d|\d,\d.*,\s|,\s.*\d,\d", text)
            if not has_decimal_commas and ";" not in text and not has_comma_in_number:
                return text.split(",")
        for separator in (r"[;|\n]", r",\s"):
            parts = re.split(separator, text.rstrip(";"))
            if len(parts) > 1:
                return parts
        is_spaced_numbers = re.fullmatch(r"[\d.,]+(\s+[\d.,]+)+", text)
        may_have_spaced_thousands = re.search(r"\s\d{3}(?!\d)", text)
        if is_spaced_numbers and not may_have_spaced_thousands:
            return text.split()
        is_stated_thousands = self._decimals.stated and re.fullmatch(r"\d,\d{3}", text)
        if "," not in text or has_decimal_commas or is_stated_thousands:
            return [text.rstrip(";")]
        # 1,200,900 may be one value, two or three, and 15,15 one or two.
        may_have_thousands = re.search(r",\d{3}(?!\d)", text)
        may_be_decimal = text.count(",") == 1 and "." not in text and not self._decimals.stated
        if may_have_thousands or may_be_decimal:
            raise _unclear_list(text)
        return text.split(",")


def _unclear_list(text: str) -> ValueError:
    return ValueError(
        f"{quoted(text)} is ambiguous: it may be one value or several. Put semicolons between values, and use no "
        "thousands separator. For a decimal comma, set the option decimal to comma."
    )
