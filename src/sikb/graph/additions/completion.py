"""Fills in what a user need not say, so that a name, a symbol and a definition are enough."""

import unicodedata

from sikb.graph.additions.files import Files, shown
from sikb.model.catalogue import Catalogue
from sikb.model.unit import Unit
from sikb.rdf.facts import Facts, Literal, Node, boolean, tagged
from sikb.rdf.ns import BASE, RDF, RDFS, SIKB, SKOS, UNIT, XSD

_WORDS = (SKOS.prefLabel, SKOS.altLabel, SKOS.hiddenLabel, SKOS.definition, RDFS.label)


def complete(files: Files, ours: Catalogue) -> Facts:
    given, added = files.facts, Facts()
    settling = given.subjects(SIKB.readAs)
    for subject, predicate, value in given:
        if subject not in settling:
            added.add(_usual(ours, subject), predicate, _as_ours(ours, predicate, value))
            files.stands_for(_usual(ours, subject), subject)
    for subject in settling:
        _settle(files, ours, subject, added)
    for subject in list(added.index):
        cls = _class_of(ours.facts, added, subject)
        if cls is not None:
            _complete_term(files, added, subject, cls)
    return added


def _usual(ours: Catalogue, iri: str) -> str:
    """A compound's IRI with its components in their one order."""
    return Unit.from_iri(ours, iri).iri if iri in UNIT else iri


def _as_ours(ours: Catalogue, predicate: str, value: Node) -> Node:
    """Words with no language are English, and a number is kept as the text that was written."""
    if isinstance(value, str):
        return _usual(ours, value)
    if predicate in _WORDS and not value.lang:
        return tagged(value.text, "en")
    if predicate in SIKB and ours.facts.link(predicate, RDFS.range) == XSD.string:
        return Literal(value.text)
    return value


def _settle(files: Files, ours: Catalogue, ambiguity: str, added: Facts) -> None:
    """``sikb:readAs`` in a user's file says what ``sikb:assumedFor`` does."""
    spellings = files.facts.texts(ambiguity, SIKB.spelling)
    spellings = spellings or ours.facts.texts(ambiguity, SIKB.spelling)
    units = files.facts.links(ambiguity, SIKB.readAs)
    if not spellings or len(units) != 1 or not (units[0] in UNIT or units[0] in files.facts):
        files.refuse("sikb:readAs takes one unit, for a sikb:spelling", ambiguity, SIKB.readAs)
    for spelling in spellings:
        added.add(_usual(ours, units[0]), SIKB.assumedFor, Literal(spelling))
    files.stands_for(_usual(ours, units[0]), ambiguity)


def _class_of(ours: Facts, added: Facts, subject: str) -> str | None:
    if subject.startswith(BASE):
        return None
    types = ours.reachable(added.links(subject, RDF.type), RDFS.subClassOf)
    if SIKB.Unit in types or added.has(subject, SIKB.definedAs):
        return SIKB.NonSIUnit
    if SIKB.QuantityKind in types or added.has(subject, SIKB.coherentUnit):
        return SIKB.QuantityKind
    has_value = added.has(subject, SIKB.exactValue) or added.has(subject, SIKB.statedValue)
    if SIKB.Constant in types or (has_value and not types):
        return SIKB.Constant
    return SIKB.NonSIUnit if added.has(subject, SIKB.symbol) and not types else None


def _complete_term(files: Files, added: Facts, subject: str, cls: str) -> None:
    added.add(subject, RDF.type, cls)
    if not added.has(subject, SKOS.prefLabel):
        for label in added.literals(subject, RDFS.label):
            added.add(subject, SKOS.prefLabel, label)
    if not added.has(subject, SKOS.prefLabel):
        files.refuse(f"{shown(subject)} has no name. Give it a skos:prefLabel", subject)
    if cls == SIKB.NonSIUnit and not added.has(subject, SIKB.takesPrefixes):
        added.add(subject, SIKB.takesPrefixes, boolean(False))
    if cls == SIKB.NonSIUnit and not any(map(str.isascii, added.texts(subject, SIKB.symbol))):
        _give_ascii_symbol(added, subject)


def _give_ascii_symbol(added: Facts, unit: str) -> None:
    """The letters of its name, so that whatever is written for it can be read back."""
    plain = unicodedata.normalize("NFKD", added.label(unit))
    letters = "".join(c for c in plain if c.isascii() and c.isalpha())
    if letters and not added.has(unit, SIKB.asciiSymbol):
        added.add(unit, SIKB.asciiSymbol, Literal(letters))
