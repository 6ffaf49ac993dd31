"""A schema as a tree of what a form shows."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any, Literal

from marshmallow import Schema, ValidationError, missing

from gustline.core.display import words
from gustline.core.units import Kind
from gustline.geometry.building import DIRECTIONS
from gustline.schema.fields import Choice, Flag, Many, Part, Quantity, Text, Variant, as_sent
from gustline.schema.request import PerDirection
from gustline.standards.standard import Standard
from gustline.wind.speeds import FASTEST_MILE, AveragingTime

Control = Literal[
    "fixed", "text", "number", "numbers", "names", "choice", "flag", "directions", "group", "overrides", "rows"
]

# By name, under any standard.
_COMMON = {"wind_speed", "wind_speed_source", "reference_pressure_source", "roof", "storey_heights", "shape", "section"}
_COMMON |= {"members", "name", "number", "prepared_by", "detail", "height", "wind", "wind_from", "return_period"}
# A schema's sections have no titles of their own.
_TITLES = {
    "wind_speed_basis": ("Speed on another basis", "If the speed has another averaging time or return period."),
    "building": ("The building that carries it", ""),
    "place": (
        "Place",
        "Where its centre line starts. With it, the member gets its stepped load, moment and reactions.",
    ),
    "overrides": ("Overrides", "Set a factor yourself. The report prints it with your reason."),
    "speed": ("Shared speed", "Converted for each standard. Leave it empty to give each its own."),
    "from": ("The speed given is", ""),
    "to": ("Convert it to", ""),
}
_AVERAGING = {"3": "3-second gust", "60": "1-minute mean", "600": "10-minute mean", "3600": "Hourly mean"}


@dataclass(frozen=True)
class Node:
    """`children` are a group's fields, the wind directions, or the kinds of row, which `selector` tells apart."""

    control: Control
    label: str
    help: str = ""
    clause: str = ""
    required: bool = False
    common: bool = False
    quantity: Kind | None = None
    default: Any = None
    choices: Mapping[str, str] = field(default_factory=dict)  # value → label; of a number, only suggestions
    children: Mapping[str, "Node"] = field(default_factory=dict)
    selector: str = ""
    most: int = 0  # of a list; a choice that has it is sent as a list
    source: Any = None  # the marshmallow field, or a group's schema
    is_partial: bool = False  # of a group: another part of the form may supply what its schema needs

    @property
    def is_section(self) -> bool:
        return self.control in ("group", "overrides", "rows")

    @property
    def one(self) -> "Node":
        """What holds one value: of an input by direction, either direction."""
        return self.children[DIRECTIONS[0]] if self.control == "directions" else self

    def kind_of(self, row: Any) -> str | None:
        return chosen(self.children, as_sent(row).get(self.selector)) if self.selector else ""

    def with_children(self, **children: "Node") -> "Node":
        return replace(self, children={**self.children, **children})


def chosen(names: Mapping[str, Any], typed: Any) -> str | None:
    """As the API reads a choice."""
    try:
        name: str = Choice("", names, required=True).deserialize(typed)
    except ValidationError:
        return None
    return name


def title(name: str) -> str:
    """A letter or a symbol keeps its case."""
    return words(name).capitalize() if name.islower() else words(name)


def group_of(schema: Schema, label: str, standard: Standard | None = None) -> Node:
    children = {name: node_of(each, name, standard) for name, each in schema.fields.items()}
    return Node("group", label, children=children, source=schema)


def node_of(source: Any, name: str, standard: Standard | None = None) -> Node:
    node = _bare(source, name, standard)
    clause = standard.clauses.get(source.clause, "") if standard else ""
    return replace(node, required=source.required, clause=clause, common=source.common or name in _COMMON)


def _bare(source: Any, name: str, standard: Standard | None) -> Node:
    if isinstance(source, Part):
        label, about = _TITLES.get(name, (title(name), ""))
        node = replace(group_of(source.schema, label, standard), help=about)
        return _overrides(node) if name == "overrides" else node
    label = source.label
    about = source.metadata["description"]
    if isinstance(source, Many):
        inner: Any = source.inner
        if isinstance(inner, Variant):
            kinds = {kind: group_of(schema, title(kind), standard) for kind, schema in inner.schemas.items()}
            return Node("rows", label, about, children=kinds, selector="type", most=source.most)
        if isinstance(inner, Part):
            row = group_of(inner.schema, label, standard)
            return Node("rows", label, about, children={"": row}, most=source.most)
        if isinstance(inner, Choice):
            return Node("choice", label, about, choices=_selections(inner.choices, source.most), most=source.most)
        if isinstance(inner, Text):
            return Node("names", label, about, most=source.most, source=source)
        return Node("numbers", label, about, quantity=inner.kind, most=source.most, source=source)
    if isinstance(source, PerDirection):
        one = _bare(source.one, name, standard)
        each = {str(wind): replace(one, label=f"{label}, {words(wind)}") for wind in DIRECTIONS}
        return Node("directions", label, about, children=each, source=source)
    default = None if source.load_default is missing else source.load_default
    node = Node("text", label, about, default=default, source=source)
    if isinstance(source, Choice):
        choices = {choice: title(choice) for choice in source.choices}
        return replace(node, control="fixed" if name in ("type", "standard", "units") else "choice", choices=choices)
    if isinstance(source, Flag):
        default = None if default is None else str(default).lower()
        return replace(node, control="flag", choices={"true": "Yes", "false": "No"}, default=default)
    if isinstance(source, AveragingTime):
        return replace(node, control="number", choices=_AVERAGING | {words(FASTEST_MILE): "Fastest mile"})
    if isinstance(source, Quantity):
        return replace(node, control="number", quantity=source.kind)
    assert isinstance(source, Text), f"A form has no control for {name}"
    return node


def _selections(choices: list[str], most: int) -> dict[str, str]:
    """Each way to pick from a short list, as the options of one menu."""
    picks = [pick for count in range(1, most + 1) for pick in combinations(choices, count)]
    return {"; ".join(pick): title(" and ".join(pick)) for pick in picks}


def _overrides(node: Node) -> Node:
    factors = {
        symbol: replace(factor, label=f"{words(symbol)}: {factor.children['value'].label}").with_children(
            value=replace(factor.children["value"], label="Value")
        )
        for symbol, factor in node.children.items()
    }
    return replace(node, control="overrides", children=factors)


def arranged(group: Node, draft: Mapping[str, Any]) -> tuple[dict[str, Node], dict[str, Node]]:
    """The fields to show, and those to fold away."""
    needed = _needed(group, draft)
    first, folded = {}, {}
    for name, node in group.children.items():
        if node.required or node.common or name in needed or node.control == "fixed":
            first[name] = replace(node, required=node.required or (name in needed and not group.is_partial))
        else:
            folded[name] = node
    return first, folded


def _needed(group: Node, draft: Mapping[str, Any]) -> set[str]:
    """The schema is asked what it lacks when it has only the choices, so the form has no conditions of its own."""
    if group.source is None:
        return set()
    choices = {
        name: draft[name]
        for name, node in group.children.items()
        if node.one.control in ("choice", "fixed") and draft.get(name)
    }
    faults = group.source.validate(choices)
    # A needed choice stays in its place once it is made.
    made = {name for name in choices if name in group.source.validate({k: choices[k] for k in choices if k != name})}
    return set(faults.keys() - choices.keys()) | made
