"""Wind along the ridge on the transverse frames of an open or partially enclosed building with a gable roof."""

from dataclasses import replace
from typing import NamedTuple

from gustline.core.errors import Fault, InvalidRequest
from gustline.core.table_headings import named, stated
from gustline.core.tables import Table
from gustline.core.terms import Term, constant, greatest, symbol
from gustline.core.units import at_most
from gustline.geometry.building import Wind
from gustline.geometry.framing import grid_of
from gustline.geometry.polygons import Plane, area, area_and_centroid, clip
from gustline.loads.loadings import Base, PointLoad, SurfaceLoad, WindLoadings
from gustline.standards.asce7 import envelope_tables, frequency, velocity
from gustline.standards.asce7.basis import DesignBasis
from gustline.standards.asce7.cladding_coefficients import low_rise_zone_width
from gustline.standards.asce7.site_tables import RAISED_KZ_FLOORS_FT

_POINTER = "/structure/open_frames"
_STEEPEST = 45  # degrees
_FROM_FRONT = Plane(1, 0, 0)  # in the end wall's elevation


class _Factors(NamedTuple):
    KB_at_zero: float
    KB_per_ft: float
    least_KB: float
    least_KS: float
    KS_per_frame: float
    fewest_frames: int
    on_solidity: float
    solidity_power: float


FACTORS = Table(
    "frame_factors",
    "Transverse frames: width factor KB and shielding factor KS",
    "frames",
    "corroborated",
    _Factors(1.8, 0.01, 0.8, 0.60, 0.073, 3, 1.25, 1.8),
    headings=named(
        "KB at B = 0",
        "Fall of KB for each ft of B",
        "Least KB",
        "KS with the fewest frames, at φ = 0",
        "Rise of KS for each further frame",
        "Fewest frames counted",
        "Factor on the term in φ",
        "Power of φ",
    )
    + stated("The force is qh × (windward GCpf − leeward GCpf) × KB × KS × the whole end wall's area."),
)


def check_scope(basis: DesignBasis) -> None:
    """Refuses frames on a building that §28.3.7 does not cover, and says what is left out without them."""
    sheet, building = basis.sheet, basis.building
    frames = basis.storm.structure.get("open_frames")
    _say_what_is_left_out(basis, has_frames=frames is not None)
    if frames is None:
        return
    if basis.enclosure == "enclosed" or building.roof_shape != "gable" or not at_most(building.slope, _STEEPEST):
        detail = f"The force on frames is for a gable roof up to {_STEEPEST}°, on a building that is not enclosed."
        raise sheet.refusal(_POINTER, "frames", f"{detail} Remove them.")
    if basis.purpose is velocity.ENVELOPE:
        raise sheet.refusal(_POINTER, "frames", "Frames are calculated with the directional procedure. Choose that.")
    grid = grid_of(basis.storm.structure)
    if grid and frames["count"] < len(grid.frames):
        detail = f"The frames' bays make {len(grid.frames)} frames. Give at least that many."
        raise InvalidRequest(Fault(f"{_POINTER}/count", detail))
    AE = area(building.end_wall)
    if not at_most(frames["solid_area"], AE):
        detail = f"At most the whole end wall's area, {sheet.units.text(AE, 'area')}."
        raise InvalidRequest(Fault(f"{_POINTER}/solid_area", detail))
    if not frequency.is_low_rise(sheet, basis.h, building.least_width):
        clause = sheet.clauses["frames"]
        sheet.warn(
            "method_extended", f"The force on the frames ({clause}) is for a low-rise building. This is not one."
        )


def _say_what_is_left_out(basis: DesignBasis, *, has_frames: bool) -> None:
    sheet = basis.sheet
    hint = ""
    if basis.edition.has("frames") and basis.building.roof_shape == "gable" and not has_frames:
        hint = (
            f" {sheet.clauses['frames']} requires a force on transverse frames under wind along the ridge. Give "
            "structure.open_frames to have it calculated."
        )
    add = "Add the wind on columns, beams, fascias and anything sheltered"
    if basis.enclosure == "open" and has_frames:
        sheet.warn("open_frame_not_included", f"Across the ridge, the loads are those on the roof alone. {add}.")
    elif basis.enclosure == "open":
        alone = f"The loads are those on the roof alone. {add}; along the length, that is the whole base shear."
        sheet.warn("open_frame_not_included", alone + hint)
    elif hint and basis.enclosure != "enclosed":
        sheet.warn("open_frame_not_included", f"The end walls are loaded as those of a closed box.{hint}")


