"""A term as people read it: the heading and the lines that ``sikb show`` prints."""

import re
from collections.abc import Iterator
from typing import Any

from sikb.graph.compiled import Compiled
from sikb.model import constants, notation
from sikb.model.constants import ConstantValue
from sikb.model.dimension import Dimensions
from sikb.model.typography import grouped, shortest
from sikb.model.unit import Unit
from sikb.rdf.facts import Facts, kept
from sikb.rdf.ns import DCTERMS, DECISION, RDFS, SIKB, SKOS, expand, local_name, shorten
from sikb.terms import listings
from sikb.terms.term import Term

_MOST_VALUES = 12
_DECIMAL = re.compile(r"-?[0-9.]+(e[-+]?[0-9]+)?")
_FIRST = [SIKB.dimension, SIKB.quantityKind, DCTERMS.title, SIKB.status, SIKB.fulfilledBy]
_FIRST += [SKOS.definition]
_LAST = (SKOS.exactMatch, SKOS.closeMatch, SKOS.narrowMatch, DCTERMS.source)
# Said in the heading or the first lines, or of use to programs only.
_LEFT_OUT = {SKOS.prefLabel, SKOS.hiddenLabel, SIKB.symbol, SIKB.position, SIKB.value}
_LEFT_OUT |= {SIKB.factor, SIKB.offset, SIKB.exactOffset, SIKB.factorUncertainty}
_LEFT_OUT |= {SIKB.baseExpression, SIKB.asciiSymbol, SIKB.siunitx}
_LEFT_OUT |= {SIKB.measuredMultiplier, SIKB.multiplierUncertainty, SIKB.prefixedUnit}
_LEFT_OUT |= {SIKB.constantCoefficient, SIKB.exactConstantCoefficient, SIKB.unsuitableFor}
_LEFT_OUT |= {SIKB.writingOrder, SIKB.baseOrder, SIKB.needsDot, SIKB.noSpaceBefore}
_LEFT_OUT |= {SIKB.neverImplied, SIKB.runTogether, SIKB.listing, SIKB.listedIn, SIKB.ucumCode}
_LEFT_OUT |= {SIKB.altUcumCode, SIKB.ucumMetric, SIKB.preferredMatch, SIKB.modelTranslatedSummary}
_LEFT_OUT |= {SIKB.earliestStart, SIKB.latestStart, SIKB.earliestEnd, SIKB.latestEnd}
_LEFT_OUT |= {SIKB.makesChange, SIKB.establishes, SIKB.modelTranslatedName}
_LEFT_OUT |= {SIKB.headerSymbol, SIKB.usualPrefix, SIKB.feminineIn, RDFS.label}
_LEFT_OUT |= {SIKB.bridgeRank, SIKB.bridgesOnly, SIKB.explicitUnit, SIKB.isPrincipal, SIKB.formula}
_LEFT_OUT |= {SIKB.affects, SIKB.affectedBy, RDFS.isDefinedBy, SKOS.inScheme, SKOS.topConceptOf}
_LEFT_OUT |= {SIKB.firstMeaningOf, SIKB.listsUnits}
# A constant's first lines say these.
_OF_VALUE = constants.OF_VALUE | {SIKB.printedDigits}


def heading(term: Term) -> str:
    has_symbol = term.symbol and not term.name.endswith(f" {term.symbol}")
    return f"{term.name} ({term.symbol})" if has_symbol else term.name


def fields(
    graph: Compiled, term: Term, lang: str, year: int | None = None, digits: int | None = None
) -> list[tuple[str, str]]:
    """Names with their texts, which may be empty or have several lines."""
    value = value_of(graph, term, year)
    figures = _value_fields(value, digits) if value else ()
    return [*figures, *_fields(graph.facts, term, lang)]


def value_of(graph: Compiled, term: Term, year: int | None) -> ConstantValue | None:
    return None if term.value is None else constants.value_of(graph.catalogue, term.iri, year)


def _value_fields(value: ConstantValue, digits: int | None) -> Iterator[tuple[str, str]]:
    facts = value.unit.catalogue.facts
    yield "value", value.text(digits)
    if relative := value.relative_uncertainty:
        yield "uncertainty", f"{grouped(f'{relative:.1e}')}, relative"
    else:
        yield "uncertainty", "none: it is exact" if value.is_exact else "not stated"
    yield "CODATA", str(value.codata_year or "")
    years = [str(year) for year in constants.nodes_by_year(facts, value.constant)]
    yield "adjustments", ", ".join(years)


