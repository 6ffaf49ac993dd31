"""The parts of a request that every standard shares."""

import math
from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, validates_schema

from gustline.core.errors import quoted
from gustline.core.units import UNIT_SYSTEMS, at_least
from gustline.geometry.building import DIRECTIONS, GROUND_NAME, ROOF_SHAPES
from gustline.geometry.walls import WALLS
from gustline.schema.fields import (
    Choice,
    Count,
    Described,
    Flag,
    Many,
    Part,
    Quantity,
    Section,
    Text,
    as_sent,
    needed,
    only_for,
    raise_any,
    request_units,
)

MAX_STOREYS = 200
MAX_SPANS = 30
MAX_COMPONENTS = 100
MAX_HEIGHT_FT = 3280
MAX_PLAN_FT = 10_000
_STOREY_SUM_TOLERANCE = 0.001  # lets 3 × 3.333 m make 10 m


class Project(Section):
    name = Text("Project")
    number = Text("Project number", max_length=40)
    client = Text("Client")
    location = Text("Location")
    prepared_by = Text("Prepared by", max_length=80)
    checked_by = Text("Checked by", max_length=80)
    revision = Text("Revision", max_length=40)
    notes = Text("Notes", max_length=1000)


class ReportOptions(Section):
    detail = Choice("Detail", ["summary", "standard", "full"], default="standard")
    paper = Choice("Paper", ["letter", "a4"], "By default Letter for US units and A4 for SI.")
    drawing_sheet = Flag(
        "Sheet for the drawings", "Adds a page with the general note, the cladding table and the zones.", common=True
    )


class Request(Section):
    """A standard adds `standard`, `site`, `structure`, `options` and `overrides`."""

    units = Choice("Units", UNIT_SYSTEMS, "What bare numbers mean, and the units of the result.", required=True)
    project = Part(Project, defaults=True)
    report = Part(ReportOptions, defaults=True)
    include = Many(
        "Include",
        Choice("Part of the result", ["surface_loads", "diaphragm_loads"]),
        2,
        "With surface_loads, the result writes out every loading: load_cases, surface_loads and point_loads. "
        "With diaphragm_loads, it and the report give each level's forces and torsion in every case and sense.",
    )


class Topography(Section):
    feature = Choice("Topographic feature", ["ridge", "escarpment", "hill"], required=True)
    height = Quantity("Feature height H", "length", 1, 30_000, "Above the upwind terrain.", required=True)
    half_length = Quantity(
        "Half-length Lh", "length", 1, 100_000, "Upwind from the crest to half the feature's height.", required=True
    )
    distance = Quantity("Distance from crest x", "length", -500_000, 500_000, "Positive downwind.", required=True)


# The fields that a roof's shape needs, and those that it may have.
_ROOF_FIELDS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "flat": ((), ("slope", "overhang")),
    **dict.fromkeys(("gable", "hip", "monoslope"), (("slope",), ("overhang",))),
    "troughed": (("slope",), ()),
    **dict.fromkeys(("multispan", "sawtooth"), (("slope", "spans"), ())),
    "arched": (("rise",), ()),
    "stepped": (("step_height", "lower_width"), ("back_lower_width",)),
}


