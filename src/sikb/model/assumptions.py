"""Spreads a user's meaning for one spelling to its kin: from cal to calories, kcal and Mcal."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from sikb.model.components import unit_iri
from sikb.rdf.ns import SIKB

if TYPE_CHECKING:
    from sikb.model.catalogue import Catalogue
    from sikb.model.symbols import Ambiguity, Symbols


def settled(catalogue: Catalogue, symbols: Symbols, given: Mapping[str, str]) -> dict[str, str]:
    """Each spelling that is settled, with the name of its unit.

    ``given`` has the IRIs assumed for this run, which beat those that a user's Turtle assumes.
    """
    facts = catalogue.facts
    stated = {
        spelling: iri
        for iri in facts.subjects(SIKB.assumedFor)
        for spelling in facts.texts(iri, SIKB.assumedFor)
    }
    found: dict[str, str] = {}
    for assumed in (stated, given):
        names = {spelling: catalogue.name(iri) for spelling, iri in assumed.items()}
        for spelling, name in names.items():
            found.update(_with_prefixes(catalogue, symbols, spelling, name))
            found.update(_kin(catalogue, symbols, spelling, name))
        found.update(names)
    return found


def _family(catalogue: Catalogue, ambiguity: Ambiguity) -> tuple[str, set[str]] | None:
    """The prefix that all the candidates share, and their units without it."""
    parts = [catalogue.split_prefix(catalogue.name(iri)) for iri in ambiguity.candidates]
    prefixes = {prefix for prefix, _ in parts}
    return (prefixes.pop(), {unit for _, unit in parts}) if len(prefixes) == 1 else None


def _kin(
    catalogue: Catalogue, symbols: Symbols, spelling: str, name: str
) -> Iterator[tuple[str, str]]:
    """The ambiguous spellings that pose the same choice, with or without a prefix."""
    own = symbols.ambiguities.get(spelling)
    family = _family(catalogue, own) if own else None
    if own is None or family is None:
        return
    own_prefix, own_units = family
    _, chosen = catalogue.split_prefix(name)
    for other, ambiguity in symbols.ambiguities.items():
        prefix, units = _family(catalogue, ambiguity) or ("", set())
        is_multiple = prefix != own_prefix and ambiguity.default is None and units <= own_units
        if chosen in units and (ambiguity == own or is_multiple):
            yield other, prefix + chosen


def _with_prefixes(
    catalogue: Catalogue, symbols: Symbols, spelling: str, name: str
) -> Iterator[tuple[str, str]]:
    """The spelling after each prefix that its unit takes, where that means nothing else."""
    for head, prefix in symbols.prefixes.items():
        joined = head + spelling
        tables = (symbols.readings, symbols.ambiguities, symbols.abbreviations)
        if prefix.unit + name in catalogue.prefixed and not any(joined in t for t in tables):
            yield joined, prefix.unit + name


def objection(catalogue: Catalogue, spelling: str, iri: str) -> str | None:
    """Why a spelling cannot be assumed to mean a unit, if it cannot."""
    symbols, label = catalogue.symbols, catalogue.facts.label
    if not spelling or spelling != spelling.strip() or spelling[0].isdigit():
        return "the spelling must be a symbol or a name"
    if spelling in symbols.ambiguities or spelling in symbols.assumed:
        return None
    reading = symbols.readings.get(spelling)
    known = reading.unit if reading else symbols.abbreviations.get(spelling)
    if known is None and spelling in catalogue:
        known = spelling
    if known is not None and unit_iri(known) != iri:
        return f"{spelling} is not ambiguous, and means the {label(unit_iri(known))}"
    return None
