"""Moving parts to the archive and removing them, against every other change, and killed at every step."""

import json
from contextlib import suppress
from itertools import count

import pytest

from gustline.backend.archive import ArchiveUnavailable, DamagedFile
from gustline.backend.archive.folder import Folder
from gustline.backend.settings import Settings
from gustline.backend.store import job_walk
from gustline.backend.store.archive_link import ArchiveLink
from gustline.backend.store.batches import BatchStore
from gustline.backend.store.connection import StoreFull, connect
from gustline.backend.store.installation import Installation
from gustline.backend.store.migration import forget_migration, is_migrated, migrate
from gustline.backend.store.moving import UNARCHIVED, Mover
from gustline.backend.store.parts import PARTS
from gustline.backend.store.seals import Seals
from gustline.backend.store.store import Ending, JobStore, Numbers
from service.core.archiving import Archiver
from tests.gustline.backend.store.test_store import CRASH, REQUEST, TERMS, create, create_batch
from tests.support.archives import archive_at, files_in, remarks, settle, with_a_bit_changed
from tests.support.released import shed_seal
from worker.tasks import Runner

RESULT, REPORT, SEALED = b'{"an": "example"}', b"An example report", b"An example report, sealed"


class Killed(Exception):
    pass


class World:
    def __init__(self, redis, folder):
        self.url, self.client, self.folder = redis.url, redis.client, folder
        self.client.config_set("appendfsync", "no")
        migrate(self.client)
        self.archive = archive_at(folder, self.client)
        self.jobs = JobStore(self.client, self.archive)
        self.batches = BatchStore(self.client, self.archive)

    def ended_job(self, report=REPORT, terms=TERMS):
        job_id = create(self.jobs, terms=terms)
        self.jobs.end(Ending(job_id, "succeeded", result=RESULT, report=report))
        return job_id

    def failed_row(self):
        batch = create_batch(self.batches, 1, reports=True)
        [row] = self.batches.claim_turn()
        self.jobs.save_results(Numbers(row.id, RESULT, {"units": "us"}))
        self.jobs.end(Ending(row.id, "failed", error=CRASH))
        return batch, row.id

    def seal(self, job_id):
        job = self.jobs.get(job_id)
        assert Seals(self.client).add(job, REPORT, SEALED, shed_seal() | {"reviewed_sha256": job.report_sha256})

    def parts(self, job_id):
        return [self.jobs.part(job_id, part) for part in PARTS]

    def in_redis(self, job_id):
        return [part for part in PARTS if self.client.exists(f"gustline:job:{job_id}:{part}")]

    def files(self, job_id):
        return [name for name in files_in(self.folder) if job_id in name]

    def settle(self):
        settle(self.client, self.archive)

    def assert_sound(self):
        assert remarks(self.client, self.archive) == []

    def client_with(self, at_step, action):
        """Another process's client, which runs `action` before one of its commands. `is_reached` says if it did."""
        client = connect(self.url, 10)
        client.is_reached = False
        steps = count()
        get_connection = client.connection_pool.get_connection

        def counted(*arguments, **options):
            if next(steps) == at_step:
                client.is_reached = True
                action()
            return get_connection(*arguments, **options)

        client.connection_pool.get_connection = counted
        return client

    def move_with(self, job_id, at_step, action):
        client = self.client_with(at_step, action)
        with suppress(Killed):
            Mover(client, archive_at(self.folder, client)).move([job_id])
        return client.is_reached


def kill():
    raise Killed


@pytest.fixture
def world(redis, tmp_path):
    return World(redis, tmp_path / "archive")


def test_only_ended_jobs_move_and_only_when_it_is_time(world):
    ended, waiting = world.ended_job(), create(world.jobs)
    refused = next(world.batches.jobs(create_batch(world.batches, 1, unread=[1]))).id
    assert Mover(world.client, world.archive).due(after_hours=24) == []
    world.client.zincrby(UNARCHIVED, -25 * 3600, ended)
    assert Mover(world.client, world.archive).due(after_hours=24) == [ended]
    world.settle()
    assert [world.in_redis(job_id) for job_id in (ended, refused, waiting)] == [[], [], ["request"]]
    assert world.parts(ended) == [REQUEST, RESULT, REPORT]
    assert world.parts(refused) == [REQUEST, None, None]
    with pytest.raises(ArchiveUnavailable, match="GUSTLINE_ARCHIVE is not set"):
        JobStore(world.client).part(ended, "report")
    world.assert_sound()


