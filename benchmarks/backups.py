"""A backup's and a restore's time and memory at two sizes, and a search of a long audit log."""

import os
import subprocess
import sys
import time
import uuid
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import show, timed
from gustline.backend.archive import open_archive
from gustline.backend.settings import Settings
from gustline.backend.store.audit import LOG_KEYS, Audit, audit_entry
from gustline.backend.store.audit_entries import AuditFilter
from gustline.backend.store.audit_upkeep import move_old_part
from gustline.backend.store.connection import connect
from gustline.backend.store.moving import Mover
from gustline.backend.store.records import Terms
from gustline.backend.store.store import Ending, JobStore
from service.cli.embedded import embedded_store, embedded_url
from tests.support.released import sealed_shed
from tests.support.stack import GUSTLINE, gustline

SIZES = (200, 2000)
ENTRIES_A_JOB = 30
# A child's peak counts the process that started it, so a small one starts the command.
PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def add_jobs(client, archive, settings, count):
    jobs = JobStore(client, archive)
    files = {"result": sealed_shed("result.json.gz"), "report": sealed_shed("report.pdf")}
    request = sealed_shed("request.json")
    for _ in range(count):
        job, _ = jobs.create(request, "asce7-22", {"name": "Shed"}, Terms("local", letterhead={}, queue_limit=10))
        jobs.end(Ending(job.id, "succeeded", **files))
        Mover(client, archive).move([job.id])
        downloads = [audit_entry("local", "file downloaded", f"/v1/jobs/{job.id}/report.pdf")] * (ENTRIES_A_JOB - 1)
        client.rpush(LOG_KEYS[0], *downloads)
        move_old_part(client, archive, settings)


def measured(*arguments):
    """A command's seconds, and its peak of memory in MB."""
    start = time.perf_counter()
    command = [sys.executable, "-c", PEAK, GUSTLINE, *map(str, arguments)]
    peak = subprocess.run(command, capture_output=True, check=True, env=os.environ | {"GUSTLINE_ARCHIVE": ""}).stdout
    return time.perf_counter() - start, int(peak) / 1000


def main(sizes=SIZES):
    with TemporaryDirectory() as name:
        folder = Path(name)
        settings = Settings(data_dir=folder / "live", archive_after_hours=0)
        public_key = gustline("backup-key", folder / "key.txt").stdout.strip()
        with embedded_store(settings):
            client = connect(embedded_url(settings.data_dir), 10)
            client.config_set("appendfsync", "no")
            archive = open_archive(settings, client)
            peaks = []
            for before, size in zip((0, *sizes), sizes, strict=False):
                add_jobs(client, archive, settings, size - before)
                file = folder / f"{size}.zip.age"
                client.config_set("slowlog-log-slower-than", 1000)
                client.slowlog_reset()
                seconds, peak = measured("backup", file, "--data-dir", settings.data_dir, "--encrypt-to", public_key)
                longest = max((command["duration"] for command in client.slowlog_get(128)), default=1000) / 1000
                name = f"{size:,} jobs, {file.stat().st_size / 1e6:,.0f} MB, encrypted"
                show(f"Backup of {name}", f"{seconds:.1f} s, {peak:.0f} MB of memory")
                show("  its longest command in Redis", f"at most {longest:.0f} ms")
                peaks.append(peak)
                seconds, peak = measured(
                    "restore", file, "--data-dir", folder / str(size), "--identity", folder / "key.txt"
                )
                show("  its restore", f"{seconds:.1f} s, {peak:.0f} MB of memory")
            show("A backup's memory, larger against smaller", f"{peaks[-1] / peaks[0]:.2f} times", "1.1 times")
            log = Audit(client, archive)
            seconds = timed(log.page, 0, 1000, AuditFilter(subject=uuid.uuid4().hex))
            show(f"Search for a subject in {log.count():,} audit entries", f"{seconds * 1000:.0f} ms")
