"""The grammar of unit expressions: products, quotients, brackets and the words for them."""

import re
from fractions import Fraction

from sikb.errors import UnitError
from sikb.model.components import Component, canonical, checked, from_name
from sikb.model.exact import Power
from sikb.model.unit import Unit
from sikb.rdf.ns import SIKB
from sikb.units import numbers
from sikb.units.symbols import qualifiers
from sikb.units.symbols.lexicon import Lexicon
from sikb.units.symbols.names import WORD
from sikb.units.symbols.products import Factor, ProductScanner
from sikb.units.symbols.shortcut import plain_components

MAX_LENGTH = 500
MAX_NESTING = 8

_JOINT = re.compile(r" *([/·*×.]) *| +|[-_](?=[^\s0-9])|")
_NUMBER = re.compile(r"1[eE]([-+]?[0-9]{1,2})(?![0-9])|[0-9]+")
_DECIMAL = re.compile(r"[0-9]+[.,][0-9]+(?=[ ·*]*[^\W\d])")  # Only before a unit: 1.73 m².
_TIMES_TEN = re.compile(r" *[×x] ?(?=10[^0-9])")
_TIMES_UNIT = re.compile(r" *[×*] *[^\s0-9*]")
_ROOT = re.compile(r"√ *|sqrt *(?=\()")
_WHOLE_POWER = re.compile(r" +([0-9]+(?:/[1-9][0-9]*)?)")
_INVERTED_BRACKET = re.compile(r"[(\[][^()\[\]]*[)\]](?:\^|\*\*)?[({]?[-⁻]")
_REMARK = re.compile(r" +(\([^()]+\)|\[[^\[\]]+\])(?=$|[ /)\]])")
_CLOSERS = {"(": ")", "[": "]"}
_BEFORE = {SIKB.squareBefore: 2, SIKB.cubeBefore: 3, SIKB.reciprocalWord: -1}
_AFTER = {SIKB.squareAfter: 2, SIKB.cubeAfter: 3, SIKB.reciprocalAfter: -1}


def parse(lexicon: Lexicon, text: str) -> Unit:
    """Raises UnitError."""
    try:
        components = plain_components(lexicon, text) if len(text) <= MAX_LENGTH else None
        if components:
            return Unit(lexicon.catalogue, components)
    except ValueError:
        pass  # The parser words the refusal.
    return parse_in_full(lexicon, text)


def parse_in_full(lexicon: Lexicon, text: str) -> Unit:
    parser = _Parser(lexicon, text[: MAX_LENGTH + 1])
    if len(text) > MAX_LENGTH:
        parser.refuse("limit", f"a unit is limited to {MAX_LENGTH} characters", 0)
    try:
        return parser.whole()
    except ValueError as error:
        parser.refuse("limit", str(error), 0)


def _raised(components: list[Component], exponent: Power) -> list[Component]:
    if exponent == 1:
        return components
    return [(name, checked(own * exponent)) for name, own in components]


class _Product:
    """The factors read so far at one level of brackets."""

    def __init__(self, depth: int, below: bool) -> None:
        self.depth = depth
        self.below = below
        """Whether the whole product is a divisor."""
        self.components: list[Component] = []
        self.run: list[Factor] = []
        """The factors since the last solidus or word for per."""
        self.inverted = False
        self.solidus: int | None = None
        """Where the denominator of the last solidus starts."""

    def divide(self, solidus: int | None) -> None:
        self.solidus, self.inverted, self.run = solidus, True, []

    def add(self, factor: Factor) -> None:
        self.run.append(factor)
        if self.inverted:
            self.components += [(name, -exponent) for name, exponent in factor.components]
        else:
            self.components += factor.components

    @property
    def is_dividing(self) -> bool:
        """Whether the next factor ends up below the line."""
        return self.below != self.inverted


