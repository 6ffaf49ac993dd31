"""What a standard hands over: its loadings. A loading is one state that can really occur.

x runs along the length, y across the width and z up, from a corner of the plan at the base. Pressure is positive toward
a surface. Storeys, totals and load cases are derived from loadings, and know no standard.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from gustline.core.result import Heading, WindKey
from gustline.geometry.building import Building, Wind
from gustline.geometry.facets import Facet, Vector, cross
from gustline.geometry.polygons import Point, Polygon, area_and_centroid, second_moments


class PointLoad(NamedTuple):
    """A force that is no pressure on a surface: friction, a force coefficient's drag, a minimum load.

    `name` heads its column in the storey loads. `area` and `label` are only for the table of the base shear.
    """

    name: str
    at: Vector
    force: Vector
    area: float = 0.0
    label: str | None = None


class SurfaceLoad(NamedTuple):
    """External pressure on a convex polygon. On a wall it may vary with height, as `pressure` + `gradient` × z.

    `inside` is the share of the internal pressure that acts behind it: 0 for a net pressure, such as a parapet's.
    None acts behind the part of a roof that overhangs the walls.
    """

    surface: str
    zone: str | None
    facet: Facet
    polygon: Polygon
    pressure: float
    gradient: float = 0.0
    inside: float = 1.0

    def resultant(self, force_divisor: float) -> PointLoad:
        """The one force that it amounts to, at its centre of pressure. `area` is in the facet's coordinates."""
        surface, zone, facet, polygon, pressure, gradient, _ = self
        area, (s, t) = area_and_centroid(polygon)
        mean = pressure + gradient * t
        if gradient and mean:
            product, squared = second_moments(polygon, (s, t))
            s += gradient * product / (mean * area)
            t += gradient * squared / (mean * area)
        size = -mean * area / force_divisor
        x, y, z = facet.outward
        return PointLoad(surface, facet.in_space((s, t)), (size * x, size * y, size * z), area, zone)


Load = SurfaceLoad | PointLoad


class Resultant(NamedTuple):
    force: Vector
    moment: Vector


def resultant(loads: Iterable[Load], about: Vector, force_divisor: float) -> Resultant:
    """The six components of some loads about any point."""
    forces, moments = [], []
    for load in loads:
        point = load.resultant(force_divisor) if isinstance(load, SurfaceLoad) else load
        arm = (point.at[0] - about[0], point.at[1] - about[1], point.at[2] - about[2])
        forces.append(point.force)
        moments.append(cross(arm, point.force))
    return Resultant(_sum(forces), _sum(moments))


def _sum(vectors: list[Vector]) -> Vector:
    x, y, z = (math.fsum(vector[axis] for vector in vectors) for axis in range(3))
    return x, y, z


def wind_axis(wind: Wind | Heading) -> Point:
    """The way that the wind blows, in plan. A structure with one face, or none, meets it along y."""
    if isinstance(wind, Wind):
        return wind.distance.a, wind.distance.b
    if wind == "diagonal":
        return math.sqrt(0.5), math.sqrt(0.5)
    return (1.0, 0.0) if wind == "along_length" else (0.0, 1.0)


def wind_key(wind: Wind | Heading) -> WindKey:
    return wind.key if isinstance(wind, Wind) else {"direction": wind, "windward_side": None}


class Base(NamedTuple):
    """What a structure stands on. Moments are about its centre and its edges.

    A structure with no `levels` gets totals but no storey loads. Load on a roof goes to no level below `lowest_roof`.
    """

    length: float
    width: float
    levels: Sequence[float] = ()
    lowest_roof: float = 0.0
    diagonal_reach: float | None = None  # from the centre to the edge on a diagonal, if the plan is no rectangle
    building: Building | None = None

    @classmethod
    def of(cls, building: Building) -> Self:
        return cls(building.length, building.width, building.levels, building.lowest_roof, building=building)

    @property
    def centre(self) -> Vector:
        return self.length / 2, self.width / 2, 0.0

    def reach(self, wind: Wind | Heading) -> float:
        """From the centre to the leeward edge."""
        if wind == "diagonal" and self.diagonal_reach is not None:
            return self.diagonal_reach
        x, y = wind_axis(wind)
        return (abs(x) * self.length + abs(y) * self.width) / 2

    def downwind(
        self,
        wind: Wind | Heading,
        name: str,
        z: float,
        force: float,
        *,
        offset: float = 0.0,
        area: float = 0.0,
        label: str | None = None,
    ) -> PointLoad:
        """A force along the wind, at a height, and `offset` to the left of the centre line."""
        x, y = wind_axis(wind)
        at = (self.length / 2 - offset * y, self.width / 2 + offset * x, z)
        return PointLoad(name, at, (force * x, force * y, 0.0), area, label)

    def sideways(self, wind: Wind | Heading, name: str, z: float, force: float) -> PointLoad:
        """A force across the wind, through the centre."""
        x, y = wind_axis(wind)
        return PointLoad(name, (self.length / 2, self.width / 2, z), (-force * y, force * x, 0.0))

    def upward(self, wind: Wind | Heading, name: str, z: float, force: float, *, upwind: float = 0.0) -> PointLoad:
        """An upward force, which acts `upwind` of the centre."""
        x, y = wind_axis(wind)
        return PointLoad(name, (self.length / 2 - upwind * x, self.width / 2 - upwind * y, z), (0.0, 0.0, force))


@dataclass(frozen=True)
class Rule:
    """What a standard does only to an overall figure, and not to the pressures on members. The report prints it.

    Factors go by part: a kind of wall, parapet, roof, overhang_underside, or a point load's name.
    """

    name: str
    text: str
    clause: str = ""  # a key of the standard's clauses
    horizontal: Mapping[str, float] = field(default_factory=dict)
    vertical: Mapping[str, float] = field(default_factory=dict)
    internal: tuple[float, float] = (1.0, 1.0)  # on the positive and on the negative internal pressure
    shear_from: Sequence[PointLoad] = ()  # these give the shears, in place of the loadings' own horizontal loads
    least_on_roof: PointLoad | None = None  # the roof pushes at least as hard as this


@dataclass(frozen=True)
class WindLoadings:
    """The loadings of one wind in one load case: one for each roof case and each sign of the internal pressure.

    The wind's opposite sense is their mirror image, unless the building has a `Wind` of its own for that.
    """

    wind: Wind | Heading
    case: str
    loads: Sequence[Load]  # those in every loading
    roof_cases: Mapping[str, Sequence[Load]] = field(default_factory=dict)  # alternatives, each for the whole roof
    internal: tuple[float, float] | None = None  # the magnitudes of the positive and the negative internal pressure
    rule: Rule | None = None
    is_free_roof: bool = False  # then a push upwind counts as much as one downwind
    from_a_corner: bool = False  # its zones start at one windward corner, so the other corner's are their mirror image
    on_both_axes: bool = False  # a second wind blows along the length, from the end that the corner is at
    is_reversible: bool = True  # False where the opposite sense is no mirror image
    lifted_area: float = 0.0  # the plan area that internal pressure lifts, where the roof has only point loads
    twists_either_way: bool = False  # it is the worse of two that twist in opposite senses, and no mirror images
