"""A result's cladding zones as a roof plan and as elevations of the named walls."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from gustline.core.display import Display, governing_cladding, zone_name
from gustline.core.result import Result, ScheduledOpening
from gustline.exports.sheet.annotations import Measure
from gustline.exports.sheet.drawing import Box, Drawing, Line, Shape, Text, bounds, box_round, shifted, text_width
from gustline.exports.sheet.zoned_view import Fills, ZonedView
from gustline.geometry.building import Building
from gustline.geometry.outlines import distinct, merged
from gustline.geometry.polygons import Plane, Polygon, area, clip, rectangle
from gustline.geometry.walls import WALLS, Facing
from gustline.loads.zone_views import roof_pieces, wall_pieces
from gustline.loads.zones import Pieces

_LIGHTEST = (0xF6, 0xF8, 0xFA)
_DARKEST = (0x7F, 0x9C, 0xB6)
_OPPOSITE_WALLS: tuple[tuple[Facing, Facing], ...] = (("front", "back"), ("left", "right"))
_NAME_GAP = 6.0


class Elevation(NamedTuple):
    """One wall, or two that look alike from outside."""

    walls: tuple[Facing, ...]
    pieces: Pieces
    openings: Sequence[ScheduledOpening]
    remark: str = ""

    @property
    def title(self) -> str:
        noun = "walls" if len(self.walls) > 1 else "wall"
        return f"{' and '.join(self.walls).capitalize()} {noun}{self.remark}"

    @property
    def box(self) -> Box:
        return box_of(self.pieces)


def box_of(pieces: Pieces) -> Box:
    return box_round(corner for _, polygon in pieces for corner in polygon)


class ZoneViews:
    """Draws the views. A `scale` is in points for each unit of length. A brief view has only the zones' own sizes."""

    def __init__(self, result: Result, *, is_brief: bool = False) -> None:
        assert result["geometry"], "Only a building has zones"
        self._result = result
        self._is_brief = is_brief
        self._display = Display(result)
        self._building = Building.from_geometry(result["geometry"])
        self.roof = roof_pieces(result["zones"])
        self.elevations = [elevation for pair in _OPPOSITE_WALLS for elevation in self._elevations_of(*pair)]

    def _elevations_of(self, *walls: Facing) -> list[Elevation]:
        scheduled = [] if self._is_brief else self._result.get("opening_schedule", [])
        located = [row for row in scheduled if row["offset"] is not None and row["sill"] is not None]
        both = []
        for wall in walls:
            if pieces := wall_pieces(self._result["zones"], self._building, wall):
                both.append(Elevation((wall,), pieces, [row for row in located if row["wall"] == wall]))
        if len(both) < 2 or any(elevation.openings for elevation in both):
            return both
        first, second = both
        if _outlines(first.pieces) == _outlines(second.pieces):
            return [first._replace(walls=walls)]
        if self._is_brief:
            return [second._replace(remark="; the front is lower" if "front" in walls else "; the left mirrors it")]
        return both

    def plan(self, scale: float, cut_at: float = math.inf) -> Drawing:
        """The roof, with the building's origin at the drawing's. Nothing is drawn beyond x = `cut_at`."""
        building = self._building
        is_cut = cut_at < box_of(self.roof).right
        shown = [Plane(1, 0, 0).within(cut_at)] if is_cut else []

        def on_paper(polygon: Polygon) -> Polygon:
            return _scaled(clip(polygon, *shown), scale)

        pieces = [(zone, part) for zone, polygon in self.roof if (part := on_paper(polygon))]
        # An arch counts as one face, since the edges of its facets are not real.
        plans = [building.roof_outline] if building.arch_rise else [face.plan for face in building.faces]
        view = ZonedView("ROOF", pieces, [part for plan in plans if (part := on_paper(plan))])
        fills = self._fills(self.roof, ("roof", "panel"))
        measure = self._measure(scale)
        drawing = view.zones(fills, measure)
        if building.overhang:
            walls = on_paper(building.footprint)
            drawing.append(Line("ROOF-WALLS-BELOW", [*walls, walls[0]], "dashed"))
        along = view.stations(0)[:-1] if is_cut else view.stations(0)
        drawing += view.dimensions(along, measure, is_upright=False, overall=not self._is_brief)
        drawing += view.dimensions(view.stations(1), measure, is_upright=True, overall=not self._is_brief)
        drawing += self._side_names(view.box, bounds(drawing), is_cut=is_cut)
        drawing += self._north_arrow(bounds(drawing))
        middle = (view.box.left + view.box.right) / 2
        drawing += _legend(fills, middle, bounds(drawing).bottom - 8)
        if not self._is_brief:
            drawing.append(Text("ROOF-LABELS", (middle, bounds(drawing).bottom - 9), "Roof plan", is_bold=True))
        return drawing

    def elevation(self, elevation: Elevation, scale: float) -> Drawing:
        """A wall as seen from outside, with the foot of its left corner at the drawing's origin."""
        pieces = [(zone, _scaled(polygon, scale)) for zone, polygon in elevation.pieces]
        view = ZonedView("-".join(elevation.walls).upper(), pieces)
        measure = self._measure(scale)
        openings, taken = _openings(f"{view.layer}-OPENINGS", elevation.openings, scale)
        every_wall = [piece for each in self.elevations for piece in each.pieces]
        drawing = view.zones(self._fills(every_wall, ("wall",)), measure, taken) + openings
        drawing += view.dimensions(view.stations(0), measure, is_upright=False, overall=not self._is_brief)
        heights = view.stations(1)
        if not self._is_brief:
            at_corners = [z for _, polygon in pieces for x, z in polygon if x < view.box.left + 1e-6]
            heights = distinct(heights + at_corners)
        if len(heights) > 2 or not self._is_brief:
            drawing += view.dimensions(heights, measure, is_upright=True, overall=False)
        at = (view.box.width / 2, bounds(drawing).bottom - _NAME_GAP)
        return [*drawing, Text(f"{view.layer}-LABELS", at, elevation.title, is_bold=not self._is_brief)]

    def _measure(self, scale: float) -> Measure:
        return lambda length: self._display.number(length / scale, "length").replace(",", "")

    def _fills(self, pieces: Pieces, surfaces: tuple[str, ...]) -> Fills:
        """Each zone's colour, in order from the mildest suction to the worst, which is the darkest.

        Of two with the same suction, the smaller is the darker.
        """
        sizes: dict[str, float] = {}
        for zone, polygon in pieces:
            sizes[zone] = sizes.get(zone, 0.0) + area(polygon)
        suctions = dict.fromkeys(sizes, 0.0)
        for row in governing_cladding(self._result):
            if row["surface"].endswith(surfaces) and row["zone"] in suctions:
                suctions[row["zone"]] = max(suctions[row["zone"]], -row["negative"])
        darkest_rank = max(len(suctions) - 1, 2)
        fills = {}
        for rank, zone in enumerate(sorted(suctions, key=lambda zone: (round(suctions[zone], 9), -sizes[zone]))):
            share = rank / darkest_rank
            red, green, blue = (round(a + (b - a) * share) for a, b in zip(_LIGHTEST, _DARKEST, strict=True))
            fills[zone] = (red, green, blue)
        return fills

    def _side_names(self, roof: Box, drawn: Box, *, is_cut: bool) -> Drawing:
        names: dict[Facing, str] = {wall: wall.capitalize() for wall in WALLS}
        if self._building.slopes_one_way:
            names["front"] += " (low eave)"
        if is_cut:
            names["back"] += " (left end shown; the right mirrors it)"
        x = (roof.left + roof.right) / 2
        y = (roof.bottom + roof.top) / 2
        texts: Drawing = [
            Text("ROOF-LABELS", (x, drawn.bottom - _NAME_GAP), names["front"]),
            Text("ROOF-LABELS", (x, roof.top + _NAME_GAP), names["back"]),
            Text("ROOF-LABELS", (drawn.left - _NAME_GAP, y), names["left"], is_turned=True),
        ]
        if not is_cut:
            texts.append(Text("ROOF-LABELS", (drawn.right + _NAME_GAP, y), names["right"], is_turned=True))
        return texts

    def _north_arrow(self, drawn: Box) -> Drawing:
        """There is one only if the site gives the bearing that the front faces."""
        given = [entry["text"] for entry in self._result["inputs"] if entry["pointer"] == "/site/orientation"]
        if not given:
            return []
        # The front faces down the page, and north lies its bearing anticlockwise from there.
        angle = math.radians(float(given[0].rstrip("°")) - 90)
        north = (math.cos(angle), math.sin(angle))
        across = (-north[1], north[0])
        centre = (drawn.left + 12, drawn.bottom + 2)
        tip = shifted(centre, north, 6)
        neck = shifted(centre, north, 1)
        return [
            Line("ROOF-LABELS", [shifted(centre, north, -8), tip], "outline"),
            Line("ROOF-LABELS", [shifted(neck, across, 2), tip, shifted(neck, across, -2)], "outline"),
            Text("ROOF-LABELS", shifted(centre, north, 11), "N", is_bold=True),
        ]


