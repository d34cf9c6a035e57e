"""A table gives the same observations however it was saved."""

import io
import sys

import pandas as pd
import polars as pl
import pytest

import sikb

CLEAN = "site,Temp (°C),Pressure (Pa)\nnorth,-0.5,101325\nsouth,21.5,99800.5\n"
EXPECTED = [
    (-0.5, "degreeCelsius", 272.65),
    (101325, "pascal", 101325),
    (21.5, "degreeCelsius", 294.65),
    (99800.5, "pascal", 99800.5),
]
HEADER, BODY = (part + end for part, end in zip(CLEAN.split("\n", 1), ("\n", ""), strict=True))
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "semicolons and points": CLEAN.replace(",", ";"),
    "bars": CLEAN.replace(",", "|"),
    "decimal commas": EUROPEAN,
    "no leading zero": EUROPEAN.replace("-0,5", "-,5"),
    "grouped by points": EUROPEAN.replace("101325", "101.325").replace("99800", "99.800"),
    "grouped by spaces": EUROPEAN.replace("101325", "101\xa0325").replace("99800", "99 800"),
    "grouped by commas": CLEAN.replace("101325", '"101,325"').replace("99800.5", '"99,800.5"'),
    "quoted decimal commas": HEADER + 'north,"-0,5",101325\nsouth,"21,5","99800,5"\n',
    "exponents": HEADER + "north,−5.0E-001,+1.01325e5\nsouth,2.15D1,9.98005 × 10⁴\n",
    "units in cells": HEADER + "north,-0.5 °C,101325 Pa\nsouth,21.5°C,99800.5\n",
    "spaces after commas": CLEAN.replace(",", ", "),
    "separator line": "sep=;\n" + EUROPEAN,
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "trailing separator in the header": CLEAN.replace("\n", ",\n", 1),
    "empty rows": HEADER + "\n" + BODY.replace("\n", "\n,,\n  \n"),
    "title": "Readings of 2024, by site\n\n" + CLEAN,
    "padded preamble": "Station,Roof,\nLatitude,45.3,\nHeight,12,m\n,,\n" + CLEAN,
    "logger line": '722287,"ROOF",-6.0,33.58\n' + CLEAN,
    "long preamble": "".join(f"Key{n}:\t{n}.5\n" for n in range(70)) + "[Data]\n" + CLEAN,
    "comment block": "/* About: a, b, c\n" + '{"k": [1, 2], "z": "y"}' * 4000 + "\n*/\n" + CLEAN,
    "commented header": "~ rig 4\n~" + CLEAN,
    "comment among data": CLEAN.replace("south", "# moved the probe\nsouth"),
    "header written again": CLEAN.replace("south", HEADER + "south"),
    "closing note": CLEAN + "\nSource: the roof station\n",
    "total": CLEAN + "Total,21.0,201125.5\n",
    "units row": "site,Temp,Pressure\n,°C,Pa\n" + BODY,
    "units in brackets": "site,Temp,Pressure\n[-],[°C],[Pa]\n" + BODY,
    "group, name, unit": "Meta,Air,Air\nsite,T,Pa\n,°C,Pa\n" + BODY,
    "statistics row": '"TOA5","x"\n"site","T","P"\n"","Deg C","Pa"\n"","Avg","Smp"\n' + BODY,
    "numbers for names": "x-axis,1,2\n,degC,pascal\n" + BODY,
    "repeated and empty headers": "x,x,\n,°C,Pa\n" + BODY,
    "spaces": "site Temp (°C) Pressure (Pa)\n" + BODY.replace(",", " "),
    "spaces, both rows commented": "#site T   P\n#text degC Pa\n" + BODY.replace(",", "  "),
    "spaces, ruled": "site   Air temp (°C)  Air pressure (Pa)\n-----  -------------  -----\n"
    + BODY.replace(",", "     "),
    "fixed width": (
        "site        TEMP    PRES  note\n"
        "            [°C]    [Pa]\n"
        "north gate   -.5  101325\n"
        "south       21.5 99800.5  wet\n"
    ),
}


def values(observations):
    return [(o.value, o.unit, o.si) for o in observations]


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_same_result(observe, content):
    assert values(observe(content)) == EXPECTED


def test_a_gap_in_aligned_text_keeps_the_other_cells_in_their_columns(observe):
    text = "t/s   T/K    P/W\n  0  293.1  25.0\n 60         25.1\n"
    assert [(o.column, o.value) for o in observe(text) if o.row == 3] == [(1, 60), (3, 25.1)]


@pytest.mark.parametrize("text", ["Temp (K)\n1,5\n2,25\n", "Air temp (K)\n1.5\n2.25\n"])
def test_one_column(observe, text):
    assert [o.value for o in observe(text)] == [1.5, 2.25]


def test_a_buoys_time_spans_five_columns(observe):
    text = "#YY  MM DD hh mm WSPD GST\n#yr  mo dy hr mn m/s  m/s\n2019 04 02 13 50  2.0  MM\n"
    assert observe(text, missing="MM") == [(3, 6, 2, "metre.second-1", 2, "2019-04-02T13:50:00")]


