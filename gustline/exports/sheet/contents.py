"""The sheet's words and tables."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from gustline.core.display import Display, governing_cladding, words, zone_name
from gustline.core.result import Loads, Result, ScheduledOpening
from gustline.core.terms import significant
from gustline.core.units import with_unit
from gustline.exports import Origin
from gustline.schema.fields import clean_text

TITLE = "Wind design data"
_SOURCES = ("/site/wind_speed_source", "/site/reference_pressure_source")
# The assumptions that say how to read the cladding table, among those of the whole calculation.
_ABOUT_CLADDING = re.compile(r"[Cc]ladding|\bGCp\b|\b[Zz]ones? [A-Z\d]|overhang|parapet|guard|panel")
SIGNS = {"positive": 1, "negative": -1}


class Table(NamedTuple):
    """The first `text_columns` columns hold words, and the rest numbers."""

    title: str
    headings: list[str]
    rows: list[list[str]]
    text_columns: int = 1


class Contents(NamedTuple):
    heading: list[str]  # the project, the standard, and where the sheet comes from
    notice: str
    data: list[tuple[str, str]]
    notes: list[str]
    cautions: list[str]
    tables: list[Table]
    schedule: Table | None


def contents(result: Result, origin: Origin) -> Contents:
    display = Display(result)
    tables = _cladding_tables(result, result, "Components and cladding", display)
    if result["tornado"]:
        tables += _cladding_tables(result, result["tornado"], "Components and cladding in a tornado", display)
    return Contents(
        heading=_heading(result, origin),
        notice=clean_text(origin.notice),
        data=_data(result),
        notes=_notes(result, display),
        cautions=_cautions(result),
        tables=tables,
        schedule=schedule_table(result, display),
    )


def _heading(result: Result, origin: Origin) -> list[str]:
    project = result["project"]
    revision = f"revision {project['revision']}" if project.get("revision") else ""
    named = " · ".join(part for part in (project.get("number"), project.get("name"), revision) if part)
    job = f", job {origin.job_id}" if origin.job_id else ""
    made_by = f"From Gustline {result['engine_version']}{job}. Only its report can be signed or sealed."
    return [f"Project: {named}", made_by] if named else [made_by]


def _data(result: Result) -> list[tuple[str, str]]:
    data = [("Standard", result["title"])]
    data += [(datum["label"], datum["text"]) for datum in result["design_data"]]
    data += [(entry["label"], entry["text"]) for entry in result["inputs"] if entry["pointer"] in _SOURCES]
    return data


def _notes(result: Result, display: Display) -> list[str]:
    rows = governing_cladding(result)
    notes = ["Pressures are net. A positive one acts toward the surface, and a negative one away from it."]
    if len({row["area"] for row in rows if row["typical"]}) > 1:
        notes.append("Read the table at the effective wind area. Between two areas, use the smaller one's pressure.")
    if clause := result["captions"].get("cladding_minimum"):
        notes.append(f"* marks the minimum pressure of {clause}.")
    if result["tornado"]:
        notes.append("Design each component for the worse of the wind and the tornado.")
    if result["zones"]:
        notes.append(_how_to_read_views(result, display))
    for size in result["zone_dimensions"]:
        notes.append(
            f"{size['label']} = {display.quantity(size['value'], 'length')}: {zone_name(size['description'])}."
        )
    notes += [assumption for assumption in result["assumptions"] if _ABOUT_CLADDING.search(assumption)]
    if result.get("opening_schedule"):
        notes.append(schedule_note(result))
    return notes


def _how_to_read_views(result: Result, display: Display) -> str:
    note = f"Zones are dimensioned in {display.units['length']}: the roof in plan, and each wall as seen from outside."
    if result["geometry"] and (overhang := result["geometry"]["overhang"]):
        note += f" The roof overhangs the walls, shown dashed, by {display.quantity(overhang, 'length')}."
    return note


def _cautions(result: Result) -> list[str]:
    """Every warning and override, since any of them may bear on a pressure."""
    cautions = [warning["message"] for warning in result["warnings"]]
    for override in result["overrides"]:
        value = with_unit(significant(override["value"], 6), override["unit"])
        cautions.append(f"{words(override['symbol'])} is overridden to {value}. Reason: {override['reason']}")
    used = result["tables_used"]
    if unchecked := [table for table in used if not table.get("checked")]:
        cautions.append(
            f"Of the {len(used)} tables used, {len(unchecked)} had not been checked against the printed standard."
        )
    return cautions


def area_heads(areas: Sequence[float], captions: Mapping[str, str], unit: str) -> list[str]:
    """The end columns hold for all smaller and larger areas, unless the captions say that they are exact."""
    heads = [f"{significant(area, 3)} {unit}" for area in areas]
    if captions.get("smallest_area") != "exact":
        heads[0] = f"≤ {heads[0]}"
    if captions.get("largest_area") != "exact":
        heads[-1] = f"≥ {heads[-1]}"
    return heads


def _cladding_tables(result: Result, storm: Loads, title: str, display: Display) -> list[Table]:
    """A table for each load level; or, where the area plays no part, one with a column for each level."""
    by_zone: dict[str, list[Any]] = {}
    for row in governing_cladding(storm):
        if row["typical"]:
            by_zone.setdefault(f"{words(row['surface']).capitalize()} {zone_name(row['zone'])}", []).append(row)
    areas = sorted({row["area"] for rows in by_zone.values() for row in rows})
    levels = result["load_levels"]
    unit = display.units["pressure"]
    if not areas:
        return []
    if len(areas) == 1:
        cells = [
            [zone, *(_pair(row, level["factor"], display) for level in levels)] for zone, (row,) in by_zone.items()
        ]
        return [Table(f"{title}, for any area ({unit})", ["Zone", *level_heads(result)], cells)]
    headings = ["Zone", *area_heads(areas, storm["captions"], display.units["area"])]
    tables = []
    for level in levels:
        cells = []
        for zone, rows in by_zone.items():
            at_area = {row["area"]: _pair(row, level["factor"], display) for row in rows}
            cells.append([zone, *(at_area.get(area, "–") for area in areas)])
        tables.append(Table(f"{title}, {level['name']} level ({unit})", headings, cells))
    return tables


def level_heads(result: Result) -> list[str]:
    return [level["name"].capitalize() for level in result["load_levels"]]


def _pressure(row: Mapping[str, Any], sense: str, factor: float, display: Display) -> str:
    star = "*" if row[f"{sense}_is_minimum"] else ""
    return display.number(row[sense] * factor, "pressure", signed=True) + star


def _pair(row: Mapping[str, Any], factor: float, display: Display) -> str:
    return " / ".join(_pressure(row, sense, factor, display) for sense in SIGNS)


def schedule_table(result: Result, display: Display) -> Table | None:
    """The windows and doors, each with the worse of the wind and any tornado."""
    scheduled = result.get("opening_schedule")
    if not scheduled:
        return None
    in_tornado = result["tornado"]["opening_schedule"] if result["tornado"] else scheduled
    length, area, pressure = (display.units[kind] for kind in ("length", "area", "pressure"))
    headings = ["Mark", "Description", f"Place ({length})", f"Width × height ({length})", "Zone", f"Area ({area})"]
    rows = []
    for row, tornado_row in zip(scheduled, in_tornado, strict=True):
        size = f"{significant(row['width'])} × {significant(row['height'])}"
        cells = [row["mark"], row["description"], _place(row), size, ", ".join(row["zones"]), significant(row["area"])]
        cells += [_worse_pair(row, tornado_row, level["factor"], display) for level in result["load_levels"]]
        rows.append(cells)
    return Table(f"Windows and doors: design pressures ({pressure})", headings + level_heads(result), rows, 5)


def schedule_note(result: Result) -> str:
    note = "A window or a door takes the worst of its zones. Its place is its wall, then its left edge from the wall's "
    note += "left corner as seen from outside, and its sill above the ground."
    return f"{note} T marks a pressure that the tornado governs." if result["tornado"] else note


def _place(row: ScheduledOpening) -> str:
    parts = [row["wall"].capitalize()] if row["wall"] else []
    if row["offset"] is not None:
        parts.append(f"at {significant(row['offset'])}")
    if row["sill"] is not None:
        parts.append(f"sill {significant(row['sill'])}")
    return ", ".join(parts)


def _worse_pair(wind: Mapping[str, Any], tornado: Mapping[str, Any], factor: float, display: Display) -> str:
    cells = []
    for sense, sign in SIGNS.items():
        if sign * tornado[sense] > sign * wind[sense]:
            cells.append(_pressure(tornado, sense, factor, display) + "T")
        else:
            cells.append(_pressure(wind, sense, factor, display))
    return " / ".join(cells)
