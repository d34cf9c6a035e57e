"""The site in headless Chromium: on a static host under a sub-path, and from disk."""

import re

import pytest
from playwright.sync_api import expect
from static_site import barriers

import sikb


def search(page, text):
    page.fill("#_search", text)
    return page.get_by_role("option").filter(has=page.locator("small")).first


def test_search_finds_symbols_names_years_and_decisions(page, host):
    page.goto(host + "unit/second.html")
    for text, target in {
        "mm": "unit/metre.html#millimetre",
        "Mm": "unit/metre.html#megametre",
        "MM": None,
        "µm": "unit/metre.html#micrometre",
        "kg/m3": "#kilogram.metre-3",
        "S": "unit/siemens.html",
        "kilogr": "unit/kilogram.html",
        "constante de planck": "constant/planck.html",
        "quilograma": "unit/kilogram.html",
        "mil·límetre": "unit/metre.html#millimetre",
        "metre carre": "#metre2",
        "1927": "decision/cgpm-7-res-1.html",
        "CGPM 17 resolution 1": "decision/cgpm-17-res-1.html",
        "définition du mètre 1983": "decision/cgpm-17-res-1.html",
        "cal": "spellings.html#",
        "psig": "spellings.html#",
        "°K": "unit/kelvin.html#history--degree-",
    }.items():
        first = search(page, text)
        if target:
            expect(first).to_have_attribute("href", re.compile(re.escape(target)))
        else:
            expect(page.locator('.popup [href$="metre.html#millimetre"]')).to_have_count(0)


def test_search_works_by_keyboard_and_from_disk(page, built):
    page.goto((built / "fr/index.html").as_uri())
    page.keyboard.press("/")
    page.keyboard.type("h")
    options = page.locator("#_results a")
    expect(options.nth(2)).to_contain_text("constante de Planck")
    page.keyboard.press("Escape")
    expect(page.locator(".popup")).to_be_hidden()
    for key in ("ArrowDown", "ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp"):
        page.keyboard.press(key)
    expect(options.nth(2)).to_have_attribute("aria-selected", "true")
    page.keyboard.press("Enter")
    expect(page).to_have_url((built / "fr/constant/planck.html").as_uri())


def test_the_language_switch_keeps_the_page_and_the_place(page, host):
    page.goto(host + "unit/metre.html#kilometre")
    page.click(".languages [hreflang=es]")
    expect(page).to_have_url(host + "es/unit/metre.html#kilometre")
    expect(page.locator("#kilometre")).to_contain_text("kilómetro")
    expect(page.locator("article")).to_contain_text("30,663")


def test_pages_read_from_disk_without_javascript(browser, built):
    page = browser.new_page(java_script_enabled=False)
    page.goto((built / "index.html").as_uri())
    page.click(".units a:has-text('kilogram')")
    expect(page.locator(".chronicle").first).to_contain_text("international prototype")
    expect(page.locator(".converter")).to_be_hidden()
    page.click(".languages [hreflang=fr]")
    expect(page.locator("h1")).to_have_text("kilogramme")
    page.click(".sections [href$='timeline.html']")
    expect(page.locator("[data-group=prefixes] a:visible")).to_have_count(24)
    page.close()


def test_the_slider_shows_what_asof_answers(page, host):
    page.goto(host + "timeline.html")

    def shown(selector):
        visible = "all => all.filter(a => a.checkVisibility()).map(a => a.href)"
        links = page.eval_on_selector_all(selector, visible)
        return [re.search(r"([^/]*)\.html", link)[1] for link in links]

    for year in (1889, 1947, 1948, 1960, 1971, 1983, 1995, 2018, 2019, 2022):
        page.fill("[name=year]", str(year))
        state = sikb.asof(str(year)).to_json()
        expect(page.locator("#_stood")).to_contain_text(str(year))
        for group, key in (
            ("base-units", "base_units"),
            ("special-names", "special_named_units"),
            ("prefixes", "prefixes"),
        ):
            assert sorted(shown(f"[data-group={group}] a")) == sorted(state[key]), (year, group)
        decided = {decision for decision in state["definitions"].values() if decision}
        assert set(shown(".stood dd a")) >= decided
        assert len(shown(".stood dt a")) == len(set(shown(".stood dt a")))
    page.fill("[name=year]", "2018")  # Adopted, and not yet in force.
    assert "cgpm-26-res-1" not in shown(".stood dd a")
    page.reload()
    expect(page.locator("#_stood")).to_contain_text("2018")


