"""Callbacks that are due. Taking one leases it, so it comes round again if its sender dies."""

from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.records import Batch, Job, decode_record, record_key
from gustline.backend.store.revisions import with_revisions
from gustline.backend.store.scripts import PREFIX, load_script

LONGEST_PAUSE_SECONDS = 36_000
_LEASE_SECONDS = 25


class Callbacks:
    def __init__(self, client: Client) -> None:
        self._redis = client
        self._take = load_script(client, "take_callback")
        self._record = load_script(client, "record_callback")

    @reaches_redis
    def take(self) -> Job | Batch | None:
        """The job or batch whose callback has been due longest, if any is due."""
        taken = self._take(args=[_LEASE_SECONDS])
        if not taken:
            return None
        key, flat_hash = taken
        stored = dict(zip(flat_hash[::2], flat_hash[1::2], strict=True))
        if key.startswith(f"{PREFIX}job:".encode()):
            return decode_record(Job, with_revisions(self._redis, stored))
        return decode_record(Batch, stored)

    @reaches_redis
    def record(self, subject: Job | Batch, failure: str = "", retry_in: float | None = None) -> None:
        """Records how a call went. A failed one is made again after `retry_in` seconds, or never if that is None."""
        if not failure:
            status = "delivered"
        elif retry_in is None:
            status = "failed"
        else:
            status = "pending"
        key = record_key(type(subject), subject.id)
        self._record(args=[key, subject.finished_at, status, failure, retry_in or 0])
