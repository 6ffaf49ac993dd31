"""Every load case of `totals` at each level, with its signs, in each of its senses: the result's `diaphragm_loads`.

A case's figures are the greatest of its loadings, as in `totals`, so a case need not be any one loading.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from gustline.core.result import WindKey
from gustline.core.worksheet import Worksheet
from gustline.geometry.building import Building
from gustline.loads.actions import ROUND_OFF, Action, WindAxes
from gustline.loads.loading_rows import Image, images
from gustline.loads.loadings import wind_axis, wind_key
from gustline.loads.overall import Overall, under_rule
from gustline.loads.partial_loading import PartialCase, PartialCases

_VARIANT_NAMES = ("", "alt", "alt2", "alt3")


class _Loads(NamedTuple):
    """One wind's loads at each level, in its own axes: downwind, to the left, and anticlockwise from above."""

    along: list[float]
    across: list[float]
    torsions: list[float]
    variant: str


class _Sense(NamedTuple):
    """Loads at each level in the building's axes. `name` tells them from the other senses of their load case."""

    name: str
    force_x: list[float]
    force_y: list[float]
    moment_z: list[float]


class _Case(NamedTuple):
    design_case: str
    wind: WindKey | None  # None on both axes
    sense: _Sense


def add_diaphragm_loads(sheet: Worksheet, winds: Sequence[Overall], partial_cases: PartialCases | None) -> None:
    building = winds[0].base.building
    if building is None:
        return
    divisor = sheet.units.force_divisor
    cases: list[_Case] = []
    for overall in winds:
        key = wind_key(overall.loadings.wind)
        cases += [_Case(overall.loadings.case, key, sense) for sense in _senses(overall, _variants(overall, divisor))]
        if partial_cases:
            for case in partial_cases.cases_of(overall):
                cases += _partial(partial_cases, case, overall, divisor)
    order = list(dict.fromkeys(total["case"] for total in sheet.result["totals"]))
    for written in sorted(cases, key=lambda case: order.index(case.design_case)):
        _add_rows(sheet, building, written)


def _variants(overall: Overall, force_divisor: float) -> list[_Loads]:
    """The wind's greatest loads, and then those that act the other way and that no mirror image gives."""
    axes = WindAxes(overall.base, overall.loadings, force_divisor)
    walls = under_rule(overall.rule, axes.actions(overall.loadings.loads, by_storey=True))
    wholes = [walls + case.actions for case in overall.roof_cases]
    noise = ROUND_OFF * sum(abs(action.along) + abs(action.across) + abs(action.up) for action in wholes[0])

    side_forces = [_at_levels(axes, whole, [action.across for action in whole]) for whole in wholes]
    twists = [_at_levels(axes, whole, [_twist(action) for action in whole]) for whole in wholes]
    along = [level.force for level in overall.levels]
    across = max(side_forces, key=lambda forces: abs(sum(forces))) if overall.side_force else [0.0] * len(along)
    torsions = _scaled(overall.torsions, overall.torsion_sense)
    # Every pair is written, since the greatest side force and the greatest torsion may be of different roof cases.
    pairs = product(
        _with_opposite(across, side_forces, noise),
        _with_opposite(torsions, twists, noise * (overall.base.length + overall.base.width)),
    )
    variants = [_Loads(along, *pair, name) for pair, name in zip(pairs, _VARIANT_NAMES, strict=False)]
    if overall.loadings.twists_either_way:
        variants += [
            loads._replace(torsions=_scaled(loads.torsions, -1), variant=_joined(loads.variant, "turned"))
            for loads in variants
        ]
    return variants


def _twist(action: Action) -> float:
    return action.across * action.x - action.along * action.y


def _at_levels(axes: WindAxes, actions: list[Action], values: list[float]) -> list[float]:
    return [level.force for level in axes.lump(actions, values)]


def _with_opposite(greatest: list[float], by_roof_case: list[list[float]], noise: float) -> list[list[float]]:
    """`greatest`, and the loads of the roof case that acts most against it, if any does."""
    sense = math.copysign(1.0, sum(greatest))
    least = min(by_roof_case, key=lambda loads: sense * sum(loads))
    return [greatest, least] if any(greatest) and sense * sum(least) < -noise else [greatest]


