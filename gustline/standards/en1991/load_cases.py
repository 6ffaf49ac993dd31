"""The loadings of a building with walls: 5.3, with the load cases of 7.1.2 and 7.6."""

import math
from dataclasses import replace

from gustline.core.table_headings import named, stated
from gustline.core.tables import Table
from gustline.core.terms import constant, symbol
from gustline.core.units import at_most
from gustline.geometry.polygons import area
from gustline.geometry.walls import Panel, between, facings, wall_panels
from gustline.loads import surfaces
from gustline.loads.load_cases import hand_over
from gustline.loads.loadings import Base, Load, PointLoad, Rule, SurfaceLoad, WindLoadings, wind_axis
from gustline.loads.overall import Overall, overall_figures
from gustline.loads.storeys import height_slices
from gustline.standards.en1991 import friction, roofs, sections
from gustline.standards.en1991.loading import WindLoading
from gustline.standards.en1991.pressure_tables import MULTISPAN_GABLES

# The windward pressure falls to zero across the wall: the share of it that is left, and its offset ÷ b.
TORSION = Table(
    "torsion",
    "Uneven pressure for torsion",
    "torsion",
    "unconfirmed",
    (1 / 2, 1 / 6),
    headings=named("Share of the windward wall's force that is left", "Its offset ÷ b")
    + stated("The windward pressure falls linearly to zero across the wall."),
)
_SLENDER_ABOVE = 5  # h/d
_CORRELATION_TEXT = (
    "The peak pressures on the windward and leeward walls do not occur together, so the shears take their forces "
    "times the factor for lack of correlation."
)
_PARAPET_TEXT = "A parapet is zoned from both corners, but one wind peaks at only one, and its factor allows for that."
_LEAST_DRAG_TEXT = "For wind across the spans, the roof's horizontal force is at least {:g} qp times its plan area."


def hand_over_cases(loading: WindLoading) -> list[Overall]:
    """Hand over one wind's full load case, and its prism and uneven cases where they apply (§5.3)."""
    sheet, building, wind = loading.sheet, loading.building, loading.wind
    base = Base.of(building)
    windward, leeward = loading.on_windward_wall(), loading.on_leeward_wall()
    least_drag = _least_drag_rule(loading)
    sides: list[Load] = [*loading.on_side_walls(), *loading.on_soffit()]
    mean_parapets = _parapet_loads(loading)
    zoned_parapets = _zoned_parapet_loads(loading)
    drag = friction.loads_on_building(sheet, building, loading.structure, wind, loading.h, loading.qp)
    others = [*sides, *mean_parapets, *drag]
    internal = (loading.internal_outward, loading.internal_inward)
    rule = _correlation_rule(loading, least_drag)
    full = WindLoadings(wind, "full", [*windward, *leeward, *others], loading.roof_cases(), internal, rule)
    zoned = replace(full, loads=[*windward, *leeward, *sides, *zoned_parapets, *drag])
    if zoned_parapets:
        share = _push(mean_parapets) / _push(zoned_parapets)
        text = f"{rule.text} {_PARAPET_TEXT}"
        zoned = replace(zoned, rule=replace(rule, text=text, horizontal={**rule.horizontal, "parapet": share}))
    cases = [hand_over(sheet, base, zoned, "force")]
    if not at_most(loading.h_over_d.value, _SLENDER_ABOVE):
        loads = [*_prism_loads(loading), *_unloaded(windward + leeward), *others]
        cases.append(hand_over(sheet, base, replace(full, case="prism", loads=loads, rule=least_drag), "force"))
    if loading.structure.get("torsion_sensitive"):
        no_windward_load = replace(full, case="uneven", loads=[*_unloaded(windward), *leeward, *others])
        cases.append(_hand_over_uneven(loading, no_windward_load))
    return cases


def _unloaded(walls: list[SurfaceLoad]) -> list[SurfaceLoad]:
    """Walls whose external pressure is replaced by point loads. The internal pressure still acts on them."""
    return [wall._replace(zone=None, pressure=0.0) for wall in walls]


def _correlation_rule(loading: WindLoading, least_drag: Rule | None) -> Rule:
    """The factor for lack of correlation (§7.2.2). A load case has one rule, so it takes in any least drag."""
    factors = dict.fromkeys(("windward_wall", "leeward_wall"), loading.correlation.value)
    rule = Rule("lack_of_correlation", _CORRELATION_TEXT, "walls", horizontal=factors)
    if least_drag is None:
        return rule
    return replace(rule, text=f"{rule.text} {least_drag.text}", least_on_roof=least_drag.least_on_roof)


def _least_drag_rule(loading: WindLoading) -> Rule | None:
    """The least horizontal force on a row of gables, for wind across them (§7.2.7)."""
    sheet, building, wind = loading.sheet, loading.building, loading.wind
    if building.roof_shape != "multispan" or roofs.is_flat(building):
        return None
    (coefficient,) = sheet.use(MULTISPAN_GABLES)["drag"]
    rule = Rule("least_roof_drag", _LEAST_DRAG_TEXT.format(coefficient), "multispan")
    if wind.direction == "along_length":
        return rule
    Aplan = symbol("Aplan", building.length * building.width)
    force = sheet.units.force(coefficient * loading.qp * Aplan)
    Fr_min = sheet.step("Fr_min", "Least force on the roof", "multispan", force, "force")
    z = building.eave_height + building.rise / 2
    drag = Base.of(building).downwind(wind, "roof", z, Fr_min.value, area=Aplan.value, label="least drag")
    return replace(rule, least_on_roof=drag)


