import random
import re
from fractions import Fraction

import pytest
from graphs import compiled_graph
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import sikb
from sikb.model.catalogue import Catalogue
from sikb.model.components import canonical, to_name
from sikb.model.unit import Unit
from sikb.rdf.ns import UNIT
from sikb.units.reader import reader
from sikb.units.symbols.parser import parse_in_full
from sikb.units.symbols.shortcut import plain_components

CATALOGUE = compiled_graph().catalogue
NAMED = sorted(set(CATALOGUE.named) - {"one"})
EVERYDAY = "metre second kilogram inch pound mole kelvin degree percent kilowatt hour".split()
atoms = st.one_of(map(st.sampled_from, (NAMED, sorted(CATALOGUE.prefixed), EVERYDAY)))
FRACTIONS = [Fraction(1, 2), Fraction(-3, 2), Fraction(1, 3)]
exponents = st.sampled_from([1, 1, 1, 1, -1, -1, 2, -2, 3, *FRACTIONS])
NUMBERS = [("100", -1), ("24", -1), ("173", -1), ("1000", 1), ("10", 1), ("24", 1)]
numbers = st.lists(st.sampled_from(NUMBERS), max_size=2)
products = st.lists(st.tuples(atoms, exponents), min_size=1, max_size=4)
PIECES = [*"mskgKAWJ°%μ()[]/·*^-+._ 0123²⁻½√,", "per ", "square ", " cubed", "mol", "unit:", "e"]
PIECES += [*"\\{}$|", r"\per", r"\kilo", r"\metre", r"\tothe", r"\si", r"\text", " (", " in "]


def unit_of(terms):
    try:
        return sikb.unit(UNIT + to_name(canonical(terms)))
    except sikb.UnitError:  # Past the limit on factors.
        assume(False)


@pytest.mark.parametrize(
    "form", ["{}", "{}-1", "{}2", "{}3", "{}-2", "{}-3", "katal.{}-1", "{}.katal-1"]
)
def test_every_named_and_prefixed_unit_reads_back(form):
    for name in [*NAMED, *CATALOGUE.prefixed]:
        unit = sikb.unit(UNIT + form.format(name))
        assert unit.ascii.isascii()
        assert sikb.unit(unit.symbol) == sikb.unit(unit.ascii) == unit, name


def test_no_product_of_two_units_is_printed_as_another_units_spelling():
    symbols = CATALOGUE.symbols
    phrases = {*symbols.readings, *symbols.abbreviations, *symbols.ambiguities}
    pairs = [parts for phrase in sorted(phrases) if len(parts := re.split("[ /·]", phrase)) == 2]
    pairs = [pair for pair in pairs if all(part in symbols.readings for part in pair)]
    assert ["oz", "t"] in pairs
    for one, other in pairs:
        for power in (1, -1):
            unit = unit_of([(symbols.readings[one].unit, 1), (symbols.readings[other].unit, power)])
            assert sikb.unit(unit.symbol) == sikb.unit(unit.ascii) == unit


def test_the_shortcut_agrees_with_the_parser():
    lexicon, chance = reader(compiled_graph()).lexicon, random.Random(1)
    tricky = {*lexicon.long_symbols, *lexicon.substances, *lexicon.prefixes, *NAMED}
    tricky |= {*lexicon.ordinary_words, *(word for word, _ in lexicon.rivals), "dB", "ppm", "RT"}
    tricky |= {
        w for phrases in lexicon.long_symbols.values() for p in phrases for w in re.split("[ /]", p)
    }
    everyday = "m km g kg lb s h K °C ° % J eV µm µs mol".split()
    pools = [sorted(tricky & set(lexicon.readings))] * 3 + [sorted(lexicon.readings), everyday]
    forms = ["{}", "{} {}", "{}·{}", "{}*{} {}", "{} {} {}", "{}/{}", "1/{}", "{} {}/{}"]
    forms += ["{}/({} {})", "{}/({}·{})", "({}/{})/{}", "{}/{}/{}", "({} {})/{}", "({}/{})"]
    forms += ["{} {}·{}", "{}/{}·{}"]
    taken = 0
    for _ in range(20_000):
        powers = ["", "", "", "", "2", "-1", "^3", "**-2", "⁻¹", "²"]
        parts = [chance.choice(chance.choice(pools)) + chance.choice(powers) for _ in range(3)]
        text = chance.choice(forms).format(*parts)
        terms = plain_components(lexicon, text)
        if terms:
            taken += 1
            unit = parse_in_full(lexicon, text)
            assert (unit.components, unit.notices) == (terms, ()), text
    assert taken > 2000


