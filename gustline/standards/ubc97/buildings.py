"""A building by either method, from its height to its elements."""

from collections.abc import Callable, Mapping
from typing import Any

from gustline.core.errors import Fault, InvalidRequest
from gustline.core.terms import Term, symbol
from gustline.core.units import at_least, at_most
from gustline.core.worksheet import Worksheet
from gustline.geometry.building import DIRECTIONS, Building, Wind
from gustline.loads.actions import net_push
from gustline.loads.load_cases import add_totals, hand_over
from gustline.loads.loadings import Base, WindLoadings
from gustline.loads.overall import Overall, RoofCase
from gustline.loads.result_rows import add_design_data
from gustline.standards.ubc97 import elements, frames, scope, stability
from gustline.standards.ubc97.frames import BuildingOnSite
from gustline.standards.ubc97.profile import Profile

_PROJECTED_UNDER_FT = 200


def normal_force(request: Mapping[str, Any], sheet: Worksheet) -> None:
    """A building's loads by Method 1, the normal force method (§1621.2)."""
    on_site = _work_site(request, sheet)
    _add_loads(on_site, request, frames.normal_force, "normal_force")
    building = on_site.building
    if request["structure"].get("gabled_rigid_frame"):
        sheet.check("Gabled rigid frame", "normal_force", "it needs this method", passed=True)
    sheet.assume(
        "The windward wall takes Ce at its own height; the leeward wall and the roof take it at h. The table has no "
        "value for side walls."
    )
    if "frames" in request["structure"] and not sheet.override("Cq_side"):
        sheet.warn(
            "no_side_walls",
            "The code gives no pressure on side walls, and none inside. So wind along the length puts no load across "
            "the frames' columns, and wind along the width none on the posts. Design each also as a wall element.",
        )
    if building.parapet_height:
        sheet.assume("For the frames, each parapet continues the pressure on the wall below it.")
    if building.overhang:
        sheet.assume("An overhang's top takes the roof's pressure, and the windward soffit the windward wall's Cq.")
    if building.roof_shape == "hip":
        sheet.assume("Along the ridge, hip ends count as slopes; the whole roof is also taken as parallel to the wind.")
    sheet.result["captions"]["cases"] = "The shear is with the roof case that pushes most; the uplift is the greatest."


def projected_area(request: Mapping[str, Any], sheet: Worksheet) -> None:
    """A building's loads by Method 2, the projected area method (§1621.3)."""
    on_site = _work_site(request, sheet)
    _check_projected_area(on_site, request["structure"])
    _add_loads(on_site, request, frames.projected_area, "projected_area")
    sheet.assume(
        "The windward wall's rows are the net pressure on the whole outline, roof and parapet included, with Ce at "
        "each height. The roof's row acts straight up on the whole plan, overhangs included, with Ce at h."
    )
    sheet.result["captions"] |= {"cases": "Horizontal load and uplift act together.", "roof_pressure": "vertical"}


def _check_projected_area(on_site: BuildingOnSite, structure: Mapping[str, Any]) -> None:
    """Refuses Method 2 for a building of 200 ft or more, or with a gabled rigid frame (§1621.3)."""
    sheet, text = on_site.sheet, on_site.sheet.units.text
    top = on_site.profile.top
    limit = sheet.units.ft(_PROJECTED_UNDER_FT)
    is_under = not at_least(top, limit)
    is_gabled_frame = structure.get("gabled_rigid_frame")
    refusing = {"pointer": "/options/procedure", "remedy": "Use normal_force."}
    detail = f"{text(top, 'length', 6)} {'<' if is_under else '≥'} {text(limit, 'length', 6)}"
    if "frames" in structure:
        reason = "This method loads the outline as a whole, and gives no pressure on a frame's members."
        raise sheet.refusal("/options/procedure", "projected_area", f"{reason} Use normal_force, or remove the frames.")
    sheet.require("Height under 200 ft", "projected_area", detail, is_under, **refusing)
    if is_gabled_frame is not None:
        detail = f"it has {'one' if is_gabled_frame else 'none'}, as given"
        sheet.require("No gabled rigid frame", "projected_area", detail, not is_gabled_frame, **refusing)
    elif on_site.building.roof_shape == "gable":
        sheet.warn("gabled_frame", "This method may not be used to design a gabled rigid frame. None is assumed.")


