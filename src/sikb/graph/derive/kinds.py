"""Hands down to each kind of quantity what it inherits, and finds whose units it shares."""

from sikb.graph.derive.inheriting import inherit
from sikb.model.kinds import admitted, inherited, lineage
from sikb.rdf.facts import Facts
from sikb.rdf.ns import SIKB


def derive(facts: Facts) -> None:
    """Runs before the units are derived, since their triples depend on these."""
    kinds = facts.instances(SIKB.QuantityKind)
    for kind in kinds:
        _complete(facts, kind)
    alike: dict[tuple[object, ...], list[str]] = {}
    for kind in kinds:
        alike.setdefault(_rules(facts, kind), []).append(kind)
    for group in alike.values():
        _share_units(facts, group)


def extend(facts: Facts, done: Facts) -> None:
    """Users' kinds inherit as ours do, and each lists its own units."""
    for kind in facts.instances(SIKB.QuantityKind):
        if kind not in done:
            _complete(facts, kind)


def _share_units(facts: Facts, group: list[str]) -> None:
    """Of kinds that the same units suit, a few list them, and the rest point to one of those."""
    marked = [kind for kind in group if facts.flag(kind, SIKB.listsUnits)]
    usual = min(marked or group, key=lambda kind: len(lineage(facts, kind)))
    listed = {usual, *marked, *(kind for kind in group if _has_own_units(facts, kind))}
    for kind in group:
        if kind not in listed:
            nearest = next((other for other in lineage(facts, kind) if other in listed), usual)
            facts.add(kind, SIKB.takesUnitsOf, nearest)


def _complete(facts: Facts, kind: str) -> None:
    """Fills in what a kind leaves unsaid from the nearest broader kind that says it."""
    for broader in lineage(facts, kind)[1:]:
        inherit(facts, kind, broader, [SIKB.coherentUnit])
        if facts.link(kind, SIKB.coherentUnit) == facts.link(broader, SIKB.coherentUnit):
            inherit(facts, kind, broader, [SIKB.usualUnit])
        inherit(facts, kind, broader, [SIKB.field, SIKB.isDifference, SIKB.isLogarithmic])


def _rules(facts: Facts, kind: str) -> tuple[object, ...]:
    """All that decides which units suit a kind."""
    return (
        facts.link(kind, SIKB.coherentUnit),
        facts.link(kind, SIKB.usualUnit),
        facts.text(kind, SIKB.isDifference),
        facts.flag(kind, SIKB.isLogarithmic),
        facts.flag(kind, SIKB.takesAnyUnit),
        frozenset(admitted(facts, kind)),
        frozenset(inherited(facts, kind, SIKB.excludesUnit)),
        frozenset(inherited(facts, kind, SIKB.countsUnit)),
        frozenset(k for k in lineage(facts, kind) if facts.subjects(SIKB.reservedFor, k)),
    )


def _has_own_units(facts: Facts, kind: str) -> bool:
    """A named unit that is stated to express a kind suits it, whatever the rules say."""
    stated_by = facts.subjects(SIKB.quantityKind, kind)
    return any(facts.has(term, SIKB.takesPrefixes) for term in stated_by)
