"""Reads the Turtle modules into one graph."""

import codecs
from collections.abc import Mapping

import pyoxigraph as ox

from sikb.errors import InputError
from sikb.rdf.convert import Numbering
from sikb.rdf.facts import Facts


def parse(turtle: Mapping[str, bytes]) -> Facts:
    facts, numbering = Facts(), Numbering("b")
    for module, content in turtle.items():
        try:
            quads = ox.parse(content.removeprefix(codecs.BOM_UTF8), ox.RdfFormat.TURTLE)
            facts.update(numbering.triples(quads, module))
        except SyntaxError as error:
            raise InputError(f"the ontology's {module} is not Turtle: {error.msg}") from error
    return facts
