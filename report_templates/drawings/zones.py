"""The cladding zones as a report's figures. They are the drawing sheet's own views, fitted to the page."""

import math

from gustline.core.result import Result
from gustline.exports.sheet.drawing import Drawing, in_rows
from gustline.exports.sheet.svg import svg_of
from gustline.exports.sheet.views import ZoneViews, box_of
from gustline.geometry.outlines import distinct

_FONT = "Gustline Sans"
_LONGEST_PLAN = 3.2  # times its width
_GAP = 10


class ZoneFigures:
    """Each figure is `width` wide, and its zones, without their labels, are at most `height` high."""

    def __init__(self, result: Result, *, is_brief: bool) -> None:
        self._views = ZoneViews(result, is_brief=is_brief)
        self._is_brief = is_brief

    def roof(self, width: float, height: float) -> str:
        """The roof in plan; empty if it has no zones."""
        if not self._views.roof:
            return ""
        box = box_of(self._views.roof)
        cut_at = self._where_to_cut() if self._is_brief else math.inf
        beside = 66 if self._is_brief else 110
        scale = min((width - beside) / (min(box.right, cut_at) - box.left), height / box.height)
        return _svg(self._views.plan(scale, cut_at), "Roof cladding zones", width)

    def _where_to_cut(self) -> float:
        """Only one end of a long roof is drawn, or its zones would be too thin to read. It shows every zone."""
        box = box_of(self._views.roof)
        if box.width <= _LONGEST_PLAN * box.height:
            return math.inf
        middle = (box.left + box.right) / 2
        corners = distinct(x for _, polygon in self._views.roof for x, _ in polygon)
        cut_at = max(box.left + _LONGEST_PLAN / 2 * box.height, *(x + box.height / 2 for x in corners if x < middle))
        return cut_at if cut_at < middle else math.inf

    def walls(self, width: float, height: float) -> str:
        """The walls in elevation at one scale, in as many columns as draws them largest; empty if there are none."""
        elevations = self._views.elevations
        if not elevations:
            return ""
        boxes = [elevation.box for elevation in elevations]
        beside = 26 if self._is_brief else 56
        below = 26 if self._is_brief else 52

        def scale_in(columns: int) -> float:
            rows = [boxes[first : first + columns] for first in range(0, len(boxes), columns)]
            across = min((width - beside * len(row)) / sum(box.width for box in row) for row in rows)
            return min(across, (height - below * (len(rows) - 1)) / sum(max(box.height for box in row) for row in rows))

        columns = max(range(1, len(boxes) + 1), key=scale_in)
        drawings = [self._views.elevation(elevation, scale_in(columns)) for elevation in elevations]
        return _svg(in_rows(drawings, columns, _GAP), "Wall cladding zones", width)


def _svg(drawing: Drawing, title: str, width: float) -> str:
    return svg_of(drawing, title, font=_FONT, width=width)
