"""The report as HTML, for the PDF or for a web page."""

import re
from collections.abc import Mapping
from datetime import datetime
from typing import Any, NamedTuple, cast

import segno

from gustline.core.display import Display
from gustline.engine.comparison import Comparison
from gustline.engine.dispatch import Answer
from report_templates.letterhead import Letterhead
from report_templates.views.context import common_context, comparison_context, result_context
from report_templates.views.drawing_sheet import drawing_sheet
from report_templates.views.environment import templates

# White space before a block prints nothing, but WeasyPrint would spend time on making a box for it.
_SPACE_BEFORE_BLOCK = re.compile(r"(?<![ \n])[ \n]+(?=</?(?:div|figure|h\d|p|table|tbody|thead|t[dhr])[ >])")


class Stamp(NamedTuple):
    """What a report says of its own origin."""

    job_id: str
    fingerprint: str
    time: datetime
    key_fingerprint: str
    revision: Mapping[str, Any] | None = None  # what it supersedes, and what changed


def report_html(result: Answer, letterhead: Letterhead, stamp: Stamp) -> str:
    """The whole report, ready to be laid out as a PDF."""
    if letterhead.base_url:
        verify_url = f"{letterhead.base_url}/verify/{stamp.job_id}"
        qr_text = verify_url
    else:
        verify_url = ""
        qr_text = f"urn:gustline:{stamp.job_id}:{stamp.fingerprint[:16]}"
    qr_code = segno.make(qr_text, error="m", micro=False)
    return _render(
        result,
        str(result["report"]["detail"]),
        is_pdf=True,
        stamp=stamp,
        letterhead=letterhead,
        verify_url=verify_url,
        qr_code=qr_code.png_data_uri(scale=4, border=0),
    )


def screen_html(result: Answer, detail: str, revision: Mapping[str, Any] | None = None) -> str:
    """The report's body alone, for a web page: no letterhead, stamp or seal."""
    return _render(result, detail, is_pdf=False, stamp={"revision": revision})


def _render(result: Answer, detail: str, **page_context: Any) -> str:
    if "results" in result:
        comparison = cast(Comparison, result)
        display = Display(comparison["results"][0])
        template = templates.get_template("comparison.html")
        context = comparison_context(comparison, display, detail)
    else:
        display = Display(result)
        template = templates.get_template("report.html")
        context = result_context(result, display, detail) | {"drawing_sheet": drawing_sheet(result)}
    html = template.render(detail=detail, **common_context(result, display), **context, **page_context)
    return _SPACE_BEFORE_BLOCK.sub("", html)
