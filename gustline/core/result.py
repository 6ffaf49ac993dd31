"""The result's shape. It is plain JSON data; the report and the API description are drawn from it.

Pressure is positive toward a surface. Loads are at the level at which the standard defines them, which is the first
of `load_levels`; `_asd` fields are at allowable-stress level.
"""

from typing import Literal, NotRequired, TypedDict

from gustline.core.tables import Evidence

Direction = Literal["along_length", "along_width"]
# A structure that is no building may instead meet the wind on a face, on a diagonal, or alike from all round.
Heading = Literal["along_length", "along_width", "normal", "diagonal", "any"]
Side = Literal["low", "high"]
View = Literal["roof", "side_wall", "end_wall"]


class Step(TypedDict):
    """One number with its working. `formula` is empty for a value that was read or given."""

    section: str
    symbol: str
    name: str
    clause: str
    formula: str
    substituted: str
    value: float
    unit: str
    note: str
    minor: bool


class Check(TypedDict):
    """An applicability test."""

    name: str
    clause: str
    detail: str
    passed: bool


class TableCheck(TypedDict):
    """An engineer's word that a table agrees with the book. `against` names its edition and printing."""

    by: str
    at: str
    against: str


class TableUsed(TypedDict):
    """`digest` stands for the table's content. `checked` is null if nobody at this installation has checked that."""

    id: str
    title: str
    clause: str
    evidence: Evidence
    rule: str
    note: str
    digest: str
    checked: TableCheck | None


class Caution(TypedDict):
    code: str
    message: str


class Override(TypedDict):
    """A factor that the engineer set."""

    symbol: str
    value: float
    unit: str
    reason: str


class Input(TypedDict):
    """An input as the calculation used it. `typed` is the request's text, where that had its own unit."""

    pointer: str
    label: str
    text: str
    typed: str
    default: bool


class Datum(TypedDict):
    """One line of the design data that a building code wants on the construction documents."""

    label: str
    text: str


class WindKey(TypedDict):
    """`windward_side` tells the two senses apart for wind across a roof that slopes one way; else it is null.

    Across a stepped roof whose two sides differ, wind from the back is `high`.
    """

    direction: Heading
    windward_side: Side | None


class ProfilePoint(TypedDict):
    """Velocity pressure at a height, with the factors that vary with it."""

    direction: Heading
    z: float
    factors: dict[str, float]
    q: float


class Pressure(WindKey):
    """Main-system pressure on a surface. `start` and `end` run from the windward wall."""

    surface: str
    zone: str | None
    case: str | None
    z: float | None
    start: float | None
    end: float | None
    q: float
    coefficient: float
    external: float
    with_positive_internal: float
    with_negative_internal: float
    governing_internal: Literal["positive", "negative"] | None
    with_positive_internal_asd: float
    with_negative_internal_asd: float


class Cladding(TypedDict):
    """Net design pressures, minimum applied.

    `typical` marks the table over the usual areas. `present` is false for a zone that this building has no room for.
    The line loads act on a component's `width`, and are null without one. One exceeds pressure × width where the
    standard has a local patch of greater pressure that may lie on the member.
    """

    component: str
    typical: bool
    surface: str
    zone: str
    area: float
    z: float | None
    positive_coefficient: float
    negative_coefficient: float
    positive: float
    negative: float
    positive_is_minimum: bool
    negative_is_minimum: bool
    positive_asd: float
    negative_asd: float
    present: bool
    width: float | None
    positive_line_load: float | None
    negative_line_load: float | None
    positive_line_load_asd: float | None
    negative_line_load_asd: float | None


class SpanStep(TypedDict):
    """A uniform load between two true distances from a member's start, and the zone that gives it."""

    start: float
    end: float
    surface: str
    zone: str
    pressure: float
    line_load: float
    line_load_asd: float


