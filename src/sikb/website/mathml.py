"""Numbers, symbols and equations as MathML, with units upright and quantities italic."""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from markupsafe import Markup

from sikb.model.exact import Power
from sikb.model.typography import FROM_SUPERSCRIPT, SUPERSCRIPTS, grouped
from sikb.website.compiler import to_html

THIN = "\N{NARROW NO-BREAK SPACE}"
GAP = Markup('<mspace width=".2em"/>')

POWER = rf"[{SUPERSCRIPTS}]+|\^\([-\d/]+\)"
_FACTOR = re.compile(rf"([/() ])|([^/() ^{SUPERSCRIPTS}]+|.)({POWER})?")
_DECIMAL = re.compile(r"(-?\d+(?:\.\d+)?)(?:[eE]([-+]?\d+))?")
_EXACT_FACTOR = re.compile(r"([*/]?)(pi|[\d.]+(?:e[-+]?\d+)?)(?:\^(\d+|\([-\d/]+\)))?")


def tag(name: str, *children: str) -> Markup:
    """An element. A child that is not markup is escaped."""
    return Markup(f"<{name}>{''.join(map(to_html, children))}</{name}>")


def math(*parts: str, large: bool = False) -> Markup:
    start = '<math displaystyle="true">' if large else "<math>"
    return Markup(f"{start}{''.join(map(to_html, parts))}</math>")


def upright(text: str) -> Markup:
    return Markup(f'<mi mathvariant="normal">{to_html(text)}</mi>')


def raised(base: Markup, exponent: Power | str) -> Markup:
    text = str(exponent).strip("^()").translate(FROM_SUPERSCRIPT).replace("-", "−")
    return base if text in ("", "1") else tag("msup", base, tag("mn", text))


def quotient(above: list[Markup], below: list[Markup]) -> Markup:
    top = tag("mrow", GAP.join(above)) if above else tag("mn", "1")
    return tag("mfrac", top, tag("mrow", GAP.join(below))) if below else top


def product(powers: Iterable[tuple[Markup, Power]]) -> Markup:
    """A product of powers, with the negative ones below the line."""
    powers = list(powers)
    return quotient(
        [raised(base, e) for base, e in powers if e > 0],
        [raised(base, -e) for base, e in powers if e < 0],
    )


@lru_cache(maxsize=1024)
def quantity(symbol: str) -> Markup:
    """The symbol of a quantity, in which an underscore starts a subscript."""
    base, _, subscript = symbol.partition("_")
    # A capital delta marks a difference, and a word is an abbreviation. Neither is a variable.
    letters = re.findall(r"[A-Za-z]{2,}|\d+|.", base)
    row = tag(
        "mrow",
        *(
            tag("mi", c) if len(c) == 1 and c.isalpha() and c != "Δ" else upright(c)
            for c in letters
        ),
    )
    return tag("msub", row, upright(subscript)) if subscript else row


@lru_cache(maxsize=1024)
def unit(symbol: str) -> Markup:
    """The symbol of a unit or of a dimension, such as ``J/(kg K)`` or ``kg m² s⁻²``."""
    parts = [
        GAP if sign == " " else upright(sign) if sign else raised(_lowered(name), power)
        for sign, name, power in _FACTOR.findall(symbol)
    ]
    return tag("mrow", *parts)


def _lowered(symbol: str) -> Markup:
    base, _, subscript = symbol.partition("_")
    return tag("msub", upright(base), upright(subscript)) if subscript else upright(base)


def is_decimal(text: str) -> bool:
    return bool(_DECIMAL.fullmatch(text))


@lru_cache(maxsize=1024)
def decimal(text: str, marker: str, suffix: str = "") -> Markup:
    """Text such as ``6.626e-34``. The suffix follows the last digit: an uncertainty."""
    match = _DECIMAL.fullmatch(text)
    if not match:
        return tag("mtext", text)
    digits = tag("mn", grouped(match[1], marker, THIN).replace("-", "−") + suffix)
    if not match[2] or not int(match[2]):
        return digits
    scale = tag("msup", tag("mn", "10"), tag("mn", str(int(match[2])).replace("-", "−")))
    return scale if match[1] + suffix == "1" else digits + tag("mo", "×") + scale


@lru_cache(maxsize=1024)
def exact(text: str, marker: str) -> Markup:
    """Exact text such as ``0.3048``, ``5/18`` or ``pi/180``."""
    if is_decimal(text):
        return decimal(text, marker)
    above: list[Markup] = []
    below: list[Markup] = []
    for operator, number, power in _EXACT_FACTOR.findall(text):
        side = below if operator == "/" else above
        if side and number != "pi":
            side.append(tag("mo", "×"))
        side.append(raised(upright("π") if number == "pi" else decimal(number, marker), power))
    return (tag("mo", "−") if text.startswith("-") else Markup()) + quotient(above, below)


@lru_cache(maxsize=1024)
def measured(value: str, uncertainty: str, marker: str) -> Markup:
    """The concise form, with the uncertainty in units of the value's last digit."""
    mantissa, _, exponent = value.lower().partition("e")
    last_digit = Fraction(10) ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
    count = Fraction(uncertainty) / last_digit
    if count.denominator == 1:
        return decimal(value, marker, f"({count})")
    spread = (decimal(value, marker), tag("mo", "±"), decimal(uncertainty, marker))
    return tag("mrow", upright("("), *spread, upright(")"))
