"""The ASCE 7 request. An edition's schema leaves out what it does not cover, and says which editions do."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, validates_schema

from gustline.geometry.building import DIRECTIONS
from gustline.loads.combinations import load_effects_field
from gustline.schema.fields import Choice, Flag, Many, Part, Quantity, Section, Text, Variant, as_sent
from gustline.schema.opening_schedule import opening_schedule_field
from gustline.schema.request import (
    MAX_HEIGHT_FT,
    PerDirection,
    Request,
    Topography,
    components_field,
    factor_field,
    overrides_field,
)
from gustline.standards.asce7 import envelope_tables
from gustline.standards.asce7.building_schema import enclosure_field
from gustline.standards.asce7.editions import RISK_CATEGORIES, Edition
from gustline.standards.asce7.structure_types import STRUCTURE_TYPES, structure_types
from gustline.wind.speeds import SpeedSite

_CLADDING_ZONES = ("1'", "1", "2", "2'", "2e", "2n", "2r", "3", "3'", "3e", "3r", "3A", "4", "5", "A", "B")

# The provision that an edition must have for each of these fields, wherever it stands.
_PROVISIONS = {
    **dict.fromkeys(("tornado_speed", "tornado_prone", "essential_facility", "protected_glazing"), "tornado"),
    **dict.fromkeys(
        ("KdT", "KdT_cladding", "KvT", "KvT_cladding", "GT", "GCpiT_positive", "GCpiT_negative"), "tornado"
    ),
    **dict.fromkeys(("structural_system", "shear_walls"), "approximate_frequency"),
    **dict.fromkeys(("hurricane_prone", "I"), "hurricane_prone"),
    "mass_eccentricity": "flexible_eccentricity",
    "return_corner": "sign_cases",
    "closed": "closed_sign",
    "open_frames": "frames",
    "Ke": "ground_elevation",
}


class _Sector(Section):
    name = Text("Name", max_length=40)
    direction = Choice("Wind", DIRECTIONS, "The wind that blows from it. By default both.")

    @validates_schema
    def _only_the_last_runs_on(self, sector: dict[str, Any], **_: Any) -> None:
        for index, stretch in enumerate(sector["stretches"][:-1]):
            if "length" not in stretch:
                raise ValidationError({"stretches": {index: {"length": ["Required on all but the last stretch."]}}})


class Asce7Site(SpeedSite):
    wind_speed = Quantity(
        "Basic wind speed V",
        "speed",
        10,
        400,
        "3-second gust, from the edition's own map.",
        required=True,
        clause="speed",
    )
    exposure = PerDirection("Exposure", ["B", "C", "D"])
    risk_category = Choice(
        "Risk category",
        RISK_CATEGORIES,
        aliases={str(number): name for number, name in enumerate(RISK_CATEGORIES, 1)},
        required=True,
        clause="importance",
    )
    ground_elevation = Quantity(
        "Ground elevation", "length", -1500, 20_000, "Above sea level.", default=0.0, clause="ke"
    )
    topography = Part(Topography, clause="kzt")
    hurricane_prone = Flag(
        "Hurricane-prone", "It lowers category I's importance factor over 100 mph.", default=False, clause="importance"
    )
    tornado_speed = Quantity(
        "Tornado speed VT",
        "speed",
        10,
        320,
        "From the map for the risk category and plan area.",
        clause="tornado_speed",
    )
    tornado_prone = Flag("Tornado-prone", "False for a site outside that region.", clause="tornado")
    essential_facility = Flag("Essential facility", "For tornado cladding. Risk category IV always counts as one.")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _exposure_is_known(self, site: dict[str, Any], original: Any, **_: Any) -> None:
        given = {"exposure", "upwind"} & as_sent(original).keys()
        exposure = self.fields["exposure"]
        assert isinstance(exposure, PerDirection)
        if not given and isinstance(original, Mapping):
            raise ValidationError(f"Required. Give {exposure.allowed()}; or describe the ground in upwind.", "exposure")
        if len(given) == 2:
            raise ValidationError("Give exposure or upwind, not both.", "upwind")
        winds = {sector.get("direction") for sector in site.get("upwind", [])}
        lacking = set(DIRECTIONS) - winds
        # A sector with no direction serves both winds.
        if winds and None not in winds and lacking:
            raise ValidationError(f"No sector is given for wind {lacking.pop()}.", "upwind")

    @validates_schema(skip_on_field_errors=False)
    def _tornado_fields_agree(self, site: dict[str, Any], **_: Any) -> None:
        if "tornado_speed" in site and site.get("tornado_prone") is False:
            raise ValidationError("A site outside the tornado-prone region has no tornado speed.", "tornado_speed")


class Asce7Options(Section):
    procedure = Choice(
        "Procedure", ["directional", "envelope"], "Envelope is for low-rise buildings.", default="directional"
    )
    kz = Choice("Kz by", ["formula", "table"], default="formula")
    gust_factor = Choice(
        "Rigid G", ["standard", "calculated"], "0.85, or from the formula.", default="standard", clause="gust_rigid"
    )
    roof_area_reduction = Flag(
        "Area reduction of roof Cp", "Take the permitted reduction of −1.3.", default=False, clause="cp"
    )


_OVERRIDES = overrides_field(
    "Asce7",
    {
        "h": Quantity("Mean roof height of a building", "length", 1, MAX_HEIGHT_FT),
        "Kd": factor_field("Directionality factor", 0.5, 1.5, clause="kd"),
        "Ke": factor_field("Ground elevation factor", 0.4, 1.5, clause="ke"),
        "I": factor_field("Importance factor", 0.5, 2, clause="importance"),
        "Kz": factor_field("Exposure coefficient, at every height", 0.3, 3),
        "Kh": factor_field("Exposure coefficient, in qh only", 0.3, 3),
        "Kzt": factor_field("Topographic factor, at every height", 1, 4, clause="kzt"),
        "G": factor_field("Gust-effect factor", 0.5, 3),
        "GCpi": factor_field("Internal pressure coefficient, taken with both signs", 0, 1.5, clause="gcpi"),
        "Ri": factor_field("Large-volume reduction", 0.5, 1, clause="ri"),
        "Cp_windward": factor_field("Windward wall", 0, 2),
        "Cp_leeward": factor_field("Leeward wall", -2, 0),
        "Cp_side": factor_field("Side walls", -3, 0),
        "Cp_roof": factor_field("Roof, every strip; an arch's centre half; a tank's roof", -3, 2),
        "Cp_windward_roof": factor_field("Windward roof", -3, 2),
        "Cp_leeward_roof": factor_field("Leeward roof", -3, 2),
        "Cp_overhang": factor_field("Underside of the windward overhang; in the envelope procedure, with G", 0, 2),
        **{f"Cp_{point}": factor_field(f"Dome, point {point}", -3, 2) for point in "ABC"},
        "GCpn_windward": factor_field("Windward parapet", 0, 4),
        "GCpn_leeward": factor_field("Leeward parapet", -4, 0),
        **{
            f"GCpf_{zone}": factor_field(f"Envelope zone {zone}", -3, 2) for zone in envelope_tables.LONGITUDINAL.values
        },
        "CN_roof": factor_field("Free roof, by distance or as a whole", -4, 4),
        "CN_windward_roof": factor_field("Free roof, windward half", -4, 4),
        "CN_leeward_roof": factor_field("Free roof, leeward half", -4, 4),
        "Cf": factor_field("Force coefficient", 0.1, 6),
        "GCr_horizontal": factor_field("Rooftop equipment, horizontal", 0.5, 4),
        "GCr_vertical": factor_field("Rooftop equipment, uplift", 0.5, 4),
        "GCrn_nominal": factor_field("Tilted solar panels, nominal coefficient", 0.05, 5),
        "gamma_p": factor_field("Tilted solar panels, parapet factor", 0.5, 2),
        "gamma_c": factor_field("Tilted solar panels, chord factor", 0.5, 2),
        "gamma_a": factor_field("Parallel solar panels, pressure equalization", 0.2, 1),
        "b": Quantity("Width of the band beside a roof's step", "length", 0, 1000),
        "GCp_wall_positive": factor_field("Wall cladding, positive", 0, 4),
        "GCp_roof_positive": factor_field("Roof cladding, positive", 0, 8),
        **{f"GCp_{zone}": factor_field(f"Cladding suction in zone {zone}", -8, 0) for zone in _CLADDING_ZONES},
        "KdT": factor_field("Tornado directionality, main system", 0.5, 1.5, clause="kdt"),
        "KdT_cladding": factor_field("Tornado directionality, cladding", 0.5, 1.5),
        "KvT": factor_field("Tornado vertical winds, main system", 1, 2, clause="kvt"),
        "KvT_cladding": factor_field("Tornado vertical winds, cladding", 1, 2),
        "GT": factor_field("Tornado gust-effect factor", 0.5, 1.5, clause="gt"),
        "GCpiT_positive": factor_field("Tornado internal pressure, positive", 0, 1.5),
        "GCpiT_negative": factor_field("Tornado internal pressure, negative, as a magnitude", 0, 1.5),
    },
)


def _restricted_to(edition: Edition, schema: type[Section], **replacing: Any) -> type[Section]:
    """A copy of the schema that refuses the fields of the provisions that the edition lacks."""
    lacking = {
        name: f"{edition.refusal_text(provision)} Remove it."
        for name, provision in _PROVISIONS.items()
        if name in schema._declared_fields and not edition.has(provision)
    }
    meta = type("Meta", (schema.Meta,), {"exclude": tuple(lacking)})
    return type(schema.__name__, (schema,), {"Meta": meta, "elsewhere": lacking, **replacing})


def _site(edition: Edition) -> type[Section]:
    categories = list(edition.terrain.values)
    elsewhere = {} if edition.has("exposure_a") else {"A": edition.refusal_text("exposure_a")}
    roughness = Choice("Roughness", categories, elsewhere=elsewhere, required=True)
    length = Quantity("Length", "length", 1, 1e7, "Leave it out of the last one if that runs on.")
    stretch = Part(type("Stretch", (Section,), {"roughness": roughness, "length": length}))
    stretches = Many("Stretches", stretch, 12, "From the site outward.", fewest=1, required=True)
    sector = Part(type("Sector", (_Sector,), {"stretches": stretches}))
    exposure = Choice("Exposure", categories, elsewhere=elsewhere)
    return _restricted_to(
        edition,
        Asce7Site,
        exposure=PerDirection(
            "Exposure", exposure, "For the site, or for each wind direction. Or give upwind.", clause="exposure"
        ),
        upwind=Many(
            "Upwind sectors",
            sector,
            16,
            "The ground upwind, from which the exposure is found.",
            fewest=1,
            clause="exposure",
        ),
    )


def _structure(edition: Edition) -> Variant:
    covered = structure_types(edition)
    schemas = {name: _restricted_to(edition, structure.schema) for name, structure in covered.items()}
    if not edition.has("partially_open"):
        enclosure = enclosure_field(elsewhere={"partially_open": edition.refusal_text("partially_open")})
        schemas["building"] = type("Asce7Building", (schemas["building"],), {"enclosure": enclosure})
    elsewhere = {
        name: edition.refusal_text(str(structure.provision))
        for name, structure in STRUCTURE_TYPES.items()
        if name not in covered
    }
    return Variant(schemas, elsewhere)


def request_schema(edition: Edition) -> Request:
    overrides: Any = _OVERRIDES.nested
    fields = {
        "standard": Choice("Standard", [edition.id], required=True),
        "site": Part(_site(edition), required=True),
        "structure": _structure(edition),
        "components": components_field(area_clause="definitions"),
        "opening_schedule": opening_schedule_field(),
        "load_effects": load_effects_field(),
        "options": Part(Asce7Options, defaults=True),
        "overrides": Part(_restricted_to(edition, overrides)),
    }
    class_name = f"{edition.id.replace('-', '_').capitalize()}Request"
    schema: Request = type(class_name, (Request,), fields)()
    return schema
