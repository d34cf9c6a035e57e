"""The one grammar of numbers as people write them: in a value, inside a unit, or in an exponent."""

import re
from fractions import Fraction
from functools import lru_cache

from sikb.model.exact import Power, power
from sikb.model.typography import FROM_SUPERSCRIPT, SUPERSCRIPTS

_RAISED_DIGITS = f"[{SUPERSCRIPTS[:10]}]+"
_SIGNED = r"[-+]?[0-9]+(?:\.[0-9]+)?"

RAISED = rf"[⁻⁺-]?{_RAISED_DIGITS}(?:[/ᐟ]{_RAISED_DIGITS})?"
"""An exponent in superscripts: ⁻², ¹ᐟ²."""
CARET = rf" *(?:\^|\*\*) *(?:{_SIGNED}|[({{] *{_SIGNED}(?: */ *[0-9]+)? *[)}}])"
"""An exponent after a caret: ^-2, **0.5, ^(1/2), ^{-1}."""
TEN = rf"10(?:{CARET}|{RAISED})"
"""A power of ten."""

# Three digits are no group if they start the unit: "0.125 1/s", "2 100^-1".
_GROUP_END = rf"(?![0-9/^{SUPERSCRIPTS}])"
_WHOLE = rf"[0-9]{{1,3}}(?:[ '][0-9]{{3}}{_GROUP_END})+|[0-9]+"
_FRACTION = rf"(?:[0-9]{{3}} (?=[0-9]{{1,4}}{_GROUP_END}))*[0-9]+"
_PUNCTUATED_TAILS = (
    r"(?:,[0-9]{3})+\.[0-9]+",  # 1,234.5
    r"(?:\.[0-9]{3})+,[0-9]+",  # 1.234,5
    r"(?:,[0-9]{3}){2,}",  # 1,234,567
    r"(?:\.[0-9]{3}){2,}",  # 1.234.567
)
_PUNCTUATED = rf"[1-9][0-9]{{0,2}}(?:{'|'.join(_PUNCTUATED_TAILS)})(?![0-9])"

DECIMAL = rf"(?:{_PUNCTUATED}|(?:{_WHOLE})(?:[.,]{_FRACTION}|\.(?= |$))?|[.,]{_FRACTION})"
"""Digits with no sign, perhaps in groups, with a decimal point or comma."""

_IS_PUNCTUATED = re.compile(_PUNCTUATED)
_TWO_READINGS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_NOT_IN_EXPONENT = str.maketrans("", "", " ^*(){}")


@lru_cache(maxsize=256)
def exponent(written: str) -> Power:
    """The value of an exponent in any of its forms. Raises ZeroDivisionError."""
    if written.isdecimal():
        return int(written)
    plain = written.translate(FROM_SUPERSCRIPT).translate(_NOT_IN_EXPONENT)
    if plain.lstrip("+-").isdecimal():
        return int(plain)
    return power(Fraction(plain.replace("ᐟ", "/").replace("½", "1/2")))


def has_two_readings(written: str) -> bool:
    """1,234 may be 1234 or 1.234."""
    return bool(_TWO_READINGS.fullmatch(written))


def grouping_mark(written: str) -> str:
    """The comma or the point that groups the whole digits beyond doubt, as in 1,234.5; or none."""
    return written.lstrip("0123456789")[0] if _IS_PUNCTUATED.fullmatch(written) else ""


def digits(written: str) -> tuple[int, int]:
    """All the digits of a ``DECIMAL`` as a whole number, and how many of them are decimals."""
    for separator in (grouping_mark(written), " ", "'"):
        written = written.replace(separator, "")
    whole, _, decimals = written.replace(",", ".").partition(".")
    return int(whole + decimals), len(decimals)
