"""The model as an IFC4 structural analysis model. It is written as text, so it needs no library."""

from datetime import UTC, datetime

from gustline.core.result import Result
from gustline.core.units import SI
from gustline.exports import Origin
from gustline.exports.model import POISSONS_RATIO, SECTION_NAME, LineLoad, LoadCase, Member, Model, Node, model_of
from gustline.exports.step import Entities, listed, real, reals, text


def write(result: Result, origin: Origin) -> bytes:
    model = model_of(result, origin)
    program = text(f"Gustline {result['engine_version']}")
    time = datetime.now(UTC).isoformat(timespec="seconds")
    lines = [
        "ISO-10303-21;",
        "HEADER;",
        "FILE_DESCRIPTION(('ViewDefinition [StructuralAnalysisView]'),'2;1');",
        f"FILE_NAME({text(model.name)},'{time}',(''),(''),{program},{program},'');",
        "FILE_SCHEMA(('IFC4'));",
        "ENDSEC;",
        "DATA;",
        *_Writer(model, seed=repr((model.notes, result["frames"], result["load_cases"]))).lines(),
        "ENDSEC;",
        "END-ISO-10303-21;",
        "",
    ]
    return "\n".join(lines).encode("ascii")


class _Writer:
    def __init__(self, model: Model, seed: str) -> None:
        self._model = model
        self._file = file = Entities(seed.encode(errors="replace"))
        origin = file.add(f"IFCAXIS2PLACEMENT3D({file.shared('IFCCARTESIANPOINT((0.,0.,0.))')},$,$)")
        self._context = file.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{origin},$)")
        self._placement = file.add(f"IFCLOCALPLACEMENT($,{origin})")
        self._vertices: dict[str, str] = {}  # these three are references, by name
        self._nodes: dict[str, str] = {}
        self._members: dict[str, str] = {}

    def lines(self) -> list[str]:
        model, file = self._model, self._file
        name = text(model.name)
        notes = text("\n".join(f"{label}: {note}" for label, note in model.notes))
        project = file.rooted("IFCPROJECT", f"{name},{notes},$,$,$,({self._context}),{self._units()}")
        for node in model.nodes:
            self._add_node(node)
        for member in model.members:
            self._add_member(member)
        self._add_section()
        cases = listed([self._load_case(case) for case in model.cases])
        analysis = file.rooted("IFCSTRUCTURALANALYSISMODEL", f"{name},$,$,.LOADING_3D.,$,{cases},$,{self._placement}")
        file.rooted("IFCRELDECLARES", f"$,$,{project},({analysis})")
        self._assign([*self._nodes.values(), *self._members.values()], analysis)
        return file.lines

    def _assign(self, items: list[str], group: str) -> None:
        if items:
            self._file.rooted("IFCRELASSIGNSTOGROUP", f"$,$,{listed(items)},$,{group}")

    def _units(self) -> str:
        file = self._file
        length = file.add("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)")
        if self._model.units is SI:
            force = file.add("IFCSIUNIT(*,.FORCEUNIT.,.KILO.,.NEWTON.)")
        else:
            newton = file.add("IFCSIUNIT(*,.FORCEUNIT.,$,.NEWTON.)")
            length = self._converted("LENGTH", "foot", "1,0,0", SI.from_us(1, "length"), length)
            force = self._converted("FORCE", "kip", "1,1,-2", 1000 * SI.from_us(1, "force"), newton)
        units = [length, force]
        for kind, power in (("LINEARFORCE", -1), ("MODULUSOFELASTICITY", -2), ("TORQUE", 1)):
            parts = [file.add(f"IFCDERIVEDUNITELEMENT({unit})") for unit in (f"{force},1", f"{length},{power}")]
            units.append(file.add(f"IFCDERIVEDUNIT({listed(parts)},.{kind}UNIT.,$)"))
        return file.add(f"IFCUNITASSIGNMENT({listed(units)})")

    def _converted(self, kind: str, name: str, exponents: str, size: float, si_unit: str) -> str:
        """A unit that is `size` times an SI one. `exponents` are those of length, mass and time."""
        dimensions = self._file.add(f"IFCDIMENSIONALEXPONENTS({exponents},0,0,0,0)")
        factor = self._file.add(f"IFCMEASUREWITHUNIT(IFC{kind}MEASURE({real(size)}),{si_unit})")
        return self._file.add(f"IFCCONVERSIONBASEDUNIT({dimensions},.{kind}UNIT.,'{name}',{factor})")

    def _product(self, name: str, topology: str, item: str) -> str:
        """The attributes that a node and a member begin with."""
        shown = self._file.add(f"IFCTOPOLOGYREPRESENTATION({self._context},'Reference','{topology}',({item}))")
        return f"{text(name)},$,$,{self._placement},{self._file.add(f'IFCPRODUCTDEFINITIONSHAPE($,$,({shown}))')}"

    def _add_node(self, node: Node) -> None:
        file = self._file
        vertex = file.add(f"IFCVERTEXPOINT({file.shared(f'IFCCARTESIANPOINT(({reals(node.at)}))')})")
        support = "$"
        if restraint := self._model.supports.get(node):
            held = ",".join("IFCBOOLEAN(.T.)" if is_held else "IFCBOOLEAN(.F.)" for is_held in restraint)
            support = file.shared(f"IFCBOUNDARYNODECONDITION($,{held})")
        product = self._product(node.name, "Vertex", vertex)
        self._vertices[node.name] = vertex
        self._nodes[node.name] = file.rooted("IFCSTRUCTURALPOINTCONNECTION", f"{product},{support},$")

    def _add_member(self, member: Member) -> None:
        file = self._file
        edge = file.add(f"IFCEDGE({self._vertices[member.start.name]},{self._vertices[member.end.name]})")
        axis = file.shared(f"IFCDIRECTION(({reals(member.outward)}))")
        product = self._product(member.name, "Edge", edge)
        added = file.rooted("IFCSTRUCTURALCURVEMEMBER", f"{product},.RIGID_JOINED_MEMBER.,{axis}")
        for node in (member.start, member.end):
            file.rooted("IFCRELCONNECTSSTRUCTURALMEMBER", f"$,$,{added},{self._nodes[node.name]},$,$,$,$")
        self._members[member.name] = added

    def _add_section(self) -> None:
        file = self._file
        depth, width, modulus = self._model.section
        name = text(SECTION_NAME)
        material = file.add(f"IFCMATERIAL({name},$,'Steel')")
        values = [
            file.add(f"IFCPROPERTYSINGLEVALUE('YoungModulus',$,IFCMODULUSOFELASTICITYMEASURE({real(modulus)}),$)"),
            file.add(f"IFCPROPERTYSINGLEVALUE('PoissonRatio',$,IFCPOSITIVERATIOMEASURE({real(POISSONS_RATIO)}),$)"),
        ]
        file.add(f"IFCMATERIALPROPERTIES('Pset_MaterialMechanical',$,{listed(values)},{material})")
        rectangle = file.add(f"IFCRECTANGLEPROFILEDEF(.AREA.,{name},$,{real(width)},{real(depth)})")
        profile = file.add(f"IFCMATERIALPROFILE({name},$,{material},{rectangle},$,$)")
        profiles = file.add(f"IFCMATERIALPROFILESET({name},$,({profile}),$)")
        usage = file.add(f"IFCMATERIALPROFILESETUSAGE({profiles},$,$)")
        file.rooted("IFCRELASSOCIATESMATERIAL", f"$,$,{listed(self._members.values())},{usage}")

    def _load_case(self, case: LoadCase) -> str:
        file = self._file
        named = f"{text(case.name)},{text(case.description)}"
        group = file.rooted("IFCSTRUCTURALLOADCASE", f"{named},$,.LOAD_CASE.,.VARIABLE_Q.,.WIND_W.,1.,$,(0.,0.,0.)")
        actions = [self._line_load(load) for load in case.line_loads]
        for node, force in case.node_loads:
            load = file.shared(f"IFCSTRUCTURALLOADSINGLEFORCE($,{reals(force)},$,$,$)")
            actions.append(file.rooted("IFCSTRUCTURALPOINTACTION", f"$,$,$,$,$,{load},.GLOBAL_COORDS.,.F."))
            file.rooted("IFCRELCONNECTSSTRUCTURALACTIVITY", f"$,$,{self._nodes[node.name]},{actions[-1]}")
        self._assign(actions, group)
        return group

    def _line_load(self, load: LineLoad) -> str:
        file = self._file
        ends = [
            file.shared(f"IFCSTRUCTURALLOADLINEARFORCE($,{reals(at)},$,$,$)") for at in (load.at_start, load.at_end)
        ]
        values = file.shared(
            f"IFCSTRUCTURALLOADCONFIGURATION($,{listed(ends)},(({real(load.start)}),({real(load.end)})))"
        )
        action = file.rooted(
            "IFCSTRUCTURALCURVEACTION", f"$,$,$,$,$,{values},.GLOBAL_COORDS.,.F.,.TRUE_LENGTH.,.LINEAR."
        )
        file.rooted("IFCRELCONNECTSSTRUCTURALACTIVITY", f"$,$,{self._members[load.member.name]},{action}")
        return action
