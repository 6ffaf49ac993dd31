"""Published figures for AS/NZS 1170.2."""

import math

from tests.gustline.standards.asnzs.cases import at, listed, request, shed, sign
from tests.support.buildings import rows
from tests.support.figures import (
    Example,
    Figure,
    calculate_each,
    of_request,
    pressure,
    relative,
    value,
    within,
)
from tests.support.frames import line_load, loading, members_of

SUITE = "Tests of darryllshanks/windactionsAU"
SCRIPTS = "Tests of skane88/utilityscripts"


def from_compass(direction, column="ultimate", scale=1):
    return lambda result: scale * next(r[column] for r in listed(result, "site_speeds") if r["direction"] == direction)


TEDDS = Example(
    "AS/NZS 2021 site speed in region A2",
    "Tedds 1.0.09 printout, Scribd document 621548338. Its Mt = 0.7 is refused, so our speed is multiplied by 0.7",
    request(at(13.3), overrides={"Ms": 0.8}),
    [
        *relative(
            0.003,
            ("VR, serviceability (m/s)", 37, value("VRs")),
            ("VR, ultimate (m/s)", 45, value("VR")),
            ("Md, north", 0.85, from_compass("N", "Md")),
            ("Mc", 1, value("Mc")),
            ("Mz,cat", 1.03, value("Mzcat")),
            ("Vsit, north, serviceability (m/s)", 18.19, from_compass("N", "serviceability", 0.7)),
        )
    ],
)


def windward(field):
    return pressure(field, "windward_wall", z=10)


def inside(suffix, share):
    return lambda result: windward("external")(result) * share - windward(f"with_negative_internal{suffix}")(result)


SLS = (37 / 45) ** 2
TEDDS_WALL = Example(
    "AS/NZS 2011 windward wall",
    "Tedds 1.0.06 printout, Scribd document 485765378. Its region is the 2011 edition's, so VR and Md are entered",
    request(
        shed((20, 20, 10)),
        {"region": None, "return_period": None, "wind_speed": 45, "serviceability_speed": 37},
        overrides={"Md": 0.95},
    ),
    within(
        0.005,
        ("Vsit, serviceability (m/s)", 35.15, from_compass("N", "serviceability")),
        ("Vsit, ultimate (m/s)", 42.75, value("Vsit")),
        ("External, serviceability (kPa)", 0.52, windward("with_positive_internal_asd")),
        ("External, ultimate (kPa)", 0.77, windward("external")),
        ("Internal, serviceability (kPa)", -0.22, inside("_asd", SLS)),
        ("Internal, ultimate (kPa)", -0.33, inside("", 1)),
        ("Net, serviceability (kPa)", 0.74, windward("with_negative_internal_asd")),
        ("Net, ultimate (kPa)", 1.1, windward("with_negative_internal")),
    ),
)


def on_face(index):
    return lambda result: listed(result, "design_speeds")[index]["ultimate"]


_COMPASS = {"N": 45.36, "NE": 42.84, "E": 42.84, "SE": 45.36, "S": 45.36, "SW": 47.88, "W": 50.4, "NW": 47.88}
_FACES = {0: (47.88, 45.36, 47.88, 50.4), 45: (45.36, 45.36, 50.4, 50.4), 90: (45.36, 47.88, 50.4, 47.88)}
SECTORS = Example(
    "AS/NZS 2021 design speeds by orientation",
    SUITE,
    {bearing: request(at(15), {"region": "A0", "return_period": 2500, "orientation": bearing}) for bearing in _FACES},
    relative(
        0.001,
        *((f"Vsit, {name} (m/s)", speed, of_request(0, from_compass(name))) for name, speed in _COMPASS.items()),
        *(
            (f"Vdes, bearing {bearing}°, θ = {90 * index}° (m/s)", speed, of_request(bearing, on_face(index)))
            for bearing, speeds in _FACES.items()
            for index, speed in enumerate(speeds)
        ),
    ),
    calculate_each,
)

