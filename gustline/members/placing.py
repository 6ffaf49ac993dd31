"""Where a purlin, a girt or a stud lies, and which cladding zones its tributary strip touches along it."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from gustline.core.errors import Fault, InvalidRequest
from gustline.core.units import UnitSystem
from gustline.core.worksheet import Worksheet
from gustline.geometry.building import Building, Face
from gustline.geometry.polygons import Point, Polygon, clip, edges, rectangle
from gustline.geometry.walls import Facing, parapet_panels
from gustline.loads.zone_views import roof_pieces, seen_from_outside, wall_pieces
from gustline.loads.zones import Pieces


class Touch(NamedTuple):
    """A zone that the strip touches between two true distances from the member's start."""

    start: float
    end: float
    surface: str
    zone: str


class Placed(NamedTuple):
    """`heights` are the foot and the top of a wall member's strip."""

    words: str
    touches: list[Touch]
    heights: tuple[float, float] | None = None


class _Run(NamedTuple):
    """A member in its view. `axis` is 0 if it runs along the first coordinate, and 1 along the second."""

    start: Point
    axis: int
    span: float
    stretch: float = 1.0  # its true length for each unit of length in the view

    @property
    def end(self) -> Point:
        a, b = self.start
        length = self.span / self.stretch
        return (a + length, b) if self.axis == 0 else (a, b + length)

    def strip(self, width: float) -> Polygon:
        (a0, b0), (a1, b1) = self.start, self.end
        if self.axis == 0:
            return rectangle(a0, b0 - width / 2, a1, b1 + width / 2)
        return rectangle(a0 - width / 2, b0, a1 + width / 2, b1)

    def touches(self, surface: str, pieces: Pieces, width: float) -> list[Touch]:
        limits = edges(self.strip(width))
        found = []
        for zone, polygon in pieces:
            if part := clip(polygon, *limits):
                distances = [(corner[self.axis] - self.start[self.axis]) * self.stretch for corner in part]
                found.append(Touch(min(distances), max(distances), surface, zone))
        return found


def leeway(units: UnitSystem) -> float:
    """How far a member or an opening may pass the edge of its surface, since sizes are typed rounded."""
    return units.ft(1 / 12)


def zones_of_wall(sheet: Worksheet, building: Building, wall: Facing, pointer: str) -> Pieces:
    """The wall's zones as seen from outside. A wall that the building lacks is refused at `pointer`."""
    pieces = wall_pieces(sheet.result["zones"], building, wall)
    if not pieces:
        raise InvalidRequest(Fault(pointer, f"This building has no {wall} wall."))
    return pieces


def wall_size(units: UnitSystem, pieces: Pieces) -> str:
    """A wall's size, in words for a refusal."""
    corners = [corner for _, polygon in pieces for corner in polygon]
    length = units.text(max(offset for offset, _ in corners), "length")
    height = units.text(max(z for _, z in corners), "length")
    return f"{length} long and {height} high at its highest"


def on_wall(sheet: Worksheet, building: Building, component: Mapping[str, Any], pointer: str) -> Placed:
    units = sheet.units
    place = component["place"]
    wall = place["wall"]
    pieces = zones_of_wall(sheet, building, wall, f"{pointer}/wall")
    run = _Run((place["offset"], place["z"]), 0 if place["runs"] == "horizontal" else 1, component["span"])
    if not _has_no_gap(run.touches("wall", pieces, 2 * leeway(units)), run.span, leeway(units)):
        detail = f"The member runs off the {wall} wall, which is {wall_size(units, pieces)}."
        raise InvalidRequest(Fault(pointer, detail))

    strip = run.strip(component["width"])
    parapet = [seen_from_outside(panel.polygon, building, wall) for panel in parapet_panels(building, wall)]
    parapet_touches = run.touches("parapet", [("", polygon) for polygon in parapet], component["width"])
    if any(touch.end - touch.start > leeway(units) for touch in parapet_touches):
        detail = (
            "The member's strip reaches the parapet, which takes other pressures. Give that part as a component of "
            "its own, with the surface parapet and no place."
        )
        raise InvalidRequest(Fault(pointer, detail))
    offset, z = (units.text(value, "length") for value in run.start)
    words = f"{wall} wall, {place['runs']}, from {offset} along it and {z} up"
    heights = [height for _, height in strip]
    foot = max(min(heights), 0.0)
    top = min(max(heights), building.highest_wall)
    return Placed(words, run.touches("wall", pieces, component["width"]), (foot, top))


def _has_no_gap(touches: list[Touch], span: float, allowed: float) -> bool:
    reached = 0.0
    for touch in sorted(touches):
        if touch.start - reached > allowed:
            return False
        reached = max(reached, touch.end)
    return bool(touches) and span - reached <= allowed


def on_roof(sheet: Worksheet, building: Building, component: Mapping[str, Any], pointer: str) -> Placed:
    """The strip takes its full width in plan, though a slope narrows it, so that it misses no zone."""
    run = _run_on_one_face(sheet, building, component, pointer)
    pieces = roof_pieces(sheet.result["zones"])
    touches = run.touches("roof", pieces, component["width"])
    if building.overhang:
        for wall in edges(building.footprint):
            outside = [(zone, clip(plan, wall.within(0))) for zone, plan in pieces]
            touches += run.touches("overhang", outside, component["width"])
    x0, y0, x1, y1 = (sheet.units.text(value, "length") for value in (*run.start, *run.end))
    return Placed(f"roof, from x = {x0}, y = {y0} to x = {x1}, y = {y1}", touches)


def _run_on_one_face(sheet: Worksheet, building: Building, component: Mapping[str, Any], pointer: str) -> _Run:
    units = sheet.units
    place = component["place"]
    axis = 0 if place["runs"] == "along_length" else 1
    for face in building.faces:
        run = _Run((place["x"], place["y"]), axis, component["span"], math.hypot(1, face.height[axis]))
        if min(_depth_in(face, run.start), _depth_in(face, run.end)) >= -leeway(units):
            _warn_of_plan_length(sheet, component["name"], run, face)
            return run
    (x0, y0), _, (x1, y1), _ = building.roof_outline
    left, right, front, back = (units.text(value + 0.0, "length") for value in (x0, x1, y0, y1))
    detail = (
        "The member must lie on one plane of the roof: it runs off the roof, or crosses a ridge, a hip, a valley, a "
        f"step or an arch's curve. In plan, x runs from {left} to {right}, and y from {front} to {back}."
    )
    raise InvalidRequest(Fault(pointer, detail))


def _depth_in(face: Face, point: Point) -> float:
    """How far a point lies inside a face's nearest edge, in plan. It is negative outside."""
    return min(edge.at(point) for edge in edges(face.plan))


def _warn_of_plan_length(sheet: Worksheet, name: str, run: _Run, face: Face) -> None:
    """A span that would end exactly at the slope's edge if it were level was probably measured in plan."""
    true_length = run.span * run.stretch
    allowed = leeway(sheet.units)
    level_end = run._replace(stretch=1.0).end
    ahead = [edge for edge in edges(face.plan) if edge[run.axis] < 0]
    if true_length - run.span > allowed and any(abs(edge.at(level_end)) <= allowed for edge in ahead):
        sheet.warn(
            "unlikely_value",
            f"The span of “{name}” equals its run in plan, but a span is measured along the slope. To reach the end "
            f"of the slope it is {sheet.units.text(true_length, 'length')}.",
        )
