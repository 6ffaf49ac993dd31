"""The whole sheet: the views at one scale on the left, and the notes and tables in columns beside them."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from gustline.core.result import Result
from gustline.exports import Origin
from gustline.exports.sheet.contents import TITLE, Contents, Table, contents
from gustline.exports.sheet.drawing import Box, Drawing, Line, Text, bounds, in_rows, placed, text_width
from gustline.exports.sheet.views import ZoneViews, box_of

_POINTS_PER_UNIT = {"us": 72 * 12, "si": 72 / 0.0254}  # at full size
_RATIOS = {
    "us": (12, 24, 48, 64, 96, 128, 192, 240, 360, 480, 600, 720, 1200, 2400, 4800, 9600),
    "si": (10, 20, 50, 100, 150, 200, 250, 300, 400, 500, 750, 1000, 2000, 5000, 10000),
}
_LONGEST_VIEW = 1500.0
_USUAL_VIEW = 640.0
_NARROWEST_PLAN = 240.0
_LEAST_HEIGHT = 760.0  # of a column
_LINE = 10.0
_GAP = 18.0
_LINE_CHARACTERS = 112
_ROWS_PER_BLOCK = 60


class Sheet(NamedTuple):
    """The building's origin in plan is the drawing's. `scale` is in points for each unit of length."""

    drawing: Drawing
    scale: float


def lay_out(result: Result, origin: Origin) -> Sheet:
    sheet = contents(result, origin)
    views = ZoneViews(result) if result["zones"] else None
    ratio = _ratio(views, result["units"]) if views else 100
    scale = _POINTS_PER_UNIT[result["units"]] / ratio
    drawing = _views(views, scale) if views else []
    drawn = bounds(drawing) if drawing else Box(0, 0, 0, 0)
    if views:
        sheet.notes.append(f"The views are at 1:{ratio} where the lettering of these notes is 7 points.")
    return Sheet(drawing + _in_columns(_blocks(sheet), drawn), scale)


def _ratio(views: ZoneViews, units: str) -> int:
    """The usual scale that draws the longest view at about the usual size, or larger where the plan is narrow."""
    boxes = [elevation.box for elevation in views.elevations]
    if views.roof:
        boxes.append(box_of(views.roof))
    longest = max(max(box.width, box.height) for box in boxes)
    narrowest = min(boxes[-1].width, boxes[-1].height) if views.roof else longest
    wanted = min(max(_USUAL_VIEW / longest, _NARROWEST_PLAN / narrowest), _LONGEST_VIEW / longest)
    fitting = [ratio for ratio in _RATIOS[units] if _POINTS_PER_UNIT[units] / ratio <= wanted]
    return fitting[0] if fitting else _RATIOS[units][-1]


def _views(views: ZoneViews, scale: float) -> Drawing:
    plan = views.plan(scale) if views.roof else []
    if not views.elevations:
        return plan
    above = bounds(plan) if plan else Box(0, 0, 0, 0)
    longest = scale * max(elevation.box.width for elevation in views.elevations)
    tallest = scale * max(elevation.box.height for elevation in views.elevations)
    columns = max(int(max(above.width, tallest, _USUAL_VIEW) // longest), 1)
    walls = in_rows([views.elevation(elevation, scale) for elevation in views.elevations], columns, _GAP)
    return plan + placed(walls, above.left, above.bottom - _GAP)


def _blocks(sheet: Contents) -> list[Drawing]:
    blocks = []
    if sheet.notice:
        blocks.append(_lines(textwrap.wrap(sheet.notice, 64), size=11, is_bold=True))
    blocks.append(_titled(TITLE.upper(), [line for text in sheet.heading for line in _wrapped(text)]))
    data = []
    for label, text in sheet.data:
        first, *more = textwrap.wrap(text, 64) or [""]
        data += [[label, first], *(["", line] for line in more)]
    blocks.append(_grid(data, text_columns=2))
    blocks.append(_titled("NOTES", _numbered(sheet.notes)))
    if sheet.cautions:
        blocks.append(_titled("WARNINGS AND OVERRIDES", _numbered(sheet.cautions)))
    for table in (*sheet.tables, sheet.schedule):
        if table:
            blocks += [_table(table, first) for first in range(0, len(table.rows), _ROWS_PER_BLOCK)]
    return blocks


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, _LINE_CHARACTERS, break_on_hyphens=False)


def _numbered(paragraphs: Sequence[str]) -> list[str]:
    return [line for number, text in enumerate(paragraphs, 1) for line in _wrapped(f"{number}. {text}")]


def _lines(lines: Sequence[str], size: float = 7, *, is_bold: bool = False) -> Drawing:
    """Each line is a text of its own, since programs break and join long texts differently."""
    return [
        Text("NOTES", (0, -row * (size + 3)), line, "start", is_bold=is_bold, size=size)
        for row, line in enumerate(lines)
    ]


def _titled(title: str, lines: Sequence[str]) -> Drawing:
    return [Text("NOTES", (0, _LINE + 2), title, "start", is_bold=True, size=9), *_lines(lines)]


def _table(table: Table, first_row: int) -> Drawing:
    rows = [table.headings, *table.rows[first_row : first_row + _ROWS_PER_BLOCK]]
    title = f"{table.title}, continued" if first_row else table.title
    return [Text("TABLES", (0, _LINE + 2), title, "start", is_bold=True, size=8), *_grid(rows, table.text_columns)]


def _grid(rows: Sequence[Sequence[str]], text_columns: int) -> Drawing:
    drawing: Drawing = []
    left = 0.0
    for number, column in enumerate(zip(*rows, strict=True)):
        width = 1.12 * max(text_width(cell) for cell in column) + 10  # the reader's font may be wider
        for row, cell in enumerate(column):
            if cell and number < text_columns:
                drawing.append(Text("TABLES", (left + 3, -row * _LINE), cell, "start"))
            elif cell:
                drawing.append(Text("TABLES", (left + width - 3, -row * _LINE), cell, "end"))
        left += width
    for row in range(len(rows) + 1):
        y = (0.5 - row) * _LINE
        drawing.append(Line("TABLES", [(0, y), (left, y)]))
    return drawing


def _in_columns(blocks: Sequence[Drawing], beside: Box) -> Drawing:
    floor = beside.top - max(beside.height, _LEAST_HEIGHT)
    drawing: Drawing = []
    left = beside.right + 2 * _GAP
    top = beside.top
    column_width = 0.0
    for block in blocks:
        box = bounds(block)
        if top - box.height < floor and column_width:
            left += column_width + 2 * _GAP
            top = beside.top
            column_width = 0.0
        drawing += placed(block, left, top)
        top -= box.height + _LINE
        column_width = max(column_width, box.width)
    return drawing
