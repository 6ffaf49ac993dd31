"""Backups and restores between two databases of one real Redis, each with a folder as its archive."""

import json
import random
import shutil
import subprocess
import sys
from dataclasses import replace
from itertools import count
from zipfile import ZipFile

import pytest
from click.testing import CliRunner

from gustline.backend.archive import DamagedFile, open_archive
from gustline.backend.settings import Settings
from gustline.backend.signing.keys import StampKey, data_dir_key
from gustline.backend.store.api_keys import ApiKeys
from gustline.backend.store.audit import Audit, audit_entry
from gustline.backend.store.audit_check import check_audit
from gustline.backend.store.audit_upkeep import move_old_part
from gustline.backend.store.backup import saving
from gustline.backend.store.batches import BatchStore, NewBatch, NewRow
from gustline.backend.store.connection import connect
from gustline.backend.store.history import History, seals_by
from gustline.backend.store.installation import Installation
from gustline.backend.store.job_walk import JobWalk, Position
from gustline.backend.store.moving import Mover
from gustline.backend.store.parts import PARTS
from gustline.backend.store.people import People, Person
from gustline.backend.store.records import Terms
from gustline.backend.store.seals import Seals
from gustline.backend.store.store import Ending, JobStore
from service.cli.main import main
from tests.support.released import KEPT, shed_seal

TERMS = Terms("person submitter", letterhead={}, queue_limit=1000)


def run(*arguments, **environment):
    return CliRunner().invoke(main, list(map(str, arguments)), env=environment, catch_exceptions=False)


class Store:
    def __init__(self, redis, database, folder):
        self.url = f"{redis.url[:-1]}{database}"
        self.folder = folder
        self.redis = connect(self.url, 10)
        self.settings = Settings(redis_url=self.url, archive=str(folder), archive_after_hours=0)
        self.archive = open_archive(self.settings, self.redis)
        self.jobs = JobStore(self.redis, self.archive)
        self.batches = BatchStore(self.redis)
        self.audit = Audit(self.redis, self.archive)

    def run(self, *arguments):
        return run(*arguments, "--redis-url", self.url, GUSTLINE_ARCHIVE=str(self.folder))

    def succeeds(self, *arguments):
        answer = self.run(*arguments)
        assert answer.exit_code == 0, answer.output
        return answer.output

    def job(self, revises=None, size=100):
        revision = {"supersedes": revises} if revises else None
        job, _ = self.jobs.create(b"{}", "asce7-22", {"name": "Shed"}, TERMS, revision)
        return self.end(job.id, size)

    def end(self, job_id, size=100):
        report = b"%PDF" + random.Random(job_id).randbytes(size)
        self.jobs.end(Ending(job_id, "succeeded", result=b'{"a": 1}', report=report))
        return job_id

    def batch(self, ended=2):
        rows = [NewRow(number, b"{}", "asce7-22", {}) for number in (1, 2, 3)]
        batch, _ = self.batches.create(NewBatch("", "", True, rows, {}, []), TERMS)
        return batch.id, [self.end(row.id) for row in list(self.batches.jobs(batch))[:ended]]

    def seal(self, job_id):
        report = self.jobs.part(job_id, "report")
        assert Seals(self.redis).add(self.jobs.get(job_id), report, report + b"seal", shed_seal())

    def move(self):
        Mover(self.redis, self.archive).move(self.ids())
        while move_old_part(self.redis, self.archive, self.settings):
            pass

    def ids(self):
        return [job_id for job_id, _ in JobWalk(self.redis).ids(Position())]

    def contents(self):
        """What a user could see of the jobs, the batches and the engineer's seals."""
        records = [replace(job, archived="") for job in self.jobs.get_many(self.ids())]
        jobs = [(job, [self.jobs.part(job.id, part) for part in PARTS]) for job in records]
        batches = [self.batches.get(batch_id.decode()) for batch_id in self.redis.zrange("gustline:batches", 0, -1)]
        history = History(self.redis)
        seals = history.seals(history.numbers([seals_by("engineer")]))
        return jobs, [(batch.id, batch.counts, batch.sealed) for batch in batches], seals

    def file(self, pattern):
        (path,) = self.folder.glob(pattern)
        return path


