"""The structural factor cscd: Section 6, and the procedure of Annex B."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from marshmallow import validates_schema

from gustline.core.table_headings import across, down, keyed, named, shown
from gustline.core.tables import Table
from gustline.core.terms import Term, constant, exp, greatest, ln, sqrt, symbol
from gustline.core.units import at_least
from gustline.core.worksheet import Worksheet
from gustline.schema.fields import Quantity, Section, as_sent, raise_any
from gustline.standards.en1991.velocity import Profile

LOW_M = 15
_ESTIMATED_FROM_M = 50  # the height from which a building's frequency may be estimated
_LOW_CSCD = 0.85
# The frequencies that are tried where none is given: from that of the softest credible structure, in even ratios.
_SOFTEST_SAG = 0.1  # under its own weight turned along the wind, ÷ its length
_GRAVITY = 9.81  # m/s²
_FREQUENCY_RATIO = 1.2
_HIGHEST_HZ = 100
_PI = symbol("π", math.pi)
_Step = Callable[..., Term]

ANNEX_B = Table(
    "annex_b",
    "Background and resonant response",
    "response",
    "corroborated",
    {"length_m": 300, "height_m": 200, "seconds": 600, "least_frequency": 0.08, "least_peak": 3},
    headings=keyed(
        {
            "length_m": "Reference length scale Lt (m)",
            "height_m": "Reference height zt (m)",
            "seconds": "Averaging time T (s)",
            "least_frequency": "Least up-crossing frequency ν (Hz)",
            "least_peak": "Least peak factor kp",
        }
    ),
)
# zs of an upright body as a share of its top, and of a raised one as a share of its own height.
REFERENCE_HEIGHT = Table(
    "zs",
    "Reference height zs",
    "zs",
    "single_source",
    (0.6, 0.5),
    "the greater of the two, and at least zmin",
    "Three sources have 0.6h for a body on the ground.",
    headings=named("zs ÷ the height of the top", "Of a raised body: zs above its base ÷ its own height"),
)
# The height in metres, and the height in depths or diameters, below which cscd may be 1.
STOCKY = Table(
    "cscd_stocky",
    "Buildings and chimneys that may take cscd = 1",
    "cscd",
    "unconfirmed",
    {"building": (100, 4.0), "round chimney": (60, 6.5)},
    headings=shown(
        "cscd may be 1 below both", down("Structure"), across("Limit", ("Height (m)", "Height ÷ depth or diameter"))
    ),
)
FREQUENCY = Table(
    "frequency",
    "Frequency of a tall building, 46/h",
    "frequency",
    "unconfirmed",
    46,
    headings=named("n1 × h, in Hz with h in m"),
)
BUILDING_DAMPING = Table(
    "damping_building",
    "Damping of a steel building",
    "damping",
    "corroborated",
    0.05,
    headings=named("Logarithmic decrement δs"),
)
LEAST_DAMPING = Table(
    "damping_stack",
    "Damping of an unlined steel stack",
    "damping",
    "single_source",
    0.012,
    headings=named("Logarithmic decrement δs"),
)


class Dynamics(Section):
    """The fields from which cscd is calculated. Without a frequency, the others are refused."""

    natural_frequency: Any = Quantity(
        "Natural frequency", "frequency", 0.02, 100, "Along the wind, to calculate cscd.", clause="frequency"
    )
    damping_ratio = Quantity("Damping ratio", None, 0.001, 0.3, "0.02 is 2% of critical. Or give log_decrement.")
    log_decrement = Quantity(
        "Logarithmic decrement δs", None, 0.005, 2, "Structural damping, with that of any damper.", clause="damping"
    )

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _damping_has_a_frequency(self, _structure: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        faults = {}
        given = [name for name in ("damping_ratio", "log_decrement", "mass_per_metre") if name in sent]
        if given and "natural_frequency" not in sent:
            faults["natural_frequency"] = [f"Required with {given[0]}. Give it in Hz."]
        if "damping_ratio" in sent and "log_decrement" in sent:
            faults["log_decrement"] = ["Give damping_ratio or log_decrement, not both."]
        raise_any(faults)


class UprightDynamics(Dynamics):
    """Those fields, and the mass from which an upright structure's aerodynamic damping is calculated."""

    mass_per_metre = Quantity(
        "Mass me (kg/m)", None, 1, 1e8, "Equivalent mass per metre of height, to count aerodynamic damping."
    )


class Body(NamedTuple):
    """A structure as the wind sees it."""

    b: float
    h: float
    base: float = 0.0  # the gap under it
    cf: float = 0.0  # its force coefficient on the whole of b × h, for aerodynamic damping


