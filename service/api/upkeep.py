"""The measures of what an operator must see to: disks, backups, the archive and expiries. None names anyone."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from pathlib import Path

from prometheus_client.core import GaugeMetricFamily, Metric

from gustline.backend.disk import disk_of, embedded_disk
from gustline.backend.signing.certificates import first_certificate
from gustline.backend.store.archive_link import ArchiveLink
from gustline.backend.store.clock import Clock
from gustline.backend.store.measures import last_backup
from gustline.backend.store.moving import backlog
from gustline.backend.store.server import is_append_only
from service.core.context import Context

_NOTICE = timedelta(days=30)


def upkeep_metrics(service: Context) -> Iterator[Metric]:
    yield _free_disk(service)
    yield from _expiries(service)
    yield from _archive(service)
    client = service.client
    for name, meaning, value in (
        ("last_backup_timestamp_seconds", "When the last backup was made, or 0.", last_backup(client)),
        ("store_append_only", "1 if the store writes each change to a file.", is_append_only(client)),
        (
            "store_clock_jump_seconds",
            "Jumps of the store's clock that expiry does not yet heed.",
            Clock(client).doubt(),
        ),
    ):
        yield GaugeMetricFamily(f"gustline_{name}", meaning, value)


def _free_disk(service: Context) -> Metric:
    gauge = GaugeMetricFamily("gustline_disk_free_bytes", "The room on a disk that this API can see.", labels=["disk"])
    if disk := embedded_disk(service.settings):
        gauge.add_metric(["store"], disk.free)
    if service.settings.archive.startswith("/"):
        with suppress(OSError):
            gauge.add_metric(["archive"], disk_of(Path(service.settings.archive)).free)
    return gauge


def _archive(service: Context) -> Iterator[Metric]:
    """It reads only what the store has noted, so that no scrape waits for a bucket."""
    fault = ArchiveLink(service.client).fault()
    if not (service.settings.archive or fault):
        return
    due = backlog(service.client, service.settings.archive_after_hours)
    for name, meaning, value in (
        ("archive_reachable", "1 if the API could last use the archive.", not fault),
        ("archive_jobs_to_move", "Ended jobs whose files are due to move to the archive.", due.jobs_to_move),
        ("archive_files_to_remove", "Files that are due to be removed from the archive.", due.files_to_remove),
    ):
        yield GaugeMetricFamily(f"gustline_{name}", meaning, value)


def _expiries(service: Context) -> Iterator[Metric]:
    enabled = {person.username for person in service.accounts.people.all() if not person.is_disabled}
    engineers = [engineer for engineer in service.engineers.all() if engineer.username in enabled]
    stamp = service.installation.stamp_certificate()
    keys = [key for key in service.accounts.keys.all() if not key.revoked_at]
    ends = {
        "stamp_certificate": [_end_of_certificate(stamp.decode())] if stamp else [],
        "seal_certificate": [_end_of_certificate(pem) for engineer in engineers for pem in engineer.certificates],
        "licence": [_end_of_day(licence["expires"]) for engineer in engineers for licence in engineer.licences],
        "api_key": [_end_of_day(key.expires_on) for key in keys if key.expires_on],
    }
    now = datetime.now(UTC)
    expiring = GaugeMetricFamily("gustline_expiring", "How many expire within 30 days.", labels=["kind"])
    expired = GaugeMetricFamily("gustline_expired", "How many have expired.", labels=["kind"])
    for kind, times in ends.items():
        expiring.add_metric([kind], len([time for time in times if now <= time < now + _NOTICE]))
        expired.add_metric([kind], len([time for time in times if time < now]))
    yield expiring
    yield expired


@lru_cache(maxsize=4096)
def _end_of_certificate(pem: str) -> datetime:
    return first_certificate(pem).not_valid_after_utc


def _end_of_day(day: str) -> datetime:
    return datetime.fromisoformat(f"{day}T23:59:59Z")