@pytest.fixture
def stores(redis, tmp_path):
    redis.client.config_set("appendfsync", "no")
    databases = count()
    return lambda folder=None: Store(redis, (number := next(databases)), folder or tmp_path / f"archive-{number}")


@pytest.fixture
def live(stores):
    """Archived and recent jobs, a withdrawn seal with a sealed revision, an open batch, and a partly archived log."""
    store = stores()
    store.first = store.job()
    store.seal(store.first)
    store.plain = store.job()
    store.batch_id, store.rows = store.batch()
    store.redis.rpush("gustline:audit", *[audit_entry("example", "example")] * 1000)
    store.move()
    store.seal(store.job(revises=store.first))
    Seals(store.redis).withdraw(store.jobs.get(store.first), "person engineer", "An example")
    store.recent = store.job()
    return store


@pytest.fixture
def file(tmp_path):
    (tmp_path / "backups").mkdir()
    return tmp_path / "backups/nightly.zip"


def flip_a_bit(path, at=-1):
    content = bytearray(path.read_bytes())
    content[at] ^= 1
    path.write_bytes(content)


def assert_restored(restored, live, head):
    assert restored.contents() == live.contents()
    assert list(check_audit(restored.redis, restored.archive, head)) == []


def test_a_whole_backup_is_an_ordinary_zip_and_brings_everything_back(live, stores, file):
    head = live.audit.head()
    assert str(head) in live.succeeds("backup", file)
    assert float(live.redis.get("gustline:backups:last")) == pytest.approx(file.stat().st_mtime, abs=120)
    with ZipFile(file) as opened:
        assert opened.testzip() is None
        assert opened.read(f"jobs/{live.first}/report.pdf") == live.jobs.part(live.first, "report")

    restored = stores()
    restored.audit.log("command line", "person added", "earlier")
    assert "Restored 7 jobs and 1 batches" in restored.succeeds("restore", file)
    assert_restored(restored, live, head)
    assert [entry["action"] for entry in restored.audit.all(head.number)] == ["person added", "backup restored"]
    assert not restored.redis.keys("gustline:job:*:report")
    assert len(restored.batches.claim_turn()) == 1
    restored.succeeds("backup", file)

    without_archive = stores()
    assert run("restore", file, "--redis-url", without_archive.url).exit_code == 0
    assert without_archive.jobs.part(live.first, "report") == live.jobs.part(live.first, "report")
    assert list(check_audit(without_archive.redis, None, head)) == []


def test_a_store_takes_a_backup_larger_than_its_memory(stores, file, tmp_path):
    live = stores()
    for _ in range(24):
        live.job(size=500_000)
    live.succeeds("backup", file)
    answer = run("restore", file, "--data-dir", tmp_path / "data", GUSTLINE_STORE_MEMORY_MB="8")
    assert (answer.exit_code, file.stat().st_size > 8e6) == (0, True)
    assert len(list(tmp_path.glob("data/archive/jobs/*/*/*.pdf"))) == 24


def test_a_backup_leaves_the_store_the_last_of_its_disk(stores, file, tmp_path, monkeypatch):
    live = stores()
    live.job(size=1_100_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: (10**9, 10**9 - 10**7, 10**7))
    answer = live.run("backup", file, "--data-dir", tmp_path)
    assert ("would fill the disk" in answer.output, list(file.parent.iterdir())) == (True, [])


