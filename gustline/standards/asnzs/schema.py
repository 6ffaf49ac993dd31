"""The AS/NZS 1170.2 request."""

from collections.abc import Mapping
from typing import Any, ClassVar

from marshmallow import ValidationError, validates_schema

from gustline.loads.combinations import load_effects_field
from gustline.loads.openings import Openings
from gustline.schema import shapes
from gustline.schema.fields import (
    Choice,
    Count,
    Flag,
    Part,
    Quantity,
    Section,
    Variant,
    as_sent,
    only_for,
    raise_any,
)
from gustline.schema.framing import FramedBuilding
from gustline.schema.opening_schedule import opening_schedule_field
from gustline.schema.request import (
    MAX_HEIGHT_FT,
    MAX_PLAN_FT,
    PerDirection,
    Request,
    components_field,
    factor_field,
    overrides_field,
)
from gustline.schema.structures import SignSize, WallSize, site_only_schema
from gustline.standards.asnzs.appendix_tables import FLOWS
from gustline.standards.asnzs.dynamic import RIGID_FROM_HZ
from gustline.standards.asnzs.shape_tables import FRICTION, PERMEABILITY
from gustline.standards.asnzs.site_schema import AsnzsSite

ID = "asnzs1170.2-2021"
_WITH_WALLS = ("openings", "permeability", "internal_volume", "debris_resistant", "windward_speed", "loaded_surfaces")


def _frequency() -> Quantity:
    return Quantity("Natural frequency", "frequency", 0.02, 100, "Below 1 Hz, Cdyn is calculated.", clause="dynamic")


