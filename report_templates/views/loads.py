"""What the report prints of any structure's main system: its totals, and its loads over height."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from markupsafe import Markup

from gustline import Result
from gustline.core.display import Display, case_name, words
from gustline.core.result import Heading, LoadRule, ProfilePoint, ShearPart, Storey, Total, WindKey
from gustline.geometry.building import wind_name
from gustline.geometry.polygons import Point
from report_templates.drawings.charts import over_height
from report_templates.views.diaphragms import DiaphragmsView

# The widths of figures, in points.
HALF_WIDTH = 244  # one of a pair
SIDE_WIDTH = 204  # beside a table


class TotalColumn(NamedTuple):
    key: str
    title: str
    kind: str


_BASE_SHEAR = TotalColumn("base_shear", "Base shear", "force")
_OVERTURNING = TotalColumn("overturning_moment", "Overturning", "moment")
_UPLIFT = TotalColumn("uplift", "Uplift", "force")
_TORSION = TotalColumn("torsion", "Torsion", "moment")
_WHOLE_MOMENTS = (
    TotalColumn("base_moment", "Base moment", "moment"),
    TotalColumn("tipping_moment", "Tipping", "moment"),
)


class Figure(NamedTuple):
    caption: str
    svg: Markup


class StoreyTable(NamedTuple):
    wind: str
    case: str
    parts: list[str]  # the surfaces that have a column of their own
    rows: list[Storey]  # from the top down
    torsion_rows: list[Storey]  # the rows whose torsion is printed beside them, which may be of another case


class ShearTable(NamedTuple):
    """The parts that add up to one base shear."""

    total: Total
    roof_case: str | None  # None where there is no choice of them, or the roof adds nothing
    parts: list[tuple[str, ShearPart]]  # each with its name
    shares: list[Total]  # the load cases that take a share of this one


def is_same_wind(first: WindKey, second: WindKey) -> bool:
    return first["direction"] == second["direction"] and first["windward_side"] == second["windward_side"]


def direction_name(direction: Heading) -> str:
    """A wind's name without its windward side."""
    return wind_name({"direction": direction, "windward_side": None})


