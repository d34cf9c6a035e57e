"""Chooses how to cut a text into cells: the way under which the most columns of numbers appear."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from sikb.errors import InputError
from sikb.tables import aligned
from sikb.tables.advice import advice
from sikb.tables.cells import Layout
from sikb.tables.hints import Clues, Hints
from sikb.tables.layout import Found, filled_width, find_layout, is_datum

SPACES = " "
ONE_COLUMN = "\x1f"
"""The separator of a table that needs none."""
END = "\udfff"
"""No decoder yields it. If it does not come out as a row of its own, a quote was left open."""

_SEPARATORS = "\t;,|"
_NAMES = {"tab": "\t", "\\t": "\t", "space": SPACES, "comma": ",", "semicolon": ";"}
_DECLARED = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
# Two numbers with a space between them that neither groups digits nor starts a time of day.
_TWO_NUMBERS = re.compile(r"\d\s+[-+]?(\d{1,2}|\d{4,})(?![\d:])")

Parser = Callable[[Iterable[str]], Iterator[list[str]]]


class Cut(NamedTuple):
    """One way to cut a text into cells, with the first ``rows`` and the layout found in them."""

    separator: str
    parse: Parser
    rows: list[list[str]]
    found: Found
    regular: bool
    """Whether nearly all rows of data are as wide as the header."""

    @property
    def is_convincing(self) -> bool:
        return self.regular and self.found.numeric > 0

    @property
    def has_several_headers(self) -> bool:
        return filled_width(self.rows[self.found.layout.header_row - 1]) > 1


def choose(lines: list[str], name: str, hints: Hints, clues: Clues) -> Cut | None:
    """The best cut of a file's first lines. None if no header is found under any separator."""
    declared = _DECLARED.fullmatch(lines[0])
    trials = _Trials(["\n", *lines[1:]] if declared else lines, name, hints, clues)
    named = hints.separator or (declared and declared[1])
    return trials.named(named) if named else trials.best()


class _Trials:
    def __init__(self, lines: list[str], name: str, hints: Hints, clues: Clues) -> None:
        self.lines, self.name, self.hints, self.clues = lines, name, hints, clues

    def named(self, separator: str) -> Cut | None:
        separator = _NAMES.get(separator, separator)
        if len(separator) != 1 or separator in '"\r\n':
            raise InputError(
                f"{advice('separator')} takes one character, tab or space, not {separator!r}."
            )
        if separator != SPACES:
            return self._delimited(separator)
        spaced = self._spaced()
        if not spaced and not self._is_all_numbers():
            raise self._unaligned()
        return spaced

    def best(self) -> Cut | None:
        present = [s for s in _SEPARATORS if any(s in line for line in self.lines)]
        delimited = list(filter(None, map(self._delimited, present)))
        delimited.sort(key=lambda cut: (not cut.regular, -cut.found.numeric))
        if delimited and delimited[0].is_convincing:
            return delimited[0]
        spaced = self._spaced()
        if spaced and spaced.is_convincing:
            return spaced
        if self._is_all_numbers():
            return None
        wide = [cut for cut in delimited if cut.has_several_headers]
        single = self._delimited(ONE_COLUMN)
        if single and self._is_one_column_of_numbers(single, wide):
            return single
        if wide:
            return wide[0]
        filled = [line for line in self.lines if line.strip()]
        is_delimited = any(all(s in line for line in filled) for s in present)
        return None if is_delimited and self.hints.header_row is None else single

    def _is_all_numbers(self) -> bool:
        """Whether the first line is data, set apart by spaces, and nobody has said so."""
        rows = filter(None, map(str.split, self.lines))
        first = next((words for words in rows if not words[0].startswith("#")), [])
        is_data = len(first) > 1 and all(map(is_datum, first))
        return is_data and self.hints.header_row is None

    def _is_one_column_of_numbers(self, single: Cut, wide: list[Cut]) -> bool:
        """As it may be though a separator is present: the comma of ``Mass, g`` over ``1.5``."""
        if not single.found.numeric or any(cut.found.numeric > 1 for cut in wide):
            return False
        body = self.lines[single.found.layout.first_row - 1 :]
        if wide:
            return not any(wide[0].separator in line for line in body)
        if any(_TWO_NUMBERS.search(line) and "/-" not in line for line in body):  # Not 5 +2/-1.
            raise self._unaligned()
        return True

    def _delimited(self, separator: str) -> Cut | None:
        def parse(lines: Iterable[str]) -> Iterator[list[str]]:
            return csv.reader(lines, delimiter=separator, skipinitialspace=True)

        return self._cut(separator, parse, self.lines, self.hints)

    def _spaced(self) -> Cut | None:
        words = [aligned.words(line) for line in self.lines]
        rough = find_layout(words, self.hints, self.clues)
        if not rough:
            return None
        # What follows a line of words may be another table, with other columns.
        after = range(rough.layout.first_row, len(words))
        end = next((n for n in after if words[n] and not any(map(is_datum, words[n]))), None)
        whole = self._aligned(self.lines, rough.layout)
        if end is None or (whole and whole.is_convincing):
            return whole
        return self._aligned(self.lines[:end], rough.layout)

    def _aligned(self, lines: list[str], layout: Layout) -> Cut | None:
        def parse(source: Iterable[str]) -> Iterator[list[str]]:
            assert split
            for number, line in enumerate(source, 1):
                yield [line] if number < layout.header_row or line == END else split(line)

        with suppress(aligned.Misaligned):
            split = aligned.find_splitter(lines, layout)
            hints = replace(self.hints, header_row=layout.header_row)
            return self._cut(SPACES, parse, lines, hints) if split else None
        return None

    def _cut(self, separator: str, parse: Parser, lines: list[str], hints: Hints) -> Cut | None:
        rows: list[list[str]] = []
        with suppress(csv.Error):  # The full reading reports it, with its row.
            rows.extend(parse(lines))
        found = find_layout(rows, hints, self.clues)
        if not found:
            return None
        body = [row for row in rows[found.layout.first_row - 1 :] if filled_width(row)]
        header = rows[found.layout.header_row - 1] if found.layout.header_row else [*body, []][0]
        least, most = filled_width(header), len(header)
        fitting = sum(least <= len(row) and filled_width(row) <= most for row in body)
        return Cut(separator, parse, rows, found, most > 1 and fitting >= 0.7 * len(body))

    def _unaligned(self) -> InputError:
        return InputError(
            f"{self.name}: its lines have different numbers of cells between spaces, and do not "
            f"line up. Fill the gaps with NA, or give {advice('separator')}, "
            f"{advice('header_row')} or {advice('first_row')}."
        )
