"""The template's columns: which fields, in what order, and what is said of each."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from marshmallow import missing

from gustline import STANDARDS, InvalidRequest
from gustline.core.units import US, UnitSystem
from gustline.geometry.building import DIRECTIONS
from gustline.schema.fields import Choice, Flag, load, reading_in
from gustline.spreadsheets.catalogue import ENTRY, STANDARD, TYPE, UNITS, Leaf, Path, Subject, catalogue
from gustline.spreadsheets.headings import names_of, recognise

_FIRST = [("project", "name"), STANDARD, UNITS, TYPE]
_SECTIONS = ["project", "site", "structure", "options", "components", "opening_schedule", "report"]
_USUAL_PARTS = [
    *(("structure", "roof", name) for name in ("shape", "slope", "overhang")),
    *(("components", ENTRY, name) for name in ("name", "surface", "effective_area")),
]
_FRAME_SPACING = ("structure", "frames", "spacing")


class Field(NamedTuple):
    """A path, with its leaf under each of the chosen subjects that has it."""

    path: Path
    leaves: dict[Subject, Leaf]
    required_by: list[Subject]

    @property
    def leaf(self) -> Leaf:
        return next(iter(self.leaves.values()))

    def heading(self, units: UnitSystem) -> str:
        """The field's name, with its unit if all the subjects agree on one."""
        kinds = {None if leaf.kind_varies else leaf.kind for leaf in self.leaves.values()}
        unit = units.label(kinds.pop()) if len(kinds) == 1 else ""
        return f"{self._name()} ({unit})" if unit else self._name()

    def _name(self) -> str:
        """The first name that all the subjects have for it, and that means nothing else."""
        names_by_subject = [names_of(leaf) for leaf in self.leaves.values()]
        for name in names_by_subject[0]:
            if all(name in names for names in names_by_subject):
                numbered = name.replace(ENTRY, "1")
                heading = recognise(numbered)
                if heading and list(heading.meanings) == [self.path]:
                    return numbered
        return self.dotted

    @property
    def dotted(self) -> str:
        return ".".join(self.path).replace(ENTRY, "1")

    @property
    def choices(self) -> list[str]:
        if isinstance(self.leaf.field, Flag):
            return ["yes", "no"]
        choices: list[str] = []
        for leaf in self.leaves.values():
            if isinstance(leaf.field, Choice):
                choices.extend(leaf.field.choices)
        return list(dict.fromkeys(choices))

    def help_texts(self, units: UnitSystem) -> dict[str, list[Subject]]:
        """What is allowed and what it means, with the subjects for which that holds."""
        found: dict[str, list[Subject]] = {}
        for subject, leaf in self.leaves.items():
            found.setdefault(self._help_text(leaf, units), []).append(subject)
        return found

    def _help_text(self, leaf: Leaf, units: UnitSystem) -> str:
        with reading_in(units):
            allowed = "yes or no" if isinstance(leaf.field, Flag) else leaf.field.allowed()
        if self.path in (STANDARD, TYPE):
            allowed = f"one of: {', '.join(self.choices)}"
        elif leaf.kind_varies:
            allowed = "a number, whose unit follows the entry's type"
        elif leaf.is_list:
            allowed = f"values with semicolons between, each {allowed}"
        sentences = [f"{leaf.label}: {allowed}."]
        if leaf.description:
            sentences.append(leaf.description)
        if leaf.field.load_default is not missing:
            sentences.append(f"By default {leaf.field.load_default}.")
        return " ".join(sentences)


def fields_of(subjects: Sequence[Subject]) -> list[Field]:
    """Every field that any of the subjects has, in the template's order."""
    by_path: dict[Path, dict[Subject, Leaf]] = {}
    for subject in subjects:
        for leaf in catalogue()[subject]:
            by_path.setdefault(leaf.path, {})[subject] = leaf
    fields = []
    for path, leaves in by_path.items():
        required_by = [subject for subject, leaf in leaves.items() if _is_required(leaf, subject)]
        fields.append(Field(path, leaves, required_by))
    return sorted(fields, key=lambda field: (_rank(field.path, _FIRST), _rank(field.path[0], _SECTIONS)))


def _rank(item: object, order: Sequence[object]) -> int:
    return order.index(item) if item in order else len(order)


def _is_required(leaf: Leaf, subject: Subject) -> bool:
    asked = _asked_for(subject)
    is_in_required_part = leaf.field.required and leaf.path[:-1] in asked and leaf.path[-1] not in DIRECTIONS
    return leaf.path in (STANDARD, UNITS, TYPE) or leaf.path in asked or is_in_required_part


@cache
def _asked_for(subject: Subject) -> set[Path]:
    """The paths that an empty request is told to give.

    The schema's own marks are not enough: exposure is not marked as required, since `upwind` may stand in for it.
    """
    empty = {"standard": subject.standard, "units": "us", "site": {}, "structure": {"type": subject.type}}
    try:
        load(STANDARDS[subject.standard].schema, empty, US)
    except InvalidRequest as refusal:
        return {tuple(fault.pointer.split("/")[1:]) for fault in refusal.faults}
    return set()


def usual_columns(fields: Sequence[Field], subjects: Sequence[Subject]) -> Iterator[Field]:
    """The columns of the sheet of jobs.

    First come the name and the fields that most subjects require, then those that fewer require, and then the plain
    ones that a quarter or more of the standards have. The frames' spacing is last.
    """
    required = [field for field in fields if field.required_by or field.path in _FIRST]
    mostly_required = [
        field for field in required if field.path in _FIRST or 2 * len(field.required_by) >= len(subjects)
    ]
    yield from mostly_required
    yield from (field for field in required if field not in mostly_required)
    standard_count = len({subject.standard for subject in subjects})
    for field in fields:
        is_plain = (len(field.path) == 2 and ENTRY not in field.path) or field.path in _USUAL_PARTS
        is_common = 4 * len({subject.standard for subject in field.leaves}) >= standard_count
        if is_plain and is_common and field not in required:
            yield field
    yield from (field for field in fields if field.path == _FRAME_SPACING)
