"""Load cases that take a share of the full wind: off centre, or on both axes at once."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import Literal, NamedTuple

from gustline.core.display import quoted_case
from gustline.core.result import Direction, Total
from gustline.core.terms import Term, constant, significant, symbol
from gustline.core.worksheet import Worksheet
from gustline.geometry.building import Wind
from gustline.geometry.facets import Facet
from gustline.geometry.polygons import Point, area_and_centroid, clip, edges
from gustline.loads import total_rows, working
from gustline.loads.actions import ROUND_OFF, Sum, add_up
from gustline.loads.loadings import Base, Load, Rule, SurfaceLoad, wind_axis
from gustline.loads.overall import Overall
from gustline.loads.storeys import LateralLoad, Level, with_load

# The area and centroid that two plans share. Roof cases mostly have the same plans, so each pair is cut once.
_Overlaps = dict[tuple[tuple[Point, ...], tuple[Point, ...]], tuple[float, Point]]
# A part of a roof: its facet, its area and centroid in plan, and the pressure on it.
_Part = tuple[Facet, float, Point, float]


class PartialCase(NamedTuple):
    name: str
    share: float
    eccentricity: float = 0.0  # as a share of the width across the wind
    both_axes: bool = False
    roof_share: float | None = None  # of the roof's load on both axes, where that is not `share`

    @property
    def share_on_roof(self) -> float:
        return self.share if self.roof_share is None else self.roof_share

    def describe(self) -> str:
        """Such as "75% on both axes, with torsion"."""
        share = "full load" if self.share == 1 else f"{significant(100 * self.share, 3)}%"
        axes = "both axes" if self.both_axes else "one axis"
        return f"{share} on {axes}, with torsion" if self.eccentricity else f"{share} on {axes}"


class PartialLoading(NamedTuple):
    """The load cases that a standard makes from each wind of the load case `of`."""

    of: str
    cases: Sequence[PartialCase]
    clause: str
    # On both axes, the roof takes the greater suction at each point, or all that of either wind.
    roof: Literal["point_by_point", "either_wind"] = "either_wind"
    eccentricities: Mapping[Direction, Term] | None = None  # lengths, in place of the cases' own


class _RoofLoad(NamedTuple):
    """A roof's load in the building's axes, with its first moments about the centre of the base."""

    up: float = 0.0
    up_times_x: float = 0.0
    up_times_y: float = 0.0
    push_x: float = 0.0
    push_y: float = 0.0
    push_x_times_z: float = 0.0
    push_y_times_z: float = 0.0

    def along(self, wind: Wind) -> Sum:
        """Its parts that act in the plane of one wind."""
        dx, dy = wind_axis(wind)
        return Sum(
            along=self.push_x * dx + self.push_y * dy,
            up=self.up,
            of_horizontal=self.push_x_times_z * dx + self.push_y_times_z * dy,
            of_vertical=-(self.up_times_x * dx + self.up_times_y * dy),
        )


class PartialCases:
    """Adds a standard's partial cases for one wind after another."""

    def __init__(self, sheet: Worksheet, partial: PartialLoading, winds: Sequence[Overall]) -> None:
        self._sheet = sheet
        self._partial = partial
        self._full_winds = [overall for overall in winds if overall.loadings.case == partial.of]
        self._roofs_by_pair: dict[frozenset[int], list[_RoofLoad]] = {}
        self._pushes: dict[tuple[str, int], tuple[float, float]] = {}
        self._roofs_by_wind: dict[int, list[Sum]] = {}
        self._shear_symbol = f"V{partial.of}" if len(partial.of) == 1 else "Vb"

    def cases_of(self, own: Overall) -> Sequence[PartialCase]:
        return self._partial.cases if own.loadings.case == self._partial.of else ()

    def add(self, own: Overall) -> None:
        for case in self.cases_of(own):
            acting = [own]
            loaded = own
            if case.both_axes:
                acting.append(max(self.others(own), key=lambda other: other.levels[0].shear))
                loaded = self._with_roof_of_both_winds(case, own)
            rule = Rule(f"partial_{case.name}", self._text(case), self._partial.clause)
            torsions = self._torsions(case, acting)
            total = total_rows.add_load_case(
                self._sheet, loaded, case.name, share=case.share, torsions=torsions, rules=[rule]
            )
            if case.both_axes:
                self._add_other_axis(total, case, loaded)

    def others(self, own: Overall) -> list[Overall]:
        """The full winds on the other axis."""
        return [other for other in self._full_winds if _wind(other).direction != _wind(own).direction]

    def _roofs(self, own: Overall) -> list[Sum]:
        """Each load that the roof can have under this wind and one on the other axis."""
        key = id(own.loadings)
        if key not in self._roofs_by_wind:
            roofs = [roof for other in self.others(own) for roof in self._roof_loads(own, other)]
            self._roofs_by_wind[key] = [roof.along(_wind(own)) for roof in roofs]
        return self._roofs_by_wind[key]

    def _further_push(self, case: PartialCase, own: Overall) -> tuple[float, float]:
        key = (case.name, id(own.loadings))
        if key not in self._pushes:
            self._pushes[key] = self._find_further_push(case, own)
        return self._pushes[key]

    def _find_further_push(self, case: PartialCase, own: Overall) -> tuple[float, float]:
        """The suction that lifts a sloping roof pushes it too, and that can be more than one wind's share.

        Gives what that adds to the full wind's shear, and the height at which it acts.
        """
        roofs = self._roofs(own)
        if own.loadings.is_free_roof:
            roofs = roofs + [Sum().plus(roof, -1) for roof in roofs]
        roof = max(roofs, key=lambda each: each.along)
        if roof.along <= ROUND_OFF * abs(roof.up):
            return 0.0, 0.0
        counted = add_up(action for action in own.counted if action.part == "roof")
        scale = case.share_on_roof / case.share
        further = scale * roof.along - counted.along
        if further <= ROUND_OFF * (abs(roof.up) + counted.along):
            return 0.0, 0.0
        return further, max((scale * roof.of_horizontal - counted.of_horizontal) / further, own.base.lowest_roof)

    def _with_roof_of_both_winds(self, case: PartialCase, own: Overall) -> Overall:
        further, _ = self._further_push(case, own)
        if not further:
            return own
        shear = case.share * symbol(self._shear_symbol, own.levels[0].shear) + symbol("Fr", case.share * further)
        name = f"Base shear, case {case.name}, {_wind(own).name}"
        note = "Fr: the roof's further push, under the two winds' greater suction"
        self._sheet.step("Vb", name, self._partial.clause, shear, "force", note=note)
        return own._replace(levels=self.levels_under_both_winds(case, own), shear_roof_case=None)

    def levels_under_both_winds(self, case: PartialCase, own: Overall) -> list[Level]:
        """One wind's full loads, with the roof's further push in a case on both axes."""
        further, z = self._further_push(case, own)
        return with_load(own.levels, LateralLoad("roof", z, further)) if further else own.levels

    def _text(self, case: PartialCase) -> str:
        """The case as a rule. It says how the roof is loaded, since the uplift can exceed that of one full wind."""
        text = f"Load case {quoted_case(case.name)} is {case.describe()}."
        if not case.both_axes:
            return text
        share = "all" if case.share_on_roof == 1 else f"{significant(100 * case.share_on_roof, 3)}%"
        if self._partial.roof == "point_by_point":
            return f"{text} Each point of the roof takes {share} of the two winds' greater suction."
        return f"{text} The roof takes {share} of the worse wind's load."

    def _add_other_axis(self, total: Total, case: PartialCase, own: Overall) -> None:
        """The other wind's shear, and the vertical load of the two together, with the moments that it gives."""
        greatest = max(own.levels[0].moment, own.base_loading.of_horizontal, own.tipping_loading.of_horizontal)
        wholes = []
        for roof in self._roofs(own):
            up, of_vertical = case.share_on_roof * roof.up, case.share_on_roof * roof.of_vertical
            wholes.append(Sum(up=up, of_horizontal=case.share * greatest, of_vertical=of_vertical))
            if roof.along:
                of_horizontal = case.share * own.fixed.of_horizontal + case.share_on_roof * roof.of_horizontal
                wholes.append(Sum(up=up, of_horizontal=of_horizontal, of_vertical=of_vertical))
        other_shears = [other.levels[0].shear + self._further_push(case, other)[0] for other in self.others(own)]
        reach = own.base.reach(own.loadings.wind)
        total_rows.set_figures(
            self._sheet,
            total,
            cross_shear=case.share * max(own.side_force, *other_shears),
            uplift=max(whole.up for whole in wholes),
            base_moment=max(total["base_moment"], *(whole.base_moment for whole in wholes)),
            tipping_moment=max(total["tipping_moment"], *(whole.tipping(reach) for whole in wholes)),
        )
        total["uplift_roof_case"] = None

    def _roof_loads(self, own: Overall, other: Overall) -> list[_RoofLoad]:
        """Each load that the roof can have under both winds, with positive internal pressure."""
        pair = frozenset((id(own.loadings), id(other.loadings)))
        if pair not in self._roofs_by_pair:
            if self._partial.roof == "point_by_point":
                self._roofs_by_pair[pair] = self._point_by_point(own, other)
            else:
                self._roofs_by_pair[pair] = [*_own_lifts(own), *_own_lifts(other)]
        return self._roofs_by_pair[pair]

    def _point_by_point(self, one: Overall, other: Overall) -> list[_RoofLoad]:
        """Every pair of roof cases is tried: two that each lift little may lift most together."""
        overlaps: _Overlaps = {}
        pairs = product(one.loadings.roof_cases.values(), other.loadings.roof_cases.values())
        on_top = [
            self._load_of(one.base, _worse_of(_surfaces(first), _surfaces(second), overlaps)) for first, second in pairs
        ]
        soffits = [_vertical(overall, overall.fixed) for overall in (one, other)]
        internal = max(one.internal[0], other.internal[0])
        name = "both axes"
        if side := _wind(one).side or _wind(other).side:
            name += f", {side} side"
        working.work_sum_of_lifts(
            self._sheet,
            name,
            "the worse direction at each point",
            self._partial.clause,
            max(lift.up for lift in on_top),
            one.fixed.up + other.fixed.up,
            internal,
            one.unit_internal,
        )
        inside = _RoofLoad(up=internal * one.unit_internal.up)
        return [_RoofLoad(*map(sum, zip(lift, inside, *soffits, strict=True))) for lift in on_top]

    def _load_of(self, base: Base, parts: Iterable[_Part]) -> _RoofLoad:
        up = up_times_x = up_times_y = push_x = push_y = push_x_times_z = push_y_times_z = 0.0
        for facet, area, centroid, pressure in parts:
            force = -pressure * area / self._sheet.units.force_divisor
            x, y, z = facet.in_space(centroid)
            toward_x, toward_y, _ = facet.outward
            up += force
            up_times_x += force * (x - base.length / 2)
            up_times_y += force * (y - base.width / 2)
            push_x += force * toward_x
            push_y += force * toward_y
            push_x_times_z += force * toward_x * z
            push_y_times_z += force * toward_y * z
        return _RoofLoad(up, up_times_x, up_times_y, push_x, push_y, push_x_times_z, push_y_times_z)

    def _torsions(self, case: PartialCase, acting: list[Overall]) -> list[float]:
        """The torsion at each level: each wind's force at its eccentricity, and what the building's shape gives."""
        own_torsions = [sum(at_level) for at_level in zip(*(overall.torsions for overall in acting), strict=True)]
        if not case.eccentricity:
            return [case.share * torsion for torsion in own_torsions]
        self._work_torsion(case, acting, sum(own_torsions))
        pairs = zip(self.eccentric_torsions(case, acting), own_torsions, strict=True)
        return [case.share * (off_centre + own_torsion) for off_centre, own_torsion in pairs]

    def eccentric_torsions(self, case: PartialCase, acting: list[Overall]) -> list[float]:
        """The torsion at each level of some full winds, each at the case's eccentricity."""
        arms = [self._moment(case, constant(1), overall, "", "").value for overall in acting]
        return [
            sum(arm * overall.levels[index].force for arm, overall in zip(arms, acting, strict=True))
            for index in range(len(acting[0].levels))
        ]

    def _work_torsion(self, case: PartialCase, acting: list[Overall], own_torsion: float) -> None:
        own = acting[0]
        name = f"Torsion, case {case.name}" if case.both_axes else f"Torsion, case {case.name}, {_wind(own).name}"
        if not self._sheet.first_time(name):
            return
        shear = self._shear_symbol
        total = self._moment(case, symbol(shear, own.levels[0].shear), own, "B", "e")
        notes = []
        if case.both_axes:
            total += self._moment(case, symbol("Vx", acting[1].levels[0].shear), acting[1], "L", "ex")
            notes.append(f"Vx is {shear} along the other axis")
        if own_torsion:
            total += symbol("M0", own_torsion)
            notes.append("M0 is from the building's own shape")
        if case.share != 1:
            total = case.share * total
        self._sheet.step("MT", name, self._partial.clause, total, "moment", note="; ".join(notes))

    def _moment(self, case: PartialCase, force: Term, overall: Overall, width: str, eccentricity: str) -> Term:
        """A force times its eccentricity. The last two are the symbols to print."""
        wind = _wind(overall)
        if given := (self._partial.eccentricities or {}).get(wind.direction):
            return force * symbol(eccentricity, given.value)
        return force * case.eccentricity * symbol(width, wind.B)


