"""The compiled graph is a cache: whatever state it is in, the answers stay right."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from graphs import compiled_graph
from small_ontology import small_ontology

import sikb
from sikb.graph import cache
from sikb.rdf.ns import PREFIXES, SIKB, UNIT

SMOOT = """
@prefix sikb: <https://w3id.org/sikb/ontology#> .
@prefix unit: <https://w3id.org/sikb/unit/> .
unit:smoot a sikb:NonSIUnit ; sikb:symbol "smt" ; sikb:takesPrefixes true ;
    <http://www.w3.org/2004/02/skos/core#prefLabel> "smoot"@en ;
    sikb:definedAs unit:metre ; sikb:multiplier "%s" .
"""


@pytest.fixture
def small(tmp_path, monkeypatch):
    return small_ontology(tmp_path, monkeypatch)


def kilometre(ontology):
    return compiled_graph(ontology).facts.text(UNIT.kilometre, SIKB.exactFactor)


def test_a_unit_added_in_turtle_needs_no_other_edit(small):
    for multiplier, expected in (("1.7018", 1701.8), ("2", 2000)):
        (small / "smoot.ttl").write_text(SMOOT % multiplier)
        kb = sikb.load(small)
        assert kb.convert("1 ksmt/s", "m/s").value == expected
        assert kb.unit("millismoots").symbol == "msmt"


def test_a_second_run_reads_the_cache(small, monkeypatch):
    assert kilometre(small) == "1000"
    monkeypatch.setattr(
        "sikb.graph.derive.compile_modules", lambda _: pytest.fail("compiled again")
    )
    assert kilometre(small) == "1000"


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[: len(b) // 2], lambda b: b.replace(b"1000", b"9999")]
)
def test_a_corrupt_cache_is_rebuilt(small, tmp_path, damage):
    turtle = compiled_graph(small).turtle
    files = list((tmp_path / "cache").iterdir())
    assert len(files) == 2
    for path in files:
        path.write_bytes(damage(path.read_bytes()))
    assert kilometre(small) == "1000"
    assert compiled_graph(small).turtle == turtle


def test_works_where_no_cache_can_be_written(small, tmp_path, monkeypatch):
    (tmp_path / "file").write_text("in the way")
    monkeypatch.setenv("SIKB_CACHE_DIR", str(tmp_path / "file" / "cache"))
    assert kilometre(small) == "1000"


def test_pruning_spares_other_files(small, tmp_path):
    folder = tmp_path / "cache"
    folder.mkdir()
    for name in ["notes.txt", *(f"sikb-{n:032x}.facts" for n in range(20))]:
        (folder / name).write_text("old")
        os.utime(folder / name, (0, 0))
    kilometre(small)
    assert (folder / "notes.txt").exists()
    assert len(list(folder.glob("sikb-*"))) == 8


def test_pruning_spares_a_graph_that_is_in_use(small, tmp_path):
    kilometre(small)
    (ours,) = (tmp_path / "cache").iterdir()
    os.utime(ours, (0, 0))
    kilometre(small)
    for number in range(9):
        (other := ours.with_name(f"sikb-{number:032x}.facts")).write_text("older")
        os.utime(other, (1, 1))
    cache.write(f"{9:032x}.facts", b"new")
    assert ours.exists() and len(list(ours.parent.iterdir())) == 8


def test_first_runs_at_once_agree_whatever_the_hash_seed(small, tmp_path):
    code = "import sys, sikb; sys.stdout.buffer.write(sikb.load(sys.argv[1])._compiled.turtle)"
    runs = [
        subprocess.Popen(
            [sys.executable, "-c", code, small],
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed in "123"
    ]
    outputs = {run.communicate()[0] for run in runs}
    assert [run.returncode for run in runs] == [0, 0, 0]
    assert outputs == {compiled_graph(small).turtle}
    assert sorted(p.suffix for p in (tmp_path / "cache").iterdir()) == [".facts", ".turtle"]


def test_a_syntax_error_names_the_module_and_line(small):
    (small / "broken.ttl").write_text("\n\n<a:b> <a:c> .\n")
    with pytest.raises(sikb.InputError, match=r"broken\.ttl.*line 3"):
        sikb.load(small).unit("m")


def test_an_empty_directory_is_refused(tmp_path):
    with pytest.raises(sikb.InputError, match="no Turtle files"):
        sikb.load(tmp_path)


EDIT_AFTER_IMPORT = """
import pathlib, sys, sikb
kb = sikb.load(sys.argv[1])
import sikb.graph.derive
path = pathlib.Path(sikb.__file__).parent / sys.argv[2]
path.write_text(path.read_text() + "# edited")
kb.unit("m")
"""


@pytest.mark.parametrize("module", ["graph/derive/units.py", "model/naming.py", "rdf/facts.py"])
def test_the_key_is_that_of_the_code_that_ran(small, tmp_path, module):
    code = shutil.copytree(Path(sikb.__file__).parent, tmp_path / "code" / "sikb")

    def run(script):
        command = [sys.executable, "-c", script, small, module]
        environment = os.environ | {"PYTHONPATH": str(code.parent)}
        return subprocess.run(command, env=environment, check=True, capture_output=True).stdout

    key = "import sys, sikb; print(sikb.load(sys.argv[1])._compiled.key)"
    before = run(key)
    run(EDIT_AFTER_IMPORT)
    assert not list((tmp_path / "cache").glob("sikb-*"))
    assert run(key) != before


def test_a_damaged_store_is_rebuilt(small, tmp_path):
    ask = 'ASK { unit:kilometre sikb:exactFactor "1000" }'
    assert compiled_graph(small).saved_store().query(ask, prefixes=PREFIXES)
    for path in (tmp_path / "cache").glob("*.store*/*.sst"):
        path.write_bytes(bytes(path.stat().st_size))
    assert compiled_graph(small).saved_store().query(ask, prefixes=PREFIXES)