class Roof(Section):
    shape = Choice(
        "Roof shape",
        ROOF_SHAPES,
        "Ridges, valleys, steps and a monoslope's eaves run along the length.",
        aliases={"pitched": "gable", "multispan_gable": "multispan", "arch": "arched"},
        elsewhere={"dome": "A dome is round in plan, so it is a structure type of its own: dome."},
        default="flat",
    )
    slope = Quantity("Roof slope", "angle", 0, 85, "Degrees, rise:run or per cent. Required if it slopes.")
    overhang = Quantity("Overhang", "length", 0, 50, "Horizontal projection past the walls, on every side.")
    spans = Count("Spans", 2, MAX_SPANS, "Of a multispan or sawtooth roof: equal, across the width.")
    rise = Quantity("Rise", "length", 0.5, 1000, "Of an arched roof, above its spring line at the eave.")
    step_height = Quantity("Step height", "length", 0.5, MAX_HEIGHT_FT, "From the eave down to the lower roof.")
    lower_width = Quantity("Lower roof's width", "length", 1, MAX_PLAN_FT, "Of a stepped roof, along the front.")
    back_lower_width = Quantity("Lower roof's width, back", "length", 1, MAX_PLAN_FT, "If it steps down on both sides.")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _fields_fit_shape(self, roof: dict[str, Any], original: Any, **_: Any) -> None:
        shape = roof.get("shape")
        sent = as_sent(original)
        if shape == "flat" and roof.get("slope"):
            raise ValidationError("A flat roof has no slope. Set the shape to gable, hip or monoslope.", "slope")
        if shape is None:
            return
        required, optional = _ROOF_FIELDS[shape]
        faults = needed(self, sent, required, f"for a {shape} roof")
        if "slope" in faults:
            faults["slope"] = [f"Required for a {shape} roof. Give degrees, or text such as 4:12."]
        spare = [name for name in roof if roof[name] and name not in ("shape", *required, *optional)]
        raise_any(faults | {name: [f"It does not apply to a {shape} roof. Remove it."] for name in spare})


class BuildingOutline(Section):
    """A building's size and roof."""

    length = Quantity("Length", "length", 1, MAX_PLAN_FT, "Plan dimension along the ridge.", required=True)
    width = Quantity("Width", "length", 1, MAX_PLAN_FT, "Plan dimension across the ridge.", required=True)
    eave_height = Quantity(
        "Eave height",
        "length",
        0,
        MAX_HEIGHT_FT,
        "A monoslope's low eave; a stepped roof's upper level. 0 only for an arch that springs from the ground.",
        required=True,
    )
    roof = Part(Roof, defaults=True)
    parapet_height = Quantity("Parapet height", "length", 0, 50, "From the eave to a level top, all round.")

    @validates_schema(skip_on_field_errors=False)
    def _has_walls(self, building: dict[str, Any], **_: Any) -> None:
        units = request_units.get()
        eave = building.get("eave_height")
        is_ground_arch = eave == 0 and building.get("roof", {}).get("shape") == "arched"
        if eave is not None and not at_least(eave, units.ft(1)) and not is_ground_arch:
            given, low, high = (units.text(z, "length", 6) for z in (eave, units.ft(1), units.ft(MAX_HEIGHT_FT)))
            raise ValidationError(f"{given} is out of range. Give a number from {low} to {high}.", "eave_height")

    @validates_schema(skip_on_field_errors=False)
    def _hip_has_a_ridge(self, building: dict[str, Any], **_: Any) -> None:
        is_hip = building.get("roof", {}).get("shape") == "hip"
        if is_hip and "length" in building and not at_least(building["length"], building.get("width", 0)):
            raise ValidationError("A hip roof's ridge runs along its longer side. Swap length and width.", "length")

    @validates_schema(skip_on_field_errors=False)
    def _parapet_fits_roof(self, building: dict[str, Any], **_: Any) -> None:
        roof = building.get("roof", {})
        if building.get("parapet_height") and roof.get("overhang"):
            raise ValidationError("A roof edge has a parapet or an overhang. Give one of them.", "parapet_height")
        if building.get("parapet_height") and roof.get("shape") in ("arched", "stepped", "sawtooth"):
            raise ValidationError(f"Parapets are not calculated on {roof['shape']} roofs. Remove it.", "parapet_height")

    @validates_schema(skip_on_field_errors=False)
    def _roof_fits_building(self, building: dict[str, Any], **_: Any) -> None:
        roof = building.get("roof", {})
        width, eave = building.get("width"), building.get("eave_height")
        if not width or not eave:
            return
        units = request_units.get()
        least_left = units.ft(1) / 2  # of wall or roof
        valley_depth = math.tan(math.radians(roof.get("slope", 0))) * width / 2
        faults = {}
        if roof.get("step_height", 0) > eave - least_left:
            faults["step_height"] = [f"Must be less than eave_height, {units.text(eave, 'length', 6)}."]
        if roof.get("lower_width", 0) + roof.get("back_lower_width", 0) > width - least_left:
            faults["lower_width"] = [f"The lower roofs must be narrower than width, {units.text(width, 'length', 6)}."]
        if roof.get("shape") == "troughed" and valley_depth > eave - least_left:
            faults["slope"] = ["The valley would reach the ground. A trough's eave_height is that of its outer edges."]
        if faults:
            raise ValidationError({"roof": faults})


