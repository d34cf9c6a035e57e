"""An index of the names of terms, which spares a look-up a walk through the graph.

It is one text, since searching that is quicker than loading a table. A line holds a key, how well
it names the term, and the term's IRI; the lines of one key follow each other, the best first.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from sikb.rdf.facts import Facts
from sikb.rdf.ns import BASE, DCTERMS, RDFS, SIKB, SKOS, local_name

if TYPE_CHECKING:
    from sikb.graph.compiled import Compiled

PREFERRED, ALTERNATIVE, FOREIGN, FOREIGN_ALTERNATIVE, IDENTIFIER, REWORDED = range(6)

# Where a text has several meanings, these come first and in this order.
FIRST = (SIKB.Unit, SIKB.Constant, SIKB.Prefix, SIKB.QuantityKind, SIKB.Dimension, SIKB.Decision)

_NAMES = {
    SKOS.prefLabel: PREFERRED,
    RDFS.label: PREFERRED,
    DCTERMS.title: PREFERRED,
    SKOS.altLabel: ALTERNATIVE,
    SKOS.hiddenLabel: ALTERNATIVE,
    SIKB.itemNumber: IDENTIFIER,
}
_UNLISTED = (SIKB.Passage, SIKB.Ambiguity, SIKB.CompoundUnit)
_SEPARATORS = re.compile(r"[\s(),‐-―−-]+")
_APOSTROPHES = str.maketrans("’‘´`", "''''")


class Match(NamedTuple):
    key: str
    quality: int
    iri: str


def key(name: str) -> str:
    """Without letter case, accents, hyphens, commas or brackets."""
    name = name.casefold().translate(_APOSTROPHES)
    if not name.isascii():
        parts = unicodedata.normalize("NFKD", name)
        name = "".join(part for part in parts if not unicodedata.combining(part))
    return _SEPARATORS.sub(" ", name).strip()


def place(facts: Facts, iri: str) -> int:
    """Of a term among the meanings of one text."""
    return next((at for at, cls in enumerate(FIRST) if facts.is_a(iri, cls)), len(FIRST))


class Names:
    def __init__(self, facts: Facts, text: str | None = None) -> None:
        """``text`` is that of an earlier index."""
        self.facts = facts
        self._fillers = set(facts.texts(SIKB.english, SIKB.fillerWord))
        self._inverters = set(facts.texts(SIKB.english, SIKB.invertingWord))
        self.text = self._compile() if text is None else text

    def find(self, name: str, is_wanted: Callable[[str], bool] = bool) -> list[Match]:
        """The wanted terms of this name; failing that, those whose English name it rewords."""
        for wanted in (key(name), self._gist(key(name))):
            if matches := [match for match in self._under(wanted) if is_wanted(match.iri)]:
                return matches
        return []

    def holding(self, part: str) -> Iterator[Match]:
        """Every name in which a text stands."""
        at = self.text.find(part) if part else -1
        while at >= 0:
            start, end = self.text.rfind("\n", 0, at + 1) + 1, self.text.find("\n", at + 1)
            if end < 0:
                return
            name, quality, iri = self.text[start:end].split("\t")
            if int(quality) != REWORDED and part.strip("\n") in name:
                yield Match(name, int(quality), iri)
            at = self.text.find(part, end)

    def _under(self, wanted: str) -> list[Match]:
        opening = f"\n{wanted}\t"
        matches = []
        at = self.text.find(opening)
        while at >= 0 and self.text.startswith(opening, at):
            end = self.text.index("\n", at + 1)
            quality, iri = self.text[at + len(opening) : end].split("\t")
            matches.append(Match(wanted, int(quality), iri))
            at = end
        return matches

    def _gist(self, name: str) -> str:
        """One form for "mass of the electron" and "electron's mass". Word order still counts."""
        words = [word for word in name.split() if word not in self._fillers]
        turn = next((at for at, word in enumerate(words) if word in self._inverters), None)
        if turn is not None:
            words = words[turn + 1 :] + words[:turn]
        stems = (word.replace("'", "") for word in words)
        return "~" + " ".join(stem.removesuffix("s") if len(stem) > 3 else stem for stem in stems)

    def _compile(self) -> str:
        facts = self.facts
        best: dict[tuple[str, str], int] = {}
        for iri, name, quality in _names(facts):
            plain = key(name)
            keys = {plain: quality}
            if quality < FOREIGN and not facts.is_a(iri, SIKB.Unit):
                keys[self._gist(plain)] = REWORDED
            for found, rating in keys.items():
                best[found, iri] = min(rating, best.get((found, iri), rating))
        places = {iri: place(facts, iri) for iri in {iri for _, iri in best}}

        def order(item: tuple[tuple[str, str], int]) -> tuple[str, bool, int, int, bool]:
            (found, iri), rating = item
            is_obscure = not facts.has(iri, SIKB.symbol)
            return found, places[iri] == len(FIRST), rating, places[iri], is_obscure

        lines = sorted(best.items(), key=order)
        return "".join(f"\n{found}\t{rating}\t{iri}" for (found, iri), rating in lines) + "\n"


def _names(facts: Facts) -> Iterator[tuple[str, str, int]]:
    """Units are the parser's to find, and are here for suggestions: prefixed ones in English."""
    unlisted = {iri for cls in _UNLISTED for iri in facts.instances(cls)}
    for predicate, quality in _NAMES.items():
        for iri in facts.subjects(predicate):
            if iri.startswith("_:") or iri in unlisted:
                continue
            is_prefixed = facts.is_a(iri, SIKB.PrefixedUnit)
            for text, _, lang in facts.literals(iri, predicate):
                if lang.partition("-")[0] in ("", "en"):
                    yield iri, text, quality
                elif not is_prefixed:
                    yield iri, text, quality + FOREIGN
            if not is_prefixed and (iri.startswith(BASE) or facts.has(iri, SKOS.prefLabel)):
                yield iri, local_name(iri), IDENTIFIER


def _load(compiled: Compiled) -> Names:
    text = compiled.cached("names", lambda: Names(compiled.facts).text.encode())
    return Names(compiled.facts, text.decode())


def names(compiled: Compiled) -> Names:
    return compiled.keep(_load)