def cscd_of_building(profile: Profile, body: Body, depth: float, direction: str) -> Term:
    """The structural factor cscd of a building or a canopy: 1 where that is allowed, or else calculated (§6.2)."""
    sheet = profile.sheet
    structure = profile.site.structure
    if "natural_frequency" in structure:
        return _at_given_frequency(profile, body, structure["natural_frequency"][direction], BUILDING_DAMPING)
    if given := sheet.override("cscd"):
        return _take_override(sheet, given)
    if _check_low(sheet, body.h):
        return _take_as_1(sheet)
    if structure.get("enclosure") == "open":
        return _at_worst_frequency(profile, body, body.h, BUILDING_DAMPING)
    if _check_stocky(sheet, "building", body.h, depth):
        sheet.warn(
            "may_be_flexible",
            "cscd = 1 holds for a framed building with structural walls. For any other, give natural_frequency.",
        )
        return _take_as_1(sheet)
    if not at_least(body.h, sheet.units.m(_ESTIMATED_FROM_M)):
        return _at_worst_frequency(profile, body, body.h, BUILDING_DAMPING)
    n1 = _estimated_frequency(sheet, body.h)
    return _record_cscd(sheet, "cscd_formula", greatest(_Response(profile, body, BUILDING_DAMPING).work_cscd(n1), 1))


def cscd_of_structure(
    profile: Profile, body: Body, *, slenderness: float = 0.0, is_round_chimney: bool = False
) -> Term:
    """The structural factor cscd of any other structure: 1 if it is low and stocky, or else calculated (§6.2).

    `slenderness` is a member's or a shaft's length over its least width.
    """
    sheet = profile.sheet
    structure = profile.site.structure
    sheet.section = "Structural factor"
    if "natural_frequency" in structure:
        return _at_given_frequency(profile, body, structure["natural_frequency"], LEAST_DAMPING)
    if given := sheet.override("cscd"):
        return _take_override(sheet, given)
    top = body.base + body.h
    if is_round_chimney and _check_stocky(sheet, "round chimney", top, body.b):
        return _take_as_1(sheet)
    _, slenderest = STOCKY.values["round chimney"]
    if at_least(slenderness, slenderest):
        return _at_worst_frequency(profile, body, max(top, body.b), LEAST_DAMPING)
    if at_least(top, slenderest * body.b) or not _check_low(sheet, top):
        return _at_worst_frequency(profile, body, top, LEAST_DAMPING)
    sheet.assume(
        f"The structure is under {LOW_M} m and not slender, and takes cscd = 1 as a building of its height may."
    )
    return _take_as_1(sheet)


def _check_low(sheet: Worksheet, h: float) -> bool:
    """Whether the structure is low enough for cscd = 1. If it is, the check is recorded (§6.2)."""
    if at_least(h, sheet.units.m(LOW_M)):
        return False
    sheet.check("cscd may be 1", "cscd", f"h = {sheet.units.text(h, 'length')}, under {LOW_M} m", passed=True)
    return True


def _check_stocky(sheet: Worksheet, kind: str, h: float, depth: float) -> bool:
    """Whether a building or a round chimney is stocky enough for cscd = 1. If it is, the check is recorded (§6.2)."""
    highest, slenderest = STOCKY.values[kind]
    if at_least(h, sheet.units.m(highest)) or at_least(h / depth, slenderest):
        return False
    sheet.use(STOCKY)
    detail = f"a {kind} under {highest} m, with h/d = {h / depth:.3g}, under {slenderest:g}"
    sheet.check("cscd may be 1", "cscd", detail, passed=True)
    return True


def _estimated_frequency(sheet: Worksheet, h: float) -> Term:
    """The natural frequency n1 of a tall building, from its height alone (§F.2)."""
    estimate = sheet.use(FREQUENCY) / sheet.units.in_si(symbol("h", h), "length")
    n1 = sheet.step("n1", "Estimated frequency", "frequency", estimate, "frequency")
    sheet.warn(
        "frequency_estimated",
        "The building is too tall or slender for cscd = 1. Its frequency is estimated by a rule for multi-storey "
        "buildings over 50 m, and cscd is kept at 1 or more. Give natural_frequency and its damping.",
    )
    return n1


