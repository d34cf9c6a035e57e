"""The quick engine against expectations read off the SHACL specification, and against pySHACL."""

import logging
import warnings
from concurrent.futures import ThreadPoolExecutor

import pyoxigraph as ox
import pytest
import rdflib
from loopback import mock_server
from small_ontology import small_ontology

from sikb import InputError, load, validate
from sikb.rdf.ns import local_name
from sikb.validation.engine import graph, quick, reference
from sikb.validation.engine.graph import Graph, Parsed, Stored, as_triples
from sikb.validation.engine.quick import Engine
from sikb.validation.engine.shapes import Shapes
from sikb.validation.shapes import data_shapes

DATA = """
ex:Sub rdfs:subClassOf ex:Thing .
ex:a a ex:Thing ; ex:n 1, 2 ; ex:m 2 ; ex:s "one"@en, "un"@fr ; ex:link ex:b ; ex:t "abc" ;
    ex:d "2020-02-29"^^xsd:date .
ex:b a ex:Sub ; ex:n 5 ; ex:m 5 ; ex:s "two"@en, "deux"@en ; ex:link ex:c ; ex:t "x" ;
    ex:d "2021-02-29"^^xsd:date ; ex:big 602214076000000000000000 .
ex:c a ex:Thing ; ex:n "seven" ; ex:link ex:other, [] ;
    ex:big 0.000000000000000000000000000000000662 .
"""


def on(path, constraint):
    return f"sh:property [ sh:path {path} ; {constraint} ]"


def select(query):
    return f'sh:sparql [ sh:select """PREFIX ex: <https://example.org/> {query}""" ]'


