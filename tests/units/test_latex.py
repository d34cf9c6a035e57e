"""siunitx and D-SI. The expected readings follow siunitx's manual and the PTB's dsiunits."""

from pathlib import Path

import pytest

import sikb


@pytest.mark.parametrize(
    ("text", "symbol"),
    [
        (r"\metre\tothe{3}", "m³"),
        (r"\si{\kilo\gram\per\cubic\metre}", "kg/m³"),
        (r" $\unit[per-mode=symbol]{\joule \per \mole \per \kelvin}$ ", "J/(mol K)"),
        (r"\per\square\becquerel", "Bq⁻²"),
        (r"\raiseto{4.5}\radian", "rad^(9/2)"),
        (r"\metre\tothe{1_3}", "m^(1/3)"),
        (r"\deka\meter\cubed", "dam³"),
        (r"\deci\bel", "dB"),
        (r"\candela\per\kWh", "cd/(kW h)"),
        (r"\umol\per\mL", "μmol/mL"),
        (r"\milli\molar", "mM"),
        (r"\highlight{red}\kilogram\cancel\second", "kg s"),
        (r"\degreecelsius", "°C"),
        (r"\kibi\byte", "KiB"),
        (r"\one", "1"),
        (r"\unit{}", "1"),
        (r"\unit[sticky-per]{\joule\per\mole\kelvin}", "J/(mol K)"),
        (r"<si:unit>\joule\per\mole\kelvin</si:unit>", "J/(mol K)"),
        ("|ft/s", "ft/s"),
        (r"\unit{kg.m/s^2}", "kg m/s²"),
        (r"\si{J.mol^{-1}~K^{-1}}", "J/(mol K)"),
        (r"\si{\micro m}", "μm"),
        (r"\si{\metre s^{-1}}", "m/s"),
        (r"\mu\mathrm{m}\,\mathrm{s}^{-1}", "μm/s"),
        (r"\mathrm{k}\Omega", "kΩ"),
        (r"^\circ C", "°C"),
        (r"\si{\%}", "%"),
        (r"\si{nV/\sqrt{Hz}}", "nV/Hz^(1/2)"),
        (r"\si{mm_{Hg}}", "mmHg"),
        (r"\si{cmH_2O}", "cmH₂O"),
    ],
)
def test_reads(text, symbol):
    unit = sikb.unit(text)
    assert (unit.symbol, unit.notices) == (symbol, ())


@pytest.mark.parametrize(
    ("text", "symbol", "rule"),
    [
        (r"\unit{\joule\per\mole\kelvin}", "J K/mol", "oneReading"),
        (r"\watt\per\square\metre\kelvin", "W K/m²", "oneReading"),
        (r"\kilogram\of{metal}", "kg", "unqualifiedUnit"),
        (r"\unit{g_{polymer}/s}", "g/s", "unqualifiedUnit"),
        (r"\qty{5}{\metre}", "m", "value"),
    ],
)
def test_reads_with_a_notice(text, symbol, rule):
    unit = sikb.unit(text)
    assert (unit.symbol, [notice.rule for notice in unit.notices]) == (symbol, [rule])


def test_a_bare_per_that_the_two_read_differently_is_refused_with_both_readings():
    with pytest.raises(sikb.UnitError) as raised:
        sikb.unit(r"\joule\per\mole\kelvin")
    assert [sikb.unit(text).symbol for text in raised.value.suggestions] == ["J K/mol", "J/(mol K)"]


@pytest.mark.parametrize(
    ("text", "rule", "position"),
    [
        (r"\kilo", "prefixNeedsUnit", 0),
        (r"\kilo\per\metre", "prefixNeedsUnit", 0),
        (r"\kilo\mega\watt", "onePrefix", 0),
        (r"\micro\kilogram", "prefixOnGram", 0),
        (r"\kilo\hour", "prefixNotTaken", 0),
        (r"\metre\per", "syntax", 6),
        (r"\metre\per\per\second", "syntax", 10),
        (r"\squared", "syntax", 0),
        (r"\metre\tothe{n}", "syntax", 6),
        (r"\metre\tothe{2", "syntax", 12),
        (r"\metre\tothe{0.123}", "limit", 0),
        (r"\metre\quartic", "knownSymbol", 6),
        (r"\si{m\per s}", "syntax", 5),
        (r"\si{m/Kg}", "letterCase", 6),
        (r"\si{m} long", "syntax", 6),
        (r"\si", "syntax", 3),
        (r"\num{5}", "syntax", 0),
        (r"\year", "oneReading", 0),
        (r"\milli\metre\of{Hg}", "oneReading", 12),
        (r"\metre" * 100, "limit", 0),
    ],
    ids=lambda value: str(value)[:24],
)
def test_refuses(text, rule, position):
    with pytest.raises(sikb.UnitError) as raised:
        sikb.unit(text)
    assert (raised.value.rule, raised.value.position) == (rule, position)


@pytest.mark.parametrize(
    ("text", "to", "value", "uncertainty"),
    [
        (r"\qty{90}{\kilo\metre\per\hour}", r"\si{m/s}", 25, None),
        (r"\SI[round-mode=none]{1,500}{\km}", "m", 1500, None),
        (r"\qty{1.23(4)e3}{\gram}", "kg", 1.23, 0.04),
        (r"\qty{1.2 \pm 0.1 e-3}{m}", "mm", 1.2, 0.1),
        (r"\SI{e3}{\metre}", "km", 1, None),
        (r"\qty{-40}{\degreeCelsius}", "°F", -40, None),
        (r"\ang{1;30;}", "°", 1.5, None),
        (r"\num{0.25}", "%", 25, None),
        (r"2 \litre", "mL", 2000, None),
    ],
)
def test_converts_a_quantity(text, to, value, uncertainty):
    result = sikb.convert(text, to)
    assert (result.value, result.uncertainty) == (value, uncertainty)


@pytest.mark.parametrize("text", [r"\si{m}", r"\qty{2 x 3}{m}", r"\qty{}{m}", r"\qty{5}"])
def test_a_quantity_needs_one_number_and_a_unit(text):
    with pytest.raises(sikb.UnitError):
        sikb.convert(text, "m")


@pytest.mark.parametrize(
    ("text", "dsi"),
    [
        ("km/h", r"\kilo\metre\hour\tothe{-1}"),
        ("J/(kg K)", r"\joule\kilogram\tothe{-1}\kelvin\tothe{-1}"),
        ("nV/√Hz", r"\nano\volt\hertz\tothe{-0.5}"),
        ("°C", r"\degreecelsius"),
        ("1", r"\one"),
        ("%", r"\percent"),
        ("mmHg", r"\mmHg"),
        ("m°C", None),
        ("1/%", None),
        ("ft", None),
        ("g/(100 mL)", None),
    ],
)
def test_writes_dsi(text, dsi):
    assert sikb.unit(text).dsi == dsi


def test_a_users_unit_is_written_and_read_back():
    own = sikb.load(extra=[Path(__file__).parents[1] / "own_terms.ttl"])
    unit = own.unit("scoops per hour (scp/h)")
    assert (unit.siunitx, unit.dsi) == (r"\text{scp}.\hour^{-1}", None)
    assert own.unit(unit.siunitx) == own.unit(r"\scp\per\hour") == unit
