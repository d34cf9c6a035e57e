"""Exact numbers: a root of a rational, times a power of π."""

from __future__ import annotations

import re
from decimal import Decimal, localcontext
from fractions import Fraction
from math import lcm
from typing import NamedTuple

Power = int | Fraction

_PI = Decimal("3.14159265358979323846264338327950288419716939937510582097494459230781640628")
_FACTOR = re.compile(
    r"([*/]?)(pi|\d+(?:\.\d+)?(?:e[-+]?\d{1,3})?)(?:\^(\d{1,2}|\(-?\d{1,3}/[1-9]\d{0,2}\)))?"
)


def power(value: Power) -> Power:
    """An ``int`` where the value is whole."""
    return value.numerator if value.denominator == 1 else value


class Exact(NamedTuple):
    """``ratio ** (1 / root) * π ** pi``, with the smallest root; equal numbers are equal tuples."""

    ratio: Fraction
    pi: Power = 0
    root: int = 1

    @classmethod
    def parse(cls, text: str) -> Exact:
        """Reads what ``str`` writes: ``5/18``, ``1.602176634e-19``, ``pi/180``, ``10^(1/2)``."""
        position = int(text.startswith("-"))
        result, start = ONE, position
        while position < len(text) or position == start:
            match = _FACTOR.match(text, position)
            if not match or bool(match[1]) == (position == start):
                raise ValueError(f"{text!r} is not an exact number")
            operator, base, exponent = match.groups()
            factor = cls(Fraction(1), 1) if base == "pi" else cls(Fraction(Decimal(base)))
            if operator == "/" and not factor.ratio:
                raise ValueError(f"{text!r} divides by zero")
            if exponent:
                factor = factor.to_the(power(Fraction(exponent.strip("()"))))
            result = result.over(factor) if operator == "/" else result.times(factor)
            position = match.end()
        return result._replace(ratio=-result.ratio) if start else result

    @property
    def is_rational(self) -> bool:
        return self.root == 1 and not self.pi

    def times(self, other: Exact) -> Exact:
        if self is ONE:
            return other
        if other is ONE:
            return self
        if self.root == other.root == 1:
            ratio = self.ratio * other.ratio
            return Exact(ratio, self.pi + other.pi if ratio else 0)
        root = lcm(self.root, other.root)
        size = abs(self.ratio) ** (root // self.root) * abs(other.ratio) ** (root // other.root)
        negative = (self.ratio < 0) != (other.ratio < 0)
        result = _reduced(size, self.pi + other.pi if size else 0, root)
        return result._replace(ratio=-result.ratio) if negative else result

    def over(self, other: Exact) -> Exact:
        return self.times(other.to_the(-1))

    def to_the(self, exponent: Power) -> Exact:
        """A power of a positive number."""
        if exponent == 1 or self is ONE:
            return self
        ratio = self.ratio**exponent.numerator
        return _reduced(ratio, power(self.pi * exponent), self.root * exponent.denominator)

    def approximation(self) -> Fraction:
        """The number itself if it is rational, else its first 70 digits."""
        if self.is_rational:
            return self.ratio
        with localcontext(prec=70):
            size = as_decimal(abs(self.ratio)) ** (Decimal(1) / self.root)
            size *= _PI ** as_decimal(self.pi)
        return Fraction(size) * (-1 if self.ratio < 0 else 1)

    def __float__(self) -> float:
        """The nearest double."""
        above, below = self.approximation().as_integer_ratio()
        return above / below

    def __str__(self) -> str:
        size = abs(self.ratio)
        sign = "-" if self.ratio < 0 else ""
        if self.is_rational:
            return sign + (decimal_text(size) or str(size))
        above, below = (
            [_raised(str(number), Fraction(1, self.root))] if number != 1 else []
            for number in (size.numerator, size.denominator)
        )
        if self.pi:
            (above if self.pi > 0 else below).append(_raised("pi", max(self.pi, -self.pi)))
        return sign + "/".join(["*".join(above) or "1", *below])


ONE = Exact(Fraction(1))


def decimal_text(value: Fraction) -> str | None:
    """Every digit of a number whose decimal expansion ends; None for any other."""
    places = value.denominator.bit_length()
    scaled, remainder = divmod(abs(value.numerator) * 10**places, value.denominator)
    if remainder:
        return None
    if not scaled:
        return "0"
    whole = str(Decimal(scaled))
    digits = whole.rstrip("0")
    magnitude = len(whole) - 1 - places
    sign = "-" if value < 0 else ""
    if -7 < magnitude < 16:
        return sign + format(Decimal(f"{digits}e{magnitude - len(digits) + 1}"), "f")
    return f"{sign}{digits[0]}{'.' if digits[1:] else ''}{digits[1:]}e{magnitude}"


def _raised(base: str, exponent: Power) -> str:
    if exponent == 1:
        return base
    return f"{base}^{exponent}" if exponent.denominator == 1 else f"{base}^({exponent})"


def as_decimal(value: Power) -> Decimal:
    """To the precision of the current context."""
    return Decimal(value.numerator) / value.denominator


def _reduced(ratio: Fraction, pi: Power, root: int) -> Exact:
    for degree in range(2, root + 1):
        while root % degree == 0:
            top, bottom = _root(ratio.numerator, degree), _root(ratio.denominator, degree)
            if top is None or bottom is None:
                break
            ratio, root = Fraction(top, bottom), root // degree
    return Exact(ratio, pi, root)


def _root(number: int, degree: int) -> int | None:
    """The whole root of a number, if it has one, by Newton's method."""
    if number < 2:
        return number
    guess = 1 << -(-number.bit_length() // degree)
    while (better := ((degree - 1) * guess + number // guess ** (degree - 1)) // degree) < guess:
        guess = better
    return guess if guess**degree == number else None
