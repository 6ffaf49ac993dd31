"""A rectangular building, from its height to its cladding."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from gustline.core.terms import Term, constant, symbol
from gustline.core.units import at_least, at_most
from gustline.core.worksheet import Worksheet
from gustline.geometry.building import DIRECTIONS, PLAIN_ROOFS, Building
from gustline.loads import plausibility
from gustline.loads.load_cases import add_totals, hand_over
from gustline.loads.loadings import Base
from gustline.loads.partial_loading import PartialCase, PartialLoading
from gustline.loads.storeys import Level
from gustline.standards.asnzs import free_roof
from gustline.standards.asnzs.cladding import BuildingCladding, RoofCladding
from gustline.standards.asnzs.internal import InternalCoefficients, InternalRange
from gustline.standards.asnzs.main_loads import FULL, BuildingOnSite, MainLoads
from gustline.standards.asnzs.regional import RegionalSpeed
from gustline.standards.asnzs.shape_tables import LOW_UP_TO, TORSION, TORSION_ABOVE
from gustline.standards.asnzs.speed import SiteWind, require_height

_LONGEST_SPAN = 100  # m
_ECCENTRIC = "eccentric"


def loads(request: Mapping[str, Any], sheet: Worksheet, regional: RegionalSpeed) -> None:
    """The loads on the main system and the cladding of an enclosed building or a free roof (§2.5)."""
    structure = request["structure"]
    building = Building.from_request(structure)
    is_open = structure.get("enclosure") == "open"
    _check_scope(sheet, building, structure)
    site = SiteWind(sheet, request["site"], regional, _work_height(sheet, building))
    on_site = BuildingOnSite(sheet, structure, building, site)
    wanted = [*building.levels, site.h.value, building.highest_wall, building.parapet_top]
    heights = site.heights(wanted, with_table=len(building.levels) <= 4)
    for direction in DIRECTIONS:
        site.add_profile(direction, heights)
    if is_open:
        cladding = RoofCladding(on_site, free_roof.add_main_system(on_site), is_free=True)
    else:
        cladding = _add_enclosed_main_system(on_site, heights)
    cladding.add(request)
    sheet.result["geometry"] = building.geometry(site.h.value, has_walls=not is_open)
    cases = "Full: the roof case that pushes hardest, and the one that lifts most."
    if any(total["case"] == _ECCENTRIC for total in sheet.result["totals"]):
        cases += " Eccentric: the same load at 0.2b from the centre, on either side."
    sheet.result["captions"] |= {
        "coefficient": "Cpn" if is_open else "Cpe",
        "pressures": sheet.clauses["p"],
        "totals": sheet.clauses["actions"],
        "cases": cases,
    }


def _check_scope(sheet: Worksheet, building: Building, structure: Mapping[str, Any]) -> None:
    """Refuses a roof shape or a height that is not covered, and warns of a long span (§1.1)."""
    if building.roof_shape not in PLAIN_ROOFS:
        detail = f"No coefficients are known for this {building.roof_shape} roof. Give: {', '.join(PLAIN_ROOFS)}."
        raise sheet.refusal("/structure/roof/shape", "external", detail)
    require_height(sheet, max(building.roof_top, building.parapet_top), "/structure/eave_height")
    plausibility.warn_of_unlikely_building(sheet, building, structure)
    text = sheet.units.text
    limit = sheet.units.m(_LONGEST_SPAN)
    detail = f"the lesser side is {text(building.least_width, 'length')}; spans must be under {text(limit, 'length')}"
    if not sheet.check("Roof span", "scope", detail, not at_least(building.least_width, limit)):
        sheet.warn("long_span", "The standard covers roof spans under 100 m. This roof needs supports inside its plan.")


def _work_height(sheet: Worksheet, building: Building) -> Term:
    """The average roof height h (§5.4.1)."""
    sheet.section = "Reference height"
    term = constant(building.eave_height)
    if building.rise:
        term = (symbol("he", building.eave_height) + symbol("hr", building.ridge_height)) / 2
    h = sheet.factor("h", "Average roof height", "external", term, "length")
    if not (at_least(h.value, building.eave_height) and at_most(h.value, building.ridge_height)):
        raise sheet.refusal("/overrides/h/value", "external", "It must lie between the eave and the ridge.")
    return h


def _add_enclosed_main_system(on_site: BuildingOnSite, heights: list[float]) -> RoofCladding:
    """Adds the main system's loads in every wind (§2.5). Returns the cladding, which shares their coefficients."""
    sheet, structure, building, site = on_site
    is_low = at_most(site.h.value, sheet.units.m(LOW_UP_TO))
    if not is_low and structure.get("windward_speed") == "constant":
        raise sheet.refusal("/structure/windward_speed", "windward", "Above h = 25 m the speed varies with height.")
    speed_varies = not is_low or structure.get("windward_speed") == "varying"
    internal = InternalCoefficients(sheet, structure, site.site, building, site.h)
    externals = []
    winds = []
    dynamic_rows = []
    for wind in building.winds:
        main = MainLoads(on_site, wind, speed_varies=speed_varies)
        loadings = main.loadings(internal.work(main.external), heights)
        overall = hand_over(sheet, Base.of(building), loadings, "actions")
        winds.append(overall)
        externals.append(main.external)
        dynamic_rows += _dynamic_rows(main, overall.levels)
    sheet.section = "Load cases"
    add_totals(sheet, winds, _eccentric_loading(sheet, site.h))
    internal.describe()
    _state_assumptions(on_site, speed_varies=speed_varies)
    if dynamic_rows:
        _list_dynamic_rows(sheet, dynamic_rows)
    values = sheet.result["values"]
    Cpi = InternalRange(least=values["Cpi_negative"], greatest=values["Cpi_positive"])
    return BuildingCladding(on_site, externals, Cpi, speed_varies=speed_varies)


