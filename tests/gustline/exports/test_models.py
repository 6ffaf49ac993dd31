"""The models, read back from their files. The loadings that they must add up to are summed from the surfaces."""

from functools import cache

import ifcopenshell
import ifcopenshell.validate
import numpy as np
import pytest
from Pynite import FEModel3D
from pytest import approx  # noqa: PT013

from gustline import calculate
from gustline.exports import Origin, export
from tests.gustline.exports.reading import AXES, READERS, s2k_tables, sheets_of, sum_about
from tests.support.buildings import building, example, row
from tests.support.properties import FOOT, KIP

AWKWARD = '=1+1 "Café" O\'Neil \\X2\\ 风 😀 TABLE: END TABLE DATA <b>&amp; _x000D_ \\'


def framed(request, bays=2, post_bays=0, base="pinned", **structure):
    shape = request["structure"] | structure
    frames = {"spacing": shape["length"] / bays, "base": base}
    if post_bays:
        frames["post_spacing"] = shape["width"] / post_bays
    return request | {"structure": shape | {"frames": frames}}


SHED = building(size=(40, 30, 12))
REQUESTS = {
    "shed": framed(SHED, bays=1) | {"project": {"name": AWKWARD, "number": "=2+2"}},
    "gable with posts and an overhang": framed(building(size=(40, 30, 12), roof=("gable", 20, 2)), post_bays=3),
    "parapet and tornado": framed(
        building(size=(40, 30, 12), site={"risk_category": "IV", "tornado_speed": 110}),
        bays=1,
        post_bays=2,
        base="fixed",
        parapet_height=3,
    ),
    "monoslope with friction": framed(example("en-hall"), post_bays=2, roof={"shape": "monoslope", "slope": 8}),
    "free roof": framed(example("asnzs-carport"), base="fixed"),
}


@cache
def result_of(name):
    return calculate(REQUESTS[name])


@cache
def read_back(name, ending):
    return READERS[ending](export(result_of(name), ending))


def loadings_of(result):
    """Each loading's six components in kN and m, and the point that they are about."""
    m, kN = (FOOT, KIP) if result["units"] == "us" else (1, 1)
    sums = {}
    for prefix, loads in (("", result), ("T", result["tornado"] or {"load_cases": []})):
        for loading in loads["load_cases"]:
            sums[prefix + loading["name"]] = [*kN * np.array(loading["force"]), *kN * m * np.array(loading["moment"])]
    return sums, m * np.array([result["geometry"]["length"] / 2, result["geometry"]["width"] / 2, 0])


def assert_carries_every_loading(model, result):
    expected, centre = loadings_of(result)
    assert list(model.cases) == list(expected)
    for case, components in expected.items():
        assert model.resultant(case, centre) == approx(components, abs=1e-6 * max(1, *map(abs, components))), case
        for member, start, end, _, _ in model.line_loads[case]:
            assert 0 <= start < end <= model.length(member) * (1 + 1e-9)


def test_the_requests_cover_both_units_and_a_tornado():
    assert {result_of(name)["units"] for name in REQUESTS} == {"us", "si"}
    assert result_of("parapet and tornado")["tornado"]["frame_loads"]
    assert any(each["direct"] for each in result_of("monoslope with friction")["bracing_loads"])


@pytest.mark.parametrize("ending", READERS)
@pytest.mark.parametrize("name", REQUESTS)
def test_a_file_carries_every_loading_within_its_members(name, ending):
    model, result = read_back(name, ending), result_of(name)
    assert_carries_every_loading(model, result)
    level = f"{result['load_levels'][0]['name']} level"
    assert all(description.endswith(level) for description in model.cases.values())
    assert level in model.words
    assert "placeholder section" in model.words


def solved(model, cases):
    frame = FEModel3D()
    frame.add_material("steel", 200e6, 77e6, 0.3, 0)
    frame.add_section("any", 0.1, 2e-3, 2e-3, 2e-3)
    for name, at in model.nodes.items():
        frame.add_node(name, *at)
    for name, (start, end) in model.members.items():
        frame.add_member(name, start, end, "steel", "any")
    for name, held in model.supports.items():
        frame.def_support(name, *held)
    for case in cases:
        frame.add_load_combo(case, {case: 1})
        for member, start, end, first, last in model.line_loads[case]:
            for axis, at_start, at_end in zip(AXES, first, last, strict=True):
                if at_start or at_end:
                    frame.add_member_dist_load(member, f"F{axis}", at_start, at_end, start, end, case)
        for node, force in model.node_loads[case]:
            for axis, value in zip(AXES, force, strict=True):
                frame.add_node_load(node, f"F{axis}", value, case)
    frame.analyze_linear()
    return frame