# Each constraint on ex:Thing, with the focus node of each result.
COVERED = [
    (on("ex:m", "sh:minCount 1"), "c"),
    (on("ex:n", "sh:minCount 2"), "bc"),
    (on("ex:n", "sh:maxCount 1"), "a"),
    (on("ex:m", "sh:maxCount 0"), "ab"),
    (on("[ sh:alternativePath ( ex:n ex:m ex:s ) ]", "sh:maxCount 3"), "a"),
    (on("[ sh:alternativePath ( ex:n ex:m ) ]", "sh:maxCount 1"), "a"),
    (on("ex:link", "sh:class ex:Thing"), "cc"),
    (on("ex:link", "sh:class ex:Sub"), "bcc"),
    (on("ex:n", "sh:datatype xsd:integer"), "c"),
    (on("ex:d", "sh:datatype xsd:date"), "b"),
    (on("ex:big", "sh:datatype xsd:decimal"), "b"),
    (on("ex:big", "sh:datatype xsd:integer"), "c"),
    (on("ex:big", "sh:minInclusive 1"), "c"),
    (on("ex:big", "sh:minExclusive 0 ; sh:maxExclusive 1e23"), "b"),
    (on("ex:n", "sh:minExclusive 1"), "ac"),
    (on("ex:n", "sh:maxInclusive 2"), "bc"),
    (on("ex:m", "sh:maxExclusive 5"), "b"),
    (on("ex:m", "sh:maxExclusive 2.0e0"), "ab"),
    (on("ex:m", "sh:minInclusive 5.0"), "a"),
    (on("ex:big", "sh:maxInclusive 602214075999999999999999"), "b"),
    (on("ex:t", 'sh:pattern "^(?!a)"'), "a"),
    (on("ex:n", "sh:datatype xsd:int"), "aabc"),
    (on("ex:s", 'sh:uniqueLang "1"^^xsd:boolean'), ""),
    (select("SELECT $this { $this ex:m ?m ; ex:link* ?x ; . ?x ex:t 'x' }"), "ab"),
    (select("SELECT $this { OPTIONAL { $this ex:link+/ex:m? 5 } $this ex:t ?t }"), "ab"),
    (
        select(
            "SELECT $this { { SELECT DISTINCT $this { $this ^(ex:link|ex:no)/^ex:link? ?x } } }"
        ),
        "bc",
    ),
    (select("SELECT $this { 5 ^ex:m $this }"), "b"),
    ("sh:class ex:Sub, ex:Other", "aabcc"),
    (f"sh:not [ {select('SELECT $this { $this ex:m 5 }')} ]", "ac"),
    (on("ex:link", "sh:nodeKind sh:IRI"), "c"),
    (on("ex:link", "sh:nodeKind sh:BlankNodeOrLiteral"), "abc"),
    (on("ex:t", "sh:minLength 2"), "b"),
    (on("ex:t", "sh:maxLength 2"), "a"),
    (on("ex:t", 'sh:pattern "^A" ; sh:flags "i"'), "b"),
    (on("ex:link", 'sh:pattern "."'), "c"),
    (on("ex:s", 'sh:languageIn ( "en" )'), "a"),
    (on("ex:s", "sh:uniqueLang true"), "b"),
    (on("ex:n", "sh:in ( 1 5 )"), "ac"),
    (on("ex:n", f"sh:in ( {' '.join(map(str, range(2, 40)))} )"), "ac"),
    (on("ex:n", "sh:hasValue 5"), "ac"),
    (on("ex:n", "sh:equals ex:m"), "ac"),
    (on("ex:n", "sh:disjoint ex:m"), "ab"),
    (on("ex:n", "sh:lessThan ex:m"), "ab"),
    (on("ex:m", "sh:lessThanOrEquals ex:n"), "a"),
    (on("ex:n", "sh:qualifiedValueShape [ sh:minInclusive 2 ] ; sh:qualifiedMinCount 1"), "c"),
    (on("ex:n", "sh:qualifiedValueShape [ sh:minInclusive 1 ] ; sh:qualifiedMaxCount 1"), "a"),
    (on("ex:link", f"sh:node [ {on('ex:m', 'sh:minCount 1')} ]"), "bcc"),
    (on("( ex:link ex:m )", "sh:minCount 1"), "bc"),
    (on("[ sh:inversePath ex:link ]", "sh:minCount 1"), "a"),
    (on("[ sh:zeroOrMorePath ex:link ]", "sh:hasValue ex:b"), "c"),
    (on("[ sh:oneOrMorePath ex:link ]", "sh:hasValue ex:b"), "bc"),
    (on("( [ sh:zeroOrOnePath ex:link ] ex:m )", "sh:hasValue 5"), "c"),
    (on("[ sh:inversePath ex:link ]", on("ex:n", "sh:maxCount 1")), "a"),
    (on("ex:m", "sh:minCount 1 ; sh:deactivated true"), ""),
    ("sh:not [ sh:class ex:Sub ]", "b"),
    ("sh:hasValue ex:a", "bc"),
    ("sh:or ( [ sh:class ex:Sub ] [ sh:path ex:n ; sh:minCount 2 ] )", "c"),
    ("sh:and ( [ sh:class ex:Thing ] [ sh:path ex:n ; sh:minCount 2 ] )", "bc"),
    ("sh:xone ( [ sh:class ex:Sub ] [ sh:path ex:m ; sh:minCount 1 ] )", "bc"),
    (
        "sh:closed true ; sh:ignoredProperties ( rdf:type ex:n ex:m ex:s ex:t ex:link ) ; "
        + on("ex:d", "sh:name 'date'"),
        "bc",
    ),
    (select("SELECT $this ?value { $this ex:m ?value FILTER (?value > 2) }"), "b"),
    (select("SELECT $this { FILTER NOT EXISTS { $this ex:m ?m } }"), "c"),
    (select("SELECT $this { { FILTER ($this = ex:a) } UNION { $this a ex:Sub } }"), "ab"),
    (select("SELECT $this { ?from ex:link $this . { FILTER (BOUND($this)) } }"), "bc"),
    (select("SELECT $this { $this ex:n ?n } GROUP BY $this HAVING (COUNT(?n) > 1)"), "a"),
    (select("SELECT $this ?value { $this ex:m ?value } LIMIT 1"), "ab"),
    (select("SELECT $this (ex:m AS ?path) { $this ex:link?/ex:link? ?x . ?x ex:m 5 }"), "ab"),
    (select("SELECT $this { $this ex:no|ex:t|^ex:no|ex:no/ex:m|ex:no ?x }"), "ab"),
    (select("SELECT $this { $this ex:no|ex:no? ex:a }"), "a"),
    (select("SELECT $this { $this ex:t 'x' # MINUS { $this ?p ?o }\n }"), "b"),
    (on("ex:n", select("SELECT $this ?value { $this $PATH ?value FILTER (?value = 2) }")), "a"),
]

