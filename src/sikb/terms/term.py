"""What ``sikb show`` finds: a term with its description."""

from fractions import Fraction
from typing import Any, NamedTuple

from sikb.errors import InputError
from sikb.graph.compiled import Compiled
from sikb.model import constants
from sikb.model.description import full_description
from sikb.model.typography import raised
from sikb.model.unit import Unit
from sikb.rdf.facts import Facts, Literal
from sikb.rdf.ns import BASE, RDF, SIKB, SKOS, XSD, local_name, shorten
from sikb.results import html_fields, record
from sikb.terms.listings import listings


class _Properties(dict[str, list[Any]]):
    """Carries a constant's or a kind's own JSON keys, so that a Term still unpacks as nine."""

    details: dict[str, Any] = {}  # noqa: RUF012


@record
class Term(NamedTuple):
    """Any term of the graph, or any unit.

    ``properties`` holds its values by prefixed property name, in one language. ``also`` holds the
    IRIs of other terms that the same text may mean, and ``listings`` what each publication says
    of a unit.
    """

    iri: str
    name: str
    symbol: str | None
    types: tuple[str, ...]
    unit: Unit | None
    properties: dict[str, list[Any]]
    also: tuple[str, ...]
    notices: tuple[str, ...]
    listings: tuple[dict[str, Any], ...]

    @property
    def _details(self) -> dict[str, Any]:
        return getattr(self.properties, "details", {})

    @property
    def value(self) -> float | None:
        """Of a constant, in its unit."""
        return self._details.get("value")

    @property
    def uncertainty(self) -> float | None:
        """The standard uncertainty of a constant's value, or of a unit's factor."""
        return self.unit.uncertainty if self.unit else self._details.get("uncertainty")

    @property
    def codata_year(self) -> int | None:
        """The adjustment that gives a constant this value."""
        return self._details.get("codata_year")

    @property
    def dimension(self) -> dict[str, int | float] | None:
        """Of a unit, a kind or a constant: exponents by the symbols of the base dimensions."""
        return self.unit.dimension if self.unit else self._details.get("dimension")

    def to_json(self) -> dict[str, Any]:
        """The term as ``sikb show --json`` gives it."""
        own = self.unit.to_json() if self.unit else {"iri": self.iri, "symbol": self.symbol}
        return own | {
            "name": self.name,
            **self._details,
            "types": list(self.types),
            "notices": list(self.notices),
            "also": list(self.also),
            "listings": list(self.listings),
            "properties": dict(self.properties),
        }

    def __repr__(self) -> str:
        symbol = f" ({self.symbol})" if self.symbol else ""
        value = f" = {self._details['text']}" if "text" in self._details else ""
        return f"<Term {self.name}{symbol}{value}>"

    def _repr_html_(self) -> str:
        exponents = (self.dimension or {}).items()
        return html_fields(
            {
                "name": self.name,
                "symbol": self.symbol,
                "value": self._details.get("text"),
                "CODATA": self.codata_year,
                "factor": self.unit and (self.unit.exact_factor or self.unit.factor),
                "dimension": " ".join(
                    raised(base, Fraction(e).limit_denominator()) for base, e in exponents
                ),
                "definition": " ".join(self.properties.get(shorten(SKOS.definition), ())),
                "type": ", ".join(self.types),
                "IRI": self.iri,
                "notices": "; ".join(self.notices),
            }
        )


def describe(
    compiled: Compiled, iris: list[str], unit: Unit | None, lang: str, year: int | None = None
) -> Term:
    """The first of the terms that a text may mean. ``year`` is that of an adjustment of CODATA."""
    facts = compiled.facts
    description = full_description(unit) if unit and unit.iri not in facts else facts
    iri, *also = dict.fromkeys(iris)
    properties = _Properties(_properties(description, iri, lang))
    if not unit:
        properties.details = _details(compiled, iri, year, lang)
    if year:
        then = _properties(facts, constants.nodes_by_year(facts, iri)[year], lang)
        for name in map(shorten, constants.OF_VALUE):
            properties.pop(name, None)
        properties.update(then)
    classes = description.links(iri, RDF.type)
    rows = listings(compiled.catalogue, iri, lang) if unit else []
    return Term(
        iri=iri,
        name=unit.name(lang) if unit else facts.label(iri, lang),
        symbol=unit.symbol if unit else facts.text(iri, SIKB.symbol),
        types=tuple(local_name(cls) for cls in classes if cls.startswith(BASE) or iri in SIKB),
        unit=unit,
        properties=properties,
        also=tuple(also),
        notices=tuple(notice.message for notice in unit.notices) if unit else (),
        listings=tuple(row._asdict() for row in rows),
    )


def _properties(description: Facts, subject: str, lang: str) -> dict[str, list[Any]]:
    properties = {}
    for predicate in description.properties(subject):
        literals = _in_language(description.literals(subject, predicate), lang)
        links = [iri for iri in description.links(subject, predicate) if not iri.startswith("_:")]
        if (literals or links) and predicate != RDF.type:
            properties[shorten(predicate)] = [*map(_plain, literals), *links]
    return properties


def _in_language(literals: list[Literal], lang: str) -> list[Literal]:
    """Those in the language or else in English, and those in no language."""
    if not literals:
        return literals
    tags = {literal.lang for literal in literals}
    chosen = next((tag for tag in (lang, lang.partition("-")[0], "en") if tag in tags), "")
    return [literal for literal in literals if literal.lang in (chosen, "")]


def _details(compiled: Compiled, iri: str, year: int | None, lang: str) -> dict[str, Any]:
    """What a term with a dimension, and above all a constant, adds to the JSON."""
    facts, catalogue = compiled.facts, compiled.catalogue
    details: dict[str, Any] = {}
    if facts.is_a(iri, SIKB.Constant) and facts.has(iri, SIKB.value):
        try:
            value = constants.value_of(catalogue, iri, year)
        except ValueError as error:
            raise InputError(f"{error}. Correct it in the Turtle.") from None
        years = constants.nodes_by_year(facts, iri)
        details = value.to_json() | {
            "unit": value.unit.to_json(lang),
            "adjustments": [constants.value_of(catalogue, iri, then).to_json() for then in years],
        }
    if dimension := facts.link(iri, SIKB.dimension):
        vector = catalogue.dimensions.vector(dimension)
        details["dimension"] = catalogue.dimensions.exponents(vector)
    return details


def _plain(literal: Literal) -> Any:
    if literal.datatype in (XSD.double, XSD.decimal):
        return float(literal.text)
    if literal.datatype == XSD.integer:
        return int(literal.text)
    return literal.text == "true" if literal.datatype == XSD.boolean else literal.text
