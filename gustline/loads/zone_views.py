"""A result's cladding zones on the roof, and on each named wall as it is seen from outside."""

from collections.abc import Sequence

from gustline.core.result import Zone
from gustline.geometry.building import Building
from gustline.geometry.polygons import Plane, Polygon, clip
from gustline.geometry.walls import Facing
from gustline.loads.zones import Pieces


def roof_pieces(zones: Sequence[Zone]) -> Pieces:
    """The roof's zones in plan, as (x, y)."""
    return _pieces_of(zones, "roof")


def wall_pieces(zones: Sequence[Zone], building: Building, wall: Facing) -> Pieces:
    """A wall's zones as (offset from its left corner, z). There are none if the building lacks that wall."""
    if wall in ("left", "right"):
        pieces = _pieces_of(zones, "end_wall")
    else:
        # The result has only the taller of the two side walls.
        top = max(z for _, z in building.side_wall(high=wall == "back"))
        under_top = Plane(0, 1, 0).within(top)
        pieces = [(zone, clip(polygon, under_top)) for zone, polygon in _pieces_of(zones, "side_wall")]
    return [(zone, seen_from_outside(polygon, building, wall)) for zone, polygon in pieces if polygon]


def seen_from_outside(polygon: Polygon, building: Building, wall: Facing) -> Polygon:
    """A polygon in a wall's (x, z) or (y, z), measured instead from the corner on the left of one who faces it."""
    if wall in ("front", "right"):
        return polygon
    length = building.length if wall == "back" else building.width
    return [(length - along, z) for along, z in reversed(polygon)]


def _pieces_of(zones: Sequence[Zone], view: str) -> Pieces:
    pieces = []
    for zone in zones:
        if zone["view"] == view:
            # A stored result has lists in place of tuples.
            pieces += [(zone["zone"], [(a, b) for a, b in polygon]) for polygon in zone["polygons"]]
    return pieces
