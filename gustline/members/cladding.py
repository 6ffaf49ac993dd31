"""What a request may ask beyond the cladding table: placed members, a schedule of openings, and the drawing sheet."""

from collections.abc import Mapping
from typing import Any

from gustline.core.errors import Fault, InvalidRequest
from gustline.core.result import Result
from gustline.core.worksheet import Worksheet
from gustline.geometry.building import Building
from gustline.members.opening_schedule import add_schedule
from gustline.members.spans import add_spans


def add_cladding_members(request: Mapping[str, Any], sheet: Worksheet) -> None:
    """Call it after the procedure. It loads the members and openings in each storm that has cladding pressures."""
    result = sheet.result
    methods = sheet.take_cladding_methods()
    components = request.get("components", [])
    openings = request.get("opening_schedule", [])
    if request["report"].get("drawing_sheet") and not result["cladding"]:
        detail = "The sheet is of cladding pressures, and this calculation gives none. Remove it."
        raise InvalidRequest(Fault("/report/drawing_sheet", detail))
    asking = [f"/components/{index}/place" for index, component in enumerate(components) if "place" in component]
    if openings:
        asking.append("/opening_schedule")
    if not asking:
        return

    building = _clad_building(result, asking)
    step_count = len(result["steps"])
    for method in methods:
        add_spans(method, building, components)
        if openings:
            add_schedule(method, building, openings)
    # The cladding table has shown the working once. These are only further readings of it.
    del result["steps"][step_count:]


def _clad_building(result: Result, pointers: list[str]) -> Building:
    if result["shape"] or not result["geometry"] or not result["zones"]:
        detail = "This is only for a building with cladding zones, which this calculation does not give. Remove it."
        raise InvalidRequest(*(Fault(pointer, detail) for pointer in pointers))
    return Building.from_geometry(result["geometry"])