class _BuildingType(Section):
    type = Choice("Structure", ["building"], required=True)


class BuildingShape(BuildingOutline, _BuildingType):
    """The building as every standard sees it. A standard adds `enclosure` and its own finer inputs."""

    storey_heights = Many(
        "Storey heights",
        Quantity("Storey height", "length", 1, MAX_HEIGHT_FT),
        MAX_STOREYS,
        "From the ground up. They add up to the eave height. By default one storey.",
    )
    storey_names = Many(
        "Storey names",
        Text("Storey name", max_length=40, required=True),
        MAX_STOREYS + 1,
        "As in your model, from the ground up: one for the top of each storey, after the ground's own if you like. "
        "They ask for the diaphragm loads.",
    )

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _names_fit_storeys(self, building: dict[str, Any], original: Any, **_: Any) -> None:
        names, heights = building.get("storey_names"), as_sent(original).get("storey_heights", [])
        if not names or len(names) != len(original["storey_names"]) or not isinstance(heights, list):
            return
        storeys = 0 if building.get("eave_height") == 0 else max(len(heights), 1)
        if len(names) not in (storeys, storeys + 1):
            detail = f"Give one name for each storey: {storeys}, not {len(names)}. The ground's own may come first."
            raise ValidationError(detail, "storey_names")
        taken = {GROUND_NAME.casefold()} if len(names) == storeys else set()
        for name in names:
            if ";" in name:
                raise ValidationError("A name cannot hold a semicolon, which parts names in a form.", "storey_names")
            if name.casefold() in taken:
                detail = (
                    f"Two levels would be called {quoted(name)}. Unless you name it too, the ground is {GROUND_NAME}."
                )
                raise ValidationError(detail, "storey_names")
            taken.add(name.casefold())

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _storeys_add_up(self, building: dict[str, Any], original: Any, **_: Any) -> None:
        storeys, eave = building.get("storey_heights"), building.get("eave_height")
        if not storeys or eave is None or len(storeys) != len(original["storey_heights"]):
            return
        if abs(sum(storeys) - eave) > min(_STOREY_SUM_TOLERANCE * eave, storeys[-1] / 2):
            total, wanted = (request_units.get().text(height, "length", 6) for height in (sum(storeys), eave))
            raise ValidationError(f"They add up to {total}, and must equal eave_height, {wanted}.", "storey_heights")


def _effective_area(clause: str = "") -> Quantity:
    return Quantity("Effective wind area", "area", 0.01, 1e6, "Or give span and width.", clause=clause)


def wall_field() -> Choice:
    return Choice("Wall", WALLS, "The front runs along the length, and is a monoslope's low wall.")


def offset_field(measured_to: str) -> Quantity:
    description = f"From the wall's left corner, as seen from outside, to {measured_to}."
    return Quantity("Offset", "length", 0, MAX_PLAN_FT, description)


class Place(Section):
    """Where a member's centre line starts."""

    runs = Choice(
        "Runs",
        [*DIRECTIONS, "horizontal", "vertical"],
        "On the roof, along the length or the width, toward greater x or y. On a wall, to the right or upward.",
        required=True,
    )
    x = Quantity("Start, x", "length", -50, MAX_PLAN_FT + 50, "On the roof: in plan, from the left wall.")
    y = Quantity("Start, y", "length", -50, MAX_PLAN_FT + 50, "On the roof: in plan, from the front wall.")
    wall = wall_field()
    offset = offset_field("the member's start")
    z = Quantity("Start, height", "length", 0, MAX_HEIGHT_FT, "On a wall: above the ground.")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _fields_fit_surface(self, place: dict[str, Any], original: Any, **_: Any) -> None:
        if "runs" not in place:
            return
        sent = as_sent(original)
        is_on_roof = place["runs"] in DIRECTIONS
        of_roof, of_wall = ("x", "y"), ("wall", "offset", "z")
        faults = needed(self, sent, of_roof, "on the roof") if is_on_roof else needed(self, sent, of_wall, "on a wall")
        faults |= only_for(sent, of_roof, is_on_roof, "a roof member, which runs along the length or the width")
        faults |= only_for(sent, of_wall, not is_on_roof, "a wall member, which is horizontal or vertical")
        raise_any(faults)


