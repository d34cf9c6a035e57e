"""``history``, ``asof`` and ``diff``, as functions and as commands."""

import datetime
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sikb import InputError, NotFoundError, asof, diff, history
from sikb.rdf.ns import SIKB, local_name
from sikb.timeline.force import in_force, withdrawal

DAYS = st.dates(datetime.date(1889, 9, 26), datetime.date(2030, 1, 1))


@pytest.mark.parametrize(
    ("date", "unit", "decision"),
    [
        ("1889-09-25", "metre", None),
        ("1889-09-26", "metre", "cgpm-1-decl"),
        (1950, "metre", "cgpm-7-res-1"),
        ("1983-06", "metre", "cgpm-11-res-6"),
        ("1983-11", "metre", "cgpm-17-res-1"),
        ("1947-12-31", "ampere", None),
        ("1948-01-01", "ampere", "cipm-1946-res-2"),
        (1965, "second", "cgpm-11-res-9"),
        ("2019-05-19", "kilogram", "cgpm-3-decl-2"),
        (datetime.date(2019, 5, 20), "kilogram", "cgpm-26-res-1"),
        (datetime.datetime(2019, 5, 20, 12), "candela", "cgpm-26-res-1"),
    ],
)
def test_definition_on_a_date(date, unit, decision):
    state = asof(date)
    assert state.definitions.get(unit) == decision
    assert unit not in state.undecided


def test_the_si_of_1962():
    state = asof(1962)
    assert state.base_units == ("second", "metre", "kilogram", "ampere", "kelvin", "candela")
    assert state.supplementary_units == ("radian", "steradian")
    assert (len(state.prefixes), state.prefixes[0], state.prefixes[-1]) == (12, "tera", "pico")
    assert {"tesla", "newton"} <= set(state.special_named_units)
    assert not {"pascal", "radian"} & set(state.special_named_units)
    assert (state.labels["kelvin"], state.labels["litre"]) == ("degree Kelvin (°K)", "litre (l)")
    assert state.decisions["cgpm-1-decl"] == "partlyInForce"
    assert state.notices == ()


@pytest.mark.parametrize(
    ("date", "base", "special", "supplementary", "prefixes"),
    [
        ("1947-12-31", 0, 0, 0, 0),
        ("1948-01-01", 0, 9, 0, 0),
        ("1948-10-21", 0, 13, 0, 0),  # The degree Celsius counts, although the CIPM still sat.
        ("1960-06", 6, 13, 0, 0),
        ("1960-10-20", 6, 14, 2, 12),
        ("1971-06", 6, 14, 2, 14),
        ("1971-10-07", 7, 16, 2, 14),
        ("1979-06", 7, 18, 2, 16),
        ("1979-10-12", 7, 19, 2, 16),
        ("1995-06", 7, 19, 2, 20),
        ("1995-10-13", 7, 21, 0, 20),
        ("2022-06", 7, 22, 0, 20),
        ("2022-11-18", 7, 22, 0, 24),
    ],
)
def test_the_lists_on_each_side_of_a_change(date, base, special, supplementary, prefixes):
    state = asof(date)
    lists = (state.base_units, state.special_named_units, state.supplementary_units, state.prefixes)
    assert tuple(map(len, lists)) == (base, special, supplementary, prefixes)
    assert state.undecided == ()


@pytest.mark.parametrize(
    ("unit", "day"),
    [
        ("metre", "1927-09-30"),
        ("metre", "1960-10-14"),
        ("second", "1960-10-18"),
        ("second", "1967-10-13"),
        ("mole", "1971-10-04"),
        ("candela", "1979-10-11"),
        ("metre", "1983-10-17"),
    ],
)
def test_the_day_that_the_reference_point_gives_lies_within_the_bounds_of_the_vote(unit, day):
    assert unit in asof(day).undecided


