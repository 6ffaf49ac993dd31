"""Frames, posts and bracing. Expected values are statics on the standards' pressures."""

import math

import pytest
from pytest import approx  # noqa: PT013

from gustline import calculate
from gustline.engine.dispatch import answer
from tests.gustline.standards.asnzs import cases as asnzs
from tests.support.buildings import building, example, faults, other, overriding, row, rows, warning_codes
from tests.support.frames import framed, line_load, loading

HALL = building(size=(100, 40, 15))
# ASCE 7-22 at 115 mph in exposure C, up to 15 ft: 0.00256 Kz Kd V², in psf.
Q = 0.00256 * 0.85 * 0.85 * 115**2
FROM_FRONT = {"direction": "along_width", "sense": 1}
FROM_LEFT = {"direction": "along_length", "sense": 1}


def with_structure(request, **fields):
    return request | {"structure": request["structure"] | fields}


def test_a_frame_takes_the_net_pressure_on_half_of_each_bay_beside_it():
    result = calculate(framed(HALL, bays=[20, 30, 50]))
    name = loading(result, **FROM_FRONT, case="1", internal="negative")
    for frame, width in enumerate((10, 25, 40, 25), 1):
        front, back = (
            row(result, "frame_loads", load_case=name, frame=frame, member=f"{side}_column")
            for side in ("front", "back")
        )
        assert front["start_load"] == approx(Q * (0.85 * 0.8 + 0.18) * width, rel=0.003)
        assert back["end_load"] == approx(Q * (0.85 * -0.5 + 0.18) * width, rel=0.003)
        assert front["start_load_asd"] == approx(0.6 * front["start_load"])
    assert [frame["tributary_width"] for frame in result["frames"]] == approx([10, 25, 40, 25])
    assert {(frame["same_as"], frame["mirror_of"]) for frame in result["frames"]} == {(None, None)}


def test_a_bay_that_crosses_zones_is_shared_by_the_lever_rule():
    """Cp is −0.9 for the first 15 ft, −0.5 to 30 ft and −0.3 beyond, and the bays are 20 ft."""
    result = calculate(framed(HALL, spacing=20))
    name = loading(result, **FROM_LEFT, case="1", roof_case="1", internal="positive")
    first = -0.9 * 15 * 12.5 / 20 - 0.5 * 5 * 2.5 / 20
    second = -0.9 * 15 * 7.5 / 20 - 0.5 * 5 * 17.5 / 20 - 0.5 * 10 * 15 / 20 - 0.3 * 10 * 5 / 20
    for frame, Cp_width, width in ((1, first, 10), (2, second, 20)):
        ours = line_load(result, 7, load_case=name, frame=frame, member="rafter")
        assert ours == approx(Q * (0.85 * Cp_width - 0.18 * width), rel=0.003)


def test_overhangs_load_their_cantilevers_and_the_end_frames():
    result = calculate(framed(building(size=(100, 40, 15), roof=("flat", 0, 4)), spacing=20))
    across = loading(result, **FROM_FRONT, case="1", roof_case="1", internal="positive")
    # Suction on top and the push under it, with nothing from inside.
    overhang = line_load(result, 2, load_case=across, frame=3, member="front_overhang")
    assert overhang == approx(Q * 0.85 * (-0.9 - 0.8) * 20, rel=0.003)
    # The gable's overhang is a cantilever, whose middle is 2 ft outside the first frame.
    rafter = line_load(result, 2, load_case=across, frame=1, member="rafter")
    assert rafter == approx(Q * ((0.85 * -0.9 - 0.18) * 10 + 0.85 * -0.9 * 4 * 22 / 20), rel=0.003)


def test_a_level_soffit_lifts_a_sloping_overhang_straight_up():
    result = calculate(framed(building(size=(100, 40, 15), roof=("gable", 30, 4)), spacing=20))
    name = loading(result, **FROM_FRONT, case="1")
    (soffit,) = rows(result, "surface_loads", load_case=name, surface="overhang_underside")
    load = row(result, "frame_loads", load_case=name, frame=3, member="front_overhang")
    slope = math.radians(30)
    assert load["axial_load"] == approx(soffit["pressure"] * 20 * math.cos(slope) * math.sin(slope))


