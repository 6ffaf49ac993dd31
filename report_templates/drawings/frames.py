"""One frame in elevation, to scale, with the line loads of one loading."""

import math
from collections.abc import Sequence

from gustline.core.display import Display
from gustline.core.result import Frame, FrameLoad, FrameMember
from gustline.geometry.polygons import Point
from report_templates.drawings.svg import (
    ACCENT,
    INK,
    ROOF,
    WHITE,
    Canvas,
    Margins,
    Scale,
    fitted_canvas,
    moved,
    style,
    text_width,
)

_DEEPEST = 18  # the greatest load, in points
_SHORTEST_ARROW = 5
_ARROW_SPACING = 11
_MEMBER = style(INK, 1.5)
_LOAD = style(ACCENT, 0.3, ROOF)


def loaded_frame(frame: Frame, loads: Sequence[FrameLoad], display: Display, width: float, title: str) -> str:
    """The front is on the left. A label that would cover a greater load's is left out."""
    members = {member["name"]: member for member in frame["members"]}
    ends = [_in_plane(member[end]) for member in frame["members"] for end in ("start", "end")]
    canvas, scale = fitted_canvas(ends, width, 150, Margins(left=48, top=32, right=48, bottom=20), title)
    greatest = max((_size(load) for load in loads), default=0.0) or 1.0
    labels: list[tuple[Point, float]] = []
    for load in sorted(loads, key=_size, reverse=True):
        middle, outward = _draw_load(canvas, scale, members[load["member"]], load, greatest)
        text = display.number(max(load["start_load"], load["end_load"], key=abs), "line_load")
        half_width = text_width(text) / 2
        reach = _DEEPEST * _size(load) / greatest + 3 + abs(outward[0]) * half_width + abs(outward[1]) * 3
        x, y = moved(middle, outward, reach)
        is_clear = all(abs(x - at[0]) > half_width + half + 1 or abs(y - at[1]) > 7.5 for at, half in labels)
        if is_clear and _size(load) > 1e-3 * greatest:
            labels.append(((x, y), half_width))
            canvas.text((x, y), text)
    for member in frame["members"]:
        canvas.line(scale.points([_in_plane(member["start"]), _in_plane(member["end"])]), _MEMBER)
    for side in ("front", "back"):
        x, y = scale.point(*_in_plane(members[f"{side}_column"]["start"]))
        if frame["base"] == "pinned":
            canvas.shape([[(x, y), (x + 3, y + 5), (x - 3, y + 5)]], style(INK, 0.6, WHITE))
        else:
            canvas.shape([[(x - 5, y), (x + 5, y), (x + 5, y + 2.5), (x - 5, y + 2.5)]], style(fill=INK))
        canvas.text((x, y + 12), side, colour=ACCENT)
    return canvas.svg()


def _size(load: FrameLoad) -> float:
    return max(abs(load["start_load"]), abs(load["end_load"]))


def _in_plane(point: Sequence[float]) -> Point:
    _, y, z = point
    return y, z


def _draw_load(
    canvas: Canvas, scale: Scale, member: FrameMember, load: FrameLoad, greatest: float
) -> tuple[Point, Point]:
    """Draws a load outside its member. Returns its middle on the member, and the outward direction, on the canvas."""
    first, last = scale.points([_in_plane(member["start"]), _in_plane(member["end"])])
    length = math.dist(first, last)
    axis = ((last[0] - first[0]) / length, (last[1] - first[1]) / length)
    outward = (member["outward"][1], -member["outward"][2])

    def on_member(share: float) -> Point:
        return moved(first, axis, scale.factor * (load["start"] + share * (load["end"] - load["start"])))

    def depth(share: float) -> float:
        """It has the load's sign."""
        return _DEEPEST * (load["start_load"] + share * (load["end_load"] - load["start_load"])) / greatest

    shares = [0.0, 1.0]
    if depth(0) * depth(1) < 0:
        shares.insert(1, depth(0) / (depth(0) - depth(1)))
    outer_edge = [moved(on_member(share), outward, abs(depth(share))) for share in shares]
    canvas.shape([[on_member(0), *outer_edge, on_member(1)]], _LOAD)
    count = round(math.dist(on_member(0), on_member(1)) / _ARROW_SPACING)
    for share in ((index + 0.5) / count for index in range(count)):
        if abs(depth(share)) >= _SHORTEST_ARROW:
            canvas.pressure_arrow(on_member(share), outward, abs(depth(share)), depth(share))
    return on_member(0.5), outward
