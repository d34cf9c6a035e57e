"""The mappings in the graph, and what is made of them."""

import csv
import json
from collections import Counter

import pytest
from graphs import compiled_graph

import sikb
from sikb.errors import InputError, RefusalError
from sikb.mappings.sssom import mapping_set
from sikb.rdf.ns import DECISION, KIND, SIKB, SKOS, UNIT, local_name
from sikb.units import peers
from sikb.units.peers import peer_iri
from sikb.units.reader import reader

QUDT = "http://qudt.org/vocab/unit/"
OM = "http://www.ontology-of-units-of-measure.org/resource/om-2/"
BIPM = "https://si-digital-framework.org/SI/units/"
QUDT1 = "http://qudt.org/1.1/vocab/unit#"
OM1 = "http://www.wurvoc.org/vocabularies/om-1.8/"
UNECE = "https://vocabulary.uncefact.org/UnitMeasureCode#"
UO = "http://purl.obolibrary.org/obo/UO_"
WIKIDATA = "http://www.wikidata.org/entity/"
VOCABULARIES = {"qudt": QUDT, "om": OM, "bipm": BIPM, "qudt1": QUDT1, "om1": OM1}
VOCABULARIES |= {"unece": UNECE, "uo": UO, "wikidata": WIKIDATA}


@pytest.fixture(scope="module")
def mappings(facts):
    return [mapping for name in VOCABULARIES for mapping in peers.mappings(facts, name)]


@pytest.mark.parametrize(
    ("iri", "name"),
    [
        (QUDT + "KiloM-PER-HR", "kilometre.hour-1"),
        (QUDT + "HZ", "hertz"),
        (QUDT + "PER-SEC", "second-1"),
        (QUDT + "NUM-PER-SEC", "second-1"),
        (QUDT + "BQ", "becquerel"),
        (QUDT + "REV-PER-MIN", "revolution.minute-1"),
        (QUDT + "N-M", "metre.newton"),
        (QUDT + "SV", "sievert"),
        (QUDT + "MilliGM-PER-KiloGM", "milligram.kilogram-1"),
        (QUDT + "DEG_C-PER-HR", "degreeCelsius.hour-1"),
        (QUDT + "RAD", "radian"),
        (QUDT + "RAD_R", "radAbsorbedDose"),
        (QUDT + "G", "standardGravity"),
        (QUDT + "FM", "fermi"),
        (QUDT + "GAL_UK-PER-MIN", "imperialGallon.minute-1"),
        (QUDT + "MI_US", "surveyMile"),
        (QUDT + "KiloCAL", "kilocalorieThermochemical"),
        (QUDT + "YR", "julianYear"),
        (QUDT + "KiloV-A", "ampere.kilovolt"),  # Deprecated.
        (OM + "year", "gregorianYear"),
        (OM + "gal", "gal"),
        (OM + "reciprocalSecond-Time", "second-1"),
        (OM + "joulePerKelvinKilogram", "joule.kelvin-1.kilogram-1"),
        (OM + "röntgen", "roentgen"),
        (BIPM + "astronomicalunit", "astronomicalUnit"),
        (BIPM + "kilobecquerel.gram-1", "kilobecquerel.gram-1"),
        (BIPM + "second-1.metre", "metre.second-1"),
        (BIPM + "decibel", "decibel"),
        (QUDT1 + "DegreeCelsius", "degreeCelsius"),
        ("http://qudt.org/vocab/unit#Kilowatthour", "hour.kilowatt"),
        (QUDT1 + "Rad", "radAbsorbedDose"),
        (OM1 + "watt", "watt"),
        (OM1 + "acre", "surveyAcre"),  # By its factor.
        (UNECE + "CEL", "degreeCelsius"),
        (UNECE + "KMH", "kilometre.hour-1"),
        (UNECE + "GLI", "imperialGallon"),
        (UNECE + "C62", "one"),
        (UO + "0000027", "degreeCelsius"),
        (UO + "0010030", "imperialGallon"),
        (WIKIDATA + "Q11573", "metre"),
        ("https://www.wikidata.org/wiki/Q25267", "degreeCelsius"),
        (WIKIDATA + "Q199", "one"),
    ],
)
def test_a_peers_iri_is_read_as_the_unit_that_it_means(iri, name):
    unit = sikb.unit(iri)
    assert (unit.iri, unit.notices) == (UNIT + name, ())


