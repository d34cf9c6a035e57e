"""Judges units, symbols and the rules themselves by what was in force on a date."""

from sikb.model.components import unit_iri
from sikb.model.unit import Unit
from sikb.rdf.ns import RULE, SIKB
from sikb.style.expressions import Judge, Verdict
from sikb.style.findings import Fault
from sikb.timeline import force
from sikb.timeline.periods import read_date
from sikb.units.symbols.lexicon import Lexicon
from sikb.units.symbols.names import WORD

_RULE = "unitOfItsTime"


class DatedJudge(Judge):
    def __init__(self, lexicon: Lexicon, date: str, lang: str) -> None:
        super().__init__(lexicon)
        read_date(date)
        self.date, self.lang = date, lang

    def dated(self, fault: Fault) -> Fault | None:
        """None if the fault's rule had not been laid down yet."""
        provision = self.facts.link(RULE + fault.rule, SIKB.firstStatedIn)
        verdict = self._in_force(provision) if provision else None
        if verdict is None or verdict.answer == "yes":
            return fault
        if verdict.answer == "no":
            return None
        return fault._replace(message=verdict.reason, certain=False)

    def _in_force(self, term: str) -> force.Verdict | None:
        return force.in_force(self.facts, term, self.date, self.lang)

    def _examine(self, text: str) -> Verdict:
        unit, faults, corrected, safe = super()._examine(text)
        if unit is None:
            return Verdict(unit, faults, corrected)
        # An ASCII stand-in such as deg is judged as the unit that it is read as.
        stand_ins = [
            self.facts.text(unit_iri(name), SIKB.asciiSymbol) for name, _ in unit.components
        ]
        parts = [] if text in self.words.abbreviations else WORD.findall(text)
        for word in dict.fromkeys([text, *parts]):
            verdict = None if word in stand_ins else self._in_force(word)
            if verdict is None:
                continue
            is_former = any(f.rule == "knownSymbol" and repr(word) in f.message for f in faults)
            if is_former:
                faults = tuple(fault for fault in faults if fault.rule != "knownSymbol")
            if verdict.answer != "yes":
                faults += (Fault(_RULE, verdict.reason, verdict.answer == "no"),)
                return Verdict(unit, faults, corrected if is_former else None, safe)
            if is_former:
                corrected = None if faults else text
        found = self._out_of_its_time(unit)
        if found:
            return Verdict(unit, (*faults, found), None)
        return Verdict(unit, faults, corrected, safe)

    def _out_of_its_time(self, unit: Unit) -> Fault | None:
        for name, _ in unit.components:
            verdict = None if name.isdigit() else self._in_force(unit_iri(name))
            if verdict and verdict.answer != "yes":
                unprefixed = unit_iri(self.lexicon.unprefixed(name))
                parts = [unprefixed, *self.facts.links(unit_iri(name), SIKB.prefix)]
                return Fault(_RULE, verdict.reason, any(map(self._is_surely_unknown, parts)))
        return None

    def _is_surely_unknown(self, iri: str) -> bool:
        """What a decision only listed may have been in use long before it."""
        verdict = self._in_force(iri)
        listings = set(self.facts.links(RULE + _RULE, SIKB.listsEarlierUsage))
        was_only_listed = not listings.isdisjoint(self.facts.links(iri, SIKB.introducedBy))
        return verdict is not None and verdict.answer == "no" and not was_only_listed
