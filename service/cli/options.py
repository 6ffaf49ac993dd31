"""What the commands share: their flags, and how they read their input and write their output."""

import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

import click

from gustline import read_json
from gustline.core.json_text import MAX_REQUEST_BYTES

FILE_TO_WRITE = click.Path(dir_okay=False, path_type=Path)
FILE_TO_READ = click.Path(exists=True, dir_okay=False, path_type=Path)

_FLAGS = {
    "host": "Address to listen on.  [default: 127.0.0.1]",
    "port": "Port to listen on.  [default: 8000]",
    "data_dir": "Folder of the embedded store and the stamp key.  [default: ~/.local/share/gustline]",
    "workers": "Worker processes.  [default: one a core, up to 8]",
    "redis_url": "A Redis to use in place of the embedded server.",
    "url": "The service. Its key goes in GUSTLINE_API_KEY.  [default: http://127.0.0.1:8000]",
}


def flags(*names: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """A decorator that gives a command a flag for each of the named settings."""

    def add(command: Callable[..., None]) -> Callable[..., None]:
        for name in reversed(names):
            command = click.option(f"--{name.replace('_', '-')}", help=_FLAGS[name])(command)
        return command

    return add


def say(message: str) -> None:
    with suppress(OSError):  # the terminal may be gone
        click.echo(message, err=True)


def print_json(document: Any) -> None:
    click.echo(json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False).encode())


def read_document(file: BinaryIO) -> Any:
    return read_json(file.read(MAX_REQUEST_BYTES + 1))


def write_output(output: Path, content: bytes) -> None:
    try:
        output.write_bytes(content)
    except OSError as error:
        raise click.FileError(str(output), error.strerror) from None


def refuse_overwriting(source: str | Path, output: Path | None) -> None:
    if output and output.exists() and Path(source).exists() and output.samefile(source):
        raise click.BadParameter("it is the input itself", param_hint="--output")
