"""Where a building's frames and end-wall posts stand, and the members of a frame.

Frames span the width, each in a plane of constant x. Posts stand in both end walls, each at a constant y.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from gustline.geometry.building import Building
from gustline.geometry.polygons import Point


class Grid(NamedTuple):
    """The x of each frame, and the y of each post. The first and last posts are the end frames' own columns."""

    frames: tuple[float, ...]
    posts: tuple[float, ...]


@dataclass(frozen=True)
class Member:
    """A straight member of a frame, as (y, z). An upright one runs upward, and any other toward the back.

    `outward` is the unit normal of the surface that it carries.
    """

    name: str
    start: Point
    end: Point
    outward: Point

    @cached_property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @cached_property
    def axis(self) -> Point:
        (y0, z0), (y1, z1) = self.start, self.end
        return (y1 - y0) / self.length, (z1 - z0) / self.length

    @property
    def is_upright(self) -> bool:
        return self.start[0] == self.end[0]


def grid_of(structure: Mapping[str, Any]) -> Grid | None:
    """The grid of a validated structure, if it asks for frames."""
    frames = structure.get("frames")
    if frames is None:
        return None
    return Grid(
        _lines(structure["length"], frames.get("spacing"), frames.get("bays")),
        _lines(structure["width"], frames.get("post_spacing"), frames.get("post_bays")),
    )


def _lines(size: float, spacing: float | None, bays: Sequence[float] | None) -> tuple[float, ...]:
    """The bays are stretched by whatever their rounding left over, so that the last line is at the far wall."""
    if bays is None:
        bays = [1.0] * round(size / spacing) if spacing else [1.0]
    total = sum(bays)
    return (0.0, *(size * reached / total for reached in accumulate(bays[:-1])), size)


def tributary_widths(lines: Sequence[float]) -> list[float]:
    """Half the bay on each side of each line."""
    bays = [0.0, *(far - near for near, far in pairwise(lines)), 0.0]
    return [(before + after) / 2 for before, after in pairwise(bays)]


class LeastAreas(NamedTuple):
    """The least area of each surface that one member carries, in elevation or in plan."""

    long_wall: float
    end_wall: float
    roof: float


def least_areas(building: Building, grid: Grid) -> LeastAreas:
    narrowest_frame = min(tributary_widths(grid.frames))
    return LeastAreas(
        long_wall=narrowest_frame * building.eave_height,
        end_wall=min(tributary_widths(grid.posts)) * building.eave_height,
        roof=narrowest_frame * building.width,
    )


def roof_height(building: Building, y: float) -> float:
    """The height of the roof's line at y. An overhang continues the slope beside it."""
    slopes = list(pairwise(building.section))
    (y0, z0), (y1, z1) = next((slope for slope in slopes if y <= slope[1][0]), slopes[-1])
    return z0 + (z1 - z0) * (y - y0) / (y1 - y0)


def frame_members(building: Building) -> list[Member]:
    """The columns and rafters of a roof with one or two slopes, and then any overhangs or parapets."""
    section, width = building.section, building.width
    front_eave, back_eave = section[0], section[-1]
    rafters = ["rafter"] if len(section) == 2 else ["front_rafter", "back_rafter"]
    members = [Member("front_column", (0.0, 0.0), front_eave, (-1.0, 0.0))]
    members += [_under_roof(name, *slope) for name, slope in zip(rafters, pairwise(section), strict=True)]
    members.append(Member("back_column", (width, 0.0), back_eave, (1.0, 0.0)))
    if building.overhang:
        front, back = -building.overhang, width + building.overhang
        members.append(_under_roof("front_overhang", (front, roof_height(building, front)), front_eave))
        members.append(_under_roof("back_overhang", back_eave, (back, roof_height(building, back))))
    for name, (y, z), facing in (("front_parapet", front_eave, -1.0), ("back_parapet", back_eave, 1.0)):
        if building.parapet_top > z and not math.isclose(building.parapet_top, z):
            members.append(Member(name, (y, z), (y, building.parapet_top), (facing, 0.0)))
    return members


def _under_roof(name: str, start: Point, end: Point) -> Member:
    length = math.dist(start, end)
    return Member(name, start, end, ((start[1] - end[1]) / length, (end[0] - start[0]) / length))
