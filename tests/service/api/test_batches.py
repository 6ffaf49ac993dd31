"""Batches, through the API and real workers."""

import csv
import hashlib
import io
import json
import zipfile

import pytest
from openpyxl import Workbook, load_workbook
from pypdf import PdfReader

from tests.support import pdfs
from tests.support.buildings import building, example

HEADINGS = ["project.name", "standard", "units", "site.wind_speed", "site.exposure", "site.risk_category"]
HEADINGS += ["structure.type", "structure.length", "structure.width", "structure.eave_height", "structure.enclosure"]
SHED = ["building", 60, 60, 15, "enclosed"]
ROWS = [
    ["Shed", "asce7-16", "us", 115, "C", "II", *SHED],
    ["Bad exposure", "asce7-16", "us", 115, "Q", "II", *SHED],
    ["=HYPERLINK(1)", "asce7-10", "us", 140, "C", 2, *SHED],
]
SUMMARY = {"report": {"detail": "summary"}}


def shear(speed):
    """kip: qh G (0.8 + 0.5) on the shed's 60 × 15 ft wall, in exposure C."""
    return 0.00256 * 2.01 * (15 / 900) ** (2 / 9.5) * 0.85 * speed**2 * 0.85 * 1.3 * 0.9


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def as_xlsx(rows):
    workbook, saved = Workbook(), io.BytesIO()
    for row in rows:
        workbook.active.append(row)
        workbook.active.cell(workbook.active.max_row, 1).data_type = "s"
    workbook.save(saved)
    return saved.getvalue()


def records(content):
    return list(csv.DictReader(io.StringIO(content.decode())))


def summary(service, batch):
    service.ended(batch)
    return records(service.get(batch["links"]["summary_csv"]).content)


@pytest.mark.parametrize(
    "sent",
    [
        {"data": as_csv([HEADINGS, *ROWS]), "headers": {"Content-Type": "text/csv"}},
        {"data": as_csv([HEADINGS, *ROWS]), "headers": {"Content-Type": "application/x-www-form-urlencoded"}},
        {"data": as_xlsx([HEADINGS, *ROWS])},
        {"files": {"file": ("sheds.xlsx", as_xlsx([HEADINGS, *ROWS]))}},
        {
            "files": {"file": ("sheds.csv", as_csv(row[:2] + row[3:] for row in [HEADINGS, *ROWS]))},
            "data": {"defaults": '{"units": "us"}'},
        },
    ],
    ids=["csv", "curl's own type", "xlsx", "multipart", "defaults"],
)
def test_a_bad_row_is_named_and_stops_no_other(service, sent):
    response = service.post("/v1/batches?reports=false", **sent)
    assert response.status_code == 202, response.text
    batch = service.ended(response.json())
    assert response.headers["Location"] == batch["links"]["self"]
    assert (batch["status"], batch["total"], batch["progress"], batch["seconds_left"]) == ("succeeded", 3, 1, 0)
    assert batch["counts"] == {"queued": 0, "running": 0, "succeeded": 2, "failed": 1, "cancelled": 0}
    first, bad, last = summary(service, batch)
    assert [row["row"] for row in (first, bad, last)] == ["2", "3", "4"]
    assert [float(row["base_shear"]) for row in (first, last)] == pytest.approx([shear(115), shear(140)])
    assert (bad["project.name"], bad["status"], bad["base_shear"]) == ("Bad exposure", "failed", "")
    assert bad["error"].startswith("Row 3, column")
    assert not last["project.name"].startswith("=")
    (failed,) = service.rows(batch, status="failed")
    assert [(each["row"], each["heading"]) for each in failed["error"]["errors"]] == [(3, "site.exposure")]


