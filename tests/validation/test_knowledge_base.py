"""The knowledge base passes its shapes, and each shape rejects a planted fault."""

from pathlib import Path
from types import SimpleNamespace

import pyoxigraph as ox
import pyshacl
import pytest
from graphs import compiled_graph

from sikb import resources
from sikb.graph.derive import compile_modules
from sikb.graph.placing import is_vocabulary
from sikb.rdf.convert import serialize, to_term
from sikb.rdf.facts import Facts
from sikb.rdf.ns import CONSTANT, DECISION, OWL, RDF, RDFS, SH, SHAPE, SKOS, expand
from sikb.validation.engine import constraints
from sikb.validation.engine.graph import Graph, Parsed, Stored
from sikb.validation.engine.quick import Engine
from sikb.validation.engine.shapes import TARGETS, Shapes
from sikb.validation.report import for_people
from sikb.validation.run import validate_knowledge_base
from sikb.validation.shacl import on_store
from sikb.validation.shapes import data_shapes, knowledge_base_shapes

SHAPES = Shapes.from_turtle(knowledge_base_shapes())
WORDS = {SKOS.altLabel, SKOS.hiddenLabel, SKOS.definition, SKOS.exactMatch, SKOS.narrowMatch}
AXIOMS = {RDF.type, RDFS.domain, RDFS.range, RDFS.subClassOf, OWL.disjointWith}


def stored(facts):
    store = ox.Store()
    store.load(serialize(facts), ox.RdfFormat.TURTLE)
    return store


def lean_modules():
    """The ontology without its translations and its composed mappings, which it can do without."""
    paths = sorted(resources.ONTOLOGY.rglob("*.ttl"))
    return {
        str(path): path.read_bytes()
        for path in paths
        if path.parent.parent.name != "languages" and not path.stem.endswith("-composed")
    }


def validated(facts):
    return validate_knowledge_base(SimpleNamespace(facts=facts, new_store=lambda: stored(facts)))


@pytest.fixture(scope="module")
def faulty(prologue):
    faults = prologue.encode() + Path(__file__).with_name("faults.ttl").read_bytes()
    return compile_modules(lean_modules() | {"faults.ttl": faults})


@pytest.fixture(scope="module")
def report(faulty):
    return validated(faulty)


def rule_of(result):
    return result.constraint or result.shape


def test_the_knowledge_base_conforms(cli):
    assert cli("validate") == (0, "The knowledge base: no violations.\n", "")


def test_every_constraint_rejects_something(report):
    rejecting = set(map(rule_of, report._results))
    assert [
        SHAPES.text(s, SH.message) for s in SHAPES.subjects(SH.message) if s not in rejecting
    ] == []


@pytest.mark.parametrize(
    ("node", "words"),
    [
        ("unit:heavyMetre", "its kind kind:mass has dim:M1. Correct the definition or the kind"),
        ("unit:weber", "in which it is expressed"),
        ("unit:metre2", "do not multiply to the dimension dim:M1"),
        ("unit:badNumber", "No dimension follows"),
        ("unit:hen", "No dimension follows"),
        ("unit:hen", "leads back to itself"),
        ("unit:pace", "unit:pascal share the symbol Pa"),
        ("unit:kilometre", "unit:kilomile share the symbol km"),
        ("unit:microwatt", "unit:ultrawatt share the symbol uW"),
        ("decision:early.on.rule", "the same act or an earlier one"),
        ("decision:late.on.rule", "the same act or an earlier one"),
        ("decision:late", "leads back to itself"),
        ("kind:tiem", "unit:minute refers to kind:tiem, which nothing describes"),
        ("unit:second-1.metre", "terms have a fixed order"),
        ("unit:pace", "cites no source"),
        ("sikb:Undocumented", "no English skos:definition"),
        ("shape:graph", "kind:Mass and kind:mass differ only in letter case"),
        ("definition:hour-a", "no definition of unit:hour begins on that date"),
        ("definition:metre-rival", "overlap"),
        ("listing:twice", "off by more than"),
    ],
)
def test_a_fault_is_reported_at_its_node(report, node, words):
    named = [f for f in report.findings if expand(node) in f"{f.focus} {f.value} {f.message}"]
    shown = [for_people(finding.message) for finding in named]
    assert any(words in message for message in shown), shown


