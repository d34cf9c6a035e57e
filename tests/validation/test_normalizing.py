"""Measurements in the SI: as a table, and as added triples."""

import csv
import gzip
import io

import polars as pl
import pyoxigraph as ox
import pytest
import rdflib

import sikb
from sikb.rdf.ns import SIKB, local_name

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

MIXED = """
ex:o sosa:observedProperty ex:air ; sosa:hasFeatureOfInterest ex:roof ; sosa:hasResult ex:f ;
    sosa:resultTime "2025-03-14T09:05:00Z"^^xsd:dateTime ;
    sosa:phenomenonTime [ <http://www.w3.org/2006/time#inXSDDate> "2025-03-14"^^xsd:date ] .
ex:air qudt:hasQuantityKind qkind:Temperature .
ex:f qudt:value 72.50 ; qudt:hasUnit qunit:DEG_F ; qudt:standardUncertainty 0.9 .
ex:rain qudt:value 604.8 ; qudt:hasUnit <https://w3id.org/sikb/unit/millimetre.week-1> .
ex:dose qudt:value 3.0 ; qudt:hasUnit bipm:kilobecquerel.gram-1 .
ex:rise qudt:value 9 ; qudt:hasUnit qunit:DEG_F ; qudt:isDeltaQuantity true .
ex:level qudt:value 30 ; qudt:hasUnit unit:decibel .
ex:vitamin qudt:value 400 ; qudt:hasUnit unit:internationalUnit .
ex:box ex:long "2 [ft_i]"^^cdt:ucum ; ex:heavy "500 g"^^cdt:mass .
"""


def by_node(frame):
    return {local_name(row["node"]): row for row in frame.to_dicts()}


def test_a_row_for_each_measurement(turtle):
    with pytest.warns(UserWarning, match="kept in (dB|IU)"):
        frame = sikb.normalize(turtle(MIXED))
    assert frame.select("value", "unit", "si_value", "si_unit").rows() == [
        (72.5, "°F", 295.65, "K"),
        (604.8, "mm/wk", 1e-6, "m/s"),  # A week has 604 800 s.
        (3.0, "kBq/g", 3e6, "Bq/kg"),
        (9.0, "°F", 5.0, "K"),
        (30.0, "dB", None, None),
        (400.0, "IU", None, None),
        (2.0, "ft", 0.6096, "m"),
        (500.0, "g", 0.5, "kg"),
    ]
    rows = by_node(frame)
    names = [local_name(rows["f"][key]) for key in ("property", "kind", "feature", "observation")]
    assert names == ["air", "thermodynamicTemperature", "roof", "o"]
    assert (rows["f"]["time"], rows["f"]["si_uncertainty"]) == ("2025-03-14", 0.5)
    assert rows["box"]["property"] == "https://example.org/heavy"
    assert "no factor" in rows["level"]["note"]


@pytest.mark.parametrize(
    ("said", "expected"),
    [
        ("qudt:standardUncertainty 0.2", {"si_uncertainty": 0.2, "uncertainty_type": "standard"}),
        (
            "sikb:unspecifiedUncertainty 0.2",
            {"si_uncertainty": 0.2, "uncertainty_type": "unspecified"},
        ),
        ("sikb:expandedUncertainty 0.4", {"si_uncertainty": None, "si_expanded_uncertainty": 0.4}),
        ("sikb:expandedUncertainty 0.4 ; sikb:coverageFactor 2", {"si_uncertainty": 0.2}),
        (
            "sikb:lowerUncertainty 0.1 ; sikb:upperUncertainty 0.3",
            {"si_lower_uncertainty": 0.1, "si_upper_uncertainty": 0.3, "si_uncertainty": None},
        ),
        ("qudt:relativeStandardUncertainty 0.01", {"si_uncertainty": None}),
        (
            "qudt:relativeStandardUncertainty 0.01 ; qudt:isDeltaQuantity true",
            {"si_uncertainty": 0.2},
        ),
        ("qudt:standardUncertainty -1", {"si_uncertainty": None}),
        ("qudt:lowerBound 19 ; qudt:upperBound 21", {"si_minimum": 292.15, "si_maximum": 294.15}),
    ],
)
def test_an_uncertainty_takes_no_offset(turtle, said, expected):
    (row,) = sikb.normalize(
        turtle(f"ex:m qudt:value 20 ; qudt:unit qunit:DEG_C ; {said} .")
    ).to_dicts()
    assert {key: row[key] for key in expected} == expected


def test_what_annotate_writes_of_uncertainties_is_read(tmp_path):
    table, output = tmp_path / "table.csv", tmp_path / "table.ttl"
    table.write_text("air (°F),mass (g)\n72.5 ± 0.9,1.0023(4)\n", encoding="utf-8")
    sikb.annotate(table, output)
    assert sikb.validate(output, strict=True).conforms
    assert sikb.normalize(output).select(
        "si_value", "si_uncertainty", "uncertainty_type"
    ).rows() == [
        (295.65, 0.5, "unspecified"),
        (0.0010023, 4e-7, "standard"),
    ]


