"""Our Turtle against Oxigraph's parser and its own writer."""

import pyoxigraph as ox
import pytest

from sikb.rdf.convert import serialize, to_node, to_term
from sikb.rdf.facts import Literal, tagged
from sikb.rdf.ns import RDF, SIKB, UNIT, XSD
from sikb.rdf.turtle import without_escapes

NAMES = ["", "a", "1", "a.b-1", "a.", ".a", "-a", "a-", "_", "a:b", "a#b", "a/b", "a%20b", "(a)"]
TEXTS = ["", "1", "+01", "1.", "-.5", "1.50", "1e5", "1.E-5", ".e1", "INF", "true", "True", "1\n"]
TEXTS += ['"', "\\", "\t\r\x00\x7f", "é😀", "٣"]
DATATYPES = [XSD.string, XSD.integer, XSD.decimal, XSD.double, XSD.boolean, XSD.int, "urn:type"]
VALUES = [UNIT + name for name in NAMES] + ["_:b", "urn:x", RDF.type, tagged("a", "pt-br")]
VALUES += [Literal(text, datatype) for text in TEXTS for datatype in DATATYPES]
TRIPLES = [(s, p, v) for s in (UNIT.a, "_:a") for p in (RDF.type, SIKB.b) for v in VALUES]


def test_every_term_is_read_back_as_it_was():
    triples = TRIPLES + [(UNIT + name, SIKB.b, "urn:x") for name in ("é", "µ²", "×")]
    quads = ox.parse(serialize(triples), ox.RdfFormat.TURTLE)
    assert [tuple(map(to_node, quad.triple)) for quad in quads] == triples


def test_the_layout_is_that_of_oxigraph():
    prefixes = {"rdf": str(RDF), "sikb": str(SIKB), "unit": str(UNIT), "xsd": str(XSD)}
    statements = [ox.Triple(*map(to_term, triple)) for triple in TRIPLES]
    theirs = ox.serialize(statements, format=ox.RdfFormat.TURTLE, prefixes=prefixes)
    assert serialize(TRIPLES) == without_escapes(theirs, prefixes)


@pytest.mark.parametrize("node", [UNIT + "a b", "urn:a> <urn:b", "_:a b", tagged("a", "e n")])
def test_what_is_no_term_is_refused(node):
    with pytest.raises(ValueError):
        serialize([("urn:s", "urn:p", node)])
