"""What stands above a header, second tables, and whether following each advice keeps the data."""

import re
import shlex

import pytest

import sikb
from sikb.errors import advise_flags

HEAD = "Block:\n  Index   t   Value\n        [s]    [{}]\n"
BLOCKS = (
    HEAD.format("mg") + "{}\n" + HEAD.format("mW") + "      0   0    12.3\n      1   1    12.4\n"
)
ROW = "      0   0     7.5\n"


@pytest.mark.parametrize(
    "text, expected",
    [
        ("Horizontal Units,s,\nVertical Units,mV,\n\nTIME,CH1,CH2\n1,2,3\n", [1, 0.002, 0.003]),
        ("Units,km,g\nid,a,b\nA,1,2\n", [1000, 0.002]),
        ("Units: km\nid,a\nA,1\n", [1000]),
        ("# Units: a in km, b in g\na,b\n1,2\n", [1000, 0.002]),
        ("# Column 2: length [km]\nid,a\nA,1\n", [1000]),
        ("s,°C\nt,T\n1,20\n", [1, 293.15]),
        ("# TG = Mean temperature (in 0.1 degrees Celsius)\nid,TG\nA,75\n", [280.65]),
        ("# T scale factor: 0.1\n# T: air (°C)\nt (s),T\n0,201\n", [0, 293.25]),
        ("Scale factor: 0.01\nadd_offset: 250\nid,T (K)\nA,1234\n", [262.34]),
        ("Scale factor: 1\nadd_offset: 250\nid,T (K)\nA,12\n", [262]),
        ("Offset: 250\nid,T (K)\nA,12\n", [12]),
        ("# Missing values are coded as -999\nid,x (m)\nA,-999.0\nB,2\n", [2]),
        ("Number of missing values: 2\nTemperature: 25 °C\nTemperature,x (m)\n1,2\n", [2]),
    ],
)
def test_what_a_preamble_states_is_used(observe, text, expected):
    assert [o.si for o in observe(text)] == expected


def test_the_plan_accounts_for_every_line_and_column(table, cli):
    path = table(
        "Rig 4\n\nday,id,x,u(x),\n,,m,m,\n"
        "2024-01-01,a,1,.1,\n# moved\n2024-01-02,b,2,.1,\nTotal,,3,,\n"
    )
    plan = sikb.annotate(path).to_json()
    assert [tuple(run.values()) for run in plan["table"]["lines"]] == [
        (1, 2, "preamble"),
        (3, 3, "header"),
        (4, 4, "units"),
        (5, 5, "data"),
        (6, 6, "left out"),
        (7, 7, "data"),
        (8, 8, "left out"),
    ]
    assert [c["role"] for c in plan["columns"]] == [
        "time",
        "plain",
        "value",
        "uncertainty",
        "empty",
    ]
    assert 'dcterms:description "Rig 4"' in cli("annotate", path).out


def test_a_saved_plan_yields_to_another_stated_unit(table, tmp_path, observe):
    sikb.annotate(table("Units: km\nid,a\nA,1\n")).save_plan(tmp_path / "plan.json")
    assert observe("Units: mm\nid,a\nA,1\n", use_plan=tmp_path / "plan.json")[0].si == 0.001


def advised(message):
    """Each run of options in a message, with a value for each that takes one."""
    one = r"""--keep-text|--[a-z-]+[ =](?:"[^"]*"|\d+\b|none|day-first|month-first)"""
    return [shlex.split(found) for found in re.findall(rf"(?:(?:{one}) ?)+", message)]


@pytest.mark.parametrize(
    "text, outcomes",
    [
        (BLOCKS.format(ROW * 2), [[0, 7.5e-6] * 2, [0, 0.0123, 1, 0.0124]]),
        (BLOCKS.format(ROW * 10), [[0, 7.5e-6] * 10, [0, 0.0123, 1, 0.0124]]),
        ("id,m (g)\na,1\nb,2\n\nid,V (mL),x (m)\nc,3,4\n", [[0.001, 0.002], [3e-6, 4]]),
        ("n,x\n,m\n1,2\n2,3\n,km\n1,4\n", [[2, 3], [4000]]),
        ("Run A\nt (s),x (m)\n1,2\n\nRun B\nt (s),x (m)\n1,4\n", [[1, 2], [1, 4]]),
        ("x (m),y (m)\n1,-9999\n2,5\n", [[1, 2, 5], [1, -9999, 2, 5]]),
        (
            "x (m),y (m)\n999,999\n1500,5\n30,7\n",
            [[999, 1500, 5, 30, 7], [999, 999, 1500, 5, 30, 7]],
        ),
        ("RH (%)\n50\n250\n", [[0.5], [0.5, 2.5]]),
        ("T (K)\n3\n-4\n", [[3], [3, -4], [3, -4]]),
        ("T (°C),Tx (°C)\n20,0.5\n", [[293.15, 0.5], [293.15, 273.65], [293.15, 0.5]]),
        ("Rain (0.1 mm)\n25\n", [[0.0025], [0.025], []]),
        ("x (m)\n1\n<0.5\n", [[1]]),
        ("t (s),x (m)\n1,2\n# units: mm\n3,4\n", [[1, 2, 3, 4], [1, 2]]),
    ],
)
def test_following_each_advice_gives_what_it_says(cli, table, text, outcomes):
    path = table(text)
    refused = cli("annotate", path)
    assert refused.status and not refused.out
    found = []
    for options in advised(refused.err.partition("sikb: ")[2]):
        run = cli("annotate", path, *options)
        assert run.status == 0, (options, run.err)
        found.append([float(si) for si in re.findall(r'siValue "([^"]*)"', run.out)])
    assert found == outcomes


def test_a_factor_for_no_column_stops_the_run(observe):
    text = "Values were multiplied by 10\nx (m),y (m)\n10,20\n"
    with pytest.raises(sikb.RefusalError, match=r"--skip-row 1.*--scale"):
        observe(text)
    assert [o.value for o in observe(text, scales={"x": 0.1})] == [1, 20]
    assert [o.value for o in observe(text, skip_rows=1)] == [10, 20]


def test_aligned_numbers_need_a_word_on_their_header(observe):
    text = "  101   1.500   3.5e+00\n  102   3.000   4.5e+00\n"
    with pytest.raises(sikb.InputError, match="--header-row 0"):
        observe(text)
    assert [o.value for o in observe(text, header_row=0, units={"@3": "m"})] == [3.5, 4.5]


def test_a_run_with_no_measurement_says_so(table):
    (notice,) = sikb.annotate(table("id,level\na,1\n")).notices
    assert "no measurement" in notice and '--unit "level=UNIT"' in notice


def test_advice_in_python_names_arguments(table):
    advise_flags(False)
    (problem,) = sikb.annotate(table("Temp (C)\n1\n")).problems
    assert "units={'Temp (C)': '°C'}" in problem and "--" not in problem
