"""Reads Markdown with markdown-it, whose tokens are then found again in the source."""

import re

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.front_matter import front_matter_plugin

from sikb.style.markup.html import HtmlReader
from sikb.style.markup.page import Element, Page
from sikb.style.markup.roles import Roles

_BRACKETED = r"\[(?:\\.|[^\[\]\\]|\[[^\[\]]*\])*\]"
_TARGET = rf"(?:\((?:\\.|[^()\\]|\([^()]*\))*\)|{_BRACKETED})?"
_END_OF_LINK = re.compile(rf"\]{_TARGET}|>")
_IMAGE = re.compile(f"!{_BRACKETED}{_TARGET}")
# Pandoc's attributes and the tags of templates: {#fig width=7cm}, {% include 5m %}.
_SETTINGS = re.compile(r"\{(?:[#.:%{]|\w+=)[^{}]*(?:\}+|$)")


class MarkdownReader:
    def __init__(self, page: Page, roles: Roles) -> None:
        self.page, self.source = page, page.source
        self.html = HtmlReader(page, roles)
        self._line_starts = [*page.line_starts, len(self.source)]
        self._place = self._limit = 0

    def read(self) -> None:
        parser = MarkdownIt("commonmark", {"maxNesting": 100}).enable(["table", "strikethrough"])
        parser.disable("text_join").use(front_matter_plugin)
        parser.use(
            dollarmath_plugin, allow_space=False, double_inline=True, allow_blank_lines=False
        )
        for token in parser.parse(self.source):
            if token.map and token.type in ("inline", "html_block", "math_block"):
                start, self._limit = (self._line_starts[line] for line in token.map)
                self._place = max(self._place, start)  # The cells of a row share its line.
                self._block(token)

    def _block(self, token: Token) -> None:
        if token.type == "html_block":
            self.html.read(self._place, self._limit)
        elif token.type == "math_block":
            self._formula("$$", token.content)
        for child in token.children or ():
            self._inline(child)
        self.html.end_block(self._place)

    def _find(self, text: str) -> tuple[int, int]:
        """Moves past the next occurrence of the text in the block. If there is none, stays."""
        start = self.source.find(text, self._place, self._limit)
        if start < 0:
            return self._place, self._place
        self._place = start + len(text)
        return start, self._place

    def _pass(self, pattern: re.Pattern[str]) -> tuple[int, int]:
        found = pattern.search(self.source, self._place, self._limit)
        start, self._place = found.span() if found else (self._place, self._place)
        return start, self._place

    def _inline(self, token: Token) -> None:
        page, html, kind = self.page, self.html, token.type
        if kind == "html_inline":
            html.read(*self._find(token.content))
        elif html.is_skipping:
            self._find(token.content)
        elif kind == "text":
            self._text(*self._find(token.content))
        elif kind == "text_special":
            page.show(token.content.replace("\n", " "), *self._find(token.markup), html.style)
        elif kind == "softbreak":
            page.copy(*self._find("\n"), html.style)
        elif kind == "hardbreak":
            page.end_line(self._find("\n")[0])
        elif kind == "code_inline":
            fence = re.compile(f"(?<!`){token.markup}(?!`)")
            page.hide(self._pass(fence)[0], self._pass(fence)[1])
        elif kind.startswith("math_inline"):
            self._formula(token.markup, token.content)
        elif kind == "image":
            page.hide(*self._pass(_IMAGE))
        elif kind == "link_open":
            html.open(token.tag, *self._find("<" if token.markup else "["))
        elif kind == "link_close":
            html.shut(token.tag, self._pass(_END_OF_LINK)[1])
        elif token.nesting > 0:
            html.open(token.tag, *self._find(token.markup))
        elif token.nesting < 0:
            html.shut(token.tag, self._find(token.markup)[1])

    def _text(self, start: int, end: int) -> None:
        for settings in _SETTINGS.finditer(self.source, start, end):
            self.page.copy(start, settings.start(), self.html.style)
            self.page.hide(*settings.span())
            start = settings.end()
        self.page.copy(start, end, self.html.style)

    def _formula(self, delimiter: str, content: str) -> None:
        opening = self._find(delimiter)
        for line in content.split("\n"):
            self._find(line.strip())
        closing = self._find(delimiter)
        style = self.html.style.inside(Element(opening[0], closing[1]))
        self.html.latex.read_math(opening[1], closing[0], style)
