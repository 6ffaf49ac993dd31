"""Each file for another program, from a hall of 13 frames."""

from statistics import median

from benchmarks.measuring import show, timed
from gustline import calculate
from gustline.exports import FORMATS, export
from tests.support.buildings import building

RUNS = 5
# The envelope procedure has the most loadings.
HALL = building(
    size=(300, 80, 24),
    roof=("gable", 14, 2),
    structure={"frames": {"spacing": 25, "post_spacing": 20}, "storey_names": ["Roof"]},
    options={"procedure": "envelope"},
)


def main() -> None:
    result = calculate(HALL)
    for known in FORMATS:
        size = len(export(result, known.name))
        seconds = median(timed(export, result, known.name) for _ in range(RUNS))
        show(f"Export of a 13-frame hall, {known.name}", f"{seconds * 1000:.0f} ms, {size / 1000:.0f} kB", "1 s")
