"""What the endpoint's service description says of the data that it queries."""

from sikb.graph.derive.metadata import DATASET
from sikb.rdf.facts import Facts, Triple
from sikb.rdf.ns import RDF, RDFS, VOID, Namespace

SD = Namespace("http://www.w3.org/ns/sparql-service-description#")


def description(facts: Facts, has_data: bool, endpoint: str) -> list[Triple]:
    """With a user's data, ours is a part of the endpoint's dataset, and theirs is not described."""
    dataset = f"{endpoint}#dataset" if has_data else DATASET
    graph = f"{endpoint}#default-graph"
    triples: list[Triple] = [
        (endpoint, SD.defaultDataset, dataset),
        (dataset, RDF.type, SD.Dataset),
        (dataset, SD.defaultGraph, graph),
        (graph, RDF.type, SD.Graph),
        *facts.about(DATASET),
        (DATASET, VOID.sparqlEndpoint, endpoint),
        (DATASET, RDFS.seeAlso, f"{endpoint.rpartition('/')[0]}/void.ttl"),
    ]
    if has_data:
        triples += [(dataset, RDF.type, VOID.Dataset), (dataset, VOID.subset, DATASET)]
    return triples
