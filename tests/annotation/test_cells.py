"""Numbers, gaps, times, unit columns and kinds."""

from fractions import Fraction

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sikb
from sikb.annotation.plan.si_values import Scale, si_values
from sikb.tables.numbers import with_readings

SCALES = [
    Scale(Fraction(1), Fraction("273.15")),
    Scale(Fraction(5, 9), Fraction("459.67") * 5 / 9),
    Scale(Fraction(5, 18), Fraction(0)),
    Scale(Fraction("1.602176634e-19"), Fraction(0)),
]


def numbers(whole, decimals, powers):
    """Texts with up to so many digits before and after the point."""

    def digits(least, most):
        return st.text("0123456789", min_size=least, max_size=most)

    fraction = st.just("") | digits(0, decimals).map(".".__add__)
    return st.tuples(st.sampled_from(["", "-", "+"]), digits(1, whole), fraction, powers).map(
        "".join
    )


NUMBERS = numbers(20, 20, st.just("") | st.integers(-99, 99).map("e{}".format))


@settings(max_examples=30)
@given(st.lists(st.tuples(NUMBERS, st.integers(0, 3)), min_size=15, max_size=30))
def test_the_si_value_is_the_nearest_double(cells):
    cells = [*cells, ("-273.15", 0), ("-459.67", 1), ("21.7", 0), ("1e-300", 2), (".5", 3)]
    found = si_values(*pl.DataFrame(cells, orient="row"), SCALES)
    exact = [Fraction(text) * SCALES[index].factor + SCALES[index].offset for text, index in cells]
    assert found.to_list() == [float(number) for number in exact]


@settings(max_examples=30)
@given(st.lists(numbers(8, 7, st.just("")), min_size=5))
def test_short_numbers_in_simple_units_round_as_well(texts):
    cells = [(text, index) for text in [*texts, "-273.15", "-0.0"] for index in range(3)]
    found = si_values(*pl.DataFrame(cells, orient="row"), SCALES[:3])
    exact = [Fraction(text) * SCALES[index].factor + SCALES[index].offset for text, index in cells]
    assert list(map(repr, found)) == [repr(float(number)) for number in exact]


def test_a_cell_is_the_number_that_the_same_text_is_in_a_value():
    """Whole columns have a grammar of their own, which must agree with that of single values."""
    mantissas = ["7", ".5", "0,25", "−12.5", "+3", "1 234,5", "1'234.5", "1,234.5", "1.234,5"]
    mantissas += ["1,234,567", "1.234.567", "0.123 456 7", "12\u202f345"]
    powers = ["", "e3", "E-02", " × 10⁻³", "x10^4", "*10**2", " * 10²"]
    texts = [mantissa + power for mantissa in mantissas for power in powers]
    cells = with_readings(pl.DataFrame({"text": texts, "typed": False}))
    found = cells.select(pl.coalesce("point", "comma").cast(pl.Float64)).to_series()
    assert found.to_list() == [float(sikb.convert(f"{text} m", "m")) for text in texts]


def test_values_in_the_si(observe):
    text = "T (°F),v (km/h),L (dB),a (°)\n98.6,90,3,180\n"
    assert [o.si for o in observe(text)] == [310.15, 25, None, 3.141592653589793]


@pytest.mark.parametrize(
    "cell", ["ERR", "<0.5", "1.2.3", "inf", "1e999", "1e-999", "5 kg", "10²", "1 23", "1,5"]
)
def test_a_cell_that_is_no_number_stops_the_run(cli, table, cell):
    path = table(f"n;Mass (g)\na;1.5\nb;{cell}\nc;2.5\n")
    run = cli("annotate", path)
    assert (run.status, run.out) == (1, "")
    assert f"column 2 'Mass (g)': not a number: '{cell}' in row 3" in run.err
    assert cli("annotate", path, "--missing", cell).out.count("a sosa:Observation") == 2
    kept = cli("annotate", path, "--keep-text")
    assert f'table:row-2 table:column-2 "{cell}"' in kept.out
    assert "row 3" in kept.err


