"""A building's main system: its pressures, and the loadings that they make."""

import math
from bisect import bisect_left
from typing import NamedTuple

from gustline.core.terms import Term, constant, significant, symbol
from gustline.core.units import at_most
from gustline.geometry.building import DIRECTIONS, PLAIN_ROOFS, Building, Face, Wind
from gustline.loads import plausibility, surfaces
from gustline.loads.load_cases import add_totals, hand_over
from gustline.loads.loadings import Base, PointLoad, Rule, SurfaceLoad, WindLoadings
from gustline.loads.result_rows import Place, add_design_data, add_pressure
from gustline.loads.storeys import height_samples
from gustline.standards.caribbean.airflow import Airflow, Body, with_gust
from gustline.standards.caribbean.calculation import Calculation
from gustline.standards.caribbean.cladding import add_cladding
from gustline.standards.caribbean.coefficients import (
    Coefficients,
    InternalCoefficients,
    work_coefficients,
    work_force_coefficient,
    work_internal_coefficients,
)
from gustline.standards.caribbean.sites import InternalPressures, work_internal_pressures, work_site

_FRICTION_ABOVE = 4  # depth along the wind, over the height or the breadth
_FORCE_COEFFICIENT_RULE = (
    "The shears come from Cf on the whole outline. Pressures and uplift come from the pressure coefficients."
)
_ENCLOSURES = {"enclosed": "no dominant opening", "partially_enclosed": "a dominant opening"}


class WindFactors(NamedTuple):
    """The coefficients of one wind. `Cf` is set only under the force coefficient procedure."""

    shape: Coefficients
    gust: Term | None
    Cf: Term | None


def loads(calculation: Calculation) -> None:
    """The loads on a building's main system and its cladding."""
    sheet, structure = calculation.sheet, calculation.structure
    building = Building.from_request(structure)
    sheet.require(
        "Roof shape",
        "roof",
        building.roof_shape,
        building.roof_shape in PLAIN_ROOFS,
        pointer="/structure/roof/shape",
        remedy="Only flat, gable, hip and monoslope roofs are calculated. Take each part of another as a surface.",
    )
    plausibility.warn_of_unlikely_building(sheet, building, structure)
    top = constant(max(building.roof_top, building.parapet_top))
    h = sheet.step("h", "Height to the top", "", top, "length", note="of the roof or the parapet")
    body = Body(
        h,
        breadths={wind.direction: wind.B for wind in building.winds},
        frequencies=structure.get("natural_frequency", {}),
        damping=structure.get("damping_ratio"),
    )
    flow = work_site(calculation, body)
    flow.profile.tabulate(DIRECTIONS, [*building.levels, h.value], fill=len(building.levels) <= 3)

    winds = {wind: _work_wind_factors(calculation, building, wind, flow, h) for wind in building.winds}
    sheet.section = "Internal pressure"
    shapes = [factors.shape for factors in winds.values()]
    Cpi = work_internal_coefficients(calculation, shapes)
    internal = work_internal_pressures(calculation, flow.inside(flow.qh), Cpi.positive, Cpi.negative)
    overalls = []
    for wind, factors in winds.items():
        sheet.section = f"Main system, wind {wind.name}"
        loadings = _MainSystem(calculation, building, wind, flow, factors, internal).loadings(h.value)
        overalls.append(hand_over(sheet, Base.of(building), loadings, "statics"))
    add_totals(sheet, overalls)
    add_cladding(calculation, building, flow, shapes, Cpi)
    _describe(calculation, building, h, Cpi)


def _work_wind_factors(calculation: Calculation, building: Building, wind: Wind, flow: Airflow, h: Term) -> WindFactors:
    """The pressure coefficients, the gust factor and any force coefficient of one wind."""
    sheet = calculation.sheet
    sheet.section = f"Coefficients, wind {wind.name}"
    shape = work_coefficients(calculation, building, wind, h)
    gust = flow.gust(wind.direction)
    if sheet.result["procedure"] == "force_coefficient":
        if "frames" in calculation.structure:
            sheet.warn(
                "force_not_on_frames",
                "The frames and the bracing take the pressure coefficients, with no frictional drag. The base shears "
                "come from Cf and may be greater, so design the bracing and the frames' sway for those too.",
            )
        return WindFactors(shape, gust, Cf=work_force_coefficient(calculation, wind, h))
    if not at_most(wind.L, _FRICTION_ABOVE * min(h.value, wind.B)):
        sheet.warn("friction", "The building is long for its height or breadth. Frictional drag is not included.")
    return WindFactors(shape, gust, Cf=None)


