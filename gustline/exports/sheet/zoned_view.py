"""One view of cladding zones, of any outline: each zone merged, shaded, labelled and dimensioned."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from gustline.core.display import zone_name
from gustline.exports.sheet.annotations import Callout, Measure, callouts, chain
from gustline.exports.sheet.drawing import Box, Drawing, Line, Shape, Text, bounds, box_round, shifted, text_width
from gustline.geometry.outlines import distinct, encloses, merged, signed_area
from gustline.geometry.polygons import (
    Point,
    Polygon,
    area,
    area_and_centroid,
    clip,
    distance_from,
    edges,
    rectangle,
    sides,
)
from gustline.loads.zones import Pieces

Fills = Mapping[str, tuple[int, int, int]]

_LABEL_HEIGHT = 6.0
_TURNED_WIDTH = 8.0
_MOST_LABELS = 24  # of one zone
_MOST_CALLOUTS = 2  # of one zone
_LEVEL = 1e-6


class _Spot(NamedTuple):
    """Where a label might go: the centre of a convex piece, and the distance to its nearest edge.

    `near_right` is level with it, near the piece's right edge, for a short leader.
    """

    room: float
    at: Point
    near_right: Point


class _Region(NamedTuple):
    """One connected part of a zone. Its spots are in order, from the roomiest."""

    area: float
    middle: list[_Spot]  # its centre, if that is within it
    spots: list[_Spot]


class ZonedView:
    """`pieces` and `faces` are on paper. The faces' edges, such as ridges, are drawn, and labels keep off them."""

    def __init__(self, layer: str, pieces: Pieces, faces: Sequence[Polygon] = ()) -> None:
        self.layer = layer
        self._faces = faces
        self._face_limits = [(box_round(face), edges(face)) for face in faces]
        self._pieces: dict[str, list[Polygon]] = {}
        for zone, polygon in pieces:
            self._pieces.setdefault(zone, []).append(polygon)
        self._loops = {zone: merged(polygons) for zone, polygons in self._pieces.items()}
        self.box = box_round(corner for _, polygon in pieces for corner in polygon)

    def zones(self, fills: Fills, measure: Measure, taken: Sequence[Box] = ()) -> Drawing:
        """The shaded zones with their labels, which keep out of the `taken` boxes, and the widths of sloping strips."""
        drawing: Drawing = []
        wanted = list(self._sloping_widths(measure))
        for zone, loops in self._loops.items():
            inside, outside = self._labels(zone, taken)
            drawing += [Shape(self._layer_of(zone), loops, fills[zone]), *inside]
            wanted += [Callout(point, zone_name(zone)) for point in outside]
        drawing += [Line(f"{self.layer}-OUTLINE", [*face, face[0]], "outline") for face in self._faces]
        return drawing + callouts(f"{self.layer}-LABELS", wanted, self.box)

    def stations(self, axis: int) -> list[float]:
        """The view's two ends along an axis, and each place between at which an edge crosses it squarely."""
        found = [self.box[axis], self.box[axis + 2]]
        found += [start[axis] for start, end in self._edges() if abs(start[axis] - end[axis]) < _LEVEL]
        return distinct(found)

    def dimensions(self, stations: Sequence[float], measure: Measure, *, is_upright: bool, overall: bool) -> Drawing:
        """A chain along the left or the bottom of the view, and perhaps the whole length outside it."""
        layer = f"{self.layer}-DIMENSIONS"
        edge = self.box.left if is_upright else self.box.bottom
        drawing = chain(layer, stations, edge, measure, is_upright=is_upright)
        if overall and len(stations) > 2:
            outer_edge = bounds(drawing).left if is_upright else bounds(drawing).bottom
            drawing += chain(layer, [stations[0], stations[-1]], outer_edge, measure, is_upright=is_upright)
        return drawing

    def _layer_of(self, zone: str) -> str:
        return f"{self.layer}-ZONE-{zone}"

    def _edges(self) -> Iterator[tuple[Point, Point]]:
        for loops in (*self._loops.values(), self._faces):
            for loop in loops:
                yield from sides(loop)

    def _sloping_widths(self, measure: Measure) -> Iterator[Callout]:
        """A dimension from a hip to the edge of a zone that runs beside it, once for each such width."""
        hips = [distance_from(*side) for face in self._faces for side in sides(face) if _is_sloping(*side)]
        if not hips:
            return
        # The longest edges come last, and of those the rightmost, whose leaders are shortest.
        sloping = [side for side in self._edges() if _is_sloping(*side)]
        sloping.sort(key=lambda side: (round(math.dist(*side), 3), side[0][0] + side[1][0]))
        by_width = {}
        for start, end in sloping:
            parallel = [(abs(hip.at(start)), hip) for hip in hips if abs(hip.at(start) - hip.at(end)) < 1e-4]
            if parallel:
                width, nearest = min(parallel)
                by_width[measure(width)] = (min(start, end), max(start, end), nearest)
        by_width.pop(measure(0), None)
        for number, (text, (start, end, hip)) in enumerate(by_width.items(), 1):
            on_edge = shifted(start, (end[0] - start[0], end[1] - start[1]), number / (len(by_width) + 1) * 0.8)
            width = hip.at(on_edge)
            on_hip = shifted(on_edge, (hip.a, hip.b), -width)
            yield Callout(shifted(on_edge, (hip.a, hip.b), -width / 2), text, (on_edge, on_hip))

    def _labels(self, zone: str, taken: Sequence[Box]) -> tuple[list[Text], list[Point]]:
        """The zone's name inside each of its regions, and where leaders point for those that are too small for it.

        A small region needs no leader if one of the same size is labelled.
        """
        inside = []
        labelled_sizes = set()
        unlabelled: dict[float, list[_Spot]] = {}
        for region in self._regions(zone):
            size = round(region.area, 2)
            if label := self._label_in(zone, region, taken):
                inside.append(label)
                labelled_sizes.add(size)
            else:
                roomy = [spot for spot in region.spots if spot.room >= region.spots[0].room / 2]
                unlabelled.setdefault(size, []).extend(roomy)
        outside = []
        for size in sorted(unlabelled.keys() - labelled_sizes, reverse=True)[:_MOST_CALLOUTS]:
            targets = [spot.near_right for spot in unlabelled[size]]
            outside.append(max(targets, key=lambda target: (round(target[0], 3), target[1])))
        return inside[:_MOST_LABELS], outside

    def _regions(self, zone: str) -> list[_Region]:
        parts = self._pieces[zone]
        if len(self._faces) > 1:
            parts = [part for piece in parts for part in self._split_by_face(piece)]
        # A region may lie in another's hole, so the smallest loop that encloses a spot is its own.
        outer = sorted((signed_area(loop), loop) for loop in self._loops[zone] if signed_area(loop) > 0)
        regions = [_Region(size, _middle_of(loop), []) for size, loop in outer]
        for spot in sorted((_spot_in(part) for part in parts if part), reverse=True):
            for region, (_, loop) in zip(regions, outer, strict=True):
                if encloses(loop, spot.at):
                    region.spots.append(spot)
                    break
        return [region for region in reversed(regions) if region.spots]

    def _split_by_face(self, piece: Polygon) -> list[Polygon]:
        box = box_round(piece)
        return [clip(piece, *limits) for face_box, limits in self._face_limits if box.overlaps(face_box)]

    def _label_in(self, zone: str, region: _Region, taken: Sequence[Box]) -> Text | None:
        """A level label if there is room for one, or else one that is turned."""
        name = zone_name(zone)
        length = text_width(name) + 1.6
        # On a roof of several faces, the middle of a region is often on a ridge.
        spots = region.spots if len(self._faces) > 1 else [*region.middle, *region.spots]
        for is_turned in (False, True) if len(name) > 1 else (False,):
            half = (_TURNED_WIDTH / 2, length / 2) if is_turned else (length / 2, _LABEL_HEIGHT / 2)
            for spot in spots:
                if self._has_room(zone, spot, Box(*shifted(spot.at, half, -1), *shifted(spot.at, half)), taken):
                    return Text(self._layer_of(zone), spot.at, name, is_bold=True, is_turned=is_turned)
        return None

    def _has_room(self, zone: str, spot: _Spot, box: Box, taken: Sequence[Box]) -> bool:
        if any(box.overlaps(other) for other in taken):
            return False
        if spot.room >= math.hypot(box.width, box.height) / 2:
            return True
        limits = edges(rectangle(*box))
        return sum(area(clip(piece, *limits)) for piece in self._pieces[zone]) > 0.999 * box.width * box.height


def _middle_of(loop: Polygon) -> list[_Spot]:
    _, centre = area_and_centroid(loop)
    return [_Spot(0.0, centre, centre)] if encloses(loop, centre) else []


def _spot_in(part: Polygon) -> _Spot:
    _, centre = area_and_centroid(part)
    limits = edges(part)
    room = round(min(edge.at(centre) for edge in limits), 3)
    to_right_edge = min(edge.at(centre) / -edge.a for edge in limits if edge.a < 0)
    return _Spot(room, centre, shifted(centre, (max(to_right_edge - 3 * room, 0.0), 0.0)))


def _is_sloping(start: Point, end: Point) -> bool:
    return abs(start[0] - end[0]) > _LEVEL and abs(start[1] - end[1]) > _LEVEL
