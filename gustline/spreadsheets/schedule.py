"""A schedule of windows and doors, as it is pasted from a spreadsheet. Every size is given its unit."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from gustline.core.errors import Fault, InvalidRequest, quoted
from gustline.core.units import US
from gustline.schema.opening_schedule import MAX_SCHEDULED, ScheduledOpening
from gustline.schema.quantities import parse_quantity
from gustline.spreadsheets.catalogue import Leaf
from gustline.spreadsheets.cells import CellReader
from gustline.spreadsheets.csv_file import read_csv
from gustline.spreadsheets.decimals import Decimals, decimals_of, stated_mark
from gustline.spreadsheets.grid import HEADING_SEARCH, Cell, Line, row_list
from gustline.spreadsheets.schedule_headings import (
    KINDS,
    SIZES,
    Column,
    is_heading,
    is_unit,
    known_columns,
    read_columns,
)
from gustline.spreadsheets.table import refusal

_FIELDS: Mapping[str, Any] = ScheduledOpening().fields
_BY = re.compile(r"\s*[x×*]\s*", re.IGNORECASE)
_ONLY_DIGITS = re.compile(r"[\d\s.,/½¼¾+-]+")
_LAST_UNIT = re.compile(r"[\d\s.,/½¼¾-]+([a-z]+|[\"”″'’′])", re.IGNORECASE)
_TOTAL = re.compile(r"((sub-?|grand )?totals?|sum):?", re.IGNORECASE)
_NOTHING = ("-", "–", "—", "n/a")


class Schedule(NamedTuple):
    """`openings` are entries for a request's `opening_schedule`. `notes` tell how the text was read."""

    openings: list[dict[str, str]]
    notes: list[str]


class _Section(NamedTuple):
    """A row of headings, and the rows under it."""

    headings: Line
    columns: dict[int, Column]
    lines: list[Line]


def read_schedule(text: str, *, unit: str = "", decimal: str = "") -> Schedule:
    """`unit` is that of a length which has none in its cell or its heading. Raises InvalidRequest, with every fault."""
    if unit and not is_unit(unit, "length"):
        raise refusal(f"{quoted(unit)} is not a unit of length.")
    grid = read_csv(text.lstrip("\ufeff"), [], score=_heading_score)
    sections = _sections(grid.lines)
    mark = stated_mark(decimal)
    decimals = Decimals(mark, stated=True) if mark else decimals_of(_numbers(sections), grid.delimiter)
    openings = []
    faults = []
    skipped = []
    for section in sections:
        sized = [number for number, column in section.columns.items() if column.field in ("width", "height", *SIZES)]
        for line in section.lines:
            try:
                _check_alignment(line, section)
                is_total = _TOTAL.fullmatch(str(next(iter(line.cells.values()))))
                if any(number in line.cells for number in sized) and not is_total:
                    openings.append(_opening(line, section.columns, unit, decimals))
                else:
                    skipped.append(_named(line))
            except ValueError as error:
                faults.append(Fault("", f"Row {line.number}{error}"))
    if faults:
        raise InvalidRequest(*faults)
    if not 0 < len(openings) <= MAX_SCHEDULED:
        raise refusal(f"There are {len(openings)} rows with sizes. A schedule has from 1 to {MAX_SCHEDULED}.")
    above = [_named(line) for line in grid.lines if line.number < sections[0].headings.number]
    return Schedule(openings, _notes(sections, above + skipped))


def _named(line: Line) -> str:
    return f"{line.number} ({quoted(next(iter(line.cells.values())))})"


def _heading_score(lines: Sequence[Line]) -> int:
    return max((len(known_columns(line)) for line in lines[:HEADING_SEARCH]), default=0)


def _sections(lines: Sequence[Line]) -> list[_Section]:
    """A schedule may repeat its headings, or have others for its doors. A row of units may follow them."""
    sections: list[_Section] = []
    for line in lines:
        # A row with sizes may hold such words as "No" and "W" too.
        has_sizes = sections and any(str(cell)[0].isdecimal() for cell in line.cells.values())
        if not has_sizes and is_heading(line):
            sections.append(_Section(line, read_columns(line), []))
        elif sections and not sections[-1].lines and (units := _row_of_units(line, sections[-1].columns)):
            sections[-1].columns.update(units)
        elif sections:
            sections[-1].lines.append(line)
    if not sections:
        raise refusal("No headings were found. Copy them too, such as Mark, Width and Height.")
    return sections


