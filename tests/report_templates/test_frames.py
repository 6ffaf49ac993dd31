"""What the report says of frames, read from its HTML."""

import pytest

from gustline import calculate
from report_templates.views.html import screen_html
from report_templates.views.preview import preview_html
from tests.report_templates.test_loads import number, table_after, text_of
from tests.support.buildings import building, example, row
from tests.support.frames import framed

HALL = framed(building(size=(160, 40, 15)), spacing=20, post_spacing=10)


def test_like_frames_print_once_with_their_greatest_loads_at_both_levels():
    result = calculate(HALL)
    heads, *printed = table_after("Greatest loads on each frame", screen_html(result, "summary"))
    assert [cells[0] for cells in printed] == ["1, 9", "2, 8", "3, 7", "4–6"]
    name, strength, _, allowable = printed[1][heads.index("Uplift (kip)")].split()
    greatest = max(total["uplift"] for total in result["frame_totals"])
    assert row(result, "frame_totals", frame=2, load_case=name)["uplift"] == pytest.approx(greatest)
    assert (number(strength), number(allowable)) == pytest.approx((greatest, 0.6 * greatest), abs=0.051)


def test_the_governing_frames_are_drawn_and_the_reader_is_told_to_run_every_loading():
    result = calculate(HALL)
    html = screen_html(result, "standard")
    assert f"Analyse each frame for all {len(result['load_cases'])} loadings" in text_of(html)
    assert "of the end frames, the greatest uplift" in text_of(html)
    _, front, *_ = table_after("load on a column, ", html)
    assert front[0] == "Front column"
    assert number(front[3]) == pytest.approx(421, abs=1)  # 24.5 psf × (0.85 × 0.8 + 0.18) × 20 ft
    assert html.count('aria-label="Frame ') >= 4
    assert 'aria-label="Frame 2' in preview_html(result)


def test_the_report_says_why_the_members_sum_is_not_the_total():
    text = text_of(screen_html(calculate(framed(example("en-hall"), spacing=6)), "standard"))
    assert "lack of correlation" in text.partition("A total differs from their sum")[2].partition("Components")[0]


def test_the_full_report_has_every_loading_of_each_unlike_frame():
    result = calculate(HALL)
    html = screen_html(result, "full")
    _, *printed = table_after("Frame 4 in every loading", html)
    assert [cells[0] for cells in printed] == [loading["name"] for loading in result["load_cases"]]
    assert "Frame 5 in every loading" not in html


@pytest.mark.parametrize("detail", ["summary", "standard"])
def test_a_tornados_frames_are_printed_too(detail):
    request = example("hospital")
    html = screen_html(calculate(framed(request, bays=[request["structure"]["length"]])), detail)
    assert "Tornado: frames and bracing" in html


def test_a_report_without_frames_has_no_such_section():
    assert "and bracing" not in screen_html(calculate(building()), "full")
