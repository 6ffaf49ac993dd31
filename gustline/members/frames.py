"""The loads on every frame in every loading: the result's `frames`, `frame_loads` and `frame_totals`."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from gustline.core.errors import Fault, OutsideMethod
from gustline.core.result import FrameMember, Loads, PointLoadRow, SurfaceLoadRow
from gustline.core.worksheet import Worksheet
from gustline.geometry.building import Building
from gustline.geometry.framing import Grid, Member, tributary_widths
from gustline.members import frame_scope
from gustline.members.end_walls import EndWalls
from gustline.members.line_loads import Segment
from gustline.members.load_paths import Carried, LoadPaths

MAX_LINE_LOADS = 60_000  # about 15 MB of result
_Row = TypeVar("_Row", SurfaceLoadRow, PointLoadRow)


def add_frames(sheet: Worksheet, structure: Mapping[str, Any], grid: Grid) -> None:
    """Share every loading of each storm among the frames, the posts and the bracing."""
    result = sheet.result
    geometry = result["geometry"]
    assert geometry is not None
    building = Building.from_geometry(geometry)
    frame_scope.check(building, grid, has_walls=geometry["has_walls"])
    paths = LoadPaths(building, grid, sheet.units.force_divisor)
    for loads in (result, result["tornado"]):
        if loads is None:
            continue
        frames = _Frames(sheet, loads, paths.members, grid.frames)
        end_walls = EndWalls(sheet, loads, building, grid.posts if geometry["has_walls"] else ())
        surfaces, points = _by_loading(loads["surface_loads"]), _by_loading(loads["point_loads"])
        for name in (loading["name"] for loading in loads["load_cases"]):
            carried = paths.carry(surfaces[name], points[name])
            frames.add_loading(name, carried)
            end_walls.add_loading(name, carried)
            _check_size(loads)
        frames.describe(structure["frames"]["base"])
        frame_scope.require_whole_loadings(loads)
        frame_scope.warn_of_cases_without_loadings(sheet, loads)
    frame_scope.state_limits(sheet, building, grid, has_walls=geometry["has_walls"])


def _by_loading(rows: Iterable[_Row]) -> defaultdict[str, list[_Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row["load_case"]].append(row)
    return groups


def _check_size(loads: Loads) -> None:
    if len(loads["frame_loads"]) + len(loads["post_loads"]) > MAX_LINE_LOADS:
        detail = f"These members have over {MAX_LINE_LOADS:,} line loads. Give fewer bays, posts or storeys."
        raise OutsideMethod(Fault("/structure/frames", detail))


class _Frames:
    """Writes the rows of one storm's frames."""

    def __init__(self, sheet: Worksheet, loads: Loads, members: Sequence[Member], lines: Sequence[float]) -> None:
        self._loads = loads
        self._members = members
        self._lines = lines
        self._asd = sheet.result["allowable_stress_factor"]
        self._force_divisor = sheet.units.force_divisor
        self._history: list[list[list[Segment]]] = [[] for _ in lines]  # each frame's loads, to find like frames

    def add_loading(self, name: str, carried: Carried) -> None:
        asd, rows = self._asd, self._loads["frame_loads"]
        by_member = [carried.on_rows[member.name] for member in self._members]
        directions = [(member.name, member.axis, member.outward) for member in self._members]
        for number, on_frame in enumerate(zip(*by_member, strict=True), 1):
            self._history[number - 1] += on_frame
            across = up = 0.0
            for (member, axis, outward), segments in zip(directions, on_frame, strict=True):
                for start, end, start_load, end_load, axial_load in segments:
                    toward = (start_load + end_load) / 2
                    across += (axial_load * axis[0] - toward * outward[0]) * (end - start) / self._force_divisor
                    up += (axial_load * axis[1] - toward * outward[1]) * (end - start) / self._force_divisor
                    rows.append(
                        {
                            "load_case": name,
                            "frame": number,
                            "member": member,
                            "start": start,
                            "end": end,
                            "start_load": start_load,
                            "end_load": end_load,
                            "axial_load": axial_load,
                            "start_load_asd": asd * start_load,
                            "end_load_asd": asd * end_load,
                            "axial_load_asd": asd * axial_load,
                        }
                    )
            self._loads["frame_totals"].append(
                {
                    "load_case": name,
                    "frame": number,
                    "horizontal": across,
                    "uplift": up,
                    "horizontal_asd": asd * across,
                    "uplift_asd": asd * up,
                }
            )

    def describe(self, base: str) -> None:
        """Add the `frames` rows, once every loading is in."""
        lines = self._lines
        # Every wind comes in both senses along the length, so mirrored frames have the same set of loadings.
        is_symmetric = all(
            math.isclose(x + opposite, lines[-1]) for x, opposite in zip(lines, lines[::-1], strict=True)
        )
        for index, (x, width) in enumerate(zip(lines, tributary_widths(lines), strict=True)):
            like = (other for other in range(index) if _are_alike(self._history[index], self._history[other]))
            same_as = next(like, None)
            opposite = len(lines) - 1 - index
            self._loads["frames"].append(
                {
                    "frame": index + 1,
                    "x": x,
                    "tributary_width": width,
                    "base": base,
                    "members": [_in_space(member, x) for member in self._members],
                    "same_as": None if same_as is None else same_as + 1,
                    "mirror_of": opposite + 1 if is_symmetric and opposite < index else None,
                }
            )


def _in_space(member: Member, x: float) -> FrameMember:
    return {
        "name": member.name,
        "start": [x, *map(float, member.start)],
        "end": [x, *map(float, member.end)],
        "outward": [0.0, *(component + 0.0 for component in member.outward)],
    }


def _are_alike(one: list[list[Segment]], other: list[list[Segment]]) -> bool:
    for own, others in zip(one, other, strict=True):
        if own != others and (len(own) != len(others) or max(map(math.dist, own, others)) > 1e-8):
            return False
    return True