def with_frames(basis: DesignBasis, wind: Wind, loadings: WindLoadings) -> list[WindLoadings]:
    """One wind's loadings, with any force on the frames (§28.3.7). It acts together with the roof's pressures.

    A building with walls keeps its load case 1, and gets a second in which the force replaces the end walls' pressures.
    """
    if wind.direction != "along_length" or "open_frames" not in basis.storm.structure:
        return [loadings]
    force = _force(basis, wind)
    if basis.enclosure == "open":
        return [replace(loadings, loads=[*loadings.loads, force])]
    end_walls = ("windward_wall", "leeward_wall")
    others = [load for load in loadings.loads if isinstance(load, SurfaceLoad) and load.surface not in end_walls]
    return [loadings, replace(loadings, case="frames", loads=[*others, force])]


def _force(basis: DesignBasis, wind: Wind) -> PointLoad:
    """The force F on all the frames, at the centroid of the end wall (Eq. 28.3-3, Eq. 28.3-4)."""
    sheet, building = basis.sheet, basis.building
    qh = _qh(basis)
    whole, (_, z) = area_and_centroid(building.end_wall)
    AE = sheet.step("AE", "End wall, as if enclosed", "frames", constant(whole), "area")
    windward, leeward = _mean_coefficients(basis, AE)
    KB, KS = _factors(basis, AE)
    pressure = basis.storm.with_Kd(qh) * (windward - leeward) * KB * KS
    p = sheet.step("p", "Pressure on the frames", "frames", pressure, "pressure")
    F = sheet.step("F", "Force on the frames", "frames", sheet.units.force(p * AE), "force", note="at AE's centroid")
    return Base.of(building).downwind(wind, "frames", z, F.value, area=whole)


def _qh(basis: DesignBasis) -> Term:
    """The envelope procedure's qh: in the worst exposure, with its floor on Kz (Table 26.10-1)."""
    main = basis.worst_profile
    if main.exposure not in RAISED_KZ_FLOORS_FT:
        return main.qh
    section = basis.sheet.section
    profile = basis.storm.profile(main.exposure, basis.h, basis.top, velocity.ENVELOPE, " for the frames")
    basis.sheet.section = section
    return profile.qh


def _mean_coefficients(basis: DesignBasis, AE: Term) -> tuple[Term, Term]:
    """GCpf of the windward and the leeward end wall, each averaged over its area (Fig. 28.3-1)."""
    sheet, building = basis.sheet, basis.building
    table = sheet.use(envelope_tables.LONGITUDINAL)
    a = low_rise_zone_width(basis, symbol("Bmin", building.least_width))
    end_zone = constant(area(clip(building.end_wall, _FROM_FRONT.within(a.value))))
    note = f"{sheet.units.text(a.value, 'length')} wide"
    Ae = sheet.step("Ae", "End wall's zone 5E or 6E", "gcpf", end_zone, "area", note=note)

    def GCpf(zone: str) -> Term:
        return sheet.override(f"GCpf_{zone}") or constant(table[zone])

    def mean(zone: str, subscript: str, name: str) -> Term:
        weighted = (GCpf(zone) * (AE - Ae) + GCpf(f"{zone}E") * Ae) / AE
        return sheet.step(f"GCpf_{subscript}", name, "frames", weighted)

    return mean("5", "w", "Windward end wall, mean"), mean("6", "l", "Leeward end wall, mean")


def _factors(basis: DesignBasis, AE: Term) -> tuple[Term, Term]:
    """The frame width factor KB and the shielding factor KS (§28.3.7)."""
    sheet, frames = basis.sheet, basis.storm.structure["open_frames"]
    table = sheet.use(FACTORS)
    B = symbol("B", basis.building.width)
    B_in_feet = B if sheet.units.id == "us" else B / sheet.units.ft(1)
    by_width = greatest(table.KB_at_zero - table.KB_per_ft * B_in_feet, table.least_KB)
    KB = sheet.step("KB", "Frame width factor", "frames", by_width)
    solidity = sheet.step("φ", "Solidity of the end wall", "frames", symbol("AS", frames["solid_area"]) / AE)
    n = symbol("n", max(frames["count"], table.fewest_frames))
    by_count = table.least_KS + table.KS_per_frame * (n - table.fewest_frames)
    shielding = by_count + table.on_solidity * solidity**table.solidity_power
    return KB, sheet.step("KS", "Shielding factor", "frames", shielding, note=f"n is at least {table.fewest_frames}")
