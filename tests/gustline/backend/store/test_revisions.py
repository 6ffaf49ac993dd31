"""Chains of revisions, on a real Redis."""

from gustline.backend.store.migration import forget_migration, migrate
from gustline.backend.store.store import Ending
from tests.gustline.backend.store.test_store import CRASH, REQUEST, TERMS


def finished(store, earlier=None, **ending):
    revision = {"supersedes": earlier} if earlier else None
    job = store.create(REQUEST, "asce7-22", {}, TERMS, revision)[0]
    store.end(Ending(job.id, **(ending or {"status": "succeeded", "report": b"%PDF"})))
    return job.id


def test_a_revision_that_fails_frees_the_report(store):
    original = finished(store)
    finished(store, original, status="failed", error=CRASH)
    assert store.get(original).superseded_by is None
    revision = finished(store, original)
    assert store.get(original).superseded_by == revision


def test_the_migration_finds_a_sealed_revision_whose_link_was_lost(store, redis):
    original = finished(store)
    draft = finished(store, original)
    revision = finished(store, draft)
    for job_id in (original, revision):
        redis.client.hset(f"gustline:job:{job_id}", "seal", '{"username": "example"}')
    # As format 1 left it when a rival revision was deleted.
    redis.client.hdel(f"gustline:job:{original}", "superseded_by", "open_revision")
    assert store.get(original).superseded_by is None
    forget_migration(redis.client)
    migrate(redis.client)
    assert store.get(original).superseded_by == revision
