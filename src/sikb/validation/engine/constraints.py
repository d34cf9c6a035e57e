"""The constraints of SHACL Core. Each is checked for many focus nodes at once."""

import operator
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from sikb.rdf.facts import Literal, Node
from sikb.rdf.ns import RDF, RDFS, SH, XSD, local_name, shorten
from sikb.validation.engine import literals
from sikb.validation.engine.graph import Graph, Links, Nodes
from sikb.validation.engine.literals import Verdict
from sikb.validation.engine.paths import ends_of, no_step, step_for, zero_or_more
from sikb.validation.engine.queries import Queries
from sikb.validation.engine.result import NotCovered, Result
from sikb.validation.engine.shapes import TARGETS, Shapes

# These constrain nothing, or are read together with another parameter.
_PASSIVE = {
    *TARGETS,
    *(SH + name for name in ("path", "name", "description", "order", "group", "defaultValue")),
    *(SH + name for name in ("message", "severity", "deactivated", "declare", "flags")),
    *(SH.ignoredProperties, SH.qualifiedValueShape, SH.qualifiedValueShapesDisjoint),
}
_RANGES = {
    "minInclusive": operator.ge,
    "minExclusive": operator.gt,
    "maxInclusive": operator.le,
    "maxExclusive": operator.lt,
}
_LENGTHS = {"minLength": operator.ge, "maxLength": operator.le}
_ORDERS = {"lessThan": operator.lt, "lessThanOrEquals": operator.le}
_COUNTS = {"minCount", "maxCount", "qualifiedMinCount", "qualifiedMaxCount"}
_NEED_A_PATH = {"minCount", "maxCount", "uniqueLang", *_ORDERS}
_NODE_KINDS = {
    SH.IRI: {"IRI"},
    SH.BlankNode: {"blank"},
    SH.Literal: {"literal"},
    SH.BlankNodeOrIRI: {"blank", "IRI"},
    SH.BlankNodeOrLiteral: {"blank", "literal"},
    SH.IRIOrLiteral: {"IRI", "literal"},
}
_MAX_DEPTH = 12

Values = Links
"""The value nodes of every focus node, even of one that has none."""


class _Failure(NamedTuple):
    focus: Node
    value: Node | None = None
    path: str | None = None
    """If it is not the shape's."""


class Scope(NamedTuple):
    """Where in a shape a check stands."""

    within: tuple[str, ...] = ()
    is_negated: bool = False
    """Whether failing here could make an outer shape pass, so that no doubt is allowed."""

    def negated(self) -> "Scope":
        return self._replace(is_negated=True)


