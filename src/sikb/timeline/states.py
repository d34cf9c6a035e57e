"""The SI on one date, and what changed between two."""

import datetime
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from sikb.errors import InputError
from sikb.rdf.facts import Facts, kept
from sikb.rdf.ns import HISTORY, SIKB, local_name
from sikb.results import html_table, record
from sikb.timeline import adjustments
from sikb.timeline.accepted import accepted_on
from sikb.timeline.acts import adopted_by, fulfillers, in_order, status_on
from sikb.timeline.entries import Entry, by_position, chronological, entry, with_symbol
from sikb.timeline.extended import Extended
from sikb.timeline.notices import SYSTEM, Record, coarseness, coverage
from sikb.timeline.periods import When, period, read_date

GROUPS = {
    "base_units": HISTORY + "base-units",
    "special_named_units": HISTORY + "special-names",
    "supplementary_units": HISTORY + "supplementary-units",
    "prefixes": HISTORY + "prefixes",
    "scales": HISTORY + "scales",
}
GROUP_NAMES = {
    "base_units": "base units",
    "special_named_units": "special names",
    "supplementary_units": "supplementary units",
    "prefixes": "prefixes",
    "scales": "scales",
}
CHANGING_GROUPS = GROUP_NAMES | {"non_si_units": "accepted non-SI units"}


class _State(NamedTuple):
    date: str
    base_units: tuple[str, ...]
    special_named_units: tuple[str, ...]
    supplementary_units: tuple[str, ...]
    prefixes: tuple[str, ...]
    scales: tuple[str, ...]
    definitions: dict[str, str]
    labels: dict[str, str]
    decisions: dict[str, str]
    pending: tuple[str, ...]
    undecided: tuple[str, ...]
    notices: tuple[str, ...]
    entries: tuple[Entry, ...]


@record
class State(Extended, _State):
    """What had certainly happened by the end of a date.

    Terms and acts go by the last parts of their IRIs.
    ``definitions`` gives the decision that defined each unit, and ``labels`` what each term was
    then called. ``decisions`` gives the status of each that had taken effect; ``pending`` lists
    those adopted that had not, and ``fulfilled`` the acts that had carried out their requests.
    ``undecided`` lists the terms for which the dates are too coarse. ``non_si_units`` gives the
    category of each unit then accepted for use with the SI, and ``non_si_source`` says by whom.
    ``constants`` holds the values that CODATA then recommended, those of ``codata_year``.
    """

    fulfilled: Mapping[str, tuple[str, ...]] = {}
    non_si_units: Mapping[str, str] = {}
    non_si_source: str = ""
    codata_year: int | None = None
    constants: tuple[dict[str, Any], ...] = ()

    def __repr__(self) -> str:
        return (
            f"<SI as of {self.date}: {len(self.base_units)} base units,"
            f" {len(self.special_named_units)} special names, {len(self.prefixes)} prefixes>"
        )

    def _repr_html_(self) -> str:
        rows = [(name, named(self, getattr(self, key)), "") for key, name in GROUP_NAMES.items()]
        rows.append(("accepted non-SI units", named(self, self.non_si_units), self.non_si_source))
        rows += [
            (self.labels[e.terms[0]], e.text, e.decision or "")
            for e in self.entries
            if e.kind == "definition"
        ]
        rows += [("notice", notice, "") for notice in self.notices]
        filled = [row for row in rows if row[1]]
        return html_table(("Term", "Then", "By"), filled, f"The SI as of {self.date}")


class _Difference(NamedTuple):
    start: str
    end: str
    base_units: dict[str, tuple[str, ...]]
    special_named_units: dict[str, tuple[str, ...]]
    supplementary_units: dict[str, tuple[str, ...]]
    prefixes: dict[str, tuple[str, ...]]
    scales: dict[str, tuple[str, ...]]
    definitions: dict[str, dict[str, str | None]]
    labels: dict[str, str]
    decisions: tuple[str, ...]
    undecided: tuple[str, ...]
    notices: tuple[str, ...]
    began: tuple[Entry, ...]
    ended: tuple[Entry, ...]


