"""Finds in an XLS workbook what its loader does not tell: errors, percentages and merged cells."""

import io
from typing import IO

from sikb.errors import InputError
from sikb.tables.formats.zipped import MAX_EXPANDED, Marks, shows_percentage


def inspect(file: IO[bytes], name: str) -> dict[str, Marks]:
    """The marks of each sheet, by its name. Raises InputError."""
    import xlrd

    content = file.read(MAX_EXPANDED + 1)
    if len(content) > MAX_EXPANDED:
        raise InputError(f"{name}: a workbook is limited to {MAX_EXPANDED // 2**20} MiB.")
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception as error:  # The library lets through whatever a damaged record causes.
        raise InputError(
            f"{name} is an encrypted or a damaged workbook, or none ({error}). "
            "Save it as plain XLSX or CSV."
        ) from error
    in_percent = {
        key for key, form in book.format_map.items() if shows_percentage(form.format_str or "")
    }
    styles = {style.xf_index for style in book.xf_list if style.format_key in in_percent}
    sheets = {}
    for sheet in book.sheets():
        marks = sheets[sheet.name] = Marks(height=sheet.nrows, width=sheet.ncols)
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    marks.errors.add((row, column))
                elif cell.xf_index in styles:
                    marks.percentages.add((row, column))
        for top, below, left, _ in sheet.merged_cells:
            marks.merged.setdefault(top, []).append((left, below - 1))
    return sheets