_TERRAIN = {
    ("A0", 1, 17.5): 1.065,
    ("A0", 1, 125): 1.24,
    ("A1", 1, 17.5): 1.13,
    ("C", 2.5, 25): 1.035,
    ("C", 3, 2.5): 0.83,
    ("C", 3, 200): 1.24,
}
MULTIPLIERS = Example(
    "AS/NZS 2021 multipliers",
    SUITE,
    {key: request(at(key[2]), {"region": key[0], "terrain": key[1]}) for key in _TERRAIN}
    | {
        "shielded": request(at(10), {"shielding": [{"count": 4, "height": 10, "breadth": 10}]}),
        "cyclonic": request(at(10), {"region": "C"}),
    },
    [
        *relative(
            0.001,
            *(
                ("Mz,cat, {}, category {}, {} m".format(*key), theirs, of_request(key, value("Mzcat")))
                for key, theirs in _TERRAIN.items()
            ),
        ),
        Figure(
            "Ms", 0.996, of_request("shielded", value("Ms")), 0.0009, 0.925, "s = 7.5, and theirs belongs to hs = 4 m"
        ),
        Figure(
            "Vsit, C (m/s)", 69.93, of_request("cyclonic", value("Vsit")), 0.06, 62.37, "theirs needs VR = 74, not 66"
        ),
    ],
    calculate_each,
)

_YEARS = (5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 2500, 5000, 10000)
_SPEEDS = {
    "A1": (32, 34, 37, 37, 39, 41, 43, 43, 45, 46, 48, 48, 50, 51),
    "B1": (28, 33, 38, 39, 44, 48, 52, 53, 57, 60, 63, 64, 67, 69),
    "C": (33, 39, 45, 47, 52, 56, 61, 62, 66, 70, 73, 74, 78, 81),
    "D": (35, 43, 51, 53, 60, 66, 72, 74, 80, 85, 90, 91, 95, 99),
}
REGIONAL = Example(
    "AS/NZS 2021 regional speeds",
    f"{SCRIPTS}, transcribed from Table 3.1(A)",
    {(region, R): request(at(10), {"region": region, "return_period": R}) for region in _SPEEDS for R in _YEARS},
    [
        Figure(f"VR, {region}, {R} years (m/s)", speed, of_request((region, R), value("VR")), 0)
        for region, speeds in _SPEEDS.items()
        for R, speed in zip(_YEARS, speeds, strict=True)
    ],
    calculate_each,
)

_PANELS = {
    (6, 5, 6.1): 1.3,
    (1, 1, 6): 1.4,
    (10, 1, 6): 1.7,
    (0.5, 1, 5): 1.3,
    (2.5, 1, 5): 1.509,
    (5, 1, 5): 1.6,
    (6, 1, 5): 1.6,
    (2.5, 1, 1): 1.23,
    (6, 1, 1): 1.2,
}
HOARDINGS = Example(
    "AS/NZS 2021 hoardings in normal wind",
    f"{SCRIPTS}, which credit the first to the AWES Handbook",
    {size: request(sign(*size)) for size in _PANELS},
    [
        Figure("Cp,n, b = {}, c = {}, h = {} m".format(*size), theirs, of_request(size, value("Cpn")), 0.005)
        for size, theirs in _PANELS.items()
    ],
    calculate_each,
)


def net(surface, **where):
    return lambda result: rows(result, "pressures", direction="along_width", surface=surface, **where)[0][
        "with_positive_internal"
    ]


_ROOF = {"0 to 0.5h": -1.104, "0.5h to h": -1.104, "h to 2h": -0.72, "2h to 3h": -0.528}
_SIDE = {"0 to h": -0.864, "h to 2h": -0.72, "2h to 3h": -0.528, "beyond 3h": -0.432}
PORTAL = Example(
    "AS/NZS 2011 portal frame",
    "Spreadsheet in simwu13-droid/PortalFrame-Design, case 1. The speed entered gives its q = 1.2 kPa",
    request(
        shed((50, 20, 4), ("gable", 5), permeability="two_or_three_walls", loaded_surfaces=3),
        {"region": None, "return_period": None, "wind_speed": math.sqrt(1200 / 0.6)},
        overrides={"Mzcat": 1},
    ),
    [
        *relative(
            0.001,
            ("h (m)", 4.437, value("h")),
            ("Windward wall (kPa)", 0.432, net("windward_wall")),
            *((f"Roof, {zone} (kPa)", p, net("roof", zone=zone, case="min")) for zone, p in _ROOF.items()),
            *((f"Side wall, {zone} (kPa)", p, net("side_wall", zone=zone)) for zone, p in _SIDE.items()),
        ),
        Figure(
            "Roof, beyond 3h (kPa)",
            -0.528,
            net("roof", zone="beyond 3h", case="min"),
            0.0004,
            -0.432,
            "they use Cp,e = −0.3, where the table gives −0.2",
        ),
        Figure("Leeward wall (kPa)", -0.432, net("leeward_wall"), 0.0007, -0.72, "they use −0.2; d/b = 0.4 needs −0.5"),
    ],
)