@record
class Difference(Extended, _Difference):
    """What changed from one State to a later one.

    Each group has ``added`` and ``removed``, and each definition ``from`` and ``to``. ``began``
    and ``ended`` also hold what came and went in between. ``non_si_units`` is such a group, and is
    empty if the first date has no list.
    """

    non_si_units: Mapping[str, tuple[str, ...]] = {"added": (), "removed": ()}

    def __repr__(self) -> str:
        return (
            f"<SI from {self.start} to {self.end}: {len(self.decisions)} decisions,"
            f" {len(self.definitions)} new definitions>"
        )

    def _repr_html_(self) -> str:
        rows = [
            (f"{name}, {side}", "", named(self, terms))
            for key, name in CHANGING_GROUPS.items()
            for side, terms in getattr(self, key).items()
            if terms
        ]
        rows += [(f"new {e.kind}", e.valid_from or "", f"{e.name}: {e.text}") for e in self.began]
        rows += [("ended", e.valid_until or "", e.name) for e in self.ended]
        rows += [("notice", "", notice) for notice in self.notices]
        return html_table(("Change", "Date", "What"), rows, f"From {self.start} to {self.end}")


def named(result: State | Difference, terms: Iterable[str]) -> str:
    return ", ".join(result.labels[term] for term in terms)


@kept
def _decisions(facts: Facts) -> list[str]:
    """Those of Appendix 1, then any other act that defines a base unit."""
    defining = {
        act
        for unit in facts.instances(SIKB.BaseUnit)
        for episode in facts.links(unit, SIKB.episode)
        if facts.is_a(episode, SIKB.Definition)
        for act in facts.links(episode, SIKB.decision)
    }
    return list(dict.fromkeys(facts.instances(SIKB.Decision) + in_order(facts, defining)))


@kept
def _record(facts: Facts, lang: str) -> Record:
    """Every episode, and every provision of a decision, oldest first."""
    provisions = [p for act in _decisions(facts) for p in facts.links(act, SIKB.provision)]
    dated = chronological(facts, facts.instances(SIKB.Episode) + provisions)
    return [(entry(facts, iri, lang), period(facts, iri)) for iri in dated]


def state_on(facts: Facts, date: When, lang: str = "en") -> State:
    """Raises InputError for a date that cannot be read."""
    text, asked = read_date(date)
    day = asked.last
    dated = _record(facts, lang)
    held = [e for e, time in dated if e.kind != "provision" and time.holds_by(day)]
    if not any(e.decision for e in held):  # How things stood before the first act is not recorded.
        held = []
    accepted = accepted_on(facts, day, lang)
    labels = _labels(facts, [*_concerned(facts, held), *accepted.categories], held, lang)
    defined = {e.terms[0]: e.decision for e in held if e.kind == "definition" and e.decision}
    decisions = _statuses(facts, day)
    fulfilled = {local_name(act): fulfillers(facts, act, day) for act in _decisions(facts)}
    undecided = _concerned(facts, [e for e, time in dated if time.holds(asked) is None])
    codata_year = adjustments.year_on(facts, day)
    return State(
        date=text,
        **{key: _members(facts, group, held) for key, group in GROUPS.items()},
        definitions={term: defined[term] for term in labels if term in defined},
        labels=labels,
        decisions=decisions,
        pending=tuple(_pending(facts, decisions, day)),
        undecided=tuple(dict.fromkeys(map(local_name, undecided))),
        notices=(
            *coarseness(facts, dated, text, asked, lang),
            *coverage(facts, dated, day, lang),
            *adjustments.doubts_on(facts, day),
        ),
        entries=tuple(held),
    )._extend(
        fulfilled={act: by for act, by in fulfilled.items() if by and act in decisions},
        non_si_units={local_name(u): local_name(c) for u, c in accepted.categories.items()},
        non_si_source=accepted.source,
        codata_year=codata_year,
        constants=adjustments.values_in(facts, codata_year, lang),
    )


