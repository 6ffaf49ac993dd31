"""The structures. Their fields have the names that they have under ASCE 7, so that one description serves both."""

from typing import Any

from marshmallow import ValidationError, validates_schema

from gustline.core.units import at_most
from gustline.schema.fields import Choice, Flag, Many, Part, Quantity, Section, as_sent, needed, only_for, raise_any
from gustline.schema.framing import FramedBuilding
from gustline.schema.request import MAX_PLAN_FT, PerDirection
from gustline.schema.shapes import length, type_field
from gustline.schema.structures import (
    Attachment,
    ShaftSize,
    SignSize,
    Stacked,
    TowerSegment,
    TowerSize,
    WallSize,
    breadth,
    segments_field,
    site_only_schema,
)
from gustline.standards.ubc97 import tables

_UNUSED = "It plays no part under this code."
_FREQUENCY = "Below 1 Hz it gives a warning. The loads stay static."


def _frequency() -> Quantity:
    return Quantity("Natural frequency", "frequency", 0.02, 100, _FREQUENCY)


def _reduced_qs(what: str) -> Flag:
    return Flag("Reduced qs", f"For {what} up to 12 ft high: 3/4 of qs, and at least 10 psf.", clause="miscellaneous")


class _Standing(Section):
    damping_ratio = Quantity("Damping ratio", None, 0.001, 0.3, _UNUSED)
    dead_load = Quantity(
        "Dead load D",
        "force",
        0.001,
        1e8,
        "The least total, with any footings and soil on them. For stability.",
        clause="stability",
    )


class Ubc97Building(_Standing, FramedBuilding):
    enclosure = Choice(
        "Enclosure",
        ["enclosed", "partially_enclosed", "unenclosed"],
        "Partially enclosed is of the only or the top storey. Unenclosed, or open, is 85% open on every side.",
        aliases={"open": "unenclosed"},
        elsewhere={"partially_open": "This code has no such class. Classify the building by §1616."},
        required=True,
        clause="definitions",
    )
    natural_frequency = PerDirection("Natural frequency", _frequency(), _FREQUENCY)
    dead_load_offset = PerDirection(
        "Dead load's offset eD",
        length("Offset", low=0, high=MAX_PLAN_FT),
        "Along the wind, from the plan's centre. It is taken in the worse sense.",
    )
    gabled_rigid_frame = Flag("Gabled rigid frame", "If true, only normal_force may be used.", clause="normal_force")
    reduced_qs = _reduced_qs("a greenhouse, lath house or farm building")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _offset_has_a_load(self, _building: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        if "dead_load_offset" in sent:
            raise_any(needed(self, sent, ["dead_load"], "with dead_load_offset"))


class _Other(_Standing):
    natural_frequency = _frequency()
    base_width = length("Base width b", "Of the footing or between the legs, along the wind. With dead_load.")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _load_has_a_base(self, _structure: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        pair = ("dead_load", "base_width")
        if any(name in sent for name in pair):
            raise_any(needed(self, sent, pair, "to check stability"))


class _Panel(_Other):
    solidity = Quantity("Solidity", None, 0.7, 1, "The gross area is loaded all the same.")
    depth = length("Depth", _UNUSED, low=0.01, high=100)
    return_corner = length("Return corner", _UNUSED, high=MAX_PLAN_FT)


class Sign(_Panel, SignSize):
    area = Quantity("Gross area", "area", 0.01, 1e7, "If less than width × height. It acts at mid-height.")
    closed = Flag("Closed box", _UNUSED)

    @validates_schema
    def _area_fits(self, sign: dict[str, Any], **_: Any) -> None:
        if not at_most(sign.get("area", 0), sign["width"] * sign["height"]):
            raise ValidationError("At most width × height.", "area")


class Wall(_Panel, WallSize):
    height = length("Height", required=True)  # as high as a sign may be
    reduced_qs = _reduced_qs("a fence")


class Accessory(Attachment):
    force_coefficient = Quantity("Force coefficient", None, 0.1, 4, "The engineer's own Cq. Or give members.")
    members = Choice("Members", tables.ACCESSORIES.values, "For the code's Cq. Small is 2 in or less in diameter.")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _one_coefficient(self, _accessory: dict[str, Any], original: Any, **_: Any) -> None:
        if len({"force_coefficient", "members"} & as_sent(original).keys()) != 1:
            raise ValidationError("Give either force_coefficient or members.", "force_coefficient")


class _Stack(_Other, Stacked):
    attachments = Many("Attachments", Part(Accessory), 30, "Ladders, conduits, lights, lifts and the like.")


class _Solid(_Stack):
    section = Choice("Section", tables.SOLID.values, default="round")
    surface = Choice("Surface", ["smooth", "rough", "very_rough"], _UNUSED)


class _ChimneyType(Section):
    type = type_field("chimney")


class Chimney(_Solid, ShaftSize, _ChimneyType):
    pass


class Pole(Chimney):
    type = type_field("pole")


class TankTop(Section):
    shape = Choice("Roof shape", ["flat", "conical", "open"], default="flat")
    slope = Quantity("Roof slope", "angle", 0, 60, "Of a conical roof.")

    @validates_schema
    def _slope_fits_shape(self, roof: dict[str, Any], **_: Any) -> None:
        is_cone = roof["shape"] == "conical"
        if is_cone:
            raise_any(needed(self, roof, ["slope"], "for a cone"))
        raise_any(only_for(roof, ["slope"], is_cone, "a cone"))


class _TankSize(Section):
    type = type_field("tank")
    height = length("Height", "Of the shell.", required=True)
    diameter = breadth("Diameter", "Across the flats, unless round.", required=True)
    roof = Part(TankTop, defaults=True)


class Tank(_Solid, _TankSize):
    enclosure = Choice(
        "Enclosure",
        ["enclosed", "partially_enclosed"],
        "For the roof's uplift.",
        default="partially_enclosed",
        clause="definitions",
    )
    spacing = length("Spacing", _UNUSED, high=10_000)


def _solidity(**options: Any) -> Quantity:
    return Quantity("Solidity", None, 0.01, 1, "The members' area ÷ the gross area, of one face.", **options)


class _TowerSegment(TowerSegment):
    solidity = _solidity(required=True)


class _TowerKind(Section):
    type = type_field("tower")
    section = Choice("Section", ["square", "triangular"], required=True)
    members = Choice("Members", ["flat", "round"], "Round ones take two thirds of Cq.", default="flat")


class _TowerSize(TowerSize, _TowerKind):
    solidity = _solidity()
    segments = segments_field(_TowerSegment)


class Tower(_Stack, _TowerSize):
    pass


Site = site_only_schema(
    height_help="Where the profile ends. By default the highest of heights, or 100 ft.",
    heights_help="Where q is wanted, besides the table's heights.",
)


STRUCTURES: dict[str, type[Section]] = {
    "building": Ubc97Building,
    "sign": Sign,
    "wall": Wall,
    "chimney": Chimney,
    "tank": Tank,
    "tower": Tower,
    "pole": Pole,
    "site": Site,
}
