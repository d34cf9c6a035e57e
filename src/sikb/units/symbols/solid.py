"""Reads symbols that are written with nothing between them: kWh, Nm, kgm-3.

Most strings of letters can be cut into symbols somehow (gC, mph, Kg), so only two kinds are read:
the products that the graph lists as customary, and two symbols of which the second has a negative
exponent.
"""

from collections.abc import Iterator

from sikb.model.components import Components
from sikb.model.exact import Power
from sikb.rdf.ns import SIKB
from sikb.units.symbols.lexicon import Lexicon


def _splits(lexicon: Lexicon, word: str, pieces: int) -> Iterator[tuple[str, ...]]:
    """Every way to cut a word into so many symbols."""
    if pieces == 1:
        if word in lexicon.readings:
            yield (word,)
        return
    for cut in range(1, min(len(word), 8)):
        if word[:cut] in lexicon.readings:
            for rest in _splits(lexicon, word[cut:], pieces - 1):
                yield (word[:cut], *rest)


def _components(lexicon: Lexicon, split: tuple[str, ...], exponent: Power) -> Components:
    *others, last = (lexicon.readings[symbol].unit for symbol in split)
    return (*((name, 1) for name in others), (last, exponent))


def customary(lexicon: Lexicon, word: str, exponent: Power = 1) -> list[Components]:
    found = [_components(lexicon, s, exponent) for n in (2, 3) for s in _splits(lexicon, word, n)]
    found = [t for t in found if tuple((lexicon.unprefixed(n), e) for n, e in t) in lexicon.solid]
    return _likeliest(lexicon, found)


def quotients(lexicon: Lexicon, word: str, exponent: Power) -> list[Components]:
    symbols = lexicon.catalogue.symbols
    found = [
        _components(lexicon, split, exponent)
        for split in _splits(lexicon, word, 2)
        if all(piece in symbols.of(lexicon.readings[piece].unit) for piece in split)
        and not any(piece in lexicon.ambiguities for piece in split)
        and (split[1], exponent) not in lexicon.rivals
    ]
    return _likeliest(lexicon, found)


def _likeliest(lexicon: Lexicon, found: list[Components]) -> list[Components]:
    """A last symbol without a prefix is the likelier: mms-1 is mm s⁻¹ and not m ms⁻¹."""
    plain = [components for components in found if components[-1][0] in lexicon.catalogue.named]
    return list(dict.fromkeys(plain or found))


def readings(lexicon: Lexicon, word: str, exponent: Power, leading: bool) -> list[Components]:
    """Every plausible reading of a word and its exponent. ``leading``: no unit stands before it."""
    if exponent > 0:
        return customary(lexicon, word, exponent)
    found = quotients(lexicon, word, exponent)
    if word[0].swapcase() + word[1:] in lexicon.readings:
        # Kg-1 is a slip for kg-1, and no kelvin per gram; gm-2 is a surface density.
        found = [components for components in found if leading and _is_known(lexicon, components)]
    # Nm-1 is a surface tension, but the exponent in "g kWh-1" is meant for both symbols.
    for product in customary(lexicon, word):
        if not (leading and found and _is_known(lexicon, found[0])):
            found.append(tuple((name, exponent) for name, _ in product))
    return found


def _is_known(lexicon: Lexicon, components: Components) -> bool:
    facts, catalogue = lexicon.facts, lexicon.catalogue
    dimension = catalogue.dimensions.iri(catalogue.vector(components))
    return any(facts.is_a(s, SIKB.QuantityKind) for s in facts.subjects(SIKB.dimension, dimension))
