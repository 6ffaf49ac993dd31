"""Which members take each load of a loading.

Whatever acts in the frames' planes goes to the frames. Whatever acts along the length goes to an end wall's posts, or
straight to the bracing.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from gustline.core.result import PointLoadRow, SurfaceLoadRow
from gustline.geometry.building import Building
from gustline.geometry.facets import Vector, cross
from gustline.geometry.framing import Grid, Member, frame_members
from gustline.geometry.polygons import Plane, Point, band
from gustline.members import lever, line_loads
from gustline.members.line_loads import NEAR, RowLoad, Segment

END_WALLS = ("left", "right")
# The point loads that stand for a push on the windward wall, such as a minimum load's.
_ON_WINDWARD_WALL = ("wall", "walls", "windward_wall")
# A row of members, named by a frame's member or as the `left` or the `right` end wall, and a load on it.
_Placed = tuple[str, RowLoad]


class Carried(NamedTuple):
    """One loading, shared out. `on_rows` has each member's loads, by the name of its row."""

    on_rows: dict[str, list[list[Segment]]]
    on_bracing: list[PointLoadRow]


class LoadPaths:
    """Shares out the loadings of one building."""

    def __init__(self, building: Building, grid: Grid, force_divisor: float) -> None:
        self.building = building
        self.grid = grid
        self.members = frame_members(building)
        self._force_divisor = force_divisor
        self._uprights = [member for member in self.members if member.is_upright]
        self._under_roof = [member for member in self.members if not member.is_upright]
        self._row_sizes = {member.name: len(grid.frames) for member in self.members}
        self._row_sizes |= dict.fromkeys(END_WALLS, len(grid.posts))
        # Most loadings have the same polygons, and many differ on only some of the members.
        self._by_polygon: dict[object, list[_Placed]] = {}
        self._by_causes: dict[object, list[list[Segment]]] = {}

    def carry(self, surfaces: Sequence[SurfaceLoadRow], points: Sequence[PointLoadRow]) -> Carried:
        loads: dict[str, list[tuple[float, RowLoad]]] = {row: [] for row in self._row_sizes}
        causes: dict[str, list[object]] = {row: [] for row in self._row_sizes}
        for cause, factor, placed in chain(self._of_surfaces(surfaces), self._of_points(points)):
            for row, load in placed:
                loads[row].append((factor, load))
                causes[row].append((cause, factor))
        on_rows = {}
        for row, size in self._row_sizes.items():
            key = (row, *causes[row])
            if key not in self._by_causes:
                self._by_causes[key] = line_loads.add_up(loads[row], size)
            on_rows[row] = self._by_causes[key]
        return Carried(on_rows, [point for point in points if point["force"][0] and not _is_on_windward_wall(point)])

    def _of_surfaces(self, surfaces: Sequence[SurfaceLoadRow]) -> Iterator[tuple[object, float, list[_Placed]]]:
        """The uniform and the rising part of each pressure: what tells it from any other, its size, and its loads."""
        for surface in surfaces:
            corners = tuple(chain(*surface["points"]))
            rise = surface["pressure_top"] - surface["pressure"]
            for is_rising, size in ((False, surface["pressure"]), (True, rise)):
                if size:
                    cause = (corners, is_rising)
                    if cause not in self._by_polygon:
                        self._by_polygon[cause] = list(self._of_pressure(surface["points"], is_rising=is_rising))
                    yield cause, size, self._by_polygon[cause]

    def _of_points(self, points: Sequence[PointLoadRow]) -> Iterator[tuple[object, float, list[_Placed]]]:
        """The same for each point load, but for what goes straight to the bracing."""
        for point in points:
            along_length, across, up = point["force"]
            cause = (point["name"], *point["at"], *point["force"])
            if along_length and _is_on_windward_wall(point):
                yield cause, self._force_divisor * abs(along_length), [self._on_end_wall(point)]
            if across or up:
                yield cause, self._force_divisor, [self._on_frames(point)]

    def _of_pressure(self, corners: list[list[float]], *, is_rising: bool) -> Iterator[_Placed]:
        """The loads from a pressure of 1 on a polygon, or from one that rises from 0 at its foot to 1 at its top."""
        normal_x, normal_y, normal_z = _unit_normal(corners)
        heights = [z for _, _, z in corners]
        foot, top = min(heights), max(heights)
        by_height = Plane(0, 1 / (top - foot), -foot / (top - foot)) if is_rising else Plane(0, 0, 1)
        if abs(normal_x) > NEAR:
            wall = "left" if normal_x < 0 else "right"
            for load in line_loads.from_polygon(self.grid.posts, [(y, z) for _, y, z in corners], by_height):
                yield wall, load
            return
        is_wall = abs(normal_z) < NEAR
        across = [y for _, y, _ in corners]
        front, back = min(across), max(across)
        for member in self._uprights if is_wall else self._under_roof:
            (y0, z0), (y1, _), (axis_y, axis_z) = member.start, member.end, member.axis
            if front > y1 + NEAR or back < y0 - NEAR:
                continue
            # A level soffit is moved straight up or down to the rafter, which changes no moment.
            polygon = [(x, z - z0 if is_wall else (y - y0) / axis_y) for x, y, z in corners]
            if not (part := band(polygon, 0.0, member.length)):
                continue
            area_ratio = 1.0 if is_wall else axis_y / abs(normal_z)
            push = (-normal_y * area_ratio, -normal_z * area_ratio)
            toward, along = _components(member, push)
            pressure = Plane(0, by_height.b * axis_z, by_height.at((0, z0)))
            for load in line_loads.from_polygon(self.grid.frames, part, pressure):
                yield member.name, _resolved(load, toward, along)

    def _on_frames(self, point: PointLoadRow) -> _Placed:
        """A force in the frames' planes, spread along the building and along a member, with its moments kept."""
        x, y, _ = point["at"]
        _, across, up = point["force"]
        length = self.building.length
        if up:
            member = next(each for each in self._under_roof if each.start[0] - NEAR <= y <= each.end[0] + NEAR)
            distance = (y - member.start[0]) / member.axis[0]
        else:
            member, distance = self._met_by(point)
        is_on_end_wall = not up and min(abs(x), abs(length - x)) < NEAR
        if is_on_end_wall:
            shares = lever.of_point(self.grid.frames, x)
        else:
            overhang = 0.0 if member.is_upright else self.building.overhang
            shares = lever.of_spread(self.grid.frames, -overhang, length + overhang, x)
        load = line_loads.from_forces(0.0, member.length, [(distance, shares)])
        return member.name, _resolved(load, *_components(member, (across, up)))

    def _met_by(self, point: PointLoadRow) -> tuple[Member, float]:
        """The member that a level force acts on, and how far along it. That is the most windward one at its height."""
        z, across = point["at"][2], point["force"][1]

        def order(member: Member) -> tuple[bool, bool, float]:
            is_other_kind = member.is_upright != _is_on_windward_wall(point)
            return is_other_kind, member.name.endswith("overhang"), math.copysign(1, across) * member.start[0]

        def reaches(member: Member) -> bool:
            low, high = sorted((member.start[1], member.end[1]))
            return low - NEAR <= z <= high + NEAR

        member = min(filter(reaches, self.members), key=order)
        _, rise = member.axis
        return member, (z - member.start[1]) / rise if rise else member.length / 2

    def _on_end_wall(self, point: PointLoadRow) -> _Placed:
        """A unit push on the windward end wall, spread across it and over the part of its height that it lies in."""
        building = self.building
        _, y, z = point["at"]
        low, high = 0.0, building.width
        if building.parapet_top < z < building.ridge_height:
            narrower = line_loads.chord(building.end_wall, z)
            if math.isclose(sum(narrower) / 2, y):
                low, high = narrower
        heights = line_loads.distinct([0.0, building.eave_height, building.parapet_top, building.ridge_height])
        foot, top = next(part for part in pairwise(heights) if z <= part[1] + NEAR)
        load = line_loads.from_forces(foot, top, [(z, lever.of_spread(self.grid.posts, low, high, y))])
        return "left" if point["force"][0] > 0 else "right", load


