"""The request. Whether a factor may be left out depends on the structure, so the calculation decides that."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from marshmallow import ValidationError, validates_schema

from gustline.loads.combinations import load_effects_field
from gustline.schema.fields import (
    Choice,
    Flag,
    Many,
    Part,
    Quantity,
    Section,
    Text,
    Variant,
    as_sent,
    needed,
    raise_any,
)
from gustline.schema.opening_schedule import opening_schedule_field
from gustline.schema.request import Request, components_field, overrides_field
from gustline.schema.shapes import length
from gustline.standards.caribbean import site_tables as tables
from gustline.standards.caribbean.codes import CUBIC, Code
from gustline.standards.caribbean.factors import COEFFICIENTS, OPTIONS, SITE, factors_of
from gustline.standards.caribbean.structure_schema import structure_schemas
from gustline.wind.speeds import SpeedSite

_SAINTS = {f"saint_{name}": f"st_{name}" for name in ("lucia", "vincent", "kitts_and_nevis")}
_MEAN_DEFAULT = "By default simplified; detailed for a wind-sensitive structure, or with a profile or a law."
_GUST_DEFAULT = "Where a building's shears come from. By default pressure_coefficient."
# A site gives exactly one of the speeds, and at most one of the curves.
_SPEEDS = ("territory", "reference_pressure", "wind_speed")
_CURVES = ("Cexp", "Cexp_by_height", "power_law", "log_law", "profile", "S2", "S2_by_height")
_OTHER_SHAPES = dict.fromkeys(
    ("chimney", "tank", "tower", "open_sign", "wall"), "Describe it as other, with its force coefficient in options.Cf."
)


def _reference_pressure(clause: str = "") -> Quantity:
    return Quantity(
        "Reference pressure qref", "pressure", 2, 80, "Of the 50-year, 10-minute mean speed.", clause=clause
    )


def _minimum_height() -> Quantity:
    return length("Minimum height", "Cexp is held constant below it.", low=1, high=330, required=True)


class PowerLaw(Section):
    B = Quantity("Power law B", None, 0.1, 2, "Cexp = B (z/10 m)^(2β).", required=True)
    beta = Quantity("Power law β", None, 0.05, 0.45, required=True)
    minimum_height = _minimum_height()


class LogLaw(Section):
    A = Quantity("Logarithmic law A", None, 0.01, 0.1, "Cexp = A ln²(z/z0).", required=True)
    z0 = length("Roughness length z0", low=0.0003, high=17, required=True)
    minimum_height = _minimum_height()

    @validates_schema
    def _above_the_roughness(self, law: dict[str, Any], **_: Any) -> None:
        if law["minimum_height"] < 3 * law["z0"]:
            raise ValidationError("Must be at least 3 z0, since the law falls to zero at z0.", "minimum_height")


class CombinationFactors(Section):
    dead = Quantity("Dead", None, 0.5, 2, required=True)
    live = Quantity("Live", None, 0, 2.5, "On live and roof live load.", default=0.0)
    wind = Quantity("Wind", None, 0, 2.5, required=True)


class _Site(SpeedSite):
    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _one_of_each(self, _site: dict[str, Any], original: Any, **_: Any) -> None:
        if not isinstance(original, Mapping):
            return
        speeds = [name for name in _SPEEDS if name in self.fields]
        curves = [name for name in _CURVES if name in self.fields]
        faults = {}
        if not any(name in original for name in speeds):
            faults["wind_speed"] = [f"Required. Give one of: {', '.join(speeds)}."]
        for alternatives in (speeds, curves):
            sent = [name for name in alternatives if name in original]
            for name in sent[1:]:
                faults[name] = [f"Give {sent[0]} or {name}, not both."]
        raise_any(faults)

    @validates_schema
    def _heights_rise(self, site: dict[str, Any], **_: Any) -> None:
        for name in ("Cexp_by_height", "S2_by_height"):
            if any(low["height"] >= high["height"] for low, high in pairwise(site.get(name, []))):
                raise ValidationError("Give the heights in rising order, each once.", name)


class _Options(Section):
    stand_ins = Flag(
        "Stand-ins",
        "Take a recalled value, or another code's, for each factor that is not entered. Page one names them.",
        default=False,
        common=True,
    )
    load_factor_source = Text("Source of the load factor", "The code that gave it.", max_length=80)
    combinations = Many("Combination", Part(CombinationFactors), 12, "At strength level.", fewest=1)

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _source_has_its_factor(self, _options: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        if "load_factor_source" in sent:
            raise_any(needed(self, sent, ["load_factor"], "with load_factor_source"))


def _by_height(code: Code, name: str, description: str) -> Many:
    """The field for the engineer's own table of Cexp or S2."""
    fields = {
        "height": length("Height", low=0, required=True),
        "value": factors_of(code)[name]._replace(label=name, description="").quantity(required=True),
    }
    row = type(f"{name}Row", (Section,), fields)
    return Many(f"{name} by height", Part(row), 30, description, fewest=1)


