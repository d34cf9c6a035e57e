"""Finds a unit that ends a header with no bracket around it: after a comma, a solidus or a gap."""

import re

from sikb.annotation.headers.readings import Header, Place, ambiguous, no_unit
from sikb.annotation.headers.unit_text import UnitJudge
from sikb.rdf.ns import SPELLING
from sikb.tables.cells import quote

BRACKETED = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
_REMARK = re.compile(r" \([^()]*\)$")
_NAME_COMMA_UNIT = re.compile(r"(.*\S)(, ?| (?:in|en|em) |: | - )([^,]+)")
_NAME_AND_LAST_WORD = re.compile(r"(.*\S)[ _]([^ _]+)")
_RATIO = re.compile(r"\w/\w|d\w/d\w|[A-Z][a-z]/[A-Z][a-z]?")  # C/N, dV/dt, Na/K
_GAP = re.compile(r"[ _.]|(?<=\w)(?=[°º%℃℉\ufffd])")
_PER_CENT_OF = re.compile(r"% ?[^\W\d]")
_QUOTIENT = re.compile(r" per |[a-z](\^?-|⁻)[1-3¹²³]")  # m per s, m s-1
_LONE_NUMBER_LAST = re.compile(r"[ _@][\d.,-]+$")
_DEGREE_SIGNS = "°º℃℉\ufffd"
_MOST_SOLIDI, _MOST_GAPS = 6, 4


def tidy(name: str) -> str:
    return " ".join(name.split()).strip(" ,;:_-/")


def enclosed(text: str) -> str:
    """What lies inside brackets that surround the whole text; otherwise the text."""
    match = BRACKETED.fullmatch(text)
    return (match[1] or match[2] or "").strip() if match else text


def _apart(text: str) -> tuple[str, str]:
    """A header, and the remark in brackets that ends it."""
    bare = _REMARK.sub("", text)
    return bare, text[len(bare) :]


def _last_word(name: str) -> str:
    return re.split("[ _.]", name.rstrip(" _"))[-1]


def _is_balanced(text: str) -> bool:
    return text.count("(") == text.count(")") and text.count("[") == text.count("]")


def _doubted(found: Header, reason: str, *meanings: object, doubtful: bool = False) -> Header:
    return found._replace(reading=ambiguous(reason, list(map(str, meanings)), doubtful))