def on_frame(roof_case, internal, member, share):
    """The line load on an inner frame at a share of a member's length, with the wind from the front."""

    def read(result):
        name = loading(result, direction="along_width", sense=1, roof_case=roof_case, internal=internal)
        ends = members_of(result)[4, member]
        distance = share * math.dist(ends["start"], ends["end"])
        return line_load(result, distance, load_case=name, frame=4, member=member)

    return read


# Each stretch of the frame, as its member and the percentages of that between which it lies.
_STRETCHES = [
    ("front_column", 0, 100),
    ("back_column", 0, 100),
    ("front_rafter", 0, 39.6),
    ("front_rafter", 39.6, 79.4),
    ("front_rafter", 79.4, 100),
    ("back_rafter", 0, 58.8),
    ("back_rafter", 58.8, 100),
]
_LINE_LOADS = {
    ("min", "positive"): (2.592, -4.32, -6.624, -6.624, -4.32, -4.32, -3.168),
    ("max", "negative"): (6.192, -0.72, -0.144, -0.144, 2.16, 2.16, 2.736),
}
PORTAL_LINE_LOADS = Example(
    "AS/NZS line loads on a portal frame",
    "Cases 3 and 5 of test_default.txt in simwu13-droid/PortalFrame-Design, a program's output, with the wind from the "
    "front. The speed entered gives its q = 1.2 kPa. Its 6 m bays do not fill 50 m, so our end bays are 7 m",
    request(
        shed(
            (50, 12, 4.5),
            ("gable", 5),
            permeability="two_or_three_walls",
            loaded_surfaces=3,
            frames={"bays": [7, *[6] * 6, 7]},
        ),
        {"region": None, "return_period": None, "wind_speed": math.sqrt(1200 / 0.6)},
        overrides={"Mzcat": 1},
    ),
    [
        Figure(
            f"Roof case {case}, {internal} inside: {member.replace('_', ' ')}, {start} to {end}% (kN/m)",
            theirs,
            on_frame(case, internal, member, (start + end) / 200),
            0.001,
        )
        for (case, internal), loads in _LINE_LOADS.items()
        for (member, start, end), theirs in zip(_STRETCHES, loads, strict=True)
    ],
)

# Pitch, then the width and length of a hipped building: wind along the width has d/b = width/length.
_LEEWARD = {(9, 20, 20): -0.5, (10, 20, 20): -0.3, (20, 20, 20): -0.4, (25, 4, 40): -0.75, (25, 12, 40): -0.5}
_KA = {"windward_wall": (0.7, 0.94), "leeward_wall": (-0.5, 0.99), "roof": (-0.9, 0.88)}  # with Cp,e, at 40 m²


def area_factor(surface, Cpe):
    def read(result):
        found = rows(result, "pressures", direction="along_width", surface=surface)[0]
        return found["external"] / Cpe / result["values"]["qh"]

    return read


def with_door(ratio):
    """Of 25 m², so that Ka = 0.95 and Kl = 1 as theirs are given."""
    openings = {"front": 25, "back": 25 / ratio, "left": 0, "right": 0, "permanent": True}
    return request(shed(openings=openings, internal_volume=1000, windward_speed="varying"))


COEFFICIENTS = Example(
    "AS/NZS 2021 leeward wall, area factor and internal pressure",
    SCRIPTS,
    {key: request(shed((key[2], key[1], 4), ("hip", key[0]))) for key in _LEEWARD}
    | {ratio: with_door(ratio) for ratio in (1, 3, 4.5, 6)}
    | {"member": request(shed(tributary_area=40))},
    [
        *within(
            0.0005,
            *(
                (
                    f"Leeward Cp,e, {key[0]}°, d/b = {key[1] / key[2]:g}",
                    Cpe,
                    of_request(key, pressure("coefficient", "leeward_wall")),
                )
                for key, Cpe in _LEEWARD.items()
            ),
            *(
                (f"Ka, {surface.replace('_', ' ')}, 40 m²", Ka, of_request("member", area_factor(surface, Cpe)))
                for surface, (Cpe, Ka) in _KA.items()
            ),
            *(
                (f"Cp,i, ratio {ratio}", Cpi, of_request(ratio, value("Cpi_positive")))
                for ratio, Cpi in ((1, 0.2), (3, 0.646), (6, 0.8246))
            ),
        ),
        Figure(
            "Cp,i, ratio 4.5",
            0.7353,
            of_request(4.5, value("Cpi_positive")),
            0.0005,
            0.703,
            "they interpolate Kv from a ratio of 3, and here it is 1 below 6",
        ),
    ],
    calculate_each,
)


