"""The entailments that spare queries a reasoner."""

from sikb.graph.derive import axioms
from sikb.rdf.facts import Facts
from sikb.rdf.ns import OWL, RDF, RDFS


def entailments(facts: Facts) -> None:
    superclasses(facts)
    inverses(facts)
    axioms.properties(facts)
    inverses(facts)
    axioms.classes(facts)
    axioms.differences(facts)


def superclasses(facts: Facts) -> None:
    for cls in facts.subjects(RDFS.subClassOf):
        above = facts.reachable(facts.links(cls, RDFS.subClassOf), RDFS.subClassOf)
        named = [ancestor for ancestor in above if not ancestor.startswith("_:")]
        for instance in facts.instances(cls):
            for ancestor in named:
                facts.add(instance, RDF.type, ancestor)


def inverses(facts: Facts) -> None:
    for one in facts.subjects(OWL.inverseOf):
        for other in facts.links(one, OWL.inverseOf):
            for forward, backward in ((one, other), (other, one)):
                for subject in facts.subjects(forward):
                    for value in facts.links(subject, forward):
                        if value in facts:  # A dangling IRI stays one, for the shapes to find.
                            facts.add(value, backward, subject)
