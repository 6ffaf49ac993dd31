"""Files that the API sends: their names, and a batch's ZIP, which is streamed."""

import hashlib
import re
import time
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from io import BytesIO, RawIOBase
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from flask import Response, send_file

from gustline import spreadsheets
from gustline.backend.store.connection import StoreUnavailable
from gustline.backend.store.records import Batch, Job
from gustline.backend.store.store import JobStore

CSV = "text/csv"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_LONGEST_STEM = 100  # bytes, so that a name fits any file system
_CHECKING_SECONDS = 1


def _stem(*parts: str) -> str:
    """Keeps only letters and digits, so that a file's name is never a path."""
    joined = "-".join(re.findall(r"\w+", " ".join(parts)))[:60]
    return joined.encode()[:_LONGEST_STEM].decode(errors="ignore")


def _hyphenated(*parts: str) -> str:
    return "-".join(part for part in parts if part)


def job_file_name(job: Job, extension: str) -> str:
    return _hyphenated(_stem(job.project_number, job.project_name), "wind", job.id[:8]) + extension


def batch_file_name(batch: Batch, ending: str) -> str:
    without_extension = re.sub(r"\.\w{3,4}$", "", batch.name)
    return _hyphenated(_stem(without_extension) or "batch", batch.id[:8], ending)


def _row_file_name(job: Job) -> str:
    """The name of a row's report. The row's number makes it unique, and keeps the sheet's order."""
    project = _stem(job.project_number, job.project_name)
    swept_values = _stem(re.sub(r"[\w.]+=", "", job.variant))
    return _hyphenated(f"{job.row:05}", project, swept_values) + ".pdf"


def attachment(content: bytes | Iterator[bytes], media_type: str, name: str, etag: str | None = None) -> Response:
    if isinstance(content, bytes):
        return send_file(BytesIO(content), media_type, as_attachment=True, download_name=name, etag=etag or False)
    # send_file takes no iterator, but it knows how to write any name into the header.
    disposition = attachment(b"", media_type, name).headers["Content-Disposition"]
    return Response(
        content, mimetype=media_type, headers={"Content-Disposition": disposition, "X-Accel-Buffering": "no"}
    )


def batch_template(standard_ids: Sequence[str], units: str, structure_types: Sequence[str]) -> Response:
    return attachment(spreadsheets.template_xlsx(standard_ids, units, structure_types), XLSX, "gustline-batch.xlsx")


def outcome(job: Job) -> spreadsheets.Outcome:
    """The job as a row of its batch's summary."""
    return spreadsheets.Outcome(
        row=job.row or 0,
        variant=job.variant,
        job_id=job.id,
        status=job.status,
        standard=job.standard,
        project_name=job.project_name,
        project_number=job.project_number,
        error=job.error,
        figures=job.figures,
        report_file=_row_file_name(job) if job.report_sha256 else "",
    )


class _Outlet(RawIOBase):
    """What zipfile writes to, emptied after each member."""

    def __init__(self) -> None:
        self._written: list[bytes] = []

    def write(self, data: Any) -> int:
        self._written.append(bytes(data))
        return len(data)

    def drain(self) -> bytes:
        written = b"".join(self._written)
        self._written.clear()
        return written


def check_reports(jobs: Iterable[Job], store: JobStore) -> None:
    """Reads reports for a moment, the archived first. Once a ZIP has begun, no error can be sent in its place."""
    with_reports = [job for job in jobs if job.report_sha256]
    deadline = time.monotonic() + _CHECKING_SECONDS
    for job in sorted(with_reports, key=lambda job: "report" not in job.archived):
        store.part(job.id, "report")
        if time.monotonic() > deadline:
            return


def reports_zip(batch: Batch, jobs: Iterable[Job], store: JobStore) -> Iterator[bytes]:
    """Streams a batch's reports, with only one of them in memory at a time.

    A failure breaks the download off, so a ZIP that opens is whole.
    """
    outlet = _Outlet()
    manifest = [("file", "sha256", "row", "job_id")]
    outcomes = []
    ended = datetime.fromisoformat(batch.finished_at or batch.created_at).timetuple()[:6]
    archive = ZipFile(outlet, "w")

    def add(name: str, content: bytes) -> bytes:
        member = ZipInfo(name, ended)
        member.external_attr = 0o644 << 16  # the file's permissions
        # Some readers refuse a streamed member that is merely stored.
        archive.writestr(member, content, ZIP_DEFLATED, compresslevel=1)
        return outlet.drain()

    for job in jobs:
        outcomes.append(outcome(job))
        if job.report_sha256:
            if (report := store.part(job.id, "report")) is None:
                raise StoreUnavailable("the batch was deleted while it was being read")
            sha256 = hashlib.sha256(report).hexdigest()  # it may have been sealed since its record was read
            manifest.append((_row_file_name(job), sha256, str(job.row), job.id))
            yield add(_row_file_name(job), report)
    yield add("manifest.csv", b"".join(spreadsheets.csv_lines(manifest)))
    yield add("summary.csv", b"".join(spreadsheets.summary_csv(outcomes)))
    archive.close()
    yield outlet.drain()