class MemberSpan(TypedDict):
    """A placed component as a simple span, under pressure or under suction. `number` counts `components` from 1.

    The greatest `moment` and the reactions have the sign of the load.
    """

    component: str
    number: int
    place: str
    span: float
    width: float
    area: float
    sense: Literal["positive", "negative"]
    steps: list[SpanStep]
    moment: float
    moment_at: float
    start_reaction: float
    end_reaction: float
    moment_asd: float
    start_reaction_asd: float
    end_reaction_asd: float


class ScheduledOpening(TypedDict):
    """A window or a door, with the worst net design pressures of its `zones`, read at `area`."""

    mark: str
    description: str
    wall: str | None
    offset: float | None
    sill: float | None
    width: float
    height: float
    area: float
    zones: list[str]
    positive: float
    negative: float
    positive_is_minimum: bool
    negative_is_minimum: bool
    positive_asd: float
    negative_asd: float


class Zone(TypedDict):
    """A cladding zone as convex polygons: on the roof in plan, on a wall in elevation."""

    view: View
    zone: str
    area: float
    polygons: list[list[tuple[float, float]]]


class MainZone(WindKey):
    """Where a main-system zone lies in plan: a convex polygon of the roof, or the two ends of a length of wall."""

    zone: str
    points: list[tuple[float, float]]


class ZoneDimension(TypedDict):
    label: str
    value: float
    description: str


class Storey(WindKey):
    """The load at one level; level 0 is the ground. `shear` acts just under it, and `moment` at it."""

    case: str
    level: int
    z: float
    parts: dict[str, float]
    force: float
    shear: float
    moment: float
    torsion: float
    force_asd: float
    shear_asd: float
    moment_asd: float
    torsion_asd: float


class DiaphragmLoad(TypedDict):
    """One level's load in one sense of one load case. Level 0 is the ground, and its load goes straight there.

    `case` names the sense, and `design_case` is its `case` in `totals`. On both axes `direction` is null. The forces
    act at (`x`, `y`), and `moment_z` is anticlockwise from above. A line load is its force, spread evenly along the
    edge that lies across it.
    """

    case: str
    design_case: str
    direction: Heading | None
    windward_side: Side | None
    level: int
    name: str
    z: float
    x: float
    y: float
    force_x: float
    force_y: float
    moment_z: float
    line_load_x: float
    line_load_y: float


class RoofLoad(WindKey):
    """The roof's resultants in one roof case, under full wind."""

    case: str
    horizontal: float
    uplift_with_positive_internal: float
    uplift_with_negative_internal: float


class Total(WindKey):
    """One load case of one wind. Each figure is the greatest of its loadings, so two may come from different ones.

    `cross_shear` acts along the other axis. `overturning_moment` is that of the horizontal load alone. `base_moment`
    is that of a whole loading about the centre of the base, and `tipping_moment` about its edge. `governs` marks a
    direction's greatest base shear. `rules` names those of `load_rules` that act on these figures.
    """

    case: str
    base_shear: float
    cross_shear: float
    overturning_moment: float
    uplift: float
    torsion: float
    base_moment: float
    tipping_moment: float
    governs: bool
    base_shear_asd: float
    cross_shear_asd: float
    overturning_moment_asd: float
    uplift_asd: float
    torsion_asd: float
    base_moment_asd: float
    tipping_moment_asd: float
    shear_roof_case: str | None
    uplift_roof_case: str | None
    rules: list[str]


class LoadRule(TypedDict):
    """What is done to an overall figure, and not to the pressures that members carry."""

    name: str
    text: str
    clause: str


class ShearPart(WindKey):
    """One surface's share of a base shear: `area`, as the wind sees it, times the mean `pressure`, times `factor`.

    `force` is positive downwind. A load that is no pressure may have no area.
    """

    case: str
    surface: str
    zone: str | None
    area: float | None
    pressure: float | None
    factor: float
    force: float


class LoadingRow(WindKey):
    """One loading: a state that can really occur. Its sum is about the centre of the plan, at the base.

    `sense` is 1 where the wind blows toward greater x or y. `corner` is the side on which its end zones lie, if any.
    Only a loading on both axes has `cross_sense`, which is the sense of its second wind, along the length.
    """

    name: str
    sense: int
    cross_sense: NotRequired[int]
    corner: str | None
    case: str
    roof_case: str | None
    internal: Literal["positive", "negative"] | None
    force: list[float]
    moment: list[float]


