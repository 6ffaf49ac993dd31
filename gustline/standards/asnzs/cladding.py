"""Cladding, its fixings and their direct supports: net pressures by zone and tributary area, from any direction."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from gustline.core.terms import Term, constant, greatest, symbol
from gustline.core.units import at_most
from gustline.loads.cladding import (
    Action,
    Component,
    Surface,
    add_rows,
    given_components,
    tributary_area,
    typical_components,
)
from gustline.loads.zones import add_zones
from gustline.standards.asnzs import local
from gustline.standards.asnzs import shape_tables as tables
from gustline.standards.asnzs.external import Coefficient, ExternalCoefficients, worst_suction
from gustline.standards.asnzs.internal import InternalRange
from gustline.standards.asnzs.main_loads import BuildingOnSite

# The ends of the table of Ka, in m².
_UNREDUCED_UP_TO = 10
_FULLY_REDUCED_FROM = 100
Actions = Callable[[str, Component], tuple[Action, Action]]


class ShapeFactors(NamedTuple):
    """The external Cshp of one zone: toward the surface, and away from it."""

    positive: Term
    negative: Term


class RoofCladding:
    """The cladding of a roof alone, which is all that a free roof has. `roof` holds the coefficients of every wind."""

    def __init__(self, on_site: BuildingOnSite, roof: Sequence[Coefficient], *, is_free: bool) -> None:
        self.sheet = on_site.sheet
        self.building = on_site.building
        self.site = on_site.site
        self.h = on_site.site.h
        self.roof = roof
        self.is_free = is_free
        self.sheet.section = "Components and cladding"
        self.qh = self.site.work_cladding_pressure()
        term = local.roof_dimension(self.building, None if is_free else self.h)
        self.a = {"roof": self.sheet.step("a", "Roof zone dimension", "kl", term, "length").value}
        pieces, self.roof_cases = local.roof_zones(self.building, self.a["roof"])
        add_zones(self.sheet, "roof", pieces)
        self.sheet.use(tables.ROOF_ZONES)
        self.Cpi = InternalRange(0.0, 0.0)
        patched = [zone for zone, cases in self.roof_cases.items() if cases]
        self.surfaces = {"roof": self.surface(self._roof_zones(), self._on_roof, patched=patched)}

    def _roof_zones(self) -> list[str]:
        order = (local.GENERAL, "RA3", "RA1", "RA4", "RA2", "RC1", "RC2")
        return [zone for zone in order if zone in self.roof_cases]

    def surface(
        self,
        zones: Iterable[str],
        actions: Actions,
        *,
        patched: Iterable[str] | None = None,
        varies_with_height: bool = False,
    ) -> Surface:
        """One surface of the cladding table. Local patches may lie in the `patched` zones, by default all."""
        names = list(zones)
        return Surface(
            zones=names,
            present=set(names),
            symbol="Cshp",
            coefficient_clause="appendix_b" if self.is_free else "cshp",
            pressure_clause="p",
            actions=actions,
            varies_with_height=varies_with_height,
            patch_areas=dict.fromkeys(names if patched is None else patched, self._local_areas()[0]),
        )

    def shape_factor(self, Cp: float, kind: str, cases: Iterable[str], A: Term) -> Term:
        """The aerodynamic shape factor Cshp on area A, under the worst of the local pressure `cases` (§5.2)."""
        sheet = self.sheet
        Ka = sheet.override("Ka_cladding") or local.area_factor(sheet, kind, A.value, self.h.value)
        a = self.a["roof" if kind == "roof" else "wall"]
        Kl = sheet.override("Kl") or constant(local.local_factor(sheet, cases, A.value, a))
        term = symbol("Cp_n" if self.is_free else "Cp_e", Cp) * symbol("Kl", Kl.value)
        if not self.is_free:
            if term.value < tables.LEAST_LOCAL:
                term = greatest(term, tables.LEAST_LOCAL)
            if Cp < 0 and (Kp := sheet.override("Kp")):
                term *= symbol("Kp", Kp.value)
        return term * symbol("Ka", Ka.value)

    def net_actions(self, factors: ShapeFactors, qz: Term | None = None) -> tuple[Action, Action]:
        """Both net pressures, each with the worse Cp,i (§2.4.1). The positive one takes `qz` outside, if given."""
        qh = self.qh
        if self.is_free:
            return _without_internal(factors.positive, factors.negative, qh)

        def positive(Cshp: Term) -> Term:
            Cpi = symbol("Cp_i", self.Cpi.least)
            return qz * Cshp - qh * Cpi if qz else qh * (Cshp - Cpi)

        def negative(Cshp: Term) -> Term:
            return qh * (Cshp - symbol("Cp_i", self.Cpi.greatest))

        return Action(factors.positive, positive), Action(factors.negative, negative)

    def roof_factors(self, zone: str, A: Term) -> ShapeFactors:
        """Cshp of a roof zone (§5.2, Table 5.6).

        An edge takes the roof's worst Cp. Any other zone takes the worst that reaches past a from the upwind edge.
        """
        cases = self.roof_cases[zone]
        # A free roof's net pressure may be local in either sense, and has no table for its lee slope alone.
        on_lee = self.roof if self.is_free else [Cp for Cp in self.roof if not Cp.place.case]
        suctions = []
        for case in sorted(cases):
            coefficients = on_lee if case in local.AT_RIDGE else self.roof
            suctions.append(self.shape_factor(worst_suction(coefficients), "roof", [case], A))
        is_at_edge = any(case not in local.AT_RIDGE for case in cases)
        general = self.roof if is_at_edge else [Cp for Cp in self.roof if self._reaches_past_edge_zone(Cp)]
        suctions.append(self.shape_factor(worst_suction(general), "roof", [], A))
        greatest_Cp = max(0.0, *(Cp.value for Cp in self.roof))
        positive = self.shape_factor(greatest_Cp, "roof", cases if self.is_free else (), A)
        return ShapeFactors(positive, min(suctions, key=float))

    def _reaches_past_edge_zone(self, coefficient: Coefficient) -> bool:
        place = coefficient.place
        return not place.zone or (place.end or 0) + self.building.overhang > self.a["roof"]

    def _on_roof(self, zone: str, component: Component) -> tuple[Action, Action]:
        return self.net_actions(self.roof_factors(zone, component.A))

    def add(self, request: Mapping[str, Any]) -> None:
        """Adds the pressures on the request's components, or else on typical areas (§2.4.1)."""
        sheet = self.sheet
        given = list(given_components(sheet, request, self.surfaces, self.building.highest_wall, tributary_area("ka")))
        add_rows(sheet, self.surfaces, given, typical_components(self._typical_areas()))
        self._state_assumptions(given)
        self._add_zone_dimensions()
        sheet.result["captions"]["cladding_coefficient"] = "Cshp"

    def _local_areas(self) -> list[float]:
        """The areas up to which Kl applies, a²/4 and a², from the smallest up (Table 5.6)."""
        areas = []
        for a in self.a.values():
            areas += [0.25 * a**2, a**2]
        return sorted(areas)

    def _typical_areas(self) -> list[float]:
        """The areas at which Kl changes, with one at each end that spans the table of Ka."""
        m2 = self.sheet.units.from_si(1, "area")
        local_areas = self._local_areas()
        smallest = min(_UNREDUCED_UP_TO * m2, local_areas[0])
        largest = max(_FULLY_REDUCED_FROM * m2, 2 * local_areas[-1])
        distinct = {round(area / m2, 6): area for area in [smallest, *local_areas, largest]}
        return list(distinct.values())

    def _state_assumptions(self, given: Sequence[Component]) -> None:
        sheet = self.sheet
        sheet.assume(
            "Cladding takes the worst direction in every zone, with Cdyn = Kc = 1. A zone is named for its worst local "
            "case; G has none. Between two tabulated areas, use the smaller one's pressure."
        )
        advice = (
            "Kl applies up to an area of a² or a²/4. A larger member that crosses an edge zone should also be checked "
            "with the pressure for that area on that much of it."
        )
        smallest_local_area = self._local_areas()[0]
        if all(at_most(component.A.value, smallest_local_area) for component in given):
            sheet.assume(advice)
        else:
            sheet.warn("local_patch", advice)
        if any(component.width for component in given):
            sheet.assume("A line load takes Kl on the whole of its member's length in a zone, whatever its area.")
        has_height = any(component.height is not None for component in given)
        if has_height and not any(surface.varies_with_height for surface in self.surfaces.values()):
            sheet.assume("A component's height plays no part: every surface takes the speed at h.")

    def _add_zone_dimensions(self) -> None:
        if len({round(a, 6) for a in self.a.values()}) == 1:
            widths = {"zones": self.a.get("wall", self.a["roof"])}
        else:
            widths = {"wall zones": self.a["wall"], "roof zones": self.a["roof"]}
        for zones, a in widths.items():
            description = f"how far the {zones} reach from an edge or a corner. The outermost strip is a/2 wide"
            self.sheet.result["zone_dimensions"].append({"label": "a", "value": a, "description": description})


