"""Decides whether a word after a number is meant as a unit. It errs towards no."""

import re
from collections import Counter
from functools import lru_cache

from sikb.model.components import unit_iri
from sikb.model.unit import Unit
from sikb.rdf.ns import SIKB
from sikb.style.expressions import Judge
from sikb.style.words import plain
from sikb.units.symbols.names import WORD


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns))


_REACH = 120
_EQUALS = ("=", "≈")
_OF_NO_UNIT = {"prefixNeedsUnit", "oneReading"}
_LETTERS = re.compile(r"[^\W\d_]+")
_WORD_BEFORE = re.compile(r"([^\W\d]\w*\.?|[=<>~∼≈≤≥±+−:])\s*$")
_YEAR = re.compile("1[5-9][0-9]{2}|20[0-9]{2}")
# What shows a value to be part of a name, a path or a setting.
_NAME_BEFORE = _any_of(
    r"[_\\@]$",  # run_5m
    r"[0-9]:$",
    r"\.\*$",
    r"[a-z]{3}=[\"']?$",  # width=7cm
    r"(?<![\w.])[a-z]{4,}/$",  # data/5m
    r"--\w+[= ]$",  # --timeout 5s
)
_NAME_AFTER = _any_of(
    r"[_@\\=]",  # 5m_x
    r"(?:-\w+)*\.[a-z]{2,5}\b",  # 5m.txt
    r"(?:-\w+){3}",
    r"['’]s\b",
)
# The same, where no space parts the number from the letters.
_WORD_IN_NAME_BEFORE = _any_of(
    r"(?:^|[\s(\"'.~])/(?:[\w.-]+/)*$",  # ./5kg, /a/5kg
    r"(?<![\w.])[^\W\d][\w.-]+/$",  # raw/5kg
)
_WORD_IN_NAME_AFTER = _any_of(
    r"(?:-\w+)*\.(?:[A-Za-z]+[0-9]|[A-Z]{2,4}|R|Rmd|[cmrh])\b",  # 10kHz.mp3
    r"-[A-Za-z]+[0-9]",  # 8hz-MP3
    r"/(?:[\w-]+/)*(?:\s|$|[\w-]+\.\w)",  # 10kHz/, 10kHz/raw.csv
)
ADDRESS = re.compile(r"\b[a-z]{2,9}://\S+|\bwww\.\S+|\bdoi: ?\S+")
_HANDLE = re.compile(r"@[\w.-]+")
_WORD_WITH_NUMBER = re.compile(r"\b[0-9]+[a-z]+\b")
_CODE = re.compile(r"0[0-9]|[0-9]+(?:\.[0-9]{1,2}){2,}$")  # 007, 1.2.3
_ONE_LETTER = re.compile(r"[A-Za-z](?:\^\{?[0-9]\}?|[²³⁴])?")
_SPACED_LETTER = re.compile(r"[0-9][^\S\n]([A-Za-z])\b(?![-'’])")
# The second of two labels: Figures 2A and 3A.
_PANELS = re.compile(r"[A-Z][a-z]+\.? [0-9]+[A-Za-z]?(?:, ?| and |[-–])$")
_ORBITAL = re.compile(r"[1-7][spdf]\^?\{?[1-9¹²³⁴-⁹]")
_INITIALS = re.compile(r"[A-Z]\.[A-Z]|[A-Z][0-9]+$|[A-F]+[0-9][0-9A-F]*$|.*[\"']")


