"""Random requests, in US units, that pass the schema. The method may still refuse some."""

from functools import partial

from hypothesis import strategies as st

from gustline import STANDARDS
from tests.support.buildings import EDITIONS, building, other


def tenths(low, high):
    return st.integers(int(low * 10), int(high * 10)).map(lambda count: count / 10)


@st.composite
def plain_buildings(draw):
    shape = draw(st.sampled_from(["flat", "gable", "hip", "monoslope"]))
    slope = 0 if shape == "flat" else draw(tenths(1, 70) | st.sampled_from([3, 7, 10, 20, 27, 30, 45]))
    length, width = draw(tenths(8, 400)), draw(tenths(8, 200))
    if shape == "hip":
        width, length = sorted((length, width))
    storeys = draw(st.lists(tenths(8, 25), min_size=1, max_size=8))
    enclosure = draw(st.sampled_from(["enclosed", "partially_enclosed", "partially_open", "open"]))
    edge = "none" if enclosure == "open" else draw(st.sampled_from(["none", "overhang", "parapet"]))
    structure = {"enclosure": enclosure, "storey_heights": storeys}
    if edge == "parapet":
        structure["parapet_height"] = draw(tenths(1, 8))
    if draw(st.integers(0, 4)) == 0:
        structure |= {"natural_frequency": draw(tenths(0.1, 2)), "damping_ratio": 0.015}
    site = {"ground_elevation": draw(tenths(0, 6000))}
    if draw(st.booleans()):
        site["topography"] = {
            "feature": draw(st.sampled_from(["ridge", "escarpment", "hill"])),
            "height": draw(tenths(10, 400)),
            "half_length": draw(tenths(40, 900)),
            "distance": draw(tenths(-400, 900)),
        }
    exposures = st.sampled_from("BCD")
    return building(
        draw(st.sampled_from(EDITIONS)),
        V=draw(tenths(90, 190)),
        exposure=draw(exposures | st.fixed_dictionaries({"along_length": exposures, "along_width": exposures})),
        size=(length, width, round(sum(storeys), 1)),
        roof=(shape, slope, draw(tenths(0.5, 6)) if edge == "overhang" else 0),
        site=site,
        structure=structure,
        areas=draw(st.lists(tenths(1, 1200), max_size=2, unique=True)),
        options={
            "kz": draw(st.sampled_from(["formula", "table"])),
            "gust_factor": draw(st.sampled_from(["standard", "calculated"])),
            "roof_area_reduction": draw(st.booleans()),
        },
    )


HOST = {"length": 120, "width": 60, "eave_height": 30}
ALL_EDITIONS = [name for name in STANDARDS if name.startswith("asce7")]


def optional(**strategies):
    return st.fixed_dictionaries({}, optional=strategies)


def one_of(*values):
    return st.sampled_from(values)


@st.composite
def sites(draw, standard):
    site = draw(optional(ground_elevation=tenths(0, 6000), risk_category=one_of("I", "II", "III", "IV")))
    categories = one_of(*"ABCD"[standard != "asce7-98" :])
    if draw(st.integers(0, 3)):
        site["exposure"] = draw(categories)
    else:
        stretches = st.lists(st.fixed_dictionaries({"roughness": categories, "length": tenths(50, 7000)}), max_size=3)
        site |= {"exposure": None, "upwind": [{"stretches": [*draw(stretches), {"roughness": draw(categories)}]}]}
    if draw(st.integers(0, 3)) == 0:
        site["topography"] = {"feature": "ridge", "height": draw(tenths(10, 400)), "half_length": 500, "distance": 90}
    if standard == "asce7-22" and draw(st.booleans()):
        site |= {"risk_category": draw(one_of("III", "IV")), "tornado_speed": draw(tenths(50, 138))}
    return site


