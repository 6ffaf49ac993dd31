"""The structures. Their coefficients are in `options`, so that one description serves every standard."""

from collections.abc import Mapping
from typing import Any, ClassVar

from marshmallow import validates_schema

from gustline.schema.fields import Choice, Quantity, Section, as_sent, needed, raise_any
from gustline.schema.framing import FramedBuilding
from gustline.schema.request import MAX_PLAN_FT, PerDirection
from gustline.schema.shapes import length, type_field
from gustline.schema.structures import SignSize, Stacked, segments_field, site_only_schema
from gustline.standards.caribbean.codes import Code
from gustline.standards.caribbean.factors import factors_of


def _frequency() -> Quantity:
    return Quantity("Natural frequency", "frequency", 0.02, 100)


def _width(label: str, description: str = "", **options: Any) -> Quantity:
    return length(label, description, high=MAX_PLAN_FT, **options)


def _solidity() -> Quantity:
    return Quantity("Solidity", None, 0.01, 1, "Of a frame: solid area ÷ gross area. Cf acts on the solid area.")


class _WithFrequency(Section):
    elsewhere: ClassVar[Mapping[str, str]] = dict.fromkeys(("Cf", "force_coefficient"), "Give it as options.Cf.")

    natural_frequency: Any = _frequency()
    damping_ratio = Quantity("Damping ratio", None, 0.001, 0.1, "0.02 is 2% of critical.")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _damping_has_a_frequency(self, _structure: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        if "damping_ratio" in sent:
            raise_any(needed(self, sent, ["natural_frequency"], "with damping_ratio"))


class CaribbeanBuilding(_WithFrequency, FramedBuilding):
    enclosure = Choice(
        "Enclosure",
        ["enclosed", "partially_enclosed"],
        "Without a dominant opening, or with one.",
        elsewhere={
            "open": "No coefficients for open buildings were found. Take each roof slope as a surface.",
            "partially_open": "These codes ask only whether there is a dominant opening.",
        },
        required=True,
        clause="internal",
    )
    natural_frequency = PerDirection("Natural frequency", _frequency())


class CaribbeanSign(_WithFrequency, SignSize):
    clearance = length("Clearance", "The gap under the panel; 0 for a free-standing wall.", low=0, required=True)


class OtherSegment(Section):
    height = length("Height", required=True)
    width = _width("Width", "At its foot.", required=True)
    top_width = _width("Top width", "If it tapers.")
    solidity = _solidity()


class _OtherSize(Section):
    type = type_field("other")
    height = length("Height", "Of the body itself.")
    width = _width("Width", "Across the wind.")
    top_width = _width("Top width", "If it tapers.")
    solidity = _solidity()
    segments = segments_field(OtherSegment)


class OtherShape(_WithFrequency, Stacked, _OtherSize):
    required_sizes = ("height", "width")
    optional_sizes = ("top_width", "solidity")


CaribbeanSiteOnly = site_only_schema(
    height_help="The profile reaches this, or the highest of heights. By default 30 m.",
    heights_help="Where q is wanted, besides the usual heights.",
)


def structure_schemas(code: Code) -> dict[str, type[Section]]:
    """The schema of each structure type. A surface's is made here, since each code names its coefficient."""
    factors = factors_of(code)
    surface = {
        "type": type_field("surface"),
        "height": length("Height z", "Where q is taken.", low=0, required=True),
        code.external_symbol: Quantity(
            f"External coefficient {code.external_symbol}", None, -10, 10, "Positive toward the surface.", required=True
        ),
        **{name: factors[name].quantity() for name in ("internal_positive", "internal_negative")},
        "area": Quantity("Area", "area", 0.01, 1e7, "To give the force too."),
    }
    return {
        "building": CaribbeanBuilding,
        "sign": CaribbeanSign,
        "other": OtherShape,
        "surface": type(f"{code.external_symbol}Surface", (Section,), surface),
        "site": CaribbeanSiteOnly,
    }