def test_the_zip_has_each_report_under_its_own_name(service):
    names = ["Twin", "Twin", "../../Café Ω: a/b"]
    jobs = [{"project": {"name": name}} for name in names] + [{"site": {"exposure": "Q"}}]
    batch = service.ended(service.submit_batch({"defaults": building(**SUMMARY), "jobs": jobs}, name="Job 7.xlsx"))
    response = service.get(batch["links"]["reports"])
    assert f"Job-7-{batch['id'][:8]}-reports.zip" in response.headers["Content-Disposition"]
    archive = zipfile.ZipFile(io.BytesIO(response.content))
    reports = ["00001-Twin.pdf", "00002-Twin.pdf", "00003-Café-Ω-a-b.pdf"]
    assert archive.namelist() == [*reports, "manifest.csv", "summary.csv"]
    for entry, job in zip(records(archive.read("manifest.csv")), service.rows(batch)[:3], strict=True):
        assert hashlib.sha256(archive.read(entry["file"])).hexdigest() == entry["sha256"] == job["report_sha256"]
        assert job["id"] in pdfs.pages(archive.read(entry["file"]))[0]
    assert [row["status"] for row in records(archive.read("summary.csv"))] == ["succeeded"] * 3 + ["failed"]
    sheet = load_workbook(io.BytesIO(service.get(batch["links"]["summary_xlsx"]).content)).active
    assert names[2] in [cell.value for cell in sheet[4]]


def test_a_sweep(service):
    base = building("asce7-16", size=(60, 60, 15))
    batch = service.submit_batch({"defaults": base, "sweep": {"site.wind_speed": [120, 130, 140]}}, reports="false")
    assert [float(row["base_shear"]) for row in summary(service, batch)] == pytest.approx(
        [*map(shear, (120, 130, 140))]
    )
    page = service.get(batch["links"]["jobs"], params={"limit": 2}).json()
    assert [job["row"] for job in page["jobs"] + service.rows(batch, cursor=page["next_cursor"])] == [1, 2, 3]
    for path in (f"{batch['links']['self']}/reports.zip", f"/v1/jobs/{page['jobs'][0]['id']}/report.pdf"):
        assert service.get(path).json()["type"].endswith("no-report")


def test_standards_mix_and_a_stored_annex_is_copied_in(service):
    eurocode = example("en-hall")
    eurocode["site"]["annex"] = "Exampleland"
    jobs = [eurocode, example("nbc-arena"), example("billboard"), example("compare-earthquake"), 7]
    batch = service.submit_batch({"jobs": jobs}, reports="false")
    assert [row["status"] for row in summary(service, batch)] == ["succeeded"] * 4 + ["failed"]
    links = service.rows(batch)[0]["links"]
    assert service.get(links["request"]).json()["site"]["national_parameters"]["air_density"] == 1.2
    assert service.get(links["result"]).json() == service.post("/v1/calculations", json=eurocode).json()


def test_a_dry_run_stores_nothing(api):
    slow = ["In m/s", "asce7-16", "us", 45, "C", "II", *SHED]
    found = api.post("/v1/batches?dry_run=true", data=as_csv([HEADINGS, *ROWS, slow])).json()
    assert (found["total"], found["valid"], found["invalid"]) == (4, 3, 1)
    assert [(each["row"], each["column"]) for each in found["errors"]] == [(3, "E")]
    assert [each["row"] for each in found["warnings"]] == [5]
    assert api.get("/v1/batches").json() == {"batches": [], "next_cursor": None}


def test_a_waiting_batch_is_polled_cancelled_and_deleted(api):
    document, key = {"jobs": [building()] * 3}, {"Idempotency-Key": "once"}
    batch = api.post("/v1/batches", json=document, headers=key).json()
    links = batch["links"]
    assert api.post("/v1/batches", json=document, headers=key).json() == batch
    assert api.post("/v1/batches?reports=false", json=document, headers=key).status_code == 422
    assert api.get("/v1/batches").json()["batches"] == [batch]
    assert (batch["status"], batch["progress"], batch["seconds_left"]) == ("queued", 0, None)
    assert api.metric("gustline_queue_depth", queue="bulk") == 3
    assert api.metric("gustline_queue_oldest_age_seconds", queue="bulk") > 0
    assert api.get(links["reports"]).status_code == 409

    unchanged = {"If-None-Match": api.get(links["self"]).headers["ETag"]}
    assert api.get(links["self"], headers=unchanged).status_code == 304
    first, *_ = rows = api.rows(batch)
    assert api.call("DELETE", first["links"]["self"]).status_code == 409
    api.post(first["links"]["cancel"])
    assert api.get(links["self"], headers=unchanged).json()["counts"]["cancelled"] == 1
    assert api.post(links["cancel"]).json()["status"] == "cancelled"
    assert api.post(f"{links['self']}/retry").status_code == 409

    ids = [job["id"] for job in rows]
    statuses = api.post("/v1/jobs/statuses", json={"ids": [*ids, "none", f"{ids[0]}:request"]}).json()
    assert [job["status"] for job in statuses["jobs"]] == ["cancelled"] * 3
    assert statuses["missing"] == ["none", f"{ids[0]}:request"]
    assert api.call("DELETE", links["self"]).status_code == 204
    assert [api.get(path).status_code for path in (links["self"], first["links"]["self"])] == [404, 404]


