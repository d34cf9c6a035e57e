"""Whether a term was in force on a date, and what to write for one that was withdrawn."""

import datetime
from typing import Literal, NamedTuple

from sikb.model.naming import LABELS
from sikb.rdf.dates import Span
from sikb.rdf.facts import Facts, kept
from sikb.rdf.ns import SIKB, SKOS, expand
from sikb.timeline.entries import (
    ADOPTED,
    act_of,
    chronological,
    episodes_of,
    tolerated_until,
    with_symbol,
)
from sikb.timeline.periods import Period, When, has_happened, on, period, read_date
from sikb.units.symbols.characters import fold, normalize

_WORST_FIRST = ("no", "undecided", "yes")


class Verdict(NamedTuple):
    """``undecided`` means that a date is too coarse. ``reason`` is one or more sentences."""

    answer: Literal["yes", "no", "undecided"]
    reason: str


def withdrawal(facts: Facts, text: str, lang: str = "en") -> str | None:
    """When and by what a name, symbol, class, value or scale was withdrawn, and what to write.

    None if the text, which may be an IRI, is none of these.
    """
    terms, spellings = _withdrawn(facts)
    if spellings.isdisjoint([expand(text.strip()), normalize(text)[0].strip(), _plain(text)]):
        return None
    for term in _matches(facts, text, terms):
        if ended := [i for i in _lifetime(facts, term) if facts.has(i, SIKB.validUntil)]:
            return _ending(facts, _called(facts, term, text, lang), ended[-1], lang)
    return None


@kept
def _withdrawn(facts: Facts) -> tuple[list[str], set[str]]:
    """The terms, and every text that may mean one, since each look-up asks."""
    withdrawn = [
        i for act in facts.subjects(SIKB.withdraws) for i in facts.links(act, SIKB.withdraws)
    ]
    former = [i for i in facts.instances(SIKB.Designation) if facts.has(i, SIKB.validUntil)]
    # The latest designation comes first: °K is better known as the degree Kelvin's symbol.
    terms = chronological(facts, former)[::-1] + withdrawn
    spellings = set(terms)
    for term in terms:
        spellings.update(facts.texts(term, SIKB.writtenAs), facts.texts(term, SIKB.symbol))
        spellings.update(_names(facts, term))
    return terms, spellings


def _plain(text: str) -> str:
    return " ".join(fold(text).split())


def in_force(facts: Facts, term: str, date: When, lang: str = "en") -> Verdict | None:
    """Whether a decision had adopted a term by a date, and none had ended it.

    The term is the IRI of a named or prefixed unit, a prefix, a constant, an act or a provision;
    or else the text of a name or symbol, such as ``°K`` or ``L``. A form that was withdrawn but
    still tolerated counts as in force. None if the graph has no dates for the term, or only
    reported ones, or if no source tells its fate.
    """
    asked = read_date(date)[1]
    iri = expand(term)
    named = [iri] if iri in facts else _matches(facts, term, facts.instances(SIKB.Designation))
    episodes = chronological(facts, (e for found in named for e in _lifetime(facts, found)))
    if episodes:
        if _is_unknown(facts, episodes):
            return None
        return _verdict(facts, _called(facts, named[-1], term, lang), episodes, asked, lang)
    parts = facts.links(iri, SIKB.prefix) + facts.links(iri, SIKB.unprefixedUnit)
    verdicts = filter(None, (in_force(facts, part, date, lang) for part in parts))
    return min(verdicts, key=lambda verdict: _WORST_FIRST.index(verdict.answer), default=None)


def _lifetime(facts: Facts, term: str) -> list[str]:
    """A forerunner was another unit, and a unit outside the SI was in use before its adoption."""
    return [
        episode
        for episode in episodes_of(facts, term)
        if episode == term
        or not (facts.is_a(episode, SIKB.Forerunner) or facts.link(episode, SIKB.group) == ADOPTED)
    ]


def _is_unknown(facts: Facts, episodes: list[str]) -> bool:
    act = act_of(facts, episodes[0]) or ""
    if facts.is_a(episodes[0], SIKB.Provision):
        return not facts.has(episodes[0] if len(episodes) == 1 else act, SIKB.status)
    return facts.has(act, SIKB.standing)


