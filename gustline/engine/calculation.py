"""From a request to its result: validate, choose the procedure, run it."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, missing

from gustline.core.display import words
from gustline.core.errors import Fault, InvalidRequest, OutsideMethod, json_pointer
from gustline.core.result import Input, Result, no_loads
from gustline.core.units import UNIT_SYSTEMS, US, UnitSystem
from gustline.core.worksheet import Worksheet
from gustline.engine.registry import STANDARDS
from gustline.geometry.framing import grid_of
from gustline.members.cladding import add_cladding_members
from gustline.members.frames import add_frames
from gustline.schema.fields import Choice, faults_of, load, reading_in
from gustline.schema.used_inputs import list_inputs
from gustline.standards.standard import Standard
from gustline.version import __version__
from gustline.wind.speeds import CLAUSES as SPEED_CLAUSES
from gustline.wind.speeds import on_standard_basis

_SELECTORS = {
    "standard": Choice("Standard", STANDARDS, required=True),
    "units": Choice("Units", UNIT_SYSTEMS, required=True),
}


def calculate(request: Any) -> Result:
    """Calculate one request. Raises InvalidRequest, with every fault found, in place of a doubtful number."""
    standard, units = _select(request)
    loaded = load(standard.schema, request, units)
    with reading_in(units):
        inputs = list_inputs(standard.schema, loaded, request)

    procedures = standard.structures[loaded["structure"]["type"]]
    procedure = loaded.get("options", {}).get("procedure") or next(iter(procedures))
    if procedure not in procedures:
        detail = f"It does not apply to a {words(loaded['structure']['type'])}. Give one of: {', '.join(procedures)}."
        raise OutsideMethod(Fault("/options/procedure", detail))
    result = _blank_result(standard, units, procedure, loaded, inputs)
    clauses = {**SPEED_CLAUSES, **standard.clauses}
    grid = grid_of(loaded["structure"])
    sheet = Worksheet(result, units, clauses, loaded.get("overrides", {}), _included(loaded))
    site = loaded["site"]
    if standard.speed_basis and "wind_speed_basis" in site:
        site["wind_speed"] = on_standard_basis(sheet, site, standard.speed_basis(site))
    procedures[procedure](loaded, sheet)
    if grid:
        add_frames(sheet, loaded["structure"], grid)
    add_cladding_members(loaded, sheet)
    if unused := sheet.unused_overrides():
        detail = "This factor plays no part in this calculation, so the override would do nothing. Remove it."
        raise InvalidRequest(*(Fault(json_pointer(("overrides", key)), detail) for key in unused))
    return result


def _included(loaded: Mapping[str, Any]) -> set[str]:
    """The further parts of the result that a request asks for, by name or by giving what only they use."""
    included = set(loaded.get("include", ()))
    structure = loaded["structure"]
    if "diaphragm_loads" in included and structure["type"] != "building":
        raise InvalidRequest(Fault("/include", "Only a building has diaphragm loads. Remove them."))
    if "frames" in structure:
        included |= {"surface_loads", "frames"}
    if structure.get("storey_names"):
        included.add("diaphragm_loads")
    return included


def _select(request: Any) -> tuple[Standard, UnitSystem]:
    """The standard and the units, which decide how the rest is read."""
    if not isinstance(request, Mapping):
        raise InvalidRequest(Fault("", "The request must be a JSON object with standard, units, site and structure."))
    chosen: dict[str, Any] = {}
    faults: list[Fault] = []
    for name, field in _SELECTORS.items():
        try:
            chosen[name] = field.deserialize(request.get(name, missing))
        except ValidationError as error:
            faults += faults_of(error.messages, (name,))
    if "standard" not in chosen:
        raise InvalidRequest(*faults)
    # With bad units the schema is still run, to report its other faults beside that one.
    return STANDARDS[chosen["standard"]], UNIT_SYSTEMS.get(chosen.get("units", ""), US)


def _blank_result(
    standard: Standard, units: UnitSystem, procedure: str, loaded: Mapping[str, Any], inputs: list[Input]
) -> Result:
    return {
        "standard": standard.id,
        "title": standard.title,
        "hazard": standard.hazard,
        "procedure": procedure,
        "engine_version": __version__,
        "units": units.id,
        "unit_labels": {str(kind): label for kind, label in units.labels.items()},
        "project": loaded["project"],
        "report": {"paper": "letter" if units is US else "a4", **loaded["report"]},
        "allowable_stress_factor": standard.allowable_stress_factor,
        "strength_factor": standard.strength_factor_for(loaded),
        "load_levels": standard.load_levels(loaded),
        "design_data": [],
        **no_loads(),
        "tornado": None,
        "load_combinations": [],
        "combined_effects": [],
        "listings": [],
        "main_zones": [],
        "zones": [],
        "zone_dimensions": [],
        "geometry": None,
        "shape": None,
        "inputs": inputs,
        "assumptions": [],
        "overrides": [],
        "steps": [],
        "checks": [],
        "tables_used": [],
        "warnings": [],
    }
