"""Tells the rows of data from all else below a header: comments, totals and other tables."""

import re
from collections.abc import Iterator, Sequence

import polars as pl

from sikb.errors import InputError
from sikb.tables.advice import advice, together
from sikb.tables.cells import MISSING_MARKS, Block, Grid, quote
from sikb.tables.hints import Clues, Hints
from sikb.tables.layout import is_datum
from sikb.tables.numbers import IS_NUMBER

_FOOTER_ROWS = 20
_MOST_NOTES = 1000
_NOTE = re.compile(r"[^\d<>]\S* \S|```|(?i:end|eof|\x1a)$")
_SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|std ?dev|summe|gesamt"
    r"|moyenne|media|média|mitjana|suma|soma):?",
    re.IGNORECASE,
)


def two_blocks(
    name: str, first: Block, second_row: int, second: str, shares_header: bool = False
) -> InputError:
    """Names both tables, with the options that read each. One that ``shares_header`` has only a
    units row of its own.
    """
    for_second = advice("header_row", second_row)
    if shares_header:
        for_second = together(
            header_row=first.header_row, units_row=second_row, first_row=second_row + 1
        )
    for_first = together(header_row=first.header_row, last_row=first.last_row)
    return InputError(
        f"{name} holds more than one table: {quote(first.header)} in row {first.header_row}, and "
        f"{quote(second)} in row {second_row}. Annotate each in a run of its own. Give {for_first} "
        f"for the first, or {for_second} for the second."
    )


def _is_note(text: str, above: str) -> bool:
    """Of a row's only cell. Below other names, two words are more likely one more name."""
    may_be_name = len(text.split()) == 2 and not is_datum(above)
    return bool(_NOTE.match(text)) and not is_datum(text) and not may_be_name


class Body:
    """``left_out`` lists the rows that hold no data, and ``notes`` has the text of some."""

    def __init__(self, grid: Grid, hints: Hints, notices: list[str]) -> None:
        self.grid, self.hints, self.notices = grid, hints, notices
        self.left_out: list[int] = []
        self.notes: dict[int, str] = {}
        self.repeated_headers: set[int] = set()
        self.fault: InputError | None = None
        """What ended the reading. It waits, since the rows above it may show a better cause."""
        self._has_told = False

    def chunks(self) -> Iterator[pl.DataFrame]:
        """The rows of data, in frames of which none is empty."""
        held = None  # The last rows wait, since they may be a footer.
        try:
            for chunk in self.grid.chunks:
                cells = self._without_interruptions(self._without_skipped(chunk))
                cells = cells if held is None else pl.concat([held, cells])
                if not cells.is_empty():
                    last_rows = cells["row"].set_sorted().unique(maintain_order=True)
                    cut = cells["row"].search_sorted(last_rows.tail(_FOOTER_ROWS)[0])
                    held = cells[cut:]
                    if cut:
                        yield cells[:cut]
        except InputError as error:
            self.fault = error
        if held is not None:
            is_whole = self.hints.last_row or self.grid.stated.format or self.fault
            yield held if is_whole else self._without_footer(held)

    def _without_skipped(self, cells: pl.DataFrame) -> pl.DataFrame:
        if not self.hints.skip_rows:
            return cells
        is_skipped = pl.col("row").is_in(list(self.hints.skip_rows))
        self.left_out += cells.filter(is_skipped)["row"].unique(maintain_order=True).to_list()
        return cells.filter(~is_skipped)

    def _without_interruptions(self, cells: pl.DataFrame) -> pl.DataFrame:
        """Leaves out comment lines, and the header where a logger has written it again."""
        text, unwanted = pl.col("text"), []
        statistics = [field.statistic for field in self.grid.stated.fields.values()]
        heading = (self.grid.headers, self.grid.unit_cells, statistics)
        repeats = [[cell for cell in row if cell] for row in heading]
        is_comment = text.str.starts_with("#") & (pl.col("column") == 0)
        suspects = cells.filter(text.is_in([row[0] for row in repeats if row]) | is_comment)["row"]
        if suspects.is_empty():
            return cells
        rows = cells.filter(pl.col("row").is_in(suspects.implode())).group_by("row").agg("text")
        for row, texts in rows.sort("row").iter_rows():
            if texts in repeats and not all(map(is_datum, texts)):
                unwanted.append(row)
                if texts == repeats[0]:
                    self.repeated_headers.add(row)
            elif texts[0].startswith("# ") and not any(map(is_datum, texts)):
                unwanted.append(row)
                self._note(row, texts)
        if unwanted and not self._has_told:
            self._has_told = True
            self.notices.append(
                f"row {unwanted[0]} is a comment or repeats the header. Such rows were left out"
            )
        self.left_out += unwanted
        return cells.filter(~pl.col("row").is_in(unwanted))

    def _note(self, row: int, texts: Sequence[str]) -> None:
        if len(self.notes) < _MOST_NOTES:
            self.notes[row] = ", ".join(texts)

    def _without_footer(self, cells: pl.DataFrame) -> pl.DataFrame:
        """Leaves out the totals and notes that end a table."""
        rows = cells.group_by("row", maintain_order=True).agg("text", "column").rows()
        named = [column for column, header in enumerate(self.grid.headers) if header]
        firsts = [texts[0] for _, texts, _ in rows]
        footer = []
        while len(rows) > 1:
            row, texts, columns = rows.pop()
            is_note = len(named) > 1 and columns == named[:1] and _is_note(texts[0], firsts[0])
            is_summary = _SUMMARY.fullmatch(texts[0]) and not _SUMMARY.fullmatch(firsts[0])
            is_recurring = texts[0] in firsts[: len(rows)]
            if not (is_note or is_summary) or is_recurring:
                break
            footer.append((row, texts[0]))
            if is_note:
                self._note(row, texts)
        if not footer:
            return cells
        (first, text), last = footer[-1], footer[0][0]
        self.notices.append(
            f"row {first} ({quote(text)}) starts a footer, which was left out. "
            f"If it is data, give {advice('last_row', last)}"
        )
        self.left_out += [row for row, _ in reversed(footer)]
        return cells.filter(pl.col("row") < first)