def _at_given_frequency(profile: Profile, body: Body, n1: float, default_damping: Table[float]) -> Term:
    """cscd at the engineer's own frequency (Eq. (6.1))."""
    sheet = profile.sheet
    calculated = _Response(profile, body, default_damping).work_cscd(symbol("n1", n1))
    if "frames" in profile.site.structure and calculated.value < 1:
        sheet.assume("cscd is kept at 1 or more. It falls with the building's size, and one frame is far smaller.")
        calculated = greatest(calculated, 1)
    cscd = _record_cscd(sheet, "cscd_formula", calculated)
    if cscd.value < _LOW_CSCD and not sheet.override("cscd"):
        sheet.warn(
            "low_structural_factor",
            f"cscd is under {_LOW_CSCD}. The standard sets no lower limit, but your national annex may. If it does, "
            "enter that value as overrides.cscd.",
        )
    return cscd


def _at_worst_frequency(profile: Profile, body: Body, length: float, damping: Table[float]) -> Term:
    """The greatest cscd over every frequency that is credible for a structure of this height or span (Eq. (6.1))."""
    sheet = profile.sheet
    sheet.check("cscd may be 1", "cscd", "the structure is tall or slender, and no frequency was given", passed=False)
    sag = _SOFTEST_SAG * sheet.units.in_si(symbol("l", length), "length")
    softest = sqrt(symbol("g", _GRAVITY) / sag) / (2 * _PI)
    note = "assumed; l: its height or span"
    lowest = sheet.step("nmin", "Lowest credible frequency", "", softest, "frequency", note=note)
    frequencies = [lowest.value]
    while frequencies[-1] < _HIGHEST_HZ:
        frequencies.append(frequencies[-1] * _FREQUENCY_RATIO)
    response = _Response(profile, body, damping)
    worst = constant(max(frequencies, key=response.cscd_at))
    n1 = sheet.step("n1", "Worst frequency", "", worst, "frequency", note="of those from nmin up")
    cscd = _record_cscd(sheet, "cscd_formula", greatest(response.work_cscd(n1), 1))
    sheet.assume(
        "No frequency was given, so cscd is the greatest over all credible ones. The lowest is that of a structure "
        "which its own weight, turned along the wind, would deflect by a tenth of its height or span. That limit is "
        "Gustline's, not the standard's."
    )
    sheet.warn(
        "may_be_flexible",
        "The standard does not allow cscd = 1 for this structure, and no frequency was given. cscd is taken at the "
        "worst credible frequency, with low damping, so the loads may be several times too high. To lower them, give "
        "natural_frequency and log_decrement, with mass_per_metre where the structure has that field.",
    )
    return cscd


def _take_override(sheet: Worksheet, given: Term) -> Term:
    cscd = sheet.step("cscd", "Structural factor", "cscd", given, note="overridden")
    sheet.publish("cscd", cscd)
    return cscd


def _take_as_1(sheet: Worksheet) -> Term:
    return _record_cscd(sheet, "cscd", constant(1))


def _record_cscd(sheet: Worksheet, clause: str, term: Term) -> Term:
    """The structural factor cscd as a step that the engineer may override."""
    cscd = sheet.factor("cscd", "Structural factor", clause, term)
    sheet.publish("cscd", cscd)
    return cscd


class _Response:
    """A body's response to gusts (§B.1, §B.2). The constructor records the steps that need no frequency."""

    def __init__(self, profile: Profile, body: Body, default_damping: Table[float]) -> None:
        sheet = profile.sheet
        self._profile = profile
        self._body = body
        self._default_damping = default_damping
        self._constants = sheet.use(ANNEX_B)
        self._b = symbol("b", body.b)
        self._h = symbol("h", body.h)
        zs = _reference_height(profile, body)
        at_zs = profile.at(zs.value)
        self._vm = sheet.step("vm", "Mean wind velocity at zs", "vm", constant(at_zs.vm.value), "speed")
        self._Iv = sheet.step("Iv", "Turbulence intensity at zs", "Iv", constant(at_zs.Iv.value))
        self._L = _turbulent_length_scale(profile, zs, self._constants)
        background = sqrt(1 / (1 + 0.9 * ((self._b + self._h) / self._L) ** 0.63))
        self._B = sheet.step("B", "Background factor", "response", background)
        sheet.assume("The response is that of the first mode along the wind, which is taken to keep one sign.")

    def work_cscd(self, n1: Term) -> Term:
        """cscd at one frequency, with its steps recorded."""
        return self._cscd(n1, self._profile.sheet.step)

    def cscd_at(self, n1: float) -> float:
        """The same, with no steps."""
        return self._cscd(constant(n1), _unrecorded).value

    def _cscd(self, n1: Term, step: _Step) -> Term:
        """The structural factor cscd from the background and the resonant response (Eq. (6.1))."""
        units = self._profile.sheet.units
        L, B, Iv = self._L, self._B, self._Iv
        fL = step(
            "fL", "Reduced frequency", "turbulence", n1 * units.in_si(L, "length") / units.in_si(self._vm, "speed")
        )
        SL = step("SL", "Spectral density", "turbulence", 6.8 * fL / (1 + 10.2 * fL) ** (constant(5) / 3))
        Rh = _admittance(step, self._h, fL, L)
        Rb = _admittance(step, self._b, fL, L)
        decrement = _logarithmic_decrement(self._profile, self._body, n1, self._vm, self._default_damping)
        delta = step("δ", "Logarithmic decrement", "damping", decrement)
        R = step("R", "Resonance factor", "response", sqrt(_PI**2 / (2 * delta) * SL * Rh * Rb))
        kp = _peak_factor(step, n1, B, R, self._constants)
        multiplier: float = self._profile.site.parameters["peak_multiplier"]
        return (1 + 2 * kp * Iv * sqrt(B**2 + R**2)) / (1 + multiplier * Iv)


