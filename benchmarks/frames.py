"""Calculating a hall of 13 frames, with and without them."""

import time
from statistics import median
from typing import Any

from benchmarks.measuring import show, timed
from gustline import calculate
from tests.support.buildings import example

CALCULATIONS = 40
HALLS = {"ASCE 7 directional": "portal-frames", "ASCE 7 envelope": "metal-building", "EN 1991-1-4": "en-hall"}


def main() -> None:
    for title, name in HALLS.items():
        request = example(name)
        structure = request["structure"]
        structure.pop("frames", None)
        without = _milliseconds(request)
        structure["frames"] = {"spacing": structure["length"] / 12, "post_spacing": structure["width"] / 4}
        show(f"13 frames, {title}", f"{_milliseconds(request):.1f} ms; {without:.1f} ms without", "50 ms")


def _milliseconds(request: Any) -> float:
    return 1000 * median(timed(calculate, request, clock=time.process_time) for _ in range(CALCULATIONS))
