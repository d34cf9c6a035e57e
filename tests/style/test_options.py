"""Fixing, silencing, profiles and the hook."""

import json
import shlex
from pathlib import Path

import pytest
import yaml
from graphs import compiled_graph

import sikb
from sikb.rdf.ns import DCTERMS, SIKB


def saved(folder, name, text):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_fix_keeps_the_encoding_and_the_line_ends(cli, tmp_path, encoding):
    path = tmp_path / "notes.md"
    text = "Café\r\n\r\nAt {}°C\rand {}\n`5Kg`, {}"
    path.write_bytes(text.format("37", "2.5Kg", ".5mm").encode(encoding))
    assert cli("check", "--file", path, "--fix").status == 0
    assert path.read_bytes() == text.format("37 ", "2.5 kg", "0.5 mm").encode(encoding)


def test_the_name_of_a_file_is_not_passed_as_a_text(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("my notes.md", "m"):
        saved(tmp_path, name, "5 Kg")
    status, _, error = cli("check", "my notes.md")
    assert status == 2 and "--file" in error
    assert cli("check", "m").status == 0


def test_fix_adds_only_ascii_to_a_code_page_that_is_guessed(cli, tmp_path):
    path = tmp_path / "notes.txt"
    path.write_bytes(b"\x81 caf\xe9: 5kg and 5 mcg")
    assert cli("check", "--file", path, "--fix").status == 1
    assert path.read_bytes() == b"\x81 caf\xe9: 5 kg and 5 mcg"


def test_a_stray_byte_in_utf8_hides_nothing_and_is_kept(cli, tmp_path):
    path = tmp_path / "notes.txt"
    path.write_bytes(b"\xe9 " + "At 37°C".encode())
    assert cli("check", "--file", path, "--fix").status == 0
    assert path.read_bytes() == b"\xe9 " + "At 37 °C".encode()


@pytest.mark.parametrize("ending", ["txt", "md", "rst", "tex", "html"])
def test_a_nul_hides_nothing_and_is_kept(cli, tmp_path, ending):
    path = saved(tmp_path, f"notes.{ending}", "It weighs 5 Kg here.\0 It takes 3 secs in all.\n")
    assert cli("check", "--file", path, "--fix").status == 0
    assert path.read_text() == "It weighs 5 kg here.\0 It takes 3 s in all.\n"


def test_fix_makes_only_the_certain_corrections(cli, tmp_path):
    doubtful = "It is 1,250 kg at 900 mhz, 5 Nm, 4 J/kg K, 12 VDC, 20 x 30 mm and 5m wide.\n"
    path = saved(tmp_path, "a.tex", r"\SI{5}{Kg} at 5\% and $3\mathrm{km}$. " + doubtful)
    status, out, _ = cli("check", "--file", path, "--fix", "--json")
    assert path.read_text() == r"\SI{5}{kg} at 5\,\% and $3\,\mathrm{km}$. " + doubtful
    report = json.loads(out)
    assert (status, len(report["fixed"]), len(report["findings"])) == (1, 3, 7)
    assert report["findings"][0]["column"] == path.read_text().index("1,250") + 1


@pytest.mark.parametrize(
    "name", ["8hz", "8HZ", "10cc", "50Hertz", "10kHz.h5", "24hours", '"10kHz"', "“10kHz”"]
)
def test_fix_reports_what_may_be_a_name_and_leaves_it(cli, tmp_path, name):
    path = saved(tmp_path, "a.md", f"The patches came from {name} and run at 2.8ghz for 5mins.")
    status, out, _ = cli("check", "--file", path, "--fix")
    assert path.read_text("utf-8") == f"The patches came from {name} and run at 2.8 GHz for 5 min."
    assert status == 1 and name.strip('"“”') in out


@pytest.mark.parametrize(
    "name",
    "8hz-MP3 10kHz-run2 10kHz.R 10kHz.CSV 10kHz-low.mp3 10kHz/ 10kHz/raw.csv ./10kHz "
    "~/10kHz /a/10kHz raw/10kHz run2/10kHz run_10kHz run-10kHz #10kHz @10kHz".split(),
)
def test_a_part_of_a_name_or_a_path_is_no_value(name):
    assert [found.text for found in sikb.check(f"We put it in {name} at 5kHz.")] == ["5kHz"]


@pytest.mark.parametrize(
    "mention", ["<http://www.8hz.com/>", "[them](https://example.org/8HZ/10kHz)", "@8hz"]
)
def test_an_address_shows_that_a_misspelt_value_is_a_name(mention):
    text = f"The 8hz encoder cuts at 10kHz and 9hz.\n\nSee {mention} for more."
    assert {found.text for found in sikb.check(text, markup="markdown")} == {"10kHz", "9hz"}


def test_fix_breaks_no_markup(cli, tmp_path):
    table = "At 5kg\n======\n\n+-----+------+\n| 5kg | 5 {} |\n+-----+------+\n\n**5**\\ km\n\n{}\n"
    path = saved(tmp_path, "a.rst", table.format("Kg", "6kg"))
    cli("check", "--file", path, "--fix")
    assert path.read_text() == table.format("kg", "6 kg").replace("\\ km", "\\  km")


def test_fix_writes_nothing_if_a_file_cannot_be_read(cli, tmp_path):
    path = saved(tmp_path, "a.md", "5kg")
    assert cli("check", "--fix", "--file", path, tmp_path / "none.md").status == 2
    assert path.read_text() == "5kg"
    assert cli("check", "5kg", "--fix").status == 2


@pytest.mark.parametrize(
    ("markup", "comment"),
    [("latex", "% {}"), ("markdown", "<!-- {} -->"), ("html", "<p><!-- {} -->"), ("rst", ".. {}")],
)
def test_comments_silence_rules(markup, comment):
    lines = ["sikb: off letterCase", "1Kg", "sikb: on", "2 Kg", "sikb: ignore", "3kg", "4kg"]
    lines += ["sikb: off", "5kg"]
    text = "\n\n".join(comment.format(line) if "sikb" in line else line for line in lines)
    found = sikb.check(text.replace("<p>", "<p>\n"), markup=markup)
    assert [finding.text for finding in found] == ["1Kg", "2 Kg", "4kg"]
    assert found[0].corrected.endswith("Kg")


def test_a_comment_after_text_silences_that_line_alone():
    text = "5kg % sikb: ignore spaceBeforeUnit (the maker's name)\n6kg, and sikb: off is prose 7kg"
    assert [finding.text for finding in sikb.check(text, markup="latex")] == ["6kg", "7kg"]


def test_a_misspelt_rule_is_refused():
    with pytest.raises(sikb.InputError, match=r"line 2.*Did you mean letterCase"):
        sikb.check("a\n% sikb: off lettercase", markup="latex")
    with pytest.raises(sikb.InputError, match="no writing rule"):
        sikb.check("5kg", ignore=["spaces"])


@pytest.mark.parametrize(
    ("name", "table"), [("sikb.toml", "check"), ("pyproject.toml", "tool.sikb.check")]
)
def test_settings_come_from_the_nearest_folder(cli, tmp_path, name, table):
    saved(tmp_path, name, f'[{table}]\nprofile = "spain"\nignore = ["spaceBeforeUnit"]')
    (tmp_path / "docs").mkdir()
    path = saved(tmp_path / "docs", "a.md", "Pesa 2.5kg.")
    assert "2.5kg → 2,5kg" in cli("check", "--file", path).out
    assert cli("check", "--file", path, "--ignore", "decimalComma").status == 0
    saved(tmp_path, name, f"[{table}]\nignored = []")
    status, _, error = cli("check", "--file", path)
    assert status == 2 and name in error


def test_the_hook_takes_options_before_its_files(cli, tmp_path):
    (hook,) = yaml.safe_load((Path(__file__).parents[2] / ".pre-commit-hooks.yaml").read_text())
    paths = [saved(tmp_path, name, "It is 5kg.") for name in ("a.md", "b.tex")]
    command = shlex.split(hook["entry"])[1:]
    assert cli(*command, *paths).status == 1
    assert cli(*command, "--fix", "--ignore", "oneUnit", *paths).status == 0
    assert [path.read_text() for path in paths] == ["It is 5 kg.", r"It is 5\,kg."]


@pytest.mark.parametrize("name", ["spain", "España", "Real Decreto 2032/2009"])
def test_a_decimal_point_is_not_lawful_in_spain(cli, name):
    status, out, _ = cli("check", "2.5 m", "--profile", name)
    assert status == 1 and "2.5 m → 2,5 m" in out
    assert "Real Decreto 2032/2009" in out and "Chapter III, 2.8" in out
    assert cli("check", "2.5 m").status == cli("check", "2,5 m", "--profile", name).status == 0


def test_a_profile_reads_numbers_its_own_way():
    text = "Mide de 2.5 a 3.5 metros y pesa 1.250 kg o 1,250 kg, según la versión 2.5."
    found = sikb.check(text, profile="spain")
    assert [finding.corrected for finding in found] == ["2,5", "3,5 metros", None]
    assert sikb.check("5 ppb", profile="spain") == []
    assert [f.certain for f in sikb.check("1.234,5 kg", profile="spain")] == [True]
    assert [f.certain for f in sikb.check("1.234,5 kg", profile="brazil")] == [False]
    with pytest.raises(sikb.InputError, match="brazil, spain"):
        sikb.check("5 m", profile="atlantis")


@pytest.mark.parametrize("profile", compiled_graph().facts.instances(SIKB.WritingProfile))
def test_a_profile_agrees_with_the_examples_of_its_own_rules(facts, profile):
    passages = facts.links(profile, DCTERMS.source)
    rules = [rule for passage in passages for rule in facts.links(passage, SIKB.statesRule)]
    own = [rule for rule in rules if facts.is_a(rule, SIKB.ProfileRule)]
    assert own and all(facts.has(rule, SIKB.wrongForm) for rule in rules)
    for rule in own:
        for text in facts.texts(rule, SIKB.rightForm):
            assert sikb.check(text, profile=profile) == []
        for text in facts.texts(rule, SIKB.wrongForm):
            assert [finding.rule for finding in sikb.check(text, profile=profile)] == [rule]
            assert sikb.check(text) == []