def test_the_oldest_move_early_when_memory_is_short_and_even_if_it_is_full(world):
    job_ids = [world.ended_job(report=bytes([number]) * 200_000) for number in range(30)]
    mover, installation = Mover(world.client, world.archive), Installation(world.client)
    used = installation.memory().used
    world.client.config_set("maxmemory", used * 3)
    assert mover.due(after_hours=24) == []
    with pytest.raises(StoreFull):
        installation.require_room(used * 2)
    assert mover.due(after_hours=24) == job_ids[:20]

    world.client.config_set("maxmemory", used - 1_000_000)
    mover.move(job_ids[:20])
    assert world.in_redis(job_ids[19]) == []
    world.client.config_set("maxmemory", used * 3)
    installation.require_room(used * 2)
    assert mover.due(after_hours=24) == []


@pytest.mark.parametrize("is_deleted_next", [False, True])
def test_a_move_that_is_killed_at_any_step_loses_and_leaves_nothing(world, is_deleted_next):
    for step in count():
        job_id = world.ended_job()
        if not world.move_with(job_id, step, kill):
            break
        assert world.parts(job_id) == [REQUEST, RESULT, REPORT]
        if is_deleted_next:
            world.jobs.delete(job_id)
        world.settle()
        assert (world.in_redis(job_id), len(world.files(job_id))) == ([], 0 if is_deleted_next else 3)
    assert step > 3
    world.assert_sound()


