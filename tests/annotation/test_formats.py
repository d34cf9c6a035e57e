"""Formats with a specification of their own. The samples are made up."""

import bz2
import gzip
import io

import netCDF4
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pytest
import xlwt

import sikb

AMES = """16 1001 {NLHEAD FFI}\nA\nB\nC\nD\n1 1\n2021 5 12 2021 6 1
10\nSeconds since midnight\n2
0.1 0.1\n-1 -1\nClimb rate (m/s)\nAir pressure (hPa)\n0\n0\n36000 51\n10094\n36010 -1 9987\n"""
ICARTT = """18, 1001, V02_2016\nA\nB\nC\nD\n1, 1\n2021, 05, 12, 2021, 06, 01
0\nStart_UTC, seconds, x\n1\n10
-9999\nO3, ppbv, ozone\n0\n3\nULOD_FLAG: -7777\nLLOD_FLAG: -8888
Start_UTC, O3\n86401, 4.5\n86402, -8888\n"""
ECSV = """# %ECSV 1.0\n# ---\n# delimiter: ','\n# datatype:\n# - {name: id, datatype: string}
# - {name: q, unit: C, datatype: float64}\n# - {name: flux, unit: mW / m2, datatype: float64}
# meta: !!omap\n# - {a: !astropy.units.Unit {unit: m}}\nid,q,flux\n"a,\nb",2,1.5\n"""
LAS = """~V\nVERS. 2.0 : v\nWRAP. YES : w\n~W\nNULL. -999.25 : gap\n~C\nDEPT.F : depth
RHOB.K/M3 45 350 : density\nSP.MV : potential\n~A\n10.0\n2310 -12.5\n20.0\n-999.2500-13.0\n"""
CNV = """* Cast\n# name 0 = prdM: Pressure [db]\n# name 1 = c0S/m: Oxygen, 2 [umol/Kg], WS = 2
# name 2 = timeS: Time, Elapsed [seconds]\n# span 0 = 1.0, 4.0\n# bad_flag = -9.990e-29
# start_time = Jul 11 2012 02:22:32 [NMEA time, header]\n*END*\n      1.000 -9.990e-29      8.000
      2.000-1234567.00      9.000\n""".replace("-1234567.00", "20000.00000")
SEGMENT = """Channels\t1\nDate\t2013/02/19\nTime\t09:5{}:40,5\nY_Unit_Label\t{}
X_Dimension\tTime
X0\t0,0E+0\nDelta_X\t1,0E-1\n***End_of_Header***\nX_Value\tDrive\tComment\n\t1,250\n\t2,5\n\n"""
LVM = "LabVIEW Measurement\nSeparator\tTab\nDecimal_Separator\t,\n***End_of_Header***\n\n"
LVM += SEGMENT.format(1, "Volts")
EPW = """LOCATION,a,b,c,d,0,10,20,-3.5,5\nDESIGN CONDITIONS,0
DATA PERIODS,1,1,Data,Monday,1/1,12/31
2005,1,1,24,60,?9,6.4,99.9,80,101000\n"""


@pytest.mark.parametrize(
    "text, values, last",
    [
        (AMES, [36000, 5.1, 100940, 36010, 99870], "2021-05-12T10:00:10Z"),
        (ICARTT, [86401, 4.5e-8, 86402], "2021-05-13T00:00:02Z"),
        (ECSV, [2, 0.0015], None),
        (LAS, [3.048, 2310, -0.0125, 6.096, -0.013], None),
        (CNV, [10000, 8, 20000, 0.02, 9], "2012-07-11T02:22:41Z"),
        (LVM + SEGMENT.format(2, "Volts"), [1.25, 2.5] * 2, "2013-02-19T09:52:40.6"),
        (EPW, [279.55, 0.8, 101000], "2005-01-02T00:00:00-03:30"),
    ],
    ids=["Ames", "ICARTT", "ECSV", "LAS", "CNV", "LVM", "EPW"],
)
def test_a_format_is_read_by_its_specification(observe, text, values, last):
    found = observe(text.replace("\n", "\r\n"))
    assert ([o.si for o in found], found[-1].time) == (values, last)


def test_numbers_that_resemble_an_index_are_a_plain_table(observe):
    assert len(observe("n,p (hPa),a,b,c,d\n" + "10,1010,1,2,3,4\n" * 8)) == 8


def test_a_unit_that_holds_the_factor_is_not_scaled_again(observe):
    assert observe(AMES, units={"@3": "daPa"})[2].si == 100940


