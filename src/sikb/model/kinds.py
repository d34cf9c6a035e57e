"""Tells apart units that share a dimension and differ in kind.

Some units signal a kind wherever they stand: the gray absorbed dose, the radian an angle, mg/kg a
ratio of masses. A unit may turn into one that signals less (Gy to J/kg) or more (J/kg to Sv), but
not into one that signals something else (Gy to Sv).

``unsuitability`` is the one judge of whether a unit can express a kind.
"""

from collections.abc import Mapping
from typing import NamedTuple

from sikb.model.catalogue import KIND, LOGARITHMIC, NEVER_IMPLIED, SI, Catalogue
from sikb.model.components import canonical
from sikb.model.exact import ONE, Power
from sikb.model.unit import Unit
from sikb.rdf.facts import Facts, kept
from sikb.rdf.ns import DIM, SIKB


def net(one: Mapping[str, Power], other: Mapping[str, Power]) -> dict[str, Power]:
    """The exponents of one product divided by another."""
    if one == other:
        return {}
    differences = {key: one.get(key, 0) - other.get(key, 0) for key in {**one, **other}}
    return {key: value for key, value in differences.items() if value}


@kept
def _signals(unit: Unit) -> dict[str, Power]:
    """The kinds that a unit signals, and the dimensions of which it holds a ratio."""
    catalogue = unit.catalogue
    above = [component for component in unit.components if component[1] > 0]
    below = {catalogue.vector([(name, -e)]) for name, e in unit.components if e < 0}
    ratios = {catalogue.vector([component]) for component in above} & below
    if not any(unit.vector):
        ratios = {catalogue.vector(above)}
    dimensions = [catalogue.dimensions.iri(vector) for vector in sorted(ratios) if any(vector)]
    return {**unit.trait(KIND), **dict.fromkeys(dimensions, 1)}


def _words(catalogue: Catalogue, signals: list[str]) -> str:
    label = catalogue.facts.label
    kinds = [label(iri) for iri in signals if iri not in DIM]
    if kinds:
        return " and ".join(kinds)
    dimension = signals[0]
    for kind in catalogue.facts.instances(SIKB.BaseQuantity):
        if catalogue.facts.link(kind, SIKB.dimension) == dimension:
            return f"a ratio of {label(kind)}"
    return f"a ratio of {catalogue.dimensions.symbol(catalogue.dimensions.vector(dimension))}"


def lineage(facts: Facts, kind: str) -> list[str]:
    """A kind and every kind broader than it, the nearest first."""
    return facts.reachable([kind], SIKB.broaderKind)


def inherited(facts: Facts, kind: str, predicate: str) -> list[str]:
    """The values that a kind and those broader than it have for a property."""
    return [iri for each in lineage(facts, kind) for iri in facts.links(each, predicate)]


def admitted(facts: Facts, kind: str) -> list[str]:
    """The units that a kind admits. Those of a level restrict it, and so are inherited."""
    holders = lineage(facts, kind) if facts.flag(kind, SIKB.isLogarithmic) else [kind]
    return next(filter(None, (facts.links(each, SIKB.admitsUnit) for each in holders)), [])


class _Rules(NamedTuple):
    """What a kind says of its units, with what it inherits."""

    proper: Unit
    label: str
    takes_any: bool
    is_logarithmic: bool
    is_point: bool
    """Whether it needs a unit with a zero point."""
    logarithms: set[str]
    """The logarithmic units that it admits."""
    signals: set[str]
    """The kinds that a unit of it may signal."""
    explicit: set[str]
    """The units that are never implied, and that it is expressed in."""


@kept
def _rules(catalogue: Catalogue, kind: str) -> _Rules:
    facts = catalogue.facts
    proper = usual_unit(catalogue, kind)
    extras = [Unit.from_iri(catalogue, iri) for iri in admitted(facts, kind)]
    return _Rules(
        proper,
        facts.label(kind),
        facts.flag(kind, SIKB.takesAnyUnit),
        facts.flag(kind, SIKB.isLogarithmic),
        facts.has(kind, SIKB.isDifference) and not facts.flag(kind, SIKB.isDifference),
        {iri for extra in extras for iri in extra.trait(LOGARITHMIC)},
        {*lineage(facts, kind), *(key for extra in extras for key in extra.trait(KIND))},
        {iri for known in (proper, *extras) for iri in known.trait(NEVER_IMPLIED)},
    )


@kept
def _inherited(catalogue: Catalogue, kind: str, predicate: str) -> list[str]:
    return list(dict.fromkeys(inherited(catalogue.facts, kind, predicate)))


def exclusion(unit: Unit, kind: str) -> str | None:
    """Why a unit is barred from a kind, if that kind or a broader one bars it."""
    facts = unit.catalogue.facts
    for iri in _inherited(unit.catalogue, kind, SIKB.excludesUnit):
        if unit.trait(SI).get(iri, 0) > 0:
            return f"the {facts.label(iri)} is not used for {facts.label(kind)}"
    return None