def around_faults(facts, results):
    """Some nodes at fault under each rule, what they refer to, and the vocabulary of those."""
    examples = {}
    for result in results:
        examples.setdefault(rule_of(result), result)
    named = {CONSTANT.misadjusted, CONSTANT.planck}  # Their values are blank nodes.
    named.add(DECISION.undated)  # Its fault is reported at a literal.
    for result in examples.values():
        named.update([result.focus, result.value], (w.strip(".,;") for w in result.message.split()))
    own = [
        (node, predicate, value)
        for node in facts.index
        if node in named
        for predicate in facts.properties(node)
        for value in facts.nodes(node, predicate)[: None if predicate == RDF.type else 3]
    ]
    kept = named | {value for _, _, value in own}
    near = [
        (node, predicate, value)
        for node in facts.index
        if node in kept and node not in named and not is_vocabulary(facts, node)
        for _, predicate, value in facts.about(node)
        if predicate not in WORDS and (value in kept or value not in facts or predicate == RDF.type)
    ]
    vocabulary = dict.fromkeys(n for t in own + near for n in t if is_vocabulary(facts, n))
    part = Facts()
    part.update(own + near)
    part.update(t for term in vocabulary for t in facts.about(term) if t[1] in AXIOMS)
    return part


def test_pyshacl_finds_the_same_faults(faulty, report):
    part = around_faults(faulty, report._results)
    store = ox.Store()  # Unlike loading, this keeps the labels of the blank nodes.
    store.extend(ox.Quad(*map(to_term, triple)) for triple in part)

    def causes(engine):
        results, _ = on_store(SHAPES, store, engine, part)
        # The store writes the double 2.0 as 2.
        return {r._replace(value=None, message=r.message.replace(".0,", ",")) for r in results}

    quick = causes("quick")
    assert causes("pyshacl") == quick
    assert set(map(rule_of, quick)) == set(map(rule_of, report._results))
    at_values = {result.shape for result in quick if str(result.focus).startswith("_:")}
    assert at_values >= set(SHAPES.links(SHAPE.AdjustedValue, SH.property))


@pytest.mark.parametrize("engine", ["quick", "pyshacl"])
def test_a_blank_focus_node_keeps_its_statements(engine):
    shapes = Shapes.from_turtle(
        b"""@prefix sh: <http://www.w3.org/ns/shacl#> .
        <urn:shape> sh:targetObjectsOf <urn:has> ; sh:path <urn:value> ; sh:minCount 1 ."""
    )
    facts = Facts()
    facts.update([("urn:a", "urn:has", "_:sound"), ("_:sound", "urn:value", "urn:one")])
    facts.add("urn:a", "urn:has", "_:empty")
    results, _ = on_store(shapes, stored(facts), engine, facts)
    assert len(results) == 1


@pytest.mark.parametrize("document", [data_shapes, knowledge_base_shapes])
def test_the_shapes_pass_the_shapes_of_shacl_itself(document, monkeypatch):
    monkeypatch.setattr(constraints, "_MAX_DEPTH", 30)  # They nest deeper than pySHACL allows.
    shacl = Path(pyshacl.__file__).with_name("assets") / "shacl-shacl.ttl"
    faults = b"""<urn:a> sh:path [ sh:inversePath "text" ] ; sh:minCount 1 .
        <urn:b> sh:path <urn:p> ; sh:minCount 1.5 ."""
    quads = ox.parse(document() + faults, ox.RdfFormat.TURTLE)
    results, left = Engine(Shapes.from_turtle(shacl.read_bytes()), Graph(Parsed(quads))).run()
    assert not left
    assert {result.focus for result in results} == {"urn:a", "urn:b"}


@pytest.mark.parametrize("document", [data_shapes, knowledge_base_shapes])
def test_the_shapes_are_all_in_use_and_have_messages(document):
    shapes = Shapes.from_turtle(document())
    used = {value for _, _, value in shapes} | set(shapes.roots())
    assert {node for node, predicate, _ in shapes if predicate in SH} <= used
    assert not Engine(shapes, Graph(Stored(ox.Store()))).run().left
    reporting = shapes.roots()
    for shape in reporting:  # The list grows as it is walked.
        reporting += shapes.links(shape, SH.property) + shapes.links(shape, SH.sparql)
    silent = {SH.property, SH.sparql, SH.path, SH.severity, *TARGETS}
    for shape in reporting:
        checks = {p for _, p, _ in shapes.about(shape) if p in SH} - silent
        assert not checks or SH.message in checks, shape


def test_every_shape_has_focus_nodes_in_the_knowledge_base():
    engine = Engine(SHAPES, Graph(Stored(compiled_graph().saved_store())))
    assert [shape for shape in SHAPES.roots() if not engine.focus_nodes(shape)] == []
    assert SHAPE.Unit in SHAPES.roots()


def test_a_report_starts_with_the_places_to_mend():
    """Each of these slips has many effects."""
    modules = lean_modules()
    for old, new in (
        (b'sikb:multiplier "60"', b'sikb:multiplier "6O"'),
        (b'"1960-10-20"^^xsd:date', b'"1960-13-45"^^xsd:date'),
    ):
        name = next(name for name, text in modules.items() if old in text)
        modules[name] = modules[name].replace(old, new, 1)
    text = validated(compile_modules(modules)).text()
    lines = text.splitlines()
    start = " ".join(lines[:12])
    assert "unit:minute" in start and "→ sikb:" in start and len(lines) < 100, text
