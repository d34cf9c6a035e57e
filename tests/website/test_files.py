"""The built site, read as files."""

import json
import posixpath
import re
from html import unescape
from xml.etree import ElementTree

import pyoxigraph as ox
import pytest
import rdflib

from sikb import resources
from sikb.rdf.convert import to_node
from sikb.rdf.ns import BASE, CONSTANT, SIKB, UNIT
from sikb.validation.shapes import data_shapes
from sikb.website.language import read_strings

LANGUAGES = ["en", "ca", "es", "fr", "pt"]


@pytest.fixture(scope="module")
def pages(built):
    return {p.relative_to(built).as_posix(): p.read_text("utf-8") for p in built.rglob("*.html")}


@pytest.fixture(scope="module")
def ids(pages):
    return {path: re.findall(r' id="([^"]*)"', html) for path, html in pages.items()}


def test_no_internal_link_or_anchor_is_broken(built, pages, ids):
    files = {path.relative_to(built).as_posix() for path in built.rglob("*")}
    links = {
        (posixpath.dirname(path), path + link if link.startswith("#") else link, link[:1] == "#")
        for path, html in pages.items()
        for link in re.findall(r' (?:href|src)="([^"]*)"', html)
    }
    broken, internal = [], 0
    for folder, link, is_own in links:
        if link.startswith("https://example.org/si/"):
            folder, link = "", link.removeprefix("https://example.org/si/")
        elif re.match("https?://", link):
            assert not link.startswith(BASE), link
            continue
        target, _, anchor = link.partition("#")
        target = target.partition("?")[0]
        target = posixpath.normpath(posixpath.join("" if is_own else folder, target))
        internal += 1
        if target not in files or (anchor and anchor not in ids[target]):
            broken.append((folder, link))
    assert broken == []
    assert internal > 20_000


def test_every_iri_has_a_page_or_an_anchor_in_every_language(built, site, ids):
    texts = [(built / name).read_text("utf-8") for name in ("sikb.nt", "shapes/data.ttl")]
    iris = set(re.findall(f"<({BASE}[^>]*)>", texts[0]))
    iris |= {f"{BASE}shapes#{name}" for name in re.findall(r"^shape:(\w+)", texts[1], re.M)}
    assert len(iris) > 5000
    places = {}
    for iri in iris:
        route = site.routes.get(iri)
        assert not route.anchor or places.setdefault(route, iri) == iri
        for lang in LANGUAGES:
            assert route.anchor in ["", *ids[route.path(lang)]], (iri, lang)


def test_ids_are_unique_and_paths_differ_in_more_than_case(pages, ids):
    assert [path for path, found in ids.items() if len(found) != len(set(found))] == []
    assert len({path.lower() for path in pages}) == len(pages)


def test_a_terms_page_is_under_100_kb_with_its_css_and_javascript(built, site):
    assets = sum((built / "assets" / name).stat().st_size for name in ("site.css", "site.js"))
    paths = [site.routes.get(iri).path(lang) for iri in site.routes.templates for lang in LANGUAGES]
    sizes = {path: (built / path).stat().st_size + assets for path in paths}
    assert {path: size for path, size in sizes.items() if size >= 100_000} == {}


def test_nothing_is_loaded_from_elsewhere(built, pages):
    for path, html in pages.items():
        loaded = re.findall(r'(?: src|rel="(?:stylesheet|icon)" href)="([^"]*)"', html)
        assert loaded and (path == "404.html" or not any("//" in url for url in loaded)), path
    assert not re.search(r"@import|url\((?!#)", (built / "assets/site.css").read_text("utf-8"))


def test_another_process_makes_the_same_bytes(built, site):
    sample = [path for page in site.pages[::9] for path in site.page_files(page)]
    sample += [f"{page}.html" for page in site.pages if "/" not in page]
    paths = [*sample, *site.other_files]
    assert [path for path in paths if site.file(path) != (built / path).read_bytes()] == []


