"""From a pasted schedule to the job's page, its general note and its DXF, as an engineer does it."""

from playwright.sync_api import expect

from tests.service.web.conftest import assert_accessible
from tests.service.web.test_form import OFFICE, at, enter, press

SCHEDULE = "Mark\tWidth\tHeight\tWall\tOffset\tFinish\nW1\t36\t48\tFront\t12\tPaint\n<D1>\t72\t84\tLeft\t900\tOak"


def test_a_pasted_schedule_reaches_the_general_note(visit):
    page = visit("/")
    enter(page, OFFICE)
    page.locator("summary", has_text="Windows and doors").click()
    page.get_by_label("Paste from a spreadsheet").fill(SCHEDULE)
    press(page, "Add the pasted rows")
    expect(page.locator("#paste-outcome")).to_contain_text("Row 2, Width: '36' has no unit")
    press(page, "Make the report")
    expect(page.locator('[id="fault/opening_schedule"]')).to_contain_text("has not been added")
    page.get_by_label("Unit of bare lengths").select_option("in")
    press(page, "Add the pasted rows")
    expect(page.locator("#paste-outcome")).to_contain_text("Added 2 rows. Not read: column 'Finish'.")
    expect(page.locator('[id="fault/opening_schedule/1"]')).to_contain_text("does not fit there on the left wall")
    assert_accessible(page, "schedule")

    at(page, "/opening_schedule/1/offset").fill("20")
    expect(page.locator("#preview")).to_contain_text("Left, at 20")
    page.get_by_role("button", name="Make the report").click()
    page.get_by_text("General note for the drawings").click()
    assert "| <D1> " in page.get_by_label("General note").input_value()
    page.get_by_role("button", name="Copy").click()
    assert page.get_by_label("General note").evaluate("note => note.selectionEnd") > 1000
    expect(page.locator(".job-result")).to_contain_text("Left, at 20")
    assert_accessible(page, "general-note")
    dxf = page.request.get(page.get_by_role("link", name="DXF").get_attribute("href"))
    assert "WIND-ROOF-ZONE-3" in dxf.text()
