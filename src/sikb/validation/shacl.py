"""Runs shapes in a SHACL engine: a user's own on their data, and ours on the knowledge base."""

from collections.abc import Iterable
from itertools import chain

import pyoxigraph as ox

from sikb.graph.compiled import Compiled
from sikb.rdf.collector import collector_off
from sikb.rdf.facts import Triple
from sikb.rdf.ns import BASE, DCTERMS, RDF, RDFS, SH, SHAPE, SIKB, shorten
from sikb.sparql import mentioned
from sikb.sparql.threads import deep
from sikb.validation.engine import custom, selects
from sikb.validation.engine.graph import Graph, Parsed, Source, Stored, as_triples
from sikb.validation.engine.quick import Engine
from sikb.validation.engine.result import NotCovered, Result
from sikb.validation.engine.shapes import Shapes

_REWRITTEN = "the shapes saw numbers and dates as the store rewrites them, 1.50 as 1.5"


def on_data(
    compiled: Compiled,
    shapes: Shapes,
    data: ox.Store | Iterable[ox.Quad],
    engine: str,
    publication: str | None,
) -> tuple[list[Result], list[str]]:
    """The results and the notices of a user's shapes, whose paths may lead into our graph.

    The data is the quads as they were written, or a store on disk, which may be changed.
    """
    notices = custom.gaps(shapes)
    source: Source
    if isinstance(data, ox.Store):
        source = Stored(data, is_large=True)
        notices.append(_REWRITTEN)
    else:
        source = Parsed(data)
    graph = Graph(source, _background(compiled, shapes, source, publication))
    results, remarks = _run(shapes, graph, engine, None)
    return results, notices + remarks


def _background(
    compiled: Compiled, shapes: Shapes, data: Source, publication: str | None
) -> list[Source]:
    """Our graph, unless neither the shapes nor the data name a term of ours or of a peer's."""
    ours = compiled.keep(Compiled.saved_store)
    spaces = (BASE, *mentioned.namespaces(ours, SIKB.namespace, SIKB.altNamespace))
    named = {iri for iri in data.iris() if iri.startswith(spaces)}
    texts = (value if isinstance(value, str) else value.text for _, _, value in shapes)
    is_named = named or any(space in text for text in texts for space in spaces)
    if not is_named and not compiled.source.extra:
        return []
    added = list(mentioned.descriptions(compiled, ours, named))
    if publication:
        added.append(ox.Quad(*map(ox.NamedNode, (SHAPE.profile, DCTERMS.source, publication))))
    return [Stored(ours), Parsed(added)]


def on_store(
    shapes: Shapes, store: ox.Store, engine: str, triples: Iterable[Triple]
) -> tuple[list[Result], list[str]]:
    """The results and the notices on a store, which holds the ``triples``."""
    return _run(shapes, Graph(Stored(store)), engine, triples)


def _run(
    shapes: Shapes, graph: Graph, engine: str, triples: Iterable[Triple] | None
) -> tuple[list[Result], list[str]]:
    quick = Engine(shapes, graph)
    if engine == "quick":
        with collector_off():
            results, left = deep(quick.run)
    else:
        results, left = [], dict.fromkeys(shapes.roots(), "")
    if left:
        results += _in_pyshacl(shapes, graph, quick, left, triples)
    reasons = ((shape, why) for shape, why in left.items() if why)
    return results, [f"pySHACL ran {_name(shape)}, because of {why}" for shape, why in reasons]


def _in_pyshacl(
    shapes: Shapes,
    graph: Graph,
    quick: Engine,
    left: Iterable[str],
    triples: Iterable[Triple] | None,
) -> list[Result]:
    """On a user's data it is told the focus nodes, unless rules or queries choose them."""
    from sikb.validation.engine import reference

    if triples is not None:  # The store has other labels for their blank nodes.
        return reference.run(shapes, dict.fromkeys(left), triples)
    has_rules = bool(shapes.subjects(SH.rule))
    roots = {
        shape: None if has_rules or shapes.has(shape, SH.target) else quick.focus_nodes(shape)
        for shape in left
    }
    data = list(as_triples(graph.quads(None, of_data=True)))
    nodes = {node for subject, _, value in data for node in (subject, value)}
    nodes.update(value for _, _, value in shapes)
    ours = list(as_triples(graph.quads(_predicates(shapes), of_data=False)))
    results = reference.run(shapes, roots, chain(data, ours))
    if None not in roots.values():
        return results
    only_ours = {node for subject, _, value in ours for node in (subject, value)} - nodes
    return [result for result in results if result.focus not in only_ours]


def _predicates(shapes: Shapes) -> set[str] | None:
    """All that the shapes may follow, among other IRIs. None if a query may follow any."""
    found = {value for _, _, value in shapes if isinstance(value, str) and value[:2] != "_:"}
    for form in (SH.select, SH.ask, SH.construct):
        for holder in shapes.subjects(form):
            for query in shapes.texts(holder, form):
                try:
                    words = list(selects.in_full(query, shapes.prefixes(holder), f"<{RDF.type}>"))
                except NotCovered:
                    return None
                named = selects.predicates(words)
                if named is None:
                    return None
                found |= named
    return found | {RDF.type, RDFS.subClassOf}


def _name(shape: str) -> str:
    return "an unnamed shape" if shape.startswith("_:") else shorten(shape)
