"""Decides each column's decimal marker."""

import polars as pl

from sikb.annotation.plan.findings import Findings
from sikb.annotation.plan.request import Column
from sikb.annotation.plan.survey import Survey, Tally
from sikb.tables.advice import advice
from sikb.tables.cells import by_column, quote


def _shown(tally: Tally) -> str | None:
    """The marker of most of the cells that have only one reading."""
    if tally["with_comma"] > tally["with_point"]:
        return ","
    return "." if tally["with_point"] else None


class Decimals:
    def __init__(self, survey: Survey, chosen: str | None, findings: Findings) -> None:
        self._survey, self._findings = survey, findings
        numeric = [column for column in findings.columns if survey.is_mostly(column, "numbers")]
        self._seen = {_shown(survey.tally(column)) for column in numeric} - {None}
        chosen = chosen or survey.table.stated.decimal
        self._markers = [chosen or self._found(column) for column in findings.columns]
        self.has_comma = by_column([marker == "," for marker in self._markers], pl.Boolean)
        self.number = pl.when(self.has_comma).then("comma").otherwise("point")
        """Each cell's reading under its column's marker."""

    def marker(self, column: Column) -> str | None:
        """None where 1,234 or 1.234 may be read both ways."""
        return self._markers[column.number - 1]

    def _found(self, column: Column) -> str | None:
        tally = self._survey.tally(column)
        marker = _shown(tally)
        if marker or not (tally["unclear_point"] or tally["unclear_comma"]):
            return marker or "."
        marker = self._likely(tally)
        if not marker or tally["unclear_comma" if marker == "." else "unclear_point"]:
            self._report(column, marker)
        return marker

    def _likely(self, tally: Tally) -> str | None:
        """For a column whose own cells do not tell."""
        if self._seen:
            return next(iter(self._seen)) if len(self._seen) == 1 else None
        dialect = self._survey.table.dialect
        separator = dialect.separator if dialect else None
        # Among whole numbers, 1.013 in an export with tabs is likely to be one too.
        may_group = separator == ";" or (separator == "\t" and tally["whole"])
        return None if may_group or tally["unclear_comma"] else "."

    def _report(self, column: Column, marker: str | None) -> None:
        unclear = (pl.col("column") == column.number - 1) & (pl.col("point") != pl.col("comma"))
        row, text = next(
            cell
            for chunk in self._survey.table.chunks()
            for cell in chunk.filter(unclear)["row", "text"].head(1).rows()
        )
        if marker:
            column.notices.append(
                f"{quote(text)} in row {row} was read as grouped digits, since the other columns "
                f"have {marker!r} as their decimal marker"
            )
        elif column.verdict == "none":
            column.notices.append(
                f"{quote(text)} has two readings and is kept as text; see {advice('decimal')}"
            )
        else:
            self._findings.problem(
                column,
                f"{quote(text)} in row {row} may have a decimal marker or grouped digits. "
                f"Give {advice('decimal', ',')} or {advice('decimal', '.')}",
            )
