"""The commands that talk to a running service."""

import json
import math
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from gustline.backend.settings import SettingError, Settings
from gustline.exports import FORMATS
from service.cli.exits import BAD_INPUT, NOT_ALL_SUCCEEDED, NotNow
from service.cli.options import FILE_TO_READ, FILE_TO_WRITE, flags, print_json, read_document, refuse_overwriting

if TYPE_CHECKING:
    from gustline_client import Batch, Client, Stage

_JOB_LINKS = {".pdf": "report", ".json": "result", ".csv": "result_csv", ".xlsx": "result_xlsx"}
_EXPORTS = {known.ending: known.name for known in FORMATS}
_BATCH_LINKS = {".zip": "reports", ".csv": "summary_csv", ".xlsx": "summary_xlsx"}
_FAILURES_SHOWN = 20
_FIRST_PATIENCE_SECONDS = 3

_until_option = click.option(
    "--until",
    type=click.Choice(["ended", "calculated"]),
    default="ended",
    help="With `calculated`, wait only for a batch's numbers. Its reports are still made.",
)


@contextmanager
def service_client(given: Mapping[str, str | None]) -> Iterator["Client"]:
    """A client of the service, whose errors end the command with the right exit code.

    A service that is not there at all is reported at once; one that restarts in mid-command is waited for.
    """
    from gustline_client import Client, Refused, Unreachable

    settings = Settings.load(given)
    url = settings.url or f"http://{settings.address}"
    try:
        Client(url, patience=_FIRST_PATIENCE_SECONDS).call("GET", "/healthz")
        yield Client(url, settings.api_key)
    except Unreachable as error:
        raise NotNow(f"{error} Start it, or give --url.") from None
    except Refused as error:
        code = error.problem["status"]
        if code in (401, 403):
            raise SettingError(f"{error} The command reads its key from GUSTLINE_API_KEY.") from None
        if code >= 429 or error.problem["type"].endswith("not-ready"):
            raise NotNow(str(error)) from None
        faults = [f"{fault['pointer'] or 'request'}: {fault['detail']}" for fault in error.problem.get("errors", [])]
        readable = "\n".join(faults or [str(error)])
        click.echo(readable if sys.stderr.isatty() else json.dumps(error.problem, indent=2), err=True)
        sys.exit(BAD_INPUT)
    except OSError as error:
        raise click.ClickException(f"Cannot use the file: {error.strerror}.") from None


def _link_name(output: Path, names: Mapping[str, str]) -> str:
    """Which of a record's links gives the kind of file that `output` names."""
    endings = [ending for ending in names if output.name.lower().endswith(ending)]
    if not endings:
        raise click.BadParameter(f"its name must end in one of: {', '.join(names)}", param_hint="--output")
    if not output.absolute().parent.is_dir():
        raise click.BadParameter(f"there is no folder {output.parent}", param_hint="--output")
    return names[max(endings, key=len)]


def _save(client: "Client", job: Any, link: str, output: Path) -> None:
    """An export has no link of its own: its route is its name, under the job's."""
    client.download(job["links"].get(link) or f"{job['links']['self']}/{link}", output)


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option("-o", "--output", type=FILE_TO_WRITE, help="Wait, and save the .pdf, .json, .csv, .xlsx or an export.")
@click.option("--wait", is_flag=True, help="Wait for the job to end.")
@click.option("--callback-url", help="Is called when the job ends.")
@flags("url")
def submit(file: BinaryIO, output: Path | None, wait: bool, callback_url: str | None, **given: str | None) -> None:
    """Send a request to a service, and print the job."""
    refuse_overwriting(file.name, output)
    link = _link_name(output, _JOB_LINKS | _EXPORTS) if output else None
    document = read_document(file)
    with service_client(given) as client:
        job = client.submit(document, callback_url=callback_url)
        if wait or output:
            job = client.wait(job["id"])
        print_json(job)
        if job["status"] in ("failed", "cancelled"):
            sys.exit(NOT_ALL_SUCCEEDED)
        if output and link:
            _save(client, job, link, output)


def _find(client: "Client", record_id: str) -> Any:
    from gustline_client import Refused

    try:
        return client.jobs([record_id]).get(record_id) or client.batch(record_id)
    except Refused as error:
        if error.problem["status"] == 404:
            raise click.BadParameter(f"there is no job or batch {record_id}", param_hint="ID") from None
        raise


@click.command()
@click.argument("ids", metavar="ID...", nargs=-1, required=True)
@flags("url")
def status(ids: tuple[str, ...], **given: str | None) -> None:
    """Print a job or a batch; with several ids, a list of them."""
    with service_client(given) as client:
        jobs = client.jobs(ids)
        found = [jobs.get(record_id) or _find(client, record_id) for record_id in ids]
    print_json(found if len(ids) > 1 else found[0])


@click.command()
@click.argument("record_id", metavar="ID")
@click.option("-o", "--output", required=True, type=FILE_TO_WRITE, help="Its ending chooses what is fetched.")
@_until_option
@flags("url")
def fetch(record_id: str, output: Path, until: "Stage", **given: str | None) -> None:
    """Wait for a job and save its .pdf, .json, .csv, .xlsx or an export; or a batch's .zip, .csv or .xlsx."""
    with service_client(given) as client:
        record = _find(client, record_id)
        is_batch = "counts" in record
        link = _link_name(output, _BATCH_LINKS if is_batch else _JOB_LINKS | _EXPORTS)
        if link not in (*record["links"], *_EXPORTS.values()):
            raise click.BadParameter("it was sent to make no reports", param_hint="--output")
        if is_batch:
            _refuse_reports_before_the_end(link, until)
            _follow(client, record, until, output, link)
            return
        if link == "report":
            _hurry_report(client, record_id)
        else:
            client.wait(record_id, until="calculated")
        _save(client, record, link, output)


