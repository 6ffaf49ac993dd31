"""Requests for these tests, and random ones, in SI units, that pass the schema. The method may still refuse some."""

from hypothesis import strategies as st

ID = "en1991-1-4"
_TOP_LEVEL = ("overrides", "components", "load_effects", "units")


def request(kind, speed=26, terrain="III", site=None, **fields):
    """What is no part of a request goes into its `structure`; None leaves a field out."""
    rest = {name: fields.pop(name) for name in _TOP_LEVEL if name in fields}
    structure = {"type": kind} | {name: value for name, value in fields.items() if value is not None}
    site = {"wind_speed": speed, "terrain": terrain} | (site or {})
    return {"standard": ID, "units": "si", "site": site, "structure": structure, **rest}


def building(length=30, width=20, eave=8, shape=None, slope=None, roof=None, **fields):
    roof = {name: value for name, value in {"shape": shape, "slope": slope, **(roof or {})}.items() if value}
    sizes = {"length": length, "width": width, "eave_height": eave, "roof": roof, "enclosure": "enclosed"}
    return request("building", **sizes | fields)


def sized(low, high):
    return st.integers(round(low * 20), round(high * 20)).map(lambda count: count / 20)


def some(required=None, **optional):
    return st.fixed_dictionaries(required or {}, optional=optional)


one = st.sampled_from
TERRAINS = one(["0", "I", "II", "III", "IV"])
READINGS = some({"A": sized(-1.2, 0.8), "B": sized(-1.2, -0.5), "C": sized(-0.5, 0)})
SWAY = st.just({}) | some({"natural_frequency": sized(0.2, 4)}, damping_ratio=one([0.004, 0.02]))
SITES = some(
    direction_factor=some({"along_length": sized(0.7, 1), "along_width": sized(0.7, 1)}),
    season_factor=sized(0.8, 1),
    return_period=one([5, 50, 100]),
    topography=some(
        {
            "feature": one(["ridge", "escarpment", "hill"]),
            "height": sized(5, 120),
            "half_length": sized(20, 300),
            "distance": sized(-200, 400),
        }
    ),
    national_parameters=some(name=st.just("Example annex"), air_density=one([1.2, 1.226]), gamma_Q=one([1.4, 1.6])),
)


@st.composite
def buildings(draw):
    is_open = draw(st.integers(0, 3)) == 0
    shapes = ["flat", "gable", "monoslope", "troughed", "multispan"] + ["hip", "sawtooth", "arched"] * (not is_open)
    shape, (width, length) = draw(one(shapes)), sorted((draw(sized(3, 60)), draw(sized(3, 150))))
    storeys = draw(st.lists(sized(2.5, 7), min_size=1, max_size=1 if is_open else 9))
    roof, fields = {"shape": shape}, draw(SWAY) | {"storey_heights": storeys}
    if shape == "arched":
        roof["rise"], fields["pressure_coefficients"] = draw(sized(1, 15)), draw(READINGS)
        storeys = fields["storey_heights"] = storeys * draw(st.booleans())
    elif shape != "flat":
        roof["slope"] = draw(sized(1, 32 if is_open else 78) | one([5, 15, 30]))
        width = min(width, 4) if shape == "troughed" else width
        roof["slope"] = min(roof["slope"], 44) if shape == "troughed" else roof["slope"]
    if shape in ("multispan", "sawtooth"):
        roof["spans"] = draw(st.integers(2, 6))
    if is_open:
        fields |= draw(some(blockage=sized(0, 1))) | {"enclosure": "open"}
    else:
        fields |= draw(some(enclosure=st.just("partially_enclosed"), torsion_sensitive=st.booleans()))
        walls = dict.fromkeys(("front", "back", "left", "right"), one([0, 0.5, 2]))
        fields |= draw(some(openings=some(walls))) if storeys else {}
        edge = draw(one(["none", "overhang", "parapet"])) if shape in ("flat", "gable", "monoslope", "hip") else "none"
        roof |= {"overhang": draw(sized(0.2, 1.5))} if edge == "overhang" else {}
        fields |= {"parapet_height": draw(sized(0.2, 2))} if edge == "parapet" else {}
    if shape != "hip" and shape != "troughed" and draw(st.booleans()):
        length, width = width, length
    return {"type": "building", "length": length, "width": width, "eave_height": sum(storeys), "roof": roof} | {
        "enclosure": "enclosed",
        **fields,
    }


def of_type(kind, optional=None, **required):
    own = some({"type": st.just(kind), **required}, **(optional or {}))
    return own if kind in ("site", "bridge_deck") else st.builds(lambda fields, sway: fields | sway, own, SWAY)


