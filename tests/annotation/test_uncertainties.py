"""Uncertainties, quality flags, procedures and sensors."""

import pytest
from graphs import compiled_graph

import sikb
from sikb.annotation.headers.reader import header_reader


def uncertainties(terms):
    return {k: v for k, v in terms.items() if "ncertainty" in k or k.startswith("coverage")}


@pytest.mark.parametrize(
    "name, expected",
    [
        *((n, "standard") for n in ("u(T)", "sigma_T", "σT", "T_se", "T SD", "écart-type T")),
        *((n, "standard") for n in ("T standard uncertainty", "desvio padrão T", "T 1σ")),
        *((n, "unspecified") for n in ("T unc", "T ±", "T +/-", "T accuracy", "e_T", "Fehler T")),
        *((n, "unspecified") for n in ("incertitude sur T", "incertidumbre de T", "TErr")),
        *((n, "expanded k=2") for n in ("U(T) k=2", "T 2σ", "T_2sd", "T uncertainty (k = 2)")),
        *((n, "expanded 95%") for n in ("U95 T", "T CI95", "T uncertainty 95 %")),
        ("U(T)", "expanded"),
        ("u_rel(T)", "relative standard"),
        *((n, "upper") for n in ("T err+", "T_errp")),
        *((n, "lower") for n in ("T_err_lo", "T_errn")),
        *((n, None) for n in ("T max", "T CI lower", "T ± 0.2", "T set")),
    ],
)
def test_what_a_name_says(name, expected):
    mark = header_reader(compiled_graph()).markers.uncertainty(name, ("T",))
    assert (mark and str(mark.uncertainty)) == expected
    assert not mark or mark.rest == ("T",)


def test_a_loggers_own_temperature_is_no_uncertainty_on_a_cold_day(observe):
    found = observe("temp_mean (°C),logger_temp (°C)\n-4,0.5\n-5,1\n")
    assert [o.si for o in found] == [269.15, 273.65, 268.15, 274.15]


def test_no_uncertainty_takes_an_offset(observe):
    names = ["u(T)", "T unc", "sigma_T", "T_se", "T ±", "U(T) k=2", "T accuracy", "Terr"]
    text = "T (°F)," + ",".join(f"{name} (°F)" for name in names) + "\n68" + ",0.9" * 8
    assert [o.si for o in observe(text)] == [293.15] + [0.5] * 8


@pytest.mark.parametrize(
    "text, expected",
    [
        ("T (°C),u(T) (mK)\n20,50", {"standardUncertainty": 0.05, "siUncertainty": 0.05}),
        ("m (g),u(m)\n20,0.5", {"standardUncertainty": 0.5, "siUncertainty": 0.0005}),
        ("T (°C),± (°C)\n20,0.2", {"unspecifiedUncertainty": 0.2, "siUncertainty": 0.2}),
        ("v,error,unit\n3,0.1,km", {"unspecifiedUncertainty": 0.1, "siUncertainty": 100}),
        ("c (NTU),c sd (NTU)\n5,0.2", {"standardUncertainty": 0.2}),
        (
            "p (hPa),U(p) k=2 (hPa)\n1000,0.4",
            {"expandedUncertainty": 0.4, "siExpandedUncertainty": 40, "coverageFactor": 2}
            | {"standardUncertainty": 0.2, "siUncertainty": 20},
        ),
        (
            "p (kPa),U95 (%)\n200,0.5",
            {"relativeExpandedUncertainty": 0.005, "coverageProbability": 0.95}
            | {"expandedUncertainty": 1, "siExpandedUncertainty": 1000},
        ),
        ("T (°C),u(T) (%)\n20,1", {"relativeStandardUncertainty": 0.01}),
        ("RH (%),u(RH) (%)\n50,2", {"standardUncertainty": 2, "siUncertainty": 0.02}),
        ("T (K)\n293.15 ± 0.02", {"unspecifiedUncertainty": 0.02, "siUncertainty": 0.02}),
        ("T (°C);n\n20,1 +/- 0,2 °C;a", {"unspecifiedUncertainty": 0.2, "siUncertainty": 0.2}),
        ("m (g)\n1.0023(4)", {"standardUncertainty": 0.0004, "siUncertainty": 4e-7}),
        ("m (g)\n1.25(12)e3", {"standardUncertainty": 120, "siUncertainty": 0.12}),
        ("x (m)\n(1.5 ± 0.2)e3", {"unspecifiedUncertainty": 200, "siUncertainty": 200}),
        (
            "x (m) k=2\n5 ± 0.4",
            {"expandedUncertainty": 0.4, "siExpandedUncertainty": 0.4, "coverageFactor": 2}
            | {"standardUncertainty": 0.2, "siUncertainty": 0.2},
        ),
        *(
            (
                text,
                {"upperUncertainty": 0.3, "siUpperUncertainty": 300}
                | {"lowerUncertainty": 0.1, "siLowerUncertainty": 100},
            )
            for text in ("x (km)\n5.2 +0.3/-0.1", "x (km),x_err_lo,x_err_hi\n5.2,-0.1,0.3")
        ),
        ("x (m),x stat err (m),x sys err (m)\n5,0.1,0.2", {}),
        ("x (m),x error (m)\n5,-0.1", {}),
        ("Na (mg/L),Na+ (mg/L)\n40,3", {}),
        ("t (°C),sigma_t (kg/m3)\n5,26", {}),
    ],
)
def test_what_is_written_on_the_result(said, text, expected):
    assert uncertainties(said(text + "\n", 1, 1)) == expected


