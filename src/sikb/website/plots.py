"""The plot of a constant's CODATA values through the years.

Uncertainties have shrunk by powers of ten, so on a linear scale the later ones would not show.
The scale is the inverse hyperbolic sine of the relative difference from the latest value.
"""

from fractions import Fraction
from math import asinh, ceil, floor, log10
from typing import NamedTuple

from sikb.model.exact import Exact
from sikb.website.resource import Resource

WIDTH, HEIGHT = 560, 280
LEFT, _RIGHT, _TOP, _BOTTOM = 72, 28, 14, 32
_LEAST_GAP = 20  # Between the labels of two ticks.


class Point(NamedTuple):
    year: int
    x: float
    y: float
    top: float
    bottom: float
    is_exact: bool


class Tick(NamedTuple):
    y: float
    sign: int
    exponent: int


class Plot(NamedTuple):
    points: list[Point]
    ticks: list[Tick]


def adjusted(constant: Resource) -> list[Resource]:
    """The constant's value in each adjustment, the earliest first."""
    return sorted(constant.all("codataValue"), key=lambda value: value.text("codataYear"))


def _number(value: Resource) -> Fraction:
    text = value.text("exactValue") or value.text("statedValue") or value.text("value")
    return Exact.parse(text).approximation()


def plot(constant: Resource) -> Plot | None:
    """None if there is nothing to compare: one value, or one that was always exact."""
    values = [
        value for value in adjusted(constant) if value.one("unit") in (None, constant.one("unit"))
    ]
    if len(values) < 2 or not (latest := _number(values[-1])):
        return None
    offsets = [float((_number(value) - latest) / abs(latest)) for value in values]
    spreads = [float(Fraction(v.text("statedUncertainty") or 0) / abs(latest)) for v in values]
    if not any(spreads):
        return None
    least = floor(log10(min(filter(None, spreads))))
    reach = max(abs(offset) + spread for offset, spread in zip(offsets, spreads, strict=True))
    half = (HEIGHT - _TOP - _BOTTOM) / 2
    years = [int(value.text("codataYear")) for value in values]

    def y_of(difference: float) -> float:
        return round(
            _TOP + half * (1 - asinh(difference / 10**least) / asinh(reach / 10**least)), 1
        )

    def x_of(year: int) -> float:
        room = WIDTH - LEFT - 2 * _RIGHT
        return round(LEFT + _RIGHT + room * (year - years[0]) / (years[-1] - years[0]), 1)

    points = [
        Point(year, x_of(year), y_of(at), y_of(at + spread), y_of(at - spread), not spread)
        for year, at, spread in zip(years, offsets, spreads, strict=True)
    ]
    ticks = [Tick(y_of(0), 0, 0)]
    for exponent in range(least, ceil(log10(reach)) + 1):
        size = 10.0**exponent
        if size <= reach and ticks[-1].y - y_of(size) >= _LEAST_GAP:
            ticks += [Tick(y_of(-size), -1, exponent), Tick(y_of(size), 1, exponent)]
    return Plot(points, ticks)
