"""The reactions and the greatest moment of a simply supported span under a stepped load."""

from collections.abc import Sequence
from typing import NamedTuple


class Stretch(NamedTuple):
    """A uniform line load between two distances from the span's start."""

    start: float
    end: float
    load: float


class SpanEffects(NamedTuple):
    """Each has the sign of the load that causes it."""

    start_reaction: float
    end_reaction: float
    moment: float
    moment_at: float


def simple_span(stretches: Sequence[Stretch]) -> SpanEffects:
    """The stretches are in order, and cover the span. The moment is the one of the greatest size."""
    span = stretches[-1].end
    total = sum(load * (end - start) for start, end, load in stretches)
    end_reaction = sum(load * (end**2 - start**2) / 2 for start, end, load in stretches) / span
    shear = total - end_reaction
    moment = 0.0
    peaks = []
    for start, end, load in stretches:
        length = end - start
        # Within a stretch the moment peaks where the shear is zero, or else at an end.
        reach = min(max(shear / load, 0.0), length) if load else length
        peaks.append((moment + shear * reach - load * reach**2 / 2, start + reach))
        moment += shear * length - load * length**2 / 2
        shear -= load * length
    greatest, at = max(peaks, key=lambda peak: abs(peak[0]))
    return SpanEffects(total - end_reaction, end_reaction, greatest, at)
