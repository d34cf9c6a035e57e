"""The store in which the queries of constraints run."""

from typing import Any

import pyoxigraph as ox

from sikb.validation.engine.graph import Graph

_ROWS_SAMPLED = 2000


class Workspace:
    """The store that has the data, or with none a new one, which gets only what queries read."""

    def __init__(self, graph: Graph, with_data: ox.Store | None = None) -> None:
        self._graph, self._has_data = graph, with_data is not None
        self.store = ox.Store() if with_data is None else with_data
        self._loaded: set[str] | None = set()
        """None once everything is."""
        self._inverses: dict[str, str | None] = {}
        self._sizes: dict[str, int] = {}

    def load(self, predicates: set[str] | None) -> None:
        """Adds the triples with some predicates, or with any."""
        if self._loaded is None:
            return
        if predicates is None:  # Such a query would see the inverses.
            for inverse in filter(None, self._inverses.values()):
                self.store.update(f"DELETE WHERE {{ ?s {inverse} ?o }}")
        new = None if predicates is None else predicates - self._loaded
        self._loaded = None if predicates is None else predicates | self._loaded
        self.store.extend(self._graph.quads(new, of_data=False))
        if not self._has_data:
            self.store.extend(self._graph.quads(new, of_data=True))
            self._merge_named_graphs()

    def _merge_named_graphs(self) -> None:
        for graph in list(self.store.named_graphs()):
            quads = self.store.quads_for_pattern(None, None, None, graph)
            self.store.extend([ox.Quad(q.subject, q.predicate, q.object) for q in quads])
            self.store.remove_graph(graph)

    def inverse(self, predicate: str) -> str | None:
        """Adds the triples of a predicate the other way round, and gives their predicate.

        None if it leads to a literal, or if a query could see them.
        """
        if self._has_data or self._loaded is None:
            return None
        if predicate not in self._inverses:
            inverse = f"<urn:sikb:inverse:{len(self._inverses)}>"
            has_literal = self.store.query(f"ASK {{ ?s {predicate} ?o FILTER(isLiteral(?o)) }}")
            self._inverses[predicate] = None if has_literal else inverse
            if not has_literal:
                self.store.update(f"INSERT {{ ?o {inverse} ?s }} WHERE {{ ?s {predicate} ?o }}")
        return self._inverses[predicate]

    def size(self, pattern: str) -> int:
        """Counts the matches of a pattern, up to a limit."""
        if pattern not in self._sizes:
            sample = f"SELECT * {{ {pattern} }} LIMIT {_ROWS_SAMPLED}"
            rows: Any = self.store.query(f"SELECT (COUNT(*) AS ?n) {{ {sample} }}")
            self._sizes[pattern] = int(next(rows)["n"].value)
        return self._sizes[pattern]

    def has(self, node: Any) -> bool:
        """Whether a term is a subject or an object."""
        find, default = self.store.quads_for_pattern, ox.DefaultGraph()
        as_subject = () if isinstance(node, ox.Literal) else find(node, None, None, default)
        return any(True for _ in as_subject) or any(True for _ in find(None, None, node, default))
