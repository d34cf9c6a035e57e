"""All that the parser knows about words. Every entry comes from the graph."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sikb.model.catalogue import Catalogue
from sikb.model.components import Components, is_added, unit_iri
from sikb.model.dimension import Vector
from sikb.model.exact import Power
from sikb.model.notation import in_one_line
from sikb.rdf.facts import kept
from sikb.rdf.ns import DCTERMS, RULE, SIKB, SKOS
from sikb.units.symbols.characters import normalize
from sikb.units.symbols.names import WORD, Keep, Phrases, grammar, unit_names


def _plain(symbol: str) -> str:
    return symbol if symbol.isascii() else normalize(symbol)[0]


class Lexicon:
    def __init__(self, catalogue: Catalogue, keep: Keep) -> None:
        self._keep = keep
        self.catalogue = catalogue
        self.facts = facts = catalogue.facts
        symbols = catalogue.symbols
        self.readings = {_plain(s): r for s, r in reversed(symbols.readings.items())}
        self.ambiguities = {_plain(s): a for s, a in symbols.ambiguities.items()}
        self.abbreviations = {_plain(s): n for s, n in symbols.abbreviations.items()}
        self.prefixes = symbols.prefixes
        self.ordinary_words = set(facts.texts(SIKB.grammar, SIKB.ordinaryWord))
        self.prepositions = symbols.prepositions
        self.substances = {
            word
            for holder in facts.subjects(SIKB.substanceWord)
            for word in facts.texts(holder, SIKB.substanceWord)
        }
        self.needs_dot = set(map(catalogue.name, facts.subjects(SIKB.needsDot)))
        self.not_multiplied_by = {
            catalogue.name(iri): facts.links(iri, SIKB.notMultipliedBy)
            for iri in facts.subjects(SIKB.notMultipliedBy)
        }
        self.rarely_prefixed = set(self._rarely_prefixed())

        self.long_symbols: dict[str, list[str]] = {}
        """Symbols that hold spaces, digits or signs, by their first word and longest first."""
        spellings = {**self.readings, **self.ambiguities, **self.abbreviations}
        for symbol in sorted((s for s in spellings if not s.isalpha()), key=len, reverse=True):
            word = WORD.match(symbol)
            if word and word[0] != symbol:
                self.long_symbols.setdefault(word[0], []).append(symbol)

        self.solid = set(self._solid())
        """The products that people run together, unprefixed and in the order of writing."""
        self.rivals = dict(self._rivals())
        """Symbols that are also such a product, as ms⁻¹ is, by symbol and exponent."""

        self.wary_of_spaces = {
            symbol
            for symbol in self.prefixes.keys() & self.readings.keys()
            if not facts.is_a(unit_iri(self.readings[symbol].unit), SIKB.SIUnit)
        }
        """The symbols after which a space need not multiply, as in h Pa."""
        self.plain: dict[str, Any] = {}
        """What the shortcut has found out about each symbol with its exponent."""

    def _rarely_prefixed(self) -> Iterator[str]:
        """A rare prefix before a unit that takes every prefix, and is not known to be given it."""
        facts, catalogue = self.facts, self.catalogue
        rare = {iri: name for name, iri in catalogue.prefixes.items() if facts.flag(iri, SIKB.rare)}
        for name, iri in catalogue.named.items():
            if not is_added(name) and facts.flag(iri, SIKB.takesPrefixes):
                given = facts.links(iri, SIKB.usualPrefix) + facts.links(iri, SIKB.occasionalPrefix)
                yield from (head + name for prefix, head in rare.items() if prefix not in given)

    def _rivals(self) -> Iterator[tuple[tuple[str, Power], Components]]:
        for components in sorted(self.solid):
            joined = "".join(self.catalogue.symbols.readable(name) for name, _ in components)
            if joined in self.readings:
                yield (joined, components[-1][1]), components

    def _solid(self) -> Iterator[Components]:
        for iri in self.facts.subjects(SIKB.runTogether):
            components = in_one_line(self.catalogue, self.catalogue.components(iri))
            yield tuple((self.unprefixed(name), exponent) for name, exponent in components)

    @cached_property
    def named_quotients(self) -> dict[Components, str]:
        """The non-SI units that are another name for a compound, by its components."""
        facts, catalogue = self.facts, self.catalogue
        return {
            catalogue.components(definition): name
            for name, iri in catalogue.named.items()
            for definition in facts.links(iri, SIKB.definedAs)
            if facts.is_a(iri, SIKB.NonSIUnit) and not facts.has(iri, SIKB.multiplier)
        }

    @cached_property
    def names(self) -> Phrases:
        return unit_names(self.catalogue, self._keep)

    @cached_property
    def grammar(self) -> Phrases:
        return grammar(self.catalogue)

    @cached_property
    def by_lower_case(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for symbol in {**self.readings, **self.abbreviations}:
            found.setdefault(symbol.lower(), []).append(symbol)
        return found

    @cached_property
    def prefix_spellings(self) -> list[tuple[str, str, bool]]:
        """Each prefix's local name with a symbol or name of it, and whether that is a name."""
        return [(reading.unit, symbol, False) for symbol, reading in self.prefixes.items()] + [
            (name, label, True)
            for name, iri in self.catalogue.prefixes.items()
            for label in dict.fromkeys(self.facts.texts(iri, SKOS.prefLabel))
        ]

    def spelt(self, symbol: str) -> str | None:
        """The unit that has this symbol or abbreviation."""
        reading = self.readings.get(symbol)
        return reading.unit if reading else self.abbreviations.get(symbol)

    @kept
    def label(self, name: str) -> str:
        return self.facts.label(unit_iri(name))

    def unprefixed(self, name: str) -> str:
        return self.catalogue.split_prefix(name)[1]

    def takes_substance(self, vector: Vector) -> bool:
        """Whether a substance may follow a unit of this dimension, as carbon does in g C."""
        amounts = self.facts.links(SIKB.grammar, SIKB.takesSubstance)
        return self.catalogue.dimensions.iri(vector) in amounts

    def cite(self, reason: str, rule: str) -> str:
        """The reason, with the place where the rule is stated."""
        return reason + self.citation(rule)

    @kept
    def citation(self, rule: str) -> str:
        source = self.facts.link(RULE + rule, DCTERMS.source)
        return f" ({self.facts.label(source)})" if source else ""
