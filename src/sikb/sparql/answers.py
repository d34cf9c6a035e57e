"""What a store or an endpoint answers, and its terms as plain values."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from decimal import Decimal

import pyoxigraph as ox

from sikb.rdf.ns import XSD
from sikb.rdf.xsd import DECIMAL, INTEGER_RANGES

Answer = ox.QuerySolutions | ox.QueryBoolean | Iterable[ox.Triple]
"""What a store or an endpoint gives. It can be read once, in the thread that asked."""
RdfValue = ox.NamedNode | ox.BlankNode | ox.Literal | ox.Triple
Value = str | int | float | Decimal | bool | None
Function = Callable[..., RdfValue | None]
"""An extension function. None is SPARQL's error, which leaves a variable unbound."""

DECIMAL_NUMBER = re.compile(DECIMAL + r"(?:[eE][-+]?[0-9]{1,9})?")
_TRUTH = {"true": True, "1": True, "false": False, "0": False}


def as_rows(answer: Answer) -> tuple[tuple[str, ...], Iterable[Iterable[RdfValue | None]]]:
    """Any answer as the names of its columns and its rows."""
    if isinstance(answer, ox.QueryBoolean):
        return ("boolean",), [[ox.Literal(bool(answer))]]
    if isinstance(answer, ox.QuerySolutions):
        return tuple(variable.value for variable in answer.variables), answer
    return ("subject", "predicate", "object"), answer


def to_value(term: RdfValue | None) -> Value:
    if term is None:
        return None
    if isinstance(term, ox.Literal) and "_" not in term.value:  # Python would read 1_000.
        datatype = term.datatype.value
        with suppress(ValueError, ArithmeticError, KeyError):  # A malformed literal stays text.
            if datatype in (XSD.double, XSD.float):
                return float(term.value)
            if datatype in INTEGER_RANGES:
                return int(term.value)
            if datatype == XSD.decimal:
                return Decimal(term.value)
            if datatype == XSD.boolean:
                return _TRUTH[term.value]
    return term.value if isinstance(term, ox.Literal | ox.NamedNode) else to_ntriples(term)


def to_ntriples(term: RdfValue) -> str:
    return f"<<( {term} )>>" if isinstance(term, ox.Triple) else str(term)
