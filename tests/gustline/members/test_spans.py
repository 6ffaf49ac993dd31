"""Line loads on purlins, girts and studs. Expected values come from the cladding table, statics and Pynite."""

import math

import pytest
from Pynite import FEModel3D

from gustline import calculate
from gustline.engine.rises import rises_between
from tests.support.buildings import building, example, faults, other, overriding, row, rows, warning_codes
from tests.support.clad_buildings import CLAD_STANDARDS, clad_building

GABLE = ("gable", "3:12")
HALL = {"size": (150, 80, 20), "roof": GABLE}  # its zone width is 8 ft


def member(span=25, width=5, **place):
    return {"name": "Member", "span": span, "width": width, "place": place}


def suction(result):
    return row(result, "member_spans", sense="negative")


def steps_of(span):
    return [(step["surface"], step["zone"], pytest.approx(step["end"])) for step in span["steps"]]


@pytest.mark.parametrize(("x", "edge", "moment"), [(0, -58.6, -15.6), (50, -58.6, -13.6), (0, None, -22.9)])
def test_a_purlin_across_two_zones(x, edge, moment):
    """25 ft by 5 ft: 8 ft at −58.6 psf and the rest at −34.9; all at −34.9; and all at −58.6."""
    q = calculate(building(**HALL))["values"]["qh"] * 0.85
    pressures = {"GCp_2": -58.6, "GCp_1": -34.9 if edge else -58.6}
    overrides = overriding(**{name: pressure / q + 0.18 for name, pressure in pressures.items()})
    result = calculate(building(**HALL, components=[member(runs="along_length", x=x, y=15)], overrides=overrides))
    assert suction(result)["moment"] == pytest.approx(moment, abs=0.05)
    assert suction(result)["moment_asd"] == pytest.approx(0.6 * moment, abs=0.05)


def solved(span, divisor):
    model = FEModel3D()
    model.add_node("A", 0, 0, 0)
    model.add_node("B", span["span"], 0, 0)
    model.add_material("Steel", 2e8, 8e7, 0.3, 0)
    model.add_section("Any", 0.01, 1e-4, 1e-4, 1e-4)
    model.add_member("M", "A", "B", "Steel", "Any")
    model.def_support("A", True, True, True, True, False, False)
    model.def_support("B", False, True, True, False, False, False)
    for step in span["steps"]:
        load = -step["line_load"] / divisor
        model.add_member_dist_load("M", "FY", load, load, step["start"], step["end"])
    model.analyze_linear(check_stability=False, sparse=False)
    beam = model.members["M"]
    moment = max(abs(beam.max_moment("Mz")), abs(beam.min_moment("Mz")))
    return moment, model.nodes["A"].RxnFY["Combo 1"], model.nodes["B"].RxnFY["Combo 1"]


@pytest.mark.parametrize("standard", CLAD_STANDARDS)
def test_pynite_agrees_under_each_standard_and_in_both_units(standard):
    components = [
        member("8 m", "1.5 m", runs="along_length", x=0, y="1 m"),
        member("12 m", "2 m", runs="along_width", x="6 m", y=0),
        member("9 m", "1.8 m", runs="horizontal", wall="left", offset=0, z="5 m"),
        member("8 m", "0.6 m", runs="vertical", wall="back", offset="2 m", z=0),
    ]
    si, us = (calculate(clad_building(standard, units=units, components=components)) for units in ("si", "us"))
    assert any(len(span["steps"]) > 1 for span in si["member_spans"])
    for span, in_us in zip(si["member_spans"], us["member_spans"], strict=True):
        ours = (abs(span["moment"]), span["start_reaction"], span["end_reaction"])
        assert ours == pytest.approx(solved(span, 1), rel=1e-6, abs=1e-9)
        # Some standards round their constants differently in each system.
        assert in_us["moment"] * 1.355818 == pytest.approx(span["moment"], rel=5e-3)
        assert in_us["end_reaction"] * 4.448222 == pytest.approx(span["end_reaction"], rel=5e-3)
    for each in si["cladding"]:
        assert each["negative_line_load"] <= each["negative"] * each["width"] + 1e-12
        assert each["positive_line_load_asd"] == pytest.approx(
            each["positive_line_load"] * si["allowable_stress_factor"]
        )
    assert {each["negative_line_load"] for each in si["typical_cladding"]} == {None}


def test_the_coefficient_is_read_at_the_effective_area_and_acts_on_the_true_width():
    components = [{"name": "Stud", "surface": "wall", "span": 12, "width": 2}, {"name": "Panel", "effective_area": 48}]
    result = calculate(building(components=components))
    stud, panel = (row(result, "cladding", component=name, zone="5") for name in ("Stud", "Panel"))
    assert (stud["positive_line_load"], stud["negative_line_load"]) == (2 * panel["positive"], 2 * panel["negative"])
    assert panel["positive_line_load"] is None


@pytest.mark.parametrize(("y", "zones"), [(29.5, ["2", "1"]), (29.6, ["3", "2"])])
def test_a_strip_that_straddles_an_edge_takes_the_worse_zone(y, zones):
    """The ridge's zones start at y = 32 ft, and the strip reaches 2.5 ft from its centre line."""
    result = calculate(building(**HALL, components=[member(runs="along_length", x=0, y=y)]))
    assert steps_of(suction(result)) == [("roof", zones[0], 8), ("roof", zones[1], 25)]
    for step in suction(result)["steps"]:
        assert step["line_load"] == 5 * row(result, "cladding", zone=step["zone"])["negative"]


