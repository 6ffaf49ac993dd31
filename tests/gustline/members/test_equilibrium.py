"""Members carry the whole of each loading: by the tests' own statics, and by Pynite's reactions."""

import math
from collections import defaultdict

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

from gustline import InvalidRequest, calculate
from tests.gustline.loads.test_loadings import WIND_FAMILIES
from tests.gustline.standards import calculated_or_refused, module
from tests.support.buildings import building, example, rows
from tests.support.frames import forces_on_frames, framed, members_of, vectors_of, whole_load

BAYS = st.lists(st.integers(2, 5), min_size=1, max_size=4)


def with_bays(request, geometry, bays, post_bays, **frames):
    """The bays are in proportion to these numbers."""
    frames["bays"] = [geometry["length"] * bay / sum(bays) for bay in bays]
    if geometry["has_walls"]:
        frames["post_bays"] = [geometry["width"] * bay / sum(post_bays) for bay in post_bays]
    return framed(request, **frames)


def may_have_frames(request):
    structure = request["structure"]
    shape = structure.get("roof", {}).get("shape", "flat")
    return structure["type"] == "building" and shape in ("flat", "gable", "monoslope", "troughed")


def divisor_of(result):
    return 1000 if result["units"] == "us" else 1


def assert_equals_each_loading(result, loads, forces):
    size = max(math.hypot(*loading["force"]) for loading in loads["load_cases"])
    reach = sum(result["geometry"][name] for name in ("length", "width", "eave_height"))
    for loading in loads["load_cases"]:
        whole = whole_load(result, forces[loading["name"]], rows(loads, "bracing_loads", load_case=loading["name"]))
        assert whole[:3] == approx(loading["force"], abs=1e-6 * size), loading
        assert whole[3:] == approx(loading["moment"], abs=1e-6 * size * reach), loading


def assert_rows_lie_on_their_members(loads):
    members = members_of(loads)
    reached = defaultdict(float)
    for load in loads["frame_loads"]:
        member, key = members[load["frame"], load["member"]], (load["load_case"], load["frame"], load["member"])
        assert reached[key] - 1e-9 <= load["start"] < load["end"] <= math.dist(member["start"], member["end"]) + 1e-6
        reached[key] = load["end"]


def peaks(loads):
    values = [load[key] for load in loads for key in ("start_load", "end_load")]
    return approx([min(values, default=0), max(values, default=0)], abs=1e-7)


def assert_like_members_are_alike(loads):
    """The report prints one of each."""
    by_member = defaultdict(list)
    for load in loads["frame_loads"]:
        by_member[load["frame"], load["member"]].append(load)
    for load in loads["post_loads"]:
        by_member[load["wall"], load["post"]].append(load)
    for frame in loads["frames"]:
        for like in filter(None, (frame["same_as"], frame["mirror_of"])):
            for name in (member["name"] for member in frame["members"]):
                assert peaks(by_member[like, name]).expected == peaks(by_member[frame["frame"], name])
    for post in loads["posts"]:
        assert peaks(by_member["left", post["post"]]).expected == peaks(by_member["right", post["post"]])


@pytest.mark.parametrize("family", WIND_FAMILIES)
def test_the_members_of_a_random_building_carry_each_whole_loading(family):
    checked = []

    @settings(max_examples=15)
    @given(module(family, "samples").requests().filter(may_have_frames), BAYS, BAYS)
    def run(request, bays, post_bays):
        plain = calculated_or_refused(request)
        if isinstance(plain, InvalidRequest):
            return
        result = calculated_or_refused(with_bays(request, plain["geometry"], bays, post_bays))
        if isinstance(result, InvalidRequest):
            assert "reaches no member" not in str(result)
            return
        checked.append(request)
        for loads in filter(None, (result, result["tornado"])):
            assert_equals_each_loading(result, loads, forces_on_frames(loads, divisor_of(result)))
            assert_rows_lie_on_their_members(loads)
            assert_like_members_are_alike(loads)
        for total, before in zip(result["totals"], plain["totals"], strict=True):
            assert total["uplift"] >= before["uplift"] - 1e-6, "frames never lower a total"

    run()
    assert len(checked) >= 5


def changed(name, **structure):
    request = example(name)
    return request | {"structure": request["structure"] | structure}