def test_a_parapet_is_a_member_of_each_frame_and_a_cantilever_of_each_post():
    result = calculate(framed(with_structure(building(size=(100, 40, 12)), parapet_height=3), spacing=20))
    name = loading(result, **FROM_FRONT, case="1")
    assert line_load(result, 1, load_case=name, frame=2, member="front_parapet") == approx(1.5 * Q * 20, rel=0.003)
    assert line_load(result, 1, load_case=name, frame=2, member="back_parapet") == approx(-Q * 20, rel=0.003)
    name = loading(result, **FROM_LEFT, case="1", internal="negative")
    at_roof = Q * (0.85 * 0.8 + 0.18) * 12 / 2 + 1.5 * Q * 3 * 13.5 / 12
    assert row(result, "bracing_loads", load_case=name, wall="front")["from_left"] == approx(
        at_roof * 20 / 1000, rel=0.003
    )


def test_posts_take_the_end_walls_half_to_the_bracing_and_half_to_the_ground():
    result = calculate(framed(HALL, spacing=20, post_bays=[10, 30]))
    name = loading(result, **FROM_LEFT, case="1", internal="negative")
    for post, width in enumerate((5, 20, 15), 1):
        ours = line_load(result, 5, "post_loads", load_case=name, wall="left", post=post)
        assert ours == approx(Q * (0.85 * 0.8 + 0.18) * width, rel=0.003)
    shear = Q * 0.85 * (0.8 + 0.275) * 40 * 15 / 1000  # the leeward Cp at L/B = 2.5
    for side in rows(result, "bracing_loads", load_case=name):
        assert (side["force"], side["to_ground"]) == approx((shear / 4, shear / 4), rel=0.003)


def test_the_minimum_load_is_on_the_frames_and_the_posts():
    result = calculate(framed(building(size=(100, 40, 15), roof=("gable", 30)), spacing=20, post_spacing=10))
    name = loading(result, **FROM_FRONT, case="minimum")
    column, rafter = rows(result, "frame_loads", load_case=name, frame=3)
    assert (column["member"], column["start_load"], column["end_load"]) == ("front_column", approx(320), approx(320))
    # 8 psf on the rise is 8 sin 30° on the slope, and acts level.
    assert (rafter["member"], rafter["start_load"]) == ("front_rafter", approx(8 * 20 * 0.5 * 0.5))
    assert rafter["axial_load"] == approx(8 * 20 * 0.5 * math.sqrt(3) / 2)
    name = loading(result, direction="along_length", sense=-1, case="minimum")
    assert line_load(result, 7, "post_loads", load_case=name, wall="right", post=3) == approx(160)


def test_friction_along_the_length_goes_wholly_to_the_bracing():
    result = calculate(framed(asnzs.request(asnzs.shed((60, 20, 6))), spacing=6))
    name = loading(result, **FROM_LEFT)
    drag = result["values"]["qh"] * 0.04 * (20 + 2 * 6) * (60 - 4 * 6)
    assert [side["direct"] for side in rows(result, "bracing_loads", load_case=name)] == approx([drag / 2] * 2)


def test_friction_on_an_end_wall_goes_to_its_own_frame():
    request = with_structure(example("en-hall"), length=30, width=120, eave_height=5, roof={"shape": "flat"})
    result = calculate(framed(request, spacing=6))
    name = loading(result, **FROM_FRONT)
    on_walls = [load for load in rows(result, "point_loads", load_case=name) if load["at"][2] < 5]
    end, inner = (row(result, "frame_totals", load_case=name, frame=frame)["horizontal"] for frame in (1, 3))
    assert on_walls
    assert end - inner / 2 == approx(sum(load["force"][1] for load in on_walls) / 2)


