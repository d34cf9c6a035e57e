"""Times in parts, intervals, zones and elapsed times."""

import pytest

import sikb


def text_of(header, *rows):
    return f"{header};x (m)\n" + "".join(f"{row};1\n" for row in rows)


@pytest.mark.parametrize(
    "header, rows, options, last",
    [
        ("Data;Hora UTC", ["2022/03/05;0100 UTC"], {}, "2022-03-05T01:00:00Z"),
        ("Date;Time", ["2022-03-05;0630"], {}, "2022-03-05T06:30:00"),
        ("Date;Heure", ["2022-03-05;6h30"], {}, "2022-03-05T06:30:00"),
        ("Year;DoY;Hour", ["2011;40;1.5"], {}, "2011-02-09T01:30:00"),
        ("Year;DOY;hhmm", ["2024;366;2400"], {}, "2025-01-01T00:00:00"),
        ("Year;DOY", ["2024;60.25"], {}, "2024-02-29T06:00:00"),
        ("YEAR;MO;DY;HR", ["2005;1;1;24"], {}, "2005-01-02T00:00:00"),
        ("Year;Month;Day;Hour;Min", ["2005;1;1;3;15"], {}, "2005-01-01T03:15:00"),
        ("Year;DOY;Hour", ["2024;1;5", "2024;2;"], {}, "2024-01-02"),
        ("when", ["06/16/2022 04:38:28 PM(-07:00)"], {}, "2022-06-16T16:38:28-07:00"),
        ("FECHA;HORA", ["14032022;2"], {}, "2022-03-14T02:00:00"),
        ("Date", ["01022022"], {"time_format": "day-first"}, "2022-02-01"),
        ("MESS_DATUM", ["2022031406"], {}, "2022-03-14T06:00:00"),
        (
            "when",
            ["2005010124"],
            {"time": "when", "time_format": "%Y%m%d%H"},
            "2005-01-02T00:00:00",
        ),
        (
            "Datum;Uhrzeit;DateTime",
            ["2023-02-01;00:15;2023-02-01 00:15:20"],
            {},
            "2023-02-01T00:15:20",
        ),
        ("a;b", ["2023-02-01;2023-02-02 00:15"], {}, None),
        ("Date-Time (PDT)", ["2023-07-02 09:00:00"], {}, "2023-07-02T09:00:00-07:00"),
        ("when", ["2023-07-02 09:00 PDT", "2023-12-02 09:00 PST"], {}, "2023-12-02T09:00:00-08:00"),
        ("when", ["2023-07-02 09:00 CST"], {"zone": "+08:00"}, "2023-07-02T09:00:00+08:00"),
        ("datetime;tz_cd", ["2023-07-02 09:00;EDT"], {}, "2023-07-02T09:00:00-04:00"),
        ("when", ["2023-07-02 09:00"], {"zone": "Europe/Paris"}, "2023-07-02T09:00:00+02:00"),
        ("when", ["2023-10-29 02:30"] * 2, {"zone": "Europe/Paris"}, "2023-10-29T02:30:00+01:00"),
        ("when", ["2023-07-02 09:00Z"], {"zone": "-03:00"}, "2023-07-02T09:00:00Z"),
        (
            "when",
            ["2023-07-02 09:00-05:00", "2023-07-02 10:00-05:00"],
            {},
            "2023-07-02T10:00:00-05:00",
        ),
        ("t (min)", ["1.5"], {"start": "2024-01-01T00:00+02:00"}, "2024-01-01T00:01:30+02:00"),
        ("Start: 2024-03-01 10:00\nt (s)", ["0 s", "90 s"], {}, "2024-03-01T10:01:30"),
        ("Start: 2024-03-01 10:00\nt (s)", ["0", "1", "5 min"], {"keep_text": True}, None),
        ("time (days since 2008-01-01)", ["1.5"], {}, "2008-01-02T12:00:00"),
        (
            "Start: 2024-03-01 10:00\nTime zone: UTC+1\nt (s)",
            ["90"],
            {},
            "2024-03-01T10:01:30+01:00",
        ),
        ("Date: 2024-03-01\nTime", ["23:59:50", "00:00:10"], {}, "2024-03-02T00:00:10"),
        ("Time", ["09:45"], {"start": "2024-03-01T09:30+01:00"}, "2024-03-01T09:45:00+01:00"),
        ("Start: 2024-03-01 09:30 PST\nTime", ["09:45"], {}, "2024-03-01T09:45:00-08:00"),
        ("Start: 2024-03-01 10:00\nRetention (s)", ["90"], {}, None),
    ],
)
def test_the_time_of_the_last_row(observe, header, rows, options, last):
    assert observe(text_of(header, *rows), **options)[-1].time == last