def test_a_segment_in_other_units_is_another_table(observe):
    text = LVM + SEGMENT.format(2, "Newtons")
    with pytest.raises(sikb.InputError, match=r"--header-row 14 --last-row 16 .* --header-row 26"):
        observe(text)
    assert [o.unit for o in observe(text, header_row=14, last_row=16)] == ["volt"] * 2
    assert [o.unit for o in observe(text, header_row=26)] == ["newton"] * 2


@pytest.mark.parametrize(
    "content, message",
    [
        (AMES.replace("1001", "2110"), "NASA Ames format with index 2110"),
        (AMES.replace("16", "17", 1), "claims to end on line 17"),
        (AMES + "36020 1\n", "line 20: the record has 2 values"),
        (LAS.replace("2.0", "3.0"), "LAS 3"),
        (ECSV.replace("id,q", "q,id"), "names differ"),
        (ECSV.replace("datatype:\n", "datatype: [\n"), "YAML"),
        (CNV.partition("*END*")[0], "does not end"),
        ("##TITLE=x\n##XFACTOR=0.1\n1 2\n", "JCAMP-DX"),
        ("! a\n# GHz S MA R 50\n1 2 3\n", "Touchstone"),
        ('{"a": 1,\n"b": 2}\n', "JSON"),
        (b"SIMPLE  =                    T", "FITS"),
        (b"\x89HDF\r\n\x1a\n" + bytes(600), "HDF5"),
        (b"PAR1\x15" + bytes(20), "damaged Parquet"),
        (gzip.compress(b"x (m)\n1\n" * 50)[:-9], "cut short"),
    ],
    ids=lambda value: value if len(value) < 36 and isinstance(value, str) else "",
)
def test_what_is_not_read_is_refused_by_name(observe, content, message):
    with pytest.raises(sikb.InputError, match=message):
        observe(content)


@pytest.mark.parametrize("pack, ending", [(gzip.compress, "gz"), (bz2.compress, "bz2")])
def test_a_packed_table_is_the_same_table(table, pack, ending):
    packed = sikb.annotate(table(pack(b"x (m)\n1\n"), f"table.csv.{ending}"))
    assert (packed.observations, packed.iri) == (1, sikb.annotate(table("x (m)\n1\n")).iri)


