"""The RDF that the site publishes. It comes from the facts, which keep every literal as written."""

from collections.abc import Iterable

import pyoxigraph as ox
from markupsafe import Markup

from sikb.graph.compiled import Compiled
from sikb.graph.placing import with_blank_nodes
from sikb.rdf.convert import serialize
from sikb.rdf.facts import Facts, Triple
from sikb.rdf.ns import PREFIXES
from sikb.website.routes import DOWNLOADS


def download(compiled: Compiled, name: str) -> bytes:
    syntax = ox.RdfFormat.from_media_type(DOWNLOADS[name])
    if syntax is None or syntax == ox.RdfFormat.TURTLE:
        return compiled.turtle
    # Streamed from the Turtle, which keeps its order and its literals, at a third of the cost.
    statements = ox.parse(compiled.turtle, ox.RdfFormat.TURTLE, lenient=True)
    return ox.serialize(statements, format=syntax, prefixes=PREFIXES) or b""


def description(facts: Facts, iris: Iterable[str]) -> list[Triple]:
    """What the graph says of some terms, and of the blank nodes that they lead to."""
    return with_blank_nodes(facts, [triple for iri in iris for triple in facts.about(iri)])


def in_script(json_text: str) -> Markup:
    """JSON that no text inside it can break out of a script element."""
    return Markup(json_text.replace("<", r"\u003c"))


def json_ld(triples: list[Triple]) -> Markup:
    return in_script(serialize(triples, ox.RdfFormat.JSON_LD, {}).decode())
