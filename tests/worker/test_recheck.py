"""A recheck of a real store: by the command, and by the workers through the API."""

import csv
import io
import json
import zipfile

import pytest

from gustline.backend.store import job_walk, rechecks
from gustline.backend.store.audit import Audit
from gustline.backend.store.batches import BatchStore, NewBatch, NewRow
from gustline.backend.store.job_walk import JobWalk, Position
from gustline.backend.store.rechecks import Rechecks
from gustline.backend.store.records import Terms
from gustline.backend.store.store import Ending, JobStore
from gustline.core.json_text import canonical_json, compact_json
from tests.support.buildings import building
from tests.support.released import EXPECTED, KEPT, sealed_shed, shed_request, shed_result, shed_seal, store_job
from tests.support.stack import gustline, wait_until, worker_alone
from worker import recheck
from worker.recheck import Rechecker

IN_ORDER = [
    ("Sealed and withdrawn", "risen"),
    ("Sealed", "risen"),
    ("=Risen most", "risen"),
    ("Row 2", "risen"),
    ("Sealed as released", "not_given"),
    ("As released", "not_given"),
]


def store_batch(client, results):
    """A batch with a row for each result. A row whose result is None is cancelled."""
    request = canonical_json(shed_request())
    rows = [NewRow(number, request, "asce7-22", {"name": f"Row {number}"}) for number in range(1, len(results) + 1)]
    batches = BatchStore(client)
    batch, _ = batches.create(NewBatch("", "", False, rows, {}, []), Terms("person submitter", {}, 10_000))
    ids = [job.id for job in batches.jobs(batch)]
    endings = [
        Ending(job_id, "succeeded", result=compact_json(result)) if result else Ending(job_id, "cancelled")
        for job_id, result in zip(ids, results, strict=True)
    ]
    JobStore(client).end(*endings)
    return ids


@pytest.fixture
def filled(redis):
    client = redis.client
    store_job(client, "As released", shed_result())
    store_job(client, "=Risen most", shed_result(0.5))
    store_batch(client, [None, shed_result(0.8)])
    store_job(client, "Sealed as released", shed_result(), seal=shed_seal())
    store_job(client, "Sealed", shed_result(0.99), seal=shed_seal())
    withdrawal = {"at": "2026-01-01T00:00:00.000Z", "by": "person engineer", "reason": "An example"}
    store_job(client, "Sealed and withdrawn", shed_result(0.9), seal=shed_seal(), withdrawal=withdrawal)
    return redis


def outcomes(findings):
    return [(finding["project_name"], finding["outcome"]) for finding in findings]


def stored_jobs(client):
    return {key: client.dump(key) for key in client.scan_iter("gustline:job:*")}


def test_the_command_lists_sealed_jobs_first_and_changes_none(filled, tmp_path):
    before = stored_jobs(filled.client)
    run = gustline("recheck", "--redis-url", filled.url, "-o", tmp_path / "found.json")
    assert (run.returncode, run.stderr) == (1, "")
    assert run.stdout.startswith("Sealed and withdrawn: SEALED by Example Engineer, seal withdrawn\n")
    assert "(+100%)" in run.stdout
    assert "As released" not in run.stdout
    assert outcomes(json.loads((tmp_path / "found.json").read_text())["findings"]) == IN_ORDER
    assert stored_jobs(filled.client) == before
    started, finished = list(Audit(filled.client).all())[-2:]
    assert (started["action"], started["details"]) == ("recheck started", {"jobs": 7})
    assert (finished["action"], finished["details"]["risen"]) == ("recheck finished", 4)

    run = gustline("recheck", "--redis-url", filled.url, "--all", "-o", tmp_path / "found.csv")
    assert "a moment that the earlier report did not give" in run.stdout
    lines = list(csv.DictReader(io.StringIO((tmp_path / "found.csv").read_text())))
    line = next(line for line in lines if line["project_name"] == "'=Risen most")
    assert (line["name"], line["unit"], float(line["percent"])) == ("Torsion", "kip-ft", pytest.approx(100))


def test_a_job_that_cannot_be_compared_is_listed(redis, tmp_path):
    client = redis.client
    store_job(client, "Refused", shed_result(), request=building(V=-1))
    client.set(f"gustline:job:{store_job(client, 'Cut short', shed_result())}:result", b"\x1f\x8b\x08")
    client.delete(f"gustline:job:{store_job(client, 'No request', shed_result())}:request")
    client.delete(f"gustline:job:{store_job(client, 'No record', shed_result())}")
    store_job(client, "No totals", {"standard": "asce7-22"})
    store_job(client, "Later format", shed_result(), format="99", seal=shed_seal())
    run = gustline("recheck", "--redis-url", redis.url, "-o", tmp_path / "found.json")
    assert run.returncode == 1
    assert "Now refused: /site/wind_speed" in run.stdout
    found = json.loads((tmp_path / "found.json").read_text())
    assert found["counts"] == {"risen": 0, "refused": 1, "unreadable": 5, "not_given": 0, "unchanged": 0}
    assert "Upgrade Gustline" in found["findings"][0]["detail"]


