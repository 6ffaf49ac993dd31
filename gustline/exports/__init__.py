"""Files for other programs, each made on request from a result alone.

The routes, the command and the job's page all read `FORMATS`. A format's module, and any library that it needs, is
imported only when its file is asked for.
"""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from gustline.core.display import governing_cladding
from gustline.core.errors import Fault, InvalidRequest, quoted
from gustline.core.result import Result
from gustline.engine.dispatch import Answer

_MODEL = "The frames, with their supports and load cases"
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_NOTES = "The general note of wind design data, and the cladding table"
_SHEET = "The general note, the cladding table, and the zones in plan and elevation"


class NotExportable(InvalidRequest):
    """The result lacks what the file is made from. The fault says what to add to the request."""

    kind = "not-exportable"
    title = "This file cannot be made from this result"


class Origin(NamedTuple):
    """The job that a file comes from, if any. Every file prints `notice`, which says that it is not current."""

    job_id: str = ""
    notice: str = ""


class Format(NamedTuple):
    """`module` has a function `write(result, origin) -> bytes`. `lacks` says why a result cannot give the file.

    A result that an earlier version stored lacks the newer keys.
    """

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

    @property
    def key(self) -> str:
        return self.name.replace(".", "_")

    def refusal(self, answer: Answer) -> Fault | None:
        if "results" in answer:
            return Fault("/standards", "A comparison gives no such file. Send the request under one standard.")
        return self.lacks(answer)


def _lacks_frames(result: Result) -> Fault | None:
    if result["shape"] or not result["geometry"] or result["hazard"] != "wind":
        return Fault("/structure", "A model is made of frames, and only a building under wind has those.")
    if result.get("frames"):
        return None
    detail = "A model is made of the building's frames. Give their spacing in structure.frames, and calculate again."
    return Fault("/structure/frames", detail)


def _lacks_diaphragms(result: Result) -> Fault | None:
    geometry = result["geometry"]
    if result["shape"] or not geometry or len(geometry["levels"]) < 2:
        return Fault("/structure", "Only a building with a level above the ground has diaphragm loads.")
    if result["hazard"] != "wind":
        return Fault("/standard", "ETABS's table is for wind. Take the diaphragm loads from the result's workbook.")
    if not result.get("diaphragm_loads"):
        detail = (
            "The result has no diaphragm loads. Give the storey names, or include diaphragm_loads, and calculate again."
        )
        return Fault("/structure/storey_names", detail)
    return None


def _lacks_cladding(result: Result) -> Fault | None:
    if not result["cladding"]:
        return Fault("/structure", "The sheet is of cladding pressures, and this calculation gives none.")
    if not any(row["typical"] for row in governing_cladding(result)):
        detail = "The sheet needs the whole cladding table, and this result has only its components. Calculate again."
        return Fault("/components", detail)
    return None


FORMATS: tuple[Format, ...] = (
    Format(
        "diaphragms",
        ".etabs.xlsx",
        _XLSX,
        "ETABS table",
        "The diaphragm loads, in the columns of ETABS's table of user wind loads.",
        "etabs",
        _lacks_diaphragms,
    ),
    Format("model", ".saf.xlsx", _XLSX, "SAF", f"{_MODEL}, in the Structural Analysis Format.", "saf", _lacks_frames),
    Format("model", ".ifc", "application/x-step", "IFC", f"{_MODEL}, as an IFC4 analysis model.", "ifc", _lacks_frames),
    Format(
        "model",
        ".s2k",
        "application/octet-stream",
        "SAP2000",
        f"{_MODEL}, as SAP2000's text file.",
        "s2k",
        _lacks_frames,
    ),
    Format("zones", ".dxf", "image/vnd.dxf", "DXF", f"{_SHEET}, at full size.", "sheet.dxf", _lacks_cladding),
    Format("zones", ".svg", "image/svg+xml", "SVG", f"{_SHEET}, as a picture.", "sheet.svg", _lacks_cladding),
    Format("notes", ".txt", "text/plain", "Notes", f"{_NOTES}.", "sheet.text", _lacks_cladding),
)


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