def test_what_changes_while_it_is_saved_comes_back_as_one_state(live, stores, file, monkeypatch):
    doomed_batch, _ = live.batch()
    members = saving.Saving.members

    def amid_changes(self):
        for member in members(self):
            yield member
            if member.name == f"jobs/{live.first}/record.json":
                live.jobs.delete(live.recent)
                live.move()
            elif member.name == f"batches/{live.batch_id}.json":
                live.seal(live.rows[0])
                live.seal(live.plain)
                live.seal(live.job(revises=live.job(revises=live.plain)))
                live.seal(live.batch()[1][0])
            elif member.name == f"jobs/{rows_to_delete[0]}/record.json":
                live.batches.delete(doomed_batch)
                Mover(live.redis, live.archive).remove_some()
            elif member.name == f"jobs/{live.plain}.2/record.json":
                Seals(live.redis).withdraw(live.jobs.get(live.plain), "person engineer", "An example")

    rows_to_delete = live.ids()[-3:]
    monkeypatch.setattr(saving.Saving, "members", amid_changes)
    live.succeeds("backup", file)
    restored = stores()
    restored.succeeds("restore", file)
    assert restored.contents() == live.contents()
    assert restored.jobs.get(live.plain).withdrawal
    assert restored.jobs.get(rows_to_delete[0]) is None
    assert restored.job() == restored.ids()[-7], "a new job is listed after the restored ones, and before the six rows"


@pytest.mark.parametrize("step", ["RestoredJobs.flush", "RestoredLog.take_over", "resume_all", "finish_restore"])
def test_an_interrupted_restore_is_not_backed_up_and_can_be_run_again(step, live, stores, file, monkeypatch):
    def stop(*_):
        raise SystemExit(9)

    head = live.audit.head()
    live.succeeds("backup", file)
    good = file.read_bytes()
    restored = stores()
    with monkeypatch.context() as patch:
        patch.setattr(f"gustline.backend.store.backup.restoring.{step}", stop)
        assert restored.run("restore", file).exit_code == 9
    assert "was interrupted" in restored.run("backup", file, "--replace").output
    assert "half restored" in restored.run("restore", KEPT / "backup.zip").output
    assert file.read_bytes() == good
    restored.succeeds("restore", file)
    assert_restored(restored, live, head)
    assert restored.audit.count() == head.number + 1


def test_a_backup_never_takes_the_place_of_a_better_one(live, stores, file):
    older = file.with_name("older.zip")
    live.succeeds("backup", older)
    live.succeeds("backup", file)
    good = file.read_bytes()
    cut_back = stores()
    cut_back.succeeds("restore", older)
    another = stores()
    another.job()
    for store in (stores(), another, cut_back):
        assert "was not made from this store" in store.run("backup", file).output
    assert "is a whole backup" in live.run("backup", file, "--without-archive").output
    live.folder.rename(live.folder.with_name("away"))
    assert live.run("backup", file).exit_code == 75
    live.folder.with_name("away").rename(live.folder)
    live.redis.zrem("gustline:jobs", live.first)
    assert "has 2 sealed reports, and this store has 1" in live.run("backup", file).output
    live.redis.delete("gustline:audit", "gustline:audit:hashes")
    assert "no longer matches" in live.run("backup", file).output
    assert file.read_bytes() == good
    assert sorted(file.parent.iterdir()) == [file, older]

    another.succeeds("backup", file, "--replace")
    another.jobs.delete(another.ids()[0])
    assert "this store has none" in another.run("backup", file).output


def test_only_its_own_store_replaces_a_backup_of_format_1(live, stores, file):
    shutil.copy(KEPT / "backup.zip", file)
    assert "was not made from this store" in live.run("backup", file).output
    upgraded = stores()
    upgraded.succeeds("restore", file)
    upgraded.redis.delete("gustline:backups:files")
    upgraded.succeeds("backup", file)