def _hurry_report(client: "Client", job_id: str) -> None:
    """Asks for a report, which moves a batch's row to the front, and waits until the job has ended."""
    from gustline_client import Refused

    with suppress(Refused):  # the download that follows gives the reason
        client.report(job_id, wait=math.inf)


def _refuse_reports_before_the_end(link: str | None, until: "Stage") -> None:
    if link == "reports" and until == "calculated":
        raise click.BadParameter("the reports are there only once the batch has ended", param_hint="--until")


@click.command()
@click.argument("file", type=FILE_TO_READ)
@click.option("-o", "--output", type=FILE_TO_WRITE, help="Save the reports as .zip, or the summary as .csv or .xlsx.")
@click.option("--reports/--no-reports", default=True, help="Without reports it gives numbers only, much sooner.")
@click.option("--dry-run", is_flag=True, help="Only check the rows.")
@click.option("--wait/--no-wait", default=True, help="Follow its progress, or print it and return.")
@_until_option
@click.option("--defaults", type=click.File("rb"), help="A JSON file of fields that every row takes.")
@click.option("--encoding", help="Of a CSV file that is not Unicode, such as cp1251.")
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="Where the file leaves it in doubt.")
@click.option("--sheet", help="The worksheet to read.")
@click.option("--callback-url", help="Is called when the batch ends.")
@flags("url")
def batch(
    file: Path, output: Path | None, dry_run: bool, wait: bool, until: "Stage", url: str | None, **options: Any
) -> None:
    """Send a CSV, XLSX or JSON file of many jobs. Exits 1 unless every row succeeds."""
    refuse_overwriting(file, output)
    link = _link_name(output, _BATCH_LINKS) if output else None
    if output and (dry_run or not wait or (link == "reports" and not options["reports"])):
        raise click.BadParameter("with these options there is no such file to save", param_hint="--output")
    _refuse_reports_before_the_end(link, until)
    if options["defaults"]:
        options["defaults"] = read_document(options["defaults"])
    with service_client({"url": url}) as client:
        if dry_run:
            findings = client.check_batch(file, **options)
            print_json(findings)
            sys.exit(NOT_ALL_SUCCEEDED if findings["invalid"] else 0)
        sent = client.submit_batch(file, **options)
        for line in (*sent["notes"], f"Batch {sent['id']} is stored, and runs on if this command is stopped."):
            click.echo(line, err=True)
        latest = _follow(client, sent, until, output, link) if wait else sent
        print_json(latest)
        if not wait:
            return
        if until == "calculated" and latest["calculated"] < latest["total"]:
            click.echo(f"{latest['calculated']} of {latest['total']} rows are calculated.", err=True)
            sys.exit(NOT_ALL_SUCCEEDED)
        if until == "ended" and latest["counts"]["succeeded"] < latest["total"]:
            click.echo(f"{latest['counts']['succeeded']} of {latest['total']} rows succeeded.", err=True)
            sys.exit(NOT_ALL_SUCCEEDED)


def _follow(client: "Client", sent: "Batch", until: "Stage", output: Path | None, link: str | None) -> "Batch":
    """Shows a batch's progress and its failed rows, saves the file, and returns the batch's last state.

    A summary is saved as soon as its numbers are there, and again at the end, with each row's last status.
    """
    shown: set[str] = set()
    latest = _show_progress(client, sent, "calculated")
    _show_failures(client, latest, shown)
    if until == "ended" and latest["status"] in ("queued", "running"):
        if output and link and link != "reports":
            client.download(latest["links"][link], output)
            click.echo(f"The numbers are in {output}. The reports follow.", err=True)
        latest = _show_progress(client, latest, "ended")
        _show_failures(client, latest, shown)
    if output and link:
        client.download(latest["links"][link], output)
    return latest


def _show_progress(client: "Client", sent: "Batch", until: "Stage") -> "Batch":
    latest = sent
    label = "Rows" if until == "calculated" else "Reports"
    with click.progressbar(length=sent["total"], label=label, show_pos=True, file=sys.stderr) as bar:
        for latest in client.watch_batch(sent["id"], until=until):
            left = latest["counts"]["queued"] + latest["counts"]["running"]
            if until == "calculated":
                left = latest.get("to_calculate", left)  # an older service does not say
            bar.update(latest["total"] - left - bar.pos)
    return latest


def _show_failures(client: "Client", latest: "Batch", shown: set[str]) -> None:
    """Prints the first failed rows but for those in `shown`, and adds them to it."""
    if latest["counts"]["failed"] <= len(shown):
        return
    new = (job for job in client.batch_jobs(latest["id"], "failed") if job["id"] not in shown)
    for job in islice(new, _FAILURES_SHOWN - len(shown)):
        shown.add(job["id"])
        click.echo(job["error"]["detail"] if job["error"] else "", err=True)


COMMANDS = (submit, status, fetch, batch)
