"""The BIPM's wording, from a file in the form of its RDF. The sentences here are made up."""

import pytest
from graphs import compiled_graph

from sikb.errors import InputError
from sikb.website.asciidoc import markup
from sikb.website.site import Site

THEIRS = r"""
@prefix cgpm: <https://si-digital-framework.org/bodies/CGPM#> .
@prefix rb: <https://si-digital-framework.org/bodies#> .
@prefix si: <https://si-digital-framework.org/SI#> .

cgpm:CGPM17-Res1 rb:hasAction cgpm:Action ; rb:hasConsidering cgpm:Considering .
cgpm:Action rb:hasActionText "decides <b>one</b> thing"@en, "décide une chose"@fr .
cgpm:Considering rb:hasConsideringText "considering another"@en .

<https://si-digital-framework.org/SI/units/metre> si:hasDefinition si:first, si:unmatched .
si:first si:hasDefiningResolution cgpm:CGPM17-Res1 ; si:hasDefiningText "A path of ${1/3}$."@en .
si:unmatched si:hasDefiningResolution cgpm:CGPM17-Res2 ; si:hasDefiningText "Not shown."@en .
"""


def test_the_wording_is_shown_with_its_credit(tmp_path, site):
    (file := tmp_path / "bipm.ttl").write_text(THEIRS, "utf-16")
    official = Site(compiled_graph(), official_text=[file])
    english, french, catalan = (
        official.file(f"{folder}decision/cgpm-17-res-1.html").decode()
        for folder in ("", "fr/", "ca/")
    )
    assert "decides &lt;b&gt;one&lt;/b&gt; thing" in english
    assert "considering another" in english
    assert "© BIPM" in english and "CC BY 3.0 IGO" in english
    assert "décide une chose" in french and "decides" not in french
    assert '<blockquote lang="en">' in catalan
    metre = official.file("unit/metre.html").decode()
    assert metre.count("A path of 1/3.") == 1 and "Not shown" not in metre
    assert b"<blockquote" not in site.file("decision/cgpm-17-res-1.html")


def test_a_file_without_wording_is_refused(tmp_path):
    (file := tmp_path / "other.ttl").write_text("<urn:a> <urn:b> <urn:c> .")
    with pytest.raises(InputError, match=r"other\.ttl: no official wording.*cgpm\.ttl"):
        Site(compiled_graph(), official_text=[file])


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ('stem:[3","4 * 10^(-10)]', "3,4 · 10<sup>−10</sup>"),
        ('stem:[f = 5 "m"^(2)]', "<i>f</i> = 5 m<sup>2</sup>"),
        (r"${2 \times 10^{-7}}$", "2 × 10<sup>−7</sup>"),
        (r"$\Delta\nu_{\rm{Cs}}$", "Δν<sub>Cs</sub>"),
        (
            "levels 2p~10~, the 15^e^, _g_~n~",
            "levels 2p<sub>10</sub>, the 15<sup>e</sup>, <i>g</i><sub>n</sub>",
        ),
        ("*decides*\n[type=a]\n. first", "<b>decides</b>\n• first"),
        ('stem:["<i>" < x] <script>', "&lt;i&gt; &lt; <i>x</i> &lt;script&gt;"),
    ],
)
def test_markup(text, html):
    assert markup(text) == html


def test_deep_nesting_is_no_crash():
    assert "x" in markup("stem:[" + "(^" * 5000 + "x]")


def test_the_outcomes_are_credited_without_the_licence_of_the_rdf(tmp_path):
    text = "resolutions: [{doi: 10.59161/CGPM2022RES4E, actions: [{message: made up}]}]"
    (file := tmp_path / "meeting-27.yml").write_text(text)
    page = Site(compiled_graph(), official_text=[file]).file("decision/cgpm-27-res-4.html").decode()
    figure = page.partition('<figure class="official">')[2].partition("</figure>")[0]
    assert "made up" in figure and "© BIPM" in figure and "CC BY" not in figure
