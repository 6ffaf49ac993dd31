"""The loadings of a load case with the wind on both axes at once, for a building's frames."""

from collections.abc import Iterator, Sequence
from itertools import product

from gustline.core.display import quoted_case
from gustline.core.worksheet import Worksheet
from gustline.geometry.polygons import clip, edges
from gustline.loads.loading_rows import add_loading_rows
from gustline.loads.loadings import Load, SurfaceLoad, WindLoadings, wind_key
from gustline.loads.overall import Overall
from gustline.loads.partial_loading import PartialCase, PartialLoading


def add_loadings_on_both_axes(sheet: Worksheet, winds: Sequence[Overall], partial: PartialLoading) -> None:
    """Write out each case on both axes that has no torsion and a rule for each point of the roof.

    No rule says which pressures give a torsion. A free roof is left out, since it could have 256 such loadings.
    """
    full = [overall.loadings for overall in winds if overall.loadings.case == partial.of]
    if partial.roof != "point_by_point" or any(loadings.is_free_roof for loadings in full):
        return
    across = [loadings for loadings in full if wind_key(loadings.wind)["direction"] == "along_width"]
    along = [loadings for loadings in full if wind_key(loadings.wind)["direction"] == "along_length"]
    for case in partial.cases:
        if not case.both_axes or case.eccentricity:
            continue
        for pair in product(across, along):
            add_loading_rows(sheet, winds[0].base, _together(case, *pair))
        sheet.assume(
            f"On the members, load case {quoted_case(case.name)} loads each wall as the windward or the leeward wall "
            "of one wind, with no side-wall suction. The walls take the same internal pressure as the roof."
        )


def _together(case: PartialCase, across: WindLoadings, along: WindLoadings) -> WindLoadings:
    """Each wind is symmetric about its own axis, so the mirror images of the two together give every pair of senses."""
    loads = []
    for load in _pressures([*across.loads, *along.loads]):
        if load.surface != "side_wall":
            loads.append(_scaled(load, case.share if load.facet.is_upright else case.share_on_roof))
    roof_cases = {}
    for first, second in product(across.roof_cases, along.roof_cases):
        parts = _greater_suction(across.roof_cases[first], along.roof_cases[second])
        roof_cases[f"{first} across, {second} along"] = [_scaled(part, case.share_on_roof) for part in parts]
    internals = [loadings.internal for loadings in (across, along) if loadings.internal]
    outward = case.share_on_roof * max(positive for positive, _ in internals)
    inward = case.share_on_roof * max(negative for _, negative in internals)
    return WindLoadings(
        across.wind, case.name, loads, roof_cases, (outward, inward), from_a_corner=True, on_both_axes=True
    )


def _greater_suction(first: Sequence[Load], second: Sequence[Load]) -> Iterator[SurfaceLoad]:
    for one, other in product(_pressures(first), _pressures(second)):
        if one.facet == other.facet and (overlap := clip(one.polygon, *edges(other.polygon))):
            yield min(one, other, key=lambda load: load.pressure)._replace(polygon=overlap)


def _pressures(loads: Sequence[Load]) -> Iterator[SurfaceLoad]:
    for load in loads:
        assert isinstance(load, SurfaceLoad), "A force has no place in a rule that goes by surfaces."
        yield load


def _scaled(load: SurfaceLoad, share: float) -> SurfaceLoad:
    return load._replace(pressure=share * load.pressure, gradient=share * load.gradient)
