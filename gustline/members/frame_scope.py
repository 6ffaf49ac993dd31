"""Which buildings get frame loads, and what the engineer must be told that those leave out."""

import math

from gustline.core.display import quoted_case
from gustline.core.errors import Fault, OutsideMethod
from gustline.core.result import Loads
from gustline.core.units import at_most
from gustline.core.worksheet import Worksheet
from gustline.geometry.building import Building
from gustline.geometry.framing import Grid

_POINTER = "/structure/frames"
_ROOFS = ("flat", "gable", "monoslope")
_FREE_ROOFS = (*_ROOFS, "troughed")


def check(building: Building, grid: Grid, *, has_walls: bool) -> None:
    """Refuse a roof whose frames are not all one plain span, and posts with no wall."""
    if building.roof_shape not in (_ROOFS if has_walls else _FREE_ROOFS):
        detail = (
            "Frames are calculated for flat, gable and monoslope roofs, and for a troughed free roof; not for this "
            f"{building.roof_shape} roof. Remove them. The surface loads can still be included."
        )
        raise OutsideMethod(Fault(_POINTER, detail))
    if not has_walls and len(grid.posts) > 2:
        raise OutsideMethod(Fault(_POINTER, "A free roof has no end walls, so it has no posts. Remove them."))


def require_whole_loadings(loads: Loads) -> None:
    """Refuse to give members that do not carry the whole of each loading."""
    carried = {loading["name"]: [0.0, 0.0, 0.0] for loading in loads["load_cases"]}
    for bracing in loads["bracing_loads"]:
        carried[bracing["load_case"]][0] += bracing["force"] + bracing["to_ground"]
    for frame in loads["frame_totals"]:
        carried[frame["load_case"]][1] += frame["horizontal"]
        carried[frame["load_case"]][2] += frame["uplift"]
    greatest = max(math.hypot(*loading["force"]) for loading in loads["load_cases"])
    for loading in loads["load_cases"]:
        if math.dist(carried[loading["name"]], loading["force"]) > 1e-5 * greatest:
            detail = f"Part of the load in load case {quoted_case(loading['case'])} reaches no member. Remove them."
            raise OutsideMethod(Fault(_POINTER, detail))


def warn_of_cases_without_loadings(sheet: Worksheet, loads: Loads) -> None:
    """Partial and torsional cases are rules over the totals, so no member has them."""
    with_loadings = {loading["case"] for loading in loads["load_cases"]}
    missing = [total for total in loads["totals"] if total["case"] not in with_loadings]
    if not missing:
        return
    cases = list(dict.fromkeys(quoted_case(total["case"]) for total in missing))
    sheet.warn(
        "cases_not_on_frames",
        f"The members' loadings leave out load case{'s' if len(cases) > 1 else ''} {_listed(cases)}, with the wind off "
        "centre or on both axes. Take that from the storey loads. It can govern a column that is also braced "
        "lengthwise, or frames that a stiff roof ties together.",
    )
    lifting = max(missing, key=lambda total: round(total["uplift"], 6))
    of_loadings = max(total["uplift"] for total in loads["totals"] if total["case"] in with_loadings)
    if not at_most(lifting["uplift"], of_loadings):
        sheet.warn(
            "uplift_not_on_frames",
            f"Load case {quoted_case(lifting['case'])} lifts the roof more than any loading does, so it can govern "
            "rafters and anchors, most of all near the ends. Check each frame also with the greater suction of the "
            "two wind directions on each stretch of its roof.",
        )


def _listed(names: list[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def state_limits(sheet: Worksheet, building: Building, grid: Grid, *, has_walls: bool) -> None:
    """Add the assumptions of the load path, and warn where a member needs more than it is given."""
    sheet.assume(
        "Purlins and girts are simple spans, so each frame takes its share of a bay by the lever rule, and the roof "
        "moves no load between frames. Continuous purlins put more on the first inner frame: up to 25% over two spans."
    )
    if has_walls:
        sheet.assume(
            "Girts span between the end walls' posts, which include the corner columns. Each post spans from the "
            "ground to the roof. The roof takes that load, and any friction, to bracing in both long walls."
        )
    else:
        sheet.assume("A free roof's frames have a column at each edge, and both rows of columns are braced lengthwise.")
    if has_walls and len(building.levels) > 2:
        sheet.warn(
            "floors_not_on_frames",
            "The frames and posts are taken to have no floors. Floors put more on the lower bracing than is given "
            "here, so design that for the storey shears.",
        )
    secondary = []
    if len(grid.posts) > 2:
        secondary.append("end-wall posts")
    if building.overhang:
        secondary.append("overhangs")
    if building.parapet_height:
        secondary.append("parapets")
    if secondary:
        sheet.warn(
            "members_need_cladding_loads",
            f"The loads on {_listed(secondary)} are the main system's. Each such member takes wind from one "
            "surface, so design it also for the cladding pressure of its own area, which is usually greater.",
        )
