"""Where every standard ends: it hands over its loadings, and gets its storey loads, totals and load cases."""

from collections.abc import Sequence

from gustline.core.worksheet import Worksheet
from gustline.loads import total_rows, working
from gustline.loads.both_axes import add_loadings_on_both_axes
from gustline.loads.diaphragms import add_diaphragm_loads
from gustline.loads.loading_rows import add_loading_rows
from gustline.loads.loadings import Base, WindLoadings
from gustline.loads.overall import Overall, overall_figures
from gustline.loads.partial_loading import PartialCases, PartialLoading
from gustline.loads.result_rows import mark_governing


def hand_over(sheet: Worksheet, base: Base, loadings: WindLoadings, clause: str | None = None) -> Overall:
    """Take one wind's loadings. With a clause, the working of its base shear and its uplift is shown too."""
    overall = overall_figures(base, loadings, sheet.units.force_divisor)
    if loadings.roof_cases:
        total_rows.add_roof_loads(sheet, overall)
    if clause is not None:
        working.work_base_shear(sheet, overall, clause)
        working.work_uplift(sheet, overall, clause)
    working.work_moments(sheet, overall)
    total_rows.add_shear_parts(sheet, overall)
    if sheet.includes("surface_loads"):
        add_loading_rows(sheet, base, loadings)
    return overall


def add_totals(sheet: Worksheet, winds: Sequence[Overall], partial: PartialLoading | None = None) -> None:
    """Add every load case, in the order given, and mark the one that governs each direction."""
    partial_cases = PartialCases(sheet, partial, winds) if partial else None
    for overall in winds:
        total_rows.add_load_case(sheet, overall, overall.loadings.case)
        if partial_cases:
            partial_cases.add(overall)
    mark_governing(sheet)
    if partial and sheet.includes("frames"):
        add_loadings_on_both_axes(sheet, winds, partial)
    if sheet.includes("diaphragm_loads"):
        add_diaphragm_loads(sheet, winds, partial_cases)


def add_structure_loads(
    sheet: Worksheet, base: Base, *all_loadings: WindLoadings, clause: str | None = None
) -> list[Overall]:
    """Both steps at once. Without a clause, the standard shows the working of its forces itself."""
    winds = [hand_over(sheet, base, loadings, clause) for loadings in all_loadings]
    add_totals(sheet, winds)
    return winds
