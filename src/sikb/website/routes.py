"""Which page, and which anchor on it, each IRI has.

Paths are relative to the site's root. English pages are at the root and mirror the IRIs
(``unit/metre.html``); every other language has a folder (``fr/unit/metre.html``).
"""

import re
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from sikb.model.catalogue import Catalogue
from sikb.rdf.ns import BASE, DCTERMS, SIKB, UNIT, local_name

DEFAULT_LANGUAGE = "en"

DOWNLOADS = {
    "sikb.ttl": "text/turtle",
    "sikb.nt": "application/n-triples",
    "sikb.jsonld": "application/ld+json",
    "sikb.rdf": "application/rdf+xml",
}

# The classes whose members have a page each, with the template for it. Named units have too.
_PAGES = {
    SIKB.Prefix: "prefix",
    SIKB.Constant: "constant",
    SIKB.QuantityKind: "kind",
    SIKB.Dimension: "dimension",
    SIKB.Act: "decision",
    SIKB.Publication: "publication",
    SIKB.Body: "body",
    SIKB.Subject: "subject",
}
# A term with one of these links is shown on the page where the term that it links to is shown.
_OWNERS = (
    SIKB.provisionOf,
    SIKB.madeBy,
    SIKB.concerns,
    SIKB.realizes,
    SIKB.body,
    SIKB.listedUnit,
    SIKB.publication,
    DCTERMS.isPartOf,
)
_UNIT_OWNERS = (SIKB.unprefixedUnit, SIKB.dimension)
# The pages for the other terms of a namespace, by the first segment of its IRIs.
_LISTS = {
    "": "index",
    "field": "kinds",
    "history": "history",
    "mappings": "downloads",
    "modules": "ontology",
    "ontology": "ontology",
    "pattern": "patterns",
    "rule": "rules",
    "shapes": "shapes",
    "spelling": "spellings",
    "subject": "subjects",
}
_SAFE_PATH = re.compile(r"\w[\w.-]*/\w[\w.-]{0,150}", re.ASCII)


class Route(NamedTuple):
    page: str
    """The path of the English page, without its ending."""
    anchor: str = ""

    def path(self, lang: str = DEFAULT_LANGUAGE) -> str:
        return page_path(self.page, lang)

    def url(self, lang: str = DEFAULT_LANGUAGE) -> str:
        return self.path(lang) + (f"#{self.anchor}" if self.anchor else "")


def page_path(page: str, lang: str = DEFAULT_LANGUAGE) -> str:
    return f"{page}.html" if lang == DEFAULT_LANGUAGE else f"{lang}/{page}.html"


class Routes:
    """The routes of a graph's IRIs, and of ``others`` that are not in it, such as the shapes'."""

    def __init__(self, catalogue: Catalogue, others: tuple[str, ...] = ()) -> None:
        self._facts = facts = catalogue.facts
        self.templates = dict.fromkeys(catalogue.named.values(), "unit")
        """The template of each IRI that has a page to itself."""
        for cls, template in _PAGES.items():
            self.templates |= dict.fromkeys(facts.instances(cls), template)
        self._pages = {iri: page for iri in self.templates if (page := _page_of(iri))}
        self.templates = {iri: self.templates[iri] for iri in self._pages}
        self.terms = {page: iri for iri, page in self._pages.items()}
        """The IRI that each of those pages is about."""
        mentioned = {
            node
            for properties in facts.index.values()
            for values in properties.values()
            for node in values
            if isinstance(node, str)
        }
        iris = dict.fromkeys((BASE, *facts.index, *others, *sorted(mentioned)))
        self._routes = {iri: self._find(iri) for iri in iris if iri.startswith(BASE)}
        self._routes |= {iri: Route(page) for iri, page in self._pages.items()}
        for iri in facts.instances(SIKB.Unit):
            if iri not in self._routes:  # A multiple of a user's unit, or a compound with one.
                owner = self._routes[self._owner(iri) or BASE]
                self._routes[iri] = Route(owner.page, _own_name(iri))

    def __iter__(self) -> Iterator[tuple[str, Route]]:
        return iter(self._routes.items())

    def get(self, iri: str) -> Route | None:
        """None for another's IRI, and for a unit that the graph does not mention."""
        return self._routes.get(iri)

    def _find(self, iri: str, seen: tuple[str, ...] = ()) -> Route:
        path, _, fragment = iri.removeprefix(BASE).partition("#")
        namespace = path.partition("/")[0]
        if BASE + path in self.templates:
            return Route(path, _anchor(fragment))
        if path in _LISTS:
            return Route(_LISTS[path], _anchor(fragment))
        if self._facts.is_a(iri, SIKB.ConstantGroup):
            return Route("constants", _anchor(local_name(iri)))
        owner = self._owner(iri)
        if owner and owner.startswith(BASE) and owner not in seen:
            page = self._find(owner, (*seen, iri)).page
        else:
            page = _LISTS.get(namespace, f"terms/{_anchor(namespace)}")
        # The namespace is part of the anchor unless the page implies it.
        is_implied = (
            iri in UNIT or page.startswith(f"{namespace}/") or page == _LISTS.get(namespace)
        )
        return Route(page, _anchor(iri.removeprefix(f"{BASE}{namespace}/" if is_implied else BASE)))

    def _owner(self, iri: str) -> str | None:
        facts = self._facts
        if facts.is_a(iri, SIKB.Admission):  # It concerns many terms.
            return facts.link(iri, SIKB.group)
        if facts.is_a(iri, SIKB.Disagreement):
            return facts.link(iri, DCTERMS.source)
        predicates = _UNIT_OWNERS if facts.is_a(iri, SIKB.Unit) else _OWNERS
        owners = [owner for predicate in predicates for owner in facts.links(iri, predicate)]
        return next(iter(owners or facts.subjects(SIKB.figure, iri)), None)


def _page_of(iri: str) -> str | None:
    """Our pages mirror our IRIs. Those of users' terms are in a folder of their own."""
    if not iri.startswith(BASE):
        return None if iri.startswith("_:") else f"own/{_own_name(iri)}"
    path = iri.removeprefix(BASE)
    return path if _SAFE_PATH.fullmatch(path) else None


def _own_name(iri: str) -> str:
    """Two namespaces may have the same local name, and two names differ in case alone."""
    letters = re.sub(r"[^A-Za-z0-9]+", "-", local_name(iri)).strip("-")[:40]
    return f"{letters or 'term'}-{zlib.crc32(iri.encode()):08x}"


def _anchor(text: str) -> str:
    """Text that is safe in a URL and in a file's name. Different texts stay different."""
    return re.sub(r"[^A-Za-z0-9._-]", lambda m: "--" if m[0] == "/" else f"~{ord(m[0]):x}~", text)
