"""The units outside the SI that the Brochure accepted for use with it on a day."""

import datetime
from typing import NamedTuple

from sikb.rdf.dates import span
from sikb.rdf.facts import Facts, kept
from sikb.rdf.ns import DCTERMS, SIKB


class Accepted(NamedTuple):
    """The category of each unit, both as IRIs, and a sentence that says whose list it is."""

    categories: dict[str, str]
    source: str


def accepted_on(facts: Facts, day: datetime.date, lang: str) -> Accepted:
    """By the latest edition then issued whose list is known."""
    editions = sorted(facts.instances(SIKB.Edition), key=lambda edition: _issued(facts, edition))
    issued = [edition for edition in editions if _issued(facts, edition) <= day]
    for edition in reversed(issued):
        categories = _listed(facts, edition) or _reported(facts, edition)
        if not categories:
            continue
        granted = {u: c for u, c in categories.items() if facts.flag(c, SIKB.grantsUse)}
        source = _source(facts, edition, bool(granted), lang)
        if edition != issued[-1]:
            source += f" The {_cited(facts, issued[-1], lang)} was not read, and may differ."
        return Accepted(granted, source)
    first = f" before the {_cited(facts, editions[0], lang)}" if editions else ""
    return Accepted({}, f"No list of accepted units is known{first}.")


@kept
def _issued(facts: Facts, edition: str) -> datetime.date:
    days = span(facts.text(edition, DCTERMS.issued))
    return days.last if days else datetime.date.max


@kept
def _listed(facts: Facts, edition: str) -> dict[str, str]:
    return {
        unit: category
        for listing in facts.subjects(SIKB.publication, edition)
        for unit in facts.links(listing, SIKB.listedUnit)
        for category in facts.links(listing, SIKB.category)
    }


def _reported(facts: Facts, edition: str) -> dict[str, str]:
    day = _issued(facts, edition)
    categories: dict[str, str] = {}
    for acceptance in facts.instances(SIKB.Acceptance):
        since = _issued(facts, facts.link(acceptance, SIKB.fromEdition) or "")
        until = _issued(facts, facts.link(acceptance, SIKB.untilEdition) or "")
        if since <= day < until:
            category = facts.link(acceptance, SIKB.acceptedAs) or ""
            categories |= dict.fromkeys(facts.links(acceptance, SIKB.acceptedUnit), category)
    return categories


def _cited(facts: Facts, edition: str, lang: str) -> str:
    return f"{facts.label(edition, lang)} ({facts.text(edition, DCTERMS.issued)})"


def _source(facts: Facts, edition: str, grants: bool, lang: str) -> str:
    cited = _cited(facts, edition, lang)
    if not grants:
        return f"The {cited} gives no unit outside the SI a special status."
    if not _listed(facts, edition):
        return f"As a third party reports the {cited} and its successors, which were not read."
    if standing := facts.link(edition, SIKB.standing):
        return f"As the {cited} lists them ({facts.label(standing)} standing)."
    return f"As the {cited} lists them."