def test_each_syntax_holds_the_graph_with_every_digit(built, facts):
    quads = set(ox.parse(path=built / "sikb.ttl"))
    for name in ("sikb.nt", "sikb.jsonld", "sikb.rdf"):
        assert not quads.symmetric_difference(ox.parse(path=built / name)), name
    found = {tuple(map(to_node, quad.triple)) for quad in quads}
    assert found == set(facts)
    planck = {o[0] for s, p, o in found if (s, p) == (CONSTANT.planck, SIKB.value)}
    assert planck == {"6.62607015e-34"}


def test_a_page_embeds_json_ld_that_rdflib_reads(pages):
    script = re.search(r'ld\+json">(.*?)</script>', pages["fr/constant/avogadro.html"], re.S)
    graph = rdflib.Graph().parse(data=script[1], format="json-ld")
    value = graph.value(rdflib.URIRef(CONSTANT.avogadro), rdflib.URIRef(SIKB.value))
    assert value.toPython() == 6.02214076e23


def test_a_pages_turtle_holds_the_terms_anchored_on_it(built):
    subjects = {quad.subject.value for quad in ox.parse(path=built / "unit/metre.ttl")}
    assert {UNIT.metre, UNIT.kilometre, f"{BASE}definition/metre-1960"} <= subjects


def test_the_shapes_and_the_mappings_are_published(built):
    assert (built / "shapes/data.ttl").read_bytes() == data_shapes()
    assert "qudt.org/vocab/unit/DEG_C" in (built / "shapes/background.ttl").read_text("utf-8")
    assert "qudt.org/vocab/unit" in (built / "mappings/sikb-qudt.sssom.tsv").read_text("utf-8")


def test_each_page_names_its_translations(pages):
    html = pages["es/unit/metre.html"]
    assert '<html lang="es">' in html
    assert '<link rel="canonical" href="https://example.org/si/es/unit/metre.html">' in html
    assert dict(re.findall(r'hreflang="([^"]*)" href="https://example.org/si/([^"]*)"', html)) == {
        "x-default": "unit/metre.html",
        "en": "unit/metre.html",
        **{lang: f"{lang}/unit/metre.html" for lang in LANGUAGES[1:]},
    }


def test_the_sitemap_lists_every_page(built, pages):
    listed = {url[0].text for url in ElementTree.parse(built / "sitemap.xml").getroot()}
    assert listed == {f"https://example.org/si/{path}" for path in pages if path != "404.html"}


def _text(html):
    main = re.sub(r"<(script|pre).*?</\1>", "", html[html.index("<main") :], flags=re.S)
    return " ".join(unescape(re.sub("<[^>]*>", "", main)).split())


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("constant/planck.html", "h=6.626 070 15×10−34Js"),
        ("fr/constant/planck.html", "h=6,626 070 15×10−34Js"),
        ("ca/index.html", "30,663 319"),
        ("unit/kilogram.html", "≈1.475 521 4×1040"),
        ("unit/kilogram.html", "1901 – 20 May 2019 artefact"),
        ("unit/dalton.html", "1.660 539 068 92(52)×10−27kg"),
        ("unit/dalton.html", "1.660 539 066 60(50) × 10−27 kg (CODATA 2018)"),
        ("unit/degreeFahrenheit.html", "59(x+459.67)K"),
        ("unit/chain.html", "1chain=66ft=20.1168m"),
        ("unit/oersted.html", "≙1000 4πA/m≈79.577 472A/m"),
        ("unit/siderealHour.html", "≈3590.17"),
        ("constant/waterTriplePoint.html", "≈273.16K"),
        ("unit/gauss.html", "≙10−4T"),
        ("unit/gray.html", "dose equivalent Dimension"),
        ("unit/micron.html", "Withdrawn by: 13th CGPM (1967"),
        ("unit/newton.html", "In base unitskgms−2"),
        ("unit/millimetreOfMercury.html", "=133.322 387 415Pa"),
        ("prefix/quetta.html", "27th CGPM (2022), Resolution 3"),
        ("decision/cgpm-3-decl-2.html", "Partly in force Read the official text"),
        ("decision/cgpm-3-decl-2.html", "unofficial summary"),
        ("decision/cgpm-17-res-1.html", "abrogation supersession 26th CGPM (2018), Resolution 1"),
        ("decision/cgpm-26-res-1.html", "Took effect20 May 2019"),
        ("pt/decision/cgpm-26-res-1.html", "20 de maio de 2019"),
        ("es/constant/planck.html", "constante de Planck traducido por un modelo"),
        ("fr/index.html", "L’interface est traduite par un modèle."),
        ("publication/real-decreto-2032-2009.html", "not a statement of today’s law"),
    ],
)
def test_a_page_says(pages, path, expected):
    assert expected.replace(" ", "") in _text(pages[path]).replace(" ", "")


