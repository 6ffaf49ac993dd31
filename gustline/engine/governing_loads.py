"""The figures of a result that a design rests on, read alike from today's results and from those of any release."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from gustline.core.display import case_name, governing_cladding, words, zone_name
from gustline.core.terms import significant

Place = tuple[str, ...]  # from the broadest part to the narrowest; a part that does not apply is ""

TOTALS = {
    "base_shear": ("Base shear", "force"),
    "cross_shear": ("Cross shear", "force"),
    "overturning_moment": ("Overturning moment", "moment"),
    "torsion": ("Torsion", "moment"),
    "base_moment": ("Base moment", "moment"),
    "tipping_moment": ("Tipping moment", "moment"),
}
_LOAD_KINDS = ("pressure", "force", "moment")


class Load(NamedTuple):
    """One kind of load in one sense. `sign` is −1 where the more negative value is the worse."""

    name: str
    unit: str
    sign: int = 1


class Figure(NamedTuple):
    """The worst value at `place` is a governing load, and so is the worst at each further part of `detail`."""

    load: Load
    value: float
    place: Place
    detail: Place = ()


def storm_figures(loads: Mapping[str, Any], units: Mapping[str, str]) -> list[Figure]:
    """The figures of the wind, or of the tornado."""
    figures = [
        *_totals(loads, units),
        *_pressures(loads, units["pressure"]),
        *_cladding(loads, units),
        *_spans_and_openings(loads, units),
        *_forces(loads, units["force"]),
    ]
    if figures:
        return figures
    # The velocity pressure is all that this result gives, so it is what the engineer has used.
    load = Load("Velocity pressure", units["pressure"])
    return [
        Figure(load, point["q"], (_wind(point),), (_measure("at ", point["z"], units["length"]),))
        for point in loads["profile"]
    ]


def other_figures(result: Mapping[str, Any]) -> Iterator[Figure]:
    """The figures that belong to no one storm."""
    for row in result["combined_effects"]:
        place = (f"effect {row['effect'] + 1} ({row['name']})", words(row["method"]))
        detail = (f"combination {row['number']}",)
        # These keep their sign even where it is the favourable one, since a margin against uplift can shrink.
        yield Figure(Load("Greatest combined effect", row["unit"]), row["greatest"], place, detail)
        yield Figure(Load("Least combined effect", row["unit"], -1), row["least"], place, detail)
    # A report's loads at another level, such as serviceability, are its loads times one of these.
    for level in result["load_levels"]:
        yield Figure(Load(f"Factor to the {level['name']} level", ""), level["factor"], ("every load",))
    for listing in result["listings"]:
        yield from _listed(listing, result["unit_labels"])


def page_one_cladding(result: Mapping[str, Any], units: Mapping[str, str]) -> list[Figure]:
    """The cladding pressures that page one takes its worst from, on the surfaces of the named components."""
    names = ("Governing cladding pressure", "Governing cladding suction")
    rows = governing_cladding(result)
    if result["tornado"]:
        rows += governing_cladding(result["tornado"])
    surfaces = {row["surface"] for row in result["cladding"] if row["present"]}
    figures: list[Figure] = []
    for row in rows:
        if row["surface"] in surfaces:
            for key in ("positive", "negative"):
                figures += _in_each_sign(names, units["pressure"], row[key], (words(row["surface"]),))
    return figures


def _wind(row: Mapping[str, Any]) -> str:
    return "any wind" if row["direction"] == "any" else f"wind {words(row['direction'])}"


def _side(row: Mapping[str, Any]) -> str:
    return f"from the {row['windward_side']} side" if row["windward_side"] else ""


def _case(row: Mapping[str, Any]) -> str:
    return case_name(row["case"]) if row["case"] else ""


def _zone(row: Mapping[str, Any]) -> str:
    return f"zone {zone_name(row['zone'])}" if row["zone"] else ""


def _measure(lead: str, value: float | None, unit: str) -> str:
    return "" if value is None else f"{lead}{significant(value)} {unit}"


def _in_each_sign(
    names: tuple[str, str], unit: str, value: float, place: Place, detail: Place = ()
) -> Iterator[Figure]:
    """A value as a positive and as a negative load, of which one is zero."""
    positive_name, negative_name = names
    yield Figure(Load(positive_name, unit), max(value, 0.0), place, detail)
    yield Figure(Load(negative_name, unit, -1), min(value, 0.0), place, detail)


def _vertical(names: tuple[str, str], unit: str, uplift: float, place: Place, detail: Place) -> Iterator[Figure]:
    upward_name, downward_name = names
    yield Figure(Load(upward_name, unit), max(uplift, 0.0), place, detail)
    yield Figure(Load(downward_name, unit), max(-uplift, 0.0), place, detail)


def _totals(loads: Mapping[str, Any], units: Mapping[str, str]) -> Iterator[Figure]:
    for row in loads["totals"]:
        place = (_wind(row),)
        detail = (_case(row), _side(row))
        for key, (name, kind) in TOTALS.items():
            if key in row:
                yield Figure(Load(name, units[kind]), abs(row[key]), place, detail)
        yield from _vertical(("Uplift", "Downward load"), units["force"], row["uplift"], place, detail)
    names = ("Uplift on the roof", "Downward load on the roof")
    for row in loads["roof_loads"]:
        detail = (f"roof case {row['case']}" if row["case"] else "", _side(row))
        for key in ("uplift_with_positive_internal", "uplift_with_negative_internal"):
            yield from _vertical(names, units["force"], row[key], (_wind(row),), detail)


def _pressures(loads: Mapping[str, Any], unit: str) -> Iterator[Figure]:
    names = ("Main-system pressure", "Main-system suction")
    for row in loads["pressures"]:
        place = (words(row["surface"]), _wind(row))
        detail = (_zone(row), _side(row))
        for key in ("with_positive_internal", "with_negative_internal"):
            yield from _in_each_sign(names, unit, row[key], place, detail)


def _cladding(loads: Mapping[str, Any], units: Mapping[str, str]) -> Iterator[Figure]:
    for row in loads["cladding"]:
        if row["present"]:
            area = _measure("", row["area"], units["area"])
            height = _measure("at ", row["z"], units["length"])
            place = (row["component"], words(row["surface"]), _zone(row), area, height)
            for key in ("positive", "negative"):
                yield from _in_each_sign(("Cladding pressure", "Cladding suction"), units["pressure"], row[key], place)
    names = ("Typical cladding pressure", "Typical cladding suction")
    for row in loads.get("typical_cladding", ()):
        if row["present"]:
            detail = (_zone(row), _measure("", row["area"], units["area"]))
            for key in ("positive", "negative"):
                yield from _in_each_sign(names, units["pressure"], row[key], (words(row["surface"]),), detail)


def _spans_and_openings(loads: Mapping[str, Any], units: Mapping[str, str]) -> Iterator[Figure]:
    for row in loads.get("member_spans", ()):
        place = (f"component {row['number']} ({row['component']})", row["sense"])
        yield Figure(Load("Moment in a span", units["moment"]), abs(row["moment"]), place)
        for end in ("start", "end"):
            yield Figure(Load("Reaction of a span", units["force"]), abs(row[f"{end}_reaction"]), (*place, end))
    names = ("Pressure on a window or door", "Suction on a window or door")
    for number, row in enumerate(loads.get("opening_schedule", ()), 1):
        for key in ("positive", "negative"):
            yield from _in_each_sign(names, units["pressure"], row[key], (f"row {number} ({row['mark']})",))


def _forces(loads: Mapping[str, Any], unit: str) -> Iterator[Figure]:
    for row in loads["forces"]:
        place = (_wind(row), _case(row), words(row["part"]), _side(row))
        yield from _in_each_sign(("Force", "Force"), unit, row["force"], place)


def _listed(listing: Mapping[str, Any], units: Mapping[str, str]) -> Iterator[Figure]:
    """The loads in a table that only one standard has, such as the pressures round a tank."""
    for column in listing["columns"]:
        if column["kind"] not in _LOAD_KINDS:
            continue
        # Named by their keys, because a later release may reword the title and the heading.
        name = f"Listed {words(column['key'])}"
        for number, row in enumerate(listing["rows"], 1):
            value = row.get(column["key"])
            if isinstance(value, int | float):
                place = (words(listing["id"]),)
                yield from _in_each_sign((name, name), units[column["kind"]], value, place, (f"row {number}",))
