"""What an exported file says of itself, so that it can be understood apart from its report."""

from typing import NamedTuple

from gustline.core.result import Result
from gustline.core.terms import significant
from gustline.exports import Origin


class Note(NamedTuple):
    label: str
    text: str


def about(result: Result, origin: Origin) -> list[Note]:
    """Where the loads come from, and their level. Any notice that they are not current comes first."""
    project = result["project"]
    level, other_level = result["load_levels"][:2]
    to_other_level = f"For {other_level['name']} level, multiply them by {significant(other_level['factor'])}."
    notes = [
        Note("Not current", origin.notice),
        Note("Project", project.get("name", "")),
        Note("Project number", project.get("number", "")),
        Note("Revision", project.get("revision", "")),
        Note("Standard", result["title"]),
        Note("Load level", f"The loads are at {level['name']} level. {to_other_level}"),
        Note("Calculated by", f"Gustline {result['engine_version']}. This file carries no stamp or seal."),
        Note("Job", origin.job_id or "None. It was made from a file, so check that no later revision replaces that."),
    ]
    return [note for note in notes if note.text]


def cautions(result: Result) -> list[Note]:
    """The result's warnings, and the factors that the engineer set."""
    notes = [Note("Warning", warning["message"]) for warning in result["warnings"]]
    for override in result["overrides"]:
        value = f"{override['value']:g} {override['unit']}".strip()
        notes.append(Note("Override", f"{override['symbol']} = {value}: {override['reason']}"))
    return notes
