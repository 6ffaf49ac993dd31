"""`gustline recheck`. It does the work itself and keeps nothing in the store, so it needs no worker and no room."""

import json
import sqlite3
import sys
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gustline import __version__
from gustline.backend.settings import SettingError, Settings
from service.cli.exits import NOT_ALL_SUCCEEDED
from service.cli.options import FILE_TO_WRITE, flags

if TYPE_CHECKING:
    from gustline.backend.store.connection import Client
    from gustline.backend.store.rechecks import Finding, Outcome

_BY = "command line"
_LOADS_SHOWN = 5


@click.command()
@click.option("-o", "--output", type=FILE_TO_WRITE, help="Also write every finding to this file: .csv or .json.")
@click.option("--all", "shows_all", is_flag=True, help="Print every load, and the jobs with only lesser findings.")
@flags("data_dir", "redis_url")
def recheck(output: Path | None, shows_all: bool, **given: str | None) -> None:
    """Calculate every stored job again, and list those whose governing loads have risen, sealed ones first.

    It changes no job. It exits 1 if a load has risen, or if a job is refused or cannot be read.
    """
    from service.cli.embedded import has_store
    from service.cli.parts import check_whole, collect_as_usual, store_client

    if output:
        _check_output(output)
    settings = Settings.load(given)
    if not has_store(settings):
        raise SettingError(f"There is no store in {settings.data_dir}. Give --data-dir or --redis-url.")
    collect_as_usual()
    # A database with no name is a temporary file, so the findings are sorted without being held in memory.
    with closing(sqlite3.connect("")) as spool:
        spool.execute("CREATE TABLE findings (rank REAL, job_id TEXT, finding TEXT, PRIMARY KEY (rank, job_id))")
        with store_client(settings) as client:
            check_whole(client)
            counts = _recheck_all(settings, client, spool)
        if output:
            _write(output, _in_order(spool), counts)
        for line in _lines(_in_order(spool), counts, shows_all=shows_all):
            # A project's name is a user's text, which must not steer the terminal.
            click.echo("".join(filter(str.isprintable, line)).encode())
    if counts["risen"] or counts["refused"] or counts["unreadable"]:
        sys.exit(NOT_ALL_SUCCEEDED)


def _check_output(output: Path) -> None:
    """Refuses a bad name before the work, which may take minutes."""
    if output.suffix.lower() not in (".csv", ".json"):
        raise click.BadParameter("its name must end in .csv or .json", param_hint="--output")
    if not output.absolute().parent.is_dir():
        raise click.BadParameter("its folder does not exist", param_hint="--output")


def _recheck_all(settings: Settings, client: "Client", spool: sqlite3.Connection) -> dict["Outcome", int]:
    """Puts the findings in the spool, and returns the number of jobs with each outcome."""
    from gustline.backend.archive import open_archive
    from gustline.backend.store.audit import Audit
    from gustline.backend.store.job_walk import JobWalk, Position
    from gustline.backend.store.rechecks import OUTCOMES, rank
    from worker.recheck import recheck_job

    walk = JobWalk(client, open_archive(settings, client))
    last = walk.newest_sequence()
    total = walk.count(last)
    recheck_id = uuid.uuid4().hex
    counts = dict.fromkeys(OUTCOMES, 0)
    Audit(client).log(_BY, "recheck started", recheck_id, jobs=total)
    jobs = walk.jobs(Position(), last)
    is_hidden = not sys.stderr.isatty()
    with click.progressbar(jobs, total, label="Jobs", show_pos=True, file=sys.stderr, hidden=is_hidden) as bar:
        for raw, _ in bar:
            finding = recheck_job(raw)
            if finding is None:
                continue
            counts[finding["outcome"]] += 1
            if finding["outcome"] != "unchanged":
                spool.execute("INSERT INTO findings VALUES (?, ?, ?)", (rank(finding), raw.id, json.dumps(finding)))
    Audit(client).log(_BY, "recheck finished", recheck_id, **counts)
    return counts


def _in_order(spool: sqlite3.Connection) -> Iterator["Finding"]:
    for (finding,) in spool.execute("SELECT finding FROM findings ORDER BY rank, job_id"):
        yield json.loads(finding)


def _write(output: Path, findings: Iterable["Finding"], counts: Mapping["Outcome", int]) -> None:
    from service.core.recheck_findings import findings_csv

    chunks = findings_csv(findings) if output.suffix.lower() == ".csv" else _json_chunks(findings, counts)
    try:
        with output.open("wb") as file:
            file.writelines(chunks)
    except OSError as error:
        raise click.BadParameter(f"cannot write {output}: {error.strerror}", param_hint="--output") from None


def _json_chunks(findings: Iterable["Finding"], counts: Mapping["Outcome", int]) -> Iterator[bytes]:
    """One JSON object, written a finding at a time."""
    yield f'{{"engine_version": {json.dumps(__version__)}, "counts": {json.dumps(counts)}, "findings": ['.encode()
    separator = "\n"
    for finding in findings:
        yield (separator + json.dumps(finding)).encode()
        separator = ",\n"
    yield b"\n]}\n"


def _lines(findings: Iterable["Finding"], counts: Mapping["Outcome", int], *, shows_all: bool) -> Iterator[str]:
    from service.core.recheck_findings import OUTCOME_LABELS

    for finding in findings:
        if finding["outcome"] == "not_given" and not shows_all:
            break  # these come last
        yield from _job_lines(finding, shows_all=shows_all)
        yield ""
    yield f"Succeeded jobs rechecked: {sum(counts.values()):,}"
    for outcome, label in OUTCOME_LABELS.items():
        yield f"  {label}: {counts[outcome]:,}"
    if counts["not_given"] and not shows_all:
        yield "To list the figures that the reports did not give, such as the tipping moment, add --all or -o FILE."


def _job_lines(finding: "Finding", *, shows_all: bool) -> Iterator[str]:
    from service.core.recheck_findings import KIND_LABELS, OUTCOME_LABELS, change_text

    project = f"{finding['project_number']} {finding['project_name']}".strip() or "Unnamed project"
    yield f"{project}: {_state(finding)}"
    row = f"row {finding['row']} of batch {finding['batch']}" if finding["batch"] else ""
    about = (f"job {finding['job_id']}", finding["standard"], finding["created_at"][:10], row)
    yield "  " + ", ".join(part for part in about if part)
    for line in finding["detail"].splitlines():
        yield f"  {OUTCOME_LABELS[finding['outcome']]}: {line}"
    shown = finding["loads"] if shows_all else finding["loads"][:_LOADS_SHOWN]
    for rise in shown:
        lesser = "" if rise["kind"] == "risen" else f" ({KIND_LABELS[rise['kind']]})"
        yield f"  {rise['name']}, {rise['place']}: {change_text(rise)}{lesser}"
    if more := len(finding["loads"]) - len(shown):
        yield f"  and {more} more, which --all prints"


def _state(finding: "Finding") -> str:
    states = [f"SEALED by {finding['sealed_by'] or 'an engineer'}" if finding["sealed"] else "not sealed"]
    if finding["withdrawn"]:
        states.append("seal withdrawn")
    if finding["superseded"]:
        states.append("superseded")
    return ", ".join(states)


COMMANDS = (recheck,)
