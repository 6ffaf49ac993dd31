"""A drawing as plain shapes, lines, texts and dimensions. It is measured in points on paper, with y upward."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from gustline.geometry.polygons import Point, Polygon

FONT_SIZE = 7.0
_SHARE_BEFORE_ANCHOR = {"start": 0.0, "middle": 0.5, "end": 1.0}
# Each character's width in ems, near enough for the report's font and for Arial.
_EMS = {
    **dict.fromkeys("0123456789+−×≤≥", 0.6),
    **dict.fromkeys("ABCDEFGHKLNOPQRSTUVXYZ", 0.66),
    **dict.fromkeys("mwMW%@", 0.88),
    **dict.fromkeys(" .,:;'′il", 0.27),
    **dict.fromkeys("IJfjrt()/*²", 0.38),
}
_USUAL_EM = 0.56

Look = Literal["thin", "border", "outline", "dashed"]


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def overlaps(self, other: "Box") -> bool:
        is_across = self.left < other.right and other.left < self.right
        return is_across and self.bottom < other.top and other.bottom < self.top


def box_round(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


@lru_cache(maxsize=4096)
def text_width(text: str, size: float = FONT_SIZE) -> float:
    return size * sum(_EMS.get(character, _USUAL_EM) for character in text)


def shifted(point: Point, by: Point, times: float = 1.0) -> Point:
    return point[0] + by[0] * times, point[1] + by[1] * times


class Shape(NamedTuple):
    """A filled area with a border. A loop inside another is a hole."""

    layer: str
    loops: list[Polygon]
    fill: tuple[int, int, int]

    def moved(self, by: Point) -> "Shape":
        return self._replace(loops=[[shifted(point, by) for point in loop] for loop in self.loops])

    def extent(self) -> list[Point]:
        return [point for loop in self.loops for point in loop]


class Line(NamedTuple):
    layer: str
    points: list[Point]
    look: Look = "thin"

    def moved(self, by: Point) -> "Line":
        return self._replace(points=[shifted(point, by) for point in self.points])

    def extent(self) -> list[Point]:
        return self.points


class Text(NamedTuple):
    """One line of text. `at` is at half its height. If it is turned, it reads upward."""

    layer: str
    at: Point
    text: str
    anchor: Literal["start", "middle", "end"] = "middle"
    is_bold: bool = False
    is_turned: bool = False
    size: float = FONT_SIZE

    def moved(self, by: Point) -> "Text":
        return self._replace(at=shifted(self.at, by))

    @property
    def start(self) -> Point:
        """Where its first letter begins, at half its height."""
        before = _SHARE_BEFORE_ANCHOR[self.anchor] * text_width(self.text, self.size)
        return shifted(self.at, (0, -1) if self.is_turned else (-1, 0), before)

    def extent(self) -> list[Point]:
        x, y = self.start
        length = text_width(self.text, self.size)
        half = self.size / 2
        if self.is_turned:
            return [(x - half, y), (x + half, y + length)]
        return [(x, y - half), (x + length, y + half)]


class Dimension(NamedTuple):
    """The distance between two points. Its line lies `offset` from them, and its `label` is the rounded number."""

    start: Point
    end: Point
    offset: Point
    label: Text

    def moved(self, by: Point) -> "Dimension":
        return Dimension(shifted(self.start, by), shifted(self.end, by), self.offset, self.label.moved(by))

    def extent(self) -> list[Point]:
        return [shifted(self.start, self.offset), shifted(self.end, self.offset), *self.label.extent()]


Item = Shape | Line | Text | Dimension
Drawing = list[Item]


def bounds(drawing: Drawing) -> Box:
    return box_round(point for item in drawing for point in item.extent())


def placed(drawing: Drawing, left: float, top: float) -> Drawing:
    """The drawing, moved so that its top left corner is there."""
    box = bounds(drawing)
    return [item.moved((left - box.left, top - box.top)) for item in drawing]


def in_rows(drawings: Sequence[Drawing], columns: int, gap: float) -> Drawing:
    """Drawings in rows of so many, with the origins in each row level."""
    whole: Drawing = []
    top = 0.0
    for first in range(0, len(drawings), columns):
        row = [(drawing, bounds(drawing)) for drawing in drawings[first : first + columns]]
        level = top - max(box.top for _, box in row)
        left = 0.0
        for drawing, box in row:
            whole += [item.moved((left - box.left, level)) for item in drawing]
            left += box.width + gap
        top = level + min(box.bottom for _, box in row) - gap
    return whole
