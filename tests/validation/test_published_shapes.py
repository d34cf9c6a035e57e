"""The published shapes find in other engines what `sikb validate` finds."""

import pyoxigraph as ox
import pyshacl
import pytest
import rdflib
from graphs import compiled_graph
from measurement_cases import CASES, NUMBER, UNSEEN, all_cases, q
from rdflib import SH

import sikb
from sikb.rdf.convert import serialize
from sikb.rdf.ns import KIND, PFX, PUB, SHAPE, SIKB, UNIT, local_name
from sikb.validation import shacl
from sikb.validation.engine.shapes import Shapes
from sikb.validation.measurements import rules
from sikb.validation.shapes import background, data_shapes

# Another engine takes the data's word on units, and knows no compound that nothing describes.
BEYOND_THE_SHAPES = {"bipmComposed", "dimensionBipm", "falseFactor", "falseMatch", "micronInside"}
BEYOND_THE_SHAPES.add("fraction")  # rdflib takes "1.5"^^xsd:integer for a number.
PROFILE = "shape:profile dcterms:source pub:real-decreto-2032-2009 ."


def needed(facts, turtle):
    """The descriptions of the terms that the data names, since rdflib is slow to parse them all."""
    about = {}
    for quad in ox.parse(facts, ox.RdfFormat.TURTLE):
        about.setdefault(quad.subject, []).append(quad)
    named = {quad.object for quad in ox.parse(turtle, ox.RdfFormat.TURTLE)}
    kept = {s for s, quads in about.items() if s in named or any(is_match(q, named) for q in quads)}
    kept |= {quad.object for s in kept for quad in about[s] if quad.object in about}
    return ox.serialize((q for s in kept for q in about[s]), format=ox.RdfFormat.TURTLE).decode()


def is_match(quad, named):
    return quad.predicate.value.endswith("Match") and quad.object in named


def in_pyshacl(turtle):
    """Each result's node, with its severity and its rule."""
    shapes = rdflib.Graph().parse(data=data_shapes())
    _, report, _ = pyshacl.validate(rdflib.Graph().parse(data=turtle), shacl_graph=shapes)
    found = set()
    for result in report.objects(None, SH.result):
        node = report.value(result, SH.focusNode)
        if node in (rdflib.URIRef(SHAPE.graph), rdflib.URIRef(SHAPE.profile)):
            node = report.value(result, SH.value)
        rule = report.value(result, SH.sourceConstraint) or report.value(result, SH.sourceShape)
        message = shapes.value(rule, SH.message)
        found.add((local_name(node), local_name(report.value(result, SH.resultSeverity)), message))
    return found


@pytest.fixture(scope="module")
def data(prologue):
    return prologue + all_cases()


@pytest.fixture(scope="module")
def facts():
    return background(compiled_graph().facts)


@pytest.fixture(scope="module")
def merged(data, facts):
    described = sikb.unit(UNSEEN[1:-1]).turtle()
    return data + described + needed(facts, data)


@pytest.fixture(scope="module")
def theirs(merged):
    return in_pyshacl(merged)


def worst(pairs):
    found = {}
    for name, severity in sorted(pairs, key=lambda pair: pair[1].lower() == "violation"):
        found[name] = severity.lower()
    return {name: severity for name, severity in found.items() if name not in BEYOND_THE_SHAPES}


def test_plain_pyshacl_finds_the_same_faults_at_the_same_nodes(theirs, data, tmp_path):
    (tmp_path / "data.ttl").write_text(data)
    ours = worst(
        (local_name(f.focus), f.severity) for f in sikb.validate(tmp_path / "data.ttl").findings
    )
    assert set(ours) > {name for name, (_, words) in CASES.items() if words} - BEYOND_THE_SHAPES
    assert worst((name, severity) for name, severity, _ in theirs) == ours


def test_our_engine_runs_them_and_agrees(theirs, merged):
    # It leaves to pySHACL the shapes that would meet these numbers.
    odd = {name for name, (text, words) in CASES.items() if words == NUMBER or "0" * 12 in text}
    odd |= {"float", "int", "siOverflow", "untyped"}
    quads = ox.parse(merged, ox.RdfFormat.TURTLE)
    store = ox.Store()
    store.extend(quad for quad in quads if local_name(quad.subject.value) not in odd)
    results, left = shacl.on_store(Shapes.from_turtle(data_shapes()), store, "quick", ())
    nodes = {r.value if r.focus == SHAPE.graph else r.focus for r in results}
    assert not left
    assert set(map(local_name, nodes)) == {name for name, _, _ in theirs} - odd


def test_a_profile_needs_the_whole_graph_and_every_rule_rejects_something(theirs, facts, prologue):
    data = prologue + PROFILE + q(1, "unit:ronnagram").replace("THIS", "ex:late")
    data += q(1, "unit:foot").replace("THIS", "ex:foreign")
    without = in_pyshacl(data + needed(facts, data))
    assert "real-decreto-2032-2009" in {name for name, _, _ in without}
    graph = compiled_graph().facts
    terms = [UNIT.ronnagram, UNIT.gram, UNIT.foot, PFX.ronna, PUB + "real-decreto-2032-2009"]
    terms += [KIND.mass, KIND.length, *graph.links(PFX.ronna, SIKB.introducedBy)]
    whole = in_pyshacl(data + serialize(t for term in terms for t in graph.about(term)).decode())
    assert {(name, severity) for name, severity, _ in whole} == {
        ("late", "Warning"),
        ("foreign", "Warning"),
    }
    messages = set(rdflib.Graph().parse(data=data_shapes()).objects(None, SH.message))
    assert messages == {message for _, _, message in theirs | without | whole}


def test_every_rule_has_its_name_and_its_severity_in_the_shapes():
    shapes = Shapes.from_turtle(data_shapes())
    for rule in vars(rules).values():
        if isinstance(rule, rules.Rule):
            assert rule.name in shapes and rule.shape in shapes, rule
