"""One built site for the whole session, and a browser to look at it."""

import os
import shutil
import subprocess
import sys

import pytest
from filelock import FileLock
from graphs import compiled_graph
from static_site import hosted

from sikb.website.assets import npm_package
from sikb.website.site import Site

BASE_URL = "https://example.org/si/"
_QUIET = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


def _missing(what):
    if os.environ.get("CI") == "true":
        pytest.fail(f"{what} is not installed, and no test may skip in CI")
    pytest.skip(f"{what} is not installed")


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The folder that `sikb build` wrote. Workers of pytest-xdist share it."""
    root = tmp_path_factory.getbasetemp()
    root = root.parent if "PYTEST_XDIST_WORKER" in os.environ else root
    folder = root / "host" / "si"
    with FileLock(root / "site.lock"):
        if not (folder / "index.html").exists():
            command = [sys.executable, "-m", "sikb", "build", "-o", folder, "--base-url", BASE_URL]
            run = subprocess.run(command, capture_output=True, text=True)
            assert run.returncode == 0, run.stderr
            assert run.stdout == f"{folder / 'index.html'}\n"
            assert run.stderr.startswith("Validating the knowledge base\nWriting ")
    return folder


@pytest.fixture(scope="session")
def site():
    return Site(compiled_graph(), base_url=BASE_URL)


@pytest.fixture(scope="session")
def npm():
    """Gives the folder of an npm package."""
    return lambda name: npm_package(name) or _missing(f"the npm package {name}")


@pytest.fixture(scope="module")
def host(built):
    """The address of the site, under a sub-path of a plain static server."""
    with hosted(built) as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    """Ends with its module, since Playwright holds the thread's event loop."""
    from playwright.sync_api import expect, sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None) or _missing("Chromium")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_QUIET.split())
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    """A page on which any error, and any request that leaves this machine, fails the test."""
    page = browser.new_page()
    page.set_default_timeout(60_000)
    page.faults = faults = []
    local = ("http://127.0.0.1:", "file:", "blob:")
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda line: line.type == "error" and faults.append(line.text))
    page.on("request", lambda sent: sent.url.startswith(local) or faults.append(sent.url))
    yield page
    page.close()
    assert faults == []