def _mean_speed_site(code: Code) -> dict[str, Any]:
    """The site's fields under CUBiC and ISO 4354, apart from its factors."""
    elsewhere = {"topography": "The code's rule for hills was not found. Give topographic_factor."}
    fields: dict[str, Any] = {"elsewhere": elsewhere}
    if code is CUBIC:
        fields["territory"] = Choice(
            "Territory",
            tables.REFERENCE_PRESSURES.values,
            "For the stand-in of qref.",
            aliases=_SAINTS,
            clause="territory",
            common=True,
        )
    else:
        elsewhere["territory"] = "ISO 4354 lists no sites. Give reference_pressure or wind_speed."
    return fields | {
        "reference_pressure": _reference_pressure(clause="speed"),
        "wind_speed": Quantity("Wind speed V", "speed", 10, 400, "10-minute mean, 50 years.", clause="speed"),
        "terrain": Choice(
            "Terrain",
            tables.TERRAINS.values,
            "For the detailed method's stand-ins.",
            aliases={"open": "open_country", "suburb": "suburban", "city_center": "city_centre"},
        ),
        "profile": Choice("Profile", ["power", "logarithmic"], "Of the detailed stand-in for Cexp. By default power."),
        "Cexp_by_height": _by_height(code, "Cexp", "Steps in the simplified method; linear in the detailed one."),
        "power_law": Part(PowerLaw),
        "log_law": Part(LogLaw),
        "topographic_factor": Quantity("Topographic factor", None, 1, 4, "On pressure, at every height."),
    }


def _gust_speed_site(code: Code) -> dict[str, Any]:
    """The site's fields under CP28, apart from its factors."""
    return {
        "elsewhere": {"topography": "The code's rule for hills was not found. Give S1."},
        "territory": Choice(
            "Territory",
            tables.BASIC_SPEEDS.values,
            "For the basic wind speed.",
            aliases=_SAINTS,
            clause="territory",
            common=True,
        ),
        "wind_speed": Quantity("Basic wind speed V", "speed", 10, 400, "3-second gust, 50 years.", clause="speed"),
        "ground_roughness": Choice(
            "Ground roughness",
            tables.ROUGHNESSES,
            "For the stand-in of S2. 1: open; 2: scattered windbreaks; 3: towns and suburbs; 4: city centres.",
            common=True,
        ),
        "size_class": Choice(
            "Size class",
            tables.SIZE_CLASSES,
            "For the stand-in of S2. By default B, or C with a dimension over 50 m; A for a surface or a site.",
        ),
        "S2_by_height": _by_height(code, "S2", "Linear between its heights."),
    }


def request_schema(code: Code) -> Request:
    """One code's request. Its classes are made here, since their fields depend on the code's factors."""
    name = code.id.replace("-", "_").capitalize()
    factors = factors_of(code)

    def part(title: str, base: type[Section], parent: str, fields: Mapping[str, Any], **options: Any) -> Part:
        """A section with these fields, and one for each factor that belongs under `parent`."""
        entered = {key: factor.field() for key, factor in factors.items() if factor.parent == parent}
        return Part(type(f"{name}{title}", (base,), {**fields, **entered}), **options)

    options = {
        "procedure": Choice("Procedure", code.procedures, _MEAN_DEFAULT if code.has_mean_speed else _GUST_DEFAULT),
        "coefficients": part("Coefficients", Section, COEFFICIENTS, {}),
    }
    overrides = {key: factor.quantity() for key, factor in factors.items()}
    if code.has_mean_speed:
        overrides = {"qref": _reference_pressure(), **overrides}
    site = _mean_speed_site(code) if code.has_mean_speed else _gust_speed_site(code)
    fields = {
        "standard": Choice("Standard", [code.id], required=True),
        "site": part("Site", _Site, SITE, site, required=True),
        "structure": Variant(structure_schemas(code), _OTHER_SHAPES),
        "components": components_field(),
        "opening_schedule": opening_schedule_field(),
        "load_effects": load_effects_field(),
        "options": part("Options", _Options, OPTIONS, options, defaults=True),
        "overrides": overrides_field(name, overrides),
    }
    schema: Request = type(f"{name}Request", (Request,), fields)()
    return schema