def _eccentric_loading(sheet: Worksheet, h: Term) -> PartialLoading | None:
    """The torsion of a tall building: the same storey forces, off centre (§2.5.4)."""
    if at_most(h.value, sheet.units.m(TORSION_ABOVE)):
        return None
    return PartialLoading(FULL, [PartialCase(_ECCENTRIC, share=1, eccentricity=sheet.use(TORSION))], "torsion")


def _state_assumptions(on_site: BuildingOnSite, *, speed_varies: bool) -> None:
    sheet, structure = on_site.sheet, on_site.structure
    if speed_varies:
        sheet.assume("The windward wall takes Cp,e = 0.8 and the speed at each height; all else, the speed at h.")
    else:
        sheet.assume("Every surface takes the speed at h, so the windward wall has Cp,e = 0.7 and one pressure.")
    sheet.assume(
        "Internal pressure acts on all surfaces at once, and cancels out of the shears. The column +Cpi has its "
        "greatest value and −Cpi its least."
    )
    is_overridden = any(override["symbol"] in ("Ka", "Kce") for override in sheet.result["overrides"])
    describes_member = "tributary_area" in structure or structure.get("loaded_surfaces", 1) > 1
    if not describes_member and not is_overridden:
        sheet.assume("The main system takes Ka = Kc = 1. Give tributary_area and loaded_surfaces to reduce them.")
    if "frames" in structure and structure.get("loaded_surfaces", 1) > 1:
        sheet.assume(
            "The loaded surfaces are those of a frame. A post has one, so the end walls take Kc = 1, outside and "
            "inside, unless it is overridden."
        )


def _dynamic_rows(main: MainLoads, levels: list[Level]) -> list[dict[str, Any]]:
    """Shear and moment with each level's own Cdyn, which grows with height (Section 6). The top level is first."""
    if main.response is None:
        return []
    rows = []
    for level, above in pairwise(levels):
        Cdyn = main.response.at(level.z).value
        share = Cdyn / main.Cdyn.value
        shear = above.shear if level.z else level.shear
        rows.append(
            {"wind": main.wind.name, "z": level.z, "Cdyn": Cdyn, "shear": shear * share, "moment": level.moment * share}
        )
    return rows[::-1]


def _list_dynamic_rows(sheet: Worksheet, rows: list[dict[str, Any]]) -> None:
    sheet.listing(
        "dynamic_response",
        "Shear and moment with each level's own Cdyn",
        {
            "wind": ("Wind", None),
            "z": ("Level s", "length"),
            "Cdyn": ("Cdyn", None),
            "shear": ("Shear in the storey above", "force"),
            "moment": ("Moment", "moment"),
        },
        rows,
        "Design a section above the base for these. At the ground, the shear is the whole base shear.",
    )
    sheet.warn(
        "dynamic_by_level",
        "Storey loads take the base's Cdyn. Higher sections need the greater shears and moments that are listed with "
        "each level's own.",
    )
    sheet.assume("Side walls, the roof and the inside take Cdyn only where it exceeds 1.")
