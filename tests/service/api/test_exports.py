"""A job's files for other programs, by route, page, client and command."""

import json
import re

import pytest
from click.testing import CliRunner
from openpyxl import load_workbook

from gustline import calculate
from gustline.backend.settings import Settings
from gustline.exports import FORMATS
from gustline_client import Client, Refused
from service.app import create_app
from service.cli.main import main
from tests.support.buildings import BOX, building
from tests.support.firm import PASSPHRASE
from tests.support.released import shed_result, store_job

HALL = building(
    size=(40, 30, 12),
    structure={"frames": {"spacing": 20}, "storey_names": ["<b>Roof</b>"]},
    project={"name": 'Hall "A"'},
    report={"detail": "summary"},
)


def links_on(page):
    listed = page.partition('id="exports"')[2].partition("</dd>")[0]
    return re.findall(r'href="([^"]+)"', listed)


def run(*arguments, **options):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], **options)


def export(document, output):
    source = output.with_name("source.json")
    source.write_text(json.dumps(document))
    return run("export", source, "-o", output)


def test_a_jobs_files_are_marked_once_it_is_superseded_or_withdrawn(seal_firm, tmp_path):
    engineer = seal_firm.engineer()
    job = engineer.ended(engineer.submit(HALL))
    own = job["links"]["self"]
    listed = engineer.get(job["links"]["exports"]).json()
    assert ([each["name"] for each in listed["exports"]], listed["notice"]) == ([each.name for each in FORMATS], None)
    page = engineer.get(f"/jobs/{job['id']}").text
    assert links_on(page) == [each["link"] for each in listed["exports"]]
    assert "&lt;b&gt;Roof" in page
    assert "<b>Roof" not in page

    def marks():
        found = set()
        for name in ("model.s2k", "model.ifc", "result.csv"):
            file = engineer.get(f"{own}/{name}")
            in_name = re.search(r"filename=Hall-A-wind-\w+-?(\w*)\.", file.headers["Content-Disposition"])[1]
            found |= {in_name, "".join(set(re.findall("SUPERSEDED|WITHDRAWN", file.text)))}
        return found

    assert marks() == {""}
    revision = engineer.ended(engineer.post("/v1/jobs", json=HALL, params={"supersedes": job["id"]}).json())
    assert marks() == {"SUPERSEDED"}
    assert revision["id"] in engineer.get(job["links"]["exports"]).json()["notice"]

    own = revision["links"]["self"]
    codes = [warning["code"] for warning in engineer.get(f"{own}/result").json()["warnings"]]
    sealing = {"sha256": revision["report_sha256"], "passphrase": PASSPHRASE, "acknowledged": codes}
    assert engineer.post(f"{own}/seal", json=sealing).ok
    assert marks() == {""}
    assert engineer.post(f"{own}/withdrawal", json={"reason": "Wrong site"}).ok
    assert marks() == {"WITHDRAWN"}

    key = engineer.headers["Authorization"].removeprefix("Bearer ")
    client = Client(engineer.url, key)
    assert client.exports(job["id"]) == listed["exports"]
    assert client.export(job["id"], "model.ifc").startswith(b"ISO-10303-21;")
    with pytest.raises(Refused):
        client.export(job["id"], "model.std")
    saved = tmp_path / "hall.saf.xlsx"
    assert run("fetch", job["id"], "-o", saved, "--url", engineer.url, env={"GUSTLINE_API_KEY": key}).exit_code == 0
    assert "StructuralCurveAction" in load_workbook(saved, read_only=True).sheetnames


def test_a_job_that_cannot_give_a_file_says_why(redis):
    api = create_app(Settings(redis_url=redis.url)).test_client()
    queued = api.post("/v1/jobs", json=HALL).json
    for path in ("exports", "model.ifc"):
        assert api.get(f"/v1/jobs/{queued['id']}/{path}").json["type"].endswith("not-ready")
    assert links_on(api.get(f"/jobs/{queued['id']}").text) == []

    released = store_job(redis.client, "Shed", shed_result())
    refusal = api.get(f"/v1/jobs/{released}/model.saf.xlsx")
    assert (refusal.status_code, refusal.json["errors"][0]["pointer"]) == (409, "/structure/frames")
    offered = links_on(api.get(f"/jobs/{released}").text)
    for known in FORMATS:
        path = f"/v1/jobs/{released}/{known.name}"
        assert api.get(path).status_code == (200 if path in offered else 409)


def test_the_command_takes_a_request_or_a_saved_result(tmp_path):
    files = []
    for document in (HALL, calculate(HALL)):
        assert export(document, tmp_path / "hall.s2k").exit_code == 0
        files.append((tmp_path / "hall.s2k").read_bytes())
    assert files[0] == files[1]
    assert b"F3_rafter" in files[0]


@pytest.mark.parametrize(
    ("document", "name", "words"),
    [
        (BOX, "box.ifc", "structure.frames"),
        (HALL, "hall.xlsx", ".saf.xlsx"),
        ({"engine_version": "1", "frames": [{}]}, "cut.ifc", "not a whole result"),
        ([], "list.ifc", "must be a JSON object"),
    ],
)
def test_the_command_refuses_clearly_and_writes_nothing(document, name, words, tmp_path):
    refused = export(document, tmp_path / name)
    assert (refused.exit_code, (tmp_path / name).exists()) == (2, False)
    assert words in refused.stderr
