"""HermiT and the OWL 2 DL profile, on cuts of the graph. `sikb validate --reason` takes it all."""

import pytest
from graphs import compiled_graph

from sikb import resources
from sikb.graph import publishing
from sikb.graph.derive import closure, decisions
from sikb.graph.modules import parse
from sikb.graph.placing import is_vocabulary, with_blank_nodes
from sikb.rdf.facts import Facts
from sikb.rdf.foreign import import_owlready, to_owlready
from sikb.rdf.ns import DIM, OWL, RDF, RDFS, SIKB, UNIT
from sikb.validation import reasoning

LINKS = "abrogates supersedes amends extends ratifies renews fulfils affects"
DEFINED = "Resolution Recommendation Declaration AbrogatedAct SupersededAct FulfilledAct"
STATED = (SIKB.madeBy, SIKB.changes, SIKB.provisionOf, SIKB.replacement, SIKB.decisionType)


def graph_of(triples):
    facts = Facts()
    facts.update(triples)
    return facts


def linked(facts, subjects, predicate):
    return {value for subject in subjects for value in facts.links(subject, predicate)}


def axioms_on(facts, terms):
    """Their declarations and axioms, with those of every term that these lead to.

    Domains and ranges yield no link, and triple HermiT's time.
    """
    left_out = {RDFS.domain, RDFS.range, RDFS.label, RDFS.isDefinedBy, OWL.disjointWith}
    left_out |= set(facts.instances(OWL.AnnotationProperty))
    terms, found = list(terms), []
    for term in terms:
        own = with_blank_nodes(facts, [t for t in facts.about(term) if t[1] not in left_out])
        found += own
        terms += {v for _, _, v in own if v not in terms and is_vocabulary(facts, str(v))}
    return found


def realized(triples, monkeypatch, **options):
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
    world = to_owlready(triples).world
    import_owlready().sync_reasoner_hermit(world, debug=0, **options)
    return world


def members(world, cls):
    return {individual.iri for individual in world[cls].instances()}


def test_hermit_finds_the_derived_links_again(facts, monkeypatch):
    """From every abrogation in Appendix 1, and a few changes of each other kind."""
    kinds = facts.subjects(RDFS.subClassOf, SIKB.Change)
    changes = {change for kind in kinds for change in facts.instances(kind)[:4]}
    changes |= {
        change
        for change in facts.instances(SIKB.Abrogation)
        if facts.is_a(facts.link(change, SIKB.madeBy), SIKB.Decision)
    }
    provisions = linked(facts, changes, SIKB.changes) | linked(facts, changes, SIKB.replacement)
    acts = linked(facts, changes, SIKB.madeBy) | linked(facts, provisions, SIKB.provisionOf)
    stated = [t for s in changes | provisions | acts for t in facts.about(s) if t[1] in STATED]
    stated += [(c, RDF.type, kind) for c in changes for kind in kinds if facts.is_a(c, kind)]
    stated += [(act, RDF.type, SIKB.Act) for act in acts]
    stated += [(provision, RDF.type, SIKB.Provision) for provision in provisions]
    links = [SIKB + name for name in (*LINKS.split(), "eventuallyReplacedBy")]
    classes = [SIKB + name for name in DEFINED.split()]
    axioms = axioms_on(facts, [*links, *classes, *kinds, *STATED])

    built = graph_of(axioms + stated)
    closure.superclasses(built)
    decisions.derive(built)
    closure.entailments(built)
    world = realized(axioms + stated, monkeypatch, infer_property_values=True)

    for link in links:
        expected = {(s, value) for s in built.subjects(link) for value in built.links(s, link)}
        # HermiT reports a pair under the narrowest properties only.
        properties = [world[iri] for iri in (link, *built.subjects(RDFS.subPropertyOf, link))]
        found = {(s.iri, value.iri) for p in properties for s, value in p.get_relations()}
        assert found == expected != set(), link
        assert all(value in facts.links(s, link) for s, value in found), link
    for cls in classes:
        assert members(world, cls) == set(built.instances(cls)) != set(), cls