class BlockWatch:
    """Stops at a second table, whose numbers would otherwise be given the units of the first."""

    def __init__(self, name: str, body: Body, clues: Clues) -> None:
        self.name, self.body, self.grid, self.clues = name, body, body.grid, clues
        self._numeric: set[int] | None = None
        self._last_data = self.grid.layout.first_row - 1
        self._break = 0
        """The first row of words since the last row of data."""
        self._title = ""
        """One of those rows that the lines above the header do not have too."""
        self._suspect: InputError | None = None
        self._preamble = {"".join(filter(str.isalnum, line)) for line in self.grid.preamble}

    def check(self, cells: pl.DataFrame) -> None:
        """Takes the chunks in turn, with their readings as numbers. Raises InputError."""
        if self.grid.stated.format or not self.grid.layout.header_row:
            return
        wordy = self._rows_of_words(cells)
        if not wordy and not self._break:
            self._last_data = cells["row"][-1]
            return
        for row in cells["row"].unique(maintain_order=True):
            if row in wordy:
                self._see_words(row, wordy[row])
            else:
                self._see_data(row)

    def finish(self) -> None:
        if self.body.fault:
            raise self._suspect or self.body.fault

    def _rows_of_words(self, cells: pl.DataFrame) -> dict[int, dict[int, str]]:
        """The cells, by row and column, of the rows with no number or date at all."""
        if self._numeric is None:
            top = cells.filter(pl.col("row") < cells["row"][0] + 3)
            self._numeric = {n for n, text in top["column", "text"].rows() if is_datum(text)}
        if not cells["point"].has_nulls() or not self._numeric:
            return {}
        has_data = IS_NUMBER | pl.col("text").str.contains(r"^[-+<>(]? ?[0-9]")
        with_data = cells.filter(has_data)["row"].set_sorted().unique()
        if len(with_data) == cells["ordinal"][-1] - cells["ordinal"][0] + 1:
            return {}
        rows: dict[int, dict[int, str]] = {}
        words = cells.filter(~pl.col("row").is_in(with_data.implode()))
        for row, column, text in words["row", "column", "text"].iter_rows():
            rows.setdefault(row, {})[column] = text
        return rows

    def _see_words(self, row: int, cells: dict[int, str]) -> None:
        self._break = self._break or row
        text = " ".join(cells.values())
        if self._suspect:
            return
        if self._is_header(row, cells):
            has_header = row - 1 in self.body.repeated_headers
            are_units = all(self.clues.fits_units_row(cell, "") for cell in cells.values())
            self._suspect = self._two_blocks(row - has_header, text, are_units and not has_header)
        elif "".join(filter(str.isalnum, text)) not in self._preamble and len(cells) < 3:
            self._title = text

    def _see_data(self, row: int) -> None:
        if self._suspect:
            raise self._suspect
        if self._title:
            repeats = self.body.repeated_headers.intersection(range(self._break, row))
            if repeats:
                raise self._two_blocks(min(repeats), self._title)
        self._last_data, self._break, self._title = row, 0, ""

    def _is_header(self, row: int, cells: dict[int, str]) -> bool:
        """Whether a row of words heads the numbers below it, and does not only mark gaps."""
        headers, numeric = self.grid.headers, self._numeric or set()
        words = [
            text
            for column, text in cells.items()
            if (column in numeric or column >= len(headers)) and text.lower() not in MISSING_MARKS
        ]
        if not words or (len(cells) == 1 and len(headers) > 1 and 0 in cells):
            return False
        is_set_apart = row > self._last_data + 1
        if any(
            self.clues.names_unit(text) and (is_set_apart or text[-1] in ")]") for text in words
        ):
            return True
        units = [text for text in words if self.clues.is_unit(text)]
        if 2 * len(units) > len(words) and (is_set_apart or any(len(text) > 1 for text in units)):
            return True
        shares_a_name = any(text in headers[column : column + 1] for column, text in cells.items())
        return shares_a_name or (is_set_apart and len(set(words)) == len(words) > 1)

    def _two_blocks(self, row: int, text: str, shares_header: bool = False) -> InputError:
        heading = (*self.grid.headers, *self.grid.unit_cells)
        first = Block(
            self.grid.layout.header_row, min(self._break, row) - 1, " ".join(filter(None, heading))
        )
        return two_blocks(self.name, first, row, text, shares_header)
