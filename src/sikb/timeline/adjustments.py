"""The values that CODATA has recommended: those of one constant, and those of one day."""

import datetime
from collections.abc import Iterator
from typing import Any

from sikb.model import constants
from sikb.model.catalogue import Catalogue
from sikb.rdf.dates import Span, span
from sikb.rdf.facts import Facts, kept
from sikb.rdf.ns import DCTERMS, SIKB


@kept
def _catalogue(facts: Facts) -> Catalogue:
    return Catalogue(facts)


def _described(facts: Facts, constant: str, year: int) -> dict[str, Any]:
    value = constants.value_of(_catalogue(facts), constant, year)
    return value.to_json() | {"unit": value.unit.iri}


def values_of(facts: Facts, term: str) -> tuple[dict[str, Any], ...]:
    """Of a constant, or of the one on which a unit rests, oldest first."""
    constant = facts.link(term, SIKB.restsOn) or term
    publications = constants.adjustments(facts)
    return tuple(
        _described(facts, constant, year)
        | {"issued": facts.text(publications.get(year, ""), DCTERMS.issued)}
        for year in constants.nodes_by_year(facts, constant)
    )


def _issues(facts: Facts) -> Iterator[tuple[int, str, Span]]:
    """The year and the IRI of each adjustment, and the days on which it may have come out."""
    for year, iri in constants.adjustments(facts).items():
        days = span(facts.text(iri, DCTERMS.issued))
        if days:
            yield year, iri, days


def year_on(facts: Facts, day: datetime.date) -> int | None:
    """That of the latest adjustment that had certainly been issued."""
    return max((year for year, _, days in _issues(facts) if days.last <= day), default=None)


@kept
def values_in(facts: Facts, year: int | None, lang: str) -> tuple[dict[str, Any], ...]:
    """Those of every constant in one adjustment."""
    return tuple(
        {"iri": iri, "name": facts.label(iri, lang)} | _described(facts, iri, year)
        for iri in facts.subjects(SIKB.codataValue)
        if year and year in constants.nodes_by_year(facts, iri)
    )


def doubts_on(facts: Facts, day: datetime.date) -> Iterator[str]:
    for _, iri, days in _issues(facts):
        if days.first <= day < days.last:
            issued = facts.text(iri, DCTERMS.issued)
            yield (
                f"The {facts.label(iri)} came out in {issued}, on a day that is not recorded;"
                " the answer leaves them out."
            )
