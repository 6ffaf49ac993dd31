"""Line loads, placed members and the schedule of openings, as the report prints them. Both storms are together."""

import math
from collections.abc import Mapping
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from gustline import Result
from gustline.core.display import Display, fixed, words, zone_name
from gustline.core.result import MemberSpan
from gustline.core.terms import significant
from gustline.exports.sheet.contents import SIGNS, Table, level_heads, schedule_note, schedule_table


class SpanCase(NamedTuple):
    name: str
    row: MemberSpan


class CladdingMembersView:
    """A result that an earlier release stored has none of these."""

    def __init__(self, result: Result, display: Display) -> None:
        self._result = result
        self._display = display
        self.schedule = schedule_table(result, display)
        self.schedule_note = schedule_note(result)
        self.line_loads = self._line_loads()

    def _line_loads(self) -> Table | None:
        result = self._result
        units = self._display.units
        in_tornado = result["tornado"]["cladding"] if result["tornado"] else result["cladding"]
        pairs = [(row, in_tornado[index]) for index, row in enumerate(result["cladding"]) if _has_line_load(row)]
        if not pairs:
            return None
        rows = []
        for name, group in groupby(pairs, key=lambda pair: _member_name(pair[0], units)):
            for index, (row, tornado_row) in enumerate(group):
                cells = [name if index == 0 else "", f"{words(row['surface']).capitalize()} {zone_name(row['zone'])}"]
                rows.append(cells + [self._pair(row, tornado_row, level["factor"]) for level in result["load_levels"]])
        headings = ["Component", "Zone", *level_heads(result)]
        return Table(f"Line loads on a member within one zone ({units['line_load']})", headings, rows, 2)

    def _pair(self, wind: Mapping[str, Any], tornado: Mapping[str, Any], factor: float) -> str:
        cells = []
        for sense, sign in SIGNS.items():
            key = f"{sense}_line_load"
            worse = tornado if sign * tornado[key] > sign * wind[key] else wind
            cell = self.line_load(worse[key] * factor)
            if worse is not wind:
                cell += "T"
            if not math.isclose(worse[key], worse[sense] * worse["width"]):
                cell += "†"
            cells.append(cell)
        return " / ".join(cells)

    def line_load(self, value: float) -> str:
        """A purlin's load is smaller than a frame's, so it has one more decimal."""
        return fixed(value, 1 if self._result["units"] == "us" else 3, signed=True)

    def line_load_note(self) -> str:
        note = "Each is the net pressure at the effective area, times the tributary width."
        cells = "".join(cell for row in self.line_loads.rows for cell in row[2:]) if self.line_loads else ""
        if "T" in cells:
            note += " T: the tornado governs."
        if "†" in cells:
            note += " †: it takes instead the pressure of a local patch, which may lie anywhere on the member."
        return note

    def spans(self) -> list[list[SpanCase]]:
        """For each placed member, its cases: pressure and suction, and then the same in a tornado."""
        names = {"positive": "Pressure", "negative": "Suction"}
        cases = [SpanCase(names[row["sense"]], row) for row in self._result.get("member_spans", [])]
        if tornado := self._result["tornado"]:
            cases += [SpanCase(f"{names[row['sense']]}, tornado", row) for row in tornado.get("member_spans", [])]
        by_member: dict[int, list[SpanCase]] = {}
        for case in cases:
            by_member.setdefault(case.row["number"], []).append(case)
        return list(by_member.values())


def _has_line_load(row: Mapping[str, Any]) -> bool:
    return bool(row["present"]) and row.get("width") is not None


def _member_name(row: Mapping[str, Any], units: Mapping[str, str]) -> str:
    name, width, area, z = itemgetter("component", "width", "area", "z")(row)
    height = "" if z is None else f", at {significant(z)} {units['length']}"
    return f"{name}: {significant(width)} {units['length']} wide, {significant(area)} {units['area']}{height}"
