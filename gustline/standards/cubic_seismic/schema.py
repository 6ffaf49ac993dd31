"""The request: the shared building with its weights and system, a site, and the engineer's own factors."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, validates_schema

from gustline.core.display import words
from gustline.schema.fields import Choice, Flag, Many, Part, Quantity, Section, Text, Variant, as_sent, raise_any
from gustline.schema.request import MAX_STOREYS, BuildingShape, PerDirection, Request, overrides_field
from gustline.standards.cubic_seismic import tables

STANDARD_ID = "cubic1985-seismic"
_MAX_WEIGHT_KIP = 1e7
_WIND_ONLY = "It belongs to a wind standard, and plays no part in an earthquake calculation. Remove it."


def _zone_factor(description: str = "") -> Quantity:
    return Quantity("Zone factor Z", None, 0, 1, description)


def _importance_factor(description: str = "") -> Quantity:
    return Quantity("Importance factor I", None, 1, 1.5, description)


def _soil_factor(description: str = "") -> Quantity:
    return Quantity("Soil factor S", None, 1, 1.5, description)


def _system_factor() -> Quantity:
    return Quantity("System factor K", None, *tables.SYSTEM_FACTOR_RANGE, clause="K")


def _period() -> Quantity:
    return Quantity("Period T", "time", 0.01, 50)


def _one_of(original: Any, first: str, second: str, advice: str = "") -> dict[str, list[str]]:
    """Faults for two fields that are alternatives. With `advice`, one of them is required."""
    given = {first, second} & as_sent(original).keys()
    if len(given) == 2:
        return {second: [f"Give {first} or {second}, not both."]}
    if advice and not given and isinstance(original, Mapping):
        return {first: [f"Required. Give {first}, or {second}: {advice}."]}
    return {}


class CubicSeismicSite(Section):
    elsewhere = dict.fromkeys(("wind_speed", "wind_speed_basis", "exposure", "topography"), _WIND_ONLY)

    territory = Choice(
        "Territory",
        [*tables.ZONE_FACTOR.values, *tables.RECALLED_ZONE_FACTOR.values],
        "Or give zone_factor. All but the first five need options.recalled_values.",
        common=True,
    )
    zone_factor = _zone_factor("On the scale where California's zone 4 is 1. It is no ground acceleration.")
    occupancy = Choice(
        "Occupancy",
        [*tables.IMPORTANCE.values, *tables.RECALLED_IMPORTANCE.values],
        "Essential: a hospital, utility or fire station. Assembly: a school or theatre. "
        "Standard needs options.recalled_values.",
        common=True,
    )
    importance_factor = _importance_factor("In place of occupancy.")
    site_period = Quantity(
        "Site period Ts", "time", 0.5, 2.5, "The ground's own period. Or give soil_factor.", common=True
    )
    soil_factor = _soil_factor("Where Ts is not established, 1.5 is the most that the formulas give.")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _each_factor_is_known(self, _site: dict[str, Any], original: Any, **_: Any) -> None:
        raise_any(
            _one_of(original, "territory", "zone_factor", "Z from the code, from 0 to 1")
            | _one_of(original, "occupancy", "importance_factor", "I from the code, from 1 to 1.5")
            | _one_of(original, "site_period", "soil_factor", "S from 1 to 1.5, where 1.5 is safe for any ground")
        )


class CubicSeismicBuilding(BuildingShape):
    storey_weights = Many(
        "Storey weights",
        Quantity("Storey weight", "force", 0.01, _MAX_WEIGHT_KIP),
        MAX_STOREYS,
        "From the ground up: the weight at the top of each storey, so the roof's is last.",
        fewest=1,
        common=True,
    )
    storey_weight = Quantity(
        "Weight of each storey", "force", 0.01, _MAX_WEIGHT_KIP, "One for every level, the roof included."
    )
    structural_system = PerDirection(
        "Structural system",
        [*tables.FRAME_PERIOD.values, "shear_walls", "other"],
        "It selects the formula for the period, and has no bearing on K.",
        required=True,
    )
    system_factor = PerDirection(
        "System factor K", _system_factor(), "From Table 2.305.2-A or -B of the code.", required=True, clause="K"
    )
    period = PerDirection("Period T", _period(), "From an analysis, in place of the estimate.")
    natural_frequency = PerDirection(
        "Natural frequency", Quantity("Natural frequency", "frequency", 0.02, 100), "In place of period: T = 1/n."
    )
    irregular = Flag(
        "Irregular",
        "Very irregular in shape, or with an abrupt change of storey strength or stiffness. It is then refused.",
        default=False,
    )
    enclosure = Choice("Enclosure", ["enclosed", "partially_enclosed", "partially_open", "open"], "It plays no part.")
    damping_ratio = Quantity("Damping ratio", None, 0.001, 0.1, "It plays no part.")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _weights_and_period_are_known(self, _building: dict[str, Any], original: Any, **_: Any) -> None:
        faults = _one_of(original, "storey_weights", "storey_weight", "one weight that holds for every storey")
        weights = original.get("storey_weights")
        heights = original.get("storey_heights", [])
        if isinstance(weights, list) and isinstance(heights, list):
            storeys = max(len(heights), 1)
            if len(weights) != storeys:
                faults["storey_weights"] = [
                    f"Give one weight for each storey: {storeys}, not {len(weights)}. "
                    "Or give storey_weight, one for all."
                ]
        raise_any(faults | _one_of(original, "natural_frequency", "period"))


class CubicSeismicOptions(Section):
    procedure = Choice("Procedure", ["equivalent_static"], default="equivalent_static")
    strength_factor = Quantity(
        "Load factor to strength level",
        None,
        1,
        2,
        "No source was found for CUBiC's own. Take it from the code that the members are designed to.",
        required=True,
    )
    strength_factor_source = Text("Source of the load factor", common=True)
    distribution = Choice(
        "Vertical distribution",
        ["code", "interpolated"],
        "For T from 0.5 s to 2.5 s the code has k = 2; T. Gibbs advises interpolating from 1 to 2.",
        default="code",
    )
    recalled_values = Flag(
        "Recalled values",
        "Allows what no source confirms: Z of most territories, I = 1, and the floor of 1 on S.",
        default=False,
    )
    ubc_limits = Flag(
        "Limits of UBC 1976",
        "Borrows the parent code's C ≤ 0.12 and C × S ≤ 0.14, and its recalled T ≥ 0.3 s in T/Ts.",
        default=False,
    )


class CubicSeismicRequest(Request):
    elsewhere = {  # noqa: RUF012
        "components": "Earthquake forces on parts of a building are not calculated. Remove it.",
        "opening_schedule": "Windows and doors take wind pressures, which this standard does not give. Remove it.",
        "load_effects": "No source was found for CUBiC's load combinations, so none are calculated. Remove it.",
    }

    standard = Choice("Standard", [STANDARD_ID], required=True)
    site = Part(CubicSeismicSite, required=True)
    structure = Variant({"building": CubicSeismicBuilding})
    options = Part(CubicSeismicOptions, required=True)
    overrides = overrides_field(
        "CubicSeismic",
        {
            "Z": _zone_factor(),
            "I": _importance_factor(),
            "K": _system_factor(),
            "T": _period(),
            "C": Quantity("Seismic coefficient C", None, 0.005, 0.7),
            "S": _soil_factor(),
            "W": Quantity("Seismic weight W", "force", 0.01, MAX_STOREYS * _MAX_WEIGHT_KIP),
            "k": Quantity("Distribution exponent k", None, 1, 2),
        },
    )

    @validates_schema(skip_on_field_errors=False)
    def _recalled_values_are_asked_for(self, request: dict[str, Any], **_: Any) -> None:
        if request.get("options", {}).get("recalled_values"):
            return
        site = request.get("site", {})
        faults = {}
        for name, factor, table in (
            ("territory", "zone_factor", tables.RECALLED_ZONE_FACTOR),
            ("occupancy", "importance_factor", tables.RECALLED_IMPORTANCE),
        ):
            choice = site.get(name)
            if choice in table.values:
                faults[name] = [
                    f"No public source confirms the {words(factor)} for '{choice}'. Give {factor} from the code, "
                    f"or set options.recalled_values to use the recalled {table.values[choice]:g}."
                ]
        if faults:
            raise ValidationError({"site": faults})
