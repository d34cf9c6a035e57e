"""The triples that shapes run on: the data, which has the focus nodes, and a background to it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple, TypeGuard

import pyoxigraph as ox

from sikb.rdf.convert import to_term
from sikb.rdf.facts import Literal, Node, Triple, kept
from sikb.rdf.ns import RDF, XSD

Nodes = Collection[Node]
Links = dict[Node, Nodes]
"""Where each node leads, with no end twice. A node that leads nowhere is left out."""

MOST_HELD = 200_000
"""Of a large store, so many focus nodes or triples of one predicate are held in memory at once."""

_DEFAULT = ox.DefaultGraph()
_TEXTS = (XSD.string, RDF.langString)


class Parsed:
    """Quads of any graph, with their literals as written."""

    def __init__(self, quads: Iterable[ox.Quad]) -> None:
        self._quads: defaultdict[ox.NamedNode, list[ox.Quad]] = defaultdict(list)
        for quad in quads:
            self._quads[quad.predicate].append(quad)

    def quads(self, predicate: str | None) -> Iterable[ox.Quad]:
        if predicate is None:
            return chain.from_iterable(self._quads.values())
        return self._quads.get(ox.NamedNode(predicate), ())

    def iris(self) -> Iterator[str]:
        """Those of subjects and objects."""
        terms = {quad.subject for quad in self.quads(None)} | {q.object for q in self.quads(None)}
        return (term.value for term in terms if type(term) is ox.NamedNode)


class Stored:
    """The default graph of a store, which has rewritten its literals: 1.50 as 1.5."""

    def __init__(self, store: ox.Store, *, is_large: bool = False) -> None:
        self.store, self.is_large = store, is_large

    def quads(self, predicate: str | None) -> Iterable[ox.Quad]:
        named = None if predicate is None else ox.NamedNode(predicate)
        return self.store.quads_for_pattern(None, named, None, _DEFAULT)

    def iris(self) -> Iterator[str]:
        """Those of subjects and objects, some more than once."""
        pattern = "{ ?iri ?p ?o } UNION { ?s ?p ?iri } FILTER(isIRI(?iri))"
        rows: Any = self.store.query(f"SELECT REDUCED ?iri {{ {pattern} }}")
        return (row[0].value for row in rows)

    def find(self, node: Node, predicate: str | None, is_inverse: bool) -> Iterable[ox.Quad]:
        term: Any = to_term(node)
        named = None if predicate is None else ox.NamedNode(predicate)
        if is_inverse:
            return self.store.quads_for_pattern(None, named, term, _DEFAULT)
        is_literal = isinstance(node, Literal)
        return () if is_literal else self.store.quads_for_pattern(term, named, None, _DEFAULT)


Source = Parsed | Stored


class _Columns(NamedTuple):
    """The triples of one predicate."""

    subjects: list[Node]
    objects: list[Node]


class Graph:
    """Each predicate is indexed when a shape first asks for it, unless it is too large to hold."""

    def __init__(self, data: Source, background: Sequence[Source] = ()) -> None:
        self.data, self.background = data, background
        self.is_large = isinstance(data, Stored) and data.is_large
        self._about: dict[Node, list[tuple[str, Node]]] | None = None

    def subjects(self, predicate: str) -> Iterable[Node]:
        """Those of the data alone, some more than once."""
        if self.is_held(predicate):
            return self._columns(self.data, predicate).subjects
        return (as_node(quad.subject) for quad in self.data.quads(predicate))

    def objects(self, predicate: str | None) -> Iterable[Node]:
        """Likewise. None stands for any predicate."""
        if predicate is not None and self.is_held(predicate):
            return self._columns(self.data, predicate).objects
        return (as_node(quad.object) for quad in self.data.quads(predicate))

    def instances(self, classes: Nodes) -> Iterator[Node]:
        """Those that the data alone gives one of the classes."""
        pairs = zip(self.subjects(RDF.type), self.objects(RDF.type), strict=True)
        return (subject for subject, cls in pairs if cls in classes)

    def follow(self, predicate: str, nodes: Nodes, is_inverse: bool = False) -> Links:
        """Where a predicate leads from some nodes. The caller may not change the answer."""
        if not nodes:
            return {}
        index = self._index(predicate, is_inverse)
        starts = index.keys() & nodes
        if len(starts) == len(index) and self.is_held(predicate):
            return index
        links = {node: index[node] for node in starts}
        if isinstance(self.data, Stored) and not self.is_held(predicate):
            for node in nodes:
                quads = self.data.find(node, predicate, is_inverse)
                ends = {as_node(quad.subject if is_inverse else quad.object) for quad in quads}
                if ends:
                    links[node] = ends.union(links.get(node, ()))
        return links

    def is_held(self, predicate: str) -> bool:
        """Whether the data's triples with this predicate are in memory."""
        return self._held(predicate) is not None

    @kept
    def _held(self, predicate: str) -> list[ox.Quad] | None:
        if not self.is_large:
            return list(self.data.quads(predicate))
        quads = list(islice(self.data.quads(predicate), MOST_HELD + 1))
        return quads if len(quads) <= MOST_HELD else None

    def _quads(self, source: Source, predicate: str | None) -> Iterable[ox.Quad]:
        held = self._held(predicate) if source is self.data and predicate is not None else None
        return source.quads(predicate) if held is None else held

    @kept
    def _columns(self, source: Source, predicate: str) -> _Columns:
        quads = list(self._quads(source, predicate))
        return _Columns([as_node(q.subject) for q in quads], [as_node(q.object) for q in quads])

    @kept
    def _index(self, predicate: str, is_inverse: bool) -> Links:
        subjects: list[Node] = []
        objects: list[Node] = []
        for source in (self.data, *self.background) if self.is_held(predicate) else self.background:
            subjects += self._columns(source, predicate).subjects
            objects += self._columns(source, predicate).objects
        return _links(objects, subjects) if is_inverse else _links(subjects, objects)

    def about(self, node: Node) -> Iterable[tuple[str, Node]]:
        """The predicates and objects of a node in the data alone."""
        data = self.data
        if isinstance(data, Stored):
            return [(q.predicate.value, as_node(q.object)) for q in data.find(node, None, False)]
        if self._about is None:
            self._about = defaultdict(list)
            for subject, predicate, value in as_triples(data.quads(None)):
                self._about[subject].append((predicate, value))
        return dict.fromkeys(self._about.get(node, ()))

    def typed_literals(self, predicates: Collection[str] | None) -> set[Literal]:
        """The data's literals other than texts, with some predicates or with any."""
        chosen: Collection[str | None] = [None] if predicates is None else predicates
        return set().union(*map(self._typed_literals, chosen))

    @kept
    def _typed_literals(self, predicate: str | None) -> set[Literal]:
        return {node for node in self.objects(predicate) if is_typed(node)}

    def quads(self, predicates: Collection[str] | None, *, of_data: bool) -> Iterator[ox.Quad]:
        """Those of the data or of the background, with some predicates or with any."""
        sources = [self.data] if of_data else self.background
        chosen: Collection[str | None] = [None] if predicates is None else predicates
        return chain.from_iterable(self._quads(s, p) for s in sources for p in chosen)


def _links(starts: list[Node], ends: list[Node]) -> Links:
    links: Links = dict(zip(starts, zip(ends), strict=True))
    if len(links) == len(starts):  # Each start has one end, as most have.
        return links
    several: defaultdict[Node, set[Node]] = defaultdict(set)
    for start, end in zip(starts, ends, strict=True):
        if end not in links[start]:
            several[start].add(end)
    for start, others in several.items():
        others.update(links[start])
        links[start] = others
    return links


def is_typed(node: Node) -> TypeGuard[Literal]:
    """Whether it is a literal other than a text."""
    return not isinstance(node, str) and node.datatype not in _TEXTS


def as_node(term: Any) -> Node:
    """SHACL 1.0 knows no triple terms, so one is taken for its text."""
    kind = type(term)
    if kind is ox.NamedNode:
        return term.value  # type: ignore[no-any-return]
    if kind is ox.Literal:
        return Literal(term.value, term.datatype.value, term.language or "")
    return str(term) if kind is ox.BlankNode else Literal(str(term))


def as_triples(quads: Iterable[ox.Quad]) -> Iterator[Triple]:
    for quad in quads:
        yield str(as_node(quad.subject)), quad.predicate.value, as_node(quad.object)