LEFT = [
    (on("ex:link", "sh:node ex:Shape ; sh:nodeKind sh:IRI"), "abc"),
    (select("SELECT ?value { $this ex:m ?value }"), "ab"),
    (select("SELECT $this { $this ex:big ?v FILTER(ABS(?v) > 1) }"), "b"),
    (select("SELECT $this { $this ex:m ?v FILTER(?v * 0.3333333333 * 1.123456789 > 1) }"), "b"),
    (select("SELECT $this { $this ex:n ?v FILTER(?v > 4) }"), "bc"),
    (select("SELECT $this { $this ?p 'abc' }"), "a"),
    (on("ex:d", "sh:not [ sh:datatype xsd:date ]"), "a"),
]


def shape(constraint):
    return f"ex:Shape a sh:NodeShape ; sh:targetClass ex:Thing ; {constraint} ."


def nodes(names):
    return "".join(sorted(map(local_name, names)))


def own(report):
    return [finding for finding in report.findings if "w3id.org" not in finding.shape]


@pytest.fixture(scope="module")
def quads(prologue):
    return list(ox.parse(prologue + DATA, ox.RdfFormat.TURTLE))


@pytest.mark.parametrize(("constraint", "expected"), COVERED, ids=lambda text: text[:70])
def test_a_covered_constraint_gives_the_results_of_pyshacl(
    prologue, quads, constraint, expected, monkeypatch
):
    shapes = Shapes.from_turtle((prologue + shape(constraint)).encode())
    results, left = Engine(shapes, Graph(Parsed(quads))).run()
    assert not left
    assert nodes(result.focus for result in results) == expected
    theirs = reference.run(shapes, dict.fromkeys(shapes.roots()), as_triples(quads))
    assert set(theirs) == set(results)

    store = ox.Store()
    store.extend(quads)
    for module in (graph, quick):  # Some predicates are then held in memory, and others not.
        monkeypatch.setattr(module, "MOST_HELD", 2)
    assert set(Engine(shapes, Graph(Stored(store, is_large=True))).run().results) == set(results)


@pytest.mark.parametrize(("constraint", "expected"), LEFT)
def test_what_is_not_covered_goes_to_pyshacl(turtle, constraint, expected):
    report = validate(turtle(DATA), shapes=turtle(shape(constraint), "shapes.ttl"))
    assert nodes(finding.focus for finding in own(report)) == expected
    assert "pySHACL ran https://example.org/Shape" in " ".join(report.notices)


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("ex:Shape sh:targetNode ex:a, ex:z", "az"),
        ("ex:Shape sh:targetSubjectsOf ex:m", "ab"),
        ("ex:Shape sh:targetObjectsOf rdfs:subClassOf", "Thing"),
        ("ex:Sub a rdfs:Class", "b"),
    ],
)
def test_targets(prologue, quads, target, expected):
    shapes = Shapes.from_turtle(f"{prologue}{target} ; sh:class ex:None .".encode())
    results, _ = Engine(shapes, Graph(Parsed(quads))).run()
    assert nodes(result.focus for result in results) == expected


def test_extensions_run_in_pyshacl_beside_our_own_shapes(turtle):
    shapes = """
    ex:Component a sh:ConstraintComponent ; sh:parameter [ sh:path ex:forbidden ] ;
        sh:validator [ a sh:SPARQLAskValidator ; sh:ask "ASK { FILTER ($value != $forbidden) }" ] .
    ex:Shape a sh:NodeShape ; sh:targetClass ex:Thing ; ex:forbidden ex:b .
    ex:Aimed a sh:NodeShape ; sh:class ex:Sub ; sh:target [ a sh:SPARQLTarget ;
        sh:select "SELECT ?this { ?this <https://example.org/m> 2 }" ] .
    """
    report = validate(turtle(DATA + "ex:q qudt:value 1 ."), shapes=turtle(shapes, "shapes.ttl"))
    assert nodes(finding.focus for finding in report.findings) == "abq"
    assert sum("pySHACL ran" in notice for notice in report.notices) == 2


