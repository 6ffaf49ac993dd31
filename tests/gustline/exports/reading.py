"""Each model's file read back, in metres and kilonewtons, by the units that the file itself declares."""

import io
import math
import shlex
from collections import defaultdict
from dataclasses import dataclass, field

import ifcopenshell
import numpy as np
from ifcopenshell.util.unit import calculate_unit_scale
from openpyxl import load_workbook

from tests.support.properties import FOOT, KIP

AXES = dict(zip("XYZ", np.eye(3), strict=True))


@dataclass
class ReadBack:
    words: str = ""
    nodes: dict = field(default_factory=dict)
    members: dict = field(default_factory=dict)  # the names of its two nodes
    supports: dict = field(default_factory=dict)  # six flags
    cases: dict = field(default_factory=dict)  # its description
    line_loads: dict = field(default_factory=lambda: defaultdict(list))  # member, two distances, two vectors
    node_loads: dict = field(default_factory=lambda: defaultdict(list))  # node, vector

    def length(self, member):
        return math.dist(*(self.nodes[node] for node in self.members[member]))

    def resultant(self, case, about):
        """Force and moment. Simpson's rule is exact for the moment of a linear load."""
        places = [self.nodes[node] for node, _ in self.node_loads[case]]
        forces = [force for _, force in self.node_loads[case]]
        for member, start, end, first, last in self.line_loads[case]:
            near, far = (self.nodes[node] for node in self.members[member])
            axis = (far - near) / self.length(member)
            for share, weight in ((0, 1 / 6), (0.5, 4 / 6), (1, 1 / 6)):
                places.append(near + axis * (start + share * (end - start)))
                forces.append((first + share * (last - first)) * weight * (end - start))
        return sum_about(places, forces, about)


def sum_about(places, forces, about):
    places, forces = np.reshape(places, (-1, 3)), np.reshape(forces, (-1, 3))
    return np.concatenate([forces.sum(axis=0), np.cross(places - about, forces).sum(axis=0)])


def sheets_of(content):
    return {sheet.title: list(sheet.values) for sheet in load_workbook(io.BytesIO(content))}


def read_saf(content):
    sheets = sheets_of(content)
    about = dict(sheets["Model"])
    assert about["Global coordinate system"] == "Z vertical"
    length, force, m, kN = {"Metric": ("m", "kN", 1, 1), "Imperial": ("ft", "kip", FOOT, KIP)}[about["System of units"]]

    def rows(name):
        headings, *values = sheets.get(name, [()])
        assert len({row[0] for row in values}) == len(values)
        return [dict(zip(headings, row, strict=True)) for row in values]

    model = ReadBack(words=f"{about['Name']} {about['Description']}")
    for row in rows("StructuralPointConnection"):
        model.nodes[row["Name"]] = m * np.array([row[f"Coordinate {axis} [{length}]"] for axis in "XYZ"])
    model.members = {row["Name"]: row["Nodes"].split("; ") for row in rows("StructuralCurveMember")}
    for row in rows("StructuralPointSupport"):
        model.supports[row["Node"]] = [row[key] == "Rigid" for key in ("ux", "uy", "uz", "fix", "fiy", "fiz")]
    model.cases = {row["Name"]: row["Description"] for row in rows("StructuralLoadCase")}
    for row in rows("StructuralCurveAction"):
        kinds = [row[key] for key in ("Coordinate system", "Location", "Coordinate definition", "Origin")]
        assert kinds == ["Global", "Length", "Relative", "From start"]
        first = row[f"Value 1 [{force}/{length}]"]
        last = row[f"Value 2 [{force}/{length}]"] if row["Distribution"] == "Trapez" else first
        start, end = (model.length(row["Member"]) * row[f"{key} point [{length}]"] for key in ("Start", "End"))
        unit = AXES[row["Direction"]] * kN / m
        model.line_loads[row["Load case"]].append((row["Member"], start, end, first * unit, last * unit))
    for row in rows("StructuralPointAction"):
        vector = AXES[row["Direction"]] * kN * row[f"Value [{force}]"]
        model.node_loads[row["Load case"]].append((row["Reference node"], vector))
    return model