def _senses(overall: Overall, variants: list[_Loads]) -> Iterator[_Sense]:
    """Each variant in each of the wind's mirror images.

    A free roof can be pushed upwind. Where no mirror image stands for that, its load is written out reversed.
    """
    mirror_images = list(images(overall.loadings))
    has_one_sense = len({image.sense for image in mirror_images}) == 1
    if overall.loadings.is_free_roof and has_one_sense and any(case.push < 0 for case in overall.roof_cases):
        variants = variants + [
            loads._replace(along=_scaled(loads.along, -1), variant=_joined(loads.variant, "reversed"))
            for loads in variants
        ]
    for image, loads in product(mirror_images, variants):
        yield _in_building_axes(overall, image, loads)


def _in_building_axes(overall: Overall, image: Image, loads: _Loads) -> _Sense:
    dx, dy = wind_axis(overall.loadings.wind)
    sign_x = -1 if image.flips_x else 1
    sign_y = -1 if image.flips_y else 1
    forces = list(zip(loads.along, loads.across, strict=True))
    heading = ("+" if image.sense > 0 else "-") + ("X" if dx else "Y")
    return _Sense(
        name=_joined(heading, image.corner or "", loads.variant),
        force_x=[sign_x * (along * dx - across * dy) for along, across in forces],
        force_y=[sign_y * (along * dy + across * dx) for along, across in forces],
        moment_z=_scaled(loads.torsions, sign_x * sign_y),
    )


def _partial(partial_cases: PartialCases, case: PartialCase, own: Overall, force_divisor: float) -> Iterator[_Case]:
    """A share of the full wind. A case on both axes is written once, with the wind along the length."""
    key = wind_key(own.loadings.wind)
    if not case.both_axes:
        for sense in _senses(own, _variants(own, force_divisor)):
            for placed in _off_centre(case, sense, partial_cases.eccentric_torsions(case, [own])):
                yield _Case(case.name, key, placed)
    elif key["direction"] == "along_length":
        for other in partial_cases.others(own):
            torsions = partial_cases.eccentric_torsions(case, [own, other])
            along_x, along_y = (_on_one_axis(partial_cases, case, wind, force_divisor) for wind in (own, other))
            for first, second in product(along_x, along_y):
                moments = [one + two for one, two in zip(first.moment_z, second.moment_z, strict=True)]
                both = _Sense(_joined(first.name, second.name), first.force_x, second.force_y, moments)
                for placed in _off_centre(case, both, torsions):
                    yield _Case(case.name, None, placed)


def _on_one_axis(partial_cases: PartialCases, case: PartialCase, overall: Overall, divisor: float) -> list[_Sense]:
    """One wind's part of a case on both axes. The other wind's load takes the place of its side force."""
    along = [level.force for level in partial_cases.levels_under_both_winds(case, overall)]
    variants: list[_Loads] = []
    for loads in _variants(overall, divisor):
        if all(loads.torsions != known.torsions for known in variants):
            variants.append(loads._replace(along=along))
    return list(_senses(overall, variants))


def _off_centre(case: PartialCase, sense: _Sense, eccentric_torsions: list[float]) -> Iterator[_Sense]:
    """The case's share of some loads, with any eccentricity to one side and then to the other."""
    sides = {"+Mz": 1, "-Mz": -1} if case.eccentricity else {"": 0}
    for label, sign in sides.items():
        moments = [own + sign * added for own, added in zip(sense.moment_z, eccentric_torsions, strict=True)]
        yield _Sense(
            _joined(sense.name, label),
            _scaled(sense.force_x, case.share),
            _scaled(sense.force_y, case.share),
            _scaled(moments, case.share),
        )


def _scaled(values: list[float], factor: float) -> list[float]:
    return [factor * value for value in values]


def _joined(*words: str) -> str:
    return " ".join(word for word in words if word)


def _add_rows(sheet: Worksheet, building: Building, case: _Case) -> None:
    name, forces_x, forces_y, moments = case.sense
    divisor = sheet.units.force_divisor
    for level, z in enumerate(building.levels):
        length, width = building.extent_at(z)
        # Adding zero leaves no negative zero.
        sheet.result["diaphragm_loads"].append(
            {
                "case": f"{case.design_case.replace(',', '')} {name}",
                "design_case": case.design_case,
                "direction": case.wind["direction"] if case.wind else None,
                "windward_side": case.wind["windward_side"] if case.wind else None,
                "level": level,
                "name": building.level_name(level),
                "z": z,
                "x": building.length / 2,
                "y": building.width / 2,
                "force_x": forces_x[level] + 0.0,
                "force_y": forces_y[level] + 0.0,
                "moment_z": moments[level] + 0.0,
                "line_load_x": forces_x[level] * divisor / width + 0.0,
                "line_load_y": forces_y[level] * divisor / length + 0.0,
            }
        )
