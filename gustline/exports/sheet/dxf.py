"""The sheet as DXF, at full size: one drawing unit is a foot or a metre."""

import io
import math
import re

from ezdxf import units, zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.lldxf import const

from gustline.core.result import Result
from gustline.exports import Origin
from gustline.exports.sheet.drawing import FONT_SIZE, Dimension, Line, Shape, Text, bounds, shifted
from gustline.exports.sheet.layout import lay_out
from gustline.geometry.outlines import signed_area
from gustline.geometry.polygons import Point

_STYLE = "WIND"
_BOLD_STYLE = "WIND-BOLD"
_DASHED = "WIND-DASHED"
_CAPITAL_HEIGHT = 0.7  # CAD sizes text by its capitals, which are this share of the font's size
_DARK = (0x1B, 0x24, 0x30)
_LINE_WEIGHTS = {"thin": 13, "border": 18, "outline": 30, "dashed": 18}  # in hundredths of a millimetre
_ALIGNMENTS = {
    "start": TextEntityAlignment.MIDDLE_LEFT,
    "middle": TextEntityAlignment.MIDDLE_CENTER,
    "end": TextEntityAlignment.MIDDLE_RIGHT,
}
# What a CAD program acts on in one line of text: %%c, a field %<…>%, \U+2205 and \M+…, and a control character ^J.
_CODE_START = re.compile(r"%(?=[%<])|\\(?=[UM]\+)|\^", re.IGNORECASE)


def write(result: Result, origin: Origin) -> bytes:
    drawing, scale = lay_out(result, origin)
    writer = _Writer(scale, is_metric=result["units"] == "si")
    for item in drawing:
        writer.add(item)
    box = bounds(drawing)
    zoom.window(writer.space, writer.full_size((box.left, box.bottom)), writer.full_size((box.right, box.top)))
    stream = io.StringIO()
    writer.document.write(stream)
    return writer.document.encode(stream.getvalue())


def _literal(text: str) -> str:
    """A space breaks each code. After a caret that is DXF's own escape; the others' escapes are not read alike."""
    return _CODE_START.sub(r"\g<0> ", text)


class _Writer:
    """`scale` is the drawing's, in points for each unit of length."""

    def __init__(self, scale: float, *, is_metric: bool) -> None:
        self._scale = scale
        self.document = new("R2010", units=units.M if is_metric else units.FT)
        self.space = self.document.modelspace()
        self.document.styles.add(_STYLE, font="arial.ttf")
        self.document.styles.add(_BOLD_STYLE, font="arialbd.ttf")
        self.document.linetypes.add(_DASHED, [4 / scale, 2.5 / scale, -1.5 / scale], description="Dashed")
        dimension_style = {
            "dimtxsty": _STYLE,
            "dimtxt": _CAPITAL_HEIGHT * FONT_SIZE / scale,
            "dimtsz": 1 / scale,
            "dimasz": 1 / scale,
            "dimexo": 1.5 / scale,
            "dimexe": 1.5 / scale,
            "dimgap": 1 / scale,
            "dimdec": 2 if is_metric else 1,
            "dimdsep": ord("."),
            "dimzin": 0,  # keep the zeros, as the report does
            "dimlfac": 1,
            "dimtad": 0,
            "dimtih": 1,  # text is level, inside the extension lines or outside them
            "dimtoh": 1,
            "dimtmove": 2,  # text stays where it is put, with no leader of its own
        }
        self.document.dimstyles.add(_STYLE, dxfattribs=dimension_style)

    def full_size(self, point: Point) -> Point:
        return point[0] / self._scale, point[1] / self._scale

    def add(self, item: Shape | Line | Text | Dimension) -> None:
        if isinstance(item, Shape):
            self._shape(item)
        elif isinstance(item, Line):
            self._line(item)
        elif isinstance(item, Text):
            self._text(item)
        else:
            self._dimension(item)

    def _layer(self, name: str) -> str:
        full_name = f"WIND-{name}"
        if full_name not in self.document.layers:
            layer = self.document.layers.add(full_name)
            # What lies on a zone's pale fill must stay dark, even on a dark screen.
            if "-ZONE-" in name or name.endswith("-OPENINGS"):
                layer.rgb = _DARK
        return full_name

    def _shape(self, shape: Shape) -> None:
        layer = self._layer(shape.layer)
        hatch = self.space.add_hatch(dxfattribs={"layer": layer})
        hatch.set_solid_fill(style=const.HATCH_STYLE_NESTED, rgb=shape.fill)  # type: ignore[arg-type]
        for loop in shape.loops:
            points = [self.full_size(point) for point in loop]
            is_outer = signed_area(loop) > 0
            hatch.paths.add_polyline_path(
                points, flags=const.BOUNDARY_PATH_EXTERNAL if is_outer else const.BOUNDARY_PATH_OUTERMOST
            )
            self.space.add_lwpolyline(points, close=True, dxfattribs={"layer": layer})

    def _line(self, line: Line) -> None:
        attributes = {"layer": self._layer(line.layer), "lineweight": _LINE_WEIGHTS[line.look]}
        if line.look == "dashed":
            attributes["linetype"] = _DASHED
        is_closed = line.points[0] == line.points[-1]
        points = line.points[:-1] if is_closed else line.points
        self.space.add_lwpolyline(map(self.full_size, points), close=is_closed, dxfattribs=attributes)

    def _text(self, text: Text) -> None:
        entity = self.space.add_text(
            _literal(text.text),
            height=_CAPITAL_HEIGHT * text.size / self._scale,
            rotation=90 if text.is_turned else 0,
            dxfattribs={"layer": self._layer(text.layer), "style": _BOLD_STYLE if text.is_bold else _STYLE},
        )
        entity.set_placement(self.full_size(text.at), align=_ALIGNMENTS[text.anchor])

    def _dimension(self, dimension: Dimension) -> None:
        """Its text is left to the program, which measures it from the points."""
        start, end, offset, label = dimension
        self.space.add_linear_dim(
            base=self.full_size(shifted(start, offset)),
            p1=self.full_size(start),
            p2=self.full_size(end),
            location=self.full_size(label.at),
            angle=math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])),
            text_rotation=0,
            dimstyle=_STYLE,
            dxfattribs={"layer": self._layer(label.layer)},
        ).render()
