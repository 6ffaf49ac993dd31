"""Diaphragm loads, against the totals and against the loadings, which are summed by another path."""

import math
from collections import defaultdict

import pytest
from hypothesis import given, settings
from pytest import approx  # noqa: PT013

from gustline import STANDARDS, calculate
from tests.gustline.standards import FAMILIES, calculated_or_refused, module
from tests.support.buildings import BOX, EXAMPLES, building, example, faults, other, row, rows

BOTH = ["surface_loads", "diaphragm_loads"]
BUILDINGS = [
    request
    for request in map(example, EXAMPLES)
    if request["structure"]["type"] == "building" and "standard" in request
]


def sums(diaphragm_rows):
    """Each written case's force along x, force along y and torsion."""
    found = defaultdict(lambda: [0.0, 0.0, 0.0])
    for each in diaphragm_rows:
        for index, key in enumerate(("force_x", "force_y", "moment_z")):
            found[each["case"]][index] += each[key]
    return found


def assert_sums_equal_totals(loads, level_count):
    assert len(loads["diaphragm_loads"]) == level_count * len(sums(loads["diaphragm_loads"]))
    for total in loads["totals"]:
        of_case = rows(loads, "diaphragm_loads", design_case=total["case"])
        wind = (total["direction"], total["windward_side"])
        along, across = (0, 1) if total["direction"] == "along_length" else (1, 0)
        if on_one_axis := [each for each in of_case if (each["direction"], each["windward_side"]) == wind]:
            written = list(sums(on_one_axis).values())
            assert [abs(each[along]) for each in written] == approx([total["base_shear"]] * len(written))
            assert max(abs(each[across]) for each in written) == approx(total["cross_shear"], abs=1e-6)
        else:
            every = sums(of_case).values()
            written = [each for each in every if abs(each[along]) == approx(total["base_shear"])]
            assert max(abs(each[across]) for each in written) == approx(total["cross_shear"], abs=1e-6)
        assert max(abs(each[2]) for each in written) == approx(total["torsion"], abs=1e-6)


def assert_signs_are_the_loadings(loads):
    """Some written case pushes and twists the way that each loading does, and as hard, unless a rule lowers it."""
    for loading in loads["load_cases"]:
        if "cross_sense" in loading:  # a case on both axes is written with no one wind
            continue
        wind = {key: loading[key] for key in ("direction", "windward_side")}
        total = row(loads, "totals", case=loading["case"], **wind)
        is_lowered = any(rule not in ("roof_relief", "either_way") for rule in total["rules"])
        along = 0 if loading["direction"] == "along_length" else 1
        heading = ("+" if loading["sense"] > 0 else "-") + "XY"[along]
        name = " ".join(filter(None, (loading["case"].replace(",", ""), heading, loading["corner"])))
        written = sums(rows(loads, "diaphragm_loads", design_case=loading["case"], **wind))
        assert written[name][along] * loading["sense"] >= 0
        same_sense = [each for case, each in written.items() if case.startswith(name)]
        actual = [*loading["force"][:2], loading["moment"][2]]
        for index, value in enumerate(actual):
            if abs(value) < 1e-6 * max(map(abs, loading["force"] + loading["moment"])) or is_lowered:
                continue
            # A roof that pulls upwind is covered by the wind from the other side.
            among = sums(loads["diaphragm_loads"]).values() if index == along else same_sense
            assert max(math.copysign(1, value) * each[index] for each in among) >= abs(value) * (1 - 1e-6), loading


def assert_sound(result):
    for loads in filter(None, (result, result["tornado"])):
        assert_sums_equal_totals(loads, len(result["geometry"]["levels"]))
        assert_signs_are_the_loadings(loads)


def test_the_examples_cover_every_standard_and_add_up():
    covered = set()
    for request in BUILDINGS:
        family = [name for name in STANDARDS if name[:3] == request["standard"][:3]]
        for standard in family:
            if standard == request["standard"] or standard not in covered:
                result = calculated_or_refused(request | {"standard": standard, "include": BOTH})
                if isinstance(result, dict):
                    assert_sound(result)
                    covered.add(standard)
    assert covered == set(STANDARDS)


@pytest.mark.parametrize("family", FAMILIES)
def test_random_buildings_add_up(family):
    @settings(max_examples=12)
    @given(module(family, "samples").requests())
    def check(request):
        result = calculated_or_refused(request | {"include": BOTH})
        if isinstance(result, dict):
            assert_sound(result)

    check()


