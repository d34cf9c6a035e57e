"""Growing logs, packed and converted output, kinds, users' units, and the result in Python."""

import gzip
import io
import multiprocessing
import pickle

import polars as pl
import pyoxigraph
import pytest
from rdflib import RDF, SOSA

import sikb
from sikb.rdf.ns import local_name

LOG = "time,T (°C)\n2024-01-01T00:00Z,20.1\n2024-01-01T00:00Z,20.1\n"


def test_a_series_gives_each_reading_once(table):
    def readings(text, name, series="roof"):
        graph = sikb.annotate(table(text, name), series=series).graph()
        return set(graph.subjects(RDF.type, SOSA.Observation))

    yesterday, newest = readings(LOG, "a.csv"), "2024-01-01T01:00Z,20.3\n"
    today = readings(LOG + newest, "b.csv")
    assert len(yesterday) == 2 and yesterday < today and len(today) == 3
    assert readings("time,T (°C)\n" + newest, "rotated.csv") == today - yesterday
    assert not yesterday & readings(LOG, "a.csv", "cellar")
    assert not yesterday & readings(LOG.replace("°C", "°F"), "a.csv")


@pytest.mark.parametrize("ending", ["nt", "ttl"])
def test_packed_output(table, tmp_path, ending):
    annotation = sikb.annotate(table(LOG), tmp_path / f"out.{ending}")
    annotation.write(tmp_path / f"out.{ending}.gz")
    packed = (tmp_path / f"out.{ending}.gz").read_bytes()
    assert gzip.decompress(packed) == (tmp_path / f"out.{ending}").read_bytes()


def test_merged_json_ld_is_in_the_default_graph(cli, table, tmp_path):
    paths = [table(LOG, name) for name in ("a.csv", "b.csv")]
    quads = []
    for name in ("all.jsonld", "all.ttl"):
        cli("annotate", *paths, "-o", tmp_path / name, "--base", "https://example.org/d#")
        quads.append(set(pyoxigraph.parse(path=tmp_path / name)))
    assert quads[0] == quads[1] != set()
    assert "\\#" not in (tmp_path / "all.ttl").read_text("utf-8")


def test_the_table_in_other_units(table):
    text = "site,T (°F),u(T),p (hPa),L (dB),n\n=1+1,68,0.9,1000 ± 2,3,1\nb,NaN,,990,4,2\n"
    annotation = sikb.annotate(table(text))
    assert annotation.to_frame().to_dict(as_series=False) == {
        "site": ["=1+1", "b"],
        "T (K)": [293.15, None],
        "u(T) (K)": [0.5, None],
        "p (Pa)": [100000, 99000],
        "p uncertainty (Pa)": [200, None],
        "L (dB)": [3, 4],
        "n": [1, 2],
    }
    assert "stays in dB" in annotation.notices[-1]
    output = io.BytesIO()
    annotation.write_table(output, ["T=°C", "kPa"])
    assert output.getvalue().decode().splitlines()[:2] == [
        "site,T (°C),u(T) (°C),p (kPa),p uncertainty (kPa),L (dB),n",
        "'=1+1,20.0,0.5,100.0,0.2,3.0,1",
    ]
    for wrong in ({"T": "kg"}, "kg", {"site": "m"}):
        with pytest.raises(sikb.RefusalError):
            annotation.to_frame(wrong)


def test_no_text_becomes_a_formula(table):
    formulas, others = ["@A1", "-A1", "+1+1", "-2*SUM(A1)"], ["-1e-5", "-5 °C", "+01:00", "-"]
    output = io.BytesIO()
    frame = pl.DataFrame({"=note": formulas + others, "x (m)": 1})
    sikb.annotate(frame).write_table(output)
    written = [line.partition(",")[0] for line in output.getvalue().decode().splitlines()]
    assert written == ["'=note", *("'" + text for text in formulas), *others]


