"""Derives, from changes to provisions, the links between acts, their dates and their status."""

from datetime import date, timedelta

from sikb.graph.derive.inheriting import inherit
from sikb.graph.derive.passages import cited
from sikb.rdf.dates import Span, span
from sikb.rdf.facts import Facts, Literal, integer, tagged
from sikb.rdf.ns import DCTERMS, DECISION, OWL, PUB, RDFS, SIKB, XSD

START = (SIKB.validFrom, SIKB.earliestStart, SIKB.latestStart)
END = (SIKB.validUntil, SIKB.earliestEnd, SIKB.latestEnd)

_LINKS = {
    SIKB.Abrogation: SIKB.abrogates,
    SIKB.Supersession: SIKB.supersedes,
    SIKB.Amendment: SIKB.amends,
    SIKB.Extension: SIKB.extends,
    SIKB.Ratification: SIKB.ratifies,
    SIKB.Renewal: SIKB.renews,
    SIKB.Fulfilment: SIKB.fulfils,
}
# Only the last day of a meeting is recorded. A vote is taken to fall no longer than this before.
_LONGEST_MEETING = timedelta(31)


def derive(facts: Facts) -> None:
    for act in facts.instances(SIKB.Act):
        _complete_act(facts, act)
    for change in facts.instances(SIKB.Change):
        _complete_change(facts, change)
    for provision in facts.instances(SIKB.Provision):
        _complete_provision(facts, provision)
    today = _date_of_record(facts)
    for act in facts.instances(SIKB.Act):
        _add_statuses(facts, act, today)
    _locate_passages(facts)


def add_date(facts: Facts, subject: str, edge: tuple[str, ...], when: Literal, days: Span) -> None:
    """States the START or the END of something, with the bounds within which it lies."""
    bounds = (Literal(day.isoformat(), XSD.date) for day in days)
    for predicate, value in zip(edge, (when, *bounds), strict=True):
        facts.add(subject, predicate, value)


def _complete_act(facts: Facts, act: str) -> None:
    inherit(facts, act, facts.link(act, SIKB.meeting), [SIKB.body])
    inherit(facts, act, act, [SIKB.effectiveDate], [SIKB.adopted])
    if adopted := span(facts.text(act, SIKB.adopted)):
        facts.add(act, SIKB.year, integer(adopted.first.year))


def _complete_change(facts: Facts, change: str) -> None:
    act, provision = facts.link(change, SIKB.madeBy), facts.link(change, SIKB.changes)
    changed = facts.link(provision or "", SIKB.provisionOf)
    if not (act and provision and changed):
        return
    inherit(facts, change, act, [SIKB.effectiveDate])
    links = [link for kind, link in _LINKS.items() if facts.is_a(change, kind)]
    for link in links:
        facts.add(act, link, changed)
    verbs = " and ".join(map(facts.label, links))
    label = f"{facts.label(act)} {verbs} {facts.label(provision)}, in {facts.label(changed)}"
    facts.add(change, RDFS.label, tagged(label, "en"))


def _complete_provision(facts: Facts, provision: str) -> None:
    act = facts.link(provision, SIKB.provisionOf)
    if not act:
        return
    inherit(facts, provision, act, [DCTERMS.source])
    if start := _effect(facts, act, act):
        add_date(facts, provision, START, *start)
    ends = []
    for change in facts.subjects(SIKB.changes, provision):
        ender = facts.link(change, SIKB.madeBy)
        is_end = facts.is_a(change, SIKB.Abrogation) or facts.is_a(change, SIKB.Supersession)
        if ender and is_end and (effect := _effect(facts, change, ender)):
            ends.append((effect, ender))
    if ends:
        end, ender = min(ends)
        add_date(facts, provision, END, *end)
        facts.add(provision, SIKB.endedBy, ender)


def _effect(facts: Facts, subject: str, act: str) -> tuple[Literal, Span] | None:
    """The effective date of an act or of its change, narrowed by the meeting if it is the vote."""
    when = next(iter(facts.literals(subject, SIKB.effectiveDate)), None)
    days = span(when.text) if when else None
    if not (when and days):
        return None
    is_vote = when.text == facts.text(act, SIKB.adopted)
    return when, _vote(facts, act, days) if is_vote else days


def _vote(facts: Facts, act: str, days: Span) -> Span:
    """It fell in the act's own meeting, and before the close of any that ratified it."""
    first, last = days
    for voter in (act, *facts.subjects(SIKB.ratifies, act)):
        closing = span(facts.text(facts.link(voter, SIKB.meeting) or "", SIKB.closingDate))
        if closing and closing.last >= first:
            last = min(last, closing.last)
            if voter == act:
                first = min(max(first, closing.last - _LONGEST_MEETING), last)
    return Span(first, last)


def _date_of_record(facts: Facts) -> date:
    """The day for which statuses hold: that of the ontology's last change, or of its last act.

    The clock is not read, so that every build of the same files is the same.
    """
    dates = [facts.text(act, SIKB.adopted) for act in facts.instances(SIKB.Act)]
    dates += [facts.text(iri, DCTERMS.modified) for iri in facts.instances(OWL.Ontology)]
    return max((days.last for days in map(span, dates) if days), default=date.max)


def _add_statuses(facts: Facts, act: str, today: date) -> None:
    if facts.has(act, SIKB.standing):  # What is only reported is not known to be in force.
        return
    statuses = set()
    for provision in facts.subjects(SIKB.provisionOf, act):
        status = _status(facts, provision, act, today)
        statuses.add(status)
        if status:
            facts.add(provision, SIKB.status, status)
    if SIKB.inForce in statuses:
        has_lost = SIKB.notInForce in statuses
        facts.add(act, SIKB.status, SIKB.partlyInForce if has_lost else SIKB.inForce)
    elif statuses in ({SIKB.notInForce}, {SIKB.notYetInForce}):
        facts.add(act, SIKB.status, statuses.pop() or "")


def _status(facts: Facts, provision: str, act: str, today: date) -> str | None:
    """Appendix 1 notes what has ended. Elsewhere silence tells nothing."""
    start, end = (span(facts.text(provision, p)) for p in (SIKB.earliestStart, SIKB.earliestEnd))
    if start and start.first > today:
        return SIKB.notYetInForce
    if end and end.first <= today:
        return SIKB.notInForce
    if facts.is_a(act, SIKB.Decision) or facts.has(provision, SIKB.inForceAccordingTo):
        return SIKB.inForce
    return None


def _locate_passages(facts: Facts) -> None:
    """``#cgpm-17-res-1`` cites an act's text, and ``#note-to-cgpm-17-res-1`` a note on it."""
    for passage in cited(facts):
        publication, _, place = passage.partition("#")
        name = place.removeprefix("note-to-")
        act = DECISION + name
        part = "" if name == place else "note to "
        if publication == PUB.outcomes and facts.is_a(act, SIKB.Act):
            facts.add(passage, SIKB.locator, Literal(part + facts.label(act)))
        elif facts.is_a(act, SIKB.Decision):
            facts.add(passage, SIKB.locator, Literal(f"Appendix 1, {part}{facts.label(act)}"))
