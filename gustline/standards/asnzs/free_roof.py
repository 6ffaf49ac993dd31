"""The roof of an open building: net pressures across it, positive downward."""

from collections.abc import Iterator
from itertools import product

from gustline.core.terms import Term, constant, cos, greatest, symbol
from gustline.core.units import at_least, at_most
from gustline.geometry.building import Wind
from gustline.loads import surfaces
from gustline.loads.load_cases import add_totals, hand_over
from gustline.loads.loadings import Base, PointLoad, SurfaceLoad, WindLoadings
from gustline.loads.result_rows import Place, add_design_data, add_pressure
from gustline.standards.asnzs import appendix_tables as tables
from gustline.standards.asnzs.external import ROOF_CASES, Coefficient, RoofCase, label
from gustline.standards.asnzs.main_loads import FULL, BuildingOnSite
from gustline.standards.asnzs.reading import bands_within, interpolate

_CLAUSE = "appendix_b"
_HALVES = ("windward_roof", "leeward_roof")
RoofLoads = dict[str, list[SurfaceLoad]]  # by the name of a case


def add_main_system(on_site: BuildingOnSite) -> list[Coefficient]:
    """Adds a free roof's loads in every wind, and returns all of their coefficients (Appendix B)."""
    sheet = on_site.sheet
    _check_scope(on_site)
    sheet.use(tables.FREE_ROOF_FACTORS)
    coefficients = []
    winds = []
    for wind in on_site.building.winds:
        loadings, own_coefficients = _work_wind(on_site, wind)
        winds.append(hand_over(sheet, Base.of(on_site.building), loadings, "actions"))
        coefficients += own_coefficients
    add_totals(sheet, winds)
    sheet.warn(
        "open_frame_not_included",
        "The loads are those on the roof alone. Add the wind on columns, beams, fascias and anything sheltered.",
    )
    sheet.assume(
        "Clear flow is the standard's empty under, and obstructed its blocked under. The resultants take either value "
        "on each half. Along a ridge or a slope, the roof counts as level. Friction acts on both faces of it."
    )
    downward = max(0.0, *(-load["uplift_with_positive_internal"] for load in sheet.result["roof_loads"]))
    add_design_data(sheet, {"Enclosure": "free roof", "Greatest downward load": sheet.units.text(downward, "force", 3)})
    return coefficients


def _check_scope(on_site: BuildingOnSite) -> None:
    """Refuses a free roof whose shape, pitch or proportions the tables do not cover (Appendix B)."""
    sheet, _, building, site = on_site
    if building.roof_shape not in ("flat", "monoslope", "gable"):
        detail = f"No coefficients are known for a {building.roof_shape} free roof: only flat, monoslope and gable."
        raise sheet.refusal("/structure/roof/shape", _CLAUSE, detail)
    if building.overhang or building.parapet_height:
        pointer = "/structure/roof/overhang" if building.overhang else "/structure/parapet_height"
        detail = "A free roof has no overhang or parapet: its length and width are those of the roof. Remove it."
        raise sheet.refusal(pointer, _CLAUSE, detail)
    remedy = "No coefficients are known beyond that."
    detail = f"α = {sheet.units.text(building.slope, 'angle')}, limit {tables.STEEPEST}°"
    is_covered = at_most(building.slope, tables.STEEPEST)
    sheet.require("Free roof pitch", _CLAUSE, detail, is_covered, pointer="/structure/roof/slope", remedy=remedy)
    for name, depth in (("length", building.length), ("width", building.width)):
        is_level = name == "length" or at_most(building.slope, tables.NEARLY_LEVEL)
        ratio = site.h.value / depth
        lowest = tables.LOWEST if is_level else tables.HALVES_FROM
        detail = f"h/d = {ratio:.3g} along the {name}, limits {lowest:g} to {tables.HIGHEST:g}"
        is_covered = at_least(ratio, lowest) and at_most(ratio, tables.HIGHEST)
        sheet.require("Free roof proportions", _CLAUSE, detail, is_covered, pointer=f"/structure/{name}", remedy=remedy)


