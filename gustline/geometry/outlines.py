"""The outline of convex pieces that lie side by side."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from gustline.geometry.polygons import Point, Polygon, distance_from, sides

_SAME = 1e-6


def signed_area(loop: Polygon) -> float:
    """Positive if the loop runs anticlockwise."""
    return sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise([*loop, loop[0]])) / 2


def encloses(loop: Polygon, point: Point) -> bool:
    """Whether a point is inside a loop, which need not be convex."""
    x, y = point
    is_inside = False
    for (x0, y0), (x1, y1) in pairwise([*loop, loop[0]]):
        if (y0 > y) != (y1 > y) and x < x0 + (y - y0) * (x1 - x0) / (y1 - y0):
            is_inside = not is_inside
    return is_inside


def distinct(values: Iterable[float]) -> list[float]:
    """The values in order, with those that differ only by round-off taken as one."""
    return sorted(set(_snapped(values).values()))


def merged(pieces: Sequence[Polygon]) -> list[Polygon]:
    """The loops round anticlockwise pieces: anticlockwise round each region, and clockwise round each hole."""
    xs = _snapped(x for piece in pieces for x, _ in piece)
    ys = _snapped(y for piece in pieces for _, y in piece)
    snapped = [[(xs[x], ys[y]) for x, y in piece] for piece in pieces]
    corners = sorted({corner for piece in snapped for corner in piece})
    # Where two pieces meet, their edges run opposite ways and cancel.
    counts: Counter[tuple[Point, Point]] = Counter()
    for piece in snapped:
        for start, end in sides(piece):
            for first, second in pairwise(_corners_along(start, end, corners)):
                counts[first, second] += 1
                counts[second, first] -= 1
    onward: dict[Point, list[Point]] = defaultdict(list)
    for start, end in counts.elements():
        onward[start].append(end)
    loops = []
    for corner in corners:
        while onward[corner]:
            loops.append(_without_straight_corners(_walk(corner, onward)))
    return [loop for loop in loops if len(loop) > 2]


def _snapped(values: Iterable[float]) -> dict[float, float]:
    """For each value, the least of those that differ from it only by round-off."""
    snapped = {}
    least = -math.inf
    for value in sorted(set(values)):
        if value - least > _SAME:
            least = value
        snapped[value] = least
    return snapped


def _corners_along(start: Point, end: Point, corners: Sequence[Point]) -> list[Point]:
    """An edge's ends and any corners of other pieces that lie on it, in order."""
    left, right = sorted((start[0], end[0]))
    bottom, top = sorted((start[1], end[1]))
    line = distance_from(start, end)
    near = [corner for corner in corners if left <= corner[0] <= right and bottom <= corner[1] <= top]
    on_edge = [corner for corner in near if abs(line.at(corner)) < _SAME]
    return sorted(on_edge, key=lambda corner: math.dist(start, corner))


def _walk(start: Point, onward: dict[Point, list[Point]]) -> Polygon:
    """Takes one loop out of `onward`. Where regions touch at a corner, turning left keeps to the same one."""
    loop = [start, onward[start].pop()]
    while loop[-1] != start:
        before, here = loop[-2:]
        after = max(onward[here], key=lambda candidate: _turn(before, here, candidate))
        onward[here].remove(after)
        loop.append(after)
    return loop[:-1]


def _turn(before: Point, here: Point, after: Point) -> float:
    """The angle turned at a corner, positive to the left."""
    ax, ay = here[0] - before[0], here[1] - before[1]
    bx, by = after[0] - here[0], after[1] - here[1]
    return math.atan2(ax * by - ay * bx, ax * bx + ay * by)


def _without_straight_corners(loop: Polygon) -> Polygon:
    following = [*loop[1:], loop[0]]
    return [here for index, here in enumerate(loop) if abs(_turn(loop[index - 1], here, following[index])) > _SAME]
