"""Reads reStructuredText with docutils, whose nodes are then found again in the source."""

import re
from collections.abc import Iterator
from io import StringIO

from docutils import frontend, nodes, utils
from docutils.parsers.rst import Parser

from sikb.style.markup.latex import LatexReader
from sikb.style.markup.page import PLAIN, Element, Page, Style
from sikb.style.markup.roles import Roles

_DIRECTIVE = re.compile(r"\.\. +([\w:.+-]+::).*(?:\n +:[\w-]+:.*)*")
_ESCAPE = re.compile(r"\\[ \n]?|[^\\]+")
_BLOCKS = (nodes.paragraph, nodes.title, nodes.caption, nodes.line, nodes.term, nodes.rubric)
_SHIFTS = {"superscript": "^", "subscript": "_", "strong": "", "emphasis": ""}
_RULE_OF_TABLE = re.compile(r"\+-+\+|=+ +=+|csv-table::")
_NOWHERE = -1
_NEAR_LINES = (0, -1, 1, -2, 2)


class RstReader:
    def __init__(self, page: Page, roles: Roles) -> None:
        self.page, self.roles, self.source = page, roles, page.source
        self.latex = LatexReader(page, roles)
        self._line_starts = [*page.line_starts, len(self.source)]
        self._taken = bytearray(len(self.source))
        """Which characters have been found for a block, since cells side by side may be alike."""
        self._line = 0
        self._substitutions: dict[str, str] = {}
        self._raw = ""
        self._places: list[int] = []
        """The source of the block being read, less its indentation, and each character's place."""
        self._read_to = 0

    def read(self) -> None:
        self._document(self.source, 0)

    def _document(self, text: str, first_line: int) -> None:
        settings = frontend.get_default_settings(Parser)
        settings.file_insertion_enabled = settings.raw_enabled = False
        settings.report_level = settings.halt_level = 5
        settings.warning_stream = StringIO()
        settings.syntax_highlight = "none"
        settings.line_length_limit = len(text) + 1
        document = utils.new_document("text", settings)
        # docutils would end lines at more characters than an editor does.
        Parser().parse(re.sub("[\v\f\x1c-\x1e\x85\u2028\u2029]", " ", text), document)
        for name, definition in document.substitution_defs.items():
            if len(definition.astext()) == 1:
                self._substitutions[name] = definition.astext()
        self._children(document, first_line)

    def _children(self, parent: nodes.Element, first_line: int) -> None:
        for node in parent.children:
            if not isinstance(node, nodes.Element):
                continue
            if node.line and not isinstance(node, nodes.section):
                self._line = first_line + node.line - 1
            if isinstance(node, nodes.system_message):
                self._failed(node, first_line)
            elif isinstance(node, nodes.comment):
                self._comment(node)
            elif isinstance(node, _BLOCKS):
                self._block(node)
            elif not isinstance(node, nodes.TextElement):
                self._children(node, first_line)

    def _failed(self, message: nodes.system_message, first_line: int) -> None:
        """docutils does not know Sphinx's directives and options, so their bodies are read anew."""
        for block in message.findall(nodes.literal_block):
            text = block.astext()
            head = _DIRECTIVE.match(text)
            if _RULE_OF_TABLE.match(text):
                self._malformed_table(text)
            elif head and head[1] not in self.roles.skipped:
                blanked = "\n" * head[0].count("\n") + text[head.end() :]
                self._document(blanked, first_line + message.get("line", 1) - 1)

    def _malformed_table(self, text: str) -> None:
        """Its cells cannot be told apart, so each line is read as it stands."""
        self._line = max(self._line - text.count("\n") - 1, 0)
        for line in text.split("\n"):
            start = self._locate(line.strip()) if line.strip() else None
            if start is not None:
                self.page.copy(start, start + len(line.strip()), PLAIN._replace(is_rigid=True))
                self.page.end_line(start)

    def _comment(self, node: nodes.comment) -> None:
        first = node.astext().split("\n")[0]
        self._line -= node.astext().count("\n") + 1
        start = self._locate(first) if first else None
        if start is not None:
            self.page.comments.append((start, start + len(first)))

    def _locate(self, text: str) -> int | None:
        """Where a line of a block starts. docutils gives only the line, and may be off by a few."""
        last = len(self._line_starts) - 2
        near = [self._line + step for step in _NEAR_LINES]
        for line in (*near, *range(self._line + 3, self._line + 200)):
            if not 0 <= line <= last:
                continue
            for start in self._occurrences(text, line):
                if not any(self._taken[start : start + len(text)]):
                    self._taken[start : start + len(text)] = b"\1" * len(text)
                    self._line = line
                    return start
        return None

    def _occurrences(self, text: str, line: int) -> Iterator[int]:
        """Those that stand whole, between spaces or the bars of a table."""
        source, end = self.source, self._line_starts[line + 1]
        start = source.find(text, self._line_starts[line], end)
        while start >= 0:
            stop = start + len(text)
            if not (source[start - 1 : start].isalnum() or source[stop : stop + 1].isalnum()):
                yield start
            start = source.find(text, start + 1, end)

    def _block(self, node: nodes.TextElement) -> None:
        self._raw, self._places, self._read_to = node.rawsource, [], 0
        for number, line in enumerate(self._raw.split("\n")):
            self._line += bool(number)
            self._places += [*self._places_of(line), _NOWHERE]
        is_rigid = isinstance(node, nodes.title) or self._is_in_drawn_table(node)
        self._inline(node, PLAIN._replace(is_rigid=is_rigid))
        self.page.end_line(max(self._places))

    def _places_of(self, text: str) -> list[int]:
        start = self._locate(text) if text.strip() else None
        if start is not None:
            return list(range(start, start + len(text)))
        if " " not in text.strip():
            return [_NOWHERE] * len(text)
        # docutils has turned a tab into spaces, so the words are found one by one.
        return [place for word in re.split("( +)", text) for place in self._places_of(word)]

    def _is_in_drawn_table(self, node: nodes.Element) -> bool:
        """Whether it is a cell of a table whose columns line up, and not of a list-table."""
        while node.parent is not None and not isinstance(node, nodes.table):
            node = node.parent
        if not isinstance(node, nodes.table):
            return False
        place = max(self._places)
        start = self.source.rfind("list-table::", 0, place)
        return start < 0 or bool(_RULE_OF_TABLE.search(self.source, start, place))

    def _inline(self, parent: nodes.Element, style: Style) -> None:
        for node in parent.children:
            if isinstance(node, nodes.Text):
                self._text(*self._find(utils.unescape(node, restore_backslashes=True)), style)
            elif isinstance(node, nodes.Element) and not isinstance(node, nodes.target):
                self._marked(node, style)

    def _marked(self, node: nodes.Element, style: Style) -> None:
        first, last = self._find(node.rawsource)
        if first == last or min(self._places[first], self._places[last - 1]) < 0:
            return
        start, end = self._places[first], self._places[last - 1] + 1
        inner = style.inside(Element(start, end))
        if node.tagname in _SHIFTS:
            self._read_to = first
            is_italic = isinstance(node, nodes.emphasis)
            self._inline(node, inner._replace(shift=_SHIFTS[node.tagname], is_italic=is_italic))
            self._read_to = last
        elif isinstance(node, nodes.math) and end - start >= last - first:
            opening, closing = self.source.find("`", start), self.source.rfind("`", start, end)
            self.latex.read_math(opening + 1, closing, inner)
        elif node.get("refname") in self._substitutions:
            self.page.show(self._substitutions[node["refname"]], start, end, style)
        else:
            self.page.hide(start, end)

    def _find(self, text: str) -> tuple[int, int]:
        first = self._raw.find(text, self._read_to)
        if first < 0:
            return self._read_to, self._read_to
        self._read_to = first + len(text)
        return first, self._read_to

    def _text(self, first: int, last: int, style: Style) -> None:
        for piece in _ESCAPE.finditer(self._raw, first, last):
            if not piece[0].startswith("\\"):
                self._copy(*piece.span(), style)

    def _copy(self, first: int, last: int, style: Style) -> None:
        """Copies each stretch that is unbroken in the source. What lies between is a space."""
        places = self._places
        while first < last:
            stop = first + 1
            while stop < last and places[first] >= 0 and places[stop] == places[stop - 1] + 1:
                stop += 1
            if places[first] >= 0:
                self.page.copy(places[first], places[stop - 1] + 1, style)
            elif self.page.runs:
                after = self.page.runs[-1].end
                self.page.show(" ", after, after, style._replace(is_rigid=True))
            first = stop
