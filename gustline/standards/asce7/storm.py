"""The design wind: everything that turns a site's speed and a coefficient into a pressure.

A procedure is written once against this class, and run again with its subclass where a tornado must be designed for.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from gustline.core.errors import Fault, OutsideMethod
from gustline.core.result import Direction
from gustline.core.terms import Term
from gustline.core.worksheet import Worksheet
from gustline.standards.asce7 import exposure, gust
from gustline.standards.asce7.editions import Edition
from gustline.standards.asce7.gust import Dynamics, Gust, StructureSize
from gustline.standards.asce7.velocity import DIRECTIONAL, Profile, ProfilePurpose, SiteFactors, VelocityPressure


class InternalValues(NamedTuple):
    """The magnitudes of the positive and the negative internal pressure, as plain numbers."""

    positive: float
    negative: float


class InternalPair(NamedTuple):
    """The magnitudes of the positive and the negative GCpi, or of the pressures that they give."""

    positive: Term
    negative: Term

    @property
    def values(self) -> InternalValues:
        return InternalValues(self.positive.value, self.negative.value)


class CladdingLocation(NamedTuple):
    """Where a cladding pressure acts, which matters only in a tornado. `roof_slope` is None except on a roof."""

    zone: str
    roof_slope: float | None = None


class Storm:
    """The design wind on one request's structure. `Tornado` overrides the methods that differ in a tornado."""

    def __init__(self, sheet: Worksheet, edition: Edition, request: Mapping[str, Any], factors: SiteFactors) -> None:
        self.sheet = sheet
        self.edition = edition
        self.request = request
        self.factors = factors
        self.structure: Mapping[str, Any] = request["structure"]
        self.exposures_found: dict[Direction, str] = {}
        self.gust_factors_found: dict[str, Term] = {}  # by the wind's name
        self._standard_gust: Gust | None = None

    def require_provision(self, provision: str, pointer: str) -> None:
        """Refuses the field at `pointer` if the edition lacks the provision."""
        if not self.edition.has(provision):
            raise OutsideMethod(Fault(pointer, self.edition.refusal_text(provision)))

    def minimum_pressure(self, part: str, clause: str) -> float:
        """The least design pressure on a "wall", "roof", "open" structure or "cladding" (§27.1.5, §29.7, §30.2.2)."""
        return self.sheet.units.psf(self.sheet.use(self.edition.minimum, clause=clause)[part])

    def exposures(self, h: Term) -> Mapping[Direction, str]:
        """Each wind's exposure category (§26.7). It is found once, for the first h."""
        if not self.exposures_found:
            self.exposures_found = exposure.exposures(self.sheet, self.edition, self.request["site"], h.value)
        return self.exposures_found

    def profile(
        self, category: str, h: Term, top: float, purpose: ProfilePurpose = DIRECTIONAL, title: str = ""
    ) -> VelocityPressure:
        """q over height in one exposure category, with the working of qh (Eq. 26.10-1)."""
        self.sheet.section = f"Velocity pressure{title}, exposure {category}"
        return Profile(self.sheet, self.edition, self.request, self.factors, category, h, top, purpose)

    def gust(self, category: str, size: StructureSize, dynamics: Dynamics | None, wind: str = "") -> Gust:
        """The gust-effect factor: 0.85 (§26.11.1), calculated (§26.11.4), or Gf if flexible (§26.11.5)."""
        sheet = self.sheet
        if dynamics is None and self.request["options"]["gust_factor"] == "standard":
            if self._standard_gust is None:
                sheet.section = "Gust-effect factor"
                self._standard_gust = Gust(gust.standard_gust_factor(sheet))
                sheet.publish("G", self._standard_gust.G)
            self.gust_factors_found[wind] = self._standard_gust.G
            return self._standard_gust

        sheet.section = f"Gust-effect factor, wind {wind}" if wind else "Gust-effect factor"
        terrain = self.edition.terrain.values[category]
        if dynamics:
            calculated = gust.flexible_gust_factor(sheet, terrain, size, self.factors.V, dynamics)
            sheet.publish("Gf", calculated.G)
        else:
            calculated = Gust(gust.rigid_gust_factor(sheet, terrain, size))
        if "frames" in self.structure and not sheet.override("G"):
            calculated = gust.for_frames(sheet, calculated)
        sheet.publish("G", calculated.G)
        self.gust_factors_found[wind] = calculated.G
        return calculated

    def internal_coefficients(self, _enclosure: str, GCpi: Term) -> InternalPair:
        """GCpi, which in the design wind has one magnitude for both signs (Table 26.13-1)."""
        return InternalPair(GCpi, GCpi)

    def with_Kd(self, q: Term) -> Term:
        """q as it enters an external pressure. Kd is applied exactly once: here, or already in q."""
        return q if self.edition.kd_in_q else q * self.factors.Kd

    def internal_pressures(self, q: Term, GCpi: InternalPair) -> InternalPair:
        """The internal pressure's part of the design pressure (Eq. 27.3-1)."""
        return InternalPair(self.with_Kd(q) * GCpi.positive, self.with_Kd(q) * GCpi.negative)

    def roof_pressure(self, external: Term) -> Term:
        """A main-system external pressure as it acts on a roof, where a tornado increases suction."""
        return self.with_vertical_wind(external) if external.value < 0 else external

    def with_vertical_wind(self, uplift: Term) -> Term:
        """The design wind has no factor for vertical winds, so the uplift is unchanged."""
        return uplift

    def cladding_pressure(self, q: Term, coefficient: Term, _location: CladdingLocation) -> Term:
        """The pressure on cladding from one coefficient, with no internal pressure."""
        return self.with_Kd(q) * coefficient

    def inward_pressure(self, q: Term, GCp: Term, GCpi: InternalPair, _location: CladdingLocation) -> Term:
        """The net pressure on cladding, from a positive GCp and internal suction (Eq. 30.3-1)."""
        return self.with_Kd(q) * (GCp + GCpi.negative)

    def outward_pressure(self, q: Term, GCp: Term, GCpi: InternalPair, _location: CladdingLocation) -> Term:
        """The net suction on cladding, from a negative GCp and internal pressure (Eq. 30.3-1)."""
        return self.with_Kd(q) * (GCp - GCpi.positive)