def _wind(overall: Overall) -> Wind:
    wind = overall.loadings.wind
    assert isinstance(wind, Wind), "only a building takes partial loading"
    return wind


def _surfaces(loads: Sequence[Load]) -> list[SurfaceLoad]:
    return [load for load in loads if isinstance(load, SurfaceLoad)]


def _worse_of(first: list[SurfaceLoad], second: list[SurfaceLoad], overlaps: _Overlaps) -> Iterator[_Part]:
    """Each part of a roof, with the greater suction of two roof cases."""
    if not first or not second:  # the standard has no pressures for one of the winds
        for load in first + second:
            yield load.facet, *area_and_centroid(load.polygon), load.pressure
    for one, other in product(first, second):
        if one.facet == other.facet:
            plans = (tuple(one.polygon), tuple(other.polygon))
            if plans not in overlaps:
                overlap = clip(one.polygon, *edges(other.polygon))
                overlaps[plans] = area_and_centroid(overlap) if overlap else (0.0, (0.0, 0.0))
            yield one.facet, *overlaps[plans], min(one.pressure, other.pressure)


def _own_lifts(overall: Overall) -> list[_RoofLoad]:
    inside = overall.fixed.plus(overall.unit_internal, overall.internal[0])
    return [_vertical(overall, inside.plus(case.roof)) for case in overall.roof_cases]


def _vertical(overall: Overall, loads: Sum) -> _RoofLoad:
    """The vertical part of a sum, turned from the wind's axes to the building's."""
    dx, dy = wind_axis(overall.loadings.wind)
    downwind, left = -loads.of_vertical, loads.of_vertical_sideways
    return _RoofLoad(loads.up, downwind * dx - left * dy, downwind * dy + left * dx)
