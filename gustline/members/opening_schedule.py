"""The pair of design pressures on each window and door of a schedule."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from gustline.core.errors import Fault, InvalidRequest, quoted
from gustline.core.result import ScheduledOpening
from gustline.core.worksheet import Worksheet
from gustline.geometry.building import Building
from gustline.geometry.polygons import Polygon, area, clip, edges, rectangle
from gustline.geometry.walls import WALLS, Facing
from gustline.loads.cladding import CladdingMethod
from gustline.loads.zone_views import wall_pieces
from gustline.loads.zones import Pieces
from gustline.members.placing import leeway, wall_size

_BETWEEN_ZONES = re.compile(r"[,;/&]| and ")
_LARGE_SIDE_FT = 20  # hardly a window is this long both ways, but most are this many inches


def add_schedule(method: CladdingMethod, building: Building, openings: Sequence[Mapping[str, Any]]) -> None:
    """Fills `opening_schedule` for one storm. Every opening that does not fit is refused at once."""
    sheet = method.sheet
    if "wall" not in method.surfaces:
        raise InvalidRequest(Fault("/opening_schedule", "This building has no walls for windows or doors. Remove it."))
    walls = {wall: wall_pieces(sheet.result["zones"], building, wall) for wall in WALLS}
    faults: list[Fault] = []
    for index, opening in enumerate(openings):
        try:
            zones = _zones(method, walls, opening, f"/opening_schedule/{index}")
        except InvalidRequest as refusal:
            faults += refusal.faults
        else:
            sheet.result["opening_schedule"].append(_row(method, building, opening, zones))
    if faults:
        raise InvalidRequest(*faults)
    _warn_of_large_openings(sheet, openings)
    sheet.assume(
        "A window or a door takes the worst zone that it touches, and the worst height between its sill and its head. "
        "The schedule does not decide the enclosure or the internal pressure."
    )


def _zones(
    method: CladdingMethod, walls: Mapping[Facing, Pieces], opening: Mapping[str, Any], pointer: str
) -> list[str]:
    """The zones that an opening may lie in: those that it names, those that it touches, or else all."""
    units = method.sheet.units
    wall = opening.get("wall")
    if wall and not walls[wall]:
        raise InvalidRequest(Fault(f"{pointer}/wall", f"This building has no {wall} wall."))
    candidates = [walls[wall]] if wall else [pieces for pieces in walls.values() if pieces]
    if not any(_fits(opening, pieces, leeway(units)) for pieces in candidates):
        size = f"{units.text(opening['width'], 'length')} wide and {units.text(opening['height'], 'length')} high"
        where = f"there on the {wall} wall, which is {wall_size(units, walls[wall])}" if wall else "on any wall"
        raise InvalidRequest(Fault(pointer, f"{opening['mark']}, {size}, does not fit {where}. Check the units."))

    present = {zone for pieces in candidates for zone, _ in pieces}
    known = [zone for zone in method.surfaces["wall"].zones if zone in present]
    zones: set[str] = set()
    if opening.get("zone"):
        named = _BETWEEN_ZONES.split(opening["zone"])
        zones = {_named_zone(name, known, wall, f"{pointer}/zone") for name in named}
    if wall and "offset" in opening:
        # With no sill it may be at any height.
        highest = max(z for _, polygon in walls[wall] for _, z in polygon)
        outline = _outline(opening if "sill" in opening else {**opening, "height": highest}, opening["offset"])
        zones |= {zone for zone, polygon in walls[wall] if clip(polygon, *edges(outline))}
    return [zone for zone in known if zone in zones or not zones]


def _named_zone(typed: str, known: Sequence[str], wall: Facing | None, pointer: str) -> str:
    name = typed.strip().lower().removeprefix("zone").strip()
    for zone in known:
        if zone.lower() == name:
            return zone
    owner = f"the {wall} wall" if wall else "these walls"
    raise InvalidRequest(Fault(pointer, f"{quoted(typed)} is not a zone of {owner}. Give one of: {', '.join(known)}."))


def _outline(opening: Mapping[str, Any], offset: float, inset: float = 0.0) -> Polygon:
    sill = opening.get("sill", 0.0)
    return rectangle(offset + inset, sill + inset, offset + opening["width"] - inset, sill + opening["height"] - inset)


def _fits(opening: Mapping[str, Any], pieces: Pieces, allowed: float) -> bool:
    """Whether the opening lies within a wall. With no offset, it need only be no wider or higher than the wall."""
    if "offset" not in opening:
        corners = [corner for _, polygon in pieces for corner in polygon]
        head = opening.get("sill", 0.0) + opening["height"]
        is_narrower = opening["width"] <= max(offset for offset, _ in corners) + allowed
        return bool(is_narrower and head <= max(z for _, z in corners) + allowed)
    outline = _outline(opening, opening["offset"], allowed)
    limits = edges(outline)
    on_wall = sum(area(clip(polygon, *limits)) for _, polygon in pieces)
    return math.isclose(on_wall, area(outline), rel_tol=1e-6)


def _row(method: CladdingMethod, building: Building, opening: Mapping[str, Any], zones: list[str]) -> ScheduledOpening:
    A = min(opening["width"] * opening["height"], opening.get("effective_area", math.inf))
    heights = None
    if "sill" in opening:
        heights = (opening["sill"], min(opening["sill"] + opening["height"], building.highest_wall))
    by_zone = [method.pressures("wall", zone, A, heights) for zone in zones]
    positive = max(pressures.positive for pressures in by_zone)
    negative = min(pressures.negative for pressures in by_zone)
    asd = method.sheet.result["allowable_stress_factor"]
    return {
        "mark": opening["mark"],
        "description": opening.get("description", ""),
        "wall": opening.get("wall"),
        "offset": opening.get("offset"),
        "sill": opening.get("sill"),
        "width": opening["width"],
        "height": opening["height"],
        "area": A,
        "zones": zones,
        "positive": positive,
        "negative": negative,
        "positive_is_minimum": bool(method.minimum) and positive == method.minimum,
        "negative_is_minimum": bool(method.minimum) and negative == -method.minimum,
        "positive_asd": asd * positive,
        "negative_asd": asd * negative,
    }


def _warn_of_large_openings(sheet: Worksheet, openings: Sequence[Mapping[str, Any]]) -> None:
    """Sizes in inches that are read as feet give a large area, and so too low a pressure."""
    limit = sheet.units.ft(_LARGE_SIDE_FT)
    marks = [opening["mark"] for opening in openings if min(opening["width"], opening["height"]) > limit]
    if marks:
        named = ", ".join(marks[:5]) + (" and others" if len(marks) > 5 else "")
        sheet.warn(
            "unlikely_value",
            f"Windows and doors of over {sheet.units.text(limit, 'length', 2)} both ways: {named}. Check the units of "
            "their sizes, since a larger area takes a lower pressure.",
        )
