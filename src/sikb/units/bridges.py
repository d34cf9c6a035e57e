"""The constants and values that lead from one dimension to another, and their exponents."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product as product_of
from typing import NamedTuple

from sikb.errors import InputError, option
from sikb.model import kinds
from sikb.model.catalogue import ARBITRARY, KIND, Catalogue
from sikb.model.components import MAX_EXPONENT, MAX_ROOT
from sikb.model.constants import home, value_of
from sikb.model.dimension import Vector
from sikb.model.exact import ONE, Exact, Power, power
from sikb.model.unit import Notice, Unit
from sikb.rdf.facts import kept
from sikb.rdf.ns import SIKB
from sikb.units.levels import level, linear
from sikb.units.values import Value

MAX_BRIDGES = 12
_MOST_PROPOSED = 3


class Bridge(NamedTuple):
    """A constant or a value. ``constant`` is the IRI of the one that holds a constant's value."""

    label: str
    number: Exact
    unit: Unit
    relative_uncertainty: float
    is_exact: bool = True
    constant: str | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def size(self) -> Exact:
        """In the coherent SI unit."""
        return self.number.times(self.unit.scale)


@kept
def from_constant(catalogue: Catalogue, iri: str) -> Bridge:
    """Raises InputError if the constant has no value."""
    facts = catalogue.facts
    try:
        value = value_of(catalogue, iri)
    except ValueError as error:
        raise InputError(f"cannot go through the {facts.label(iri)}: {error}.") from None
    if not value.estimate.ratio:
        raise InputError(f"the {facts.label(iri)} is zero, and nothing converts through zero.")
    label = facts.text(iri, SIKB.symbol) or f"({facts.label(iri)})"
    is_exact = value.is_exact and not value.number.peaks
    relative = value.relative_uncertainty or 0
    return Bridge(label, value.estimate, value.unit, relative, is_exact, home(facts, iri))


def from_value(text: str, value: Value, unit: Unit) -> Bridge:
    """A temperature is taken on its scale. Raises InputError."""
    if unit.logarithmic:
        raise InputError(f"cannot go through {text!r}, which is logarithmic. Give a linear value.")
    number = value.number
    if unit.exact_offset:
        number = Exact(number.approximation() + unit.exact_offset / unit.scale.approximation())
    if not number.ratio or (unit.exact_offset and number.ratio < 0):
        raise InputError(f"cannot go through {text!r}, which is zero or below absolute zero.")
    ratio = (value.uncertainty or Fraction(0)) / abs(number.approximation())
    relative = float(min(ratio, Fraction(sys.float_info.max)))
    label = f"({' '.join(text.split())})"
    return Bridge(label, number, unit, relative, notices=(*value.notices, *unit.notices))


class Relation(NamedTuple):
    """The target is the source to the ``power``, times each bridge to its exponent."""

    power: Power
    exponents: tuple[tuple[Bridge, Power], ...]


class TwoAnswersError(Exception):
    """``spare`` has the dimension of a product of ``others``, and another value."""

    def __init__(self, spare: Bridge, others: Sequence[tuple[Bridge, Power]]) -> None:
        super().__init__(spare.label)
        self.spare, self.others = spare, others


def solve(source: Unit, target: Unit, bridges: Sequence[Bridge]) -> Relation | None:
    """A proportion if there is one, else a reciprocal. Raises TwoAnswersError."""
    independent: list[Bridge] = []
    conflict = None
    for bridge in bridges:
        product = _combination(_measures(bridge.unit), independent)
        if product is None:
            independent.append(bridge)
        elif not _has_value(product, bridge.size):
            conflict = TwoAnswersError(bridge, product)
    for raised in _powers(source, target):
        gap = kinds.net(_measures(linear(target)), _measures(linear(source), raised))
        product = _combination(gap, independent)
        if product is None or not _is_real(product):
            continue
        if conflict:
            raise conflict
        return Relation(raised, product)
    return None


def _powers(source: Unit, target: Unit) -> list[Power]:
    """A level also leads from a power to a root-power quantity and back: dBm to V through ohms."""
    has_level = level(source) or level(target)
    return [1, Fraction(1, 2), 2] if has_level else [1, -1]


def _measures(unit: Unit, exponent: Power = 1) -> dict[str, Power]:
    """What no factor changes: the base dimensions, and the units that have no factor."""
    exponents = dict(zip(unit.catalogue.dimensions.bases, unit.vector, strict=True))
    exponents |= unit.trait(ARBITRARY)
    return {base: value * exponent for base, value in exponents.items() if value}