def _unrecorded(_symbol: str, _name: str, _clause: str, term: Term, *_kind: Any, **_options: Any) -> Term:
    """Takes the place of `Worksheet.step` in a trial."""
    return constant(term.value)


def _reference_height(profile: Profile, body: Body) -> Term:
    """The reference height zs of the structural factor (Figure 6.1)."""
    h = symbol("h", body.h)
    share_if_upright, share_if_raised = profile.sheet.use(REFERENCE_HEIGHT)
    if body.base:
        h1 = symbol("h1", body.base)
        zs = greatest(share_if_upright * (h1 + h), h1 + share_if_raised * h, profile.zmin)
    else:
        zs = greatest(share_if_upright * h, profile.zmin)
    return profile.sheet.step("zs", "Reference height", "zs", zs, "length")


def _turbulent_length_scale(profile: Profile, zs: Term, constants: Mapping[str, float]) -> Term:
    """The turbulent length scale L at zs (§B.1)."""
    sheet = profile.sheet
    units = sheet.units
    alpha = sheet.step("α", "Exponent", "turbulence", 0.67 + 0.05 * ln(units.in_si(profile.z0, "length")), minor=True)
    z_displaced = greatest(zs - profile.hdis, profile.zmin) if profile.hdis else zs
    scale = units.m(constants["length_m"]) * (z_displaced / units.m(constants["height_m"])) ** alpha
    return sheet.step("L", "Turbulent length scale", "turbulence", scale, "length")


def _admittance(step: _Step, size: Term, fL: Term, L: Term) -> Term:
    """The aerodynamic admittance Rh or Rb, where `size` is h or b (§B.2)."""
    eta = step(f"η{size.name}", f"Reduced size, of {size.name}", "response", 4.6 * size * fL / L, minor=True)
    admittance = 1 / eta - (1 - exp(-(2 * eta))) / (2 * eta**2)
    return step(f"R{size.name}", f"Admittance, over {size.name}", "response", admittance)


def _peak_factor(step: _Step, n1: Term, B: Term, R: Term, constants: Mapping[str, float]) -> Term:
    """The peak factor kp, from the up-crossing frequency ν (§B.2)."""
    crossings = greatest(n1 * sqrt(R**2 / (B**2 + R**2)), constants["least_frequency"])
    nu = step("ν", "Up-crossing frequency", "response", crossings, "frequency")
    root = sqrt(2 * ln(constants["seconds"] * nu))
    return step("kp", "Peak factor", "response", greatest(root + 0.6 / root, constants["least_peak"]))


def _logarithmic_decrement(profile: Profile, body: Body, n1: Term, vm: Term, default: Table[float]) -> Term:
    """The logarithmic decrement δ: structural damping, with aerodynamic damping if the mass is given (§F.5)."""
    sheet = profile.sheet
    units = sheet.units
    structure: Mapping[str, Any] = profile.site.structure
    if "damping_ratio" in structure:
        delta = 2 * _PI * symbol("ζ", structure["damping_ratio"])
    elif "log_decrement" in structure:
        delta = symbol("δs", structure["log_decrement"])
    else:
        delta = symbol("δs", sheet.use(default))
        sheet.assume(f"No damping was given. {default.title} is taken: δs = {default.values}.")
    if "mass_per_metre" in structure:
        cf = symbol("cf", body.cf)
        b = units.in_si(symbol("b", body.b), "length")
        me = symbol("me", structure["mass_per_metre"])
        delta += cf * profile.site.density * b * units.in_si(vm, "speed") / (2 * n1 * me)
    return delta
