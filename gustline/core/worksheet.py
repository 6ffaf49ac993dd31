"""The sheet that a procedure writes on: steps, checks, tables, overrides and warnings."""

import math
from collections.abc import Collection, Mapping
from copy import copy
from typing import Any

from gustline.core import terms
from gustline.core.errors import Fault, OutsideMethod
from gustline.core.result import Caution, Column, Loads, Result, TableUsed, no_loads
from gustline.core.tables import Mark, Table, Values
from gustline.core.terms import Term, constant
from gustline.core.units import Kind, UnitSystem


class Worksheet:
    """Collects one calculation's result. A `clause` argument is a key of the edition's `clauses`."""

    def __init__(
        self,
        result: Result,
        units: UnitSystem,
        clauses: Mapping[str, str],
        overrides: Mapping[str, Any],
        included: Collection[str] = (),
    ) -> None:
        self.result = result
        self.units = units
        self.clauses = clauses
        self.section = ""
        self.marks: Mapping[str, Mark] = {}  # for tables that editions share, where this one's evidence differs
        self._table_clauses = clauses  # a second storm renumbers equations, but a table stays where it is printed
        self._overrides = overrides
        self._included = included
        self._overrides_applied: set[str] = set()
        self._tables_used: set[str] = set()
        self._worked: set[object] = set()
        self._prefix = ""
        self._known_steps: set[tuple[str, str, float]] = set()
        self.cladding_methods: list[Any] = []  # each storm's CladdingMethod; a branch shares the list

    def branch(self, name: str) -> tuple["Worksheet", Loads]:
        """A sheet for a second storm on the same structure, and the loads that it will fill.

        Its steps, checks and warnings join this sheet's, but for those already here. What it draws is dropped.
        """
        sheet = copy(self)
        loads = no_loads()
        sheet.result = {**self.result, **loads, "main_zones": [], "zones": [], "zone_dimensions": [], "design_data": []}
        sheet._worked = set()
        sheet._prefix = f"{name}: "
        sheet._known_steps = {(step["symbol"], step["name"], step["value"]) for step in self.result["steps"]}
        return sheet, loads

    def step(
        self,
        symbol: str,
        name: str,
        clause: str,
        term: Term,
        kind: Kind | None = None,
        *,
        note: str = "",
        minor: bool = False,
    ) -> Term:
        """Record a number with its working, and return it as a symbol. Only a full report prints a minor step."""
        if not math.isfinite(term.value):
            raise ArithmeticError(f"{symbol} is not a finite number")
        if (symbol, name, term.value) in self._known_steps:
            return terms.symbol(symbol, term.value)
        formula, substituted = term.printed()
        self.result["steps"].append(
            {
                "section": self._titled(self.section),
                "symbol": symbol,
                "name": name,
                "clause": self.clauses[clause] if clause else "",
                "formula": formula if term.name else "",
                "substituted": substituted if term.operands else "",
                "value": term.value,
                "unit": self.units.label(kind),
                "note": note,
                "minor": minor,
            }
        )
        return terms.symbol(symbol, term.value)

    def factor(
        self,
        symbol: str,
        name: str,
        clause: str,
        term: Term,
        kind: Kind | None = None,
        *,
        key: str = "",
        note: str = "",
        minor: bool = False,
    ) -> Term:
        """A step that the engineer may override, under `key` or else its symbol."""
        if (given := self.override(key or symbol, kind)) is None:
            return self.step(symbol, name, clause, term, kind, note=note, minor=minor)
        note = f"overridden; otherwise {self.units.text(term.value, kind)}"
        return self.step(symbol, name, clause, given, kind, note=note)

    def override(self, key: str, kind: Kind | None = None) -> Term | None:
        """The engineer's value for a factor, if there is one. Asking for it counts as using it."""
        given = self._overrides.get(key)
        if given is None:
            return None
        if key not in self._overrides_applied:
            self._overrides_applied.add(key)
            self.result["overrides"].append(
                {"symbol": key, "value": given["value"], "unit": self.units.label(kind), "reason": given["reason"]}
            )
        return constant(given["value"])

    def includes(self, name: str) -> bool:
        """Whether the request's `include` asks for that part of the result."""
        return name in self._included

    def take_cladding_methods(self) -> list[Any]:
        """Empties the list. Each method refers to its sheet, and that cycle would keep the result in memory."""
        methods = self.cladding_methods.copy()
        self.cladding_methods.clear()
        return methods

    def unused_overrides(self) -> list[str]:
        return [key for key in self._overrides if key not in self._overrides_applied]

    def first_time(self, *calculation: object) -> bool:
        """True once for each repeated calculation: it is worked then, and tabulated after."""
        is_new = calculation not in self._worked
        self._worked.add(calculation)
        return is_new

    def publish(self, symbol: str, value: Term | float) -> None:
        """Put a number in `values`. Where wind directions differ, the greatest magnitude stays."""
        values = self.result["values"]
        values[symbol] = max(values.get(symbol, 0.0), float(value), key=abs)

    def set_strength_factor(self, factor: float) -> None:
        """Replace the standard's declared factor on its loads, where the request has one of its own."""
        self.result["strength_factor"] = factor
        self.result["load_levels"][1]["factor"] = factor

    def use(self, table: Table[Values], *, clause: str = "", title: str = "") -> Values:
        """A table's values. The result lists the table, and warns if it is unconfirmed.

        `clause` is for a table that is printed in several clauses. `title` names this use of it in the result.
        """
        key = clause or table.clause
        number = self._table_clauses[key]
        if (digest := table.digest(number)) not in self._tables_used:
            self._tables_used.add(digest)
            evidence, note = table.mark(self.marks)
            row: TableUsed = {
                "id": table.id,
                "title": title or table.title,
                "clause": number,
                "evidence": evidence,
                "rule": table.rule,
                "note": note,
                "digest": digest,
                "checked": None,
            }
            self.result["tables_used"].append(row)
            if row["evidence"] == "unconfirmed":
                self.warn(**unconfirmed_warning(row))
        return table.values

    def check(self, name: str, clause: str, detail: str, passed: bool) -> bool:
        """Record a limit of the method as passed or failed, and return `passed`."""
        checks = self.result["checks"]
        if not any((check["name"], check["detail"]) == (name, detail) for check in checks):
            checks.append({"name": name, "clause": self.clauses[clause], "detail": detail, "passed": passed})
        return passed

    def require(self, name: str, clause: str, detail: str, passed: bool, *, pointer: str, remedy: str) -> None:
        """A check that must pass. Otherwise the request is refused at `pointer`, with the remedy."""
        if not self.check(name, clause, detail, passed):
            raise self.refusal(pointer, clause, f"{name}: {detail}. {remedy}")

    def refusal(self, pointer: str, clause: str, detail: str) -> OutsideMethod:
        return OutsideMethod(Fault(pointer, f"{detail} ({self.result['title']}, {self.clauses[clause]})"))

    def warn(self, code: str, message: str) -> None:
        _add_once(self.result["warnings"], {"code": code, "message": message})

    def assume(self, text: str) -> None:
        """State an assumption, which the report prints with the inputs."""
        _add_once(self.result["assumptions"], text)

    def listing(
        self, key: str, title: str, columns: Mapping[str, tuple[str, Kind | None]], rows: list[Any], note: str = ""
    ) -> None:
        """A table of the standard's own. `columns` maps each key of a row to its label and its kind of quantity."""
        heads: list[Column] = [
            {"key": key, "label": label, "kind": kind or ""} for key, (label, kind) in columns.items()
        ]
        title = self._titled(title)
        self.result["listings"].append({"id": key, "title": title, "note": note, "columns": heads, "rows": rows})

    def _titled(self, title: str) -> str:
        if not self._prefix:
            return title
        return self._prefix + title[:1].lower() + title[1:]


def unconfirmed_warning(table: TableUsed) -> Caution:
    message = f"No public source confirms “{table['title']}”. Check it in {table['clause']}."
    return {"code": "unconfirmed_table", "message": message}


def _add_once(entries: list[Any], entry: object) -> None:
    if entry not in entries:
        entries.append(entry)
