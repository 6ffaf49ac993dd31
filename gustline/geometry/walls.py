"""A building's walls and parapets as convex panels in space, named by the way that they face."""

from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from gustline.geometry.building import Building, Wind
from gustline.geometry.facets import Facet, facet_along_x, facet_along_y
from gustline.geometry.polygons import Plane, Polygon, clip, distance_from, rectangle

# The front is at y = 0 and the left at x = 0.
Facing = Literal["front", "back", "left", "right"]
WALLS: tuple[Facing, ...] = ("front", "back", "left", "right")
_ABOVE_GROUND = Plane(0, 1, 0)


class Panel(NamedTuple):
    """A convex part of a wall, as (x, z) if it faces the front or the back, and otherwise as (y, z)."""

    facet: Facet
    polygon: Polygon


class Facings(NamedTuple):
    """Which walls a wind meets, leaves and passes."""

    windward: Facing
    leeward: Facing
    sides: tuple[Facing, Facing]


def facings(wind: Wind) -> Facings:
    if wind.direction == "along_length":
        return Facings("left", "right", ("front", "back"))
    if wind.side == "high":
        return Facings("back", "front", ("left", "right"))
    return Facings("front", "back", ("left", "right"))


def wall_panels(building: Building, *faces: Facing) -> list[Panel]:
    """All the wall that faces those ways. A step in the roof counts as a wall."""
    by_facing = _walls(building)
    return [panel for facing in faces for panel in by_facing[facing]]


@lru_cache(maxsize=8)  # every wind asks for the same building's
def _walls(building: Building) -> dict[Facing, list[Panel]]:
    # The part under the lowest roof is a rectangle, which is quicker to cut into bands than the whole wall.
    ends = [rectangle(0, 0, building.width, building.lowest_roof)] if building.lowest_roof else []
    for panel in building.end_wall_panels:
        if gable := clip(panel, _ABOVE_GROUND.beyond(building.lowest_roof)):
            ends.append(gable)
    walls: dict[Facing, list[Panel]] = {
        "left": [Panel(facet_along_y(0.0, -1), panel) for panel in ends],
        "right": [Panel(facet_along_y(building.length, 1), panel) for panel in ends],
        "front": [],
        "back": [],
    }
    outline = [(0.0, 0.0), *building.section, (building.section[-1][0], 0.0)]
    for (y0, z0), (y1, z1) in pairwise(outline):
        if y0 == y1 and z1 > z0:
            walls["front"].append(Panel(facet_along_x(y0, -1), rectangle(0, z0, building.length, z1)))
        elif y0 == y1 and z1 < z0:
            walls["back"].append(Panel(facet_along_x(y0, 1), rectangle(0, z1, building.length, z0)))
    return walls


def parapet_panels(building: Building, facing: Facing) -> list[Panel]:
    """Whatever part of the parapet's level band, on one side, is not wall."""
    eave, top = building.eave_height, building.parapet_top
    if facing in ("front", "back"):
        is_back = facing == "back"
        _, wall_top = building.section[-1] if is_back else building.section[0]
        facet = facet_along_x(building.width, 1) if is_back else facet_along_x(0.0, -1)
        polygons = [clip(rectangle(0, eave, building.length, top), _ABOVE_GROUND.beyond(wall_top))]
    else:
        facet = facet_along_y(building.length, 1) if facing == "right" else facet_along_y(0.0, -1)
        verge = [(0.0, eave), (building.width, eave)] if building.roof_shape == "hip" else building.section
        polygons = [
            clip(rectangle(start[0], eave, end[0], top), distance_from(start, end))
            for start, end in pairwise(verge)
            if end[0] > start[0]
        ]
    return [Panel(facet, polygon) for polygon in polygons if polygon and top > eave]


def between(panels: list[Panel], start: float, end: float) -> list[Panel]:
    """The parts between two values of x, or of y: whichever runs along the wall."""
    along = Plane(1, 0, 0)
    parts = [Panel(facet, clip(polygon, along.beyond(start), along.within(end))) for facet, polygon in panels]
    return [part for part in parts if part.polygon]


def side_panels(building: Building, wind: Wind, start: float, end: float) -> list[Panel]:
    """Both side walls, between two distances from the windward wall."""
    if wind.side == "high":
        start, end = wind.L - end, wind.L - start
    return between(wall_panels(building, *facings(wind).sides), start, end)