def _mean_roof_height(sheet: Worksheet, building: Building) -> Term:
    """The mean roof height h (§1621.2)."""
    he = symbol("he", building.eave_height)
    hr = symbol("hr", building.ridge_height)
    h = sheet.factor("h", "Mean roof height", "normal_force", (he + hr) / 2 if building.slope else he, "length")
    if not (at_least(h.value, he.value) and at_most(h.value, hr.value)):
        low, high = (sheet.units.text(z.value, "length") for z in (he, hr))
        raise InvalidRequest(Fault("/overrides/h/value", f"Must lie between the eave, {low}, and the ridge, {high}."))
    return h


def _work_site(request: Mapping[str, Any], sheet: Worksheet) -> BuildingOnSite:
    """What both methods start with: the scope, the mean roof height and the profile of pressure."""
    structure = request["structure"]
    building = Building.from_request(structure)
    enclosure = structure["enclosure"]
    top = max(building.roof_top, building.parapet_top)
    scope.check_building(sheet, building, structure, top)
    h = _mean_roof_height(sheet, building)
    profile = Profile(sheet, request, h, [*building.levels[1:], top])
    wanted = [*building.levels, h.value, building.highest_wall, building.parapet_top, top]
    heights = profile.tabulate(DIRECTIONS, wanted, with_table=len(building.levels) <= 4)
    sheet.result["geometry"] = building.geometry(h.value, has_walls=True)
    add_design_data(sheet, {"Enclosure": enclosure.replace("_", " ")})
    sheet.assume("Cq is net: the code has no separate internal pressure, and no torsional case.")
    if enclosure == "enclosed":
        sheet.assume("Enclosed: no wall has a dominant opening, and doors and windows resist the element pressures.")
    elif enclosure == "unenclosed":
        sheet.warn(
            "method_extended",
            "The code has no frame coefficients for an unenclosed building. It is loaded as if its walls were solid.",
        )
    is_partially_enclosed = enclosure == "partially_enclosed"
    on_site = BuildingOnSite(sheet, building, profile, is_partially_enclosed, heights)
    frames.warn_of_near_slope(on_site)
    return on_site


def _add_loads(
    on_site: BuildingOnSite,
    request: Mapping[str, Any],
    method: Callable[[BuildingOnSite, Wind], WindLoadings],
    clause: str,
) -> None:
    """Adds the frames' loads in every wind by one method, then the stability and the elements."""
    sheet = on_site.sheet
    structure = request["structure"]
    winds = []
    bases = []
    for wind in on_site.building.winds:
        sheet.section = f"Primary frames, wind {wind.name}"
        overall = hand_over(sheet, Base.of(on_site.building), method(on_site, wind), clause)
        winds.append(overall)
        cases = [_overturning(overall, case) for case in overall.roof_cases]
        bases.append(stability.Base(wind.name, wind.L, cases, _dead_load_offset(sheet, structure, wind)))
    add_totals(sheet, winds)
    stability.add_stability(sheet, bases, structure.get("dead_load"), building_top=on_site.profile.top)
    elements.add_elements(on_site, request)
    sheet.result["captions"] |= dict.fromkeys(("pressures", "totals"), sheet.clauses[clause])


def _dead_load_offset(sheet: Worksheet, structure: Mapping[str, Any], wind: Wind) -> float:
    offset: float = structure.get("dead_load_offset", {}).get(wind.direction, 0.0)
    if at_least(offset, wind.L / 2):
        detail = f"Must be less than half the base {wind.name}, {sheet.units.text(wind.L / 2, 'length')}."
        raise InvalidRequest(Fault("/structure/dead_load_offset", detail))
    return offset


def _overturning(overall: Overall, case: RoofCase) -> stability.Overturning:
    """One roof case's moments about the leeward edge (§1621.1). As in the shears, the roof's push never relieves."""
    base = overall.base
    M = overall.fixed.of_horizontal
    if net_push(case.actions) > 0:
        M += sum(action.along * max(action.z, base.lowest_roof) for action in case.actions)
    whole = overall.fixed.plus(case.roof)
    return stability.Overturning(M, whole.up, whole.of_vertical + whole.up * base.reach(overall.loadings.wind))
