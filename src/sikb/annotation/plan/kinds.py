"""Decides each column's kind of quantity, and whether a temperature in it takes the offset."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from statistics import median

from sikb.annotation.headers.reader import HeaderReader
from sikb.annotation.headers.words import folded, tokens
from sikb.annotation.plan.findings import Findings
from sikb.annotation.plan.request import Choice, Column, units_of
from sikb.annotation.plan.samples import Samples
from sikb.graph.compiled import Compiled
from sikb.graph.names import PREFERRED, REWORDED, Match, key, names
from sikb.model.kinds import lineage, unsuitability
from sikb.model.unit import Unit
from sikb.rdf.ns import KIND, SIKB, SKOS, SPELLING
from sikb.tables.advice import advice
from sikb.tables.table import Table
from sikb.terms.search import find_kind

_MOST_SUGGESTIONS = 3
_NEAREST = 20  # Temperatures on either side with which one is compared.
_FEW_COLUMNS = 20
_MOST_WORDS = 12
_SMALL = 3.0  # Kelvins. Values within this of zero, beside far larger ones, may be differences.


def _objection(units: Iterable[Unit], kind: str) -> str | None:
    return next(filter(None, (unsuitability(unit, kind) for unit in units)), None)


class KindPlanner:
    def __init__(
        self,
        compiled: Compiled,
        table: Table,
        reader: HeaderReader,
        samples: Samples,
        findings: Findings,
    ) -> None:
        self.compiled, self.facts, self.table = compiled, compiled.facts, table
        self.conventions, self.markers = reader.conventions, reader.markers
        self.samples, self.findings = samples, findings
        self._objection = cache(_objection)
        self._unknown_words = cache(self._find_unknown_words)

    def decide(self, choices: Mapping[int, Choice]) -> None:
        unsettled = []
        for column, field in zip(self.findings.columns, self.table.fields, strict=True):
            choice, units = choices[column.number], units_of(column)
            is_spread = field.statistic in self.conventions.words("spreadStatistics")
            if choice.kind or choice.difference:
                self._chosen(column, choice)
            elif column.role == "uncertainty" or is_spread or field.is_difference:
                self._as_difference(column)
            elif units:
                self._from_name(column, [column.name, field.description])
                unsettled.append(column)
        self._check_offsets(unsettled)

    def _check_offsets(self, unsettled: list[Column]) -> None:
        temperatures = [
            column
            for column in self.findings.columns
            if column.unit and column.unit.is_atom and column.unit.dimension == {"Θ": 1}
            if not column.difference
        ]
        numbers = [column.number for column in temperatures]
        for column in unsettled:
            if not column.kind and any(unit.offset for unit in units_of(column)):
                at = bisect_left(numbers, column.number)
                near = temperatures[max(at - _NEAREST, 0) : at + _NEAREST + 1]
                self._check_offset(column, [other for other in near if other is not column])

    def _set(self, column: Column, kind: str) -> None:
        column.kind, column.difference = kind, self.facts.flag(kind, SIKB.isDifference)

    def _chosen(self, column: Column, choice: Choice) -> None:
        kind = choice.kind and find_kind(self.compiled, choice.kind)
        if not kind or (choice.difference and not self.facts.flag(kind, SIKB.isDifference)):
            kind = KIND.temperatureDifference
        reason = _objection(units_of(column), kind)
        if column.verdict == "none":
            self.findings.problem(column, f"a kind needs a unit. Give it with {advice('units')}")
        elif reason:
            options = f"{advice('kinds')}, {advice('differences')} or {advice('units')}"
            self.findings.problem(column, f"{reason}. Change its {options}")
        self._set(column, kind)

    def _as_difference(self, column: Column) -> None:
        units = units_of(column)
        if units and not self._objection(units, KIND.temperatureDifference):
            self._set(column, KIND.temperatureDifference)
        elif any(unit.offset for unit in units):
            column.difference = True  # Its rows have units of several kinds.

    def _is_kind(self, iri: str) -> bool:
        return self.facts.is_a(iri, SIKB.QuantityKind)

    @cached_property
    def _by_key(self) -> dict[str, list[Match]]:
        found: dict[str, list[Match]] = {}
        for match in names(self.compiled).holding("\n"):  # Every line of the index.
            found.setdefault(match.key, []).append(match)
        return found

    def _named(self, name: str) -> list[Match]:
        """Each look-up searches the whole index, so a wide table arranges it first."""
        if not 2 < len(name) < 100:
            return []
        if len(self.findings.columns) > _FEW_COLUMNS:
            matches = self._by_key.get(key(name), [])
        else:
            matches = names(self.compiled).find(name, self._is_kind)
        return [m for m in matches if m.quality != REWORDED and self._is_kind(m.iri)]

    def _is_label(self, match: Match) -> bool:
        """Unlike a hidden label, which several kinds may share."""
        labels = (self.facts.texts(match.iri, label) for label in (SKOS.prefLabel, SKOS.altLabel))
        return any(match.key in map(key, texts) for texts in labels)

    def _sure(self, name: str, units: tuple[Unit, ...]) -> str | None:
        """The one kind of just that name which the units suit, or the broadest of a lineage."""
        fitting = [
            m for m in self._named(name) if self._is_label(m) and not self._objection(units, m.iri)
        ]
        best = [match.iri for match in fitting if match.quality == fitting[0].quality]
        return next(
            (k for k in best if all(k in lineage(self.facts, other) for other in best)), None
        )

    def _core(self, name: str) -> str:
        """Max air temperature 2 is still a temperature."""
        words = tokens(name)
        aside = self.conventions.words("placeWords").places(words)
        aside |= self.conventions.words("fillerWords").places(words)
        return " ".join(w for at, w in enumerate(words) if at not in aside and not w.isdecimal())

    def _from_name(self, column: Column, given: list[str]) -> None:
        units = units_of(column)
        whole = [name.replace("_", " ") for name in given if name]
        for name in dict.fromkeys([*whole, *map(self._core, whole)]):
            kind = self._sure(name, units)
            if kind:
                self._set(column, kind)
                return
        column.suggested_kinds = self._suggestions(" ".join(whole), units)
        if whole and not column.suggested_kinds and all(unit.has_factor for unit in units):
            self._tell_of_misfit(column, whole[0], units)

    def _tell_of_misfit(self, column: Column, name: str, units: tuple[Unit, ...]) -> None:
        named = [match.iri for match in self._named(name) if match.quality == PREFERRED]
        reason = self._objection(units, named[0]) if named else None
        if not reason:
            return
        cues = self.conventions.cues(column.name)
        is_colloquial = "dimension" in reason and self.conventions.confirm(cues, units[0])
        if not is_colloquial:  # As a weight in kg is.
            column.notices.append(f"its name suggests a kind, but {reason}")

    def _suggestions(self, name: str, units: tuple[Unit, ...]) -> list[str]:
        """Kinds that a part of the name names, the longest part first; else the unit's own."""
        words = tokens(name)[:_MOST_WORDS]
        parts = (
            " ".join(words[at : at + size])
            for size in (3, 2, 1)
            for at in range(len(words) - size + 1)
        )
        named = dict.fromkeys(match.iri for part in parts for match in self._named(part))
        found = [kind for kind in named if not self._objection(units, kind)]
        if not found and not self._named(name) and len(units) == 1 and units[0].dimension:
            own = self.facts.links(units[0].iri, SIKB.quantityKind)
            found = own or self.facts.links(units[0].coherent.iri, SIKB.quantityKind)
            found = [kind for kind in found if not self._objection(units, kind)]
        return found[:_MOST_SUGGESTIONS]

    def _check_offset(self, column: Column, others: list[Column]) -> None:
        """No list of words is complete, so the other temperatures and the values count as well."""
        others.sort(key=lambda other: abs(other.number - column.number))
        beside = next((other for other in others if self._may_qualify(column, other)), None)
        mark = self.markers.uncertainty(column.name)
        if self.conventions.suggests_difference(column.name) or (mark and mark.is_sure):
            reason = "its name suggests a difference"
        elif beside:
            reason = (
                f"beside {self.findings.place(beside)}, it may be a difference or an uncertainty"
            )
        else:
            return
        address = self.findings.address(column)
        options = [advice("differences", address), advice("kinds", {address: "temperature"})]
        remedy = f"Give {options[0]} if so, or {options[1]} if it is a temperature"
        if beside and not self.markers.uncertainty(beside.name):
            tie = advice("uncertainties", {self.findings.address(beside): address})
            remedy += f", or {tie} if it is that column's standard uncertainty"
        self.findings.problem(column, f"{reason}, which takes no offset. {remedy}")

    def _find_unknown_words(self, name: str) -> set[str]:
        """Those that neither mean a temperature nor say where it was taken."""
        words = tokens(self._core(name))
        return {
            w.lower() for w in words if SPELLING.cueTemperature not in self.conventions.cues(w)
        } - {"t"}

    def _may_qualify(self, column: Column, other: Column) -> bool:
        """Whether a column's name or values suggest that it only says something of the other."""
        unknown = self._unknown_words(column.name) - self._unknown_words(other.name)
        if not unknown:
            return False
        own, theirs = self.samples.of(column), self.samples.of(other)
        if not own or not theirs or not column.unit or not other.unit:
            return False
        step, their_step = column.unit.factor or 1, other.unit.factor or 1
        # The other's values on this column's scale.
        theirs = [(n * their_step + other.unit.offset - column.unit.offset) / step for n in theirs]
        size, their_size = median(map(abs, own)), median(map(abs, theirs))
        name, their_name = ("".join(folded(self.markers.essence(c.name))) for c in (column, other))
        their_words = set(folded(self.markers.essence(other.name)))
        shares_name = their_words <= set(folded(tokens(column.name))) or name.startswith(their_name)
        if shares_name and their_name:
            is_alike = abs(median(own) - median(theirs)) < their_size / 3 and size * step > _SMALL
            return not is_alike and size < 2 * max(their_size, _SMALL / step)
        return size * step <= _SMALL and 5 * max(map(abs, own)) <= max(map(abs, theirs))
