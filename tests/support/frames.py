"""Requests with frames, and statics on a result's members, written apart from the engine's."""

import math
from collections import defaultdict

from tests.support.buildings import rows
from tests.support.statics import cross, minus


def framed(request, **frames):
    return request | {"structure": request["structure"] | {"frames": frames}}


def loading(result, **where):
    """The name of the first loading that fits."""
    return rows(result, "load_cases", **where)[0]["name"]


def line_load(result, distance, part="frame_loads", **where):
    """The load at a distance along one member in one loading."""
    for load in rows(result, part, **where):
        if load["start"] <= distance <= load["end"]:
            along = (distance - load["start"]) / (load["end"] - load["start"])
            return load["start_load"] + along * (load["end_load"] - load["start_load"])
    return 0.0


def members_of(loads):
    return {(frame["frame"], member["name"]): member for frame in loads["frames"] for member in frame["members"]}


def axis_of(member):
    return [each / math.dist(member["start"], member["end"]) for each in minus(member["end"], member["start"])]


def vectors_of(load, member):
    """A row's load per unit of length, as [x, y, z], at its start and at its end."""
    along = [load.get("axial_load", 0) * each for each in axis_of(member)]
    return [
        [axial - load[key] * outward for axial, outward in zip(along, member["outward"], strict=True)]
        for key in ("start_load", "end_load")
    ]


def forces_on_frames(loads, divisor):
    """By loading, each line load as two triangles, each a place and a force."""
    members = members_of(loads)
    forces = defaultdict(list)
    for load in loads["frame_loads"]:
        member = members[load["frame"], load["member"]]
        length = load["end"] - load["start"]
        for vector, third in zip(vectors_of(load, member), (1, 2), strict=True):
            distance = load["start"] + third * length / 3
            at = [start + distance * each for start, each in zip(member["start"], axis_of(member), strict=True)]
            forces[load["load_case"]].append((at, [each * length / 2 / divisor for each in vector]))
    return forces


def whole_load(result, forces, bracing):
    """The six components, about the plan's centre, of some forces and of one loading's rows of `bracing_loads`."""
    centre = (result["geometry"]["length"] / 2, result["geometry"]["width"] / 2, 0)
    forces = [*forces, *(([0, side["y"], 0], [side["force"] + side["to_ground"], 0, 0]) for side in bracing)]
    moments = [cross(minus(at, centre), force) for at, force in forces]
    moments += [[0, side["moment"], 0] for side in bracing]
    return [
        math.fsum(vector[axis] for vector in part) for part in ([f for _, f in forces], moments) for axis in range(3)
    ]
