"""Validates the knowledge base and writes the site."""

import sys
from contextlib import closing
from functools import partial
from itertools import chain
from pathlib import Path

from tqdm import tqdm

from sikb.errors import RefusalError
from sikb.validation.run import validate_knowledge_base
from sikb.website.output import Output, open_output
from sikb.website.parallel import in_parallel
from sikb.website.site import Site

DEFAULT_OUTPUT = "build/site"
_PAGES_PER_TASK = 12
_ON_THE_WHOLE_GRAPH = ("convert", "downloads", "ontology", "query")


class _Bar(tqdm):  # type: ignore[type-arg]
    monitor_interval = 0  # Its thread would outlive the build, and keep the next from forking.


def write(site: Site, folder: Path, progress: bool = False) -> None:
    """Validation is the first task. Pages staged meanwhile are put in place only if it passes."""
    try:
        batches = _batches(site)
    except ValueError:
        _validate(site)  # A fault in the graph is better told by the shapes.
        raise
    report = partial(print, file=sys.stderr) if progress else len
    report("Validating the knowledge base")
    with open_output(folder) as output:
        tasks = [partial(_validate, site), *(partial(_stage, site, output, b) for b in batches)]
        with closing(in_parallel(tasks)) as results:
            digests = next(results)
            report(f"Writing {len(site.pages)} pages in each of {len(site.languages)} languages")
            total, is_hidden = sum(map(len, batches)), None if progress else True
            with _Bar(total=total, unit=" files", leave=False, disable=is_hidden) as bar:
                for staged in results:
                    digests |= staged
                    bar.update(len(staged))
        output.commit(digests)
    for notice in site.tools.notices():
        report(f"notice: {notice}")


def _batches(site: Site) -> list[list[str]]:
    """One process makes all that needs the whole graph as text, so that it is written once."""
    whole = [*site.other_files]
    for page in _ON_THE_WHOLE_GRAPH:
        whole += site.page_files(page)
    pages = [site.page_files(page) for page in site.pages if page not in _ON_THE_WHOLE_GRAPH]
    starts = range(0, len(pages), _PAGES_PER_TASK)
    return [whole, *(list(chain(*pages[start : start + _PAGES_PER_TASK])) for start in starts)]


def _validate(site: Site) -> dict[str, str]:
    if not (report := validate_knowledge_base(site.compiled)).conforms:
        raise RefusalError(f"the knowledge base is not valid, so nothing was built.\n\n{report}")
    return {}


def _stage(site: Site, output: Output, paths: list[str]) -> dict[str, str]:
    return {path: output.stage(path, site.file(path) or b"") for path in paths}
