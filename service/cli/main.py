"""The commands. Each imports what it needs when it runs, so that `calc` starts quickly."""

import json
import logging
import sys
from pathlib import Path
from typing import Any, BinaryIO

import click

from gustline import Annexes, BadAnnex, InvalidRequest, __version__, convert_speed
from gustline.backend.file_errors import ArchiveUnavailable, DamagedFile
from gustline.backend.settings import SettingError, Settings
from gustline.engine.dispatch import answer
from gustline.engine.speed_conversion import conversion_text
from service.cli import (
    accounts,
    audit,
    backups,
    checking,
    exporting,
    rechecking,
    remote,
    repairing,
    searching,
    tables,
    verifying,
)
from service.cli.exits import BAD_INPUT, BAD_SETTINGS, DAMAGED_FILE, NOT_NOW, NotNow
from service.cli.options import FILE_TO_WRITE, flags, print_json, read_document, refuse_overwriting, write_output


class _Commands(click.Group):
    """Reports a refusal or a wrong setting as a message and an exit code, not as a traceback."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InvalidRequest as error:
            if sys.stderr.isatty():
                click.echo(f"{error.title}.\n{error}", err=True)
            else:
                click.echo(json.dumps(error.problem(), indent=2), err=True)
            ctx.exit(BAD_INPUT)
        except (SettingError, BadAnnex, PermissionError, FileExistsError, NotADirectoryError) as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(NOT_NOW if isinstance(error, NotNow) else BAD_SETTINGS)
        except (ArchiveUnavailable, DamagedFile) as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(DAMAGED_FILE if isinstance(error, DamagedFile) else NOT_NOW)


@click.group(cls=_Commands)
@click.version_option(__version__, prog_name="gustline")
def main() -> None:
    """Wind loads, as data and as stamped PDF reports. Each flag can also be set as a GUSTLINE_* variable."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")


for _module in (
    remote,
    exporting,
    searching,
    backups,
    checking,
    repairing,
    rechecking,
    accounts,
    audit,
    verifying,
    tables,
):
    for _command in _module.COMMANDS:
        main.add_command(_command)


def _read_request(file: BinaryIO) -> Any:
    return Annexes(Settings.load().annex_dir).applied(read_document(file))


@main.command()
@click.argument("file", type=click.File("rb"))
def calc(file: BinaryIO) -> None:
    """Print the result of a request, or of a comparison, as JSON. FILE may be - for standard input."""
    print_json(answer(_read_request(file)))


@main.command("convert-speed")
@click.argument("speed")
@click.option("--from", "source", required=True, help="Its averaging time in seconds, or fastest_mile.")
@click.option("--to", "target", required=True, help="The averaging time wanted.")
@click.option("--from-years", help="Its return period.")
@click.option("--to-years", help="The return period wanted.")
@click.option("--law", help="Of return periods: peterka_shahid (the default), en_cprob or gumbel.")
@click.option("--known", nargs=2, multiple=True, metavar="YEARS SPEED", help="For gumbel, twice: a mapped speed.")
@click.option("--method", help="Of averaging: durst (the default) or ibc_2006.")
@click.option("--json", "as_json", is_flag=True, help="Print the whole answer as JSON.")
def convert(
    speed: str, source: str, target: str, known: list[tuple[str, str]], as_json: bool, **more: str | None
) -> None:
    """Convert a SPEED, such as "120 mph", to another averaging time or return period."""

    def filled(**fields: Any) -> dict[str, Any]:
        return {name: value for name, value in fields.items() if value}

    known_speeds = [{"return_period": years, "speed": mapped} for years, mapped in known]
    conversion = convert_speed(
        {
            "speed": speed,
            "from": filled(averaging=source, return_period=more["from_years"]),
            "to": filled(averaging=target, return_period=more["to_years"]),
            **filled(law=more["law"], method=more["method"], known_speeds=known_speeds),
        }
    )
    if as_json:
        print_json(conversion)
    else:
        click.echo(conversion_text(conversion).encode())


@main.command()
@click.argument("file", type=click.File("rb"))
@click.option("-o", "--output", required=True, type=FILE_TO_WRITE, help="The PDF to write.")
@flags("data_dir", "redis_url")
def report(file: BinaryIO, output: Path, **given: str | None) -> None:
    """Write a request's stamped report, with no server."""
    from service.cli.parts import offline_report

    refuse_overwriting(file.name, output)
    pdf = offline_report(Settings.load(given), _read_request(file))
    write_output(output, pdf)


@main.command()
@flags("host", "port", "data_dir", "workers", "redis_url")
def serve(**given: str | None) -> None:
    """Run the API, the workers and, without a Redis URL, the embedded store."""
    from service.cli.serve import serve_all

    sys.exit(serve_all(Settings.load(given)))


@main.command()
@flags("host", "port", "data_dir", "redis_url")
def api(**given: str | None) -> None:
    """Run the API alone."""
    from service.cli.parts import api_alone

    api_alone(Settings.load(given))


@main.command()
@click.option("--check", is_flag=True, help="Only tell, by the exit code, whether a worker on this host is alive.")
@flags("workers", "data_dir", "redis_url")
def worker(check: bool, **given: str | None) -> None:
    """Run workers alone."""
    from service.cli.parts import check_worker, worker_alone

    settings = Settings.load(given)
    sys.exit(check_worker(settings) if check else worker_alone(settings))
