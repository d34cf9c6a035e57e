"""A term as templates see it, which knows how to show itself in one language.

A template names a property by its local name in our vocabulary, or with a prefix:
``term.all("quantityKind")``, ``term.prose("skos:definition")``.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, cached_property
from typing import TYPE_CHECKING

from markupsafe import Markup, escape

from sikb.model.catalogue import INEXACT
from sikb.model.unit import Unit
from sikb.rdf.facts import Literal
from sikb.rdf.ns import BASE, DCTERMS, OWL, RDF, RDFS, SIKB, SKOS, UNIT, expand, shorten
from sikb.units.peers import MATCHES
from sikb.website import mathml, prose
from sikb.website.compiler import to_html
from sikb.website.digits import SHOWN_DIGITS, known_digits, rounded
from sikb.website.language import capitalized, folded
from sikb.website.prose import typeset
from sikb.website.routes import DEFAULT_LANGUAGE

if TYPE_CHECKING:
    from sikb.website.view import View

_MATCHES_IN_A_LIST = 2


@cache
def iri_of(name: str) -> str:
    return expand(name) if ":" in name else SIKB + name


class Resource:
    def __init__(self, view: View, iri: str) -> None:
        self._view, self._facts, self.iri = view, view.facts, iri
        self.route = view.routes.get(iri)
        self._properties = view.facts.properties(iri)

    def all(self, predicate: str) -> list[Resource]:
        values = self._properties.get(iri_of(predicate))
        return [self._view.term(v) for v in values if isinstance(v, str)] if values else []

    def one(self, predicate: str) -> Resource | None:
        values = self._properties.get(iri_of(predicate))
        return self._view.term(values[0]) if values and isinstance(values[0], str) else None

    def by(self, predicate: str) -> list[Resource]:
        """The terms that link to this one."""
        return self._view.terms(self._facts.subjects(iri_of(predicate), self.iri))

    def is_a(self, cls: str) -> bool:
        return iri_of(cls) in self._properties.get(RDF.type, ())

    def flag(self, predicate: str) -> bool:
        return self.text(predicate) in ("true", "1")

    def text(self, predicate: str) -> str:
        literals = self._literals(iri_of(predicate))
        return literals[0][0] if literals else ""

    def texts(self, predicate: str) -> list[str]:
        return [literal[0] for literal in self._literals(iri_of(predicate))]

    def prose(self, predicate: str) -> Markup:
        literals = self._literals(iri_of(predicate))
        return Markup(" ".join([self._view.literal(*each) for each in literals]))

    def _literals(self, predicate: str) -> list[tuple[str, str, str]]:
        """The values in the page's language, or else in English, or else in any."""
        values = self._properties.get(predicate)
        if not values:
            return []
        literals = [value for value in values if not isinstance(value, str)]
        for lang in (self._view.lang, DEFAULT_LANGUAGE) if len(literals) > 1 else ():
            if found := [literal for literal in literals if literal[2] in (lang, "")]:
                return found
        return literals

    @cached_property
    def _label(self) -> Literal:
        for predicate in (SKOS.prefLabel, RDFS.label, DCTERMS.title):
            if literals := self._literals(predicate):
                return Literal(*literals[0])
        return Literal(shorten(self.iri))

    @cached_property
    def label(self) -> str:
        return self._label.text

    @cached_property
    def key(self) -> str:
        """For sorting by name."""
        return folded(self.label)

    @cached_property
    def name(self) -> Markup:
        return self._view.in_language(typeset(self.label), self._label.lang)

    @cached_property
    def heading(self) -> Markup:
        return self._view.in_language(typeset(capitalized(self.label)), self._label.lang)

    @cached_property
    def href(self) -> str:
        """Empty if there is nowhere to go."""
        if self.route:
            return self._view.home + self.route.url()
        is_web = self.iri.startswith(("https://", "http://")) and not self.iri.startswith(BASE)
        return self.iri if is_web else ""

    def linked(self, text: str) -> Markup:
        if not self.href:
            return escape(text)
        return Markup(f'<a href="{to_html(self.href)}">{to_html(text)}</a>')

    @cached_property
    def link(self) -> Markup:
        return self.linked(self.name)

    def __html__(self) -> Markup:
        return self.link

    @cached_property
    def is_quantity(self) -> bool:
        return self.is_a("QuantityKind") or self.is_a("Constant")

    @cached_property
    def math(self) -> Markup:
        """The symbol, or the name if there is none, to go inside a formula."""
        if not self.text("symbol"):
            return mathml.tag("mtext", self.label)
        return (mathml.quantity if self.is_quantity else mathml.unit)(self.text("symbol"))

    @cached_property
    def symbol(self) -> Markup:
        symbols = self.texts("symbol")
        if self.is_quantity:
            return Markup(", ").join(mathml.math(mathml.quantity(symbol)) for symbol in symbols)
        if not symbols:
            return Markup()
        style = "dim" if self.is_a("Dimension") else "sym"
        return Markup(f'<span class="{style}">{prose.symbol(symbols[0])}</span>')

    @cached_property
    def symbol_link(self) -> Markup:
        return self.linked(self.symbol or self.name)

    @cached_property
    def classes(self) -> list[Resource]:
        """The most specific classes."""
        defined = self._facts.subjects(OWL.equivalentClass)  # Those would crowd out the stated.
        types = self._facts.links(self.iri, RDF.type)
        types = [cls for cls in types if cls not in defined] or types
        general = {parent for cls in types for parent in self._facts.links(cls, RDFS.subClassOf)}
        return self._view.terms(cls for cls in types if cls not in general and cls in SIKB)

    @cached_property
    def title(self) -> Markup:
        return Markup(capitalized(self.prose("dcterms:title")))

    @property
    def is_labelled(self) -> bool:
        return bool(self._label.lang)

    @property
    def has_page(self) -> bool:
        return self.iri in self._view.routes.templates

    @property
    def has_ended(self) -> bool:
        return self._facts.has(self.iri, SIKB.validUntil)

    @property
    def concerned(self) -> Resource | None:
        return self.one("concerns")

    @cached_property
    def citation(self) -> Markup:
        """Of a passage, with its publication named in the page's language."""
        if publication := self.one("dcterms:isPartOf"):
            locator = self._view.in_language(escape(self.text("locator")), DEFAULT_LANGUAGE)
            return self.linked(publication.name + ", " + locator)
        return self.link

    @cached_property
    def place(self) -> list[str]:
        """For sorting passages: Table 2 before Table 10."""
        return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", self.iri)]

    @property
    def cited_place(self) -> list[str]:
        return min((source.place for source in self.all("dcterms:source")), default=[])

    @cached_property
    def matches(self) -> list[tuple[str, Resource, bool]]:
        """Each peer's term, with its vocabulary and whether the match is exact."""
        found = [(iri, p) for p in MATCHES for iri in self._facts.links(self.iri, p)]
        matches = [
            (iri, peer, predicate == SKOS.exactMatch)
            for namespace, peer in self._view.peers
            for iri, predicate in found
            if iri.startswith(namespace)
        ]
        return sorted(matches, key=lambda match: not match[2])

    @property
    def match_links(self) -> Markup:
        """The first of those, in short, for a long list. The page's Turtle has all."""
        links = (
            f'<a href="{escape(iri)}">{peer.acronym}</a>{"" if is_exact else "≈"}'
            for iri, peer, is_exact in self.matches[:_MATCHES_IN_A_LIST]
        )
        return Markup(" ".join(links))

    @cached_property
    def acronym(self) -> Markup:
        return escape(self.text("dcterms:identifier").upper())

    @cached_property
    def power(self) -> Markup:
        """Of a prefix."""
        exponent = self.text("exponent").replace("-", "−")
        return Markup("{}<sup>{}</sup>").format(self.text("radix"), exponent)

    @property
    def prefix_size(self) -> float:
        return self.all("prefix")[0].size

    @cached_property
    def year(self) -> int:
        return int((self.text("year") or self.when[0])[:4] or 0)

    @property
    def codata_year(self) -> str:
        return self.text("codataYear")

    @cached_property
    def position(self) -> int:
        return int(self.text("position") or 10**6)

    @cached_property
    def size(self) -> float:
        return float(self.text("factor") or 0)

    @cached_property
    def when(self) -> tuple[str, int, str]:
        """For sorting by time."""
        dates = ("adopted", "occurred", "validFrom", "effectiveDate", "dcterms:issued", "year")
        date = next(filter(None, map(self.text, dates)), "")
        if (meeting := self.one("meeting")) and meeting.text("closingDate"):
            date = meeting.text("closingDate")
        date = self.text("latestStart") or date
        return date, int(self.text("number") or 0), self.iri

    @property
    def in_si(self) -> Markup:
        """What one of this unit is in the coherent unit, for a table."""
        view, coherent, exact = self._view, self.one("coherentUnit"), self.text("exactFactor")
        if coherent is None:
            is_level = self.is_a("LogarithmicUnit")
            reason = view.strings.logarithmic if is_level else view.strings.arbitrary
            return Markup(f"<small>{reason}</small>")
        is_short = mathml.is_decimal(exact) and len(exact) < 20
        parts = [view.number(exact) if is_short else f"≈ {view.number(self.rounded_factor)}"]
        if coherent.iri != UNIT.one:
            parts.append(prose.symbol(coherent.text("symbol")))
        if self.text("exactOffset"):
            parts.append(f"<small>{view.strings.withOffset}</small>")
        return Markup(" ".join(parts))

    @cached_property
    def rounded_factor(self) -> str:
        """With no more digits than the units that define this one have."""
        facts, limit = self._facts, SHOWN_DIGITS
        if not facts.has(self.iri, SIKB.exactFactor):
            inexact = Unit.from_iri(self._view.catalogue, self.iri).trait(INEXACT)
            limit = min([limit, *(known_digits(self._view.catalogue, iri) for iri in inexact)])
        return rounded(self.size, limit)

    @property
    def is_in_english(self) -> bool:
        """Whether its name falls back on English, on a page in another language."""
        return self._view.lang != DEFAULT_LANGUAGE == self._label.lang

    @cached_property
    def gist(self) -> Markup:
        """Of an act: its title, unless that is only a number."""
        is_numbered = self.text("dcterms:title").endswith(f"({self.year})")
        return (not is_numbered and self.prose("dcterms:title")) or self.prose("summary")

    @cached_property
    def words(self) -> str:
        """Its other names, by which a list is filtered too."""
        others = self.texts("skos:altLabel") + self._facts.texts(self.iri, SKOS.prefLabel, "en")
        return " ".join(name for name in dict.fromkeys(others) if name != self.label)

    def is_translated(self, predicate: str = "modelTranslatedName") -> bool:
        return self._view.lang in self._facts.texts(self.iri, iri_of(predicate))

    def statements(self) -> Iterator[tuple[Resource, list[Resource | Markup]]]:
        """Every property but the label, with its values in the page's language."""
        for predicate in self._properties:
            values: list[Resource | Markup] = [text] if (text := self.prose(predicate)) else []
            values += [term for term in self.all(predicate) if not term.iri.startswith("_:")]
            if values and predicate not in (SKOS.prefLabel, RDFS.label):
                yield self._view.term(predicate), values
