"""Runs the benchmarks that are named, or all of them, and prints a Markdown table."""

import compileall
import os
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks import annotating, arrays, checking, functions, querying, serving, units, validating
from benchmarks.measure import ROOT, SIKB, once, row

BENCHMARKS = {
    "query": querying.run,
    "functions": functions.run,
    "units": units.run,
    "arrays": arrays.run,
    "check": checking.run,
    "annotate": annotating.run,
    "validate": validating.run,
    "serve": serving.run,
}

chosen = sys.argv[1:] or list(BENCHMARKS)
if unknown := set(chosen) - set(BENCHMARKS):
    sys.exit(f"No benchmark is called {', '.join(unknown)}. Choose from {', '.join(BENCHMARKS)}.")
compileall.compile_dir(ROOT / "src", quiet=1)  # As pip does for a wheel, and did for the peers.
print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
row("Work", "sikb", "Against", "Its result", "Ratio", "Target")
row(*["---"] * 6)
with tempfile.TemporaryDirectory() as directory:
    os.environ["SIKB_CACHE_DIR"] = str(Path(directory, "cache"))
    once([*SIKB, "query", "base-units"])
    for name in chosen:
        with tempfile.TemporaryDirectory(dir=directory) as work:
            BENCHMARKS[name](Path(work))
