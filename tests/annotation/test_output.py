"""The RDF, the CSVW metadata and the plan, and that stored ones can still be read."""

import csv
import io
import json
from pathlib import Path

import csvw
import pytest
import rdflib
from rdflib import RDF, RDFS, SOSA, XSD, Literal, URIRef

import sikb

ROOT = Path(__file__).parents[2]
STORED = ROOT / "tests" / "stored"
QUDT = rdflib.Namespace("http://qudt.org/schema/qudt/")
UNIT = rdflib.Namespace("https://w3id.org/sikb/unit/")
AWKWARD = 'a "b" \\ <c> .\n\t\u2028\x01 é 😀 ~%20.'
MIXED = io.StringIO()
csv.writer(MIXED).writerows(
    [
        ["when", f"note {AWKWARD}", "id", "n", "pH", "h (J s)", "Level (dB)", "v (km/h)"],
        ["2024-02-01 10:00", AWKWARD, "007", "1", "7.20", "6.62607015e-34", "3", "1.50"],
        ["", "", "008", "2", "", "", "4", "2"],
    ]
)
EXAMPLES = {
    "roof-station.csv": {"feature": "Site"},
    "airfield-logger.dat": {"units": {"AirT": "°F"}, "missing": -9999},
    "water-samples.csv": {"feature": "Sample"},
    "heating-run.txt": {"differences": "ΔT"},
}


def observations(graph):
    return set(graph.subjects(RDF.type, SOSA.Observation))


@pytest.mark.parametrize("base", [None, "https://example.org/d", "https://example.org/d#"])
def test_every_format_gives_the_same_graph(table, tmp_path, base):
    annotation = sikb.annotate(table(MIXED.getvalue(), "a b#é.csv"), feature="@2", base=base)
    graphs = []
    for ending in ("nt", "ttl", "jsonld"):
        annotation.write(tmp_path / f"out.{ending}")
        graphs.append(set(rdflib.Graph().parse(tmp_path / f"out.{ending}")))
    assert graphs[0] == graphs[1] == graphs[2]
    assert len(graphs[0]) == len(annotation.graph())
    assert sum(value == SOSA.Observation for _, _, value in graphs[0]) == 5
    assert (RDFS.label, Literal(AWKWARD)) in {triple[1:] for triple in graphs[0]}


def test_literals_are_typed_and_keep_their_digits(table):
    annotation = sikb.annotate(table(MIXED.getvalue()))
    graph, row = annotation.graph(), URIRef(annotation.iri + "#row-1")
    cells = [graph.value(row, URIRef(f"{annotation.iri}#column-{n}")) for n in range(1, 6)]
    assert [(str(cell), cell.datatype) for cell in cells] == [
        ("2024-02-01T10:00:00", XSD.dateTime),
        (AWKWARD, None),
        ("007", None),
        ("1", XSD.integer),
        ("7.20", XSD.double),
    ]
    assert {"6.62607015e-34", "1.50"} < set(map(str, graph.objects(None, QUDT.value)))
    assert (UNIT["kilometre.hour-1"], RDF.type, QUDT.Unit) in graph


def test_iris_follow_the_name_and_the_cells(table):
    text = "n,x (m)\na,1\n"
    iri = sikb.annotate(table(text)).iri
    assert sikb.annotate(table(text.replace(",", ";").encode("utf-16"), "b/table.txt")).iri == iri
    assert sikb.annotate(table(text, "other.csv")).iri != iri
    assert sikb.annotate(table(text.replace("1", "2"))).iri != iri


@pytest.mark.parametrize(
    "vocabulary, iri",
    [
        ("qudt", "http://qudt.org/vocab/unit/DEG_C"),
        ("om", "http://www.ontology-of-units-of-measure.org/resource/om-2/degreeCelsius"),
        ("bipm", "https://si-digital-framework.org/SI/units/degreeCelsius"),
    ],
)
def test_a_peers_iris_where_they_exist(observe, vocabulary, iri):
    found = observe("T (°C),x (ft7/mol)\n1,2\n", vocabulary=vocabulary)
    assert [o.unit for o in found] == [iri, "foot7.mole-1"]


@pytest.mark.parametrize("vocabulary", [None, "qudt", "om", "bipm"])
def test_the_output_passes_validation(tmp_path, table, vocabulary):
    sources = {ROOT / "examples" / name: options for name, options in EXAMPLES.items()}
    sources[table(MIXED.getvalue())] = {}
    sources[table("ΔT (°F),T (°C),Torque (kN m)\n-500,-273.14,1\n", "edge.csv")] = {
        "differences": "@1"
    }
    for path, options in sources.items():
        sikb.annotate(path, tmp_path / f"{path.stem}.ttl", vocabulary=vocabulary, **options)
    report = sikb.validate(*sorted(tmp_path.glob("*.ttl")))
    assert report.conforms, str(report)


@pytest.mark.parametrize("ending", ["nt", "ttl", "jsonld"])
def test_several_tables_in_one_file(cli, table, tmp_path, ending):
    paths = [table(f"x (m)\n{n}\n", f"{n}/table.csv") for n in (1, 2)]
    output = tmp_path / f"all.{ending}"
    assert cli("annotate", *paths, "-o", output, "--base", "https://example.org/").status == 0
    assert len(observations(rdflib.Graph().parse(output))) == 2