def test_a_heading_of_the_index_is_not_a_term():
    state = asof(1960)
    assert "establishment" not in {*state.undecided, *state.labels, *diff(1959, 1961).labels}


def test_the_latest_state_is_that_of_the_brochure(facts):
    state = asof(9999)
    for found, cls in (
        (state.base_units, SIKB.BaseUnit),
        (state.special_named_units, SIKB.SpecialNamedUnit),
        (state.prefixes, SIKB.SIPrefix),
    ):
        assert sorted(found) == sorted(map(local_name, facts.instances(cls)))
    today = asof(datetime.date.today()).decisions
    for decision in facts.instances(SIKB.Decision):
        assert today[local_name(decision)] == local_name(facts.link(decision, SIKB.status))


@pytest.mark.parametrize(
    ("date", "pending"),
    [
        (1947, ("cipm-1946-res-1", "cipm-1946-res-2")),
        ("1989-01", ("cipm-1988-rec-1", "cipm-1988-rec-2")),
        ("2018-06", ()),
        ("2018-12-01", ("cgpm-26-res-1",)),
    ],
)
def test_adopted_is_not_in_force(date, pending):
    state = asof(date)
    assert state.pending == pending
    assert not set(pending) & set(state.decisions)


@pytest.mark.parametrize(
    ("date", "decision", "words"),
    [
        ("1983", "cgpm-17-res-1", "its last day"),
        ("2019-05", "cgpm-26-res-1", "its last day"),
        ("1983-10-18", "cgpm-11-res-6", "They had by 1983-10-21"),
    ],
)
def test_a_date_too_coarse_to_decide_says_so(date, decision, words):
    state = asof(date)
    assert state.definitions["metre"] == decision
    assert "metre" in state.undecided
    (notice,) = state.notices
    assert "too coarse" in notice
    assert words in notice


def test_dates_outside_the_record_say_so():
    assert asof(1700).entries == ()
    assert "Nothing is recorded" in asof(1700).notices[0]
    assert "established in 1960" in asof(1958).notices[0]
    assert not any("28th CGPM" in notice for notice in asof("2026-09").notices)
    later = asof(2028)
    assert any("Resolution 5 (secondary standing)" in notice for notice in later.notices)
    assert "cgpm-28-res-5" not in later.decisions


@pytest.mark.parametrize("date", ["", "83", "1983-13", "1983-02-30", "21/10/1983", "0000", None])
def test_a_bad_date_is_refused(date):
    with pytest.raises(InputError, match="Write a year, a month or a day"):
        asof(date)


@given(DAYS, DAYS)
def test_a_difference_leads_from_one_sound_state_to_the_other(one, other):
    start, end = sorted((one, other))
    first, last, changes = asof(start), asof(end), diff(start, end)
    for state in (first, last):  # Each base unit has just one definition.
        defined = [entry.terms[0] for entry in state.entries if entry.kind == "definition"]
        assert len(defined) == len(set(defined))
        assert set(state.base_units) <= set(defined)
    before, after, began, ended = (
        {entry.iri for entry in entries}
        for entries in (first.entries, last.entries, changes.began, changes.ended)
    )
    assert (before | began) - ended == after


def test_diff():
    changes = diff(1990, 2000)
    assert set(changes.prefixes["added"]) == {"zetta", "zepto", "yotta", "yocto"}
    assert changes.special_named_units["added"] == ("radian", "steradian", "katal")
    assert changes.supplementary_units["removed"] == ("radian", "steradian")
    assert changes.definitions == {}
    assert changes.decisions == (
        "cgpm-19-res-4",
        "cgpm-20-res-8",
        "cgpm-21-res-7",
        "cgpm-21-res-12",
    )


def test_diff_keeps_what_came_and_went_in_between():
    changes = diff(1950, 1990)
    assert changes.definitions["metre"] == {"from": "cgpm-7-res-1", "to": "cgpm-17-res-1"}
    assert "metre of 1960" in {e.name for e in changes.began} & {e.name for e in changes.ended}


