"""Finds the names of units, and the words that join them, in any of the graph's languages."""

import hashlib
import marshal
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from sikb.model.catalogue import Catalogue
from sikb.model.components import unit_iri
from sikb.model.naming import LABELS
from sikb.model.symbols import Ambiguity
from sikb.model.typography import SUPERSCRIPTS
from sikb.rdf.facts import Facts
from sikb.rdf.ns import SIKB
from sikb.units.symbols import characters
from sikb.units.symbols.characters import fold, normalize

WORD = re.compile(rf"[^\s\d{SUPERSCRIPTS}·*×/^().,;:=+_√½\[\]{{}}<>-]+")
_GAP = re.compile(r" +|[-_·]")
_HEAD = 4  # The letters that choose a part of the index. Fewer would put "mile" with "milli".
_GRAMMAR = (
    SIKB.perWord,
    SIKB.squareBefore,
    SIKB.squareAfter,
    SIKB.cubeBefore,
    SIKB.cubeAfter,
    SIKB.powerWords,
    SIKB.reciprocalWord,
    SIKB.reciprocalAfter,
    SIKB.productWord,
)


class Entry(NamedTuple):
    """What a phrase means: some units, or an ambiguity, or a role in the grammar."""

    rank: int
    spellings: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    ambiguity: Ambiguity | None = None
    role: str = ""


Keep = Callable[[str, Callable[[], bytes]], bytes]
"""Gives the bytes that an earlier run kept under a name, or else makes and keeps them."""


class _Part(NamedTuple):
    """The phrases that start alike, in plain tuples, which marshal can store."""

    entries: dict[str, tuple[Any, ...]]
    starts: set[str]


class Match(NamedTuple):
    entry: Entry
    key: str
    end: int
    words: tuple[str, ...]
    """As they were written."""

    @property
    def is_recased(self) -> bool:
        """Whether their capitals are those of none of the entry's spellings."""
        known = (_capitals(_words(phrase)) for phrase in self.entry.spellings)
        return _capitals(self.words) not in known


def _words(phrase: str) -> list[str]:
    return _GAP.split(normalize(phrase)[0])


def _capitals(words: Iterable[str]) -> list[list[int]]:
    return [[place for place, letter in enumerate(word) if letter.isupper()] for word in words]


