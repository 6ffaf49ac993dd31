"""The diaphragm loads as the report prints them: every case's sums, and each level of the cases that differ."""

import math
from itertools import groupby
from typing import Any, NamedTuple

_MOST_COLUMNS = 10


class Column(NamedTuple):
    key: str
    symbol: str
    kind: str


_LOADS = (Column("force_x", "Fx", "force"), Column("force_y", "Fy", "force"), Column("moment_z", "Mz", "moment"))
_EDGE_LOADS = (Column("line_load_x", "wx", "line_load"), Column("line_load_y", "wy", "line_load"))


class Case(NamedTuple):
    name: str
    rows: list[Any]  # from the top down
    sums: list[float]  # of the two forces and the torsion
    columns: list[Column]  # those that are not zero throughout
    printed_as: str  # the case whose levels are printed for it: itself, or one that differs only in its signs


class DiaphragmsView:
    def __init__(self, loads: Any) -> None:
        self.cases: list[Case] = []
        first_like: dict[tuple[object, ...], str] = {}
        # A result that an earlier version stored has no diaphragm loads.
        for case, group in groupby(loads.get("diaphragm_loads", []), key=lambda row: row["case"]):
            rows = list(group)[::-1]
            name = case.replace("-", "−")
            sums = [math.fsum(row[column.key] for row in rows) for column in _LOADS]
            columns = [column for column in (*_LOADS, *_EDGE_LOADS) if any(round(row[column.key], 6) for row in rows)]
            printed_as = first_like.setdefault(_without_signs(rows, sums), name)
            self.cases.append(Case(name, rows, sums, columns, printed_as))

    def tables(self) -> list[list[Case]]:
        """The cases whose levels are printed, as many side by side as fit."""
        tables: list[list[Case]] = []
        for case in self.cases:
            if case.printed_as != case.name or not case.columns:
                continue
            if tables and sum(len(each.columns) for each in [*tables[-1], case]) <= _MOST_COLUMNS:
                tables[-1].append(case)
            else:
                tables.append([case])
        return tables


def _without_signs(rows: list[Any], sums: list[float]) -> tuple[object, ...]:
    """A case's loads, with each kind turned so that its sum is positive."""
    figures = []
    for column, total in zip(_LOADS, sums, strict=True):
        figures += [round(math.copysign(1, total) * row[column.key], 6) for row in rows]
    return rows[0]["design_case"], *figures
