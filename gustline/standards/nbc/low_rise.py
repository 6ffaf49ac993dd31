"""A low building's main system by 4.1.7.6: surfaces that turn about a windward corner.

The corner at the origin is worked. The other three give the same loads, mirrored.
"""

from gustline.core.tables import linear
from gustline.core.terms import Term, constant, greatest, least, symbol
from gustline.geometry.building import Building, Wind
from gustline.geometry.framing import grid_of
from gustline.geometry.walls import between, parapet_panels
from gustline.loads import surfaces
from gustline.loads.corner_zones import END, CornerZones
from gustline.loads.load_cases import add_totals, hand_over
from gustline.loads.loadings import Base, SurfaceLoad, WindLoadings
from gustline.loads.result_rows import Place, add_pressure
from gustline.standards.nbc import tables
from gustline.standards.nbc.any_height import state_overhang, state_parapets
from gustline.standards.nbc.basis import DesignBasis, end_zone_width
from gustline.standards.nbc.components import CGCP
from gustline.standards.nbc.exposure import Exposure
from gustline.standards.nbc.internal import InternalPressure, work_net_pressure

_SURFACES = {"A": "1234", "B": "561423"}  # by load case, the windward wall first
_LEAST_END_BAY_M = 6


def check_scope(basis: DesignBasis) -> None:
    """Refuse a building that is not low, or whose roof the figure does not cover (4.1.7.6.(1))."""
    sheet = basis.sheet
    shape = basis.building.roof_shape
    pointer = "/options/procedure"
    remedy = "Use static."
    sheet.require("Low building", "low", basis.low_finding, basis.is_low, pointer=pointer, remedy=remedy)
    if shape not in ("flat", "gable"):
        detail = f"The low-rise figure is for flat and gable roofs, not {shape}. {remedy}"
        raise sheet.refusal(pointer, "figure_a", detail)


def add_main_system(basis: DesignBasis, exposure: Exposure, internal: InternalPressure) -> None:
    """Add the pressures and totals of load cases A and B (Fig. 4.1.7.6.-A)."""
    sheet = basis.sheet
    sheet.section = "Zones"
    z = end_zone_width(basis, "figure_a")
    end_bay = greatest(sheet.units.m(_LEAST_END_BAY_M), 2 * z)
    note = ""
    if grid := grid_of(basis.site.structure):
        # In a framed building the end zone may instead be the end bay. The wider is taken.
        lines = grid.frames
        end_bay = greatest(end_bay, symbol("s", max(lines[1] - lines[0], lines[-1] - lines[-2])))
        note = "s: the longer end bay"
    y = sheet.factor("y", "End-zone width, along the ridge", "figure_a", end_bay, "length", note=note)
    sheet.publish("y", y)
    winds = []
    for wind in basis.building.winds:
        sheet.section = f"Main system, wind {wind.name}"
        names = _case_names(basis.building, wind)
        for name in names:
            case = _Case(basis, wind, name, exposure, internal, y=y.value, z=z.value)
            if name == names[0]:  # `main_zones` holds one pattern for each wind
                sheet.result["main_zones"] += case.layout.outlines()
            winds.append(hand_over(sheet, Base.of(basis.building), case.loadings(), "figure_a"))
    add_totals(sheet, winds)
    sheet.assume(
        "Horizontal load on the roof counts where it adds to the walls'. The loads are not reduced to the 70% that "
        "foundations may take."
    )
    caption = "Case A: wind across the ridge. Case B: wind along it."
    if not basis.building.slope:
        caption += " A flat roof has no ridge, so each wind takes both."
    sheet.result["captions"]["cases"] = (
        f"{caption} Each corner in turn is the windward one, so torsion acts in either sense. These coefficients need "
        "no partial loading."
    )


def _case_names(building: Building, wind: Wind) -> list[str]:
    """A wind's load case for a ridge along the length. A flat roof has no ridge, and takes the other case too."""
    own, other = ("A", "B") if wind.direction == "along_width" else ("B", "A")
    return [own] if building.slope else [own, other]


