from dataclasses import replace

from prometheus_client.parser import text_string_to_metric_families

from gustline.backend.settings import Settings
from gustline.backend.store.archive_link import ArchiveLink
from gustline.backend.store.audit import audit_entry
from gustline.backend.store.connection import now
from gustline.backend.store.engineers import Engineers
from gustline.backend.store.people import People, Person
from gustline.backend.store.store import JobStore
from service.app import create_app
from tests.gustline.backend.signing.authority import Authority, days, pem
from tests.gustline.backend.store.test_store import create

DAY = 86_400


def add_engineer(client, username, certificate, *, is_disabled):
    licences = [
        {"jurisdiction": "Exampleland", "number": "1", "expires": now(ahead * DAY)[:10]} for ahead in (-1, 0, 29, 31)
    ]
    People(client).add(Person(username, "Example Engineer", "engineer", now(), is_disabled=is_disabled))
    change = {"licences": licences, "token_certificate": certificate}
    Engineers(client).change(username, lambda engineer: replace(engineer, **change), audit_entry("example", "set"))


def test_the_metrics_count_what_needs_seeing_to_and_name_nobody(redis, tmp_path):
    api = create_app(Settings(redis_url=redis.url, archive=str(tmp_path), archive_after_hours=0)).test_client()
    certificate = pem(Authority().engineer("Example Engineer", end=days(20)))
    add_engineer(redis.client, "example", certificate, is_disabled=False)
    add_engineer(redis.client, "leaver", certificate, is_disabled=True)
    store = JobStore(redis.client)
    store.cancel(create(store))
    ArchiveLink(redis.client).record_fault(f"The archive at {tmp_path} cannot be used.")
    redis.client.set("gustline:backups:last", 1_900_000_000)

    text = api.get("/metrics").text
    samples = [sample for family in text_string_to_metric_families(text) for sample in family.samples]
    values = {
        " ".join([sample.name.removeprefix("gustline_"), *sample.labels.values()]): sample.value for sample in samples
    }
    expected = {
        "expiring licence": 2,
        "expired licence": 1,
        "expiring seal_certificate": 1,
        "expired seal_certificate": 0,
        "archive_reachable": 0,
        "archive_jobs_to_move": 1,
        "last_backup_timestamp_seconds": 1_900_000_000,
    }
    assert {name: values[name] for name in expected} == expected
    assert values["disk_free_bytes archive"] > 0
    assert "example" not in text.lower()
    assert str(tmp_path) not in text
