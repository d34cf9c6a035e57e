"""Dimensions as vectors of exponents, in the order of the graph's base dimensions."""

from collections.abc import Iterator

from sikb.model.components import NO_COMPONENTS, exponent_from_name, exponent_name
from sikb.model.exact import Power
from sikb.model.typography import raised
from sikb.rdf.facts import Facts, Literal, Triple, integer, tagged
from sikb.rdf.ns import DIM, RDF, SIKB, SKOS, XSD, local_name

Vector = tuple[Power, ...]


def number(value: Power) -> int | float:
    return int(value) if value.denominator == 1 else float(value)


def exponent_literal(value: Power) -> Literal:
    if value.denominator == 1:
        return integer(int(value))
    return Literal(f"{float(value):.12f}".rstrip("0"), XSD.decimal)


class Dimensions:
    """Names vectors: (-1, 1, 0, …) is ``dim:T-1.L1``."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self.bases = sorted(
            facts.instances(SIKB.BaseDimension),
            key=lambda iri: int(facts.text(iri, SIKB.position) or 0),
        )
        self._names = [local_name(iri).removesuffix("1") for iri in self.bases]
        self.symbols = [facts.text(iri, SIKB.symbol) or "" for iri in self.bases]
        self.one: Vector = (0,) * len(self.bases)

    def iri(self, vector: Vector) -> str:
        parts = [n + exponent_name(e) for n, e in zip(self._names, vector, strict=True) if e]
        return DIM + (".".join(parts) or NO_COMPONENTS)

    def vector(self, iri: str) -> Vector:
        """The reverse of ``iri``. Raises ValueError for an IRI that it would not have made."""
        exponents: dict[str, Power] = {}
        for part in local_name(iri).split("."):
            name = part.rstrip("-_0123456789")
            if name in self._names and len(part) < 20 and "_0" not in part:
                exponents[name] = exponent_from_name(part[len(name) :])
        vector = tuple(exponents.get(name, 0) for name in self._names)
        if self.iri(vector) != iri:
            raise ValueError(f"{iri} is not the IRI of a dimension")
        return vector

    def symbol(self, vector: Vector) -> str:
        parts = [raised(s, e) for s, e in zip(self.symbols, vector, strict=True) if e]
        return " ".join(parts) or "1"

    def exponents(self, vector: Vector) -> dict[str, int | float]:
        return {s: number(e) for s, e in zip(self.symbols, vector, strict=True) if e}

    def describe(self, vector: Vector) -> Iterator[Triple]:
        iri, symbol = self.iri(vector), self.symbol(vector)
        yield iri, RDF.type, SIKB.Dimension
        yield iri, SIKB.symbol, Literal(symbol)
        label = self._facts.text(iri, SKOS.prefLabel, "en") or f"dimension {symbol}"
        yield iri, SKOS.prefLabel, tagged(label, "en")
        for base, exponent in zip(self.bases, vector, strict=True):
            if predicate := self._facts.link(base, SIKB.exponentProperty):
                yield iri, predicate, exponent_literal(exponent)
