"""Tests of literals as they are written.

A test gives True or False where SHACL and pySHACL agree. It gives None where one of them, and
perhaps not the other, rejects the value. It raises NotCovered where only pySHACL can tell.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

import pyoxigraph as ox

from sikb.rdf import xsd
from sikb.rdf.facts import Literal, Node
from sikb.rdf.ns import RDF, RDFS, XSD, shorten
from sikb.validation.engine.result import NotCovered

Verdict = bool | None

_INTEGER = r"[+-]?[0-9]{1,4000}"  # Python reads no more digits.
_DOUBLE = rf"{xsd.DOUBLE}|[+-]?INF|NaN"
_ZONE = r"(Z|[+-](0[0-9]|1[0-3]):[0-5][0-9]|[+-]14:00)"
_DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"
_TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?"


def _integer(lowest: float, highest: float, text: str) -> int:
    if not lowest <= int(text) <= highest:
        raise ValueError(text)
    return int(text)


def _date(text: str) -> date:
    return date.fromisoformat(text[:10])


# For each datatype, the form of its texts and what reads one.
_NUMBERS: dict[str, tuple[str, Callable[[str], Any]]] = {
    **{iri: (_INTEGER, partial(_integer, *ends)) for iri, ends in xsd.INTEGER_RANGES.items()},
    XSD.decimal: (xsd.DECIMAL, Decimal),
    XSD.double: (_DOUBLE, float),
    XSD.float: (_DOUBLE, float),
}
_OTHERS: dict[str, tuple[str, Callable[[str], Any]]] = {
    XSD.boolean: ("true|false|1|0", lambda text: text in ("true", "1")),
    XSD.date: (f"{_DATE}{_ZONE}?", _date),
    XSD.dateTime: (f"{_DATE}T{_TIME}{_ZONE}?", datetime.fromisoformat),
    XSD.dateTimeStamp: (f"{_DATE}T{_TIME}{_ZONE}", datetime.fromisoformat),
    XSD.time: (f"{_TIME}{_ZONE}?", time.fromisoformat),
    XSD.gYear: (f"-?[0-9]{{4,}}{_ZONE}?", str),
    XSD.gYearMonth: (f"-?[0-9]{{4,}}-(0[1-9]|1[0-2]){_ZONE}?", str),
}
_READERS = {iri: (re.compile(form), read) for iri, (form, read) in (_NUMBERS | _OTHERS).items()}
_TEXTS = {XSD.string, RDF.langString, XSD.anyURI}
_LONGEST_PLAIN = {XSD.date: 10, XSD.gYear: 4, XSD.gYearMonth: 7}  # With no zone and no sign.


def value_of(literal: Literal) -> Any:
    """None if the text is ill-formed, or the datatype is not read here."""
    text, datatype, _ = literal
    if datatype not in _READERS:
        return text if datatype in _TEXTS else None
    form, read = _READERS[datatype]
    try:
        return read(text) if form.fullmatch(text) else None
    except ValueError:
        return None


def has_datatype(datatype: str, node: Node) -> Verdict:
    if datatype in RDFS:
        raise NotCovered(f"the datatype {shorten(datatype)}")
    if isinstance(node, str) or node.datatype != datatype:
        return False
    if datatype in _READERS:
        return None if value_of(node) is None else True
    if datatype not in _TEXTS and (datatype in XSD or datatype in RDF):
        raise NotCovered(f"the datatype {shorten(datatype)}")
    return True


def compare(holds: Callable[[Any, Any], bool], right: Node, left: Node) -> Verdict:
    """Numbers are compared exactly, whatever their datatypes and their length."""
    if isinstance(left, str) or isinstance(right, str):
        return None if isinstance(left, str) and isinstance(right, str) else False
    one, other = value_of(left), _limit(right)
    if left.datatype in _NUMBERS and right.datatype in _NUMBERS:
        is_unordered = one is None or other is None or one != one or other != other
        return None if is_unordered else holds(one, other)
    if left.datatype != right.datatype:
        is_one_text = (left.datatype == XSD.string) != (right.datatype == XSD.string)
        return False if is_one_text and {left.datatype, right.datatype} & _NUMBERS.keys() else None
    if not (_is_ordered_here(left) and _is_ordered_here(right)):
        raise NotCovered(f"the order of values of {shorten(left.datatype)}")
    try:
        return holds(one, other)
    except TypeError:  # One is ill-formed, or has no time zone.
        return None


_limit = lru_cache(maxsize=256)(value_of)


def _is_ordered_here(literal: Literal) -> bool:
    if literal.datatype in _LONGEST_PLAIN:
        return len(literal.text) <= _LONGEST_PLAIN[literal.datatype]
    return literal.datatype in (XSD.string, XSD.boolean, XSD.dateTime, XSD.time)


def text_of(node: Node) -> str | None:
    """None for a blank node."""
    if isinstance(node, str):
        return None if node.startswith("_:") else node
    return node.text


def has_length(holds: Callable[[int, int], bool], limit: int, node: Node) -> Verdict:
    text = text_of(node)
    if text is None:
        return False if limit else None
    return holds(len(text), limit)


def has_language(ranges: list[str], node: Node) -> Verdict:
    tag = "" if isinstance(node, str) else node.lang.lower()
    if tag and {"*", tag, tag.partition("-")[0]}.intersection(ranges):
        return True
    return None if any(tag.startswith(f"{start}-") for start in ranges) else False


class Pattern:
    """Python's matcher is pySHACL's, and Oxigraph's is SPARQL's. It is asked where they differ."""

    def __init__(self, pattern: str, flags: str) -> None:
        self._arguments = f"{ox.Literal(pattern)}, {ox.Literal(flags)}"
        self._store = ox.Store()
        self._python: re.Pattern[str] | None = None
        if not any(operator in pattern for operator in ("[[", "-[", "&&")):  # On sets of letters.
            with suppress(re.error):
                options = re.IGNORECASE * ("i" in flags) | re.MULTILINE * ("m" in flags)
                self._python = re.compile(pattern, options)
        self._has_other_flags = bool(flags.strip("im"))
        if self._python is None and self._in_sparql("") is None:
            raise NotCovered(f"the pattern {pattern}")

    def _in_sparql(self, text: str) -> bool | None:
        rows: Any = self._store.query(
            f"SELECT (REGEX({ox.Literal(text)}, {self._arguments}) AS ?m) {{}}"
        )
        found = list(rows)[0][0]  # noqa: RUF015
        return None if found is None else bool(found.value == "true")

    def matches(self, node: Node) -> Verdict:
        text = text_of(node)
        if text is None:
            return False
        if self._python is None:
            return self._in_sparql(text)
        found = bool(self._python.search(text))
        may_differ = self._has_other_flags or "\n" in text
        return None if may_differ and self._in_sparql(text) not in (found, None) else found
