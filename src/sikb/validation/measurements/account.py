"""Checks all the measurements in some data, and accounts for what was read and what was not."""

from typing import NamedTuple

from sikb.graph.compiled import Compiled
from sikb.rdf.ns import SH
from sikb.validation.engine.graph import as_node
from sikb.validation.engine.result import Result
from sikb.validation.engine.shapes import Shapes
from sikb.validation.measurements.checks import Checker
from sikb.validation.measurements.data import Data, Term
from sikb.validation.measurements.reading import Reader
from sikb.validation.measurements.rules import Fault


class Account(NamedTuple):
    measurements: int
    with_kind: int
    """Of the measurements, those whose unit was checked against a kind."""
    without_value: int
    """The nodes that state a unit and have no number."""
    without_value_with_kind: int
    unchecked: int
    """The nodes with a unit or a value that could not be read."""
    checked: int
    """The measurements, and the nodes without a value, whose unit was read."""


def check(
    compiled: Compiled, data: Data, shapes: Shapes, profile: str | None
) -> tuple[list[Result], Account]:
    reader = Reader(compiled, data)
    checker = Checker(compiled, reader, profile)
    faults: list[tuple[Term, Fault]] = []
    counts = dict.fromkeys(Account._fields, 0)
    for measurement in reader.read():
        is_known = measurement.scale is not None
        has_kind = is_known and bool(measurement.meaning.kinds)
        counts["checked"] += is_known
        if measurement.has_numbers:
            counts["measurements"] += 1
            counts["with_kind"] += has_kind
        else:
            counts["without_value"] += 1
            counts["without_value_with_kind"] += has_kind
        reader.stated_kinds.update(measurement.meaning.unknown)
        for fault in checker.faults(measurement):
            faults.append((measurement.node, fault))
    unreadable = {node for node, fault in faults if fault.is_unreadable}
    counts["unchecked"] = len(unreadable.union(reader.unread))
    results = [_result(shapes, node, fault) for node, fault in (*faults, *checker.others())]
    return results, Account(**counts)


def _result(shapes: Shapes, focus: Term, fault: Fault) -> Result:
    rule = fault.rule
    return Result(
        rule.shape,
        rule.component,
        None if rule.name == rule.shape else rule.name,
        as_node(focus),
        shapes.link(rule.shape, SH.path),
        None if fault.value is None else as_node(fault.value),
        fault.message,
    )