def test_the_timeline_is_filtered(page, host):
    page.goto(host + "timeline.html")
    dots = page.locator("[data-act]:visible")
    expect(page.locator(".controls output")).to_have_text("Shown: 79")
    page.select_option("[name=subject]", "mass")
    page.select_option("[name=status]", "partlyInForce")
    expect(dots).to_have_count(1)
    dots.locator("circle").hover()
    expect(page.locator(".hint")).to_contain_text("definition of weight")
    page.select_option("[name=body]", "cipm")
    expect(dots).to_have_count(0)


def test_the_other_acts_come_on_request_and_the_filters_stay_in_the_address(page, host):
    for name in ("timeline", "decisions"):
        page.goto(f"{host}{name}.html")
        act = page.locator('a[href*="cgpm-27-res"]:visible')
        expect(act).to_have_count(1)
        page.check("[name=all]")
        page.select_option("[name=body]", "cgpm")
        page.reload()
        expect(page.locator("[name=body]")).to_have_value("cgpm")
        expect(act.nth(6)).to_be_visible()


@pytest.mark.parametrize(
    ("name", "typed", "found", "gone"),
    [
        ("kinds", "young", "modulus of elasticity", "radius"),
        ("constants", "big g", "Newtonian constant of gravitation", "electron mass"),
    ],
)
def test_a_list_is_filtered_as_one_types(page, host, name, typed, found, gone):
    page.goto(f"{host}{name}.html")
    page.fill("[name=q]", typed)
    expect(page.get_by_role("link", name=found, exact=True)).to_be_visible()
    expect(page.get_by_role("link", name=gone, exact=True)).to_be_hidden()


def test_search_finds_summaries_citations_and_peers(page, host):
    page.goto(host + "index.html")
    for typed, url in [
        ("leap second", "subject/leap-second.html"),
        ("krypton", "decision/cgpm-11-res-6.html"),
        ("CGPM 26 Resolution 1", "decision/cgpm-26-res-1.html"),
        ("10.59161/CGPM2018RES1E", "decision/cgpm-26-res-1.html"),
        ("http://qudt.org/vocab/unit/DEG_F", "unit/degreeFahrenheit.html"),
        ("[degF]", "unit/degreeFahrenheit.html"),
        ("FAH", "unit/degreeFahrenheit.html"),
        ("wd:Q11573", "unit/metre.html"),
        ("https://www.wikidata.org/wiki/Q11570", "unit/kilogram.html"),
        ("CR, 70", "decision/cgpm-3-decl-2.html"),
        ("Metrologia, 2019, 56, 022001", "decision/cgpm-26-res-1.html"),
        ("Comptes rendus 2019 p. 472", "decision/cgpm-26-res-1.html"),
        ("ft mol/d", "convert.html?unit=ft+mol%2Fd"),
    ]:
        page.fill("#_search", typed)
        expect(page.locator(f'#_results a[href$="{url}"]')).to_have_count(1)


def test_a_late_index_does_not_reopen_a_search_that_was_closed(page, host):
    held = []
    page.route("**/search-units.js", lambda route: held.append(route))
    page.goto(host + "index.html")
    page.fill("#_search", "metre")
    expect(page.locator("#_results a").first).to_be_visible()
    page.keyboard.press("Escape")
    script = page.locator("[src*=search-units]")
    script.evaluate("node => node.addEventListener('load', () => (window.late = 1))")
    held[0].continue_()
    page.wait_for_function("window.late")
    expect(page.locator(".popup")).to_be_hidden()


def convert(page, number, symbol, field="source"):
    option = page.locator(".converter option", has_text=re.compile(f"^{re.escape(symbol)} — "))
    page.select_option("[name=unit]", label=option.inner_text().strip())
    page.fill(f"[name={field}]", number)
    answer = page.input_value("[name=target]" if field == "source" else "[name=source]")
    return f"{page.inner_text('.relation')} {answer}".replace("\u202f", " ").strip()


