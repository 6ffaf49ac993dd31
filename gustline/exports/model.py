"""A result's frames and posts as one neutral model, from which SAF, IFC and .s2k are all written.

Lengths and forces are in the result's units, so a line load is in kip/ft or kN/m. Loads are in global components, per
true length, so that no program's local axes can turn them.

No bracing is invented, since its stiffness would move load between the frames. Supports stand in for it.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gustline.core.display import quoted_case, words
from gustline.core.result import BracingLoad, Frame, FrameLoad, LoadingRow, Loads, Post, PostLoad, Result
from gustline.core.units import SI, UNIT_SYSTEMS, UnitSystem
from gustline.exports import Origin
from gustline.exports.about import Note, about, cautions
from gustline.geometry.building import wind_name
from gustline.geometry.facets import Vector

SECTION_NAME = "Placeholder"
POISSONS_RATIO = 0.3
_NEAR = 1e-9
_ROUND_OFF = 1e-10  # of a force or a line load, in kip, kN, kip/ft or kN/m


class Restraint(NamedTuple):
    """Which movements along the global axes, and which rotations about them, a support holds."""

    ux: bool = False
    uy: bool = False
    uz: bool = False
    rx: bool = False
    ry: bool = False
    rz: bool = False


_BASES = {
    "pinned": Restraint(ux=True, uy=True, uz=True),
    "fixed": Restraint(ux=True, uy=True, uz=True, rx=True, ry=True, rz=True),
}
_EAVE = Restraint(ux=True)
_POST_FOOT = Restraint(ux=True, uy=True, uz=True, rz=True)
_POST_HEAD = Restraint(ux=True, uy=True)


class Node(NamedTuple):
    name: str
    at: Vector


class Member(NamedTuple):
    """`outward` is the normal of the surface that it carries. Its section's depth lies that way."""

    name: str
    start: Node
    end: Node
    outward: Vector
    length: float

    @property
    def is_upright(self) -> bool:
        return self.start.at[:2] == self.end.at[:2]


class LineLoad(NamedTuple):
    """It is linear between two distances from the member's start."""

    member: Member
    start: float
    end: float
    at_start: Vector
    at_end: Vector

    def components(self) -> Iterator[tuple[str, float, float]]:
        """Each global axis along which it acts, with its value at the start and at the end."""
        for axis, first, last in zip("XYZ", self.at_start, self.at_end, strict=True):
            if first or last:
                yield axis, first, last


class NodeLoad(NamedTuple):
    node: Node
    force: Vector


class LoadCase(NamedTuple):
    name: str
    description: str
    line_loads: list[LineLoad]
    node_loads: list[NodeLoad]


class Section(NamedTuple):
    """A solid steel rectangle, in the model's own units of length and force."""

    depth: float
    width: float
    modulus: float


@dataclass
class Model:
    name: str
    units: UnitSystem
    section: Section
    notes: list[Note]
    nodes: list[Node] = field(default_factory=list)
    members: list[Member] = field(default_factory=list)
    supports: dict[Node, Restraint] = field(default_factory=dict)
    cases: list[LoadCase] = field(default_factory=list)


def model_of(result: Result, origin: Origin) -> Model:
    units = UNIT_SYSTEMS[result["units"]]
    name = result["project"].get("name") or "Wind loads"
    model = Model(
        name=f"NOT CURRENT: {name}" if origin.notice else name,
        units=units,
        section=Section(0.3, 0.15, 200e6) if units is SI else Section(1.0, 0.5, 29_000 * 144),
        notes=[*about(result, origin), *_explanations(result, units), *cautions(result)],
    )
    structure = _Structure(model, result["frames"], result["posts"])
    level = result["load_levels"][0]["name"]
    model.cases += structure.load_cases(result, "", "Wind", level)
    if result["tornado"]:
        model.cases += structure.load_cases(result["tornado"], "T", "Tornado", level)
    return model


def _post_offset(units: UnitSystem) -> float:
    return 0.3 if units is SI else 1.0