class ProseJudge:
    def __init__(self, judge: Judge, text: str, source: str) -> None:
        addresses = " ".join(ADDRESS.findall(source) + _HANDLE.findall(source))
        self._in_addresses = set(_WORD_WITH_NUMBER.findall(addresses.lower()))
        """Words such as 8hz that the document's own links or handles show to be names."""
        counts = Counter(_SPACED_LETTER.findall(text))
        self._in_use = {letter for letter, count in counts.items() if count > 1}
        """The letters that this text is seen to use as symbols, rightly spaced."""
        self.judge, self.words, self.lexicon = judge, judge.words, judge.lexicon
        self.looks_like_unit = lru_cache(maxsize=4096)(self._looks_like_unit)

    def _looks_like_unit(self, text: str) -> bool:
        """Whatever stands around it."""
        typed, parts = plain(text), WORD.findall(plain(text))
        if typed in self.words.customary:
            return True
        name = self.lexicon.names.match(typed, 0) if " " in typed else None
        is_name = name is not None and name.end == len(typed) and self.judge.is_name(typed)
        is_listed = is_name or typed in self.words.in_prose or typed in self.words.miswritten
        if not is_listed and (not parts or _INITIALS.match(typed)):
            return False
        if not is_listed and not any(map(self._is_known_in_prose, parts)):
            return False
        unit, faults, corrected, _ = self.judge.examine(text)
        if unit is None or not unit.components or is_listed:
            return unit is not None
        rules = {fault.rule for fault in faults}
        if rules & _OF_NO_UNIT or (corrected is None and "knownSymbol" in rules):
            return False
        if rules == {"prefixJoined"}:
            return self.looks_like_unit(corrected or "")
        symbols = self.words.symbols
        return all(self._is_known_in_prose(w) or (len(w) > 1 and w in symbols) for w in parts)

    def _is_known_in_prose(self, word: str) -> bool:
        words = self.words
        if word in words.in_prose:
            return True
        if word in words.not_units or word in words.ordinary:
            return False
        is_long = len(word) > 2 or self.lexicon.grammar.match(word, 0)
        if is_long and self.judge.is_name(word):
            return True
        is_plural = word.endswith("s") and len(word) > 2 and word[:-1] in words.in_prose
        if is_plural:
            return (
                word[0].islower()
                and self.lexicon.spelt(word[:-1]) in self.lexicon.catalogue.prefixed
            )
        if not word.isascii() or len(word) > 8:  # μkg and millimicron are nobody's words.
            return self.judge.examine(word).unit is not None and word not in self.lexicon.readings
        return self.judge.respeller.is_surely_miscased(word)

    def is_unit(
        self, line: str, number: re.Match[str], gap: str, unit: str, qualifier: str
    ) -> bool:
        """Whether the text after this number is its unit, in this sentence."""
        if not self.looks_like_unit(unit):
            return False
        digits, end = number[0], number.end() + len(gap + unit + qualifier)
        before = line[max(number.start() - _REACH, 0) : number.start()]
        after = line[end : end + _REACH]
        if _CODE.match(digits) or _NAME_BEFORE.search(before) or _NAME_AFTER.match(after):
            return False
        if not gap and self._is_in_name(digits, unit, before, after):
            return False
        found = _WORD_BEFORE.search(before)
        previous = found[1] if found else ""
        if previous.lower().rstrip(".") in self.words.labels and unit != "%":
            return False
        if _ORBITAL.match(digits + gap + unit):
            return False
        verdict = self.judge.examine(unit)
        is_clean = not verdict.faults or unit in self.words.abbreviations
        if gap == "-" and ("-" in unit or not is_clean):  # 8-N-1
            return False
        if unit in self.words.ordinary and gap:
            is_count = len(digits) == 1 or _YEAR.fullmatch(digits)
            is_measured = previous.lower() in self.words.before_values
            return gap != "-" and unit in self.words.in_prose and (is_measured or not is_count)
        if verdict.unit and self.judge.is_name(unit):
            return self._is_name_of_unit(verdict.unit, unit, digits, previous, after)
        if _ONE_LETTER.fullmatch(unit):
            if not gap and len(unit) > 1 and unit[0].isupper():  # 40N² is algebra.
                return False
            return self._is_letter_a_unit(digits, gap, unit[0], previous, before, after)
        return not (_YEAR.fullmatch(digits) and unit.isupper() and unit.isalpha() and len(unit) > 2)

    def _is_in_name(self, digits: str, unit: str, before: str, after: str) -> bool:
        if _WORD_IN_NAME_BEFORE.search(before) or _WORD_IN_NAME_AFTER.match(after):
            return True
        is_in_address = (digits + unit).lower() in self._in_addresses
        return is_in_address and self.judge.may_be_name(digits, unit)

    def _is_proper_noun(self, word: str) -> bool:
        """The make before a model's number, as in Boeing 747s."""
        words = self.words
        is_common = word.lower() in words.function_words or word.lower() in words.before_values
        return word[:1].isupper() and not word.endswith(".") and not is_common

    def _is_name_of_unit(
        self, unit: Unit, text: str, digits: str, previous: str, after: str
    ) -> bool:
        """A capital may belong to a title or a person: 5 Minutes to Go, in 1848 Kelvin wrote."""
        if not text[0].isupper():
            return True
        name = self.lexicon.unprefixed(unit.components[0][0])
        if not self.judge.facts.is_a(unit_iri(name), SIKB.SIUnit) or text.isupper():
            return False
        is_year = _YEAR.fullmatch(digits) and not text.endswith("s")
        is_title = re.match(r" [A-Z][a-z]", after) or self._is_proper_noun(previous)
        return bool(previous or after.strip()) and not (is_year or is_title)

    def _is_letter_a_unit(
        self, digits: str, gap: str, letter: str, previous: str, before: str, after: str
    ) -> bool:
        """A number and one letter may be a label, an isotope, an orbital, a decade or a model."""
        words = self.words
        is_symbol = letter in self.lexicon.readings
        if gap.isspace():
            is_counted = digits.isdigit() and (not is_symbol or _YEAR.fullmatch(digits))
            return not (is_counted and letter not in words.topics)
        if gap == "-" and letter.isupper() and digits.isdigit() and len(digits) == 1:
            return False
        sentence = before.rpartition(". ")[2] + " " + after.partition(". ")[0]
        nearby = {word.lower() for word in _LETTERS.findall(sentence)}
        is_on_topic = not nearby.isdisjoint(words.topics.get(letter, ()))
        may_be_plural = letter in words.plural_endings and previous.lower() in words.function_words
        if letter in self._in_use and letter in words.topics and len(digits) > 1:
            is_on_topic = is_on_topic or not may_be_plural
        if not nearby.isdisjoint(words.other_topics) and digits.isdigit():
            return False
        is_measured = previous.lower() in words.before_values
        if letter not in words.suffixes:
            if digits + letter in words.not_units or _PANELS.search(before):
                return False
            is_label = self._is_proper_noun(previous) or (len(digits) == 1 and letter.isupper())
            return is_on_topic or is_measured or letter in words.sure_letters or not is_label
        if letter in words.plural_endings:
            return not digits.isdigit() or self._is_seconds(digits, is_measured, is_on_topic, after)
        if not digits.isdigit():
            return is_on_topic or is_measured
        is_equated = previous in _EQUALS and len(digits) > 1 and letter in words.topics
        return is_equated or (is_on_topic and not self._is_proper_noun(previous))

    def _is_seconds(self, digits: str, is_measured: bool, is_on_topic: bool, after: str) -> bool:
        """Not so the 1990s, her 20s, 100s of people, or 0s and 1s."""
        is_decade = _YEAR.fullmatch(digits) and digits.endswith("0")
        if is_decade or (after.startswith(" of") and not digits.strip("10")):
            return False
        if digits in ("0", "1"):
            return is_measured and is_on_topic
        return is_measured or is_on_topic
