"""The triples that belong to no row: the table, its columns, units, procedures and sensors."""

from collections.abc import Iterator
from urllib.parse import quote as percent_encoded

from sikb.annotation.plan.iris import Iri
from sikb.annotation.plan.planning import Understanding
from sikb.annotation.plan.request import Column
from sikb.annotation.plan.values import FAULT, PLAIN
from sikb.mappings.qudt import as_qudt_unit
from sikb.model.description import full_description
from sikb.model.unit import Unit
from sikb.rdf.facts import Literal, Triple, integer
from sikb.rdf.ns import DCTERMS, PROV, RDF, RDFS, SIKB, SKOS, SOSA

_OF_A_UNIT = (
    SIKB.symbol,
    SIKB.dimension,
    SIKB.factor,
    SIKB.exactFactor,
    SIKB.offset,
    SIKB.coherentUnit,
    SIKB.unsuitableFor,
)


def iri_in(unit: Unit, vocabulary: str | None) -> str:
    """The peer's IRI for a unit, or ours if the peer has none."""
    if not vocabulary:
        return unit.iri
    from sikb.units.peers import peer_iri

    return peer_iri(unit, vocabulary) or unit.iri


def name_in_iri(text: str) -> str:
    return percent_encoded(text, safe="", errors="replace").replace(".", "%2E").replace("~", "%7E")


def procedure_iri(plan: Understanding, name: str) -> str:
    return f"{plan.namespace}procedure-{name_in_iri(name)}"


def sensor_iri(plan: Understanding, sensor: str) -> str:
    return sensor if isinstance(sensor, Iri) else f"{plan.namespace}sensor-{name_in_iri(sensor)}"


def _unit_triples(unit: Unit, vocabulary: str | None) -> Iterator[Triple]:
    yield from as_qudt_unit(unit, unit.iri)
    yield unit.iri, RDF.type, SIKB.Unit
    if unit.logarithmic:
        yield unit.iri, RDF.type, SIKB.LogarithmicUnit
    if unit.arbitrary:
        yield unit.iri, RDF.type, SIKB.ArbitraryUnit
    yield unit.iri, SKOS.prefLabel, Literal(unit.name(), RDF.langString, "en")
    yield from (t for t in full_description(unit).about(unit.iri) if t[1] in _OF_A_UNIT)
    peer = iri_in(unit, vocabulary)
    if peer != unit.iri:
        yield unit.iri, SKOS.exactMatch, peer
        yield from as_qudt_unit(unit, peer)


def _column_triples(plan: Understanding, column: Column) -> Iterator[Triple]:
    index = column.number - 1
    own, shared = plan.column_iri(column), plan.properties[index]
    if column.verdict == "unit":
        yield shared, RDF.type, SOSA.ObservableProperty
        if column.kind:
            yield shared, SIKB.quantityKind, column.kind
    if column.verdict != "unit" or any(plan.inspection.count(column, r) for r in (PLAIN, FAULT)):
        yield shared, RDF.type, RDF.Property
    yield own, RDFS.label, Literal(column.name or f"column {column.number}")
    yield own, SIKB.header, Literal(column.header)
    texts = {
        SIKB.unitAsWritten: column.units_row or column.stated_unit,
        DCTERMS.description: plan.table.fields[index].description,
        SIKB.cellFactor: column.scale,
        SIKB.cellOffset: column.offset,
    }
    yield from ((own, predicate, Literal(text)) for predicate, text in texts.items() if text)
    yield own, SIKB.columnNumber, integer(column.number)
    yield own, DCTERMS.isPartOf, plan.iri
    if shared != own:
        yield own, RDFS.seeAlso, shared
    tie = {"uncertainty": SIKB.uncertaintyOf, "flag": SIKB.flagOf}.get(column.role)
    if tie and column.belongs_to:
        yield shared, tie, plan.properties[column.belongs_to - 1]


def _instruments(plan: Understanding) -> Iterator[Triple]:
    for column in plan.columns:
        if column.procedure and column.verdict == "unit":
            procedure = procedure_iri(plan, column.procedure)
            yield procedure, RDF.type, SOSA.Procedure
            yield procedure, RDFS.label, Literal(column.procedure)
    for index, sensor in plan.sensors.items():
        if isinstance(sensor, str):
            iri = sensor_iri(plan, sensor)
            yield iri, RDF.type, SOSA.Sensor
            yield iri, SOSA.observes, plan.properties[index]
            if not isinstance(sensor, Iri):
                yield iri, RDFS.label, Literal(sensor.encode(errors="replace").decode())


def preamble(plan: Understanding) -> str:
    """The lines above the header, without those of another table."""
    above = plan.table.above
    return "\n".join(plan.table.preamble[above.last_row if above else 0 :]).strip()


def description(plan: Understanding) -> list[Triple]:
    triples: list[Triple] = [(plan.iri, RDF.type, cls) for cls in (SIKB.Table, PROV.Entity)]
    texts = {
        DCTERMS.title: plan.title,
        DCTERMS.description: preamble(plan),
        SIKB.sheet: plan.table.sheet,
    }
    triples += [(plan.iri, predicate, Literal(text)) for predicate, text in texts.items() if text]
    if isinstance(plan.feature, str):
        triples.append((plan.feature, RDF.type, SOSA.FeatureOfInterest))
    for column in plan.columns:
        if column.header or column.verdict == "unit" or plan.survey.tally(column)["cells"]:
            triples += _column_triples(plan, column)
    triples += _instruments(plan)
    for measure in plan.values.measures:
        triples += _unit_triples(measure.unit, plan.settings.vocabulary)
    return list(dict.fromkeys(triples))