def _explanations(result: Result, units: UnitSystem) -> Iterator[Note]:
    length, force = units.label("length"), units.label("force")
    yield Note("Units", f"{length}, {force} and {force}/{length}. X runs along the length, Y across the width, Z up.")
    yield Note(
        "Sections",
        "Every member has one placeholder section and material, only so that the model can be solved. Replace them: "
        "a frame's moments depend on them. There is no self-weight, and there are no combinations.",
    )
    yield Note(
        "Supports",
        f"The column bases are {result['frames'][0]['base']}. The frames are not joined. A support along X at each "
        "eave stands for the lengthwise bracing, which is not modelled: design that for the report's bracing forces.",
    )
    if any(not post["is_corner"] for post in result["posts"]):
        yield Note(
            "Posts",
            f"The end-wall posts stand {units.text(_post_offset(units), 'length')} outside the end frames, so that "
            "they prop no rafter. A support at the head of each stands for the roof.",
        )
    tornado = " Those that begin with T are the tornado's." if result["tornado"] else ""
    yield Note("Load cases", f"Each is one whole loading, with any internal pressure. They act one at a time.{tornado}")
    for rule in result["load_rules"]:
        if not rule["name"].startswith("partial_"):
            yield Note("In the report's totals, and not in this model", rule["text"])
    yield Note(
        "Loads at nodes",
        "Load along X that no post or column carries, such as friction, acts at the eaves of frame 1. Its moment about "
        "the eaves is a pair of vertical forces at the end frames' feet.",
    )