@pytest.mark.parametrize(
    ("sent", "says"),
    [
        ({"data": b""}, "empty"),
        ({"data": b'{"jobs": [], "jobs": []}'}, "twice"),
        ({"data": as_csv([["standard", "site.windspeeed"], ["asce7-22", 1]])}, "windspeeed"),
        ({"files": {"sheet": ("a.csv", b"a")}}, "'sheet'"),
        ({"files": {"file": ("a.csv", b"a")}, "data": {"reports": "false"}}, "query string"),
        ({"json": {"jobs": [building()]}, "params": {"report": "false"}}, "reports"),
        ({"json": {"jobs": [building()]}, "params": {"defaults": "[]"}}, "object"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_whole(service, sent, says):
    response = service.post("/v1/batches", **sent)
    assert response.status_code == 422
    assert says in response.text


def test_json_as_powershell_sends_it(service):
    response = service.post("/v1/batches?reports=false", data=json.dumps({"jobs": [building()]}).encode("utf-16"))
    assert service.ended(response.json())["status"] == "succeeded"


def test_the_template_and_a_result_download(service):
    template = service.get("/v1/batches/template.xlsx", params={"standard": "nbc2020", "units": "si"})
    assert load_workbook(io.BytesIO(template.content)).worksheets[0].data_validations.count
    assert service.get("/v1/batches/template.xlsx?type=castle").status_code == 422

    batch = service.ended(service.submit_batch({"jobs": [building("asce7-16", size=(60, 60, 15))]}, reports="false"))
    links = service.rows(batch)[0]["links"]
    storeys = list(csv.reader(io.StringIO(service.get(links["result_csv"], params={"table": "storeys"}).text)))
    force = next(place for place, heading in enumerate(storeys[0]) if heading.lower().startswith("force"))
    assert float(storeys[1][force]) == pytest.approx(shear(115) / 2)
    assert any(
        "torey" in name for name in load_workbook(io.BytesIO(service.get(links["result_xlsx"]).content)).sheetnames
    )


def test_the_numbers_come_first_and_a_report_that_is_asked_for_comes_next(service):
    speeds = list(range(115, 175))
    rows = [["Shed", "asce7-16", "us", speed, "C", "II", *SHED] for speed in (*speeds, -1)]
    batch = service.post("/v1/batches", data=as_csv([HEADINGS, *rows])).json()
    waiting = {"Prefer": "wait=30"}
    latest = service.get(batch["links"]["self"], params={"until": "calculated"}, headers=waiting).json()
    assert (latest["calculated"], latest["to_calculate"], latest["counts"]["failed"]) == (60, 0, 1)
    summary = records(service.get(batch["links"]["summary_csv"]).content)
    assert [float(row["base_shear"]) for row in summary[:60]] == pytest.approx([shear(speed) for speed in speeds])
    row = service.rows(batch)[59]
    assert (row["status"], row["calculated"]) == ("queued", True)
    result = service.get(row["links"]["result"]).content

    report = service.get(row["links"]["report"], headers=waiting)
    assert service.post(batch["links"]["cancel"]).json()["counts"]["cancelled"] > 0
    assert report.headers["Preference-Applied"] == "wait=30"
    assert PdfReader(io.BytesIO(report.content)).attachments["result.json"][0] == result
    assert service.get(batch["links"]["self"], params={"until": "soon"}).status_code == 422