class _Parser(ProductScanner):
    units_read = 0
    in_gloss = False

    def whole(self) -> Unit:
        if not self.text.strip():
            self.refuse("syntax", "the text is empty; the unit one is written 1", 0)
        scaled = _TIMES_TEN.match(self.text)
        self.position = scaled.end() if scaled else 0
        components = self._product(_Product(0, False))
        if self.position < len(self.text):
            rest = (self.text[: self.position] + self.text[self.position + 1 :]).strip()
            reason = "this bracket was never opened"
            self.refuse("syntax", reason, self.position, [rest] if rest else [])
        if len(self.styles) > 1:
            self.notice("namesOrSymbols", "names and symbols are not mixed in one unit", 0)
        return Unit(self.lexicon.catalogue, canonical(components), tuple(self.notices))

    def _skip_spaces(self) -> None:
        while self.text.startswith(" ", self.position):
            self.position += 1

    def _grammar_word(self, *roles: str) -> str:
        """Takes the word that stands here if it has one of the roles and starts no unit's name."""
        lexicon, text = self.lexicon, self.text
        word = WORD.match(text, self.position)
        if word is None or not self._may_be_grammar(word[0]):
            return ""
        found = lexicon.grammar.match(text, self.position)
        if found is None or found.entry.role not in roles:
            return ""
        if found.end == word.end() and word[0] in lexicon.readings:
            return ""
        name = lexicon.names.match(text, self.position)
        is_cut = name is not None and text.startswith("l·l", name.end - 1)  # "per mil·lilitre"
        if name and name.end >= found.end and not is_cut:  # "per cent"
            return ""
        self.position = found.end
        return found.entry.role

    def _may_be_grammar(self, word: str) -> bool:
        """A symbol is no word of the grammar, but may start a phrase of it: "au carré"."""
        return word not in self.lexicon.readings or self.lexicon.grammar.begins_phrase(word)

    def _after_word(self) -> None:
        if self.text.startswith((".", "_", "-"), self.position):
            self.position += 1
        self._skip_spaces()

    def _product(self, product: _Product) -> list[Component]:
        """Reads up to a closing bracket or the end."""
        self._skip_spaces()
        if self.text.startswith("/", self.position):
            self.position += 1
            self._skip_spaces()
            product.divide(self.position)
        has_sign = False
        while True:
            self._next_factor(product, has_sign)
            while self._skip_gloss(product):
                pass
            joint = self._joint()
            if joint is None:
                return product.components
            has_sign = bool(joint[1])
            if joint[1] == "/":
                if product.solidus is not None:
                    message = "a second solidus needs brackets; each one was read as dividing"
                    self.notice("oneSolidus", message, joint.start(1))
                product.divide(self.position)
            elif not self._sees_per():
                self._before_multiplying(product, joint)

    def _next_factor(self, product: _Product, has_sign: bool) -> None:
        divisor = None
        if self._grammar_word(SIKB.perWord):
            self._after_word()
            self.styles.add(True)
            divisor = product.run[0] if product.inverted and len(product.run) == 1 else None
            product.divide(None)
        start = self.position
        components = self._factor(product.depth, product.is_dividing)
        factor = Factor(components, start, self.position, self.by_name)
        if divisor and divisor.by_name:
            self.check_second_per(divisor, factor)
        if product.run:
            *earlier, last = product.run
            if not (product.depth or product.inverted):
                self.check_preposition(earlier[-1] if earlier else None, last, factor)
            self.check_neighbours(last, factor, has_sign, product.is_dividing)
        product.add(factor)

    def _joint(self) -> re.Match[str] | None:
        """Takes what stands between two factors. None if no factor follows."""
        text, end = self.text, self.position
        if end == len(text):
            return None
        joint = _JOINT.match(text, end)
        assert joint  # The pattern matches the empty string.
        self.position = joint.end()
        if self.position < len(text) and text[self.position] not in ")]":
            return joint
        if joint[1] == "." and self.position == len(text):
            self.notice("noFullStop", "no full stop follows a symbol", end)
        elif joint[1]:
            self.refuse("syntax", f"a unit must follow {joint[1]!r}", joint.start(1))
        return None

    def _sees_per(self) -> bool:
        start = self.position
        found = self._grammar_word(SIKB.perWord)
        self.position = start
        return bool(found)

    def _before_multiplying(self, product: _Product, joint: re.Match[str]) -> None:
        if self.by_name and self._grammar_word(SIKB.productWord):
            self._after_word()
        self.check_joint(product.run[-1], joint, product.solidus)
        if joint[0] == " " and not product.is_dividing:
            self.check_substance(product.run[-1])

    def _skip_gloss(self, product: _Product) -> bool:
        """Passes a bracket that restates the unit before it, and doubts any other bare bracket."""
        if not self.text.startswith((" (", " [", "  (", "  ["), self.position) or self.in_gloss:
            return False
        last = product.run[-1]
        follows_unit = last.components and self.text[last.start] not in "([0123456789"
        bracket = self._peek_bare_bracket(product.depth) if follows_unit else None
        if bracket is None:
            remark = _REMARK.match(self.text, self.position) if follows_unit else None
            if remark:  # Any guess at its spelling would mislead: V (AC) holds no attocoulomb.
                reason = f"{remark[1]} is no unit, and a unit takes no remark"
                self.refuse("knownSymbol", reason, remark.start(1))
            return False
        names = [name for name, _ in product.components if not name.isdigit()]
        units: list[list[Component]] = [[(name, 1)] for name in names]
        if self.is_gloss([product.components, last.components, *units], bracket):
            self.position = bracket.end
            return True
        if len(bracket.components) < 2 or not any(self.lexicon.catalogue.vector(last.components)):
            self.refuse_bracket("the bracket is likelier a remark than a factor", bracket)
        message = "the bracket was read as a factor; if it is a remark, leave it out"
        self.notice("oneReading", message, bracket.start)
        return False

    def _peek_bare_bracket(self, depth: int) -> Factor | None:
        """The bracket that follows, unless it has an exponent or cannot be read."""
        state = self.state()
        self._skip_spaces()
        start, self.in_gloss = self.position, True
        try:
            components = self._in_brackets(depth, False)
            end = self.position
            is_bare = self.exponent() == 1
        except UnitError:
            return None
        finally:
            self.in_gloss = False
            self.restore(state)
        return Factor(components, start, end, False) if is_bare else None

    def _factor(self, depth: int, below: bool) -> list[Component]:
        text, start = self.text, self.position
        if depth > MAX_NESTING:
            self.refuse("limit", f"a unit is limited to {MAX_NESTING} levels of brackets", start)
        word = WORD.match(text, start)
        if word is None or self._may_be_grammar(word[0]):
            exponent = self._power_before()
            if exponent != 1:
                return _raised(self._factor(depth + 1, below), exponent)
        if word:
            return self._unit(word, below)
        if text[start : start + 1] in _CLOSERS:
            is_inverted = bool(_INVERTED_BRACKET.match(text, start))
            components = self._in_brackets(depth, below != is_inverted)
            return _raised(components, self.exponent())
        decimal = _DECIMAL.match(text, start)
        if decimal and (below or self.in_gloss):
            return self._decimal(decimal)
        number = _NUMBER.match(text, start)
        if number:
            return self._number(number, below or self.in_gloss)
        found = repr(text[start]) if start < len(text) else "the end"
        return self.refuse("syntax", f"a unit is expected here, not {found}", start)

    def _power_before(self) -> Power:
        """Takes a root sign, or a word such as "square". 1 if there is neither."""
        start = self.position
        root = _ROOT.match(self.text, start)
        if root:
            self.position = root.end()
            return Fraction(1, 2)
        role = self._grammar_word(*_BEFORE)
        if not role:
            return 1
        if self.text.startswith(".", self.position):
            self.notice("knownSymbol", "a unit is not abbreviated", start)
        self._after_word()
        self.styles.add(True)
        return _BEFORE[role]

    def _in_brackets(self, depth: int, below: bool) -> list[Component]:
        start = self.position
        self.position += 1
        components = self._product(_Product(depth + 1, below))
        if not self.text.startswith(_CLOSERS[self.text[start]], self.position):
            self.refuse("syntax", "this bracket is never closed", start)
        self.position += 1
        return components

    def _unit(self, word: re.Match[str], below: bool) -> list[Component]:
        components = self._qualified_unit(word) or self.unit(word, not self.units_read, below)
        self.units_read += 1
        if components and components[-1][1] != 1:
            checked(components[-1][1])
        if self.text.startswith((" ", "_", "-"), self.position):
            return self._power_words(components)
        return components

    def _qualified_unit(self, word: re.Match[str]) -> list[Component] | None:
        """Reads "gal (US)". A bracket with an exponent of its own is a factor: "lb (mol)-1"."""
        start = word.start()
        found = qualifiers.match(self.lexicon, self.text, start) if "(" in self.text else None
        if found is None or self.text.startswith(("-1", "⁻", "^-"), found.end):
            return None
        self.position, self.by_name = found.end, word[0] not in self.lexicon.readings
        return _raised(list(from_name(found.name)), self.exponent())

    def _power_words(self, components: list[Component]) -> list[Component]:
        """Applies "squared" or "to the power 4"."""
        start = self.position
        self.position += 1
        self._skip_spaces()
        role = self._grammar_word(SIKB.powerWords, *_AFTER)
        if role in _AFTER:
            return _raised(components, _AFTER[role])
        number = _WHOLE_POWER.match(self.text, self.position) if role else None
        if number:
            self.position = number.end()
            return _raised(components, Fraction(number[1]))
        self.position = start
        return components

    def _decimal(self, decimal: re.Match[str]) -> list[Component]:
        """1.73 is held as 173/100, since an IRI has whole numbers only."""
        if numbers.has_two_readings(decimal[0]):
            reason = "the comma may group thousands or mark decimals"
            self.refuse("digitGroups", reason, decimal.start())
        whole, places = numbers.digits(decimal[0].rstrip("0"))
        if not whole:
            self.refuse("syntax", "zero cannot stand in a unit", decimal.start())
        self.position = decimal.end()
        return [(str(whole), 1), (str(10**places), -1)]

    def _number(self, number: re.Match[str], may_be_any: bool) -> list[Component]:
        """Above the line, a number is likelier a value: "24 h" is no unit, and "24 × h" is."""
        self.position = number.end()
        if number[1]:
            return _power_of(10, int(number[1]))
        base = int(number[0])
        if not base:
            self.refuse("syntax", "zero cannot stand in a unit", number.start())
        exponent = self.exponent()
        written = self.text[number.end() : self.position]
        is_power = bool(written) and (exponent < 0 or "^" in written or not number[0].strip("10"))
        if not (base == 1 or may_be_any or is_power or _TIMES_UNIT.match(self.text, number.end())):
            reason = "a number stands in a unit only below the line, or as a power of ten"
            self.refuse("syntax", reason, number.start())
        if exponent.denominator != 1 or abs(exponent.numerator) > 30:
            self.refuse("limit", "a number takes a whole exponent of at most 30", number.end())
        return _power_of(base, exponent.numerator)


def _power_of(base: int, exponent: int) -> list[Component]:
    if base == 1 or not exponent:
        return []
    return [(str(base ** abs(exponent)), 1 if exponent > 0 else -1)]
