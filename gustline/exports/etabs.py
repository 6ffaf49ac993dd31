"""The diaphragm loads as a workbook, in the columns of ETABS's table of user wind loads."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from gustline.core.result import DiaphragmLoad, Result
from gustline.exports import Origin
from gustline.exports.about import Note, about, cautions
from gustline.exports.workbook import Sheet, workbook
from gustline.spreadsheets.summary import storms_of
from gustline.spreadsheets.writing import ascii_unit

_TABLE = "Load Pattern Definitions - Auto Wind - User Loads"
_DIAPHRAGM = "D1"


def write(result: Result, origin: Origin) -> bytes:
    force, moment, length = (ascii_unit(result["unit_labels"][kind]) for kind in ("force", "moment", "length"))
    figures = [f"Fx ({force})", f"Fy ({force})", f"Mz ({moment})", f"X ({length})", f"Y ({length})"]
    to_paste: list[list[Any]] = []
    to_ground: list[list[Any]] = []
    for name, (ground, *floors) in _patterns(result):
        to_ground.append([name, ground["name"], *_figures(ground), "This goes straight to the ground."])
        for floor in reversed(floors):
            # What belongs to the whole pattern is in its first row alone.
            of_pattern = [1, "No"] if floor is floors[-1] else [None, None]
            to_paste.append([name, *of_pattern, 1, floor["name"], _DIAPHRAGM, *_figures(floor)])
    notes = [*about(result, origin), *_instructions(force, moment, length), *cautions(result)]
    headings = ["Name", "NumberSets", "Reversible", "SetNumber", "Story", "Diaphragm", *figures]
    return workbook(
        [
            Sheet("Read me", [("Item", "Note"), *notes]),
            Sheet("User Loads", [headings, *to_paste]),
            Sheet("Level 0", [["Name", "Story", *figures, "Note"], *to_ground]),
        ]
    )


def _patterns(result: Result) -> Iterator[tuple[str, list[DiaphragmLoad]]]:
    """Each load pattern's name, and its rows from the ground up."""
    for hazard, loads in storms_of(result):
        for case, rows in groupby(loads["diaphragm_loads"], key=lambda row: row["case"]):
            yield f"{hazard.capitalize()} {case}", list(rows)


def _figures(row: DiaphragmLoad) -> list[float]:
    return [row["force_x"], row["force_y"], row["moment_z"], row["x"], row["y"]]


def _instructions(force: str, moment: str, length: str) -> list[Note]:
    return [
        Note("Units", f"{force}, {moment} and {length}. Set ETABS to these first: a pasted number has no unit."),
        Note(
            "To paste",
            f"Define a wind load pattern with user loads for each Name. Then copy the rows of User Loads, without "
            f"the headings, into the table “{_TABLE}”. Change {_DIAPHRAGM} if your diaphragm has another name.",
        ),
        Note(
            "Axes",
            "X runs along the length and Y across the width, from a corner of the plan. Mz is anticlockwise from "
            "above. The forces act at the X and Y of their row: shift those if your model has another origin.",
        ),
        Note("Senses", "Every sense is written out, so no pattern is reversible. They act one at a time."),
        Note(
            "Level 0",
            "The load on the lower half of the first storey goes straight to the ground, and is on a sheet of its "
            "own. Add it to the model's base reactions to get the report's totals.",
        ),
        Note("Left out", "Vertical load, such as the roof's uplift, is not in this table. Apply it separately."),
    ]
