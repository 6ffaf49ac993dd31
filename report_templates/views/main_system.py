"""A building and its main-system results, grouped as the report prints them."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from markupsafe import Markup

from gustline import Result
from gustline.core.display import Display, quoted_case, words
from gustline.core.result import MainZone, Pressure, ProfilePoint, RoofLoad, WindKey
from gustline.geometry.building import Building, Wind
from report_templates.drawings.building import elevation, plan, sketch
from report_templates.drawings.pressures import pressure_section, zone_plan
from report_templates.views import roof_cases
from report_templates.views.frames import FramesView
from report_templates.views.loads import HALF_WIDTH, SIDE_WIDTH, Figure, LoadsView, case_with_greatest, is_same_wind


class ProfileRow(NamedTuple):
    point: ProfilePoint
    wall: Pressure | None  # on the windward wall, if that has a pressure at this height

    def agrees_with(self, other: "ProfileRow") -> bool:
        """Whether every number that both rows have is the same. One wind's wall may stand higher than another's."""
        if {**self.point, "direction": ""} != {**other.point, "direction": ""}:
            return False
        if self.wall is None or other.wall is None:
            return True
        return _printed_pressures(self.wall) == _printed_pressures(other.wall)


class ProfileTable(NamedTuple):
    """Velocity pressure and the windward wall's pressure, from the top down, for the winds that share them."""

    winds: list[str]
    rows: list[ProfileRow]

    @property
    def points(self) -> list[ProfilePoint]:
        return [row.point for row in self.rows]

    @property
    def has_wall(self) -> bool:
        return any(row.wall for row in self.rows)

    def agrees_with(self, rows: list[ProfileRow]) -> bool:
        if len(rows) != len(self.rows):
            return False
        return all(own.agrees_with(other) for own, other in zip(self.rows, rows, strict=True))

    def add_wind(self, name: str, rows: list[ProfileRow]) -> None:
        """Shares the table with a wind that agrees with it, and takes the wall pressures that only that wind has."""
        self.winds.append(name)
        for index, row in enumerate(self.rows):
            if row.wall is None:
                self.rows[index] = ProfileRow(row.point, rows[index].wall)


