"""Gives each constant its value, from CODATA's latest or from its formula, and shares it.

It runs before units are derived, since some rest on constants. Only text is added here: the
doubles follow in later steps.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from decimal import Decimal
from math import hypot

from sikb.graph.derive.inheriting import inherit
from sikb.model import constant_formulas as formulas
from sikb.model.catalogue import Catalogue
from sikb.model.constants import exact_value, home, nodes_by_year, value_of
from sikb.model.exact import Exact
from sikb.rdf.facts import Facts, Literal, boolean, double
from sikb.rdf.ns import DCTERMS, SIKB

_MEASURED = (SIKB.statedValue, SIKB.statedUncertainty, SIKB.codataYear)
_SHARED = (*_MEASURED, SIKB.exactValue, SIKB.isExact, SIKB.unit, SIKB.codataValue)
_FAULTS = (ValueError, ArithmeticError)


def derive(facts: Facts) -> None:
    constants = facts.instances(SIKB.Constant)
    for constant in constants:
        for node in facts.links(constant, SIKB.codataValue):
            inherit(facts, node, facts.link(node, DCTERMS.source), [SIKB.codataYear])
        if facts.is_a(constant, SIKB.AdjustedConstant):
            _adopt_latest(facts, constant)
    catalogue = Catalogue(facts)
    units = facts.subjects(SIKB.restsOn)
    _until_settled([*units, *constants], lambda term: _settle(catalogue, term))
    printed = {
        node: constant
        for constant in constants
        for node in facts.links(constant, SIKB.codataValue)
        if facts.has(node, SIKB.printedDigits) and home(facts, constant) == constant
    }
    _until_settled(printed, lambda node: _settle_exact(catalogue, printed[node], node))
    for constant in constants:
        with suppress(*_FAULTS):
            _describe(catalogue, constant)
    for listing in facts.subjects(SIKB.listedUnit):
        _print_in_listing(facts, listing)


def _adopt_latest(facts: Facts, constant: str) -> None:
    nodes = nodes_by_year(facts, constant)
    if nodes and not facts.has(constant, SIKB.statedValue):
        inherit(facts, constant, nodes[max(nodes)], _MEASURED)


def _until_settled(terms: Iterable[str], settle: Callable[[str], None]) -> None:
    """Tries each term again while any succeeds, since one may rest on another."""
    pending = list(terms)
    while pending:
        failed = []
        for term in pending:
            try:
                settle(term)
            except _FAULTS:
                failed.append(term)
        if len(failed) == len(pending):
            return
        pending = failed


def _settle(catalogue: Catalogue, term: str) -> None:
    """Raises ValueError if what the term rests on has no value yet."""
    facts = catalogue.facts
    if facts.has(term, SIKB.restsOn):
        _define_unit(catalogue, term)
    elif facts.has(term, SIKB.sameValueAs):
        value_of(catalogue, home(facts, term))
        inherit(facts, term, home(facts, term), _SHARED)
    elif facts.has(term, SIKB.formula) and not facts.has(term, SIKB.statedValue):
        _work_out(catalogue, term)


def _define_unit(catalogue: Catalogue, unit: str) -> None:
    facts = catalogue.facts
    value = value_of(catalogue, home(facts, unit))
    facts.add(unit, SIKB.definedAs, value.unit.iri)
    if value.is_exact:
        facts.add(unit, SIKB.multiplier, Literal(formulas.compact(value.estimate)))
    elif value.uncertainty:
        uncertainty = facts.text(value.constant, SIKB.statedUncertainty) or f"{value.uncertainty:e}"
        facts.add(unit, SIKB.measuredMultiplier, Literal(value.stated or ""))
        facts.add(unit, SIKB.multiplierUncertainty, Literal(uncertainty))
        inherit(facts, unit, value.constant, [SIKB.codataYear])
    else:
        facts.add(unit, SIKB.multiplier, Literal(value.stated or ""))
        facts.add(unit, SIKB.approximate, boolean(True))


def _work_out(catalogue: Catalogue, constant: str) -> None:
    """From a formula. The errors of the measured constants in it are taken as independent."""
    facts = catalogue.facts
    number = formulas.evaluate(catalogue, constant, lambda iri: value_of(catalogue, iri).estimate)
    inputs = [
        (value_of(catalogue, text), exponent)
        for text, exponent in formulas.factors(facts, constant)
        if facts.is_a(text, SIKB.Constant)
    ]
    measured = [(value, exponent) for value, exponent in inputs if not value.is_exact]
    if not measured:
        if any(value.number.peaks for value, _ in inputs):
            raise ValueError(f"{constant} rests on a constant that has no exact form")
        _add_exact(facts, constant, number)
        return
    relative = hypot(*((value.relative_uncertainty or 0) * power for value, power in measured))
    estimate = number.digits(16)
    if relative:
        uncertainty = Decimal(f"{abs(estimate) * Decimal(relative):.1e}")
        estimate = number.digits(max(estimate.adjusted() - uncertainty.adjusted() + 2, 1))
        facts.add(constant, SIKB.statedUncertainty, Literal(f"{uncertainty:e}"))
    facts.add(constant, SIKB.statedValue, Literal(f"{estimate:e}".replace("+", "")))
    for value, _ in measured:
        inherit(facts, constant, value.constant, [SIKB.codataYear])


def _add_exact(facts: Facts, holder: str, number: formulas.Real) -> None:
    facts.add(holder, SIKB.isExact, boolean(True))
    if number.peaks:
        facts.add(holder, SIKB.value, double(float(number.digits(40))))
    else:
        facts.add(holder, SIKB.exactValue, Literal(formulas.compact(number.exact)))


def _settle_exact(catalogue: Catalogue, constant: str, node: str) -> None:
    """An exact value of CODATA's is the one that was fixed, or follows from that year's others."""
    facts = catalogue.facts
    for holder in (constant, *facts.subjects(SIKB.concerns, constant)):
        if facts.has(holder, SIKB.exactValue):
            _add_exact(facts, node, formulas.Real(exact_value(facts, holder)))
            return
    year = int(facts.text(node, SIKB.codataYear) or 0)

    def then(other: str) -> Exact:
        return exact_value(facts, nodes_by_year(facts, other).get(year, ""))

    _add_exact(facts, node, formulas.evaluate(catalogue, constant, then))


def _describe(catalogue: Catalogue, constant: str) -> None:
    facts = catalogue.facts
    for holder in (constant, *facts.links(constant, SIKB.codataValue)):
        if facts.has(holder, SIKB.statedUncertainty):
            uncertainty = float(facts.text(holder, SIKB.statedUncertainty) or 0)
            facts.add(holder, SIKB.uncertainty, double(uncertainty))
    value = value_of(catalogue, constant)
    if value.is_exact:
        facts.add(constant, SIKB.isExact, boolean(True))
    if value.uncertainty and not facts.has(constant, SIKB.uncertainty):
        facts.add(constant, SIKB.uncertainty, double(float(value.uncertainty)))
    if value.relative_uncertainty and not facts.has(constant, SIKB.relativeUncertainty):
        rounded = float(f"{value.relative_uncertainty:.1e}")
        facts.add(constant, SIKB.relativeUncertainty, double(rounded))
    if facts.has(constant, SIKB.formula):
        facts.add(constant, SIKB.equation, Literal(formulas.equation(facts, constant)))


def _print_in_listing(facts: Facts, listing: str) -> None:
    """A listing that names an adjustment and states no value prints that adjustment's."""
    year = facts.text(listing, SIKB.codataYear) or ""
    if not year.isdecimal() or facts.has(listing, SIKB.listedValue):
        return
    unit = facts.link(listing, SIKB.listedUnit) or ""
    if not facts.has(unit, SIKB.restsOn) and not facts.has(unit, SIKB.multiplier):
        unit = facts.link(unit, SIKB.definedAs) or ""
    constant = home(facts, unit)
    node = nodes_by_year(facts, constant).get(int(year), "")
    for stated, listed in (
        (SIKB.statedValue, SIKB.listedValue),
        (SIKB.statedUncertainty, SIKB.listedUncertainty),
    ):
        for text in facts.texts(node, stated):
            facts.add(listing, listed, Literal(text))
    inherit(facts, listing, constant, [SIKB.unit])
