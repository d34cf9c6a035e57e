"""Tells what looks like a measurement among the statements that no pattern reads."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache, partial
from typing import NamedTuple

import pyoxigraph as ox

from sikb.errors import UnitError
from sikb.rdf.facts import Facts
from sikb.rdf.ns import KIND, XSD, local_name
from sikb.validation.measurements.data import Statement, Term
from sikb.validation.measurements.numbers import FORMS, NUMBER, TEXTS, number
from sikb.validation.measurements.patterns import Patterns
from sikb.validation.measurements.units import Units

_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
# A letter needs a space before it, or 4K and 221B would be measurements.
_QUANTITY = re.compile(
    rf"{NUMBER.pattern}(?:,[0-9]+)?(?:\s+(?=[^\s\d])|(?=[°%]|[a-zµ]{{2}}))(.{{1,30}})"
)

# Why a node was not read. Each completes "The node was not checked: under <property>, …".
A_UNIT = "it has a unit, and no pattern says so"
A_NUMBER = "it has a number, and no pattern says what it is"
NO_UNIT = "it has a number, and no unit is given for it"
AS_TEXT = "it has a quantity written as text"
A_DATATYPE = "it has a number in a datatype that no pattern names"


class Unread(NamedTuple):
    predicate: str
    value: Term
    reason: str
    has_kind: bool = False


class _Name(NamedTuple):
    says_unit: bool
    says_value: bool


class Lookalikes:
    def __init__(self, facts: Facts, patterns: Patterns, units: Units) -> None:
        self._units = units
        self._name = cache(partial(_read_name, facts, patterns))
        self._is_unit_text = lru_cache(maxsize=4096)(partial(_reads_as_unit, units))

    def among(self, statements: Sequence[Statement], *, is_read: bool) -> Unread | None:
        """The first sign. A node that ``is_read`` has its unit, and may have other numbers."""
        for predicate, value in statements:
            name = self._name(predicate)
            reason = self._in_literal(value) if type(value) is ox.Literal else None
            if not reason and not is_read:
                is_named_unit = name.says_unit and self._is_unit(value, statements)
                if is_named_unit or self._units.is_unit(value):
                    reason = A_UNIT
                elif name.says_value and _is_amount(value):
                    reason = A_NUMBER
            if reason:
                return Unread(predicate, value, reason)
        return None

    def _is_unit(self, value: Term, beside: Sequence[Statement]) -> bool:
        """Whether the object of a property such as ``ex:unit`` is one of measurement."""
        if any(_is_amount(other) for _, other in beside):
            return True
        return type(value) is ox.Literal and self._is_unit_text(value.value)

    def _in_literal(self, literal: ox.Literal) -> str | None:
        datatype = literal.datatype.value
        if datatype in XSD and datatype not in TEXTS:
            return None
        text = literal.value.strip()
        if datatype not in TEXTS and NUMBER.fullmatch(text.partition(" ")[0]):
            return A_DATATYPE
        quantity = _QUANTITY.fullmatch(text)
        return AS_TEXT if quantity and self._is_unit_text(quantity[1]) else None

    def without_unit(self, values: Sequence[Statement]) -> Unread | None:
        """The first of a pattern's values that is a number, and no state, name or truth."""
        for predicate, value in values:
            reason = self._in_literal(value) if type(value) is ox.Literal else None
            if reason or _is_amount(value):
                return Unread(predicate, value, reason or NO_UNIT)
        return None

    def beside_unit(self, statements: Sequence[Statement]) -> Unread | None:
        """The first number on a node that has a unit, and no value that a pattern reads."""
        found = (Unread(p, value, A_NUMBER) for p, value in statements if _is_amount(value))
        return next(found, None)


def _read_name(facts: Facts, patterns: Patterns, predicate: str) -> _Name:
    words = {word.lower() for word in _WORD.findall(local_name(predicate))}
    says_kind = any(KIND + word in facts for word in words)
    says_value = says_kind or bool(words & patterns.value_words)
    return _Name(bool(words & patterns.unit_words), says_value)


def _reads_as_unit(units: Units, text: str) -> bool:
    try:
        return units.in_words(text) is not None
    except UnitError:
        return " " not in text  # A word with several readings, and no phrase with none.


def _is_amount(term: Term) -> bool:
    """Text of digits alone is more often a year, a code or an identifier."""
    if type(term) is not ox.Literal:
        return False
    if term.datatype.value in FORMS:
        return True
    return number(term).value is not None and not term.value.isdigit()
