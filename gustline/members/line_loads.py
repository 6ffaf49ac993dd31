"""Line loads on a row of like members, such as the front columns of all the frames: making them, and adding them up."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from gustline.geometry.polygons import Plane, Polygon, area, clip
from gustline.loads.storeys import GAUSS
from gustline.members import lever

NEAR = 1e-7  # two places that are nearer than this are one
_ROUND_OFF = 1e-9  # of a line load


class RowLoad(NamedTuple):
    """A load between two distances along a row of members. Each list has an entry for each member of the row.

    It is linear from `at_start` to `at_end`, toward the surface. `axial` is uniform, and along the member.
    """

    start: float
    end: float
    at_start: list[float]
    at_end: list[float]
    axial: list[float] | None = None


class Segment(NamedTuple):
    """The same for one member."""

    start: float
    end: float
    start_load: float
    end_load: float
    axial_load: float

    @property
    def force(self) -> float:
        return (self.start_load + self.end_load) / 2 * (self.end - self.start)

    @property
    def moment(self) -> float:
        """About the member's start."""
        start, end, start_load, end_load, _ = self
        return (end - start) * (start_load * (2 * start + end) + end_load * (start + 2 * end)) / 6

    def load_at(self, distance: float) -> float:
        return self.start_load + (self.end_load - self.start_load) * (distance - self.start) / (self.end - self.start)


def from_forces(start: float, end: float, forces: Sequence[tuple[float, Sequence[float]]]) -> RowLoad:
    """The straight line that has the same force and moment as some forces, each a distance and every member's share."""
    length = end - start
    at_start = [0.0] * len(forces[0][1])
    at_end = list(at_start)
    for distance, shares in forces:
        along = (distance - start) / length
        at_start = [load + share * (4 - 6 * along) / length for load, share in zip(at_start, shares, strict=True)]
        at_end = [load + share * (6 * along - 2) / length for load, share in zip(at_end, shares, strict=True)]
    return RowLoad(start, end, at_start, at_end)


def from_polygon(lines: Sequence[float], polygon: Polygon, pressure: Plane) -> list[RowLoad]:
    """What a pressure on a convex polygon puts on the members at `lines`.

    The polygon's coordinates are across the members, and along them. The pressure varies only along them. Under a
    sloping edge the true load is a curve, and each slice gets the straight line that has its force and moment.
    """
    across, along = zip(*polygon, strict=True)
    low, high, start, end = min(across), max(across), min(along), max(along)
    if area(polygon) >= (high - low) * (end - start) * (1 - 1e-12):  # a rectangle
        shares = lever.of_band(lines, low, high)
        at_start, at_end = pressure.at((0, start)), pressure.at((0, end))
        return [RowLoad(start, end, [at_start * share for share in shares], [at_end * share for share in shares])]
    corners = []
    for near, far in pairwise([low, *(line for line in lines if low < line < high), high]):
        corners += clip(polygon, Plane(1, 0, -near), Plane(-1, 0, far))
    cuts = distinct([distance for _, distance in corners])
    cuts += [(foot + top) / 2 for foot, top in pairwise(cuts)]  # so that a line's end overshoots its curve but little
    loads = []
    for foot, top in pairwise(sorted(cuts)):
        forces = []
        for offset, weight in GAUSS:
            distance = (foot + top) / 2 + offset * (top - foot) / 2
            per_width = pressure.at((0, distance)) * weight * (top - foot) / 2
            forces.append((distance, [per_width * share for share in lever.of_band(lines, *chord(polygon, distance))]))
        loads.append(from_forces(foot, top, forces))
    return loads


def chord(polygon: Polygon, height: float) -> tuple[float, float]:
    """Where a convex polygon starts and ends, at a value of its second coordinate."""
    crossings = [
        u0 + (u1 - u0) * (height - v0) / (v1 - v0)
        for (u0, v0), (u1, v1) in pairwise([*polygon, polygon[0]])
        if v0 != v1 and min(v0, v1) <= height <= max(v0, v1)
    ]
    return min(crossings), max(crossings)


def distinct(distances: Sequence[float]) -> list[float]:
    """In order, and without those that differ only by round-off."""
    kept: list[float] = []
    for distance in sorted(distances):
        if not kept or distance - kept[-1] > NEAR:
            kept.append(distance)
    return kept


def add_up(loads: Sequence[tuple[float, RowLoad]], count: int) -> list[list[Segment]]:
    """The sum of some loads, each times its factor, on each of a row's `count` members.

    Segments do not overlap. Those that continue each other are joined, and those with no load are left out.
    """
    members: list[list[Segment]] = [[] for _ in range(count)]
    for start, end in pairwise(distinct([distance for _, load in loads for distance in (load.start, load.end)])):
        middle = (start + end) / 2
        acting = [(factor, load) for factor, load in loads if load.start < middle < load.end]
        at_start = at_end = _sum_at(acting, start, count)
        if any(load.at_start != load.at_end for _, load in acting):
            at_end = _sum_at(acting, end, count)
        axial = _sum([(factor, load.axial) for factor, load in acting if load.axial], count)
        for segments, start_load, end_load, axial_load in zip(members, at_start, at_end, axial, strict=True):
            if abs(start_load) + abs(end_load) + abs(axial_load) < _ROUND_OFF:
                continue
            segment = Segment(start, end, start_load, end_load, axial_load)
            if segments and abs(segments[-1].end_load - start_load) < _ROUND_OFF and _continues(segments[-1], segment):
                first = segments.pop()
                segment = Segment(first.start, end, first.start_load, end_load, axial_load)
            segments.append(segment)
    return members


def _sum_at(loads: Sequence[tuple[float, RowLoad]], distance: float, count: int) -> list[float]:
    terms = []
    for factor, load in loads:
        if load.at_start == load.at_end:
            terms.append((factor, load.at_start))
        else:
            along = (distance - load.start) / (load.end - load.start)
            terms += [(factor * (1 - along), load.at_start), (factor * along, load.at_end)]
    return _sum(terms, count)


def _sum(terms: Sequence[tuple[float, list[float]]], count: int) -> list[float]:
    if not terms:
        return [0.0] * count
    (factor, values), *others = terms
    total = [factor * value for value in values]
    for factor, values in others:
        total = [so_far + factor * value for so_far, value in zip(total, values, strict=True)]
    return total


def _continues(last: Segment, following: Segment) -> bool:
    return (
        last.end == following.start
        and abs(last.axial_load - following.axial_load) < _ROUND_OFF
        and abs(last.load_at(following.end) - following.end_load) < _ROUND_OFF
    )
