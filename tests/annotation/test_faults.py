"""Many tables, and what goes wrong around a run."""

import os
import resource
import signal
import socket
import subprocess
import sys

import pytest

import sikb
from sikb.annotation import batch

COMMAND = [sys.executable, "-m", "sikb", "annotate"]
LONG = "a (m),b (m),c (m)\n" + "1.5,2.5,3.5\n" * 2000  # Its RDF is several mebibytes.
# The command, held up once it has written some rows, so that it cannot end before it is stopped.
HELD = """
import contextlib, sys, time
from sikb import cli
from sikb.annotation import result

def hold(rows):
    print("held", flush=True)
    for _ in range(30_000):
        time.sleep(0.01)

result.progress_bar = lambda _, verb, *__: contextlib.nullcontext(hold if verb == "writing" else id)
sys.exit(cli.console())
"""


def names(directory):
    return sorted(path.name for path in directory.iterdir())


@pytest.fixture
def tables(table):
    texts = {"a.csv": "x (m)\n1\n", "b.csv": "x (C)\n1\n", "c.csv": "x (km)\n2\n"}
    return [table(text, name) for name, text in texts.items()]


def check_batch(run, directory):
    assert run.status == 1
    assert "b.csv was not annotated" in run.err
    assert "1 of 3 tables" in run.err
    assert names(directory) == ["a.ttl", "c.ttl"]
    assert 'sikb:siValue "2000.0"' in (directory / "c.ttl").read_text("utf-8")


@pytest.mark.parametrize("options", [[], ["--jobs", "2"]])
def test_one_bad_table_does_not_stop_the_others(cli, tables, tmp_path, options):
    check_batch(cli("annotate", *tables, "-o", tmp_path / "out", *options), tmp_path / "out")


def test_on_a_dask_cluster(cli, tables, tmp_path):
    from distributed import LocalCluster

    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster:
        run = cli(
            "annotate", *tables, "-o", tmp_path / "out", "--scheduler", cluster.scheduler_address
        )
    check_batch(run, tmp_path / "out")


def test_a_scheduler_that_is_down(cli, tables, monkeypatch):
    monkeypatch.setattr(batch, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        run = cli("annotate", *tables, "--scheduler", f"tcp://127.0.0.1:{unused.getsockname()[1]}")
    assert run.status == 2
    assert "cannot reach" in run.err


def test_one_bad_table_leaves_a_joint_output_as_it_was(cli, tables, table):
    output = table("old", "out.ttl")
    assert cli("annotate", *tables, "-o", output).status == 1
    assert output.read_text() == "old"


def test_two_tables_never_share_an_output(cli, table, tmp_path):
    paths = [table("x (m)\n1\n", f"{folder}/t.csv") for folder in "ab"]
    assert "would both be written" in cli("annotate", *paths, "-o", tmp_path).err


def test_an_input_is_never_overwritten(cli, table, tmp_path):
    path, link = table("x (m)\n1\n", "table.ttl"), tmp_path / "link.nt"
    link.symlink_to(path)
    for options in (
        ["-o", path],
        ["-o", link],
        ["-o", tmp_path],
        ["--save-plan", path],
        ["--csvw", "-o", link],
    ):
        assert "never overwritten" in cli("annotate", path, *options).err
    with pytest.raises(sikb.InputError, match="never overwritten"):
        sikb.annotate(path, link)
    assert path.read_text() == "x (m)\n1\n"


@pytest.mark.parametrize("size, limit", [(100_001, "cell"), (200_000, "cell"), (3_000_000, "line")])
def test_an_oversized_cell(cli, table, size, limit):
    run = cli("annotate", table(f"n,x (m)\na,1\n{'b' * size},2\n"))
    assert run.status == 2
    assert f"a {limit} is limited" in run.err
    assert f"{'row' if limit == 'cell' else 'line'} 3" in run.err


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT, signal.SIGTERM])
def test_a_run_that_is_stopped_while_it_writes(table, tmp_path, stop):
    path, output = table(LONG), table("old", "out.nt")
    with subprocess.Popen(
        [sys.executable, "-c", HELD, "annotate", path, "-o", output],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout.readline() == b"held\n"
        written = [part.stat().st_size for part in tmp_path.glob(".*.part")]
        process.send_signal(stop)
        error = process.stderr.read()
    assert any(written) and output.read_text() == "old"
    if stop == signal.SIGINT:
        assert (process.returncode, error) == (130, b"sikb: interrupted.\n")
        assert names(tmp_path) == ["out.nt", "table.csv"]


def test_a_disk_that_fills_up(table, tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2**20, 2**20))

    path, output = table(LONG), table("old", "out.nt")
    run = subprocess.run([*COMMAND, path, "-o", output], capture_output=True, preexec_fn=small_disk)
    assert run.returncode == 2
    assert run.stderr.startswith(b"sikb: cannot write")
    assert (output.read_text(), names(tmp_path)) == ("old", ["out.nt", "table.csv"])


def test_a_closed_pipe(table):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, table(LONG)], **pipes) as process:
        assert process.stdout.read(7) == b"@prefix"
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


def test_progress_is_shown_on_a_terminal_that_is_not_utf8(table):
    import fcntl
    import struct
    import termios

    ours, theirs = os.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    run = subprocess.run(
        [*COMMAND, table("T (°C)\n1\n")], stdout=subprocess.PIPE, stderr=theirs, env=environment
    )
    shown = os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert b"writing" in shown
    assert 'sikb:symbol "°C"'.encode() in run.stdout