def _is_on_windward_wall(point: PointLoadRow) -> bool:
    return point["name"] in _ON_WINDWARD_WALL


def _components(member: Member, force: Point) -> tuple[float, float]:
    """A force's parts toward a member's surface, and along the member."""
    (outward_y, outward_z), (axis_y, axis_z) = member.outward, member.axis
    return -(force[0] * outward_y + force[1] * outward_z), force[0] * axis_y + force[1] * axis_z


def _resolved(load: RowLoad, toward: float, along: float) -> RowLoad:
    """A load in one direction, as its two parts. Where the axial part acts along the member changes no moment."""
    axial = None
    if abs(along) > NEAR * abs(toward):
        axial = [along * (first + last) / 2 for first, last in zip(load.at_start, load.at_end, strict=True)]
    at_start = [toward * each for each in load.at_start]
    at_end = [toward * each for each in load.at_end]
    return RowLoad(load.start, load.end, at_start, at_end, axial)


def _unit_normal(corners: list[list[float]]) -> Vector:
    """Outward, for corners that are anticlockwise from outside."""
    x0, y0, z0 = corners[0]
    arms = [(x - x0, y - y0, z - z0) for x, y, z in corners[1:]]
    x, y, z = (sum(parts) for parts in zip(*(cross(first, second) for first, second in pairwise(arms)), strict=True))
    size = math.hypot(x, y, z)
    return x / size, y / size, z / size
