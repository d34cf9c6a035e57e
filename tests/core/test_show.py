import json
import pickle
from types import SimpleNamespace

import pytest
import rdflib

import sikb
from sikb.cli import show
from sikb.rdf.ns import BASE, CONSTANT, RDF, SIKB, UNIT
from sikb.terms.fields import fields


@pytest.mark.parametrize(
    ("text", "path"),
    [
        ("newton", "unit/newton"),
        ("unit:metre", "unit/metre"),
        (f"<{BASE}unit/kilometre.hour-1>", "unit/kilometre.hour-1"),
        (f"{BASE}unit/hour-1.kilometre", "unit/kilometre.hour-1"),
        ("Planck constant", "constant/planck"),
        ("planck", "constant/planck"),
        ("N_A", "constant/avogadro"),
        ("ΔνCs", "constant/caesiumFrequency"),
        ("c", "constant/speedOfLight"),
        ("e", "constant/elementaryCharge"),
        ("gas constant", "constant/molarGas"),
        ("Avogadro’s number", "constant/avogadro"),
        ("mass of the electron", "constant/electronMass"),
        ("Stefan–Boltzmann constant", "constant/stefanBoltzmann"),
        ("constante de gravitation", "constant/gravitation"),
        ("ε₀", "constant/vacuumPermittivity"),
        ("mu0", "constant/vacuumPermeability"),
        ("http://qudt.org/vocab/constant/ProtonMass", "constant/protonMass"),
        ("https://w3id.org/codata/fundamental/constants/BohrRadius", "constant/bohrRadius"),
        ("D", "kind/absorbedDose"),
        ("Θ", "dimension/Theta1"),
        ("µ", "prefix/micro"),
        ("M", "prefix/mega"),
        ("quetta", "prefix/quetta"),
        ("Q", "prefix/quetta"),
        ("torque", "kind/torque"),
        ("Absorbed Dose", "kind/absorbedDose"),
        ("sikb:abrogatedBy", "ontology#abrogatedBy"),
        ("dim:T-1.L1", "dimension/T-1.L1"),
        ("cgpm-17-res-1", "decision/cgpm-17-res-1"),
    ],
)
def test_finds_any_term(text, path):
    assert sikb.show(text).iri == BASE + path


@pytest.mark.parametrize("name", ["Metre Convention", "international ampere"])
def test_finds_a_name_that_holds_the_name_of_a_unit(name):
    assert sikb.show(name).name == name


def test_the_unit_comes_first_among_meanings():
    term = sikb.show("h")
    assert term.iri == UNIT.hour
    assert {BASE + "constant/planck", BASE + "prefix/hecto"} <= set(term.also)


@pytest.mark.parametrize(
    ("text", "meant"),
    [("plank constant", "Planck constant"), ("kilometr", "kilometre"), ("unit:metr", "metre")],
)
def test_suggests_for_a_near_miss(cli, text, meant):
    status, out, err = cli("show", text)
    assert (status, out) == (1, "")
    assert meant in err.partition("Did you mean")[2]


@pytest.mark.parametrize("text", ["cal", "calorie", "year", "gallon", "ton", "gal"])
def test_asks_which_unit_is_meant(cli, text):
    status, out, err = cli("show", text)
    assert (status, out) == (1, "")
    assert "may mean" in err


def test_json_has_the_promised_keys(cli):
    found = json.loads(cli("show", "km/h", "--json").out)
    assert (
        found.items()
        >= {
            "iri": UNIT + "kilometre.hour-1",
            "symbol": "km/h",
            "factor": 0.2777777777777778,
            "exact_factor": "5/18",
            "offset": 0,
            "dimension": {"T": -1, "L": 1},
            "notices": [],
        }.items()
    )


def test_prints_a_constant_with_every_digit(cli):
    assert "6.626 070 15 × 10⁻³⁴" in cli("show", "Planck constant").out


def test_describes_a_unit_that_the_graph_lacks(cli, facts):
    iri = UNIT + "quettametre3.day-1"
    assert iri not in facts
    graph = rdflib.Graph().parse(data=cli("show", "Qm³/d", "--turtle").out, format="turtle")
    unit = rdflib.URIRef(iri)
    assert graph.value(unit, rdflib.URIRef(SIKB.factor)).toPython() == 10**90 / 86400
    assert len(list(graph.objects(unit, rdflib.URIRef(SIKB.term)))) == 2


