"""A few pages of a site on a plain static host, without the time that a whole build takes."""

import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

# One template makes every item of a long list, and axe takes seconds over each thousand.
_DROP_REPEATS = """document.querySelectorAll(
    "main :is(tr, li, dt, dd, section, option, p > a, svg > a):nth-child(n + 13)"
).forEach(node => node.remove())"""


class _Handler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


def write_pages(site, folder, pages, without=()):
    """Writes the pages, and every asset whose path holds none of the words ``without``."""
    assets = [path for path in site.other_files if path.startswith("assets/")]
    for path in [*pages, *(path for path in assets if not any(word in path for word in without))]:
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(site.file(path))
    return folder


@contextmanager
def hosted(folder):
    """The address of the folder, as a sub-path of its parent."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(_Handler, directory=folder.parent))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.server_port}/{folder.name}/"
    finally:
        server.shutdown()
        server.server_close()


def barriers(page, axe):
    """What axe finds serious, and whether the page is wider than the screen."""
    is_wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    page.evaluate(_DROP_REPEATS)
    page.add_script_tag(path=axe / "axe.min.js")
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    return [(each["id"], each["nodes"][0]["html"]) for each in serious] + ["wide"] * is_wide
