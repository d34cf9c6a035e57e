"""The history of one term."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from sikb.errors import NotFoundError
from sikb.graph.compiled import Compiled
from sikb.rdf.facts import Facts
from sikb.rdf.ns import CONSTANT, DCTERMS, SIKB, SKOS, local_name
from sikb.results import html_table, record
from sikb.terms import listings
from sikb.terms.lookup import find
from sikb.timeline import adjustments
from sikb.timeline.acts import in_order, is_to_come
from sikb.timeline.entries import (
    Entry,
    act_of,
    changes_to,
    chronological,
    dates,
    entry,
    episodes_of,
    with_symbol,
)
from sikb.timeline.extended import Extended
from sikb.timeline.force import withdrawal
from sikb.timeline.periods import on


class Account(NamedTuple):
    """An event, which has a ``date``, or a realization, which may be ``primary``."""

    iri: str
    name: str
    text: str
    date: str | None
    primary: bool | None
    sources: tuple[str, ...]


class _History(NamedTuple):
    iri: str
    name: str
    definitions: tuple[Entry, ...]
    names: tuple[Entry, ...]
    admissions: tuple[Entry, ...]
    values: tuple[Entry, ...]
    provisions: tuple[Entry, ...]
    decisions: tuple[str, ...]
    notices: tuple[str, ...]


@record
class History(Extended, _History):
    """What a term has been, oldest first.

    ``decisions`` are the acts that concern it, ``forerunners`` the units that served before it,
    and ``listings`` a line for what each publication says of a unit outside the SI.
    ``adjustments`` holds the values that CODATA gave a constant, or the one under a unit.
    """

    forerunners: tuple[Entry, ...] = ()
    events: tuple[Account, ...] = ()
    realizations: tuple[Account, ...] = ()
    listings: tuple[str, ...] = ()
    adjustments: tuple[dict[str, Any], ...] = ()

    def __repr__(self) -> str:
        fields = ("definitions", "names", "values", "provisions", "events", "decisions")
        counts = [f"{name}: {len(getattr(self, name))}" for name in fields if getattr(self, name)]
        return f"<History of {'; '.join([self.name, *counts])}>"

    def _repr_html_(self) -> str:
        entries = self.forerunners + self.definitions + self.names + self.admissions
        entries += self.values + self.provisions
        rows = [(e.kind, dates(e), e.text, e.decision) for e in entries]
        rows += [("event", event.date or "", event.text, None) for event in self.events]
        rows += [("realization", "", f"{r.name}: {r.text}", None) for r in self.realizations]
        rows += [("CODATA", str(a["codata_year"]), a["text"], None) for a in self.adjustments]
        rows += [("listing", "", line, None) for line in self.listings]
        rows.append(("acts", "", ", ".join(self.decisions), None))
        rows += [("notice", "", notice, None) for notice in self.notices]
        return html_table(("Kind", "Dates", "What", "Act"), rows, self.name)


def history_of(compiled: Compiled, text: str, lang: str = "en") -> History:
    """Raises RefusalError if the term is unknown, or if nothing is recorded of its past."""
    facts = compiled.facts
    term = find(compiled, text, lang)
    meanings = [term.iri, *term.also]
    if facts.has(term.iri, SIKB.codataValue) or facts.has(term.iri, SIKB.restsOn):
        meanings = [term.iri]
    elif term.unit:  # A unit's symbol is not taken for another term, unless the unit is a constant.
        meanings = [term.iri, CONSTANT + local_name(term.iri)]
    wholes = [_whole(facts, meaning) for meaning in meanings]
    if known := [iri for iri in wholes if _has_past(facts, iri)]:
        valued = [iri for iri in known if _has_own_episodes(facts, iri)]
        return _history(compiled, (valued or known)[0], withdrawal(facts, text, lang), lang)
    parts = [facts.link(term.iri, p) or "" for p in (SIKB.prefix, SIKB.unprefixedUnit)]
    parts += [facts.link(t, SIKB.termUnit) or "" for t in facts.links(term.iri, SIKB.term)]
    raise NotFoundError(
        f"no act, in Appendix 1 or outside it, is known to concern {term.name!r}.",
        [facts.label(iri, lang) for iri in (*parts, *term.also) if _has_past(facts, iri)],
    )


def _has_past(facts: Facts, iri: str) -> bool:
    is_recorded = facts.has(iri, SIKB.event) or adjustments.values_of(facts, iri)
    return bool(_acts(facts, iri) or _dated(facts, iri) or is_recorded)


def _has_own_episodes(facts: Facts, iri: str) -> bool:
    """More than an admission, which it may share with other terms."""
    return any(not facts.is_a(episode, SIKB.Admission) for episode in _dated(facts, iri))


def _whole(facts: Facts, iri: str) -> str:
    """The term of whose history an episode, a provision or the like is part; else the term."""
    wholes = (SIKB.group, SIKB.concerns, SIKB.provisionOf, SIKB.realizes, SIKB.involves)
    return next((whole for predicate in wholes if (whole := facts.link(iri, predicate))), iri)


def _dated(facts: Facts, iri: str) -> list[str]:
    """With the names that it replaced: the micron's belongs to the micrometre's history too."""
    former_names = [i for i in facts.subjects(SIKB.useInstead, iri) if facts.is_a(i, SIKB.Episode)]
    return chronological(facts, episodes_of(facts, iri) + former_names)


def _acts(facts: Facts, iri: str) -> list[str]:
    acts: list[str | None] = [iri] if facts.is_a(iri, SIKB.Act) else []
    for predicate in (SIKB.introducedBy, SIKB.definedBy, SIKB.withdrawnBy):
        acts += facts.links(iri, predicate)
    for subject in (iri, *facts.subjects(SKOS.broader, iri)):
        acts += facts.subjects(DCTERMS.subject, subject) + facts.subjects(SIKB.bearsOn, subject)
    for dated in _dated(facts, iri):
        acts += _acts_on(facts, dated)
    if facts.is_a(iri, SIKB.Act):
        acts += facts.links(iri, SIKB.affectedBy)
    return in_order(facts, {act for act in acts if act and facts.is_a(act, SIKB.Act)})


def _acts_on(facts: Facts, dated: str) -> Iterator[str | None]:
    """Those that began, changed or ended it, and those whose place a definition took."""
    yield act_of(facts, dated)
    yield from (facts.link(change, SIKB.madeBy) for change in changes_to(facts, dated))
    for ended in (dated, *facts.links(dated, SIKB.toleratedBy)):
        yield facts.link(ended, SIKB.endedBy)
    if facts.is_a(dated, SIKB.Definition):
        for change in facts.subjects(SIKB.replacement, facts.link(dated, SIKB.establishedBy) or ""):
            yield act_of(facts, facts.link(change, SIKB.changes) or "")


def _account(facts: Facts, iri: str, lang: str) -> Account:
    return Account(
        iri=iri,
        name=facts.label(iri, lang),
        text=facts.text(iri, SIKB.summary, lang) or "",
        date=facts.text(iri, SIKB.occurred),
        primary=facts.flag(iri, SIKB.isPrimary) if facts.has(iri, SIKB.isPrimary) else None,
        sources=tuple(map(facts.label, facts.links(iri, DCTERMS.source))),
    )


def _still_to_come(facts: Facts, acts: list[str], lang: str) -> Iterator[str]:
    for act in acts:
        effective = facts.text(act, SIKB.effectiveDate)
        if is_to_come(effective) and not facts.has(act, SIKB.standing):
            yield f"{facts.label(act, lang)} is not yet in force. It takes effect {on(effective)}."


def _history(compiled: Compiled, iri: str, withdrawn: str | None, lang: str) -> History:
    facts = compiled.facts
    entries = [entry(facts, dated, lang) for dated in _dated(facts, iri)]
    acts = _acts(facts, iri)
    events = [_account(facts, event, lang) for event in facts.links(iri, SIKB.event)]
    is_outside = facts.is_a(iri, SIKB.NonSIUnit)

    def of(*kinds: str) -> tuple[Entry, ...]:
        return tuple(found for found in entries if found.kind in kinds)

    return History(
        iri=iri,
        name=with_symbol(facts, iri, lang),
        definitions=of("definition"),
        names=of("name"),
        admissions=of("admission"),
        values=of("value", "frequency"),
        provisions=of("provision"),
        decisions=tuple(map(local_name, acts)),
        notices=(*([withdrawn] if withdrawn else []), *_still_to_come(facts, acts, lang)),
    )._extend(
        forerunners=of("forerunner"),
        events=tuple(sorted(events, key=lambda event: event.date or "")),
        realizations=tuple(_account(facts, r, lang) for r in facts.links(iri, SIKB.realization)),
        listings=tuple(listings.summary(compiled.catalogue, iri, lang)) if is_outside else (),
        adjustments=adjustments.values_of(facts, iri),
    )