def test_two_columns_below_keys_and_values(observe):
    text = "Station,North\nLatitude,45.3\nsample,Mass (g)\na,1\nb,2\n"
    assert [(o.row, o.value) for o in observe(text)] == [(4, 1), (5, 2)]


@pytest.mark.parametrize(
    "content, named, option, expected",
    [
        ("n;Mass (g)\na;1,234\n", "--decimal", {"decimal": ","}, [1.234]),
        ("n;Mass (g)\na;1.234\n", "--decimal", {"decimal": ","}, [1234]),
        ('n,Mass (g)\na,"1,234"\n', "--decimal", {"decimal": "."}, [1234]),
        ("Масса (g),n\n5,a\n".encode("cp1251"), "--encoding", {"encoding": "cp1251"}, [5]),
        ("T (°C),n\n5,a\n".encode("cp850"), "--encoding", {"encoding": "cp850"}, [5]),
        ("ΔT (K),n\n5,a\n".encode("cp1253"), "--encoding", {"encoding": "cp1253"}, [5]),
        ("T (°C),n\n5,a\n".encode("gbk"), "--encoding", {"encoding": "gbk"}, [5]),
        ("T (°C),n\n5,".encode() + b"\xe9\n", "line 2", None, None),
        ("1,2\n3,4\n", "--header-row", {"header_row": 0, "units": {"@2": "m"}}, [2, 4]),
        ("a,1\nb,2\n", "--header-row", {"header_row": 0, "units": {"@2": "m"}}, [1, 2]),
        ("n,Mass (g)\na,1,5\nb,2,5\n", "row 2", None, None),
        ('n,Mass (g)\na,1\n"b,2\nc,3\n', "row 3", {"last_row": 2}, [1]),
        ("a/m b/m c/m\n1 2 3\n10.5 20.25\n", "--separator", None, None),
        ("n,x (m)\n1,M\n2,3\n", "'M' in row 2", {"missing": "M"}, [3]),
        ("n,x (m)\nA,abc\nB,def\n", "'abc' in row 2", None, None),
        ("t (s),x (m)\n1,2\nabc,\n", "'abc' in row 3", None, None),
        ("", "empty", None, None),
        (bytes(range(256)) * 4, "not text", None, None),
    ],
)
def test_two_readings_or_a_fault(observe, content, named, option, expected):
    with pytest.raises(sikb.SikbError, match=named):
        observe(content)
    if option:
        assert [o.value for o in observe(content, **option)] == expected


def test_what_is_left_out_is_told(table, observe):
    assert "row 4" in sikb.annotate(table(FORMS["total"])).notices[0]
    assert len(observe(FORMS["total"], last_row=4)) == 6
    commented = sikb.annotate(table(FORMS["comment among data"]), skip_rows=2)
    assert "row 3 is a comment" in commented.notices[0]
    assert "Windows-1252" in sikb.annotate(table(FORMS["Windows-1252"])).notices[0]


def test_rows_are_numbered_as_in_the_file_across_chunks(observe, monkeypatch):
    monkeypatch.setattr("sikb.tables.text.CHUNK_CELLS", 60)
    monkeypatch.setattr("sikb.tables.spool._CELLS_IN_MEMORY", 100)
    text = "Title\n\nn,x (m)\n" + "".join(f"a,{row}\n\n" for row in range(4, 304, 2))
    for form in (text, text.replace("a,100", '"a\nb",100')):
        assert [(o.row, o.value) for o in observe(form)] == [(n, n) for n in range(4, 304, 2)]


def test_standard_input(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(FORMS["UTF-16"])))
    assert 'sikb:siValue "294.65"' in cli("annotate", "-").out


def test_frames_and_open_files(observe):
    frame = pd.read_csv(io.StringIO(CLEAN))
    levels = frame.set_axis(
        pd.MultiIndex.from_arrays([["site", "T", "P"], ["", "°C", "Pa"]]), axis=1
    )
    polars = pl.read_csv(CLEAN.encode())
    for source in (
        frame,
        frame.set_index("site"),
        levels,
        polars,
        polars.lazy(),
        io.StringIO(CLEAN),
    ):
        assert values(observe(source)) == EXPECTED


def test_a_frame_keeps_its_digits_times_and_gaps(observe):
    index = pd.date_range("2024-03-01", periods=2, freq="h", tz="Europe/Paris")
    frame = pd.DataFrame(
        {"x (m)": pd.array([0.1, None], "float32"), "y (m)": [1.234, 2.345]}, index
    )
    found = [(o.value, o.time) for o in observe(frame)]
    first, second = "2024-03-01T00:00:00+01:00", "2024-03-01T01:00:00+01:00"
    assert found == [(0.1, first), (1.234, first), (2.345, second)]


def test_columns_that_are_named_by_numbers(observe):
    assert observe(pd.DataFrame([[2]]), units={0: sikb.unit("km")})[0].si == 2000


def test_what_is_no_table():
    with pytest.raises(sikb.InputError, match="not Unicode"):
        sikb.annotate(pd.DataFrame({"note": ["\ud800"]}, dtype=object))
    with pytest.raises(sikb.InputError, match="a list is no table"):
        sikb.annotate([1, 2])