class Phrases:
    """Matches the longest phrase, whatever its case, accents, hyphens and plural endings."""

    def __init__(self, facts: Facts) -> None:
        self._endings = list(dict.fromkeys(facts.texts(SIKB.grammar, SIKB.pluralEnding)))
        self._accented = set(facts.texts(SIKB.grammar, SIKB.accentMatters))
        self._parts: dict[str, _Part] = {}
        self._packed: dict[str, bytes] = {}
        """The parts that were loaded and have not been needed yet."""

    def dump(self) -> bytes:
        return marshal.dumps({i: marshal.dumps(tuple(part)) for i, part in self._parts.items()})

    def load(self, data: bytes) -> None:
        self._packed = marshal.loads(data)

    def _part(self, key: str) -> _Part:
        head = key[:_HEAD]
        if head not in self._parts:
            packed = self._packed.get(head)
            self._parts[head] = _Part(*marshal.loads(packed)) if packed else _Part({}, set())
        return self._parts[head]

    def begins_phrase(self, key: str) -> bool:
        return key in self._part(key).starts

    def with_initial_of(self, key: str) -> list[str]:
        """The keys of the units whose names start with the same letter."""
        heads = [head for head in self._packed if head[:1] == key[:1]]
        return [other for head in heads for other in self._part(head).entries if self[other].units]

    def __contains__(self, key: str) -> bool:
        return key in self._part(key).entries

    def __getitem__(self, key: str) -> Entry:
        rank, spellings, units, ambiguity, role = self._part(key).entries[key]
        return Entry(rank, spellings, units, Ambiguity(*ambiguity) if ambiguity else None, role)

    def __setitem__(self, key: str, entry: Entry) -> None:
        rank, spellings, units, ambiguity, role = entry
        self._part(key).entries[key] = rank, spellings, units, tuple(ambiguity or ()), role

    def _key(self, word: str) -> str:
        """Accents are dropped, except from words that would then be other words."""
        word = word.lower()
        return word if word.isascii() or word in self._accented else fold(word)

    def add(self, phrase: str, entry: Entry) -> None:
        """The lower rank wins a phrase. Units of equal rank share it."""
        words = [self._key(word) for word in ([phrase] if phrase.isalpha() else _words(phrase))]
        key = " ".join(words)
        for count in range(1, len(words)):
            start = " ".join(words[:count])
            self._part(start).starts.add(start)
        if key not in self or entry.rank < self[key].rank:
            self[key] = entry._replace(spellings=(phrase,))
            return
        known = self[key]
        if entry.rank == known.rank or entry.units == known.units:
            units = tuple(dict.fromkeys(known.units + entry.units))
            spellings = (*known.spellings, phrase)
            self[key] = known._replace(units=units, spellings=spellings)

    def whole(self, text: str) -> Entry | None:
        """The entry for all of the text."""
        found = self.match(text, 0)
        return found.entry if found and found.end == len(text) else None

    def match(self, text: str, start: int) -> Match | None:
        best = None
        heads = [""]  # The keys of the phrases begun so far, each with its space.
        written: list[str] = []
        word = WORD.match(text, start)
        while word and heads:
            written.append(word[0])
            keys = [head + form for head in heads for form in self._forms(word[0])]
            key = next((key for key in keys if key in self), None)
            if key:
                best = Match(self[key], key, word.end(), tuple(written))
            heads = [key + " " for key in keys if self.begins_phrase(key)]
            gap = _GAP.match(text, word.end())
            word = WORD.match(text, gap.end()) if gap else None
        return best

    def _forms(self, word: str) -> list[str]:
        """The keys of a word and of its singulars."""
        lower = word.lower()
        singulars = [lower[: -len(ending)] for ending in self._endings if lower.endswith(ending)]
        forms = [lower, *singulars]
        return forms if lower.isascii() else [self._key(form) for form in forms]


def grammar(catalogue: Catalogue) -> Phrases:
    facts = catalogue.facts
    phrases = Phrases(facts)
    for role in _GRAMMAR:
        for phrase in facts.texts(SIKB.grammar, role):
            phrases.add(phrase, Entry(0, role=role))
    return phrases


def unit_names(catalogue: Catalogue, keep: Keep) -> Phrases:
    """Reading every label takes longer than all the rest of a command, so their index is kept."""
    code = b"".join(Path(file).read_bytes() for file in (__file__, characters.__file__))
    version = hashlib.sha256(code + ascii(catalogue.symbols.assumed).encode()).hexdigest()[:16]
    phrases = Phrases(catalogue.facts)
    phrases.load(keep(f"names-{version}", lambda: _index(catalogue).dump()))
    return phrases


def _is_word(spelling: str) -> bool:
    """Shorter or capitalized, it is a symbol."""
    return len(spelling) > 2 and spelling.islower()


def _index(catalogue: Catalogue) -> Phrases:
    facts = catalogue.facts
    phrases = Phrases(facts)
    for spelling, ambiguity in catalogue.symbols.ambiguities.items():
        if _is_word(spelling):
            phrases.add(spelling, Entry(0, ambiguity=ambiguity))
    for spelling, name in catalogue.symbols.assumed.items():
        if _is_word(spelling):
            phrases.add(spelling, Entry(0, units=(name,)))
    atoms = {**catalogue.named, **catalogue.prefixed}
    ranked = list(enumerate(LABELS, 1))
    for name in [*atoms, *map(catalogue.name, facts.instances(SIKB.CompoundUnit))]:
        # A compound's preferred name is built by the grammar, and is read by it too.
        for rank, predicate in ranked if name in atoms else ranked[1:]:
            entry = Entry(rank, units=(name,))
            for label in dict.fromkeys(facts.texts(unit_iri(name), predicate)):
                phrases.add(label, entry)
    return phrases
