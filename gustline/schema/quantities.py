"""Quantities typed as text: "185 km/h", "30'-6\"", "4:12"."""

import math
import re
import unicodedata
from functools import cache
from typing import Any, NamedTuple

from gustline.core.errors import quoted
from gustline.core.units import Kind, UnitSystem

# Pint converts, but never sees users' text: it would evaluate arithmetic, and read "3600 Mm" as megametres.
_LENGTHS = {
    "foot": ("ft", "foot", "feet", "'"),
    "inch": ("in", "inch", "inches", '"'),
    "yard": ("yd", "yard", "yards"),
    "mile": ("mi", "mile", "miles"),
    "millimeter": ("mm",),
    "centimeter": ("cm",),
    "meter": ("m", "meter", "meters", "metre", "metres"),
    "kilometer": ("km",),
}


def _powers(power: int, prefixes: tuple[str, ...]) -> dict[str, tuple[str, ...]]:
    """The spellings of each length's square or cube, such as "ft2" and "sqft"."""
    by_unit = {}
    for unit, names in _LENGTHS.items():
        spellings = [f"{name}{power}" for name in names]
        spellings += [prefix + name for name in names for prefix in prefixes]
        by_unit[f"{unit}**{power}"] = tuple(spellings)
    return by_unit


_SPELLINGS: dict[Kind, dict[str, tuple[str, ...]]] = {
    "length": _LENGTHS,
    "area": _powers(2, ("sq", "square")),
    "volume": _powers(3, ("cu", "cubic")),
    "speed": {
        "mile/hour": ("mph", "mi/h", "mi/hr", "miles/hour", "milesperhour"),
        "meter/second": ("m/s", "m/sec", "mps"),
        "kilometer/hour": ("km/h", "km/hr", "kph", "kmh", "kmph"),
        "foot/second": ("ft/s", "ft/sec", "fps"),
        "knot": ("knots", "knot", "kt", "kts"),
    },
    "pressure": {
        "force_pound/foot**2": ("psf", "lb/ft2", "lbf/ft2"),
        "kilopascal": ("kpa", "kn/m2"),
        "pascal": ("pa", "n/m2"),
    },
    "force": {
        "kip": ("kip", "kips", "k"),
        "force_pound": ("lb", "lbs", "lbf"),
        "kilonewton": ("kn",),
        "newton": ("n",),
    },
    "moment": {
        "kip*foot": ("kipft", "kft", "ftkip", "ftkips"),
        "kip*inch": ("kipin", "kin"),
        "force_pound*foot": ("lbft", "ftlb", "lbfft"),
        "kilonewton*meter": ("knm",),
        "newton*meter": ("nm",),
    },
    "angle": {"degree": ("°", "deg", "degree", "degrees"), "radian": ("rad",)},
    "frequency": {"hertz": ("hz",)},
    "time": {"second": ("s", "sec", "second", "seconds")},
}
_UNITS = {name: (kind, unit) for kind, units in _SPELLINGS.items() for unit, names in units.items() for name in names}
_UNITS["sf"] = _UNITS["ft2"]

EXAMPLES: dict[Kind, str] = {
    "length": "30 ft, 30'-6\", 9.3 m or 3600 mm",
    "area": "50 ft2 or 4.6 m2",
    "volume": "90000 ft3 or 2500 m3",
    "speed": "115 mph, 51 m/s, 185 km/h or 100 knots",
    "pressure": "20 psf or 0.96 kPa",
    "force": "12 kip, 800 lb or 53 kN",
    "moment": "40 kip-ft or 54 kN-m",
    "angle": "18.4 deg, 4:12 or 25%",
    "frequency": "0.8 Hz",
    "time": "1.2 s",
}

