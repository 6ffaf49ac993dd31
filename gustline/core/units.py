"""The two unit systems. A calculation runs wholly in the request's own."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from gustline.core.terms import Term, significant

Kind = Literal[
    "length", "area", "volume", "speed", "pressure", "force", "moment", "angle", "frequency", "time", "line_load"
]

_FOOT = 0.3048
_KIP = 4.4482216152605


@dataclass(frozen=True)
class UnitSystem:
    id: str
    labels: Mapping[Kind, str]
    per_us_unit: Mapping[Kind, float]
    force_divisor: float  # pressure × area ÷ this = force

    def from_us(self, value: float, kind: Kind) -> float:
        return value * self.per_us_unit.get(kind, 1.0)

    def ft(self, value: float) -> float:
        """A length that a standard gives in feet, in this system's unit."""
        return self.from_us(value, "length")

    def psf(self, value: float) -> float:
        return self.from_us(value, "pressure")

    def from_si(self, value: float, kind: Kind) -> float:
        return value if self is SI else value / SI.from_us(1, kind)

    def m(self, value: float) -> float:
        """A length that a standard gives in metres, in this system's unit."""
        return self.from_si(value, "length")

    def in_si(self, term: Term, kind: Kind) -> Term:
        """The term in SI units, for a formula whose constants hold only in SI."""
        return term if self is SI else term * SI.from_us(1, kind)

    def dynamic_pressure(self, density: Term, speed: Term) -> Term:
        """½ρV² in this system's unit of pressure. The density is always in kg/m³."""
        pascals = 0.5 * density * self.in_si(speed, "speed") ** 2
        kilopascals_per_unit = 1 if self is SI else SI.from_us(1, "pressure")
        return pascals / (1000 * kilopascals_per_unit)

    def force(self, pressure_times_area: Term) -> Term:
        """In kip or kN."""
        return pressure_times_area if self.force_divisor == 1 else pressure_times_area / self.force_divisor

    def label(self, kind: Kind | None) -> str:
        return self.labels[kind] if kind else ""

    def text(self, value: float, kind: Kind | None, digits: int = 4) -> str:
        return with_unit(significant(value, digits), self.label(kind))


def with_unit(number: str, unit: str) -> str:
    return f"{number}{unit}" if unit in ("", "°") else f"{number} {unit}"


US = UnitSystem(
    "us",
    {
        "length": "ft",
        "area": "ft²",
        "volume": "ft³",
        "speed": "mph",
        "pressure": "psf",
        "force": "kip",
        "moment": "kip·ft",
        "angle": "°",
        "frequency": "Hz",
        "time": "s",
        "line_load": "plf",
    },
    per_us_unit={},
    force_divisor=1000,
)
SI = UnitSystem(
    "si",
    {
        "length": "m",
        "area": "m²",
        "volume": "m³",
        "speed": "m/s",
        "pressure": "kPa",
        "force": "kN",
        "moment": "kN·m",
        "angle": "°",
        "frequency": "Hz",
        "time": "s",
        "line_load": "kN/m",
    },
    per_us_unit={
        "length": _FOOT,
        "area": _FOOT**2,
        "volume": _FOOT**3,
        "speed": 0.44704,
        "pressure": _KIP / 1000 / _FOOT**2,
        "force": _KIP,
        "moment": _KIP * _FOOT,
        "line_load": _KIP / 1000 / _FOOT,
    },
    force_divisor=1,
)
UNIT_SYSTEMS = {system.id: system for system in (US, SI)}


def at_most(value: float, limit: float) -> bool:
    """value ≤ limit, forgiving conversion round-off: 18.288 m must fall on the same side as 60 ft."""
    return value <= limit + 1e-9 * max(abs(limit), 1.0)


def at_least(value: float, limit: float) -> bool:
    return at_most(limit, value)