def test_a_full_disk_leaves_the_earlier_file_and_no_draft(live, file, tmp_path):
    public_key = run("backup-key", tmp_path / "key.txt").stdout.strip()
    live.succeeds("backup", file)
    good = file.read_bytes()
    file.with_name(".gustline-backup-killed.draft").write_bytes(b"left by a kill")
    limited = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)); import service.cli.__main__"
    command = [sys.executable, "-B", "-c", limited, "backup", file, "--redis-url", live.url, "--encrypt-to", public_key]
    answer = subprocess.run(command, capture_output=True, text=True)
    assert (answer.returncode, "File too large. No backup was made" in answer.stderr) == (1, True), answer.stderr
    assert (list(file.parent.iterdir()), file.read_bytes()) == ([file], good)


def test_a_restore_lets_in_nobody_whom_the_store_has_shut_out(stores, file):
    store = stores()
    keys, people = ApiKeys(store.redis), People(store.redis)
    (revoked, revoked_token), (_, good_token) = (keys.create(name, "viewer") for name in ("revoked", "good"))
    for username in ("left", "robbed"):
        people.add(Person(username, username, "viewer", "2030-01-01T00:00:00.000Z"))
    session = people.start_session(people.get("robbed"))
    store.succeeds("backup", file)
    keys.revoke(revoked.id)
    people.change("left", is_disabled=True)
    people.change("robbed", end_sessions=True)

    assert "Repeat any revoking of a key" in store.succeeds("restore", file)
    assert (keys.find(revoked_token), people.get("left").is_disabled, people.in_session(session)) == (None, True, None)
    assert keys.find(good_token)


def test_damage_is_named_the_rest_is_saved_beside_and_an_earlier_backup_mends_it(live, stores, file):
    live.succeeds("backup", file)
    good = file.read_bytes()
    before = live.contents()
    report = live.file(f"jobs/*/{live.first}/*.pdf")
    flip_a_bit(report)
    live.file("audit/*").unlink()
    live.redis.setrange(f"gustline:job:{live.recent}:report", 0, "x")

    answer = live.run("backup", file)
    assert (answer.exit_code, file.read_bytes()) == (1, good)
    assert all(name in answer.output for name in (report.name, "audit/1-", live.recent))
    (beside,) = file.parent.glob("nightly.damaged-*.zip")
    restored = stores()
    answer = restored.run("restore", beside)
    assert (answer.exit_code, report.name in answer.output, "audit/1-" in answer.output) == (1, True, True)
    assert restored.jobs.part(live.plain, "report") == live.jobs.part(live.plain, "report")
    assert restored.jobs.get(live.first).seal
    with pytest.raises(DamagedFile):
        restored.jobs.part(live.first, "report")

    for store in (live, restored):
        assert "Mended 3 files" in store.succeeds("restore", file, "--mend")
        assert store.contents() == before
        assert list(check_audit(store.redis, store.archive)) == []


def test_damage_that_was_accepted_stops_no_later_backup_but_new_damage_does(live, file):
    live.file(f"jobs/*/{live.plain}/*.pdf").unlink()
    live.redis.delete(f"gustline:job:{live.rows[0]}")
    assert f"The record of job {live.rows[0]} is missing" in live.succeeds("backup", file, "--accept-damage")
    for name in (file, file.with_name("tomorrow.zip")):
        assert live.plain in live.succeeds("backup", name)
    live.redis.lset("gustline:audit", 0, audit_entry("example", "another"))
    answer = live.run("backup", file)
    assert (answer.exit_code, "Entry 1001 of the audit log" in answer.output) == (1, True)