class SurfaceLoadRow(TypedDict):
    """A flat polygon, anticlockwise from outside. Its net pressure is linear from its lowest point to its highest."""

    load_case: str
    surface: str
    zone: str | None
    points: list[list[float]]
    pressure: float
    pressure_top: float


class PointLoadRow(TypedDict):
    """A load that is no pressure on a surface."""

    load_case: str
    name: str
    at: list[float]
    force: list[float]


class FrameMember(TypedDict):
    """A straight member. `outward` is the unit normal against which a positive load pushes. Each is [x, y, z]."""

    name: str
    start: list[float]
    end: list[float]
    outward: list[float]


class Frame(TypedDict):
    """A frame that spans the width. They are numbered from 1 at x = 0.

    `same_as` is the first frame with the same loads in every loading. `mirror_of` is an earlier frame, as far from the
    other end, which has the same set of loadings under other names. Both are for printing: every frame has its rows.
    """

    frame: int
    x: float
    tributary_width: float
    base: str
    members: list[FrameMember]
    same_as: int | None
    mirror_of: int | None


class FrameLoad(TypedDict):
    """A line load, per true length, between two distances from a member's start. A member's rows do not overlap.

    It is normal to the member, positive toward the surface, and linear from `start_load` to `end_load`. `axial_load`
    acts with it, uniformly, from the member's start toward its end. That is 0 but for a soffit, friction or a force.
    """

    load_case: str
    frame: int
    member: str
    start: float
    end: float
    start_load: float
    end_load: float
    axial_load: float
    start_load_asd: float
    end_load_asd: float
    axial_load_asd: float


class FrameTotal(TypedDict):
    """The sum of one frame's line loads in one loading. `horizontal` is positive toward the back."""

    load_case: str
    frame: int
    horizontal: float
    uplift: float
    horizontal_asd: float
    uplift_asd: float


class Post(TypedDict):
    """A post of the `left` or the `right` end wall, numbered from 1 at y = 0. One at a corner is a frame's column.

    It is held at the ground and at `roof_height`, and runs on to the top of any parapet.
    """

    wall: str
    post: int
    is_corner: bool
    tributary_width: float
    roof_height: float
    start: list[float]
    end: list[float]
    outward: list[float]


class PostLoad(TypedDict):
    """A line load on a post between two heights. It acts along the length, and is positive toward the wall."""

    load_case: str
    wall: str
    post: int
    start: float
    end: float
    start_load: float
    end_load: float
    start_load_asd: float
    end_load_asd: float


class BracingLoad(TypedDict):
    """The `force` that the roof puts into the bracing of the `front` or the `back` wall. All are positive along x.

    It is the sum of what comes from each end wall, and of `direct`: friction, and any force on open frames.
    `to_ground` is what the posts' feet take instead, shared between the two walls in the same way. `moment` is that of
    both about the ground.
    """

    load_case: str
    wall: str
    y: float
    from_left: float
    from_right: float
    direct: float
    force: float
    to_ground: float
    moment: float
    from_left_asd: float
    from_right_asd: float
    direct_asd: float
    force_asd: float
    to_ground_asd: float
    moment_asd: float


class Force(WindKey):
    """The force on one part of a structure that is no building. It acts at `z`, and `offset` from the centre line.

    `start` and `end` bound a region of a sign, from its windward edge.
    """

    case: str
    part: str
    bottom: float
    top: float
    start: float | None
    end: float | None
    z: float
    offset: float
    area: float
    q: float
    coefficient: float
    pressure: float
    force: float
    force_asd: float


class LoadLevel(TypedDict):
    """A level of load, as a multiple of the result's numbers. `short` heads a column."""

    name: str
    short: str
    factor: float


class LoadCombination(TypedDict):
    method: str
    number: str
    formula: str
    has_wind: bool
    clause: str


