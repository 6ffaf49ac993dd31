"""A rectangular building's geometry, the same under every standard.

In plan, x runs along the length and y across the width. Ridges, valleys and steps run along the length. The low eave
of a monoslope or sawtooth roof is at y = 0.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, Self

from gustline.core.result import Direction, Geometry, Side, WindKey
from gustline.core.units import at_most
from gustline.geometry.polygons import Plane, Point, Polygon, clip, rectangle

DIRECTIONS: tuple[Direction, ...] = ("along_length", "along_width")
PLAIN_ROOFS = ("flat", "gable", "hip", "monoslope")
ROOF_SHAPES = (*PLAIN_ROOFS, "troughed", "multispan", "sawtooth", "arched", "stepped")
GROUND_NAME = "Base"
_ONE_WAY_ROOFS = ("monoslope", "sawtooth")
_HEADING_NAMES = {"any": "from any direction", "normal": "normal to a face", "diagonal": "on a diagonal"}
_FACETS_PER_QUARTER = 8  # of an arch; its end wall's area comes out within 0.2%


class Wind(NamedTuple):
    """One wind on the building: L is the plan dimension along it, and B across it."""

    direction: Direction
    side: Side | None
    L: float
    B: float
    distance: Plane  # in plan, from the windward wall
    is_reversible: bool = True  # whether the wind's opposite sense is its mirror image

    @property
    def key(self) -> WindKey:
        return {"direction": self.direction, "windward_side": self.side}

    @property
    def name(self) -> str:
        return wind_name(self.key)

    def extent(self, plans: Iterable[Polygon]) -> tuple[float, float]:
        """Where some parts of a roof start and end, from the windward wall. Overhangs are left out."""
        distances = [self.distance.at(corner) for plan in plans for corner in plan]
        return max(min(distances), 0.0), min(max(distances), self.L)


def wind_name(key: WindKey) -> str:
    """The words that follow "wind" in a heading, such as "along width, on the low side"."""
    name = _HEADING_NAMES.get(key["direction"], key["direction"].replace("_", " "))
    if key["windward_side"]:
        return f"{name}, on the {key['windward_side']} side"
    return name


class Face(NamedTuple):
    """One plane of the roof, out to the edge of any overhang."""

    plan: Polygon
    height: Plane

    def gradient(self, wind: Wind) -> float:
        """Rise per unit distance downwind: positive on a windward slope."""
        return self.height.a * wind.distance.a + self.height.b * wind.distance.b


@dataclass(frozen=True)
class Building:
    length: float
    width: float
    eave_height: float  # of a stepped roof, its upper level
    roof_shape: str
    slope: float  # of an arch, at its spring line
    overhang: float
    parapet_height: float
    levels: tuple[float, ...]  # from the ground to the eave
    spans: int = 1
    arch_rise: float = 0.0
    step_height: float = 0.0
    lower_widths: tuple[float, float] = (0.0, 0.0)  # of a stepped roof: at the front, and at the back
    storey_names: tuple[str, ...] = ()  # from the ground up; the ground's own may be left out

    @classmethod
    def from_request(cls, structure: Mapping[str, Any]) -> Self:
        roof = structure["roof"]
        eave = structure["eave_height"]
        arch_rise = roof.get("rise", 0.0)
        slope = roof.get("slope", 0.0)
        if arch_rise:
            slope = min(2 * math.degrees(math.atan(2 * arch_rise / structure["width"])), 90.0)
        lower_storeys = structure.get("storey_heights", [])[:-1]
        is_flat = not slope and roof["shape"] != "stepped"
        return cls(
            length=structure["length"],
            width=structure["width"],
            eave_height=eave,
            roof_shape="flat" if is_flat else roof["shape"],
            slope=slope,
            overhang=roof.get("overhang", 0.0),
            parapet_height=structure.get("parapet_height", 0.0),
            levels=(0.0, *accumulate(lower_storeys), eave) if eave else (0.0,),
            spans=roof.get("spans", 1) if slope else 1,
            arch_rise=arch_rise,
            step_height=roof.get("step_height", 0.0),
            lower_widths=(roof.get("lower_width", 0.0), roof.get("back_lower_width", 0.0)),
            storey_names=tuple(structure.get("storey_names", ())),
        )

    @classmethod
    def from_geometry(cls, geometry: Geometry) -> Self:
        # A result stored by an earlier release has none of the last four.
        front, back = geometry.get("lower_widths", (0.0, 0.0))
        return cls(
            geometry["length"],
            geometry["width"],
            geometry["eave_height"],
            geometry["roof_shape"],
            geometry["slope"],
            geometry["overhang"],
            geometry["parapet_height"],
            tuple(geometry["levels"]),
            geometry.get("spans", 1),
            geometry.get("arch_rise", 0.0),
            geometry.get("step_height", 0.0),
            (front, back),
        )

    def geometry(self, reference_height: float, has_walls: bool) -> Geometry:
        return {
            "type": "building",
            "length": self.length,
            "width": self.width,
            "eave_height": self.eave_height,
            "roof_shape": self.roof_shape,
            "slope": self.slope,
            "overhang": self.overhang,
            "parapet_height": self.parapet_height,
            "has_walls": has_walls,
            "levels": list(self.levels),
            "reference_height": reference_height,
            "spans": self.spans,
            "arch_rise": self.arch_rise,
            "step_height": self.step_height,
            "lower_widths": list(self.lower_widths),
        }

    def level_name(self, level: int) -> str:
        """The engineer's name for a level, or else the one that ETABS gives it."""
        unnamed = len(self.levels) - len(self.storey_names)
        if level >= unnamed:
            return self.storey_names[level - unnamed]
        return f"Story{level}" if level else GROUND_NAME

    def extent_at(self, z: float) -> tuple[float, float]:
        """The length and the width of a floor at this height. Above a stepped roof's lower level it is narrower."""
        if at_most(z, self.lowest_roof):
            return self.length, self.width
        return self.length, self.width - sum(self.lower_widths)

    @cached_property
    def pitch(self) -> float:
        return math.tan(math.radians(self.slope))

    @property
    def span(self) -> float:
        return self.width / self.spans

    @property
    def slopes_one_way(self) -> bool:
        return self.roof_shape in _ONE_WAY_ROOFS

    @cached_property
    def rise(self) -> float:
        """From the eave to the ridge. A trough has none."""
        if self.roof_shape in ("arched", "troughed"):
            return self.arch_rise
        return self.pitch * (self.span if self.slopes_one_way else self.span / 2)

    @property
    def ridge_height(self) -> float:
        return self.eave_height + self.rise

    @cached_property
    def lowest_roof(self) -> float:
        """The eave, a trough's valley, or the lower level of a stepped roof."""
        if self.roof_shape == "troughed":
            return self.eave_height - self.pitch * self.width / 2
        return self.eave_height - self.step_height

    @property
    def roof_top(self) -> float:
        """The ridge, or the edge of a monoslope's high overhang."""
        return self.ridge_height + (self.overhang * self.pitch if self.roof_shape == "monoslope" else 0.0)

    @property
    def parapet_top(self) -> float:
        return self.eave_height + self.parapet_height

    @property
    def highest_wall(self) -> float:
        return self.eave_height if self.roof_shape == "hip" else self.ridge_height

    @property
    def least_width(self) -> float:
        return min(self.length, self.width)

    @property
    def footprint(self) -> Polygon:
        return rectangle(0, 0, self.length, self.width)

    @property
    def roof_outline(self) -> Polygon:
        return rectangle(-self.overhang, -self.overhang, self.length + self.overhang, self.width + self.overhang)

    @cached_property
    def winds(self) -> list[Wind]:
        """Both directions; and both senses along the width, where the building's front differs from its back."""
        along_length = Wind("along_length", None, self.length, self.width, Plane(1, 0, 0))
        along_width = Wind("along_width", None, self.width, self.length, Plane(0, 1, 0))
        front, back = self.lower_widths
        if not self.slopes_one_way and front == back:
            return [along_length, along_width]
        from_front = along_width._replace(side="low" if self.slopes_one_way else None, is_reversible=False)
        from_back = from_front._replace(side="high", distance=Plane(0, -1, self.width))
        return [along_length, from_front, from_back]

    @cached_property
    def section(self) -> Polygon:
        """The roof's line across the width, from wall to wall, as (y, z). A step in it is vertical."""
        eave, width, span = self.eave_height, self.width, self.span
        if self.roof_shape == "arched":
            return [(y, eave + z) for y, z in _arch(width, self.arch_rise)]
        if self.roof_shape == "stepped":
            front, back = self.lower_widths
            low = self.lowest_roof
            behind = [(width - back, low), (width, low)] if back else []
            return [(0, low), (front, low), (front, eave), (width - back, eave), *behind]
        if self.slopes_one_way:
            teeth = []
            for n in range(self.spans):
                teeth += [(n * span, eave), ((n + 1) * span, self.ridge_height)]
            return teeth
        if not self.slope:
            return [(0, eave), (width, eave)]
        middle = self.lowest_roof if self.roof_shape == "troughed" else self.ridge_height
        return [(half * span / 2, middle if half % 2 else eave) for half in range(2 * self.spans + 1)]

    @cached_property
    def faces(self) -> list[Face]:
        if self.roof_shape not in PLAIN_ROOFS:
            return self._faces_of_section()
        # A plain roof is the lowest of the planes that rise from its eaves.
        from_eaves = [Plane(0, 1, 0)]
        if self.roof_shape in ("gable", "hip"):
            from_eaves.append(Plane(0, -1, self.width))
        if self.roof_shape == "hip":
            from_eaves += [Plane(1, 0, 0), Plane(-1, 0, self.length)]
        faces = []
        for own in from_eaves:
            nearest = [Plane(other.a - own.a, other.b - own.b, other.c - own.c) for other in from_eaves if other != own]
            height = Plane(own.a * self.pitch, own.b * self.pitch, own.c * self.pitch + self.eave_height)
            faces.append(Face(clip(self.roof_outline, *nearest), height))
        return faces

    def _faces_of_section(self) -> list[Face]:
        """A face of the building's full length for each piece of the section that is not vertical."""
        faces = []
        for (y0, z0), (y1, z1) in pairwise(self.section):
            if y1 > y0:
                height = Plane(0, (z1 - z0) / (y1 - y0), (z0 * y1 - z1 * y0) / (y1 - y0))
                faces.append(Face(rectangle(0, y0, self.length, y1), height))
        return faces

    @property
    def end_wall(self) -> Polygon:
        """In elevation, as (y, z). It need not be convex."""
        if self.roof_shape == "hip":
            return rectangle(0, 0, self.width, self.eave_height)
        return [(0, 0), (self.width, 0), *reversed(self.section)]

    @property
    def end_wall_panels(self) -> list[Polygon]:
        """The end wall in convex pieces."""
        if self.roof_shape in (*PLAIN_ROOFS, "arched"):
            return [self.end_wall]
        return [[(y0, 0), (y1, 0), (y1, z1), (y0, z0)] for (y0, z0), (y1, z1) in pairwise(self.section) if y1 > y0]

    def side_wall(self, *, high: bool) -> Polygon:
        """In elevation, as (x, z): the back wall if `high`, else the front."""
        _, top = self.section[-1] if high else self.section[0]
        return rectangle(0, 0, self.length, top)

    @cached_property
    def _uprights(self) -> dict[str, list[tuple[float, float]]]:
        """The foot and top of the side walls and of each step in the roof, by the way that they face."""
        outline = [(0.0, 0.0), *self.section, (self.section[-1][0], 0.0)]
        steps = [(z0, z1) for (y0, z0), (y1, z1) in pairwise(outline) if y0 == y1]
        return {"front": [(z0, z1) for z0, z1 in steps if z1 > z0], "back": [(z1, z0) for z0, z1 in steps if z1 < z0]}

    def _uprights_facing(self, wind: Wind, *, windward: bool) -> list[tuple[float, float]]:
        """Those that face into, or away from, a wind along the width."""
        into_wind, away = ("back", "front") if wind.side == "high" else ("front", "back")
        return self._uprights[into_wind if windward else away]

    def side_area(self, *, back: bool) -> float:
        """Of a side wall, with the steps in the roof that face the same way."""
        return self.length * sum(top - foot for foot, top in self._uprights["back" if back else "front"])

    def upper_depth(self, wind: Wind) -> float:
        """L, less any lower roofs that lie before or behind the upper part."""
        return wind.L - (sum(self.lower_widths) if wind.direction == "along_width" else 0.0)

    def wall_top(self, wind: Wind, *, windward: bool) -> float:
        if wind.direction == "along_length":
            return self.highest_wall
        return max((top for _, top in self._uprights_facing(wind, windward=windward)), default=0.0)

    def wall_width(self, wind: Wind, z: float, *, windward: bool) -> float:
        """Of all the wall that faces into, or away from, the wind. A sawtooth's steps count one by one."""
        if z <= self.lowest_roof:
            return wind.B
        if wind.direction == "along_width":
            at_height = [(foot, top) for foot, top in self._uprights_facing(wind, windward=windward) if foot < z <= top]
            return wind.B * len(at_height)
        if z > self.highest_wall:
            return 0.0
        return sum(_width_under(start, end, z) for start, end in pairwise(self.section))

    def parapet_width(self, wind: Wind, z: float, *, windward: bool) -> float:
        """A parapet is whatever part of its level band is not wall."""
        if not self.eave_height < z < self.parapet_top:
            return 0.0
        return max(wind.B - self.wall_width(wind, z, windward=windward), 0.0)

    def roof_width(self, wind: Wind, z: float) -> float:
        """The width of the roof's slopes, projected on a plane across the wind."""
        if not self.slope or not self.lowest_roof < z < self.roof_top:
            return 0.0
        if self.roof_shape == "hip":
            return wind.B - self.width * (z - self.eave_height) / self.rise
        return wind.B + 2 * self.overhang if wind.direction == "along_width" else 0.0


def _width_under(start: Point, end: Point, z: float) -> float:
    """The width of end wall at height z under one straight piece of the roof's section."""
    (y0, z0), (y1, z1) = start, end
    if z > max(z0, z1):
        return 0.0
    if z <= min(z0, z1):
        return y1 - y0
    return (y1 - y0) * ((max(z0, z1) - z) / abs(z1 - z0))


def _arch(span: float, rise: float) -> Polygon:
    """A circular arc, with corners at the quarters of its span. Past a semicircle it is stretched upward."""
    circular_rise = min(rise, span / 2)
    radius = (span**2 / 4 + circular_rise**2) / (2 * circular_rise)
    quarters = [math.asin(max(-1.0, min(1.0, span * share / radius))) for share in (-0.5, -0.25, 0, 0.25, 0.5)]
    angles = [
        start + (end - start) * facet / _FACETS_PER_QUARTER
        for start, end in pairwise(quarters)
        for facet in range(_FACETS_PER_QUARTER)
    ]
    inner = [
        (span / 2 + radius * math.sin(angle), rise * (1 - 2 * radius * math.sin(angle / 2) ** 2 / circular_rise))
        for angle in angles[1:]
    ]
    return [(0.0, 0.0), *inner, (span, 0.0)]
