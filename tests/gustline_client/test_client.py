"""The Python client, and the commands that use it."""

import json
import zipfile

import pytest

from gustline_client import Client, Refused, Unreachable
from tests.service.api.test_batches import HEADINGS, ROWS, as_csv, records, shear
from tests.support.buildings import building
from tests.support.stack import free_port, gustline

SHED = building("asce7-16", size=(60, 60, 15), report={"detail": "summary"})


def test_the_client(service, tmp_path):
    client = Client(service.url)
    job = client.wait(client.submit(SHED)["id"], timeout=90)
    assert client.result(job["id"])["totals"][0]["base_shear"] == pytest.approx(shear(115))
    client.download(job["links"]["report"], tmp_path / "report.pdf")
    assert (tmp_path / "report.pdf").read_bytes() == client.report(job["id"])
    assert client.jobs([job["id"], "none"]) == {job["id"]: job}
    with pytest.raises(Refused) as refusal:
        client.submit(building(exposure="Q"))
    assert refusal.value.problem["errors"][0]["pointer"] == "/site/exposure"

    rows = {"jobs": [{}, {"site": {"exposure": "Q"}}]}
    assert client.check_batch(rows, defaults=SHED)["invalid"] == 1
    *_, batch = client.watch_batch(client.submit_batch(rows, defaults=SHED, reports=False)["id"])
    assert [job["status"] for job in client.batch_jobs(batch["id"])] == ["succeeded", "failed"]


def test_waiting_has_an_end(api):
    client = Client(api.url)
    job = client.submit(SHED)
    with pytest.raises(TimeoutError):
        client.wait(job["id"], timeout=0.1)
    assert client.cancel(job["id"])["status"] == "cancelled"
    with pytest.raises(Unreachable):
        Client(f"http://127.0.0.1:{free_port()}", patience=0).job(job["id"])


def test_the_commands(service, tmp_path):
    def run(*arguments, code=0):
        done = gustline(*arguments, env={"GUSTLINE_URL": service.url}, cwd=tmp_path)
        assert done.returncode == code, done.stderr
        assert "Traceback" not in done.stderr
        return done

    (tmp_path / "shed.json").write_text(json.dumps(SHED))
    (tmp_path / "defaults.json").write_text('{"report": {"detail": "summary"}}')
    (tmp_path / "sheds.csv").write_bytes(as_csv([HEADINGS, *ROWS]))
    job = json.loads(run("submit", "shed.json", "-o", "shed.pdf").stdout)
    assert (tmp_path / "shed.pdf").read_bytes().startswith(b"%PDF")

    sent = run("batch", "sheds.csv", "--defaults", "defaults.json", "-o", "sheds.zip", code=1)
    batch = json.loads(sent.stdout)
    assert "Row 3, column E" in sent.stderr
    assert len(zipfile.ZipFile(tmp_path / "sheds.zip").namelist()) == 4
    assert json.loads(run("status", job["id"], batch["id"]).stdout) == [job, batch]
    run("fetch", batch["id"], "-o", "summary.csv")
    assert float(records((tmp_path / "summary.csv").read_bytes())[0]["base_shear"]) == pytest.approx(shear(115))

    early = run("batch", "sheds.csv", "--defaults", "defaults.json", "--until", "calculated", "-o", "early.csv", code=1)
    assert ("Row 3, column E" in early.stderr, json.loads(early.stdout)["calculated"]) == (True, 2)
    rows = records((tmp_path / "early.csv").read_bytes())
    assert float(rows[0]["base_shear"]) == pytest.approx(shear(115))
    run("fetch", rows[0]["job_id"], "-o", "row.pdf")
    assert (tmp_path / "row.pdf").read_bytes().startswith(b"%PDF")

    assert json.loads(run("batch", "sheds.csv", "--dry-run", code=1).stdout)["invalid"] == 1
    assert "input itself" in run("batch", "sheds.csv", "-o", "sheds.csv", code=2).stderr
    assert "no job or batch" in run("status", "none", code=2).stderr
