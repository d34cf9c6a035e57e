"""The rules that look at a measurement's numbers."""

from collections.abc import Iterator, Sequence

from sikb.rdf.ns import DIM, SIKB, shorten
from sikb.validation.measurements import rules, uncertainties
from sikb.validation.measurements.data import iri_of
from sikb.validation.measurements.measurement import Measurement
from sikb.validation.measurements.numbers import Number
from sikb.validation.measurements.patterns import MAXIMUM, MINIMUM
from sikb.validation.measurements.rules import Fault, Rule, fault
from sikb.validation.measurements.units import Scale

_TEMPERATURE = DIM + "Theta1"
_ROUNDING = 1e-14  # That of doubles, so that -459.67 °F passes.
_TOLERANCE = 1e-6  # Some writers round numbers to seven digits.


def number_faults(measurement: Measurement) -> Iterator[Fault]:
    values, roles, scale = measurement.values, measurement.roles, measurement.scale
    numbers = values
    if measurement.has_range:
        numbers = [*values, *measurement.numbers(MINIMUM), *measurement.numbers(MAXIMUM)]
        yield from _range_faults(measurement)
    if measurement.is_complete and len(values) != 1:
        yield from _count_faults(measurement)
    in_si = measurement.numbers(SIKB.siValue)
    for given in (*numbers, *in_si):
        if given.value is None:
            yield fault(rules.IS_NUMBER, given.term)
        elif not given.is_typed:
            yield fault(rules.NUMERIC_DATATYPE, given.term)
    if not uncertainties.MAGNITUDES.isdisjoint(roles):
        yield from _uncertainty_faults(measurement)
    if scale is None:
        return
    if scale.dimension == _TEMPERATURE and scale.factor and not measurement.meaning.is_difference:
        for given in numbers:
            if (given.value or 0) * scale.factor + scale.offset < -_ROUNDING * scale.offset:
                yield fault(rules.ABOVE_ABSOLUTE_ZERO, given.term, unit=measurement.units[0].shown)
    if in_si:
        yield from _in_si(measurement, SIKB.siValue, values, in_si)
    if SIKB.siUnit in roles:
        yield from _si_unit_faults(measurement, scale)


def _count_faults(measurement: Measurement) -> Iterator[Fault]:
    if not measurement.values and not measurement.has_range:
        yield fault(rules.HAS_VALUE)
    finite = {given.value: given for given in measurement.values if given.value is not None}
    if len(finite) > 1:
        yield fault(rules.ONE_VALUE, finite[max(finite)].term)


def _range_faults(measurement: Measurement) -> Iterator[Fault]:
    lows, highs = measurement.numbers(MINIMUM), measurement.numbers(MAXIMUM)
    if _finite(lows) and _finite(highs) and max(_finite(lows)) > min(_finite(highs)):
        yield fault(rules.RANGE_IN_ORDER, lows[0].term)
    for ends, term in ((lows, SIKB.siMinimum), (highs, SIKB.siMaximum)):
        yield from _in_si(measurement, term, ends, measurement.numbers(term))


def _si_unit_faults(measurement: Measurement, scale: Scale) -> Iterator[Fault]:
    for _, term in measurement.roles[SIKB.siUnit]:
        if scale.factor and scale.coherent_iri not in ("", iri_of(term)):
            unit = measurement.units[0].shown
            yield fault(rules.SI_UNIT_AGREES, term, unit=unit, proper=scale.coherent_iri)


def _finite(numbers: Sequence[Number]) -> list[float]:
    return [given.value for given in numbers if given.value is not None]


def _uncertainty_faults(measurement: Measurement) -> Iterator[Fault]:
    for role in uncertainties.MAGNITUDES:
        for given in measurement.numbers(role):
            if given.value is None or given.value < 0:
                yield fault(rules.UNCERTAINTY_IS_MAGNITUDE, given.term)
            elif not given.is_typed:
                yield fault(rules.NUMERIC_DATATYPE, given.term)
    has_standard = uncertainties.STANDARD.stated in measurement.roles
    for form in uncertainties.FORMS:
        if not (form is uncertainties.UNSPECIFIED and has_standard):
            stated, in_si = measurement.numbers(form.stated), measurement.numbers(form.in_si)
            yield from _in_si(measurement, form.in_si, stated, in_si, rules.SI_UNCERTAINTY_AGREES)


def _in_si(
    measurement: Measurement,
    predicate: str,
    stated: Sequence[Number],
    in_si: Sequence[Number],
    rule: Rule = rules.SI_AGREES,
) -> Iterator[Fault]:
    """Holds the numbers under one of our predicates for the SI to those that are stated."""
    scale = measurement.scale
    if scale is None:
        return
    takes_offset = rule is rules.SI_AGREES and not measurement.meaning.is_difference
    offset = scale.offset if takes_offset else 0.0
    for si in in_si:
        if scale.factor is None:
            is_level = scale.unit is None or scale.unit.logarithmic
            rule = rules.LEVEL_HAS_NO_SI if is_level else rules.ARBITRARY_HAS_NO_SI
        elif si.value is None or _agree(stated, scale.factor, offset, si.value):
            continue
        yield fault(rule, si.term, unit=measurement.units[0].shown, term=shorten(predicate))


def _agree(stated: Sequence[Number], factor: float, offset: float, si: float) -> bool:
    margin = _TOLERANCE * (abs(si) + offset)
    for given in stated:
        if given.value is not None and abs(given.value * factor + offset - si) > margin:
            return False
    return True
