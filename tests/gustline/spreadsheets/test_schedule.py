"""A schedule of windows and doors, pasted from a spreadsheet, sent in a batch, and written out again."""

import csv
import io

import pytest

from gustline import InvalidRequest, calculate
from gustline.core.units import SI
from gustline.schema.quantities import parse_quantity
from gustline.spreadsheets import read_batch, result_csv
from gustline.spreadsheets.schedule import read_schedule
from tests.support.buildings import example
from tests.support.released import shed_result

DOOR = pytest.approx([0.9144, 2.032])


def sizes(text, **options):
    openings = read_schedule(text, **options).openings
    return [parse_quantity(each[name], "length", SI) for each in openings for name in ("width", "height")]


@pytest.mark.parametrize(
    "text",
    [
        "Mark\tWidth\tHeight\nD1\t3'-0\"\t6'-8\"\n",
        "Mark\tWidth (ft-in)\tHeight (ft-in)\r\nD1\t3' - 0\"\t6′ 8″\r\n",
        'Mark,Width,Height\nD1,"3\'-0""","6\'-8"""\n',
        "Door schedule\n\nTAG\tH [in]\tW [in]\tFinish\nD1\t80\t36\tPaint\n\nTotal\t80\t36\t1\n",
        "Mark;Width (m);Height (m)\nD1;0,9144;2,032\n",
        "mark,width_mm,Height in mm\nD1,914.4,2 032\n",
        "Mark\tWidth\tHeight\n\t(cm)\tcm\nD1\t91,44\t203,2\n",
        "Mark\tSize\nD1\t36 x 80 in\n",
        "Mark\tSize (H x W) mm\nD1\t2032×914.4\n",
        "Mark\tWidth (in)\tHeight (mm)\nD1\t35 2/2\t6'-8\"\n",
        "Mark\tWidth\tHeight\tRated\tFaces\tType\nD1\t36 in\t80 in\tNo\tW\tH\n",
    ],
)
def test_one_door_as_people_write_it(text):
    assert sizes(text) == DOOR


def test_the_options_settle_what_the_text_does_not():
    assert sizes("Mark\tWidth\tHeight\nD1\t36\t80", unit="in") == DOOR
    assert sizes("Mark\tWidth\tHeight\nD1\t914\t2,032", unit="mm", decimal="point") == pytest.approx([0.914, 2.032])


def test_a_second_table_has_its_own_headings():
    assert sizes("Mark\tW (m)\tH (m)\nW1\t1\t2\nDoors\nMark\tH (mm)\tW (mm)\nD1\t2100\t900") == [1, 2, 0.9, 2.1]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("D1\t3\t7", "No headings"),
        ("Mark\tWidth\tHeight\nD1\t36\t80", "Row 2, Width: '36' has no unit"),
        ("Mark\tWidth (mm)\tHeight (mm)\nD1\t1,200\t900", "ambiguous"),
        ("Mark,Width (m),Height (m),Zone\nD1,1,2,2,1,4", "Row 2 has"),
        ("Mark,Width (m),Height (m),Zone\nD1,1,2,2,", "more cells"),
        ("Mark\tWidth (ft)\t\tHeight (ft)\t\nD1\t3\t6\t6\t8", "'6' under no heading"),
        ("Mark\tWidth (ft)\tWidth (in)\tHeight (ft)\nD1\t3\t6\t7", "Keep one"),
        ("Mark\tWidth (kg)\tHeight (m)\nD1\t3\t7", "Width and Height"),
        ("Mark\tWidth (ft)\tHeight (ft)\nD1\t3-6\t7", "Cannot read"),
        ("Mark\tWidth (ft)\tHeight (ft)\nD1\t6-Mar\t7", "date"),
        ("Mark\tWidth (ft)\tHeight (ft)\nD1\t3\t#REF!", "spreadsheet error"),
        ("Mark\tWidth (ft)\tHeight (ft)\n\t3\t7", "has no mark"),
        ("Mark\tSize (in)\nD1\t3068", "not two sizes"),
        ("Mark\tSize (m)\tSill (m)\nD1\t1 x 2\t0", "which size is the width"),
        ("Mark\tSize (m)\n" + "W\t1 x 2\n" * 501, "from 1 to 500"),
    ],
)
def test_what_could_be_misread_is_refused(text, said):
    with pytest.raises(InvalidRequest, match=said):
        read_schedule(text)


@pytest.mark.parametrize(
    ("headings", "sill"),
    [("Level\tSill (m)", None), ("Room\tSill Height (m)", None), ("Level\tSill above ground (m)", "0.9 m")],
)
def test_a_sill_that_may_be_above_a_floor_is_not_read(headings, sill):
    (opening,), notes = read_schedule(f"Mark\tW x H (m)\t{headings}\n007\t1 x 2\t12\t0.9")
    assert (opening["mark"], opening.get("sill")) == ("007", sill)
    assert "above a floor" in notes[-1]


def table(result, name):
    return list(csv.DictReader(io.StringIO(result_csv(result, name).decode())))


def test_a_batch_row_carries_a_placed_member_a_schedule_and_the_sheet():
    cells = {
        "Standard": "asce7-22",
        "Units": "us",
        "Structure": "building",
        "Wind speed": "130",
        "Exposure": "C",
        "Risk category": "II",
        "Length": "125",
        "Width": "80",
        "Eave height": "20",
        "Enclosure": "enclosed",
        "Component 1: Name": "Purlin",
        "Component 1: Span": "25",
        "Component 1: Tributary width": "5",
        "Component 1 place: Runs": "along length",
        "components.1.place.x": "0",
        "components.1.place.y": "15",
        "Opening schedule 1: Mark": "W1",
        "Opening schedule 1: Width (in)": "36",
        "Opening schedule 1: Height (in)": "48",
        "Opening schedule 1: Zone": "5",
        "Sheet for the drawings": "yes",
    }
    (batch_row,) = read_batch(f"{','.join(cells)}\n{','.join(cells.values())}\n".encode()).rows
    result = calculate(batch_row.request)
    assert (len(result["member_spans"]), result["report"]["drawing_sheet"]) == (2, True)
    assert result["opening_schedule"][0]["area"] == pytest.approx(12)


def test_the_tables_have_each_load_level():
    result = calculate(example("shop-cladding"))
    for name, column, own in [
        ("opening_schedule", "negative (psf)", result["opening_schedule"][0]["negative"]),
        ("member_spans", "moment (kip-ft)", result["member_spans"][0]["moment"]),
        ("span_loads", "line_load (plf)", result["member_spans"][0]["steps"][0]["line_load"]),
        ("line_loads", "negative_line_load (plf)", result["cladding"][0]["negative_line_load"]),
    ]:
        first_at = {each["load_level"]: float(each[column]) for each in reversed(table(result, name))}
        assert first_at == pytest.approx({"strength": own, "allowable stress": 0.6 * own})
        assert table(shed_result(), name) == []
    assert table(shed_result(), "cladding")[0]["negative_line_load (plf)"] == ""