class _MainSystem:
    """The main system in one wind."""

    def __init__(
        self,
        calculation: Calculation,
        building: Building,
        wind: Wind,
        flow: Airflow,
        factors: WindFactors,
        internal: InternalPressures,
    ) -> None:
        self.sheet = calculation.sheet
        self.code = calculation.code
        self.building = building
        self.wind = wind
        self.flow = flow
        self.factors = factors
        self.internal = internal
        self.coefficients = factors.shape.by_surface
        self.storey_q = [flow.profile.q(z) for z in building.levels] + [flow.qh.value]

    def loadings(self, h: float) -> WindLoadings:
        """Adds the rows of pressures, and returns the loadings that they make."""
        loads = self._wall_loads(h) + self._parapet_loads()
        roof_cases = self._roof_cases()
        loads += self._soffit_loads()
        rule = None
        if self.factors.Cf:
            drag = self._outline_loads(self.factors.Cf)
            rule = Rule("force_coefficient", _FORCE_COEFFICIENT_RULE, "force", shear_from=drag)
        return WindLoadings(self.wind, "full", loads, roof_cases, self.internal, rule)

    def _q(self, z: float) -> float:
        """The q that acts at height z. Each storey takes q at its top, and all above the eave takes qh."""
        return self.storey_q[bisect_left(self.building.levels, z)]

    def _add_row(self, place: Place, coefficient: Term, q: Term | None = None, *, has_inside: bool = True) -> float:
        """Adds a surface's row, and returns its external pressure. `q` is qh unless it is given."""
        if q is None:
            q = self.flow.qh
        external = with_gust(q, coefficient, self.factors.gust)
        internal = self.internal if has_inside else 0.0
        add_pressure(self.sheet, self.wind, place, q.value, coefficient.value, external.value, internal)
        if self.sheet.first_time("pressure", place.surface):
            name = place.surface.replace("_", " ").capitalize()
            if place.z:
                name += f", at {self.sheet.units.text(place.z, 'length')}"
            minor = place.surface in ("side_wall", "side_roof", "leeward_roof")
            self.sheet.step(
                f"{self.code.pressure_symbol}e", f"{name}: external", "p", external, "pressure", minor=minor
            )
        return external.value

    def _wall_loads(self, h: float) -> list[SurfaceLoad]:
        """Adds the walls' rows, and returns the pressures on them."""
        building = self.building
        windward = self.coefficients["windward_wall"]
        if h > building.eave_height and building.wall_top(self.wind, windward=True) > building.eave_height:
            self._add_row(Place("windward_wall", z=h), windward)
        for z in reversed(building.levels[1:]):
            is_recorded = z < h and self.sheet.first_time("qz")
            q = self.flow.profile.work(z) if is_recorded else symbol("qz", self._q(z))
            self._add_row(Place("windward_wall", z=z), windward, q)
        leeward = self._add_row(Place("leeward_wall"), self.coefficients["leeward_wall"])
        side = self._add_row(Place("side_wall"), self.coefficients["side_wall"])
        per_unit_q = with_gust(constant(1), windward, self.factors.gust).value
        return [
            *surfaces.on_windward_wall(building, self.wind, lambda z: per_unit_q * self._q(z), kinks=[]),
            *surfaces.on_leeward_wall(building, self.wind, leeward),
            *surfaces.on_side_walls(building, self.wind, side),
        ]

    def _parapet_loads(self) -> list[SurfaceLoad]:
        """Adds the parapets' rows, and returns the pressures on them, which both act downwind."""
        loads = []
        for name in ("windward_parapet", "leeward_parapet"):
            if name in self.coefficients:
                place = Place(name, z=self.building.parapet_top)
                net = abs(self._add_row(place, self.coefficients[name], has_inside=False))
                is_windward = name == "windward_parapet"
                loads += surfaces.on_parapet(self.building, self.wind, net, windward=is_windward)
        return loads

    def _soffit_loads(self) -> list[SurfaceLoad]:
        """Adds the windward soffit's row, and returns the pressure on it."""
        overhang = self.building.overhang
        if not overhang:
            return []
        place = Place("overhang_underside", start=-overhang, end=0.0)
        pressure = self._add_row(place, self.coefficients["overhang"], has_inside=False)
        return surfaces.on_soffit(self.building, self.wind, pressure)

    def _roof_cases(self) -> dict[str, list[SurfaceLoad]]:
        """Adds the roof's rows, and returns its pressures in each numbered case. Only the windward part varies."""
        windward = self.factors.shape.windward_roof
        on_windward: dict[str, list[SurfaceLoad]] = {"1": []}  # which stays empty if no part of the roof is windward
        for number, coefficient in enumerate(windward, 1):
            case = str(number)
            on_windward[case] = self._roof_part("windward_roof", coefficient, case if len(windward) > 1 else None)
        on_rest = []
        for surface in ("leeward_roof", "side_roof"):
            if surface in self.coefficients:
                on_rest += self._roof_part(surface, self.coefficients[surface])
        return {case: loads + on_rest for case, loads in on_windward.items()}

    def _roof_part(self, surface: str, coefficient: Term, case: str | None = None) -> list[SurfaceLoad]:
        """Adds the row of one part of the roof, and returns the pressure on it.

        A face that slopes into or away from the wind is one part. A roof with no such face is cut in half.
        """
        wind, faces = self.wind, self.building.faces
        if any(face.gradient(wind) for face in faces):
            own_faces = [face for face in faces if _surface_of(face, wind) == surface]
            start, end = wind.extent(face.plan for face in own_faces)
            pressure = self._add_row(Place(surface, case=case, start=start, end=end), coefficient)
            return surfaces.on_roof(own_faces, [], pressure, surface)
        if surface == "windward_roof":
            start, end = 0.0, wind.L / 2
        else:
            start, end = wind.L / 2, wind.L
        place = Place(surface, case=case, start=start, end=end)
        return surfaces.on_strip(faces, wind, place, self._add_row(place, coefficient))

    def _outline_loads(self, Cf: Term) -> list[PointLoad]:
        """The forces Cf × q on the outline that the wind sees (CP28 Clause 7)."""
        sheet, building, wind = self.sheet, self.building, self.wind
        loads = []
        area = 0.0
        base = Base.of(building)
        for z, dz in height_samples(building, kinks=[]):
            wall_width = wind.B if z < building.parapet_top else building.wall_width(wind, z, windward=True)
            strip_area = max(wall_width, building.roof_width(wind, z)) * dz
            area += strip_area
            drag = Cf.value * self._q(z) * strip_area / sheet.units.force_divisor
            loads.append(base.downwind(wind, "outline", z, drag, area=strip_area))
        Ae = sheet.step("Ae", "Frontal area", "force", constant(area), "area")
        total = sum(math.hypot(*load.force) for load in loads) * sheet.units.force_divisor
        qm = symbol("qm", total / (Cf.value * area))
        force = sheet.units.force(Cf * qm * Ae)
        sheet.step("F", "Force", "force", force, "force", note="qm: the storeys' q, weighted by area")
        sheet.publish("Cf", Cf)
        return loads


def _surface_of(face: Face, wind: Wind) -> str:
    gradient = face.gradient(wind)
    if gradient > 0:
        return "windward_roof"
    if gradient < 0:
        return "leeward_roof"
    return "side_roof"


def _describe(calculation: Calculation, building: Building, h: Term, Cpi: InternalCoefficients) -> None:
    sheet = calculation.sheet
    sheet.result["geometry"] = building.geometry(h.value, has_walls=True)
    pair = f"+{significant(Cpi.positive.value, 3)}, {significant(Cpi.negative.value, 3)}"
    data = {
        "Enclosure": _ENCLOSURES[calculation.structure["enclosure"]],
        "Internal coefficients": calculation.mark_stand_ins(pair, "internal_positive", "internal_negative"),
    }
    add_design_data(sheet, data)
    sheet.assume(
        "Each storey of the windward wall takes q at its top. All else takes qh, at the top of the building. Internal "
        "pressure has one sign on all surfaces at a time, and cancels out of the shears."
    )
    sheet.result["captions"] |= {
        "cases": "Full wind on one axis. No partial, torsional or minimum load of the code was found, or is applied.",
        "storeys": "A level takes half the storey above and half below, and the top level all above it.",
    }