def return_periods(title, source, region, years_by_case):
    """A case is an importance level and a design life in years. A life of None is left out of the request."""
    requests = {}
    figures = []
    for (level, life), years in years_by_case.items():
        name = f"R, importance level {level}"
        if life is not None:
            name += f", {life}-year life"
        site = {"region": region, "return_period": None, "importance_level": level, "design_life": life}
        requests[name] = request(at(10), site)
        figures.append((f"{name} (years)", years, of_request(name, value("R"))))
    return Example(title, source, requests, relative(0.003, *figures), calculate_each)


NEW_ZEALAND_PERIODS = return_periods(
    "AS/NZS return periods in New Zealand",
    "AS/NZS 1170.0:2002 with Amendments 1 to 5, Table 3.3, as Constratum/engineering-standards copies it",
    "NZ1",
    {(1, 25): 50, (2, 25): 250, (3, 25): 500, (4, 50): 2500},
)
CYCLONIC_PERIODS = return_periods(
    "AS/NZS return periods in cyclonic Australia",
    "NCC 2022 Housing Provisions, Part 2.2, at abcb.gov.au: Western Australia's Table 2.2.3b, "
    "in its column for other cyclonic regions",
    "C",
    {(1, None): 200, (2, None): 500},
)


def coefficient(surface, **where):
    return pressure("coefficient", surface, **where)


FREE_ROOF = Example(
    "AS/NZS 2021 pitched free roof at 30°",
    "A table that a public portal-frame program credits to Appendix B. Its repository was not identified",
    request(shed((8, 8, 3), ("gable", 30), enclosure="open")),
    within(
        1e-6,
        ("Least Cp,n, windward half, clear", -0.3, coefficient("windward_roof", case="min, clear")),
        ("Greatest Cp,n, windward half, clear", 0.8, coefficient("windward_roof", case="max, clear")),
        ("Least Cp,n, leeward half, clear", -0.7, coefficient("leeward_roof", case="min, clear")),
        ("Greatest Cp,n, leeward half, clear", 0, coefficient("leeward_roof", case="max, clear")),
        ("Least Cp,n, windward half, obstructed", -0.5, coefficient("windward_roof", case="min, obstructed")),
        ("Least Cp,n, leeward half, obstructed", -1.3, coefficient("leeward_roof", case="min, obstructed")),
    ),
)

MONOSLOPE = Example(
    "AS/NZS 2011 monoslope roof at 20°",
    "Figure 5.2 and Tables 5.2(A) and 5.3(A) to (C) of the 2011 edition, in page images in "
    "simwu13-droid/PortalFrame-Design. A model read them at h/d = 0.5",
    request(shed((20, 10, 3.180149), ("monoslope", 20))),  # the eave that puts the mean height at 5 m
    [
        Figure(
            "Greatest roof Cp,e, wind on the low side",
            0,
            coefficient("windward_roof", windward_side="low", case="max"),
            0.0001,
        ),
        *relative(
            0.003,
            (
                "Least roof Cp,e, wind on the low side",
                -0.4,
                coefficient("windward_roof", windward_side="low", case="min"),
            ),
            ("Roof Cp,e, wind on the high side", -0.6, coefficient("leeward_roof", windward_side="high")),
            (
                "Least Cp,e at the roof's edge, wind along the eaves",
                -0.9,
                coefficient("roof", direction="along_length", case="min", start=0),
            ),
            ("Windward wall Cp,e", 0.7, coefficient("windward_wall", windward_side="low", z=3)),
        ),
    ],
)

EXAMPLES = [
    TEDDS,
    TEDDS_WALL,
    SECTORS,
    MULTIPLIERS,
    REGIONAL,
    NEW_ZEALAND_PERIODS,
    CYCLONIC_PERIODS,
    HOARDINGS,
    PORTAL,
    PORTAL_LINE_LOADS,
    COEFFICIENTS,
    FREE_ROOF,
    MONOSLOPE,
]
