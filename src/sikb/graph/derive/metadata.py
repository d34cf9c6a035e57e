"""Derives what catalogues look for: where terms are defined, the scheme, and the data set."""

from sikb.graph.derive.inheriting import inherit
from sikb.rdf.facts import Facts
from sikb.rdf.ns import BASE, DCAT, DCTERMS, OWL, RDF, RDFS, SIKB, SKOS, SUBJECT, VOID

ONTOLOGY = BASE + "ontology"
DATASET = BASE + "dataset"

_SHARED = (
    DCTERMS.title,
    DCTERMS.description,
    DCTERMS.created,
    DCTERMS.issued,
    DCTERMS.modified,
    DCTERMS.license,
    DCTERMS.rights,
)


def derive(facts: Facts) -> None:
    if ONTOLOGY in facts:
        _describe_whole(facts)
    if SUBJECT.scheme in facts:
        _fill_scheme(facts)


def _describe_whole(facts: Facts) -> None:
    for term in [term for term in facts.index if term in SIKB and facts.has(term, RDF.type)]:
        facts.add(term, RDFS.isDefinedBy, ONTOLOGY)
    inherit(facts, DATASET, ONTOLOGY, _SHARED)
    inherit(facts, DATASET, ONTOLOGY, [DCAT.version], [OWL.versionInfo])
    for module in facts.instances(SIKB.Module):
        facts.add(DATASET, VOID.subset, module)


def _fill_scheme(facts: Facts) -> None:
    for subject in facts.instances(SIKB.Subject):
        facts.add(subject, SKOS.inScheme, SUBJECT.scheme)
        if not facts.has(subject, SKOS.broader):
            facts.add(subject, SKOS.topConceptOf, SUBJECT.scheme)
            facts.add(SUBJECT.scheme, SKOS.hasTopConcept, subject)