@st.composite
def any_buildings(draw):
    width, storeys = draw(tenths(12, 200)), draw(st.lists(tenths(8, 25), min_size=1, max_size=5))
    eave, slope = round(sum(storeys), 1), draw(tenths(1, 50) | one_of(5, 7, 10, 25, 27, 30, 45))
    roof = draw(
        one_of(
            {"shape": "flat"},
            *(
                {"shape": shape, "slope": slope, "overhang": draw(one_of(0, 2, 6))}
                for shape in ("gable", "gable", "hip", "monoslope")
            ),
            *(
                {"shape": shape, "slope": slope, "spans": draw(st.integers(2, 6))}
                for shape in ("multispan", "sawtooth")
            ),
            {"shape": "arched", "rise": round(width * draw(tenths(0.5, 6.5)) / 10, 1)},
            {"shape": "stepped", "step_height": round(eave * 0.4, 1), "lower_width": round(width * 0.3, 1)}
            | draw(optional(back_lower_width=tenths(1, width * 0.4))),
            {"shape": "troughed", "slope": min(slope, round(eave / width * 45, 1))},
        )
    )
    is_open = roof["shape"] == "troughed" or (
        roof["shape"] in ("flat", "monoslope") and not roof.get("overhang") and draw(st.booleans())
    )
    structure = {"length": round(width + draw(tenths(0, 200)), 1), "width": width, "eave_height": eave, "roof": roof}
    structure |= {
        "enclosure": "open" if is_open else draw(one_of("enclosed", "partially_enclosed")),
        "storey_heights": storeys,
    }
    if roof["shape"] == "arched" and draw(st.booleans()):
        structure |= {"eave_height": 0, "storey_heights": []}
    if roof["shape"] in ("flat", "gable", "multispan") and not roof.get("overhang") and not is_open:
        structure |= draw(optional(parapet_height=tenths(1, 6)))
    return "building", structure | draw(
        one_of({}, {}, {"natural_frequency": draw(tenths(0.2, 2)), "damping_ratio": 0.02})
    )


def structures(kind, **fields):
    sway = one_of({}, {"natural_frequency": 0.6, "damping_ratio": 0.01}) if "building" not in fields else st.just({})
    more = fields.pop("more", sway)
    return st.builds(lambda given, rest: (kind, given | rest), st.fixed_dictionaries(fields), more)


HOSTS = st.fixed_dictionaries(
    {"length": tenths(60, 300), "width": tenths(30, 60), "eave_height": tenths(10, 90)},
    optional={"roof": st.fixed_dictionaries({"shape": one_of("gable", "hip", "monoslope"), "slope": tenths(1, 35)})},
)
SURFACES, POLYGONS = one_of("smooth", "smooth", "rough", "very_rough"), one_of("square", "hexagonal", "octagonal")
CLEARANCES, MEMBERS = st.just(0) | tenths(0, 40), one_of("flat", "round")
ATTACHMENTS = st.lists(st.just({"name": "Antenna", "height": 10, "area": 12, "force_coefficient": 1.2}), max_size=1)
TANK_ROOFS = one_of({"shape": "flat"}, {"shape": "open"}, *({"shape": "conical", "slope": s} for s in (5, 10, 25, 40)))
TOWER_SEGMENTS = st.fixed_dictionaries({"height": tenths(5, 40), "width": tenths(3, 20), "solidity": tenths(0.1, 1)})
OTHER_STRUCTURES = st.one_of(
    structures("sign", width=tenths(1, 200), height=tenths(1, 30), clearance=CLEARANCES, solidity=one_of(1, 0.8)),
    structures("wall", length=tenths(2, 900), height=tenths(2, 25)),
    structures("open_sign", width=tenths(2, 60), height=tenths(2, 90), clearance=CLEARANCES, solidity=tenths(0.1, 0.7)),
    structures(
        "chimney",
        height=tenths(7, 400),
        diameter=tenths(0.3, 30),
        top_diameter=tenths(0.3, 12),
        surface=SURFACES,
        attachments=ATTACHMENTS,
    ),
    structures("chimney", height=tenths(5, 200), diameter=tenths(1, 30), section=POLYGONS, clearance=CLEARANCES),
    structures(
        "tank", height=tenths(8, 120), diameter=tenths(8, 60), surface=SURFACES, clearance=CLEARANCES, roof=TANK_ROOFS
    ),
    structures(
        "tank",
        height=tenths(10, 80),
        diameter=st.just(30),
        surface=st.just("smooth"),
        spacing=tenths(30, 70),
        roof=TANK_ROOFS,
    ),
    structures(
        "tower",
        section=one_of("square", "triangular"),
        members=MEMBERS,
        segments=st.lists(TOWER_SEGMENTS, min_size=1, max_size=5),
    ),
    structures(
        "dome",
        diameter=tenths(40, 200),
        rise=tenths(5, 60),
        wall_height=CLEARANCES,
        surface=SURFACES,
        enclosure=st.just("enclosed"),
    ),
    structures("canopy", width=tenths(3, 60), projection=tenths(2, 20), height=tenths(7, 10), building=HOSTS),
    structures("rooftop_equipment", length=tenths(1, 60), width=tenths(1, 30), height=tenths(1, 20), building=HOSTS),
    structures(
        "rooftop_solar",
        mounting=st.just("tilted"),
        chord=tenths(2, 7),
        tilt=tenths(0, 36),
        low_edge=tenths(0, 1),
        building=HOSTS,
    ),
    structures(
        "rooftop_solar",
        mounting=st.just("parallel"),
        chord=tenths(2, 7),
        height=tenths(0, 0.9),
        gap=one_of(0.03, 0.1),
        building=HOSTS,
    ),
    structures(
        "surface", height=tenths(0, 400), Cp=tenths(-3, 2), GCpi=one_of(0, 0.18), more=optional(area=tenths(1, 90))
    ),
    structures("site", height=tenths(1, 900), more=st.just({})),
)


