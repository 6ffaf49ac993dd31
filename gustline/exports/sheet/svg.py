"""A drawing as SVG. Elements and attributes cost a report its render time, so few are written."""

import math
import re
from collections.abc import Sequence
from html import escape

from gustline.core.result import Result
from gustline.exports import Origin
from gustline.exports.sheet.contents import TITLE
from gustline.exports.sheet.drawing import FONT_SIZE, Dimension, Drawing, Line, Look, Shape, Text, bounds, shifted
from gustline.exports.sheet.layout import lay_out
from gustline.geometry.polygons import Point

_INK = "#1b2430"
_LOOKS: dict[Look, str] = {
    "thin": 'stroke="#55606c" stroke-width="0.3"',
    "border": f'stroke="{_INK}" stroke-width="0.4"',
    "outline": f'stroke="{_INK}" stroke-width="0.8"',
    "dashed": 'stroke="#55606c" stroke-width="0.4" stroke-dasharray="2.5 1.5"',
}
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_TICK = 1.3


def write(result: Result, origin: Origin) -> bytes:
    drawing = lay_out(result, origin).drawing
    font = "'IBM Plex Sans', Arial, Helvetica, sans-serif"
    # The margin leaves room for the longest line in a wider font than these.
    svg = svg_of(drawing, TITLE, font=font, margin=60, has_paper=True)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{svg}\n'.encode()


def svg_of(
    drawing: Drawing, title: str, *, font: str, margin: float = 3, width: float = 0, has_paper: bool = False
) -> str:
    """One element, on one line. With a `width`, the drawing is centred in it, and shrunk if it is wider."""
    box = bounds(drawing)
    view_width = max(box.width + 2 * margin, width)
    view_height = box.height + 2 * margin
    shrink = width / view_width if width else 1.0
    writer = _Writer(left=(box.left + box.right - view_width) / 2, top=box.top + margin)
    for item in drawing:
        writer.add(item)
    paper = f'<rect width="{view_width:.1f}" height="{view_height:.1f}" fill="#fff"/>' if has_paper else ""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{escape(title)}" '
        f'viewBox="0 0 {view_width:.1f} {view_height:.1f}" '
        f'width="{view_width * shrink:.1f}pt" height="{view_height * shrink:.1f}pt" '
        f'font-family="{font}" font-size="{FONT_SIZE:g}" fill="{_INK}" stroke-linejoin="round">'
        f"{paper}{writer.elements()}</svg>"
    )


class _Writer:
    """Writes shapes, then lines, then text. The drawing's (`left`, `top`) is the picture's origin."""

    def __init__(self, left: float, top: float) -> None:
        self._left = left
        self._top = top
        self._shapes: list[str] = []
        self._lines: dict[Look, list[str]] = {}
        self._texts: list[str] = []

    def add(self, item: Shape | Line | Text | Dimension) -> None:
        if isinstance(item, Shape):
            path = "".join(self._path(loop) + "Z" for loop in item.loops)
            red, green, blue = item.fill
            self._shapes.append(f'<path d="{path}" fill="#{red:02x}{green:02x}{blue:02x}" {_LOOKS["border"]}/>')
        elif isinstance(item, Line):
            self._line(item.points, item.look)
        elif isinstance(item, Text):
            self._text(item)
        else:
            self._dimension(item)

    def elements(self) -> str:
        lines = [f'<path d="{"".join(paths)}" fill="none" {_LOOKS[look]}/>' for look, paths in self._lines.items()]
        return "".join([*self._shapes, *lines, *self._texts])

    def _path(self, points: Sequence[Point]) -> str:
        return "M" + "L".join(f"{x - self._left:.1f} {self._top - y:.1f}" for x, y in points)

    def _line(self, points: Sequence[Point], look: Look) -> None:
        paths = self._lines.setdefault(look, [])
        path = self._path(points)
        if path not in paths[-3:]:  # neighbours in a chain of dimensions share a tick and a line
            paths.append(path)

    def _dimension(self, dimension: Dimension) -> None:
        start, end, offset, label = dimension
        # A tick lies at 45° to its dimension line.
        angle = math.atan2(end[1] - start[1], end[0] - start[0]) + math.pi / 4
        slant = (math.cos(angle), math.sin(angle))
        self._line([shifted(start, offset), shifted(end, offset)], "thin")
        for point in (start, end):
            on_line = shifted(point, offset)
            self._line([shifted(on_line, slant, -_TICK), shifted(on_line, slant, _TICK)], "outline")
            if any(offset):
                self._line([shifted(point, offset, 0.25), shifted(point, offset, 1.25)], "thin")
        self._text(label)

    def _text(self, text: Text) -> None:
        # WeasyPrint makes a PDF object of each anchored label, so only the columns of numbers are anchored.
        x, y = text.at if text.anchor == "end" else text.start
        x, y = x - self._left, self._top - y
        to_baseline = 0.35 * text.size
        if text.is_turned:
            attributes = f'transform="translate({x + to_baseline:.1f} {y:.1f}) rotate(-90)"'
        else:
            attributes = f'x="{x:.1f}" y="{y + to_baseline:.1f}"'
        if text.anchor == "end":
            attributes += ' text-anchor="end"'
        if text.is_bold:
            attributes += ' font-weight="600"'
        if text.size != FONT_SIZE:
            attributes += f' font-size="{text.size:.1f}"'
        printable = _NOT_IN_XML.sub("\ufffd", text.text)
        self._texts.append(f"<text {attributes}>{escape(printable)}</text>")
