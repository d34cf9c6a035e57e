"""Works out all that is needed to write a table, and all that speaks against it.

The plan accounts for every line and every column, and what could change a value's meaning stops
the run. Each step adds to the same columns and findings, in the order of ``Understanding``.
"""

import re
from dataclasses import replace
from functools import cached_property

from sikb.annotation.headers.reader import header_reader
from sikb.annotation.plan.columns import ColumnPlanner, read_choices, read_headers
from sikb.annotation.plan.companions import Companions
from sikb.annotation.plan.decimals import Decimals
from sikb.annotation.plan.findings import Findings
from sikb.annotation.plan.inspection import Inspection
from sikb.annotation.plan.iris import RowNames, checked_iri, table_iris, title_of
from sikb.annotation.plan.kinds import KindPlanner
from sikb.annotation.plan.preamble.gaps import gap_codes
from sikb.annotation.plan.preamble.lines import Preamble
from sikb.annotation.plan.preamble.scales import Scales
from sikb.annotation.plan.preamble.units import StatedUnits
from sikb.annotation.plan.request import Choice, Column, Request, Settings
from sikb.annotation.plan.samples import Samples
from sikb.annotation.plan.survey import Survey
from sikb.annotation.plan.times.choosing import TimePlanner
from sikb.annotation.plan.values import MEASURED, Values
from sikb.graph.compiled import Compiled
from sikb.rdf.ns import SIKB
from sikb.tables.advice import advice
from sikb.tables.body import two_blocks
from sikb.tables.table import Table
from sikb.tables.times import ORDERS
from sikb.terms.search import find_kind

_SCHEME = re.compile(r"[A-Za-z][\w+.-]*:\S")


def check_settings(compiled: Compiled, settings: Settings) -> None:
    """What can be refused before the table is read."""
    if settings.vocabulary:
        from sikb.units.peers import namespace

        namespace(compiled.facts, settings.vocabulary)
    if settings.base:
        checked_iri(settings.base, advice("base"))


