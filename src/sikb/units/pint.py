"""Pint's units, read and written. Pint is the user's to install.

A name may mean another unit there: Pint's ton is the short ton, and its Nm a yarn count. So a name
is believed only if Pint's own factor, offset and dimension for it agree with ours.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from math import isclose
from typing import Any

from sikb.errors import InputError, UnitError
from sikb.model.catalogue import INEXACT, Catalogue
from sikb.model.components import Component, Components, canonical, to_the
from sikb.model.unit import Unit
from sikb.rdf.ns import SKOS

_INTERVAL = "delta_"
_TOLERANCE = 1e-9
_MEASURED_TOLERANCE = 1e-7  # Pint may have the value of another CODATA adjustment.


def is_quantity(value: object) -> bool:
    return hasattr(value, "_REGISTRY") and hasattr(value, "magnitude")


def is_unit(value: object) -> bool:
    return hasattr(value, "_REGISTRY") and not hasattr(value, "magnitude")


def is_interval(units: Any) -> bool:
    return any(name.startswith(_INTERVAL) for name in units._units)


def read(read_text: Callable[[str], Unit], units: Any) -> Unit:
    """Our unit for one of Pint's. Raises UnitError."""
    catalogue = read_text("1").catalogue
    components: list[Component] = []
    try:
        for name, exponent in units._units.items():
            unit = _read_name(read_text, units._REGISTRY, name.removeprefix(_INTERVAL))
            ratio = Fraction(exponent).limit_denominator(1000)
            components += to_the(unit.components, ratio)
        return Unit(catalogue, canonical(components))
    except ValueError as error:
        raise UnitError(str(error), str(units), 0, "limit") from None


def _read_name(read_text: Callable[[str], Unit], registry: Any, name: str) -> Unit:
    texts = [name.replace("_", " "), registry.get_symbol(name)]
    for text in texts:  # The meanings of an ambiguous one join the list.
        try:
            unit = read_text(text)
        except UnitError as error:
            texts += [meaning for meaning in error.suggestions if meaning not in texts]
            continue
        if _agrees(registry, name, unit):
            return unit
    reason = "no unit here has both this name of Pint's and its size. Convert it in Pint first"
    raise UnitError(reason, name, 0, "knownSymbol")


def write(catalogue: Catalogue, components: Components, registry: Any = None) -> Any:
    """The unit in ``registry``, or else in Pint's application registry."""
    if registry is None:
        try:
            import pint
        except ImportError:
            raise InputError("Pint is not installed. Install it with: pip install pint") from None
        registry = pint.get_application_registry()  # type: ignore[no-untyped-call]
    stands_alone = Unit(catalogue, components).is_atom
    product = registry.Unit("")
    for name, exponent in components:
        part = Unit(catalogue, ((name, 1),))
        found = next((n for n in _spellings(registry, part) if _agrees(registry, n, part)), None)
        if found is None:
            reason = f"Pint has no unit with the name and the size of {part.name()}"
            raise UnitError(reason, Unit(catalogue, components).symbol, 0, "knownSymbol")
        if part.offset and not stands_alone:
            found = _INTERVAL + found
        product *= registry.Unit(found) ** (exponent if type(exponent) is int else float(exponent))
    return product


def _spellings(registry: Any, unit: Unit) -> Iterator[str]:
    """Pint's names for whatever has one of the unit's names or symbols there."""
    catalogue, name = unit.catalogue, unit.components[0][0]
    if name.isdigit():
        return
    labels = [
        label.replace(" ", "_")
        for predicate in (SKOS.prefLabel, SKOS.altLabel)
        for label in catalogue.facts.texts(unit.iri, predicate, "en")
    ]
    for text in labels + catalogue.symbols.of(name):
        with suppress(AttributeError, TypeError):  # Pint's errors for a name that it lacks.
            yield registry.get_name(text)


def _agrees(registry: Any, name: str, unit: Unit) -> bool:
    if unit.factor is None:  # Pint turns levels into linear values, which is no check.
        return bool(registry.get_symbol(name) == unit.symbol)
    catalogue = unit.catalogue
    base = registry.Unit("")
    for base_name, exponent in zip(catalogue.base_units, unit.vector, strict=True):
        base *= registry.Unit(base_name) ** float(exponent)
    try:
        zero, one = (registry.Quantity(number, name).m_as(base) for number in (0.0, 1.0))
    except TypeError:  # Pint's error for another dimension.
        return False
    tolerance = _MEASURED_TOLERANCE if unit.trait(INEXACT) else _TOLERANCE
    return isclose(one - zero, unit.factor, rel_tol=tolerance) and isclose(zero, unit.offset)
