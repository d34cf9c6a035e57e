"""Conversions that are no straight line: reciprocals, and those from or to a level."""

from collections.abc import Callable
from decimal import localcontext
from fractions import Fraction
from functools import cached_property
from math import log
from typing import Any

from sikb.model.exact import Exact, Power, as_decimal
from sikb.model.unit import Unit
from sikb.units.conversion import Estimate, Rule
from sikb.units.levels import level

_DIGITS = 60
_MOST_DECADES = 1000
_LN_10 = Fraction(log(10))


class Curve(Rule):
    """``ratio * (number + start) ** power + shift``, where either end may be a level instead."""

    def __init__(self, source: Unit, target: Unit, force: bool, power: Power) -> None:
        super().__init__(source, target, force)
        self.power = power
        self.start = Fraction(0)
        self.from_level, self.to_level = level(source), level(target)

    def check_domain(self, lowest: Fraction | float, has_zero: bool) -> None:
        """Refuses numbers, with ``start`` added, for which there is no result."""
        if self.to_level and self.ratio.ratio < 0:
            self.refuse("only a quantity above zero has a level")
        if self.from_level:
            return
        if self.to_level and lowest <= 0:
            self.refuse("only a quantity above zero has a level")
        if has_zero and self.power < 0:
            self.refuse("zero has no reciprocal")

    @cached_property
    def _doubles(self) -> tuple[float, float, float, float]:
        """The start, and the slope, ratio and shift that ``of_doubles`` applies."""
        slope, ratio, shift = Fraction(self.power), self.ratio.approximation(), self.shift
        if self.from_level:
            slope /= self.from_level.per_decade
        if self.to_level:
            slope *= self.to_level.per_decade
            shift = self.to_level.per_decade * _log10(self.ratio)[0]
        return float(self.start), float(slope), float(ratio), float(shift)

    def of_doubles(self, numbers: Any, log10: Callable[[Any], Any]) -> Any:
        """For a double or an array of them, which ``check_domain`` has passed."""
        start, slope, ratio, shift = self._doubles
        if self.from_level and self.to_level:
            return numbers * slope + shift
        if self.to_level:
            return log10(numbers + start) * slope + shift
        if self.from_level:
            return ratio * 10.0 ** (numbers * slope) + shift
        return ratio / (numbers + start) + shift

    def estimate(self, given: Exact) -> Estimate:
        self.check_floor(given.approximation())
        is_exact = given.is_rational or not (self.start or self.from_level)
        if self.from_level:
            decades = given.approximation() * self.power / self.from_level.per_decade
            relative_slope = _LN_10 * self.power / self.from_level.per_decade
            if self.to_level:
                return self._level(decades, self.ratio, relative_slope, is_exact)
            factor, is_whole = self._ten_to(decades)
            return self._linear(self.ratio.times(factor), relative_slope, is_exact and is_whole)
        number = Exact(given.approximation() + self.start) if self.start else given
        self.check_domain(number.ratio, not number.ratio)
        relative_slope = self.power / number.approximation()
        product = self.ratio.times(number.to_the(self.power))
        if self.to_level:
            return self._level(Fraction(0), product, relative_slope, is_exact)
        return self._linear(product, relative_slope, is_exact)

    def _linear(self, product: Exact, relative_slope: Fraction, is_exact: bool) -> Estimate:
        size = product.approximation()
        if self.shift:
            is_exact = is_exact and product.is_rational
            product = Exact(product.approximation() + self.shift)
        return Estimate(product, is_exact, size * relative_slope, size)

    def _level(
        self, decades: Fraction, factor: Exact, relative_slope: Fraction, is_exact: bool
    ) -> Estimate:
        assert self.to_level
        self.check_domain(1, False)
        logarithm, is_whole = _log10(factor)
        number = Exact((decades + logarithm) * self.to_level.per_decade)
        per_relative = self.to_level.per_decade / _LN_10
        return Estimate(number, is_exact and is_whole, per_relative * relative_slope, per_relative)

    def _ten_to(self, decades: Fraction) -> tuple[Exact, bool]:
        """The power of ten, and whether that is exact."""
        if abs(decades) > _MOST_DECADES:
            self.refuse_range()
        if decades.denominator == 1:
            return Exact(Fraction(10) ** decades.numerator), True
        with localcontext(prec=_DIGITS):
            return Exact(Fraction(10 ** as_decimal(decades))), False


def _log10(number: Exact) -> tuple[Fraction, bool]:
    """The logarithm of a positive number, and whether that is exact."""
    with localcontext(prec=_DIGITS):
        ratio = number.approximation() if number.pi else number.ratio
        logarithm = Fraction(as_decimal(ratio).log10())
    if number.pi:
        return logarithm, False
    is_whole = logarithm.denominator == 1 and Fraction(10) ** logarithm.numerator == ratio
    return logarithm / number.root, is_whole