@pytest.mark.parametrize(
    ("iri", "name", "rule"),
    [
        (QUDT + "DA", "dalton", "closeMatch"),
        (OM + "microsecond-Angle", "microarcsecond", "closeMatch"),
        (UNECE + "H67", "millimetre.hour-1", "closeMatch"),  # Its factor is ten times too small.
        (QUDT1 + "DegreeFahrenheit", "degreeFahrenheit", "closeMatch"),
        (UNECE + "2G", "volt", "narrowMatch"),
        (QUDT + "PERCENT_RH", "percent", "narrowMatch"),
        (QUDT + "BEAT-PER-MIN", "minute-1", "narrowMatch"),
    ],
)
def test_show_takes_an_inexact_match_with_a_notice(cli, iri, name, rule):
    shown = json.loads(cli("show", iri, "--json").out)
    assert shown["iri"] == UNIT + name
    assert len(shown["notices"]) == 1
    assert [notice.rule for notice in sikb.unit(iri).notices] == [rule]


@pytest.mark.parametrize(
    ("iri", "ours"),
    [
        ("http://qudt.org/vocab/prefix/Deka", "prefix/deca"),
        (OM + "Exposure", "kind/luminousExposure"),
        ("http://qudt.org/vocab/quantitykind/Exposure", "kind/exposure"),
        ("https://si-digital-framework.org/constants/PlanckConstant", "constant/planck"),
        ("https://si-digital-framework.org/bodies/CGPM#CGPM3-Res2", "decision/cgpm-3-decl-2"),
    ],
)
def test_show_takes_a_peers_iri_for_any_term(iri, ours):
    assert sikb.show(iri).iri == "https://w3id.org/sikb/" + ours


@pytest.mark.parametrize(
    "iri",
    [QUDT + "MO", QUDT + "CCY_EUR", BIPM, BIPM + "foot", BIPM + "kilohour", BIPM + "metre99"],
)
def test_an_unmapped_iri_is_refused(iri):
    with pytest.raises(RefusalError):
        sikb.show(iri)


@pytest.mark.parametrize("iri", [UO + "0010022", UO + "0000035", UNECE + "J13", UNECE + "DZN"])
def test_a_unit_that_is_not_ours_is_refused_though_its_name_may_be(iri):
    """The Admiralty's nautical mile, a month of 30 days, the degree API and the dozen."""
    with pytest.raises(RefusalError):
        sikb.unit(iri)


def test_a_common_code_is_read_only_as_one():
    read = reader(compiled_graph()).read_unece
    assert [read(code).symbol for code in ("MTR", "KGM", "FAH", "P1")] == ["m", "kg", "°F", "%"]
    with pytest.raises(RefusalError, match="Recommendation 20"):
        read("km")


@pytest.mark.parametrize(
    ("text", "vocabulary", "name"),
    [
        ("1", "qudt", "UNITLESS"),
        ("L-1", "qudt", "PER-L"),
        ("t/ha", "qudt", "TONNE-PER-HA"),
        ("kV A", "qudt", "KiloVA"),
        ("°C", "om", "degreeCelsius"),
        ("Da", "qudt", None),  # A close match is never written.
        ("Qm", "om", None),
        ("au", "bipm", "astronomicalunit"),
        ("km/h", "bipm", "kilometre.hour-1"),
        ("unit:millisecond-1", "bipm", "millisecond-1"),
        ("ft", "bipm", None),
        ("kilotonne", "bipm", None),  # The BIPM's tonne takes no prefix.
        ("V/Hz^(1/2)", "bipm", None),
        ("g/(100 mL)", "bipm", None),
    ],
)
def test_the_iri_to_write(text, vocabulary, name):
    assert peer_iri(sikb.unit(text), vocabulary) == (name and VOCABULARIES[vocabulary] + name)


def test_an_unknown_vocabulary_is_refused():
    with pytest.raises(InputError, match="Choose from bipm, om, om1, qudt"):
        peer_iri(sikb.unit("m"), "dbpedia")


def test_every_iri_written_is_read_back(facts):
    for iri in facts.instances(SIKB.Unit)[::29]:
        for vocabulary in VOCABULARIES:
            if theirs := peer_iri(sikb.unit(iri), vocabulary):
                assert sikb.unit(theirs).iri == iri