def test_a_canopys_force_keeps_its_centre_of_pressure():
    request = with_structure(example("en-canopy"), length=20, width=8, roof={"shape": "flat"})
    result = calculate(framed(request, spacing=5))
    name = loading(result, **FROM_FRONT, roof_case="up")
    mean = rows(result, "surface_loads", load_case=name)[0]["pressure"] * 5
    load = row(result, "frame_loads", load_case=name, frame=3)
    assert (load["start_load"], load["end_load"]) == approx((2.5 * mean, -0.5 * mean))
    assert "centre_of_pressure" in warning_codes(result)
    assert result["posts"] == []


def test_a_tornado_has_its_own_frame_loads():
    result = calculate(framed(example("hospital"), spacing=example("hospital")["structure"]["length"] / 4))
    wind, tornado = (max(total["uplift"] for total in loads["frame_totals"]) for loads in (result, result["tornado"]))
    assert tornado > wind
    assert "floors_not_on_frames" in warning_codes(result)


def test_like_frames_are_marked_and_still_have_their_rows():
    result = calculate(framed(building(size=(160, 40, 15)), spacing=20))
    assert [frame["same_as"] for frame in result["frames"]] == [None, None, None, None, 4, 4, None, None, None]
    assert [frame["mirror_of"] for frame in result["frames"]] == [None] * 5 + [4, 3, 2, 1]
    assert {load["frame"] for load in result["frame_loads"]} == set(range(1, 10))


def test_frames_change_nothing_else_and_are_only_there_on_request():
    plain, with_loadings = calculate(HALL), calculate(HALL | {"include": ["surface_loads"]})
    result = calculate(framed(HALL, spacing="20 ft"))
    for part in ("totals", "pressures"):
        assert result[part] == with_loadings[part]
    for part in ("load_cases", "surface_loads"):  # those of load case 3 follow them
        assert result[part][: len(with_loadings[part])] == with_loadings[part]
    assert not any(plain[part] for part in ("frames", "frame_loads", "frame_totals", "posts", "bracing_loads"))


def test_a_rounded_spacing_still_ends_at_the_far_wall():
    result = calculate(framed(HALL, spacing=33.33))
    assert [frame["x"] for frame in result["frames"]] == approx([0, 100 / 3, 200 / 3, 100])


def test_an_asnzs_frame_takes_ka_for_its_own_area():
    request = asnzs.request(asnzs.shed((40, 10, 4), tributary_area=100))
    whole, by_frame = calculate(request), calculate(framed(request, spacing=5))
    where = {"direction": "along_width", "surface": "roof", "case": "min", "start": 0}
    # An end frame carries 25 m² of roof, for which Ka is 0.9. At 100 m² it is 0.8.
    assert row(by_frame, "pressures", **where)["external"] / row(whole, "pressures", **where)["external"] == approx(
        0.9 / 0.8
    )


def test_an_asnzs_post_does_not_take_a_frames_kc():
    def result_with(surfaces):
        shed = asnzs.shed((40, 20, 6), enclosure="partially_enclosed", loaded_surfaces=surfaces)
        return calculate(framed(asnzs.request(shed), spacing=5, post_spacing=5))

    one, three = result_with(1), result_with(3)
    for pick in (min, max):
        peaks = [pick(load["start_load"] for load in result["post_loads"]) for result in (one, three)]
        assert peaks[1] == approx(peaks[0])
        peaks = [pick(load["start_load"] for load in result["frame_loads"]) for result in (one, three)]
        assert peaks[1] == approx(0.8 * peaks[0])
    unframed = calculate(asnzs.request(asnzs.shed((40, 20, 6), enclosure="partially_enclosed", loaded_surfaces=3)))
    assert [total["base_shear"] for total in three["totals"]] == approx(
        [total["base_shear"] for total in unframed["totals"]]
    )


def test_an_nbc_end_zone_covers_the_longer_end_bay():
    request = with_structure(example("nbc-arena"), length=60, width=24)
    assert calculate(framed(request, spacing=5))["values"]["y"] == 6
    assert calculate(framed(request, bays=[7, 22, 22, 9]))["values"]["y"] == approx(9)