def _scaled(polygon: Polygon, scale: float) -> Polygon:
    return [(x * scale, y * scale) for x, y in polygon]


def _outlines(pieces: Pieces) -> set[tuple[str, float, float]]:
    """Each zone's corners, rounded so that two views can be compared."""
    corners = set()
    for name in {zone for zone, _ in pieces}:
        for loop in merged([polygon for zone, polygon in pieces if zone == name]):
            corners |= {(name, round(x, 4), round(z, 4)) for x, z in loop}
    return corners


def _openings(layer: str, rows: Sequence[ScheduledOpening], scale: float) -> tuple[Drawing, list[Box]]:
    """Each opening's outline, with its mark if that fits; and the boxes that they take up."""
    drawing: Drawing = []
    boxes = []
    for row in rows:
        left, sill = row["offset"] or 0.0, row["sill"] or 0.0
        outline = _scaled(rectangle(left, sill, left + row["width"], sill + row["height"]), scale)
        box = box_round(outline)
        boxes.append(box)
        drawing.append(Line(layer, [*outline, outline[0]], "border"))
        size = min(6.0, box.height - 1, (box.width - 1) / text_width(row["mark"], 1))
        if size >= 3:
            drawing.append(Text(layer, (box.left + box.width / 2, box.bottom + box.height / 2), row["mark"], size=size))
    return drawing, boxes


def _legend(fills: Fills, middle: float, y: float) -> Drawing:
    widths = [18 + text_width(zone) for zone in fills]
    x = middle - sum(widths) / 2
    drawing: Drawing = []
    for (zone, fill), width in zip(fills.items(), widths, strict=True):
        drawing.append(Shape("ROOF-LEGEND", [rectangle(x, y - 3.5, x + 10, y + 3.5)], fill))
        drawing.append(Text("ROOF-LABELS", (x + 12, y), zone_name(zone), "start"))
        x += width
    return drawing
