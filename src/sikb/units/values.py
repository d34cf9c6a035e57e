"""Reads the number of a quantity as people write it, exactly."""

import re
from fractions import Fraction
from typing import NamedTuple, NoReturn

from sikb.errors import UnitError
from sikb.model.exact import Exact
from sikb.model.unit import Notice
from sikb.units import numbers, splits
from sikb.units.symbols.characters import normalize
from sikb.units.symbols.lexicon import Lexicon

MAX_LENGTH = 1000
MAX_POWER_OF_TEN = 400

_NUMBER = re.compile(rf" *([-+]?) ?({numbers.DECIMAL})")
_CONCISE = re.compile(r" ?\(([0-9]+(?:[.,][0-9]+)?)\)")
_PLUS_MINUS = re.compile(r" *(?:±|\+/-|\+-)")
_E = re.compile(r"[eE]([-+]?[0-9]+)")
_SCALE = re.compile(rf" *[×xX*·] *({numbers.TEN})")
_LONE_TEN = re.compile(rf" *([-+]?)({numbers.TEN})")
_OPENING, _CLOSING = re.compile(r" *\("), re.compile(r" *\)")
_MORE_NUMBER = re.compile(r"[0-9]+/[0-9]|[.,][0-9]")
_SCIENTIFIC = re.compile(r"[eE][-+0-9]| *[×xX*·] *10| ?\([0-9]")
_EXACT_FACTOR = r"(?:[0-9]+|pi)(?:\^[0-9]+|\^\(-?[0-9]+/[0-9]+\))?"
_EXACT = re.compile(rf" *(-?{_EXACT_FACTOR}(?:[*/]{_EXACT_FACTOR})*)(?=[ °′″%]|$)")


class Value(NamedTuple):
    number: Exact
    uncertainty: Fraction | None
    unit: str
    """The rest of the text."""
    notices: tuple[Notice, ...]


def read_value(lexicon: Lexicon, text: str) -> Value:
    r"""Splits "1,602 176(12) × 10⁻¹⁹ J" into its number, uncertainty and unit. Raises UnitError.

    It also takes "5 ft 11 in", and siunitx's \qty{5}{\metre}.
    """
    if text.lstrip(" $").startswith("\\") and len(text) <= MAX_LENGTH:
        from sikb.units.latex import quantities

        text = quantities.spelt_out(text)
    first = _Reader(lexicon, text).value()
    is_negative = normalize(text)[0].lstrip().startswith("-")
    return _summed(lexicon, first, is_negative) or first


def _summed(lexicon: Lexicon, first: Value, is_negative: bool) -> Value | None:
    """A value in several units, such as 30° 22′ 8″ or 5 ft 11 in, in the last of them."""
    total = first._replace(number=Exact(abs(first.number.ratio)))
    if first.uncertainty or not first.number.is_rational:
        return None
    larger, rest = splits.cut(first.unit)
    if not rest:
        return None
    while rest:
        part = _Reader(lexicon, rest).value()
        smaller, rest = splits.cut(part.unit)
        count = splits.count(lexicon, larger, smaller)
        if count is None or not part.number.is_rational or (part.uncertainty and rest):
            return None
        total = part._replace(number=Exact(total.number.ratio * count + part.number.ratio))
        larger = smaller
    return total._replace(number=Exact(-total.number.ratio)) if is_negative else total


