"""Reads the smallest parts of a unit expression: a word with its exponent, or a number."""

import re
from collections.abc import Sequence
from typing import NamedTuple, NoReturn

from sikb.errors import UnitError
from sikb.model import notation
from sikb.model.components import NO_COMPONENTS, Component, canonical, from_name, to_the, unit_iri
from sikb.model.exact import Power
from sikb.model.symbols import Ambiguity
from sikb.model.unit import Notice
from sikb.units import numbers
from sikb.units.symbols import diagnosis, doubts, solid
from sikb.units.symbols.characters import normalize
from sikb.units.symbols.lexicon import Lexicon
from sikb.units.symbols.names import WORD, Match

_ATTACHED = r"[-+]?[0-9]+(?:\.5(?![0-9]))?"  # The 2 of m2, the -0.5 of Hz-0.5.
_EXPONENT = re.compile(f"{_ATTACHED}|{numbers.RAISED}|{numbers.CARET}|[-⁻]?½")
_HALF_OR_DIVISION = re.compile(r"/([0-9]+)(?! *[^\s0-9/)\]·*])")


class _State(NamedTuple):
    position: int
    notices: list[Notice]
    by_name: bool
    styles: set[bool]


class Scanner:
    """A place in an expression, with the notices gathered up to it."""

    def __init__(self, lexicon: Lexicon, original: str) -> None:
        self.lexicon = lexicon
        self.original = original
        self.text, self._places, look_alike = normalize(original)
        self.position = 0
        self.notices: list[Notice] = []
        self.by_name = False
        """Whether the last unit was written as a name."""
        self.styles: set[bool] = set()
        """The values of ``by_name`` for the units that have both a name and a symbol."""
        if look_alike is not None:
            message = "a Greek or Cyrillic letter was read as the Latin one that it looks like"
            self.notices.append(Notice("knownSymbol", message, look_alike))

    def state(self) -> _State:
        """For ``restore``, after a look ahead."""
        return _State(self.position, list(self.notices), self.by_name, set(self.styles))

    def restore(self, state: _State) -> None:
        self.position, self.notices, self.by_name, self.styles = state

    def _place(self, position: int) -> int:
        return self._places[position] if self._places else position

    def refuse(
        self, rule: str, reason: str, position: int, suggestions: Sequence[str] = ()
    ) -> NoReturn:
        reason = self.lexicon.cite(reason, rule)
        raise UnitError(reason, self.original, self._place(position), rule, suggestions)

    def notice(self, rule: str, message: str, position: int) -> None:
        self.notices.append(Notice(rule, self.lexicon.cite(message, rule), self._place(position)))

    def _refuse_word(self, found: diagnosis.Diagnosis, start: int, end: int) -> NoReturn:
        whole = [(self.text[:start] + s + self.text[end:]).strip() for s in found.suggestions]
        self.refuse(found.rule, found.reason, start, whole)

    def exponent(self) -> Power:
        """The exponent that stands here, or 1."""
        start = self.position
        match = _EXPONENT.match(self.text, start)
        if not match:
            return 1
        self.position = match.end()
        fraction = _HALF_OR_DIVISION.match(self.text, self.position)
        if fraction and match[0][-1].isdecimal():
            written = match[0].lstrip(" ^*")
            better = f"{self.text[:start]}^({written}/{fraction[1]}){self.text[fraction.end() :]}"
            self.refuse("oneReading", "a fractional exponent needs brackets", start, [better])
        try:
            return numbers.exponent(match[0])
        except ZeroDivisionError:
            self.refuse("syntax", "an exponent divides by zero", start)

    def unit(self, word: re.Match[str], leading: bool, below: bool) -> list[Component]:
        """Reads the word that starts here, and its exponent. Run together, it is several terms."""
        start, spelling = word.start(), word[0]
        if spelling in self.lexicon.long_symbols:
            spelling = self._long_symbol(spelling, start, below)
        end = start + len(spelling)
        found = self._name_at(spelling, start, end)
        if found:
            return self._named(found, start)
        self.position, self.by_name = end, False
        exponent = self.exponent()
        reading = self.lexicon.readings.get(spelling)
        if reading is None:
            return self._unlisted(spelling, exponent, start, end, leading, below)
        if spelling != reading.unit:
            self.styles.add(False)
            if reading.informal:
                self._informal(spelling, reading.unit, exponent, start)
        self._doubt_symbol(spelling, (reading.unit, exponent), start, below)
        return [(reading.unit, exponent)]

    def _name_at(self, spelling: str, start: int, end: int) -> Match | None:
        """The name that beats the spelling here. The index of names is built only if one may."""
        lexicon = self.lexicon
        if spelling in lexicon.readings:
            may_be_name = self._precedes_word(end)
        elif spelling in lexicon.abbreviations:
            may_be_name = self.text.startswith((" ", "-", "_", "·"), end)
        else:
            may_be_name = end < len(self.text) or spelling not in lexicon.catalogue
        found = lexicon.names.match(self.text, start) if may_be_name else None
        if found is None or found.end < end:
            return None
        if found.end > end and self._ends_in_divisor(start, found.end):
            return lexicon.names.match(self.text[:end], start) if spelling.islower() else None
        return found if found.end > end or self._is_name(spelling, found) else None

    def _ends_in_divisor(self, start: int, end: int) -> bool:
        """In "lb mol-1" the exponent is the mole's, though "lb mol" is one unit."""
        phrase = self.text[start:end]
        words = (phrase if start else phrase.replace("-", " ")).split(" ")  # Not Btu lb-mol-1.
        if len(words) != 2 or not self.text.startswith(("-1", "⁻", "^-", "^{-", "**-"), end):
            return False
        first, second = (diagnosis.unit_for(self.lexicon, word) for word in words)
        return bool(first and second) and first not in self.lexicon.needs_dot

    def _doubt_symbol(self, spelling: str, read: Component, start: int, below: bool) -> None:
        """Remarks on whatever else a symbol may mean."""
        lexicon, (name, exponent) = self.lexicon, read
        if spelling in lexicon.wary_of_spaces:
            self._check_detached_prefix(spelling, start, start + len(spelling), lexicon.label(name))
        ambiguity = lexicon.ambiguities.get(spelling)
        product = lexicon.rivals.get((spelling, exponent))
        if ambiguity:
            self._rival(spelling, name, ambiguity, start)
        elif product and (below or exponent < 0):
            meant = f"if {notation.spaced(lexicon.catalogue, product)} is meant, it needs the space"
            message = f"{spelling} was read as the {lexicon.label(name)}; {meant}"
            self.notice("oneReading", message, start)
        elif name in lexicon.rarely_prefixed and spelling not in lexicon.catalogue.symbols.assumed:
            self.notice("oneReading", doubts.rare_prefix(lexicon, spelling, name), start)

    def _long_symbol(self, word: str, start: int, below: bool) -> str:
        """The longest spelling that starts with the word here, such as "mm Hg"; or the word."""
        lexicon, text = self.lexicon, self.text
        for symbol in lexicon.long_symbols[word]:
            stop = start + len(symbol)
            written = text[start:stop]
            if symbol not in (written, written.replace("_", " ")) or WORD.match(text, stop):
                continue
            if self._ends_in_divisor(start, stop):
                continue
            # An exponent binds to the last symbol alone in B/s2 and in "ft lb-1".
            is_product = symbol not in lexicon.readings and any(sign in symbol for sign in " /·-")
            if not ((is_product and _EXPONENT.match(text, stop)) or (below and "/" in symbol)):
                return symbol
        return word

    def _precedes_word(self, end: int) -> bool:
        """Whether a symbol may be the start of a longer name, as in "rad of absorbed dose"."""
        word = WORD.match(self.text, end + 1) if self.text.startswith((" ", "-"), end) else None
        if word is None:
            return False
        return word[0] not in self.lexicon.readings or len(word[0]) > 3

    def _check_detached_prefix(self, head: str, start: int, end: int, read_as: str = "") -> None:
        """Refuses "k m" and "milli-metre", and remarks on "h Pa", whose h is a unit too."""
        lexicon, text = self.lexicon, self.text
        tail = WORD.match(text, end + 1) if text.startswith((" ", "-"), end) else None
        if tail is None:
            return
        joined = head + tail[0]
        prefix = next((p for p, rest in diagnosis.heads(lexicon, head) if not rest), None)
        name = diagnosis.unit_for(lexicon, joined)
        if name is None or lexicon.catalogue.split_prefix(name)[0] != prefix:
            return
        if read_as:
            message = (
                f"{head} was read as the {read_as}; the {lexicon.label(name)} is written {joined}"
            )
            self.notice("oneReading", message, start)
        else:
            found = diagnosis.Diagnosis("prefixJoined", "a prefix is joined to its unit", [joined])
            self._refuse_word(found, start, tail.end())

    def _is_name(self, spelling: str, found: Match) -> bool:
        """Whether a word is safely a name: "rads" and "RAD" are too close to another's symbol."""
        lexicon = self.lexicon
        if any(
            spelling in s for s in (lexicon.ambiguities, lexicon.abbreviations, lexicon.readings)
        ):
            return False
        if spelling in lexicon.catalogue and spelling not in found.entry.units:
            return False
        reading = lexicon.readings.get(found.key)
        return not reading or reading.unit in found.entry.units or bool(found.entry.ambiguity)

    def _named(self, found: Match, start: int) -> list[Component]:
        lexicon, written = self.lexicon, self.text[start : found.end]
        name = self._meaning(found, start)
        if found.is_recased:
            message = f"{written!r} was read as the name {lexicon.label(name)}"
            self.notice("nameCase", message, start)
        if name in lexicon.catalogue and lexicon.catalogue.symbols.readable(name) != name:
            self.styles.add(True)
        self.position, self.by_name = found.end, True
        exponent = self.exponent()
        return to_the(from_name(name), exponent)

    def _meaning(self, found: Match, start: int) -> str:
        """The one unit that a name stands for, or stands for by default."""
        units, ambiguity = found.entry.units, found.entry.ambiguity
        if len(units) > 1:
            ambiguity = Ambiguity(tuple(map(unit_iri, units)), None, None)
        if ambiguity is None:
            return units[0]
        written = self.text[start : found.end]
        if ambiguity.default is None:
            refusal = diagnosis.ambiguous(self.lexicon, written, ambiguity)
            self._refuse_word(refusal, start, found.end)
        name = self.lexicon.catalogue.name(ambiguity.default)
        self._rival(written, name, ambiguity, start)
        return name

    def _rival(self, spelling: str, name: str, ambiguity: Ambiguity, start: int) -> None:
        lexicon = self.lexicon
        message = f"{spelling!r} was read as the {lexicon.label(name)}"
        candidates = map(lexicon.catalogue.name, ambiguity.candidates)
        others = [lexicon.label(other) for other in candidates if other != name]
        if others:
            message += f"; it may also mean the {' or the '.join(others)}"
        if ambiguity.note:
            message += f". {ambiguity.note.rstrip('.')}"
        self.notice("oneReading", message, start)

    def _informal(self, spelling: str, name: str, exponent: Power, start: int) -> None:
        catalogue = self.lexicon.catalogue
        is_stand_in = spelling in catalogue.symbols.of(name)
        if exponent < 0 and name in catalogue.named and not is_stand_in:  # lbs-1
            for components in solid.quotients(self.lexicon, spelling, exponent):
                if components[-1][0] in catalogue.named:
                    self._two_readings([((name, exponent),), components], start)
        if spelling not in self.lexicon.ambiguities:
            proper = catalogue.symbols.readable(name)
            if proper not in (spelling, name):
                self.notice("knownSymbol", f"{spelling!r} is properly written {proper}", start)

    def _two_readings(self, readings: Sequence[Sequence[Component]], start: int) -> NoReturn:
        spaced = [notation.spaced(self.lexicon.catalogue, components) for components in readings]
        reason = f"{self.text[start : self.position]!r} has more than one reading"
        self._refuse_word(diagnosis.Diagnosis("oneReading", reason, spaced), start, self.position)

    def _unlisted(
        self, spelling: str, exponent: Power, start: int, end: int, leading: bool, below: bool
    ) -> list[Component]:
        """A word that is neither a symbol nor a name."""
        lexicon = self.lexicon
        ambiguity = lexicon.ambiguities.get(spelling)
        name = lexicon.abbreviations.get(spelling)
        if name:
            if ambiguity:
                self._rival(spelling, name, ambiguity, start)
            proper = notation.symbol(lexicon.catalogue, from_name(name))
            if proper != spelling and spelling not in lexicon.catalogue.symbols.assumed:
                self.notice("knownSymbol", f"{spelling!r} is properly written {proper}", start)
            return to_the(from_name(name), exponent)
        if ambiguity:
            self._refuse_word(diagnosis.ambiguous(lexicon, spelling, ambiguity), start, end)
        if spelling in lexicon.catalogue:  # The local name of an IRI, for a unit with no symbol.
            self.by_name = True
            return [] if spelling == NO_COMPONENTS else [(spelling, exponent)]
        readings = solid.readings(lexicon, spelling, exponent, leading and not below)
        if not readings:
            self._check_detached_prefix(spelling, start, end)
            self._refuse_word(diagnosis.diagnose(lexicon, spelling), start, end)
        if len(readings) > 1 or (below and exponent < 0):
            self._two_readings(readings, start)
        proper = notation.symbol(lexicon.catalogue, canonical(readings[0]))
        written = self.text[start : self.position]
        self.notice("productSign", f"{written!r} is properly written {proper}", start)
        self.styles.add(False)
        return list(readings[0])