class Component(Section):
    name = Text("Name", max_length=80, required=True)
    surface = Choice("Surface", ["wall", "roof", "overhang", "parapet"], "By default every surface.", common=True)
    effective_area = _effective_area()
    span = Quantity("Span", "length", 0.1, 1000, "Its true length, along any slope.", common=True)
    width = Quantity("Tributary width", "length", 0.01, 1000, "Along any slope. It gives the line loads.", common=True)
    fastener = Flag("Fastener", "Its effective area is span × width, with no one-third rule.")
    height = Quantity("Height", "length", 0, MAX_HEIGHT_FT, "Of a wall component. By default the worst height.")
    place = Part(Place)

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _one_size(self, _component: dict[str, Any], original: Any, **_: Any) -> None:
        given = {"effective_area", "span", "width"} & as_sent(original).keys()
        if isinstance(original, Mapping) and given not in ({"effective_area"}, {"span", "width"}):
            raise ValidationError("Give either effective_area, or both span and width.", "effective_area")

    @validates_schema
    def _place_fits(self, component: dict[str, Any], **_: Any) -> None:
        if "place" not in component:
            return
        faults = only_for(component, ("effective_area", "height"), False, "a component with no place")
        if component.get("fastener"):
            faults["place"] = ["A fastener has no span to place. Remove one of them."]
        surfaces = ("wall",) if "wall" in component["place"] else ("roof", "overhang")
        if component.get("surface") not in (None, *surfaces):
            faults["surface"] = [f"Its place is on the {surfaces[0]}. Remove the surface, or change the place."]
        raise_any(faults)


def components_field(area_clause: str = "") -> Many:
    """`area_clause` is the standard's clause that defines the effective area."""
    component = type("Component", (Component,), {"effective_area": _effective_area(area_clause)})
    return Many("Components", Part(component), MAX_COMPONENTS, "Without any, a table over the usual areas.")


def factor_field(label: str, low: float, high: float, *, clause: str = "") -> Quantity:
    """A number with no unit, and the range that is credible for it."""
    return Quantity(label, None, low, high, clause=clause)


def overrides_field(name: str, factors: Mapping[str, Quantity]) -> Part:
    """`overrides` for a standard's factors, each with the range that is credible for it."""

    def override(key: str, value: Quantity) -> Part:
        value.required = True
        clause, value.clause = value.clause, ""  # a form shows it once, for the whole override
        reason = Text("Reason", "Printed on the report.", max_length=300, required=True)
        return Part(type(f"{name}{key}Override", (Section,), {"value": value, "reason": reason}), clause=clause)

    return Part(type(f"{name}Overrides", (Section,), {key: override(key, value) for key, value in factors.items()}))


class PerDirection(Described):
    """One value for the whole building, or one for each wind direction. Loads as one for each."""

    def __init__(self, label: str, one: list[str] | Described, description: str = "", **options: Any) -> None:
        super().__init__(label, description, **options)
        self.one = one if isinstance(one, Described) else Choice(label, one)
        self.one.required = True
        self._each: Section = type("PerDirection", (Section,), dict.fromkeys(DIRECTIONS, self.one))()

    def allowed(self) -> str:
        return self.one.allowed()

    def json_schema(self) -> dict[str, Any]:
        one = self.one.json_schema()
        each = {"type": "object", "properties": dict.fromkeys(DIRECTIONS, one), "required": list(DIRECTIONS)}
        return {"oneOf": [one, each | {"additionalProperties": False}]}

    def display(self, value: Any) -> str:
        return per_direction_text({direction: self.one.display(each) for direction, each in value.items()})

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> Any:
        if isinstance(value, Mapping):
            return self._each.load(value)
        return dict.fromkeys(DIRECTIONS, self.one.deserialize(value))


def per_direction_text(choices: Mapping[Any, str]) -> str:
    if len(set(choices.values())) == 1:
        return next(iter(choices.values()))
    return ", ".join(f"{choice} {direction.replace('_', ' ')}" for direction, choice in choices.items())
