"""Derives the dates of each episode from its provision and its successor, and stated values."""

from contextlib import suppress

from sikb.graph.derive.decisions import END, START, add_date
from sikb.graph.derive.inheriting import inherit
from sikb.model.exact import Exact
from sikb.rdf.dates import span
from sikb.rdf.facts import Facts, double
from sikb.rdf.ns import SIKB

_NUMBER = (
    SIKB.exactValue,
    SIKB.statedValue,
    SIKB.value,
    SIKB.relativeUncertainty,
    SIKB.codataYear,
)


def derive(facts: Facts) -> None:
    for iri in facts.subjects(SIKB.statedValue):
        with suppress(ValueError, OverflowError):
            number = Exact.parse(facts.text(iri, SIKB.statedValue) or "")
            facts.add(iri, SIKB.value, double(float(number)))
    for value in facts.instances(SIKB.FixedValue):
        _complete_value(facts, value)
    episodes = facts.instances(SIKB.Episode)
    for episode in episodes:
        _add_start(facts, episode)
    for episode in episodes:
        _add_end(facts, episode)


def _complete_value(facts: Facts, value: str) -> None:
    constant = facts.link(value, SIKB.concerns)
    inherit(facts, value, constant, [SIKB.unit])
    if not (facts.has(value, SIKB.exactValue) or facts.has(value, SIKB.statedValue)):
        inherit(facts, value, constant, _NUMBER)


def _add_start(facts: Facts, episode: str) -> None:
    provision = facts.link(episode, SIKB.establishedBy) or ""
    inherit(facts, episode, provision, [SIKB.decision], [SIKB.provisionOf])
    stated = facts.literals(episode, SIKB.validFrom)
    if not stated:
        inherit(facts, episode, provision, START)
    elif days := span(stated[0].text):
        add_date(facts, episode, START, stated[0], days)


def _add_end(facts: Facts, episode: str) -> None:
    """The sooner of the end of its provision and the start of what replaced it."""
    provision = facts.link(episode, SIKB.endsWith) or facts.link(episode, SIKB.establishedBy) or ""
    causes = [(later, START, SIKB.decision) for later in facts.subjects(SIKB.replaces, episode)]
    causes.append((provision, END, SIKB.endedBy))
    dated = [
        (latest, source, edge, act)
        for source, edge, act in causes
        if (latest := facts.text(source, edge[-1]))
    ]
    if dated:
        _, source, edge, act = min(dated)
        inherit(facts, episode, source, [*END, SIKB.endedBy], [*edge, act])
