"""Derives prefixed units, the compound units that the graph mentions, factors and dimensions."""

from collections.abc import Container
from contextlib import suppress
from itertools import chain

from sikb.model import naming
from sikb.model.catalogue import Catalogue
from sikb.model.components import is_added, split_added, unit_iri
from sikb.model.description import derived_triples
from sikb.model.kinds import usual_unit
from sikb.model.unit import Unit
from sikb.rdf.facts import Facts, Literal, Stored, double
from sikb.rdf.ns import DCTERMS, RDF, SIKB, SKOS, UNIT


def derive(facts: Facts, done: Container[str] = ()) -> None:
    """``done`` holds the terms that have been derived already."""
    catalogue = Catalogue(facts)
    for name, iri in catalogue.prefixes.items():
        with suppress(ValueError):
            scale = catalogue.prefix_scale(name)
            facts.add(iri, SIKB.factor, double(float(scale)))
            facts.add(iri, SIKB.exactFactor, Literal(str(scale)))
    for name, (prefix, unit) in catalogue.prefixed.items():
        if unit_iri(name) not in done:
            _add_prefixed(catalogue, name, catalogue.prefixes[prefix], catalogue.named[unit])
    vectors = []
    for kind in facts.instances(SIKB.QuantityKind):
        if kind in done:
            continue
        with suppress(ValueError):
            vectors.append(usual_unit(catalogue, kind).vector)
            if not facts.has(kind, SIKB.dimension):
                facts.add(kind, SIKB.dimension, catalogue.dimensions.iri(vectors[-1]))
    of_new_kinds = set(vectors)
    for found in _units(catalogue):
        if found.iri in done and found.vector not in of_new_kinds:
            continue
        with suppress(ValueError):
            facts.update(list(derived_triples(found)))
        vectors.append(found.vector)
    for iri in catalogue.named.values():
        for kind in facts.links(iri, SIKB.quantityKind):
            if kind in facts:
                facts.add(kind, SIKB.applicableUnit, iri)
    for vector in dict.fromkeys(vectors):
        facts.update(list(catalogue.dimensions.describe(vector)))


def _add_prefixed(catalogue: Catalogue, name: str, prefix: str, unit: str) -> None:
    facts, iri = catalogue.facts, unit_iri(name)
    facts.add(iri, RDF.type, SIKB.PrefixedUnit)
    facts.add(iri, SIKB.prefix, prefix)
    facts.add(iri, SIKB.unprefixedUnit, unit)
    is_si = facts.is_a(unit, SIKB.SIUnit) and facts.is_a(prefix, SIKB.SIPrefix)
    facts.add(iri, RDF.type, SIKB.SIUnit if is_si else SIKB.Unit)
    if name in catalogue.named:  # The kilogram states the rest itself.
        return
    for symbol in catalogue.symbols.of(name)[:1]:
        facts.add(iri, SIKB.symbol, Literal(symbol))
    stated = {label.lang for label in facts.literals(iri, SKOS.prefLabel)}
    for predicate, label in naming.prefixed_labels(facts, prefix, unit):
        if predicate != SKOS.prefLabel or label.lang not in stated:
            facts.add(iri, predicate, label)
    for kind in facts.links(unit, SIKB.quantityKind):
        facts.add(iri, SIKB.quantityKind, kind)
    for source in facts.links(prefix, DCTERMS.source):
        facts.add(iri, DCTERMS.source, source)


def _units(catalogue: Catalogue) -> list[Unit]:
    """Every unit that the graph mentions by its one true IRI, and the coherent unit of each."""
    homes = {split_added(name)[0] for name in catalogue.named if is_added(name)}
    starts = (str(UNIT), *homes)
    nodes: list[Stored] = []
    for subject, properties in catalogue.facts.index.items():
        nodes.append(subject)
        nodes += chain.from_iterable(properties.values())
    mentioned = [n for n in dict.fromkeys(nodes) if isinstance(n, str) and n.startswith(starts)]
    units: dict[Unit, None] = {}
    for iri in mentioned:
        with suppress(ValueError):
            unit = Unit.from_iri(catalogue, iri)
            if unit.iri == iri:
                units[unit] = None
                if not unit.logarithmic:
                    units[unit.coherent] = None
    return list(units)