@pytest.mark.parametrize(
    ("path", "cases"),
    [
        (
            "unit/metre.html",
            [
                ("1609.344", "mi", "= 1"),
                ("0.3", "dm", "= 3"),
                ("1", "ft", "≈ 3.280 839 895 013 12"),
                ("-12 345,5", "mm", "= −12 345 500"),
                ("1.5 × 10⁻³", "Qm", "= 1.5 × 10⁻³³"),
                ("2e3", "km", "= 2"),
                ("0.9999999999999999", "mm", "≈ 1000"),
                ("0", "km", "= 0"),
                ("1,000", "km", "="),
                ("1 2", "km", "="),
                ("12 km", "km", "="),
                ("10²", "km", "="),
            ],
        ),
        (
            "fr/unit/hour.html",
            [("1,5", "s", "= 5400"), ("1.500", "s", "="), ("1,234", "min", "= 74,04")],
        ),
        (
            "unit/degreeCelsius.html",
            [("-40", "°F", "= −40"), ("20", "K", "= 293.15"), ("-274", "K", "=")],
        ),
        ("unit/degree.html", [("180", "rad", "≈ 3.141 592 653 589 79")]),
        ("unit/dalton.html", [("1", "kg", "≈ 1.660 539 07 × 10⁻²⁷")]),
        ("unit/gauss.html", [("10000", "T", "≙ 1")]),
        ("kind/speed.html", [("25", "km/h", "= 90")]),
    ],
)
def test_the_converter(page, host, path, cases):
    page.goto(host + path)
    for number, symbol, expected in cases:
        assert convert(page, number, symbol) == expected, number
        assert page.locator("output.error").count() == (expected == "=")


def test_the_converter_goes_both_ways_and_takes_differences(page, host):
    page.goto(host + "unit/degreeCelsius.html")
    assert convert(page, "212", "°F", "target") == "= 100"
    assert convert(page, "-1", "K", "target") == "="
    page.check("[name=difference]")
    assert convert(page, "-300", "°F") == "= −540"


def test_the_iri_is_copied(page, host):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(host + "unit/metre.html")
    page.locator("aside button").first.click()
    expect(page.locator("aside button").first).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == "https://w3id.org/sikb/unit/metre"


# A page of every type, with the width and the colours alternating.
@pytest.mark.parametrize(
    ("width", "scheme", "paths"),
    [
        (1280, "light", "index timeline query unit/kelvin decision/cgpm-3-decl-2 rules prefixes"),
        (1280, "light", "constants publications downloads kind/torque body/ccds spellings"),
        (1280, "light", "decisions subject/utc subjects annotate patterns constant/gravitation"),
        (360, "dark", "fr/index es/timeline ca/unit/litre pt/decision/cgpm-13-res-3 query"),
        (360, "dark", "constant/planck prefix/kibi dimension/T-2.L1 publication/brochure-9-v4.01"),
    ],
)
def test_pages_are_accessible_and_fit_the_screen(npm, page, host, width, scheme, paths):
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    findings = {}
    for path in paths.split():
        page.goto(f"{host}{path}.html")
        if path.endswith("index"):
            expect(search(page, "kg")).to_be_visible()
        findings[path] = barriers(page, npm("axe-core"))
    assert findings == {path: [] for path in paths.split()}


def test_pages_fit_a_phone_in_a_wide_font(page, host):
    page.set_viewport_size({"width": 360, "height": 800})
    paths = (
        "fr/index es/index ca/index pt/index kinds pt/constants es/decisions fr/annotate ontology "
    )
    paths += "fr/kind/radius constant/gravitation subject/leap-second unit/kilogram body/cipm"
    widths = {}
    for path in paths.split():
        page.goto(f"{host}{path}.html")
        page.add_style_tag(content=":root { --serif: monospace; --sans: monospace; }")
        widths[path] = page.evaluate("document.documentElement.scrollWidth")
    assert {path: width for path, width in widths.items() if width > 360} == {}
