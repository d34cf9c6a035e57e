"""One page while it is rendered, and what all its translations share."""

import json
from collections.abc import Iterator
from functools import cached_property

from markupsafe import Markup

from sikb.model.catalogue import Catalogue
from sikb.model.kinds import usual_unit
from sikb.model.unit import Unit
from sikb.rdf.convert import serialize
from sikb.rdf.facts import Facts, Triple
from sikb.rdf.ns import SIKB, SKOS
from sikb.units.ucum import writing as ucum
from sikb.website import converter, data, plots
from sikb.website.prose import typeset
from sikb.website.resource import Resource
from sikb.website.routes import DEFAULT_LANGUAGE
from sikb.website.snippets import Snippet, snippet
from sikb.website.view import View


class Content:
    """``iri`` is the term that the page is about, and ``residents`` are those anchored on it.

    ``paths`` has the page's path in each language.
    """

    def __init__(
        self,
        name: str,
        template: str,
        paths: dict[str, str],
        catalogue: Catalogue,
        facts: Facts,
        iri: str | None,
        residents: list[str],
    ) -> None:
        self.name, self.template, self.iri, self.residents = name, template, iri, residents
        self.paths, self.facts, self._catalogue = paths, facts, catalogue

    @cached_property
    def _triples(self) -> list[Triple]:
        return data.description(self.facts, [self.iri] if self.iri else [])

    @cached_property
    def turtle(self) -> str:
        return serialize(self._triples).decode()

    def all_turtle(self, facts: Facts) -> bytes:
        """Of every term on the page, which is often the one that it is about."""
        if self.residents == [self.iri] and facts is self.facts:
            return self.turtle.encode()
        return serialize(data.description(facts, self.residents))

    @cached_property
    def json_ld(self) -> Markup:
        return data.json_ld(self._triples)

    @cached_property
    def names(self) -> list[tuple[str, Markup, bool]]:
        """For each language tag: the names, the preferred first, and whether a model made them."""
        iri = self.iri or ""
        by_tag: dict[str, dict[Markup, None]] = {}
        for predicate in (SKOS.prefLabel, SKOS.altLabel):
            for literal in self.facts.literals(iri, predicate):
                by_tag.setdefault(literal.lang, {})[typeset(literal.text)] = None
        translated = self.facts.texts(iri, SIKB.modelTranslatedName)
        return [
            (tag, Markup(", ".join(by_tag[tag])), tag.partition("-")[0] in translated)
            for tag in sorted(by_tag, key=lambda tag: (tag != DEFAULT_LANGUAGE, tag))
        ]

    @cached_property
    def plot(self) -> plots.Plot | None:
        return plots.plot(self.facts, self.iri or "")

    @cached_property
    def unit(self) -> Unit:
        """The unit that the page is about, or the usual one of its kind of quantity."""
        if self.iri and self.facts.is_a(self.iri, SIKB.QuantityKind):
            return usual_unit(self._catalogue, self.iri)
        return Unit.from_iri(self._catalogue, self.iri or "")

    @cached_property
    def snippet(self) -> Snippet:
        is_kind = self.iri != self.unit.iri
        return snippet(self.unit, self.iri if is_kind else None)

    @property
    def sample(self) -> Snippet:
        """For a page that is about no unit."""
        return snippet(Unit(self._catalogue, ((self._catalogue.base_units[1], 1),)), None)

    @cached_property
    def offers(self) -> list[converter.Offer]:
        return converter.offers(self.unit, None if self.iri == self.unit.iri else self.iri)

    @cached_property
    def first_offer(self) -> converter.Offer:
        return converter.likeliest(self.unit, self.offers)

    @cached_property
    def ucum(self) -> str | None:
        return ucum.code(self._catalogue, self.unit.components)

    @cached_property
    def offers_json(self) -> Markup:
        """Fractions are text, since they outgrow the numbers of JSON."""
        rows = [
            {
                "ratio": str(offer.ratio),
                "shift": str(offer.shift),
                "floor": None if offer.floor is None else str(offer.floor),
                "exact": offer.exact,
                "digits": offer.digits,
                "remarks": offer.remarks,
            }
            for offer in self.offers
        ]
        return data.in_script(json.dumps(rows, ensure_ascii=False, separators=(",", ":")))


class Page:
    def __init__(self, content: Content, view: View) -> None:
        self._content, self._view = content, view
        self._unplaced = dict.fromkeys(content.residents)

    def anchor(self, term: Resource) -> Markup:
        """The id attribute for a term that lives on this page, the first time it is asked for."""
        if term.iri not in self._unplaced:
            return Markup()
        del self._unplaced[term.iri]
        return Markup(f' id="{term.route.anchor}"' if term.route and term.route.anchor else "")

    def residents(self, cls: str | None = None) -> list[Resource]:
        terms = self._view.terms(self._content.residents)
        return [term for term in terms if cls is None or term.is_a(cls)]

    def unplaced(self) -> Iterator[Resource]:
        """The terms of this page that its template has not shown. Every page ends with them."""
        for term in self._view.terms(list(self._unplaced)):
            if term.route and term.route.anchor:
                yield term
