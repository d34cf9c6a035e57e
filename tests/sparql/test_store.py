import io
import sys
import tarfile
from pathlib import Path

import pyoxigraph as ox
import pytest
from small_ontology import small_ontology

import sikb
from sikb.errors import InputError, OutputError
from sikb.rdf import read
from sikb.rdf.convert import serialize
from sikb.rdf.ns import BASE, SIKB, SKOS, UNIT
from sikb.rdf.store import open_store

STORED = Path(__file__).parents[1] / "stored"


@pytest.fixture
def data(tmp_path):
    path = tmp_path / "a.trig"
    path.write_text("<urn:g> { <urn:a> <urn:p> 1 }")
    return path


@pytest.fixture
def home(tmp_path):
    return tmp_path / "new" / "store"


def values(home, *sources, graph=b""):
    with open_store(sources, graph=graph, directory=home) as store:
        return sorted(int(row[0].value) for row in store.query("SELECT ?o { ?s ?p ?o }"))


def databases(home):
    return [path.name for path in home.glob("sikb-data-*")]


def test_a_store_is_reused_until_something_changes(home, data):
    assert values(home, data) == [1]
    first = databases(home)
    assert values(home, data) == values(home) == [1]
    assert databases(home) == first
    data.write_text("<urn:a> <urn:p> 22 .")
    assert values(home) == [22]
    assert values(home, graph=b"<urn:k> <urn:p> 3 .") == [3, 22]
    (other := data.with_name("b.ttl")).write_text("<urn:a> <urn:p> 4 .")
    assert values(home, other) == [4]
    assert len(databases(home)) == 2


def test_a_store_outlives_its_files_and_its_graph(home, data):
    values(home, data)
    data.unlink()
    assert values(home) == [1]
    assert values(home, graph=b"<urn:k> <urn:p> 3 . <urn:a> <urn:p> 1 .") == [1, 3]
    assert values(home, graph=b"<urn:k> <urn:p> 4 .") == [1, 4]


def test_a_changed_file_beside_a_lost_one_is_refused(home, data):
    (other := data.with_name("b.ttl")).write_text("<urn:b> <urn:p> 4 .")
    values(home, data, other)
    data.unlink()
    other.write_text("<urn:b> <urn:p> 55 .")
    with pytest.raises(InputError, match=r"b\.ttl has changed, and .*a\.trig cannot be read"):
        values(home)
    other.unlink()
    assert values(home) == [1, 4]


def test_a_store_of_version_2_opens_whole_with_another_graph(tmp_path):
    with tarfile.open(STORED / "store-2.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    # It was written with 1 in its data, and 3 in its graph.
    assert values(tmp_path / "store", graph=b"<urn:k> <urn:p> 4 .") == [1, 4]


def test_a_store_of_a_later_version_is_left_alone(home, data):
    values(home, data)
    manifest, before = home / "sikb-store.json", databases(home)
    manifest.write_text(manifest.read_text().replace('"version": 2', '"version": 3'))
    with pytest.raises(InputError, match="later sikb"):
        values(home, data)
    assert databases(home) == before


def test_a_store_of_release_1_0_0_opens_whole_without_its_files(tmp_path, facts):
    with tarfile.open(STORED / "store-1.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    given = ox.Store()
    read.load_all(given, [STORED / "bath.ttl", STORED / "store-1-notes.trig"])

    def canonical(store):
        dataset = ox.Dataset(store)
        dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
        return set(dataset)

    with open_store([], directory=tmp_path / "store") as store:
        left = canonical(store)
    # What the data repeats of the old graph, such as a unit's symbol, comes back with the new one.
    repeated = canonical(given) - left
    assert left <= canonical(given)
    assert all(quad.subject.value.startswith(BASE) for quad in repeated)
    ours = {UNIT.metre, *(quad.subject.value for quad in repeated)}
    graph = serialize(triple for subject in ours for triple in facts.about(subject))
    with open_store([], graph=graph, directory=tmp_path / "store") as store:
        assert all(quad in store for quad in repeated)
        ask = f'ASK {{ <{UNIT}metre> <{SKOS.altLabel}> "our metre"@en ; <{SIKB.symbol}> "m" }}'
        assert store.query(ask)
        assert store.query("ASK { GRAPH <https://example.org/run> { ?s ?p 0.25 } }")


def test_standard_input_is_always_loaded(home, monkeypatch):
    for number in (1, 2):
        content = io.BytesIO(b"<urn:a> <urn:p> %d ." % number)
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(content))
        assert values(home, "-") == values(home) == [number]


def test_a_failed_load_leaves_the_last_good_store(home, data):
    values(home, data)
    (bad := data.with_name("bad.ttl")).write_text("<urn:a> <urn:p> 5 .\n<urn:a> oops")
    with pytest.raises(InputError, match=r"bad\.ttl, line 2, column 9"):
        values(home, bad)
    assert values(home) == [1]
    assert len(databases(home)) == 2


def test_what_a_killed_load_left_is_cleared_and_nothing_else(home, data):
    values(home, data)
    (home / "sikb-store.json").write_text("{")
    (home / "sikb-data-0123456789abcdef").mkdir()
    (home / "notes.txt").write_text("mine")
    assert values(home, data) == [1]
    assert len(databases(home)) == 2
    assert (home / "notes.txt").read_text() == "mine"


def test_readers_share_a_store_and_keep_a_load_out(home, data):
    with open_store([data], directory=home):
        assert values(home) == [1]
        data.write_text("<urn:a> <urn:p> 22 .")
        with pytest.raises(InputError, match="in use by another process"):
            values(home, data)
    assert values(home, data) == [22]


def test_a_damaged_store(home, data):
    values(home, data)
    for name in databases(home):
        (home / name / "CURRENT").write_text("nonsense")
    with pytest.raises(InputError, match="Delete it and load it again"):
        values(home)


def test_directories_that_cannot_be_a_store(home, data):
    with pytest.raises(InputError, match="holds other files"):
        values(data.parent, data)
    with pytest.raises(OutputError, match="Not a directory"):
        values(data, data)
    with pytest.raises(InputError, match="no store in"):
        values(home)
    assert list(data.parent.iterdir()) == [data]


def test_a_query_on_disk_sees_the_data_and_the_graph(home, data, tmp_path, monkeypatch):
    kb = sikb.load(small_ontology(tmp_path, monkeypatch))
    text = "SELECT ?o ?s { <urn:a> ?p ?o . unit:metre sikb:symbol ?s }"
    assert kb.query(text, data=data, store=home).rows == [{"o": 1, "s": "m"}]
    assert kb.query(text, store=home).rows == [{"o": 1, "s": "m"}]


def test_batches_lose_nothing_and_share_blank_nodes(home, data, monkeypatch):
    monkeypatch.setattr(read, "_BATCH", 2)
    data.write_text("<urn:g> { _:x <urn:p> 1, 2, 3, 4, 5 }")
    with open_store([data], directory=home) as store:
        (row,) = store.query("SELECT (SUM(?o) AS ?sum) { ?s ?p ?o } GROUP BY ?s")
        assert row["sum"].value == "15"