def test_a_users_shape_sees_literals_as_they_are_written(turtle):
    data = turtle('ex:a a ex:Thing ; ex:n "5"^^xsd:int ; ex:m 1.50 . ex:b a ex:Thing ; ex:m 1.5 .')
    constraints = on("ex:n", "sh:datatype xsd:integer") + ";" + on("ex:m", 'sh:pattern "[.]..$"')
    report = validate(data, shapes=turtle(shape(constraints), "shapes.ttl"))
    assert sorted((local_name(f.focus), f.value.split("^")[0]) for f in own(report)) == [
        ("a", '"5"'),
        ("b", '"1.5"'),
    ]


def test_a_users_shape_sees_our_whole_graph(cli, turtle):
    shapes = """ex:OnlySI sh:targetSubjectsOf qudt:hasUnit ; sh:path qudt:hasUnit ;
        sh:class sikb:SIUnit ; sh:message "Use SI units." ."""
    data = """ex:a qudt:value 1 ; qudt:hasUnit unit:hour .
        ex:b qudt:value 1 ; qudt:hasUnit unit:quettametre.rontosecond-3 ."""
    run = cli("validate", turtle(data), "--shapes", turtle(shapes, "shapes.ttl"))
    assert (run.status, run.err) == (1, "")
    assert run.out.startswith(
        "violation: Use SI units.\n  https://example.org/a  qudt:hasUnit  unit:hour\n\n"
    )


@pytest.mark.parametrize("options", [{}, {"engine": "pyshacl"}, {"store": "store"}])
def test_focus_nodes_come_from_the_data_alone(turtle, tmp_path, monkeypatch, options):
    monkeypatch.chdir(tmp_path)
    shapes = "ex:S sh:targetClass skos:Concept ; sh:targetSubjectsOf sikb:symbol ; sh:class ex:No ."
    directory = small_ontology(tmp_path, monkeypatch)
    turtle("ex:ours a skos:Concept .", "ontology/concepts.ttl")
    data, kb = turtle("ex:a a skos:Concept ."), load(directory)
    report = kb.validate(data, shapes=turtle(shapes, "s.ttl"), **options)
    assert nodes(finding.focus for finding in own(report)) == "a"


@pytest.mark.parametrize(
    "constraint",
    [
        on("ex:when", "sh:datatype xsd:dateTime"),
        on("ex:n", "sh:maxCount 1"),
        on("ex:v", "sh:in ( 1.50 )"),
        on("ex:word", r'sh:pattern "^\\p{Lu}"'),
        select("SELECT $this { $this ex:n ?n } GROUP BY $this HAVING (COUNT(?n) > 1)"),
        select("SELECT $this { $this ex:v ?v FILTER NOT EXISTS { $this ex:w ?v } }"),
        select("SELECT $this { FILTER NOT EXISTS { $this ex:w 1.5 } }"),
        select("SELECT $this { $this ex:w ?w FILTER(STRLEN(STR(?w)) = 4) }"),
    ],
)
def test_what_a_store_would_rewrite_is_seen(turtle, constraint):
    data = """ex:a a ex:Thing ; ex:when "2020-01-01T00:00:00Z"^^xsd:dateTimeStamp ;
        ex:n 5, "5"^^xsd:int ; ex:v 1.5 ; ex:w 1.50 ; ex:word "été", "Été" ."""
    assert len(own(validate(turtle(data), shapes=turtle(shape(constraint), "s.ttl")))) == 1


