"""The EN 1991-1-4 request."""

from gustline.loads.combinations import load_effects_field
from gustline.schema.fields import Choice, Part, Quantity, Variant
from gustline.schema.opening_schedule import opening_schedule_field
from gustline.schema.request import Request, components_field, factor_field, overrides_field
from gustline.standards.en1991.procedure import STRUCTURE_TYPES
from gustline.standards.en1991.site_schema import En1991Site

ID = "en1991-1-4"
_ROOF_ZONES = ("F", "Fup", "Flow", *"GHIJKLMN")
_OTHER_TYPE_HINTS = {
    "canopy": "A free-standing canopy is a building whose enclosure is open. One on a wall is not covered.",
    "tank": "A tank's shell is calculated as a chimney.",
}
_FACTORS = {
    "cdir": factor_field("Directional factor", 0.5, 1.5),
    "cseason": factor_field("Season factor", 0.5, 1.5),
    "cprob": factor_field("Probability factor", 0.5, 1.6, clause="cprob"),
    "calt": factor_field("National altitude factor, at every height", 1, 3),
    "kr": factor_field("Terrain factor", 0.1, 0.4, clause="kr"),
    "cr": factor_field("Roughness factor, at every height", 0.3, 2.5, clause="cr"),
    "co": factor_field("Orography factor, at every height", 0.8, 2, clause="co"),
    "Iv": factor_field("Turbulence intensity, at every height", 0.03, 0.8, clause="Iv"),
    "cscd": factor_field("Structural factor", 0.5, 3, clause="cscd_formula"),
    "correlation": factor_field("Lack of correlation between the windward and leeward walls", 0.7, 1),
    "cpi_positive": factor_field("Internal pressure coefficient, positive", 0, 1),
    "cpi_negative": factor_field("Internal pressure coefficient, negative", -2.5, 0),
    **{f"cpe_{zone}": factor_field(f"Wall zone {zone}", -3, 0) for zone in "ABC"},
    "cpe_D": factor_field("Wall zone D", 0, 2),
    "cpe_E": factor_field("Wall zone E", -3, 0),
    **{
        f"cpe_{zone}": factor_field(f"Roof zone {zone}; of two values, the one of this sign", -5, 2)
        for zone in _ROOF_ZONES
    },
    "cpe_I_max": factor_field("Zone I across a gable's ridge: its greater value, in place of cpe_I", -0.6, 1),
    "cfr": factor_field("Friction coefficient", 0.005, 0.1, clause="cfr"),
    "cf_down": factor_field("Canopy, overall, downward", 0, 3),
    "cf_up": factor_field("Canopy, overall, upward", -3, 0),
    **{f"cp_down_{zone}": factor_field(f"Canopy zone {zone}, downward", 0, 5) for zone in "ABCD"},
    **{f"cp_up_{zone}": factor_field(f"Canopy zone {zone}, upward", -5, 0) for zone in "ABCD"},
    **{f"cp_net_{zone}": factor_field(f"Free-standing wall or parapet, zone {zone}", 0.3, 5) for zone in "ABCD"},
    "psi_s": factor_field("Shelter factor of a free-standing wall", 0.3, 1),
    "cf": factor_field("Force coefficient", 0.02, 6),
    "cf0": factor_field("Force coefficient without free-end flow", 0.1, 6),
    "psi_lambda": factor_field("End-effect factor", 0.5, 1),
    "psi_r": factor_field("Factor for rounded corners", 0.4, 1),
    "kappa": factor_field("Factor for cylinders in a row", 1, 2),
    "cfz": factor_field("Vertical force coefficient of a deck or a sphere", 0, 2),
    "C": factor_field("Wind load factor of a deck", 1, 20),
    "longitudinal": factor_field("A deck's longitudinal force, as a share of the transverse", 0, 1),
}
_OVERRIDES = {
    "qp": Quantity("Peak velocity pressure, at every height", "pressure", 1, 400, clause="qp"),
    "hdis": Quantity("Displacement height, with neighbours", "length", 0, 400, clause="displacement"),
    **_FACTORS,
}


class En1991Request(Request):
    standard = Choice("Standard", [ID], required=True)
    site = Part(En1991Site, required=True)
    structure = Variant({name: kind.schema for name, kind in STRUCTURE_TYPES.items()}, _OTHER_TYPE_HINTS)
    components = components_field()
    opening_schedule = opening_schedule_field()
    load_effects = load_effects_field()
    overrides = overrides_field("En1991", _OVERRIDES)
