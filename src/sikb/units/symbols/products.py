"""Judges what stands on the two sides of a joint, which need not be the factors of a product."""

import re
from typing import NamedTuple, NoReturn

from sikb.model import notation
from sikb.model.components import Component, canonical
from sikb.model.unit import Unit
from sikb.units.symbols import doubts
from sikb.units.symbols.names import WORD
from sikb.units.symbols.scanner import Scanner


class Factor(NamedTuple):
    """A unit, a number or a bracket, with its exponent and its place in the text."""

    components: list[Component]
    start: int
    end: int
    by_name: bool


class ProductScanner(Scanner):
    """The checks that a parser makes between one factor and the next."""

    def check_joint(self, left: Factor, joint: re.Match[str], solidus: int | None) -> None:
        """Refuses a product that is likely to mean something else, before its second factor.

        ``solidus`` is where the denominator of the last solidus starts.
        """
        text, position = self.text, self.position
        word = WORD.match(text, position)
        after_number = text[left.start].isdigit()
        if position == len(text):
            self.refuse("syntax", "a unit is expected here, not the end", position)
        if not (word or text[position] in "([√0123456789"):
            self.refuse("syntax", f"{text[position]!r} has no place in a unit", position)
        if text[position].isdigit() and (joint[1] == "." or not joint[0]):
            self.refuse("syntax", "this number is neither whole nor an exponent", position)
        if solidus is not None:
            if not (after_number and left.start == solidus and word):
                self._refuse_after_solidus(solidus)
            message = "a number and its unit need brackets after a solidus"
            self.notice("oneSolidus", message, solidus)
        if not (joint[1] or after_number):
            self._check_without_sign(left, joint[0], word)

    def _check_without_sign(self, left: Factor, joint: str, word: re.Match[str] | None) -> None:
        text, lexicon, end = self.text, self.lexicon, left.end
        symbol_follows = bool(word and word[0] in lexicon.readings)
        if word and text[left.start : end] in lexicon.ordinary_words and not symbol_follows:
            self._check_ordinary_word(left, word[0])
        if joint == "_" and symbol_follows and not self.by_name:
            self.refuse("knownSymbol", "a unit takes no subscript", end)
        if not joint and text[self.position] in "([" and text[end - 1] not in ")]":
            self.refuse("knownSymbol", "nothing in brackets is attached to a unit", end)
        if not joint or (joint == "-" and symbol_follows and not self.by_name):
            self.notice("productSign", "a space or a dot stands between symbols", end)
        name, exponent = left.components[-1] if left.components else ("", 0)
        if word and name in lexicon.needs_dot and exponent == 1:
            self._check_degree(word, end)

    def check_substance(self, left: Factor) -> None:
        """Remarks on "g C m-2", whose C is likelier carbon than the coulomb."""
        word, catalogue = WORD.match(self.text, self.position), self.lexicon.catalogue
        if not word or word[0] not in self.lexicon.substances or len(left.components) != 1:
            return
        is_amount = self.lexicon.takes_substance(catalogue.vector(left.components))
        is_divisor = self.text.startswith(("-", "⁻", "^", "**"), word.end())
        if is_amount and not is_divisor:
            without = self.text[: left.end] + self.text[word.end() :]
            message = f"{word[0]} was read as a unit; if it names a substance, write {without}"
            self.notice("oneReading", message, self.position)

    def check_neighbours(self, left: Factor, right: Factor, has_sign: bool, below: bool) -> None:
        """Remarks on "dB mW" and "kg lb"."""
        if len(left.components) == len(right.components) == 1:
            pair = left.components[0], right.components[0]
            doubt = doubts.product(self.lexicon, pair, has_sign, below)
            if doubt:
                self.notice("oneReading", doubt, right.start)

    def check_preposition(self, before: Factor | None, word: Factor, after: Factor) -> None:
        """Refuses "ħ in eV s", which holds no inch."""
        written = self.text[word.start : word.end]
        if written not in self.lexicon.prepositions or self.text[word.end : after.start].strip():
            return
        last = before.components[-1] if before and before.components else None
        first = after.components[0] if after.components else None
        if doubts.is_preposition(self.lexicon, last, word.components[0][0], first):
            reason = f"{written!r} is likelier a word than a symbol here; a product needs a dot"
            dotted = f"{self.text[: word.end]}·{self.text[after.start :]}"
            self.refuse("oneReading", reason, word.start, [self.text[after.start :], dotted])

    def check_second_per(self, first: Factor, second: Factor) -> None:
        """Refuses "per pound-force per square inch", which may be per psi."""
        name = doubts.named_quotient(self.lexicon, first.components, second.components)
        if name:
            before, after = self.text[: first.start], self.text[second.end :]
            one, other = (self.text[part.start : part.end] for part in (first, second))
            label = self.lexicon.label(name)
            reason = f"{self.text[first.start : second.end]!r} may be the {label}, or two divisors"
            options = [before + label + after, f"{before}({one} {other}){after}"]
            self.refuse("oneReading", reason, first.start, options)

    def is_gloss(self, earlier: list[list[Component]], bracket: Factor) -> bool:
        """Whether a bracket says again what one of the earlier parts says, as in Pa (N/m²).

        ``earlier`` starts with the whole product and its last factor. Refuses a bracket that gives
        another unit for either of those, as in °C (°F).
        """
        inside, *units = (
            Unit(self.lexicon.catalogue, canonical(components))
            for components in (bracket.components, *earlier)
        )
        written = self.text[bracket.start : bracket.end]
        if any(doubts.is_same(inside, unit) for unit in units):
            message = f"{written} restates the unit, and was left out"
            self.notice("gloss", message, bracket.start)
            return True
        if inside.vector in (unit.vector for unit in units[:2]):
            self.refuse_bracket("these are two units, and a value has only one", bracket)
        return False

    def refuse_bracket(self, reason: str, bracket: Factor) -> NoReturn:
        without = self.text[: bracket.start].rstrip() + self.text[bracket.end :]
        inside = notation.symbol(self.lexicon.catalogue, canonical(bracket.components))
        self.refuse("oneReading", reason, bracket.start, [without, inside])

    def _check_ordinary_word(self, left: Factor, following: str) -> None:
        """Refuses "us newtons", which holds no microsecond."""
        text, catalogue = self.text, self.lexicon.catalogue
        if following in catalogue and catalogue.symbols.readable(following) == following:
            return  # The unit has no symbol, and this stands for one.
        if text.startswith(tuple(self.lexicon.long_symbols.get(following, ())), self.position):
            return
        reason = f"before a name, {text[left.start : left.end]!r} is likelier a word than a symbol"
        self.refuse("oneReading", reason, left.start, [text[: left.start] + text[self.position :]])

    def _check_degree(self, word: re.Match[str], end: int) -> None:
        """Refuses "deg N" and "degree day", which are no products with an angle."""
        state = self.state()
        following = self.unit(word, False, False)
        self.restore(state)
        name, exponent = following[0] if following else ("1", -1)
        if exponent > 0 and any(self.lexicon.catalogue.atom(name).vector):
            reason = "a degree before another unit may be a temperature, a bearing or an angle"
            dotted = f"{self.text[:end]}·{self.text[self.position :]}"
            self.refuse("oneReading", reason + "; an angle needs a dot", end, [dotted])

    def _refuse_after_solidus(self, solidus: int) -> NoReturn:
        text = self.text
        end = _end_of_group(text, solidus)
        first = text[solidus : self.position].rstrip(" ·*×.-_")
        rest = text[self.position : end].replace("/", " ").strip()
        grouped = f"{text[:solidus]}({first} {rest}){text[end:]}"
        reason = "a product after a solidus may be above or below the line; it needs brackets"
        self.refuse("oneSolidus", reason, self.position, [grouped.strip()])


def _end_of_group(text: str, start: int) -> int:
    """Where the bracket around this place closes, or the text ends."""
    depth = 0
    for place in range(start, len(text)):
        depth += (text[place] in "([") - (text[place] in ")]")
        if depth < 0:
            return place
    return len(text)