def test_a_value_is_reported_as_its_own_node_spells_it(turtle):
    data = turtle("ex:a a ex:Thing ; ex:v 1.50 . ex:b a ex:Thing ; ex:v 1.5 .")
    shapes = turtle(shape(select("SELECT $this ?value { $this ex:v ?value }")), "s.ttl")
    values = [finding.value.split("^")[0] for finding in own(validate(data, shapes=shapes))]
    assert values == ['"1.50"', '"1.5"']


def test_a_query_sees_named_graphs(turtle):
    data = turtle("ex:g { ex:a a ex:Thing ; ex:link ex:b } ex:h { ex:b ex:m 5 }", "data.trig")
    shapes = turtle(shape(select("SELECT $this { $this ex:link/ex:m 5 }")), "s.ttl")
    report = validate(data, shapes=shapes)
    assert nodes(finding.focus for finding in own(report)) == "a" and not report.notices


def test_shapes_that_were_not_given_are_named(turtle):
    shapes = "<urn:mine> owl:imports <urn:more> . " + shape("sh:node ex:Elsewhere")
    notices = " ".join(validate(turtle(DATA), shapes=turtle(shapes, "shapes.ttl")).notices)
    assert "import urn:more, which was not read" in notices
    assert "https://example.org/Elsewhere is not defined" in notices


def test_threads_run_pyshacl_and_change_no_settings(turtle, monkeypatch, caplog):
    def settings():
        log = logging.getLogger("rdflib.term")
        return (
            logging.root.manager.disable,
            [*warnings.filters],
            [*log.filters],
            rdflib.NORMALIZE_LITERALS,
        )

    data, shapes = turtle(DATA), turtle(shape(select("SELECT $this { $this ex:m 5 }")), "s.ttl")
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)
    before = settings()
    with ThreadPoolExecutor(4) as pool:
        reports = pool.map(lambda _: validate(data, shapes=shapes, engine="pyshacl"), range(4))
        assert [nodes(finding.focus for finding in own(report)) for report in reports] == ["b"] * 4
    assert settings() == before
    assert not caplog.records  # Of the date that does not exist.


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (shape(on("ex:n", "sh:minCont 1")), "Did you mean sh:minCount"),
        (shape("sh:js [ sh:jsFunctionName 'f' ]"), "SHACL-JS"),
        ("ex:Shape a sh:NodeShape ; sh:class ex:Thing .", "no shape has a target"),
        (data_shapes().decode(), "always run"),
        (shape(select("SELECT $this " + "{" * 5000 + "}" * 5000)), "nest"),
        (shape("sh:in ex:a"), "must be a list"),
        (shape(on("'n'", "sh:minCount 1")), "no SHACL path"),
        (shape(on("ex:n", "sh:minCount 'one'")), "pySHACL cannot run"),
        (shape(on("ex:n", "sh:pattern '('")), "pySHACL cannot run"),
        (shape(select("SELECT $this { $this ex:m }")), "pySHACL cannot run"),
        (shape(select("SELECT $this { $this ex:m ?m MINUS { $this ex:n ?m } }")), "MINUS"),
    ],
    ids=lambda text: text[-30:],
)
def test_faulty_shapes_are_refused(turtle, text, complaint):
    with pytest.raises(InputError, match=complaint):
        validate(turtle(DATA), shapes=turtle(text, "shapes.ttl"))


@pytest.mark.parametrize("query", ["{{ SERVICE <{}> {{ $this ?p ?o }} }}", "FROM <{}> {{ }}"])
def test_shapes_do_not_reach_the_network(turtle, query):
    with mock_server() as server, pytest.raises(InputError, match=r"SERVICE|FROM"):
        shapes = shape(select("SELECT $this " + query.format(server.url)))
        validate(turtle(DATA), shapes=turtle(shapes, "shapes.ttl"))
    assert not server.requests


def test_a_literal_at_fault_is_placed_by_what_leads_to_it(turtle):
    shapes = turtle("ex:S sh:targetObjectsOf ex:t ; sh:minLength 2 .", "shapes.ttl")
    (finding,) = own(validate(turtle(DATA), shapes=shapes))
    assert finding.place == "https://example.org/b → https://example.org/t"
