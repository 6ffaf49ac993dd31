"""Finding jobs, and running a batch, against the real stack."""

import csv
import io
import re
import zipfile
from datetime import date, timedelta

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.service.web.conftest import assert_accessible
from tests.support.buildings import example

NAME = "Example <i>Lantern</i> depot"
SHEET = """project.name,standard,units,site.wind_speed,site.exposure,site.risk_category,structure.type,\
structure.width,structure.height,structure.clearance,report.detail
Example Quay sign,asce7-22,us,115,C,II,sign,20,10,5,summary
Example <b>Mill</b> sign,asce7-22,us,115,Q,II,sign,20,10,5,summary
Example Café sign,asce7-22,us,51,C,II,sign,20,10,5,summary
"""


@pytest.fixture(scope="module")
def job(site):
    client = site.people["submitter"]
    project = {"name": NAME, "number": "26-771"}
    return client.ended(client.submit(example("billboard", project=project, report={"detail": "summary"})))


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_text(name, exact=True).click()
    return download.value.path().read_bytes()


def test_find_a_job_and_open_its_page(visit, site, job):
    page = visit("/jobs", "viewer")
    page.get_by_label("Project, number, client").fill("771 lant")
    page.get_by_label("Sent by").select_option(label="Example Submitter")
    page.get_by_label("From").fill(job["created_at"][:10])
    page.get_by_label("To (UTC)").fill("2001-01-01")
    page.get_by_role("button", name="Search").click()
    expect(page.get_by_label("To (UTC)")).to_have_accessible_description("This is before the first day.")
    page.get_by_label("To (UTC)").fill(job["created_at"][:10])
    page.get_by_role("button", name="Search").click()
    expect(page.locator("#job-list tbody tr")).to_contain_text(["Example Submitter"])
    assert_accessible(page, "jobs")

    page.get_by_role("link", name=NAME).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(NAME)
    expect(page.get_by_role("heading", name="Working", exact=True)).to_be_visible()
    expect(page.locator(".job-result svg").first).to_be_visible()
    expect(page.locator("#actions > *")).to_have_text(["View the PDF", "Download the PDF"])
    assert downloaded(page, "Download the PDF") == site.people["viewer"].report(job)
    assert b"26-771" in downloaded(page, "Request")
    page.set_viewport_size({"width": 820, "height": 1100})
    assert_accessible(page, "job-tablet")


def test_each_role_is_offered_what_it_can_do(site, job):
    def offered(role):
        html = site.people[role].get(f"/jobs/{job['id']}").text
        return re.findall(r'id="(revise|review|delete)" href="(.*?)"', html)

    revise, delete = ("revise", f"/?from={job['id']}"), ("delete", f"/jobs/{job['id']}/delete")
    assert offered("submitter") == offered("administrator") == [revise, delete]
    assert offered("engineer") == [revise, ("review", f"/review/{job['id']}"), delete]


def test_the_api_filters_by_day_and_includes_both_ends(site, job):
    day, one = date.fromisoformat(job["created_at"][:10]), timedelta(days=1)

    def count(**days):
        return len(site.people["viewer"].get("/v1/jobs", params={"project": "26-771", **days}).json()["jobs"])

    assert count(created_from=day, created_to=day) == 1
    assert count(created_from=day + one) == count(created_to=day - one) == 0


