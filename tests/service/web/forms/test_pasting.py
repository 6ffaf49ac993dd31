"""A schedule pasted into the form, through the form's own HTML and back."""

import pytest

from gustline import calculate
from service.web.forms.pasting import Paste, cleared
from tests.service.web.forms.test_round_trip import OFFICE, form_of, sent, switch

WINDOW = {"mark": "W0", "width": 3, "height": 4, "zone": "5"}


def test_a_long_schedule_is_added_after_the_rows_that_are_there():
    lines = [f"<W{number}>\t36\t{40 + number / 4}\tFront" for number in range(120)]
    paste = Paste({"pick paste": "\n".join(["Mark\tWidth\tHeight\tWall", *lines]), "pick paste-unit": "in"})
    form = paste.added_to(form_of(OFFICE | {"opening_schedule": [WINDOW]})).form
    first, *_, last = schedule = calculate(sent(form))["opening_schedule"]
    assert (len(schedule), first["mark"], last["mark"], last["wall"]) == (121, "W0", "<W119>", "front")
    assert last["area"] == pytest.approx(3 * 69.75 / 12)
    assert (paste.text, paste.notes) == ("", ["Added 120 rows."])
    assert "opening_schedule" not in sent(cleared(form).form)


def test_one_bad_row_adds_nothing_and_keeps_the_text():
    text = "Mark\tWidth (ft)\tHeight (ft)\nW1\t3\t4\nW2\tthree\t4"
    paste = Paste({"pick paste": text})
    assert "opening_schedule" not in sent(paste.added_to(form_of(OFFICE)).form)
    assert (paste.text, paste.faults[0][:12]) == (text, "Row 3, Width")


def test_a_zone_is_not_carried_to_another_standard():
    request, lost = switch(OFFICE | {"opening_schedule": [WINDOW]}, standard="ubc97")
    assert request["opening_schedule"] == [{"mark": "W0", "width": 3, "height": 4}]
    assert "Zone: 5" in lost
