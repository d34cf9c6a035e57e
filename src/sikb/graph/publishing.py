"""The graph in modules, each an ontology of its own, and its description for catalogues."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from sikb.graph.compiled import Compiled
from sikb.graph.derive.metadata import DATASET, ONTOLOGY
from sikb.graph.placing import Placing, is_vocabulary
from sikb.rdf.collector import collector_off
from sikb.rdf.convert import serialize
from sikb.rdf.facts import Facts, Literal, Triple, integer, tagged
from sikb.rdf.ns import BASE, DCAT, DCTERMS, OWL, RDF, RDFS, SIKB, VOID, local_name

_MEDIA_TYPES = "https://www.iana.org/assignments/media-types/"


class Module(NamedTuple):
    """One part of the graph. Together the modules hold every statement but the ontology's own.

    ``imports`` are the names of the modules that describe what it mentions, and ``terms`` the
    classes and properties that it declares.
    """

    iri: str
    name: str
    imports: tuple[str, ...]
    terms: tuple[str, ...]
    triples: list[Triple]

    @property
    def path(self) -> str:
        """Where the site has it."""
        return _path(self.name)


def _path(name: str) -> str:
    return f"modules/{name}.ttl"


def modules(compiled: Compiled) -> dict[str, Module]:
    """By name, each after those that it imports."""
    return compiled.keep(_split)


@collector_off()
def _split(compiled: Compiled) -> dict[str, Module]:
    facts = compiled.facts
    placing = Placing(facts, compiled.ontology)
    names = [local_name(iri) for iri in placing.modules]
    parts = placing.parts()
    vocabulary = [term for term in facts.index if is_vocabulary(facts, term)]
    found = {}
    for rank, (iri, name, part) in enumerate(zip(placing.modules, names, parts, strict=True)):
        mentioned = {node for node in set(chain.from_iterable(part)) if isinstance(node, str)}
        needed = {0, *map(placing.rank, mentioned)} - {rank}
        found[name] = Module(
            iri=iri,
            name=name,
            imports=tuple(names[other] for other in sorted(needed)),
            terms=tuple(term for term in vocabulary if placing.rank(term) == rank),
            triples=part,
        )
    return found


def document(facts: Facts, module: Module) -> list[Triple]:
    """The module as an ontology, whose IRI is the address of its file."""
    iri = BASE + module.path
    header: list[Triple] = [
        (iri, RDF.type, OWL.Ontology),
        (iri, DCTERMS.title, tagged(f"sikb: {facts.label(module.iri)}", "en")),
        (iri, DCTERMS.isPartOf, ONTOLOGY),
    ]
    header += [(iri, OWL.imports, BASE + _path(name)) for name in module.imports]
    header += [(iri, p, v) for _, p, v in facts.about(module.iri) if p == DCTERMS.description]
    shared = (OWL.versionInfo, DCTERMS.modified, DCTERMS.license, DCTERMS.rights)
    header += [(iri, p, v) for _, p, v in facts.about(ONTOLOGY) if p in shared]
    return header + module.triples


def turtle(compiled: Compiled, name: str) -> bytes:
    """The file of one module."""
    return serialize(document(compiled.facts, modules(compiled)[name]))


def paths(facts: Facts) -> dict[str, str]:
    """The name of each module by the path of its file, without splitting the graph."""
    return {_path(name): name for name in map(local_name, facts.instances(SIKB.Module))}


def xml_catalogue(facts: Facts) -> bytes:
    """``modules/catalog-v001.xml``, by which Protégé and ROBOT find the imports on disk."""
    entries = "".join(
        f"  <uri name={quoteattr(BASE + path)} uri={quoteattr(local_name(path))}/>\n"
        for path in paths(facts)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">\n'
        f"{entries}</catalog>\n"
    ).encode()


@collector_off()
def description(compiled: Compiled, downloads: Mapping[str, str], site: str = BASE) -> bytes:
    """The data set and its modules in VoID and DCAT, with their sizes and their files.

    ``downloads`` has the media type of each file of the whole graph, by its path under ``site``.
    """
    facts = compiled.facts
    triples = [*facts.about(DATASET), *_statistics(DATASET, list(facts))]
    for path, media_type in downloads.items():
        triples += _distribution(DATASET, site + path, media_type)
    for module in modules(compiled).values():
        triples += [
            (module.iri, RDF.type, VOID.Dataset),
            (module.iri, RDF.type, DCAT.Dataset),
            (module.iri, DCTERMS.title, tagged(facts.label(module.iri), "en")),
            *(triple for triple in facts.about(module.iri) if triple[1] == DCTERMS.description),
            *_statistics(module.iri, document(facts, module)),
            *_distribution(module.iri, site + module.path, "text/turtle"),
        ]
    return serialize(sorted(triples, key=lambda triple: triple[0]))


def _statistics(dataset: str, triples: list[Triple]) -> Iterator[Triple]:
    classes = {value for _, predicate, value in triples if predicate == RDF.type}
    yield dataset, VOID.triples, integer(len(triples))
    yield dataset, VOID.distinctSubjects, integer(len({triple[0] for triple in triples}))
    yield dataset, VOID.properties, integer(len({triple[1] for triple in triples}))
    yield dataset, VOID.classes, integer(len(classes))


def _distribution(dataset: str, address: str, media_type: str) -> Iterator[Triple]:
    yield dataset, VOID.dataDump, address
    yield dataset, DCAT.distribution, address
    yield address, RDF.type, DCAT.Distribution
    yield address, RDFS.label, Literal(local_name(address))
    yield address, DCAT.downloadURL, address
    yield address, DCAT.mediaType, _MEDIA_TYPES + media_type
