"""Says why a word is no unit, and what to write for it."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from sikb.model import notation
from sikb.model.components import NO_COMPONENTS, unit_iri
from sikb.model.exact import Exact
from sikb.model.symbols import Ambiguity
from sikb.model.typography import TO_SUPERSCRIPT
from sikb.rdf.ns import SIKB
from sikb.units.symbols import solid
from sikb.units.symbols.characters import fold
from sikb.units.symbols.lexicon import Lexicon


class Diagnosis(NamedTuple):
    rule: str
    reason: str
    suggestions: list[str]


def ambiguous(lexicon: Lexicon, word: str, ambiguity: Ambiguity, prefix: str = "") -> Diagnosis:
    catalogue = lexicon.catalogue
    iris = [unit_iri(prefix + catalogue.name(iri)) for iri in ambiguity.candidates]
    iris = [iri for iri in iris if not prefix or catalogue.name(iri) in catalogue]
    meanings = " or the ".join(lexicon.facts.label(iri) for iri in iris)
    reason = f"{word!r} may mean the {meanings}" if len(iris) > 1 else f"{word!r} is not one unit"
    if ambiguity.note:
        reason += f". {ambiguity.note.rstrip('.')}"
    symbols = [notation.symbol(catalogue, catalogue.components(iri)) for iri in iris]
    spellings = [lexicon.facts.label(unit_iri(s)) if unit_iri(s) in iris else s for s in symbols]
    return Diagnosis("oneReading", reason, spellings)


def diagnose(lexicon: Lexicon, word: str) -> Diagnosis:
    if "\ufffd" in word:
        reason = "a character was lost in decoding; it may have been ° or μ. Type the unit again"
        return Diagnosis("damagedText", reason, [])
    if products := solid.customary(lexicon, word):
        reason = f"the exponent after {word!r} may be meant for one symbol or for all"
        return Diagnosis("productSign", reason, [notation.spaced(lexicon.catalogue, products[0])])
    recased = _recased(lexicon, word)
    is_plural = len(word) > 2 and word.endswith("s") and word[:-1] in lexicon.readings
    found = next(_prefix_faults(lexicon, word), None)
    if found and (found.rule != "onePrefix" or not (recased or is_plural)):
        may_be_a_slip = found.rule in ("prefixNeedsUnit", "prefixNotTaken")
        return found._replace(suggestions=found.suggestions + recased) if may_be_a_slip else found
    if is_plural:
        return Diagnosis("noPlural", "a symbol has no plural", [word[:-1]])
    if recased:
        return Diagnosis("letterCase", f"{word!r} is no symbol in this letter case", recased)
    import difflib

    folded = fold(word)
    close = difflib.get_close_matches(folded, lexicon.names.with_initial_of(folded), 3, 0.8)
    names = (lexicon.names[key].units[0] for key in close)
    suggestions = list(dict.fromkeys(lexicon.label(name) for name in names))
    reason = f"{word!r} is no known symbol or name"
    if not suggestions and solid.quotients(lexicon, word, 1):
        return Diagnosis("productSign", reason + "; factors need a space or a dot between them", [])
    return Diagnosis("knownSymbol", reason, suggestions)


def _recased(lexicon: Lexicon, word: str) -> list[str]:
    lower = word.lower()
    found = list(lexicon.by_lower_case.get(lower, ()))
    if len(word) <= 5 and not found:
        variants = map("".join, product(*((letter, letter.upper()) for letter in lower)))
        found = [variant for variant in variants if solid.customary(lexicon, variant)]
    changes = {s: sum(a != b for a, b in zip(s, word, strict=False)) for s in sorted(found)}

    def is_likely(symbol: str) -> bool:
        """For Kg the kilogram is, and the kilogauss is not; for mhz both mHz and MHz are."""
        reading = lexicon.readings.get(symbol)
        is_si = reading and lexicon.facts.is_a(unit_iri(reading.unit), SIKB.SIUnit)
        return bool(is_si) or changes[symbol] == min(changes.values())

    return sorted(filter(is_likely, changes), key=changes.__getitem__)[:4]


def heads(lexicon: Lexicon, word: str) -> Iterator[tuple[str, str]]:
    """The prefixes with which a word may start, by symbol or by name, each with the rest."""
    for prefix, spelling, is_name in lexicon.prefix_spellings:
        if (word.lower() if is_name else word).startswith(spelling):
            yield prefix, word[len(spelling) :]


def unit_for(lexicon: Lexicon, word: str) -> str | None:
    if reading := lexicon.readings.get(word):
        return reading.unit
    entry = lexicon.names.whole(word)
    return entry.units[0] if entry and entry.units else None


def _prefix_faults(lexicon: Lexicon, word: str) -> Iterator[Diagnosis]:
    catalogue = lexicon.catalogue
    for prefix, rest in heads(lexicon, word):
        entry = lexicon.names.whole(rest)
        ambiguity = lexicon.ambiguities.get(rest) or (entry.ambiguity if entry else None)
        if not rest:
            yield Diagnosis("prefixNeedsUnit", f"the prefix {prefix} needs a unit", [])
        elif ambiguity and any(
            prefix + catalogue.name(c) in catalogue for c in ambiguity.candidates
        ):
            yield ambiguous(lexicon, word, ambiguity, prefix)
        elif name := unit_for(lexicon, rest):
            yield _before_unit(lexicon, word, prefix, name)


def _before_unit(lexicon: Lexicon, word: str, prefix: str, name: str) -> Diagnosis:
    """Why a prefix and a unit do not make this word a unit."""
    catalogue = lexicon.catalogue
    if prefix + name in catalogue:
        proper = catalogue.symbols.readable(prefix + name)
        return Diagnosis("knownSymbol", f"{word!r} is no known symbol or name", [proper])
    if name not in catalogue.prefixed:
        taken = f"no prefix {prefix}" if catalogue.prefixes_of(name) else "no prefix"
        reason = f"the {lexicon.label(name)} takes {taken}"
        return Diagnosis("prefixNotTaken", reason, _with_power_of_ten(lexicon, prefix, name))
    unit = lexicon.unprefixed(name)
    scale = catalogue.prefix_scale(prefix).times(catalogue.atom(name).scale)
    same = _abbreviated(lexicon, word) or _with_scale(lexicon, unit, scale)
    if name in catalogue.named:
        return Diagnosis("prefixOnGram", f"prefixes go on the {unit}, not on the {name}", same)
    return Diagnosis("onePrefix", "a unit takes one prefix, not two", same)


def _with_power_of_ten(lexicon: Lexicon, prefix: str, name: str) -> list[str]:
    catalogue = lexicon.catalogue
    iri = catalogue.prefixes[prefix]
    if name == NO_COMPONENTS or not lexicon.facts.is_a(iri, SIKB.SIPrefix):
        return []
    exponent = (lexicon.facts.text(iri, SIKB.exponent) or "").translate(TO_SUPERSCRIPT)
    return [f"(10{exponent} {catalogue.symbols.readable(name)})"]


def _abbreviated(lexicon: Lexicon, word: str) -> list[str]:
    """The proper symbol where the word starts with an abbreviation of a prefix, as mcg does."""
    return [
        lexicon.catalogue.symbols.readable(prefix + name)
        for prefix, iri in lexicon.catalogue.prefixes.items()
        for short in lexicon.facts.texts(iri, SIKB.informalSymbol)
        if word.startswith(short) and (name := unit_for(lexicon, word[len(short) :]))
        if prefix + name in lexicon.catalogue
    ]


def _with_scale(lexicon: Lexicon, unit: str, scale: Exact) -> list[str]:
    catalogue = lexicon.catalogue
    multiples = [prefix + unit for prefix in ["", *catalogue.prefixes_of(unit)]]
    return [catalogue.symbols.readable(n) for n in multiples if catalogue.atom(n).scale == scale]
