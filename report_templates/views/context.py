"""The variables that the templates are given, for a report and for a preview alike."""

from itertools import groupby
from typing import Any, NamedTuple

from gustline import Result
from gustline.core.display import Display, words
from gustline.core.result import Step
from gustline.engine.comparison import Comparison
from gustline.engine.dispatch import Answer
from gustline.engine.table_checks import tables_used
from gustline.wind import speeds
from report_templates.views.cladding import CladdingView
from report_templates.views.cladding_members import CladdingMembersView
from report_templates.views.combinations import CombinationsView
from report_templates.views.comparison import ComparisonView
from report_templates.views.loads import LoadsView
from report_templates.views.main_system import MainSystemView
from report_templates.views.structure import StructureView


class Storm(NamedTuple):
    """The loads of the design wind, or of a tornado."""

    main: LoadsView
    cladding: CladdingView
    captions: dict[str, str]


class WorkingSection(NamedTuple):
    title: str
    steps: list[Step]


def common_context(answer: Answer, display: Display) -> dict[str, Any]:
    """What the templates need of a result and of a comparison alike."""
    used_tables = tables_used(answer)
    return {
        "result": answer,
        "project": answer["project"],
        "used_tables": used_tables,
        "checked_tables": [table for table in used_tables if table["checked"]],
        "units": display.units,
        "number": display.number,
        "quantity": display.quantity,
    }


def result_context(result: Result, display: Display, detail: str) -> dict[str, Any]:
    """What the templates need of one standard's result."""
    wind = _storm(result, display)
    tornado = None
    if result["tornado"]:
        tornado = _storm({**result, **result["tornado"], "main_zones": []}, display)
    method = wind.main.name.lower() if result["shape"] else f"{words(result['procedure'])} procedure"
    return {
        "kind": f"{result['hazard'].capitalize()} load calculation",
        "subtitle": f"{result['title']}, {method}",
        "hazard": result["hazard"],
        "working": working_sections(result["steps"], detail),
        "level": result["load_levels"][0],
        "other_level": result["load_levels"][1],
        "wind": wind,
        "tornado": tornado,
        "cladding_members": CladdingMembersView(result, display),
        "combinations": CombinationsView(result),
    }


def comparison_context(comparison: Comparison, display: Display, detail: str) -> dict[str, Any]:
    """What the templates need of a comparison of standards."""
    return {
        "kind": "Load comparison",
        "subtitle": f"{len(comparison['results'])} standards, at strength level",
        "conversion_section": speeds.SECTION,
        "view": ComparisonView(comparison, display),
        "structure": _storm(comparison["results"][0], display).main,
        "context_of": lambda result: result_context(result, display, detail),
    }


def working_sections(steps: list[Step], detail: str) -> list[WorkingSection]:
    """The steps to print, under their headings. Only the full report has the minor ones."""
    printed = [step for step in steps if detail == "full" or not step["minor"]]
    return [WorkingSection(title, list(group)) for title, group in groupby(printed, key=lambda step: step["section"])]


def _storm(result: Result, display: Display) -> Storm:
    view_class = StructureView if result["shape"] else MainSystemView
    return Storm(view_class(result, display), CladdingView(result, display), result["captions"])