_DECIMAL = r"(?:\d+\.?\d*|\.\d+)"
_MIXED = rf"(?:(?:\d+[ -])?\d+/\d+|{_DECIMAL})"
_WITH_UNIT = re.compile(rf"([+-]?{_DECIMAL}(?:e[+-]?\d+)?) ?(.*)", re.ASCII)
_FEET_AND_INCHES = re.compile(rf"([+-]?)({_DECIMAL}) ?(?:'|ft|feet) ?-? ?({_MIXED}) ?(?:\"|in|inch|inches)", re.ASCII)
_FRACTION_OF_INCHES = re.compile(r"((?:\d+[ -])?\d+/\d+) ?(?:\"|in|inch|inches)", re.ASCII)
_RISE_AND_RUN = re.compile(rf"({_MIXED}) ?(:|/|in) ?({_DECIMAL})", re.ASCII)
_TYPOGRAPHY = str.maketrans(
    {"’": "'", "′": "'", "”": '"', "″": '"', "−": "-", "–": "-", "º": "°", "½": " 1/2", "¼": " 1/4", "¾": " 3/4"}
)


def parse_quantity(typed: str, kind: Kind | None, units: UnitSystem) -> float:
    """The value in the unit that `units` has for `kind`. Raises ValueError with a message for the user."""
    text = " ".join(typed.translate(_TYPOGRAPHY).lower().split()).replace("''", '"')
    if "," in text:
        raise ValueError(f"{quoted(typed)} is ambiguous. Use a decimal point, and no thousands separator.")
    if kind == "length" and (match := _FEET_AND_INCHES.fullmatch(text)):
        inches = _mixed_number(match[3])
        if inches >= 12:
            raise ValueError(f"{quoted(typed)} has 12 inches or more after its feet.")
        feet = float(match[2]) + inches / 12
        return units.ft(-feet if match[1] == "-" else feet)
    if kind == "length" and (match := _FRACTION_OF_INCHES.fullmatch(text)):
        return units.ft(_mixed_number(match[1]) / 12)
    if kind == "angle" and (match := _RISE_AND_RUN.fullmatch(text)):
        # "1/4" may mean one in four, or a quarter of an inch to the foot.
        if float(match[3]) == 0 or (match[2] == "/" and float(match[3]) != 12):
            raise ValueError(f"{quoted(typed)} is ambiguous. Give rise:run, such as 1:4 or 1/4:12.")
        return math.degrees(math.atan(_mixed_number(match[1]) / float(match[3])))
    match = _WITH_UNIT.fullmatch(text)
    if match and not match[2]:
        return float(match[1])
    if kind is None:
        raise ValueError(f"{quoted(typed)} is not a number. This field has no unit.")
    if match and kind == "angle" and match[2] == "%":
        return math.degrees(math.atan(float(match[1]) / 100))
    known = _UNITS.get(_spelling(match[2])) if match else None
    if not match or not known:
        raise ValueError(f"Cannot read {quoted(typed)}. Give the {kind} as a number, or like {EXAMPLES[kind]}.")
    typed_kind, typed_unit = known
    if typed_kind != kind:
        raise ValueError(f"{quoted(typed)} has a unit of {typed_kind}. Give the {kind} like {EXAMPLES[kind]}.")
    _, own_unit = _UNITS[_spelling(units.label(kind))]
    return float(match[1]) * _factor(typed_unit, own_unit)


class TypedSpeed(NamedTuple):
    number: float
    unit: str
    system: str  # the one to work it in


def typed_speed(typed: Any) -> TypedSpeed | None:
    """A speed as it was typed, with its unit. Anything else gives None."""
    if not isinstance(typed, str):
        return None
    match = _WITH_UNIT.fullmatch(" ".join(typed.lower().split()))
    if not match:
        return None
    kind, unit = _UNITS.get(_spelling(match[2]), (None, ""))
    if kind != "speed":
        return None
    return TypedSpeed(float(match[1]), _SPELLINGS["speed"][unit][0], "si" if "meter" in unit else "us")


def _spelling(unit: str) -> str:
    return re.sub(r"[ .^*·-]", "", unicodedata.normalize("NFKC", unit).lower())


def _mixed_number(text: str) -> float:
    if "/" not in text:
        return float(text)
    *whole, numerator, denominator = map(float, re.split(r"[ /-]", text))
    if denominator == 0:
        raise ValueError(f"{quoted(text)} divides by zero.")
    return sum(whole) + numerator / denominator


@cache
def _factor(source: str, target: str) -> float:
    return 1.0 if source == target else float(unit_registry().Quantity(1.0, source).to(target).magnitude)


@cache
def unit_registry() -> Any:
    """Loaded on first use: it costs more than a whole calculation."""
    import pint

    return pint.UnitRegistry()