def test_history_of_the_metre():
    definitions = history("m").definitions
    assert [(e.valid_from, e.valid_until, e.basis) for e in definitions[:4]] == [
        ("1889-09-26", "1927", "artefact"),
        ("1927", "1960", "artefact"),
        ("1960", "1983", "materialProperty"),
        ("1983", "2019-05-20", "fixedConstant"),
    ]
    assert definitions[2].figures[0]["value"] == 1_650_763.73


@pytest.mark.parametrize(
    ("unit", "restated"),
    [
        ("metre", {"1889-09-26": "1960"}),
        ("kilogram", {"1889-09-26": "2019-05-20"}),
        ("second", {"1956": "1967"}),
        ("candela", {"1948-01-01": "1979"}),
        ("litre", {}),
    ],
)
def test_a_definition_that_was_only_restated_says_when_it_was_repealed(unit, restated):
    assert restated == {
        entry.valid_from: note.removesuffix(".").split()[-1]
        for entry in history(unit).definitions
        for note in entry.notes
        if "without a repeal" in note
    }


def test_a_definition_lists_the_changes_made_while_it_held():
    changes = {e.valid_from: [c["decision"] for c in e.changes] for e in history("s").definitions}
    assert changes["1956"] == []
    assert changes["1960"] == ["cgpm-12-res-5"]
    assert changes["1967"] == ["cipm-1997-second"]


@pytest.mark.parametrize(
    ("text", "term", "decision"),
    [
        ("new candle", "candela", "cgpm-13-res-7"),
        ("°K", "kelvin", "cipm-2005-rec-2"),
        ("µm", "micrometre", "cgpm-13-res-7"),
        ("kelvin", "kelvin", "cgpm-23-res-10"),
        ("kelvin", "kelvin", "cipm-1980-kelvin"),
        ("second", "second", "cipm-1964-decl"),
        ("h", "hour", "cgpm-9-res-7"),
        ("quetta", "quetta", "cgpm-27-res-3"),
        ("standard gravity", "standardGravity", "cgpm-3-decl-2"),
        ("Kibble balance", "kilogram", "cgpm-26-res-1"),
        ("TAI", "tai", "ccds-1970-rec-s2"),
        ("supplementary units", "supplementary-units", "cgpm-20-res-8"),
        ("mass", "mass", "cipm-1967-rec-2"),
        ("cgpm-1-decl", "cgpm-1-decl", "cgpm-11-res-6"),
    ],
)
def test_history_of_other_terms(text, term, decision):
    found = history(text)
    assert local_name(found.iri) == term
    assert decision in found.decisions


def test_a_term_with_no_history_is_refused():
    with pytest.raises(NotFoundError, match="kilo or metre"):
        history("km")
    with pytest.raises(NotFoundError, match="'week'"):
        history("week")


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        ("°K", ["in 1967", "Resolution 3", "until 1980", "Write kelvin (K)"]),
        ("Degrees Kelvin", ["name degree Kelvin", "Write kelvin"]),
        ("deg", ["for a temperature interval"]),
        ("new candle", ["in 1967", "Resolution 7", "Write candela (cd)"]),
        ("unit:micron", ["in 1967", "Write micrometre (μm)"]),
        ("\N{MICRO SIGN}", ["for the micron"]),
        ("supplementary unit", ["in 1995", "Resolution 8", "radian and steradian"]),
        ("IPTS-68", ["on 1990-01-01", "Scale of 1990"]),
        ("K_J-90", ["on 2019-05-20"]),
    ],
)
def test_withdrawal(facts, text, phrases):
    sentence = withdrawal(facts, text)
    assert [phrase for phrase in phrases if phrase not in sentence] == []


@pytest.mark.parametrize("text", ["", "K", "kelvin", "°k", "DEG", "l", "degree", "unit:micrometre"])
def test_what_was_not_withdrawn(facts, text):
    assert withdrawal(facts, text) is None