def test_asce_7s_four_cases_are_written_out_in_every_sense():
    """Fig. 27.3-8 on a square box, whose full shear is 43.15 kip either way, with e = 0.15 × 40 ft."""
    written = sums(calculate(BOX | {"include": ["diaphragm_loads"]})["diaphragm_loads"])
    V, e = 43.15, 6
    least = 16 * 40 * 15 / 1000
    expected = {}
    for sign, mark in ((1, "+"), (-1, "-")):
        expected |= {f"1 {mark}X": [sign * V, 0, 0], f"1 {mark}Y": [0, sign * V, 0]}
        expected |= {f"minimum {mark}X": [sign * least, 0, 0], f"minimum {mark}Y": [0, sign * least, 0]}
        for second, second_mark in ((1, "+"), (-1, "-")):
            expected[f"2 {mark}X {second_mark}Mz"] = [0.75 * sign * V, 0, 0.75 * second * V * e]
            expected[f"2 {mark}Y {second_mark}Mz"] = [0, 0.75 * sign * V, 0.75 * second * V * e]
            expected[f"3 {mark}X {second_mark}Y"] = [0.75 * sign * V, 0.75 * second * V, 0]
            for turn, turn_mark in ((1, "+"), (-1, "-")):
                share = [0.563 * sign * V, 0.563 * second * V, 0.563 * turn * 2 * V * e]
                expected[f"4 {mark}X {second_mark}Y {turn_mark}Mz"] = share
    assert written == {case: approx(loads, rel=1e-3, abs=1e-9) for case, loads in expected.items()}


def test_each_level_takes_its_storey_load_and_spreads_it_along_its_edge():
    result = calculate(example("office", include=["diaphragm_loads"]))
    length = result["geometry"]["length"]
    storeys = rows(result, "storey_cases", direction="along_width", case="2")
    for storey, level in zip(storeys, rows(result, "diaphragm_loads", case="2 -Y +Mz"), strict=True):
        assert (level["z"], level["force_y"], level["moment_z"]) == approx(
            (storey["z"], -storey["force"], storey["torsion"])
        )
        assert level["line_load_y"] == approx(-1000 * storey["force"] / length)


@pytest.mark.parametrize("enclosure", ["enclosed", "open"])
def test_a_monoslopes_senses_differ(enclosure):
    structure = {"enclosure": enclosure, "wind_flow": "clear" if enclosure == "open" else None}
    result = calculate(building(roof=("monoslope", 20), size=(40, 30, 14), structure=structure, include=BOTH))
    assert_sound(result)
    written = sums(result["diaphragm_loads"])
    assert written["1 +Y"][1] == approx(row(result, "totals", case="1", windward_side="low")["base_shear"])
    assert -written["1 -Y"][1] == approx(row(result, "totals", case="1", windward_side="high")["base_shear"])
    assert written["1 +Y"][1] != approx(-written["1 -Y"][1])


def test_an_uneven_load_on_a_monoslope_twists_both_ways():
    request = example("en-hall", include=BOTH)
    request["structure"] |= {"roof": {"shape": "monoslope", "slope": 10}, "torsion_sensitive": True}
    result = calculate(request)
    assert_sound(result)
    torsions = [each[2] for case, each in sums(result["diaphragm_loads"]).items() if case.startswith("uneven +X")]
    greatest = row(result, "totals", case="uneven", direction="along_length")["torsion"]
    assert (min(torsions), max(torsions)) == approx((-greatest, greatest))


def test_the_upper_level_of_a_stepped_roof_has_a_shorter_edge():
    roof = {"shape": "stepped", "step_height": 10, "lower_width": 20}
    structure = {"roof": roof, "storey_heights": [20, 10]}
    result = calculate(building(size=(90, 60, 30), structure=structure, include=BOTH))
    edges = [1000 * each["force_x"] / each["line_load_x"] for each in rows(result, "diaphragm_loads", case="1 +X")]
    assert edges == approx([60, 60, 40])


def named(*names):
    return building(structure={"storey_heights": [15, 15], "storey_names": list(names)})


@pytest.mark.parametrize(
    ("names", "expected"),
    [(("L2", "Roof"), ["Base", "L2", "Roof"]), (("Ground", 1, "Roof"), ["Ground", "1", "Roof"])],
)
def test_storey_names_ask_for_the_diaphragm_loads(names, expected):
    assert [each["name"] for each in rows(calculate(named(*names)), "diaphragm_loads", case="1 +X")] == expected


@pytest.mark.parametrize(
    ("names", "words"),
    [
        (("Roof",), "2, not 1"),
        (("a", "b", "c", "d"), "2, not 4"),
        (("L2", "l2"), "Two levels"),
        (("Base", "Roof"), "Two levels"),
        (("a;b", "c"), "semicolon"),
    ],
)
def test_names_that_do_not_fit_are_refused(names, words):
    assert words in faults(named(*names))["/structure/storey_names"]


def test_they_are_given_only_on_request_and_only_for_a_building():
    assert calculate(BOX)["diaphragm_loads"] == []
    sign = other("sign", width=20, height=10, clearance=10) | {"include": ["diaphragm_loads"]}
    assert "Only a building" in faults(sign)["/include"]
