"""One calculation, one report, and the API's answers to one client or to many."""

import asyncio
import json
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from http.client import HTTPConnection
from statistics import median
from typing import Any

from benchmarks.measuring import milliseconds, office, show, timed
from gustline import calculate
from gustline.backend.signing.keys import StampKey
from gustline.core.json_text import canonical_json
from report_templates.letterhead import Letterhead
from tests.support.stack import Service
from worker.report import stamped_report, warm_up

CALCULATIONS = 500
RENDERS = 9
REQUESTS = 1000
POLLERS = 50
POLL_SECONDS = 8


def engine() -> None:
    times = [timed(calculate, office(number)) for number in range(CALCULATIONS)]
    show("Calculation, validation included", milliseconds(times), "5 ms")


@cache
def _warm_key() -> bytes:
    warm_up()
    return StampKey.generate().pem


def report(number: int) -> bytes:
    request = office(number)
    firm = Letterhead("Example Structural Engineers", base_url="http://wind.example")
    return stamped_report("0" * 32, canonical_json(request), calculate(request), firm, _warm_key())


def report_seconds() -> float:
    """The CPU time of one warm report, in a process that does nothing else."""
    report(0)
    return median(timed(report, number, clock=time.process_time) for number in range(RENDERS))


@contextmanager
def paused(process: Any) -> Iterator[None]:
    process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        process.send_signal(signal.SIGCONT)


@contextmanager
def no_worker(service: Service) -> Iterator[None]:
    """Pauses the worker, and the supervisor too, which would take it for hung and replace it."""
    with paused(service.process), paused(service.part("worker")):
        yield


def api(service: Service) -> None:
    connection = HTTPConnection("127.0.0.1", service.port)
    jobs = []

    def submit(body: bytes) -> None:
        connection.request("POST", "/v1/jobs", body, {"Content-Type": "application/json"})
        jobs.append(json.load(connection.getresponse()))

    with no_worker(service):
        submits = [timed(submit, json.dumps(office(number)).encode()) for number in range(REQUESTS)]
        show("Submit, workers idle", milliseconds(submits), "20 ms p99")
        times = asyncio.run(_poll(service.port, [job["links"]["self"] for job in jobs[:POLLERS]]))
        show(f"Polling, {POLLERS} clients", f"{len(times) / POLL_SECONDS:,.0f} a second", "1,000")
        show("  each poll", milliseconds(times))
        for job in jobs:
            service.post(job["links"]["cancel"])
    with paused(service.part("store")):
        start = time.perf_counter()
        status = service.post("/v1/jobs", json=office(0)).status_code
        show("Submit while Redis is frozen", f"{status} after {time.perf_counter() - start:.1f} s", "2 s")


async def _poll(port: int, paths: list[str]) -> list[float]:
    """The seconds of each poll. It uses bare sockets, so that the clients leave the cores to the service."""
    times: list[float] = []
    end = time.perf_counter() + POLL_SECONDS

    async def client(path: str) -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        while (start := time.perf_counter()) < end:
            writer.write(f"GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
            head = await reader.readuntil(b"\r\n\r\n")
            assert head.startswith(b"HTTP/1.1 200"), head
            length = head.partition(b"Content-Length: ")[2].partition(b"\r")[0]
            await reader.readexactly(int(length))
            times.append(time.perf_counter() - start)
        writer.close()

    await asyncio.gather(*map(client, paths))
    return times