def test_the_table_of_ratios_agrees_with_the_definitions():
    from_definitions = Catalogue(CATALOGUE.facts)
    assert CATALOGUE.ratios["inch"] == (127, 5000) and not from_definitions.ratios
    for name in [*NAMED, *CATALOGUE.prefixed]:
        quick, slow = (Unit(each, ((name, -2),)) for each in (CATALOGUE, from_definitions))
        assert (quick.factor, quick.logarithmic) == (slow.factor, slow.logarithmic), name


def test_the_shortcut_leaves_every_long_spelling_to_the_parser():
    lexicon = reader(compiled_graph()).lexicon
    spellings = [phrase for phrases in lexicon.long_symbols.values() for phrase in phrases]
    spellings += [phrase.replace("μ", "\u00b5") for phrase in spellings]
    assert "K/\u00b5L" in spellings
    assert [phrase for phrase in spellings if plain_components(lexicon, phrase)] == []


def assert_every_notation_reads_back(unit):
    texts = [unit.symbol, unit.ascii, unit.iri, rf"\unit{{{unit.siunitx}}}", unit.siunitx]
    if unit.dsi:
        texts += [unit.dsi, f"<si:unit>{unit.dsi}</si:unit>"]
    assert {sikb.unit(text) for text in texts} == {unit}
    if unit.ucum:  # A unit that UCUM lacks is written by its definition.
        back = sikb.unit(unit.ucum, ucum=True)
        assert (back.scale, back.vector, back.offset) == (unit.scale, unit.vector, unit.offset)


@settings(max_examples=400)
@given(products, numbers)
def test_every_notation_of_a_product_reads_back(terms, number):
    assert_every_notation_reads_back(unit_of(terms + number))


def test_every_notation_of_a_named_or_prefixed_unit_reads_back():
    for name in [*NAMED, *CATALOGUE.prefixed]:
        assert_every_notation_reads_back(sikb.unit(UNIT + name))


@given(products, st.integers())
def test_the_order_of_factors_does_not_change_the_iri(terms, seed):
    expected = unit_of(terms).iri
    random.Random(seed).shuffle(terms)
    text = "·".join(f"({sikb.unit(UNIT + name).symbol})^({power})" for name, power in terms)
    assert sikb.unit(text).iri == expected


@given(st.data(), st.fractions(min_value=0, max_value=10**6, max_denominator=10**6))
def test_a_conversion_there_and_back_is_exact(data, number):
    source = sikb.unit(UNIT + data.draw(atoms))
    alike = [name for name in NAMED if CATALOGUE.atom(name).vector == source.vector]
    target = sikb.unit(UNIT + data.draw(st.sampled_from(alike)))
    assume(source.exact_factor and target.exact_factor)
    there = sikb.convert(f"{number} {source}", target, force=True)
    back = sikb.convert(f"{there.exact} {target}", source, force=True)
    assert Fraction(back.exact) == number


@settings(max_examples=400)
@given(st.text(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
@pytest.mark.parametrize(
    "call",
    [sikb.unit, lambda text: sikb.convert(f"1{text}", "m"), sikb.check],
    ids=["unit", "convert", "check"],
)
def test_any_text_gives_an_answer_or_our_own_error(call, text):
    try:
        assert call(text) is not None
    except sikb.SikbError as error:
        assert str(error)
