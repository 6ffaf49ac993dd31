"""A draft is a request as it is typed: the same nesting, with text at every leaf, and its empty rows kept."""

import json
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from marshmallow import ValidationError

from gustline.core.errors import Fault, InvalidRequest
from gustline.core.units import US, Kind, UnitSystem, with_unit
from gustline.schema.quantities import parse_quantity
from service.web.forms.nodes import Node, chosen

Draft = dict[str, Any]

_MOST_DEPTH = 12
# A comma with no space after it may be a decimal comma, so it is left for the field to refuse.
_SEPARATOR = re.compile(r";|,\s")
_REPEAT = re.compile(r"([1-9]\d{0,2}) ?[x×*] ?(.+)", re.ASCII | re.IGNORECASE)
# Within what the engine forgives at a limit, so that 25 m in feet is still 25 m.
_CONVERSION_TOLERANCE = 6e-10


class Leaf(NamedTuple):
    pointer: str
    node: Node
    text: str

    @property
    def shown(self) -> str:
        """The text as the form shows it: of a choice, its label."""
        return self.node.one.choices.get(self.text, self.text)


def unreadable() -> InvalidRequest:
    return InvalidRequest(Fault("", "This form cannot be read. Reload the page."))


def posted(form: Mapping[str, str]) -> Draft:
    """The draft in a posted form, whose inputs are named by their JSON pointers."""
    draft: Draft = {}
    for pointer, text in form.items():
        if pointer.startswith("/"):
            *parents, name = pointer[1:].split("/", _MOST_DEPTH)
            section = draft
            for parent in parents:
                section = section.setdefault(parent, {})
                if not isinstance(section, dict):
                    raise unreadable()
            section[name] = text
    return {name: _with_lists(value) for name, value in draft.items()}


def _with_lists(value: Any) -> Any:
    """Turns each dict whose keys are "0", "1" and so on into a list."""
    if not isinstance(value, dict):
        return value
    members = {name: _with_lists(member) for name, member in value.items()}
    is_numbered = list(members) == [str(index) for index in range(len(members))]
    return list(members.values()) if is_numbered else members


def _map_leaves(
    node: Node, value: Any, change: Callable[[Node, Any], Any], lost: list[str] | None = None, path: str = ""
) -> Any:
    """A copy of `value` with each leaf changed. What the tree has no place for is left out, and named in `lost`."""
    if lost is None:
        lost = []
    if node.control == "rows":
        rows = _fitting_rows(node, value)
        if not isinstance(value, list) or len(rows) < len(value):
            lost.append(path)
        return [_map_leaves(row_node, row, change, lost, path) for row_node, row in rows]
    if node.is_section or (node.control == "directions" and isinstance(value, Mapping)):
        if not isinstance(value, Mapping):
            lost.append(path)
            return {}
        prefix = f"{path}." if path else ""
        lost += [prefix + name for name in value if name not in node.children]
        return {
            name: _map_leaves(child, value[name], change, lost, prefix + name)
            for name, child in node.children.items()
            if value.get(name) is not None
        }
    return change(node.one, value)


def _fitting_rows(node: Node, rows: Any) -> list[tuple[Node, Any]]:
    """The rows that the form has room and a kind for, each after the node of its kind."""
    if not isinstance(rows, list):
        return []
    fitting = []
    for row in rows[: node.most]:
        kind = node.kind_of(row)
        if kind is not None:
            # The kind may have been sent in another spelling.
            respelled = {**row, node.selector: kind} if kind else row
            fitting.append((node.children[kind], respelled))
    return fitting


def leaves(node: Node, draft: Any, pointer: str = "") -> Iterator[Leaf]:
    """Each input of the draft that holds something."""
    if isinstance(draft, list):
        for index, row in enumerate(draft):
            yield from leaves(node.children[node.kind_of(row) or ""], row, f"{pointer}/{index}")
    elif isinstance(draft, dict):
        for name, value in draft.items():
            yield from leaves(node.children[name], value, f"{pointer}/{name}")
    elif draft and node.control != "fixed":
        yield Leaf(pointer, node, draft)


def holds_something(draft: Any, names: Iterable[str] | None = None) -> bool:
    """Whether anything is typed in the draft, or in its named parts. A row counts even while it is empty."""
    if not isinstance(draft, dict):
        return bool(draft)
    if names is None:
        names = draft.keys()
    return any(holds_something(draft.get(name)) for name in names)


def draft_of(tree: Node, request: Any, lost: list[str] | None = None) -> Draft:
    """The draft of any document, valid or not: neither a batch's failed row nor a posted form has passed a schema."""
    draft: Draft = _map_leaves(tree, request, _as_text, lost)
    return draft


def _as_text(node: Node, value: Any) -> str:
    if node.control == "numbers" and isinstance(value, list):
        return _joined([_plain(item) for item in value])
    if node.control == "names" and isinstance(value, list):
        return "; ".join(_plain(item) for item in value)
    if node.control == "choice" and node.most and isinstance(value, list):
        return "; ".join(chosen(node.choices, item) or _plain(item) for item in value)
    if node.control in ("choice", "fixed") and node.source:
        try:
            return str(node.source.deserialize(value))
        except ValidationError:
            pass
    return _plain(value)


