"""What each release stored still opens: its data folder as it was left, and its backup."""

import csv
import io
import json
import tarfile

import pytest
from click.testing import CliRunner

from gustline.backend.settings import Settings
from gustline.backend.store.connection import FORMAT, connect
from gustline.backend.store.migration import migrate
from gustline.backend.store.search_check import check_index
from service.app import create_app
from service.cli.embedded import embedded_store, embedded_url, with_embedded_store
from service.cli.main import main
from tests.support import pdfs
from tests.support.buildings import ROOT
from tests.support.stack import Client, gustline, serving
from worker.tasks import Runner

RELEASES = ROOT / "tests/releases"


def assert_holds(now, then):
    """A later release may add keys."""
    if isinstance(then, dict):
        for key in then:
            assert_holds(now[key], then[key])
    elif isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_holds(*pair)
    else:
        assert now == then


def assert_its_loads_are_shown(client, job_id):
    """The page and the spreadsheets have what the stored result has, and no figure that it lacks."""
    totals = client.get(f"/v1/jobs/{job_id}/result").json["totals"]
    page = client.get(f"/jobs/{job_id}?detail=full").text
    assert all(text in page for text in ("Governing main-system loads", "Load cases", "Components and cladding"))
    assert ("Tipping" in page) == ("tipping_moment" in totals[0])
    rows = csv.DictReader(io.StringIO(client.get(f"/v1/jobs/{job_id}/result.csv?table=totals").text))
    for row, total in zip(rows, totals, strict=True):
        assert float(row["base_shear (kip)"]) == total["base_shear"]
        assert row["tipping_moment (kip-ft)"] == str(total.get("tipping_moment", ""))
    assert client.get(f"/v1/jobs/{job_id}/result.xlsx").status_code == 200


def assert_its_jobs_are_found(client, sealed_id):
    for query in ("q=shed exam&sealed=true", f"q={sealed_id[:8]}"):
        assert [job["id"] for job in client.get(f"/v1/jobs?{query}").json["jobs"]] == [sealed_id]
    rows = sum(batch["total"] for batch in client.get("/v1/batches").json["batches"])
    assert len(client.get("/v1/jobs?in_batch=true").json["jobs"]) == rows > 0


@pytest.mark.parametrize("form", ["data.tar.gz", "backup.zip"])
@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_a_kept_store_opens_whole(version, form, tmp_path):
    kept, settings = RELEASES / f"format-{version}", Settings(data_dir=tmp_path)
    expected = json.loads((kept / "expected.json").read_text())
    if form == "data.tar.gz":
        with tarfile.open(kept / form) as archive:
            archive.extractall(tmp_path, filter="data")
    else:
        assert CliRunner().invoke(main, ["restore", str(kept / form), "--data-dir", str(tmp_path)]).exit_code == 0
    with embedded_store(settings):
        redis = connect(embedded_url(tmp_path), 10)
        migrate(redis)
        client = create_app(with_embedded_store(settings)).test_client()
        client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {expected['key']}"
        sealed = expected["answers"][f"/v1/jobs/{expected['sealed']}"]
        # The first release said that a draft which nobody had sealed superseded the sealed report.
        draft = sealed["superseded_by" if version == 1 else "revision_in_preparation"]
        sealed |= {"superseded_by": None, "revision_in_preparation": draft}
        logged = expected["answers"].pop("/v1/audit")
        assert_holds(client.get("/v1/audit").json[: len(logged)], logged)  # a restore is logged too
        for key in expected["answers"]["/v1/keys"]:
            key.pop("last_used_at", None)  # this test uses it
        for path, answer in expected["answers"].items():
            assert_holds(client.get(path).json, answer)
        found = client.post("/v1/verifications", data=client.get(f"/v1/jobs/{expected['sealed']}/report.pdf").data).json
        assert (found["valid"], found["sealed"], found["superseded"]) == (True, True, False)
        assert found["job"]["revision_in_preparation"] == draft
        assert "Example shed" in client.get(f"/jobs/{expected['sealed']}").text
        assert_its_loads_are_shown(client, expected["sealed"])
        assert_its_jobs_are_found(client, expected["sealed"])
        assert check_index(redis) == []
        assert "Example site" in client.get("/admin/sites").text
        assert "Example Engineer" in client.get("/v1/standards/asce7-22/tables").text

        Runner(redis).run_job(expected["waiting"])
        for _ in range(2):  # its numbers, and then any report
            Runner(redis).take_turn(lambda: None)
        assert client.get(f"/v1/batches/{expected['waiting_batch']}").json["status"] == "succeeded"
        session = client.post("/v1/sessions", json={"username": "engineer", "password": expected["password"]}).json
        client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {session['token']}"
        assert session["notices"]["new_seals"] == 1
        assert [row["job_id"] for row in client.get("/v1/engineer/seals").json["seals"]] == [expected["sealed"]]
        assert "Sealing key set" in client.get("/account/seals").text
        review = client.get(f"/v1/jobs/{expected['waiting']}/review").json
        act = {"documents": review["documents"], "acknowledged": review["codes"], "passphrase": expected["passphrase"]}
        sealing = client.post("/v1/seals", json=act).json
        # The key has opened either way; in time its certificate runs out.
        assert sealing.get("sealed") == [expected["waiting"]] or sealing["type"].endswith("certificate-expired")


# The present format's queued work is what every other test of the worker runs.
@pytest.mark.parametrize("form", ["data.tar.gz", "backup.zip"])
@pytest.mark.parametrize("version", range(1, FORMAT))
def test_a_real_worker_finishes_what_a_kept_store_had_queued(version, form, tmp_path):
    kept = RELEASES / f"format-{version}"
    expected = json.loads((kept / "expected.json").read_text())
    if form == "data.tar.gz":
        with tarfile.open(kept / form) as archive:
            archive.extractall(tmp_path, filter="data")
    else:
        gustline("restore", kept / form, "--data-dir", tmp_path, check=True)
    with serving(tmp_path) as service:
        client = Client(service.port, expected["key"])
        job = client.get(f"/v1/jobs/{expected['waiting']}").json()
        assert "Example shed" in pdfs.pages(client.report(job))[0]
        batch = client.get(f"/v1/batches/{expected['waiting_batch']}").json()
        assert client.ended(batch)["counts"]["succeeded"] == 1