class Checker:
    """Any method may raise NotCovered."""

    def __init__(self, shapes: Shapes, graph: Graph, queries: Queries) -> None:
        self._shapes, self._graph, self._queries = shapes, graph, queries

    def results(self, shape: Node, focus: Nodes, scope: Scope) -> Iterator[tuple[Node, Result]]:
        """Each with the node of ``focus`` that it counts against, which need not be its own."""
        shapes = self._shapes
        if not isinstance(shape, str):
            raise NotCovered("a literal as a shape")
        if shape in scope.within or len(scope.within) > _MAX_DEPTH:
            raise NotCovered("a recursive shape")
        if shapes.is_set(shape, SH.deactivated):
            return
        scope = scope._replace(within=(*scope.within, shape))
        values = self._values(shape, focus)
        for _, parameter, argument in shapes.about(shape):
            if parameter == SH.property:
                yield from self._nested(argument, values, scope)
            elif parameter == SH.sparql:
                for result in self._queries.results(shape, str(argument), focus):
                    yield result.focus, result
            elif parameter in SH and parameter not in _PASSIVE:
                yield from self._core(shape, local_name(parameter), argument, values, scope)

    def _values(self, shape: str, focus: Nodes) -> Values:
        paths = self._shapes.nodes(shape, SH.path)
        if len(paths) > 1:
            raise NotCovered("a shape with two paths")
        if not paths:
            return no_step(focus)
        values: Values = dict.fromkeys(focus, ())
        values.update(step_for(self._shapes, self._graph, paths[0])(focus))
        return values

    def _nested(self, inner: Node, values: Values, scope: Scope) -> Iterator[tuple[Node, Result]]:
        if not self._shapes.has(str(inner), SH.path):
            raise NotCovered("a property shape without sh:path")
        found: dict[Node, list[Result]] = defaultdict(list)
        for node, result in self.results(inner, ends_of(values), scope):
            found[node].append(result)
        for focus, value, _ in _holding(values, found):
            yield from ((focus, result) for result in found[value or ""])

    def _core(
        self, shape: str, name: str, argument: Node, values: Values, scope: Scope
    ) -> Iterator[tuple[Node, Result]]:
        shapes = self._shapes
        if name in _NEED_A_PATH and not shapes.has(shape, SH.path):
            raise NotCovered(f"sh:{name} on a node shape")
        component = f"{SH}{name[:1].upper()}{name[1:]}ConstraintComponent"
        message, own_path = shapes.message(shape, component), shapes.link(shape, SH.path)
        for focus, value, path in self._failures(shape, name, argument, values, scope):
            yield focus, Result(shape, component, None, focus, path or own_path, value, message)

    def _failures(
        self, shape: str, name: str, argument: Node, values: Values, scope: Scope
    ) -> Iterator[_Failure]:
        if name in _COUNTS:
            return self._counted(shape, name, _count(argument), values, scope)
        if name == "hasValue":
            return (_Failure(focus) for focus, found in values.items() if argument not in found)
        if name == "uniqueLang":
            return _repeated_languages(values if _truth(argument) else {})
        if name == "closed":
            return self._unlisted(shape, values if _truth(argument) else {})
        if name in ("equals", "disjoint", *_ORDERS):
            return self._paired(name, argument, values, scope)
        if name in ("node", "not", "and", "or", "xone"):
            return _holding(values, self._by_shapes(name, argument, ends_of(values), scope))
        if name == "class" and isinstance(argument, str):
            return _holding(values, self._outside(argument, ends_of(values)))
        test = self._test(shape, name, argument)
        return _holding(values, {v for v in ends_of(values) if not _passes(test(v), scope)})

    def _outside(self, cls: str, nodes: set[Node]) -> set[Node]:
        """The nodes that are no instances of a class."""
        classes, types = self.subclasses(cls), self._graph.follow(RDF.type, nodes)
        return {node for node in nodes if classes.isdisjoint(types.get(node, ()))}

    def _failing(self, shape: Node, nodes: Nodes, scope: Scope) -> set[Node]:
        return {node for node, _ in self.results(shape, nodes, scope)}

    def _by_shapes(self, name: str, argument: Node, nodes: set[Node], scope: Scope) -> set[Node]:
        """The nodes that fail a constraint made of other shapes."""
        if name == "not":
            return nodes - self._failing(argument, nodes, scope.negated())
        members = [argument] if name == "node" else self._shapes.items(argument)
        if name == "or":
            for member in members:
                nodes = self._failing(member, nodes, scope)
            return nodes
        if name == "xone":
            failures = Counter(n for m in members for n in self._failing(m, nodes, scope.negated()))
            return {node for node in nodes if len(members) - failures[node] != 1}
        return {node for member in members for node in self._failing(member, nodes, scope)}

    def _counted(
        self, shape: str, name: str, limit: int, values: Values, scope: Scope
    ) -> Iterator[_Failure]:
        is_most = name in ("maxCount", "qualifiedMaxCount")
        if name.startswith("qualified"):
            counted = self._qualified(shape, ends_of(values), scope.negated() if is_most else scope)
            values = {focus: counted.intersection(found) for focus, found in values.items()}
        if is_most:
            return (_Failure(focus) for focus, found in values.items() if len(found) > limit)
        return (_Failure(focus) for focus, found in values.items() if len(found) < limit)

    def _qualified(self, shape: str, nodes: set[Node], scope: Scope) -> set[Node]:
        shapes = self._shapes
        qualifiers = shapes.nodes(shape, SH.qualifiedValueShape)
        if len(qualifiers) != 1:
            raise NotCovered("a qualified count without one sh:qualifiedValueShape")
        nodes = nodes - self._failing(qualifiers[0], nodes, scope)
        if shapes.is_set(shape, SH.qualifiedValueShapesDisjoint):
            parents = shapes.subjects(SH.property, shape)
            properties = (p for parent in parents for p in shapes.links(parent, SH.property))
            siblings = {s for p in properties for s in shapes.nodes(p, SH.qualifiedValueShape)}
            for sibling in siblings.difference(qualifiers):
                nodes = self._failing(sibling, nodes, scope.negated())
        return nodes

    def _paired(self, name: str, other: Node, values: Values, scope: Scope) -> Iterator[_Failure]:
        """Constraints that compare the values with those of a second property."""
        if not isinstance(other, str) or other.startswith("_:"):
            raise NotCovered(f"sh:{name} of what is no property")
        links = self._graph.follow(other, values.keys())
        for focus, found in values.items():
            others = links.get(focus, ())
            if name == "equals":
                wrong = list(set(found).symmetric_difference(others))
            elif name == "disjoint":
                wrong = list(set(found).intersection(others))
            else:
                pairs = ((value, limit) for value in found for limit in others)
                order = partial(literals.compare, _ORDERS[name])
                wrong = [value for value, limit in pairs if not _passes(order(limit, value), scope)]
            yield from (_Failure(focus, value) for value in wrong)

    def _unlisted(self, shape: str, values: Values) -> Iterator[_Failure]:
        shapes = self._shapes
        paths = [p for s in shapes.links(shape, SH.property) for p in shapes.links(s, SH.path)]
        ignored = [i for h in shapes.nodes(shape, SH.ignoredProperties) for i in shapes.items(h)]
        allowed = {*paths, *ignored}
        for focus, found in values.items():
            for node in found:
                extra = ((p, value) for p, value in self._graph.about(node) if p not in allowed)
                yield from (_Failure(focus, value, predicate) for predicate, value in extra)

    def _test(self, shape: str, name: str, argument: Node) -> Callable[[Node], Verdict]:
        """For a constraint on each value alone."""
        shapes = self._shapes
        match name:
            case "datatype" if isinstance(argument, str):
                return partial(literals.has_datatype, argument)
            case "nodeKind" if isinstance(argument, str) and argument in _NODE_KINDS:
                kinds = _NODE_KINDS[argument]
                return lambda node: _kind(node) in kinds
            case _ if name in _RANGES and isinstance(argument, Literal):
                return partial(literals.compare, _RANGES[name], argument)
            case _ if name in _LENGTHS:
                return partial(literals.has_length, _LENGTHS[name], _count(argument))
            case "pattern" if isinstance(argument, Literal):
                return literals.Pattern(argument.text, shapes.text(shape, SH.flags) or "").matches
            case "languageIn":
                ranges = [literals.text_of(item) or "" for item in shapes.items(argument)]
                return partial(literals.has_language, [text.lower() for text in ranges])
            case "in":
                return set(shapes.items(argument)).__contains__
        raise NotCovered(f"sh:{name}")

    def subclasses(self, cls: Node) -> set[Node]:
        """With the class itself."""
        down = partial(self._graph.follow, RDFS.subClassOf, is_inverse=True)
        return set(zero_or_more(down, [cls])[cls])


