"""Friction on the surfaces that run with the wind: 5.3 and 7.5."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from gustline.core.table_headings import down, shown
from gustline.core.tables import Table
from gustline.core.terms import Term, constant, least, symbol
from gustline.core.units import at_most
from gustline.core.worksheet import Worksheet
from gustline.geometry.building import Building, Face, Wind
from gustline.geometry.polygons import Plane, Polygon, area, area_and_centroid, clip, rectangle
from gustline.loads.loadings import Base, PointLoad
from gustline.standards.en1991.roofs import is_flat

COEFFICIENTS = Table(
    "cfr",
    "Friction coefficients cfr",
    "cfr",
    "corroborated",
    {"smooth": 0.01, "rough": 0.02, "very_rough": 0.04},
    headings=shown("cfr", down("Surface")),
)
_NEGLIGIBLE_UP_TO = 4  # × the area across the wind
_HEIGHT = Plane(0, 1, 0)  # of a point on a wall, in elevation


class _SweptArea(NamedTuple):
    """Part of a surface that the wind runs along, and the height of its centre."""

    z: float
    area: float
    offset: float = 0.0  # to the left of the centre line


def _walls_along(building: Building, direction: str) -> list[Polygon]:
    """Both walls that run in a direction, with their parapets, in pieces as (distance along it, z)."""
    if direction == "along_length":
        length = building.length
        panels = [building.side_wall(high=False), building.side_wall(high=True)]
        if building.slopes_one_way:
            sawtooth_step = rectangle(0, building.eave_height, length, building.ridge_height)
            panels += [sawtooth_step] * (building.spans - 1)
    else:
        length = building.width
        panels = [*building.end_wall_panels, *building.end_wall_panels]
    pieces = []
    counted_up_to = 0.0
    if building.parapet_height:
        counted_up_to = building.parapet_top
        wall_with_parapet = rectangle(0, 0, length, counted_up_to)
        pieces += [wall_with_parapet, wall_with_parapet]
    for panel in panels:
        if piece := clip(panel, _HEIGHT.beyond(counted_up_to)):
            pieces.append(piece)
    return pieces


def _on_slope(face: Face, plan: Polygon) -> _SweptArea:
    """The true area of the part of a roof face that lies over `plan`."""
    plan_area, centre = area_and_centroid(plan)
    return _SweptArea(max(face.height.at(centre), 0.0), plan_area * math.hypot(1, face.height.a, face.height.b))


def _on_walls(wind: Wind, z: float, piece_area: float) -> list[_SweptArea]:
    """A piece of wall. The end walls are alike, and each drags its own frame, so theirs is put half at each end."""
    if wind.direction == "along_length":
        return [_SweptArea(z, piece_area)]
    return [_SweptArea(z, piece_area / 2, offset) for offset in (wind.B / 2, -wind.B / 2)]


def _swept_beyond(building: Building, wind: Wind, start: float) -> list[_SweptArea]:
    """The walls and roof that run with the wind, past a distance from the windward wall (§7.5)."""
    downwind = Plane(-1, 0, wind.L) if wind.side == "high" else Plane(1, 0, 0)
    # Walls are cut at each level and each mid-storey, so that a piece belongs to one level's share.
    mid_storeys = [(low + high) / 2 for low, high in pairwise(building.levels)]
    above_all = 2 * max(building.roof_top, building.parapet_top)
    cuts = sorted([*building.levels, *mid_storeys, above_all])
    swept = []
    for wall in _walls_along(building, wind.direction):
        for low, high in pairwise(cuts):
            if piece := clip(wall, downwind.beyond(start), _HEIGHT.beyond(low), _HEIGHT.within(high)):
                piece_area, (_, z) = area_and_centroid(piece)
                swept += _on_walls(wind, z, piece_area)
    bounds = [wind.distance.beyond(start)] if start else []
    faces = [face for face in building.faces if is_flat(building) or not face.gradient(wind)]
    for face in faces:
        if plan := clip(face.plan, *bounds):
            swept.append(_on_slope(face, plan))
    return swept


def _is_negligible(sheet: Worksheet, building: Building, wind: Wind) -> bool:
    """Whether the area along the wind is at most four times that across it, so that friction is disregarded (§5.3)."""
    other_direction = "along_width" if wind.direction == "along_length" else "along_length"
    parallel = sum(swept.area for swept in _swept_beyond(building, wind, 0.0))
    across = sum(area(wall) for wall in _walls_along(building, other_direction))
    sheet.step("Apar", "Area parallel to the wind", "friction", constant(parallel), "area", minor=True)
    sheet.step("Aperp", "Area across the wind", "friction", constant(across), "area", minor=True)
    is_negligible = at_most(parallel, _NEGLIGIBLE_UP_TO * across)
    comparison = "within" if is_negligible else "over"
    verdict = "disregarded" if is_negligible else "included"
    text = sheet.units.text
    finding = f"{text(parallel, 'area')} along the wind, {comparison} 4 × {text(across, 'area')}"
    sheet.check(f"Friction, wind {wind.name}", "friction", f"{finding}: {verdict}", passed=True)
    return is_negligible


def loads_on_building(
    sheet: Worksheet, building: Building, structure: Mapping[str, Any], wind: Wind, h: Term, qp: Term
) -> list[PointLoad]:
    """Friction on the walls and roof, beyond the lesser of 2b and 4h from the windward wall (§5.3, §7.5)."""
    if _is_negligible(sheet, building, wind):
        return []
    xfr = sheet.step("xfr", "Friction starts at", "friction", least(2 * symbol("b", wind.B), 4 * h), "length")
    parts = _swept_beyond(building, wind, xfr.value)
    return _friction_loads(sheet, building, structure, wind, parts, qp, "walls and roof beyond xfr")


def loads_on_canopy(
    sheet: Worksheet, building: Building, structure: Mapping[str, Any], wind: Wind, qp: Term
) -> list[PointLoad]:
    """Friction on the top and the underside of a canopy (§7.5)."""
    tops = [_on_slope(face, face.plan) for face in building.faces]
    both_faces = [_SweptArea(top.z, 2 * top.area) for top in tops]
    return _friction_loads(sheet, building, structure, wind, both_faces, qp, "both faces of the whole roof")


def _friction_loads(
    sheet: Worksheet,
    building: Building,
    structure: Mapping[str, Any],
    wind: Wind,
    parts: list[_SweptArea],
    qp: Term,
    note: str,
) -> list[PointLoad]:
    """The friction force Ffr, shared among the parts by their areas (§5.3, Table 7.10)."""
    if not parts:
        return []
    surface = structure.get("surface", "very_rough")
    if "surface" not in structure and not sheet.override("cfr"):
        sheet.assume("No surface was given, so friction is that of a very rough one, with ribs or folds.")
    cfr = sheet.factor("cfr", "Friction coefficient", "cfr", constant(sheet.use(COEFFICIENTS)[surface]))
    Afr = sheet.step("Afr", "Friction area", "friction", constant(sum(part.area for part in parts)), "area", note=note)
    Ffr = sheet.step("Ffr", "Friction force", "friction", sheet.units.force(cfr * qp * Afr), "force")
    sheet.publish("Ffr", Ffr)
    base = Base.of(building)
    return [
        base.downwind(wind, "friction", z, Ffr.value * swept / Afr.value, offset=offset, area=swept)
        for z, swept, offset in parts
    ]
