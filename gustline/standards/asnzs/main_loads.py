"""An enclosed building's main system in one wind: its pressures, and the loadings that they make."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from gustline.core.terms import Term, constant, greatest, least, symbol
from gustline.core.units import at_least, at_most
from gustline.core.worksheet import Worksheet
from gustline.geometry.building import Building, Wind
from gustline.geometry.framing import grid_of, least_areas
from gustline.geometry.polygons import area
from gustline.geometry.walls import side_panels
from gustline.loads import surfaces
from gustline.loads.loadings import Load, PointLoad, Rule, SurfaceLoad, WindLoadings, wind_axis
from gustline.loads.result_rows import Place, add_pressure
from gustline.loads.storeys import height_slices
from gustline.standards.asnzs import shape_tables as tables
from gustline.standards.asnzs.dynamic import Response, work_dynamic
from gustline.standards.asnzs.external import ROOF_CASES, Coefficient, ExternalCoefficients, label, worst_suction
from gustline.standards.asnzs.internal import InternalRange
from gustline.standards.asnzs.local import area_factor
from gustline.standards.asnzs.speed import FACES, SiteWind

FULL = "full"
# A resultant is made by fewer surfaces than a frame may carry, and so may not take all of its Kc.
_SURFACES_IN_SHEAR = 2
_SURFACES_IN_UPLIFT = 1
_COMBINATION_RULE = (
    "The pressures take the Kc of the member described. Fewer surfaces make a resultant, so the shears take the Kc "
    "of two surfaces at most, and the uplift that of one."
)


class BuildingOnSite(NamedTuple):
    """The building on its site."""

    sheet: Worksheet
    structure: Mapping[str, Any]
    building: Building
    site: SiteWind

    def work_wind(self, wind: Wind) -> tuple[Term, Term, Response | None]:
        """Starts one wind's section of the working. Returns q at h, Cdyn, and the response behind Cdyn."""
        self.sheet.section = f"Main system, wind {wind.name}"
        faces = FACES[wind.direction]
        qh = self.site.work_pressure(faces)
        frequency = self.structure.get("natural_frequency", {}).get(wind.direction)
        damping = self.structure.get("damping_ratio")
        is_stocky = at_most(self.site.h.value, min(self.building.least_width, self.sheet.units.m(tables.LOW_UP_TO)))
        Cdyn, response = work_dynamic(self.site, faces, wind.B, frequency, damping, is_stocky=is_stocky)
        return qh, Cdyn, response

    def surface_areas(self, wind: Wind) -> dict[str, float]:
        """The most that a member can carry of each kind of surface. With frames, it is what the smallest one does."""
        building = self.building
        if grid := grid_of(self.structure):
            long_wall, end_wall, roof = least_areas(building, grid)
        else:
            long_wall = min(building.side_area(back=False), building.side_area(back=True))
            end_wall = area(building.end_wall)
            roof = area(building.footprint)
        if wind.direction == "along_width":
            facing, parallel = long_wall, end_wall
        else:
            facing, parallel = end_wall, long_wall
        return {"windward_wall": facing, "leeward_wall": facing, "side_wall": parallel, "roof": roof}

    def work_area_factor(self, kind: str, greatest_area: float) -> Term:
        """Ka of the main system (Table 5.4), for the tributary area given, but at most `greatest_area`."""
        tributary = self.structure.get("tributary_area")
        term = constant(1)
        if tributary:
            term = area_factor(self.sheet, kind, min(tributary, greatest_area), self.site.h.value)
            if "frames" in self.structure and tributary > greatest_area:
                self.sheet.assume(
                    "A frame or a post carries less than the tributary area given. So each surface takes Ka for the "
                    "least area that one of them carries of it, in the totals too."
                )
        if self.sheet.first_time("Ka", kind, term.value):
            return self.sheet.factor("Ka", f"Area factor, {kind.replace('_', ' ')}", "ka", term, minor=not tributary)
        return symbol("Ka", (self.sheet.override("Ka") or term).value)

    def friction_coefficient(self) -> Term:
        """The frictional drag coefficient Cf (§5.5)."""
        surface = self.structure.get("surface", "ribbed")
        term = constant(self.sheet.use(tables.FRICTION)[surface])
        return self.sheet.factor("Cf", "Frictional drag coefficient", "friction", term, note=surface)


