"""Provisions and episodes as plain records."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from sikb.model.typography import grouped
from sikb.rdf.facts import Facts, kept
from sikb.rdf.ns import DCTERMS, HISTORY, SIKB, SKOS, UNIT, local_name
from sikb.results import record
from sikb.timeline.acts import is_to_come
from sikb.timeline.periods import period

ADOPTED = HISTORY + "non-si-units"

_KINDS = {
    SIKB.Provision: "provision",
    SIKB.Definition: "definition",
    SIKB.Designation: "name",
    SIKB.Forerunner: "forerunner",
    SIKB.StandardFrequency: "frequency",
    SIKB.FixedValue: "value",
}
_CHANGES = (
    SIKB.Abrogation,
    SIKB.Supersession,
    SIKB.Amendment,
    SIKB.Extension,
    SIKB.Ratification,
    SIKB.Renewal,
    SIKB.Fulfilment,
)


@record
class Entry(NamedTuple):
    """Something that held from ``valid_from``, and no longer held on ``valid_until``.

    ``kind`` is definition, name, admission, value, frequency, forerunner or provision. ``terms``,
    ``decision`` and ``ended_by`` are the last parts of IRIs. ``figures`` and ``changes`` are as in
    the JSON.
    """

    iri: str
    kind: str
    name: str
    text: str
    terms: tuple[str, ...]
    valid_from: str | None
    valid_until: str | None
    decision: str | None
    ended_by: str | None
    basis: str | None
    figures: tuple[dict[str, Any], ...]
    changes: tuple[dict[str, Any], ...]
    notes: tuple[str, ...]


def chronological(facts: Facts, iris: Iterable[str]) -> list[str]:
    return sorted(dict.fromkeys(iris), key=lambda iri: period(facts, iri).start.last)


def episodes_of(facts: Facts, term: str) -> list[str]:
    """Those of a term or a group, or the provisions of an act, oldest first."""
    if facts.is_a(term, SIKB.Episode) or facts.is_a(term, SIKB.Provision):
        return [term]
    own = facts.links(term, SIKB.provision) + facts.links(term, SIKB.episode)
    return chronological(facts, own + facts.subjects(SIKB.group, term))


def dates(found: Entry) -> str:
    if not found.valid_until:
        return f"{'from' if is_to_come(found.valid_from) else 'since'} {found.valid_from}"
    start = f"{found.valid_from} to" if found.valid_from else "until"
    return f"{start} {found.valid_until}"


def by_position(facts: Facts, iris: Iterable[str]) -> list[str]:
    """In the order of the Brochure's tables."""
    return sorted(dict.fromkeys(iris), key=lambda iri: _place(facts, iri))


@kept
def _place(facts: Facts, iri: str) -> tuple[bool, bool, int, float]:
    position = facts.text(iri, SIKB.position)
    exponent = float(facts.text(iri, SIKB.exponent) or 0)
    return not facts.is_a(iri, SIKB.BaseUnit), not position, int(position or 0), -exponent


def act_of(facts: Facts, iri: str) -> str | None:
    """The act with which a provision or an episode began."""
    return facts.link(iri, SIKB.provisionOf) or facts.link(iri, SIKB.decision)


@kept
def with_symbol(facts: Facts, iri: str, lang: str) -> str:
    name = facts.label(iri, lang)
    symbol = facts.text(iri, SIKB.symbol) or facts.text(iri, SIKB.writtenAs)
    return f"{name} ({symbol})" if symbol and symbol != name else name


def entry(facts: Facts, iri: str, lang: str) -> Entry:
    kind = next((kind for cls, kind in _KINDS.items() if facts.is_a(iri, cls)), "admission")
    figures = [iri] if facts.is_a(iri, SIKB.Figure) else facts.links(iri, SIKB.figure)
    return Entry(
        iri=iri,
        kind=kind,
        name=facts.label(iri, lang),
        text=_text(facts, iri, kind, lang),
        terms=tuple(map(local_name, facts.links(iri, SIKB.concerns))),
        valid_from=facts.text(iri, SIKB.validFrom),
        valid_until=facts.text(iri, SIKB.validUntil),
        decision=_name(act_of(facts, iri)),
        ended_by=_name(facts.link(iri, SIKB.endedBy)),
        basis=_name(facts.link(iri, SIKB.basis)),
        figures=tuple(_figure(facts, figure, lang) for figure in figures),
        changes=tuple(_change(facts, change) for change in changes_to(facts, iri)),
        notes=tuple(_notes(facts, iri, lang)),
    )


def tolerated_until(facts: Facts, iri: str) -> str | None:
    return facts.text(facts.link(iri, SIKB.toleratedBy) or "", SIKB.validUntil)


