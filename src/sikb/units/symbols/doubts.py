"""Finds readings that are legal and yet unlikely to be meant."""

from sikb.model import kinds
from sikb.model.catalogue import ARBITRARY, LOGARITHMIC
from sikb.model.components import Component, canonical, to_the, unit_iri
from sikb.model.unit import Unit
from sikb.rdf.ns import SIKB
from sikb.units.symbols.lexicon import Lexicon


def rare_prefix(lexicon: Lexicon, symbol: str, name: str) -> str:
    """RT is a ronnatesla by the rules, and never in practice."""
    unit = lexicon.label(lexicon.unprefixed(name))
    return (
        f"{symbol!r} was read as the {lexicon.label(name)}, "
        f"though the {unit} is hardly ever given that prefix"
    )


def product(
    lexicon: Lexicon, pair: tuple[Component, Component], has_sign: bool, below: bool
) -> str | None:
    """Why two neighbours may be no product. ``has_sign``: a dot or a cross joins them."""
    left, right = pair
    if left[1] != 1 or right[1] != 1 or left[0].isdigit() or right[0].isdigit():
        return None
    names = left[0], right[0]
    if any(map(lexicon.catalogue.is_logarithmic, names)):
        remark = "a level is not multiplied by a unit, which is likelier to be its reference"
    elif has_sign:
        return None
    elif not below and _are_alternatives(lexicon, *names):
        remark = "they measure the same thing, and may be alternatives"
    elif _describes(lexicon, *names) or _describes(lexicon, *names[::-1]):
        remark = "one is likelier to describe the other"
    else:
        return None
    first, second = map(lexicon.label, names)
    return f"the {first} and the {second} were read as a product, though {remark}"


def _are_alternatives(lexicon: Lexicon, name: str, other: str) -> bool:
    vector = lexicon.catalogue.atom(name).vector
    return name != other and any(vector) and vector == lexicon.catalogue.atom(other).vector


def _describes(lexicon: Lexicon, name: str, other: str) -> bool:
    """As in "% kg" and "tonne equivalent"."""
    dimensions = lexicon.not_multiplied_by.get(name)
    catalogue = lexicon.catalogue
    return bool(dimensions and catalogue.dimensions.iri(catalogue.atom(other).vector) in dimensions)


def with_qualifier(lexicon: Lexicon, symbol: str, qualifier: str) -> str | None:
    """The spelling that a symbol makes with its subscript, if that is another unit's: mm, Hg."""
    for spelling in (f"{symbol}_{qualifier}", symbol + qualifier):
        is_known = lexicon.spelt(spelling) in lexicon.catalogue.named
        if len(spelling) > 2 and (is_known or spelling in lexicon.ambiguities):
            return spelling
    return None


def is_preposition(
    lexicon: Lexicon, before: Component | None, unit: str, after: Component | None
) -> bool:
    """Whether a symbol such as "in", between these neighbours, is a word: "ħ in eV s"."""
    if after is None or after[1] < 0:
        return False
    companions = lexicon.facts.links(unit_iri(unit), SIKB.multipliedBy)
    if unit_iri(after[0]) not in companions:
        return True
    if before is None:  # "in lbf" is a torque, but "in s" says what a time is given in.
        return lexicon.facts.is_a(unit_iri(after[0]), SIKB.SIUnit)
    restates = lexicon.catalogue.vector([before]) == lexicon.catalogue.vector([after])
    return restates or unit_iri(before[0]) not in companions


def named_quotient(lexicon: Lexicon, first: list[Component], second: list[Component]) -> str | None:
    """The unit that is the first divided by the second, as the psi is, if one has such a name."""
    quotient = canonical([*first, *to_the(second, -1)])
    return lexicon.named_quotients.get(quotient)


def is_same(one: Unit, other: Unit) -> bool:
    """Whether two units differ in their spelling only: Pa and N/m², but not Gy and Sv."""
    sizes = [
        (unit.vector, unit.scale, unit.exact_offset, unit.trait(LOGARITHMIC), unit.trait(ARBITRARY))
        for unit in (one, other)
    ]
    return sizes[0] == sizes[1] and not kinds.clash(one, other)