def test_hermit_finds_the_units_of_a_dimension_and_of_a_kind(facts, monkeypatch):
    """The hertz and the becquerel share a dimension, and not a kind."""
    names = "metre kilometre inch second hertz becquerel joule radian"
    units = {UNIT + name for name in names.split()}
    classes = [SIKB.LengthDimensionUnit, SIKB.DimensionOneUnit, SIKB.FrequencyUnit]
    classes += [SIKB.ActivityUnit, SIKB.EnergyUnit]
    stated = [(unit, RDF.type, SIKB.Unit) for unit in units]
    stated += [
        t for u in units for t in facts.about(u) if t[1] in (SIKB.dimension, SIKB.quantityKind)
    ]
    world = realized(axioms_on(facts, classes) + stated, monkeypatch)
    for cls in classes:
        assert members(world, cls) == units & set(facts.instances(cls)) != set(), cls
    assert members(world, SIKB.ActivityUnit) == {UNIT.becquerel}


@pytest.fixture(scope="module")
def core(facts):
    return publishing.document(facts, publishing.modules(compiled_graph())["core"])


def test_the_core_alone_is_consistent_and_in_owl_2_dl(core):
    assert reasoning.check(graph_of(core)) == []


def test_every_axiom_is_in_owl_2_dl(facts):
    """With one statement for each property."""
    vocabulary = [term for term in facts.index if is_vocabulary(facts, term)]
    axioms = [t for term in vocabulary for t in with_blank_nodes(facts, list(facts.about(term)))]
    samples = {t[1]: t for t in facts if t[1] in SIKB and not str(t[2]).startswith("_:")}
    assert reasoning.is_in_dl(graph_of([*axioms, *samples.values()]))


@pytest.mark.parametrize("dimension", ["T1", "T-1.L1"])
def test_a_metre_with_two_dimensions_is_inconsistent(facts, dimension):
    """Base dimensions are said to differ, and the others differ in their exponents."""
    exponent = SIKB.timeExponent
    triples = axioms_on(facts, [SIKB.dimension, exponent, SIKB.BaseDimension])
    triples += [(UNIT.metre, SIKB.dimension, iri) for iri in (DIM.L1, DIM + dimension)]
    if facts.is_a(DIM + dimension, SIKB.BaseDimension):
        triples += with_blank_nodes(facts, list(facts.about("_:different-BaseDimension")))
    else:
        triples += [t for d in (DIM.L1, DIM + dimension) for t in facts.about(d) if exponent in t]
    (fault,) = reasoning.logical_faults(graph_of(triples))
    assert "inconsistent" in fault


def test_the_graph_as_an_owlready_ontology(core):
    assert len(members(to_owlready(core).world, SIKB.BaseUnit)) == 7


@pytest.fixture
def plant(prologue):
    units = (resources.ONTOLOGY / "vocabulary/units.ttl").read_bytes()
    return lambda turtle: parse({"units": units, "planted": (prologue + turtle).encode()})


def test_a_class_that_can_have_no_instance_is_caught(plant):
    planted = plant("sikb:Both a owl:Class ; rdfs:subClassOf sikb:Unit, sikb:Prefix .")
    (fault,) = reasoning.logical_faults(planted)
    assert "ontology#Both can have no instance" in fault


def test_an_axiom_outside_owl_2_dl_is_caught(facts):
    """A property cannot be both functional and transitive."""
    axioms = axioms_on(facts, [SIKB.prefix])
    planted = graph_of([*axioms, (SIKB.prefix, RDF.type, OWL.TransitiveProperty)])
    rejected, outside = (result.message for result in reasoning.check(planted))
    assert "HermiT rejects" in rejected
    assert "outside OWL 2 DL" in outside
