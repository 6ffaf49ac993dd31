"""One job's result as tables, to paste into an analysis program."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gustline.core.errors import quoted
from gustline.core.units import UNIT_SYSTEMS
from gustline.engine.dispatch import Answer
from gustline.spreadsheets import cladding_tables
from gustline.spreadsheets.summary import storms_of
from gustline.spreadsheets.table import refusal
from gustline.spreadsheets.writing import OutputTable, ascii_unit, csv_lines, xlsx_bytes

_KINDS = {
    **dict.fromkeys(("x", "y", "z", "start", "end", "bottom", "top", "offset"), "length"),
    **dict.fromkeys(("force", "shear", "base_shear", "cross_shear", "uplift", "Fx", "Fy", "Fz"), "force"),
    **dict.fromkeys(("moment", "torsion", "Mx", "My", "Mz"), "moment"),
    **dict.fromkeys(("overturning_moment", "base_moment", "tipping_moment"), "moment"),
    **dict.fromkeys(("q", "pressure", "pressure_top", "external", "positive", "negative"), "pressure"),
    **dict.fromkeys(("with_positive_internal", "with_negative_internal"), "pressure"),
    **dict.fromkeys(("start_load", "end_load", "axial_load"), "line_load"),
    **dict.fromkeys(("horizontal", "from_left", "from_right", "direct", "to_ground"), "force"),
    **dict.fromkeys(("tributary_width", "roof_height", "start_y", "start_z", "end_y", "end_z"), "length"),
    "area": "area",
    **cladding_tables.KINDS,
    **dict.fromkeys(("force_x", "force_y"), "force"),
    "moment_z": "moment",
    **dict.fromkeys(("line_load_x", "line_load_y"), "line_load"),
}
# Each of a vector's components has a column.
_COMPONENTS = {"at": ("x", "y", "z"), "force": ("Fx", "Fy", "Fz"), "moment": ("Mx", "My", "Mz")}
_WIND = "direction windward_side case"
_NET = "with_positive_internal with_negative_internal"
_STOREY = f"{_WIND} level z force shear moment torsion load_level"
_CLADDING = "component surface zone area z positive negative positive_is_minimum negative_is_minimum present load_level"
# The result's `_asd` numbers are left out: under some standards they are at another level than their name says.
# A new column goes at the end, so that a program that reads the others by position still finds them.
_LOADS = {
    "totals": f"{_WIND} base_shear cross_shear overturning_moment uplift torsion governs load_level "
    "base_moment tipping_moment shear_roof_case uplift_roof_case rules",
    "storeys": _STOREY,
    "storey_cases": _STOREY,
    "pressures": f"{_WIND} surface zone z start end q coefficient external {_NET} load_level",
    "cladding": f"{_CLADDING} width positive_line_load negative_line_load",
    "typical_cladding": _CLADDING,
    "forces": f"{_WIND} part bottom top start end z offset area q coefficient pressure force load_level",
    "profile": "direction z q load_level",
    "shear_parts": f"{_WIND} surface zone area pressure factor force load_level",
    "load_rules": "name text clause",
    "load_cases": f"name {_WIND} sense corner roof_case internal Fx Fy Fz Mx My Mz load_level",
    "surface_loads": "load_case polygon surface zone x y z pressure pressure_top load_level",
    "point_loads": "load_case name x y z Fx Fy Fz load_level",
    "diaphragm_loads": "case design_case direction windward_side level name z x y force_x force_y moment_z "
    "line_load_x line_load_y load_level note",
    "frames": "frame x tributary_width base same_as mirror_of member start_y start_z end_y end_z outward_y outward_z",
    "frame_loads": "load_case frame member start end start_load end_load axial_load load_level",
    "frame_totals": "load_case frame horizontal uplift load_level",
    "posts": "wall post is_corner x y z tributary_width roof_height",
    "post_loads": "load_case wall post start end start_load end_load load_level",
    "bracing_loads": "load_case wall y from_left from_right direct force to_ground moment load_level",
}
_COMPARED_CLADDING = "label surface positive negative zone area load_level"
_COMPARED = {
    "totals": "label direction base_shear overturning_moment uplift ratio load_level base_moment tipping_moment",
    "storeys": "label direction level z force shear load_level",
    "cladding": _COMPARED_CLADDING,
    "typical_cladding": _COMPARED_CLADDING,
    "profile": "label direction z pressure load_level",
}
_COMBINED = "name method number greatest least unit is_greatest is_least greatest_formula least_formula"
RESULT_TABLES = ("about", "warnings", *_LOADS, *cladding_tables.COLUMNS, "combined_effects", "steps")


def result_csv(answer: Answer, table: str = "", *, notice: str = "") -> bytes:
    """One table, or all that apply, each under its name. A `notice`, that the result is not current, is a warning."""
    answer = _with_notice(answer, notice)
    if not table:
        rows: list[Sequence[Any]] = []
        for output in _filled_tables(answer):
            rows += [[output.name], output.headings, *output.rows, []]
        return b"".join(csv_lines(rows))
    if table not in RESULT_TABLES:
        raise refusal(f"There is no table {quoted(table)}. Give one of: {', '.join(RESULT_TABLES)}.")
    output = _table(answer, table)
    return b"".join(csv_lines([output.headings, *output.rows]))


def result_xlsx(answer: Answer, *, notice: str = "") -> bytes:
    return xlsx_bytes(_filled_tables(_with_notice(answer, notice)))


def _with_notice(answer: Any, notice: str) -> Any:
    if not notice:
        return answer
    return answer | {"warnings": [{"code": "not_current", "message": notice}, *answer["warnings"]]}


def _filled_tables(answer: Answer) -> list[OutputTable]:
    tables = [_table(answer, name) for name in RESULT_TABLES]
    return [table for table in tables if table.rows]


def _table(answer: Any, name: str) -> OutputTable:
    if name == "about":
        return OutputTable(name, ("item", "value"), list(_about(answer)))
    if name == "warnings":
        return _with_columns(answer, name, "code message", answer["warnings"])
    if name == "steps":
        return _with_columns(answer, name, "section symbol name value unit clause", answer.get("steps", []))
    if name == "combined_effects":
        return _with_columns(answer, name, _COMBINED, answer.get(name, []))
    is_comparison = "results" in answer
    if name in cladding_tables.COLUMNS:
        rows = [] if is_comparison else list(cladding_tables.rows_at_each_level(answer, name))
        return _with_columns(answer, name, f"hazard {cladding_tables.COLUMNS[name]}", rows)
    if is_comparison:
        compared = list(_compared_storeys(answer)) if name == "storeys" else answer.get(name, [])
        rows = [row | {"load_level": "strength"} for row in compared]
        return _with_columns(answer, name, _COMPARED.get(name, _LOADS[name]), rows)
    level = answer["load_levels"][0]["name"]
    rows = []
    for hazard, loads in storms_of(answer):
        rows += [row | {"hazard": hazard, "load_level": level} for row in _flat_rows(loads, name)]
    return _with_columns(answer, name, f"hazard {_LOADS[name]}", rows)


def _flat_rows(loads: Any, name: str) -> Iterator[dict[str, Any]]:
    """A list's rows, with each vector in three columns and a row for each corner of a polygon.

    A result that an earlier version stored lacks some of the lists.
    """
    for number, row in enumerate(loads.get(name, []), start=1):
        flat = dict(row)
        for key, components in _COMPONENTS.items():
            if isinstance(row.get(key), list):
                flat.update(zip(components, row[key], strict=True))
        if name == "diaphragm_loads" and row["level"] == 0:
            flat["note"] = "This goes straight to the ground."
        if name == "surface_loads":
            yield from (flat | {"polygon": number, "x": x, "y": y, "z": z} for x, y, z in row["points"])
        elif name == "frames":
            yield from (flat | _flat_member(member) for member in row["members"])
        elif name == "posts":
            yield flat | dict(zip("xyz", row["end"], strict=True))
        else:
            yield flat


def _flat_member(member: Mapping[str, Any]) -> dict[str, Any]:
    """A frame's member, in the frame's plane."""
    flat = {"member": member["name"]}
    for key in ("start", "end", "outward"):
        _, flat[f"{key}_y"], flat[f"{key}_z"] = member[key]
    return flat


def _with_columns(answer: Any, name: str, columns: str, rows: Sequence[Mapping[str, Any]]) -> OutputTable:
    """A table of the rows' values under `columns`, which are keys with spaces between.

    A cell is empty where an earlier version stored the result without that key.
    """
    keys = columns.split()
    labels = {**UNIT_SYSTEMS[answer["units"]].labels, **answer["unit_labels"]}  # an earlier result has fewer kinds
    headings = [f"{key} ({ascii_unit(labels[_KINDS[key]])})" if key in _KINDS else key for key in keys]
    return OutputTable(name, headings, [[_shown(key, row.get(key)) for key in keys] for row in rows])


def _shown(key: str, value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return "; ".join(value)
    return ascii_unit(value) if key == "unit" else value


def _compared_storeys(comparison: Any) -> Iterator[dict[str, Any]]:
    for column in comparison["compared"]:
        label = column["label"]
        for storey in comparison["storeys"]:
            if label in storey["forces"]:
                yield storey | {"label": label, "force": storey["forces"][label], "shear": storey["shears"][label]}


def _about(answer: Any) -> Iterator[tuple[str, Any]]:
    yield from ((f"project.{name}", text) for name, text in answer["project"].items())
    yield from ((name, answer[name]) for name in ("standard", "title", "procedure", "units") if name in answer)
    yield "engine_version", answer["engine_version"]
    yield "load_level", answer["load_levels"][0]["name"] if "load_levels" in answer else "strength"
    for level in answer.get("load_levels", [])[1:]:
        yield f"factor to {level['name']} level", level["factor"]
    for column in answer.get("compared", []):
        yield f"factor applied to {column['label']}", column["load_factor"]
    for override in answer["overrides"]:
        quantity = f"{override['value']:g} {ascii_unit(override['unit'])}".strip()
        yield f"override {override['symbol']}", f"{quantity}: {override['reason']}"
    yield "sign", "Pressure is positive toward a surface."
