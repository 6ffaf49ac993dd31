"""From one wind's loadings to its overall figures: storey loads, shear, uplift, torsion and moments.

Each figure is the greatest that any loading gives, so two figures may come from different roof cases.
"""

import math
from typing import NamedTuple

from gustline.loads.actions import ROUND_OFF, Action, Sum, WindAxes, add_up, net_push
from gustline.loads.loadings import Base, Rule, WindLoadings
from gustline.loads.storeys import Level

NO_RULE = Rule("", "")


class RoofCase(NamedTuple):
    name: str
    actions: list[Action]  # under the rule
    roof: Sum  # of those
    unruled: Sum  # of the roof as it is in the loading
    push: float  # along the wind, under the rule


class Overall(NamedTuple):
    """One wind's overall figures under one load case, at its full value."""

    base: Base
    loadings: WindLoadings
    fixed: Sum  # of the loads that every loading has, under the rule
    roof_cases: list[RoofCase]
    unit_internal: Sum  # of one unit of internal pressure
    counted: list[Action]  # those that make up the base shear
    shear_roof_case: str | None  # None where the roof adds nothing
    levels: list[Level]
    torsions: list[float]  # at each level, from the loading's own lack of symmetry
    torsion_sense: float  # 1 where those turn anticlockwise from above, and -1 where they turn clockwise
    side_force: float
    base_loading: Sum  # the loading with the greatest base moment
    tipping_loading: Sum

    @property
    def rule(self) -> Rule:
        return self.loadings.rule or NO_RULE

    @property
    def internal(self) -> tuple[float, float]:
        """The positive and the negative internal pressure, with their signs, under the rule."""
        outward, inward = self.loadings.internal or (0.0, 0.0)
        return outward * self.rule.internal[0], -inward * self.rule.internal[1]

    @property
    def lifting_case(self) -> RoofCase:
        return max(self.roof_cases, key=lambda case: case.roof.up)

    def uplift(self, case: RoofCase, internal: float) -> float:
        return case.roof.up + self.fixed.up + internal * self.unit_internal.up

    @property
    def greatest_uplift(self) -> float:
        return self.uplift(self.lifting_case, self.internal[0])

    @property
    def base_moment(self) -> float:
        return self.base_loading.base_moment

    @property
    def tipping_moment(self) -> float:
        return max(self.tipping_loading.tipping(self.base.reach(self.loadings.wind)), 0.0)


def overall_figures(base: Base, loadings: WindLoadings, force_divisor: float) -> Overall:
    axes = WindAxes(base, loadings, force_divisor)
    rule = loadings.rule or NO_RULE
    unruled_fixed = axes.actions(loadings.loads)
    fixed = under_rule(rule, unruled_fixed)
    fixed_sum = add_up(fixed)
    roof_cases = []
    for name, loads in (loadings.roof_cases or {"": []}).items():
        unruled = axes.actions(loads)
        actions = under_rule(rule, unruled)
        roof_sum = add_up(actions)
        unruled_sum = roof_sum if actions is unruled else add_up(unruled)
        roof_cases.append(RoofCase(name, actions, roof_sum, unruled_sum, net_push(actions)))
    unit_internal = axes.unit_internal(next(iter(loadings.roof_cases.values()), []))

    if rule.shear_from:
        shear_roof_case, counted = None, axes.actions(rule.shear_from)
        levels = _levels(axes, counted)
    else:
        pushes = _pushes(axes, roof_cases, rule)
        shear_roof_case, on_roof = _governing_push(pushes)
        on_walls = [action for action in fixed if _is_along_wind(action)]
        counted = on_walls + on_roof
        levels = _levels(axes, counted)
        overturning = max(pushes.values(), key=_moment)
        if on_roof and _moment(overturning) > _moment(on_roof):
            levels = _with_greater_moments(levels, _levels(axes, on_walls + overturning))

    # A rule that lowers a shear does not lower the moments of a whole loading; one that raises it raises them too.
    outward, inward = loadings.internal or (0.0, 0.0)
    wholes = [fixed_sum.plus(case.roof) for case in roof_cases]
    pressurised = _with_internal(wholes, unit_internal, outward * rule.internal[0])
    drawn_in = _with_internal(wholes, unit_internal, -inward * rule.internal[1])
    if loadings.rule:
        unruled_sum = add_up(unruled_fixed)
        unruled_wholes = [unruled_sum.plus(case.unruled) for case in roof_cases]
        pressurised += _with_internal(unruled_wholes, unit_internal, outward)
        drawn_in += _with_internal(unruled_wholes, unit_internal, -inward)
    if rule.shear_from:
        drag = add_up(counted)
        pressurised += [whole._replace(of_horizontal=drag.of_horizontal) for whole in pressurised]

    reach = base.reach(loadings.wind)
    size = sum(abs(action.along) + abs(action.across) + abs(action.up) for action in fixed + roof_cases[0].actions)
    side_force = max(abs(whole.across) for whole in wholes)
    most_twisted = max(roof_cases, key=lambda case: abs(fixed_sum.torsion + case.roof.torsion))
    noise = ROUND_OFF * size * (base.length + base.width)
    torsions, torsion_sense = _torsions(axes, counted, most_twisted, fixed_sum, noise)
    return Overall(
        base=base,
        loadings=loadings,
        fixed=fixed_sum,
        roof_cases=roof_cases,
        unit_internal=unit_internal,
        counted=counted,
        shear_roof_case=shear_roof_case,
        levels=levels,
        torsions=torsions,
        torsion_sense=torsion_sense,
        side_force=side_force if side_force > ROUND_OFF * size else 0.0,
        base_loading=max(pressurised + drawn_in, key=lambda whole: whole.base_moment),
        tipping_loading=max(pressurised, key=lambda whole: whole.tipping(reach)),
    )


