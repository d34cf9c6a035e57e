"""The value of a constant: today's, or that of one adjustment of CODATA."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from math import isfinite
from typing import Any, NamedTuple

from sikb.model.catalogue import Catalogue
from sikb.model.constant_formulas import Real, compact, evaluate, unit_of
from sikb.model.exact import Exact, decimal_text
from sikb.model.typography import grouped, with_uncertainty
from sikb.model.unit import Unit
from sikb.rdf.facts import Facts
from sikb.rdf.ns import SIKB

# The properties that give a value, and so change from one adjustment to the next.
OF_VALUE = {SIKB.value, SIKB.exactValue, SIKB.statedValue, SIKB.isExact, SIKB.codataYear}
OF_VALUE |= {SIKB.uncertainty, SIKB.statedUncertainty, SIKB.relativeUncertainty}

_SHOWN_DIGITS = 16
_WORKING_DIGITS = 60


class ConstantValue(NamedTuple):
    """A numerical value in ``unit``. ``stated`` has every digit of one that is not exact."""

    constant: str
    number: Real
    stated: str | None
    uncertainty: Decimal | None
    unit: Unit
    codata_year: int | None

    @property
    def is_exact(self) -> bool:
        return self.stated is None

    @property
    def estimate(self) -> Exact:
        """The number, or far more digits of it than a double holds."""
        if self.number.peaks:
            return Exact(Fraction(self.number.digits(_WORKING_DIGITS)))
        return self.number.exact

    @property
    def relative_uncertainty(self) -> float | None:
        size = abs(float(self.estimate))
        return float(self.uncertainty) / size if self.uncertainty and size else None

    def figures(self, digits: int | None = None) -> str:
        """The number as people write it. An exact one without end is cut after ``digits``."""
        if self.stated is not None and "pi" not in self.stated and "/" not in self.stated:
            if self.uncertainty:
                return _concise(Decimal(self.stated), self.uncertainty)
            return grouped(self.stated)
        estimate = self.estimate
        if self.uncertainty:
            return with_uncertainty(self.number.digits(_WORKING_DIGITS), self.uncertainty)
        whole = decimal_text(estimate.ratio) if estimate.is_rational else None
        count = digits or _SHOWN_DIGITS
        most = digits or _SHOWN_DIGITS + 4
        if whole and not self.number.peaks and len(Decimal(whole).as_tuple().digits) <= most:
            return grouped(whole)
        mantissa, times, scale = grouped(_cut(self.number, count)).partition(" ×")
        return f"{mantissa}…{times}{scale}"

    def text(self, digits: int | None = None) -> str:
        symbol = self.unit.symbol if self.unit.components else ""
        return f"{self.figures(digits)} {symbol}".rstrip()

    def to_json(self) -> dict[str, Any]:
        has_form = self.is_exact and not self.number.peaks
        return {
            "codata_year": self.codata_year,
            "value": float(self.estimate),
            "uncertainty": float(self.uncertainty) if self.uncertainty else None,
            "is_exact": self.is_exact,
            "exact": compact(self.number.exact) if has_form else None,
            "digits": self.stated,
            "text": self.text(),
        }


def _concise(value: Decimal, uncertainty: Decimal) -> str:
    """With as many digits of uncertainty as the source gives: 2.724 437 07(6) × 10⁻⁴."""
    last = int(value.as_tuple().exponent)
    in_last_digit = uncertainty.scaleb(-last)
    if in_last_digit != in_last_digit.to_integral_value():
        return with_uncertainty(value, uncertainty)
    mantissa, times, scale = grouped(_plain(value)).partition(" ×")
    if not times and mantissa.startswith("10") and not mantissa[-1].isdecimal():
        return with_uncertainty(value, uncertainty)
    return f"{mantissa}({int(in_last_digit)}){times}{scale}"


def _plain(number: Decimal) -> str:
    is_ordinary = -2 < number.adjusted() < 9 and int(number.as_tuple().exponent) <= 0
    return f"{number:f}" if is_ordinary else f"{number:e}"


def _cut(number: Real, count: int) -> str:
    """The first digits, not rounded, since an ellipsis follows them."""
    sign, digits, exponent = number.digits(count + 20).as_tuple()
    dropped = max(len(digits) - count, 0)
    return _plain(Decimal((sign, digits[:count], int(exponent) + dropped)))


def adjustments(facts: Facts) -> dict[int, str]:
    """The publication of each adjustment by its year, oldest first."""
    found = facts.instances(SIKB.Adjustment)
    return dict(sorted((int(facts.text(iri, SIKB.codataYear) or 0), iri) for iri in found))


def nodes_by_year(facts: Facts, constant: str) -> dict[int, str]:
    """The node of each value that CODATA gave a constant, oldest first."""
    nodes = facts.links(constant, SIKB.codataValue)
    return dict(sorted((int(facts.text(node, SIKB.codataYear) or 0), node) for node in nodes))


def home(facts: Facts, term: str) -> str:
    """The constant that holds the value of a constant or a unit; for any other, the term."""
    constant = facts.link(term, SIKB.restsOn) or term
    return facts.link(constant, SIKB.sameValueAs) or constant


def exact_value(facts: Facts, holder: str) -> Exact:
    """Raises ValueError if the constant or value has none."""
    return Exact.parse(facts.text(holder, SIKB.exactValue) or "")


def value_of(catalogue: Catalogue, constant: str, year: int | None = None) -> ConstantValue:
    """Raises KeyError for a year that does not list it, and ValueError if it has no value."""
    facts = catalogue.facts
    nodes = nodes_by_year(facts, constant)
    holder = constant if year is None else nodes[year]
    stated = None
    if facts.has(holder, SIKB.exactValue):
        number = Real(exact_value(facts, holder))
    elif facts.flag(holder, SIKB.isExact):
        number = evaluate(catalogue, home(facts, constant), lambda iri: exact_value(facts, iri))
    else:
        stated = (facts.text(holder, SIKB.statedValue) or "").lower()
        stated = stated or (facts.text(holder, SIKB.value) or "").lower()
        number = Real(Exact.parse(stated))
    if year is None:
        year = _year_of_present_value(facts, constant, nodes)
    uncertainty = _uncertainty(facts, holder, number) if stated else None
    return ConstantValue(constant, number, stated, uncertainty, unit_of(catalogue, constant), year)


def _year_of_present_value(facts: Facts, constant: str, nodes: dict[int, str]) -> int | None:
    if facts.has(constant, SIKB.codataYear):
        return int(facts.text(constant, SIKB.codataYear) or 0)
    exact = [year for year, node in nodes.items() if facts.flag(node, SIKB.isExact)]
    return max(exact, default=None)


def _uncertainty(facts: Facts, holder: str, number: Real) -> Decimal | None:
    absolute = facts.text(holder, SIKB.statedUncertainty) or facts.text(holder, SIKB.uncertainty)
    relative = facts.text(holder, SIKB.relativeUncertainty)
    try:
        found = Decimal(absolute or relative or 0)
        found = abs(found if absolute else found * number.digits(_SHOWN_DIGITS))
        if not isfinite(found):
            raise OverflowError
        return found or None
    except (ArithmeticError, ValueError):
        raise ValueError(f"the uncertainty of {holder} is not a decimal number") from None
