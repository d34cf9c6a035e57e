"""States what follows from the axioms, so that a query finds what a reasoner would."""

from sikb.rdf.facts import Facts
from sikb.rdf.ns import OWL, RDF, RDFS, SIKB, local_name


def properties(facts: Facts) -> None:
    """Chains, then superproperties, then transitivity."""
    for derived in facts.subjects(OWL.propertyChainAxiom):
        for chain in facts.links(derived, OWL.propertyChainAxiom):
            _follow_chain(facts, _members(facts, chain), derived)
    for narrow in facts.subjects(RDFS.subPropertyOf):
        for broad in _one_or_more_steps(facts, narrow, RDFS.subPropertyOf):
            _follow_chain(facts, [narrow], broad)
    for transitive in facts.instances(OWL.TransitiveProperty):
        for subject in facts.subjects(transitive):
            for value in _one_or_more_steps(facts, subject, transitive):
                facts.add(subject, transitive, value)


def classes(facts: Facts) -> None:
    """Finds the members of each class that is defined as a class and one restriction."""
    for defined in facts.subjects(OWL.equivalentClass):
        for definition in facts.links(defined, OWL.equivalentClass):
            parts = _members(facts, facts.link(definition, OWL.intersectionOf))
            if len(parts) != 2:
                continue
            genus, restriction = parts
            for term in _satisfying(facts, restriction):
                if facts.is_a(term, genus):
                    facts.add(term, RDF.type, defined)


def differences(facts: Facts) -> None:
    """A list that is already there stays as it is, so users' terms are in none."""
    for cls in facts.subjects(SIKB.membersDiffer):
        different = facts.instances(cls)
        axiom = f"_:different-{local_name(cls)}"
        if axiom in facts or len(different) < 2 or not facts.flag(cls, SIKB.membersDiffer):
            continue
        cells = [f"{axiom}-{place}" for place in range(len(different))]
        facts.add(axiom, RDF.type, OWL.AllDifferent)
        facts.add(axiom, OWL.distinctMembers, cells[0])
        for cell, member, rest in zip(cells, different, [*cells[1:], RDF.nil], strict=True):
            facts.add(cell, RDF.first, member)
            facts.add(cell, RDF.rest, rest)


def _members(facts: Facts, head: str | None) -> list[str]:
    """Those of an RDF list."""
    cells = facts.reachable([head] if head else [], RDF.rest)
    return [member for cell in cells for member in facts.links(cell, RDF.first)]


def _one_or_more_steps(facts: Facts, start: str, predicate: str) -> list[str]:
    return facts.reachable(facts.links(start, predicate), predicate)


def _follow_chain(facts: Facts, chain: list[str], derived: str) -> None:
    for subject in facts.subjects(chain[0]) if chain else ():
        ends = [subject]
        for step in chain:
            ends = [value for node in ends for value in facts.links(node, step)]
        for end in ends:
            facts.add(subject, derived, end)


def _satisfying(facts: Facts, restriction: str) -> list[str]:
    predicate = facts.link(restriction, OWL.onProperty) or ""
    if value := facts.link(restriction, OWL.hasValue):
        return facts.subjects(predicate, value)
    cls = facts.link(restriction, OWL.someValuesFrom) or ""
    return [
        subject
        for subject in facts.subjects(predicate)
        if any(facts.is_a(value, cls) for value in facts.links(subject, predicate))
    ]
