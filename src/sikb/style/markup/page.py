"""A document's text as a reader sees it, with the way back to its source."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple

from sikb.model.typography import TO_SUPERSCRIPT

OPAQUE = "\ufffc"
"""Stands for whatever is shown and is no text: code, a reference, a picture."""
TYPESET_NUMBER = "1e0"
"""Stands for a number that a package sets, and that so breaks no rule."""

_DEEPEST = 20
_TO_SUBSCRIPT = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_TO_SPACE = str.maketrans("\n\t", "  ")
_RAISED_RINGS = ("∘", "°", "o", "º")
_EXPONENT = re.compile(r"[-+0-9]+")


@dataclass
class Element:
    """The extent in the source of some inline markup, such as ``<sup>2</sup>``."""

    start: int
    end: int


class Style(NamedTuple):
    """``shift`` is ``^`` in a superscript and ``_`` in a subscript.

    ``is_rigid`` says that the source may not grow or shrink here, as in a table drawn with bars.
    """

    in_math: bool = False
    is_italic: bool = False
    shift: str = ""
    is_rigid: bool = False
    within: tuple[Element, ...] = ()

    def inside(self, element: Element) -> "Style":
        return self._replace(within=(*self.within[-_DEEPEST:], element))


PLAIN = Style()


class Run(NamedTuple):
    """Some text, at ``place`` on the page and from ``start`` to ``end`` in the source.

    A run ``is_literal`` if each of its characters is one of the source.
    """

    place: int
    text: str
    start: int
    end: int
    style: Style
    is_literal: bool


class Page:
    """A line of the page is a paragraph, a heading or a cell of the document."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.line_starts = [0, *(end.end() for end in re.finditer("\n", source))]
        self.runs: list[Run] = []
        self.comments: list[tuple[int, int]] = []
        self._length = 0

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)

    def line_of(self, place: int) -> int:
        """The line of the source in which a place lies, counted from one."""
        return bisect_right(self.line_starts, place)

    def ends_in_number(self) -> bool:
        tail = "".join(run.text for run in self.runs[-4:]).rstrip()
        return tail[-1:].isdigit()

    def copy(self, start: int, end: int, style: Style = PLAIN) -> None:
        """Shows a stretch of the source as it stands."""
        self._add(self.source[start:end].translate(_TO_SPACE), start, end, style, True)

    def show(self, text: str, start: int, end: int, style: Style = PLAIN) -> None:
        """Shows the text that a stretch of the source stands for, as an entity does."""
        self._add(text, start, end, style, False)

    def hide(self, start: int, end: int) -> None:
        self.show(OPAQUE, start, end)

    def end_line(self, place: int) -> None:
        if self.runs and self.runs[-1].text != "\n":
            self.show("\n", place, place)

    def _add(self, text: str, start: int, end: int, style: Style, is_literal: bool) -> None:
        if style.shift and text.strip():
            shifted = _shifted(text, style.shift)
            text, is_literal = shifted, is_literal and len(shifted) == len(text)
        if text:
            self.runs.append(Run(self._length, text, start, end, style, is_literal))
            self._length += len(text)

    def run_at(self, place: int) -> Run:
        return self.runs[bisect_right(self.runs, place, key=lambda run: run.place) - 1]

    def extent(self, place: int) -> tuple[int, int]:
        """Where in the source the character at this place of the page comes from."""
        run = self.run_at(place)
        if not run.is_literal:
            return run.start, run.end
        start = run.start + place - run.place
        return start, start + 1


def _shifted(text: str, shift: str) -> str:
    if shift == "_":
        return text.translate(_TO_SUBSCRIPT) if text.isdigit() else f"_{text}"
    if text in _RAISED_RINGS:
        return "°"
    exponent = text.replace("−", "-").replace("–", "-")
    return exponent.translate(TO_SUPERSCRIPT) if _EXPONENT.fullmatch(exponent) else OPAQUE