def test_a_batch_with_a_bad_row_from_the_drop_to_the_zip(visit, site, tmp_path):
    page = visit("/batches")
    page.get_by_label("ASCE 7-22").check()
    page.get_by_label("Structure type").select_option("sign")
    page.get_by_label("Units").select_option("si")
    book = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download the template")))
    assert any("Clearance (m)" in cell.value for cell in book["Jobs"][1])

    drop = """(zone) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([], "empty.csv"));
        zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    page.locator(".drop").evaluate(drop)
    expect(page.locator("#findings")).to_contain_text("The file is empty")

    (sheet := tmp_path / "example-signs.csv").write_text(SHEET, encoding="cp1252")
    page.get_by_label("Drop a sheet here").set_input_files(sheet)
    faulty = page.get_by_role("region", name="Faulty cells").locator("td")
    expect(faulty).to_have_text(["3", "E", "site.exposure", re.compile("B, C, D")])
    expect(page.get_by_role("region", name="Unlikely values").locator("td").first).to_have_text("4")
    expect(page.locator("#findings")).to_contain_text("Windows-1252")
    assert "example-signs" not in site.people["viewer"].get("/v1/batches").text
    assert_accessible(page, "batches")

    sheet.write_text(SHEET.replace("Quay", "Unchecked"))
    # Two requests at once, as if the button had not been disabled in time.
    start = page.get_by_role("button", name="Start 2 rows, with reports")
    start.evaluate("(button) => { button.click(); button.disabled = false; button.click(); }")
    expect(page.locator("#state")).to_have_text(re.compile(r"Finished\s+1 row failed"))
    (batch,) = [
        each for each in site.people["viewer"].get("/v1/batches").json()["batches"] if each["name"] == sheet.name
    ]
    expect(page.get_by_role("button", name="Retry")).to_have_count(0)
    assert_accessible(page, "batch")

    archive = zipfile.ZipFile(io.BytesIO(downloaded(page, "Download the reports (ZIP)")))
    assert archive.namelist()[:2] == ["00002-Example-Quay-sign.pdf", "00004-Example-Café-sign.pdf"]
    summary = list(csv.DictReader(io.StringIO(archive.read("summary.csv").decode("utf-8-sig"))))
    first = page.locator("#rows tbody tr").first
    expect(first).to_contain_text(f"{float(summary[0]['base_shear']):.4g} kip")
    expect(first).to_contain_text("Strength")

    page.get_by_role("link", name="1 failed").click()
    expect(page.locator("#rows tbody tr")).to_contain_text(["Column E (site.exposure)"])
    page.get_by_role("link", name="Example <b>Mill</b> sign").click()
    expect(page.locator("#failure")).to_contain_text("Correct row 3")

    page.goto("/jobs?q=sign+quay")
    page.get_by_role("link", name="row 2 of a batch").click()
    expect(page.locator("#rows tbody tr").first).to_contain_text("Example Quay sign")
    assert f'href="/review?batch={batch["id"]}"' in site.people["engineer"].get(f"/batches/{batch['id']}").text
    page.get_by_role("link", name="Delete").click()
    assert_accessible(page, "delete")
    page.get_by_role("button", name="Delete the batch").click()
    expect(page.get_by_text("The batch was deleted.")).to_be_visible()
    assert site.people["viewer"].get(batch["links"]["self"]).status_code == 404


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("GET", "/jobs?created_from=soon&status=%00", 422),
        ("GET", "/jobs?cursor=-1&limit=x&standard=x&sealed=x", 422),
        ("GET", "/jobs?in_batch=x&q=" + "x" * 501, 422),
        ("GET", "/projects", 422),
        ("GET", "/projects?number=1&cursor=x", 422),
        ("GET", "/projects?name=%00nothing", 404),
        ("GET", "/jobs/nothing", 404),
        ("POST", "/jobs/a:b/cancel", 404),
        ("GET", "/batches?cursor=x", 422),
        ("GET", "/batches/nothing?page=0", 404),
        ("GET", "/batches/template?standard=ubc97&type=bridge_deck", 422),
        ("GET", "/batches/template?units=", 422),
        ("POST", "/batches/check?reports=perhaps", 422),
        ("POST", "/batches/check?encoding=%00", 422),
        ("POST", "/batches/start?checked=other", 409),
    ],
)
def test_bad_input_gives_a_page_that_says_so(site, method, path, status):
    response = site.people["submitter"].call(method, path, data=SHEET.encode() if method == "POST" else None)
    assert response.status_code == status
    assert re.search('class="(fault|notice bad)', response.text)