class LoadsView:
    """What buildings and other structures share.

    A subclass adds the structure's name, sketch, description and figures, and whatever else its `template` prints.
    """

    template: str
    name: str
    heading: str

    def __init__(self, result: Result, display: Display) -> None:
        self._result = result
        self._display = display
        self.q_name = result["captions"].get("q_name", "Velocity pressure")
        self.diaphragms = DiaphragmsView(result)
        self.has_levels = any(row["level"] > 0 for row in result["storeys"])
        # A result that an earlier version stored has no such moments, and an earthquake has no vertical load.
        is_wind = result["hazard"] == "wind"
        self.has_whole_moments = is_wind and any("base_moment" in total for total in result["totals"])

    def has_several_directions(self) -> bool:
        return len({total["direction"] for total in self._result["totals"]}) > 1

    def total_columns(self) -> list[TotalColumn]:
        """The totals that this result has."""
        if self._result["hazard"] != "wind":
            return [_BASE_SHEAR, _OVERTURNING]
        whole_moments = _WHOLE_MOMENTS if self.has_whole_moments else ()
        return [_BASE_SHEAR, _OVERTURNING, *whole_moments, _UPLIFT, _TORSION]

    def governing(self) -> dict[str, dict[str, Total]]:
        """For each direction, the load case that gives the greatest of each total. The cases may differ."""
        by_direction: dict[str, list[Total]] = {}
        for total in self._result["totals"]:
            by_direction.setdefault(direction_name(total["direction"]), []).append(total)
        governing = {}
        for direction, totals in by_direction.items():
            governing[direction] = {key: case_with_greatest(totals, key) for key, _, _ in self.total_columns()}
        return governing

    def totals_by_wind(self) -> list[list[Total]]:
        return [list(totals) for _, totals in groupby(self._result["totals"], key=wind_name)]

    def has_roof_cases(self, wind: WindKey) -> bool:
        """Whether this wind has several roof cases to choose from within one load case."""
        return False

    def shear_tables(self, *, every_case: bool) -> list[ShearTable]:
        """How the base shears add up. Without `every_case`, only the greatest of each wind.

        Where that is the minimum load, the greatest that the pressures give is added up too, to show that it is less.
        """
        tables = []
        for totals in self.totals_by_wind():
            of_wind = self._shear_tables_of(totals)
            if every_case:
                tables += of_wind
            elif of_wind:
                greatest = _greatest_shear(of_wind)
                calculated = [table for table in of_wind if table.total["case"] != "minimum"]
                if calculated and greatest.total["case"] == "minimum":
                    tables.append(_greatest_shear(calculated))
                tables.append(greatest)
        return tables

    def rules(self) -> list[tuple[LoadRule, str]]:
        """Each rule, with the load cases that it acts on, in words."""
        return [(rule, self._cases_under(rule)) for rule in self._result.get("load_rules", [])]

    def profile_chart(self, points: list[ProfilePoint]) -> Markup:
        """Velocity pressure over height, drawn about as tall as the table beside it."""
        height = min(max(12 * len(points) + 24, 112), 300)
        series = {"q": [(point["q"], point["z"]) for point in points]}
        return self._chart(series, f"{self.q_name} ({self._display.units['pressure']})", SIDE_WIDTH, height)

    def storey_tables(self, *, every_case: bool) -> Iterator[StoreyTable]:
        """The storey loads of each wind, one table for each load case.

        Without `every_case`, only the first case is given, and any case with a greater shear at some level.
        The first case then shows the torsion of a torsional case.
        """
        for wind, rows_of_wind in groupby(self._result["storey_cases"], key=wind_name):
            cases = {case: list(rows) for case, rows in groupby(rows_of_wind, key=lambda row: row["case"])}
            first_case, *other_cases = cases.values()
            for case, rows in cases.items():
                is_first = rows is first_case
                if not (every_case or is_first or _has_greater_shear(rows, first_case)):
                    continue
                if is_first and not every_case:
                    torsion_rows = _first_with_torsion([*other_cases, rows])
                else:
                    torsion_rows = _first_with_torsion([rows])
                yield StoreyTable(wind, case, self._parts(rows), rows[::-1], torsion_rows[::-1])

    def storey_charts(self) -> tuple[Markup, Markup]:
        """The shear and the overturning moment over height, with a line for each wind."""
        shears = {}
        moments = {}
        for wind, rows_of_wind in groupby(self._result["storeys"], key=wind_name):
            rows = list(rows_of_wind)
            case = rows[0]["case"]
            name = wind if case == "full" else f"{wind}, {case_name(case)}"
            shears[name] = _stepped_shear(rows)
            moments[name] = [(row["moment"], row["z"]) for row in rows]
        height = 126 if len(rows) < 8 else 190
        return self._shear_and_moment_charts(shears, moments, height)

    def _shear_tables_of(self, totals: list[Total]) -> list[ShearTable]:
        """One wind's tables. A load case with no parts of its own is a share of the one before it."""
        of_wind = [part for part in self._result.get("shear_parts", []) if is_same_wind(part, totals[0])]
        tables = []
        for total in totals:
            parts = [(_part_name(part), part) for part in of_wind if part["case"] == total["case"]]
            if parts:
                roof_case = total["shear_roof_case"] if self.has_roof_cases(total) else None
                tables.append(ShearTable(total, roof_case, parts, shares=[]))
            elif tables and tables[-1].total["base_shear"] and total["base_shear"]:
                tables[-1].shares.append(total)
        return tables

    def _cases_under(self, rule: LoadRule) -> str:
        """Such as "1; 2". The winds are named too, unless the rule acts on those load cases in every wind."""
        totals = self._result["totals"]
        ruled = [total for total in totals if rule["name"] in total["rules"]]
        cases = list(dict.fromkeys(total["case"] for total in ruled))
        if len(ruled) == sum(total["case"] in cases for total in totals):
            return "; ".join(cases)
        by_wind = groupby(ruled, key=wind_name)
        return ", ".join(f"{'; '.join(row['case'] for row in rows)} (wind {wind})" for wind, rows in by_wind)

    def _parts(self, rows: list[Storey]) -> list[str]:
        if self._result["hazard"] != "wind":
            return []  # Only wind comes from several surfaces.
        return list(dict.fromkeys(part for row in rows for part in row["parts"]))

    def _shear_and_moment_charts(
        self, shears: dict[str, list[Point]], moments: dict[str, list[Point]], height: float
    ) -> tuple[Markup, Markup]:
        units = self._display.units
        return (
            self._chart(shears, f"Shear ({units['force']})", HALF_WIDTH, height),
            self._chart(moments, f"Overturning moment ({units['moment']})", HALF_WIDTH, height),
        )

    def _chart(self, series: dict[str, list[Point]], title: str, width: float, height: float) -> Markup:
        return Markup(over_height(series, title, f"Height ({self._display.units['length']})", width, height))


def case_with_greatest(totals: list[Any], name: str) -> Any:
    """The case with the greatest of the named total. If cases differ only by round-off, the first is taken."""
    return max(totals, key=lambda total: round(total[name], 6))


def _greatest_shear(tables: list[ShearTable]) -> ShearTable:
    """The table with the greatest base shear, and only those of its shares that exceed it."""
    greatest = max(tables, key=lambda table: round(table.total["base_shear"], 6))
    exceeding = [share for share in greatest.shares if share["base_shear"] > greatest.total["base_shear"]]
    return greatest._replace(shares=exceeding)


def _part_name(part: ShearPart) -> str:
    surface = words(part["surface"])
    name = surface[:1].upper() + surface[1:]
    return f"{name}, {part['zone']}" if part["zone"] else name


def _has_greater_shear(case: list[Storey], other_case: list[Storey]) -> bool:
    return any(row["shear"] > other["shear"] * 1.0001 for row, other in zip(case, other_case, strict=True))


def _first_with_torsion(cases: list[list[Storey]]) -> list[Storey]:
    """The rows of the first of these cases that has any torsion, or no rows."""
    for rows in cases:
        if any(row["torsion"] for row in rows):
            return rows
    return []


def _stepped_shear(rows: list[Storey]) -> list[Point]:
    """The (shear, z) points of a line that is constant over each storey."""
    points = [(rows[0]["shear"], 0.0)]
    for below, above in pairwise(rows):
        points += [(above["shear"], below["z"]), (above["shear"], above["z"])]
    points.append((0.0, rows[-1]["z"]))
    return points