@st.composite
def requests(draw):
    kind, structure = draw(any_buildings() if draw(st.booleans()) else OTHER_STRUCTURES)
    standard = draw(one_of(*(name for name in ALL_EDITIONS if kind in STANDARDS[name].structures)))
    is_low_rise = (
        kind == "building" and structure["roof"]["shape"] in ("flat", "gable") and structure["enclosure"] != "open"
    )
    options = {
        "procedure": draw(one_of("directional", "envelope")) if is_low_rise else "directional",
        "kz": draw(one_of("formula", "table")),
        "gust_factor": draw(one_of("standard", "calculated")),
    }
    effects = draw(one_of([], [{"type": "other", "name": "Brace", "dead": 3, "snow": 4, "wind": 9}]))
    site = draw(sites(standard))
    return other(kind, standard, V=draw(tenths(90, 170)), site=site, options=options, load_effects=effects, **structure)


def roofed(shape, enclosure="enclosed", size=(90, 60, 30), **roof):
    return partial(building, size=size, structure={"enclosure": enclosure, "roof": {"shape": shape, **roof}})


def of_kind(kind, **structure):
    return partial(other, kind, **structure)


COVERAGE = {
    "Building, flat roof": roofed("flat"),
    "Building, gable roof": roofed("gable", slope=18),
    "Building, hip roof": roofed("hip", slope=18),
    "Building, monoslope roof": roofed("monoslope", slope=12),
    "Building, stepped roof": roofed("stepped", step_height=12, lower_width=30),
    "Building, multispan roof": roofed("multispan", slope=20, spans=3),
    "Building, sawtooth roof": roofed("sawtooth", slope=20, spans=3),
    "Building, arched roof": roofed("arched", rise=10),
    "Building over 60 ft, flexible": partial(
        building, size=(150, 100, 300), structure={"natural_frequency": 0.4, "damping_ratio": 0.02}
    ),
    "Building with a parapet": partial(building, structure={"parapet_height": 3}),
    "Building, envelope procedure": partial(building, roof=("gable", 18), options={"procedure": "envelope"}),
    "Building in a tornado": partial(building, site={"risk_category": "IV", "tornado_speed": 110}),
    "Open building, monoslope roof": roofed("monoslope", "open", slope=12),
    "Open building, pitched roof": roofed("gable", "open", slope=12),
    "Open building, troughed roof": roofed("troughed", "open", slope=12),
    "Dome": of_kind("dome", diameter=100, rise=30, wall_height=20, surface="smooth", enclosure="enclosed"),
    "Attached canopy": of_kind("canopy", width=20, projection=8, height=10, building=HOST),
    "Solid sign": of_kind("sign", width=30, height=10, clearance=20),
    "Free-standing wall": of_kind("wall", length=100, height=8),
    "Open sign or frame": of_kind("open_sign", width=20, height=8, clearance=12, solidity=0.2),
    "Chimney": of_kind("chimney", height=100, diameter=6, surface="smooth"),
    "Tank or silo": of_kind("tank", height=40, diameter=30, surface="smooth"),
    "Trussed tower": of_kind("tower", section="square", height=100, width=8, solidity=0.2),
    "Rooftop equipment": of_kind("rooftop_equipment", length=10, width=5, height=5, building=HOST),
    "Rooftop solar panels, tilted": of_kind(
        "rooftop_solar", mounting="tilted", chord=3, tilt=10, low_edge=0.5, building=HOST
    ),
    "Rooftop solar panels, parallel": of_kind(
        "rooftop_solar", mounting="parallel", chord=5, height=0.5, gap=0.03, building=HOST
    ),
    "Single surface": of_kind("surface", height=30, Cp=0.8, GCpi=0.18),
    "Site only": of_kind("site"),
    "Exposure from the ground upwind": of_kind(
        "site", site={"exposure": None, "upwind": [{"stretches": [{"roughness": "B"}]}]}
    ),
    "Load combinations": of_kind("site", load_effects=[{"type": "other", "name": "Brace", "dead": 3, "wind": 9}]),
}
COVERED_STANDARDS = ALL_EDITIONS
EXAMPLE_COUNT = 350
