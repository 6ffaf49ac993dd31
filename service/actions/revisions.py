"""A revision is a new job that supersedes an earlier one, and prints what changed."""

import json
from collections.abc import Iterable
from typing import Any

from gustline import spreadsheets
from gustline.backend.store.records import Revision
from gustline.core.display import words
from gustline.core.errors import Fault, InvalidRequest
from gustline.core.terms import significant
from gustline.engine.differences import differences
from gustline.engine.dispatch import Answer
from gustline.schema.fields import clean_text
from service.auth.access import may_read, require_managing
from service.core.context import context

_MOST_CHANGES = 60
_LONGEST_TEXT = 200
_LOADS = {
    "base_shear": ("Base shear", "force"),
    "overturning_moment": ("Overturning", "moment"),
    "base_moment": ("Base moment", "moment"),
    "tipping_moment": ("Tipping moment", "moment"),
    "uplift": ("Uplift", "force"),
    "cladding_positive": ("Greatest cladding pressure", "pressure"),
    "cladding_negative": ("Greatest cladding suction", "pressure"),
}


def revision_of(earlier_id: str, request: Any, result: Answer) -> Revision:
    """What a new request changes in an earlier job's inputs and loads. Refuses a job that cannot be revised."""
    store = context().jobs
    earlier = store.get(earlier_id)
    if not (earlier and may_read(earlier) and earlier.report_sha256):
        raise refusal_to_revise(None)
    require_managing(earlier)
    earlier_request = store.part(earlier.id, "request")
    earlier_result = store.part(earlier.id, "result")
    if not (earlier_request and earlier_result):  # it was deleted meanwhile
        raise refusal_to_revise(None)
    inputs = [
        [_dotted(path), _text(before), _text(after)]
        for path, before, after in differences(json.loads(earlier_request), request)
    ]
    return {
        "supersedes": earlier.id,
        "issued": (earlier.finished_at or "")[:10],
        "inputs": inputs[:_MOST_CHANGES],
        "more_inputs": max(0, len(inputs) - _MOST_CHANGES),
        "loads": _changed_loads(json.loads(earlier_result), result),
    }


def refusal_to_revise(latest_id: str | None) -> InvalidRequest:
    """The refusal for a job whose latest revision is this one, or, with None, for a job that has no report."""
    if latest_id is None:
        detail = "Give the id of a job that has a report."
    else:
        detail = f"That job has a revision already, and has one at a time. Revise job {latest_id}."
    return InvalidRequest(Fault("/supersedes", f"Query parameter: {detail}"))


def _dotted(path: Iterable[str | int]) -> str:
    """A field's path as a report prints it, with the items of a list counted from 1."""
    return ".".join(str(part + 1) if isinstance(part, int) else part for part in path)


def _text(value: Any) -> str:
    if value is None:
        return "–"
    text = clean_text(value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))
    return text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 1] + "…"


def _changed_loads(earlier_result: Answer, result: Answer) -> list[list[str]]:
    earlier_figures = spreadsheets.figures(earlier_result)
    figures = spreadsheets.figures(result)
    rows = []
    for key, (label, kind) in _LOADS.items():
        before = _load_text(earlier_figures, key, kind)
        after = _load_text(figures, key, kind)
        if before != after:
            rows.append([label, before, after])
    earlier_torsions = _torsions(earlier_result, earlier_figures)
    torsions = _torsions(result, figures)
    for label in earlier_torsions | torsions:
        before, after = earlier_torsions.get(label, "–"), torsions.get(label, "–")
        if before != after:
            rows.append([label, before, after])
    return rows


def _torsions(result: Any, figures: dict[str, Any]) -> dict[str, str]:
    """Each direction's greatest torsion as text, by its label. A summary's figures have none."""
    greatest: dict[str, float] = {}
    for total in result["totals"]:
        if torsion := abs(total.get("torsion") or 0.0):
            label = f"Torsion, wind {words(total['direction'])}"
            greatest[label] = max(greatest.get(label, 0.0), torsion)
    return {label: _load_text(figures | {"torsion": value}, "torsion", "moment") for label, value in greatest.items()}


def _load_text(figures: dict[str, Any], key: str, kind: str) -> str:
    if key not in figures:
        return "–"
    return f"{significant(figures[key], 4)} {figures[f'{kind}_unit']}, {figures['load_level']}"
