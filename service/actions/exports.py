"""A job's files for other programs. Each is made when it is asked for, and says if its job is not current."""

from typing import NamedTuple

from gustline import exports
from gustline.backend.store.records import Job
from service.actions.jobs import job_result
from service.core.problems import Problem


class Standing(NamedTuple):
    """Why a job is not to be relied on: a word for a file's name, and a notice for its contents. Empty if it is."""

    word: str = ""
    notice: str = ""

    def marked(self, ending: str) -> str:
        return f"-{self.word}{ending}" if self.word else ending


def standing(job: Job) -> Standing:
    later = f" Job {job.superseded_by} replaces it." if job.superseded_by else ""
    if job.withdrawal:
        day = job.withdrawal["at"][:10]
        return Standing("WITHDRAWN", f"WITHDRAWN. Do not use: this report's seal was withdrawn on {day}.{later}")
    if job.superseded_by:
        return Standing("SUPERSEDED", f"SUPERSEDED. Do not use: this report has been revised.{later}")
    return Standing()


def export_job(job: Job, chosen: exports.Format) -> bytes:
    """The file. A 409 says why the job cannot give it, and what to add."""
    try:
        return exports.export(job_result(job), chosen.name, exports.Origin(job.id, standing(job).notice))
    except exports.NotExportable as refusal:
        raise Problem(409, refusal.kind, refusal.faults[0].detail, errors=refusal.faults) from None