def test_a_plain_column_takes_its_offset_though_it_holds_text(table):
    annotation = sikb.annotate(table("n,x (m)\n1,1\n2,1\nsome,1\n"), scales={"n": "1+10"})
    assert annotation.to_frame()["n"].to_list() == ["11", "12", "some"]


def test_a_unit_column_is_converted_with_its_values(table):
    frame = sikb.annotate(table("v,err,unit\n20,0.5,°C\n3,0.1,km\n7,1,xtu\n")).to_frame()
    assert frame.rows() == [(293.15, 0.5, "K"), (3000, 100, "m"), (7, 1, "xtu")]


def test_a_kind_is_written_only_when_it_is_sure(table):
    headers = "Max water pressure (hPa),Boiler pressure (hPa),Weight (kg),Dose (Sv)"
    annotation = sikb.annotate(table(headers + "\n1,2,3,4\n"))
    sure, *others = annotation.columns
    assert local_name(sure.kind) == "pressure"
    assert [column.kind for column in others] == [None] * 3
    assert "pressure" in map(local_name, others[0].suggested_kinds)
    assert not annotation.notices


def test_a_unit_with_no_factor_and_one_that_is_unknown(table, observe):
    text = "Turbidity (NTU),Colour (XTU)\n5,7\n"
    assert [(o.value, o.si) for o in observe(text)] == [(5, None)]
    assert "'XTU' is no known unit" in sikb.annotate(table(text)).notices[0]


def test_a_solidus_is_read_as_its_neighbours_use_it(observe):
    assert [o.unit for o in observe("control/V,control/mA,Na/K\n1,2,3\n")] == [
        "volt",
        "milliampere",
    ]


def test_ucum(observe):
    text = "T ([degF]),q (C),v,unit\n32,2,5,10*3/uL\n"
    assert [o.si for o in observe(text, ucum=True)] == [273.15, 2, 5e12]
    with pytest.raises(sikb.RefusalError, match=r"no UCUM code.*=Cel"):
        observe("T (°C)\n1\n", ucum=True)


def test_users_units_spellings_and_assumptions(cli, table):
    mine = table(
        """@prefix sikb: <https://w3id.org/sikb/ontology#> .
        <https://example.org/u/plank> a sikb:NonSIUnit ; sikb:symbol "plank" ;
            sikb:headerSymbol "plnks" ;
            <http://www.w3.org/2004/02/skos/core#prefLabel> "plank"@en ;
            sikb:multiplier "1.7018" ; sikb:definedAs <https://w3id.org/sikb/unit/metre> .""",
        "mine.ttl",
    )
    path = table("v (plank/s),E (kcal),Span (PLNKS)\n10,1,2\n")
    assert sikb.annotate(path).columns[2].verdict == "none"
    run = cli("annotate", path, "--ontology", mine, "--assume", "cal=cal_th")
    assert all(f'siValue "{si}"' in run.out for si in ("17.018", "4184.0", "3.4036")), run.err
    store = pyoxigraph.Store()
    store.load(run.out, pyoxigraph.RdfFormat.TURTLE)
    assert store.query(
        """ASK { ?r <http://qudt.org/schema/qudt/hasUnit> ?u .
            ?u <https://w3id.org/sikb/ontology#factor> 1.7018e0
            FILTER STRSTARTS(STR(?u), "https://example.org/u/") }"""
    )


def test_an_annotation_pickles_and_shows_as_a_table(table):
    path = table("<b>,x (km)\na,1\n")
    annotation = sikb.annotate(path)
    path.unlink()
    assert set(pickle.loads(pickle.dumps(annotation)).graph()) == set(annotation.graph())
    assert "&lt;b&gt;" in annotation._repr_html_() and "kilometre" in annotation._repr_html_()


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_worker_fails_at_once(table):
    sikb.annotate(pl.DataFrame({"x (m)": [1]}))
    with multiprocessing.get_context("fork").Pool(1) as pool:
        waiting = pool.apply_async(sikb.annotate, [table(LOG)])
        with pytest.raises(sikb.InputError, match="spawn"):
            waiting.get(60)