def test_a_backup_that_is_damaged_or_changed_is_refused_before_anything_is_written(live, stores, file):
    live.succeeds("backup", file)
    good = file.read_bytes()
    restored = stores()
    repacked = file.with_name("repacked.zip")
    with ZipFile(file) as opened, ZipFile(repacked, "w") as written:
        for name in opened.namelist():
            if live.plain not in name:
                written.writestr(name, opened.read(name))
    for content in (b"", b"no backup", good[:100], good[: len(good) // 2], good[:-1], repacked.read_bytes()):
        file.write_bytes(content)
        assert restored.run("restore", file).exit_code == 2
    file.write_bytes(good)
    flip_a_bit(file, good.index(live.jobs.part(live.plain, "report")))
    assert f"jobs/{live.plain}/report.pdf is damaged" in restored.run("restore", file, "--check").output
    assert restored.redis.keys() == []
    assert "Restored 7 jobs" in restored.run("restore", file, "--accept-damage").output


def test_an_encrypted_backup_opens_only_with_its_key(live, stores, file, tmp_path):
    keys = [tmp_path / name for name in ("first.txt", "second.txt", "other.txt")]
    first, second, _ = (run("backup-key", key).stdout.strip() for key in keys)
    assert (keys[0].stat().st_mode & 0o077, run("backup-key", keys[0]).exit_code) == (0, 1)
    secret = keys[0].read_text().split()[-1]
    refusal = live.run("backup", file, "--encrypt-to", secret)
    assert (refusal.exit_code, secret in refusal.output) == (2, False)
    live.job(size=200_000)
    for _ in range(2):
        head = live.audit.head()
        live.succeeds("backup", file, "--encrypt-to", first, "--encrypt-to", second)
    good = file.read_bytes()
    assert (good.startswith(b"age-encryption.org/v1\n"), b"%PDF" in good) == (True, False)
    assert "is encrypted, and" in live.run("backup", file).output

    restored = stores()
    assert "--identity" in restored.run("restore", file).output
    assert "does not open it" in restored.run("restore", file, "--identity", keys[2]).output
    for cut in (1, 70_000):
        file.write_bytes(good[:-cut])
        assert "damaged or cut short" in restored.run("restore", file, "--identity", keys[0]).output
    file.write_bytes(good)
    restored.succeeds("restore", file, "--identity", keys[1])
    assert_restored(restored, live, head)


def test_a_backup_without_the_archive_says_what_was_sealed_or_deleted_since(live, stores, file):
    reviewed = live.jobs.part(live.plain, "report")
    deleted = live.job()
    live.move()
    live.succeeds("backup", file, "--without-archive")
    assert not [name for name in ZipFile(file).namelist() if name.endswith(".pdf")]
    live.seal(live.plain)
    live.jobs.delete(deleted)
    live.move()
    Mover(live.redis, live.archive).remove_some()

    elsewhere = stores()
    assert "Say where that is" in run("restore", file, "--redis-url", elsewhere.url).output
    assert elsewhere.run("restore", file).exit_code == 75
    assert elsewhere.redis.keys() == []

    restored = stores(live.folder)
    answer = restored.run("restore", file)
    assert answer.exit_code == 1
    assert f"Job {live.plain} was sealed after the backup" in answer.output
    assert f"no file of job {deleted}" in answer.output
    assert restored.jobs.part(live.plain, "report") == reviewed
    assert list(check_audit(restored.redis, restored.archive)) == []


def test_the_backups_stamp_key_wins_over_the_data_folders(stores, file, tmp_path):
    live = stores()
    key = StampKey.generate()
    Installation(live.redis).install_stamp_key(key.pem, key.certificate_pem, replace=True)
    live.succeeds("backup", file)
    settings = Settings(data_dir=tmp_path / "data")
    data_dir_key(settings)
    assert "stamp key has replaced" in run("restore", file, "--data-dir", settings.data_dir).output
    assert data_dir_key(settings).fingerprint == key.fingerprint


def test_shared_keys_of_any_size_come_back(stores, file):
    live = stores()
    engineers = {f"engineer{number}".encode(): json.dumps("x" * 9000).encode() for number in range(300)}
    live.redis.hset("gustline:engineers", mapping=engineers)
    live.succeeds("backup", file)
    assert "shared.2.json" in ZipFile(file).namelist()
    restored = stores()
    restored.succeeds("restore", file)
    assert restored.redis.hgetall("gustline:engineers") == engineers