def _notes(facts: Facts, iri: str, lang: str) -> Iterator[str]:
    if note := facts.text(iri, SKOS.note, lang):
        yield note
    if tolerance := tolerated_until(facts, iri):
        yield f"Tolerated until {tolerance}."
    until = facts.text(facts.link(iri, SIKB.establishedBy) or "", SIKB.validUntil)
    if facts.is_a(iri, SIKB.Definition) and until and until != facts.text(iri, SIKB.validUntil):
        yield f"The next definition restated it without a repeal: its provision held until {until}."


def _name(iri: str | None) -> str | None:
    return iri and local_name(iri)


def _text(facts: Facts, iri: str, kind: str, lang: str) -> str:
    if kind == "definition":
        return facts.text(iri, SIKB.summary, lang) or ""
    if kind == "forerunner":
        return f"{facts.label(iri, lang)}: {facts.text(iri, SIKB.summary, lang)}"
    if kind == "name":
        scope = facts.text(iri, SKOS.scopeNote, lang)
        return with_symbol(facts, iri, lang) + (f", {scope}" if scope else "")
    if facts.is_a(iri, SIKB.Figure):
        return _quantity(facts, iri)
    if group := facts.link(iri, SIKB.group):
        members = (facts.label(member, lang) for member in facts.links(iri, SIKB.concerns))
        return f"{facts.label(group, lang)}: {', '.join(members)}"
    return facts.label(iri, lang)


def _digits(facts: Facts, figure: str) -> str:
    return facts.text(figure, SIKB.exactValue) or facts.text(figure, SIKB.statedValue) or ""


def _quantity(facts: Facts, figure: str) -> str:
    """``4π × 10⁻⁷ H/m, relative uncertainty 2.3 × 10⁻¹⁰``."""
    number, pi, _ = _digits(facts, figure).partition("*pi")
    mantissa, times, scale = "/".join(map(grouped, number.split("/"))).partition(" ×")
    text = mantissa + ("π" if pi else "") + times + scale
    unit = facts.link(figure, SIKB.unit) or ""
    if unit != UNIT.one:
        text += f" {facts.text(unit, SIKB.symbol)}"
    if uncertainty := facts.text(figure, SIKB.relativeUncertainty):
        return f"{text}, relative uncertainty {grouped(uncertainty)}"
    if limit := facts.text(figure, SIKB.relativeLimit):
        deviations = facts.text(figure, SIKB.standardDeviations)
        return f"{text}, relative uncertainty {grouped(limit)} at {deviations} standard deviations"
    return text


def _figure(facts: Facts, figure: str, lang: str) -> dict[str, Any]:
    return {
        "name": facts.label(facts.link(figure, SIKB.concerns) or figure, lang),
        "text": _quantity(facts, figure),
        "digits": _digits(facts, figure),
        "value": float(facts.text(figure, SIKB.value) or 0),
        "unit": facts.link(figure, SIKB.unit),
        "exact": facts.has(figure, SIKB.exactValue),
        "relative_uncertainty": _relative_uncertainty(facts, figure),
    }


def _relative_uncertainty(facts: Facts, figure: str) -> float | None:
    """The standard one."""
    if limit := facts.text(figure, SIKB.relativeLimit):
        return float(limit) / int(facts.text(figure, SIKB.standardDeviations) or 1)
    uncertainty = facts.text(figure, SIKB.relativeUncertainty)
    return float(uncertainty) if uncertainty else None


def changes_to(facts: Facts, iri: str) -> list[str]:
    """All those made to a provision; for a definition, those made while it held."""
    changes = facts.links(iri, SIKB.changedBy)
    if facts.is_a(iri, SIKB.Definition):
        end = facts.text(iri, SIKB.validUntil)
        changes = [
            change
            for change in facts.links(facts.link(iri, SIKB.establishedBy) or "", SIKB.changedBy)
            if not end or (facts.text(change, SIKB.effectiveDate) or "") < end
        ]
    return sorted(changes, key=lambda change: facts.text(change, SIKB.effectiveDate) or "")


def _change(facts: Facts, change: str) -> dict[str, Any]:
    return {
        "kinds": tuple(local_name(cls).lower() for cls in _CHANGES if facts.is_a(change, cls)),
        "decision": _name(facts.link(change, SIKB.madeBy)),
        "effective_date": facts.text(change, SIKB.effectiveDate),
        "inferred": facts.flag(change, SIKB.inferred),
        "clause": facts.text(change, SIKB.clause),
        "sources": tuple(map(facts.label, facts.links(change, DCTERMS.source))),
    }