def test_a_frame_takes_no_relief_for_the_size_of_the_whole_building():
    wide = building(size=(600, 200, 30), options={"gust_factor": "calculated"})
    assert calculate(wide)["values"]["G"] < 0.85 == calculate(framed(wide, spacing=100))["values"]["G"]
    assert calculate(framed(wide | {"overrides": overriding(G=0.8)}, spacing=100))["values"]["G"] == 0.8
    stiff = with_structure(example("en-hall"), length=60, natural_frequency=5, log_decrement=0.1)
    assert calculate(stiff)["values"]["cscd"] < 1 == calculate(framed(stiff, spacing=20))["values"]["cscd"]


def one_bay(request, **frames):
    return framed(request, bays=[calculate(request)["geometry"]["length"]], **frames)


@pytest.mark.parametrize(
    ("request_", "code"),
    [
        (HALL, "cases_not_on_frames"),
        (with_structure(building(size=(100, 40, 15), roof=("gable", 10)), enclosure="open"), "uplift_not_on_frames"),
        (example("nbc-offices"), "cases_not_on_frames"),
        (example("ubc97-workshop"), "no_side_walls"),
        (
            example("cp28-offices") | {"options": {"procedure": "force_coefficient", "stand_ins": True}},
            "force_not_on_frames",
        ),
        (with_structure(example("en-hall"), length=6, width=5, eave_height=3), "small_frames"),
        (example("metal-building"), "members_need_cladding_loads"),
    ],
)
def test_what_the_members_lack_is_a_warning(request_, code):
    assert code in warning_codes(calculate(one_bay(request_)))
    assert code not in warning_codes(calculate(request_))


@pytest.mark.parametrize(
    ("request_", "pointer", "words"),
    [
        (framed(HALL), "/structure/frames", "Give either"),
        (framed(HALL, spacing=20, bays=[100]), "/structure/frames", "Give either"),
        (framed(HALL, spacing=30), "/structure/frames/spacing", "such as 33.3333 ft"),
        (framed(HALL, spacing=500), "/structure/frames/spacing", "such as 100 ft"),
        (framed(HALL, spacing=1), "/structure/frames/spacing", "at most 60"),
        (framed(HALL, bays=[20, 20]), "/structure/frames/bays", "add up to 40 ft"),
        (framed(HALL, bays=[20, "wide"]), "/structure/frames/bays/1", "wide"),
        (framed(HALL, spacing=20, post_spacing=15), "/structure/frames/post_spacing", "divide the width"),
        (framed(HALL, spacing=20, post_spacing=20, post_bays=[40]), "/structure/frames/post_spacing", "not both"),
        (with_structure(HALL, frames=20), "/structure/frames", "object"),
        (framed(building(roof=("hip", 20)), spacing=30), "/structure/frames", "not for this hip roof"),
        (one_bay(example("hangar")), "/structure/frames", "not for this arched roof"),
        (framed(with_structure(HALL, enclosure="open"), spacing=20, post_spacing=20), "/structure/frames", "no posts"),
        (framed(other("sign", width=9, height=9, clearance=9), spacing=3), "/structure/frames", "only for a building"),
        (one_bay(example("cubic-seismic-house")), "/structure/frames", "under a wind standard"),
        (
            one_bay(example("ubc97-offices") | {"options": {"procedure": "projected_area"}}),
            "/options/procedure",
            "normal_force",
        ),
        (
            framed(
                with_structure(
                    building(size=(100, 40, 15), roof=("gable", 10)),
                    enclosure="open",
                    open_frames={"count": 3, "solid_area": 50},
                ),
                spacing=20,
            ),
            "/structure/open_frames/count",
            "make 6 frames",
        ),
    ],
)
def test_frames_that_cannot_be_calculated_are_refused(request_, pointer, words):
    assert words in faults(request_)[pointer]


def test_a_result_too_large_to_store_is_refused(monkeypatch):
    monkeypatch.setattr("gustline.members.frames.MAX_LINE_LOADS", 100)
    assert "fewer bays" in faults(framed(HALL, spacing=20))["/structure/frames"]


def test_every_standard_of_a_comparison_has_the_frames():
    comparison = example("compare-codes")
    results = answer(framed(comparison, bays=[comparison["structure"]["length"]]))["results"]
    assert [len(result["frames"]) for result in results] == [2] * len(results)
