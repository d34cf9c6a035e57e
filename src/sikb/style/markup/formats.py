"""The markup languages, and the reader of each."""

import re
from pathlib import PurePath

from sikb.errors import InputError, option
from sikb.rdf.facts import Facts
from sikb.style.markup.page import Page
from sikb.style.markup.roles import roles

SUFFIXES = {
    "text": (),
    "latex": (".tex", ".ltx", ".latex"),
    "markdown": (".md", ".markdown", ".mdx", ".rmd", ".qmd"),
    "rst": (".rst", ".rest"),
    "html": (".html", ".htm", ".xhtml"),
}
_FENCE = re.compile(r" {0,3}(?:```|~~~)")
_CODE = re.compile(r"`[^`]{1,500}`")


def markup_of(path: str) -> str:
    suffix = PurePath(path).suffix.lower()
    return next((name for name, suffixes in SUFFIXES.items() if suffix in suffixes), "text")


def read(facts: Facts, source: str, markup: str) -> Page:
    """Each parser is loaded only for a text that needs it."""
    if markup not in SUFFIXES:
        raise InputError(f"{option('markup', markup)} is none of {', '.join(SUFFIXES)}.")
    # markdown-it and docutils change a NUL, and its paragraph would not be found again.
    page = Page(source.replace("\0", "\ufffd"))
    try:
        _read(page, facts, markup)
    except RecursionError:
        raise InputError(
            f"the {markup} is nested too deeply, or leaves too many groups open. "
            f"Mend it, or use {option('markup', 'text')}."
        ) from None
    return page


def _read(page: Page, facts: Facts, markup: str) -> None:
    if markup == "latex":
        from sikb.style.markup.latex import LatexReader

        LatexReader(page, roles(facts)).read(0, len(page.source))
    elif markup == "markdown":
        from sikb.style.markup.markdown import MarkdownReader

        MarkdownReader(page, roles(facts)).read()
    elif markup == "rst":
        from sikb.style.markup.rst import RstReader

        RstReader(page, roles(facts)).read()
    elif markup == "html":
        from sikb.style.markup.html import HtmlReader

        HtmlReader(page, roles(facts)).read(0, len(page.source))
    else:
        _read_plain(page)


def _read_plain(page: Page) -> None:
    """Code between backticks or fences is passed over, and any line may hold a comment."""
    is_code = False
    for line in re.finditer(".+", page.source):
        start, end = line.span()
        page.comments.append((start, end))
        if _FENCE.match(line[0]):
            is_code = not is_code
        elif not is_code:
            for code in _CODE.finditer(page.source, start, end):
                page.copy(start, code.start())
                page.hide(*code.span())
                start = code.end()
            page.copy(start, end)
            page.end_line(end)
