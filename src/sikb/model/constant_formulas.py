"""Works out a constant from others, exactly or to any number of digits."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import NamedTuple

from sikb.model.catalogue import Catalogue
from sikb.model.exact import ONE, Exact, Power, as_decimal, decimal_text
from sikb.model.typography import raised
from sikb.model.unit import Unit
from sikb.rdf.facts import Facts
from sikb.rdf.ns import CONSTANT, SIKB, UNIT, local_name

_SPARE_DIGITS = 15
_FACTOR = re.compile(r"([*/])(peak\([2-9]\)|[\w.:]+(?:(?<=[0-9]e)-[0-9]+)?)(?:\^([1-9]))?")


class Factor(NamedTuple):
    """``text`` is the IRI of a constant or a unit, a number, ``pi`` or ``peak(n)``."""

    text: str
    exponent: int


class Real(NamedTuple):
    """An exact number times powers of ``peak(n)``, which has no closed form."""

    exact: Exact
    peaks: tuple[tuple[int, int], ...] = ()

    def digits(self, count: int) -> Decimal:
        """Rounded to so many significant digits."""
        ratio, pi, root = self.exact
        with localcontext(prec=count + _SPARE_DIGITS) as context:
            number = as_decimal(abs(ratio)) ** (Decimal(1) / root)
            if pi:
                number *= _pi() ** as_decimal(pi)
            for order, exponent in self.peaks:
                number *= _peak(order) ** exponent
            context.prec = count
            return -number if ratio < 0 else +number


def _pi() -> Decimal:
    """By the iteration of Gauss and Legendre, which doubles the correct digits at each step."""
    with localcontext() as context:
        mean, root, rest = Decimal(1), 1 / Decimal(2).sqrt(), Decimal(1) / 4
        for step in range(context.prec.bit_length()):
            rest -= 2**step * ((mean - root) / 2) ** 2
            mean, root = (mean + root) / 2, (mean * root).sqrt()
        return (mean + root) ** 2 / (4 * rest)


def _peak(order: int) -> Decimal:
    """The positive root of x = n(1 - exp(-x)), by Newton's method."""
    with localcontext() as context:
        x = Decimal(order)
        for _ in range(context.prec.bit_length() + 2):
            decay = order * (-x).exp()
            x -= (x - order + decay) / (1 - decay)
        return x


def compact(number: Exact) -> str:
    """Text that ``Exact.parse`` reads, without long runs of zeros: ``3.313035075e-34/pi``."""
    if number.root != 1 or number.pi.denominator != 1:
        return str(number)
    divisor = number.ratio.denominator
    for prime in (2, 5):
        while divisor % prime == 0:
            divisor //= prime
    text = f"{decimal_text(number.ratio * divisor)}" + (f"/{divisor}" if divisor != 1 else "")
    if number.pi:
        text += ("*" if number.pi > 0 else "/") + raised("pi", max(number.pi, -number.pi), True)
    return text


def factors(facts: Facts, constant: str) -> list[Factor]:
    """Those of a constant's formula. Raises ValueError if it has none that can be read."""
    formula = "*" + (facts.text(constant, SIKB.formula) or "").replace(" ", "")
    matches = list(_FACTOR.finditer(formula))
    if "".join(match[0] for match in matches) != formula:
        raise ValueError(f"the formula of {constant} is no product of powers")
    own = constant.removesuffix(local_name(constant))
    found = []
    for operator, text, exponent in (match.groups("1") for match in matches):
        if text.startswith("unit:"):
            text = UNIT + text.removeprefix("unit:")
        text = next((iri for iri in (own + text, CONSTANT + text) if iri in facts), text)
        found.append(Factor(text, int(exponent) * (-1 if operator == "/" else 1)))
    return found


def evaluate(catalogue: Catalogue, constant: str, value_of: Callable[[str], Exact]) -> Real:
    """A constant in its own unit, given the numerical values of those in its formula.

    Raises ValueError if one is lacking, or if the dimensions do not agree.
    """
    facts = catalogue.facts
    number, peaks = ONE, []
    units = [(unit_of(catalogue, constant), -1)]
    for text, exponent in factors(facts, constant):
        if facts.is_a(text, SIKB.Constant):
            number = number.times(value_of(text).to_the(exponent))
            units.append((unit_of(catalogue, text), exponent))
        elif text in UNIT:
            units.append((Unit.from_iri(catalogue, text), exponent))
        elif text.startswith("peak("):
            peaks.append((int(text[5]), exponent))
        else:
            number = number.times(Exact.parse(text).to_the(exponent))
    for unit, exponent in units:
        number = number.times(unit.scale.to_the(exponent))
    for index in range(len(catalogue.dimensions.one)):
        if sum(unit.vector[index] * exponent for unit, exponent in units):
            raise ValueError(f"the formula of {constant} does not have the dimension of its unit")
    return Real(number, tuple(peaks))


def unit_of(catalogue: Catalogue, constant: str) -> Unit:
    """Raises ValueError if the constant has no known unit."""
    return Unit.from_iri(catalogue, catalogue.facts.link(constant, SIKB.unit) or "")


def equation(facts: Facts, constant: str) -> str:
    """The formula in symbols, such as ``h/(2 π)``."""

    def written(text: str) -> str:
        if text not in facts:
            return "π" if text == "pi" else text
        return facts.text(text, SIKB.symbol) or f"({facts.label(text)})"

    return quotient((written(text), exponent) for text, exponent in factors(facts, constant))


def quotient(powers: Iterable[tuple[str, Power]]) -> str:
    """A product of powers, with one solidus at most."""
    above: list[str] = []
    below: list[str] = []
    for symbol, exponent in powers:
        is_product = any(sign in symbol for sign in " /") and not symbol.startswith("(")
        size = abs(Fraction(exponent))
        side = above if exponent > 0 else below
        side.append(raised(f"({symbol})" if is_product else symbol, size))
    top, bottom = " ".join(above) or "1", " ".join(below)
    if not below:
        return top
    return f"{top}/({bottom})" if len(below) > 1 else f"{top}/{bottom}"
