"""The report's diaphragm loads, and how they are asked for on the form and in a spreadsheet."""

import pytest

from gustline import calculate
from report_templates.views.html import screen_html
from tests.gustline.spreadsheets.batches import request_of
from tests.report_templates.test_loads import number, table_after, text_of
from tests.service.web.forms.test_round_trip import form_of, sent
from tests.support.buildings import BOX, building

NAMES = ["3 x Level 1 200", "Roof, main"]


def test_the_report_lists_every_sense_and_prints_like_ones_once():
    html = screen_html(calculate(BOX | {"include": ["diaphragm_loads"]}), "standard")
    cases = {row[0]: row[1:] for row in table_after("Every case and sense", html)[2:]}
    assert len(cases) == 4 + 8 + 4 + 8 + 4
    *figures, printed_as = cases["2 −Y −Mz"]
    shear = 0.75 * 43.15
    assert [number(each) for each in figures[:3]] == pytest.approx([0, -shear, -shear * 6], rel=0.005)
    assert printed_as == "2 +Y +Mz"
    assert table_after("At each level", html)[0][3:] == ["1 +X", "1 +Y", "2 +X +Mz", "2 +Y +Mz"]
    assert "level 0 goes straight to the ground" in text_of(html)
    assert "Diaphragm" not in screen_html(calculate(BOX), "full")


def test_names_and_both_inclusions_survive_the_form():
    structure = {"storey_heights": [15, 15], "storey_names": NAMES}
    request = building(structure=structure, include=["surface_loads", "diaphragm_loads"])
    assert sent(form_of(request)) == request


def test_a_spreadsheet_parts_names_at_semicolons_alone():
    request = request_of(f'Storey heights,Storey names,Include\n15;15,"{"; ".join(NAMES)}",diaphragm_loads\n')
    assert (request["structure"]["storey_names"], request["include"]) == (NAMES, ["diaphragm_loads"])