def _matches(facts: Facts, text: str, terms: list[str]) -> list[str]:
    """Letter case counts in a symbol, and not in a name."""
    iri, name = expand(text.strip()), _plain(text)
    return [
        term
        for term in terms
        if term == iri
        or _is_symbol(facts, term, text)
        or (not facts.flag(term, SIKB.symbolOnly) and name in _names(facts, term))
    ]


@kept
def _names(facts: Facts, term: str) -> set[str]:
    """Without letter case or accents."""
    return {fold(name) for label in LABELS for name in facts.texts(term, label)}


def _is_symbol(facts: Facts, term: str, text: str) -> bool:
    symbols = facts.texts(term, SIKB.writtenAs) + facts.texts(term, SIKB.symbol)
    return bool(symbols) and normalize(text)[0].strip() in symbols


def _called(facts: Facts, term: str, text: str, lang: str) -> str:
    """How a sentence about the term begins."""
    name = facts.label(term, lang)
    if facts.is_a(term, SIKB.Designation):
        is_symbol = facts.flag(term, SIKB.symbolOnly) or _is_symbol(facts, term, text)
        called = (
            f"The symbol {facts.text(term, SIKB.writtenAs)}" if is_symbol else f"The name {name}"
        )
        if scope := facts.text(term, SKOS.scopeNote, lang):
            return f"{called}, {scope},"
        if is_symbol and not facts.flag(term, SIKB.symbolOnly):
            return f"{called}, for the {name},"
        return called
    if facts.is_a(term, SIKB.Group):
        return f"The class of {name}"
    if facts.is_a(term, SIKB.Prefix):
        return f"The prefix {name}"
    if facts.is_a(term, SIKB.Provision):
        return f"The provision on {name}"
    return name if facts.is_a(term, SIKB.Act) else f"The {name}"


def _last_day(facts: Facts, episode: str) -> datetime.date:
    end = period(facts, episode).end
    return end.last if end else datetime.date.max


def _verdict(facts: Facts, called: str, episodes: list[str], asked: Span, lang: str) -> Verdict:
    """The episodes of one term follow each other without a gap, so they count as one period."""
    first, last = episodes[0], max(episodes, key=lambda episode: _last_day(facts, episode))
    tolerance = facts.link(last, SIKB.toleratedBy)
    whole = Period(period(facts, first).start, period(facts, tolerance or last).end)
    reasons = []
    if start := facts.text(first, SIKB.validFrom):
        act = act_of(facts, first)
        by = f", by {facts.label(act, lang)}" if act and facts.label(act, lang) != called else ""
        reasons.append(f"{called} came into force {on(start)}{by}.")
    if has_happened(period(facts, last).end, asked) is not False:
        reasons = [_ending(facts, called, last, lang)]
    elif has_happened(whole.start, asked) is not True:
        reasons += facts.texts(first, SKOS.note, "en")
    holds = whole.holds(asked)
    if holds is None:
        return Verdict("undecided", " ".join([*reasons, "The dates are too coarse to decide."]))
    return Verdict("yes" if holds else "no", " ".join(reasons) or f"{called} was already in use.")


def _ending(facts: Facts, called: str, episode: str, lang: str) -> str:
    act = facts.link(episode, SIKB.endedBy) or ""
    terms = [episode, *facts.links(episode, SIKB.group), *facts.links(episode, SIKB.concerns)]
    is_withdrawn = any(act in facts.links(term, SIKB.withdrawnBy) for term in terms)
    until = facts.text(episode, SIKB.validUntil)
    verb = "withdrawn" if is_withdrawn else "ended"
    text = f"{called} was {verb} {on(until)} by {facts.label(act, lang)}"
    if tolerance := tolerated_until(facts, episode):
        text += f", and tolerated until {tolerance}"
    sentences = [f"{text}.", *(() if is_withdrawn else facts.texts(episode, SKOS.note, "en"))]
    for instead in (found for term in terms for found in facts.links(term, SIKB.useInstead)):
        if facts.is_a(instead, SIKB.Group):
            members = " and ".join(
                facts.label(i, lang) for i in facts.links(episode, SIKB.concerns)
            )
            sentences.append(f"Its members, {members}, are now {facts.label(instead, lang)}.")
        else:
            verb = "Write" if facts.is_a(instead, SIKB.Unit) else "Use the"
            sentences.append(f"{verb} {with_symbol(facts, instead, lang)}.")
    return " ".join(sentences)