def difference(facts: Facts, start: When, end: When, lang: str = "en") -> Difference:
    """Raises InputError for a date that cannot be read, or dates in the wrong order."""
    before, after = state_on(facts, start, lang), state_on(facts, end, lang)
    since, until = read_date(start)[1].last, read_date(end)[1].last
    if until < since:
        raise InputError(
            f"{before.date} ends after {after.date}. Give the earlier date first;"
            " a year or a month stands for its last day."
        )
    dated = _record(facts, lang)
    began = [e for e, time in dated if e.kind != "provision" and since < time.start.last <= until]
    ends = [(time.end.last, e) for e, time in dated if time.end and since < time.end.last <= until]
    ended = [e for _, e in sorted(ends, key=lambda pair: pair[0])]
    passing = {local_name(i): with_symbol(facts, i, lang) for i in _concerned(facts, began + ended)}
    non_si = _moved((), ())
    if before.non_si_units:
        non_si = _moved(before.non_si_units, after.non_si_units)
    passing |= {unit: before.labels.get(unit, unit) for units in non_si.values() for unit in units}
    return Difference(
        start=before.date,
        end=after.date,
        **{key: _moved(getattr(before, key), getattr(after, key)) for key in GROUPS},
        definitions={
            unit: {"from": before.definitions.get(unit), "to": decision}
            for unit, decision in after.definitions.items()
            if decision != before.definitions.get(unit)
        },
        labels={term: after.labels.get(term, label) for term, label in passing.items()},
        decisions=tuple(name for name in after.decisions if name not in before.decisions),
        undecided=tuple(dict.fromkeys(before.undecided + after.undecided)),
        notices=tuple(dict.fromkeys(before.notices + after.notices)),
        began=tuple(began),
        ended=tuple(ended),
    )._extend(non_si_units=non_si)


def _moved(before: Collection[str], after: Collection[str]) -> dict[str, tuple[str, ...]]:
    return {
        "added": tuple(term for term in after if term not in before),
        "removed": tuple(term for term in before if term not in after),
    }


def _members(facts: Facts, group: str, held: list[Entry]) -> tuple[str, ...]:
    admissions = [e for e in held if facts.link(e.iri, SIKB.group) == group]
    return tuple(map(local_name, by_position(facts, _concerned(facts, admissions))))


def _concerned(facts: Facts, entries: list[Entry]) -> list[str]:
    """Their terms. The system as a whole concerns a heading of the index, which is no term."""
    return [iri for e in entries if e.iri != SYSTEM for iri in facts.links(e.iri, SIKB.concerns)]


def _labels(facts: Facts, terms: list[str], held: list[Entry], lang: str) -> dict[str, str]:
    """Where a unit and a constant share the last part of their IRIs, the label is the unit's."""
    labels: dict[str, str] = {}
    forms: dict[str, list[Entry]] = {}
    for found in held:
        if found.kind == "name":
            for term in found.terms:
                forms.setdefault(term, []).append(found)
    for iri in by_position(facts, terms):
        if local_name(iri) not in labels or facts.is_a(iri, SIKB.Unit):
            labels[local_name(iri)] = _label(facts, iri, forms.get(local_name(iri), []), lang)
    return labels


def _label(facts: Facts, iri: str, forms: list[Entry], lang: str) -> str:
    """The newest name then in force, with the symbols that went with it."""
    if names := [e for e in forms if not facts.flag(e.iri, SIKB.symbolOnly)]:
        return names[-1].text if names[-1].valid_until else with_symbol(facts, iri, lang)
    if forms:
        return f"{facts.label(iri, lang)} ({', '.join(e.text for e in forms)})"
    return with_symbol(facts, iri, lang)


def _statuses(facts: Facts, day: datetime.date) -> dict[str, str]:
    """In the order in which the decisions took effect."""
    starts = {
        act: min(period(facts, provision).start.last for provision in provisions)
        for act in _decisions(facts)
        if (provisions := facts.links(act, SIKB.provision))
    }
    statuses = {act: status_on(facts, act, day) for act in sorted(starts, key=starts.__getitem__)}
    return {local_name(act): status for act, status in statuses.items() if status}


def _pending(facts: Facts, effective: dict[str, str], day: datetime.date) -> Iterator[str]:
    for decision in _decisions(facts):
        if local_name(decision) not in effective and adopted_by(facts, decision, day):
            yield local_name(decision)
