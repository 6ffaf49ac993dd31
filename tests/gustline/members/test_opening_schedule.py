"""The schedule of windows and doors. Each pressure is held against a component of the same area."""

import pytest

from gustline import InvalidRequest, calculate
from gustline.engine.dispatch import answer
from tests.support.buildings import building, example, faults, row, rows, warning_codes
from tests.support.clad_buildings import CLAD_STANDARDS, clad_building

HALL = {"size": (150, 80, 20), "roof": ("gable", "3:12")}  # its zone width is 8 ft


def window(**fields):
    return {"mark": "W1", "width": 4, "height": 5, **fields}


def pair(each):
    return pytest.approx((each["positive"], each["negative"], each["positive_asd"], each["negative_asd"]))


@pytest.mark.parametrize("standard", CLAD_STANDARDS)
def test_an_opening_takes_its_zones_pressures_under_each_standard(standard):
    panel = {"name": "Panel", "surface": "wall", "effective_area": 3}
    by_zone = rows(calculate(clad_building(standard, components=[panel])), "cladding", present=True)
    schedule = [window(width=1.5, height=2, zone=each["zone"]) for each in by_zone]
    schedule += [window(width=1.5, height=2), window(width=1.5, height=2, wall="front", offset=0)]
    *named, anywhere, at_corner = calculate(clad_building(standard, opening_schedule=schedule))["opening_schedule"]
    for opening, each in zip(named, by_zone, strict=True):
        assert pair(opening).expected == pair(each)
    assert anywhere["negative"] == at_corner["negative"] == min(each["negative"] for each in by_zone)


@pytest.mark.parametrize(("offset", "zones"), [(4, ["5"]), (7.9, ["4", "5"]), (8, ["4"]), (138.1, ["4", "5"])])
def test_an_opening_that_touches_two_zones_takes_the_worse(offset, zones):
    result = calculate(building(**HALL, areas=[20], opening_schedule=[window(wall="back", offset=offset, sill=3)]))
    (opening,) = result["opening_schedule"]
    assert opening["zones"] == zones
    assert pair(opening).expected == pair(row(result, "cladding", zone=zones[-1]))


def test_a_zone_and_a_place_that_differ_give_the_worse_and_a_larger_area_is_not_taken():
    schedule = [
        window(wall="front", offset=50, zone="Zone 5", effective_area=500),
        window(zone="4/5", effective_area=8),
    ]
    placed, pane = calculate(building(**HALL, opening_schedule=schedule))["opening_schedule"]
    assert (placed["zones"], placed["area"], pane["zones"], pane["area"]) == (["4", "5"], 20, ["4", "5"], 8)


def test_on_a_tall_wall_the_head_governs_the_wind_and_the_sill_a_tornado():
    panels = [{"name": "Panel", "surface": "wall", "effective_area": 20, "height": z} for z in (240, 245)]
    site = {"risk_category": "IV", "tornado_speed": 130}
    schedule = [window(zone=4, sill=240), window(zone=4)]
    result = calculate(building(size=(120, 100, 300), site=site, components=panels, opening_schedule=schedule))
    for storm, z in ((result, 245), (result["tornado"], 240)):
        at_sill, anywhere = storm["opening_schedule"]
        assert pair(at_sill).expected == pair(row(storm, "cladding", zone="4", z=z))
        assert anywhere["positive"] > at_sill["positive"]


def test_the_schedule_changes_nothing_else_and_keeps_the_minimum():
    schedule = [window(mark=f"W{number}", sill=number / 10) for number in range(120)]
    plain = calculate(building(V=85, exposure="B"))
    result = calculate(building(V=85, exposure="B", opening_schedule=schedule))
    assert {key for key in plain if plain[key] != result[key]} == {"opening_schedule", "assumptions"}
    assert {(each["positive"], each["positive_is_minimum"]) for each in result["opening_schedule"]} == {(16, True)}


def test_every_opening_that_is_off_its_wall_is_refused_at_once():
    schedule = [
        window(wall="front", offset=147, sill=0),
        window(wall="front", offset=10, sill=16),
        window(wall="left", offset=0, sill=16),  # its head is under the ridge, but above the rake
        window(width=36, height=80),
        window(zone="3"),
        window(wall="left", offset=38, sill=24),
    ]
    found = faults(building(**HALL, opening_schedule=schedule))
    assert list(found) == [f"/opening_schedule/{part}" for part in ("0", "1", "2", "3", "4/zone")]
    assert "Give one of: 4, 5" in found["/opening_schedule/4/zone"]
    assert "/opening_schedule/0/wall" in faults(building(opening_schedule=[window(offset=3)]))


def test_inches_that_were_read_as_feet_are_warned_of():
    assert "unlikely_value" in warning_codes(calculate(building(opening_schedule=[window(width=24, height=24)])))


@pytest.mark.parametrize("name", ["pavilion", "billboard", "silo", "cubic-seismic-house", "compare-codes"])
def test_what_has_no_clad_walls_refuses_a_schedule(name):
    with pytest.raises(InvalidRequest) as refusal:
        answer(example(name, opening_schedule=[window()]))
    assert dict(refusal.value.faults)["/opening_schedule"].endswith("Remove it.")
