"""The cladding table: a row for each component, surface and zone, with one of each surface worked."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from gustline.core.display import words
from gustline.core.errors import Fault, InvalidRequest
from gustline.core.result import Cladding
from gustline.core.terms import Term, greatest, least, symbol
from gustline.core.units import at_most
from gustline.core.worksheet import Worksheet

AreaRule = Callable[[Worksheet, Mapping[str, Any]], Term]


class Component(NamedTuple):
    name: str
    A: Term
    surface: str | None = None
    height: float | None = None
    is_typical: bool = False
    width: float | None = None  # tributary


class Action(NamedTuple):
    """One sign of load on one zone: its coefficient, and the pressure that follows from it."""

    coefficient: Term
    pressure: Callable[[Term], Term]


class Surface(NamedTuple):
    """How a standard loads the cladding of one surface. `present` names the zones that have room on it.

    `patch_areas` is for a standard whose local pressures act on patches: for each zone that has them, the area up to
    which they all apply. A patch may lie on any part of a larger member, so its line load is read at that area.
    """

    zones: Sequence[str]
    present: set[str]
    symbol: str
    coefficient_clause: str
    pressure_clause: str
    actions: Callable[[str, Component], tuple[Action, Action]]  # positive, negative
    varies_with_height: bool = False
    patch_areas: Mapping[str, float] | None = None


class Pressures(NamedTuple):
    positive: float
    negative: float


class CladdingMethod(NamedTuple):
    """How one storm loads the cladding. Members and openings are read from it after the table is made."""

    sheet: Worksheet
    surfaces: Mapping[str, Surface]
    components: Sequence[Component]  # the request's
    minimum: float

    def pressures(self, name: str, zone: str, area: float, heights: tuple[float, float] | None) -> Pressures:
        """The worst net pressures on a member or an opening, between two heights or else at any height."""
        surface = self.surfaces[name]
        to_read: list[float | None] = [None]
        if heights and surface.varies_with_height:
            # On a hill or in a tornado, the greatest pressure need not be at the top.
            foot, top = heights
            between = {point["z"] for point in self.sheet.result["profile"] if foot < point["z"] < top}
            to_read = [foot, (foot + top) / 2, top, *between]
        A = symbol("A", area)
        found = [_on_member(surface, zone, Component("", A, height=z), self.minimum) for z in to_read]
        return Pressures(max(each.positive for each in found), min(each.negative for each in found))


def _on_member(surface: Surface, zone: str, component: Component, minimum: float) -> Pressures:
    if surface.patch_areas and zone in surface.patch_areas:
        component = component._replace(A=symbol("A", min(component.A.value, surface.patch_areas[zone])))
    positive, negative = (action.pressure(action.coefficient).value for action in surface.actions(zone, component))
    if minimum:
        return Pressures(max(positive, minimum), min(negative, -minimum))
    return Pressures(positive, negative)


def typical_components(areas: Iterable[float]) -> list[Component]:
    return [Component("Typical", symbol("A", area), is_typical=True) for area in areas]


def tributary_area(clause: str) -> AreaRule:
    """Span × width, for a standard that has no one-third rule."""

    def work(sheet: Worksheet, given: Mapping[str, Any]) -> Term:
        area = symbol("s", given["span"]) * symbol("w", given["width"])
        return sheet.step("A", f"Tributary area of {given['name']}", clause, area, "area")

    return work


def given_components(
    sheet: Worksheet,
    request: Mapping[str, Any],
    surfaces: Mapping[str, Surface],
    top: float,
    effective_area: AreaRule,
) -> Iterator[Component]:
    """The request's components. `effective_area` is the standard's rule for one that has a span and a width."""
    for index, given in enumerate(request.get("components", [])):
        surface, height = given.get("surface"), given.get("height")
        field = "surface"
        if surface is None and "place" in given:
            field = "place"
            surface = "wall" if "wall" in given["place"] else "roof"
        if surface not in (None, *surfaces):
            detail = f"This structure has cladding pressures only for: {', '.join(surfaces)}."
            raise InvalidRequest(Fault(f"/components/{index}/{field}", detail))
        if height is not None and not at_most(height, top):
            detail = f"At most the top of the walls, {sheet.units.text(top, 'length')}."
            raise InvalidRequest(Fault(f"/components/{index}/height", detail))
        A = symbol("A", given["effective_area"]) if "effective_area" in given else effective_area(sheet, given)
        yield Component(given["name"], A, surface, height, width=given.get("width"))


def add_rows(
    sheet: Worksheet,
    surfaces: Mapping[str, Surface],
    given: Sequence[Component],
    typical: Sequence[Component],
    minimum: float = 0.0,
) -> None:
    """Fill `cladding` with the given components, or else with the typical ones. `minimum` holds in either sense.

    Where components take its place, the table over the usual areas goes in `typical_cladding`.
    """
    sheet.cladding_methods.append(CladdingMethod(sheet, surfaces, given, minimum))
    # Of the usual areas, one near the middle is worked: it lies on the sloping part of the curves.
    worked = given or [typical[max(len(typical) // 2 - 1, 0)]]
    for component in given or typical:
        for name, surface in surfaces.items():
            if component.surface in (None, name):
                show = component in worked and sheet.first_time("cladding", name)
                sheet.result["cladding"] += [
                    _row(sheet, component, name, surface, zone, minimum, show) for zone in surface.zones
                ]
    if given:
        _add_typical_rows(sheet, surfaces, typical, minimum)


def _add_typical_rows(
    sheet: Worksheet, surfaces: Mapping[str, Surface], typical: Sequence[Component], minimum: float
) -> None:
    for component in typical:
        for name, surface in surfaces.items():
            try:
                rows = [_row(sheet, component, name, surface, zone, minimum, False) for zone in surface.zones]
            except InvalidRequest as refusal:
                # No component asked for this surface, so its lack of a coefficient must not refuse the request.
                sheet.warn(
                    "cladding_not_covered",
                    f"No typical pressures are given for the {words(name)}. {refusal.faults[0].detail}",
                )
                continue
            sheet.result["typical_cladding"] += rows


def _row(
    sheet: Worksheet, component: Component, name: str, surface: Surface, zone: str, minimum: float, show: bool
) -> Cladding:
    coefficients, pressures = [], []
    is_last = zone == surface.zones[-1]
    for action, sign in zip(surface.actions(zone, component), ("positive", "negative"), strict=True):
        coefficient = symbol(surface.symbol, action.coefficient.value) if show else action.coefficient
        pressure = action.pressure(coefficient)
        value = pressure.value
        if minimum:
            value = max(value, minimum) if sign == "positive" else min(value, -minimum)
        if show and (sign == "negative" or is_last):
            if minimum:
                pressure = greatest(pressure, minimum) if sign == "positive" else least(pressure, -minimum)
            label = f"{name.replace('_', ' ').capitalize()} zone {zone}, {sign}"
            minor = not is_last or sign == "positive"
            note = f"A = {sheet.units.text(component.A.value, 'area')}"
            sheet.step(surface.symbol, label, surface.coefficient_clause, action.coefficient, note=note, minor=minor)
            sheet.step("p", f"{label}: net", surface.pressure_clause, pressure, "pressure", minor=minor)
        coefficients.append(coefficient.value)
        pressures.append(value)
    asd = sheet.result["allowable_stress_factor"]
    row: Cladding = {
        "component": component.name,
        "typical": component.is_typical,
        "surface": name,
        "zone": zone,
        "area": component.A.value,
        "z": component.height if surface.varies_with_height else None,
        "positive_coefficient": coefficients[0],
        "negative_coefficient": coefficients[1],
        "positive": pressures[0],
        "negative": pressures[1],
        "positive_is_minimum": bool(minimum) and pressures[0] == minimum,
        "negative_is_minimum": bool(minimum) and pressures[1] == -minimum,
        "positive_asd": asd * pressures[0],
        "negative_asd": asd * pressures[1],
        "present": zone in surface.present,
        "width": component.width,
        "positive_line_load": None,
        "negative_line_load": None,
        "positive_line_load_asd": None,
        "negative_line_load_asd": None,
    }
    if component.width is not None:
        positive, negative = _on_member(surface, zone, component, minimum) if surface.patch_areas else pressures
        row["positive_line_load"] = positive * component.width
        row["negative_line_load"] = negative * component.width
        row["positive_line_load_asd"] = asd * positive * component.width
        row["negative_line_load_asd"] = asd * negative * component.width
    return row