def counting(unit: Unit, kind: str) -> Unit:
    """The unit without what a kind counts: for a rotational frequency, rev/min is 1/min."""
    catalogue = unit.catalogue
    held = unit.trait(NEVER_IMPLIED)
    divisors = [
        (name, -exponent * held[iri])
        for iri in _inherited(catalogue, kind, SIKB.countsUnit)
        if iri in held
        for name, exponent in catalogue.components(iri)
    ]
    if not divisors:
        return unit
    exponents = net(dict(unit.components), {name: -exponent for name, exponent in divisors})
    return Unit(catalogue, canonical(list(exponents.items())), unit.notices)


def clash(one: Unit, other: Unit) -> str | None:
    """Why two units of one dimension do not measure the same kind of quantity, if they do not."""
    catalogue = one.catalogue
    ours, theirs = _signals(one), _signals(other)
    differing = net(ours, theirs)
    only_ours = [key for key in ours if key in differing]
    only_theirs = [key for key in theirs if key in differing]
    if only_ours and only_theirs:
        first, second = _words(catalogue, only_ours), _words(catalogue, only_theirs)
        if first == second:
            return f"{one} and {other} hold different powers of {first}"
        return f"{one} involves {first}, and {other} involves {second}"
    for unit, signals, plain in ((one, only_ours, other), (other, only_theirs, one)):
        kinds = [key for key in signals if key not in DIM]
        for kind in kinds:
            if reason := exclusion(plain, kind):
                return reason
        if kinds and plain.components and not any(plain.vector):  # 45° is no 79 %.
            return f"{unit} involves {_words(catalogue, kinds)}, and {plain} is a plain ratio"
        explicit = net(unit.trait(NEVER_IMPLIED), plain.trait(NEVER_IMPLIED))
        equals_one = not plain.components and unit.scale == ONE and unit.trait(SI)
        if kinds and explicit and not equals_one:
            name = catalogue.facts.label(next(iter(explicit)))
            return f"{unit} involves the {name}, and {plain} does not"
    return None


@kept
def usual_unit(catalogue: Catalogue, kind: str) -> Unit:
    """The unit that signals all that a kind does. Raises ValueError if the kind has none."""
    link = catalogue.facts.link
    iri = link(kind, SIKB.usualUnit) or link(kind, SIKB.coherentUnit)
    return Unit.from_iri(catalogue, iri or "")


def unsuitability(unit: Unit, kind: str) -> str | None:
    """Why a unit cannot express a kind of quantity, if it cannot."""
    facts, rules = unit.catalogue.facts, _rules(unit.catalogue, kind)
    proper, label = rules.proper, rules.label
    if unit.vector != proper.vector:
        text = f"{unit} does not have the dimension of {label}, which is expressed in {proper}"
        if unit.logarithmic != rules.is_logarithmic:
            text += ", and only one of them is logarithmic"
        return text
    listed = facts.link(kind, SIKB.takesUnitsOf) or kind
    if rules.takes_any or listed in facts.links(unit.iri, SIKB.quantityKind):
        return None
    if reason := _wrong_level(unit, rules) or _interval_for_point(unit, rules):
        return reason
    if reason := exclusion(unit, kind):
        return f"{reason}, which is expressed in {proper}"
    return _wrong_signal(counting(unit, kind), rules)


def _wrong_level(unit: Unit, rules: _Rules) -> str | None:
    """Objects to a level for a linear kind, the reverse, and a level with another reference."""
    logarithms = unit.trait(LOGARITHMIC).keys()
    if logarithms and logarithms <= rules.logarithms:
        return None
    if unit.logarithmic != rules.is_logarithmic:
        return f"only one of {unit} and {rules.label} is logarithmic"
    if logarithms and rules.logarithms:
        return f"{unit} is not used for {rules.label}, which is expressed in {rules.proper}"
    return None


def _interval_for_point(unit: Unit, rules: _Rules) -> str | None:
    """Objects to a unit that has lost its zero point, for a kind that needs one."""
    if not rules.is_point:
        return None
    catalogue, facts = unit.catalogue, unit.catalogue.facts
    signals_interval = any(facts.flag(key, SIKB.isDifference) for key in unit.trait(KIND))
    holds_degree = any(catalogue.atom(name).offset for name, _ in unit.components)
    if signals_interval or (holds_degree and not unit.is_atom):
        return f"{unit} measures a difference, and {rules.label} is a point on a scale"
    return None


def _wrong_signal(unit: Unit, rules: _Rules) -> str | None:
    """Objects to a unit that signals a kind which this one neither is nor admits."""
    catalogue, facts = unit.catalogue, unit.catalogue.facts
    proper, label = rules.proper, rules.label
    signals = [key for key in unit.trait(KIND) if not facts.flag(key, SIKB.isDifference)]
    added = [key for key in signals if key not in proper.trait(KIND)]
    if foreign := [key for key in added if key not in rules.signals]:
        return f"{unit} involves {_words(catalogue, foreign)}; {label} is expressed in {proper}"
    if added and unit.trait(NEVER_IMPLIED).keys() <= rules.explicit:
        return None
    if reason := clash(unit, proper):
        return f"{label} is expressed in {proper}: {reason}"
    return None
