"""The sheet for the drawings. The DXF is read back by ezdxf, and its geometry measured against the result."""

import io
import json
import re
from contextlib import suppress
from itertools import combinations
from xml.etree import ElementTree

import ezdxf
import pytest
from ezdxf.math import area

from gustline import InvalidRequest, calculate
from gustline.engine.dispatch import answer
from gustline.exports import NotExportable, Origin, export
from gustline.exports.sheet.drawing import Dimension, Text, box_round
from gustline.exports.sheet.views import ZoneViews
from gustline.geometry.outlines import merged, signed_area
from gustline.geometry.polygons import rectangle
from tests.support.buildings import building, example, overriding, rows
from tests.support.clad_buildings import CLAD_STANDARDS, ROOFS, clad_building
from tests.support.earlier import as_first_released
from tests.support.released import shed_result

LAYERS = {"roof": ("ROOF",), "side_wall": ("BACK", "FRONT-BACK"), "end_wall": ("RIGHT", "LEFT-RIGHT")}


def read_back(result, origin=None):
    document = ezdxf.read(io.StringIO(export(result, ".dxf", origin).decode()))
    audit = document.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    return document


def hatched_area(space, layers):
    """The outer loops, less their holes."""
    (hatch,) = [hatch for hatch in space.query("HATCH") if hatch.dxf.layer in layers]
    assert len(space.query(f'LWPOLYLINE[layer=="{hatch.dxf.layer}"]')) == len(hatch.paths)
    areas = [(path.path_type_flags & 1, area([vertex[:2] for vertex in path.vertices])) for path in hatch.paths]
    return sum(size if is_outer else -size for is_outer, size in areas)


@pytest.mark.parametrize(
    ("standard", "roof", "units"),
    [
        ("asce7-22", "flat", "us"),
        ("asce7-22", "stepped", "si"),
        ("asce7-16", "hip", "us"),
        ("asce7-10", "arched", "si"),
        ("en1991-1-4", "gable", "si"),
        ("asnzs1170.2-2021", "hip", "si"),
        ("nbc2020", "sawtooth", "us"),
        ("ubc97", "monoslope", "us"),
        ("cubic1985", "gable", "si"),
    ],
)
def test_the_dxf_has_each_zone_at_full_size_with_true_dimensions(standard, roof, units):
    result = calculate(clad_building(standard, roof, units))
    document = read_back(json.loads(json.dumps(result)))
    space = document.modelspace()
    assert document.header["$INSUNITS"] == {"us": 2, "si": 6}[units]
    for zone in result["zones"]:
        layers = [f"WIND-{view}-ZONE-{zone['zone']}" for view in LAYERS[zone["view"]]]
        assert hatched_area(space, layers) == pytest.approx(zone["area"], rel=1e-6)

    measured = []
    for dimension in space.query("DIMENSION"):
        (shown,) = [entity.text for entity in dimension.virtual_entities() if entity.dxftype() == "MTEXT"]
        measured.append(dimension.get_measurement())
        assert float(shown) == pytest.approx(measured[-1], abs=0.0501 if units == "us" else 0.00501)
    geometry = result["geometry"]
    first_size = result["zone_dimensions"][0]["value"] / (2 if standard.startswith("asnzs") else 1)
    for wanted in (geometry["length"], geometry["width"], geometry["width"] + 2 * geometry["overhang"], first_size):
        assert pytest.approx(wanted) in measured
    outline = [point for line in space.query('LWPOLYLINE[layer=="WIND-ROOF-OUTLINE"]') for point in line.vertices()]
    assert min(outline) == pytest.approx((-geometry["overhang"], -geometry["overhang"]))


@pytest.mark.parametrize("standard", [name for name in CLAD_STANDARDS if name not in ("asce7-05", "asce7-98")])
def test_every_zone_is_labelled_and_no_two_labels_overlap_even_when_small(standard):
    drawn = 0
    for roof in ROOFS:
        with suppress(InvalidRequest):
            views = ZoneViews(calculate(clad_building(standard, roof)), is_brief=True)
            drawn += 1
            walls = [(elevation.pieces, views.elevation(elevation, 4)) for elevation in views.elevations]
            for pieces, drawing in [(views.roof, views.plan(4)), *walls]:
                texts = [item.label if isinstance(item, Dimension) else item for item in drawing]
                texts = [text for text in texts if isinstance(text, Text)]
                assert {zone.replace("'", "′") for zone, _ in pieces} <= {text.text for text in texts if text.is_bold}
                boxes = [box_round(text._replace(size=6).extent()) for text in texts]
                assert not any(one.overlaps(other) for one, other in combinations(boxes, 2)), roof
    assert drawn >= 2