def _row_of_units(line: Line, columns: Mapping[int, Column]) -> dict[int, Column]:
    """The columns with their units, if the row holds nothing else."""
    with_units = {}
    for number, cell in line.cells.items():
        column = columns.get(number)
        unit = str(cell).strip("()[]")
        if column and column.field in KINDS and is_unit(unit, KINDS[column.field]) and column.unit in ("", unit):
            with_units[number] = column._replace(unit=unit)
        elif column and unit not in _NOTHING:
            return {}
    return with_units


def _numbers(sections: Sequence[_Section]) -> list[str]:
    texts = []
    for _, columns, lines in sections:
        numeric = [number for number, column in columns.items() if column.field in KINDS]
        texts += [str(line.cells.get(number, "")) for line in lines for number in numeric]
    return texts


def _check_alignment(line: Line, section: _Section) -> None:
    """A cell under no heading may be a size's inches, or show that a decimal comma has split a number."""
    first = min(section.headings.cells)
    stray = [cell for number, cell in line.cells.items() if number > first and number not in section.headings.cells]
    if stray:
        raise ValueError(
            f" has {quoted(stray[0])} under no heading. Give each column a heading, and each size one cell."
        )
    if line.width > section.headings.width:
        raise ValueError(" has more cells than the headings have. Give each size one cell.")


def _opening(line: Line, columns: Mapping[int, Column], unit: str, decimals: Decimals) -> dict[str, str]:
    opening: dict[str, str] = {}
    for number, column in columns.items():
        cell = line.cells.get(number)
        if cell is None or str(cell).lower() in _NOTHING:
            continue
        usual_unit = unit if KINDS.get(column.field) == "length" else ""
        try:
            if column.field in SIZES:
                opening |= _sizes(str(cell), column, usual_unit, decimals)
            else:
                opening[column.field] = _value(cell, column.field, column.unit or usual_unit, decimals)
        except ValueError as error:
            raise ValueError(f", {column.heading}: {error}") from None
    if lacking := [name for name in ("mark", "width", "height") if name not in opening]:
        raise ValueError(f" has no {lacking[0]}.")
    return {name: opening[name] for name in _FIELDS if name in opening}


def _sizes(text: str, column: Column, usual_unit: str, decimals: Decimals) -> dict[str, str]:
    parts = _BY.split(text)
    if len(parts) != 2:
        raise ValueError(f"{quoted(text)} is not two sizes, such as 900 x 2100 mm or 3'-0\" x 6'-8\".")
    last_unit = _LAST_UNIT.fullmatch(parts[1])
    unit = last_unit[1] if last_unit else column.unit or usual_unit  # in "36 x 48 in", the unit is of both
    names = ("height", "width") if column.field == "height_by_width" else ("width", "height")
    return {name: _value(part, name, unit, decimals) for name, part in zip(names, parts, strict=True)}


def _value(cell: Cell, name: str, unit: str, decimals: Decimals) -> str:
    field = _FIELDS[name]
    text = str(CellReader(Leaf((name,), field, field.label, ""), "", None, decimals).read(cell))
    if name == "wall":
        return text.lower().removesuffix(" wall")
    if name == "zone":
        return re.sub(r"^(\d)[.,]0+$", r"\1", text)
    if name not in KINDS:
        return " ".join(text.split())
    if _ONLY_DIGITS.fullmatch(text) and text != "0":
        if not unit:
            choice = " Or choose the unit of bare lengths." if KINDS[name] == "length" else ""
            raise ValueError(f"{quoted(cell)} has no unit. Write it in the heading.{choice}")
        text = f"{text} {unit}"
    parse_quantity(text, KINDS[name], US)
    return text


def _notes(sections: Sequence[_Section], skipped: Sequence[str]) -> list[str]:
    notes = []
    unread: dict[str, None] = {}
    for headings, columns, _ in sections:
        unread |= {quoted(cell): None for number, cell in headings.cells.items() if number not in columns}
    if unread:
        notes.append(f"Not read: {row_list(list(unread), 'column')}.")
    if skipped:
        notes.append(f"Left out, as no window or door: {row_list(skipped)}.")
    if any(column.field == "sill" for section in sections for column in section.columns.values()):
        notes.append("Sills were read as heights above the ground, not above a floor.")
    elif any("sill" in heading.lower() for heading in unread):
        notes.append(
            "Those sills may be above a floor, so each row takes the worst height. If they are above the ground, head "
            "the column Sill above ground."
        )
    return notes
