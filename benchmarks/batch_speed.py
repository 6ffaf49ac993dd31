"""How soon a batch gives its numbers, and how much of the cores' time goes to anything but calculating."""

import gc
import time
from functools import partial
from statistics import median

import psutil

from benchmarks.bulk import CORES, sweep
from benchmarks.measuring import office, show, timed
from benchmarks.processes import cpu_during
from gustline import calculate
from gustline_client import Client
from tests.support.stack import Service

ROWS = 2000
ROUNDS = 5
CALCULATIONS = 300
REPORT_ROWS = 1000
ASKED_ROWS = (1000, 500, 750, 250, 900, 600, 300, 800)


def _calculation_seconds() -> float:
    """The mean CPU time of one bare calculation, with the garbage collector spared as a worker's is."""
    requests = [office(number) for number in range(CALCULATIONS)]
    calculate(requests[0])
    gc.collect()
    gc.freeze()
    return sum(timed(calculate, request, clock=time.process_time) for request in requests) / CALCULATIONS


def rows(service: Service) -> None:
    """Rows without reports, from the upload's start to the batch's end, against cores ÷ bare calculation time.

    The calculation is timed on both sides of each batch, because the machine's speed drifts. The share of the CPU time
    leaves out the waiting, so it can be read on a busy machine.
    """
    client = Client(service.url)
    seconds = []

    def run(size: int) -> None:
        start = time.perf_counter()
        batch = client.wait_batch(client.submit_batch(sweep(size), reports=False)["id"])
        seconds.append(time.perf_counter() - start)
        assert batch["counts"]["succeeded"] == size

    run(200)
    shares = []
    cpu_shares = []
    before = _calculation_seconds()
    for _ in range(ROUNDS):
        cpu_seconds = cpu_during(partial(run, ROWS), psutil.Process(service.process.pid))
        after = _calculation_seconds()
        bare_seconds = ROWS * (before + after) / 2
        shares.append(bare_seconds / CORES / seconds[-1])
        cpu_shares.append(bare_seconds / cpu_seconds)
        before = after
    show(f"{ROWS:,} rows without reports", f"{ROWS / median(seconds[1:]):,.0f} a second")
    show("  against cores ÷ bare calculation", f"{median(shares):.0%}", "75%")
    show("  calculation's share of the service's CPU time", f"{median(cpu_shares):.0%}")


def numbers_first(service: Service) -> None:
    """A batch with reports: its whole summary, PDFs that are asked for, and a second batch's summary beside it."""
    client = Client(service.url)
    batches = []

    def summary() -> None:
        batch = client.wait_batch(client.submit_batch(sweep(REPORT_ROWS))["id"], until="calculated")
        assert batch["calculated"] == REPORT_ROWS
        client.call("GET", batch["links"]["summary_csv"])
        batches.append(batch["id"])

    show(f"{REPORT_ROWS:,} rows with reports: the whole summary", f"{timed(summary):.1f} s", "10 s")
    job_ids = {job["row"]: job["id"] for job in client.batch_jobs(batches[0])}
    waits = []
    for number, row in enumerate(ASKED_ROWS):
        time.sleep(0.23 * (number % 4))  # so that they do not arrive in step with the renders
        waits.append(timed(partial(client.report, job_ids[row], wait=60)))
    show("  a waiting row's PDF, once asked for", f"{median(waits):.1f} s median, {max(waits):.1f} s at most", "3 s")
    show("  a second batch's summary, during those reports", f"{timed(summary):.1f} s", "10 s")
    for batch_id in batches:
        client.cancel_batch(batch_id)
