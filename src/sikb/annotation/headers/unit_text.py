"""Judges a piece of a header that may be a unit.

That it parses proves little: GT is a gigatesla, N2 a square newton and Fv/Fm no ratio of lengths.
So the place where it stands, and the column's name, count as well. A text is cleaned, set aside if
it is a label or an amount, parsed, and then put to each objection in turn.
"""

import re
from contextlib import suppress
from typing import NamedTuple

from sikb.annotation.headers.conventions import Conventions, Doubt
from sikb.annotation.headers.qualifiers import Qualifiers
from sikb.annotation.headers.readings import NONE, Place, Reading, ambiguous, no_unit
from sikb.errors import UnitError
from sikb.graph.compiled import Compiled
from sikb.model.components import unit_iri
from sikb.model.unit import Unit
from sikb.tables.cells import quote
from sikb.units.reader import reader
from sikb.units.symbols.characters import normalize

__all__ = ["Place", "UnitJudge"]

_MAX_LENGTH = 80
_LETTERS = re.compile(r"[^\W\d_⁰¹²³⁴-⁹]+")
_LEAD_IN = re.compile(
    r"^(?:[Uu]nits?[:=] ?"  # unit: m
    r"|(?:in|en|em) (?=[^\d-]|0[.,]0*1 )(?!Hg|H2O)"  # in mm, but not in Hg
    r"|[x×*] ?(?=10))"  # ×10³ m
)
_DATE_PATTERN = re.compile(
    r"yyyy|aaaa|hh:?mm|mm:ss|h:m|\b(dd|yy)[-/.]mm|\bmm[-/.](dd|yy)\b|\b[dmy]([-/.][dmy]){2}\b",
    re.IGNORECASE,
)
_NUMBER_FIRST = re.compile(r"[-+<>~]?[.,]?\d|'")
_FACTOR_FIRST = re.compile(r"1 ?/|10 ?(\^|\*\*|[⁻⁰¹²³⁴-⁹])|1[eE][-+]?\d")  # 1/s, 10^3 m, 1e-6
_MULTIPLE = re.compile(r"(0[.,]0*1|10'?s(?= )|10{2,}s?|10-\d|1/10+|'?0{3}s?) ?(\D.*)")
_CODE = re.compile(r"[A-Z]{1,3}-?\d+|[a-z]+1|[A-Z](?:[-/ .][A-Z])+\.?")  # N2, ch1, A/B
_NUMERATOR = re.compile(r"([^/ ]*)( ?/| per | (?=\S+[-⁻]))")  # Of cells/mL, and of cells mL-1.
_FIRST_TERM = re.compile(r"[^\s/]+(?=[\s/])|\w{3,}(?=\(\w\)$)")
_LOST_SIGN = re.compile(r"\?([CF]|g|mol|S|m)\b")
_AFTER_DEGREE = re.compile(r"(°|deg\w*)[ _]?$", re.IGNORECASE)
_SLIPS = ("letterCase", "noPlural", "productSign", "oneSolidus")


class _Candidate(NamedTuple):
    """A text that the parser has read."""

    text: str
    unit: Unit
    place: Place
    cues: frozenset[str]
    doubt: Doubt | None
    is_confirmed: bool
    """Whether the column's name suggests such a unit."""
    is_rare: bool
    """Whether it has a prefix that tables hardly use with its unit."""

    @property
    def may_be_label(self) -> bool:
        return self.place < Place.RESERVED and not self.is_confirmed

    @property
    def rivals(self) -> tuple[str, ...]:
        return tuple(n.message for n in self.unit.notices if n.rule == "oneReading")


def _cleaned(written: str) -> str:
    with suppress(UnicodeError):  # Undoes UTF-8 that was read as Windows-1252, as in Â°C.
        written = written.encode("cp1252").decode()
    return _LEAD_IN.sub("", " ".join(normalize(written)[0].split()))


def _factor(multiple: str) -> str:
    """0.1, 1/10 and 10-1 give 0.1; 1000s and '000 give 1000."""
    digits = multiple.strip("'s").replace(",", ".")
    if digits.startswith("1/"):
        return f"0.{digits[4:]}1"
    if "-" in digits:
        return f"1e{digits[2:]}"
    return "1000" if digits == "000" else digits