RAISED = {"height": sized(0.5, 10), "clearance": sized(0, 20)}
LATTICE = {"width": sized(1, 10), "solidity": sized(0.1, 0.6), "force_coefficient": sized(1, 3)}
EDGED = one(["square", "pentagonal", "hexagonal", "octagonal", "decagonal", "dodecagonal"])
OTHERS = st.one_of(
    of_type("sign", width=sized(0.5, 30), **RAISED),
    of_type(
        "wall",
        {"solidity": sized(0.75, 1), "return_corner": sized(0.5, 4), "base_height": sized(0, 30)},
        length=sized(0.5, 80),
        height=sized(0.5, 6),
    ),
    of_type(
        "chimney",
        {"spacing": sized(8, 90), "top_diameter": sized(0.05, 3)},
        height=sized(2, 210),
        diameter=sized(0.05, 8),
        surface=one(["glass", "rust", "smooth", "rough"]),
    ),
    of_type("chimney", {"clearance": sized(0, 5)}, height=sized(2, 90), diameter=sized(0.2, 8), section=EDGED),
    of_type("chimney", height=sized(2, 90), diameter=sized(1, 8), depth=sized(0.5, 8), section=st.just("rectangular")),
    of_type(
        "member",
        {"orientation": st.just("vertical")},
        section=one(["sharp_edged", "rectangular"]),
        length=sized(1, 20),
        width=sized(0.05, 1),
        depth=sized(0.05, 1),
        height=sized(20, 60),
    ),
    of_type("open_sign", **RAISED, **LATTICE),
    of_type(
        "tower",
        {"diagonal_force_coefficient": sized(1, 4), "top_width": sized(0.5, 2)},
        section=one(["square", "triangular"]),
        height=sized(5, 90),
        **LATTICE,
    ),
    of_type("sphere", diameter=sized(0.5, 20), clearance=sized(0, 30), force_coefficient=sized(0.1, 0.6)),
    of_type("flag", mounting=st.just("fixed"), length=sized(0.5, 8), **RAISED),
    of_type(
        "flag",
        {"shape": st.just("triangular")},
        mounting=st.just("free"),
        length=sized(0.5, 8),
        mass_per_square_metre=sized(0.1, 0.5),
        **RAISED,
    ),
    of_type(
        "dome",
        diameter=sized(15, 60),
        rise=sized(2, 9),
        wall_height=sized(1, 12),
        surface=st.just("smooth_concrete"),
        enclosure=st.just("enclosed"),
        pressure_coefficients=READINGS,
    ),
    of_type(
        "bridge_deck",
        {"traffic_height": st.just(2), "load_factor": st.just("table")},
        length=sized(10, 200),
        width=sized(3, 25),
        depth=sized(0.5, 5),
        clearance=sized(2, 60),
        barrier=one(["none", "open", "open_pair"]),
    ),
    of_type("site", {"height": sized(1, 200), "heights": st.lists(sized(0, 150), max_size=3)}),
)


@st.composite
def requests(draw):
    structure = draw(buildings() if draw(st.booleans()) else OTHERS)
    terrain = draw(TERRAINS | some({"along_length": TERRAINS, "along_width": TERRAINS}))
    return request("site", draw(sized(18, 38)), terrain, draw(SITES)) | {"structure": structure}


_CHART = {"A": -0.4, "B": -1.0, "C": -0.4}
_LATTICE = {"width": 3, "solidity": 0.3, "force_coefficient": 2.5}
_COVERED = {
    "Building, flat roof": building(),
    "Building, duopitch roof": building(shape="gable", slope=20),
    "Building, troughed roof": building(shape="troughed", slope=10),
    "Building, hipped roof": building(shape="hip", slope=20),
    "Building, monopitch roof": building(shape="monoslope", slope=10),
    "Building, multispan roof": building(shape="multispan", slope=15, roof={"spans": 3}),
    "Building, sawtooth roof": building(shape="sawtooth", slope=15, roof={"spans": 3}),
    "Building, vault, from the engineer's cpe": building(
        shape="arched", roof={"rise": 5}, pressure_coefficients=_CHART
    ),
    "Building with a parapet": building(parapet_height=1),
    "Building with a dominant opening": building(enclosure="partially_enclosed"),
    "Structural factor by Annex B": building(eave=60, natural_frequency=0.8, log_decrement=0.05),
    "Canopy, monopitch": building(shape="monoslope", slope=10, enclosure="open"),
    "Canopy, duopitch or multibay": building(shape="multispan", slope=10, roof={"spans": 3}, enclosure="open"),
    "Dome, from the engineer's cpe": request(
        "dome", diameter=30, rise=9, wall_height=0, enclosure="enclosed", pressure_coefficients=_CHART
    ),
    "Signboard": request("sign", width=6, height=3, clearance=4),
    "Free-standing wall": request("wall", length=20, height=2),
    "Cylinder": request("chimney", height=30, diameter=2, surface="rust"),
    "Prism or polygon": request("chimney", height=30, diameter=2, section="octagonal"),
    "Sharp-edged section": request("member", section="sharp_edged", length=8, width=0.3, depth=0.2, height=6),
    "Plane lattice, from the engineer's cf,0": request("open_sign", height=4, clearance=3, **_LATTICE),
    "Lattice tower, from the engineer's cf,0": request("tower", section="square", height=30, **_LATTICE),
    "Sphere, from the engineer's cf": request("sphere", diameter=8, clearance=6, force_coefficient=0.3),
    "Flag": request("flag", mounting="free", length=3, height=2, clearance=8, mass_per_square_metre=0.16),
    "Bridge deck": request("bridge_deck", length=30, width=12, depth=2, clearance=8, barrier="open"),
    "Site only": request("site"),
    "National parameters": request("site", site={"national_parameters": {"air_density": 1.226}}),
    "Load combinations": request("site", load_effects=[{"type": "other", "name": "Brace", "dead": 3, "wind": 9}]),
}
COVERAGE = {name: lambda standard, each=each: each | {"standard": standard} for name, each in _COVERED.items()}
COVERED_STANDARDS = [ID]
EXAMPLE_COUNT = 200
