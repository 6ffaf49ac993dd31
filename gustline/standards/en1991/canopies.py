"""An open building, as a canopy: 7.3."""

import math

from gustline.core.tables import linear
from gustline.core.terms import Term, constant, cos, least, significant, symbol
from gustline.core.units import at_least, at_most
from gustline.geometry.building import Building, Wind
from gustline.geometry.polygons import Claim, Plane, partition, rectangle
from gustline.loads import surfaces
from gustline.loads.cladding import Action, Component, Surface
from gustline.loads.loadings import Load, PointLoad, SurfaceLoad, WindLoadings, wind_axis
from gustline.loads.result_rows import Place, add_pressure
from gustline.loads.zones import Pieces, add_zones, corners, edges_of, strips
from gustline.standards.en1991 import canopy_tables as tables
from gustline.standards.en1991 import cladding, friction, roofs, structural_factor
from gustline.standards.en1991.structural_factor import Body
from gustline.standards.en1991.velocity import Profile, Site

_SHAPES = ("flat", "monoslope", "gable", "troughed", "multispan")
_BLOCKAGES = {"clear": 0.0, "obstructed": 1.0}
_SENSES = ("down", "up")
_BAY_RANKS = ("end bays", "second bays", "other bays")


class Canopy:
    """A roof with no walls. The constructor picks its table, and refuses what the table does not cover (§7.3)."""

    def __init__(self, site: Site, building: Building, h: Term) -> None:
        self.site = site
        self.sheet = site.sheet
        self.building = building
        self.h = h
        self.is_duopitch = building.roof_shape != "monoslope" and not roofs.is_flat(building)
        self.table = tables.DUOPITCH if self.is_duopitch else tables.MONOPITCH
        self.bays = building.spans if self.is_duopitch else 1
        is_trough = self.is_duopitch and building.roof_shape == "troughed"
        self.pitch = symbol("α", -building.slope if is_trough else building.slope)
        self.blockage = site.structure.get("blockage")
        if "wind_flow" in site.structure:
            self.blockage = _BLOCKAGES[site.structure["wind_flow"]]
        self._check_scope()

    def _check_scope(self) -> None:
        sheet, building = self.sheet, self.building
        rows = self.table.values
        if building.roof_shape not in _SHAPES:
            detail = f"The standard has no {building.roof_shape} canopy. Give one of: {', '.join(_SHAPES)}."
            raise sheet.refusal("/structure/roof/shape", "canopy", detail)
        if building.overhang:
            detail = "A canopy's length and width are those of its roof, so they include any overhang."
            raise sheet.refusal("/structure/roof/overhang", "canopy", detail)
        if building.parapet_height:
            raise sheet.refusal("/structure/parapet_height", "canopy", "A canopy's fascia is not calculated.")
        sheet.require(
            "Canopy pitch",
            self.table.clause,
            f"α = {significant(self.pitch.value)}°, limits {significant(min(rows))}° to {max(rows)}°",
            at_least(self.pitch.value, min(rows)) and at_most(self.pitch.value, max(rows)),
            pointer="/structure/roof/slope",
            remedy="The table has no row for it.",
        )
        if not self.is_duopitch and building.roof_shape not in ("flat", "monoslope"):
            sheet.assume("The duopitch table starts at 5°, so this canopy takes the monopitch one at its own pitch.")
        if self.blockage is None:
            sheet.assume("No blockage was given, so uplift is the worse of an empty and a fully blocked canopy.")
        elif self.blockage:
            sheet.assume(
                "Downwind of a blockage a canopy acts as an empty one, and the wind may come from either side. So "
                "each uplift is the worse of the given blockage and none."
            )
        sheet.warn(
            "open_frame_not_included",
            "The loads are those on the roof alone, with its friction. Add the wind on columns, beams, fascias and "
            "what is stored beneath.",
        )

    def _coefficient(self, column: str, sense: str) -> Term:
        """The overall cf or a zone's cp,net, downward or upward, at this pitch and blockage (Table 7.6, Table 7.7)."""
        index = tables.COLUMNS.index(column)
        cells = {pitch: row[index] for pitch, row in self.sheet.use(self.table).items()}
        if sense == "down":
            return linear([(pitch, down) for pitch, (down, _, _) in cells.items()], self.pitch)
        empty = linear([(pitch, up) for pitch, (_, up, _) in cells.items()], self.pitch)
        blocked = linear([(pitch, up) for pitch, (_, _, up) in cells.items()], self.pitch)
        if self.blockage == 0:
            return empty
        # Downwind of the greatest blockage, the values of an empty canopy hold: 7.3(4).
        if self.blockage is None or self.blockage == 1:
            return least(empty, blocked)
        return least(empty, empty + (blocked - empty) * symbol("φ", self.blockage))

    def loadings(self, profile: Profile, wind: Wind) -> WindLoadings:
        """One wind's roof cases and friction. Their net pressures are added to the result (§7.3)."""
        sheet = self.sheet
        qp = profile.at_ze.qp
        cscd = structural_factor.cscd_of_building(profile, Body(wind.B, self.h.value), wind.L, wind.direction)
        cases: dict[str, list[Load]] = {}
        for sense in _SENSES:
            name = f"Overall coefficient, {sense}ward"
            cf = sheet.factor("cf", name, self.table.clause, self._coefficient("cf", sense), key=f"cf_{sense}")
            w = sheet.step("w", f"Net pressure, {sense}ward", "force", cscd * qp * cf, "pressure")
            sheet.publish(f"cf_{sense}", cf)
            slopes = self._load_bays(wind, sense, qp.value, cf.value, w.value)
            cases[sense] = [*slopes]
            if self.is_duopitch:
                # Either slope may be unloaded: 7.3(6).
                cases[f"{sense}, front slope only"] = [slope for slope in slopes if self._is_front(slope)]
                cases[f"{sense}, back slope only"] = [slope for slope in slopes if not self._is_front(slope)]
            else:
                cases[sense] += self._couple(wind, self._work_moment(wind, sense, w))
        drag = friction.loads_on_canopy(sheet, self.building, self.site.structure, wind, qp)
        return WindLoadings(wind, "full", drag, cases, is_free_roof=True)

    def _is_front(self, slope: SurfaceLoad) -> bool:
        """The front slope of a gable faces the front, and that of a trough faces the back."""
        _, toward_back, _ = slope.facet.outward
        return toward_back < 0 if self.pitch.value > 0 else toward_back > 0

    def _load_bays(self, wind: Wind, sense: str, qp: float, cf: float, w: float) -> list[SurfaceLoad]:
        """Add the net pressure on each bay to the result, and return it as loads (Table 7.8)."""
        building, bays = self.building, self.bays
        is_across_ridge = wind.direction == "along_width"
        across_ridge = wind if is_across_ridge else building.winds[1]
        loads = []
        for bay in range(bays):
            rank = min(bay, bays - 1 - bay, 2)  # an end bay, a second one, or any other
            psi_mc = self.sheet.use(tables.BAYS)[rank][_SENSES.index(sense)] if bays > 1 else 1.0
            start = building.width * bay / bays
            end = building.width * (bay + 1) / bays
            if is_across_ridge:
                place = Place("roof", f"bay {bay + 1}" if bays > 1 else None, sense, start=start, end=end)
            elif bays > 1:
                place = Place("canopy", _BAY_RANKS[rank], sense, start=0.0, end=wind.L)
            else:
                place = Place("roof", None, sense, start=0.0, end=wind.L)
            # Along the ridge, the first bay of each rank stands for them all.
            if is_across_ridge or bay == rank:
                add_pressure(self.sheet, wind, place, qp, psi_mc * cf, psi_mc * w, internal=0.0)
            bay_strip = place._replace(start=start, end=end)
            loads += surfaces.on_strip(building.faces, across_ridge, bay_strip, psi_mc * w, inside=0.0)
        return loads

    def _work_moment(self, wind: Wind, sense: str, w: Term) -> float:
        """Record a monopitch canopy's force, and its moment Mc from acting d/4 from the windward edge (§7.3)."""
        sheet = self.sheet
        b = symbol("b", wind.B)
        d = symbol("d", wind.L)
        F = sheet.step("Fw", f"Force, {sense}ward", "force", sheet.units.force(w * b * d / cos(self.pitch)), "force")
        along_slope = d / cos(self.pitch) if wind.side else d
        sheet.assume(
            "A monopitch canopy's force acts d/4 from the windward edge. It is applied as a uniform pressure, with a "
            "couple of moment Mc on the windward and leeward edges."
        )
        if "frames" in self.site.structure:
            sheet.warn(
                "centre_of_pressure",
                "The standard gives this canopy a force and its place, and no pressures. The frames take a straight "
                "line with that force and place: 2.5 times the mean at the windward edge, and −0.5 at the leeward.",
            )
        return sheet.step("Mc", "Its moment about the centre", "canopy", F * along_slope / 4, "moment").value

    def _couple(self, wind: Wind, Mc: float) -> list[PointLoad]:
        """Two opposite forces that move the roof's force from its centre toward the windward edge (§7.3)."""
        building = self.building
        force = Mc / wind.L
        sideways, up = 0.0, force
        if building.roof_shape == "monoslope" and wind.direction == "along_length":
            # The roof's side force moves upwind too, which twists it.
            slope = math.radians(building.slope)
            sideways, up = -force * math.sin(slope), force * math.cos(slope)
        dx, dy = wind_axis(wind)
        loads = []
        for edge, sign in (("windward edge", -1), ("leeward edge", 1)):
            x = (1 + sign * dx) * building.length / 2
            y = (1 + sign * dy) * building.width / 2
            z = linear(building.section, constant(y), flat_ends=True).value
            loads.append(PointLoad("centre_of_pressure", (x, y, z), (0.0, sign * sideways, sign * up), label=edge))
        return loads

    def add_cladding(self, qp: Term) -> None:
        """Add the cladding zones and their net pressures (Table 7.6, Table 7.7)."""
        sheet = self.sheet
        sheet.section = cladding.SECTION
        strip_share = sheet.use(tables.STRIPS)
        span = self.building.width / self.bays
        verge_strip = strip_share * self.building.length
        eave_strip = strip_share * span
        zones = add_zones(sheet, "roof", self._cladding_pieces(span, verge_strip, eave_strip))
        low, high = tables.DISPUTED_PITCHES
        if not self.is_duopitch and low < self.pitch.value < high and self.blockage != 0:
            sheet.warn("disputed_value", "Sources give −2.1 or −1.6 for zone A at 10° when blocked. −2.1 is taken.")

        def action(zone: str, sense: str) -> Action:
            # The corner zone, BC, takes the worse of its two letters.
            values = [sheet.override(f"cp_{sense}_{letter}") or self._coefficient(letter, sense) for letter in zone]
            worst = max(values, key=lambda cp: abs(cp.value))
            return Action(worst, lambda cp: qp * cp)

        def actions(zone: str, _component: Component) -> tuple[Action, Action]:
            return action(zone, "down"), action(zone, "up")

        surface = Surface(sorted(zones), zones, "cp_net", self.table.clause, "pressure", actions)
        cladding.add_table(sheet, self.site.request, {"roof": surface}, self.h.value, usual_areas_m2=[1])
        about_zone_c = "zone C, along the eaves. BC takes the worse of the two"
        sheet.result["zone_dimensions"] += [
            {"label": "b/10", "value": verge_strip, "description": "zone B, along the verges"},
            {"label": "d/10", "value": eave_strip, "description": about_zone_c},
        ]
        sheet.result["captions"]["cladding_coefficient"] = "cp,net"
        if self.bays > 1:
            sheet.assume("The factors of a multibay canopy reduce its overall loads, but not its cladding's.")

    def _cladding_pieces(self, span: float, verge_strip: float, eave_strip: float) -> Pieces:
        """Each bay's zones: B along the verges, C along the eaves, D along a ridge, and A elsewhere (§7.3)."""
        pieces = []
        for bay in range(self.bays):
            plan = rectangle(0, bay * span, self.building.length, (bay + 1) * span)
            eaves, verges = edges_of(plan)
            claims: list[Claim] = corners("BC", eaves, eave_strip, verges, verge_strip)
            claims += strips("B", verges, verge_strip) + strips("C", eaves, eave_strip)
            if self.is_duopitch:
                from_ridge = Plane(0, 1, -(bay + 0.5) * span)
                reach = self.sheet.use(tables.RIDGE_STRIP) * span
                claims.append(("D", [from_ridge.within(reach), from_ridge.beyond(-reach)]))
            pieces += partition(plan, claims, "A")
        return pieces