def test_the_user_ties_and_unties_columns(said, cli, table):
    text = "T (°C),wobble k=x (°C),u(T) (°C)\n20,0.4,0.1\n"
    options = {"uncertainties": {"T": "@2"}}
    assert said(text, 1, 1, **options)["standardUncertainty"] == 0.4
    options["uncertainty_types"] = {"@2": "k=2"}
    assert said(text, 1, 1, **options)["standardUncertainty"] == 0.2
    assert cli("annotate", table(text), "--uncertainty", "T=wobble k=x (°C)").status == 0
    assert not uncertainties(said("x (m),u(x) (m)\n5,1\n", 1, 1, uncertainties={"@2": "none"}))
    assert (
        "does not suit"
        in sikb.annotate(table("x (m),y (s)\n5,1\n"), uncertainties={"x": "y"}).problems[0]
    )


@pytest.mark.parametrize(
    "text, is_asked",
    [
        ("T (°C),T_wobble (°C)\n20.1,0.2", True),
        ("Luft (°C),zz (°F)\n20.1,0.4", True),
        ("T (K),T span (°C)\n293,6", True),
        ("T (°C),T_SE (°C),T_NW (°C)\n20.1,20.4,19.8", False),
        ("T (°C),T min (°C),Dew point (°C)\n20.1,0.2,0.4", False),
        ("Kiln (°C),Cellar (°C)\n900,12", False),
    ],
)
def test_a_second_temperature_that_may_be_none_is_asked_about(table, text, is_asked):
    assert bool(sikb.annotate(table(text)).problems) == is_asked


def test_a_code_among_uncertainties_stops_the_run(table):
    assert (
        "-1 in row 3 is negative" in sikb.annotate(table("x (m),u(x)\n5,0.1\n6,-1\n")).problems[0]
    )


def test_a_value_with_no_unit_keeps_its_uncertainty_as_text(cli, table):
    assert '"7.2 ± 0.1"' in cli("annotate", table("pH,x (m)\n7.2 ± 0.1,1\n")).out


def test_flags(said):
    text = "Max Temp (°C),Max Temp Flag,Rain (mm),Rain_QC (mm),mark\n20,E,3,1,ok\n"
    assert [said(text, 1, n).get("qualityFlag") for n in (1, 3)] == ["E", "1"]
    assert not said(text, 1, 4)
    assert said("x (m),mark\n1,ok\n", 1, 1, flags={"x": "mark"})["qualityFlag"] == "ok"
    assert "qualityFlag" not in said("x (m),y (m),Flag\n1,2,A\n", 1, 2)


def test_a_loggers_statistics_and_its_sensors(said):
    text = "unit no,T,T2\n,Deg C,Deg C\n,Avg,Std\nA7,20,0.3\n"
    mean, spread = (said(text, 1, n, sensor={"T": "HMP 155", "T2": "unit no"}) for n in (2, 3))
    assert mean["usedProcedure"].endswith("#procedure-Avg")
    assert mean["madeBySensor"].endswith("#sensor-HMP%20155")
    assert (spread["siValue"], spread["madeBySensor"][-10:]) == (0.3, "#sensor-A7")
    assert (
        said(text, 1, 2, sensor="https://example.org/s")["madeBySensor"] == "https://example.org/s"
    )