def _combination(
    wanted: dict[str, Power], bridges: Sequence[Bridge]
) -> tuple[tuple[Bridge, Power], ...] | None:
    """The powers of independent bridges that multiply to a dimension, by Gauss and Jordan."""
    columns = [*(_measures(bridge.unit) for bridge in bridges), wanted]
    bases = sorted({base for column in columns for base in column})
    if not set(wanted) <= {base for column in columns[:-1] for base in column}:
        return None
    rows = [[Fraction(column.get(base, 0)) for column in columns] for base in bases]
    for index in range(len(bridges)):
        rows[index:] = sorted(rows[index:], key=lambda row: not row[index])
        pivot = [value / rows[index][index] for value in rows[index]]
        rows = [[a - row[index] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[index] = pivot
    if any(row[-1] for row in rows[len(bridges) :]):
        return None
    solved = zip(bridges, rows, strict=False)
    return tuple((bridge, power(row[-1])) for bridge, row in solved if row[-1])


def _is_real(product: Sequence[tuple[Bridge, Power]]) -> bool:
    """Whether it takes no root of a negative number, and no power beyond all reason."""
    return all(
        -MAX_EXPONENT <= exponent <= MAX_EXPONENT
        and exponent.denominator <= (1 if bridge.number.ratio < 0 else MAX_ROOT)
        for bridge, exponent in product
    )


def _has_value(product: Sequence[tuple[Bridge, Power]], value: Exact) -> bool:
    if not _is_real(product):
        return False
    for bridge, exponent in product:
        value = value.over(bridge.size.to_the(exponent))
    return value == ONE


def proposal(source: Unit, target: Unit) -> str | None:
    """Advice on what would bridge two dimensions, if it is something usual."""
    catalogue, facts = source.catalogue, source.catalogue.facts
    ranked = sorted(facts.subjects(SIKB.bridgeRank), key=lambda iri: _rank(catalogue, iri))
    if _is_plain_reciprocal(source, target):
        return f"Use {option('via', '1')} to take the reciprocal"
    for kind in (iri for iri in ranked if facts.is_a(iri, SIKB.QuantityKind)):
        unit = kinds.usual_unit(catalogue, kind)
        relation = solve(source, target, [Bridge("", ONE, unit, 0)])
        if relation and relation.power > 0 and all(-1 <= e <= 1 for _, e in relation.exponents):
            example = option("via", f"NUMBER {unit.ascii}")
            return f"Give the {facts.label(kind)} that relates them, as {example}"
    constants = [iri for iri in ranked if facts.is_a(iri, SIKB.Constant)]
    for bridges in _choices(source, target, constants):
        relation = solve(source, target, bridges)
        if relation and _is_usual(relation) and not objection(source, target, relation):
            chosen = [bridge.constant or "" for bridge, _ in relation.exponents]
            symbols = [_typed(catalogue, iri) for iri in chosen]
            names = " and the ".join(facts.label(iri) for iri in chosen)
            return f"Use {option('via', symbols)} to go through the {names}"
    return None


def _typed(catalogue: Catalogue, constant: str) -> str:
    """What is easiest to type for a constant."""
    facts = catalogue.facts
    symbols = facts.texts(constant, SIKB.symbol) + facts.texts(constant, SIKB.altSymbol)
    return next((symbol for symbol in symbols if symbol.isascii()), facts.label(constant))


def _rank(catalogue: Catalogue, iri: str) -> int:
    return int(catalogue.facts.text(iri, SIKB.bridgeRank) or 0)


def _is_plain_reciprocal(source: Unit, target: Unit) -> bool:
    relation = solve(source, target, [])
    return relation is not None and not objection(source, target, relation)


def _is_usual(relation: Relation) -> bool:
    exponents = [exponent for _, exponent in relation.exponents]
    return 0 < len(exponents) <= _MOST_PROPOSED and set(exponents) <= {1, -1, 2, -2}


def _choices(source: Unit, target: Unit, constants: list[str]) -> Iterator[list[Bridge]]:
    """Sets of constants to try. Of two with one dimension, as h and ħ, a set holds one."""
    catalogue = source.catalogue
    by_dimension: dict[Vector, list[Bridge]] = {}
    for iri in constants:
        bridge = from_constant(catalogue, iri)
        only = catalogue.facts.links(iri, SIKB.bridgesOnly)
        if not only:
            by_dimension.setdefault(bridge.unit.vector, []).append(bridge)
        elif {kinds.usual_unit(catalogue, k).vector for k in only} & {source.vector, target.vector}:
            yield [bridge]
    yield from map(list, product_of(*by_dimension.values()))


def leftover(source: Unit, target: Unit, relation: Relation, trait: str) -> dict[str, Power]:
    """What of a trait does not cancel between the two sides of a relation."""
    units = [(linear(source), relation.power), (linear(target), -1)]
    units += [(bridge.unit, exponent) for bridge, exponent in relation.exponents]
    return _summed(units, trait)


def _summed(units: Sequence[tuple[Unit, Power]], trait: str) -> dict[str, Power]:
    total: dict[str, Power] = {}
    for unit, exponent in units:
        total = kinds.net(total, {iri: -own * exponent for iri, own in unit.trait(trait).items()})
    return total


def objection(source: Unit, target: Unit, relation: Relation) -> str | None:
    """Why a relation that fits the dimensions mixes kinds of quantity, if it does.

    The usual slip is one of 2π: an energy is h times a frequency, and ħ times an angular one.
    """
    catalogue, facts = source.catalogue, source.catalogue.facts
    written = leftover(source, target, relation, KIND)
    explicit = [
        (Unit.from_iri(catalogue, iri), exponent)
        for bridge, exponent in relation.exponents
        for iri in facts.links(bridge.constant or "", SIKB.explicitUnit)
    ]
    if not written:
        return None
    left = kinds.net(written, {iri: -e for iri, e in _summed(explicit, KIND).items()})
    if len(left) > 1:
        return f"{' and '.join(facts.label(iri) for iri in left)} do not cancel in the relation"
    is_law = relation.power < 0 or any(bridge.constant for bridge, _ in relation.exponents)
    for kind in left:
        if is_law and not any(kinds.usual_unit(catalogue, kind).vector):
            return f"the {facts.label(kind)} in the units does not cancel in the relation"
    return None