def _is_along_wind(action: Action) -> bool:
    """A load that happens to be zero keeps its column in the storey loads."""
    return bool(action.along) or not (action.across or action.up or action.part == "side_wall")


def _with_internal(wholes: list[Sum], unit_internal: Sum, pressure: float) -> list[Sum]:
    return [whole.plus(unit_internal, pressure) if pressure else whole for whole in wholes]


def under_rule(rule: Rule, actions: list[Action]) -> list[Action]:
    if not rule.horizontal and not rule.vertical:
        return actions
    scaled = []
    for action in actions:
        horizontal = rule.horizontal.get(action.part, 1.0)
        vertical = rule.vertical.get(action.part, 1.0)
        scaled.append(
            action._replace(along=horizontal * action.along, across=horizontal * action.across, up=vertical * action.up)
        )
    return scaled


def _pushes(axes: WindAxes, roof_cases: list[RoofCase], rule: Rule) -> dict[str | None, list[Action]]:
    """The roof's loads along the wind in each roof case."""
    pushes: dict[str | None, list[Action]] = {}
    for case in roof_cases:
        actions = [action for action in case.actions if action.along]
        if axes.loadings.is_free_roof and case.push < 0:
            actions = [action._replace(along=-action.along, area=-action.area) for action in actions]
        pushes[case.name] = actions
    if rule.least_on_roof:
        pushes[None] = axes.actions([rule.least_on_roof])
    return pushes


def _governing_push(pushes: dict[str | None, list[Action]]) -> tuple[str | None, list[Action]]:
    """The roof case that pushes most; of equals, the one that overturns most. A roof never reduces the walls' load."""
    forces = {name: net_push(actions) for name, actions in pushes.items()}
    greatest = max(forces.values())
    if greatest <= 0:
        return None, []
    equals = [name for name, force in forces.items() if math.isclose(force, greatest)]
    name = max(equals, key=lambda name: _moment(pushes[name]))
    return name, pushes[name]


def _moment(actions: list[Action]) -> float:
    return sum(action.along * action.z for action in actions)


def _levels(axes: WindAxes, actions: list[Action]) -> list[Level]:
    return axes.lump(actions, [action.along for action in actions])


def _with_greater_moments(levels: list[Level], others: list[Level]) -> list[Level]:
    """A roof case that pushes less can push higher up."""
    return [level._replace(moment=max(level.moment, other.moment)) for level, other in zip(levels, others, strict=True)]


def _torsions(
    axes: WindAxes, counted: list[Action], most_twisted: RoofCase, fixed: Sum, noise: float
) -> tuple[list[float], float]:
    """The torsion at each level: of the loads that make up the base shear, or of a whole loading if that is greater.

    It is given in the sense that makes the sum positive, and with that sense.
    """
    actions = counted
    twists = [-action.along * action.y for action in actions]
    total = sum(twists)
    whole = fixed.torsion + most_twisted.roof.torsion
    if abs(whole) > abs(total) + noise:
        rule = axes.loadings.rule or NO_RULE
        actions = under_rule(rule, axes.actions(axes.loadings.loads, by_storey=True)) + most_twisted.actions
        twists = [action.across * action.x - action.along * action.y for action in actions]
        total = whole
    if abs(total) <= noise:
        return [0.0] * len(axes.levels), 1.0
    sense = math.copysign(1.0, total)
    return [sense * level.force for level in axes.lump(actions, twists)], sense
