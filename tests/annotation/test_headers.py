"""headers.tsv holds headers as they are met in public tables, and made-up ones of like kinds."""

import shlex
from pathlib import Path

import pytest
from graphs import compiled_graph
from hypothesis import given
from hypothesis import strategies as st

import sikb
from sikb.annotation.headers.reader import header_reader
from sikb.rdf.ns import local_name

LINES = Path(__file__).with_name("headers.tsv").read_text("utf-8").splitlines()[1:]


@pytest.mark.parametrize("header, cell, expected", [line.split("\t") for line in LINES])
def test_reading(header, cell, expected):
    reading = header_reader(compiled_graph()).read(header, cell).reading
    assert (local_name(reading.unit.iri) if reading.unit else reading.verdict) == expected


@given(st.text("mskgCFN%°/()[]_ ,.-12^#\ufffd", max_size=24), st.text(max_size=6))
def test_any_text_gets_a_verdict_that_fits_its_unit(header, cell):
    reading = header_reader(compiled_graph()).read(header, cell).reading
    assert (reading.verdict == "unit") == (reading.unit is not None)
    assert reading.verdict != "ambiguous" or reading.notices


@pytest.mark.parametrize(
    "headers",
    ["Duration (min),Duration (max)", "Level (in),Level (out)", "Current (A),Current (B)"],
)
def test_a_label_is_known_by_its_opposite(table, headers):
    columns = sikb.annotate(table(headers + "\n1,2\n")).columns
    assert columns[0].verdict == "none"


def test_a_column_of_words_is_not_asked_about(table):
    annotation = sikb.annotate(table("Author(s),Grade (C),Mass (g)\nAda,good,1\n"))
    assert [column.verdict for column in annotation.columns] == ["none", "none", "unit"]


@pytest.mark.parametrize(
    "header, unit",
    [
        ("Temp (C)", "degreeCelsius"),
        ("Wind (ms-1)", "metre.second-1"),
        ("k (W/mK)", "watt.kelvin-1.metre-1"),
        ("Rate (C/s)", "degreeCelsius.second-1"),
        ("Mass $1 `x` (Kg)", "kilogram"),
    ],
)
def test_a_run_stops_and_prints_the_option_that_settles_it(cli, table, tmp_path, header, unit):
    path, output = table(f"id,{header}\n1,2.5\n"), tmp_path / "out.nt"
    assert cli("annotate", path, "--plan").status == 0
    refused = cli("annotate", path, "-o", output)
    assert (refused.status, output.exists()) == (1, False)
    option = shlex.split(refused.err.partition("Give ")[2].partition(" or ")[0].rstrip(","))
    assert cli("annotate", path, "-o", output, *option).status == 0
    assert f"hasUnit> <https://w3id.org/sikb/unit/{unit}>" in output.read_text("utf-8")


def test_a_bare_c_in_an_option_is_the_coulomb_and_says_so(table):
    annotation = sikb.annotate(table("Temp\n20\n"), units={"Temp": "C"})
    assert "read as the coulomb" in annotation.notices[0]
