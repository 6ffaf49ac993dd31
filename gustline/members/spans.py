"""The stepped load on each component that has a place, with the simple span's moment and reactions."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, Literal

from gustline.core.errors import Fault, InvalidRequest
from gustline.core.result import MemberSpan, SpanStep
from gustline.geometry.building import Building
from gustline.loads.cladding import CladdingMethod, Component, Pressures
from gustline.members import placing
from gustline.members.placing import Placed, Touch
from gustline.members.simple_span import Stretch, simple_span

Sense = Literal["positive", "negative"]
_SIGNS: dict[Sense, int] = {"positive": 1, "negative": -1}
_SHORTEST_STEP = 1e-6


def add_spans(method: CladdingMethod, building: Building, components: Sequence[Mapping[str, Any]]) -> None:
    """Fills `member_spans` for one storm."""
    sheet = method.sheet
    for index, (given, component) in enumerate(zip(components, method.components, strict=True)):
        if "place" not in given:
            continue
        pointer = f"/components/{index}/place"
        place = placing.on_wall if "wall" in given["place"] else placing.on_roof
        placed = place(sheet, building, given, pointer)
        if not placed.touches:
            raise InvalidRequest(Fault(pointer, "The member lies just outside its surface. Move it onto it."))
        pressures = _pressures(method, component, placed, pointer)
        for sense in _SIGNS:
            steps = _steps(method, given, pressures, sense)
            sheet.result["member_spans"].append(_row(method, index, given, placed, sense, steps))
        sheet.assume(
            "A placed member is a simple span. At each point its whole tributary width takes the worst zone that the "
            "strip touches there, and on a wall the worst height. Its span and width are true lengths, along any slope."
        )


def _pressures(method: CladdingMethod, component: Component, placed: Placed, pointer: str) -> dict[Touch, Pressures]:
    pressures = {}
    for touch in placed.touches:
        zones = method.surfaces[touch.surface].zones
        if touch.zone in zones:
            touched = [touch]
        elif touch.surface == "overhang":  # whose zones need not be the roof's
            touched = [touch._replace(zone=zone) for zone in zones]
        else:
            raise InvalidRequest(Fault(pointer, f"The member reaches zone {touch.zone}, which has no pressures here."))
        for each in touched:
            pressures[each] = method.pressures(each.surface, each.zone, component.A.value, placed.heights)
    return pressures


def _steps(
    method: CladdingMethod, given: Mapping[str, Any], pressures: Mapping[Touch, Pressures], sense: Sense
) -> list[SpanStep]:
    """The worst pressure of one sense at each point, in steps that cover the span."""
    cuts: list[float] = []
    for distance in sorted(distance for touch in pressures for distance in (touch.start, touch.end)):
        if not cuts or distance - cuts[-1] > _SHORTEST_STEP:
            cuts.append(distance)
    steps: list[SpanStep] = []
    for start, end in pairwise(cuts):
        middle = (start + end) / 2
        here = [touch for touch in pressures if touch.start < middle < touch.end] or list(pressures)
        worst = max(here, key=lambda touch: _SIGNS[sense] * getattr(pressures[touch], sense))
        if steps and (steps[-1]["surface"], steps[-1]["zone"]) == (worst.surface, worst.zone):
            steps[-1]["end"] = end
            continue
        pressure = getattr(pressures[worst], sense)
        line_load = pressure * given["width"]
        steps.append(
            {
                "start": start,
                "end": end,
                "surface": worst.surface,
                "zone": worst.zone,
                "pressure": pressure,
                "line_load": line_load,
                "line_load_asd": method.sheet.result["allowable_stress_factor"] * line_load,
            }
        )
    # A member may pass the edge of its surface a little, and is loaded to its ends all the same.
    steps[0]["start"] = 0.0
    steps[-1]["end"] = given["span"]
    return steps


def _row(
    method: CladdingMethod, index: int, given: Mapping[str, Any], placed: Placed, sense: Sense, steps: list[SpanStep]
) -> MemberSpan:
    divisor = method.sheet.units.force_divisor
    effects = simple_span([Stretch(step["start"], step["end"], step["line_load"] / divisor) for step in steps])
    asd = method.sheet.result["allowable_stress_factor"]
    return {
        "component": given["name"],
        "number": index + 1,
        "place": placed.words,
        "span": given["span"],
        "width": given["width"],
        "area": method.components[index].A.value,
        "sense": sense,
        "steps": steps,
        "moment": effects.moment,
        "moment_at": effects.moment_at,
        "start_reaction": effects.start_reaction,
        "end_reaction": effects.end_reaction,
        "moment_asd": asd * effects.moment,
        "start_reaction_asd": asd * effects.start_reaction,
        "end_reaction_asd": asd * effects.end_reaction,
    }
