"""A new act is one file, in English alone, and is not in force before its day."""

import shutil

import pytest

import sikb
from sikb import resources
from sikb.cli.entries import Wording
from sikb.rdf.ns import DECISION, PREFIXES, SIKB

NEW = """
meeting:cgpm-99 a sikb:Meeting ;
    skos:prefLabel "99th meeting of the CGPM (2099)"@en ;
    sikb:body body:cgpm ; sikb:number 99 ; sikb:year 2099 ;
    dcterms:source pub:outcomes .

decision:cgpm-99-res-1 a sikb:Act ;
    skos:prefLabel "99th CGPM (2099), Resolution 1"@en ;
    dcterms:title "On the second"@en ;
    sikb:summary "Defines the second by an optical transition."@en ;
    sikb:meeting meeting:cgpm-99 ; sikb:decisionType sikb:resolution ; sikb:number 1 ;
    sikb:adopted "2099"^^xsd:gYear ; sikb:effectiveDate "2100-05-20"^^xsd:date ;
    sikb:defines unit:second ;
    dcterms:source pub:outcomes .

decision:cgpm-99-res-1.second a sikb:Provision ;
    skos:prefLabel "the optical second"@en ;
    sikb:provisionOf decision:cgpm-99-res-1 .

decision:cgpm-99-res-1.on.cgpm-26-res-1.second a sikb:Abrogation, sikb:Supersession ;
    sikb:madeBy decision:cgpm-99-res-1 ;
    sikb:changes decision:cgpm-26-res-1.second ;
    sikb:replacement decision:cgpm-99-res-1.second ;
    dcterms:source pub:outcomes .

definition:second-2100 a sikb:Definition ;
    skos:prefLabel "second of 2100"@en ;
    sikb:summary "So many periods of an optical transition."@en ;
    sikb:concerns unit:second ; sikb:basis sikb:fixedConstant ;
    sikb:establishedBy decision:cgpm-99-res-1.second ;
    sikb:replaces definition:second-2019 ;
    dcterms:source pub:outcomes .
"""


@pytest.fixture(scope="module")
def kb(tmp_path_factory):
    folder = tmp_path_factory.mktemp("new-act")
    bulky = shutil.ignore_patterns("mappings", "kinds*", "constants*", "es", "pt", "ca")
    ontology = shutil.copytree(resources.ONTOLOGY, folder / "ontology", ignore=bulky)
    prologue = "".join(f"@prefix {p}: <{iri}> .\n" for p, iri in PREFIXES.items())
    (ontology / "record" / "cgpm-99.ttl").write_text(prologue + NEW)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SIKB_CACHE_DIR", str(folder / "cache"))
        yield sikb.load(ontology)


def test_it_is_not_in_force_today(kb):
    facts = kb._compiled.facts
    assert facts.link(DECISION + "cgpm-99-res-1", SIKB.status) == SIKB.notYetInForce
    assert facts.link(DECISION + "cgpm-26-res-1", SIKB.status) == SIKB.inForce
    wording = Wording(facts, "fr")
    assert wording.act("cgpm-99-res-1")[1] == "On the second [takes effect on 2100-05-20]"
    assert wording.act("cgpm-26-res-1")[1].endswith("[en vigueur]")
    assert "not yet in force" in kb.history("second").notices[0]


def test_it_takes_effect_on_its_day(kb):
    before, after = kb.asof("2100-05-19"), kb.asof("2100-05-20")
    assert (before.definitions["second"], before.pending) == ("cgpm-26-res-1", ("cgpm-99-res-1",))
    assert after.definitions["second"] == "cgpm-99-res-1"
    assert after.decisions["cgpm-26-res-1"] == "partlyInForce"


def test_it_is_a_resolution_and_no_decision(kb):
    types = kb.show("99th CGPM (2099), Resolution 1").types
    assert "Resolution" in types
    assert "Decision" not in types