def _net_coefficients(on_site: BuildingOnSite, wind: Wind, flow: str, case: RoofCase) -> Iterator[tuple[Place, Term]]:
    """Cp,n of each band of a low roof, or else of each half of the roof (Appendix B)."""
    sheet, _, building, site = on_site
    if not at_least(site.h.value / wind.L, tables.HALVES_FROM):
        pairs = dict(zip(tables.LOW_BANDS, sheet.use(tables.LOW)[flow], strict=True))
        for band, start, end in bands_within(pairs, site.h.value, wind.L):
            yield Place("roof", band.name, start=start, end=end), constant(pairs[band][case.position])
        return
    pitch = building.slope if wind.direction == "along_width" else 0.0
    is_pitched = pitch > 0 and building.roof_shape == "gable"
    table = sheet.use(tables.PITCHED) if is_pitched else sheet.use(tables.MONOSLOPE)[wind.side or "high"]
    for half, surface in enumerate(_HALVES):
        by_pitch = {row_pitch: halves[half][case.position] for row_pitch, halves in table[flow].items()}
        term = interpolate(by_pitch, symbol("α", pitch), case.sign)
        yield Place(surface, start=half * wind.L / 2, end=(half + 1) * wind.L / 2), term


def _work_wind(on_site: BuildingOnSite, wind: Wind) -> tuple[WindLoadings, list[Coefficient]]:
    """Adds one wind's net pressures (§2.4.1). Returns its loadings and its coefficients."""
    sheet, structure, building, _ = on_site
    qh, Cdyn, _ = on_site.work_wind(wind)
    if Cdyn.value < 1:
        Cdyn = greatest(Cdyn, 1)
    Ka = on_site.work_area_factor("roof", on_site.surface_areas(wind)["roof"])
    flows = [structure["wind_flow"]] if "wind_flow" in structure else tables.FLOWS
    coefficients: list[Coefficient] = []
    cases: RoofLoads = {}
    for flow in flows:
        by_surface: dict[str, RoofLoads] = {}
        for case in ROOF_CASES:
            for place, term in _net_coefficients(on_site, wind, flow, case):
                place = place._replace(case=f"{case.name}, {flow}")
                Cpn = sheet.factor("Cp_n", label(place), _CLAUSE, term, key=f"Cpn_{place.surface}", minor=True)
                p = qh * Cpn * Ka * Cdyn
                if sheet.first_time("free roof", wind.name):
                    sheet.step("p", label(place), "p", p, "pressure", note="net, positive down")
                add_pressure(sheet, wind, place, qh.value, Cpn.value, p.value, internal=0.0)
                coefficients.append(Coefficient(place, Cpn.value, tuple(building.faces)))
                loads = by_surface.setdefault(place.surface, {}).setdefault(case.name, [])
                loads += surfaces.on_strip(building.faces, wind, place, p.value, inside=0.0)
        cases |= _whole_roof_cases(list(by_surface.values()), flow)
    friction = _friction(on_site, wind, qh * on_site.friction_coefficient() * Cdyn)
    return WindLoadings(wind, FULL, [friction], cases, is_free_roof=True), coefficients


def _whole_roof_cases(parts: list[RoofLoads], flow: str) -> RoofLoads:
    """Every way to load the roof with either value on each of its surfaces. One is named "min/max, clear"."""
    cases = {}
    for names in product([case.name for case in ROOF_CASES], repeat=len(parts)):
        loads = []
        for part, name in zip(parts, names, strict=True):
            loads += part[name]
        cases[f"{'/'.join(names)}, {flow}"] = loads
    return cases


def _friction(on_site: BuildingOnSite, wind: Wind, stress: Term) -> PointLoad:
    """The frictional drag on both faces of the roof (Appendix B)."""
    sheet, _, building, site = on_site
    swept_area = 2 * symbol("b", wind.B) * symbol("d", wind.L) / cos(symbol("α", building.slope))
    drag = sheet.step("Ffr", "Frictional drag", _CLAUSE, sheet.units.force(stress * swept_area), "force")
    return Base.of(building).downwind(wind, "friction", site.h.value, drag.value, area=swept_area.value)