def test_marks_of_a_gap_are_told(cli, table):
    run = cli("annotate", table("country,Mass (g)\nNA,1\nFR,NaN\nDE,\n"))
    assert run.out.count("a sosa:Observation") == 1
    assert "taken as missing: 'NaN' in row 3" in run.err
    assert 'table:column-1 "NA"' in run.out


@pytest.mark.parametrize("code", ["-9999", "999.9", "77777", "-999.25", "9.96921e36"])
def test_a_classic_code_far_from_the_other_values_needs_the_users_word(table, observe, code):
    text = f"x (m)\n1.5\n{code}\n12\n"
    assert f"{code} in row 3 looks like a code" in sikb.annotate(table(text)).problems[0]
    assert len(observe(text, keep_values=float(code))) == 3
    assert [o.value for o in observe(text, missing=float(code))] == [1.5, 12]


@pytest.mark.parametrize(
    "text", ["x (m)\n1.5\n-200\n12\n", "RH (%)\n40\n99.9\n45\n", "p (hPa)\n900\n999\n930\n"]
)
def test_a_less_likely_code_raises_a_warning(table, text):
    annotation = sikb.annotate(table(text))
    assert "in row 3 looks like a code" in annotation.notices[0]
    assert not annotation.problems


def test_an_ordinary_value_raises_none(table):
    assert not sikb.annotate(table("p (hPa),T (°C)\n999,-20\n1003,5\n1011,-3\n")).notices


def test_a_code_for_one_column(observe):
    assert [o.column for o in observe("x (m),y (m)\n990,990\n", missing="x=990")] == [2]


def test_below_absolute_zero_and_beyond_a_double(table):
    assert "below absolute zero" in sikb.annotate(table("T (K)\n-3\n-4\n")).problems[0]
    assert "too large" in sikb.annotate(table("x (km)\n1e308\n")).problems[0]


@pytest.mark.parametrize(
    "header, cells, options, last",
    [
        ("when", ["2024-02-01"], {}, "2024-02-01"),
        ("when", ["2024-02-01 10:00:00.250+0530"], {}, "2024-02-01T10:00:00.25+05:30"),
        ("when", ["2024/2/1 24:00"], {}, "2024-02-02T00:00:00"),
        ("when", ["13.01.2024 00:10", "01.02.2024 00:20"], {}, "2024-02-01T00:20:00"),
        ("when", ["1/13/2024 1:00 PM", "2/1/2024 12:05 AM"], {}, "2024-02-01T00:05:00"),
        ("when", ["01-Feb-2024 09:34:12"], {}, "2024-02-01T09:34:12"),
        ("when", ["Feb 1, 2024"], {}, "2024-02-01"),
        ("Date (MM/DD/YYYY)", ["02/01/2024"], {}, "2024-02-01"),
        ("Time, GMT-03:00", ["2024-02-01 10:00:00"], {}, "2024-02-01T10:00:00-03:00"),
        ("when", ["01/02/24"], {"time_format": "day-first"}, "2024-02-01"),
        (
            "when",
            ["2024020110"],
            {"time": "when", "time_format": "%Y%m%d%H"},
            "2024-02-01T10:00:00",
        ),
        ("when", ["86400.5"], {"time": "when", "time_format": "unix"}, "1970-01-02T00:00:00.5Z"),
        ("when", ["45323.25"], {"time": "when", "time_format": "serial"}, "2024-02-01T06:00:00"),
        ("when", ["01/02/2024"], {"time": "none"}, None),
        ("Date;Hora UTC", ["2024-02-01;10:30"], {}, "2024-02-01T10:30:00Z"),
        ("YY;MM;DD;hh;mm", ["2024;02;01;10;30"], {}, "2024-02-01T10:30:00"),
        ("start;end", ["2024-02-01;2024-03-01"], {}, None),
        ("start;end", ["2024-02-01;2024-03-01"], {"time": "end"}, "2024-03-01"),
    ],
)
def test_times(observe, header, cells, options, last):
    text = f"{header};x (m)\n" + "".join(f"{cell};1\n" for cell in cells)
    assert observe(text, **options)[-1].time == last


