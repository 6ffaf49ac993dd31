"""A result's line loads, placed members and schedule of openings as flat rows, once for each load level."""

from collections.abc import Iterator
from typing import Any

from gustline.spreadsheets.summary import storms_of

_LINE_LOADS = ("positive_line_load", "negative_line_load")
_MEMBER = "component number sense"
COLUMNS = {
    "line_loads": "component surface zone area width z positive_line_load negative_line_load load_level",
    "member_spans": f"{_MEMBER} place span width area moment moment_at start_reaction end_reaction load_level",
    "span_loads": f"{_MEMBER} start end surface zone pressure line_load load_level",
    "opening_schedule": "mark description wall offset sill width height area zones positive negative "
    "positive_is_minimum negative_is_minimum load_level",
}
KINDS = {
    **dict.fromkeys(("width", "height", "sill", "span", "moment_at"), "length"),
    **dict.fromkeys(("line_load", *_LINE_LOADS), "line_load"),
    **dict.fromkeys(("start_reaction", "end_reaction"), "force"),
}
_FACTORED = ("positive", "negative", "pressure", "line_load", "moment", "start_reaction", "end_reaction", *_LINE_LOADS)


def rows_at_each_level(result: Any, name: str) -> Iterator[dict[str, Any]]:
    for level in result["load_levels"]:
        for hazard, loads in storms_of(result):
            for row in _rows(loads, name):
                factored = {key: row[key] * level["factor"] for key in _FACTORED if key in row}
                yield row | factored | {"hazard": hazard, "load_level": level["name"]}


def _rows(loads: Any, name: str) -> list[dict[str, Any]]:
    """A result that an earlier version stored has none."""
    if name == "line_loads":
        return [row for row in loads["cladding"] if row["present"] and row.get("width") is not None]
    if name == "span_loads":
        return [span | step for span in loads.get("member_spans", []) for step in span["steps"]]
    return list(loads.get(name, []))
