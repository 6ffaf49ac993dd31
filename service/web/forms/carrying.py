"""What a draft keeps when its standard or its structure changes. A value is kept only where it means the same."""

from typing import Any, NamedTuple

from gustline.core.display import words
from gustline.core.units import UNIT_SYSTEMS
from service.web.forms.drafts import Draft, Leaf, holds_something, leaves, with_units_written
from service.web.forms.nodes import Node

# These are at one standard's load level, or name one of its zones.
_OF_ONE_STANDARD = ("wind", "wind_reversed", "zone")
_WITH_OWN_VALUES = ("load_effects", "opening_schedule")
_SPEED = ("wind_speed", "wind_speed_source", "wind_speed_basis")


class Carried(NamedTuple):
    draft: Draft
    to_check: list[str]  # the labels of choices that were kept, but that the new standard may define otherwise


def to_standard(old: Node, new: Node, draft: Draft) -> Carried:
    """What of a draft in the `old` standard's tree can be kept in the `new` one's."""
    # A speed that states its own averaging time and return period is converted by whichever standard gets it.
    basis = draft.get("site", {}).get("wind_speed_basis", {})
    has_basis = bool(basis.get("averaging") and basis.get("return_period"))
    to_check: list[str] = []

    # Each of these gives None for what cannot be kept.
    def carry(before: Node, after: Node | None, value: Any, path: tuple[str, ...]) -> Any:
        if after is None or before.is_section != after.is_section:
            return None
        if isinstance(value, list):
            return carry_rows(before, after, value, path)
        if isinstance(value, dict):
            return carry_group(before, after, value, path)
        return carry_text(before, after, value, path)

    def carry_rows(before: Node, after: Node, rows: list[Any], path: tuple[str, ...]) -> list[Any] | None:
        kept = []
        for row in rows:
            kind = before.kind_of(row) or ""
            kept.append(carry(before.children[kind], after.children.get(kind), row, path))
        if None in kept or not any(holds_something(row) for row in kept):
            return None
        return kept

    def carry_group(before: Node, after: Node, group: Draft, path: tuple[str, ...]) -> Draft | None:
        kept = {}
        for name, value in group.items():
            carried = carry(before.children[name], after.children.get(name), value, (*path, name))
            if carried is not None:
                kept[name] = carried
        return kept or None

    def carry_text(before: Node, after: Node, text: str, path: tuple[str, ...]) -> str | None:
        if path[0] == "site" and path[1] in _SPEED:
            return text if has_basis else None
        if not text or not _means_the_same(before, after, text, path):
            return None
        if after.one.control == "choice" and path[0] in ("site", "structure") and "roof" not in path:
            to_check.append(after.label)
        return text

    carried_draft = carry(old, new, draft, ()) or {}
    return Carried(carried_draft, list(dict.fromkeys(to_check)))


def _means_the_same(before: Node, after: Node, value: str, path: tuple[str, ...]) -> bool:
    old = before.one
    new = after.one
    if (old.control, old.quantity) != (new.control, new.quantity):
        return False
    if old.control == "fixed":
        return True
    if path[0] in ("options", "overrides") or (path[0] in _WITH_OWN_VALUES and path[-1] in _OF_ONE_STANDARD):
        return False
    if old.control == "choice" and value not in new.choices:
        return False
    is_defined_alike = (before.label, before.help, old.choices) == (after.label, after.help, new.choices)
    if path[0] == "site":
        # The ground's sizes are facts. Its speeds, pressures and factors are each standard's own.
        is_size = old.quantity == "length" and before.label == after.label
        return is_size or (old.control in ("choice", "flag") and is_defined_alike)
    # A letter or a numeral, such as B or II, is a class that each standard defines. A plain word is not.
    is_letter = old.control == "choice" and not value.replace("_", "").islower()
    return is_defined_alike or not is_letter


def dropped(old: Node, draft: Draft, new: Node, kept: Draft) -> list[str]:
    """Names each input of `draft` that `kept` lacks, with its value, so that it can be entered again."""
    staying = {leaf.pointer for leaf in leaves(new, kept)}
    written = with_units_written(old, draft, UNIT_SYSTEMS[draft["units"]])
    return [_described(leaf) for leaf in leaves(old, written) if leaf.pointer not in staying]


def _described(leaf: Leaf) -> str:
    *parents, _ = leaf.pointer.split("/")
    label = leaf.node.label
    if "overrides" in parents:
        label = f"Override of {words(parents[-1])}, {label.lower()}"
    return f"{label}: {leaf.shown}"
