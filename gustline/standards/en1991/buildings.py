"""A building, from its height to its cladding."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from gustline.core.result import Direction
from gustline.core.terms import Term, constant, significant
from gustline.core.units import at_least
from gustline.core.worksheet import Worksheet
from gustline.geometry.building import DIRECTIONS, Building
from gustline.geometry.framing import grid_of, least_areas
from gustline.loads import plausibility
from gustline.loads.load_cases import add_totals, hand_over
from gustline.loads.loadings import Base
from gustline.loads.result_rows import add_design_data
from gustline.standards.en1991 import cladding, internal, load_cases, roofs
from gustline.standards.en1991.canopies import Canopy
from gustline.standards.en1991.loading import WindLoading
from gustline.standards.en1991.velocity import Profile, Site

Profiles = Mapping[Direction, Profile]


def add_loads(site: Site) -> None:
    """Load a building with walls, or an open one as a canopy, with its highest point as h (§7.2.2)."""
    sheet = site.sheet
    building = Building.from_request(site.structure)
    plausibility.warn_of_unlikely_building(sheet, building, site.structure)
    top = constant(max(building.roof_top, building.parapet_top))
    site.check_height(top.value, "/structure/eave_height")
    h = sheet.step("h", "Reference height", "walls", top, "length", note="to the highest point")
    sheet.publish("h", h)
    profiles = {direction: site.profile(h, direction) for direction in DIRECTIONS}
    is_open = site.structure.get("enclosure") == "open"
    if is_open:
        _add_canopy_loads(site, building, h, profiles)
    else:
        _add_walled_loads(site, building, h, profiles)
    sheet.result["geometry"] = building.geometry(h.value, has_walls=not is_open)


def _add_canopy_loads(site: Site, building: Building, h: Term, profiles: Profiles) -> None:
    sheet = site.sheet
    canopy = Canopy(site, building, h)
    for direction, profile in profiles.items():
        profile.tabulate(direction, [h.value])
    winds = []
    for wind in building.winds:
        sheet.section = f"Main system, wind {wind.name}"
        winds.append(hand_over(sheet, Base.of(building), canopy.loadings(profiles[wind.direction], wind), "force"))
    add_totals(sheet, winds)
    greatest_qp = max((profile.at_ze.qp for profile in profiles.values()), key=float)
    canopy.add_cladding(greatest_qp)
    downward = -min(load["uplift_with_positive_internal"] for load in sheet.result["roof_loads"])
    greatest_blockage = 1 if canopy.blockage is None else canopy.blockage
    blockage = f"0 and {significant(greatest_blockage)}" if greatest_blockage else "0"
    add_design_data(
        sheet, {"Canopy blockage φ": blockage, "Greatest downward load": sheet.units.text(downward, "force", 3)}
    )
    sheet.result["captions"] |= {
        "coefficient": "cf",
        "pressures": f"{sheet.clauses[canopy.table.clause]}, with cscd",
        "cases": "Each load is the greatest of all roof cases. The coefficients hold for wind from any direction.",
    }


def _add_walled_loads(site: Site, building: Building, h: Term, profiles: Profiles) -> None:
    sheet = site.sheet
    roofs.check_scope(sheet, building, site.structure)
    internal.check_openings(sheet, building, site.structure)
    loadings = []
    cases = []
    for wind in building.winds:
        sheet.section = f"Main system, wind {wind.name}"
        loading = WindLoading(profiles[wind.direction], building, wind, h)
        loading.add_pressures()
        cases += load_cases.hand_over_cases(loading)
        loadings.append(loading)
    add_totals(sheet, cases)
    for direction, profile in profiles.items():
        rows = [row for row in sheet.result["pressures"] if row["direction"] == direction]
        wall_heights = [row["z"] for row in rows if row["z"] is not None]
        profile.tabulate(direction, [*wall_heights, h.value])
    # A third wind, on a roof's high side, has the same strips as the second.
    _list_strips(sheet, loadings[:2])
    cladding.add_cladding(loadings)
    _describe(site, building)
    _warn_of_small_frames(site, building)


def _warn_of_small_frames(site: Site, building: Building) -> None:
    """The main system takes cpe,10, which is too little for a member that carries less than 10 m² (§7.2.1)."""
    grid = grid_of(site.structure)
    if grid is None:
        return
    units = site.sheet.units
    areas = least_areas(building, grid)
    least = min(areas.long_wall, areas.roof)
    if not at_least(least, units.from_si(10, "area")):
        site.sheet.warn(
            "small_frames",
            f"A frame's column or roof carries only {units.text(least, 'area', 3)}. The frames take cpe,10, which is "
            "for 10 m² or more, so design such a member also for the cladding pressure of its own area.",
        )


def _list_strips(sheet: Worksheet, loadings: Sequence[WindLoading]) -> None:
    """List the strips of the windward wall with their qp, if any wind has more than one (Figure 7.4)."""
    if all(len(loading.strip_tops) == 1 for loading in loadings):
        return
    rows = []
    for loading in loadings:
        wind_name = loading.wind.direction.replace("_", " ")
        strips = list(pairwise([0.0, *loading.strip_tops]))
        for bottom, top in reversed(strips):
            rows.append({"wind": wind_name, "from": bottom, "ze": top, "qp": loading.windward_qp(top)})
    sheet.listing(
        "strips",
        "Strips of the windward wall",
        {"wind": ("Wind", None), "from": ("From", "length"), "ze": ("Up to ze", "length"), "qp": ("qp", "pressure")},
        rows,
        f"{sheet.clauses['ze']}. Each strip takes qp at its top. The other walls and the roof take it at h.",
    )


def _describe(site: Site, building: Building) -> None:
    """Add the design data, assumptions and captions of a building with walls."""
    sheet = site.sheet
    values = sheet.result["values"]
    cpi = f"+{significant(values['cpi_positive'], 3)}, {significant(values['cpi_negative'], 3)}"
    add_design_data(sheet, {"Openings": internal.describe_openings(site.structure), "Internal pressure cpi": cpi})
    if building.arch_rise:
        add_design_data(sheet, {sheet.clauses["vault"]: "read by the engineer"})
    sheet.assume(
        "Main-system pressures use cpe,10, and their external part includes cscd. Internal pressure uses qp at h, with "
        "one sign on all surfaces at a time; it cancels out of the shears."
    )
    sheet.assume(
        "The forces on the windward and leeward walls take the factor for lack of correlation; their pressures do "
        "not. Horizontal load on the roof counts where it adds to the walls'."
    )
    if building.slopes_one_way and building.spans > 1:
        sheet.assume("Each vertical face of the sawtooth counts as a wall, with no shielding.")
    cases = {total["case"] for total in sheet.result["totals"]}
    notes = {
        "full": "Full: each roof face takes all its least (min) or all its greatest (max) values, whichever is worse.",
        "prism": "Prism: the walls' load from the force coefficient.",
        "uneven": "Uneven: the windward pressure falls to zero across the wall, in either sense.",
    }
    if "uneven" not in cases:
        sheet.assume("The building is not sensitive to torsion. Set torsion_sensitive for the uneven load of 7.1.2.")
    sheet.result["captions"] |= {
        "coefficient": "cpe",
        "profile": "Eq. (4.8); the wall takes qp at the top of its strip",
        "pressures": "7.2, with cscd",
        "cases": " ".join(note for case, note in notes.items() if case in cases),
    }
