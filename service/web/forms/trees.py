"""The tree of each form, from the registry."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from gustline import STANDARDS
from gustline.engine import comparison_request
from gustline.engine.speed_conversion import SCHEMA as CONVERSION_SCHEMA
from gustline.schema.fields import Text
from gustline.schema.framing import FramedBuilding
from gustline.schema.request import components_field
from service.web.forms.nodes import Node, group_of, node_of, title

STRUCTURE_TYPES = {name: title(name) for standard in STANDARDS.values() for name in standard.structures}
SITE_NAME = Text("Name of the site", max_length=80, required=True)

_LAST = ("components", "opening_schedule", "load_effects", "overrides", "project", "report", "include")
_NEVER_FOLDED = ("project", "report", "speed")
_FIXED = Node("fixed", "")
_ALWAYS_SHARED = set(FramedBuilding().fields)


def _root(children: dict[str, Node]) -> Node:
    ordered = {name: node for name, node in children.items() if name not in _LAST}
    ordered |= {name: children[name] for name in _LAST if name in children}
    for name in _NEVER_FOLDED:
        if name in ordered:
            ordered[name] = replace(ordered[name], common=True)
    return Node("group", "", children=ordered)


def _put_first(children: Mapping[str, Node], *names: str) -> dict[str, Node]:
    return {**{name: children[name] for name in names}, **children}


@cache
def _structure(standard_id: str, kind: str) -> Node:
    standard = STANDARDS[standard_id]
    variant: Any = standard.schema.fields["structure"]
    return replace(group_of(variant.schemas[kind], title(kind), standard), required=True)


@cache
def calculation(standard_id: str, kind: str) -> Node:
    standard = STANDARDS[standard_id]
    parts = {
        name: _structure(standard_id, kind) if name == "structure" else node_of(field, name, standard)
        for name, field in standard.schema.fields.items()
    }
    if options := parts.get("options"):
        if len(standard.structures.get(kind, ())) > 1:
            options = options.with_children(procedure=replace(options.children["procedure"], common=True))
        parts["options"] = replace(options, common=any(node.common for node in options.children.values()))
    return _root(_put_first(parts, "site", "structure"))


def _site(standard_id: str) -> Node:
    standard = STANDARDS[standard_id]
    return node_of(standard.schema.fields["site"], "site", standard)


@cache
def saved_site(standard_id: str) -> Node:
    about = Node("group", "Saved site", required=True, children={"name": node_of(SITE_NAME, "name")})
    return _root({"standard": _FIXED, "units": _FIXED, "about": about, "site": _site(standard_id)})


@cache
def speed_conversion() -> Node:
    whole = group_of(CONVERSION_SCHEMA, "")
    whole = whole.with_children(speed=replace(whole.children["speed"], help="At 10 m over open country."))
    return replace(whole, children=_put_first(whole.children, "speed", "from", "to"))


@cache
def comparison(kind: str) -> Node:
    fields = comparison_request.SCHEMA.fields
    structures = [_structure(standard.id, kind) for standard in STANDARDS.values() if kind in standard.structures]
    shared = _shared(structures)
    entries = {standard_id: _entry(standard_id, shared, kind) for standard_id in STANDARDS}
    about = "Two or more. The first is the one that the others are measured against."
    most = comparison_request.MAX_ENTRIES
    standards = Node("rows", "Standards", about, required=True, children=entries, selector="standard", most=most)
    parts = {name: node_of(fields[name], name) for name in ("units", "speed", "project", "report", "include")}
    parts["speed"] = replace(parts["speed"], children=_put_first(parts["speed"].children, "value"))
    components = node_of(components_field(), "components")
    return _root({"structure": shared, **parts, "standards": standards, "components": components})


def _shared(structures: Sequence[Node]) -> Node:
    """The fields that every standard with such a structure has."""
    merged = _merged(structures)
    names = [
        name
        for name in merged.children
        if name in _ALWAYS_SHARED or all(name in structure.children for structure in structures)
    ]
    return replace(merged, children={name: merged.children[name] for name in names}, is_partial=True)


def _merged(nodes: Sequence[Node]) -> Node:
    """One node for several. It takes whatever any of them takes, and says only what all of them say."""
    first = nodes[0]
    choices: dict[str, str] = {}
    children: dict[str, list[Node]] = defaultdict(list)
    for node in nodes:
        choices.update(node.choices)
        for name, child in node.children.items():
            children[name].append(child)
    return replace(
        first,
        help=first.help if all(node.help == first.help for node in nodes) else "",
        clause="",
        default=first.default if all(node.default == first.default for node in nodes) else None,
        required=all(node.required for node in nodes),
        choices=choices,
        children={name: _merged(alike) for name, alike in children.items()},
    )


def _entry(standard_id: str, shared: Node, kind: str) -> Node:
    """One standard's row in a comparison, with the fields that `shared` does not cover."""
    standard = STANDARDS[standard_id]
    site = _site(standard_id)
    fields = comparison_request.Entry().fields
    parts = {"standard": _FIXED, "site": replace(site, is_partial=True)}
    if speed := site.children.get("wind_speed"):
        speed = replace(speed, required=False, help=f"{speed.help} Leave it empty to take the shared speed.")
        source = replace(site.children["wind_speed_source"], common=False)
        parts["site"] = parts["site"].with_children(wind_speed=speed, wind_speed_source=source)
    has_kind = kind in standard.structures
    single = calculation(standard_id, kind if has_kind else next(iter(standard.structures)))
    if has_kind:
        own = {
            name: replace(node, required=False, common=False) if name in shared.children else node
            for name, node in single.children["structure"].children.items()
            if name not in _ALWAYS_SHARED
        }
        is_needed = any(node.required for node in own.values())
        parts["structure"] = Node("group", "Structure, under this standard", common=is_needed, children=own)
    parts |= {name: single.children[name] for name in ("options", "overrides") if name in single.children}
    parts |= {name: node_of(fields[name], name) for name in ("label", "own_speed")}
    return Node("group", standard.title, children=parts)
