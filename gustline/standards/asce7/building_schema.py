"""What ASCE 7 asks of a building, beyond its shape."""

from typing import Any

from marshmallow import ValidationError, validates_schema

from gustline.geometry.building import DIRECTIONS
from gustline.loads.openings import Openings
from gustline.schema.fields import Choice, Count, Flag, Many, Part, Quantity, Section, as_sent, only_for, raise_any
from gustline.schema.framing import FramedBuilding
from gustline.schema.request import MAX_PLAN_FT, PerDirection
from gustline.standards.asce7.free_roof_tables import FLOWS
from gustline.standards.asce7.frequency import RIGID_FROM_HZ
from gustline.standards.asce7.site_tables import APPROXIMATE_FREQUENCY, INTERNAL_PRESSURE


class ShearWall(Section):
    direction = Choice("Wind", DIRECTIONS, "The wind that it resists.", required=True)
    length = Quantity("Length", "length", 1, MAX_PLAN_FT, required=True)
    thickness = Quantity("Thickness", "length", 0.25, 10, required=True)
    count = Count("Count", 1, 100, default=1)


class Frames(Section):
    count = Count("Transverse frames", 2, 200, "Of a gable roof, with those at both ends.", required=True)
    solid_area = Quantity(
        "Solid area of an end wall",
        "area",
        0,
        1e6,
        "Its frame, cladding and fascia, seen along the ridge.",
        required=True,
    )


def enclosure_field(**options: Any) -> Choice:
    """The choice of enclosure class, without any class that the option `elsewhere` names."""
    classes = [name for name in INTERNAL_PRESSURE.values if name not in options.get("elsewhere", ())]
    return Choice("Enclosure", classes, "Required, unless openings are given.", clause="enclosure", **options)


class Asce7Building(FramedBuilding):
    enclosure = enclosure_field()
    openings = Part(Openings, clause="enclosure")
    internal_volume = Quantity(
        "Unpartitioned volume",
        "volume",
        1,
        1e12,
        "Of a partially enclosed building with openings given; for Ri.",
        clause="ri",
    )
    wind_flow = Choice("Wind flow", FLOWS, "Under the roof of an open building. By default both.")
    open_frames = Part(Frames, clause="frames")
    natural_frequency = PerDirection(
        "Natural frequency",
        Quantity("Natural frequency", "frequency", 0.02, 100),
        "Below 1 Hz the building is flexible.",
        clause="frequency",
    )
    structural_system = PerDirection(
        "Structural system",
        [*APPROXIMATE_FREQUENCY.values, "shear_walls"],
        "Of a steel, concrete or masonry building, to approximate its frequency.",
        clause="approximate_frequency",
    )
    shear_walls = Many(
        "Shear walls",
        Part(ShearWall),
        30,
        "Those that run the building's full height.",
        fewest=1,
        clause="approximate_frequency",
    )
    damping_ratio = Quantity(
        "Damping ratio", None, 0.001, 0.1, "Of a flexible building: 0.02 is 2% of critical.", clause="gust_flexible"
    )
    mass_eccentricity = PerDirection(
        "Mass eccentricity eR",
        Quantity("Mass eccentricity", "length", 0, MAX_PLAN_FT),
        "Of a flexible building: across the wind, from the shear centre to the centre of mass.",
        clause="eccentricity",
    )
    protected_glazing = Flag(
        "Protected glazing", "It resists tornado debris, or there is none. By default it does not."
    )

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _enclosure_is_known(self, _building: dict[str, Any], original: Any, **_: Any) -> None:
        if not {"enclosure", "openings"} & as_sent(original).keys():
            enclosure: Any = self.fields["enclosure"]
            raise ValidationError(f"Required. Give {enclosure.allowed()}; or give openings.", "enclosure")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _dynamics_are_whole(self, building: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        faults = {}
        sources = [name for name in ("natural_frequency", "structural_system") if name in sent]
        if len(sources) == 2:
            faults["structural_system"] = ["Give natural_frequency or structural_system, not both."]
        is_flexible = any(n1 < RIGID_FROM_HZ for n1 in building.get("natural_frequency", {}).values())
        if is_flexible and "damping_ratio" not in sent:
            faults["damping_ratio"] = ["Required below 1 Hz. Give a ratio such as 0.02."]
        needing_frequency = [name for name in ("damping_ratio", "mass_eccentricity") if name in sent]
        if needing_frequency and not sources:
            faults["natural_frequency"] = [f"Required with {needing_frequency[0]}. Give it in Hz."]
        raise_any(faults)

    @validates_schema(pass_original=True, skip_on_field_errors=True)
    def _shear_walls_fit_system(self, building: dict[str, Any], original: Any, **_: Any) -> None:
        systems = building.get("structural_system", {})
        needing_walls = {direction for direction, system in systems.items() if system == "shear_walls"}
        having_walls = {wall["direction"] for wall in building.get("shear_walls", [])}
        if lacking := sorted(needing_walls - having_walls):
            raise ValidationError(f"Required for this system. Give the walls for wind {lacking[0]}.", "shear_walls")
        raise_any(
            only_for(as_sent(original), ["shear_walls"], bool(needing_walls), "the structural system shear_walls")
        )