@pytest.mark.parametrize(
    "header, row",
    [
        ("day;period", "2023-04-08;23:30 - 00:00"),
        ("day;Time", "2023-04-08;23:30-24:00"),
        ("MTU", "2023-04-08T23:30/2023-04-09T00:00"),
        ("TIMESTAMP_START;TIMESTAMP_END", "202304082330;202304090000"),
    ],
)
def test_an_interval(table, header, row):
    graph = sikb.annotate(table(text_of(header, row))).graph()
    query = """PREFIX sosa: <http://www.w3.org/ns/sosa/>
        PREFIX time: <http://www.w3.org/2006/time#>
        SELECT ?begin ?end { ?o sosa:resultTime ?end ; sosa:phenomenonTime ?i .
            ?i time:hasBeginning/time:inXSDDateTime ?begin ;
            time:hasEnd/time:inXSDDateTime ?end }"""
    assert [tuple(map(str, r)) for r in graph.query(query)] == [
        ("2023-04-08T23:30:00", "2023-04-09T00:00:00")
    ]


@pytest.mark.parametrize(
    "header, rows, told",
    [
        ("Date;Hour", ["2024-01-01;10.30", "2024-01-01;10.45"], "timed without it"),
        ("Date;Time UTC;Time local", ["2024-01-01;10:00;11:00"], '--time "Date" --time "Time UTC"'),
        ("Date;n", ["2024-01-01;a", "2024-01-01;b"], "rows share a date"),
        ("Time (CST)", ["2024-01-01 10:00"], "no zone"),
        ("Time (CET)", ["2024-07-01 10:00"], "CET as +01:00"),
        ("Time zone: CST\nt (days since 2020-01-01)", ["1"], "no zone"),
        ("Date: 2024-03-01\nTime zone: Europe/Paris\nTime", ["23:50", "00:10"], "the next day"),
        ("Date", ["01022022"], "--time-format day-first"),
        ("timestamp", ["1709287200"], '--time "timestamp" and --time-format'),
        ("Year;Month", ["2024;1"], "if it times the rows"),
        ("Date: 2024-03-01\nTime: 10:00\nt (s)", ["1"], '--start "2024-03-01T10:00:00"'),
    ],
)
def test_a_time_that_is_lost_or_assumed_is_told(table, header, rows, told):
    assert told in "\n".join(sikb.annotate(table(text_of(header, *rows))).notices)


@pytest.mark.parametrize(
    "cell, options, message",
    [
        ("2023-10-29 02:30", {"zone": "Europe/Paris"}, "occurs twice"),
        ("2023-03-26 02:30", {"zone": "Europe/Paris"}, "never occurs"),
        ("2023-07-02 09:00 CST", {}, "names no one zone"),
        ("2023-07-02 09:00", {"zone": "Mars/Olympus"}, "--zone takes"),
        ("2023-07-02 09:00 UTC+15", {}, "is not a time"),
        ("a", {"start": "2023-07-02 09:00"}, "needs a column of elapsed times"),
    ],
)
def test_a_zone_is_never_guessed(observe, cell, options, message):
    with pytest.raises(sikb.SikbError, match=message):
        observe(text_of("when", cell), **options)


def test_a_negative_offset_on_the_command_line(cli, table):
    run = cli("annotate", table(text_of("when", "2023-07-02 09:00")), "--zone", "-07:00")
    assert "2023-07-02T09:00:00-07:00" in run.out


def test_an_end_time_beside_the_start_is_offered_as_an_interval(table, said):
    path = table(text_of("Date;Start;End", "2024-01-01;10:00;10:30"))
    assert '--time "Date" --time "Start" --time "End"' in sikb.annotate(path).notices[0]
    assert said(path, 1, 4, time=["Date", "Start", "End"])["resultTime"] == "2024-01-01T10:30:00"
