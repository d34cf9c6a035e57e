"""Splits lines whose columns are set apart by spaces."""

import re
from collections.abc import Callable, Sequence

from sikb.tables.cells import Layout
from sikb.tables.layout import is_datum

Splitter = Callable[[str], list[str]]
Span = tuple[int, int]

_WORD = re.compile(r"\S+")
# A quoted text, or a word with the brackets that follow it: "Air temp", Depth (m).
_NAME = re.compile(r'"[^"]{0,200}"|(?:[^\s(\[]|[(\[][^()\[\]]{0,80}[)\]]|\S)+')
_GAP = re.compile(r"\s{2,}|\t")
_PLUS_MINUS = re.compile(r"(?<=\d) ?(?:±|\+/-) ?(?=\d)")
_CROWDED = re.compile(r"[-+.,\d]+( [-+.,\d]+)+")
_COMMENT = re.compile(r"[#%~;!]+(?=\s)")
_STAMP = re.compile(r"(?<=\d[-/.]\d\d) (?=\d\d?:\d\d)|(?<=[-/.]\d{4}) (?=\d\d?:\d\d)")


class Misaligned(ValueError):
    """A line's cells cannot be told apart, or cannot be given to their columns."""


def _uncommented(line: str) -> str:
    mark = _COMMENT.match(line)
    return " " * mark.end() + line[mark.end() :] if mark else line


def words(line: str) -> list[str]:
    """Cells at every space that is outside quotes and brackets, and not around a ±."""
    if "±" in line or "+/-" in line:
        line = _PLUS_MINUS.sub("±", line)
    if not any(sign in line for sign in '"([#%~;!'):
        return line.split()
    cells: list[str] = []
    found = _NAME.findall(_uncommented(line))
    is_units_row = sum(cell[0] in "([" for cell in found) > len(found) / 2
    for cell in found:
        if cells and cell[0] in "([" and not is_units_row:
            cells[-1] += " " + cell
        else:
            cells.append(cell.strip('"'))
    return cells


def _words_and_stamps(line: str) -> list[str]:
    return [cell.replace("\0", " ") for cell in words(_STAMP.sub("\0", line))]


def _phrases(line: str) -> list[str]:
    line = _uncommented(line).strip()
    return _GAP.split(line) if line else []


def _spans(heading: Sequence[str], body: Sequence[str]) -> list[Span]:
    """The stretches between gutters. One that lacks a header or data joins a close neighbour."""
    lines = [*heading, *body]
    spans: list[Span] = []
    for start, end in sorted({word.span() for line in lines for word in _WORD.finditer(line)}):
        if spans and start <= spans[-1][1]:
            spans[-1] = spans[-1][0], max(end, spans[-1][1])
        else:
            spans.append((start, end))

    def is_whole(span: Span) -> bool:
        parts = (heading[:1] or body, body)
        return all(any(line[slice(*span)].strip() for line in part) for part in parts)

    merged: list[Span] = []
    for span in spans:
        is_close = merged and span[0] - merged[-1][1] == 1
        if is_close and not (is_whole(span) and is_whole(merged[-1])):
            merged[-1] = merged[-1][0], span[1]
        else:
            merged.append(span)
    return merged


def _by_position(spans: Sequence[Span]) -> Splitter:
    def split(line: str) -> list[str]:
        cells = [""] * len(spans)
        last = -1
        for word in _WORD.finditer(_uncommented(line)):
            overlaps = [min(word.end(), end) - max(word.start(), start) for start, end in spans]
            column = overlaps.index(max(overlaps))
            if sum(overlap > 0 for overlap in overlaps) > 1:
                raise Misaligned
            cells[column] += (" " if column == last else "") + word[0]
            last = column
        return cells

    return split


def find_splitter(lines: Sequence[str], layout: Layout) -> Splitter | None:
    """A way to cut the header and the data into the same columns, if there is one."""
    rows = [row for row in (layout.header_row, layout.units_row) if 0 < row <= len(lines)]
    heading = [_uncommented(lines[row - 1]) for row in rows]
    body = [line for line in lines[layout.first_row - 1 :] if line.strip()[:1] not in ("", "#")]
    if not body:
        return None
    spans = _spans(heading, body)
    by_position = _by_position(spans)
    for split in (words, _words_and_stamps, _phrases):
        widths = {len(split(line)) for line in [*heading, *body]}
        if len(widths) == 1:
            width = widths.pop()
            return _checked(split, width, by_position if len(spans) == width else None)
    # Cells that run together under one header show that the lines are not aligned after all.
    if len(spans) < 2 or any(_CROWDED.fullmatch(c) for line in body for c in by_position(line)):
        return None
    return by_position


def _checked(split: Splitter, width: int, otherwise: Splitter | None) -> Splitter:
    """A line with too few or too many cells is read by position, or not at all."""

    def checked(line: str) -> list[str]:
        cells = split(line)
        if len(cells) == width or not cells:
            return cells
        if line.lstrip().startswith("#"):
            return [line]
        if otherwise:
            return otherwise(line)
        if any(map(is_datum, cells)):
            raise Misaligned
        return cells  # A title or a header, which is dealt with as one.

    return checked