def test_the_draft_of_a_killed_write_is_removed(world, monkeypatch):
    def write_half(folder, name, content):
        (world.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (world.folder / f"{name}.0123.draft").write_bytes(content[:5])
        raise Killed

    world.archive.delete()  # marks it
    kept, deleted = world.ended_job(), world.ended_job()
    with monkeypatch.context() as patch, suppress(Killed):
        patch.setattr(Folder, "write", write_half)
        world.settle()
    world.assert_sound()
    world.jobs.delete(deleted)
    world.settle()
    assert (len(world.files(kept)), world.files(deleted)) == (3, [])


def test_a_seal_at_any_step_of_a_move_is_kept(world):
    for step in count():
        job_id = world.ended_job()
        is_reached = world.move_with(job_id, step, lambda job_id=job_id: world.seal(job_id))
        if not is_reached:
            world.seal(job_id)
        assert world.jobs.part(job_id, "report") == SEALED
        world.settle()
        assert (world.in_redis(job_id), world.jobs.part(job_id, "report")) == ([], SEALED)
        if not is_reached:
            break
    world.assert_sound()


def test_a_deletion_at_any_step_of_a_move_leaves_nothing(world):
    for step in count():
        job_id = world.ended_job()

        def delete(job_id=job_id):
            world.jobs.delete(job_id)
            world.settle()

        if not world.move_with(job_id, step, delete):
            break
        world.settle()
        assert (world.files(job_id), world.client.keys(f"*{job_id}*")) == ([], [])
    world.assert_sound()


def test_a_retry_at_any_step_of_a_move_and_a_move_at_any_step_of_a_retry(world):
    def assert_runs_again(batch, row_id):
        world.settle()
        assert (world.jobs.get(row_id).status, world.in_redis(row_id)) == ("queued", ["request", "result"])
        world.jobs.end(Ending(row_id, "succeeded", result=b"[]", report=REPORT))
        world.settle()
        assert (world.parts(row_id), len(world.files(row_id))) == ([REQUEST, b"[]", REPORT], 3)

    for step in count():
        batch, row_id = world.failed_row()
        if not world.move_with(row_id, step, lambda batch=batch: world.batches.retry(batch)):
            break
        assert_runs_again(batch, row_id)
    for step in count():
        batch, row_id = world.failed_row()
        client = world.client_with(step, world.settle)
        assert BatchStore(client, world.archive).retry(batch) == 1
        assert_runs_again(batch, row_id)
        if not client.is_reached:
            break
    world.assert_sound()


def test_a_reader_takes_a_deletion_for_no_damage(world):
    job_id = world.ended_job()
    world.settle()

    class Late:
        def get(self, name, sha256):
            world.jobs.delete(job_id)
            world.settle()
            return world.archive.get(name, sha256)

    assert JobStore(world.client, Late()).part(job_id, "report") is None


def test_deletion_and_expiry_reach_an_archive_that_was_away(world):
    deleted, expired = world.ended_job(), world.ended_job(terms=TERMS._replace(keep_seconds=3600))
    batch, _ = world.failed_row()
    world.settle()
    away = world.folder.rename(world.folder.with_name("away"))
    with pytest.raises(ArchiveUnavailable):
        world.batches.retry(batch)
    world.client.zadd("gustline:work:expiring", {f"gustline:job:{expired}": 0})
    assert world.jobs.delete(deleted)
    assert world.batches.delete(batch.id)
    with pytest.raises(ArchiveUnavailable):
        world.settle()
    assert len(files_in(away)) == 8
    away.rename(world.folder)
    world.settle()
    assert (files_in(world.folder), world.client.keys("gustline:archive:*")) == ([], [])


def test_a_file_that_cannot_be_deleted_is_reported_and_stops_no_move(world):
    deleted = world.ended_job()
    world.settle()
    stuck = world.folder / world.files(deleted)[0]
    stuck.unlink()
    stuck.mkdir()
    world.jobs.delete(deleted)
    job_id = world.ended_job()
    archiver = Archiver(world.client, world.archive, Settings(archive_after_hours=0))
    assert [archiver.work(), archiver.work()] == [False, True]
    assert world.in_redis(job_id) == []
    assert "cannot be used" in ArchiveLink(world.client).fault()


@pytest.mark.parametrize("part", PARTS)
def test_a_part_that_is_damaged_in_redis_is_neither_given_nor_moved(world, part):
    job_id = world.ended_job()
    key = f"gustline:job:{job_id}:{part}"
    world.client.set(key, with_a_bit_changed(world.client.get(key)))
    world.settle()
    assert (world.in_redis(job_id), len(world.files(job_id))) == ([part], 2)
    with pytest.raises(DamagedFile, match=f"{job_id}/.* in the store is damaged"):
        world.jobs.part(job_id, part)
    world.client.delete(key)
    with pytest.raises(DamagedFile, match="missing from the store"):
        world.jobs.part(job_id, part)


def test_a_row_with_a_damaged_request_fails_alone(world):
    batch = create_batch(world.batches, 2)
    first, _ = world.batches.jobs(batch)
    world.client.set(f"gustline:job:{first.id}:request", REQUEST.replace(b"1", b"2", 1))
    while world.batches.get(batch.id).is_open:
        Runner(world.client).take_turn(lambda: None)
    first, second = world.batches.jobs(batch)
    assert (first.error["type"], second.status) == ("urn:gustline:problem:damaged-file", "succeeded")


def test_the_check_finds_each_kind_of_fault(world):
    no_record, garbled, unlisted, changed = (world.ended_job() for _ in range(4))
    batch, row_id = world.failed_row()
    world.settle()
    world.client.delete(f"gustline:job:{no_record}", f"gustline:job:{row_id}")
    world.client.hset(f"gustline:job:{garbled}", "attempts", "{")
    world.client.zrem("gustline:jobs", unlisted)
    [report] = [name for name in world.files(changed) if name.endswith(".pdf")]
    (world.folder / report).write_bytes(with_a_bit_changed(REPORT))
    found = remarks(world.client, world.archive)
    assert {
        ("fault", f"Job {no_record} is listed, but has no record."),
        ("fault", f"The record of job {garbled} cannot be read."),
        ("fault", f"Job {unlisted} is in the store, whole or in part, but in no list or batch."),
        ("fault", f"The file {report} in the archive is damaged: it does not match its SHA-256."),
        ("fault", f"Batch {batch.id} has 0 of its 1 rows."),
    } <= set(found)
    assert {text for kind, text in found if kind == "stray"} == {*world.files(no_record), *world.files(row_id)}


def as_format_1(client):
    """Takes from a store what format 1 did not have."""
    forget_migration(client)
    client.delete(UNARCHIVED, *client.keys("gustline:search:*"), *client.keys("gustline:audit:*"))
    for key in client.scan_iter("gustline:job:*", _type="hash"):
        client.pipeline().hdel(key, "result_sha256").hset(key, "format", 1).execute()


def test_a_migration_that_is_killed_at_any_step_goes_on(world, monkeypatch):
    monkeypatch.setattr(job_walk, "_PAGE", 2)
    job_ids = [world.ended_job() for _ in range(3)] + [world.failed_row()[1] for _ in range(2)]
    for step in count():
        as_format_1(world.client)
        client = world.client_with(step, kill)
        with suppress(Killed):
            migrate(client)
        if not client.is_reached:
            break
        assert world.client.hget("gustline:migration", "format") is None
        migrate(world.client)
        assert world.client.zcard(UNARCHIVED) == 5
        assert all(world.client.hexists(f"gustline:job:{job_id}", "result_sha256") for job_id in job_ids)
        world.assert_sound()
    assert step > 20


def test_a_full_store_with_damage_is_migrated_and_the_damage_is_not_given_a_hash(world):
    sound, damaged, garbled = (world.ended_job() for _ in range(3))
    as_format_1(world.client)
    key = f"gustline:job:{damaged}:result"
    world.client.set(key, with_a_bit_changed(world.client.get(key)))
    world.client.hset(f"gustline:job:{garbled}", mapping={"format": "?", "revision": "{", "seal": "{"})
    world.client.config_set("maxmemory", 1)
    migrate(world.client)
    assert is_migrated(world.client)
    world.settle()
    assert (world.in_redis(sound), json.loads(world.jobs.part(sound, "result"))) == ([], {"an": "example"})
    with pytest.raises(DamagedFile, match="cannot be unpacked"):
        world.jobs.part(damaged, "result")
