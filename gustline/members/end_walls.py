"""What acts along the length: the result's `posts`, `post_loads` and `bracing_loads`.

A post is a simple span from the ground to the roof, with any parapet as its cantilever. The roof takes what reaches it
to the bracing in the front and the back wall, by the lever rule.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from gustline.core.result import Loads, Post
from gustline.core.worksheet import Worksheet
from gustline.geometry.building import Building
from gustline.geometry.framing import roof_height, tributary_widths
from gustline.members import lever
from gustline.members.line_loads import NEAR, Segment
from gustline.members.load_paths import END_WALLS, Carried


@dataclass
class _Lengthwise:
    """The forces along x on one line of bracing."""

    left: float = 0.0
    right: float = 0.0
    direct: float = 0.0
    to_ground: float = 0.0
    moment: float = 0.0


class EndWalls:
    """Writes the rows of one storm's posts and bracing. A free roof has no `lines` of posts."""

    def __init__(self, sheet: Worksheet, loads: Loads, building: Building, lines: Sequence[float]) -> None:
        self._loads = loads
        self._sides = (0.0, building.width)
        self._asd = sheet.result["allowable_stress_factor"]
        self._force_divisor = sheet.units.force_divisor
        self._posts = {wall: _posts(building, lines, wall) for wall in END_WALLS} if lines else {}
        for posts in self._posts.values():
            loads["posts"] += posts

    def add_loading(self, name: str, carried: Carried) -> None:
        sides = [_Lengthwise(), _Lengthwise()]
        for wall, posts in self._posts.items():
            for post, segments in zip(posts, carried.on_rows[wall], strict=True):
                self._add_post(name, post, segments, sides)
        for point in carried.on_bracing:
            _, y, z = point["at"]
            for side, share in zip(sides, lever.of_point(self._sides, y), strict=True):
                side.direct += share * point["force"][0]
                side.moment += share * point["force"][0] * z
        for wall, y, side in zip(("front", "back"), self._sides, sides, strict=True):
            force = side.left + side.right + side.direct
            self._loads["bracing_loads"].append(
                {
                    "load_case": name,
                    "wall": wall,
                    "y": y,
                    "from_left": side.left,
                    "from_right": side.right,
                    "direct": side.direct,
                    "force": force,
                    "to_ground": side.to_ground,
                    "moment": side.moment,
                    "from_left_asd": self._asd * side.left,
                    "from_right_asd": self._asd * side.right,
                    "direct_asd": self._asd * side.direct,
                    "force_asd": self._asd * force,
                    "to_ground_asd": self._asd * side.to_ground,
                    "moment_asd": self._asd * side.moment,
                }
            )

    def _add_post(self, name: str, post: Post, segments: list[Segment], sides: list[_Lengthwise]) -> None:
        """Add a post's line loads, and its reactions. Its share of any wall above its top goes to the roof whole."""
        _, y, top = post["end"]
        force = moment = at_roof = 0.0
        for whole in segments:
            below, above = _cut(whole, top)
            force += whole.force
            moment += whole.moment
            if above:
                at_roof += above.force
            if below:
                at_roof += below.moment / post["roof_height"]
                self._loads["post_loads"].append(
                    {
                        "load_case": name,
                        "wall": post["wall"],
                        "post": post["post"],
                        "start": below.start,
                        "end": below.end,
                        "start_load": below.start_load,
                        "end_load": below.end_load,
                        "start_load_asd": self._asd * below.start_load,
                        "end_load_asd": self._asd * below.end_load,
                    }
                )
        along_x = -post["outward"][0] / self._force_divisor
        for side, share in zip(sides, lever.of_point(self._sides, y), strict=True):
            if post["wall"] == "left":
                side.left += share * along_x * at_roof
            else:
                side.right += share * along_x * at_roof
            side.to_ground += share * along_x * (force - at_roof)
            side.moment += share * along_x * moment


def _posts(building: Building, lines: Sequence[float], wall: str) -> list[Post]:
    x, outward = (0.0, -1.0) if wall == "left" else (building.length, 1.0)
    return [
        {
            "wall": wall,
            "post": number,
            "is_corner": number in (1, len(lines)),
            "tributary_width": width,
            "roof_height": roof_height(building, y),
            "start": [x, y, 0.0],
            "end": [x, y, max(roof_height(building, y), building.parapet_top)],
            "outward": [outward, 0.0, 0.0],
        }
        for number, (y, width) in enumerate(zip(lines, tributary_widths(lines), strict=True), 1)
    ]


def _cut(segment: Segment, height: float) -> tuple[Segment | None, Segment | None]:
    """Its parts below and above a height."""
    if segment.start > height - NEAR:
        return None, segment
    if segment.end <= height:
        return segment, None
    there = segment.load_at(height)
    return segment._replace(end=height, end_load=there), segment._replace(start=height, start_load=there)