def test_xls(observe, tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Plots")
    for column, header in enumerate(["Mass (g)", "Cover (%)"]):
        sheet.write(0, column, header)
    sheet.write(1, 0, 1.234)
    sheet.write(1, 1, 0.45, xlwt.easyxf(num_format_str="0%"))
    sheet.row(2).set_cell_error(0, "#DIV/0!")
    book.save(tmp_path / "old.xls")
    assert "#ERROR" in sikb.annotate(tmp_path / "old.xls").problems[0]
    assert [o.value for o in observe(tmp_path / "old.xls", missing="#ERROR")] == [1.234, 45]


def test_units_in_the_metadata_of_frames_and_parquet(observe, tmp_path):
    schema = pa.schema([pa.field("x", pa.float32(), metadata={"units": "km"})])
    arrow, frame = pa.table({"x": [0.1]}, schema), pd.DataFrame({"x": [0.1]})
    frame.attrs["units"] = {"x": "km"}
    pyarrow.parquet.write_table(arrow, tmp_path / "arrow.parquet")
    frame.to_parquet(tmp_path / "pandas.parquet")
    for source in (arrow, frame, tmp_path / "arrow.parquet", tmp_path / "pandas.parquet"):
        assert [o.si for o in observe(source)] == [100]
    frame = frame.rename(columns={"x": "x (mm)"})
    frame.attrs["units"] = {"x (mm)": "km"}
    assert sikb.annotate(frame).problems


def test_a_parquet_file_that_is_larger_than_a_buffer(table, monkeypatch):
    monkeypatch.setattr("sikb.tables.formats.parquet.CHUNK_CELLS", 15_000)
    monkeypatch.setattr("sikb.tables.formats.parquet._CHUNKS_AT_ONCE", 1)
    values, saved = [n / 7 for n in range(20_000)], io.BytesIO()
    schema = pa.schema([pa.field("x", pa.float64(), metadata={"units": "m"})])
    pyarrow.parquet.write_table(pa.table({"x": values}, schema), saved)
    assert saved.tell() > 2**16
    for source in (table(saved.getvalue(), "large.parquet"), io.BytesIO(saved.getvalue())):
        assert sikb.annotate(source).to_frame()["x (m)"].to_list() == values


def test_rows_are_chosen_where_the_header_is_no_row(observe, tmp_path):
    frame = pd.DataFrame({"x (m)": [1, 2, 3, 4]})
    frame.to_parquet(tmp_path / "x.parquet")
    with netCDF4.Dataset(tmp_path / "x.nc", "w") as file:
        file.createDimension("n", 4)
        file.createVariable("x", "i2", "n")[:] = [1, 2, 3, 4]
        file["x"].units = "m"
    for source in (frame, tmp_path / "x.parquet", tmp_path / "x.nc"):
        found = observe(source, first_row=2, last_row=3)
        assert [(o.row, o.value) for o in found] == [(2, 2), (3, 3)]
    assert "names its own columns" in sikb.annotate(frame, header_row=2).notices[0]


@pytest.mark.parametrize("format", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_netcdf(observe, said, tmp_path, format):
    path = tmp_path / "cast.nc"
    with netCDF4.Dataset(path, "w", format=format) as file:
        for name in ("time", "z", "band"):
            file.createDimension(name, 2)

        def add(name, dimensions, values, fill=None, **attributes):
            kind = "i2" if fill else "f4"
            variable = file.createVariable(name, kind, dimensions, fill_value=fill)
            variable[:] = np.array(values)
            variable.setncatts(attributes)

        both = ("time", "z")
        add("time", "time", [0, 1.5], units="hours since 2020-01-01 00:00:00")
        add("z", "z", [1, 2], units="m")
        packed = {"scale_factor": np.float32(0.01), "add_offset": np.float32(20)}
        add("t", both, [[1, 2], [-1, 4]], -1, units="degree_C", ancillary_variables="e", **packed)
        add("e", both, [[0.1] * 2] * 2, units="degree_C", standard_name="x standard_error")
        add("other", "band", [5, 6], units="nm")
    found = [(o.si, o.time[11:]) for o in observe(path) if o.column == 3]
    assert found == [(293.16, "00:00:00Z"), (293.17, "00:00:00Z"), (293.19, "01:30:00Z")]
    assert said(path, 1, 3)["siUncertainty"] == 0.1
    assert '--sheet "band"' in sikb.annotate(path).notices[0]
    assert [o.value for o in observe(path, sheet="other")] == [5, 6]


def timed_netcdf(path, units, **scalars):
    """Two readings of x, at the times 0 and 1."""
    with netCDF4.Dataset(path, "w") as file:
        file.createDimension("time", 2)
        for name, unit in {"time": units, "x": "m"}.items():
            file.createVariable(name, "f8", "time")[:] = [0, 1]
            file[name].units = unit
        for name, unit in scalars.items():
            file.createVariable(name, "i4")[...] = 0
            file[name].units = unit
    return path


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        ("2020-1-2", "2020-01-02T00:00:00Z"),
        ("2020-01-02 6", "2020-01-02T06:00:00Z"),
        ("2020-01-02T06Z", "2020-01-02T06:00:00Z"),
        ("2020-01-02  12:30:00", "2020-01-02T12:30:00Z"),
        ("2020-01-02 12:30:0.0 UTC", "2020-01-02T12:30:00Z"),
        ("2020-01-02 12:30:00 0:00", "2020-01-02T12:30:00Z"),
        ("2020-01-02 12:30:00 -6:00", "2020-01-02T18:30:00Z"),
        ("2020-01-02 12:30 UTC+0530", "2020-01-02T07:00:00Z"),
    ],
)
def test_netcdf_times_count_from_the_whole_of_their_start(observe, tmp_path, start, expected):
    assert observe(timed_netcdf(tmp_path / "x.nc", f"hours since {start}"))[0].time == expected


@pytest.mark.parametrize(
    "units",
    [
        "hours since 2020-01-02 12:30:00 EST",
        "hours since 2020-01-02 6:30 PM",
        "hours since 2020-01-02 12:30:00 6:00",
        "months since 2020-01-01",
        "days since launch",
    ],
)
def test_an_unsure_netcdf_time_stays_a_number(observe, tmp_path, units):
    path = timed_netcdf(tmp_path / "x.nc", units)
    assert [(o.value, o.time) for o in observe(path)] == [(0, None), (1, None)]
    assert any(f"stays a number: {units!r}" in notice for notice in sikb.annotate(path).notices)


def test_the_time_coordinate_outweighs_a_single_moment(observe, tmp_path):
    path = timed_netcdf(
        tmp_path / "x.nc", "hours since 2020-01-02", base_time="seconds since 1970-01-01"
    )
    assert [o.time for o in observe(path)] == ["2020-01-02T00:00:00Z", "2020-01-02T01:00:00Z"]
