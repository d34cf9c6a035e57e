"""The ``sifn:`` functions. Each gives no value, and a notice, where ``convert`` would refuse."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial
from inspect import signature
from math import isfinite

import pyoxigraph as ox

from sikb.errors import ConversionError, QueryError, RefusalError
from sikb.graph.compiled import Compiled
from sikb.model.exact import Exact
from sikb.model.unit import Unit
from sikb.rdf.ns import SIFN, XSD, local_name, shorten
from sikb.rdf.xsd import NUMBER_TYPES
from sikb.sparql.answers import DECIMAL_NUMBER, Function, RdfValue
from sikb.sparql.notices import Notices
from sikb.sparql.text import FUNCTIONS
from sikb.units.conversion import Rule, rule
from sikb.units.reader import reader
from sikb.units.ucum import reading as ucum
from sikb.units.values import Value

_ADVICE = re.compile(r"\. Use (--)?(force|difference)\b[^.]*")  # A query has no such options.
_LONGEST_NUMBER = 1100  # Oxigraph writes a double in full.
_LARGEST_EXPONENT = 400
_SMALLEST_RESULT = 1e-307


class _Converter:
    """Takes the numbers of one pair of units, exactly, and rounds each once."""

    def __init__(self, found: Rule) -> None:
        self.rule = found
        self._is_plain = found.ratio.is_rational
        factor, shift = found.ratio.ratio, found.shift
        self._factor = factor.numerator * shift.denominator
        self._shift = shift.numerator * factor.denominator
        self._below = factor.denominator * shift.denominator
        self._floor = float("-inf") if found.floor is None else float(found.floor)

    def __call__(self, number: Decimal) -> float:
        """Whole numbers are ten times as quick as fractions. The rule has the last word."""
        above, below = number.as_integer_ratio()
        if self._is_plain and float(number) > self._floor:
            try:
                result = (above * self._factor + below * self._shift) / (below * self._below)
            except OverflowError:
                result = 0.0
            if abs(result) > _SMALLEST_RESULT:
                return result
        return self.rule.apply(Value(Exact(Fraction(above, below)), None, "", ())).value


class Functions:
    """For one query."""

    def __init__(self, compiled: Compiled, notices: Notices) -> None:
        self._reader, self._notices = reader(compiled), notices
        self._found = lru_cache(maxsize=4096)(self._find)
        methods: list[Callable[..., RdfValue]]
        methods = [self._to_si, self._convert, self._unit, self._convertible]
        self._by_iri = {SIFN + name: call for name, call in zip(FUNCTIONS, methods, strict=True)}

    def check_call(self, iri: str, arguments: int) -> None:
        """Raises QueryError, since a wrong call would only be an empty cell."""
        calls = {
            name: f"{shorten(name)}({', '.join(signature(function).parameters)})"
            for name, function in self._by_iri.items()
        }
        if iri not in calls:
            known = ", ".join(calls.values())
            raise QueryError(f"there is no function {shorten(iri)[:80]}. Choose from {known}.")
        if arguments != len(signature(self._by_iri[iri]).parameters):
            raise QueryError(
                f"{shorten(iri)} cannot take {arguments} arguments. Write {calls[iri]}."
            )

    def for_oxigraph(self) -> dict[ox.NamedNode, Function]:
        return {
            ox.NamedNode(iri): partial(self._call, shorten(iri), function)
            for iri, function in self._by_iri.items()
        }

    def _call(
        self, name: str, function: Callable[..., RdfValue], *terms: RdfValue
    ) -> RdfValue | None:
        try:
            return function(*terms)
        except RefusalError as error:
            self._notices.add(f"{name} gave no value: {_ADVICE.sub('', str(error))}")
            return None

    def _to_si(self, value: RdfValue, unit: RdfValue) -> RdfValue:
        return ox.Literal(self._converter(unit, None)(_number(value)))

    def _convert(self, value: RdfValue, source: RdfValue, target: RdfValue) -> RdfValue:
        return ox.Literal(self._converter(source, target)(_number(value)))

    def _unit(self, text: RdfValue) -> RdfValue:
        unit = self._read(text)
        for notice in unit.notices:
            self._notices.add(str(notice))
        return ox.NamedNode(unit.iri)

    def _convertible(self, unit: RdfValue, other: RdfValue) -> RdfValue:
        try:
            self._converter(unit, other)
        except ConversionError:
            return ox.Literal(False)
        return ox.Literal(True)

    def _converter(self, source: RdfValue, target: RdfValue | None) -> _Converter:
        found = self._found(source, target)
        if isinstance(found, RefusalError):
            raise found.with_traceback(None)
        return found

    def _find(self, source: RdfValue, target: RdfValue | None) -> _Converter | RefusalError:
        """A refusal is returned, so that it is cached too."""
        try:
            unit = self._read(source)
            other = unit.coherent if target is None else self._read(target)
            found = rule(unit, other, None, False, False)
        except RefusalError as error:
            return error
        for notice in found.notices:
            self._notices.add(str(notice))
        return _Converter(found)

    def _read(self, term: RdfValue) -> Unit:
        if isinstance(term, ox.NamedNode):
            return self._reader.read(f"<{term.value}>")
        if not isinstance(term, ox.Literal):
            raise RefusalError("a blank node names no unit. Give an IRI or a text.")
        if local_name(term.datatype.value) in ("UCUMcs", "ucumunit"):
            return ucum.read(self._reader.compiled.catalogue, term.value)
        return self._reader.read(term.value)


def _number(term: RdfValue) -> Decimal:
    if isinstance(term, ox.Literal):
        text, datatype = term.value.strip(), term.datatype.value
        is_typed = datatype == XSD.string or datatype in NUMBER_TYPES
        if is_typed and len(text) <= _LONGEST_NUMBER and DECIMAL_NUMBER.fullmatch(text):
            number = Decimal(text)
            if abs(number.adjusted()) <= _LARGEST_EXPONENT and isfinite(number):
                return number
    shown = term.value if isinstance(term, ox.Literal) else str(term)
    raise RefusalError(f"{shown[:40]!r} is not a finite number.")