def test_every_term_is_shown_as_text_and_as_json(facts, capsys):
    """Wrapping lines is slow, and so is done for one term of each set of classes."""
    kb, printed = sikb.load(), set()
    for iri in facts.subjects(RDF.type):
        if iri.startswith(BASE):
            term = kb.show(iri)
            assert json.loads(json.dumps(term.to_json(), allow_nan=False))["iri"] == iri
            assert dict(fields(kb._compiled, term, "en"))["IRI"] == iri
            if term.types not in printed:
                printed.add(term.types)
                show.print_term(kb._compiled, term, "en")
                assert iri in capsys.readouterr().out


@pytest.mark.parametrize("text", ["darcy", "hbar", "ħ", "unit pole", "constant:vacuumPermeability"])
@pytest.mark.parametrize("form", [(), ("--json",), ("--turtle",)])
def test_shows_a_factor_that_is_a_quotient(cli, text, form):
    assert cli("show", text, *form).status == 0


@pytest.mark.parametrize(
    "text",
    ["flux capacitor", "hot dog", "Treaty of Rome (1957)", "what's a quux?", "foobar", "GAs konst"],
)
def test_a_phrase_that_is_no_term_is_not_found(text):
    with pytest.raises(sikb.NotFoundError, match="no unit or other term"):
        sikb.show(text)


@pytest.mark.parametrize("text", ["J/kg K", "Kg", "cubic gallon", "joule per", "kilonewton Kg"])
def test_a_faulty_unit_keeps_the_parsers_error(text):
    with pytest.raises(sikb.UnitError):
        sikb.show(text)


def test_rewording_keeps_the_order_of_a_ratio():
    assert sikb.show("proton to electron mass ratio").value > 1
    with pytest.raises(sikb.NotFoundError):
        sikb.show("proton to deuteron mass ratio")


def test_says_when_a_name_fits_several_constants():
    term = sikb.show("Loschmidt constant")
    assert "several terms" in term.notices[0]
    assert {term.iri, *term.also} == {CONSTANT.loschmidtAt1Atm, CONSTANT.loschmidtAt100KPa}


def test_a_kind_has_its_dimension(cli):
    shown = json.loads(cli("show", "heat capacity", "--json").out)
    assert shown["dimension"] == {"T": -2, "L": 2, "M": 1, "Θ": -1}


def test_a_term_shows_itself_briefly_and_still_unpacks():
    term = sikb.show("c")
    assert repr(term) == "<Term speed of light in vacuum (c) = 299 792 458 m/s>"
    assert "299 792 458 m/s" in term._repr_html_()
    assert len(term) == 9
    assert pickle.loads(pickle.dumps(term)).value == 299792458


def test_says_when_a_name_falls_back_on_english(cli):
    term = sikb.show("helion shielding shift", lang="ca")
    assert (term.name, "English" in term.notices[0]) == ("helion shielding shift", True)
    assert "English" in cli("show", "conventional coulomb per second", "--lang", "fr").out
    assert sikb.show("km/h", lang="pt-BR").notices == sikb.show("N_A", lang="ca").notices == ()


def test_an_unknown_language_is_wrong_usage(cli):
    status, _, err = cli("show", "m", "--lang", "tlh")
    assert status == 2
    assert "Choose from en" in err


def test_the_graph_for_rdflib_keeps_every_digit(facts):
    kb = sikb.load()
    constants = [triple for iri in facts.instances(SIKB.Constant) for triple in facts.about(iri)]
    kb._graph = SimpleNamespace(facts=constants)  # rdflib takes seconds to hold the rest.
    planck = rdflib.URIRef(CONSTANT.planck)
    assert kb.graph.value(planck, rdflib.URIRef(SIKB.value)).toPython() == 6.62607015e-34


def test_says_what_withdrew_a_symbol_and_what_to_write(cli):
    out = " ".join(cli("show", "°K").out.split())
    assert out.startswith("kelvin (K)")
    assert "13th CGPM" in sikb.show("°K").notices[0]
    assert sikb.show("°K").notices[0] in out
