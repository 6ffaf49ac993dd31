"""The command that writes a file for another program, with no server."""

from pathlib import Path
from typing import Any, BinaryIO

import click

from gustline import Annexes, Fault, InvalidRequest, exports, read_json
from gustline.backend.settings import Settings
from gustline.engine.dispatch import answer
from service.cli.options import FILE_TO_WRITE, refuse_overwriting, write_output

_MAX_RESULT_BYTES = 256 * 2**20
_ENDINGS = ", ".join(known.ending for known in exports.FORMATS)


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option("-o", "--output", required=True, type=FILE_TO_WRITE, help=f"Its ending chooses the format: {_ENDINGS}.")
def export(file: BinaryIO, output: Path) -> None:
    """Write a drawing, a model or a table from a request or a saved result, with no server."""
    try:
        exports.format_of(output.name)
    except exports.NotExportable:
        raise click.BadParameter(f"its name must end in one of: {_ENDINGS}", param_hint="--output") from None
    refuse_overwriting(file.name, output)
    content = file.read(_MAX_RESULT_BYTES + 1)
    document = read_json(content, max_bytes=_MAX_RESULT_BYTES)
    if isinstance(document, dict) and "engine_version" in document:
        written = _of_saved_result(document, output.name)
    else:
        request = Annexes(Settings.load().annex_dir).applied(read_json(content))
        written = exports.export(answer(request), output.name)
    write_output(output, written)


def _of_saved_result(result: Any, name: str) -> bytes:
    """A result in a file has passed no schema, and may have been cut down or edited."""
    try:
        return exports.export(result, name)
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        detail = (
            f"This is not a whole result ({type(error).__name__}). Give the request, or the result as it was saved."
        )
        raise InvalidRequest(Fault("", detail)) from None


COMMANDS = (export,)
