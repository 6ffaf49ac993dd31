"""Batches, on a real service with a worker process for each core."""

import os
import time
from statistics import mean, median, quantiles
from typing import Any

import psutil

from benchmarks.measuring import office, show, timed
from benchmarks.single import no_worker, report, report_seconds
from gustline.backend.store.batches import BatchStore
from gustline.backend.store.connection import connect, now, seconds_between
from gustline.backend.store.store import Ending, JobStore
from gustline_client import Client
from service.cli.embedded import embedded_url
from tests.gustline.backend.signing.authority import PASSPHRASE, Authority, rsa_key
from tests.support.stack import Service, wait_until, with_people

CORES = len(os.sched_getaffinity(0))
ROWS = 1000
TIMED_REPORTS = 160
SINGLES = 20
SEALS = 200


def sweep(rows: int) -> dict[str, Any]:
    return {"defaults": office(0), "sweep": {"site.wind_speed": [100 + 50 * row / rows for row in range(rows)]}}


def _counts(service: Service, batch: Any) -> dict[str, int]:
    return dict(service.get(batch["links"]["self"], headers={"Prefer": "wait=1"}).json().get("counts", {}))


def _until_done(service: Service, batch: Any, reports: int) -> None:
    wait_until(lambda: _counts(service, batch).get("succeeded", 0) >= reports, "reports", 3600)


def numbers(service: Service) -> None:
    """Batches that make no reports: their time, how it grows with their size, and their memory."""

    def run(rows: int) -> None:
        batch = service.submit_batch(sweep(rows), reports="false")
        while True:
            latest = service.get(batch["links"]["self"], headers={"Prefer": "wait=30"}).json()
            if latest["progress"] >= 1:
                break
        assert latest["counts"]["succeeded"] == rows

    run(100)
    before = service.metric("gustline_store_used_bytes")
    # The small batches run on both sides of the large one, because the machine's speed drifts.
    sizes = (1000, 1000, 10_000, 1000, 1000)
    seconds = [timed(run, rows) for rows in sizes]
    many = seconds.pop(sizes.index(10_000))
    few = mean(seconds)
    row_bytes = (service.metric("gustline_store_used_bytes") - before) / sum(sizes)
    show("10,000 rows with reports=false", f"{many:.1f} s", "60 s")
    show("  against 1,000 rows", f"{many / few:.1f} times", "11")
    show("  the store's memory", f"{row_bytes / 1e3:.0f} kB a row")


def reports(service: Service) -> None:
    """One batch of reports: its throughput, single jobs beside it, a crash, and its seals.

    This adds people, so the service needs a key afterwards.
    """
    cpu_before = report_seconds()
    bytes_before = service.metric("gustline_store_used_bytes")
    batch = service.submit_batch(sweep(ROWS))
    # The numbers of all the rows come first, and are no part of the time of the first few reports.
    Client(service.url).wait_batch(batch["id"], until="calculated")
    first = now()
    bytes_calculated = service.metric("gustline_store_used_bytes")
    _until_done(service, batch, TIMED_REPORTS)
    last = sorted(job["finished_at"] for job in service.rows(batch, status="succeeded"))[TIMED_REPORTS - 1]
    rate = 60 * TIMED_REPORTS / seconds_between(first, last)
    report_bytes = (service.metric("gustline_store_used_bytes") - bytes_calculated) / TIMED_REPORTS
    row_bytes = (bytes_calculated - bytes_before) / ROWS + report_bytes

    def single(number: int) -> None:
        job = service.post("/v1/jobs", json=office(number), headers={"Prefer": "wait=30"}).json()
        assert service.get(job["links"]["report"]).ok

    waits = []
    for number in range(SINGLES):
        time.sleep(0.37 * (number % 4))  # so that they do not arrive in step with the renders
        waits.append(timed(single, number))
    _until_done(service, batch, SEALS)
    worker_bytes = max(process.memory_info().rss for process in service.part("worker").children())
    recovery = _crash(service, batch)
    service.post(batch["links"]["cancel"])
    time.sleep(2)
    report_cpu = (cpu_before + report_seconds()) / 2
    show("Warm standard report, stamped: CPU", f"{report_cpu:.2f} s", "about 1 s")
    show("Batch throughput", f"{rate:.0f} a minute", "about 100 on 2 cores")
    show("  against cores ÷ that CPU time", f"{rate / (60 * CORES / report_cpu):.0%}", "85%")
    show(
        "  the store's memory; a worker process's",
        f"{row_bytes / 1e3:.0f} kB a row; {worker_bytes / 1e6:.0f} MB",
        "250 MB",
    )
    p95 = quantiles(waits, n=20, method="inclusive")[-1]
    show("A single job during the batch", f"{median(waits):.1f} s median, {p95:.1f} s p95", "3 s p95")
    show("After a crash, interrupted jobs have ended in", f"{recovery:.0f} s", "30 s")
    _seal(service, batch)


def _crash(service: Service, batch: Any) -> float:
    """Kills the service's processes, and gives the seconds until the jobs that were running have ended."""
    interrupted = service.rows(batch, status="running")
    for process in psutil.Process(service.process.pid).children(recursive=True):
        process.kill()
    start = time.perf_counter()
    for job in interrupted:
        service.ended(job)
    return time.perf_counter() - start


def _seal(service: Service, batch: Any) -> None:
    engineer = with_people(service)["engineer"]
    licence = {"jurisdiction": "Exampleland", "number": "PE 00000", "expires": "2999-12-31"}
    engineer.put("/v1/engineers/engineer/licences", json={"licences": [licence]})
    key = Authority().pkcs12(key=rsa_key(3072))
    engineer.put("/v1/engineer/key", files={"file": ("key.p12", key)}, data={"passphrase": PASSPHRASE})
    review = engineer.get(f"{batch['links']['self']}/review").json()
    act = {"documents": review["documents"][:SEALS], "acknowledged": review["codes"], "passphrase": PASSPHRASE}
    start = time.perf_counter()
    sealed = engineer.post(f"{batch['links']['self']}/seal", json=act).json()["sealed"]
    show(f"Sealing {len(sealed)} reports, RSA-3072", f"{time.perf_counter() - start:.1f} s", "15 s")


def download(service: Service) -> None:
    """The API's memory while it sends a batch's reports as a ZIP file.

    One real report is stored for every row, since rendering them would only add ten minutes.
    """
    client = connect(embedded_url(service.data_dir), timeout=30)
    pdf = report(0)
    processes = service.part("api").children()
    for rows in (100, ROWS):
        with no_worker(service):
            batch = service.submit_batch(sweep(rows))
            while jobs := BatchStore(client).claim_turn():
                JobStore(client).end(*(Ending(job.id, "succeeded", report=pdf) for job in jobs))
        before = _resident_bytes(processes)
        growth = 0
        size = 0
        for chunk in service.get(batch["links"]["reports"], stream=True).iter_content(2**20):
            size += len(chunk)
            growth = max(growth, _resident_bytes(processes) - before)
        show(f"ZIP of {rows:,} reports, {size / 1e6:.0f} MB", f"the API grew by {growth / 1e6:.1f} MB", "flat")


def _resident_bytes(processes: list[psutil.Process]) -> int:
    return sum(process.memory_info().rss for process in processes)