class CombinedEffect(TypedDict):
    """One of the request's `load_effects` under one combination. `is_greatest` and `is_least` mark what governs."""

    effect: int
    name: str
    unit: str
    method: str
    number: str
    greatest: float
    greatest_formula: str
    greatest_substituted: str
    is_greatest: bool
    least: float
    least_formula: str
    least_substituted: str
    is_least: bool


class Column(TypedDict):
    """`kind` is the kind of quantity, such as `pressure`; empty for a plain number or for text."""

    key: str
    label: str
    kind: str


class Listing(TypedDict):
    """A table that only one standard or structure has. The report prints it after the working."""

    id: str
    title: str
    note: str
    columns: list[Column]
    rows: list[dict[str, float | str | None]]


class Shape(TypedDict):
    """What the drawings need of a structure that is no building. `outline` is its width over height, as (z, width)."""

    type: str
    name: str
    description: str
    dimensions: dict[str, float]
    outline: list[tuple[float, float]]


class Geometry(TypedDict):
    """What the drawings need of a building, or of the building that a structure stands on."""

    type: str
    length: float
    width: float
    eave_height: float
    roof_shape: str
    slope: float
    overhang: float
    parapet_height: float
    has_walls: bool
    levels: list[float]
    reference_height: float
    spans: int
    arch_rise: float
    step_height: float
    lower_widths: list[float]


class Loads(TypedDict):
    """The loads of one storm."""

    values: dict[str, float]
    pressures: list[Pressure]
    cladding: list[Cladding]
    typical_cladding: list[Cladding]
    member_spans: list[MemberSpan]
    opening_schedule: list[ScheduledOpening]
    storeys: list[Storey]
    totals: list[Total]
    storey_cases: list[Storey]
    diaphragm_loads: list[DiaphragmLoad]
    roof_loads: list[RoofLoad]
    forces: list[Force]
    shear_parts: list[ShearPart]
    load_rules: list[LoadRule]
    load_cases: list[LoadingRow]
    surface_loads: list[SurfaceLoadRow]
    point_loads: list[PointLoadRow]
    frames: list[Frame]
    frame_loads: list[FrameLoad]
    frame_totals: list[FrameTotal]
    posts: list[Post]
    post_loads: list[PostLoad]
    bracing_loads: list[BracingLoad]
    profile: list[ProfilePoint]
    captions: dict[str, str]


class Result(Loads):
    """Lists that do not apply are empty. `tornado` holds a second set of loads, where they are required."""

    standard: str
    title: str
    hazard: str
    procedure: str
    engine_version: str
    units: str
    unit_labels: dict[str, str]
    project: dict[str, str]
    report: dict[str, str | bool]
    allowable_stress_factor: float
    strength_factor: float
    load_levels: list[LoadLevel]
    design_data: list[Datum]
    tornado: Loads | None
    load_combinations: list[LoadCombination]
    combined_effects: list[CombinedEffect]
    listings: list[Listing]
    main_zones: list[MainZone]
    zones: list[Zone]
    zone_dimensions: list[ZoneDimension]
    geometry: Geometry | None
    shape: Shape | None
    inputs: list[Input]
    assumptions: list[str]
    overrides: list[Override]
    steps: list[Step]
    checks: list[Check]
    tables_used: list[TableUsed]
    warnings: list[Caution]


def no_loads() -> Loads:
    return {
        "values": {},
        "pressures": [],
        "cladding": [],
        "typical_cladding": [],
        "member_spans": [],
        "opening_schedule": [],
        "storeys": [],
        "totals": [],
        "storey_cases": [],
        "diaphragm_loads": [],
        "roof_loads": [],
        "forces": [],
        "shear_parts": [],
        "load_rules": [],
        "load_cases": [],
        "surface_loads": [],
        "point_loads": [],
        "frames": [],
        "frame_loads": [],
        "frame_totals": [],
        "posts": [],
        "post_loads": [],
        "bracing_loads": [],
        "profile": [],
        "captions": {},
    }
