"""The plot of a constant's CODATA values through the years.

Uncertainties have shrunk by powers of ten, so on a linear scale the later ones would not show.
The scale is the inverse hyperbolic sine of the relative difference from the latest value.
"""

from fractions import Fraction
from math import asinh, ceil, floor, log10
from typing import NamedTuple

from sikb.model.exact import Exact
from sikb.rdf.facts import Facts
from sikb.rdf.ns import SIKB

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


def _number(facts: Facts, value: str) -> Fraction:
    texts = (facts.text(value, p) for p in (SIKB.exactValue, SIKB.statedValue, SIKB.value))
    return Exact.parse(next(filter(None, texts))).approximation()


def _comparable(facts: Facts, constant: str) -> dict[int, str]:
    """The constant's value in each adjustment that gave it in today's unit, the earliest first."""
    values = {
        int(facts.texts(value, SIKB.codataYear)[0]): value
        for value in facts.links(constant, SIKB.codataValue)
        if facts.link(value, SIKB.unit) in (None, facts.link(constant, SIKB.unit))
    }
    return dict(sorted(values.items()))


def plot(facts: Facts, constant: str) -> Plot | None:
    """None if there is nothing to compare: one value, or one that was always exact."""
    by_year = _comparable(facts, constant)
    years, values = list(by_year), list(by_year.values())
    if len(values) < 2 or not (latest := _number(facts, values[-1])):
        return None
    offsets = [float((_number(facts, value) - latest) / abs(latest)) for value in values]
    uncertainties = (Fraction(facts.text(value, SIKB.statedUncertainty) or 0) for value in values)
    spreads = [float(uncertainty / abs(latest)) for uncertainty in uncertainties]
    if not any(spreads):
        return None
    least = floor(log10(min(filter(None, spreads))))
    reach = max(abs(offset) + spread for offset, spread in zip(offsets, spreads, strict=True))
    half = (HEIGHT - _TOP - _BOTTOM) / 2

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
