"""The RDF of an understood table. The names and terms here are stored by users, and must last."""

from collections.abc import Callable, Iterator
from typing import IO, NamedTuple

import polars as pl

from sikb.annotation.output.description import (
    description,
    iri_in,
    name_in_iri,
    procedure_iri,
    sensor_iri,
)
from sikb.annotation.output.syntax import (
    Choice,
    Local,
    Node,
    Statement,
    Syntax,
    Template,
    Value,
    escaped,
)
from sikb.annotation.output.uncertainties import TERMS, Uncertainties
from sikb.annotation.plan.planning import Understanding
from sikb.annotation.plan.request import Column
from sikb.annotation.plan.si_values import si_values
from sikb.annotation.plan.values import FAULT, IS_GAP, MEASURED, PLAIN, TEXT, WHOLE
from sikb.rdf.ns import DCTERMS, PROV, QUDT, RDF, RDFS, SIKB, SOSA, XSD, Namespace
from sikb.tables.cells import by_column, is_missing_mark
from sikb.tables.threads import map_ahead
from sikb.tables.times import DATE_LENGTH

TIME = Namespace("http://www.w3.org/2006/time#")
_DATATYPES = (XSD.string, XSD.integer, XSD.double, XSD.date, XSD.dateTime)
_STRING, _INTEGER, _DOUBLE, _DATE, _DATE_TIME = range(len(_DATATYPES))
_IN_XSD = (*[TIME.inXSDDate] * _DATE_TIME, TIME.inXSDDateTime)
_ROW, _CELL = Local(["row-", pl.col("name")]), Local(["row-", pl.col("cell")])
_RESULT = Local(["row-", pl.col("cell"), "-result"])
_INTERVAL = Local(["row-", pl.col("name"), "-time"])


def _time_type(time: pl.Expr) -> pl.Expr:
    return pl.when(time.str.len_bytes() == DATE_LENGTH).then(_DATE).otherwise(_DATE_TIME)


class _Part(NamedTuple):
    """A frame, and the template of the text for each of its lines."""

    frame: pl.DataFrame
    lines: Template


def _named(what: str, cls: str) -> Node:
    """A feature or a sensor that a cell names."""
    label = Statement(RDFS.label, Value(escaped(pl.col("text")), XSD.string))
    return Node(Local([f"{what}-", pl.col(what)]), [Statement(RDF.type, cls), label])


def _interval() -> list[Node]:
    ends = {"begin": TIME.hasBeginning, "time": TIME.hasEnd}
    names = {"begin": "-begin", "time": "-end"}
    instants = {key: Local([*_INTERVAL.pieces, names[key]]) for key in ends}
    links = [Statement(predicate, instants[key]) for key, predicate in ends.items()]
    nodes = [Node(_INTERVAL, [Statement(RDF.type, TIME.Interval), *links])]
    for key, instant in instants.items():
        time = Statement(
            Choice(_IN_XSD, f"{key}_type"), Value(pl.col(key), Choice(_DATATYPES, f"{key}_type"))
        )
        nodes.append(Node(instant, [Statement(RDF.type, TIME.Instant), time]))
    return nodes


