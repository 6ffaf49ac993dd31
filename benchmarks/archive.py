"""What an archived job costs in Redis's memory, and what its report costs to fetch."""

import time
from statistics import median

from benchmarks.measuring import office, show, timed
from gustline import spreadsheets
from gustline.backend.store.audit import Audit
from gustline.backend.store.connection import Client, connect
from gustline.backend.store.records import Terms
from gustline.backend.store.store import Ending, JobStore
from gustline.core.json_text import canonical_json, compact_json
from service.cli.embedded import embedded_url
from tests.support.archives import archive_at, settle
from tests.support.stack import Service

JOBS = 900  # too few for any of their audit entries to be archived
_FETCHES = 200


def _used_memory(client: Client) -> int:
    """Less the buffers, which hold no record."""
    info = client.info("memory")
    return int(info["used_memory"] - info["mem_clients_normal"] - info["mem_aof_buffer"])


def main(service: Service) -> None:
    """One real result and report stand for every job's, since rendering them would only add ten minutes."""
    client = connect(embedded_url(service.data_dir), timeout=30)
    archive = archive_at(service.data_dir / "archive", client)
    jobs = JobStore(client)
    first = service.submit(office(0))
    pdf = service.report(first)
    result = service.get(first["links"]["result"]).json()
    ending = Ending("", "succeeded", result=compact_json(result), report=pdf, figures=spreadsheets.figures(result))
    letterhead = jobs.letterhead(jobs.get(first["id"]))
    settle(client, archive)

    def store_job(number: int) -> str:
        project = {
            "name": f"Example office block {number}",
            "number": f"2026-{number:04}",
            "client": f"Example Holdings {number % 50}",
            "location": f"{number} Example Street, Exampleton",
        }
        terms = Terms("person example", letterhead, 10**6, request_id=f"{number:032x}")
        job, _ = jobs.create(canonical_json(office(number)), "asce7-22", project, terms)
        jobs.claim(job.id)
        jobs.end(ending._replace(job_id=job.id))
        Audit(client).log("person example", "file downloaded", f"/v1/jobs/{job.id}/report.pdf")
        return job.id

    empty = _used_memory(client)
    for number in range(JOBS):
        store_job(number)
    show("Redis's memory for a job with its report", f"{(_used_memory(client) - empty) / JOBS / 1000:.0f} kB")
    start = time.perf_counter()
    settle(client, archive)
    show("Moving jobs to a folder", f"{JOBS / (time.perf_counter() - start):.0f} a second")
    Audit(client).head()
    archived = (_used_memory(client) - empty) / JOBS / 1000
    show("Archived, with its index and two audit entries", f"{archived:.1f} kB", "5 kB")

    paths = {"archived": first["links"]["report"], "in memory": f"/v1/jobs/{store_job(JOBS)}/report.pdf"}
    seconds: dict[str, list[float]] = {where: [] for where in paths}
    for _ in range(_FETCHES):
        for where, path in paths.items():
            seconds[where].append(timed(lambda path: service.get(path).raise_for_status(), path))
    from_folder, from_memory = median(seconds["archived"]), median(seconds["in memory"])
    figure = f"{from_folder / from_memory:.2f} times ({from_folder * 1000:.1f} ms, {from_memory * 1000:.1f} ms)"
    show("A report from the folder, against one in memory", figure, "2 times")
