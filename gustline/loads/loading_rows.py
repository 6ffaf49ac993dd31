"""Every loading written out, in each of its senses: the result's `load_cases`, `surface_loads` and `point_loads`."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Literal, NamedTuple

from gustline.core.worksheet import Worksheet
from gustline.geometry.building import Wind
from gustline.geometry.facets import Facet, Vector
from gustline.geometry.polygons import edges, partition, rectangle
from gustline.loads.loadings import Base, Load, PointLoad, SurfaceLoad, WindLoadings, resultant, wind_axis, wind_key


class Image(NamedTuple):
    """A loading as it was calculated, or mirrored in x, in y, or in both."""

    sense: int
    corner: str | None
    flips_x: bool
    flips_y: bool


def add_loading_rows(sheet: Worksheet, base: Base, loadings: WindLoadings) -> None:
    result = sheet.result
    wind = wind_key(loadings.wind)
    internals: dict[Literal["positive", "negative"] | None, float] = {None: 0.0}
    if loadings.internal:
        internals = {"positive": loadings.internal[0], "negative": -loadings.internal[1]}
    roof_cases = loadings.roof_cases or {"": []}
    net = {
        (roof_case, internal): list(_net(base, [*loadings.loads, *roof_cases[roof_case]], internals[internal]))
        for roof_case, internal in product(roof_cases, internals)
    }
    for image, (roof_case, internal) in product(images(loadings), net):
        loads = [_mirrored(base, image, load) for load in net[roof_case, internal]]
        if internal and loadings.lifted_area:
            lift = internals[internal] * loadings.lifted_area / sheet.units.force_divisor
            loads.append(PointLoad("internal", base.centre, (0.0, 0.0, lift)))
        name = f"W{len(result['load_cases']) + 1}"
        force, moment = resultant(loads, base.centre, sheet.units.force_divisor)
        result["load_cases"].append(
            {
                "name": name,
                "direction": wind["direction"],
                "windward_side": wind["windward_side"],
                "sense": image.sense,
                "corner": image.corner,
                "case": loadings.case,
                "roof_case": roof_case or None,
                "internal": internal,
                "force": _plain(force),
                "moment": _plain(moment),
            }
        )
        if loadings.on_both_axes:
            result["load_cases"][-1]["cross_sense"] = -1 if image.flips_x else 1
        for load in loads:
            _add_load(sheet, name, load)


def images(loadings: WindLoadings) -> Iterator[Image]:
    wind = loadings.wind
    dx, dy = wind_axis(wind)
    senses = [1, -1]
    if not loadings.is_reversible or (isinstance(wind, Wind) and not wind.is_reversible):
        senses = [1]
    corners: Sequence[str | None] = [None]
    if loadings.from_a_corner:
        corners = ["front", "back"] if dx else ["left", "right"]
    for sense, corner in product(senses, corners):
        flips_x = corner == "right" or (sense < 0 and dx != 0)
        flips_y = corner == "back" or (sense < 0 and dy != 0)
        # Wind on the high side already blows toward the front.
        yield Image(-sense if dy < 0 else sense, corner, flips_x, flips_y)


def _net(base: Base, loads: list[Load], internal: float) -> Iterator[Load]:
    """With the internal pressure taken off each surface, but for the parts of a roof that overhang the walls."""
    walls = edges(rectangle(0, 0, base.length, base.width)) if internal else []
    for load in loads:
        if isinstance(load, PointLoad) or not (internal and load.inside):
            yield load
            continue
        enclosed = load._replace(pressure=load.pressure - load.inside * internal)
        if load.facet.is_upright:
            yield enclosed
            continue
        for where, polygon in partition(load.polygon, [("inside", walls)], "overhang"):
            yield (enclosed if where == "inside" else load)._replace(polygon=polygon)


def _mirrored(base: Base, image: Image, load: Load) -> Load:
    if not (image.flips_x or image.flips_y):
        return load

    def vector(v: Vector) -> Vector:
        return -v[0] if image.flips_x else v[0], -v[1] if image.flips_y else v[1], v[2]

    def point(p: Vector) -> Vector:
        return base.length - p[0] if image.flips_x else p[0], base.width - p[1] if image.flips_y else p[1], p[2]

    if isinstance(load, PointLoad):
        return load._replace(at=point(load.at), force=vector(load.force))
    origin, first_axis, second_axis, outward = load.facet
    return load._replace(facet=Facet(point(origin), vector(first_axis), vector(second_axis), vector(outward)))


def _add_load(sheet: Worksheet, name: str, load: Load) -> None:
    if isinstance(load, SurfaceLoad):
        heights = [t for _, t in load.polygon]
        sheet.result["surface_loads"].append(
            {
                "load_case": name,
                "surface": load.surface,
                "zone": load.zone,
                "points": [_plain(corner) for corner in load.facet.corners(load.polygon)],
                "pressure": load.pressure + load.gradient * min(heights),
                "pressure_top": load.pressure + load.gradient * max(heights),
            }
        )
    else:
        row_name = f"{load.name}, {load.label}" if load.label else load.name
        sheet.result["point_loads"].append(
            {"load_case": name, "name": row_name, "at": _plain(load.at), "force": _plain(load.force)}
        )


def _plain(vector: Vector) -> list[float]:
    """As JSON has it, with no negative zero."""
    x, y, z = vector
    return [x + 0.0, y + 0.0, z + 0.0]