def _passes(verdict: Verdict, scope: Scope) -> bool:
    if verdict is None and scope.is_negated:
        raise NotCovered("a value that is ill-formed or has no order, under a negation")
    return bool(verdict)


def _holding(values: Values, wrong: Nodes) -> Iterator[_Failure]:
    """A failure for each focus node with each of its values that is wrong."""
    for focus, found in values.items() if wrong else ():
        for value in found:
            if value in wrong:
                yield _Failure(focus, value)


def _repeated_languages(values: Values) -> Iterator[_Failure]:
    for focus, found in values.items():
        tags = Counter(node.lang for node in found if isinstance(node, Literal) and node.lang)
        yield from (_Failure(focus) for count in tags.values() if count > 1)


def _kind(node: Node) -> str:
    if isinstance(node, Literal):
        return "literal"
    return "blank" if node.startswith("_:") else "IRI"


def _count(node: Node) -> int:
    if isinstance(node, str) or node.datatype != XSD.integer or not node.text.isdecimal():
        raise NotCovered(f"the count {shorten(node) if isinstance(node, str) else node.text}")
    return int(node.text)


def _truth(node: Node) -> bool:
    """SHACL takes only the word true, and not "1"."""
    if isinstance(node, str) or node.datatype != XSD.boolean:
        raise NotCovered("a flag that is no boolean")
    return node.text == "true"
