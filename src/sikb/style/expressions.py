"""Judges the text of one unit."""

import re
from functools import lru_cache
from typing import NamedTuple

from sikb.errors import UnitError
from sikb.model.unit import Unit
from sikb.rdf.facts import kept
from sikb.rdf.ns import RULE
from sikb.style.findings import Fault
from sikb.style.respelling import Respeller
from sikb.style.words import plain, words
from sikb.units.symbols.lexicon import Lexicon
from sikb.units.symbols.names import WORD
from sikb.units.symbols.parser import parse

_MOST_REPAIRS = 4
# For these the parser can only guess at what was meant.
_GUESSED = ("knownSymbol", "prefixNeedsUnit", "prefixNotTaken", "oneReading", "letterCase")
_OF_NO_RULE = ("oneReading", "gloss")
_OTHER_PRODUCT_SIGN = re.compile(r"(?<![*\d])[*×.](?=[^\W\d])|(?<=\d)[*×](?=[^\W\d])")


class Verdict(NamedTuple):
    """``unit`` is what the text most likely means, if anything.

    ``corrected`` means the same beyond doubt, or is None. It is ``safe`` if no other reading of
    the text is known either.
    """

    unit: Unit | None
    faults: tuple[Fault, ...]
    corrected: str | None
    safe: bool = True


class _Repair(NamedTuple):
    fault: Fault
    text: str | None
    is_guess: bool = False
    safe: bool = False


class Judge:
    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon, self.facts, self.words = lexicon, lexicon.facts, words(lexicon)
        self.respeller = Respeller(lexicon, self.words)
        self.examine = lru_cache(maxsize=4096)(self._examine)

    def is_name(self, text: str) -> bool:
        """Whether the text starts with a unit's name, as opposed to a symbol."""
        word = WORD.match(text)
        lexicon = self.lexicon
        if word is None or word[0] in lexicon.readings or word[0] in lexicon.abbreviations:
            return False
        return bool(lexicon.names.match(text, 0) or lexicon.grammar.match(text, 0))

    def may_be_name(self, number: str, unit: str) -> bool:
        """Whether the two, with no space between them, may be what something is called.

        So may 8hz, 10cc and 50Hertz. A decimal number, a proper symbol, a usual abbreviation or
        a stray capital, as in 5Kg, shows that a value is meant.
        """
        if not (number.isdigit() and unit.isascii() and unit.isalpha()):
            return False
        if self.is_name(unit):
            return True
        words = self.words
        if unit in words.symbols or not (unit.islower() or unit.isupper()):
            return False
        is_usual = unit in words.in_prose or unit in words.customary
        return not is_usual or unit in words.not_units or bool(self.respeller.recased(unit))

    def _fault(self, rule: str, message: str) -> Fault:
        uncited = message.removesuffix(self.lexicon.citation(rule))
        return Fault(rule if RULE + rule in self.facts else "knownSymbol", uncited)

    def _examine(self, text: str) -> Verdict:
        if plain(text) in self.words.miswritten:
            return self._miswritten(plain(text))
        repairs: list[_Repair] = []
        mended = text
        for _ in range(_MOST_REPAIRS):
            try:
                return self._judged(parse(self.lexicon, mended), mended, repairs)
            except UnitError as error:
                if self._is_vague(error):
                    break
                repairs.append(self._repair(mended, error))
                if repairs[-1].text is None:
                    break
                mended = repairs[-1].text
        return Verdict(None, tuple(repair.fault for repair in repairs[:1]), None)

    def _is_vague(self, error: UnitError) -> bool:
        """A year and a gallon come in several sizes, which breaks no rule of writing."""
        is_ambiguous = "may mean" in error.reason or "is not one unit" in error.reason
        return error.rule == "oneReading" and is_ambiguous

    def _miswritten(self, text: str) -> Verdict:
        meant = [Unit.from_iri(self.lexicon.catalogue, iri) for iri in self.words.miswritten[text]]
        message = f"{' or '.join(sorted(unit.symbol for unit in meant))} is most likely meant"
        written = self.respeller.read(text)
        if written is None:
            return Verdict(meant[0], (Fault("knownSymbol", message),), None)
        message = f"as written, this is the {written.name()}; {message}"
        return Verdict(meant[0], (Fault("productSign", message),), None)

    def _repair(self, text: str, error: UnitError) -> _Repair:
        found = WORD.match(text, error.position)
        word = plain(found[0]) if found else ""
        recased = self.respeller.recased(word)
        if found and recased:
            message = f"{word!r} is no symbol in this letter case"
            may_be_word = len(word) < 3 and not self.respeller.is_surely_miscased(word)
            is_guess = len(recased) > 1 or may_be_word
            if is_guess:
                message += f"; perhaps {' or '.join(recased)}"
            mended = text[: found.start()] + recased[0] + text[found.end() :]
            is_acronym = word.isupper() and len(word) > 1
            return _Repair(Fault("letterCase", message), mended, is_guess, not is_acronym)
        fault, suggestions = self._fault(error.rule, error.reason), error.suggestions
        is_listed = word in self.words.abbreviations
        # A word such as mcm is likelier to be somebody's abbreviation than to hold two prefixes.
        is_short = fault.rule == "onePrefix" and word.isascii() and len(word) < 6 and not is_listed
        is_guess = len(suggestions) > 1 or fault.rule in _GUESSED or is_short
        if suggestions and is_guess:
            fault = fault._replace(message=f"{fault.message}; perhaps {' or '.join(suggestions)}")
        if not suggestions or (fault.rule == "knownSymbol" and error.rule != "syntax"):
            return _Repair(fault, None)
        return _Repair(fault, suggestions[0], is_guess, is_listed)

    def _judged(self, unit: Unit, text: str, repairs: list[_Repair]) -> Verdict:
        misread = _misread(self.lexicon).get(unit) if len(unit.components) > 1 else None
        if misread:
            return self._miswritten(misread)
        remarks = [
            self._fault(n.rule, n.message) for n in unit.notices if n.rule not in _OF_NO_RULE
        ]
        if _OTHER_PRODUCT_SIGN.search(text):
            remarks.append(Fault("productSign"))
        rules = {fault.rule for fault in remarks}
        corrected = self.respeller.proper(unit, text, rules) if remarks else text
        if corrected is None:
            remarks = [_without_advice(fault) for fault in remarks]
        if any(repair.is_guess for repair in repairs):
            corrected = None
        is_doubted = any(notice.rule in _OF_NO_RULE for notice in unit.notices)
        is_reworded = "namesOrSymbols" in rules  # The author may rather have names throughout.
        safe = all(repair.safe for repair in repairs) and not (is_doubted or is_reworded)
        faults = (*(repair.fault for repair in repairs), *remarks)
        return Verdict(unit, faults, corrected, safe and self.respeller.has_one_sense(text))


@kept
def _misread(lexicon: Lexicon) -> dict[Unit | None, str]:
    """What the miswritten spellings are read as, so that W mK⁻¹ is known as well as W/mK."""
    respeller = Respeller(lexicon, words(lexicon))
    return {respeller.read(text): text for text in respeller.words.miswritten if "/" in text}


def _without_advice(fault: Fault) -> Fault:
    """The parser's advice, to write % for %RH, would lose a word."""
    spelling, is_advised, symbol = fault.message.partition(" is properly written ")
    if not is_advised:
        return fault
    message = f"{spelling} is no agreed symbol; write {symbol}, and say in words what else it means"
    return fault._replace(message=message)
