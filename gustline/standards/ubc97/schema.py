"""The UBC 1997 request."""

from gustline.loads.combinations import load_effects_field
from gustline.schema.fields import Choice, Part, Quantity, Section, Variant
from gustline.schema.opening_schedule import opening_schedule_field
from gustline.schema.request import Request, components_field, factor_field, overrides_field
from gustline.standards.ubc97.structure_schemas import STRUCTURES
from gustline.wind.speeds import SpeedSite

_OCCUPANCIES = ("essential", "hazardous", "special", "standard", "miscellaneous")
_ELEMENT_ZONES = {"wall": ("2", "3"), "roof": ("2", "3"), "overhang": ("3",), "parapet": ("2", "3")}


class Ubc97Site(SpeedSite):
    elsewhere = {  # noqa: RUF012
        "risk_category": "This code has occupancy categories, which are numbered otherwise. Give occupancy.",
        "topography": "This code has no topographic factor. Allow for the terrain in wind_speed (§1618).",
        "ground_elevation": "This code has no factor for elevation. Remove it.",
    }

    wind_speed = Quantity(
        "Basic wind speed V",
        "speed",
        10,
        400,
        "Fastest mile, 50-year, at 33 ft in exposure C.",
        required=True,
        clause="speed",
    )
    exposure = Choice(
        "Exposure", ["B", "C", "D"], "The most severe in any quadrant.", required=True, clause="definitions"
    )
    occupancy = Choice(
        "Occupancy",
        _OCCUPANCIES,
        "Categories 1 to 5 of Table 16-K. A school is special.",
        aliases={str(number): name for number, name in enumerate(_OCCUPANCIES, 1)},
        required=True,
        clause="iw",
    )


class Ubc97Options(Section):
    procedure = Choice(
        "Procedure",
        ["normal_force", "projected_area"],
        "Method 1 or Method 2. A building's default is normal_force; other structures have only projected_area.",
    )
    qs = Choice(
        "qs by", ["table", "formula"], "Speeds that the table lacks take the formula.", default="table", clause="qs"
    )
    ce = Choice(
        "Ce",
        ["interpolated", "storey_top", "stepped"],
        "At each height; at the top of each storey or segment; or from the table's next row up.",
        default="interpolated",
        clause="ce",
    )
    allowable_stress = Choice(
        "Allowable-stress combinations", ["basic", "alternate"], "Of §1612.3.1 or §1612.3.2.", default="basic"
    )


def _element_factors() -> dict[str, Quantity]:
    """The overrides of the elements' Cq: inward for each surface, then outward for each of its zones."""
    inward = {}
    outward = {}
    for surface, zones in _ELEMENT_ZONES.items():
        elements = f"{surface.capitalize()} elements"
        inward[f"Cq_{surface}_inward"] = factor_field(f"{elements}, inward", 0, 4)
        for zone in zones:
            outward[f"Cq_{surface}_{zone}"] = factor_field(f"{elements} in zone {zone}, outward", -8, 0)
    return inward | outward


_FACTORS = {
    "Iw": factor_field("Importance factor", 0.5, 2, clause="iw"),
    "Ce": factor_field("Height, exposure and gust factor, at every height", 0.3, 4, clause="ce"),
    "Cq_windward": factor_field("Method 1: windward wall", 0, 2),
    "Cq_leeward": factor_field("Method 1: leeward wall", -2, 0),
    "Cq_side": factor_field("Method 1: side walls, which otherwise have no row", -3, 0),
    "Cq_windward_roof": factor_field("Method 1: windward roof", -3, 2),
    "Cq_leeward_roof": factor_field("Method 1: leeward roof", -3, 2),
    "Cq_roof": factor_field("A roof that is flat or parallel to the wind; Method 2's uplift; a tank's roof", -3, 0),
    "Cq_horizontal": factor_field("Method 2: vertical projection", 0.5, 4),
    "Cq_partially_enclosed": factor_field("Suction added to the roof when partially enclosed", 0, 1.5),
    "Cq": factor_field("A structure other than a building", 0.1, 6),
    "Cq_diagonal": factor_field("An open-frame tower, with wind on its diagonal", 0.1, 6),
    "round_factor": factor_field("Share of Cq for round members", 0.5, 1),
    **_element_factors(),
    "area_reduction": factor_field("Fall of an element's Cq at 100 ft²", 0, 0.5),
    "area_reduction_edge": factor_field("The same at a roof's discontinuities, under 7:12", 0, 1),
    "f1": factor_field("Factor on L in combinations 12-3 and 12-4, otherwise 1", 0.5, 1),
}


class Ubc97Request(Request):
    standard = Choice("Standard", ["ubc97"], required=True)
    site = Part(Ubc97Site, required=True)
    structure = Variant(STRUCTURES)
    components = components_field()
    opening_schedule = opening_schedule_field()
    load_effects = load_effects_field()
    options = Part(Ubc97Options, defaults=True)
    overrides = overrides_field(
        "Ubc97",
        {
            "qs": Quantity("Stagnation pressure", "pressure", 1, 400, clause="qs"),
            "h": Quantity("Mean roof height of a building", "length", 1, 400),
            "a": Quantity("Width of the strip at a discontinuity", "length", 0.1, 100),
            **_FACTORS,
        },
    )