class Endings:
    def __init__(self, judge: UnitJudge) -> None:
        self.judge, self.conventions = judge, judge.conventions

    def _try(self, name: str, written: str, place: Place) -> Header | None:
        reading = self.judge.judge(written.strip(), place, self.conventions.cues(name))
        return None if reading.verdict == "none" else Header(tidy(name), reading, written.strip())

    def _is_cued(self, header: Header | None) -> bool:
        """Whether the column's name suggests the unit, or one of the units that may be meant."""
        if not header:
            return False
        reading, cues = header.reading, self.conventions.cues(header.name)
        units = [reading.unit] if reading.unit else map(self.judge.parse, reading.suggestions)
        return any(unit and self.conventions.confirm(cues, unit) for unit in units)

    def after_comma(self, text: str) -> Header | None:
        """Temp, °C (serial number), and Depth in m."""
        bare, remark = _apart(text)
        parts = _NAME_COMMA_UNIT.fullmatch(bare)
        if not parts:
            return None
        name, divider, written = parts.groups()
        found = self._try(name, written, Place.ROUND)
        if not found:
            return None
        could_be_a_word = (
            found.written.isalpha() and found.written not in self.conventions.distinctive
        )
        is_unit_after_comma = divider.startswith(",") and found.reading.unit
        if could_be_a_word and not is_unit_after_comma and not self._is_cued(found):
            return None
        return found._replace(name=found.name + remark)

    def after_solidus(self, text: str) -> Header | None:
        """time/s is a time in seconds; mAh/g is all unit; Fv/Fm and Price/kg are neither."""
        places = [at for at, character in enumerate(text) if character == "/"]
        for at in places[:_MOST_SOLIDI]:
            name, rest = text[:at], text[at + 1 :]
            if not _is_balanced(name):
                continue
            quotient = self._quotient(name, rest)
            if quotient:
                return self._unless_after_number(quotient, text)
            whole = self._whole(text) if at == places[0] else None
            found = self._try(name, enclosed(rest.strip()), Place.SOLIDUS)
            if found:
                return self._quantity_over_unit(text, name, found, whole)
            if whole:
                return whole
        return None

    def _quantity_over_unit(
        self, text: str, name: str, found: Header, whole: Header | None
    ) -> Header | None:
        """A name that suggests the unit shows this form, and so does a space before the solidus."""
        if not (self._is_cued(found) or (name.endswith(" ") and not whole)):
            return whole or self._uncued(found)
        if self.conventions.doubt(text):  # t/h may still be tonnes an hour.
            return self._try(name, text, Place.SOLIDUS)
        return found

    def _uncued(self, found: Header) -> Header | None:
        unit, written = found.reading.unit, found.written
        if not unit:
            return None if found.reading.doubtful else found
        if not found.name or (len(written) == 1 and written.isupper()):
            return None  # A ratio, as Na/K is.
        if self.conventions.often_divides(unit) or re.match("[A-Z]/", written):
            reason = f"the solidus may mean in {unit}, or per {unit}"
            return _doubted(found, reason, unit, f"1/({unit})")
        return found

    def like_its_neighbours(self, text: str) -> Header | None:
        """control/V, in a table whose other headers put their units after a solidus."""
        name, _, written = text.partition("/")
        is_word = len(name) > 3 and SPELLING.cuePrice not in self.conventions.cues(name)
        found = self._try(name, written, Place.SOLIDUS) if is_word and len(written) == 1 else None
        return found if found and found.reading.unit else None

    def _quotient(self, name: str, rest: str) -> Header | None:
        """Speed km/h and NO3_mg/L, where the solidus lies inside the unit."""
        parts = _NAME_AND_LAST_WORD.fullmatch(name)
        if not parts:
            return None
        shorter_name, above = parts.groups()
        found = self._try(shorter_name, f"{above}/{rest}", Place.SOLIDUS)
        if not found:
            return None
        if not found.reading.unit:
            starts_as_unit = len(above) > 1 and (self.judge.parse(above) or "\ufffd" in above)
            return found if starts_as_unit and not found.reading.doubtful else None
        if len(above) > 1 or self._is_cued(found):
            return found
        below = self._try(name, rest, Place.SOLIDUS)
        if self._is_cued(below):
            return below  # Time t/s: the letter is the quantity's symbol.
        return found if above.islower() else None

    def _whole(self, text: str) -> Header | None:
        """A header that is nothing but a unit, and cannot be a name or a ratio of two."""
        if _RATIO.fullmatch(text) and text not in self.conventions.distinctive:
            return None
        found = self._try("", text, Place.SOLIDUS)
        return found._replace(name=text) if found and found.reading.unit else None

    def after_gap(self, text: str) -> Header | None:
        """depth_m and Temp °C. A name alone is never a unit, though a sign such as °C is."""
        bare, remark = _apart(text)
        for gap in list(_GAP.finditer(bare))[-_MOST_GAPS:]:
            name, written = bare[: gap.start()], bare[gap.end() :]
            found = self._suffix(name, written) if name.strip(" _") else None
            if not found:
                continue
            if self._ends_something_longer(name, found):
                return None
            found = self._unless_divisor(name, found)
            return self._unless_after_number(found._replace(name=found.name + remark), bare)
        if _PER_CENT_OF.match(bare):
            return self._try(bare, "%", Place.SUFFIX)
        return self._whole(bare) if bare.startswith(tuple("°%‰℃℉")) else None

    def unknown_quotient(self, text: str) -> Header | None:
        """Flow smL/min surely ends in a unit, though in none that is known."""
        name, _, written = text.replace("_", " ").rpartition(" ")
        above, _, below = written.partition("/")
        is_quotient = name and above.isalpha() and len(below) > 1
        if not (is_quotient and self._try(name, below, Place.ROUND)):
            return None
        return Header(tidy(text), no_unit(f"{quote(written)} is no known unit"))

    def _suffix(self, name: str, written: str) -> Header | None:
        found = self._try(name, written.replace("_", " "), Place.SUFFIX)
        if not found:
            return self._in_lower_case(name, written)
        found = Header(found.name, found.reading._replace(doubtful=True), written)
        if self._is_unmistakable(found):
            return found
        if len(name) < 2 or not self._is_cued(found):
            return None
        unit, doubt = found.reading.unit, self.conventions.doubt(written)
        if unit and doubt and doubt.needs_cue and not doubt.trusted_at_end:
            # Current_A may be the current of phase A.
            return _doubted(found, f"{quote(written)} may be a label", unit, doubtful=True)
        return found

    def _is_unmistakable(self, found: Header) -> bool:
        written = found.written
        is_degree = len(written) > 1 and written[0] in _DEGREE_SIGNS
        is_quotient = found.reading.unit and _QUOTIENT.search(written.replace("_", " "))
        return written in self.conventions.distinctive or is_degree or bool(is_quotient)

    def _in_lower_case(self, name: str, written: str) -> Header | None:
        """In temp_c, a name in lower case has taken its unit along."""
        if len(written) != 1 or len(name) < 2:
            return None
        found = self._try(name, written.upper(), Place.SUFFIX)
        if not found or not self._is_cued(found):
            return None
        meant = found.reading.suggestions or [found.written]
        reason = f"{quote(written)} may stand for {quote(found.written)}"
        return Header(found.name, ambiguous(reason, meant, True), written)

    def _ends_something_longer(self, name: str, found: Header) -> bool:
        """Whether the unit may end a longer one or a phrase: conc_mg_kg, price_kg, time of day."""
        last = _last_word(name)
        if not found.written[:1].isalpha():
            return False
        if last.lower() in ("per", "of") or SPELLING.cuePrice in self.conventions.cues(name):
            return True
        is_whole_name = last == name.rstrip(" _")
        follows_a_symbol = not is_whole_name and last.islower() and self.judge.parse(last)
        return bool(found.reading.unit and follows_a_symbol)

    def _unless_divisor(self, name: str, found: Header) -> Header:
        """A name has no room for a solidus, so Flux_W_m2 is more likely in W/m² than in m²."""
        unit, above = found.reading.unit, self.judge.parse(_last_word(name))
        is_denominator = unit and all(exponent < 0 for _, exponent in unit.components)
        if unit and unit.components and is_denominator and "/" in _last_word(name):
            return _doubted(found, f"{quote(found.written)} may end a longer unit")  # V/mL g-1
        if not (unit and above and self.conventions.often_divides(unit)) or self._is_cued(found):
            return found
        reason = f"{quote(found.written)} may divide the unit before it"
        return _doubted(found, reason, f"{above}/{unit}", unit)

    def _unless_after_number(self, found: Header, text: str) -> Header | None:
        """After a number a unit may belong to it, as in Soil temp 5 cm, or not, as in Temp 2 °C."""
        before = text.removesuffix(found.written)
        touches_number = before[-1:].isdecimal()
        has_gap = before.endswith((" ", "_"))
        follows_number = has_gap and _LONE_NUMBER_LAST.search(before.rstrip(" _"))
        if not found.reading.unit or not (touches_number or follows_number):
            return found
        if not self._is_cued(found):
            return None
        reason = f"{quote(found.written)} may belong to the number before it"
        return _doubted(found, reason, found.reading.unit)
