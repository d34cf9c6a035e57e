"""Decides which term a text means, or says why it means none."""

from sikb.errors import InputError, NotFoundError, UnitError
from sikb.graph.compiled import Compiled
from sikb.graph.names import FIRST, IDENTIFIER, Match, key, names, place
from sikb.model import constants
from sikb.model.components import unit_iri
from sikb.rdf.facts import Facts
from sikb.rdf.ns import RDFS, SIKB, SKOS, expand
from sikb.terms import search
from sikb.terms.term import Term, describe
from sikb.units.reader import reader

_SHORTEST_WORD = 4  # Fewer letters are more likely a symbol.
_OPERATORS = set("/^*·\\")
_UNKNOWN_WORD = ("knownSymbol", "productSign", "syntax", "unknownIri")
_SEVERAL = "{!r} names several terms, and this is the first of them"


def find(compiled: Compiled, text: str, lang: str) -> Term:
    """Raises UnitError for a faulty unit expression, and NotFoundError for anything else."""
    search.check_length(text)
    facts = compiled.facts
    others, matches = search.by_iri(facts, text), []
    if "://" not in text:
        others += search.by_symbol(facts, text)
        matches = search.by_name(names(compiled), text)
    named = [match.iri for match in matches if match.quality < IDENTIFIER]
    if expand(text.strip()) in others[:1] and not facts.is_a(others[0], SIKB.Unit):
        return describe(compiled, others, None, lang)
    if named and not others and _names_no_unit(compiled, text):
        return describe(compiled, named, None, lang)._replace(notices=_rivals(facts, text, matches))
    try:
        unit = reader(compiled).read(text)
    except UnitError as error:
        is_ambiguous = error.rule == "oneReading"
        if not is_ambiguous:  # "year" must ask which.
            others += [match.iri for match in matches]
        others = [iri for iri in others if not facts.is_a(iri, SIKB.Unit)]
        if not others:
            raise _failure(compiled, text, error) from None
        doubts: tuple[str, ...] = ()
        if is_ambiguous:
            doubts = (f"as a unit, {error.reason}",)
        if matches and others[0] == matches[0].iri:
            doubts += _rivals(facts, text, matches)
        return describe(compiled, others, None, lang)._replace(notices=doubts)
    kindred = [iri for iri in named if facts.is_a(iri, SIKB.Constant)]
    return describe(compiled, [unit.iri, *others, *kindred], unit, lang)


def find_in_adjustment(compiled: Compiled, text: str, year: int, lang: str) -> Term:
    """A constant with its value in one adjustment. Raises InputError and RefusalError."""
    search.check_length(text)
    facts = compiled.facts
    years = constants.adjustments(facts)
    if year not in years:
        raise InputError(f"{year} is no adjustment of CODATA. Choose from {_listed(years)}.")
    found = search.constants(compiled, text)
    if not found:
        term = find(compiled, text, lang)
        if not facts.has(term.iri, SIKB.restsOn):
            raise NotFoundError(f"{term.name!r} is no constant, so CODATA gives it no value.")
        found = [constants.home(facts, term.iri)]
    listed = constants.nodes_by_year(facts, found[0])
    if year not in listed:
        others = f"It has values of {_listed(listed)}" if listed else "It has none of CODATA's"
        raise NotFoundError(f"the {facts.label(found[0])} has no value of {year}. {others}.")
    term = describe(compiled, found, None, lang, year)
    if len({constants.home(facts, iri) for iri in found}) > 1:
        return term._replace(notices=(_SEVERAL.format(text),))
    return term


def with_fallback_said(compiled: Compiled, term: Term, lang: str) -> Term:
    """Adds a notice if the term, or a unit in it, has no name in the language."""
    facts, language = compiled.facts, lang.partition("-")[0]
    parts = [term.iri]
    if term.unit:
        parts = [unit_iri(name) for name, _ in term.unit.components]
        parts = [facts.link(iri, SIKB.unprefixedUnit) or iri for iri in parts]
    lacking = []
    for iri in parts:
        labels = facts.literals(iri, SKOS.prefLabel) + facts.literals(iri, RDFS.label)
        tags = {label.lang.partition("-")[0] for label in labels}
        if "en" in tags and language not in tags:
            lacking.append(repr(facts.label(iri)))
    if not lacking:
        return term
    notice = f"no name in {lang!r} is recorded for {' or '.join(lacking)}, so the English is given"
    return term._replace(notices=(*term.notices, notice))


def _listed(years: dict[int, str]) -> str:
    return ", ".join(map(str, years))


def _words(text: str, shortest: int = _SHORTEST_WORD) -> list[str]:
    parts = (part.strip(".,?!()") for part in text.replace("-", " ").split())
    return [
        part for part in parts if key(part).replace("'", "").isalpha() and len(part) >= shortest
    ]


def _names_no_unit(compiled: Compiled, text: str) -> bool:
    """Whether it is a phrase that no unit is called, though its words may happen to be units."""
    is_phrase = len(text.split()) > 1 and bool(_words(text))
    meanings = names(compiled).find(text)
    return is_phrase and not any(compiled.facts.is_a(m.iri, SIKB.Unit) for m in meanings)


def _rivals(facts: Facts, text: str, matches: list[Match]) -> tuple[str, ...]:
    """A notice if a name fits several constants or kinds equally well."""
    ranks = [(match.quality, place(facts, match.iri)) for match in matches[:2]]
    if len(ranks) < 2 or ranks[0] != ranks[1] or ranks[0][1] == len(FIRST):
        return ()
    return (_SEVERAL.format(text),)


def _failure(compiled: Compiled, text: str, error: UnitError) -> Exception:
    """The parser's error, unless the text looks more like a name than like a unit."""
    if "://" in expand(text.strip()) and error.rule in _UNKNOWN_WORD:
        message = f"no term has the IRI {text.strip()!r}, or is mapped to it."
        return NotFoundError(message, search.near_misses(names(compiled), text))
    if _OPERATORS & set(text) or error.rule == "limit":
        return error
    units = [found for found in error.suggestions if _is_unit(compiled, found)]
    is_phrase = len(key(text).split()) > 1
    if is_phrase:
        words = _words(text, _SHORTEST_WORD if units else _SHORTEST_WORD - 1)
        is_name = not all(_is_unit_word(compiled, word) for word in words)
    else:
        is_name = error.rule in _UNKNOWN_WORD and bool(_words(text))
    if not is_name:
        return error
    suggestions = search.near_misses(names(compiled), text)
    if not is_phrase and not suggestions and error.suggestions:
        return error
    if is_phrase and error.rule == "knownSymbol":
        suggestions = list(dict.fromkeys(suggestions + units))
    return NotFoundError(f"no unit or other term is called {text!r}.", suggestions)


def _is_unit(compiled: Compiled, text: str) -> bool:
    try:
        reader(compiled).read(text)
    except UnitError:
        return False
    return True


def _is_unit_word(compiled: Compiled, word: str) -> bool:
    """Whether it is a unit, has several meanings as one, or raises one to a power."""
    base = compiled.facts.label(compiled.facts.instances(SIKB.BaseUnit)[0])
    for text in (word, f"{word} {base}", f"{base} {word}"):
        try:
            reader(compiled).read(text)
        except UnitError as error:
            if error.rule == "oneReading":
                return True
        else:
            return True
    return False
