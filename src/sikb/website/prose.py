"""Text and numbers as plain HTML. Whatever goes in is escaped."""

import re
from functools import lru_cache

from markupsafe import Markup, escape

from sikb.model.typography import FROM_SUPERSCRIPT, SUPERSCRIPTS, grouped
from sikb.website import mathml

_DIGIT_GAP = re.compile(r"(?<=\d) (?=\d{3})|(?<=[\d)]) (?=×)|(?<=×) (?=10)|(?<=[\d,.]\d{3}) (?=\d)")
# What may be a unit after a number: a short word or a sign, and any single letters after it.
# Where that is some other word, holding it to the number does no harm.
_AFTER_NUMBER = re.compile(
    rf"(?<=[\dπ{SUPERSCRIPTS}]) (?:[^\W\d_]{{1,3}}(?![a-zà-ÿ])|[°%‰])\S*(?: [A-Za-z](?![a-zà-ÿ]))*"
)
_BEFORE_PUNCTUATION = re.compile(" [:;]")  # As French has it.
_SUBSCRIPT = re.compile(r"(?<![\w/])(Δ?[^\W\d_])_([^\W_]+(?:-\d+)?)")
_POWER = re.compile(mathml.POWER)
_NEEDS_CARE = re.compile(rf"[\d_:;{SUPERSCRIPTS}]")


def _superscript(match: re.Match[str]) -> str:
    return f"<sup>{match[0].strip('^()').translate(FROM_SUPERSCRIPT).replace('-', '−')}</sup>"


def _unbroken(match: re.Match[str]) -> str:
    return match[0].replace(" ", "\N{NO-BREAK SPACE}")


@lru_cache(maxsize=8192)
def symbol(text: str) -> Markup:
    """The symbol of a unit. Few fonts have all the superscript digits in one design."""
    return Markup(re.sub(r"_([^\W_]+)", r"<sub>\1</sub>", _POWER.sub(_superscript, escape(text))))


@lru_cache(maxsize=8192, typed=True)
def typeset(text: str) -> Markup:
    """With a number and its unit kept on one line, exponents raised and subscripts lowered."""
    if not _NEEDS_CARE.search(text):
        return escape(text)
    text = _AFTER_NUMBER.sub(_unbroken, _DIGIT_GAP.sub(mathml.THIN, text))
    html = _POWER.sub(_superscript, escape(_BEFORE_PUNCTUATION.sub(_unbroken, text)))
    return Markup(_SUBSCRIPT.sub(r"<i>\1</i><sub>\2</sub>", html))


@lru_cache(maxsize=8192)
def number(text: str, marker: str) -> Markup:
    """A number for a table. Only a fraction needs MathML."""
    if not mathml.is_decimal(text):
        return mathml.math(mathml.exact(text, marker))
    return symbol(grouped(text, marker, mathml.THIN).replace("-", "−"))