class UnitJudge:
    def __init__(self, compiled: Compiled) -> None:
        self.reader = reader(compiled)
        self.lexicon = self.reader.lexicon
        self.conventions = Conventions(compiled.catalogue, compiled.assumed)
        self.spellings = {*self.lexicon.readings, *self.lexicon.ambiguities}
        self._qualifiers = Qualifiers(self.conventions, self.lexicon.readings, self.parse)

    def parse(self, text: str) -> Unit | None:
        with suppress(UnitError):
            return self.reader.read(text)
        return None

    def judge(self, written: str, place: Place, cues: frozenset[str]) -> Reading:
        if len(written) > _MAX_LENGTH or "://" in written:
            return NONE
        text = _cleaned(written)
        if not text or text.lower() in self.conventions.labels or _DATE_PATTERN.search(text):
            return NONE
        return (
            self._header_symbol(text)
            or self._amount(text)
            or self._code(text, place, cues)
            or self._qualified(text, place, cues)
        )

    def _header_symbol(self, text: str) -> Reading | None:
        """A spelling that only headers use, or one whose meaning the user has given."""
        symbols = self.conventions.symbols
        iri = self.conventions.assumed.get(text) or symbols.get(text.lower().replace("_", " "))
        return Reading("unit", self.reader.read(iri)) if iri else None

    def _amount(self, text: str) -> Reading | None:
        """10 m is a place, and 0.1 mm may be the step in which the cells count."""
        multiple = _MULTIPLE.fullmatch(text)
        unit = multiple and self.judge(multiple[2], Place.RESERVED, frozenset()).unit
        is_per_hundred = text.startswith("1/100") and self.parse(text)
        if multiple and unit and not is_per_hundred:
            reason = f"{quote(text)} may be a multiple of a unit, or a place or a time"
            return ambiguous(reason, [unit.symbol], True)._replace(factors=(_factor(multiple[1]),))
        is_amount = _NUMBER_FIRST.match(text) and not _FACTOR_FIRST.match(text)
        return NONE if is_amount else None

    def _code(self, text: str, place: Place, cues: frozenset[str]) -> Reading | None:
        """What looks like a sensor's code or a formula needs more than a parse."""
        if not _CODE.fullmatch(text) or text in self.conventions.distinctive:
            return None
        unit = self.parse(text)
        is_reserved = place == Place.RESERVED
        lower = self.parse(text.lower()) if "/" in text else None
        if lower and lower != unit and self.conventions.confirm(cues, lower):
            return ambiguous(f"{quote(text)} may be {lower} in capitals", [lower.symbol])
        if not unit:
            return no_unit(f"{quote(text)} is no known unit") if is_reserved else NONE
        if not (is_reserved or self.conventions.confirm(cues, unit) or "-" in text):
            return NONE
        if is_reserved and any(sign in text for sign in "-/ "):
            return None
        return ambiguous(f"{quote(text)} may be a label", [unit.symbol], True)

    def _qualified(self, text: str, place: Place, cues: frozenset[str]) -> Reading:
        bare, dropped = (text, "") if text in self.spellings else self._qualifiers.split(text)
        reading = self._header_symbol(bare) or self._expression(bare, place, cues)
        if not (dropped and reading.unit):
            return reading
        notice = f"in {quote(text)}, {quote(dropped)} describes the quantity and not the unit"
        return reading._replace(notices=(*reading.notices, notice))

    def _for_parser(self, text: str) -> str:
        """With a word for things counted, and the headers' own symbols, as the parser has them."""
        if "+1" in text:  # EddyPro's umol+1s-1m-2.
            text = re.sub(r"(?<=[-+]\d)(?=\D)", " ", text).replace("+1", "")
        numerator = _NUMERATOR.match(text)
        if numerator:
            word, divider = numerator[1].lower(), numerator[2].strip()
            if not word or word in self.conventions.counted:
                return ("1/" if divider else "") + text[numerator.end() :].lstrip()
            if word in self.conventions.symbols:
                symbol = self.reader.read(self.conventions.symbols[word]).symbol
                return symbol + text[numerator.end(1) :]
        if text.startswith("per ") and not self.parse(text):
            return "1/" + text.removeprefix("per ")
        return text

    def _expression(self, written: str, place: Place, cues: frozenset[str]) -> Reading:
        conventions = self.conventions
        text, doubt = self._for_parser(written), conventions.doubt(written)
        try:
            unit = self.reader.read(text)
        except UnitError as error:
            return _in_doubt(text, doubt) if doubt else self._unreadable(text, error, place, cues)
        is_rare = text not in conventions.distinctive and conventions.has_rare_prefix(unit, text)
        found = _Candidate(text, unit, place, cues, doubt, conventions.confirm(cues, unit), is_rare)
        return (
            self._doubted_spelling(found)
            or self._doubted_term(found)
            or self._scaled_temperature(found)
            or self._slip_of_case(found)
            or self._rival_meaning(found)
            or self._rare_prefix(found)
            or Reading("unit", unit, found.rivals, (), bool(doubt) or _is_one_letter(text))
        )

    def _doubted_spelling(self, found: _Candidate) -> Reading | None:
        """Some spellings are always in doubt, some unless the name confirms, some if it objects."""
        doubt = found.doubt
        if not doubt:
            return None
        is_trusted = not found.may_be_label if doubt.needs_cue else bool(doubt.doubted_by)
        if is_trusted and found.cues.isdisjoint(doubt.doubted_by):
            return None
        return _in_doubt(found.text, doubt)

    def _doubted_term(self, found: _Candidate) -> Reading | None:
        """C/s may be a rate of heating."""
        text = found.text
        if text in self.conventions.distinctive:
            return None
        for word in _LETTERS.finditer(text):
            before, after = text[: word.start()], text[word.end() :]
            doubt = self.conventions.doubt(word[0])
            if doubt and doubt.in_compounds and not _AFTER_DEGREE.search(before):
                reading = _in_doubt(word[0], doubt)
                whole = tuple(before + meaning + after for meaning in reading.suggestions)
                return reading._replace(suggestions=whole, doubtful=False)
        return None

    def _scaled_temperature(self, found: _Candidate) -> Reading | None:
        unit = found.unit
        named = tuple(term for term in unit.components if not term[0].isdigit())
        if named == unit.components or not Unit(unit.catalogue, named).offset:
            return None
        bare = Unit(unit.catalogue, named)
        reason = f"{quote(found.text)} scales a temperature, and so has no zero point"
        factor = repr(float(unit.scale.over(bare.scale)))
        return ambiguous(reason, [bare.symbol])._replace(factors=(factor,))

    def _slip_of_case(self, found: _Candidate) -> Reading | None:
        """Another symbol may suit the name, and differ in case or by a space: Pa for PA."""
        joined = found.text.replace(" ", "", 1).lower()
        if (found.is_confirmed and not found.is_rare) or not found.cues or len(joined) < 2:
            return None
        alike = [symbol for symbol in self.lexicon.readings if symbol.lower() == joined]
        meant = [
            symbol
            for symbol, unit in self._usual(alike)
            if unit != found.unit and self.conventions.confirm(found.cues, unit)
        ]
        reason = f"{quote(found.text)} would be the {found.unit.name()}"
        return ambiguous(reason, [*meant, found.unit.symbol]) if meant else None

    def _rival_meaning(self, found: _Candidate) -> Reading | None:
        text = found.text
        if not found.rivals or self._is_only_cautioned(found):
            return None
        if found.may_be_label and len(text) == 2 and text.isupper():
            return NONE
        return ambiguous(found.rivals[0], self._meanings(text, found.unit), text.isalpha())

    def _rare_prefix(self, found: _Candidate) -> Reading | None:
        text, unit = found.text, found.unit
        if not found.is_rare and all(notice.rule != "unlikely" for notice in unit.notices):
            return None
        reason = f"{quote(text)} would be the {unit.name()}, which tables hardly use"
        if found.may_be_label and (text.isalpha() or found.place < Place.ROUND):
            return no_unit(reason + ", and was taken for a label")
        return ambiguous(reason, [unit.symbol], text.isalpha())

    def _usual(self, texts: list[str]) -> list[tuple[str, Unit]]:
        """Those that are units with no rare prefix."""
        parsed = ((text, self.parse(text)) for text in dict.fromkeys(texts))
        return [(t, u) for t, u in parsed if u and not self.conventions.has_rare_prefix(u, t)]

    def _is_only_cautioned(self, found: _Candidate) -> bool:
        """Whether the parser's notices name no other meaning, as for ppb."""
        sure = {
            ambiguity.default
            for ambiguity in self.lexicon.ambiguities.values()
            if ambiguity.candidates == (ambiguity.default,)
        }
        return len(found.rivals) <= sum(unit_iri(name) in sure for name, _ in found.unit.components)

    def _meanings(self, text: str, unit: Unit) -> list[str]:
        """What to write for each meaning of a text that the parser read with a rival."""
        if text in self.lexicon.ambiguities:
            candidates = self.lexicon.ambiguities[text].candidates
            return [self.reader.read(iri).symbol for iri in candidates]
        spaced = text
        for (symbol, _), terms in self.lexicon.rivals.items():
            apart = " ".join(self.lexicon.catalogue.symbols.readable(name) for name, _ in terms)
            spaced = re.sub(rf"/{symbol}$", f"/({apart})", spaced)
            spaced = re.sub(rf"\b{symbol}(?=\^?[-⁻])", apart, spaced)
        return [unit.symbol] if spaced in (text, unit.symbol) else [spaced, unit.symbol]

    def _unreadable(
        self, text: str, error: UnitError, place: Place, cues: frozenset[str]
    ) -> Reading:
        """A text that the parser refuses is ambiguous if it is surely meant as a unit."""
        if error.rule == "damagedText" or _LOST_SIGN.match(text):
            return ambiguous(f"a character of {quote(text)} was lost; it may have been ° or μ")
        meant = self._usual([*error.suggestions, *([text.lower()] if text.isupper() else [])])
        suggestions = [suggestion for suggestion, _ in meant]
        is_confirmed = any(self.conventions.confirm(cues, unit) for _, unit in meant)
        if error.rule == "oneReading":
            is_meant = is_confirmed or self._has_unit_meanings(text, error, place, suggestions)
        elif error.rule in _SLIPS and meant:
            is_meant = is_confirmed or self._is_slip(text, place, suggestions)
        else:
            is_meant, suggestions = self._starts_as_unit(text, cues), []
        if not is_meant:
            return no_unit(f"{quote(text)} is no known unit")
        if text.isalpha():
            return ambiguous(error.reason, suggestions, len(text) < 3)
        return ambiguous(f"{quote(text)} has no sure reading: {error.reason}", suggestions)

    def _has_unit_meanings(
        self, text: str, error: UnitError, place: Place, suggestions: list[str]
    ) -> bool:
        is_listed = not self.lexicon.ambiguities.keys().isdisjoint([text, *_LETTERS.findall(text)])
        is_offered = not set(suggestions).isdisjoint(error.suggestions)
        is_unitlike = len(text) > 1 and (is_listed or is_offered or "/" in text)
        return place == Place.RESERVED or is_unitlike

    def _is_slip(self, text: str, place: Place, suggestions: list[str]) -> bool:
        if not text.isalpha() or (place == Place.RESERVED and len(text) > 1):
            return True
        return not self.conventions.distinctive.isdisjoint(suggestions)

    def _starts_as_unit(self, text: str, cues: frozenset[str]) -> bool:
        """For a unit followed by something unknown that may change its meaning, as in mg/tree."""
        first = _FIRST_TERM.match(text)
        unit = first and self.parse(first[0])
        if not first or not unit or self.conventions.has_rare_prefix(unit, text):
            return False
        doubt = self.conventions.doubt(first[0])
        if len(first[0]) == 1 or (doubt and doubt.needs_cue):
            return self.conventions.confirm(cues, unit)
        return bool(unit.components)


def _is_one_letter(text: str) -> bool:
    return len(text) == 1 and text.isalpha()


def _in_doubt(text: str, doubt: Doubt) -> Reading:
    meanings = " or the ".join(unit.name() for unit in doubt.candidates)
    reason = f"{quote(text)} may mean the {meanings}" if meanings else f"{quote(text)} is unclear"
    # The spelling in doubt would be a poor way to settle it.
    spellings = [unit.name() if unit.symbol == text else unit.symbol for unit in doubt.candidates]
    return ambiguous(f"{reason}. {doubt.caution}".rstrip(". "), spellings, True)
