"""The graph as the templates of one language see it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, cached_property
from itertools import groupby
from operator import attrgetter

from markupsafe import Markup, escape

from sikb.model.catalogue import Catalogue
from sikb.model.typography import shortest
from sikb.rdf.facts import Facts
from sikb.rdf.ns import XSD
from sikb.terms.listings import Listing, listings
from sikb.website import prose
from sikb.website.language import Language
from sikb.website.prose import typeset
from sikb.website.resource import Resource, iri_of
from sikb.website.routes import Routes, page_path

_DATES = (XSD.date, XSD.gYearMonth, XSD.gYear)


class View:
    """For the pages of one language from which ``root`` leads to the root of the site."""

    def __init__(
        self, catalogue: Catalogue, facts: Facts, routes: Routes, language: Language, root: str
    ) -> None:
        self.catalogue = catalogue
        self.facts, self.routes, self.language, self.root = facts, routes, language, root
        self.lang, self.marker, self.strings = language.tag, language.marker, language.strings
        folder = page_path("", self.lang).removesuffix(".html")
        self.home = root.removesuffix("../") if folder and root.endswith("../") else root + folder
        self.date, self.listings = cache(self._date), cache(self._listings_of)
        self._terms: dict[str, Resource] = {}

    def term(self, iri: str) -> Resource:
        """Always the same object for an IRI, so terms compare by identity."""
        return self._terms.get(iri) or self._terms.setdefault(iri, Resource(self, iri))

    def terms(self, iris: Iterable[str]) -> list[Resource]:
        return [self.term(iri) for iri in iris]

    def instances(self, cls: str) -> list[Resource]:
        return self.terms(self.facts.instances(iri_of(cls)))

    @cached_property
    def acts(self) -> list[Resource]:
        return sorted(self.instances("Act"), key=lambda act: act.when)

    @cached_property
    def statuses(self) -> list[Resource]:
        """Those that some act has."""
        return [status for status in self.instances("Status") if status.by("status")]

    @cached_property
    def places(self) -> dict[Resource, int]:
        """Where each act stands in ``acts``."""
        return {act: place for place, act in enumerate(self.acts)}

    @cached_property
    def kinds_by_dimension(self) -> dict[Resource | None, list[Resource]]:
        """The broadest first."""
        kinds = sorted(
            self.instances("QuantityKind"), key=lambda k: (bool(k.one("broaderKind")), k.key)
        )
        found: dict[Resource | None, list[Resource]] = {}
        for kind in kinds:
            found.setdefault(kind.one("dimension"), []).append(kind)
        return found

    def same_dimension(self, kind: Resource) -> list[Resource]:
        return [k for k in self.kinds_by_dimension[kind.one("dimension")] if k is not kind]

    @cached_property
    def years(self) -> range:
        """From the first act to the last dated thing. The clock would make builds differ."""
        first = min(act.year for act in self.acts)
        return range(first, max(t.year for t in self.acts + self.instances("Publication")) + 1)

    @cached_property
    def peers(self) -> list[tuple[str, Resource]]:
        return [(peer.text("namespace"), peer) for peer in self.instances("PeerVocabulary")]

    def _listings_of(self, unit: Resource) -> list[Listing]:
        return listings(self.catalogue, unit.iri, self.lang, self.marker)

    def runs_of_listings(self, unit: Resource) -> list[list[Listing]]:
        said = attrgetter("category", "symbols", "value", "codata_year", "limit", "note")
        return [list(run) for _, run in groupby(self.listings(unit), said)]

    def listing(self, term: Resource) -> Listing:
        return next(it for it in self.listings(term.all("listedUnit")[0]) if it.iri == term.iri)

    def url(self, page: str) -> str:
        return f"{self.home}{page}.html"

    def _date(self, text: str) -> Markup:
        return Markup('<time datetime="{}">{}</time>').format(text, self.language.date(text))

    def number(self, text: str) -> Markup:
        return prose.number(text, self.marker)

    def in_language(self, html: Markup, lang: str) -> Markup:
        if not lang or lang == self.lang:
            return html
        return Markup(f'<span lang="{escape(lang)}">{html}</span>')

    def literal(self, text: str, datatype: str, lang: str) -> Markup:
        if datatype in _DATES:
            return self.date(text)
        if datatype == XSD.double:
            return self.number(shortest(float(text)))
        return self.in_language(typeset(text), lang)
