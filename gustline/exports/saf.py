"""The model as a workbook in the Structural Analysis Format, with one sheet for each kind of object."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from gustline.core.result import Result
from gustline.core.units import SI
from gustline.exports import Origin
from gustline.exports.about import Note
from gustline.exports.model import SECTION_NAME, Model, model_of
from gustline.exports.workbook import Sheet, workbook

_VERSION = "2.0.0"
_GROUP = "Wind"


class _Units(NamedTuple):
    system: str
    length: str
    force: str
    small: str  # of a section's sizes
    small_per_length: float


_METRIC = _Units("Metric", "m", "kN", "mm", 1000)
_IMPERIAL = _Units("Imperial", "ft", "kip", "in", 12)


def write(result: Result, origin: Origin) -> bytes:
    model = model_of(result, origin)
    units = _METRIC if model.units is SI else _IMPERIAL
    # The format must name a code. One whose factor on wind is 1 would be unsafe on loads below strength level.
    code, steel = ("IBC", "A36") if result["strength_factor"] == 1 else ("EC-Standard-EN", "S235")
    why = (
        f"SAF must name a national code, and this file says {code}. Make the combinations by {result['title']}'s rules."
    )
    notes = [*model.notes, Note("National code", why)]
    description = " ".join(f"{label}: {text}" for label, text in notes)
    about_model = [
        ("Description", description),
        ("Source application", f"Gustline {result['engine_version']}"),
        ("SAF Version", _VERSION),
        ("Global coordinate system", "Z vertical"),
        ("LCS of cross-section", "ZYX"),
        ("System of units", units.system),
        ("National code", code),
    ]
    about_project = [("Description", origin.notice), ("Project nr", result["project"].get("number", ""))]
    return workbook(
        [
            Sheet("Read me", [("Item", "Note"), *notes]),
            # These two run down two columns.
            Sheet("Project", [("Name", model.name), *about_project]),
            Sheet("Model", [("Name", model.name), *about_model]),
            *_structure(model, units, steel),
            *(table for table in _loads(model, units) if len(table.rows) > 1),
        ]
    )


def _table(name: str, headings: str, rows: list[list[Any]]) -> Sheet:
    return Sheet(name, [headings.split(", "), *rows])


def _structure(model: Model, units: _Units, steel: str) -> Iterator[Sheet]:
    coordinates = ", ".join(f"Coordinate {axis} [{units.length}]" for axis in "XYZ")
    sizes = "; ".join(f"{size * units.small_per_length:g}" for size in (model.section.depth, model.section.width))
    yield _table("StructuralMaterial", "Name, Type, Quality", [[SECTION_NAME, "Steel", steel]])
    yield _table(
        "StructuralCrossSection",
        f"Name, Material, Cross-section Type, Shape, Parameters [{units.small}]",
        [[SECTION_NAME, SECTION_NAME, "Parametric", "Rectangle", sizes]],
    )
    yield _table("StructuralPointConnection", f"Name, {coordinates}", [[node.name, *node.at] for node in model.nodes])

    eccentricities = ", ".join(
        f"Analysis {axis} Eccentricity of {end} Node [{units.small}]" for axis in "YZ" for end in ("Beg", "End")
    )
    members = []
    for member in model.members:
        line = [f"{member.start.name}; {member.end.name}", "Line", member.length]
        axes = ["Z by vector", 0, *member.outward, "Centre"]
        kind = "Column" if member.is_upright else "Rafter"
        members.append([member.name, kind, SECTION_NAME, *line, *axes, 0, 0, 0, 0, "Standard"])
    yield _table(
        "StructuralCurveMember",
        f"Name, Type, Cross section, Nodes, Segments, Length [{units.length}], LCS, LCS Rotation [deg], {coordinates}, "
        f"System line, {eccentricities}, Behaviour in analysis",
        members,
    )

    supports = [
        [f"S{node.name}", "Custom", "In node", node.name, *("Rigid" if is_held else "Free" for is_held in restraint)]
        for node, restraint in model.supports.items()
    ]
    yield _table("StructuralPointSupport", "Name, Type, Boundary condition, Node, ux, uy, uz, fix, fiy, fiz", supports)


def _loads(model: Model, units: _Units) -> Iterator[Sheet]:
    on_members: list[list[Any]] = []
    on_nodes: list[list[Any]] = []
    for case in model.cases:
        for load in case.line_loads:
            member = load.member
            where = [member.name, case.name, "Global", "Length", "Relative", "From start", "Full"]
            extent = [load.start / member.length, load.end / member.length, 0, 0]
            for axis, first, last in load.components():
                values = ["Uniform", axis, first, None] if first == last else ["Trapez", axis, first, last]
                on_members.append([f"L{len(on_members) + 1}", "On beam", *values, *where, *extent])
        for node, force in case.node_loads:
            for axis, value in zip("XYZ", force, strict=True):
                if value:
                    on_nodes.append([f"P{len(on_nodes) + 1}", axis, "In node", node.name, value, case.name, "Global"])

    per_length = f"[{units.force}/{units.length}]"
    yield _table(
        "StructuralLoadGroup", "Name, Load group type, Relation, Load type", [[_GROUP, "Variable", "Exclusive", "Wind"]]
    )
    yield _table(
        "StructuralLoadCase",
        "Name, Description, Action type, Load group, Load type, Duration",
        [[case.name, case.description, "Variable", _GROUP, "Wind", "Short"] for case in model.cases],
    )
    yield _table(
        "StructuralCurveAction",
        f"Name, Force action, Distribution, Direction, Value 1 {per_length}, Value 2 {per_length}, Member, Load case, "
        f"Coordinate system, Location, Coordinate definition, Origin, Extent, Start point [{units.length}], "
        f"End point [{units.length}], Eccentricity ey [{units.small}], Eccentricity ez [{units.small}]",
        on_members,
    )
    yield _table(
        "StructuralPointAction",
        f"Name, Direction, Force action, Reference node, Value [{units.force}], Load case, Coordinate system",
        on_nodes,
    )