class _Patterns:
    def __init__(self, plan: Understanding, syntax: Syntax) -> None:
        self.plan, self.syntax = plan, syntax
        self.scales = [measure.scale for measure in plan.values.measures]
        self.uncertainties = Uncertainties(plan)
        self.cell_name = pl.col("name") + by_column(
            [f"-column-{c.number}" for c in plan.columns], pl.String
        )
        self.property = Choice(plan.properties, "column")
        self.observation = syntax.lines([self._observation(), self._result()])
        of_row = [
            Statement(RDF.type, SIKB.TableRow),
            Statement(DCTERMS.isPartOf, plan.iri),
            Statement(SIKB.rowNumber, Value(pl.col("row").cast(pl.String), XSD.integer)),
        ]
        self.row = syntax.lines([Node(_ROW, of_row)])
        literal = Value(pl.col("literal"), Choice(_DATATYPES, "datatype"))
        self.plain = self._one(_ROW, Statement(self.property, literal))

    def _one(self, subject: Local, statement: Statement) -> Template:
        return self.syntax.lines([Node(subject, [statement])])

    def _observation(self) -> Node:
        plan = self.plan
        statements = [
            Statement(RDF.type, SOSA.Observation),
            Statement(SOSA.observedProperty, self.property),
            Statement(SOSA.hasResult, _RESULT),
            Statement(PROV.wasDerivedFrom, _ROW),
        ]
        if plan.clock:
            time = Value(pl.col("time"), Choice(_DATATYPES, "time_type"))
            statements.append(Statement(SOSA.resultTime, time, True))
        if plan.clock and plan.clock.is_interval:
            name = pl.when(pl.col("time").is_not_null()).then("name")
            statements.append(Statement(SOSA.phenomenonTime, Local(["row-", name, "-time"]), True))
        if isinstance(plan.feature, str):
            statements.append(Statement(SOSA.hasFeatureOfInterest, plan.feature))
        elif plan.feature:
            statements.append(
                Statement(SOSA.hasFeatureOfInterest, Local(["feature-", pl.col("feature")]), True)
            )
        procedures = [c.procedure and procedure_iri(plan, c.procedure) for c in plan.columns]
        given = [plan.sensors.get(index) for index in range(len(plan.columns))]
        sensors = [sensor_iri(plan, s) if isinstance(s, str) else None for s in given]
        for predicate, iris in ((SOSA.usedProcedure, procedures), (SOSA.madeBySensor, sensors)):
            if any(iris):
                statements.append(Statement(predicate, Choice(iris, "column"), True))
        return Node(_CELL, statements)

    def _result(self) -> Node:
        vocabulary = self.plan.settings.vocabulary
        units = [iri_in(measure.unit, vocabulary) for measure in self.plan.values.measures]
        may_lack_si = not all(scale.factor for scale in self.scales)
        statements = [
            Statement(RDF.type, QUDT.QuantityValue),
            Statement(QUDT.value, Value(pl.col("number"), XSD.double)),
            Statement(QUDT.hasUnit, Choice(units, "measure")),
            Statement(SIKB.siValue, Value(pl.col("si"), XSD.double), may_lack_si),
        ]
        return Node(_RESULT, statements)

    def parts(self, chunk: pl.DataFrame) -> list[_Part]:
        """The first part has a line for each row."""
        plan, names = self.plan, self.plan.row_names
        name = names.of(chunk["ordinal"]) if names else pl.col("ordinal").cast(pl.String)
        cells = plan.values.scaled(plan.values.with_roles(chunk)).with_columns(name=name)
        rows = cells.filter(pl.col("row").ne_missing(pl.col("row").shift()))
        dates = {index: clock.read(chunk) for index, clock in plan.dates.items()}
        parts = [_Part(rows, self.row), _Part(self._plain(cells, dates), self.plain)]
        measured = cells.filter(role=MEASURED).select("row", "name", "column", "number", "measure")
        if measured.is_empty():
            return parts
        if plan.clock:
            is_read = plan.dates.get(plan.clock.columns[0]) == plan.clock
            times = dates[plan.clock.columns[0]] if is_read else plan.clock.read(chunk)
            times = times.drop("text").with_columns(time_type=_time_type(pl.col("time")))
            measured = measured.join(times, "row", "left", maintain_order="left")
        if plan.clock and plan.clock.is_interval:
            timed = measured.drop_nulls("time").unique("row", keep="first", maintain_order=True)
            timed = timed.with_columns(begin_type=_time_type(pl.col("begin")))
            parts.append(_Part(timed, self.syntax.lines(_interval())))
        if isinstance(plan.feature, Column):
            features = _names_in(cells, plan.feature, "feature")
            lines = self.syntax.lines([_named("feature", SOSA.FeatureOfInterest)])
            parts.append(_Part(features.unique("text", maintain_order=True), lines))
            measured = measured.join(features, "row", "left", maintain_order="left")
        si = si_values(measured["number"], measured["measure"], self.scales)
        measured = measured.with_columns(cell=self.cell_name, si=si.cast(pl.String))
        parts.append(_Part(measured, self.observation))
        return [*parts, *self._about_results(cells, measured["row", "column", "cell"])]

    def _about_results(self, cells: pl.DataFrame, results: pl.DataFrame) -> Iterator[_Part]:
        """Uncertainties, flags, and the sensors that a column names."""
        uncertainties = self.uncertainties.of(cells)
        if uncertainties is not None:
            said = uncertainties.join(results, ["row", "column"], maintain_order="left")
            size = Value(pl.col("text"), XSD.double)
            yield _Part(said, self._one(_RESULT, Statement(Choice(TERMS, "term"), size)))
        for column in self.plan.columns:
            if column.role == "flag" and column.belongs_to:
                flags = cells.filter(~IS_GAP, column=column.number - 1)["row", "text"]
                flagged = results.filter(column=column.belongs_to - 1)
                said = flagged.join(flags, "row", maintain_order="left")
                flag = Value(escaped(pl.col("text")), XSD.string)
                yield _Part(said, self._one(_RESULT, Statement(SIKB.qualityFlag, flag)))
            served = [index for index, sensor in self.plan.sensors.items() if sensor is column]
            if served:
                sensors, node = _names_in(cells, column, "sensor"), _named("sensor", SOSA.Sensor)
                yield _Part(sensors.unique("text", maintain_order=True), self.syntax.lines([node]))
                sensed = results.filter(pl.col("column").is_in(served))
                said = sensed.join(sensors, "row", maintain_order="left")
                yield _Part(said, self._one(_CELL, Statement(SOSA.madeBySensor, node.subject)))

    def _plain(self, cells: pl.DataFrame, dates: dict[int, pl.DataFrame]) -> pl.DataFrame:
        plain = cells.filter(pl.col("role").is_in([PLAIN, FAULT]))
        time, number = pl.col("time"), pl.when(pl.col("sort") != TEXT).then("number")
        if dates:
            read = pl.concat(
                frame.select("row", "time", column=pl.lit(index, pl.UInt32))
                for index, frame in dates.items()
            )
            plain = plain.filter(~(is_missing_mark() & pl.col("column").is_in(list(dates))))
            plain = plain.join(read, ["row", "column"], "left", maintain_order="left")
        else:
            time = pl.lit(None, pl.String)
        return plain.with_columns(
            literal=pl.coalesce(time, number, escaped(pl.col("text"))),
            datatype=pl.when(time.is_not_null())
            .then(_time_type(time))
            .when(number.is_null())
            .then(_STRING)
            .when(pl.col("sort") == WHOLE)
            .then(_INTEGER)
            .otherwise(_DOUBLE),
        )


