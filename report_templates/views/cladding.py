"""Cladding results, grouped as the report prints them."""

from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from markupsafe import Markup

from gustline import Result
from gustline.core.display import Display, governing_cladding
from gustline.core.result import Cladding
from gustline.exports.sheet.contents import area_heads
from report_templates.drawings.zones import ZoneFigures
from report_templates.views.loads import HALF_WIDTH, Figure

_ROWS_IN_SUMMARY = 24  # the rows of tables that fit on its second page, with the drawings of the zones


class WorstInZone(NamedTuple):
    zone: str
    positive: float
    negative: float


class CladdingView:
    """The cladding rows of one storm: the table over the usual areas, and the components that the request names.

    A zone that the building has no room for is only named, in `absent_zones`.
    """

    def __init__(self, result: Result, display: Display) -> None:
        self._result = result
        self._display = display
        self.rows: list[Cladding] = governing_cladding(result)
        self.typical = [row for row in self.rows if row["typical"]]
        self.named = [row for row in self.rows if not row["typical"]]
        every_row = [*result.get("typical_cladding", []), *result["cladding"]]
        absent = [(row["surface"], row["zone"]) for row in every_row if not row["present"]]
        self.absent_zones = list(dict.fromkeys(absent))
        self.typical_by_zone = _by_zone(self.typical)
        self.areas = sorted({row["area"] for row in self.typical})
        self.has_column_per_area = len(self.areas) > 1
        # What is not printed with a column for each area is listed, row by row.
        self.listed = self.named if self.has_column_per_area else self.rows

    def worst_by_surface(self, other_storm: "CladdingView | None" = None) -> dict[str, list[WorstInZone]]:
        """The greatest pressure and suction in each zone, of this storm and of the other if one is given."""
        by_surface: dict[str, list[WorstInZone]] = {}
        other_rows = other_storm.rows if other_storm else []
        for (surface, zone), rows in _by_zone(self.rows + other_rows).items():
            positive = max(row["positive"] for row in rows)
            negative = min(row["negative"] for row in rows)
            by_surface.setdefault(surface, []).append(WorstInZone(zone, positive, negative))
        return by_surface

    def by_component(self) -> list[list[Cladding]]:
        """Each listed component's rows."""
        return _by_component(self.listed)

    def list_fits_in_summary(self) -> bool:
        """Whether the listed rows leave a summary within its two pages. A rule may take two lines."""
        rows = len(self._result["totals"]) + 2 * len(self._result.get("load_rules", [])) + len(self.listed)
        if self.has_column_per_area:
            rows += len(self.typical_by_zone)
        return rows <= _ROWS_IN_SUMMARY

    def named_components(self, other_storm: "CladdingView | None" = None) -> list[list[Cladding]]:
        """Each named component's rows, of this storm and of the other if one is given."""
        components = _by_component(self.named)
        if other_storm:
            for rows, other_rows in zip(components, _by_component(other_storm.named), strict=True):
                rows.extend(other_rows)
        return components

    def figures(self) -> list[Figure]:
        if not self._result["zones"]:
            return []
        zones = ZoneFigures(self._result, is_brief=True)
        unit = self._display.units["length"]
        drawn = {
            f"Roof zones, in plan ({unit})": zones.roof(HALF_WIDTH, 140),
            f"Wall zones, as seen from outside ({unit})": zones.walls(HALF_WIDTH, 140),
        }
        return [Figure(caption, Markup(svg)) for caption, svg in drawn.items() if svg]

    def area_heads(self) -> list[str]:
        return area_heads(self.areas, self._result["captions"], self._display.units["area"])


def _by_zone(rows: list[Cladding]) -> dict[tuple[str, str], list[Cladding]]:
    by_zone: dict[tuple[str, str], list[Cladding]] = {}
    for row in rows:
        by_zone.setdefault((row["surface"], row["zone"]), []).append(row)
    return by_zone


def _by_component(rows: list[Cladding]) -> list[list[Cladding]]:
    """Names need not be unique, so the area and the height must match too."""
    return [list(group) for _, group in groupby(rows, key=itemgetter("component", "area", "z"))]
