"""The gust-effect factor, rigid or flexible."""

from typing import NamedTuple

from gustline.core.terms import Term, constant, exp, greatest, ln, sqrt, symbol
from gustline.core.units import at_most
from gustline.core.worksheet import Worksheet
from gustline.standards.asce7.site_tables import Terrain

RIGID_G = 0.85
_PEAK_FACTOR = 3.4
_LOW_RISE_FT = 60


class StructureSize(NamedTuple):
    """A structure's height h, its width B across the wind, and its depth L along the wind."""

    h: Term
    B: float
    L: float


class Dynamics(NamedTuple):
    """A flexible structure's natural frequency in Hz, and its damping as a ratio of critical."""

    n1: float
    damping: float


class Response(NamedTuple):
    """The parts of Gf that also give a flexible building's eccentricity."""

    Iz: Term
    background: Term  # gQ Q
    resonant: Term  # gR R


class Gust(NamedTuple):
    """The gust-effect factor. Only a flexible structure has a `response`."""

    G: Term
    response: Response | None = None


def is_up_to_60_ft(sheet: Worksheet, h: Term) -> bool:
    """Whether h is within the height of the low-rise provisions (§26.2)."""
    return at_most(h.value, sheet.units.ft(_LOW_RISE_FT))


def standard_gust_factor(sheet: Worksheet) -> Term:
    """The gust-effect factor of 0.85 that a rigid structure may take (§26.11.1)."""
    return sheet.factor("G", "Gust-effect factor", "gust", constant(RIGID_G), note="rigid structure")


def for_frames(sheet: Worksheet, calculated: Gust) -> Gust:
    """A calculated factor, kept at 0.85 or more. It falls with the building's size, and one frame is far smaller."""
    if calculated.G.value >= RIGID_G:
        return calculated
    least = greatest(calculated.G, RIGID_G)
    G = sheet.step(calculated.G.name, "Gust-effect factor, with frames", "", least, note="no relief for size")
    return calculated._replace(G=G)


class _Turbulence(NamedTuple):
    z: Term
    Iz: Term
    Lz: Term
    Q: Term


def _turbulence(sheet: Worksheet, terrain: Terrain, size: StructureSize) -> _Turbulence:
    """The equivalent height, and Iz, Lz and Q at that height (§26.11.4)."""
    ft = sheet.units.ft
    clause = "gust_rigid"
    h = size.h
    z = sheet.step("zeq", "Equivalent height", clause, greatest(0.6 * h, symbol("zmin", ft(terrain.z_min))), "length")
    Iz = sheet.step("Iz", "Turbulence intensity", clause, symbol("c", terrain.c) * (ft(33) / z) ** (constant(1) / 6))
    scale = symbol("ℓ", ft(terrain.length_scale)) * (z / ft(33)) ** symbol("ε", terrain.length_exponent)
    Lz = sheet.step("Lz", "Integral length scale", clause, scale, "length")
    Q = sheet.step("Q", "Background response", clause, sqrt(1 / (1 + 0.63 * ((symbol("B", size.B) + h) / Lz) ** 0.63)))
    return _Turbulence(z, Iz, Lz, Q)


def rigid_gust_factor(sheet: Worksheet, terrain: Terrain, size: StructureSize) -> Term:
    """The calculated gust-effect factor G of a rigid structure (§26.11.4)."""
    _, Iz, _, Q = _turbulence(sheet, terrain, size)
    gQ, gv = symbol("gQ", _PEAK_FACTOR), symbol("gv", _PEAK_FACTOR)
    return sheet.factor("G", "Gust-effect factor", "gust_rigid", 0.925 * (1 + 1.7 * gQ * Iz * Q) / (1 + 1.7 * gv * Iz))


def flexible_gust_factor(sheet: Worksheet, terrain: Terrain, size: StructureSize, V: Term, dynamics: Dynamics) -> Gust:
    """The gust-effect factor Gf of a flexible structure (§26.11.5)."""
    clause = "gust_flexible"
    z, Iz, Lz, Q = _turbulence(sheet, terrain, size)
    n1 = symbol("n1", dynamics.n1)
    beta = symbol("β", dynamics.damping)
    Vz = _mean_hourly_speed(sheet, terrain, z, V)
    N1 = sheet.step("N1", "Reduced frequency", clause, n1 * Lz / Vz)
    Rn = sheet.step("Rn", "Spectral factor", clause, 7.47 * N1 / (1 + 10.3 * N1) ** (constant(5) / 3))

    def size_factor(length: Term, multiple: float) -> Term:
        name = length.name
        eta = sheet.step(f"η{name}", f"Reduced size, on {name}", clause, multiple * n1 * length / Vz, minor=True)
        # Near zero the formula loses its digits, and its limit is 1.
        admittance = 1 / eta - (1 - exp(-(2 * eta))) / (2 * eta**2) if eta.value > 1e-4 else constant(1)
        return sheet.step(f"R{name}", f"Size factor, on {name}", clause, admittance)

    Rh = size_factor(symbol("h", size.h.value), 4.6)
    RB = size_factor(symbol("B", size.B), 4.6)
    RL = size_factor(symbol("L", size.L), 15.4)
    R = sheet.step("R", "Resonant response", clause, sqrt(Rn * Rh * RB * (0.53 + 0.47 * RL) / beta))
    cycles = sqrt(2 * ln(3600 * n1))
    gR = sheet.step("gR", "Resonant peak factor", clause, cycles + 0.577 / cycles)
    gQ, gv = symbol("gQ", _PEAK_FACTOR), symbol("gv", _PEAK_FACTOR)
    response = Response(Iz, background=gQ * Q, resonant=gR * R)
    Gf = 0.925 * (1 + 1.7 * Iz * sqrt(response.background**2 + response.resonant**2)) / (1 + 1.7 * gv * Iz)
    sheet.assume("Gf is for the response along the wind. Across-wind response and vortex shedding are not covered.")
    return Gust(sheet.factor("Gf", "Gust-effect factor, flexible", clause, Gf, key="G"), response)


def _mean_hourly_speed(sheet: Worksheet, terrain: Terrain, z: Term, V: Term) -> Term:
    """The mean hourly wind speed Vz at the equivalent height z, in ft/s or m/s (§26.11.5)."""
    mean = symbol("bm", terrain.mean_factor) * (z / sheet.units.ft(33)) ** symbol("αm", terrain.mean_exponent) * V
    if sheet.units.id == "us":
        return sheet.step("Vz", "Mean hourly speed, in ft/s", "gust_flexible", mean * 88 / 60)
    return sheet.step("Vz", "Mean hourly speed, in m/s", "gust_flexible", mean)


def eccentricity(response: Response, eQ: Term, eR: Term) -> Term:
    """The eccentricity e of a flexible building's torsional load cases (Eq. 27.3-4)."""
    Iz, background, resonant = response
    numerator = eQ + 1.7 * Iz * sqrt((background * eQ) ** 2 + (resonant * eR) ** 2)
    denominator = 1 + 1.7 * Iz * sqrt(background**2 + resonant**2)
    return numerator / denominator