class Understanding:
    def __init__(self, compiled: Compiled, table: Table, request: Request) -> None:
        self.compiled, self.table, self.request = compiled, table, request
        self.settings = settings = request.settings
        reader = header_reader(compiled, settings.ucum)
        self.columns, headers = read_headers(table, reader)
        self.findings = findings = Findings(table.name, self.columns)
        findings.notices += table.notices
        self._check_block_above()

        # Units, and what the cells are multiplied by.
        preamble = Preamble(table, reader, settings, findings)
        self.survey = survey = Survey(table, gap_codes(preamble))
        headers = StatedUnits(preamble).apply(headers, survey)
        choices = read_choices(request, findings)
        ColumnPlanner(reader, survey, findings).decide(headers, choices)
        scales = Scales(preamble)
        scales.decide()
        scales.check_notes()

        # What the numbers are: values, uncertainties or flags, and of which kinds.
        self.decimals = decimals = Decimals(survey, settings.decimal, findings)
        samples = Samples(survey, decimals)
        self.companions = Companions(reader, survey, samples, findings)
        self.companions.decide(settings, {n for n, c in choices.items() if self._is_of_value(c)})
        KindPlanner(compiled, table, reader, samples, findings).decide(choices)

        # When, of what and by what each row was observed.
        self.clock, self.dates = TimePlanner(preamble, survey, decimals).plan()
        if self.clock and self.clock.form in ORDERS:
            # A saved plan then serves for a file whose days all lie in the first twelve.
            self.settings = replace(settings, time_format=self.clock.form)
        self.feature = self._feature()
        self.sensors = self._sensors()
        self._give_roles()

        # Every cell, in the light of all that.
        self.values = Values(self.columns, survey, decimals, reader)
        self.inspection = Inspection(table, self.values)
        self.inspection.report(findings, settings, reader.conventions)
        self.observations = sum(self.inspection.count(c, MEASURED) for c in self.columns)
        self._tell_if_empty()

        self.title = title_of(table)
        self.iri, self.namespace = table_iris(table, self.columns, settings)
        self.properties = list(map(self._property, self.columns))

    def _check_block_above(self) -> None:
        table, above = self.table, self.table.above
        if not above:
            return
        header = " ".join(filter(None, (*table.headers, *table.unit_cells)))
        if self.settings.header_row is None and not self.request.saved:
            raise two_blocks(table.name, above, table.layout.header_row, header)
        self.findings.notices.append(
            f"rows {above.header_row} to {above.last_row} hold another table, which was not read"
        )

    def _is_of_value(self, choice: Choice) -> bool:
        """A column that is given a kind, and not that of a difference, is no uncertainty."""
        if not choice.kind or choice.difference:
            return False
        kind = find_kind(self.compiled, choice.kind)
        return not self.compiled.facts.flag(kind, SIKB.isDifference)

    def _feature(self) -> Column | str | None:
        text = self.settings.feature
        if text and not self.findings.matches(text) and _SCHEME.match(text):
            return checked_iri(text, advice("feature"))
        return self.findings.find(text, "feature") if text else None

    def _sensors(self) -> dict[int, Column | str]:
        """By a column's index: a column that names the sensor of each row, an ``Iri`` or a name."""
        for_all: dict[int, Column | str] = {}
        for_one: dict[int, Column | str] = {}
        for text in filter(str.strip, self.settings.sensor):
            is_whole = (
                "=" not in text or "://" in text.partition("=")[0] or self.findings.matches(text)
            )
            column, name = (None, text) if is_whole else self.findings.pair(text, "sensor")
            sensor: Column | str = name.strip()
            if any(other.verdict == "none" for other in self.findings.matches(name)):
                sensor = self.findings.find(name, "sensor")
            elif re.match(r"urn:|tag:|[A-Za-z][\w+.-]*://", name):
                sensor = checked_iri(name, advice("sensor"))
            if column:
                for_one[column.number - 1] = sensor
            else:
                for_all = dict.fromkeys(range(len(self.columns)), sensor)
        return {n: s for n, s in (for_all | for_one).items() if self.columns[n].verdict == "unit"}

    def _give_roles(self) -> None:
        """To the columns that are no uncertainties, flags or units."""
        named = dict.fromkeys(self.clock.columns if self.clock else (), "time")
        named |= {s.number - 1: "sensor" for s in self.sensors.values() if isinstance(s, Column)}
        if isinstance(self.feature, Column):
            named[self.feature.number - 1] = "feature"
        for index, column in enumerate(self.columns):
            if column.role:
                continue
            if column.verdict != "none":
                column.role = "value" if column.verdict == "unit" else "unsettled"
            elif index in named:
                column.role = named[index]
            else:
                column.role = "plain" if self.survey.tally(column)["cells"] else "empty"

    def _tell_if_empty(self) -> None:
        findings, columns = self.findings, self.columns
        if not self.table.height:
            findings.notices.append("the table has no rows of data")
        elif all(column.verdict == "none" for column in columns):
            numeric = (c for c in columns if c.role == "plain" and self.survey.tally(c)["numbers"])
            example = next(map(findings.address, numeric), "COLUMN")
            findings.notices.append(
                "no column has a unit, so no measurement was found. "
                f"Give each its unit, as in {advice('units', {example: 'UNIT'})}"
            )
        elif not self.observations and not findings.problems:
            findings.notices.append(
                "no measurement was found, since the columns with a unit hold no values. "
                f"Give any other its unit with {advice('units', {'COLUMN': 'UNIT'})}"
            )

    def column_iri(self, column: Column) -> str:
        return f"{self.namespace}column-{column.number}"

    def _property(self, column: Column) -> str:
        if column.property:
            return checked_iri(column.property, "a plan's property")
        return self.column_iri(column)

    @cached_property
    def row_names(self) -> RowNames | None:
        """None where rows are named by their place."""
        start = self.clock.start if self.clock else ""
        return RowNames(self.table, start) if self.settings.series else None
