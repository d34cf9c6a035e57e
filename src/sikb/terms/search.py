"""Finds terms by IRI, symbol or name."""

import unicodedata

from sikb.errors import InputError, NotFoundError
from sikb.graph.compiled import Compiled
from sikb.graph.names import Match, Names, key, names, place
from sikb.model.constants import home
from sikb.rdf.facts import Facts, Literal
from sikb.rdf.ns import BASE, RDF, SIKB, SKOS, expand, local_name
from sikb.units.symbols.characters import normalize

MAX_LENGTH = 1000
_MOST_SUGGESTIONS = 4
_LONGEST_STEM = 7  # Of a symbol before its subscript, as in epsilon_0.


def by_iri(facts: Facts, text: str) -> list[str]:
    """The term with this IRI, ours or a user's, or those that exactly match a peer's."""
    iri = expand(text.strip())
    if ":" not in iri or iri.startswith("_:"):
        return []
    if iri in facts and (iri.startswith(BASE) or facts.has(iri, SKOS.prefLabel)):
        return [iri]
    return sorted(facts.subjects(SKOS.exactMatch, iri), key=lambda ours: place(facts, ours))


def by_symbol(facts: Facts, text: str) -> list[str]:
    """Letter case counts. A subscript may be lowered, or have an underscore, or neither."""
    plain = normalize(text)[0].strip()
    level = unicodedata.normalize("NFKC", plain.replace("{", "").replace("}", ""))
    cuts = range(1, min(len(level), _LONGEST_STEM + 1))
    symbols = [text.strip(), plain, *(f"{level[:cut]}_{level[cut:]}" for cut in cuts)]
    if "_" in level:
        symbols.append(level)
    first, own, alternative = (
        [iri for symbol in symbols for iri in facts.subjects(predicate, Literal(symbol))]
        for predicate in (SIKB.firstMeaningOf, SIKB.symbol, SIKB.altSymbol)
    )

    def order(iri: str) -> tuple[bool, int]:
        """Many kinds share a symbol. Only the general ones, which list their units, rank high."""
        is_general = iri in own and facts.flag(iri, SIKB.listsUnits)
        return facts.is_a(iri, SIKB.QuantityKind) and not is_general, place(facts, iri)

    return sorted(dict.fromkeys(first + own + alternative), key=order)


def by_name(known: Names, text: str, cls: str | None = None) -> list[Match]:
    """In any language, whatever the case and accents. Units are the parser's to find."""
    facts = known.facts
    if cls:
        return known.find(text, lambda iri: facts.is_a(iri, cls))
    return known.find(text, lambda iri: not facts.is_a(iri, SIKB.Unit))


def near_misses(known: Names, text: str, cls: str | None = None) -> list[str]:
    """A few names that resemble the text, or hold all its words."""
    from difflib import get_close_matches

    facts = known.facts
    wanted = key(local_name(expand(text)) if ":" in text else text)
    words = wanted.split()
    if not words:
        return []
    allowed = set(facts.subjects(RDF.type, cls)) if cls else None
    longest = max(words, key=len)
    candidates: dict[str, str] = {}
    for part in (f"\n{wanted[:2]}", longest[:4], longest[-4:]):
        for match in known.holding(part):
            if allowed is None or match.iri in allowed:
                candidates.setdefault(match.key, match.iri)
    holding = sorted((name for name in candidates if set(words) <= set(name.split())), key=len)
    close = get_close_matches(wanted, candidates, 6, 0.78)
    labels = (facts.label(candidates[name]) for name in (close[:2] + holding + close)[:20])
    return list(dict.fromkeys(labels))[:_MOST_SUGGESTIONS]


def check_length(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise NotFoundError(f"a name or IRI is limited to {MAX_LENGTH} characters.")


def find_kind(compiled: Compiled, text: str) -> str:
    """The IRI of a kind of quantity, for an option such as ``--kind``. Raises InputError."""
    check_length(text)
    known, facts = names(compiled), compiled.facts
    kinds = [iri for iri in by_iri(facts, text) if facts.is_a(iri, SIKB.QuantityKind)]
    matches = [] if kinds else by_name(known, text, SIKB.QuantityKind)
    kinds += [match.iri for match in matches if match.quality == matches[0].quality]
    if len(kinds) == 1:
        return kinds[0]
    options = [facts.label(iri) for iri in kinds] or near_misses(known, text, SIKB.QuantityKind)
    remedy = f"Did you mean {' or '.join(options)}?" if options else "Give its name or its IRI."
    raise InputError(f"{text!r} is not one known kind of quantity. {remedy}")


def constants(compiled: Compiled, text: str) -> list[str]:
    """The constants that a text names, or else the one on which a unit of that name rests."""
    facts = compiled.facts
    found = by_iri(facts, text) + by_symbol(facts, text)
    if not any(facts.is_a(iri, SIKB.Constant) for iri in found):
        found += [match.iri for match in by_name(names(compiled), text, SIKB.Constant)]
    own = [iri for iri in found if facts.is_a(iri, SIKB.Constant)]
    if own:
        return own
    found += [match.iri for match in names(compiled).find(text)]
    return list(dict.fromkeys(home(facts, iri) for iri in found if facts.has(iri, SIKB.restsOn)))


def find_constant(compiled: Compiled, text: str) -> str:
    """The IRI of a constant, for an option such as ``--via``. Raises InputError."""
    check_length(text)
    facts = compiled.facts
    found = constants(compiled, text)
    if len({home(facts, iri) for iri in found}) == 1:
        return found[0]
    options = [facts.label(iri) for iri in found] or near_misses(
        names(compiled), text, SIKB.Constant
    )
    remedy = "Give one constant by its symbol or name, or a number with its unit."
    if options:
        remedy = f"Did you mean {' or '.join(options)}?"
    raise InputError(f"{text!r} is not one known constant. {remedy}")
