"""A building of each roof shape under each standard that has cladding zones."""

_ASCE = {"site": {"wind_speed": "130 mph", "exposure": "C", "risk_category": "II"}}
_MEAN_SPEED = {
    "site": {
        "reference_pressure": "0.8 kPa",
        "Cexp_by_height": [{"height": "5 m", "value": 0.9}, {"height": "60 m", "value": 1.6}],
    },
    "options": {"stand_ins": True, "load_factor": 1.3},
}
_OWN_PARTS = {
    **dict.fromkeys(("asce7-22", "asce7-16", "asce7-10", "asce7-05", "asce7-98"), _ASCE),
    "en1991-1-4": {"site": {"wind_speed": "26 m/s", "terrain": "II"}},
    "asnzs1170.2-2021": {"site": {"region": "A2", "importance_level": 2, "terrain": 3, "orientation": 20}},
    "nbc2020": {"site": {"reference_pressure": "0.45 kPa", "terrain": "open", "importance": "normal"}},
    "ubc97": {"site": {"wind_speed": "100 mph", "exposure": "C", "occupancy": "standard"}},
    "cubic1985": _MEAN_SPEED,
    "iso4354-1997": _MEAN_SPEED,
    "bns-cp28": {"site": {"territory": "barbados", "ground_roughness": 3}, "options": {"stand_ins": True}},
}
CLAD_STANDARDS = list(_OWN_PARTS)
ROOFS = {
    "flat": {"shape": "flat"},
    "gable": {"shape": "gable", "slope": 15},
    "hip": {"shape": "hip", "slope": 20, "overhang": "0.6 m"},
    "monoslope": {"shape": "monoslope", "slope": 8},
    "troughed": {"shape": "troughed", "slope": 10},
    "multispan": {"shape": "multispan", "slope": 15, "spans": 3},
    "sawtooth": {"shape": "sawtooth", "slope": 20, "spans": 3},
    "arched": {"shape": "arched", "rise": "5 m"},
    "stepped": {"shape": "stepped", "step_height": "3.5 m", "lower_width": "10 m"},
}


def clad_building(standard, roof="gable", units="si", structure=None, **rest):
    """An enclosed building of 40 × 24 m, with its eave at 8 m, in either system of units."""
    sizes = {"length": "40 m", "width": "24 m", "eave_height": "8 m"}
    shape = {"type": "building", **sizes, "roof": ROOFS[roof], "enclosure": "enclosed", **(structure or {})}
    return {"standard": standard, "units": units, "structure": shape, **_OWN_PARTS[standard], **rest}