SOLVED = {
    "ASCE 7-22, overhangs": example("portal-frames"),
    "ASCE 7-16, parapets": building("asce7-16", roof=("monoslope", 3), structure={"parapet_height": 5}),
    "ASCE 7-10, envelope": example("metal-building"),
    "ASCE 7-05, free roof": building(
        "asce7-05", size=(60, 30, 14), roof=("troughed", 10), structure={"enclosure": "open"}
    ),
    "ASCE 7-98": building("asce7-98", roof=("gable", 30)),
    "EN, uneven": changed("en-hall", torsion_sensitive=True, roof={"shape": "monoslope", "slope": 6}),
    "EN, canopy": changed("en-canopy", roof={"shape": "monoslope", "slope": 10}),
    "AS/NZS": example("asnzs-warehouse"),
    "NBC": example("nbc-arena"),
    "UBC": example("ubc97-workshop"),
    "CUBiC": example("cubic-school"),
    "CP28": example("cp28-offices"),
    "ISO 4354": changed("cubic-school") | {key: example("iso4354-tower")[key] for key in ("standard", "site")},
}


def add_member(model, name, start, end):
    """Members that end at one place share its node."""
    nodes = [f"{name[0]} {[round(each, 6) for each in point]}" for point in (start, end)]
    for node, point in zip(nodes, (start, end), strict=True):
        if node not in model.nodes:
            model.add_node(node, *point)
    model.add_member(str(name), *nodes, "steel", "section")
    return nodes


def add_loads(model, name, member, load, divisor):
    end = min(load["end"], model.members[str(name)].L())
    for direction, first, last in zip(("FX", "FY", "FZ"), *vectors_of(load, member), strict=True):
        if first or last:
            model.add_member_dist_load(
                str(name), direction, first / divisor, last / divisor, load["start"], end, load["load_case"]
            )


def solved(result):
    """Each frame on its own bases, in every loading."""
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("steel", 2e8, 8e7, 0.3, 0)
    model.add_section("section", 0.05, 0.01, 0.01, 0.01)
    members, is_fixed = members_of(result), result["frames"][0]["base"] == "fixed"
    for key, member in members.items():
        foot, _ = add_member(model, key, member["start"], member["end"])
        if member["name"].endswith("column"):
            model.def_support(foot, *[True] * 3, support_RX=is_fixed, support_RY=True, support_RZ=True)
    for load in result["frame_loads"]:
        key = load["frame"], load["member"]
        add_loads(model, key, members[key], load, divisor_of(result))
    for loading in result["load_cases"]:
        model.add_load_combo(loading["name"], {loading["name"]: 1})
    model.analyze_linear(check_stability=False, sparse=False)
    return model


@pytest.mark.parametrize(("number", "title"), list(enumerate(SOLVED)))
def test_pynites_reactions_equal_each_loadings_own_sum(number, title):
    request = SOLVED[title]
    base = "fixed" if number % 2 else "pinned"
    result = calculate(with_bays(request, calculate(request)["geometry"], [2, 3], [1, 2], base=base))
    model = solved(result)
    forces = defaultdict(list)
    for name in model.load_combos:
        for node in model.nodes.values():
            forces[name].append(([node.X, node.Y, node.Z], [-node.RxnFX[name], -node.RxnFY[name], -node.RxnFZ[name]]))
            # A fixed base's moment, as a couple.
            forces[name] += [([0, 1, 0], [0, 0, -node.RxnMX[name]]), ([0, 0, 0], [0, 0, node.RxnMX[name]])]
    assert_equals_each_loading(result, result, forces)


def test_pynites_posts_put_the_same_load_on_the_ground():
    """Each post is held at its foot and at the roof, and its parapet stands free."""
    from Pynite import FEModel3D

    request = building(size=(60, 40, 18), roof=("gable", 15), structure={"parapet_height": 3})
    result = calculate(framed(request, spacing=30, post_bays=[8, 17, 15]))
    model = FEModel3D()
    model.add_material("steel", 2e8, 8e7, 0.3, 0)
    model.add_section("section", 0.05, 0.01, 0.01, 0.01)
    feet = []
    for post in result["posts"]:
        key = (f"{post['wall']} {post['post']}", "post")
        foot, top = add_member(model, key, post["start"], post["end"])
        at_roof = top
        if post["roof_height"] < post["end"][2]:
            at_roof = model.add_node(f"{key[0]} roof", *post["start"][:2], post["roof_height"])
        model.def_support(foot, *[True] * 3, support_RZ=True)
        model.def_support(at_roof, support_DX=True, support_DY=True)
        feet.append(model.nodes[foot])
        for load in rows(result, "post_loads", wall=post["wall"], post=post["post"]):
            add_loads(model, key, post, load, 1000)
    for loading in result["load_cases"]:
        model.add_load_combo(loading["name"], {loading["name"]: 1})
    model.analyze_linear(check_stability=False, sparse=False)
    for name in model.load_combos:
        front, back = rows(result, "bracing_loads", load_case=name)
        assert back["to_ground"] == approx(-sum(foot.RxnFX[name] * foot.Y / 40 for foot in feet), abs=1e-6)
        assert front["to_ground"] + back["to_ground"] == approx(-sum(foot.RxnFX[name] for foot in feet), abs=1e-6)