def read_ifc(content):
    file = ifcopenshell.file.from_string(content.decode("ascii"))
    m, kN = calculate_unit_scale(file, "LENGTHUNIT"), calculate_unit_scale(file, "FORCEUNIT") / 1000
    (linear,) = [unit for unit in file.by_type("IfcDerivedUnit") if unit.UnitType == "LINEARFORCEUNIT"]
    assert {part.Unit.UnitType: part.Exponent for part in linear.Elements} == {"FORCEUNIT": 1, "LENGTHUNIT": -1}
    (project,), (analysis,) = file.by_type("IfcProject"), file.by_type("IfcStructuralAnalysisModel")
    model = ReadBack(words=f"{project.Name} {project.Description}")

    def shape(item):
        return item.Representation.Representations[0].Items[0]

    items = analysis.IsGroupedBy[0].RelatedObjects
    names = {shape(item): item.Name for item in items}
    for item in items:
        if item.is_a("IfcStructuralCurveMember"):
            model.members[item.Name] = [names[shape(item).EdgeStart], names[shape(item).EdgeEnd]]
            continue
        model.nodes[item.Name] = m * np.array(shape(item).VertexGeometry.Coordinates)
        if item.AppliedCondition:
            model.supports[item.Name] = [item.AppliedCondition[index].wrappedValue for index in range(1, 7)]
    for case in analysis.LoadedBy:
        model.cases[case.Name] = case.Description
        for action in [action for group in case.IsGroupedBy for action in group.RelatedObjects]:
            assert action.GlobalOrLocal == "GLOBAL_COORDS"
            on, load = action.AssignedToStructuralItem[0].RelatingElement.Name, action.AppliedLoad
            if action.is_a("IfcStructuralPointAction"):
                model.node_loads[case.Name].append((on, kN * np.array([load.ForceX, load.ForceY, load.ForceZ])))
                continue
            assert action.ProjectedOrTrue == "TRUE_LENGTH"
            ends = [kN / m * np.array([end.LinearForceX, end.LinearForceY, end.LinearForceZ]) for end in load.Values]
            model.line_loads[case.Name].append((on, *(m * at for (at,) in load.Locations), *ends))
    return model


def s2k_tables(content):
    text, ending = content.decode().split("END TABLE DATA")
    assert not ending.strip()
    tables = {}
    for table in text.replace(" _\r\n", " ").split("TABLE:")[1:]:
        title, *lines = table.strip().split("\r\n")
        split = [shlex.split(line) if '"' in line else line.split() for line in lines]
        tables[title.strip('"')] = [dict(pair.split("=", 1) for pair in pairs) for pairs in split]
    return tables


def read_s2k(content):
    tables = defaultdict(list, s2k_tables(content))
    m, kN = {"KN, m, C": (1, 1), "Kip, ft, F": (FOOT, KIP)}[tables["PROGRAM CONTROL"][0]["CurrUnits"]]

    def numbers(row, keys):
        return np.array([float(row[key]) for key in keys.split()])

    model = ReadBack(words=" ".join(str(row["Data"]) for row in tables["PROJECT INFORMATION"]))
    model.nodes = {row["Joint"]: m * numbers(row, "XorR Y Z") for row in tables["JOINT COORDINATES"]}
    model.members = {row["Frame"]: [row["JointI"], row["JointJ"]] for row in tables["CONNECTIVITY - FRAME"]}
    for row in tables["JOINT RESTRAINT ASSIGNMENTS"]:
        model.supports[row["Joint"]] = [row[key] in ("Yes", True) for key in ("U1", "U2", "U3", "R1", "R2", "R3")]
    model.cases = {row["LoadPat"]: row["Notes"] for row in tables["LOAD PATTERN DEFINITIONS"]}
    assert [row["LoadName"] for row in tables["CASE - STATIC 1 - LOAD ASSIGNMENTS"]] == list(model.cases)
    for row in tables["FRAME LOADS - DISTRIBUTED"]:
        assert (row["CoordSys"], row["Type"], row["DistType"]) == ("GLOBAL", "Force", "RelDist")
        extent = model.length(row["Frame"]) * numbers(row, "RelDistA RelDistB")
        ends = [AXES[row["Dir"]] * kN / m * value for value in numbers(row, "FOverLA FOverLB")]
        model.line_loads[row["LoadPat"]].append((row["Frame"], *extent, *ends))
    for row in tables["JOINT LOADS - FORCE"]:
        model.node_loads[row["LoadPat"]].append((row["Joint"], kN * numbers(row, "F1 F2 F3")))
    return model


READERS = {".saf.xlsx": read_saf, ".ifc": read_ifc, ".s2k": read_s2k}
