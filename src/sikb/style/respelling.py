"""Writes a unit properly, where that can be done without losing anything that it says."""

import re

from sikb.errors import UnitError
from sikb.model.unit import Unit
from sikb.style.words import Words, plain
from sikb.units.symbols.lexicon import Lexicon
from sikb.units.symbols.names import WORD
from sikb.units.symbols.parser import parse

_OTHER_PRODUCT_SIGN = re.compile(r"(?:(?<!\*)[*×.-]|(?<=[¹²³⁴-⁹}]))(?=[A-Za-zμΩ])")


class Respeller:
    def __init__(self, lexicon: Lexicon, words: Words) -> None:
        self.lexicon, self.words = lexicon, words

    def read(self, text: str) -> Unit | None:
        try:
            return parse(self.lexicon, text)
        except UnitError:
            return None

    def recased(self, word: str) -> list[str]:
        """The everyday symbols that an unknown word would be in another letter case."""
        if word.lower() not in self.words.by_lower_case or word in self.lexicon.ambiguities:
            return []
        is_spelt_so = self.read(word) or word in self.words.abbreviations
        if is_spelt_so or (len(word) == 1 and word not in self.words.in_prose):
            return []
        found = [
            symbol
            for symbol in self.words.by_lower_case.get(word.lower(), ())
            if self.read(symbol) or symbol in self.words.abbreviations
        ]
        found = [symbol for symbol in found if symbol not in self.words.abbreviations] or found
        # The writer of Mhz has chosen the M, and the writer of mhz or MHZ may not have.
        is_chosen = not (word.islower() or word.isupper())
        return [symbol for symbol in found if is_chosen and symbol[0] == word[0]] or found

    def is_surely_miscased(self, word: str) -> bool:
        """Kg and mhz are symbols, while Na, ma and GPA are likelier to be words."""
        if word in self.words.not_units or word in self.words.ordinary:
            return False
        for symbol in self.recased(word):
            is_kilo = symbol.startswith("k")
            has_inner_capital = len(symbol) > 2 and not symbol[1:].islower()
            if is_kilo or word in self.words.in_prose or (has_inner_capital and not word.isupper()):
                return True
        return False

    def has_one_sense(self, text: str) -> bool:
        """Not so Nm, which may be a slip for nm, or deg, which may be a temperature."""
        return self.words.not_units.isdisjoint(WORD.findall(plain(text)))

    def proper(self, unit: Unit, text: str, rules: set[str]) -> str | None:
        """``rules`` are those that the text breaks. None if a spelling says more than its unit."""
        if rules == {"nameCase"}:
            capitals = {word.lower(): word for word in unit.name().split()}
            return WORD.sub(lambda word: capitals.get(word[0].lower(), word[0].lower()), text)
        if plain(text) in self.words.abbreviations:
            return unit.symbol
        if not self._has_only_plain_abbreviations(unit):
            return None
        in_place = self._mended_in_place(text)
        if self._is_right(in_place, unit):
            return in_place
        return unit.symbol if self._keeps_every_unit(unit, text) else None

    def _has_only_plain_abbreviations(self, unit: Unit) -> bool:
        """Unlike sec, the spellings %RH, masl and °N tell something besides the unit."""
        for notice in unit.notices:
            if notice.rule != "knownSymbol" or " is properly written " not in notice.message:
                continue
            spelling = notice.message.partition(" is properly written ")[0].strip("'\"")
            if not self._is_plain_abbreviation(spelling):
                return False
        return True

    def _is_plain_abbreviation(self, spelling: str) -> bool:
        """One that is listed as such, or has u for μ."""
        with_mu = "μ" + spelling[1:] if spelling.startswith("u") else ""
        return spelling in self.words.abbreviations or with_mu in self.words.symbols

    def _mended_in_place(self, text: str) -> str:
        """Keeps the author's order of factors and way of writing exponents."""

        def symbol(word: re.Match[str]) -> str:
            unit = self.read(word[0])
            if unit is None or plain(word[0]) in self.words.symbols:
                return word[0]
            is_divisor = text[: word.start()].endswith("/")
            return f"({unit.symbol})" if is_divisor and not unit.is_atom else unit.symbol

        mended = _OTHER_PRODUCT_SIGN.sub(" ", WORD.sub(symbol, text)).removesuffix(".")
        top, *divisors = (part.strip() for part in mended.split("/"))
        if len(set(divisors)) == len(divisors) > 1 and "(" not in mended:
            return f"{top}/({' '.join(divisors)})"
        return mended

    def _is_right(self, text: str, unit: Unit) -> bool:
        read = self.read(text)
        if read is None or read.iri != unit.iri or text.count("/") > 1:
            return False
        return all(notice.rule == "oneReading" for notice in read.notices)

    def _keeps_every_unit(self, unit: Unit, text: str) -> bool:
        """The symbol of kg/kg/kg would no longer say that masses are compared."""
        kept = {name for name, _ in unit.components}
        parts = [self.read(word) for word in WORD.findall(text)]
        names = {name for part in parts if part for name, _ in part.components}
        above, _, below = text.partition("/")
        cancels = not set(WORD.findall(above)).isdisjoint(WORD.findall(below))
        return names <= kept and not cancels