def described(metadata):
    """The values and units that an independent processor finds through the metadata."""
    processor = csvw.CSVW(str(metadata), validate=True)
    assert processor.is_valid, processor.warnings
    (found,) = processor.tables
    by_property = {QUDT.value: {}, QUDT.hasUnit: {}}
    for number, row in enumerate(found.iterdicts(), 1):
        for column in found.tableSchema.columns:
            if (objects := by_property.get(URIRef(column.propertyUrl.uri))) is not None:
                value = column.valueUrl.uri if column.virtual else row[column.name]
                objects[column.aboutUrl.expand(_row=number)] = value
    values, units = by_property.values()
    return [(float(value), units[result]) for result, value in values.items() if value is not None]


@pytest.mark.parametrize(
    "content",
    [
        "site,Mass (g)\na,1234.5\nb,NA\n",
        "Title\n\nsite;Mass\n;g\nà;1.234,5\nb;\n".encode("cp1252"),
        "#site\tMass (g)\t\na\t1234.5\t\n".encode("utf-16"),
        "site,Mass (g)\na,1234.5\n".encode("utf-8-sig"),
    ],
)
def test_csvw(cli, table, content):
    path = table(content)
    before = path.read_bytes()
    assert cli("annotate", path, "--csvw").status == 0
    metadata = path.with_name("table.csv-metadata.json")
    assert described(metadata) == [(1234.5, str(UNIT.gram))]
    columns = json.loads(metadata.read_text("utf-8"))["tableSchema"]["columns"]
    unit = columns[1]["http://purl.org/linked-data/sdmx/2009/attribute#unitMeasure"]
    assert (unit, path.read_bytes()) == ({"@id": str(UNIT.gram)}, before)


@pytest.mark.parametrize(
    "text", ["x/m y/m\n1 2\n", "v,unit\n1,m\n2,kg\n", "n,x (m)\na,1\nTotal,1\n", "x (m)\n1 m\n"]
)
def test_what_csvw_cannot_describe(cli, table, text):
    run = cli("annotate", table(text), "--csvw")
    assert run.status == 2
    assert "CSVW cannot describe" in run.err


def test_a_plan_writes_nothing_and_has_the_agreed_keys(cli, table, tmp_path):
    path = table("v (km/h),T (C),n\n1,2,3\n")
    run = cli("annotate", path, "--plan", "--json", "-o", tmp_path / "out.ttl")
    columns = json.loads(run.out)["columns"]
    assert (run.status, list(tmp_path.iterdir())) == (0, [path])
    assert [(c["header"], c["verdict"], bool(c["notices"])) for c in columns] == [
        ("v (km/h)", "unit", False),
        ("T (C)", "ambiguous", True),
        ("n", "none", False),
    ]
    assert [c["unit"] and c["unit"]["exact_factor"] for c in columns] == ["5/18", None, None]


def test_a_plan_is_saved_edited_and_used_on_the_next_file(table, tmp_path, observe):
    saved = tmp_path / "plan.json"
    first = "day,T (C),x,v\n,,,m/s\n13/01/2024,1,2,3\n"
    sikb.annotate(table(first), missing=-1).save_plan(saved)
    plan = json.loads(saved.read_text("utf-8"))
    plan["columns"][1]["unit"], plan["columns"][2]["unit"] = "degC", "mm"
    saved.write_text(json.dumps(plan))
    following = "Title\nday,x,T (C),v\n,,,km/h\n01/02/2024,-1,5,36\n"
    assert [(o.si, o.time) for o in observe(following, use_plan=saved)] == [
        (278.15, "2024-02-01"),
        (10, "2024-02-01"),
    ]
    assert observe(first, use_plan=saved, units={"x": "km"})[1].si == 2000


@pytest.mark.parametrize(
    "edit, message",
    [
        (lambda plan: plan.update(version=2), "Upgrade"),
        (lambda plan: plan.pop("columns"), "lacks the key 'columns'"),
        (lambda plan: plan["settings"].update(mising=[]), "no setting 'mising'"),
        (lambda plan: plan["settings"].update(missing=5), "list of texts"),
        (lambda plan: plan["columns"][0].update(unit=5), "wrong type"),
        (lambda plan: plan["columns"][0]["unit"].update(symbol="km"), "the symbol km"),
        (lambda plan: plan["columns"][0].update(property="a b"), "full IRI"),
        (lambda plan: plan["columns"][0].update(header="y"), "none of the plan's columns"),
    ],
)
def test_a_faulty_plan(table, edit, message):
    path = table("x (m)\n1\n")
    plan = sikb.annotate(path).to_json()
    edit(plan)
    with pytest.raises(sikb.InputError, match=message):
        sikb.annotate(path, use_plan=table(json.dumps(plan), "plan.json"))


@pytest.mark.parametrize("name, count", [("bath", 5), ("oven", 7)])
def test_a_stored_plan_still_gives_the_stored_annotation(name, count):
    """The oven is a series with uncertainties."""
    graph = sikb.annotate(STORED / f"{name}.csv", use_plan=STORED / f"{name}.plan.json").graph()
    again = rdflib.Graph().parse(data=graph.serialize(format="nt"), format="nt")
    stored = rdflib.Graph().parse(STORED / f"{name}.ttl")
    assert len(observations(stored)) == count
    assert not {triple for triple in stored if triple[0] not in UNIT} - set(again)
    assert sikb.validate(STORED / f"{name}.ttl").conforms


def test_the_stored_metadata_are_still_read():
    found = described(STORED / "bath.csv-metadata.json")
    assert (20.5, str(UNIT.degreeCelsius)) in found
    assert all(sikb.unit(iri) for _, iri in found)
