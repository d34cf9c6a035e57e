"""The wording from files in the form of the BIPM's outcomes. The sentences here are made up."""

import pytest

from sikb.errors import InputError
from sikb.rdf.ns import DECISION
from sikb.website.asciidoc import markup
from sikb.website.official import OfficialText

RESOLUTIONS = """
resolutions:
- doi: 10.59161/cgpm2022res4e
  dates: [2022-02-31]
  approvals: [{message: "The Conference,"}]
  considerations: [{message: zebras first}, {message: antelopes second}]
  actions: [{message: "*decides* <script>"}]
  appendices: [{message: an appendix}]
- doi: 10.59161/CGPM2022RES4F
  actions: [{message: décide}]
- doi: 10.59161/CGPM1983RES1E
  actions: [{message: from the outcomes}]
- doi: 10.59161/CGPM1933RES10E
  actions: [{message: sanctionne un texte jamais traduit}]
- doi: 10.59161/CGPM1933RES10F
  actions: [{message: sanctionne un texte jamais traduit}]
- doi: 10.59161/CIPM2005REC2F
  url: https://www.bipm.org/fr/committees/ci/cipm/94-2005/resolution-3
  actions: [{message: la troisième}]
- doi: 10.59161/CIPM2005REC2F
  url: https://www.bipm.org/fr/committees/ci/cipm/94-2005/resolution-2
  actions: [{message: la deuxième}]
"""
DECISIONS = """
resolutions:
- title: Decision CIPM/105-13 (2016)
  url: https://www.bipm.org/en/committees/ci/cipm/105-2016
  considerations: [{message: thirteenth}]
- title: Decision  CIPM/105-14 (2016)
  url: https://www.bipm.org/en/committees/ci/cipm/105-2016
  x-unparsed: [fourteenth]
"""
RDF = """
@prefix cgpm: <https://si-digital-framework.org/bodies/CGPM#> .
@prefix rb: <https://si-digital-framework.org/bodies#> .
cgpm:CGPM17-Res1 rb:hasAction cgpm:One . cgpm:One rb:hasActionText "from the RDF"@en .
cgpm:CGPM20-Res9 rb:hasAction cgpm:Two . cgpm:Two rb:hasActionText "a budget"@en .
"""


@pytest.fixture
def wording(tmp_path, facts):
    (folder := tmp_path / "copy" / "cgpm").mkdir(parents=True)
    (folder / "meeting-27.yml").write_text(RESOLUTIONS, "utf-16", newline="\r\n")
    (folder / "._meeting-27.yml").write_bytes(b"\0\5\x16\7\xff")
    (folder / "settings.yml").write_text("- not a meeting")
    (decisions := tmp_path / "meeting-105.YAML").write_text(DECISIONS, "utf-8-sig")
    (rdf := tmp_path / "cgpm.ttl").write_text(RDF)
    official = OfficialText([tmp_path / "copy", decisions, rdf], facts)
    return lambda act, lang="en": official.wording(DECISION + act, lang)


def test_the_outcomes_keep_their_order_and_are_escaped(wording):
    found = wording("cgpm-27-res-4")
    assert found.preamble == ["The Conference,", "zebras first", "antelopes second"]
    assert found.paragraphs == ["<b>decides</b> &lt;script&gt;", "an appendix"]
    assert found.from_outcomes


def test_the_language_is_the_one_asked_for_or_else_english(wording):
    assert wording("cgpm-27-res-4", "fr").paragraphs == ["décide"]
    assert wording("cgpm-27-res-4", "ca").lang == "en"


def test_french_that_is_filed_as_english_is_called_french(wording):
    assert wording("cgpm-8-res-10").lang == "fr"


def test_the_rdf_comes_first_and_serves_acts_outside_appendix_1(wording):
    assert wording("cgpm-17-res-1").paragraphs == ["from the RDF"]
    assert wording("cgpm-20-res-9").paragraphs == ["a budget"]
    assert not wording("cgpm-20-res-9").from_outcomes


def test_a_doi_given_to_two_acts_does_not_swap_their_texts(wording):
    assert wording("cipm-2005-rec-2", "fr").paragraphs == ["la deuxième"]


def test_decisions_that_share_a_page_are_told_apart(wording):
    assert wording("cipm-2016-dec-13").paragraphs == ["thirteenth"]
    assert wording("cipm-2016-dec-14").paragraphs == ["fourteenth"]
    assert wording("cipm-2016-dec-15") is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("resolutions: [", "is not valid YAML"),
        ("a: &a [x]\nresolutions: [*a]", "uses YAML aliases"),
        ("[" * 50, "nests more than 20 deep"),
        ("x" * 2_000_001, "larger than the limit"),
        ("resolutions: [3, {actions: 4, doi: [5]}]", "no official wording"),
        ("", "no official wording"),
    ],
    ids=lambda text: text[:16],
)
def test_a_bad_file_is_refused_by_name(tmp_path, facts, text, message):
    (file := tmp_path / "bad.yml").write_text(text)
    with pytest.raises(InputError, match=rf"bad\.yml.*{message}"):
        OfficialText([file], facts)


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("see https://example.org/a_b_c[the annex]", "see the annex"),
        ("one +\ntwo", "one\ntwo"),
        (".<| metre 2+| m", "| metre | m"),
    ],
)
def test_asciidoc_that_only_lays_out_the_text_is_dropped(text, html):
    assert markup(text) == html