def test_no_formula_has_a_gap_or_raw_notation(pages):
    faulty = re.compile(r"<mrow></mrow>|<m[in][^>]*></m|<mtext>[^<]*\d[*^e][-\dp]")
    assert [path for path, html in pages.items() if faulty.search(html)] == []


def test_units_are_upright_and_constants_italic(pages):
    html = pages["constant/boltzmann.html"]
    assert "<mi>k</mi>" in html
    assert '<mi mathvariant="normal">K</mi>' in html


def test_the_home_diagram_has_the_brochures_exponents(pages):
    wires = re.findall(
        r'<text data-constant="(\d)" data-unit="(\d)"[^>]*>([^<]*)', pages["index.html"]
    )
    kilogram = {constant: exponent for constant, unit, exponent in wires if unit == "2"}
    assert kilogram == {"0": "+1", "1": "−2", "2": "+1"}  # h Δν / c²
    assert len(wires) == 1 + 2 + 3 + 2 + 3 + 1 + 3


def test_the_timeline_has_every_act_and_every_supersession(pages, facts):
    html = pages["timeline.html"]
    name = lambda iri: iri.rpartition("/")[2]  # noqa: E731
    assert set(re.findall(r'data-act="([^"]*)"', html)) == set(map(name, facts.instances(SIKB.Act)))
    arrows = set(re.findall(r'data-acts="(\S*) ([^"]*)"', html))
    assert arrows == {
        (name(earlier), name(later))
        for predicate in (SIKB.supersedes, SIKB.abrogates)
        for later in facts.subjects(predicate)
        for earlier in facts.links(later, predicate)
    }
    length, mass = (
        re.search(f'data-subjects="{lane} .*?</svg>', html, re.S)[0] for lane in ("length", "mass")
    )
    assert "cgpm-1-decl cgpm-11-res-6" in length and "cgpm-1-decl cgpm-26-res-1" not in length
    assert "cgpm-1-decl cgpm-26-res-1" in mass


def test_search_results_lead_somewhere(built, ids):
    for name in ("terms", "units"):
        script = (built / f"assets/search-{name}.js").read_text("utf-8")
        index = json.loads(script[script.index("(") + 1 : script.rindex(")")])
        urls = [row[0].partition("#") for rows in index["rows"].values() for row in rows]
        assert len(urls) > 500
        assert all(anchor in ["", *ids[path]] for path, _, anchor in urls)


def test_every_language_has_every_string():
    def shape(table):
        return {k: shape(v) if isinstance(v, dict) else v.count("{}") for k, v in table.items()}

    tables = [shape(read_strings(lang)) for lang in LANGUAGES]
    assert all(table == tables[0] for table in tables)
    code = [*resources.SITE.rglob("*.html"), *resources.SITE.glob("assets/**/*.js")]
    source = "".join(path.read_text("utf-8") for path in code if path.is_file())
    assert set(re.findall(r"(?<![\w.])strings\.(\w+)", source)) <= set(tables[0]["script"])
