"""Writes a unit's terms as a case-sensitive code of the Unified Code for Units of Measure."""

from collections.abc import Iterator

from sikb.model.catalogue import Catalogue
from sikb.model.components import Component, Components, canonical, unit_iri
from sikb.model.exact import Exact
from sikb.model.notation import in_writing_order, is_power_of_ten
from sikb.rdf.ns import SIKB

# A unit with any of these says more than its definition does, so that cannot stand in for it.
_IRREPLACEABLE = (SIKB.reservedFor, SIKB.correspondsOnly, SIKB.measuredMultiplier, SIKB.approximate)


def code(catalogue: Catalogue, components: Components) -> str | None:
    """``km/h``, ``J/(kg.K)``, ``10*3/uL``. None where UCUM cannot say the same.

    A unit that UCUM lacks is replaced by its exact definition, and so is a degree in a compound.
    """
    if len(components) == 1 and components[0][1] == 1 and is_special(catalogue, components[0][0]):
        return _symbol(catalogue, components[0][0])
    try:
        coded = canonical(_coded(catalogue, components))
    except ValueError:
        return None
    if any(exponent.denominator != 1 for _, exponent in coded):
        return None
    if _has_odd_number(coded) and not _has_odd_number(components):
        return None  # Nobody would know the torr in 20265.Pa/152.

    def written(side: list[Component]) -> Iterator[str]:
        for name, exponent in side:
            if name.isdigit():
                is_power = is_power_of_ten(name) and len(name) > 3
                yield f"10*{len(name) - 1}" if is_power else name
            else:
                yield f"{_symbol(catalogue, name)}{'' if exponent == 1 else exponent}"

    above, below = in_writing_order(catalogue, coded)
    top, bottom = ".".join(written(above)), ".".join(written(below))
    if not below:
        return top or "1"
    return f"{top}/({bottom})" if len(below) > 1 else f"{top}/{bottom}"


def _has_odd_number(components: Components) -> bool:
    """Whether a number above the line is no power of ten."""
    return any(name.isdigit() and e > 0 and not is_power_of_ten(name) for name, e in components)


def is_special(catalogue: Catalogue, name: str) -> bool:
    """Whether a unit's scale is no ratio scale. UCUM keeps such units out of products (§22)."""
    return bool(catalogue.atom(name).offset) or catalogue.is_logarithmic(name)


def _symbol(catalogue: Catalogue, name: str) -> str | None:
    facts = catalogue.facts
    if stated := facts.text(unit_iri(name), SIKB.ucumCode):
        return stated
    if name in catalogue.prefixed:
        prefix, unit = catalogue.prefixed[name]
        head = facts.text(catalogue.prefixes[prefix], SIKB.ucumCode)
        if head and facts.flag(unit_iri(unit), SIKB.ucumMetric):
            return f"{head}{_symbol(catalogue, unit)}"
    return None


def with_prefix(catalogue: Catalogue, prefix: str, components: Components) -> Components:
    """The prefix joined to the first term, as in mmol/L, or a number if that does not take it."""
    if components and components[0][1] == 1 and prefix + components[0][0] in catalogue:
        return ((prefix + components[0][0], 1), *components[1:])
    return (*_numbers(catalogue.prefix_scale(prefix)), *components)


def _numbers(value: Exact) -> Components:
    if not value.is_rational:
        raise ValueError(f"{value} is not rational")
    sides = ((value.ratio.numerator, 1), (value.ratio.denominator, -1))
    return tuple((str(number), sign) for number, sign in sides if number != 1)


def _coded(catalogue: Catalogue, components: Components) -> Components:
    """Numbers and units with codes that make the same product. Raises ValueError if none do."""
    return tuple(
        (part, power * exponent)
        for name, exponent in components
        for part, power in _in_product(catalogue, name)
    )


def _in_product(catalogue: Catalogue, name: str) -> Components:
    facts, iri = catalogue.facts, unit_iri(name)
    if name.isdigit() or (_symbol(catalogue, name) and not is_special(catalogue, name)):
        return ((name, 1),)
    if name not in catalogue.named:
        prefix, unit = catalogue.prefixed[name]
        plain = _in_product(catalogue, unit)
        joined = with_prefix(catalogue, prefix, plain)
        if all(part.isdigit() or _symbol(catalogue, part) for part, _ in joined):
            return joined
        return (*_numbers(catalogue.prefix_scale(prefix)), *plain)
    atom = catalogue.atom(name)
    if atom.offset:  # A step of the same size on a ratio scale: K for °C, °R for °F.
        for other in catalogue.named:
            step = catalogue.atom(other)
            if not step.offset and (step.scale, step.vector) == (atom.scale, atom.vector):
                return _in_product(catalogue, other)
    definition = facts.link(iri, SIKB.definedAs)
    if not definition or any(facts.has(iri, predicate) for predicate in _IRREPLACEABLE):
        raise ValueError(f"{iri} has no code")
    multiplier = Exact.parse(facts.text(iri, SIKB.multiplier) or "1")
    return (*_numbers(multiplier), *_coded(catalogue, catalogue.components(definition)))
