"""The first release's store, with its files in the archive: every route and command answers as before."""

import hashlib
import tarfile
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from gustline import __version__
from gustline.backend.settings import Settings
from gustline.backend.store.batches import BatchStore
from gustline.backend.store.connection import connect
from gustline.backend.store.migration import migrate
from gustline.backend.store.rechecks import Rechecks
from gustline.backend.store.store import Ending, JobStore
from gustline.core.json_text import compact_json
from service.app import create_app
from service.cli.embedded import embedded_store, embedded_url, with_embedded_store
from service.cli.main import main
from tests.gustline.backend.store.test_store import create_batch
from tests.support.archives import archive_at, files_in, s3_server, settle, with_a_bit_changed
from tests.support.released import EXPECTED, KEPT, sealed_shed, shed_request, shed_result, store_job
from tests.support.stack import api_alone, wait_until
from worker.recheck import Rechecker

SEALED = EXPECTED["sealed"]
DRAFT = EXPECTED["answers"][f"/v1/jobs/{SEALED}"]["superseded_by"]
FILES = [f"/v1/jobs/{SEALED}/{name}" for name in ("request", "result", "result.csv", "report.pdf")]


@pytest.fixture(scope="module")
def kept(tmp_path_factory):
    """`before` has the answers from before anything was moved."""
    folder = tmp_path_factory.mktemp("kept")
    with tarfile.open(KEPT / "data.tar.gz") as data:
        data.extractall(folder, filter="data")
    settings = Settings(data_dir=folder)
    with embedded_store(settings):
        redis = connect(embedded_url(folder), 10)
        migrate(redis)
        batch = create_batch(BatchStore(redis), 2, reports=True)
        rows = BatchStore(redis).jobs(batch)
        JobStore(redis).end(*(Ending(row.id, "succeeded", result=b"{}", report=row.id.encode()) for row in rows))
        api = create_app(with_embedded_store(settings)).test_client()
        api.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {EXPECTED['key']}"
        paths = [*FILES, f"/v1/batches/{batch.id}/reports.zip", f"/jobs/{SEALED}"]
        before = {path: fetch(api, path) for path in [*paths, f"/v1/jobs/{SEALED}"]}
        archive = archive_at(folder / "archive", redis)
        settle(redis, archive)
        yield SimpleNamespace(folder=folder, redis=redis, archive=archive, api=api, paths=paths, before=before)


def fetch(api, path):
    with api.get(path) as response:
        return response.status_code, response.data


def command(kept, *arguments):
    return CliRunner().invoke(main, [*map(str, arguments), "--data-dir", str(kept.folder)])


def verification(kept, pdf):
    return kept.api.post("/v1/verifications", data=pdf)


def test_every_answer_is_as_before(kept):
    assert kept.redis.keys(f"gustline:job:{SEALED}:*") == []
    assert {path: fetch(kept.api, path) for path in kept.before} == kept.before
    assert {status for status, _ in kept.before.values()} == {200}
    assert kept.before[FILES[3]][1] == sealed_shed("report.pdf")
    assert "Example shed" in kept.api.get(f"/?from={SEALED}").text
    assert "Succeeded jobs rechecked: 5" in command(kept, "recheck").stdout
    checked = command(kept, "check-store")
    assert (checked.exit_code, checked.stdout.splitlines()[-1]) == (0, "No fault was found.")


def test_with_the_archive_away_old_files_get_a_503_and_a_true_copy_verifies(kept):
    away = (kept.folder / "archive").rename(kept.folder / "away")
    try:
        assert {fetch(kept.api, path)[0] for path in kept.paths} == {503}
        assert kept.api.get(FILES[0]).json["type"].endswith("archive-unavailable")
        assert kept.api.post("/v1/jobs", json=shed_request(), query_string={"supersedes": DRAFT}).status_code == 503
        assert "The results cannot be shown" in kept.api.get(f"/jobs/{SEALED}").text
        assert "They cannot be shown" in kept.api.get(f"/review/{SEALED}").text
        assert fetch(kept.api, f"/review/{DRAFT}")[0] == 503
        assert kept.api.post("/v1/recheck").status_code == 503
        assert kept.api.post("/v1/jobs", json=shed_request()).status_code == 202
        assert verification(kept, sealed_shed("report.pdf")).json["sealed"]
        assert [command(kept, name).exit_code for name in ("check-store", "recheck")] == [75, 75]
        assert not (kept.folder / "archive").exists()
    finally:
        away.rename(kept.folder / "archive")