@pytest.mark.parametrize(
    ("term", "date", "answer"),
    [
        ("°K", 1940, "no"),
        ("°K", 1975, "yes"),
        ("°K", 1980, "undecided"),
        ("°K", 1981, "no"),
        ("K", 1960, "no"),
        ("unit:kelvin", 1960, "yes"),
        ("L", 1978, "no"),
        ("l", 1978, "yes"),
        ("unit:micron", 1968, "no"),
        ("unit:micrometre", 1968, "yes"),
        ("unit:ronnagram", 2021, "no"),
        ("unit:ronnagram", 2022, "undecided"),
        ("unit:kilopascal", 1970, "no"),
        ("unit:radian", 1995, "yes"),
        ("unit:second", 1900, "yes"),
        ("decision:cgpm-26-res-1", "2019-05-19", "no"),
        ("decision:cgpm-3-decl-2", 2020, "yes"),
        ("decision:cgpm-3-decl-2.kilogram", 2020, "no"),
        ("decision:cgpm-28-res-5", 2028, None),
        ("unit:hour", 1900, None),
        ("unit:hectare", 1850, None),
        ("unit:ampere", 1900, "no"),
        ("history:international-ampere", 1900, "yes"),
        ("decision:cgpm-4-carat", 1990, None),
    ],
)
def test_in_force(facts, term, date, answer):
    verdict = in_force(facts, term, date)
    assert (verdict and verdict.answer) == answer


def test_json(cli):
    state = json.loads(cli("asof", "1970-01-01", "--json").out)
    assert state["definitions"]["metre"] == "cgpm-11-res-6"
    assert "kilo" in state["prefixes"]
    assert "mole" not in state["base_units"]
    assert "tesla" in state["special_named_units"]
    changes = json.loads(cli("diff", "2018", "2020", "--json").out)
    assert len(changes["definitions"]) == 7
    litre = json.loads(cli("history", "litre", "--json").out)
    assert [e["decision"] for e in litre["definitions"]] == ["cgpm-3-decl-1", "cgpm-12-res-6"]


@pytest.mark.parametrize(
    ("arguments", "phrases"),
    [
        (["history", "ampere"], ["1948-01-01 to 2019-05-20", "4π × 10⁻⁷", "[partly in force]"]),
        (["history", "history:rubidium-87"], ["6 834 682 610.904 310 Hz"]),
        (["history", "kelvin"], ["thermodynamic temperature of water"]),
        (["history", "candela"], ["in one direction"]),
        (["history", "TAI"], ["Resolution 2 of the 26th CGPM"]),
        (["history", "EPT-76"], ["may have begun later"]),
        (["history", "K_J-90"], ["483 597.9", "4 × 10⁻⁷"]),
        (["history", "R_K-90"], ["25 812.807 Ω", "2 × 10⁻⁷"]),
        (["asof", "1961"], ["degree Kelvin (°K)", "11th CGPM (1960), Resolution 6"]),
        (["asof", "1961", "--lang", "fr"], ["mètre (m)"]),
        (["diff", "1970", "1972"], ["mole (mol)", "pascal (Pa)"]),
        (["diff", "1992", "1993"], ["No change"]),
    ],
)
def test_terminal(cli, arguments, phrases):
    run = cli(*arguments)
    assert run.status == 0
    assert [phrase for phrase in phrases if phrase not in " ".join(run.out.split())] == []


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["asof", "1983"], 0, "too coarse"),
        (["asof", "soon"], 2, "is not a date"),
        (["asof", "1983", "--lang", "xx"], 2, "language"),
        (["diff", "2000", "1990"], 2, "earlier date first"),
        (["history", "week"], 1, "Appendix 1"),
    ],
)
def test_messages(cli, arguments, status, words):
    run = cli(*arguments)
    assert run.status == status
    assert words in run.err
