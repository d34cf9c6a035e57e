"""Reads a unit together with the bracket that says which one is meant: gal (US), day (sidereal)."""

import re
from typing import NamedTuple

from sikb.model.components import unit_iri
from sikb.model.naming import LABELS
from sikb.model.symbols import Ambiguity
from sikb.units.symbols.lexicon import Lexicon

_QUALIFIED = re.compile(r"([^()\[\]/·*^]{1,40}?) ?\(([^()]{1,30})\)")
_STOP_AFTER_LETTER = re.compile(r"(?<=[^\W\d])\.")


class Qualified(NamedTuple):
    name: str
    end: int


class _Head(NamedTuple):
    """What stands before the bracket."""

    units: list[str]
    """The units that it may mean."""
    spellings: list[str]
    """The ways to write it: for gal, gallon too."""


def match(lexicon: Lexicon, text: str, start: int) -> Qualified | None:
    """The one unit that the words here and the bracket after them spell, if there is one."""
    found = _QUALIFIED.match(text, start)
    head = _head(lexicon, found[1]) if found else None
    if found is None or head is None:
        return None
    qualifier = _STOP_AFTER_LETTER.sub("", found[2].strip()).replace(",", ".")
    units = _spelt_with(lexicon, head, qualifier) or _described_by(lexicon, head, qualifier)
    return Qualified(units.pop(), found.end()) if len(units) == 1 else None


def _head(lexicon: Lexicon, written: str) -> _Head | None:
    ambiguity, unit = lexicon.ambiguities.get(written), lexicon.spelt(written)
    if ambiguity is None and unit is None:
        entry = lexicon.names.whole(written)
        if entry is None:
            return None
        ambiguity, unit = entry.ambiguity, next(iter(entry.units), None)
    if ambiguity:
        units = [lexicon.catalogue.name(iri) for iri in ambiguity.candidates]
        return _Head(units, [written, *_spellings(lexicon, ambiguity)])
    if unit is None or unit not in lexicon.catalogue:
        return None
    return _Head([unit], [written, lexicon.label(unit), *lexicon.catalogue.symbols.of(unit)])


def _spellings(lexicon: Lexicon, ambiguity: Ambiguity) -> list[str]:
    return [spelling for spelling, other in lexicon.ambiguities.items() if other == ambiguity]


def _spelt_with(lexicon: Lexicon, head: _Head, qualifier: str) -> set[str]:
    """The units that have the two as one symbol or name: US gal, mm Hg, Btu_IT, troy ounce."""
    units: set[str | None] = set()
    for spelling in head.spellings:
        phrases = [f"{qualifier} {spelling}", f"{spelling} {qualifier}"]
        symbols = [*phrases, f"{spelling} ({qualifier})", f"{spelling}({qualifier})"]
        if len(qualifier) > 1:  # One letter proves nothing: m (e) is no electron mass.
            symbols.append(f"{spelling}_{qualifier}")
        units.update(map(lexicon.spelt, symbols))
        for entry in filter(None, map(lexicon.names.whole, phrases)):
            units.update(entry.units)
    return {unit for unit in units if unit}


def _described_by(lexicon: Lexicon, head: _Head, qualifier: str) -> set[str]:
    """Those of the head's units that have all the qualifier's words in one of their names."""
    words = _words(qualifier)
    return {
        unit
        for unit in head.units
        for predicate in LABELS
        for label in lexicon.facts.texts(unit_iri(unit), predicate, "en")
        if len(qualifier) > 1 and words <= _words(label)
    }


def _words(phrase: str) -> set[str]:
    return set(phrase.lower().replace("-", " ").split())
