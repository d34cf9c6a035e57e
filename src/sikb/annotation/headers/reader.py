"""Finds the unit in a column's header or in its cell of the units row."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from sikb.annotation.headers.endings import BRACKETED, Endings, enclosed, tidy
from sikb.annotation.headers.formats import fixed_fields
from sikb.annotation.headers.markers import Markers
from sikb.annotation.headers.readings import NONE, Header, Place, Reading, ambiguous
from sikb.annotation.headers.unit_text import UnitJudge
from sikb.annotation.headers.words import phrase, tokens
from sikb.graph.compiled import Compiled
from sikb.model.unit import Unit
from sikb.tables.cells import Field, quote

MAX_LENGTH = 1000
"""A longer header is a text, and is not searched for a unit."""

_BRACKETS = str.maketrans("（）［］【】｛｝{}，／", "()[][][][],/")
_MARK = re.compile(r"^[#~!;]+\s*(?=[^\W\d])")
_FUNCTION = re.compile(r"(\w{1,12})\(([^()]+)\)")
_SINCE = re.compile(r"(\w+) (\w+) (\d{1,4}-\d.*)")
_SCALE = re.compile(
    r"(?i)(?<![a-z])[x×*] ?(10+|0[.,]0*1)(?![\d.]| ?[a-zμµ])"
    r"|(?<![\w/])/ ?10+\b(?! ?[a-z])|[ _]10(\^|\*\*)-?\d"
    r"|\b(thousands|millions|billions|tenths|hundredths)\b"
)
_LOGARITHM = re.compile(
    r"(?i)(?<![a-z])(log(10|2|₁₀)|ln|lg)(?![a-z\d])|^\W*log ?[(_ ](?!time|date)"
)


def _factors(sign: str) -> tuple[str, ...]:
    """Cells under x10 may be ten times the values, or a tenth of them, or the values."""
    number = re.search(r"10(?:\^|\*\*)(-?\d)|[\d.,]+", sign)
    if not number or _LOGARITHM.search(sign):
        return ()
    size = 10.0 ** int(number[1]) if number[1] else float(number[0].replace(",", "."))
    return f"{1 / size:g}", f"{size:g}", "1"


def _is_number(unit: Unit) -> bool:
    return bool(unit.components) and all(name.isdigit() for name, _ in unit.components)


def _only(found: Sequence[Header]) -> Header:
    """The unit of several brackets, if they agree."""
    if len({header.reading.unit for header in found}) == 1:
        return found[-1]
    reason = f"{' and '.join(quote(header.written) for header in found)} may each be the unit"
    symbols = [header.reading.unit.symbol for header in found if header.reading.unit]
    return found[-1]._replace(reading=ambiguous(reason, symbols))


def _whole_name(header: str) -> str:
    return tidy(_MARK.sub("", header))


def _with_cell(header: str, own: Header, cell: str, below: Reading) -> Header:
    """What a header and its cell of the units row say together."""
    if below.verdict == "none":
        return own if own.written or not below.notices else own._replace(reading=below)
    if own.reading.unit == below.unit:
        return Header(own.name, below, cell)
    if not own.reading.unit or own.reading.doubtful:
        return Header(_whole_name(header), below, cell)
    reason = f"the header says {quote(own.written)} and the units row {quote(cell)}"
    symbols = [unit.symbol for unit in (own.reading.unit, below.unit) if unit]
    return Header(own.name, ambiguous(reason, symbols), cell)


def _unless_scaled(found: Header) -> Header:
    """A name such as ``Rain x10`` or ``log p`` puts its unit in doubt."""
    unit, sign = found.reading.unit, _SCALE.search(found.name) or _LOGARITHM.search(found.name)
    if not (unit and sign):
        return found
    reason = f"{quote(sign[0].strip(' (_'))} suggests a multiple or a logarithm of {unit}"
    reading = ambiguous(reason, [unit.symbol])._replace(factors=_factors(sign[0]))
    return found._replace(reading=reading)


class HeaderReader:
    def __init__(self, compiled: Compiled) -> None:
        self.judge = UnitJudge(compiled)
        self.conventions = self.judge.conventions
        self.markers = Markers(self.conventions)
        self._endings = Endings(self.judge)
        self._header = lru_cache(maxsize=4096)(self._read_header)

    def names_unit(self, header: str) -> bool:
        is_statement = re.search(r" = [-+]?\d", header)  # Offset = 0.2 deg
        return not is_statement and self._header(header).reading.verdict != "none"

    def is_unit(self, text: str) -> bool:
        return self.read_cell(text, "").unit is not None and any(map(str.isalpha, text))

    def spells(self, text: str, unit: Unit) -> bool:
        """Whether the text after a number can be the unit that its column is known to have."""
        return unit in (self.judge.parse(text), self.read_cell(text, "").unit)

    def is_word_for_units(self, text: str) -> bool:
        return phrase(text[:MAX_LENGTH]) in self.conventions.unit_column_words

    def fields_of(self, format: str) -> list[Field]:
        return fixed_fields(self.conventions.facts, format)

    def named(self, text: str) -> Unit:
        """The unit that an option or a plan names. Raises UnitError."""
        return self.judge.reader.read(text)

    def fits_units_row(self, text: str, header: str) -> bool:
        bare = _MARK.sub("", text.translate(_BRACKETS))
        if self._header(header).reading.unit:
            # The header needs no help, so this is more likely a flag in the first row of data.
            return bool(self.read_cell(text, "").unit)
        own = self._header(text)
        if own.reading.unit and own.name != text and text.endswith((")", "]")) and own.name:
            return self.read_cell(text, "").unit == own.reading.unit  # Else a header, as t (s) is.
        return (
            enclosed(bare) != bare
            or bare.lower() in self.conventions.labels - {"date", "time", "datetime", "id"}
            or self.conventions.is_field_label(bare)
            or self.read_cell(text, "").verdict != "none"
        )

    def read_cell(self, text: str, name: str) -> Reading:
        """A cell of a units row or a unit column, for the column of that name."""
        text = text.translate(_BRACKETS)
        bare = enclosed(text)
        if bare == "1":
            return Reading("unit", self.judge.parse(bare))
        if not text.strip("-–— "):
            return NONE
        return self._inside(bare, Place.RESERVED, self.conventions.cues(name[:MAX_LENGTH]))

    def read(self, header: str, unit_cell: str = "", others: Sequence[str] = ()) -> Header:
        """``others`` are the table's other headers."""
        own = self._among(header, others)
        if self._has_contrast(header, own.written, others):
            own = Header(_whole_name(header))
        if header.startswith("#"):
            unit_cell = _MARK.sub("", unit_cell)
        if self.conventions.calendar_field(own.name, unit_cell or own.written):
            return Header(own.name)
        below = self.read_cell(unit_cell, own.name) if unit_cell else NONE
        return _unless_scaled(_with_cell(header, own, unit_cell, below))

    def _among(self, header: str, others: Sequence[str]) -> Header:
        """The header's own unit, in the light of the other headers."""
        function = _FUNCTION.match(header)
        if function and self._is_argument(function, others):
            # The m of u(m) is a column. Brackets of another shape keep it from being a unit.
            found = self._header(f"{function[1]}⟨{function[2]}⟩{header[function.end() :]}")
            return found._replace(name=found.name.replace("⟨", "(").replace("⟩", ")"))
        own = self._header(header)
        if own.reading.verdict == "none" and "/" in header:
            neighbours = ((other, self._header(other)) for other in others if "/" in other)
            if any(h.reading.unit and text == f"{h.name}/{h.written}" for text, h in neighbours):
                return self._endings.like_its_neighbours(header) or own
        return own

    def _is_argument(self, function: re.Match[str], others: Sequence[str]) -> bool:
        """Whether a header starts as u(X) does, with another column's name for X. U(V) does not."""
        symbol, argument = function.groups()
        own = self.judge.parse(argument)
        is_all = function.end() == len(function.string)
        if own and is_all and self.conventions.confirm(self.conventions.cues(symbol), own):
            return False
        is_marker = self.markers.names_uncertainty(symbol)
        return is_marker and any(self._header(other).name == argument for other in others)

    def _has_contrast(self, header: str, written: str, others: Sequence[str]) -> bool:
        """Whether the header is one of a set such as Level (min) and Level (max)."""
        doubt = self.conventions.doubt(written)
        if not doubt:
            return False
        before, _, after = header.rpartition(written)
        return any(before + label + after in others for label in doubt.contrasts)

    def _read_header(self, header: str) -> Header:
        text = _MARK.sub("", " ".join(header.translate(_BRACKETS).split()))
        if len(text) > MAX_LENGTH:
            return Header(text)
        bracketed = list(self._bracketed(text))
        found = [h for h in bracketed if h.reading.verdict != "none"]
        firm = [h for h in found if not h.reading.doubtful]
        if firm:
            return _only(firm)
        ending = self._endings.after_comma(text) or self._endings.after_solidus(text)
        # In 1000/T (K-1), the brackets are no part of a unit that starts with T.
        if ending and (not found or (ending.reading.unit and " (" not in ending.written)):
            return ending
        if found:
            is_last = not any(h.reading.unit for h in found[:-1])
            return found[-1] if is_last else _only(found)
        unread = Header(tidy(text), bracketed[-1].reading if bracketed else NONE)
        return self._endings.after_gap(text) or self._endings.unknown_quotient(text) or unread

    def step_in(self, name: str) -> Unit | None:
        """The first unit of time that a name spells out, as "Seconds since midnight" does."""
        units = (self.judge.parse(word.lower()) for word in tokens(name) if len(word) > 3)
        return next((unit for unit in units if unit and unit.dimension == {"T": 1}), None)

    def since(self, text: str) -> tuple[Unit, str] | None:
        """The unit and the start of a count such as ``days since 2008-01-01``."""
        parts = _SINCE.search(text)
        if not parts or parts[2] not in self.conventions.words("sinceWords"):
            return None
        unit = self.judge.parse(parts[1].lower())
        return (unit, parts[3].rstrip(")] ")) if unit and unit.dimension == {"T": 1} else None

    def _inside(self, text: str, place: Place, cues: frozenset[str]) -> Reading:
        """What brackets hold may be a list of which one item is the unit: [ITS-90, deg C]."""
        since = self.since(text)
        if since:
            return Reading("unit", since[0])
        whole = self.judge.judge(text, place, cues)
        parts = re.split(r"[,;] ", text)
        if whole.unit or not 1 < len(parts) < 5:
            return whole
        readings = [self.judge.judge(part.strip(), Place.ROUND, cues) for part in parts]
        # A part that merely starts with a symbol, as "A. two" does, is prose.
        found = [r for r in readings if r.unit or r.suggestions or r.doubtful]
        firm = [reading for reading in found if not reading.doubtful]
        if len({reading.unit or reading for reading in firm or found}) > 1:
            return ambiguous(f"{quote(text)} names several units")
        return next(iter(firm or found), whole)

    def _bracketed(self, text: str) -> Iterator[Header]:
        for match in BRACKETED.finditer(text):
            before, after = text[: match.start()], text[match.end() :]
            inside = (match[1] or match[2] or "").strip()
            name = tidy(f"{before} {after}")
            place = Place.ROUND if match[1] is None else Place.RESERVED
            cues = self.conventions.cues(BRACKETED.sub(" ", name)) | self.conventions.cues(name)
            reading = self._inside(inside, place, cues)
            unit = reading.unit
            whole = before.rpartition(" ")[2] + match[0]
            if whole in self.judge.spellings:  # dB(A)
                reading = self.judge.judge(whole, Place.RESERVED, cues)
            elif unit and re.match(r"/|\^|[²³]| per\b", after):
                reading = ambiguous(f"{quote(after.strip())} may be part of the unit", (), True)
            elif unit and _is_number(unit) and after:  # (x10^6) cells/mL
                rest = self.judge.judge(after.strip(), place, cues).unit
                reason = f"{quote(after.strip())} may be part of the unit"
                reading = ambiguous(reason, [(unit * rest).symbol]) if rest else reading
            elif unit and inside == "s" and before[-1:].islower() and place == Place.ROUND:
                if not self.conventions.confirm(cues, unit):
                    reading = ambiguous("'(s)' may mark a plural", [inside], True)
            elif reading.verdict == "ambiguous" and len(before) == len(inside) == 1:
                reading = reading if inside.isupper() else NONE  # A function, as in x(t).
            yield Header(name, reading, inside)


def header_reader(compiled: Compiled, ucum: bool = False) -> HeaderReader:
    if ucum:
        from sikb.annotation.headers.ucum import UcumHeaderReader

        return compiled.keep(UcumHeaderReader)
    return compiled.keep(HeaderReader)