def test_damage_is_named_and_never_sent_or_held_against_a_good_report(kept):
    reports = {path: path.read_bytes() for path in kept.folder.glob("archive/jobs/*/*/*.pdf")}
    for path, content in reports.items():
        path.write_bytes(with_a_bit_changed(content))
    try:
        name = f"{SEALED}/{hashlib.sha256(sealed_shed('report.pdf')).hexdigest()}.pdf"
        answer = kept.api.get(FILES[3])
        assert (answer.status_code, answer.json["type"]) == (500, "urn:gustline:problem:damaged-file")
        assert name in answer.json["detail"]
        assert fetch(kept.api, kept.paths[4])[0] == 500
        assert verification(kept, sealed_shed("report.pdf")).json["sealed"]
        checked = command(kept, "check-store")
        assert checked.exit_code == 1
        assert (
            f"{name} in the archive is damaged: it does not match its SHA-256. It is a sealed job's." in checked.stdout
        )
    finally:
        for path, content in reports.items():
            path.write_bytes(content)


def test_a_result_of_an_earlier_build_of_this_version_has_a_page(kept):
    result = shed_result() | {"engine_version": __version__}
    for table in result["tables_used"]:
        del table["digest"]
    job_id = store_job(kept.redis, "Earlier build", result, figures={})
    page = kept.api.get(f"/jobs/{job_id}?detail=full")
    assert (page.status_code, "cannot draw it" in page.text) == (200, True)


def test_an_archived_report_is_sealed(kept):
    engineer = kept.api.application.test_client()
    session = engineer.post("/v1/sessions", json={"username": "engineer", "password": EXPECTED["password"]}).json
    engineer.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {session['token']}"
    assert engineer.post("/v1/engineer/trial-key", json={"passphrase": EXPECTED["passphrase"]}).status_code < 300
    stamped = engineer.get(f"/v1/jobs/{DRAFT}/report.pdf").data
    review = engineer.get(f"/v1/jobs/{DRAFT}/review").json
    act = {"documents": review["documents"], "acknowledged": review["codes"], "passphrase": EXPECTED["passphrase"]}
    assert engineer.post("/v1/seals", json=act).json["sealed"] == [DRAFT]
    settle(kept.redis, kept.archive)
    sealed = engineer.get(f"/v1/jobs/{DRAFT}/report.pdf").data
    assert (sealed.startswith(stamped), kept.redis.keys(f"gustline:job:{DRAFT}:*")) == (True, [])
    assert verification(kept, sealed).json["sealed"]
    assert command(kept, "check-store").stdout.startswith("Archive: ")  # with no remark before it


def test_a_real_api_moves_to_s3_lends_to_a_recheck_and_removes(redis, tmp_path):
    bucket = tmp_path / "s3" / "records"
    bucket.mkdir(parents=True)
    risen, _ = (store_job(redis.client, "Example", shed_result(share)) for share in (0.5, 0.9))
    settings = {"GUSTLINE_ARCHIVE": "s3://records", "GUSTLINE_ARCHIVE_AFTER_HOURS": "0"}
    with s3_server(tmp_path / "s3") as s3, api_alone(redis.url, s3.variables | settings) as api:
        wait_until(lambda: not redis.client.keys("gustline:job:*:*"), "the move")
        assert api.get(f"/v1/jobs/{risen}/result").content == compact_json(shed_result(0.5))
        assert api.post("/v1/recheck").status_code == 202
        while Rechecks(redis.client).get().is_running:
            Rechecker(redis.client).take_turn(lambda: None)
        assert Rechecks(redis.client).get().counts["risen"] == 2
        assert api.call("DELETE", f"/v1/jobs/{risen}").status_code == 204
        wait_until(lambda: len(files_in(bucket)) == 2, "the removal")
