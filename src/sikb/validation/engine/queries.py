"""SPARQL-based constraints, run by Oxigraph once for all focus nodes."""

import re
from collections.abc import Iterator
from typing import Any

import pyoxigraph as ox

from sikb.rdf.convert import to_term
from sikb.rdf.facts import Literal, Node
from sikb.rdf.ns import SH, SHAPE
from sikb.sparql.arithmetic import Repair
from sikb.sparql.notices import Notices
from sikb.sparql.text import joined
from sikb.validation.engine import fidelity, joins, rewrites, selects
from sikb.validation.engine.graph import Graph, Nodes, Stored, as_node
from sikb.validation.engine.result import NotCovered, Result
from sikb.validation.engine.shapes import Shapes
from sikb.validation.engine.workspace import Workspace

_PLACEHOLDER = re.compile(r"\{[?$](\w+)\}")
_FOCUS = ox.NamedNode("urn:sikb:focus")


class Queries:
    def __init__(self, shapes: Shapes, graph: Graph) -> None:
        self._shapes, self._graph = shapes, graph
        self._own = Workspace(graph)
        data = graph.data
        self._of_data = Workspace(graph, data.store) if isinstance(data, Stored) else None

    def results(self, shape: str, constraint: str, focus: Nodes) -> list[Result]:
        """Raises NotCovered."""
        shapes = self._shapes
        if shapes.is_set(constraint, SH.deactivated):
            return []
        texts, path = shapes.texts(constraint, SH.select), shapes.link(shape, SH.path)
        if len(texts) != 1:
            raise NotCovered("sh:sparql without one sh:select")
        words = selects.words(texts[0], shapes.prefixes(constraint), path and shapes.path(path))
        is_ours = self._of_data is not None and shape in SHAPE  # Those are written for Oxigraph.
        try:
            ox.Store().query(joined(words))
            if not focus:
                return []
            doubts = fidelity.Doubts(words, self._graph)
            if not is_ours:
                doubts.check(focus)
            rows = self._rows(words, focus, is_watched=not is_ours)
            return [self._result(shape, constraint, row, doubts) for row in rows]
        except (SyntaxError, RuntimeError):  # The second is for an unknown function.
            raise NotCovered("a query that Oxigraph does not take") from None

    def _workspace(self, predicates: set[str] | None) -> Workspace:
        """A store on disk is slow to ask, so what a query reads is copied, if it fits."""
        graph = self._graph
        fits = graph.is_large and predicates is not None and all(map(graph.is_held, predicates))
        workspace = self._own if fits or self._of_data is None else self._of_data
        workspace.load(predicates)
        return workspace

    def _rows(self, words: joins.Words, focus: Nodes, is_watched: bool) -> Iterator[Any]:
        workspace = self._workspace(selects.predicates(words))
        store, is_free = workspace.store, selects.binds_focus(words)
        quicker = rewrites.with_inverses(words, workspace.inverse)
        quicker = rewrites.without_unused_alternatives(quicker, workspace.size)
        quicker = rewrites.with_filters_kept_out(quicker)
        query = joins.arranged(quicker, workspace.size, focus_is_bound=not is_free)
        marks = _marks_of_absent(workspace, words, focus)
        if not is_free:
            marks += [ox.Quad(_FOCUS, _FOCUS, to_term(node), _FOCUS) for node in focus]
            listed = f"GRAPH {_FOCUS} {{ {_FOCUS} {_FOCUS} ?this }}"
            query = f"SELECT * {{ {listed} LATERAL {{ {query} }} }}"
        failures: list[object] = []
        repair = Repair(query, Notices(), lambda *terms: failures.append(terms))
        store.extend(marks)
        try:
            text = repair.text if is_watched else query
            answer: Any = store.query(text, custom_functions=repair.functions)
            rows = list({tuple(row): row for row in answer}.values())
        finally:
            for quad in marks:
                store.remove(quad)
        if failures:
            raise NotCovered("arithmetic or a comparison that has no value in Oxigraph")
        return (row for row in rows if as_node(row["this"]) in focus)

    def _result(self, shape: str, constraint: str, row: Any, doubts: fidelity.Doubts) -> Result:
        shapes, component = self._shapes, SH.SPARQLConstraintComponent
        focus, path = as_node(row["this"]), row["path"]
        value: Node | None = None if shapes.has(shape, SH.path) else focus
        if row["value"] is not None:
            value = as_node(row["value"])
        if isinstance(value, Literal) and self._of_data is None:
            value = doubts.as_written(value)
        stated = shapes.text(constraint, SH.message, "en") or shapes.message(shape, component)
        message = _PLACEHOLDER.sub(lambda name: getattr(row[name[1]], "value", name[0]), stated)
        own_path = path.value if isinstance(path, ox.NamedNode) else shapes.link(shape, SH.path)
        return Result(shape, component, constraint, focus, own_path, value, message)


def _marks_of_absent(workspace: Workspace, words: joins.Words, focus: Nodes) -> list[ox.Quad]:
    """In SPARQL, a path of no steps does not lead from a node that the graph lacks."""
    if not selects.may_stay_at_focus(words):
        return []
    absent = [node for node in map(to_term, focus) if not workspace.has(node)]
    if absent and selects.predicates(words) is None:  # Such a query would see the marks.
        raise NotCovered("a focus node outside the data, with a path of no steps")
    return [ox.Quad(_FOCUS, _FOCUS, node) for node in absent]
