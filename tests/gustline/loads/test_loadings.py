"""What holds for the loadings of a random request under any wind standard. The statics here are the tests' own."""

import pytest
from hypothesis import given, settings
from pytest import approx  # noqa: PT013

from gustline import STANDARDS, InvalidRequest, calculate
from tests.gustline.standards import FAMILIES, calculated_or_refused, module
from tests.support.buildings import EXAMPLES, example, rows
from tests.support.statics import by_load_case, cross, sum_of, wind_axes

WIND_FAMILIES = [name for name in FAMILIES if STANDARDS[module(name, "samples").COVERED_STANDARDS[0]].hazard == "wind"]
INCLUDE = {"include": ["surface_loads"]}
# The rules under which a total may be less than the sum of one loading, and the figures that each may lower.
LOWERING_RULES = {
    "lack_of_correlation": {"base_shear", "overturning_moment", "cross_shear", "torsion"},
    "force_coefficient": {"base_shear", "overturning_moment"},
    # A roof's relief is dropped, and so is its push where that overturns but does not add to the shear.
    "roof_relief": {"overturning_moment"},
}


def each_result(family, check, count=30):
    checked = []

    @settings(max_examples=count)
    @given(module(family, "samples").requests())
    def run(request):
        result = calculated_or_refused(request | INCLUDE)
        if not isinstance(result, InvalidRequest) and result["totals"]:
            checked.append(request)
            check(result)

    run()
    assert len(checked) > count / 4


def assert_sound(result):
    for loads in filter(None, (result, result["tornado"])):
        scale = max(abs(component) for row in loads["load_cases"] for component in row["force"])
        assert_loadings_add_up(result, loads, scale)
        assert_internal_pressure_only_lifts(loads, scale)
        assert_no_total_is_less_than_a_loading(loads, scale)
        assert_shear_parts_add_up(result, loads)


def assert_loadings_add_up(result, loads, scale):
    parts = by_load_case(loads)
    centre = None
    if result["geometry"] and not result["shape"]:
        centre = (result["geometry"]["length"] / 2, result["geometry"]["width"] / 2, 0)
    for row in loads["load_cases"]:
        force, moment = sum_of(parts[row["name"]], centre or (0, 0, 0), result["units"])
        assert row["force"] == approx(force, abs=1e-7 * scale)
        if centre:
            assert row["moment"] == approx(moment, rel=1e-7, abs=1e-5 * scale)
        else:
            # The result does not give the base's centre. It is level with the origin, which fixes this product.
            difference = [own - theirs for own, theirs in zip(moment, row["moment"], strict=True)]
            assert sum(a * b for a, b in zip(difference, force, strict=True)) == approx(0, abs=1e-5 * scale**2)


def assert_internal_pressure_only_lifts(loads, scale):
    for positive in rows(loads, "load_cases", internal="positive"):
        same = {key: positive[key] for key in ("direction", "windward_side", "sense", "corner", "case", "roof_case")}
        (negative,) = rows(loads, "load_cases", internal="negative", **same)
        assert positive["force"][:2] == approx(negative["force"][:2], abs=1e-7 * scale)
        assert positive["force"][2] >= negative["force"][2] - 1e-7 * scale


def assert_no_total_is_less_than_a_loading(loads, scale):
    for row in loads["load_cases"]:
        (total,) = rows(loads, "totals", **{key: row[key] for key in ("direction", "windward_side", "case")})
        along, across = wind_axes(row["direction"], row["sense"])
        force, moment = row["force"], row["moment"]
        figures = {
            "base_shear": sum(a * b for a, b in zip(force, along, strict=True)),
            "cross_shear": abs(sum(a * b for a, b in zip(force, across, strict=True))),
            "uplift": force[2],
            "torsion": abs(moment[2]),
            "base_moment": max(abs(cross(moment, axis)[2]) for axis in (along, across)),
        }
        if "cross_sense" in row:  # the second wind's moment is in the other direction's total
            figures["base_moment"] = abs(cross(moment, along)[2])
            # Uneven suction twists a sloping roof. The case's total leaves that to the cases with torsion.
            assert figures.pop("torsion") <= max(each["torsion"] for each in loads["totals"])
        excused = set().union(*(LOWERING_RULES.get(rule, ()) for rule in total["rules"]))
        for name in figures.keys() - excused:
            assert total[name] >= figures[name] - 1e-6 * max(scale, abs(figures[name])), (name, row, total)
    assert {rule for total in loads["totals"] for rule in total["rules"]} == {
        rule["name"] for rule in loads["load_rules"]
    }


def assert_shear_parts_add_up(result, loads):
    divisor = 1000 if result["units"] == "us" else 1
    for total in loads["totals"]:
        key = {name: total[name] for name in ("direction", "windward_side", "case")}
        if any(rule.startswith("partial_") for rule in total["rules"]):
            continue
        assert rows(loads, "load_cases", **key), "every load case that is no share of another has its loadings"
        parts = rows(loads, "shear_parts", **key)
        assert sum(part["force"] for part in parts) == approx(total["base_shear"], abs=1e-9)
        for part in parts:
            if part["area"]:
                assert abs(part["force"]) == approx(abs(part["area"] * part["pressure"] * part["factor"]) / divisor)


@pytest.mark.parametrize("family", WIND_FAMILIES)
def test_the_loadings_of_a_random_request_are_sound(family):
    each_result(family, assert_sound, count=60 if family in ("asce7", "en1991") else 30)


@pytest.mark.parametrize("name", [name for name in EXAMPLES if "standard" in example(name)])
def test_the_loadings_of_an_example_are_sound_and_only_written_out_on_request(name):
    plain, result = calculate(example(name)), calculate(example(name) | INCLUDE)
    if not plain["frames"]:  # which ask for the loadings too
        assert plain["load_cases"] == plain["surface_loads"] == plain["point_loads"] == []
    assert plain["totals"] == result["totals"]
    if result["hazard"] == "wind" and result["totals"]:
        assert_sound(result)