def _parapet_loads(loading: WindLoading) -> list[SurfaceLoad]:
    """The loads on the windward and leeward parapets, from the mean cp,net of their zones (Table 7.9)."""
    if not loading.parapet_zones:
        return []
    sheet, building, wind = loading.sheet, loading.building, loading.wind
    first, *others = (zone.cp * symbol(f"l{zone.name}", zone.end - zone.start) for zone in loading.parapet_zones)
    mean = sheet.step("cp_net", "Parapet, mean over its zones", "cp_net", sum(others, first) / symbol("b", wind.B))
    sheet.assume("The windward and the leeward parapet both take the full net pressure, with no shelter.")
    pressure = loading.external_pressure(loading.qp, mean).value
    windward = surfaces.on_parapet(building, wind, pressure, windward=True)
    leeward = surfaces.on_parapet(building, wind, pressure, windward=False)
    return windward + leeward


def _zoned_parapet_loads(loading: WindLoading) -> list[SurfaceLoad]:
    """Each zone's own pressure from both corners, so that no member of a parapet takes less than its zone's."""
    building, wind = loading.building, loading.wind
    loads = []
    for zone in loading.parapet_zones:
        end = min(zone.end, wind.B / 2)
        if end <= zone.start:
            break
        pressure = loading.external_pressure(loading.qp, zone.cp).value
        for windward in (True, False):
            for load in surfaces.on_parapet(building, wind, pressure, windward=windward):
                for low, high in ((zone.start, end), (wind.B - end, wind.B - zone.start)):
                    parts = between([Panel(load.facet, load.polygon)], low, high)
                    loads += [load._replace(zone=zone.name, polygon=part.polygon) for part in parts]
    return loads


def _push(parapets: list[SurfaceLoad]) -> float:
    return sum(abs(load.pressure) * area(load.polygon) for load in parapets)


def _prism_loads(loading: WindLoading) -> list[PointLoad]:
    """The loads on the walls of a slender building, from the force coefficient of a rectangular section (§7.6)."""
    sheet, building, wind = loading.sheet, loading.building, loading.wind
    sheet.assume(
        "Where h/d is over 5, the walls take the row for 5, and the force coefficient gives a case of its own."
    )
    psi = sections.end_effect_factor(sheet, loading.h.value, wind.B)
    section = sections.rectangle_coefficient(sheet, wind.B, wind.L)
    cf = sections.force_coefficient(sheet, section, psi, "Force coefficient")
    windward = wall_panels(building, facings(wind).windward)
    leeward = wall_panels(building, facings(wind).leeward)
    outline = max(windward, leeward, key=lambda panels: sum(area(panel.polygon) for panel in panels))
    return _drag_by_height(loading, outline, "walls", loading.cscd.value * cf.value)


def _hand_over_uneven(loading: WindLoading, no_windward_load: WindLoadings) -> Overall:
    """The windward pressure falls to zero across the wall, which moves what is left of it to one side (§7.1.2)."""
    sheet, building, wind = loading.sheet, loading.building, loading.wind
    base = Base.of(building)
    share, offset = sheet.use(TORSION)
    panels = wall_panels(building, facings(wind).windward)
    per_qp = share * loading.external_pressure(constant(1), loading.walls["D"].cpe_10).value

    def moved(to_left: float) -> WindLoadings:
        windward = _drag_by_height(loading, panels, "windward_wall", per_qp, to_left)
        return replace(no_windward_load, loads=[*windward, *no_windward_load.loads])

    def torsion(loadings: WindLoadings) -> float:
        return sum(overall_figures(base, loadings, sheet.units.force_divisor).torsions)

    if building.slopes_one_way and wind.direction == "along_length":
        # The building twists of itself, so the two sides are no mirror images.
        worse = max(moved(offset * wind.B), moved(-offset * wind.B), key=torsion)
        uneven = replace(worse, twists_either_way=True)
    else:
        uneven = replace(moved(offset * wind.B), from_a_corner=True)
    overall = hand_over(sheet, base, uneven)
    _work_torsion(loading, overall, offset)
    return overall


def _work_torsion(loading: WindLoading, uneven: Overall, offset: float) -> None:
    Fw = symbol("Fw", sum(level.parts.get("windward_wall", 0.0) for level in uneven.levels))
    torsion = Fw * symbol("b", loading.wind.B) / round(1 / offset)
    note = "Fw: half the windward wall's load"
    whole = sum(uneven.torsions)
    if not math.isclose(whole, torsion.value):
        torsion += symbol("M0", whole - torsion.value)
        note += "; M0 is from the building's own shape"
    loading.sheet.step("MT", "Torsion, uneven", "torsion", torsion, "moment", note=note)


def _drag_by_height(
    loading: WindLoading, panels: list[Panel], name: str, per_qp: float, to_left: float = 0.0
) -> list[PointLoad]:
    """A force on each slice of a wall's height, with the qp of its strip. It acts `to_left` of the slice's centroid."""
    base = Base.of(loading.building)
    centre_x, centre_y, _ = base.centre
    dx, dy = wind_axis(loading.wind)
    divisor = loading.sheet.units.force_divisor
    loads = []
    for low, high in height_slices(loading.building, loading.strip_tops):
        bands = [band.resultant(divisor) for band in surfaces.over_height(panels, [(low, high)], lambda _z: 1.0, name)]
        if not bands:
            continue
        wall_area = sum(band.area for band in bands)
        x, y, z = (sum(band.area * band.at[axis] for band in bands) / wall_area for axis in range(3))
        offset = (y - centre_y) * dx - (x - centre_x) * dy + to_left
        force = per_qp * loading.windward_qp(z) * wall_area / divisor
        loads.append(base.downwind(loading.wind, name, z, force, offset=offset, area=wall_area))
    return loads