def test_coverage(facts, mappings):
    exact = [m for m in mappings if m.predicate == SKOS.exactMatch]
    for base, least in ((QUDT, 2400), (OM, 1300), (BIPM, 45)):
        assert sum(m.ours in UNIT and m.theirs.startswith(base) for m in exact) >= least
    shared = {m.ours for m in peers.mappings(facts, "bipm")}
    for cls in (SIKB.BaseUnit, SIKB.SpecialNamedUnit, SIKB.SIPrefix, SIKB.DefiningConstant):
        assert set(facts.instances(cls)) <= shared
    # The BIPM has no record of the 9th CGPM's adoption of the name degree Celsius.
    assert set(facts.instances(SIKB.Decision)) - shared == {DECISION + "cgpm-9-dec"}


def test_each_peer_term_has_one_match_which_exists(facts, mappings):
    assert Counter(m.theirs for m in mappings).most_common(1)[0][1] == 1
    for ours, _, _ in mappings:
        assert facts.has(ours, SKOS.prefLabel), ours
        assert ours not in KIND or facts.is_a(ours, SIKB.QuantityKind)


def test_one_of_several_exact_matches_is_preferred(facts):
    for vocabulary in VOCABULARIES:
        base = peers.namespace(facts, vocabulary)
        for ours in facts.subjects(SKOS.exactMatch):
            exact, preferred = (
                {iri for iri in facts.links(ours, predicate) if iri.startswith(base)}
                for predicate in (SKOS.exactMatch, SIKB.preferredMatch)
            )
            assert preferred <= exact
            assert len(preferred) == (len(exact) > 1), ours


def test_the_close_matches_of_units_are_their_disagreements(facts, mappings):
    records = facts.instances(SIKB.Disagreement)
    terms = {iri for record in records for iri in facts.links(record, SIKB.peerTerm)}
    for ours, predicate, theirs in mappings:
        assert ours not in UNIT or (predicate == SKOS.closeMatch) == (theirs in terms), theirs


@pytest.mark.parametrize("vocabulary", VOCABULARIES)
def test_sssom(facts, vocabulary):
    lines = mapping_set(facts, vocabulary).splitlines()
    header = [line[1:].split(": ", 1) for line in lines if line.startswith("#")]
    assert header[0] == ["curie_map:"]
    prefixes = {k.strip(): json.loads(v) for k, v in header[1:] if k.startswith("  ")}
    metadata = {k: json.loads(v) for k, v in header[1:] if not k.startswith("  ")}
    assert metadata["license"] == "https://creativecommons.org/licenses/by/4.0/"
    assert metadata["mapping_set_id"].endswith(f"/sikb-{vocabulary}.sssom.tsv")

    def expand(curie):
        assert curie.isascii()
        prefix, name = curie.split(":")
        return (prefixes | {"skos": str(SKOS)})[prefix] + name

    rows = list(csv.DictReader(lines[len(header) :], delimiter="\t"))
    triples = [
        tuple(expand(r[f"{p}_id"]) for p in ("subject", "predicate", "object")) for r in rows
    ]
    assert triples == peers.mappings(facts, vocabulary)
    for row in rows:
        assert row["mapping_justification"].startswith("semapv:")
        if row["subject_id"].startswith("sikb.unit"):
            assert bool(row["comment"]) == (row["predicate_id"] == "skos:closeMatch")


def test_query_of_the_si_units():
    rows = {local_name(row["unit"]): row for row in sikb.query("si-units-in-peers")}
    assert len(sikb.query("si-units-in-peers").rows) == len(rows) == 29
    assert (rows["kilogram"]["ucum"], rows["ohm"]["ucum"]) == ("kg", "Ohm")
    hertz = [rows["hertz"][name] for name in ("bipm", "qudt", "om")]
    assert hertz == [BIPM + "hertz", QUDT + "HZ", OM + "hertz"]


def test_query_of_the_disagreements():
    rows = [row for row in sikb.query("peer-disagreements") if row["unit"] == UNIT + "dalton"]
    assert {row["theirs"] for row in rows} >= {"u", *(QUDT + n for n in ("AMU", "DA", "Da", "U"))}
    assert all("CODATA" in row["reason"] for row in rows if row["theirs"].startswith(QUDT))


def test_query_of_the_counts():
    rows = [row for row in sikb.query("mapping-counts") if row["peer"] == "bipm"]
    # 29 named SI units, 14 of Table 8, the gram and the unit one.
    assert [(row["match"], row["units"]) for row in rows] == [(SKOS.exactMatch, 45)]