def _fields(facts: Facts, term: Term, lang: str) -> Iterator[tuple[str, str]]:
    yield "notice", "\n".join(term.notices)
    yield "IRI", term.iri
    yield "type", ", ".join(facts.label(SIKB + name, lang) for name in term.types)
    if term.unit:
        yield from _unit_fields(term.unit)
    for name, values in sorted(term.properties.items(), key=lambda item: _place(expand(item[0]))):
        predicate = expand(name)
        if _is_shown(term, predicate):
            yield _property_name(facts, predicate), _values(facts, predicate, values, lang)
    narrower = [facts.label(iri, lang) for iri in facts.subjects(SIKB.broaderKind, term.iri)]
    yield "narrower kinds", ", ".join(_first(narrower))
    if term.unit:
        yield "in publications", "\n".join(listings.summary(term.unit.catalogue, term.iri, lang))
    translated = (("name", SIKB.modelTranslatedName), ("text", SIKB.modelTranslatedSummary))
    language = lang.partition("-")[0]
    marked = [
        part for part, mark in translated if language in term.properties.get(shorten(mark), ())
    ]
    yield "model-translated", ", ".join(marked)
    others = [f"{facts.label(iri, lang)} ({shorten(iri)})" for iri in term.also]
    yield "may also mean", "\n".join(_first(others))


def _is_shown(term: Term, predicate: str) -> bool:
    if predicate in _OF_VALUE and term.value is not None:
        return False
    if predicate in (SIKB.exactFactor, SIKB.coherentUnit):  # A unit's first lines say these.
        return term.unit is None
    return predicate not in _LEFT_OUT


def _values(facts: Facts, predicate: str, values: list[Any], lang: str) -> str:
    texts = [_value(facts, predicate, value, lang) for value in values[:_MOST_VALUES]]
    if len(values) > _MOST_VALUES:
        texts.append(f"and {len(values) - _MOST_VALUES} more, which --json lists")
    return ("\n" if max(map(len, texts)) > 30 else ", ").join(texts)


def _first(texts: list[str]) -> list[str]:
    more = len(texts) - _MOST_VALUES
    return [*texts[:_MOST_VALUES], f"and {more} more"] if more > 0 else texts


def _place(predicate: str) -> int:
    if predicate in _FIRST:
        return _FIRST.index(predicate) - len(_FIRST)
    return _LAST.index(predicate) + 1 if predicate in _LAST else 0


def _unit_fields(unit: Unit) -> Iterator[tuple[str, str]]:
    if unit.factor is not None:
        factor = unit.exact_factor or shortest(unit.factor)
        text = _arithmetic(factor)
        if unit.exact_factor is None:
            text += f" ± {grouped(f'{unit.uncertainty:.1e}')}" if unit.uncertainty else " (rounded)"
        elif not _DECIMAL.fullmatch(factor):
            text += f" ≈ {grouped(shortest(unit.factor))}"
        yield "factor", f"{text} {unit.coherent if unit.coherent.components else ''}".rstrip()
        if unit.offset:
            yield "offset", f"{grouped(shortest(unit.offset))} {unit.coherent}"
        yield "base units", notation.base_expression(unit.catalogue, unit.coherent.components)
    yield "ASCII", unit.ascii
    yield "siunitx", unit.siunitx
    yield "D-SI", unit.dsi or ""
    yield "UCUM", unit.ucum or ""


def _arithmetic(exact: str) -> str:
    """Exact text as people write it. In a quotient, numbers stay as they are typed."""
    if _DECIMAL.fullmatch(exact):
        return grouped(exact)
    return exact.replace("pi", "π").replace("*", " ")


@kept
def _dimensions(facts: Facts) -> Dimensions:
    return Dimensions(facts)


def _property_name(facts: Facts, predicate: str) -> str:
    if predicate in SIKB:
        return facts.label(predicate)
    return "".join(f" {c.lower()}" if c.isupper() else c for c in local_name(predicate))


def _value(facts: Facts, predicate: str, value: Any, lang: str) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return grouped(shortest(value))
    if predicate in (SIKB.exactValue, SIKB.exactFactor, SIKB.multiplier, SIKB.statedValue):
        return _arithmetic(value)
    if not isinstance(value, str) or "://" not in value:
        return str(value)
    if predicate == SIKB.dimension:
        dimensions = _dimensions(facts)
        return dimensions.symbol(dimensions.vector(value))
    if value not in facts:
        return value
    return facts.label(value, lang) + (f" ({shorten(value)})" if value in DECISION else "")
