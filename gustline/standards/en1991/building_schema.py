"""What EN 1991-1-4 asks of a building, beyond its shape."""

from typing import Any

from marshmallow import validates_schema

from gustline.loads.openings import Openings
from gustline.schema.fields import Choice, Flag, Part, Quantity, Section, as_sent, needed, only_for, raise_any
from gustline.schema.framing import FramedBuilding
from gustline.schema.request import PerDirection
from gustline.schema.shapes import length
from gustline.standards.en1991 import friction
from gustline.standards.en1991.structural_factor import UprightDynamics

_WALLED_ONLY = (
    "openings",
    "opening_zone",
    "eave_radius",
    "mansard_angle",
    "mansard_width",
    "torsion_sensitive",
    "mass_per_metre",
)


class ChartReadings(Section):
    """The engineer's readings of cpe,10 from the chart of a vault or a dome."""

    A = Quantity("cpe,10 at A", None, -2.5, 1, "Windward. The engineer's reading of the chart.", required=True)
    B = Quantity("cpe,10 at B", None, -2.5, 0, "At the crown.", required=True)
    C = Quantity("cpe,10 at C", None, -2.5, 0.5, "Leeward.", required=True)


class VaultReadings(ChartReadings):
    A_second = Quantity("Second cpe,10 at A", None, -2.5, 1, "Where the chart has two.")


class En1991Building(UprightDynamics, FramedBuilding):
    enclosure = Choice(
        "Enclosure",
        ["enclosed", "partially_enclosed", "partially_open", "open"],
        "Required, unless openings are given. Partially enclosed has a dominant opening, and open is a canopy.",
        clause="internal",
    )
    openings = Part(Openings, clause="internal")
    opening_zone = Choice(
        "Zone of the opening", "ABC", "Of a dominant one, when its wall is a side wall. By default A."
    )
    surface = Choice("Surface", friction.COEFFICIENTS.values, "For friction. By default very_rough: ribbed or folded.")
    eave_radius = length("Eave radius", "Of a flat roof with curved eaves.", high=100)
    mansard_angle = Quantity("Mansard angle", "angle", 30, 60, "Of a flat roof with mansard eaves.")
    mansard_width = length(
        "Mansard width", "In plan. Without it, the suctions are no lower than those of sharp eaves.", high=100
    )
    pressure_coefficients = Part(VaultReadings)
    blockage = Quantity(
        "Blockage φ",
        None,
        0,
        1,
        "Under a canopy: the blocked share of the section. By default 0 and 1.",
        clause="canopy",
    )
    wind_flow = Choice("Wind flow", ["clear", "obstructed"], "Under a canopy: a blockage of 0, or of 1.")
    natural_frequency = PerDirection(
        "Natural frequency",
        Quantity("Natural frequency", "frequency", 0.02, 100),
        "To calculate cscd.",
        clause="frequency",
    )
    torsion_sensitive = Flag("Sensitive to torsion", "Adds the uneven load case of 7.1.2.", clause="torsion")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _fields_apply(self, building: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        is_open = building.get("enclosure") == "open"
        roof = building.get("roof", {})
        faults = {} if "openings" in sent else needed(self, sent, ["enclosure"], "without openings")
        faults |= only_for(sent, _WALLED_ONLY, not is_open, "a building with walls")
        faults |= only_for(sent, ["blockage", "wind_flow"], is_open, "an open building")
        faults |= only_for(sent, ["pressure_coefficients"], roof.get("shape") in ("arched", None), "an arched roof")
        if "mansard_width" in sent and not is_open:
            faults |= needed(self, sent, ["mansard_angle"], "with mansard_width")
        if "blockage" in sent and "wind_flow" in sent:
            faults["wind_flow"] = ["Give blockage or wind_flow, not both."]
        edges = [name for name in ("eave_radius", "mansard_angle") if name in sent]
        has_parapet_or_overhang = building.get("parapet_height") or roof.get("overhang")
        if len(edges) > 1 or (edges and has_parapet_or_overhang):
            faults[edges[-1]] = ["A roof edge is curved, or a mansard, or has a parapet or an overhang. Give one."]
        raise_any(faults)
