"""Compiles the Turtle modules into the published graph.

A step leaves out what a faulty statement keeps it from working out, so that the shapes can name
the fault and its remedy.
"""

from collections.abc import Mapping

from sikb.graph import modules
from sikb.graph.derive import (
    closure,
    codata,
    constants,
    decisions,
    editions,
    history,
    kinds,
    metadata,
    passages,
    units,
)
from sikb.rdf.collector import collector_off
from sikb.rdf.facts import Facts

_STEPS = (
    closure.superclasses,
    codata.derive,
    kinds.derive,
    units.derive,
    constants.derive,
    decisions.derive,
    history.derive,
    editions.derive,
    passages.derive,
    metadata.derive,
    closure.entailments,
)


@collector_off()
def compile_modules(turtle: Mapping[str, bytes]) -> Facts:
    """The graph for Turtle documents, given by their file names."""
    facts = modules.parse(turtle)
    for step in _STEPS:
        step(facts)
    return facts


def extend(facts: Facts, done: Facts) -> None:
    """Derives what follows from users' terms, in a copy of the finished graph ``done``."""
    closure.superclasses(facts)
    kinds.extend(facts, done)
    codata.derive(facts)
    units.derive(facts, done)
    constants.derive(facts)
    closure.entailments(facts)