class _Case:
    """One load case: A for wind across the ridge, B along it.

    The end zones are `y` wide on the roof and the walls under its eaves, and `z` wide on the gable walls.
    """

    def __init__(
        self,
        basis: DesignBasis,
        wind: Wind,
        name: str,
        exposure: Exposure,
        internal: InternalPressure,
        *,
        y: float,
        z: float,
    ) -> None:
        self.basis = basis
        self.sheet = basis.sheet
        self.building = basis.building
        self.wind = wind
        self.name = name
        self.qh = exposure.pressure
        self.internal = internal
        self.is_across_ridge = name == "A"
        self.windward_wall, self.leeward_wall = ("1", "4") if self.is_across_ridge else ("5", "6")
        self.coefficients = self._work_coefficients()
        self.layout = CornerZones(
            self.building,
            wind,
            self.coefficients,
            self.is_across_ridge,
            end_width=y,
            gable_end_width=z,
            zone_2_reach=self._work_reach_of_surface_2(),
        )

    def loadings(self) -> WindLoadings:
        """Add the case's pressures to the result, and return its loadings."""
        layout = self.layout
        pressures = {
            zone: self._add_row(layout.place(zone, self.name), CgCp) for zone, CgCp in self.coefficients.items()
        }
        loads = layout.on_walls(pressures) + self._load_parapets() + self._load_soffit()
        roof_cases = {self.name: layout.on_roof(pressures)}
        return WindLoadings(self.wind, self.name, loads, roof_cases, self.internal.magnitudes, from_a_corner=True)

    def _work_coefficients(self) -> dict[str, Term]:
        """The CgCp of each surface and of its end zone (Table 4.1.7.6)."""
        sheet = self.sheet
        slope = symbol("α", self.building.slope)
        coefficients: dict[str, Term] = {}
        for number in _SURFACES[self.name]:
            for zone in (number, number + END):
                if self.is_across_ridge:
                    tabulated = linear(sheet.use(tables.CASE_A)[zone], slope, flat_ends=True)
                else:
                    tabulated = constant(sheet.use(tables.CASE_B)[zone])
                is_first = not coefficients
                coefficients[zone] = sheet.factor(
                    CGCP, f"Surface {zone}", "cgcp", tabulated, key=f"CgCp_{zone}", minor=not is_first
                )
        return coefficients

    def _work_reach_of_surface_2(self) -> float | None:
        """In case A, suction on surface 2 may stop short of the ridge (Fig. 4.1.7.6.-A, note 6)."""
        eave_heights = self.sheet.use(tables.LOW_ZONES)
        if not self.is_across_ridge or self.coefficients["2"].value >= 0:
            return None
        reach = least(symbol("B", self.wind.L) / 2, eave_heights * symbol("He", self.building.eave_height))
        return self.sheet.step(
            "x2", "Extent of surface 2", "figure_a", reach, "length", note="surface 3 beyond it"
        ).value

    def _add_row(self, place: Place, CgCp: Term) -> float:
        """Add the pressure on a wall or the roof, with the case's first working, and return its external part."""
        p = self.qh * CgCp
        add_pressure(self.sheet, self.wind, place, self.qh.value, CgCp.value, p.value, self.internal.magnitudes)
        if self.sheet.first_time("pressure", self.name):
            work_net_pressure(self.sheet, _step_name(place), p, self.internal, minor=False)
        return p.value

    def _add_row_with_no_inside(self, place: Place, CgCp: Term) -> float:
        """Add the pressure on a parapet or a soffit, with its working the first time, and return it."""
        p = self.qh * CgCp
        add_pressure(self.sheet, self.wind, place, self.qh.value, CgCp.value, p.value, internal=0.0)
        if self.sheet.first_time("pressure", place.surface):
            self.sheet.step("p", _step_name(place), "parapet" if "parapet" in place.surface else "p", p, "pressure")
        return p.value

    def _load_parapets(self) -> list[SurfaceLoad]:
        """The net load on the parapet above each wall zone (4.1.7.5.(7) and (8))."""
        if not self.building.parapet_height:
            return []
        state_parapets(self.basis)

        def add_row(surface: str, zone: str, CgCp: Term) -> float:
            return self._add_row_with_no_inside(Place(surface, zone, self.name, z=self.building.parapet_top), CgCp)

        net = {}
        for suffix in ("", END):
            windward = self.windward_wall + suffix
            leeward = self.leeward_wall + suffix
            # Along the ridge the whole upwind edge is end zone. Pressure behind a parapet is not counted on.
            roof_zone = "2" + suffix if self.is_across_ridge else "2E"
            CgCp_r = symbol(f"{CGCP}_r", min(self.coefficients[roof_zone].value, 0.0))
            CgCp_w = symbol(f"{CGCP}_w", self.coefficients[windward].value)
            CgCp_l = symbol(f"{CGCP}_l", self.coefficients[leeward].value)
            net[windward] = add_row("windward_parapet", windward, CgCp_w - CgCp_r)
            net[leeward] = add_row("leeward_parapet", leeward, CgCp_l)
            add_row("leeward_parapet_itself", leeward, CgCp_l - CgCp_w)
        loads = []
        for zone, wall, facing, start, end in self.layout.wall_zones:
            if wall == "side_wall":
                net[zone] = add_row("side_parapet", zone, self.coefficients[zone])
            panels = between(parapet_panels(self.building, facing), start, end)
            loads += surfaces.on_panels(panels, net[zone], wall.replace("wall", "parapet"), zone, inside=0.0)
        return loads

    def _load_soffit(self) -> list[SurfaceLoad]:
        """The upward load on the windward soffit, which takes the zones of the wall beneath it."""
        overhang = self.building.overhang
        if not overhang:
            return []
        state_overhang(self.basis)
        layout = self.layout
        end_width = min(layout.end_width if self.is_across_ridge else layout.gable_end_width, self.wind.B)
        bounds = {
            self.windward_wall: layout.across_wind.beyond(end_width),
            self.windward_wall + END: layout.across_wind.within(end_width),
        }
        loads = []
        for zone, bound in bounds.items():
            place = Place("overhang_underside", zone, self.name, start=-overhang, end=0.0)
            p = self._add_row_with_no_inside(place, self.coefficients[zone])
            loads += surfaces.on_soffit(self.building, self.wind, p, zone, [bound])
        return loads


def _step_name(place: Place) -> str:
    return f"{place.surface.replace('_', ' ').capitalize()} {place.zone}"