class _Structure:
    """Adds the nodes, members and supports to a model, and then finds the members that each load belongs on."""

    def __init__(self, model: Model, frames: Sequence[Frame], posts: Sequence[Post]) -> None:
        self._model = model
        self._nodes: dict[tuple[float, ...], Node] = {}
        self._in_frames: dict[tuple[int, str], Member] = {}
        self._last_frame = frames[-1]["frame"]
        for frame in frames:
            self._add_frame(frame)
        self._width = self._in_frames[1, "back_column"].start.at[1]
        self._posts = {(post["wall"], post["post"]): (post, self._members_of_post(post)) for post in posts}

    def _node(self, point: Sequence[float]) -> Node:
        key = tuple(round(coordinate, 6) for coordinate in point)
        if key not in self._nodes:
            self._nodes[key] = Node(f"N{len(self._nodes) + 1}", _vector(point))
            self._model.nodes.append(self._nodes[key])
        return self._nodes[key]

    def _member(self, name: str, start: Sequence[float], end: Sequence[float], outward: Sequence[float]) -> Member:
        member = Member(name, self._node(start), self._node(end), _vector(outward), math.dist(start, end))
        self._model.members.append(member)
        return member

    def _add_frame(self, frame: Frame) -> None:
        for row in frame["members"]:
            member = self._member(f"F{frame['frame']}_{row['name']}", row["start"], row["end"], row["outward"])
            self._in_frames[frame["frame"], row["name"]] = member
            if row["name"].endswith("column"):
                self._model.supports |= {member.start: _BASES[frame["base"]], member.end: _EAVE}

    def _members_of_post(self, post: Post) -> list[Member]:
        """From the ground up. A corner post is an end frame's column and parapet, and any other is added."""
        if post["is_corner"]:
            frame = 1 if post["wall"] == "left" else self._last_frame
            side = "front" if post["post"] == 1 else "back"
            keys = [(frame, f"{side}_column"), (frame, f"{side}_parapet")]
            return [self._in_frames[key] for key in keys if key in self._in_frames]
        x, y, top = post["end"]
        x += post["outward"][0] * _post_offset(self._model.units)
        name = f"{post['wall']}_post_{post['post']}"
        head = (x, y, post["roof_height"])
        members = [self._member(name, (x, y, 0.0), head, post["outward"])]
        self._model.supports |= {members[0].start: _POST_FOOT, members[0].end: _POST_HEAD}
        if top - post["roof_height"] > 1e-5:
            members.append(self._member(f"{name}_parapet", head, (x, y, top), post["outward"]))
        return members

    def load_cases(self, loads: Loads, prefix: str, storm: str, level: str) -> list[LoadCase]:
        cases = {
            loading["name"]: LoadCase(prefix + loading["name"], _description(loading, storm, level), [], [])
            for loading in loads["load_cases"]
        }
        for row in loads["frame_loads"]:
            cases[row["load_case"]].line_loads.append(self._on_frame(row))
        on_posts: defaultdict[str, list[LineLoad]] = defaultdict(list)
        for post_row in loads["post_loads"]:
            on_posts[post_row["load_case"]] += self._on_post(post_row)
        for name, line_loads in on_posts.items():
            cases[name].line_loads.extend(line_loads)
        for bracing in loads["bracing_loads"]:
            name = bracing["load_case"]
            cases[name].node_loads.extend(self._rest_of_bracing(bracing, on_posts[name]))
        return list(cases.values())

    def _on_frame(self, row: FrameLoad) -> LineLoad:
        member = self._in_frames[row["frame"], row["member"]]
        divisor = self._model.units.force_divisor
        axis = [(far - near) / member.length for near, far in zip(member.start.at, member.end.at, strict=True)]

        def in_space(toward: float) -> Vector:
            pairs = zip(axis, member.outward, strict=True)
            return _vector([(row["axial_load"] * along - toward * out) / divisor for along, out in pairs])

        start, end = max(row["start"], 0.0), min(row["end"], member.length)
        return LineLoad(member, start, end, in_space(row["start_load"]), in_space(row["end_load"]))

    def _on_post(self, row: PostLoad) -> Iterator[LineLoad]:
        """The row's part on each of the post's members."""
        post, members = self._posts[row["wall"], row["post"]]
        along_x = -post["outward"][0] / self._model.units.force_divisor

        def at_height(z: float) -> Vector:
            share = (z - row["start"]) / (row["end"] - row["start"])
            return _vector([along_x * (row["start_load"] + share * (row["end_load"] - row["start_load"])), 0, 0])

        for member in members:
            foot = member.start.at[2]
            low, high = max(row["start"], foot), min(row["end"], member.end.at[2])
            if high - low > _NEAR:
                yield LineLoad(member, low - foot, min(high - foot, member.length), at_height(low), at_height(high))

    def _rest_of_bracing(self, bracing: BracingLoad, on_posts: list[LineLoad]) -> Iterator[NodeLoad]:
        """What one long wall's bracing takes that no post carries, with its moment about the ground kept."""
        force, moment = bracing["force"] + bracing["to_ground"], bracing["moment"]
        for load in on_posts:
            _, y, foot = load.member.start.at
            share = 1 - abs(y - bracing["y"]) / self._width
            first, last, span = load.at_start[0], load.at_end[0], load.end - load.start
            carried = (first + last) / 2 * span
            force -= share * carried
            moment -= share * (carried * (foot + load.start) + (first + 2 * last) * span**2 / 6)
        left, right = (self._in_frames[frame, f"{bracing['wall']}_column"] for frame in (1, self._last_frame))
        couple = (moment - force * left.length) / (right.start.at[0] - left.start.at[0])
        if abs(force) > _ROUND_OFF:
            yield NodeLoad(left.end, _vector([force, 0, 0]))
        if abs(couple) > _ROUND_OFF:
            yield NodeLoad(left.start, _vector([0, 0, couple]))
            yield NodeLoad(right.start, _vector([0, 0, -couple]))


def _vector(components: Sequence[float]) -> Vector:
    """With round-off made zero."""
    if not math.isfinite(sum(components)):
        raise ArithmeticError("A coordinate or a load is not a finite number.")
    x, y, z = (float(each) if abs(each) > _ROUND_OFF else 0.0 for each in components)
    return x, y, z


def _description(loading: LoadingRow, storm: str, level: str) -> str:
    axis = "X" if loading["direction"] == "along_length" else "Y"
    sign = "+" if loading["sense"] > 0 else "-"
    parts = [f"{storm} {wind_name(loading)}, toward {sign}{axis}", f"load case {quoted_case(loading['case'])}"]
    if "cross_sense" in loading:
        parts[0] += f", and along the length, toward {'+' if loading['cross_sense'] > 0 else '-'}X"
    elif loading["corner"]:
        parts.append(f"{loading['corner']} corner")
    if loading["roof_case"] not in (None, loading["case"]):
        parts.append(f"roof case {quoted_case(words(str(loading['roof_case'])))}")
    if loading["internal"]:
        parts.append(f"{loading['internal']} internal pressure")
    return "; ".join([*parts, f"{level} level"])
