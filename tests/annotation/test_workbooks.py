import zipfile
from datetime import datetime

import openpyxl
import pytest
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

import sikb

ROWS = [["site", "Mass (g)"], ["a", 1.234], ["b", 20]]


def xlsx(path, edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in (sheets or {"Data": ROWS}).items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(sheet)
    book.save(path / "book.xlsx")
    return path / "book.xlsx"


def ods(path, *cells, **repeats):
    document, sheet = OpenDocumentSpreadsheet(), Table(name="Data")
    header = TableCell(valuetype="string")
    header.addElement(P(text="Share (%)"))
    for cell in (header, *cells):
        row = TableRow(**({} if cell is header else repeats))
        row.addElement(cell)
        sheet.addElement(row)
    document.spreadsheet.addElement(sheet)
    document.save(path / "book.ods")
    return path / "book.ods"


def rewritten(path, member, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, change(data) if name == member else data)
    return path


def test_a_table_away_from_the_corner(observe, tmp_path):
    path = xlsx(tmp_path, Data=[[], [], *([None, *row] for row in ROWS)])
    assert [(o.row, o.column, o.value) for o in observe(path)] == [(4, 3, 1.234), (5, 3, 20)]


def test_sheets(observe, tmp_path):
    path = xlsx(tmp_path, Notes=[["Read me"]], Data=ROWS, More=[["x (m)"], [7]])
    assert [o.value for o in observe(path)] == [1.234, 20]
    assert "'More', give --sheet" in sikb.annotate(path).notices[0]
    assert observe(path, sheet="more") == observe(path, sheet="3") == [(2, 1, 7, "metre", 7, None)]
    with pytest.raises(sikb.InputError, match="'Notes', 'Data', 'More'"):
        observe(path, sheet="Less")


def test_a_typed_number_keeps_its_point_among_texts_with_commas(observe, tmp_path):
    path = xlsx(tmp_path, Data=[*ROWS, ["c", "2,5"]])
    assert [o.value for o in observe(path)] == [1.234, 20, 2.5]


def test_midnight_is_a_time(observe, tmp_path):
    rows = [["when", "x (m)"], [datetime(2024, 2, 1), 1], [datetime(2024, 2, 1, 6, 30), 2]]
    times = [o.time for o in observe(xlsx(tmp_path, Data=rows))]
    assert times == ["2024-02-01T00:00:00", "2024-02-01T06:30:00"]


def test_a_percentage_is_read_as_it_is_shown(observe, tmp_path):
    def as_percentage(sheet):
        sheet["A2"].number_format = "0.0%"

    books = [
        xlsx(tmp_path, as_percentage, Data=[["Share (%)"], [0.455], [12]]),
        ods(
            tmp_path,
            TableCell(valuetype="percentage", value=0.455),
            TableCell(valuetype="float", value=12),
        ),
    ]
    for book in books:
        assert [(o.value, o.si) for o in observe(book)] == [(45.5, 0.455), (12, 0.12)]


@pytest.mark.parametrize("cell, shown", [("#DIV/0!", "#ERROR"), ("=1+1", "#UNCALCULATED")])
@pytest.mark.parametrize("after", [[], [["d", 3]]])
def test_a_cell_with_no_value_is_reported(observe, tmp_path, cell, shown, after):
    with pytest.raises(sikb.RefusalError, match=f"column 2 .*'{shown}' in row 4"):
        observe(xlsx(tmp_path, Data=[*ROWS, [None, cell], *after]))


def test_entities_are_refused(tmp_path):
    declaration = b'<!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><worksheet'
    member = "xl/worksheets/sheet1.xml"
    path = rewritten(xlsx(tmp_path), member, lambda xml: xml.replace(b"<worksheet", declaration, 1))
    with pytest.raises(sikb.InputError, match="declares entities"):
        sikb.annotate(path)


def test_deep_nesting_is_refused(tmp_path):
    path = rewritten(xlsx(tmp_path), "xl/styles.xml", lambda xml: b"<a>" * 10_000)
    with pytest.raises(sikb.InputError, match="nested"):
        sikb.annotate(path)


def test_a_workbook_that_expands_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr("sikb.tables.formats.zipped.MAX_EXPANDED", 2**20)
    assert sikb.annotate(xlsx(tmp_path)).observations == 2
    path = rewritten(xlsx(tmp_path), "xl/styles.xml", lambda xml: xml + b" " * 2**21)
    with pytest.raises(sikb.InputError, match="limited to 1 MiB"):
        sikb.annotate(path)


def test_a_small_file_that_stands_for_a_vast_sheet(tmp_path):
    repeated = TableCell(valuetype="float", value=1, numbercolumnsrepeated=1000)
    for path in (
        xlsx(tmp_path, lambda sheet: sheet.cell(1_000_000, 16_000, 1)),
        ods(tmp_path, repeated, numberrowsrepeated=1_000_000),
    ):
        with pytest.raises(sikb.InputError, match="a sheet is limited"):
            sikb.annotate(path)


def test_a_cut_workbook(tmp_path):
    path = xlsx(tmp_path)
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(sikb.InputError, match="damaged"):
        sikb.annotate(path)