class _Reader:
    def __init__(self, lexicon: Lexicon, original: str) -> None:
        self.lexicon, self.original, self.position = lexicon, original, 0
        self.notices: list[Notice] = []
        if len(original) > MAX_LENGTH:
            self.refuse("limit", f"a value is limited to {MAX_LENGTH} characters")
        self.text = normalize(original)[0]

    def refuse(self, rule: str, reason: str, *suggestions: str) -> NoReturn:
        position = min(self.position, len(self.original))
        raise UnitError(self.lexicon.cite(reason, rule), self.original, position, rule, suggestions)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.text, self.position)
        if match:
            self.position = match.end()
        return match

    def value(self) -> Value:
        number, uncertainty = self.exact(), None
        if number is None:
            estimate, uncertainty = self.estimate()
            number = Exact(estimate)
        unit = self.text[self.position :].strip()
        if _MORE_NUMBER.match(unit):
            self.refuse("syntax", "write the number as one decimal number or one fraction")
        return Value(number, uncertainty, unit, tuple(self.notices))

    def exact(self) -> Exact | None:
        """A fraction, or the exact form of an earlier result: 5/18, pi/180."""
        match = _EXACT.match(self.text)
        if not match or not ("pi" in match[1] or "/" in match[1]) or match[1].count("^") > 4:
            return None
        try:
            number = Exact.parse(match[1])
        except ValueError as error:
            self.refuse("syntax", str(error))
        self.position = match.end()
        return number

    def estimate(self) -> tuple[Fraction, Fraction | None]:
        lone = self.take(_LONE_TEN)
        if lone:
            return self.ten(lone[2].removeprefix("10")) * (-1 if lone[1] == "-" else 1), None
        is_bracketed = bool(self.take(_OPENING))
        number, last_digit = self.decimal()
        concise = self.take(_CONCISE)
        uncertainty: Fraction | None
        if concise:
            digits = concise[1].replace(",", ".")
            uncertainty = Fraction(digits) * (1 if "." in digits else last_digit)
        else:
            own_scale = self.scale()
            number, uncertainty = number * own_scale, self.plus_minus(own_scale, is_bracketed)
        if is_bracketed and not self.take(_CLOSING):
            self.refuse("syntax", "the bracket around the number is never closed")
        scale = self.scale() if is_bracketed or concise else Fraction(1)
        return number * scale, None if uncertainty is None else uncertainty * scale

    def plus_minus(self, scale_of_value: Fraction, is_bracketed: bool) -> Fraction | None:
        if not self.take(_PLUS_MINUS):
            return None
        uncertainty, scale = abs(self.decimal()[0]), self.scale()
        if (scale_of_value == 1) != (scale == 1) and not is_bracketed:
            reason = "the power of ten may apply to one number or to both; use brackets"
            self.refuse("oneReading", reason)
        return uncertainty * scale

    def scale(self) -> Fraction:
        after_e = self.take(_E)
        if after_e:
            return self.ten(after_e[1])
        times_ten = self.take(_SCALE)
        return self.ten(times_ten[1].removeprefix("10")) if times_ten else Fraction(1)

    def ten(self, written: str) -> Fraction:
        try:
            exponent = numbers.exponent(written)
        except ZeroDivisionError:
            self.refuse("syntax", "an exponent divides by zero")
        if exponent.denominator != 1:
            self.refuse("syntax", "a power of ten takes a whole exponent")
        if abs(exponent.numerator) > MAX_POWER_OF_TEN:
            self.refuse("limit", f"a power of ten is limited to {MAX_POWER_OF_TEN}")
        return Fraction(10) ** exponent.numerator

    def decimal(self) -> tuple[Fraction, Fraction]:
        """The number, and the value of one in its last digit."""
        match = _NUMBER.match(self.text, self.position)
        if not match:
            self.refuse("syntax", "a value starts with its number, as in 90 km/h")
        sign, written = match.groups()
        if numbers.has_two_readings(written) and not _SCIENTIFIC.match(self.text, match.end()):
            options = (self.text.replace(written, written.replace(",", c), 1) for c in ("", "."))
            reason = "the comma may group thousands or mark decimals"
            self.refuse("digitGroups", reason, *options)
        if numbers.grouping_mark(written):
            message = self.lexicon.cite("digits are grouped with spaces only", "digitGroups")
            self.notices.append(Notice("digitGroups", message, match.start(2)))
        self.position = match.end()
        digits, places = numbers.digits(written)
        last_digit = Fraction(1, 10**places)
        return (-digits if sign == "-" else digits) * last_digit, last_digit