def assert_reactions_balance(model, result, cases):
    frame = solved(model, cases)
    expected, centre = loadings_of(result)
    nodes = [frame.nodes[name] for name in model.supports]
    for case in cases:
        forces = [[node.RxnFX[case], node.RxnFY[case], node.RxnFZ[case]] for node in nodes]
        reactions = sum_about([model.nodes[name] for name in model.supports], forces, centre)
        reactions[3:] += np.sum([[node.RxnMX[case], node.RxnMY[case], node.RxnMZ[case]] for node in nodes], axis=0)
        assert -reactions == approx(expected[case], abs=1e-5 * max(1, *map(abs, expected[case])))
        assert max(abs(node.DX[case]) + abs(node.DY[case]) for node in frame.nodes.values()) < 1


@pytest.mark.parametrize(
    ("name", "ending"),
    [
        ("gable with posts and an overhang", ".saf.xlsx"),
        ("parapet and tornado", ".ifc"),
        ("monoslope with friction", ".s2k"),
    ],
)
def test_pynite_solves_what_was_read_back(name, ending):
    model = read_back(name, ending)
    cases = list(model.cases)
    assert_reactions_balance(model, result_of(name), [cases[0], cases[len(cases) // 2], cases[-3]])


@pytest.mark.parametrize("ending", READERS)
@pytest.mark.parametrize(("name", "is_fixed"), [("shed", False), ("parapet and tornado", True)])
def test_the_bases_are_as_asked_and_nothing_else_holds_a_frame_in_its_plane(name, is_fixed, ending):
    model = read_back(name, ending)
    in_frames = {node for member, nodes in model.members.items() if member.startswith("F") for node in nodes}
    feet = [node for node in in_frames if model.nodes[node][2] == 0]
    assert [model.supports[node] for node in feet] == [[True] * 3 + [is_fixed] * 3] * 4
    assert not any(any(model.supports.get(node, [])[1:]) for node in in_frames - set(feet))
    assert not in_frames & {node for member, nodes in model.members.items() if "post" in member for node in nodes}


def test_ifcopenshells_validator_finds_no_fault():
    result = result_of("monoslope with friction")
    first = {
        key: [each for each in result[key] if each["load_case"] == "W1"][:8] for key in ("frame_loads", "post_loads")
    }
    small = result | first | {"load_cases": result["load_cases"][:1], "bracing_loads": result["bracing_loads"][:2]}
    file = ifcopenshell.file.from_string(export(small | {"units": "us"}, ".ifc").decode())
    assert file.by_type("IfcStructuralPointAction")
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log, express_rules=True)
    assert log.statements == []


def test_users_text_stays_text():
    assert read_back("shed", ".ifc").words.startswith(AWKWARD)
    assert read_back("shed", ".saf.xlsx").words.startswith(AWKWARD)
    content = export(result_of("shed"), ".s2k", Origin(notice="One line,\r\nand TABLE: another"))
    assert max(map(len, content.decode().splitlines())) <= 240
    notes = [each["Data"] for each in s2k_tables(content)["PROJECT INFORMATION"]]
    assert notes[1] == "One line, and Table: another"
    assert "=1+1 ''Café'' O'Neil /X2/ 风 😀 Table: End table data <b>&amp; _x000D_ /" in notes


@pytest.mark.parametrize(("name", "code"), [("shed", "IBC"), ("monoslope with friction", "EC-Standard-EN")])
def test_saf_names_a_code_whose_factors_suit_the_load_level(name, code):
    assert dict(sheets_of(export(result_of(name), ".saf.xlsx"))["Model"])["National code"] == code


@pytest.mark.parametrize("ending", READERS)
def test_a_file_names_the_load_cases_that_it_lacks(ending):
    message = row(result_of("shed"), "warnings", code="cases_not_on_frames")["message"]
    assert "2 and 4" in message
    assert message in read_back("shed", ending).words
