"""The sheet for the drawings, as the last pages of a report."""

from typing import NamedTuple

from markupsafe import Markup

from gustline import Result
from gustline.exports import Origin
from gustline.exports.sheet.contents import Contents, contents
from report_templates.drawings.zones import ZoneFigures

_TEXT_WIDTH = 504


class DrawingSheet(NamedTuple):
    contents: Contents
    figures: list[Markup]


def drawing_sheet(result: Result) -> DrawingSheet | None:
    """The sheet, if the request asks for it."""
    if not result["report"].get("drawing_sheet"):
        return None
    figures = []
    if result["zones"]:
        zones = ZoneFigures(result, is_brief=False)
        figures = [zones.roof(_TEXT_WIDTH, 260), zones.walls(_TEXT_WIDTH, 250)]
    return DrawingSheet(contents(result, Origin()), [Markup(svg) for svg in figures if svg])
