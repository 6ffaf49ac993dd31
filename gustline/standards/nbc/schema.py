"""The NBC 2020 request."""

from typing import Any

from marshmallow import ValidationError, validates_schema

from gustline.loads.combinations import load_effects_field
from gustline.schema.fields import (
    Choice,
    Flag,
    Part,
    Quantity,
    Section,
    Text,
    Variant,
    as_sent,
    needed,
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
    Topography,
    components_field,
    factor_field,
    overrides_field,
)
from gustline.standards.nbc import tables
from gustline.standards.nbc.canopy import NbcCanopy
from gustline.standards.nbc.cladding_coefficients import override_key
from gustline.standards.nbc.site_only import NbcSiteOnly
from gustline.wind.speeds import SpeedSite


class NbcSite(SpeedSite):
    reference_pressure = Quantity(
        "Reference pressure q", "pressure", 1, 200, "The 1-in-50 hourly wind pressure. Or give wind_speed.", clause="q"
    )
    reference_pressure_source = Text("Source of the pressure", "The table or authority that gave it.")
    wind_speed = Quantity(
        "Hourly mean speed V", "speed", 10, 400, "Of 50 years, at 10 m in open terrain.", clause="speed"
    )
    terrain = PerDirection(
        "Terrain", ["open", "rough"], "For the site, or for each wind direction.", required=True, clause="ce"
    )
    rough_fetch = PerDirection(
        "Rough fetch",
        Quantity("Rough fetch", "length", 0, 1e7),
        "How far rough terrain runs upwind. By default far enough: 1 km and 20H.",
        clause="ce",
    )
    importance = Choice("Importance category", tables.IMPORTANCE.values, required=True, clause="iw")
    topography = Part(Topography, clause="ct")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _one_climate(self, site: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        is_object = sent is original  # anything else is refused on that ground alone
        faults = {}
        if "reference_pressure" in sent and "wind_speed" in sent:
            faults["wind_speed"] = ["Give reference_pressure or wind_speed, not both."]
        elif "wind_speed" not in sent and is_object:
            faults = needed(self, sent, ["reference_pressure"], "unless wind_speed is given")
        for name in ("reference_pressure", "wind_speed"):
            faults |= only_for(sent, [f"{name}_source"], name in sent, f"a site with {name}")
        may_be_rough = "terrain" not in site or "rough" in site["terrain"].values()
        raise_any(faults | only_for(sent, ["rough_fetch"], may_be_rough, "rough terrain"))


class NbcBuilding(FramedBuilding):
    enclosure = Choice(
        "Enclosure",
        ["enclosed", "partially_enclosed", "partially_open", "open"],
        "Enclosed is opening category 2, and the next two are category 3. Open is refused.",
        required=True,
        clause="cpi",
    )
    opening_category = Choice(
        "Opening category", tables.INTERNAL_PRESSURE, "Of an enclosed building: its row of Table 4.1.7.7.", clause="cpi"
    )
    dominant_opening_height = Quantity(
        "Dominant opening's height",
        "length",
        0,
        MAX_HEIGHT_FT,
        "To its middle. It counts where H is over 20 m.",
        clause="cei",
    )
    internal_volume = Quantity(
        "Unpartitioned volume V0", "volume", 1, 1e12, "Of one large space; for Cgi.", clause="cgi"
    )
    opening_area = Quantity(
        "Area of openings A", "area", 0.01, 1e8, "All the exterior openings of that space.", clause="cgi"
    )
    natural_frequency = PerDirection(
        "Natural frequency",
        Quantity("Natural frequency", "frequency", 0.02, 100),
        "Along the wind. The lower one classifies the building.",
        clause="class",
    )
    damping_ratio = Quantity(
        "Damping ratio", None, 0.001, 0.1, "For the dynamic procedure: 0.02 is 2% of critical.", clause="dynamic_cg"
    )
    material = Choice("Material", tables.DAMPING.values, "Of the structure: the Code's damping, in place of a ratio.")
    occupied = Flag("Occupied by people", "If so, a height of over 6 widths needs a wind tunnel.", default=True)
    deep_ribs = Flag("Deep ribs", "The walls have vertical ribs more than 1 m deep.")
    balcony_guards = Flag("Balcony guards", "Adds their pressures to the cladding.", clause="guard")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _openings_agree(self, building: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        is_enclosed = building.get("enclosure") == "enclosed"
        category = building.get("opening_category")
        faults = {}
        if "enclosure" in building and not is_enclosed and category in ("1", "2"):
            faults["opening_category"] = ["Only an enclosed building has category 1 or 2. Give 3, or remove it."]
        has_large_openings = not is_enclosed or category == "3"
        faults |= only_for(sent, ["dominant_opening_height"], has_large_openings, "a building with large openings")
        for one, other in (("internal_volume", "opening_area"), ("opening_area", "internal_volume")):
            if one in sent:
                faults |= needed(self, sent, [other], f"with {one}")
        raise_any(faults)

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _one_damping(self, _building: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        if "damping_ratio" in sent and "material" in sent:
            raise ValidationError("Give damping_ratio or material, not both.", "material")


class NbcOptions(Section):
    procedure = Choice(
        "Procedure",
        ["static", "low_rise", "dynamic"],
        "By default static, or dynamic for a building that is dynamically sensitive.",
        clause="procedure",
    )
    cladding = Choice(
        "Cladding values",
        ["by_height", "any_height"],
        "By default a low building takes its own figures. With any_height it takes 4.1.7.5.",
    )
    storage_live_load = Flag(
        "Live load of storage",
        "L is that of a storage area, equipment area or service room, so its companion factors are higher.",
        clause="storage",
    )


def _width_field(label: str) -> Quantity:
    return Quantity(label, "length", 1, MAX_PLAN_FT)


_CLADDING_ZONES = {
    "wall": ("w", "e"),
    "roof": ("r", "s", "s'", "c", "c'", "cA"),
    "overhang": ("r", "s", "s'", "c", "c'"),
    "guard": ("w", "e", "top"),
    "canopy": ("upper", "lower", "net"),
}


def _cladding_suction_fields() -> dict[str, Quantity]:
    fields = {}
    for surface, zones in _CLADDING_ZONES.items():
        for zone in zones:
            fields[override_key(surface, zone)] = factor_field(f"Cladding, negative in {surface} zone {zone}", -12, 0)
    return fields


_OVERRIDES = {
    "H": Quantity("Building height, from the eave to the top", "length", 1, MAX_HEIGHT_FT),
    "h": Quantity("Reference height of the roof, from the eave to the top", "length", 1, MAX_HEIGHT_FT),
    "Iw": factor_field("Importance factor, ultimate", 0.5, 2, clause="iw"),
    "Iw_sls": factor_field("Importance factor, serviceability", 0.3, 2),
    "Ce": factor_field("Exposure factor, at every height", 0.3, 3, clause="ce"),
    "Cei": factor_field("Exposure factor for internal pressure", 0.3, 3, clause="cei"),
    "Ct": factor_field("Topographic factor, at every height", 1, 4, clause="ct"),
    "Cg": factor_field("Gust effect factor, main system", 1, 6, clause="cg"),
    "Cg_cladding": factor_field("Gust effect factor, cladding", 1, 6),
    "Cgi": factor_field("Internal gust effect factor", 1, 3, clause="cgi"),
    "B": factor_field("Background turbulence factor", 0.05, 2.5),
    "Cpi_positive": factor_field("Internal pressure coefficient, upper end", 0, 1.5),
    "Cpi_negative": factor_field("Internal pressure coefficient, lower end", -1.5, 0),
    "Cp_windward": factor_field("Windward wall", 0, 2),
    "Cp_leeward": factor_field("Leeward wall", -2, 0),
    "Cp_side": factor_field("Side walls", -3, 0),
    "Cp_roof": factor_field("Roof, up to H from its upwind edge", -3, 0),
    "Cp_roof_beyond": factor_field("Roof, beyond H", -3, 0),
    **{f"CgCp_{zone}": factor_field(f"Low-rise surface {zone}", -5, 4) for zone in tables.CASE_B.values},
    "z": _width_field("End-zone width of a low building"),
    "y": _width_field("End-zone width along the ridge, such as the first frame's spacing"),
    "a": _width_field("Edge-zone width of cladding at any height"),
    "b": _width_field("Width of the band beside a roof's step"),
    **{
        override_key(surface, "positive"): factor_field(f"Cladding, positive on a {surface}", 0, 8)
        for surface in ("wall", "roof", "guard", "canopy")
    },
    override_key("canopy", "downward"): factor_field("Canopy, net and downward", 0, 8),
    **_cladding_suction_fields(),
}
_IN_COMMENTARY = (
    "The Code leaves this structure to its Structural Commentaries, whose coefficients Gustline does not have. "
    "The type site gives Iw q Ce Ct over height, for use with your own."
)


class Nbc2020Request(Request):
    standard = Choice("Standard", ["nbc2020"], required=True)
    site = Part(NbcSite, required=True)
    structure = Variant(
        {"building": NbcBuilding, "canopy": NbcCanopy, "site": NbcSiteOnly},
        dict.fromkeys(("sign", "wall", "open_sign", "chimney", "tank", "tower", "dome"), _IN_COMMENTARY),
    )
    components = components_field()
    opening_schedule = opening_schedule_field()
    load_effects = load_effects_field()
    options = Part(NbcOptions, defaults=True)
    overrides = overrides_field("Nbc", _OVERRIDES)
