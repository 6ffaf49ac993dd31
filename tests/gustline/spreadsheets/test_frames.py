"""Frames in a batch's rows, and in a job's tables."""

import csv
import io

import pytest

from gustline import calculate
from gustline.spreadsheets import result_csv
from gustline.spreadsheets.headings import read_heading
from tests.support.buildings import building
from tests.support.earlier import as_first_released
from tests.support.frames import framed


def table(result, name):
    return list(csv.DictReader(io.StringIO(result_csv(result, name).decode())))


@pytest.mark.parametrize(
    ("heading", "name"),
    [("Frame spacing (m)", "spacing"), ("Frame bays", "bays"), ("End-wall post spacing", "post_spacing")],
)
def test_a_heading_names_a_field_of_the_frames(heading, name):
    assert list(read_heading(heading).meanings) == [("structure", "frames", name)]


def test_the_tables_of_members_have_their_units_and_every_row():
    result = calculate(framed(building(size=(100, 40, 15)), spacing=20, post_spacing=20))
    for name in ("frame_loads", "post_loads"):
        loads = [float(row["start_load (plf)"]) for row in table(result, name)]
        assert loads == pytest.approx([row["start_load"] for row in result[name]])
    rafter = table(result, "frames")[4]
    assert (rafter["frame"], rafter["member"], float(rafter["x (ft)"])) == ("2", "rafter", 20)
    assert [float(rafter[key]) for key in ("end_y (ft)", "end_z (ft)", "outward_z")] == [40, 15, 1]
    assert [float(post["y (ft)"]) for post in table(result, "posts")] == [0, 20, 40] * 2
    assert len(table(result, "bracing_loads")) == 2 * len(result["load_cases"])


def test_a_result_from_before_line_loads_has_empty_tables_of_them():
    earlier = as_first_released(calculate(building()))
    del earlier["unit_labels"]["line_load"]
    assert table(earlier, "frame_loads") == []
