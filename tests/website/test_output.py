"""A build harms nothing that it did not write, whatever happens to it."""

import errno
import os
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

from sikb.errors import OutputError
from sikb.website.output import open_output
from sikb.website.parallel import in_parallel

FIRST = {"index.html": b"one", "unit/old.html": b"old", "unit/same.html": b"same"}
SECOND = {"index.html": b"two", "unit/new.html": b"new", "unit/same.html": b"same"}


def build(folder, files):
    with open_output(folder) as output:
        output.commit({path: output.stage(path, data) for path, data in files.items()})


def contents(folder):
    files = (
        path for path in folder.rglob("*") if path.is_file() and ".sikb-build" not in path.parts
    )
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_a_rebuild_replaces_and_removes_only_its_own_files(tmp_path):
    build(tmp_path, FIRST)
    (tmp_path / "unit/notes.txt").write_bytes(b"mine")
    untouched = (tmp_path / "unit/same.html").stat().st_ino
    build(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND | {"unit/notes.txt": b"mine"}
    assert (tmp_path / "unit/same.html").stat().st_ino == untouched


def test_an_edited_page_that_the_site_no_longer_has_is_kept(tmp_path):
    build(tmp_path, FIRST)
    (tmp_path / "unit/old.html").write_bytes(b"edited")
    build(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND | {"unit/old.html": b"edited"}


@pytest.mark.parametrize(
    ("path", "cause"),
    [("index.html", "was changed after the last build"), ("unit/new.html", "is not sikb's")],
)
def test_a_file_in_the_way_stops_the_build(tmp_path, path, cause):
    build(tmp_path, FIRST)
    (tmp_path / path).write_bytes(b"mine")
    with pytest.raises(OutputError, match=f"{path} {cause}.*Move it"):
        build(tmp_path, SECOND)
    assert contents(tmp_path) == FIRST | {path: b"mine"}


def test_a_link_a_folder_or_a_file_in_place_of_a_folder_is_left_alone(tmp_path):
    for name, make in {
        "link": lambda folder: (folder / "index.html").symlink_to(tmp_path / "elsewhere"),
        "folder": lambda folder: (folder / "index.html").mkdir(),
        "file": lambda folder: (folder / "unit").touch(),
    }.items():
        (folder := tmp_path / name).mkdir()
        make(folder)
        with pytest.raises(OutputError, match="Move it"):
            build(folder, FIRST)
        assert len(list(folder.iterdir())) == 2


@pytest.mark.parametrize("manifest", [b"{", b"[]", b'{"index.html": 3}'])
def test_with_a_damaged_manifest_no_file_is_taken_for_ours(tmp_path, manifest):
    build(tmp_path, FIRST)
    (tmp_path / ".sikb-build/manifest.json").write_bytes(manifest)
    with pytest.raises(OutputError):
        build(tmp_path, SECOND)
    assert contents(tmp_path) == FIRST


def test_a_manifest_cannot_reach_outside_the_folder(tmp_path):
    build(tmp_path / "site", FIRST)
    (tmp_path / "old.html").write_bytes(b"old")
    manifest = tmp_path / "site/.sikb-build/manifest.json"
    manifest.write_text(manifest.read_text().replace("unit/old", "../old"))
    build(tmp_path / "site", SECOND)
    assert (tmp_path / "old.html").exists()


def test_a_full_disk_leaves_the_previous_site(tmp_path, monkeypatch):
    build(tmp_path, FIRST)
    room = iter([open])

    def open_until_full(*arguments):
        for real_open in room:
            return real_open(*arguments)
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr("sikb.website.output.open", open_until_full, raising=False)
    with pytest.raises(OutputError, match="No space left"):
        build(tmp_path, SECOND)
    assert contents(tmp_path) == FIRST
    assert not list(tmp_path.glob(".sikb-build/staging*"))


KILLED = f"""
import os, sys
from pathlib import Path
from sikb.website.output import open_output

replace = os.replace
os.replace = lambda a, b: os._exit(9) if Path(b).name == "new.html" else replace(a, b)
with open_output(Path(sys.argv[1])) as output:
    output.commit({{path: output.stage(path, data) for path, data in {SECOND!r}.items()}})
"""


def test_the_next_build_mends_a_killed_one(tmp_path):
    build(tmp_path, FIRST)
    assert subprocess.run([sys.executable, "-c", KILLED, tmp_path]).returncode == 9
    assert contents(tmp_path) == FIRST | {"index.html": b"two"}
    build(tmp_path, {"index.html": b"three"})
    assert contents(tmp_path) == {"index.html": b"three"}
    assert not list(tmp_path.glob(".sikb-build/staging*"))


def test_two_builds_do_not_share_a_folder(tmp_path):
    with open_output(tmp_path), pytest.raises(OutputError, match="another build is writing"):
        build(tmp_path, FIRST)


def test_tasks_give_their_results_in_order():
    assert list(in_parallel([partial(pow, n, 2) for n in range(5)])) == [0, 1, 4, 9, 16]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--base-url", "example.org"], "Write it like https://example.org/si/"),
        (["--base-url", "https://example.org/?a=b"], "not the address of a folder"),
        (["--official-text", "absent.ttl"], "absent.ttl"),
        (["-o", "taken"], "taken"),
    ],
)
def test_bad_arguments_are_named(cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    Path("taken").write_bytes(b"mine")
    run = cli("build", *arguments)
    assert (run.status, run.out) == (2, "")
    assert message in run.err
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]