def test_nothing_is_dropped_in_silence(cli, turtle, tmp_path):
    path = turtle("""
        ex:unknown qudt:value 1 ; qudt:hasUnit ex:grob .
        ex:twoUnits qudt:value 1 ; qudt:hasUnit qunit:M, qunit:FT .
        ex:text qudt:value "4,7" ; qudt:hasUnit qunit:M .
        ex:huge qudt:value 1e308 ; qudt:hasUnit qunit:KiloM .
        ex:formula schema:value 1 ; schema:unitText "=1+1" .
        ex:cold qudt:value -999 ; qudt:hasUnit qunit:DEG_C .
        ex:other ex:reading 5 .""")
    run = cli("normalize", path)
    rows = list(csv.DictReader(io.StringIO(run.out)))
    assert [row["si_value"] for row in rows] == [""] * 5 + ["-725.85"]
    assert all(row["note"] for row in rows) and rows[4]["unit"] == "'=1+1"
    for name in ("unknown", "twoUnits", "text", "huge", "formula", "cold", "other"):
        assert f"https://example.org/{name}" in run.err
    output = tmp_path / "out.csv"
    assert cli("normalize", path, "--strict", "-o", output).status == 1
    assert not output.exists()


def test_observations_that_share_a_result_have_a_row_each(turtle):
    text = """ex:r qudt:value 1 ; qudt:hasUnit qunit:M .
        ex:a sosa:hasResult ex:r ; sosa:resultTime "1" .
        ex:b sosa:hasResult ex:r ; sosa:resultTime "2" ."""
    assert sikb.normalize(turtle(text))["time"].to_list() == ["1", "2"]


@pytest.mark.parametrize("ending", ["ttl", "nt.gz", "jsonld", "trig"])
def test_added_triples_keep_the_input_validate_and_are_added_once(cli, turtle, tmp_path, ending):
    def triples(path):
        content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        syntax = ox.RdfFormat.from_extension(path.name.split(".")[1])
        return [quad.triple for quad in ox.parse(content, syntax)]

    source, once, twice = turtle(MIXED), tmp_path / f"once.{ending}", tmp_path / f"twice.{ending}"
    assert cli("normalize", source, "-o", once).out.endswith("8 measurements, 6 in the SI\n")
    assert {t for t in triples(source) if "_:" not in str(t)} < set(triples(once))
    values = [float(t.object.value) for t in triples(once) if t.predicate.value == SIKB.siValue]
    assert sorted(values) == [1e-6, 0.5, 0.6096, 5.0, 295.65, 3e6]
    report = sikb.validate(once, strict=True)
    assert report.conforms and report.measurements == 8
    sikb.normalize(once, output=twice)
    assert len(triples(twice)) == len(triples(once))


def test_parquet_and_an_rdflib_graph(turtle, tmp_path):
    frame = sikb.normalize(rdflib.Graph().parse(turtle(MIXED)), output=tmp_path / "out.parquet")
    assert frame.height == 8 and pl.read_parquet(tmp_path / "out.parquet").equals(frame)


def test_no_measurements_give_an_empty_table_and_a_warning(turtle):
    with pytest.warns(UserWarning, match="no measurement"):
        frame = sikb.normalize(turtle("ex:a ex:b ex:c ."))
    assert frame.height == 0 and frame.schema["si_value"] == pl.Float64


def test_a_table_stays_a_table(cli, tmp_path):
    table = tmp_path / "table.txt"
    table.write_text("site,air (°F),wind (km/h)\nroof,72.5,90\n", encoding="utf-8")
    assert sikb.normalize(table).rows() == [("roof", 295.65, 25.0)]
    assert cli("normalize", table, "--to", "°C").out.splitlines()[1].startswith("roof,22.5,25")


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["data.ttl", "-o", "data.ttl"], "never overwritten"),
        (["data.ttl", "-o", "out.xyz"], "--format"),
        (["data.ttl", "--to", "K"], "--to is for a table"),
        (["data.ttl", "--missing", "-999"], "--missing is for a table"),
        (["data.ttl", "table.csv"], "by itself"),
        (["table.csv", "-o", "out.ttl"], "annotate it"),
        (["absent.ttl"], "absent.ttl"),
    ],
)
def test_wrong_usage(cli, turtle, tmp_path, monkeypatch, arguments, complaint):
    turtle(MIXED)
    monkeypatch.chdir(tmp_path)
    run = cli("normalize", *arguments)
    assert run.status == 2 and complaint in run.err


def test_one_fault_is_told_apart_where_a_value_was_converted_and_where_not(cli, turtle):
    text = """ex:a qudt:value 1 ; qudt:hasUnit qunit:M ; qudt:standardUncertainty -1 .
        ex:b qudt:value 1 ; qudt:hasUnit unit:decibel ; qudt:standardUncertainty -1 ."""
    notices = cli("normalize", turtle(text)).err
    assert "1 measurement converted as written (https://example.org/a)" in notices
    assert "1 measurement with no SI value (https://example.org/b)" in notices
