"""Chains of dimensions, and leaders, with their labels kept apart however small the things that they measure."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from gustline.exports.sheet.drawing import FONT_SIZE, Box, Dimension, Drawing, Line, Text, shifted, text_width
from gustline.geometry.polygons import Point, rectangle

_LINE_OFFSET = 6.0
_ROW = FONT_SIZE + 1
_OVERRUN = 30.0  # how much longer than a chain its labels may be together
_DOT = 0.45

Measure = Callable[[float], str]  # the label of a length on paper


class Callout(NamedTuple):
    """Text beside a view, with a leader to `target`. With `measured`, it is the label of that dimension."""

    target: Point
    text: str
    measured: tuple[Point, Point] | None = None


def spread(wanted: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """Centres for labels along a line: in the same order, clear of each other, and as near as can be to `wanted`."""
    # Less the room that the labels before it take, each label must start no earlier than the last one.
    packed = [sum(sizes[:index]) + size / 2 for index, size in enumerate(sizes)]
    groups: list[list[float]] = []
    for centre, taken in zip(wanted, packed, strict=True):
        groups.append([centre - taken])
        while len(groups) > 1 and fmean(groups[-2]) > fmean(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    starts = [fmean(group) for group in groups for _ in group]
    return [start + taken for start, taken in zip(starts, packed, strict=True)]


def chain(layer: str, stations: Sequence[float], edge: float, measure: Measure, *, is_upright: bool) -> Drawing:
    """A dimension between each two stations: left of x = `edge` if it is upright, and else below y = `edge`.

    If there is no room for them all, each length is given only where it first occurs.
    """

    def room_for(text: str) -> float:
        return _ROW if is_upright else text_width(text) + 4

    def point(along: float, out: float = 0.0) -> Point:
        return (edge - out, along) if is_upright else (along, edge - out)

    links = [(start, end, measure(end - start)) for start, end in pairwise(stations)]
    links = [link for link in links if link[2].strip("0.")]
    if sum(room_for(text) for _, _, text in links) > stations[-1] - stations[0] + _OVERRUN:
        first_of_each = {text: (start, end, text) for start, end, text in reversed(links)}
        links = sorted(first_of_each.values())
    middles = [(start + end) / 2 for start, end, _ in links]
    centres = spread(middles, [room_for(text) for _, _, text in links])
    is_crowded = any(abs(centre - middle) > 1 for centre, middle in zip(centres, middles, strict=True))
    labels_from = _LINE_OFFSET + (9 if is_crowded else 2.5)
    offset = (-_LINE_OFFSET, 0.0) if is_upright else (0.0, -_LINE_OFFSET)
    drawing: Drawing = []
    for (start, end, text), middle, centre in zip(links, middles, centres, strict=True):
        depth = text_width(text) if is_upright else FONT_SIZE
        label = Text(layer, point(centre, labels_from + depth / 2), text)
        drawing.append(Dimension(point(start), point(end), offset, label))
        if is_crowded and (abs(centre - middle) > 1 or end - start < room_for(text)):
            drawing.append(Line(layer, [point(middle, _LINE_OFFSET), point(centre, labels_from - 1)]))
    return drawing


def callouts(layer: str, wanted: Sequence[Callout], view: Box) -> Drawing:
    """The callouts, in a column to the right of the view."""
    ordered = sorted(wanted, key=lambda callout: (round(callout.target[1], 3), callout.target[0]))
    # Each leader slopes a little, so that it is not taken for the edge of a zone.
    middle = (view.bottom + view.top) / 2
    beside = [callout.target[1] + (4 if callout.target[1] >= middle else -4) for callout in ordered]
    drawing: Drawing = []
    for callout, y in zip(ordered, spread(beside, [_ROW] * len(ordered)), strict=True):
        end = (view.right + 7, y)
        label = Text(layer, shifted(end, (1.5 + text_width(callout.text) / 2, 0)), callout.text)
        drawing.append(Line(layer, [callout.target, end], "border"))
        if callout.measured:
            drawing.append(Dimension(*callout.measured, (0.0, 0.0), label))
        else:
            x0, y0 = callout.target
            dot = rectangle(x0 - _DOT, y0 - _DOT, x0 + _DOT, y0 + _DOT)
            drawing += [Line(layer, [*dot, dot[0]], "outline"), label._replace(is_bold=True)]
    return drawing
