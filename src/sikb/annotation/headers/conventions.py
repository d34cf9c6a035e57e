"""What the graph says about headers, arranged for look-up."""

import re
from collections.abc import Hashable, Mapping
from functools import lru_cache
from typing import NamedTuple

from sikb.annotation.headers.words import WordList
from sikb.model.catalogue import KIND, Catalogue
from sikb.model.components import unit_iri
from sikb.model.unit import Unit
from sikb.rdf.ns import SIKB, SPELLING, local_name
from sikb.units.symbols.characters import fold

_LONG_WORD = 5
_WORDS = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+")


class Doubt(NamedTuple):
    """See ``sikb:HeaderDoubt``."""

    candidates: list[Unit]
    needs_cue: bool
    doubted_by: frozenset[str]
    contrasts: list[str]
    in_compounds: bool
    caution: str
    trusted_at_end: bool


def words_of(name: str) -> list[str]:
    """The words of ``AirTemp_max`` or ``Température``, in lower case and without accents."""
    words = _WORDS.findall(name) + re.findall(r"[^\W\d_]+", name)
    return list(dict.fromkeys(map(fold, words)))


def sort_of(unit: Unit) -> Hashable:
    """The dimension, which alone would not tell an angle from a ratio."""
    if unit.arbitrary:
        return unit
    return unit.vector if any(unit.vector) else frozenset(unit.trait(KIND))


class Conventions:
    def __init__(self, catalogue: Catalogue, assumed: Mapping[str, str]) -> None:
        """``assumed`` has the IRI of the unit that the user means by some spellings."""
        self.catalogue, self.assumed = catalogue, assumed
        self.facts = facts = catalogue.facts

        def listed(predicate: str) -> frozenset[str]:
            return frozenset(facts.texts(SPELLING.headers, predicate))

        self.distinctive = listed(SIKB.distinctiveText)
        self.labels = listed(SIKB.notAUnit)
        self.counted = listed(SIKB.countWord)
        self.substances = listed(SIKB.substanceWord)
        self.qualifiers = listed(SIKB.qualifierWord)
        self.unit_column_words = listed(SIKB.unitColumnWord)
        self._difference_words = listed(SIKB.differenceWord)
        self._other_date_words = listed(SIKB.otherDateWord)
        self._clock_words = listed(SIKB.clockWord)
        self.symbols = {
            text: iri
            for iri in facts.subjects(SIKB.headerSymbol)
            for text in facts.texts(iri, SIKB.headerSymbol)
        }
        self._doubts = {
            text: iri
            for iri in facts.instances(SIKB.HeaderDoubt)
            for text in facts.texts(iri, SIKB.headerText)
        }
        self.zones = {
            name: facts.text(iri, SIKB.zoneOffset) or ""
            for iri in facts.instances(SIKB.TimeZone)
            for name in facts.texts(iri, SIKB.zoneName)
        }
        """The offset of each abbreviation; empty if it has several."""
        self.cues = lru_cache(maxsize=4096)(self._find_cues)
        self._lists: dict[str, WordList] = {}
        self._cues = facts.instances(SIKB.HeaderCue)
        self._fields = facts.instances(SIKB.CalendarField)
        self._sorts = {
            cue: {sort_of(unit) for unit in self._units(cue, SIKB.cueUnit)} for cue in self._cues
        }

    def _units(self, subject: str, predicate: str) -> list[Unit]:
        return [Unit.from_iri(self.catalogue, iri) for iri in self.facts.links(subject, predicate)]

    def words(self, name: str) -> WordList:
        """The ``sikb:WordList`` of that name in the namespace of spellings."""
        if name not in self._lists:
            iri, texts = SPELLING + name, self.facts.texts
            self._lists[name] = WordList(
                texts(iri, SIKB.listedWord), texts(iri, SIKB.caseSensitiveWord)
            )
        return self._lists[name]

    def doubt(self, text: str) -> Doubt | None:
        iri = self._doubts.get(text)
        if not iri or text in self.assumed:
            return None
        facts = self.facts
        return Doubt(
            self._units(iri, SIKB.headerCandidate),
            facts.flag(iri, SIKB.needsCue),
            frozenset(facts.links(iri, SIKB.doubtedBy)),
            facts.texts(iri, SIKB.contrastsWith),
            facts.flag(iri, SIKB.alsoInCompounds),
            facts.text(iri, SIKB.caution, "en") or "",
            facts.flag(iri, SIKB.trustedAtEnd),
        )

    def _find_cues(self, name: str) -> frozenset[str]:
        words = words_of(name)
        symbol = re.match(r"[\W_]*([^\W\d_]+)(?:[\d_]\w*|[ ]\w{1,3})?\W*$", name)

        ends = set(words)
        for word in words:
            ends.update(
                part for n in range(_LONG_WORD, len(word)) for part in (word[:n], word[-n:])
            )
        met = frozenset(
            cue
            for cue in self._cues
            if not ends.isdisjoint(self.facts.texts(cue, SIKB.cueWord))
            or (symbol and symbol[1] in self.facts.texts(cue, SIKB.cueSymbol))
        )
        outweighed = {c for c in met if met.intersection(self.facts.links(c, SIKB.outweighedBy))}
        return met - outweighed - {SPELLING.cueWhole} or met

    def confirm(self, cues: frozenset[str], unit: Unit) -> bool:
        return any(sort_of(unit) in self._sorts[cue] for cue in cues)

    def often_divides(self, unit: Unit) -> bool:
        return self.confirm(frozenset(self.facts.subjects(SIKB.oftenDivides)), unit)

    def has_rare_prefix(self, unit: Unit, text: str) -> bool:
        """Only a symbol counts: nobody spells out gigatesla by accident."""
        links = self.facts.links
        if text in self.assumed:
            return False
        for name, _ in unit.components:
            if name in self.catalogue.prefixed and self.catalogue.symbols.readable(name) in text:
                prefix, named = self.catalogue.prefixed[name]
                usual = links(unit_iri(named), SIKB.usualPrefix)
                usual = usual or links(SPELLING.headers, SIKB.usualPrefix)
                if prefix not in map(local_name, usual):
                    return True
        return False

    def calendar_field(self, name: str, label: str = "") -> str | None:
        """The strptime code of the part of a date that a column holds, if it holds one."""
        facts, label = self.facts, label.strip("#-–[]() ").lower()
        for field in self._fields:
            names = facts.texts(field, SIKB.fieldName)
            named = name in names or (len(name) > 2 and re.sub("[ _]", "", fold(name)) in names)
            if named and (not label or label in facts.texts(field, SIKB.fieldLabel)):
                return facts.text(field, SIKB.fieldPattern)
        return None

    def suggests_difference(self, name: str) -> bool:
        return not self._difference_words.isdisjoint(words_of(name))

    def names_other_date(self, name: str) -> bool:
        """Whether dates under this name are those of another event, as a date of birth is."""
        return not self._other_date_words.isdisjoint(words_of(name))

    def names_clock(self, name: str) -> bool:
        """Whether times of day under this name are the row's own, unlike Sunrise or Lap time."""
        words = "|".join(map(re.escape, sorted(self._clock_words)))
        # What brackets hold, and a short word in capitals, is a zone or a format.
        rest = re.sub(r"[(\[].*|(?<=[ _])[A-Z]{2,4}$|[\W\d_]", "", name[:80])
        return bool(re.fullmatch(f"({words})*", fold(rest)))

    def is_field_label(self, text: str) -> bool:
        return any(text in self.facts.texts(field, SIKB.fieldLabel) for field in self._fields)
