"""Says what became of every line of a table."""

from typing import Any

from sikb.annotation.plan.request import Settings
from sikb.tables.table import Table


def _roles(table: Table) -> dict[int, str]:
    """Of the rows that are no data."""
    header, units, first = table.layout
    top = table.layout.preamble_rows
    roles = {
        row: "preamble" if row <= top else "passed over" for row in range(1, min(first, 10**5))
    }
    if table.above:
        rows = range(table.above.header_row, table.above.last_row + 1)
        roles |= dict.fromkeys(rows, "other table")
    if any(field.statistic for field in table.fields) and first - 1 > max(header, units):
        roles[max(header, units) + 1] = "statistics"
    roles |= {header: "header", units: "units"}
    roles |= dict.fromkeys(table.left_out, "left out")
    roles.pop(0, None)
    return roles


def lines(table: Table, settings: Settings) -> list[dict[str, Any]]:
    """Runs of rows from the first to the last, each with ``first``, ``last`` and ``role``.

    ``last`` is None for a run that goes on to the end of the file.
    """
    roles = _roles(table)
    runs: list[dict[str, Any]] = []

    def add(start: int, end: int | None, role: str) -> None:
        if runs and runs[-1]["role"] == role:
            runs[-1]["last"] = end
        elif end is None or start <= end:
            runs.append({"first": start, "last": end, "role": role})

    following = 1
    for row in sorted(roles):
        if following < row:
            add(following, row - 1, "data" if following <= table.last_row else "left out")
        add(row, row, roles[row])
        following = row + 1
    if following <= table.last_row:
        add(following, table.last_row, "data")
    if settings.last_row:
        add(settings.last_row + 1, None, "not read")
    return runs
