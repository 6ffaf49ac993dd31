"""How a result's numbers and names are shown. Rounding happens here and nowhere earlier."""

from collections.abc import Mapping
from typing import Any

from gustline.core.result import Result
from gustline.core.units import Kind, with_unit

_DECIMALS: dict[str, dict[Kind, int]] = {
    "us": {"length": 1, "pressure": 1, "force": 1, "moment": 0, "line_load": 0},
    "si": {"length": 2, "pressure": 3, "force": 1, "moment": 0, "line_load": 2},
}


def fixed(value: float, decimals: int, *, signed: bool = False) -> str:
    """A number with thousands separators. One that rounds to zero has no sign."""
    sign = "+" if signed else ""
    text = f"{value:{sign},.{decimals}f}"
    is_zero = not text.strip("+-0.,")
    return text.lstrip("+-") if is_zero else text.replace("-", "−")


def words(name: str) -> str:
    return name.replace("_", " ")


def case_name(case: str) -> str:
    return f"case {case}" if case[0].isdigit() or case[0].isupper() else case


def quoted_case(case: str) -> str:
    """A case's name as it follows "load case" or "roof case". One that is words is in quotation marks."""
    return case if len(case) == 1 else f"“{case}”"


def governing_cladding(loads: Mapping[str, Any]) -> list[Any]:
    """The rows that a worst cladding pressure is taken from: the table over the usual areas, and any components.

    A result that an earlier version stored has no `typical_cladding`.
    """
    rows = [*loads.get("typical_cladding", []), *loads["cladding"]]
    return [row for row in rows if row.get("present", True)]


def zone_name(zone: str) -> str:
    return zone.replace("'", "′")


class Display:
    """Formats numbers with the decimals that suit one result."""

    def __init__(self, result: Result) -> None:
        self.units = result["unit_labels"]
        self._decimals = dict(_DECIMALS[result["units"]])
        # A shed's loads need more decimals than a tower's.
        greatest = max((total["base_shear"] for total in result["totals"]), default=0)
        if not greatest:
            greatest = max((abs(row["force"]) for row in result["forces"]), default=0)
        if greatest < 2 and result["shape"]:
            self._decimals |= {"force": 3, "moment": 2}
        elif greatest < 20:
            self._decimals |= {"force": 2, "moment": 1}

    def number(self, value: float, kind: Kind, *, signed: bool = False) -> str:
        return fixed(value, self._decimals.get(kind, 1), signed=signed)

    def quantity(self, value: float, kind: Kind) -> str:
        return with_unit(self.number(value, kind), self.units[kind])