def test_pieces_merge_into_a_ring_and_stay_apart_where_they_touch_at_a_corner():
    ring = [rectangle(0, 0, 3, 1), rectangle(0, 1, 1, 2), rectangle(2, 1, 3, 2 + 1e-12), rectangle(0, 2, 3, 3)]
    loops = merged([*ring, rectangle(3, 3, 5, 4)])
    assert sorted((signed_area(loop), len(loop)) for loop in loops) == [(-1, 4), (2, 4), (9, 4)]


@pytest.mark.parametrize(("bearing", "side"), [(180, (0, 1)), (90, (1, 0))])
def test_north_follows_the_bearing_that_the_front_faces(bearing, side):
    request = clad_building("asnzs1170.2-2021")
    result = calculate(request | {"site": request["site"] | {"orientation": bearing}})
    plan = ZoneViews(result).plan(4)
    index = next(index for index, item in enumerate(plan) if isinstance(item, Text) and item.text == "N")
    (x0, y0), (x1, y1) = plan[index - 2].points
    assert ((x1 - x0) / 14, (y1 - y0) / 14) == pytest.approx(side)


def texts_of(result, ending, origin=None):
    if ending == ".dxf":
        return [text.dxf.text for text in read_back(result, origin).modelspace().query("TEXT")]
    content = export(result, ending, origin)
    if ending == ".svg":
        return [text.text for text in ElementTree.fromstring(content).iterfind(".//{*}text")]
    return content.decode().splitlines()


@pytest.mark.parametrize("ending", [".dxf", ".svg", ".txt"])
def test_warnings_overrides_and_users_text_travel_as_text(ending):
    typed = r"<b>&%%c \P{\C1;x} %<\AcVar Date>% \U+2205 ^J"
    request = example("hospital", overrides=overriding(Kd=1), project={"name": typed})
    request["opening_schedule"] = [{"mark": "=W1%%d", "width": 24, "height": 24}]
    result = calculate(request)
    whole = " ".join(texts_of(result, ending, Origin("0123", "SUPERSEDED. Do not use.")))
    for wanted in (typed, "=W1%%d", "SUPERSEDED. Do not use.", "job 0123", "Kd is overridden to 1. Reason: As the"):
        assert wanted.replace(" ", "") in whole.replace(" ", "")
    assert result["warnings"][0]["message"].replace(" ", "") in whole.replace(" ", "")
    if ending == ".dxf":
        assert not re.search(r"%%|%<|\\U\+|\^\S", whole)
    for storm in (result, result["tornado"]):
        for each in rows(storm, "cladding", present=True):
            for factor in (1, 0.6):
                assert f"{each['negative'] * factor:.1f}".replace("-", "−") in whole


def test_the_note_has_every_load_level():
    note = export(calculate(example("nbc-arena")), ".txt").decode()
    assert re.findall(r"cladding, (\w+) level", note) == ["specified", "serviceability", "factored"]


@pytest.mark.parametrize("name", ["canopy", "rooftop-solar", "dome", "en-canopy"])
def test_other_clad_structures_give_what_they_have(name):
    assert any("cladding" in text for text in texts_of(calculate(example(name)), ".svg"))


def test_a_released_result_gives_its_sheet_unless_components_took_its_table():
    assert "Roof plan" in texts_of(shed_result(), ".svg")
    with pytest.raises(NotExportable, match="whole cladding table"):
        export(as_first_released(calculate(building(areas=[50]))), ".dxf")


@pytest.mark.parametrize("name", ["billboard", "cubic-seismic-house", "compare-codes"])
def test_what_has_no_cladding_has_no_sheet(name):
    with pytest.raises(NotExportable):
        export(answer(example(name)), ".svg")
    with pytest.raises(InvalidRequest, match="/report/drawing_sheet"):
        answer(example(name, report={"drawing_sheet": True}))