def test_a_rafter_and_its_zones_are_measured_along_the_slope():
    stretch = math.hypot(1, 0.25)
    result = calculate(building(**HALL, components=[member(41.25, runs="along_width", x=50, y=0)]))
    assert steps_of(suction(result)) == [("roof", "1", 32 * stretch), ("roof", "2", 41.25)]
    assert "unlikely_value" not in warning_codes(result)
    in_plan = calculate(building(**HALL, components=[member(40, runs="along_width", x=50, y=0)]))
    assert "41.23 ft" in in_plan["warnings"][-1]["message"]


def test_a_strip_on_an_overhang_takes_the_overhangs_pressure():
    request = building(size=(150, 80, 20), roof=(*GABLE, 2), components=[member(runs="along_length", x=-2, y=15)])
    assert steps_of(suction(calculate(request))) == [("overhang", "2", 2), ("roof", "2", 8), ("roof", "1", 25)]


def test_a_wall_is_measured_from_its_left_corner_as_seen_from_outside():
    """A monoslope's right wall is low at its left corner, and its left wall high."""
    girt = {"runs": "horizontal", "offset": 0, "z": 25}
    shed = {"size": (100, 60, 20), "roof": ("monoslope", "2:12")}
    assert calculate(building(**shed, components=[member(wall="left", **girt)]))["member_spans"]
    assert "runs off" in faults(building(**shed, components=[member(wall="right", **girt)]))["/components/0/place"]
    assert "runs off" in faults(building(**shed, components=[member(wall="front", **girt)]))["/components/0/place"]


HILL = {"topography": {"feature": "ridge", "height": 200, "half_length": 100, "distance": 0}}


@pytest.mark.parametrize("site", [{}, HILL, {"risk_category": "IV", "tornado_speed": 130}])
def test_a_stud_on_a_tall_wall_takes_its_worst_height(site):
    at_heights = [{"name": str(z), "surface": "wall", "span": 30, "width": 2, "height": z} for z in range(250, 281, 5)]
    stud = member(30, 2, runs="vertical", wall="front", offset=50, z=250)
    result = calculate(building(size=(120, 100, 300), site=site, components=[stud, *at_heights]))
    for storm in filter(None, (result, result["tornado"])):
        worst = max(each["positive"] for each in rows(storm, "cladding", zone="4") if each["z"])
        assert row(storm, "member_spans", sense="positive")["steps"][0]["pressure"] == pytest.approx(worst)


def test_a_local_patch_is_not_lost_on_a_member_that_is_larger_than_it():
    """a is 4.8 m, so Kl of 2 ends at 5.76 m². The purlin has 7.2 m², four fifths of which a patch can cover."""
    purlin = member(6, 1.2, runs="along_length", x=10, y=1)
    result = calculate(clad_building("asnzs1170.2-2021", components=[purlin, {"name": "Patch", "effective_area": 5}]))
    on_patch, on_purlin = (row(result, "cladding", component=name, zone="RA2") for name in ("Patch", "Member"))
    assert on_purlin["negative"] > on_patch["negative"]
    assert on_purlin["negative_line_load"] == pytest.approx(1.2 * on_patch["negative"])
    assert suction(result)["moment"] == pytest.approx(1.2 * on_patch["negative"] * 6**2 / 8)


@pytest.mark.parametrize(
    ("component", "pointer", "said"),
    [
        (member(runs="along_length", x=130, y=10), "place", "runs off the roof"),
        (member(runs="along_width", x=50, y=30), "place", "crosses a ridge"),
        (member(runs="vertical", wall="front", offset=5, z=0), "place", "runs off the front wall"),
        (member(runs="horizontal", wall="left", offset=0, z=25), "place", "runs off the left wall"),
        (member(runs="horizontal", wall="front", offset=0, z=19), "place", "reaches the parapet"),
        (member(runs="horizontal", wall="front", offset=0), "place/z", "Required on a wall"),
        (member(runs="along_length", x=0, y=5, wall="front"), "place/wall", "Only for a wall member"),
        (member(runs="along_length", x=0, y=5) | {"surface": "wall"}, "surface", "on the roof"),
        (member(runs="along_length", x=0, y=5) | {"height": 3}, "height", "with no place"),
    ],
)
def test_a_member_that_cannot_be_placed_is_refused(component, pointer, said):
    request = building(**HALL, structure={"parapet_height": 3}, components=[component])
    assert said in faults(request)[f"/components/0/{pointer}"]


def test_only_a_building_has_places():
    dome = example("dome", components=[member(runs="along_length", x=0, y=5)])
    assert "only for a building" in faults(dome)["/components/0/place"]
    sign = other("sign", width=10, height=5, clearance=5, components=[member(runs="along_length", x=0, y=5)])
    assert "no cladding pressures" in faults(sign)["/components"]


def test_a_recheck_sees_a_span_or_an_opening_that_has_risen():
    today, stored = (calculate(example("shop-cladding")) for _ in range(2))
    stored["member_spans"][0]["moment"] /= 2
    stored["opening_schedule"][0]["negative"] /= 2
    assert {rise["name"] for rise in rises_between(stored, today)} == {
        "Moment in a span",
        "Suction on a window or door",
    }
