"""Fixtures for every test. A folder's own fixtures are in that folder's conftest.py."""

import gc
import os
import shutil
from typing import NamedTuple

import pytest
from graphs import compiled_graph
from hypothesis import settings

from sikb import resources
from sikb.cli import main

gc.set_threshold(50_000)  # By default the collector walks the loaded graphs again and again.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(scope="session")
def facts():
    return compiled_graph().facts


@pytest.fixture
def cli(capsys):
    """Runs a command in this process."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture
def ontology_copy(tmp_path, monkeypatch):
    """A copy of the ontology to edit, with a cache of its own."""
    monkeypatch.setenv("SIKB_CACHE_DIR", str(tmp_path / "cache"))
    return shutil.copytree(resources.ONTOLOGY, tmp_path / "ontology")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI a skipped test is a failed one."""
    report = yield
    if report.skipped and os.environ.get("CI") == "true":
        report.outcome, report.longrepr = "failed", f"skipped in CI: {report.longrepr}"
    return report