@pytest.mark.parametrize(
    "cells, message",
    [
        (["01/02/2024", "03/04/2024"], "--time-format day-first"),
        (["13/02/24"], "--time-format day-first"),
        (["13/02/2024", "02/13/2024"], "row 3"),
        (["2024-02-01 10:00:00", "2024-02-30 10:00:00"], "row 3"),
    ],
)
def test_a_time_is_never_guessed(observe, cells, message):
    with pytest.raises(sikb.RefusalError, match=message):
        observe("when,x (m)\n" + "".join(f"{cell},1\n" for cell in cells))


def test_a_time_that_is_a_number_is_pointed_out(table):
    assert '--time "Date"' in sikb.annotate(table("Date,x (m)\n45323.25,1\n")).notices[0]


def test_a_unit_column(observe):
    text = "what,value,unit\na,2,km\nb,20,C\nc,7,XTU\nd,,m\n"
    with pytest.raises(sikb.RefusalError, match=r'--unit "value\[C\]=°C"'):
        observe(text)
    found = observe(text, units={"value[C]": "°C"})
    assert [(o.unit, o.si) for o in found] == [("kilometre", 2000), ("degreeCelsius", 293.15)]


def test_each_unit_column_serves_its_own_values(observe):
    text = "year,depth,depth_unit,mass unit,mass\n2020,2,ft,g,5\n"
    assert [(o.column, o.unit) for o in observe(text)] == [(2, "foot"), (5, "gram")]


def test_a_value_needs_a_unit_beside_it_that_agrees_with_its_header(observe):
    with pytest.raises(sikb.RefusalError, match="without a unit beside it: '3' in row 3"):
        observe("value,unit\n2,km\n3,\n")
    with pytest.raises(sikb.RefusalError, match="the header says m"):
        observe("depth (m),unit\n2,ft\n")
    assert observe("Power (MW),Unit\n2,A\n3,B\n")[0].unit == "megawatt"


def test_a_difference_takes_no_offset(cli, table, observe):
    text = "ΔT (°F),T (°F)\n-9,32\n"
    with pytest.raises(sikb.RefusalError, match="--difference"):
        observe(text)
    assert [o.si for o in observe(text, differences="ΔT")] == [-5, 273.15]
    assert [o.si for o in observe(text, kinds={"@1": "temperature difference"})] == [-5, 273.15]
    assert observe("Delta (°F)\n32\n", kinds={"Delta": "temperature"})[0].si == 273.15
    run = cli("annotate", table(text), "--difference", "@1")
    assert "sikb:quantityKind kind:temperatureDifference" in run.out


def test_kinds(table):
    path = table("Pressure (hPa),Torque (J),Dose (Sv)\n1,2,3\n")
    assert [c.kind for c in sikb.annotate(path).columns] == [
        "https://w3id.org/sikb/kind/pressure",
        None,
        None,
    ]
    assert "Gy" in sikb.annotate(path, kinds={"dose": "absorbed dose"}).problems[0]
    assert sikb.annotate(path, differences="Pressure").problems


@pytest.mark.parametrize(
    "options, message",
    [
        (["--unit", "nope=m"], "no column 'nope'"),
        (["--unit", "x=m"], "@1 or @2"),
        (["--unit", "@1=blorp"], "blorp"),
        (["--unit", "m"], "COLUMN=UNIT"),
        (["--kind", "@1=lenght"], "length"),
        (["--base", "not an iri"], "full IRI"),
        (["--vocabulary", "udunits"], "qudt"),
        (["--time-format", "iso"], "day-first"),
        (["--time", "@1", "--time-format", "%Q"], "--time-format"),
        (["--encoding", "rot13"], "no known encoding"),
        (["--header-row", "-1"], "--header-row"),
        (["--header-row", "9"], "row 9 is empty"),
        (["--sheet", "1"], "no sheets"),
        (["-o", "out.xyz"], ".ttl"),
    ],
)
def test_wrong_options(cli, table, options, message):
    run = cli("annotate", table("x (m),x (s)\n1,2\n"), *options)
    assert run.status in (1, 2)
    assert message in run.err
