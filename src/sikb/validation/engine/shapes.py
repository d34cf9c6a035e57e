"""A shapes graph, and the parts of SHACL that have a structure."""

from collections.abc import Iterable, Iterator

import pyoxigraph as ox

from sikb.errors import InputError
from sikb.rdf.convert import Numbering
from sikb.rdf.facts import Facts, Node, Triple
from sikb.rdf.ns import OWL, RDF, RDFS, SH, shorten

TARGETS = (SH.targetNode, SH.targetClass, SH.targetSubjectsOf, SH.targetObjectsOf, SH.target)
_REPEATS = {SH.zeroOrMorePath: "*", SH.oneOrMorePath: "+", SH.zeroOrOnePath: "?"}
_MAX_PATH_DEPTH = 20


class Shapes(Facts):
    """A shapes graph."""

    @classmethod
    def from_quads(cls, quads: Iterable[ox.Quad], label: str = "shape") -> "Shapes":
        shapes = cls()
        shapes.update(Numbering(label).triples(quads))
        return shapes

    @classmethod
    def from_turtle(cls, turtle: bytes) -> "Shapes":
        return cls.from_quads(ox.parse(turtle, ox.RdfFormat.TURTLE))

    def iris(self, subject: str, predicate: str) -> list[str]:
        return [node for node in self.links(subject, predicate) if not node.startswith("_:")]

    def is_set(self, shape: str, flag: str) -> bool:
        """SHACL takes only the word true, and not "1"."""
        return self.text(shape, flag) == "true"

    def is_class(self, shape: str) -> bool:
        """Whether a shape is a class too, and so targets its own instances."""
        types = self.reachable(self.links(shape, RDF.type), RDFS.subClassOf)
        return RDFS.Class in types or OWL.Class in types

    def roots(self) -> list[str]:
        """The shapes that have targets."""
        return [
            shape
            for shape, properties in self.index.items()
            if any(target in properties for target in TARGETS)
            or (self.is_class(shape) and any(predicate in SH for predicate in properties))
        ]

    def items(self, head: Node) -> list[Node]:
        """The members of an RDF list."""
        members: list[Node] = []
        while head != RDF.nil:
            first = self.nodes(head, RDF.first) if isinstance(head, str) else []
            if len(first) != 1 or len(members) > len(self.index):
                raise InputError("a shape has a value that must be a list. Write it in ( ).")
            members += first
            head = self.link(str(head), RDF.rest) or ""
        return members

    def path(self, node: Node, depth: int = 0) -> str:
        """A SHACL path in the syntax of SPARQL."""
        if isinstance(node, str) and not node.startswith("_:"):
            return f"<{node}>"
        if isinstance(node, str) and depth < _MAX_PATH_DEPTH:
            for sign, head in (("/", node), ("|", self.link(node, SH.alternativePath))):
                if head and self.has(head, RDF.first):
                    return f"({sign.join(self.path(i, depth + 1) for i in self.items(head))})"
            if inner := self.link(node, SH.inversePath):
                return f"(^{self.path(inner, depth + 1)})"
            for predicate, sign in _REPEATS.items():
                if inner := self.link(node, predicate):
                    return f"({self.path(inner, depth + 1)}{sign})"
        raise InputError("a shape's sh:path is no SHACL path. Give a property's IRI.")

    def structure(self, node: str) -> Iterator[Triple]:
        """The triples of a path that is a blank node."""
        if node.startswith("_:"):
            for triple in self.about(node):
                yield triple
                if isinstance(triple[2], str):
                    yield from self.structure(triple[2])

    def prefixes(self, constraint: str) -> dict[str, str]:
        """The prefixes declared for a SPARQL-based constraint, and those that pySHACL implies."""
        holders = self.reachable(self.links(constraint, SH.prefixes), OWL.imports)
        return {"rdf": str(RDF), "rdfs": str(RDFS), "owl": str(OWL)} | {
            self.text(declaration, SH.prefix) or "": self.text(declaration, SH.namespace) or ""
            for holder in holders
            for declaration in self.links(holder, SH.declare)
        }

    def message(self, shape: str, component: str) -> str:
        """What a failed core constraint says, in the same words whichever engine found it."""
        if stated := self.text(shape, SH.message, "en"):
            return stated
        name = component.removeprefix(str(SH)).removesuffix("ConstraintComponent")
        parameter = SH + name[:1].lower() + name[1:]
        values = [
            shorten(node) if isinstance(node, str) else node.text
            for node in self.nodes(shape, parameter)
            if not (isinstance(node, str) and node.startswith("_:"))
        ]
        broken = shorten(parameter if component in SH else component)
        return f"The constraint {' '.join([broken, *values])} does not hold."
