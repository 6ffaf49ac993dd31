"""The model as SAP2000's text file: tables whose rows are `Key=Value` pairs."""

import re
import textwrap
from collections.abc import Iterable, Iterator

from gustline.core.result import Result
from gustline.core.units import SI
from gustline.exports import Origin
from gustline.exports.model import POISSONS_RATIO, SECTION_NAME, Model, model_of

_VERSION = "20.0.0"
_LONGEST_LINE = 220
# The format has no sure way to escape a quotation mark, and some readers take a backslash for an escape.
_PLAIN = str.maketrans({'"': "''", "\\": "/", "“": "'", "”": "'", "’": "'", "−": "-", "–": "-", "×": "x", "·": "-"})
# A reader may look for these anywhere in a line.
_KEYWORDS = re.compile("TABLE:|END TABLE DATA")

_Row = list[str]


def write(result: Result, origin: Origin) -> bytes:
    model = model_of(result, origin)
    lines = [f"File written by Gustline. {origin.notice}".rstrip(), ""]
    for name, rows in (*_definitions(model), *_structure(model), *_loads(model)):
        if written := [_line(row) for row in rows]:
            lines += [f'TABLE:  "{name}"', *written, ""]
    return "\r\n".join([*lines, "END TABLE DATA", ""]).encode(errors="replace")


def _line(row: _Row) -> str:
    """A row that is too long for one line is continued after an underscore."""
    line = "   " + "   ".join(row)
    return line if len(line) <= _LONGEST_LINE else "   " + " _\r\n        ".join(row)


def _text(text: str) -> str:
    plain = " ".join(text.translate(_PLAIN).split())
    return '"' + _KEYWORDS.sub(lambda keyword: keyword[0].capitalize(), plain) + '"'


def _number(value: float) -> str:
    return f"{value:.12G}"


def _numbers(keys: Iterable[str], values: Iterable[float]) -> _Row:
    return [f"{key}={_number(value)}" for key, value in zip(keys, values, strict=True)]


def _notes(model: Model) -> Iterator[_Row]:
    """Each note as one item, or as several if it is long. No two items may have one name."""
    count = 0
    for label, text in [("Model", model.name), *model.notes]:
        for part in textwrap.wrap(text, _LONGEST_LINE - 60, break_on_hyphens=False):
            count += 1
            yield [f"Item={_text(f'{count:02} {label}')}", f"Data={_text(part)}"]


def _definitions(model: Model) -> Iterator[tuple[str, Iterable[_Row]]]:
    units = "KN, m, C" if model.units is SI else "Kip, ft, F"
    depth, width, modulus = model.section
    material = f"Material={SECTION_NAME}"
    elastic = (0, 0, modulus, modulus / (2 * (1 + POISSONS_RATIO)), POISSONS_RATIO, 0)
    yield "PROGRAM CONTROL", [["ProgramName=SAP2000", f"Version={_VERSION}", f"CurrUnits={_text(units)}"]]
    yield "PROJECT INFORMATION", _notes(model)
    yield "ACTIVE DEGREES OF FREEDOM", [[f"{name}=Yes" for name in ("UX", "UY", "UZ", "RX", "RY", "RZ")]]
    yield "MATERIAL PROPERTIES 01 - GENERAL", [[material, "Type=Other", "SymType=Isotropic", "TempDepend=No"]]
    yield (
        "MATERIAL PROPERTIES 02 - BASIC MECHANICAL PROPERTIES",
        [[material, *_numbers(("UnitWeight", "UnitMass", "E1", "G12", "U12", "A1"), elastic)]],
    )
    yield (
        "FRAME SECTION PROPERTIES 01 - GENERAL",
        [[f"SectionName={SECTION_NAME}", material, "Shape=Rectangular", *_numbers(("t3", "t2"), (depth, width))]],
    )


def _structure(model: Model) -> Iterator[tuple[str, Iterable[_Row]]]:
    joints = [
        [f"Joint={node.name}", "CoordSys=GLOBAL", "CoordType=Cartesian", *_numbers(("XorR", "Y", "Z"), node.at)]
        for node in model.nodes
    ]
    restraints = []
    for node, restraint in model.supports.items():
        held = zip(("U1", "U2", "U3", "R1", "R2", "R3"), restraint, strict=True)
        restraints.append([f"Joint={node.name}", *(f"{key}={'Yes' if is_held else 'No'}" for key, is_held in held)])
    frames, sections, turned = [], [], []
    for member in model.members:
        frame = f"Frame={member.name}"
        frames.append([frame, f"JointI={member.start.name}", f"JointJ={member.end.name}", "IsCurved=No"])
        sections.append([frame, "AutoSelect=N.A.", f"AnalSect={SECTION_NAME}", "MatProp=Default"])
        # An upright section's depth lies along X until it is turned.
        if member.is_upright and member.outward[1]:
            turned.append([frame, "Angle=90"])
    yield "JOINT COORDINATES", joints
    yield "CONNECTIVITY - FRAME", frames
    yield "JOINT RESTRAINT ASSIGNMENTS", restraints
    yield "FRAME SECTION ASSIGNMENTS", sections
    yield "FRAME LOCAL AXES ASSIGNMENTS 1 - TYPICAL", turned


def _loads(model: Model) -> Iterator[tuple[str, Iterable[_Row]]]:
    patterns, cases, assignments, on_joints, on_frames = [], [], [], [], []
    for case in model.cases:
        pattern = f"LoadPat={case.name}"
        notes = f"Notes={_text(case.description)}"
        patterns.append([pattern, "DesignType=Wind", "SelfWtMult=0", "AutoLoad=None", notes])
        cases.append([f"Case={case.name}", "Type=LinStatic", "InitialCond=Zero", "RunCase=Yes", notes])
        assignments.append([f"Case={case.name}", 'LoadType="Load pattern"', f"LoadName={case.name}", "LoadSF=1"])
        for node, force in case.node_loads:
            values = _numbers(("F1", "F2", "F3", "M1", "M2", "M3"), (*force, 0, 0, 0))
            on_joints.append([f"Joint={node.name}", pattern, "CoordSys=GLOBAL", *values])
        for load in case.line_loads:
            length = load.member.length
            extent = ["DistType=RelDist", *_numbers(("RelDistA", "RelDistB"), (load.start / length, load.end / length))]
            for axis, first, last in load.components():
                kind = [f"Frame={load.member.name}", pattern, "CoordSys=GLOBAL", "Type=Force", f"Dir={axis}"]
                on_frames.append([*kind, *extent, *_numbers(("FOverLA", "FOverLB"), (first, last))])
    yield "LOAD PATTERN DEFINITIONS", patterns
    yield "LOAD CASE DEFINITIONS", cases
    yield "CASE - STATIC 1 - LOAD ASSIGNMENTS", assignments
    yield "JOINT LOADS - FORCE", on_joints
    yield "FRAME LOADS - DISTRIBUTED", on_frames
