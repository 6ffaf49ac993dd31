"""Whether the store has room for new work, once everything that is waiting has finished."""

from gustline.backend.store.connection import Client, DiskFull
from gustline.backend.store.installation import Installation
from gustline.backend.store.records import Batch, decode_record, is_newer
from gustline.backend.store.scripts import PREFIX
from gustline.backend.store.work_lists import TURNS, WAITING_JOBS

# The memory that a finished job takes in the store.
_BYTES_WITH_REPORT = 150_000
_BYTES_WITHOUT_REPORT = 20_000


def _bytes_needed(jobs: int, *, reports: bool) -> int:
    return jobs * (_BYTES_WITH_REPORT if reports else _BYTES_WITHOUT_REPORT)


def require_room_for(client: Client, jobs: int, *, reports: bool, spare_disk: int | None = None) -> None:
    """Raises StoreFull unless this many jobs fit beside the waiting single jobs and rows."""
    waiting_jobs, batch_ids = client.pipeline(transaction=False).zcard(WAITING_JOBS).zrange(TURNS, 0, -1).execute()
    promised = _bytes_needed(waiting_jobs, reports=True)
    pipeline = client.pipeline(transaction=False)
    for batch_id in batch_ids:
        pipeline.hgetall(f"{PREFIX}batch:{batch_id.decode()}")
    for stored in pipeline.execute():
        if stored and not is_newer(stored):
            batch = decode_record(Batch, stored)
            promised += _bytes_needed(batch.queued + batch.running, reports=batch.reports)
            promised -= _bytes_needed(batch.half_way, reports=False)  # their results are stored already
    needed = promised + _bytes_needed(jobs, reports=reports)
    if spare_disk is not None and needed > spare_disk:
        raise DiskFull(f"This and the waiting work need about {(needed - spare_disk) / 1e6:,.1f} MB more of its disk.")
    Installation(client).require_room(needed)
