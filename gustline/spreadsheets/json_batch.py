"""A batch in JSON: jobs, their defaults, and a sweep."""

import json
import math
from collections.abc import Mapping
from itertools import permutations, product
from typing import Any, NamedTuple

from gustline.core.errors import Fault, json_pointer, quoted
from gustline.core.json_text import MAX_NESTING, is_deeper, read_json
from gustline.spreadsheets.headings import Place
from gustline.spreadsheets.merging import Rows, bare_places, both_defaults, checked_defaults, merged, replaces
from gustline.spreadsheets.table import MAX_ROWS, MAX_UPLOAD_BYTES, Table, encodable, refusal

_PARTS = ("jobs", "defaults", "sweep")
_MAX_SWEPT = 20
_MAX_SHOWN = 80
_MAX_VALUES = 3_000_000  # which 32 MiB of real requests do not reach


class _Step(NamedTuple):
    """One value of one swept field."""

    place: Place
    value: Any
    text: str
    bare: list[Place]  # where the value has numbers with no unit


def read_json_batch(data: bytes, sent_defaults: Mapping[str, Any]) -> Table:
    _require_few_values(data)
    body = _body(read_json(data, max_bytes=MAX_UPLOAD_BYTES, max_nesting=MAX_NESTING + 2))
    defaults = both_defaults(sent_defaults, checked_defaults(body.get("defaults", {})), keep_idle_nulls=True)
    jobs = body.get("jobs", [])
    if not jobs and body.get("sweep"):
        jobs = [{}]  # the sweep is over the defaults alone
    sweep = _sweep(body.get("sweep", {}), len(jobs))
    bare_defaults = list(bare_places(defaults))
    rows = Rows()
    for number, (job, *steps) in enumerate(product(jobs, *sweep), 1):
        variant = "; ".join(step.text for step in steps)
        if not isinstance(job, dict):
            rows.add(number, {}, [Fault("", f"A job must be a JSON object, and this is {quoted(job)}.")], variant)
            continue
        # A null that removes nothing may be a number that went missing, so it is left for the engine to refuse.
        request = merged(defaults, job, keep_idle_nulls=True)
        faults = []
        shared = [place for place in bare_defaults if not replaces(job, place)]
        for step in steps:
            try:
                request = _with_value(request, step.place, step.value)
            except LookupError:
                faults.append(Fault(json_pointer(step.place), "The sweep names a list's entry that this job lacks."))
            shared = [place for place in shared if not _is_swept(place, step)] + step.bare
        rows.add(number, request, faults, variant)
        rows.note_shared_number(shared, defaults)
    return Table(rows.finished(), columns={}, notes=[])


def _require_few_values(data: bytes) -> None:
    """Bounds the memory that parsing takes. Every value follows a comma or an opening bracket."""
    if sum(data.count(mark) for mark in (b",", b"{", b"[")) > _MAX_VALUES:
        raise refusal(f"A JSON batch has at most {MAX_ROWS} rows and {_MAX_VALUES} values. Split it.")


def _body(document: Any) -> dict[str, Any]:
    body = document if isinstance(document, dict) else {"jobs": document}
    for name in body:
        if name not in _PARTS:
            detail = 'Unknown field. A batch has jobs, defaults and sweep: put requests in {"jobs": [...]}.'
            raise refusal(detail, json_pointer([name]))
    if not isinstance(body.get("jobs", []), list):
        raise refusal("Must be a list of requests, even of one.", "/jobs")
    return body


def _sweep(sweep: Any, job_count: int) -> list[list[_Step]]:
    """For each swept field, a step for each of its values."""
    if not isinstance(sweep, dict) or len(sweep) > _MAX_SWEPT:
        example = '{"site.wind_speed": [100, 120]}'
        raise refusal(f"Must be an object of at most {_MAX_SWEPT} lists, such as {example}.", "/sweep")
    places = {name: _swept_place(name, values) for name, values in sweep.items()}
    for (name, place), (other, other_place) in permutations(places.items(), 2):
        if other_place[: len(place)] == place:
            raise refusal(f"{quoted(other)} is swept twice: {quoted(name)} sets it too.", "/sweep")
    count = job_count * math.prod(len(values) for values in sweep.values())
    if count > MAX_ROWS:
        raise refusal(f"This makes {count} rows, and a batch has at most {MAX_ROWS}. Split it.")
    steps = []
    for name, place in places.items():
        steps.append(
            [_Step(place, value, _variant_text(name, value), list(bare_places(value, place))) for value in sweep[name]]
        )
    return steps


def _swept_place(name: str, values: Any) -> Place:
    """Where a swept field is. Refuses a name or a list of values that cannot be swept."""
    pointer = json_pointer(["sweep", name])
    parts = [part.strip() for part in encodable(name).split(".")]
    if not isinstance(values, list) or not values:
        raise refusal("Must be a list of at least one value.", pointer)
    is_dotted_path = len(name) <= _MAX_SHOWN and all(parts) and "[" not in name
    levels_left = max(MAX_NESTING - len(parts), 0)
    if not is_dotted_path or is_deeper(values, levels_left + 1):
        raise refusal("Give a field's dotted path, such as site.wind_speed or components.1.span.", pointer)
    place = tuple(int(part) - 1 if part.isdecimal() else part for part in parts)
    has_entry_zero = -1 in place
    if has_entry_zero or isinstance(place[0], int) or len(place) > MAX_NESTING:
        raise refusal("Number a list's entries from 1, as in components.1.span.", pointer)
    if place == ("units",):
        raise refusal("Units cannot be swept: every bare number would change its meaning.", pointer)
    return place


def _variant_text(name: str, value: Any) -> str:
    shown = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    if len(shown) > _MAX_SHOWN:
        shown = shown[:_MAX_SHOWN] + "..."
    return encodable(f"{name}={shown}")


def _is_swept(place: Place, step: _Step) -> bool:
    depth = len(step.place)
    return place[:depth] == step.place and replaces(step.value, place[depth:])


def _with_value(document: Any, place: Place, value: Any) -> Any:
    """A copy with the value merged in at that place. Raises LookupError for a list's entry that is not there."""
    if not place:
        return merged(document, value)
    name = place[0]
    rest = place[1:]
    if isinstance(name, int):
        if not isinstance(document, list):
            raise LookupError(name)
        return [*document[:name], _with_value(document[name], rest, value), *document[name + 1 :]]
    members = document if isinstance(document, dict) else {}
    if value is None and (not rest or name not in members):
        return {key: member for key, member in members.items() if key != name}
    return {**members, name: _with_value(members.get(name), rest, value)}
