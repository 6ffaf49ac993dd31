"""Files for other programs, each made on request from a result alone.

The routes, the command and the job's page all read `FORMATS`. A format's module, and any library that it needs, is
imported only when its file is asked for.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple, cast

from gustline.core.errors import Fault, InvalidRequest, quoted
from gustline.core.result import Result
from gustline.engine.dispatch import Answer

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class NotExportable(InvalidRequest):
    """The result lacks what the file is made from. The fault says what to add to the request."""

    kind = "not-exportable"
    title = "This file cannot be made from this result"


class Origin(NamedTuple):
    """The job that a file comes from, if any. Every file prints `notice`, which says that it is not current."""

    job_id: str = ""
    notice: str = ""


class Format(NamedTuple):
    """`module` has a function `write(result, origin) -> bytes`. `lacks` says why a result cannot give the file."""

    stem: str
    ending: str
    media_type: str
    label: str
    description: str
    module: str
    lacks: Callable[[Result], Fault | None]

    @property
    def name(self) -> str:
        """The last part of its route."""
        return self.stem + self.ending

    def refusal(self, answer: Answer) -> Fault | None:
        if "results" in answer:
            return Fault("/standards", "A comparison gives no such file. Send the request under one standard.")
        return self.lacks(answer)


def _lacks_frames(result: Result) -> Fault | None:
    if cast(Any, result).get("frames"):
        return None
    detail = 'A model is made of a building\'s frames. Add them, such as {"spacing": "25 ft"}, and calculate again.'
    return Fault("/structure/frames", detail)


FORMATS: tuple[Format, ...] = ()


def format_of(name: str) -> Format:
    """The format that a file's name, or its ending alone, asks for."""
    for known in FORMATS:
        if f".{name}".lower().endswith(known.ending):
            return known
    endings = ", ".join(known.ending for known in FORMATS)
    raise NotExportable(Fault("", f"No format has the ending of {quoted(name)}. Give one of: {endings}."))


def formats_for(answer: Answer) -> list[Format]:
    """The files that a result can give."""
    return [known for known in FORMATS if known.refusal(answer) is None]


def export(answer: Answer, name: str, origin: Origin | None = None) -> bytes:
    """A result as the file that `name` ends in, such as "hall.ifc" or ".ifc". Raises NotExportable."""
    chosen = format_of(name)
    if fault := chosen.refusal(answer):
        raise NotExportable(fault)
    content: bytes = import_module(f"{__name__}.{chosen.module}").write(answer, origin or Origin())
    return content