def test_the_first_release_s_store_and_report_with_no_service(tmp_path):
    data_dir = tmp_path / "data"
    assert "There is no store" in gustline("recheck", "--data-dir", data_dir).stderr
    gustline("restore", KEPT / "backup.zip", "--data-dir", data_dir, check=True)
    assert gustline("recheck", "--data-dir", data_dir, "-o", tmp_path / "found.txt").returncode == 2
    run = gustline("recheck", "--data-dir", data_dir, "--all")
    assert run.returncode == 0
    assert run.stdout.startswith(f"Example shed: SEALED by Example Engineer\n  job {EXPECTED['sealed']}")
    assert "Succeeded jobs rechecked: 3" in run.stdout
    (tmp_path / "report.pdf").write_bytes(sealed_shed("report.pdf"))
    verified = gustline("verify", tmp_path / "report.pdf", "--recalculate", "--data-dir", data_dir)
    assert "Recalculated: no differences" in verified.stdout


def test_the_workers_recheck_and_the_routes_give_the_list(api, filled, tmp_path):
    assert api.get("/v1/recheck").status_code == 404
    started = api.post("/v1/recheck")
    assert (started.status_code, started.json()["status"], started.json()["total"]) == (202, "running", 7)
    assert api.get("/v1/recheck/findings.csv").status_code == 409
    assert "No worker is running" in api.get("/admin/recheck").text
    filled.client.delete("bulk-2")  # the message is lost, as it may be in a restart
    with worker_alone(filled.url):
        wait_until(lambda: api.get(started.headers["Location"]).json()["status"] == "finished", "the recheck")
    first = api.get("/v1/recheck/findings?limit=4").json()
    second = api.get("/v1/recheck/findings", params={"limit": 4, "cursor": first["next_cursor"]}).json()
    assert (outcomes(first["findings"] + second["findings"]), second["next_cursor"]) == (IN_ORDER, None)
    gustline("recheck", "--redis-url", filled.url, "-o", tmp_path / "found.csv")
    assert api.get("/v1/recheck/findings.csv").content == (tmp_path / "found.csv").read_bytes()

    gustline("backup", tmp_path / "backup.zip", "--redis-url", filled.url, check=True)
    assert b":recheck" not in zipfile.ZipFile(tmp_path / "backup.zip").read("shared.json")
    assert api.call("DELETE", "/v1/recheck").status_code == 204
    assert filled.client.keys("*recheck*") == []
    actions = [entry["action"] for entry in api.get("/v1/audit").json() if entry["subject"] == started.json()["id"]]
    assert actions == ["recheck started", "recheck finished", "recheck discarded"]


def test_each_slice_goes_on_from_the_last_and_counts_once(filled, monkeypatch):
    monkeypatch.setattr(recheck, "_SLICE_SECONDS", 0)  # so that a slice is one job
    store = Rechecks(filled.client)
    at_start = store.start("test")
    for _ in range(8):
        assert store.get().is_running
        Rechecker(filled.client).take_turn(lambda: None)
        assert not store.advance(at_start, at_start._replace(passed=1), [])
    assert (store.get().is_running, store.get().passed, store.get().listed) == (False, 7, 6)
    assert outcomes(store.findings(0, 10)) == IN_ORDER


def test_a_recheck_waits_for_room_and_is_not_finished_by_another_release(filled, monkeypatch):
    store = Rechecks(filled.client)
    store.start("test")
    filled.client.config_set("maxmemory", 1)
    Rechecker(filled.client).take_turn(lambda: None)
    assert gustline("recheck", "--redis-url", filled.url).stdout.startswith("Sealed and withdrawn")
    filled.client.config_set("maxmemory", 0)
    assert (store.get().passed, store.get().is_running) == (0, True)
    monkeypatch.setattr(rechecks, "__version__", "999")
    assert store.claim() is None


def test_the_walk_has_no_cap_and_passes_over_nothing_when_jobs_go(redis, monkeypatch):
    monkeypatch.setattr(job_walk, "_PAGE", 2)
    client = redis.client
    singles = [store_job(client, "Single", {}) for _ in range(5)]
    rows = [job_id for size in (5001, 1, 2) for job_id in store_batch(client, [None] * size)]
    walk = JobWalk(client)
    last = walk.newest_sequence()
    store_job(client, "Sent since", {})
    passed = list(walk.jobs(Position(), last))
    assert [job.id for job, _ in passed] == singles + rows
    assert walk.count(last) == 5009
    JobStore(client).delete(singles[1])
    for index in (1, 4, 5005, 5006):
        _, position = passed[index]
        assert next(walk.jobs(position, last))[0].id == (singles + rows)[index + 1]