class MainLoads:
    """The main system in one wind. The constructor calculates q, Cdyn, Cp,e, Ka and Kc, and records their steps."""

    def __init__(self, on_site: BuildingOnSite, wind: Wind, *, speed_varies: bool) -> None:
        self.on_site = on_site
        self.sheet = on_site.sheet
        self.building = on_site.building
        self.site = on_site.site
        self.wind = wind
        self.speed_varies = speed_varies
        self.qh, self.Cdyn, self.response = on_site.work_wind(wind)
        self.external = ExternalCoefficients(self.sheet, self.building, wind, self.site.h, speed_varies=speed_varies)
        self.loaded_surfaces: int = on_site.structure.get("loaded_surfaces", 1)
        self.Ka = {kind: on_site.work_area_factor(kind, most) for kind, most in on_site.surface_areas(wind).items()}
        if self.sheet.first_time("Kc"):
            Kc = self._combination_factor(self.loaded_surfaces)
            self.sheet.factor("Kc_e", "Combination factor", "kc", Kc, key="Kce", minor=self.loaded_surfaces == 1)

    def _loads_only_posts(self, kind: str) -> bool:
        """Whether it is an end wall of a framed building. A post has one surface, so it may not take a frame's Kc."""
        if "frames" not in self.on_site.structure or kind == "roof":
            return False
        is_side_wall = kind == "side_wall"
        return is_side_wall if self.wind.direction == "along_width" else not is_side_wall

    def _combination_factor(self, count: int) -> Term:
        """The action combination factor Kc, for a number of surfaces that are loaded together (§5.4.3)."""
        return constant(self.sheet.use(tables.COMBINATION)[count] if count > 1 else 1)

    def _dynamic_factor(self, kind: str) -> Term:
        """Cdyn for a kind of surface. It is found along the wind, so it does not lower the pressures across it."""
        if kind in ("windward_wall", "leeward_wall") or self.Cdyn.value >= 1:
            return self.Cdyn
        return symbol("Cdyn", 1)

    def _reduction(self, kind: str, most_surfaces: int | None = None) -> Term:
        """Ka Kc,e of a kind of surface, with Kc for its members, or else for at most `most_surfaces` (§5.4.3)."""
        if most_surfaces is None:
            most_surfaces = 1 if self._loads_only_posts(kind) else self.loaded_surfaces
        Kce = self.sheet.override("Kce") or self._combination_factor(min(self.loaded_surfaces, most_surfaces))
        reduction = self.Ka[kind] * symbol("Kc_e", Kce.value)
        if at_least(reduction.value, tables.LEAST_REDUCTION):
            return reduction
        return greatest(reduction, tables.LEAST_REDUCTION)

    def _external_pressure(self, coefficient: Coefficient, q: Term) -> Term:
        """The design pressure outside a surface (§2.4.1, §5.2)."""
        kind = coefficient.kind
        return q * symbol("Cp_e", coefficient.value) * self._reduction(kind) * self._dynamic_factor(kind)

    def _internal_combination_factor(self, Cpi: float) -> Term:
        """Kc,i, which is 1 unless the inside counts as a loaded surface (§5.4.3)."""
        count = self.loaded_surfaces if at_least(abs(Cpi), tables.EFFECTIVE_INTERNAL) else 1
        return self.sheet.override("Kci") or self._combination_factor(count)

    def _internal_pressure(self, Cpi: float) -> Term:
        """The design pressure inside (§2.4.1, §5.2)."""
        Kci = symbol("Kc_i", self._internal_combination_factor(Cpi).value)
        return self.qh * symbol("Cp_i", Cpi) * Kci * self._dynamic_factor("inside")

    def _windward_q(self, z: float) -> Term:
        return symbol("qz", self.site.q(FACES[self.wind.direction], z)) if self.speed_varies else self.qh

    def loadings(self, Cpi: InternalRange, heights: Sequence[float]) -> WindLoadings:
        """Adds the rows of pressures, and returns the loadings that they make (§2.5)."""
        sheet = self.sheet
        inward = sheet.step("pi", "Internal pressure, least", "p", self._internal_pressure(Cpi.least), "pressure")
        outward = sheet.step(
            "pi", "Internal pressure, greatest", "p", self._internal_pressure(Cpi.greatest), "pressure"
        )
        internal = (abs(outward.value), abs(inward.value))
        inside = {kind: self._internal_share(kind, Cpi) for kind in self.Ka}
        self._add_pressures(internal, inside, heights)
        walls = [wall._replace(inside=inside[wall.surface]) for wall in self._walls()]
        loads: list[Load] = [*walls, *self._soffit(), *self._parapets(), *self._friction()]
        roof_cases = {case.name: self._roof(case.name) for case in ROOF_CASES}
        return WindLoadings(self.wind, FULL, loads, roof_cases, internal, self._combination_rule(Cpi))

    def _internal_share(self, kind: str, Cpi: InternalRange) -> float:
        """The factor on the internal pressure behind a kind of surface. For posts it takes Kc,i back to 1 (§5.4.3)."""
        if not self._loads_only_posts(kind) or self.sheet.override("Kci"):
            return 1.0
        return 1 / min(self._internal_combination_factor(coefficient).value for coefficient in Cpi)

    def _combination_rule(self, Cpi: InternalRange) -> Rule | None:
        """The factors that take a member's Kc back to that of a shear or of an uplift (§5.4.3)."""
        if self.loaded_surfaces == 1:
            return None

        def external(kind: str, most_surfaces: int) -> float:
            return self._reduction(kind, most_surfaces).value / self._reduction(kind).value

        def internal(coefficient: float) -> float:
            in_uplift = self.sheet.override("Kci") or self._combination_factor(_SURFACES_IN_UPLIFT)
            return in_uplift.value / self._internal_combination_factor(coefficient).value

        return Rule(
            "combination_factor",
            _COMBINATION_RULE,
            "kc",
            horizontal={kind: external(kind, _SURFACES_IN_SHEAR) for kind in self.Ka},
            vertical={"roof": external("roof", _SURFACES_IN_UPLIFT)},
            internal=(internal(Cpi.greatest), internal(Cpi.least)),
        )

    def _walls(self) -> list[SurfaceLoad]:
        """The external pressures on all four walls."""
        building, wind, external = self.building, self.wind, self.external
        per_unit_q = self._external_pressure(external.windward, constant(1)).value
        loads = surfaces.on_windward_wall(
            building, wind, lambda z: per_unit_q * self._windward_q(z).value, self.site.kinks
        )
        loads += surfaces.on_leeward_wall(building, wind, self._external_pressure(external.leeward, self.qh).value)
        for side in external.sides:
            panels = side_panels(building, wind, side.place.start or 0.0, side.place.end or wind.L)
            pressure = self._external_pressure(side, self.qh).value
            loads += surfaces.on_panels(panels, pressure, side.place.surface, side.place.zone)
        return loads

    def _add_pressures(
        self, internal: tuple[float, float], inside: Mapping[str, float], heights: Sequence[float]
    ) -> None:
        """Adds a row for each surface, and for the windward wall at each height (§2.4.1)."""
        sheet, external = self.sheet, self.external
        top = max(self.building.wall_top(self.wind, windward=True), self.site.h.value)

        def add_row(coefficient: Coefficient, q: Term) -> None:
            place = coefficient.place
            pe = self._external_pressure(coefficient, q)
            share = inside[coefficient.kind]
            behind = (share * internal[0], share * internal[1])
            add_pressure(sheet, self.wind, place, q.value, coefficient.value, pe.value, behind)
            if sheet.first_time("pressure", place.surface):
                note = f"at {sheet.units.text(top, 'length')}" if self.speed_varies and place.z else ""
                minor = place.surface == "side_wall"
                sheet.step("pe", f"{label(place)}: external", "p", pe, "pressure", note=note, minor=minor)

        for z in reversed(heights):
            if at_least(top, z):
                add_row(external.windward._replace(place=Place("windward_wall", z=z)), self._windward_q(z))
        for coefficient in (external.leeward, *external.sides, *external.roof):
            add_row(coefficient, self.qh)

    def _roof(self, case: str) -> list[SurfaceLoad]:
        """The external pressures on the roof in one of its cases."""
        loads = []
        for coefficient in self.external.roof:
            place = coefficient.place
            if place.case not in (None, case):
                continue
            pressure = self._external_pressure(coefficient, self.qh).value
            if place.zone:
                loads += surfaces.on_strip(coefficient.faces, self.wind, place, pressure)
            else:  # whole slopes
                loads += surfaces.on_roof(coefficient.faces, [], pressure, place.surface)
        return loads

    def _soffit(self) -> list[SurfaceLoad]:
        """The push on the windward soffit (§5.4.1). Suction on the others would only relieve."""
        sheet, overhang, windward = self.sheet, self.building.overhang, self.external.windward
        if not overhang:
            return []
        sheet.use(tables.EAVES)
        q = self._windward_q(self.building.wall_top(self.wind, windward=True))
        pressure = q * symbol("Cp_e", windward.value) * self._dynamic_factor("roof")
        pu = sheet.step("pu", "Windward overhang, underside", "external", pressure, "pressure", note="upward").value
        place = Place("overhang_underside", start=-overhang, end=0.0)
        add_pressure(sheet, self.wind, place, q.value, windward.value, pu, internal=0.0)
        return surfaces.on_soffit(self.building, self.wind, pu)

    def _parapets(self) -> list[SurfaceLoad]:
        """The pressures on both parapets, from the walls' and the roof's Cp,e. No coefficient of their own is known."""
        sheet, building, external = self.sheet, self.building, self.external
        if not building.parapet_height:
            return []
        sheet.warn(
            "method_extended",
            "No coefficient for a parapet is known. Its upwind face takes the windward wall's, and its other face the "
            "worst roof suction or the leeward wall's. The roof's local suctions are not reduced for it.",
        )
        z = building.parapet_top
        q = symbol("qp", max(self.qh.value, self.site.q(FACES[self.wind.direction], z)))
        Cp_behind = {"windward": worst_suction(external.roof), "leeward": external.leeward.value}
        loads = []
        for side, Cp in Cp_behind.items():
            is_windward = side == "windward"
            if not surfaces.on_parapet(building, self.wind, 1.0, windward=is_windward):  # the wall rises past it
                continue
            Cpn = symbol("Cp_w", external.windward.value) - symbol("Cp_l", Cp)
            pp = sheet.step(
                "pp", f"{side.capitalize()} parapet, both faces", "p", q * Cpn * self.Cdyn, "pressure"
            ).value
            place = Place(f"{side}_parapet", z=z)
            if is_windward:
                add_pressure(sheet, self.wind, place, q.value, Cpn.value, pp, internal=0.0)
            else:  # a load downwind is a suction on its outer face
                add_pressure(sheet, self.wind, place, q.value, -Cpn.value, -pp, internal=0.0)
            loads += surfaces.on_parapet(building, self.wind, pp, windward=is_windward)
        return loads

    def _friction(self) -> list[PointLoad]:
        """The frictional drag on the roof and side walls of a long building (§5.5)."""
        sheet, h = self.sheet, self.site.h
        d = symbol("d", self.wind.L)
        b = symbol("b", self.wind.B)
        ratio = d.value / min(h.value, b.value)
        is_needed = not at_most(ratio, 4)
        verdict = "needed" if is_needed else "not needed"
        detail = f"d/min(h, b) = {ratio:.3g}, so it is {verdict} (above 4)"
        sheet.check(f"Frictional drag {self.wind.direction.replace('_', ' ')}", "friction", detail, passed=True)
        if not is_needed:
            return []
        Cf = self.on_site.friction_coefficient()
        swept = sheet.step("Af", "Area in friction", "friction", (b + 2 * h) * (d - 4 * least(h, b)), "area")
        force = sheet.units.force(self.qh * Cf * self.Cdyn * swept)
        drag = sheet.step("Ffr", "Frictional drag", "friction", force, "force")
        return self._spread_over_girth(drag.value, swept.value)

    def _spread_over_girth(self, drag: float, swept_area: float) -> list[PointLoad]:
        """Spreads the drag evenly up one side wall, over the roof and down the other, at the far end."""
        building, wind, h = self.building, self.wind, self.site.h.value
        girth = wind.B + 2 * h
        dx, dy = wind_axis(wind)
        downwind = (wind.L - swept_area / girth) / 2  # from the plan's centre to the middle of the swept area

        def on_band(name: str, width: float, z: float, left: float) -> PointLoad:
            x = building.length / 2 + downwind * dx - left * dy
            y = building.width / 2 + downwind * dy + left * dx
            share = width / girth
            force = (share * drag * dx, share * drag * dy, 0.0)
            return PointLoad("friction", (x, y, z), force, share * swept_area, name)

        loads = [on_band("roof", wind.B, h, left=0.0)]
        for foot, top in height_slices(building, [h]):
            middle = (foot + top) / 2
            if middle < h:
                loads += [on_band("side walls", top - foot, middle, left) for left in (wind.B / 2, -wind.B / 2)]
        return loads
