"""Finds the numbers in a line, each with the unit that follows it."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from sikb.model.typography import SUPERSCRIPTS
from sikb.rdf.ns import RULE, SIKB
from sikb.style.expressions import Judge
from sikb.style.markup.page import OPAQUE
from sikb.style.prose import ProseJudge
from sikb.style.words import plain

SPACES = " \u00a0\u2009\u202f"
_GROUP = rf"[{SPACES}][0-9]{{3}}(?![0-9])|(?<=[., ][0-9]{{3}})[{SPACES}][0-9]{{1,4}}(?![0-9/.,])"
_DIGITS = rf"(?:[0-9]{{1,99}}|(?<![{OPAQUE}%])[.,][0-9]+)(?:[.,][0-9]+|{_GROUP}){{0,99}}"
_POWER = rf"(?:\^[({{]?[-−+]?[0-9]+[)}}]?|[{SUPERSCRIPTS}]+)"
_VALUE = rf"({_DIGITS})(?: ?\([0-9]+\))?(?:{_POWER}|[eE][-−+]?[0-9]+| ?[×·x*] ?10{_POWER})?"
_NUMBER = re.compile(rf"(?<![\w.,$€£#^⁻)\]])(?<![^\W\d]-)(?<!\^-){_VALUE}")
# After a value, a number may follow a letter: 5mm-8mm, 20x30 mm.
_JOINED_NUMBER = re.compile(rf"(?<=[-x]){_VALUE}")
_GAP = re.compile(rf"-|[{SPACES}]+")
_TOKEN = re.compile(rf"[^\s,;:!?=<>|—–“”…±+&{{{OPAQUE}]{{1,60}}|")
_BRACED_TOKEN = re.compile(r"[^\s,;:!?=<>|—–“”…±]{1,60}|")
_NO_UNIT = re.compile(r"[\d(×·/+±*-]|x$|x[0-9]")
_NEXT = re.compile(rf"[{SPACES}](?:[·/][{SPACES}])?")
# Where a token may run on past its unit: 5V/3A, 5MHz-8MHz, 5V-tolerant, 2mmx3mm.
_RUNS_ON = re.compile(r"[-−/x×](?=[0-9.]+[^\W\d]|[0-9]{2}|[0-9]\.|[05-9])|[-/](?=[^\W\d]{2})|[(\[]")
_MOST_TOKENS = 8


class Quantity(NamedTuple):
    """``unit`` and ``qualifier`` may be empty. The parts follow one another from ``start``."""

    start: int
    digits: str
    number: str
    gap: str = ""
    unit: str = ""
    qualifier: str = ""

    @property
    def number_end(self) -> int:
        return self.start + len(self.number)

    @property
    def unit_start(self) -> int:
        return self.number_end + len(self.gap)

    @property
    def unit_end(self) -> int:
        return self.unit_start + len(self.unit)

    @property
    def end(self) -> int:
        return self.unit_end + len(self.qualifier)


IsAlgebra = Callable[[Quantity], bool]


class Finder:
    """``strict`` says that the line is a formula, in which every word after a number is a unit."""

    def __init__(self, judge: Judge, prose: ProseJudge, strict: bool) -> None:
        self.judge, self.strict, self.words = judge, strict, judge.words
        self.prose = prose
        self._prefixes = {spelling for _, spelling, _ in judge.lexicon.prefix_spellings}
        qualifiers = judge.facts.texts(RULE.unqualifiedUnit, SIKB.qualifier)
        either = "(?i:" + "|".join(map(re.escape, qualifiers)) + ")"
        ratios = "(?i:" + "|".join(re.escape(word) for word in qualifiers if "/" in word) + ")"
        self._attached = re.compile(rf"(?:_\{{?{either}\}}?|\({either}\)|{either}|[ₐ-ₜ]{{2,}})$")
        self._detached = re.compile(rf" ?\({ratios}\)| {ratios}(?!\w)")

    def quantities(self, line: str, is_algebra: IsAlgebra) -> Iterator[Quantity]:
        number = _NUMBER.search(line)
        while number:
            quantity = self._quantity(line, number)
            if quantity.unit and is_algebra(quantity):
                quantity = Quantity(quantity.start, quantity.digits, quantity.number)
            yield quantity
            end = quantity.end
            joined = _JOINED_NUMBER.match(line, end + 1) if quantity.number != "0" else None
            is_joined = joined and (quantity.unit or line[end] == "x")
            number = joined if is_joined else _NUMBER.search(line, end)

    def _quantity(self, line: str, number: re.Match[str]) -> Quantity:
        quantity = Quantity(number.start(), number[1], number[0])
        found = _GAP.match(line, number.end())
        gap = found[0] if found else ""
        start = number.end() + len(gap)
        token = self._token(line, start)
        if token and not self._detached.match(line, number.end()) and not _NO_UNIT.match(token):
            for unit, qualifier in self._readings(line, start, token):
                if self.strict or self.prose.is_unit(line, number, gap, unit, qualifier):
                    quantity = quantity._replace(gap=gap, unit=unit, qualifier=qualifier)
                    break
        detached = self._detached.match(line, quantity.end)
        if detached and not quantity.qualifier:
            return quantity._replace(qualifier=detached[0])
        return quantity

    def _readings(self, line: str, start: int, token: str) -> Iterator[tuple[str, str]]:
        """What may be the unit here, longest first, each with any qualifier attached to it."""
        symbol, qualifier = self._split(token)
        cut = None if self.strict else _RUNS_ON.search(token, 1)
        if qualifier:
            yield symbol, qualifier
        elif not (cut and token[cut.end() :][:1].isdigit()):
            yield self._extended(line, start, token), ""
        if cut and token[: cut.start()].count("(") == 0:
            yield token[: cut.start()], ""

    def _reads(self, text: str) -> bool:
        if self.strict:
            return self.judge.examine(text).unit is not None
        return self.prose.looks_like_unit(text)

    def _split(self, token: str) -> tuple[str, str]:
        """Takes a qualifier off a symbol: V_max, Vrms."""
        match = self._attached.search(token, 1)
        readings = self.judge.lexicon.readings
        if match is None or token in readings or token[: match.start()] not in readings:
            return token, ""
        is_word = token.isascii() and token.isalpha() and token.islower()
        is_word = is_word or token in self.words.not_units
        return (token, "") if is_word else (token[: match.start()], match[0])

    def _extended(self, line: str, start: int, token: str) -> str:
        """The longest run of words from here that is one unit."""
        best, end, previous = token, start + len(token), token
        may_start = self.strict or self._reads(token) or self._leads_on(token) or "(" in token
        may_start = may_start or plain(token) in self._prefixes
        if not may_start or (token in self.words.ordinary and not self.strict):
            return token
        for _ in range(_MOST_TOKENS):
            if line[end : end + 2] == ". " and self._leads_on(previous):
                end += 1  # sq. mm
            gap = _NEXT.match(line, end)
            is_open = line.count("(", start, end) > line.count(")", start, end)
            following = self._token(line, gap.end(), is_open) if gap else ""
            if not gap or not following or (following[0].isdigit() and not is_open):
                break
            is_bearing = previous[-1] in "°′″" and following in self.words.bearings
            if is_bearing or self._names_substance(best, following):
                break
            end = gap.end() + len(following)
            text = line[start:end]
            if self._reads(text) and (self.strict or self._continues(best, following, text)):
                best = text
            elif not (is_open or "(" in following or self._leads_on(following)):
                break
            previous = following
        return best

    def _leads_on(self, word: str) -> bool:
        """Whether a unit may go on past a word at which it is not yet whole, such as "per"."""
        return self.judge.lexicon.grammar.match(word, 0) is not None

    def _continues(self, unit: str, word: str, whole: str) -> bool:
        """Whether the next word of a sentence is more of the unit."""
        judge, longer = self.judge, self.judge.examine(whole).unit
        if word in self.words.ordinary or word.startswith("(") or longer is None:
            return False
        if longer.is_atom or plain(whole) in self.words.in_prose or not self._reads(unit):
            return True  # degrees Celsius, ° C, sq. mm
        joint = whole[len(unit) :].removesuffix(word).strip()
        if joint:  # After a symbol, "per day" belongs to the sentence.
            return judge.is_name(unit) or not joint[0].isalpha()
        is_named = judge.is_name(unit) or judge.is_name(word)
        return not (is_named or unit == "%" or word.lower() in self.words.function_words)

    def _names_substance(self, unit: str, word: str) -> bool:
        """The N of 5 mg/L N is nitrogen."""
        lexicon = self.judge.lexicon
        top = unit.partition("/")[0]
        first = self.judge.examine(top).unit if word in lexicon.substances else None
        return first is not None and top != unit and lexicon.takes_substance(first.vector)

    def _token(self, line: str, start: int, is_open: bool = False) -> str:
        """The text up to the next space, less the sentence's own punctuation."""
        match = _TOKEN.match(line, start)
        if match and line[match.end() - 1 : match.end() + 1] in ("_{", "^{", "^+"):
            match = _BRACED_TOKEN.match(line, start)
        token = match[0] if match else ""
        depth = int(is_open)
        for place, character in enumerate(token):
            depth += (character in "([") - (character in ")]")
            ends_angle = place and token[place - 1] in "°′″"
            is_bearing = token[place:].rstrip(".)") in self.words.bearings
            if depth < 0 or (ends_angle and (character.isdigit() or is_bearing)):
                token = token[:place]
                break
        token = re.sub("['’]s$", "", token.rstrip(".*_^-/"))
        return token.rstrip("\"'’").rstrip(".")