class _Damped(Section):
    """A subclass has `natural_frequency`: one, or one for each direction."""

    damping_ratio = Quantity(
        "Damping ratio", None, 0.001, 0.1, "At the ultimate limit state: 0.02 is 2% of critical.", clause="dynamic"
    )

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _has_both_or_is_rigid(self, structure: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        given = structure.get("natural_frequency", RIGID_FROM_HZ)
        lowest = min(given.values(), default=RIGID_FROM_HZ) if isinstance(given, dict) else given
        if "damping_ratio" not in sent and lowest < RIGID_FROM_HZ:
            raise ValidationError("Required below 1 Hz. Give a ratio such as 0.02.", "damping_ratio")
        if "natural_frequency" not in sent and "damping_ratio" in sent:
            raise ValidationError("Required with damping_ratio. Give it in Hz.", "natural_frequency")


class AsnzsBuilding(_Damped, FramedBuilding):
    enclosure = Choice(
        "Enclosure",
        ["enclosed", "partially_enclosed", "open"],
        "No dominant opening; one in any wall; a free roof. Required, unless openings are given.",
        elsewhere={"partially_open": "This standard has no such class, so describe the building by its openings."},
        clause="internal",
    )
    permeability = Choice(
        "Permeable", PERMEABILITY.values, "With every opening shut. By default all_walls, equally.", clause="cpi"
    )
    openings = Part(Openings, clause="cpi_openings")
    internal_volume = Quantity("Internal volume", "volume", 1, 1e12, "With openings, for Kv. By default the worst Kv.")
    debris_resistant = Flag(
        "Debris-resistant", "In C, D and Western Australia's B2: all of the envelope below 25 m. By default it is not."
    )
    wind_flow = Choice("Wind flow", FLOWS, "Under a free roof: empty under, or blocked under. By default both.")
    windward_speed = Choice(
        "Windward wall's speed", ["constant", "varying"], "By default constant up to h = 25 m, and varying above."
    )
    tributary_area = Quantity(
        "Tributary area", "area", 0.01, 1e8, "Of a main member, for Ka. By default Ka = 1.", clause="ka"
    )
    loaded_surfaces = Count(
        "Loaded surfaces",
        1,
        3,
        "External surfaces that load that member together, for Kc; 3 for more. By default 1.",
        clause="kc",
    )
    surface = Choice(
        "Surface",
        FRICTION.values,
        "Across the wind, for frictional drag. By default ribbed, the worst.",
        clause="friction",
    )
    natural_frequency = PerDirection(
        "Natural frequency", _frequency(), "Below 1 Hz, Cdyn is calculated.", clause="dynamic"
    )

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _fields_fit_enclosure(self, building: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        is_open = building.get("enclosure") == "open"
        faults = only_for(sent, ["internal_volume"], "openings" in sent, "a building with openings")
        faults |= only_for(sent, _WITH_WALLS, not is_open, "a building with walls")
        faults |= only_for(sent, ["wind_flow"], is_open, "an open building")
        if "enclosure" not in sent and "openings" not in sent:
            faults["enclosure"] = ["Required. Give one of: enclosed, partially_enclosed, open; or give openings."]
        raise_any(faults)


class _Hoarding(_Damped):
    solidity = Quantity("Solidity δ", None, 0.01, 1, "Solid area ÷ gross area.", default=1.0)
    return_corner = shapes.length("Return corner", "A length that turns the corner at both ends.", high=MAX_PLAN_FT)
    natural_frequency = _frequency()


class AsnzsSign(_Hoarding, SignSize):
    symbols: ClassVar[Mapping[str, str]] = {"width": "b", "height": "c"}


class AsnzsWall(_Hoarding, WallSize):
    symbols: ClassVar[Mapping[str, str]] = {"length": "b", "height": "c"}


AsnzsSiteOnly = site_only_schema(
    height_help="The reference height. By default the highest of heights, or 10 m.",
    heights_help="Where q is wanted, besides the table's own.",
)


_FACTORS = {
    "Mc": factor_field("Climate change multiplier", 1, 1.5, clause="mc"),
    "Md": factor_field(
        "Direction multiplier, in every direction. Cladding in B2, C and D still takes 1", 0.7, 1, clause="md"
    ),
    "Mzcat": factor_field("Terrain and height multiplier, at every height", 0.5, 2, clause="mzcat"),
    "Ms": factor_field("Shielding multiplier", 0.7, 1, clause="ms"),
    "Mt": factor_field("Topographic multiplier, at every height", 1, 3, clause="mt"),
    "Ih": factor_field("Turbulence intensity", 0.05, 0.5),
    "Cdyn": factor_field("Dynamic response factor", 0.5, 3, clause="dynamic"),
    "Cpe_windward": factor_field("Windward wall", 0, 2),
    "Cpe_leeward": factor_field("Leeward wall", -2, 0),
    "Cpe_side": factor_field("Side walls, every strip", -3, 0),
    "Cpe_roof": factor_field("Roof, every strip; a hip's side slopes", -3, 2),
    "Cpe_windward_roof": factor_field("Upwind slope", -3, 2),
    "Cpe_leeward_roof": factor_field("Downwind slope", -3, 2),
    "Cpi_positive": factor_field("Greatest internal coefficient, with Kv", 0, 2),
    "Cpi_negative": factor_field("Least internal coefficient, with Kv", -3, 0),
    "Kv": factor_field("Open area and volume factor", 0.8, 1.2),
    "Ka": factor_field("Area reduction factor, main system", 0.8, 1, clause="ka"),
    "Ka_cladding": factor_field("Area reduction factor, cladding", 0.8, 1),
    "Kce": factor_field("Combination factor, external, main system", 0.8, 1, clause="kc"),
    "Kci": factor_field("Combination factor, internal, main system", 0.8, 1, clause="kc"),
    "Kl": factor_field("Local pressure factor of cladding, in every zone", 1, 3, clause="kl"),
    "Kp": factor_field("Porosity factor: of a hoarding, or of suction on a building's permeable cladding", 0.01, 1),
    "Cf": factor_field("Frictional drag coefficient", 0, 0.2),
    "Cpn": factor_field("Hoarding or wall, wherever one coefficient holds for the whole panel", 0.5, 4),
    "Cpn_roof": factor_field("Free roof, every strip", -4, 4),
    "Cpn_windward_roof": factor_field("Free roof, windward half", -4, 4),
    "Cpn_leeward_roof": factor_field("Free roof, leeward half", -4, 4),
    "psi_c": factor_field("Combination factor of the imposed action, with load_effects", 0, 1.2),
    "psi_c_roof": factor_field("Combination factor of the imposed action on a roof, with load_effects", 0, 1.2),
}


class AsnzsOptions(Section):
    procedure = Choice("Procedure", ["directional"], "The standard has only one.")


class AsnzsRequest(Request):
    standard = Choice("Standard", [ID], required=True)
    site = Part(AsnzsSite, required=True)
    structure = Variant({"building": AsnzsBuilding, "sign": AsnzsSign, "wall": AsnzsWall, "site": AsnzsSiteOnly})
    components = components_field()
    opening_schedule = opening_schedule_field()
    load_effects = load_effects_field()
    options = Part(AsnzsOptions)
    overrides = overrides_field(
        "Asnzs",
        {
            "h": Quantity("Average roof height of a building", "length", 1, MAX_HEIGHT_FT),
            **_FACTORS,
        },
    )
