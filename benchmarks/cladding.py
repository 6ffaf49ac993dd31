"""A long schedule of windows and doors, and what the zone drawings add to a report. All by CPU time."""

import time
from collections.abc import Callable
from statistics import median

from benchmarks.measuring import show, timed
from gustline import calculate
from gustline.core.display import Display
from gustline.exports import export
from report_templates.views.cladding import CladdingView
from report_templates.views.html import screen_html
from tests.support.buildings import example
from worker.report.pdf import lay_out

RUNS = 5
SCHEDULE = [
    {
        "mark": f"W{number}",
        "width": 4,
        "height": 5,
        "wall": "front",
        "offset": 5 * (number % 10),
        "sill": 3 + number // 10 * 12,
    }
    for number in range(200)
]


def _cpu(action: Callable[[], object]) -> float:
    action()
    return median(timed(action, clock=time.process_time) for _ in range(RUNS))


def _zone_drawings_share(name: str) -> float:
    result = calculate(example(name))
    view = CladdingView(result, Display(result))
    drawings = _cpu(lambda: lay_out("".join(figure.svg for figure in view.figures())).write_pdf())
    return drawings / _cpu(lambda: lay_out(screen_html(result, "standard")).write_pdf())


def main() -> None:
    tower = example("tower")
    scheduled = tower | {"opening_schedule": SCHEDULE}
    alone = _cpu(lambda: calculate(tower))
    with_schedule = _cpu(lambda: calculate(scheduled))
    show("A tower with 200 windows, calculated", f"{with_schedule * 1000:.0f} ms, {alone * 1000:.0f} ms without")
    result = calculate(scheduled)
    show("Its sheet as DXF", f"{_cpu(lambda: export(result, '.dxf')) * 1000:.0f} ms", "1 s")
    show("The zone drawings' share of a report", f"{_zone_drawings_share('office'):.1%}")
