"""The quick engine: checks each shape for all its focus nodes at once."""

from collections.abc import Iterator
from typing import NamedTuple

from sikb.rdf.facts import Node
from sikb.rdf.ns import SH, SHAPE, shorten
from sikb.validation.engine.constraints import Checker, Scope
from sikb.validation.engine.graph import MOST_HELD, Graph
from sikb.validation.engine.queries import Queries
from sikb.validation.engine.result import NotCovered, Result
from sikb.validation.engine.shapes import Shapes

# With one of these a graph gives its own meaning to other triples, in any of its shapes.
_EXTENSIONS = (SH.parameter, SH.rule, SH.entailment)


class Outcome(NamedTuple):
    results: list[Result]
    left: dict[str, str]
    """The shapes that are left to pySHACL, each with what is not covered."""


class Engine:
    """Needs the stack of ``threads.deep``."""

    def __init__(self, shapes: Shapes, graph: Graph) -> None:
        self._shapes, self._graph = shapes, graph
        self._checker = Checker(shapes, graph, Queries(shapes, graph))

    def run(self) -> Outcome:
        outcome = Outcome([], {})
        for shape in self._shapes.roots():
            try:
                outcome.results.extend(list(self._results(shape)))
            except NotCovered as reason:
                outcome.left[shape] = str(reason)
        return outcome

    def _results(self, shape: str) -> Iterator[Result]:
        shapes = self._shapes
        for extension in _EXTENSIONS:
            if shapes.subjects(extension) and shape not in SHAPE:
                raise NotCovered(shorten(extension))
        if shapes.has(shape, SH.target):
            raise NotCovered("sh:target")
        focus = list(self.focus_nodes(shape))
        size = MOST_HELD if self._graph.is_large else len(focus) + 1
        for start in range(0, len(focus) + 1, size):  # At least once, to find what is not covered.
            batch = set(focus[start : start + size])
            yield from (result for _, result in self._checker.results(shape, batch, Scope()))

    def focus_nodes(self, shape: str) -> set[Node]:
        """Those that the shape names, and those that the data alone makes its targets."""
        shapes, graph = self._shapes, self._graph
        found = set(shapes.nodes(shape, SH.targetNode))
        for predicate in shapes.iris(shape, SH.targetSubjectsOf):
            found.update(graph.subjects(predicate))
        for predicate in shapes.iris(shape, SH.targetObjectsOf):
            found.update(graph.objects(predicate))
        named = shapes.links(shape, SH.targetClass)
        if shapes.is_class(shape):
            named.append(shape)
        if named:
            found.update(graph.instances(set().union(*map(self._checker.subclasses, named))))
        return found
