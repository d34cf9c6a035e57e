"""Reads the commonest expressions in one step: proper symbols with whole exponents.

It takes a product, perhaps over one symbol or one bracket, and leaves whatever might earn a notice
or a refusal to the parser. A property test holds the two to the same results.
"""

import re
from itertools import pairwise
from typing import NamedTuple

from sikb.model.components import Components, canonical
from sikb.units import numbers
from sikb.units.symbols.lexicon import Lexicon

_POWER = re.compile(r"([A-Za-zμΩÅ°%]+)((?:\^|\*\*)?-?[1-9]|⁻?[¹²³⁴⁵]|)")
_MICRO_SIGN, _OHM_SIGN = "\u00b5", "\u2126"
_SIGN = re.compile(r"·|(?<!\*)\*(?!\*)")


class _Plain(NamedTuple):
    """A part of an expression, as it is read above the line and below it."""

    above: Components | None
    below: Components | None
    """Either is None where the part would earn a remark."""
    phrases: tuple[str, ...] = ()
    """The longer spellings that start with one of its symbols."""
    takes_spaces: bool = True


_NOT_PLAIN = _Plain(None, None)


def plain_components(lexicon: Lexicon, text: str) -> Components | None:
    """None unless the text has one of the forms a, a b, a/c, a·b/(c·d) and (a/b)/c.

    Raises ValueError past a limit.
    """
    text = text.replace(_MICRO_SIGN, "μ").replace(_OHM_SIGN, "Ω")
    found = _quotient(lexicon, text, text)
    if not found:
        return None
    is_in_order = len(found) == 1 or (len(found) == 2 and found[0][1] > 0 > found[1][1])
    return found if is_in_order else canonical(found)


def _quotient(lexicon: Lexicon, text: str, part: str) -> Components | None:
    top, solidus, bottom = part.rpartition("/")
    if not solidus:
        return _part(lexicon, text, part).above
    if top[:1] == "(" and top[-1] == ")" and top.count("(") == 1:
        above = _quotient(lexicon, text, top[1:-1])
    else:
        above = () if top == "1" else _part(lexicon, text, top).above
    is_bracket = bottom[:1] == "(" and bottom[-1] == ")"
    below = _part(lexicon, text, bottom[1:-1] if is_bracket else bottom).below
    if above is None or below is None or (len(below) > 1 and not is_bracket):
        return None
    return above + below


def _part(lexicon: Lexicon, text: str, part: str) -> _Plain:
    """A symbol or a product, unless it starts a longer spelling in this text."""
    plain: _Plain = lexicon.plain.get(part) or _product(lexicon, part)
    for phrase in plain.phrases:
        if phrase in text:
            return _NOT_PLAIN
    return plain


def _product(lexicon: Lexicon, part: str) -> _Plain:
    is_spaced = " " in part
    factors = _SIGN.split(part) if "*" in part else part.split(" " if is_spaced else "·")
    if len(factors) == 1:
        return _power(lexicon, part)
    above: Components = ()
    below: Components = ()
    phrases: tuple[str, ...] = ()
    for factor in factors:
        plain = lexicon.plain.get(factor) or _power(lexicon, factor)
        if not (plain.above and plain.below) or (is_spaced and not plain.takes_spaces):
            return _NOT_PLAIN
        above, below, phrases = above + plain.above, below + plain.below, phrases + plain.phrases
    if is_spaced and _has_like_neighbours(lexicon, above):
        return _NOT_PLAIN
    return _Plain(above, below, phrases)


def _has_like_neighbours(lexicon: Lexicon, components: Components) -> bool:
    """Those of "kg lb" may be alternatives."""
    atom = lexicon.catalogue.atom
    return any(
        exponent == next_exponent == 1 and atom(name).vector == atom(next_name).vector
        for (name, exponent), (next_name, next_exponent) in pairwise(components)
    )


def _power(lexicon: Lexicon, written: str) -> _Plain:
    """One symbol with its exponent."""
    match = _POWER.fullmatch(written)
    reading = lexicon.readings.get(match[1]) if match else None
    if match is None or reading is None or reading.informal:
        return _NOT_PLAIN
    symbol, name = match[1], reading.unit
    exponent = numbers.exponent(match[2]) if match[2] else 1
    if symbol in lexicon.ambiguities or lexicon.grammar.begins_phrase(symbol):
        return _NOT_PLAIN
    if name in lexicon.rarely_prefixed or lexicon.catalogue.is_logarithmic(name):
        return _NOT_PLAIN
    is_wary = exponent > 0 and (
        symbol in lexicon.wary_of_spaces
        or symbol in lexicon.substances
        or symbol in lexicon.prepositions
        or name in lexicon.needs_dot
        or name in lexicon.not_multiplied_by
        or len(symbol) > 3  # It may be a word of a name.
    )
    has_rival = (symbol, exponent) in lexicon.rivals
    above = None if has_rival and exponent < 0 else ((name, exponent),)
    below = None if has_rival else ((name, -exponent),)
    phrases = [p for p in lexicon.long_symbols.get(symbol, ()) if p.startswith(written)]
    plain = lexicon.plain[written] = _Plain(above, below, tuple(phrases), not is_wary)
    return plain
