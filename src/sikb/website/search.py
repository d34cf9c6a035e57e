"""The index behind the search box. It is a script, so that it also loads from disk."""

import json
import re

from sikb.rdf.facts import Facts
from sikb.rdf.ns import DCTERMS, RDF, RDFS, SIKB, SKOS, local_name
from sikb.units.peers import MATCHES
from sikb.website.routes import Routes

# The classes that are searched, in the order in which equal matches are listed. Each key is also
# that of the interface string which names the class.
_CLASSES = {
    "compound": SIKB.CompoundUnit,
    "multiple": SIKB.PrefixedUnit,
    "unit": SIKB.Unit,
    "prefix": SIKB.Prefix,
    "constant": SIKB.Constant,
    "kind": SIKB.QuantityKind,
    "decision": SIKB.Act,
    "formerName": SIKB.Designation,
    "spelling": SIKB.Ambiguity,
    "subject": SIKB.Subject,
    "body": SIKB.Body,
    "publication": SIKB.Publication,
    "rule": SIKB.WritingRule,
    "transition": SIKB.Transition,
    "dimension": SIKB.BaseDimension,
    "term": SIKB.Realization,
}
_DERIVED = ("multiple", "compound")
_SYMBOLS = (
    SIKB.symbol,
    SIKB.altSymbol,
    SIKB.asciiSymbol,
    SIKB.informalSymbol,
    SIKB.writtenAs,
    SIKB.spelling,
)
_NAMES = (SKOS.prefLabel, SKOS.altLabel, SKOS.hiddenLabel, RDFS.label, DCTERMS.title)
_ALSO = {"term": (SIKB.SystemOfUnits, SIKB.Forerunner, SIKB.Acronym)}
_TEXTS = (SIKB.summary, SKOS.definition)
_CODES = (SIKB.doi, SIKB.frenchDoi, SIKB.ucumCode, SIKB.altUcumCode, SIKB.itemNumber)


def _key(facts: Facts, routes: Routes, iri: str) -> str | None:
    """The class under which a term is listed, if it is searched."""
    if routes.templates.get(iri) == "unit":
        return "unit"
    types = facts.links(iri, RDF.type)
    for key, cls in _CLASSES.items():
        if cls in types or any(other in types for other in _ALSO.get(key, ())):
            return None if key == "formerName" and not facts.has(iri, SIKB.validUntil) else key
    return None


def _script(function: str, data: object) -> bytes:
    return f"{function}({json.dumps(data, ensure_ascii=False, separators=(',', ':'))});\n".encode()


def _shortest(by_language: list[str]) -> list[str]:
    """The English alone, where every language falls back on it."""
    return by_language[:1] if len(set(by_language)) == 1 else by_language


def _citations(facts: Facts, iri: str, acronyms: dict[str, str]) -> list[str]:
    """Where an act is printed, with the short name of each series, such as CR."""
    citations = facts.texts(iri, DCTERMS.bibliographicCitation)
    series = filter(None, (acronyms.get(citation.partition(",")[0]) for citation in citations))
    return citations + [short for each in series for short in facts.texts(each, SKOS.altLabel)]


def texts(facts: Facts, routes: Routes) -> bytes:
    """By URL: the words of a term's English summaries and citations, its codes and its IRIs."""
    namespaces: dict[str, int] = {}
    acronyms = {facts.label(iri): iri for iri in facts.instances(SIKB.Acronym)}
    rows = {}
    for iri, route in routes:
        if _key(facts, routes, iri) is None:
            continue
        episodes = facts.links(iri, SIKB.episode)
        prose = [facts.text(term, p, "en") or "" for term in (iri, *episodes) for p in _TEXTS]
        prose += _citations(facts, iri, acronyms)
        words = dict.fromkeys(re.findall(r"\w+", " ".join(prose).lower()))
        codes = [code for predicate in _CODES for code in facts.texts(iri, predicate)]
        peers = [
            (namespaces.setdefault(peer.removesuffix(name), len(namespaces)), name)
            for peer in (iri, *(peer for match in MATCHES for peer in facts.links(iri, match)))
            for name in [local_name(peer)]
        ]
        rows[route.url()] = [" ".join(words), codes, peers]
    return _script("sikbSearchTexts", {"namespaces": list(namespaces), "rows": rows})


def index(facts: Facts, routes: Routes, languages: list[str], derived: bool) -> bytes:
    """The named terms, or the far more numerous prefixed and compound units."""
    rows: dict[str, list[object]] = {key: [] for key in _CLASSES}
    for iri, route in routes:
        key = _key(facts, routes, iri)
        if key is None or (key in _DERIVED) != derived:
            continue
        meanings = facts.links(iri, SIKB.candidate) or [iri]
        labels = [", ".join(facts.label(m, lang) for m in meanings) for lang in languages]
        others = [name for predicate in _NAMES for name in facts.texts(iri, predicate)]
        if key == "decision":
            titles = [facts.text(iri, DCTERMS.title, lang) or "" for lang in languages]
            others += [local_name(iri), *facts.texts(iri, SIKB.year)]
        else:
            titles = []
        symbols = [symbol for predicate in _SYMBOLS for symbol in facts.texts(iri, predicate)]
        others = [name for name in dict.fromkeys(others) if name not in labels + titles]
        rows[key].append([route.url(), symbols, _shortest(labels), others, _shortest(titles)])
    order = sorted(rows, key=lambda key: (key in _DERIVED, key == "compound"))
    data = {
        "languages": languages,
        "weight": 3 * derived,
        "rows": {key: rows[key] for key in order if rows[key]},
    }
    return _script("sikbSearchIndex", data)
