"""A row for each measurement, with its numbers in the SI."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import pyoxigraph as ox

from sikb.graph.compiled import Compiled
from sikb.rdf.ns import SIKB
from sikb.validation.measurements import uncertainties
from sikb.validation.measurements.checks import Checker
from sikb.validation.measurements.data import Data, Term, text_of
from sikb.validation.measurements.measurement import Context, Measurement
from sikb.validation.measurements.numbers import Number, distinct
from sikb.validation.measurements.patterns import (
    FEATURE,
    KIND,
    MAXIMUM,
    MINIMUM,
    RESULT_TIME,
    TIME,
)
from sikb.validation.measurements.reading import Reader
from sikb.validation.measurements.rules import Fault
from sikb.validation.measurements.spread import Spread
from sikb.validation.measurements.units import Scale

_MOST_STEPS_TO_A_TIME = 3  # To an interval, its end, and that one's literal.


class Row(NamedTuple):
    """The columns of the table, in order."""

    node: str
    property: str | None
    kind: str | None
    time: str | None
    value: float | None
    unit: str | None
    si_value: float | None
    si_unit: str | None
    si_uncertainty: float | None
    uncertainty: float | None
    uncertainty_type: str | None
    si_expanded_uncertainty: float | None
    coverage_factor: float | None
    si_lower_uncertainty: float | None
    si_upper_uncertainty: float | None
    minimum: float | None
    maximum: float | None
    si_minimum: float | None
    si_maximum: float | None
    feature: str | None
    observation: str | None
    unit_iri: str | None
    note: str | None


class Normalized(NamedTuple):
    measurement: Measurement
    faults: list[Fault]
    rows: list[Row]
    """One for each of its values, in each observation that has it as a result."""

    @property
    def is_converted(self) -> bool:
        return all(
            (row.si_value, row.si_minimum, row.si_maximum) != (None,) * 3 for row in self.rows
        )


class _Words(NamedTuple):
    unit: str
    si_unit: str | None
    remarks: tuple[str, ...]


class _Where(NamedTuple):
    property: str | None
    feature: str | None
    time: str | None


class Tidier:
    def __init__(self, compiled: Compiled, data: Data) -> None:
        self._facts, self._data = compiled.facts, data
        self.reader = Reader(compiled, data)
        self._checker = Checker(compiled, self.reader)
        self._words: dict[Scale, _Words] = {}
        self._blanks: dict[Term, str] = {}
        self.without_value = 0

    def read(self) -> Iterator[Normalized]:
        for measurement in self.reader.read():
            if measurement.has_numbers:
                faults = self._checker.faults(measurement)
                yield Normalized(measurement, faults, list(self._rows(measurement, faults)))
            else:
                self.without_value += 1

    def name(self, term: Term) -> str:
        """Blank nodes are numbered as they are met, so that every run gives the same table."""
        if type(term) is ox.BlankNode:
            return self._blanks.setdefault(term, f"_:b{len(self._blanks) + 1}")
        return text_of(term)

    def _rows(self, measurement: Measurement, faults: Sequence[Fault]) -> Iterator[Row]:
        scale, meaning = measurement.scale, measurement.meaning
        words = self._describe(measurement)
        note = " ".join(dict.fromkeys([*(fault.message for fault in faults), *words.remarks]))
        low, high = measurement.only(MINIMUM), measurement.only(MAXIMUM)
        spread = Spread(measurement)

        def in_si(given: Number | None) -> float | None:
            if scale is None or given is None:
                return None
            return scale.to_si(given, is_difference=meaning.is_difference)

        values: list[Number | None] = [*distinct(measurement.values)] or [None]
        for holders in self._lines_of_holders(measurement):
            own = [] if measurement.predicate and not holders else [self._own(measurement)]
            where = self._circumstances(measurement, [*own, *holders])
            for value in values:
                form, uncertainty = spread.main(value)
                si_value = in_si(value)
                remark = "" if value is None else _remark(value, si_value, scale, spread)
                yield Row(
                    node=self.name(measurement.node),
                    property=where.property,
                    kind=self._kind(measurement),
                    time=where.time,
                    value=value.value if value else None,
                    unit=words.unit or None,
                    si_value=si_value,
                    si_unit=words.si_unit,
                    si_uncertainty=spread.in_si(uncertainty, form),
                    uncertainty=uncertainty.value if uncertainty else None,
                    uncertainty_type=form.name if form else None,
                    si_expanded_uncertainty=spread.of(uncertainties.EXPANDED, value),
                    coverage_factor=spread.coverage,
                    si_lower_uncertainty=spread.of(uncertainties.LOWER, value),
                    si_upper_uncertainty=spread.of(uncertainties.UPPER, value),
                    minimum=low.value if low else None,
                    maximum=high.value if high else None,
                    si_minimum=in_si(low),
                    si_maximum=in_si(high),
                    feature=where.feature,
                    observation=self.name(holders[0][0]) if holders else None,
                    unit_iri=scale.iri if scale else None,
                    note=f"{note} {remark}".strip() or None,
                )

    def _own(self, measurement: Measurement) -> Context:
        return (measurement.node, measurement.roles or self.reader.roles(measurement.node))

    def _lines_of_holders(self, measurement: Measurement) -> list[Sequence[Context]]:
        """Observations may share one result, and each is a reading of its own."""
        if len(measurement.holders) < 2:
            return [measurement.holders]
        nearest = self.reader.holders(self._own(measurement), steps=1)
        return [[holder, *self.reader.holders(holder)] for holder in nearest]

    def _describe(self, measurement: Measurement) -> _Words:
        scale = measurement.scale
        if scale is None:
            return _Words(", ".join(named.written for named in measurement.units), None, ())
        if scale not in self._words:
            unit = scale.unit
            remarks = [f"{notice.message.rstrip('.')}." for notice in unit.notices] if unit else []
            si_unit: str | None = unit.coherent.symbol if unit and scale.factor else None
            if not scale.factor:
                remarks.append(
                    f"{unit or scale.iri} has no factor to the SI, so the value is kept."
                )
            elif not unit:
                si_unit = self._facts.text(scale.coherent_iri, SIKB.symbol) or scale.coherent_iri
            self._words[scale] = _Words(unit.symbol if unit else scale.iri, si_unit, tuple(remarks))
        return self._words[scale]

    def _kind(self, measurement: Measurement) -> str | None:
        """The nearest that is stated, or that of a difference."""
        kinds = measurement.meaning.kinds
        return max(kinds, key=lambda kind: kind.is_difference).iri if kinds else None

    def _circumstances(self, measurement: Measurement, contexts: list[Context]) -> _Where:
        """What was measured, of what, and when."""
        reader, node = self.reader, measurement.node
        if not contexts:  # A literal under a property of its own.
            own = [self._own(measurement)]
            time = self._time(own, TIME) or self._time(own, RESULT_TIME)
            return _Where(measurement.predicate, self.name(node), time)
        properties = reader.properties(contexts)
        feature = _first([*contexts, *properties], FEATURE)
        observed = properties[0][0] if properties else None
        if observed is None and len(contexts) > 1:
            observed = _quantity(contexts[1])
        elif observed is None and KIND in contexts[0][1]:
            observed = node
        elif observed is None:
            links = reader.links_to(node)
            predicates, subjects = {p for p, _ in links}, {s for _, s in links}
            observed = ox.NamedNode(predicates.pop()) if len(predicates) == 1 else None
            feature = feature or (subjects.pop() if len(subjects) == 1 else None)
        return _Where(
            None if observed is None else self.name(observed),
            None if feature is None else self.name(feature),
            self._time(contexts, TIME) or self._time(contexts, RESULT_TIME),
        )

    def _time(self, contexts: Sequence[Context], role: str) -> str | None:
        term = _first(contexts, role)
        for _ in range(_MOST_STEPS_TO_A_TIME):
            if term is None or type(term) is ox.Literal:
                break
            term = _first([(term, self.reader.roles(term))], TIME)
        return term.value if type(term) is ox.Literal else None


def _first(contexts: Sequence[Context], role: str) -> Term:
    return next((roles[role][0][1] for _, roles in contexts if role in roles), None)


def _quantity(holder: Context) -> Term:
    """A point or a quantity stands for the property. An observation, which has a time, does not."""
    node, roles = holder
    return None if TIME in roles or RESULT_TIME in roles else node


def _remark(value: Number, si_value: float | None, scale: Scale | None, spread: Spread) -> str:
    if value.value is None:
        return f"It is written {text_of(value.term)[:80]!r}."
    if si_value is None and scale and scale.factor:
        return "The SI value is beyond the range of a double."
    if spread.has_relative_on_offset:
        return "An uncertainty relative to a value on a scale with an offset is not converted."
    return ""
