"""Expected values are those of the SI Brochure, 9th edition."""

import re
from functools import cache

import pytest
import rdflib.plugins.sparql
from graphs import compiled_graph

import sikb
from sikb.graph.compiled import Compiled
from sikb.rdf.ns import local_name
from sikb.sparql.named import named_queries
from sikb.sparql.text import with_prefixes

NAMED = named_queries(compiled_graph())


query = cache(sikb.query)


@pytest.fixture(scope="module", autouse=True)
def in_memory():
    """Loading the graph once is quicker than so many queries on the store in the cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Compiled, "saved_store", Compiled.new_store)
        yield


def answer(name, *columns, lang="en"):
    """The chosen columns, with each IRI cut to its local name."""

    def short(value):
        return local_name(value) if str(value).startswith("https://") else value

    rows = [tuple(short(row[c]) for c in columns) for row in query(name, lang=lang)]
    return rows if len(columns) > 1 else [row[0] for row in rows]


def test_there_are_enough_queries_to_test():
    assert len(NAMED) >= 15


@pytest.mark.parametrize("name", NAMED)
def test_every_query_has_its_question_and_an_answer_in_other_languages(name):
    assert re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", name)
    assert re.fullmatch(r"[A-Z].{10,}\?", NAMED[name].question)
    english = query(name, lang="en")
    assert english
    if '= "en"' in NAMED[name].text:
        for lang in ("ca", "pt-BR"):
            assert len(query(name, lang=lang)) == len(english), lang


@pytest.mark.parametrize("name", NAMED)
def test_another_engine_accepts_every_query(name):
    parsed = rdflib.plugins.sparql.prepareQuery(with_prefixes(NAMED[name].text))
    assert parsed.algebra.name.endswith("Query")


def test_base_units_of_table_2():
    assert answer("base-units", "name", "symbol", "quantity", "constant") == [
        ("second", "s", "time", "Δν_Cs"),
        ("metre", "m", "length", "c"),
        ("kilogram", "kg", "mass", "h"),
        ("ampere", "A", "electric current", "e"),
        ("kelvin", "K", "thermodynamic temperature", "k"),
        ("mole", "mol", "amount of substance", "N_A"),
        ("candela", "cd", "luminous intensity", "K_cd"),
    ]


def test_base_units_in_french():
    names = ["seconde", "mètre", "kilogramme", "ampère", "kelvin", "mole", "candela"]
    assert answer("base-units", "name", lang="fr") == names


def test_provisions_and_publications_follow_the_language():
    assert "el prototipo como kilogramo" in answer("abrogated-in-2018", "provision", lang="es")
    assert answer("dalton-values", "publication", lang="es")[0] == "Folleto del SI, 7.ª edición"


def test_a_term_with_no_translation_keeps_its_english_name():
    names = answer("consultative-committees", "name", lang="es")
    assert "Consultative Committee for Units" in names
    assert "Consultative Committee for the Definition of the Second" not in names


def test_defining_constants_of_table_1():
    assert answer("defining-constants", "value", "unit") == [
        (9_192_631_770, "Hz"),
        (299_792_458, "m/s"),
        (6.626_070_15e-34, "J s"),
        (1.602_176_634e-19, "C"),
        (1.380_649e-23, "J/K"),
        (6.022_140_76e23, "mol⁻¹"),
        (683, "lm/W"),
    ]


def test_special_named_units_of_table_4():
    units = dict(answer("special-named-units", "symbol", "baseUnits"))
    assert " ".join(units) == "rad sr Hz N Pa J W C V F Ω S Wb T H °C lm lx Bq Gy Sv kat"
    assert units["V"] == "kg m² s⁻³ A⁻¹"
    assert units["F"] == "kg⁻¹ m⁻² s⁴ A²"
    assert units["kat"] == "mol s⁻¹"


def test_units_in_constants_of_section_2_3_1():
    coefficients = dict(answer("units-in-constants", "unit", "coefficient"))
    assert len(coefficients) == 29
    printed = {"metre": 30.663_319, "kilogram": 1.475_521_4e40, "ampere": 6.789_686_8e8}
    for unit, value in {**printed, "kelvin": 2.266_665_3}.items():
        assert float(f"{coefficients[unit]:.7e}") == value


def test_constants_behind_base_units():
    rows = answer("constants-behind-base-units", "unit", "constant", "exponent")
    kilogram = {constant: exponent for unit, constant, exponent in rows if unit == "kilogram"}
    assert kilogram == {"planck": 1, "caesiumFrequency": 1, "speedOfLight": -2}
    assert [row for row in rows if row[0] == "mole"] == [("mole", "avogadro", -1)]


def test_prefixes_of_table_7():
    symbols, exponents = zip(*answer("prefixes", "symbol", "exponent"), strict=True)
    assert " ".join(symbols) == "Q R Y Z E P T G M k h da d c m μ n p f a z y r q"
    assert exponents == (*range(30, 0, -3), 2, 1, -1, -2, *range(-3, -31, -3))


def test_binary_prefixes_of_chapter_3():
    rows = answer("binary-prefixes", "symbol", "powerOfTwo", "nearest", "percentLarger")
    assert len(rows) == 8
    assert rows[0] == ("Ki", 10, "kilo", 2.4)
    assert rows[-1] == ("Yi", 80, "yotta", round((2**80 / 10**24 - 1) * 100, 1))


def test_prefix_and_unit_symbols():
    rows = answer("prefix-and-unit-symbols", "symbol", "prefix", "unit")
    assert rows == [("T", "tera", "tesla"), ("m", "milli", "metre")]


def test_non_si_units_of_table_8():
    assert set(answer("non-si-units", "symbol", "factor", "siUnit")) >= {
        ("d", 86_400, "s"),
        ("au", 149_597_870_700, "m"),
        ("ha", 1e4, "m²"),
        ("L", 1e-3, "m³"),
        ("t", 1e3, "kg"),
        ("eV", 1.602_176_634e-19, "J"),
    }
    assert not {"neper", "bel", "metre"} & set(answer("non-si-units", "unit"))


def test_measured_units():
    rows = answer("measured-units", "unit", "factor", "uncertainty", "codataYear")
    assert ("dalton", 1.660_539_068_92e-27, 0.000_000_000_52e-27, 2022) in rows
    assert "electronvolt" not in [row[0] for row in rows]


def test_same_dimension_units():
    assert set(answer("same-dimension-units", "unit", "other")) == {
        ("radian", "steradian"),
        ("candela", "lumen"),
        ("gray", "sievert"),
        ("becquerel", "hertz"),
        ("kelvin", "degreeCelsius"),
    }


def test_same_dimension_kinds_of_section_2_3_4():
    dimensions = dict(answer("same-dimension-kinds", "kind", "dimension"))
    assert dimensions["heatCapacity"] == dimensions["entropy"] == "T⁻² L² M Θ⁻¹"
    assert dimensions["absorbedDose"] == dimensions["doseEquivalent"]
    assert "capacitance" not in dimensions


def test_quantity_kinds_of_tables_5_and_6():
    assert set(answer("quantity-kinds", "name", "unit", "dimension")) >= {
        ("acceleration", "m/s²", "T⁻² L"),
        ("absorbed dose rate", "Gy/s", "T⁻³ L²"),
        ("surface tension", "N/m", "T⁻² M"),
    }


def test_dimensional_exponents():
    rows = answer("dimensional-exponents", "unit", "T", "L", "M", "I", "Theta", "N", "J")
    assert len(rows) == 22
    assert ("siemens", 3, -2, -1, 2, 0, 0, 0) in rows
    assert ("lux", 0, -2, 0, 0, 0, 0, 1) in rows
    assert ("katal", -1, 0, 0, 0, 0, 1, 0) in rows


def test_units_without_prefixes():
    units = set(answer("units-without-prefixes", "unit"))
    assert units >= {"kilogram", "minute", "hour", "day"}
    assert not units & {"gram", "metre", "litre", "electronvolt"}
