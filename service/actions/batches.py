"""Finding a batch, and cancelling, retrying or deleting it."""

from gustline.backend.store.queue import offer_turn
from gustline.backend.store.records import Batch
from service.auth.access import caller, may_read, require_managing
from service.core.context import context
from service.core.problems import Problem


def find_batch(batch_id: str) -> Batch:
    batch = context().batches.get(batch_id)
    if batch is None or not may_read(batch):
        raise Problem(404, "no-such-batch", "There is no batch with this id. It may have expired.")
    return batch


def cancel_batch(batch: Batch) -> Batch:
    require_managing(batch)
    was_open = batch.is_open
    context().batches.cancel(batch)
    batch = find_batch(batch.id)
    if batch.status != "cancelled":
        raise Problem(409, "already-ended", f"The batch has already {batch.status}.")
    if was_open:
        context().audit.log(caller().id, "batch cancelled", batch.id, submitted_by=batch.submitted_by)
    return batch


def retry_batch(batch: Batch) -> None:
    require_managing(batch)
    if not context().batches.retry(batch):
        detail = "No row failed but for bad input. Correct such rows, and send them in a new batch."
        raise Problem(409, "nothing-to-retry", detail)
    context().audit.log(caller().id, "batch retried", batch.id, submitted_by=batch.submitted_by)
    offer_turn(context().celery)


def delete_batch(batch: Batch) -> None:
    require_managing(batch)
    if not context().batches.delete(batch.id, by=caller().id):
        raise Problem(409, "sealed", "A batch with a sealed report is kept for good.")
