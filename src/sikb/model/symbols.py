"""Every symbol that the graph gives a unit, with and without prefixes, and what it is read as."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import chain, filterfalse
from typing import TYPE_CHECKING, NamedTuple

from sikb.model import assumptions
from sikb.model.components import is_added, split_added
from sikb.rdf.facts import kept
from sikb.rdf.ns import SIKB

if TYPE_CHECKING:
    from sikb.model.catalogue import Catalogue


class Reading(NamedTuple):
    unit: str
    """The name of a unit or a prefix."""
    informal: bool = False


class Ambiguity(NamedTuple):
    candidates: tuple[str, ...]
    """IRIs."""
    default: str | None
    note: str | None


class Symbols:
    """A whole symbol beats a prefixed one, and a proper symbol beats an informal one."""

    def __init__(self, catalogue: Catalogue, assumed: Mapping[str, str]) -> None:
        self._facts, self._name = catalogue.facts, catalogue.name
        self._named, self._prefixed = catalogue.named, catalogue.prefixed
        facts = catalogue.facts
        self.prefixes = {
            symbol: Reading(name, predicate != SIKB.symbol)
            for name, iri in catalogue.prefixes.items()
            for predicate in (SIKB.symbol, SIKB.asciiSymbol)
            for symbol in facts.texts(iri, predicate)
        }
        self.ambiguities = {
            spelling: Ambiguity(
                tuple(facts.links(iri, SIKB.candidate)),
                facts.link(iri, SIKB.readAs),
                facts.text(iri, SIKB.caution, "en"),
            )
            for iri in facts.instances(SIKB.Ambiguity)
            for spelling in facts.texts(iri, SIKB.spelling)
        }
        self.prepositions = set(facts.texts(SIKB.grammar, SIKB.preposition))
        self.readings: dict[str, Reading] = {}
        for symbol, reading in self._all():
            self.readings.setdefault(symbol, reading)
        self.abbreviations = {
            symbol: catalogue.name(iri)
            for iri in facts.subjects(SIKB.informalSymbol)
            if not facts.has(iri, SIKB.takesPrefixes) and catalogue.is_unit(iri)
            for symbol in facts.texts(iri, SIKB.informalSymbol)
        }
        """Informal symbols of compound or prefixed units, such as mph, with their local names."""
        for spelling, ambiguity in self.ambiguities.items():
            self._read_by_default(spelling, ambiguity)
        for symbol in self.abbreviations:
            self.readings.pop(symbol, None)
        self.assumed = assumptions.settled(catalogue, self, assumed)
        """The spellings that the user has settled, with the names of their units."""
        for spelling, name in self.assumed.items():
            self._settle(spelling, name)

    def _unit_of(self, symbol: str) -> str | None:
        reading = self.readings.get(symbol)
        return reading.unit if reading else None

    def _read_by_default(self, spelling: str, ambiguity: Ambiguity) -> None:
        """An ambiguous spelling is read as its default meaning, or else not at all."""
        default = self._name(ambiguity.default) if ambiguity.default else ""
        if default in self._named or default in self._prefixed:
            if self._unit_of(spelling) != default:
                self.readings[spelling] = Reading(default, True)
            return
        self.readings.pop(spelling, None)
        self.abbreviations.pop(spelling, None)
        if default:
            self.abbreviations[spelling] = default

    def _settle(self, spelling: str, name: str) -> None:
        for table in (self.ambiguities, self.abbreviations, self.readings):
            table.pop(spelling, None)
        if name in self._named or name in self._prefixed:
            self.readings[spelling] = Reading(name)
        else:
            self.abbreviations[spelling] = name

    @kept
    def _own(self, name: str) -> list[tuple[str, bool]]:
        iri = self._named[name]
        return [
            (unicodedata.normalize("NFC", symbol), predicate not in (SIKB.symbol, SIKB.altSymbol))
            for predicate in (SIKB.symbol, SIKB.altSymbol, SIKB.asciiSymbol, SIKB.informalSymbol)
            for symbol in self._facts.texts(iri, predicate)
        ]

    def _prefixable(self, name: str) -> list[tuple[str, bool]]:
        own = self._own(name)
        if special := self._facts.text(self._named[name], SIKB.prefixableSymbol):
            return [(special, False), *(entry for entry in own if entry[0].isalpha())]
        # A second symbol that is also a prefix would turn "mu" into a millidalton.
        return own[:1] + [entry for entry in own[1:] if entry[0] not in self.prefixes]

    def _all(self) -> Iterator[tuple[str, Reading]]:
        """Symbols with their readings, the stronger claims first."""
        whole = [(s, Reading(name, bad)) for name in self._named for s, bad in self._own(name)]
        yielding = {self._name(iri) for iri in self._facts.subjects(SIKB.yieldsSymbolTo)}
        yield from sorted(whole, key=lambda entry: (entry[1].informal, entry[1].unit in yielding))
        heads: dict[str, list[tuple[str, bool]]] = {}
        for symbol, (prefix, informal) in self.prefixes.items():
            heads.setdefault(prefix, []).append((symbol, informal))
        tails = {name: self._prefixable(name) for name in {u for _, u in self._prefixed.values()}}
        later = []
        for name, (prefix, unit) in self._prefixed.items():
            for head, informal_head in heads.get(prefix, ()):
                for tail, informal_tail in tails[unit]:
                    if informal_head or informal_tail:
                        later.append((head + tail, Reading(name, True)))
                    else:
                        yield head + tail, Reading(name)
        yield from later

    @kept
    def of(self, name: str) -> list[str]:
        """A unit's symbols, the proper one first, whether or not they are read as that unit."""
        if name in self._named:
            iri = self._named[name]
            informal = self._facts.texts(iri, SIKB.informalSymbol)
            return [symbol for symbol, _ in self._own(name) if symbol not in informal]
        prefix, unit = self._prefixed[name]
        informal = self._facts.texts(self._named[unit], SIKB.informalSymbol)
        return [
            head + tail
            for tail, _ in self._prefixable(unit)
            if tail not in informal
            for head, reading in self.prefixes.items()
            if reading.unit == prefix
        ]

    @cached_property
    def _phrases(self) -> dict[str, list[str]]:
        """The spellings that look like products or quotients, by each of their beginnings."""
        found: dict[str, list[str]] = {}
        spellings = chain(self.readings, self.abbreviations, self.ambiguities)
        for spelling in filterfalse(str.isalpha, spellings):
            for place, character in enumerate(spelling):
                if character in " /":
                    found.setdefault(spelling[:place], []).append(spelling)
        return found

    def misleads(self, text: str, parts: list[str], name: str) -> bool:
        """Whether the parts, as joined in the text, spell another unit: oz t is the troy ounce."""
        return any(
            spelling in text and spelling not in parts and self.abbreviations.get(spelling) != name
            for part in parts
            for spelling in self._phrases.get(part, ())
        )

    def readable(self, name: str, ascii_only: bool = False) -> str:
        """The first of a unit's symbols that is read back as that unit, or else its local name."""
        for symbol in self.of(name):
            if symbol in self.assumed:  # Whoever reads it may not assume the same.
                continue
            if self._unit_of(symbol) == name and (symbol.isascii() or not ascii_only):
                return symbol
        return split_added(name)[1] if is_added(name) else name
