"""The numbers in literals."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from math import isfinite, nan

import pyoxigraph as ox

from sikb.rdf import xsd
from sikb.rdf.ns import RDF, XSD
from sikb.validation.measurements.data import Term

NUMBER = re.compile(xsd.DOUBLE)
FORMS = {
    XSD.double: NUMBER,
    XSD.float: NUMBER,
    XSD.decimal: re.compile(xsd.DECIMAL),
    **dict.fromkeys(xsd.INTEGER_RANGES, re.compile(r"[-+]?[0-9]+")),
}
"""How each numeric datatype is written."""
TEXTS = (XSD.string, RDF.langString)


@dataclass(slots=True)
class Number:
    term: Term
    text: str
    value: float | None
    """None if the term is no finite number."""
    is_typed: bool = True


def from_text(term: Term, text: str, form: re.Pattern[str] = NUMBER, typed: bool = True) -> Number:
    value = float(text) if form.fullmatch(text) else nan
    return Number(term, text, value, typed) if isfinite(value) else Number(term, text, None)


def number(term: Term) -> Number:
    """Plain text that spells a number is read as one, and so is text under an unknown datatype."""
    if type(term) is not ox.Literal:
        return Number(term, "", None)
    datatype, text = term.datatype.value, term.value.strip()
    if datatype in FORMS:
        return from_text(term, text, FORMS[datatype])
    if datatype in TEXTS or datatype not in XSD:
        return from_text(term, text, typed=False)
    return Number(term, text, None)


def distinct(numbers: Iterable[Number]) -> list[Number]:
    """Counts 2 and 2.0 as one."""
    return list({n.term if n.value is None else n.value: n for n in numbers}.values())
