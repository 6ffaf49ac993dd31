"""What the report prints of frames, end-wall posts and lengthwise bracing."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from operator import itemgetter
from typing import Any, NamedTuple

from markupsafe import Markup

from gustline import Result
from gustline.core.display import Display, quoted_case, words
from gustline.core.result import Frame, FrameLoad, LoadRule, Post, Total
from gustline.core.units import Kind
from gustline.geometry.building import DIRECTIONS
from report_templates.drawings.frames import loaded_frame
from report_templates.views.loads import SIDE_WIDTH, case_with_greatest, is_same_wind

_NOTHING = 1e-6  # in any unit
_WINDWARD_WALLS = {"along_length": {1: "left", -1: "right"}, "along_width": {1: "front", -1: "back"}}


class Greatest(NamedTuple):
    """The greatest of some figure, and the loading that gives it."""

    value: float
    loading: str


class LikeFrames(NamedTuple):
    """Frames that have the same set of loadings. `frame` is the first, and the figures are its own."""

    frame: Frame
    numbers: list[int]
    is_end: bool
    greatest: dict[str, Greatest | None]  # by measure


class Governing(NamedTuple):
    """A frame in one loading, with each measure by which it governs."""

    like: LikeFrames
    loading: str
    reasons: list[str]


class Difference(NamedTuple):
    """A total, beside the greatest sum that the members have in any loading."""

    direction: str
    key: str
    of_members: Greatest | None
    total: Total


# Each measure's name and kind. The greatest load on a column is its greatest line load, inward or outward.
MEASURES: dict[str, Kind] = {
    "uplift": "force",
    "downward load": "force",
    "sideways load": "force",
    "load on a column": "line_load",
}
_DRAWN_FOR_END_FRAMES = ("uplift", "sideways load")


class FramesView:
    def __init__(self, result: Result, display: Display) -> None:
        self._result = result
        self._display = display
        self.measures = MEASURES
        self.loadings = {loading["name"]: loading for loading in result["load_cases"]}
        self._loads: defaultdict[tuple[int, str], list[FrameLoad]] = defaultdict(list)
        for load in result["frame_loads"]:
            self._loads[load["frame"], load["load_case"]].append(load)
        self.like_frames = list(self._like_frames())

    def _like_frames(self) -> Iterator[LikeFrames]:
        frames = self._result["frames"]
        first_like: dict[int, int] = {}
        for frame in frames:
            earlier = frame["mirror_of"] or frame["same_as"]
            first_like[frame["frame"]] = first_like[earlier] if earlier else frame["frame"]
        for first in dict.fromkeys(first_like.values()):
            numbers = [number for number, like in first_like.items() if like == first]
            is_end = first in (1, len(frames))
            yield LikeFrames(frames[first - 1], numbers, is_end, self._greatest_on(first))

    def _greatest_on(self, frame: int) -> dict[str, Greatest | None]:
        totals = [total for total in self._result["frame_totals"] if total["frame"] == frame]
        on_columns = [
            load for name in self.loadings for load in self.loads(frame, name) if load["member"].endswith("column")
        ]
        return {
            "uplift": _greatest(totals, lambda total: total["uplift"]),
            "downward load": _greatest(totals, lambda total: -total["uplift"]),
            "sideways load": _greatest(totals, lambda total: abs(total["horizontal"])),
            "load on a column": _greatest(on_columns, lambda load: max(abs(load["start_load"]), abs(load["end_load"]))),
        }

    def loads(self, frame: int, loading: str) -> list[FrameLoad]:
        return self._loads[frame, loading]

    def governing(self) -> list[Governing]:
        """The inner frame that is worst by each measure, and then the end frame that is worst by two of them."""
        inner = [like for like in self.like_frames if not like.is_end]
        ends = [like for like in self.like_frames if like.is_end]
        found: dict[tuple[int, str], Governing] = {}
        for candidates, measures in ((inner, MEASURES), (ends, _DRAWN_FOR_END_FRAMES if inner else MEASURES)):
            for measure in measures:
                figures = [(like, greatest) for like in candidates if (greatest := like.greatest[measure])]
                if not figures:
                    continue
                like, (value, loading) = max(figures, key=lambda figure: round(figure[1].value, 6))
                governing = found.setdefault((like.frame["frame"], loading), Governing(like, loading, []))
                governing.reasons.append(f"{measure}, {self._display.quantity(value, MEASURES[measure])}")
        return list(found.values())

    def figure(self, governing: Governing) -> Markup:
        frame = governing.like.frame
        title = f"Frame {frame['frame']} in loading {governing.loading}"
        loads = self.loads(frame["frame"], governing.loading)
        return Markup(loaded_frame(frame, loads, self._display, SIDE_WIDTH, title))

    def describe(self, name: str) -> str:
        """A loading in words."""
        loading = self.loadings[name]
        parts = [f"Wind from the {_WINDWARD_WALLS[loading['direction']][loading['sense']]}"]
        if "cross_sense" in loading:
            parts[0] += f" and the {_WINDWARD_WALLS['along_length'][loading['cross_sense']]}"
        parts.append(f"load case {quoted_case(loading['case'])}")
        of_case = [other for other in self.loadings.values() if other["case"] == loading["case"]]
        if len({other["roof_case"] for other in of_case if is_same_wind(other, loading)}) > 1:
            parts.append(f"roof case {quoted_case(str(loading['roof_case']))}")
        if loading["corner"] and "cross_sense" not in loading:
            parts.append(f"{loading['corner']} corner")
        if loading["internal"]:
            parts.append(f"{loading['internal']} internal pressure")
        return ", ".join(parts)

    def numbers(self, like: LikeFrames) -> str:
        """Such as "3–5, 9–11"."""
        runs: list[list[int]] = []
        for number in like.numbers:
            if runs and runs[-1][-1] == number - 1:
                runs[-1].append(number)
            else:
                runs.append([number])
        return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)

    def line_load(self, load: FrameLoad, factor: float = 1.0) -> str:
        """One figure, or those at both ends where they differ as printed."""
        ends = (self._display.number(factor * each, "line_load") for each in (load["start_load"], load["end_load"]))
        return " to ".join(dict.fromkeys(ends))

    def on_member(self, frame: int, loading: str, member: str) -> Iterator[str]:
        """Each load on one member, such as "0.0–11.0: −412"."""
        number = self._display.number
        for load in self.loads(frame, loading):
            if load["member"] == member:
                text = f"{number(load['start'], 'length')}–{number(load['end'], 'length')}: {self.line_load(load)}"
                yield f"{text}; {number(load['axial_load'], 'line_load')} along" if load["axial_load"] else text

    def has_axial_load(self, loads: Iterable[FrameLoad]) -> bool:
        return any(load["axial_load"] for load in loads)

    def posts(self) -> Iterator[tuple[Post, Greatest | None, Greatest | None]]:
        """Each post of the left wall, with its greatest inward and outward load. The right wall's are the same."""
        on_left_wall = [load for load in self._result["post_loads"] if load["wall"] == "left"]
        for post in self._result["posts"]:
            if post["wall"] == "left":
                loads = [load for load in on_left_wall if load["post"] == post["post"]]
                inward = _greatest(loads, lambda load: max(load["start_load"], load["end_load"]))
                outward = _greatest(loads, lambda load: -min(load["start_load"], load["end_load"]))
                yield post, inward, outward

    def bracing(self) -> Iterator[tuple[str, list[Greatest | None]]]:
        """Each long wall, with its greatest force: in all, from one end wall, direct, and at the posts' feet."""
        for wall in ("front", "back"):
            rows = [row for row in self._result["bracing_loads"] if row["wall"] == wall]
            yield (
                wall,
                [
                    _greatest(rows, lambda row: abs(row["force"])),
                    _greatest(rows, lambda row: max(abs(row["from_left"]), abs(row["from_right"]))),
                    _greatest(rows, lambda row: abs(row["direct"])),
                    _greatest(rows, lambda row: abs(row["to_ground"])),
                ],
            )

    def differences(self) -> list[Difference]:
        differences = []
        for axis, direction in enumerate(DIRECTIONS):
            totals = [total for total in self._result["totals"] if total["direction"] == direction]
            sums = [
                {"load_case": name, "base_shear": abs(loading["force"][axis]), "uplift": loading["force"][2]}
                for name, loading in self.loadings.items()
                if loading["direction"] == direction or "cross_sense" in loading
            ]
            for key in ("base_shear", "uplift"):
                of_members = _greatest(sums, itemgetter(key))
                differences.append(Difference(words(direction), key, of_members, case_with_greatest(totals, key)))
        return differences

    def rules_that_differ(self) -> list[LoadRule]:
        """The rules of each total that is not the members' sum."""
        names = set()
        for _, key, of_members, total in self.differences():
            figures: Any = total
            if not math.isclose(of_members.value if of_members else 0.0, figures[key], rel_tol=1e-6):
                names.update(total["rules"])
        return [rule for rule in self._result["load_rules"] if rule["name"] in names]


def _greatest(rows: Iterable[Any], figure: Callable[[Any], float]) -> Greatest | None:
    """None if no row's figure is above zero. Of rows that differ only by round-off, the first is taken."""
    row = max(rows, key=lambda each: round(figure(each), 6), default=None)
    if row is None or figure(row) < _NOTHING:
        return None
    return Greatest(figure(row), row["load_case"])
