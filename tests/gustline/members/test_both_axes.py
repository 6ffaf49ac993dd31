"""ASCE 7's load case 3 on the members, against statics on Fig. 27.3-1 and against the totals."""

import pytest
from pytest import approx  # noqa: PT013

from gustline import calculate
from gustline.exports import export
from report_templates.views.html import screen_html
from tests.gustline.loads.test_loadings import assert_internal_pressure_only_lifts
from tests.gustline.members.test_frames import HALL, Q, one_bay
from tests.support.buildings import building, example, rows, warning_codes
from tests.support.frames import framed, line_load


@pytest.mark.parametrize(("sense", "cross_sense"), [(1, 1), (1, -1), (-1, 1), (-1, -1)])
def test_the_roof_takes_the_greater_suction_and_the_walls_three_quarters(sense, cross_sense):
    """Each wind's Cp is −0.9 for the first 15 ft, −0.5 to 30 ft and −0.3 beyond, and the bays are 20 ft."""
    result = calculate(framed(HALL, spacing=20, post_spacing=10))
    both = {"case": "3", "sense": sense, "roof_case": "1 across, 1 along", "internal": "positive"}
    (name,) = (each["name"] for each in rows(result, "load_cases", **both) if each["cross_sense"] == cross_sense)
    frame = 2 if cross_sense == 1 else 5
    near = -0.9 * 15 * 7.5 / 20 - 0.5 * 5 * 17.5 / 20 - 0.5 * 10 * 15 / 20
    for downwind, Cp_width in ((7, -0.9 * 20), (22, near - 0.5 * 10 * 5 / 20), (35, near - 0.3 * 10 * 5 / 20)):
        y = downwind if sense == 1 else 40 - downwind
        ours = line_load(result, y, load_case=name, frame=frame, member="rafter")
        assert ours == approx(Q * (0.85 * Cp_width - 0.18 * 20), rel=0.003)
    for side, Cp in zip(("front", "back")[::sense], (0.8, -0.5), strict=True):
        ours = line_load(result, 7, load_case=name, frame=frame, member=f"{side}_column")
        assert ours == approx(Q * (0.75 * 0.85 * Cp - 0.18) * 20, rel=0.003)
    for wall, Cp in zip(("left", "right")[::cross_sense], (0.8, -0.275), strict=True):
        ours = line_load(result, 7, "post_loads", load_case=name, wall=wall, post=3)
        assert ours == approx(Q * (0.75 * 0.85 * Cp - 0.18) * 10, rel=0.003)


@pytest.mark.parametrize(
    "request_",
    [
        example("portal-frames"),
        example("hospital"),
        building("asce7-16", roof=("monoslope", 20, 3)),
        building("asce7-10", roof=("gable", 30, 2)),
        building("asce7-05", roof=("monoslope", 3), structure={"parapet_height": 5}),
    ],
)
def test_the_loadings_lift_as_much_as_the_total_and_push_no_more(request_):
    result = calculate(one_bay(request_))
    assert "uplift_not_on_frames" not in warning_codes(result)
    for loads in filter(None, (result, result["tornado"])):
        forces = [each["force"] for each in rows(loads, "load_cases", case="3")]
        uplift = max(total["uplift"] for total in rows(loads, "totals", case="3"))
        assert max(force[2] for force in forces) == approx(uplift)
        assert_internal_pressure_only_lifts(loads, uplift)
        for axis, direction in enumerate(("along_length", "along_width")):
            shear = max(total["base_shear"] for total in rows(loads, "totals", case="3", direction=direction))
            assert max(abs(force[axis]) for force in forces) <= shear * (1 + 1e-9)


def test_the_report_and_the_model_name_both_winds():
    result = calculate(one_bay(HALL))
    assert "Wind from the back and the left, load case 3" in screen_html(result, "full")
    assert b"toward -Y, and along the length, toward +X; load case 3" in export(result, ".s2k")


def test_a_request_without_frames_has_no_such_loadings():
    assert not rows(calculate(HALL | {"include": ["surface_loads"]}), "load_cases", case="3")
