"""The lever rule: what each of a row of supports takes, where simple spans join them.

`lines` are the supports' places, in order. Beyond the first and the last, the end span is a cantilever. So the shares
always have the load's own force and moment.
"""

from bisect import bisect
from collections.abc import Sequence


def of_point(lines: Sequence[float], at: float) -> list[float]:
    """The shares of a unit force."""
    shares = [0.0] * len(lines)
    bay = _bay(lines, at)
    shares[bay + 1] = (at - lines[bay]) / (lines[bay + 1] - lines[bay])
    shares[bay] = 1 - shares[bay + 1]
    return shares


def of_band(lines: Sequence[float], low: float, high: float, tilt: float = 0.0) -> list[float]:
    """The shares of a load from `low` to `high`. It is 1 at its middle, and grows by `tilt` in each unit of length."""
    shares = [0.0] * len(lines)
    first, last = _bay(lines, low), _bay(lines, high)
    for bay in range(first, last + 1):
        near = low if bay == first else lines[bay]
        far = high if bay == last else lines[bay + 1]
        middle = (near + far) / 2
        force = (far - near) * (1 + tilt * (middle - (low + high) / 2))
        moment = force * (middle - lines[bay]) + tilt * (far - near) ** 3 / 12
        on_next = moment / (lines[bay + 1] - lines[bay])
        shares[bay] += force - on_next
        shares[bay + 1] += on_next
    return shares


def of_spread(lines: Sequence[float], low: float, high: float, centre: float) -> list[float]:
    """The shares of a unit force that is spread in a straight line from `low` to `high`, and acts at `centre`."""
    size = high - low
    tilt = 12 * (centre - (low + high) / 2) / size**2
    return [share / size for share in of_band(lines, low, high, tilt)]


def _bay(lines: Sequence[float], at: float) -> int:
    return min(max(bisect(lines, at) - 1, 0), len(lines) - 2)