class BuildingCladding(RoofCladding):
    """The cladding of an enclosed building: its roof and walls, with internal pressure, and any overhang or parapet."""

    def __init__(
        self, on_site: BuildingOnSite, winds: Sequence[ExternalCoefficients], Cpi: InternalRange, *, speed_varies: bool
    ) -> None:
        super().__init__(on_site, [Cp for wind in winds for Cp in wind.roof], is_free=False)
        sheet, building = self.sheet, self.building
        self.winds = winds
        self.Cpi = Cpi
        self.speed_varies = speed_varies

        a = sheet.step("a", "Wall zone dimension", "kl", local.wall_dimension(building, self.h), "length").value
        self.a["wall"] = a
        self.wall_cases = local.wall_cases(building, self.h.value)
        self.corner_zone, _, self.middle_zone = self.wall_cases
        side_wall = building.side_wall(high=True)
        add_zones(sheet, "side_wall", local.wall_zones(side_wall, building.length, a, self.wall_cases))
        add_zones(sheet, "end_wall", local.wall_zones(building.end_wall, building.width, a, self.wall_cases))

        wall = self.surface(reversed(self.wall_cases), self._on_wall, varies_with_height=speed_varies)
        self.surfaces = {"wall": wall, **self.surfaces}
        if building.overhang:
            self.surfaces["overhang"] = self.surface(self._zones_within(building.overhang), self._on_overhang)
        if building.parapet_height:
            self.surfaces["parapet"] = self.surface(["all"], self._on_parapet)

    def _zones_within(self, distance: float) -> list[str]:
        """The roof zones that lie, in part, within this distance of its edge."""
        a = self.a["roof"]
        starts = {"RC1": 0, "RC2": 0, "RA2": 0, "RA1": a / 2, "RA4": a / 2}
        return [zone for zone in self.surfaces["roof"].zones if starts.get(zone, a) < distance]

    def _wall_factors(self, zone: str, A: Term) -> ShapeFactors:
        """Cshp of a wall zone, which may be on the windward, the leeward or a side wall (§5.2, Table 5.6)."""
        start = self.a["wall"] if zone == self.middle_zone else 0
        on_sides = [Cp for wind in self.winds for Cp in wind.sides]
        side = min(Cp.value for Cp in on_sides if not at_most(Cp.place.end or 0, start))
        leeward = min(wind.leeward.value for wind in self.winds)
        as_side = self.shape_factor(side, "side_wall", self.wall_cases[zone], A)
        as_leeward = self.shape_factor(leeward, "leeward_wall", (), A)
        as_windward = self.shape_factor(self.winds[0].windward.value, "windward_wall", ("WA1",), A)
        return ShapeFactors(as_windward, min(as_side, as_leeward, key=float))

    def _greatest_q(self, top: float) -> Term:
        """The greatest q up to a height. On a hill it need not be at the top."""
        heights = [0.0, top, *(z for z in self.site.kinks if z < top)]
        return symbol("qz", max(self.site.cladding_q(z) for z in heights))

    def _on_wall(self, zone: str, component: Component) -> tuple[Action, Action]:
        """The net pressures on a wall. Where the speed varies, the positive one takes q at its own height (§2.4.1)."""
        if not self.speed_varies:
            qz = None
        elif component.height is None:
            qz = self._greatest_q(self.building.highest_wall)
        else:
            qz = symbol("qz", self.site.cladding_q(component.height))
        return self.net_actions(self._wall_factors(zone, component.A), qz)

    def _q_at_least_qh(self, z: float) -> Term:
        return symbol("qz", max(self.qh.value, self.site.cladding_q(z)))

    def _on_overhang(self, zone: str, component: Component) -> tuple[Action, Action]:
        """The net pressures on an overhang: the roof's on top, and the wall's under it (§5.4.1)."""
        roof = self.roof_factors(zone, component.A)
        wall = self._wall_factors(self.corner_zone, component.A)
        q = self._q_at_least_qh(self.building.highest_wall) if self.speed_varies else self.qh
        return _without_internal(_net_of(roof.positive, wall.negative), _net_of(roof.negative, wall.positive), q)

    def _on_parapet(self, _zone: str, component: Component) -> tuple[Action, Action]:
        """The net pressures on a parapet, from the wall's and the roof's. No coefficient of its own is known."""
        behind = min((self.roof_factors(zone, component.A).negative for zone in self.roof_cases), key=float)
        wall = self._wall_factors(self.corner_zone, component.A)
        q = self._q_at_least_qh(self.building.parapet_top)
        return _without_internal(_net_of(wall.positive, behind), _net_of(wall.negative, wall.positive), q)


def _without_internal(positive: Term, negative: Term, q: Term) -> tuple[Action, Action]:
    """The two actions on a surface whose Cshp is already net across both of its faces."""

    def pressure(Cshp: Term) -> Term:
        return q * Cshp

    return Action(positive, pressure), Action(negative, pressure)


def _net_of(outer: Term, inner: Term) -> Term:
    return symbol("Couter", outer.value) - symbol("Cinner", inner.value)
