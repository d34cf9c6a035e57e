"""Names against those that the sources print."""

import shutil

import pytest
from graphs import compiled_graph

import sikb
from sikb.errors import InputError
from sikb.model import naming
from sikb.model.unit import Unit
from sikb.rdf.ns import SIKB, SKOS, UNIT

# Table 6 of the 9th edition in French, Portuguese and Catalan; Table 4 of the 7th in Spanish.
TABLES = """
Pa s | pascal seconde | pascal segundo | pascal segundo | pascal segon
N m | newton mètre | newton metro | newton metro | newton metre
N/m | newton par mètre | newton por metro | newton por metro | newton per metre
rad/s | radian par seconde | radián por segundo | radiano por segundo | radian per segon
rad/s² | radian par seconde carrée | radián por segundo cuadrado \
    | radiano por segundo ao quadrado | radian per segon quadrat
W/m² | watt par mètre carré | watt por metro cuadrado | watt por metro quadrado \
    | watt per metre quadrat
J/(kg K) | joule par kilogramme kelvin | joule por kilogramo kelvin \
    | joule por kilograma kelvin | joule per kilogram kelvin
W/(m K) | watt par mètre kelvin | watt por metro kelvin | watt por metro kelvin \
    | watt per metre kelvin
J/m³ | joule par mètre cube | joule por metro cúbico | joule por metro cúbico \
    | joule per metre cúbic
J/(mol K) | joule par mole kelvin | joule por mol kelvin | joule por mol kelvin \
    | joule per mol kelvin
W/sr | watt par stéradian | watt por estereoradián | watt por esferoradiano \
    | watt per estereoradian
s⁻¹ | seconde à la puissance moins un | segundo a la potencia menos uno | inverso do segundo \
    | segon a la potència menys u
dm³ | décimètre cube | decímetro cúbico | decimetro cúbico | decímetre cúbic
mm | millimètre | milímetro | milimetro | mil·límetre
mg | milligramme | miligramo | miligrama | mil·ligram
"""


@pytest.mark.parametrize("row", TABLES.strip().splitlines())
def test_names_are_those_that_the_sources_print(row):
    symbol, *names = (cell.strip() for cell in row.split("|"))
    assert [sikb.unit(symbol).name(lang) for lang in ("fr", "es", "pt", "ca")] == names


@pytest.mark.parametrize(
    ("symbol", "lang", "name"),
    [
        ("km", "fr", "kilomètre"),
        ("dam", "fr", "décamètre"),
        ("MN", "fr", "méganewton"),
        ("km", "es", "kilómetro"),
        ("dam", "es", "decámetro"),
        ("mrad", "es", "milirradián"),
        ("ms", "es", "milisegundo"),
        ("m°C", "es", "miligrado Celsius"),
        ("km", "pt", "kilometro"),
        ("ms", "pt", "milisegundo"),
        ("nΩ", "pt", "nanoohm"),
        ("mas", "pt", "miliarcossegundo"),
        ("km", "ca", "kilòmetre"),
        ("dam", "ca", "decàmetre"),
        ("mmol", "ca", "mil·limol"),
        ("mas", "ca", "mil·lisegon d'arc"),
    ],
)
def test_a_prefix_is_joined_as_the_language_spells_it(symbol, lang, name):
    assert sikb.unit(symbol).name(lang) == name


@pytest.mark.parametrize(
    ("unit", "lang", "variant"),
    [
        ("kilogram", "pt", "quilograma"),
        ("kilometre", "pt", "quilômetro"),
        ("millisecond", "pt", "milissegundo"),
        ("milliradian", "pt", "milirradiano"),
        ("kilohertz", "pt", "quilohertz"),
        ("kilogram", "ca", "quilogram"),
        ("kilometre", "ca", "quilòmetre"),
        ("kilometre", "en", "kilometer"),
    ],
)
def test_variants_are_alternative_labels(facts, unit, lang, variant):
    assert variant in facts.texts(UNIT + unit, SKOS.altLabel, lang)


@pytest.mark.parametrize(
    ("symbol", "lang", "name"),
    [
        ("km/h²", "fr", "kilomètre par heure carrée"),
        ("m/ms²", "fr", "mètre par milliseconde carrée"),
        ("K²", "fr", "kelvin carré"),
        ("km/h²", "es", "kilómetro por hora cuadrada"),
        ("m/s³", "es", "metro por segundo al cubo"),
        ("au³", "es", "unidad astronómica cúbica"),
        ("au²", "pt", "unidade astronômica quadrada"),
        ("h⁻¹", "pt", "inverso da hora"),
        ("km/h²", "ca", "kilòmetre per hora quadrada"),
        ("m⁴", "ca", "metre a la potència 4"),
        ("m/s²", "en", "metre per second squared"),
        ("m⁻¹", "en", "reciprocal metre"),
    ],
)
def test_words_agree_with_the_unit(symbol, lang, name):
    assert sikb.unit(symbol).name(lang) == name


@pytest.mark.parametrize(
    ("symbol", "brazil", "portugal"),
    [
        ("W/sr", "watt por esferoradiano", "watt por esterradiano"),
        ("mmol/m³", "milimol por metro cúbico", "milimole por metro cúbico"),
        ("mol⁻¹", "inverso do mol", "inverso da mole"),
        ("h⁻¹", "inverso da hora", "inverso da hora"),
        ("km²", "kilometro quadrado", "kilometro quadrado"),
    ],
)
def test_a_region_has_its_own_words_and_falls_back_on_the_language(symbol, brazil, portugal):
    assert [sikb.unit(symbol).name(tag) for tag in ("pt-BR", "pt-PT")] == [brazil, portugal]


def test_language_tags_are_checked(facts):
    assert naming.check_language(facts, "pt_BR") == "pt-br"
    with pytest.raises(InputError, match="Choose from en, ca, es, fr, pt"):
        naming.check_language(facts, "de")


@pytest.mark.parametrize(
    ("unit", "marked"),
    [("kilometre", []), ("quettametre", ["ca", "es"]), ("milliarcsecond", ["es"])],
)
def test_a_prefixed_name_is_model_translated_if_a_part_is(facts, unit, marked):
    assert facts.texts(UNIT + unit, SIKB.modelTranslatedName) == marked


def test_a_language_is_added_in_turtle_alone(ontology_copy):
    for folder in ontology_copy.iterdir():  # The SI alone is compiled in a fraction of the time.
        if folder.is_dir() and folder.name not in ("vocabulary", "si", "spelling"):
            shutil.rmtree(folder)
    (ontology_copy / "it.ttl").write_text(
        """
        @prefix sikb: <https://w3id.org/sikb/ontology#> .
        @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
        sikb:grammar sikb:perWord "al"@it ; sikb:squareAfter "quadrato"@it .
        <https://w3id.org/sikb/prefix/kilo> skos:prefLabel "kilo"@it .
        <https://w3id.org/sikb/unit/metre> skos:prefLabel "metro"@it .
        <https://w3id.org/sikb/unit/second> skos:prefLabel "secondo"@it .
        <urn:rule> a sikb:JoiningRule ;
            sikb:prefixEnding "kilo" ; sikb:unitStart "m" ; sikb:joinedAs "chilom"@it .
        """,
        encoding="utf-8",
    )
    unit = Unit.from_iri(compiled_graph(ontology_copy).catalogue, UNIT + "kilometre.second-2")
    assert unit.name("it") == "chilometro al secondo quadrato"