def _plain(value: Any) -> str:
    # An input would drop a line break, and join the words on either side.
    return re.sub(r"[\r\n]+", " ", value) if isinstance(value, str) else json.dumps(value)


def _joined(items: list[str]) -> str:
    """A list of numbers as one line, in which three or more that are alike are written as "3 × 12"."""
    parts = []
    for item, run in groupby(items):
        count = len(list(run))
        if 2 < count < 1000:
            parts.append(f"{count} × {item}")
        else:
            parts += [item] * count
    return "; ".join(parts)


def _items(node: Node, text: str) -> list[str]:
    """Splits a line of numbers. It stops once there are too many, which is enough for the field to refuse them."""
    items: list[str] = []
    for untrimmed in _SEPARATOR.split(text):
        part = untrimmed.strip()
        if repeat := _REPEAT.fullmatch(part):
            count, item = repeat.groups()
            items += [item] * int(count)
        elif part:
            items.append(part)
        if len(items) > node.most:
            break
    return items


def _bare_number(text: str) -> float | None:
    """The number, if the text is one with no unit."""
    try:
        number = parse_quantity(text, None, US)
    except ValueError:
        return None
    return number if math.isfinite(number) and abs(number) < 1e15 else None


def request_of(node: Node, draft: Any) -> Any:
    """The request that a draft stands for. What is empty is left out, for the schema to default or ask for."""
    if node.control == "rows":
        rows = [request_of(node.children[node.kind_of(row) or ""], row) for row in draft or []]
        # Only from the end, since a fault points at its row by number.
        while rows and rows[-1] == {}:
            rows.pop()
        return rows
    if node.is_section or isinstance(draft, dict):
        values = {name: request_of(child, (draft or {}).get(name)) for name, child in node.children.items()}
        return {name: value for name, value in values.items() if _is_sent(node.children[name], value)}
    text = (draft or "").strip()
    control = node.one.control
    if control == "numbers":
        return [_number_or_text(item) for item in _items(node, text)]
    if control == "names" or (control == "choice" and node.most):
        return [item.strip() for item in text.rstrip(";").split(";")] if text else []
    if control == "flag":
        return {"true": True, "false": False}.get(text, text)
    return _number_or_text(text) if control == "number" else text


def _is_sent(node: Node, value: Any) -> bool:
    """A required section or list is sent even if it is empty, so that the schema names what it lacks."""
    if value in ([], {}):
        return node.required
    return bool(value != "")


def _number_or_text(text: str) -> float | str:
    number = _bare_number(text)
    if number is None:
        return text
    return int(number) if number.is_integer() else number


def _with_numbers(tree: Node, draft: Draft, change: Callable[[float, Kind], str]) -> Draft:
    """Changes each quantity that was typed with no unit. One that was typed with its unit is right in either system."""

    def change_item(text: str, kind: Kind) -> str:
        number = _bare_number(text)
        return text if number is None else change(number, kind)

    def change_leaf(node: Node, text: str) -> str:
        if not node.quantity:
            return text
        if node.control == "numbers":
            return _joined([change_item(item, node.quantity) for item in _items(node, text)])
        return change_item(text, node.quantity)

    changed: Draft = _map_leaves(tree, draft, change_leaf)
    return changed


def in_units(tree: Node, draft: Draft, old: UnitSystem, new: UnitSystem) -> Draft:
    """The draft in another system of units."""

    def convert(number: float, kind: Kind) -> str:
        in_us_units = number / old.from_us(1, kind)
        return _short(new.from_us(in_us_units, kind))

    return _with_numbers(tree, draft, convert) | {"units": new.id}


def with_units_written(tree: Node, draft: Draft, units: UnitSystem) -> Draft:
    """The draft with its unit written after each bare quantity."""
    return _with_numbers(tree, draft, lambda number, kind: with_unit(f"{number:.15g}", units.label(kind)))


def _short(number: float) -> str:
    """The fewest digits that are the same value, so that converting back gives what was typed."""
    for digits in range(1, 18):
        rounded = float(f"{number:.{digits}g}")
        if math.isclose(rounded, number, rel_tol=_CONVERSION_TOLERANCE):
            break
    return f"{rounded:.15g}"


def spelled_as_before(request: Any, before: Any, before_as_sent: Any) -> Any:
    """Gives each value that has not changed the spelling in which it was first sent.

    `before` is the earlier request as the form would send it. A revision prints what changed, and a "b" that the form
    has turned into "B" has not.
    """
    if request == before:
        return before_as_sent
    if not all(isinstance(value, dict) for value in (request, before, before_as_sent)):
        return request
    respelled = dict(request)
    for name, value in request.items():
        if name in before and name in before_as_sent:
            respelled[name] = spelled_as_before(value, before[name], before_as_sent[name])
    return respelled
