"""What the report prints of members, openings and the sheet for the drawings."""

from markupsafe import Markup

from gustline import calculate
from gustline.engine.dispatch import answer
from report_templates.views.html import screen_html
from tests.support.buildings import example, row
from tests.support.clad_buildings import clad_building

PURLIN = {"name": "<i>P1", "span": "6 m", "width": "1.2 m", "place": {"runs": "along_length", "x": 0, "y": "1 m"}}


def printed(result, detail="standard"):
    return Markup(screen_html(result, detail).replace("<", " <")).striptags().replace("−", "-")


def test_a_tornado_that_governs_is_printed_even_in_a_summary():
    request = example("hospital", components=[PURLIN], opening_schedule=[{"mark": "<b>W1", "width": 3, "height": 4}])
    result = calculate(request)
    tornado = result["tornado"]
    suction = tornado["opening_schedule"][0]["negative"]
    assert suction < result["opening_schedule"][0]["negative"]
    moment = row(tornado, "member_spans", sense="negative")["moment"]
    for detail in ("summary", "standard"):
        text = printed(result, detail)
        for wanted in ("<b>W1", "<i>P1", f"{suction:.1f}T", f"{0.6 * suction:.1f}T", f"{0.6 * moment:.2f}"):
            assert wanted in text
        assert "Sheet for the drawings" not in text


def test_the_sheet_and_a_patchs_line_load_are_printed_at_both_levels():
    result = calculate(clad_building("asnzs1170.2-2021", components=[PURLIN], report={"drawing_sheet": True}))
    before, sheet = printed(result).split("Sheet for the drawings")
    assert f"{row(result, 'cladding', zone='RC2')['negative_line_load']:.3f}†" in before
    for wanted in ("ultimate level", "serviceability level", "Roof plan", "Left and right walls", "No public source"):
        assert wanted in sheet


def test_a_comparison_prints_a_placed_member_under_each_standard():
    comparison = answer(example("compare-codes", components=[PURLIN]))
    assert printed(comparison).count("As a simple span") == len(comparison["results"])
