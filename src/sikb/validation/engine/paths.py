"""SHACL's property paths. Each step of a path is taken from all its nodes at once."""

from collections.abc import Callable
from functools import partial

from sikb.rdf.facts import Node
from sikb.rdf.ns import RDF, SH
from sikb.validation.engine.graph import Graph, Links, Nodes
from sikb.validation.engine.shapes import Shapes

Step = Callable[[Nodes], Links]


def step_for(shapes: Shapes, graph: Graph, path: Node) -> Step:
    """Raises InputError for what is no path."""
    shapes.path(path)
    return _step(shapes, graph, path, False)


def _step(shapes: Shapes, graph: Graph, path: Node, is_inverse: bool) -> Step:
    step, path = partial(_step, shapes, graph), str(path)
    if not path.startswith("_:"):
        return partial(graph.follow, path, is_inverse=is_inverse)
    if shapes.has(path, RDF.first):
        steps = [step(item, is_inverse) for item in shapes.items(path)]
        return partial(_sequence, steps[::-1] if is_inverse else steps)
    if members := shapes.link(path, SH.alternativePath):
        return partial(_alternative, [step(item, is_inverse) for item in shapes.items(members)])
    if inner := shapes.link(path, SH.inversePath):
        return step(inner, not is_inverse)
    if inner := shapes.link(path, SH.zeroOrMorePath):
        return partial(zero_or_more, step(inner, is_inverse))
    if inner := shapes.link(path, SH.oneOrMorePath):
        once = step(inner, is_inverse)
        return partial(_sequence, [once, partial(zero_or_more, once)])
    once = step(shapes.link(path, SH.zeroOrOnePath) or "", is_inverse)
    return partial(_alternative, [no_step, once])


def ends_of(links: Links) -> set[Node]:
    return set().union(*links.values())


def no_step(nodes: Nodes) -> Links:
    return {node: (node,) for node in nodes}


def _sequence(steps: list[Step], nodes: Nodes) -> Links:
    """Joined from the right, since many nodes lead to the same few."""
    layers = [steps[0](nodes)]
    for step in steps[1:]:
        layers.append(step(ends_of(layers[-1])))
    joined = layers.pop()
    while layers and joined:
        joined = _joined(layers.pop(), joined)
    return joined


def _joined(first: Links, rest: Links) -> Links:
    links: Links = {}
    for node, between in first.items():
        if len(between) == 1:
            (only,) = between
            ends = rest.get(only)
        else:
            ends = {end for middle in between if middle in rest for end in rest[middle]}
        if ends:
            links[node] = ends
    return links


def _alternative(members: list[Step], nodes: Nodes) -> Links:
    links: Links = {}
    for member in members:
        more = member(nodes)
        shared = {node: {*links[node], *more[node]} for node in more.keys() & links.keys()}
        links |= more
        links |= shared
    return links


def zero_or_more(step: Step, nodes: Nodes) -> Links:
    known: Links = {}
    seen, waiting = set(nodes), set(nodes)
    while waiting:
        more = step(waiting)
        known |= more
        waiting = ends_of(more) - seen
        seen |= waiting
    return {node: _closure(known, node) if node in known else (node,) for node in nodes}


def _closure(links: Links, start: Node) -> set[Node]:
    reached, waiting = {start}, [start]
    while waiting:
        for node in links.get(waiting.pop(), ()):
            if node not in reached:
                reached.add(node)
                waiting.append(node)
    return reached