def _names_in(cells: pl.DataFrame, column: Column, what: str) -> pl.DataFrame:
    """``row``, ``text`` and its form in an IRI, for each row that names a feature or a sensor."""
    naming = cells.filter(~IS_GAP, column=column.number - 1)
    texts = naming["text"].unique(maintain_order=True)
    names = pl.DataFrame({"text": texts, what: pl.Series(map(name_in_iri, texts), dtype=pl.String)})
    return naming.select("row", "text").join(names, "text", maintain_order="left")


def write(
    plan: Understanding, chosen: Syntax, file: IO[bytes], advance: Callable[[int], object]
) -> None:
    """One table's document. ``advance`` is told of each number of rows written."""
    file.write(chosen.head(description(plan)))
    patterns = _Patterns(plan, chosen)

    def prepared(chunk: pl.DataFrame) -> list[_Part]:
        return [_Part(lines.columns(frame), lines) for frame, lines in patterns.parts(chunk)]

    def texts() -> Iterator[bytes]:
        for parts in map_ahead(prepared, plan.table.chunks()):
            for columns, lines in parts:
                yield from lines.filled(columns)
            advance(parts[0].frame.height)

    for _ in map_ahead(file.write, texts()):  # One text is written while the next is joined.
        pass
    file.write(chosen.tail)