class MainSystemView(LoadsView):
    template = "main_system.html"
    name = "Building"

    def __init__(self, result: Result, display: Display) -> None:
        super().__init__(result, display)
        geometry = result["geometry"]
        assert geometry is not None
        self.geometry = geometry
        self.frames = FramesView(result, display) if result.get("frames") else None  # an earlier result has no such key
        self._building = Building.from_geometry(geometry)
        self.heading = "Main wind-force resisting system" if result["hazard"] == "wind" else "Lateral loads"
        self.winds = [wind for wind in self._building.winds if self._pressures(wind)]
        # Under a procedure whose cases load the walls too, each of them is a load case.
        self._cases_are_load_cases = any(row["case"] for row in result["pressures"] if row["surface"] == "leeward_wall")
        self.case_heading = "Load case" if self._cases_are_load_cases else "Roof case"

    def sketch(self) -> Markup:
        return Markup(sketch(self.geometry, HALF_WIDTH, max_height=104))

    def description(self) -> str:
        """The building's size and roof in one line, for the sketch's caption."""
        building = self._building
        quantity = self._display.quantity
        footprint = f"{self._display.number(building.length, 'length')} × {quantity(building.width, 'length')}"
        roof = f"{building.roof_shape} roof"
        if building.spans > 1:
            roof += f" of {building.spans} spans"
        if building.slope and not building.arch_rise:
            roof += f" at {quantity(building.slope, 'angle')}"
        sizes = {
            "rise": building.arch_rise,
            "step": building.step_height,
            "overhang": building.overhang,
            "parapet": building.parapet_height,
        }
        features = [f"{name} {quantity(size, 'length')}" for name, size in sizes.items() if size]
        return "; ".join([f"{footprint}, eave {quantity(building.eave_height, 'length')}", roof, *features])

    def figures(self) -> list[Figure]:
        return [
            Figure("Roof plan and directions of load", Markup(plan(self.geometry, self._display, HALF_WIDTH))),
            Figure("End elevation", Markup(elevation(self.geometry, self._display, HALF_WIDTH))),
        ]

    def roof_loads(self) -> list[RoofLoad]:
        return self._result["roof_loads"]

    def has_roof_cases(self, wind: WindKey) -> bool:
        cases = {row["case"] for row in self._result["pressures"] if row["case"] and is_same_wind(wind, row)}
        return len(cases) > 1 and not self._cases_are_load_cases

    def profile_tables(self) -> list[ProfileTable]:
        """The tables of q and the windward wall over height. Winds that give the same numbers share a table."""
        tables: list[ProfileTable] = []
        for wind in self.winds:
            points = [point for point in self._result["profile"] if point["direction"] == wind.direction]
            wall_by_z = {row["z"]: row for row in self._wall_over_height(wind)}
            rows = [ProfileRow(point, wall_by_z.get(point["z"])) for point in reversed(points)]
            agreeing = [table for table in tables if table.agrees_with(rows)]
            if agreeing:
                agreeing[0].add_wind(wind.name, rows)
            elif len(rows) > 1:
                tables.append(ProfileTable([wind.name], rows))
        return tables

    def surface_rows(self, wind: Wind) -> Iterator[tuple[str, Pressure]]:
        """Each surface's name and pressure.

        A wall that varies with height gives only its top, since the profile table has the rest.
        """
        if wall := self._wall_over_height(wind):
            top = self._building.wall_top(wind, windward=True)
            nearest_top = min(wall, key=lambda row: abs((row["z"] or 0) - top))
            yield "Windward wall, top", nearest_top
        others = [row for row in self._pressures(wind) if not _varies_with_height(row)]
        if self.is_zoned(wind):
            for row in others:
                surface = words(row["surface"]).capitalize()
                name = f"{surface} {row['zone']}" if row["zone"] else surface
                yield name, row
        else:
            # Neighbouring roof strips with the same coefficient are printed as one.
            for _, group in groupby(others, key=itemgetter("surface", "case", "coefficient")):
                rows = list(group)
                yield self._surface_name(rows), rows[0]

    def is_zoned(self, wind: Wind) -> bool:
        """Whether this wind's pressures are given by zones in plan, and not along a section."""
        return bool(self._zones(wind))

    def pressure_figure(self, wind: Wind) -> Figure:
        """A plan of the zones, or else a section with the pressures of the roof case that governs."""
        roof_case, figure_name = self._governing_roof_case(wind)
        if zones := self._zones(wind):
            caption = "Zones, in plan"
            if self._cases_are_load_cases:  # The plan is that of the wind's first load case.
                caption += f", for load case {quoted_case(self._pressures(wind)[0]['case'] or '')}"
            if roof_case:
                caption += f". Roof case {quoted_case(roof_case)} gives the greatest {figure_name}"
            return Figure(caption, Markup(zone_plan(self.geometry, wind, zones, SIDE_WIDTH)))

        captions = self._result["captions"]
        caption = "External pressure" if self.geometry["has_walls"] and "internal" in captions else "Net pressure"
        rows = self._pressures(wind)
        drawn = roof_cases.drawable(rows, roof_case)
        if drawn and drawn == roof_case:
            caption += f" in roof case {quoted_case(drawn)}, which gives the greatest {figure_name}"
        elif drawn and roof_case:
            caption += f" in roof case {quoted_case(drawn)}"
            caption += f". Roof case {quoted_case(roof_case)} gives the greatest {figure_name}"
        elif drawn and self.has_roof_cases(wind.key):
            caption += f" in roof case {quoted_case(drawn)}"
        on_plan = captions.get("roof_pressure") == "vertical"
        rows = roof_cases.rows_in(rows, drawn)
        svg = pressure_section(self.geometry, wind, rows, self._display, SIDE_WIDTH, on_plan=on_plan)
        return Figure(caption, Markup(svg))

    def _governing_roof_case(self, wind: Wind) -> tuple[str | None, str]:
        """The roof case that gives this wind's greatest base shear, or else its uplift, and which of the two."""
        if self.has_roof_cases(wind.key):
            totals = [total for total in self._result["totals"] if is_same_wind(wind.key, total)]
            if pushing := [total for total in totals if total.get("shear_roof_case")]:
                return case_with_greatest(pushing, "base_shear")["shear_roof_case"], "base shear"
            if lifting := [total for total in totals if total.get("uplift_roof_case")]:
                return case_with_greatest(lifting, "uplift")["uplift_roof_case"], "uplift"
        return None, ""

    def _surface_name(self, rows: list[Pressure]) -> str:
        """The name of rows that are printed as one."""
        surface = rows[0]["surface"]
        zone = rows[0]["zone"]
        name = words(surface).capitalize()
        if not zone:
            return name
        start = rows[0]["start"]
        end = rows[-1]["end"]
        if surface == "roof" and start is not None and end is not None:
            return f"{name}, {self._display.number(start, 'length')} to {self._display.quantity(end, 'length')}"
        first_word = surface.split("_")[0]
        if first_word in zone:  # The zone's name already says which surface it is on.
            return zone.capitalize()
        return f"{name}, {zone}"

    def _zones(self, wind: Wind) -> list[MainZone]:
        return [zone for zone in self._result["main_zones"] if is_same_wind(wind.key, zone)]

    def _pressures(self, wind: Wind) -> list[Pressure]:
        return [row for row in self._result["pressures"] if is_same_wind(wind.key, row)]

    def _wall_over_height(self, wind: Wind) -> list[Pressure]:
        return [row for row in self._pressures(wind) if _varies_with_height(row)]


def _varies_with_height(row: Pressure) -> bool:
    return row["surface"] == "windward_wall" and row["z"] is not None


def _printed_pressures(row: Pressure) -> tuple[float, float, float]:
    return row["external"], row["with_positive_internal"], row["with_negative_internal"]
