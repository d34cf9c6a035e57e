"""Ties columns of uncertainties and of quality flags to the columns of their values."""

from collections.abc import Sequence

from sikb.annotation.headers.markers import (
    LOWER,
    STANDARD,
    TYPES,
    UNSPECIFIED,
    UPPER,
    Mark,
    Uncertainty,
)
from sikb.annotation.headers.reader import HeaderReader
from sikb.annotation.headers.words import folded, phrase
from sikb.annotation.plan.findings import Findings
from sikb.annotation.plan.request import NO_UNIT, Column, Settings, units_of
from sikb.annotation.plan.samples import Samples
from sikb.annotation.plan.survey import Survey
from sikb.errors import InputError
from sikb.model.catalogue import KIND
from sikb.model.kinds import clash
from sikb.model.unit import Unit
from sikb.tables import spreads
from sikb.tables.advice import advice
from sikb.tables.cells import quote

_REACH = 200  # A value is looked for among so many columns on either side.
_SMALL_TEMPERATURE = 3  # Degrees. Beside a temperature near zero, this is still an uncertainty.
_LARGEST_FLAG = 9


def _is_ratio(unit: Unit) -> bool:
    return unit.has_factor and not unit.dimension and not unit.trait(KIND)


def _converts(own: Unit, other: Unit) -> bool:
    if own == other:
        return True
    return (
        own.has_factor and other.has_factor and own.vector == other.vector and not clash(own, other)
    )


class Companions:
    """Sets ``role``, ``belongs_to`` and ``uncertainty`` on the columns.

    ``links`` lists the uncertainties that are written on results, the best for each value first.
    """

    def __init__(
        self, reader: HeaderReader, survey: Survey, samples: Samples, findings: Findings
    ) -> None:
        self.survey, self.samples, self.findings = survey, samples, findings
        self.columns, self.markers = findings.columns, reader.markers
        self._essences = {c.number: self.markers.essence(c.name) for c in self.columns}
        self._keys = {number: "".join(folded(words)) for number, words in self._essences.items()}
        self._tied: dict[int, Uncertainty] = {}
        self._given_ties: set[int] = set()
        self._components: set[int] = set()
        self.links: list[tuple[Column, Uncertainty]] = []
        self._in_cells: dict[int, Uncertainty] = {}
        """What a ± means in the cells of a column, by its number, where that is known."""

    def decide(self, settings: Settings, left_alone: set[int]) -> None:
        """``left_alone`` has the numbers of the columns that the user says hold values."""
        self._types = self._given_types(settings)
        self._left_alone = set(left_alone)
        for value, own in self._given("uncertainties", settings.uncertainties):
            mark = self.markers.uncertainty(own.name, self._essences[value.number])
            reverse = self.markers.uncertainty(value.name, self._essences[own.number])
            if reverse and not mark and reverse.rest == self._essences[own.number]:
                raise InputError(f"the value comes first. Give {self._option(own, value)}.")
            self._tie(own, value, mark.uncertainty if mark else Uncertainty(STANDARD), True)
        for value, own in self._given("flags", settings.flags):
            self._tie_flag(own, value)
        for own, field in zip(self.columns, self.survey.table.fields, strict=True):
            if self._is_free(own) and field.uncertainty_of is not None:
                self._tie(own, self.columns[field.uncertainty_of], Uncertainty(STANDARD))
            elif self._is_free(own) and field.flag_of is not None:
                self._tie_flag(own, self.columns[field.flag_of])
        for own in self.columns:
            if self.survey.tally(own)["uncertain"]:
                self._read_cells(own)
            elif self._is_free(own) and not own.procedure:
                self._by_name(own)
        self._choose_links()

    def sides(self, column: Column, notation: int, unit: Unit | None) -> dict[str, Uncertainty]:
        """What a cell's ``plus`` and any ``minus`` are, beside a value in that unit."""
        stated = self._in_cells.get(column.number, Uncertainty())
        if notation == spreads.ASYMMETRIC:
            return {"plus": Uncertainty(UPPER), "minus": Uncertainty(LOWER)}
        if notation == spreads.CONCISE and stated.type == UNSPECIFIED:
            return {"plus": Uncertainty(STANDARD)}
        is_relative = notation == spreads.PER_CENT and not (unit and unit.symbol == "%")
        return {"plus": stated._replace(relative=is_relative)}

    def _option(self, value: Column, own: Column) -> str:
        return advice("uncertainties", {self.findings.address(value): self.findings.address(own)})

    def _is_free(self, column: Column) -> bool:
        is_open = column.verdict != "ambiguous" and column.number not in self._left_alone
        return is_open and not column.belongs_to

    def _given(self, keyword: str, texts: Sequence[str]) -> list[tuple[Column, Column]]:
        pairs = []
        for text in texts:
            value, name = self.findings.pair(text, keyword, names_column=True)
            if name == NO_UNIT and not self.findings.matches(name):
                self._left_alone.add(value.number)
                continue
            own = self.findings.find(name, keyword)
            if own is value:
                raise InputError(f"{advice(keyword, text)} names one column twice.")
            pairs.append((value, own))
        return pairs

    def _given_types(self, settings: Settings) -> dict[int, Uncertainty]:
        types = {}
        for text in settings.uncertainty_types:
            column, words = self.findings.pair(text, "uncertainty_types")
            try:
                types[column.number] = Uncertainty.parse(words)
            except ValueError:
                raise InputError(
                    f"{advice('uncertainty_types')} takes {', '.join(TYPES)}, k=2 or 95%, with "
                    f"relative before it if need be, and not {quote(words)}."
                ) from None
        return types

    def _read_cells(self, column: Column) -> None:
        if column.verdict != "unit":
            return
        known = self._types.get(column.number) or self._meaning_of_sign(column)
        self._in_cells[column.number] = known
        is_specified = known.type != UNSPECIFIED
        column.uncertainty = f"in its cells, {known}" if is_specified else "in its cells"

    def _meaning_of_sign(self, column: Column) -> Uncertainty:
        """A header such as T ± U (k=2) says what the ± in its cells means."""
        stated, _ = self.markers.coverage(column.header)
        _, _, after = column.name.replace("+/-", "±").partition("±")
        mark = self.markers.uncertainty(after)
        return mark.uncertainty if mark and stated.type == UNSPECIFIED else stated

    def _by_name(self, own: Column) -> None:
        flagged = self.markers.flag(own.name)
        if flagged is not None and self._holds_flags(own):
            value = self._named(own, flagged) if flagged else self._flagged_neighbour(own)
            if value:
                self._tie_flag(own, value)
                return
        tally = self.survey.tally(own)
        if tally["cells"] and not (self.survey.is_mostly(own, "numbers") or own.verdict == "unit"):
            return
        found = self._marked(own)
        if found and self._is_borne_out(own, *found):
            value, mark = found
            if mark.is_component:
                self._components.add(own.number)
            self._tie(own, value, mark.uncertainty)
            if not mark.rest and not mark.is_sure:  # A bare sigma may be a stress.
                untie = advice("uncertainties", {self.findings.address(own): NO_UNIT})
                own.notices.append(
                    f"it was taken for the uncertainty of {self.findings.place(value)}. "
                    f"If it is not, give {untie}"
                )

    def _values_near(self, own: Column) -> list[Column]:
        """The nearest first, and those on the left before those on the right."""
        at = own.number - 1
        near = [
            *reversed(self.columns[max(at - _REACH, 0) : at]),
            *self.columns[at + 1 : at + _REACH],
        ]
        return [column for column in near if column.verdict == "unit" and not column.belongs_to]

    def _named(self, own: Column, rest: tuple[str, ...]) -> Column | None:
        """The value of that name: as written, in any case, or with the name cut short."""
        values, plain = self._values_near(own), folded(rest)
        essences = [self._essences[value.number] for value in values]
        if rest in essences:
            return values[essences.index(rest)]
        plain_essences = list(map(folded, essences))
        if plain in plain_essences:
            return values[plain_essences.index(plain)]
        longer = [
            value
            for value, essence in zip(values, plain_essences, strict=True)
            if all(any(word.startswith(part) for word in essence) for part in plain)
            and not self.markers.uncertainty(value.name)
        ]
        return longer[0] if len(longer) == 1 and longer[0] is self._on_the_left(own) else None

    def _on_the_left(self, own: Column) -> Column | None:
        """The value that a column follows, past that value's unit and other companions."""
        for column in reversed(self.columns[: own.number - 1]):
            if not column.belongs_to and column.role != "unit":
                return column if column.verdict == "unit" else None
        return None

    def _marked(self, own: Column) -> tuple[Column, Mark] | None:
        """The value whose uncertainty the name says that this is."""
        mark = self.markers.uncertainty(own.name)
        name = phrase(own.name).replace(" ", "")
        for value in self._values_near(own):
            essence, key = self._essences[value.number], self._keys[value.number]
            if not key or key == name or key not in name:
                continue
            beside = self.markers.uncertainty(own.name, essence)
            if beside and folded(beside.rest) == folded(essence):
                return self._named(own, beside.rest) or value, beside
            glued = name.startswith(key) and self.markers.uncertainty(name.removeprefix(key))
            if glued and not glued.rest and len(name) > len(key) + 1:  # Terr
                return value, glued._replace(is_sure=False)
        if not mark or (len(own.name) == 1 and own.name.isalpha() and own.name not in "uσ"):
            return None
        found = self._named(own, mark.rest) if mark.rest else self._on_the_left(own)
        if not found and mark.is_sure and self._values_near(own):
            example = advice("uncertainties", {"COLUMN": self.findings.address(own)})
            own.notices.append(
                f"its name suggests an uncertainty. Say of which column with {example}"
            )
        return (found, mark) if found else None

    def _is_relative(self, own: Column, value: Column, stated: Uncertainty) -> bool | None:
        """None if the units show that the column is not this value's uncertainty."""
        shares_units = own.unit_column and own.unit_column == value.unit_column
        if own.verdict != "unit" or shares_units:
            return stated.relative
        if not own.unit:
            return None
        if all(_converts(own.unit, unit) for unit in units_of(value)):
            return stated.relative and _is_ratio(own.unit)
        return True if _is_ratio(own.unit) else None

    def _is_borne_out(self, own: Column, value: Column, mark: Mark) -> bool:
        relative = self._is_relative(own, value, mark.uncertainty)
        if relative is None:
            return False
        address = self.findings.address(own)
        if relative and own.verdict != "unit":
            own.notices.append(
                f"if it is a relative uncertainty, give {advice('units', {address: '%'})} "
                f"or {advice('units', {address: '1'})}"
            )
            return False
        if mark.is_sure:
            return True
        sizes, tally = self.samples.of(own), self.survey.tally(own)
        has_negatives = min(sizes, default=0) < 0
        if relative:
            return not has_negatives
        is_signed = has_negatives and (mark.uncertainty.type != LOWER or max(sizes) > 0)
        may_be_codes = own.verdict != "unit" and tally["whole"] == tally["numbers"]
        if not is_signed and not may_be_codes and self._is_small(own, value):
            return True
        if sizes and not is_signed and not (own.unit and own.unit.offset) and mark.rest:
            option = self._option(value, own)
            own.notices.append(
                f"if it is the uncertainty of {self.findings.place(value)}, give {option}"
            )
        return False

    def _is_small(self, own: Column, value: Column) -> bool:
        size, largest = self.samples.typical(own), self.samples.largest(value)
        if own.unit and value.unit and own.unit.factor and value.unit.factor:
            size *= own.unit.factor / value.unit.factor
        if value.unit and value.unit.offset and size <= _SMALL_TEMPERATURE:
            # Two temperatures near zero would be of like size.
            return size < 1 or 2 * size <= largest
        share = 4 if value.unit and value.unit.offset else 2
        return share * size <= largest

    def _tie(self, own: Column, value: Column, stated: Uncertainty, is_given: bool = False) -> None:
        if "ambiguous" in (own.verdict, value.verdict):
            return
        stated = self._types.get(own.number, stated)
        relative = self._is_relative(own, value, stated)
        if value.verdict != "unit":
            if is_given:
                self.findings.problem(
                    value, f"an uncertainty needs a unit. Give it with {advice('units')}"
                )
        elif relative is None:
            self.findings.problem(
                own,
                f"its unit does not suit an uncertainty of {self.findings.place(value)}. "
                f"Change its {advice('units')} or {advice('uncertainties')}",
            )
        else:
            self._tied[own.number] = stated = stated._replace(relative=relative)
            if is_given:
                self._given_ties.add(own.number)
            own.role, own.belongs_to, own.uncertainty = "uncertainty", value.number, str(stated)
            if own.verdict != "unit" and not relative:
                own.notices.append(
                    f"it was taken to be in the unit of {self.findings.place(value)}"
                )

    def _holds_flags(self, own: Column) -> bool:
        """T_QC may as well be the temperature after quality control."""
        tally = self.survey.tally(own)
        if tally["whole"] < tally["numbers"]:
            return False
        return own.verdict != "unit" or self.samples.largest(own) <= _LARGEST_FLAG

    def _flagged_neighbour(self, own: Column) -> Column | None:
        """One bare Flag after several values may speak of the whole row."""
        values = self._values_near(own)
        is_repeated = sum(column.name == own.name for column in self.columns) > 1
        is_amid = any(value.number > own.number for value in values)
        return self._on_the_left(own) if len(values) == 1 or is_repeated or is_amid else None

    def _tie_flag(self, own: Column, value: Column) -> None:
        own.role, own.belongs_to = "flag", value.number
        own.verdict, own.unit, own.unit_column, own.units = "none", None, None, {}

    def _choose_links(self) -> None:
        """A result has one uncertainty of each type. The others stay columns of their own."""
        taken: dict[tuple[int, str, bool], Column] = {}

        def rank(number: int) -> tuple[bool, int, bool, int]:
            stated = self._tied[number]
            return number not in self._given_ties, TYPES.index(stated.type), stated.relative, number

        for number in sorted(self._tied, key=rank):
            own, stated = self.columns[number - 1], self._tied[number]
            value = self.columns[(own.belongs_to or 0) - 1]
            option = self._option(value, own)
            if number in self._components:
                own.notices.append(
                    f"it is only a part of an uncertainty, and is not written on the results of "
                    f"{self.findings.place(value)}. If it is the whole, give {option}"
                )
                continue
            first = taken.setdefault((value.number, stated.type, stated.relative), own)
            if first is not own:
                own.notices.append(
                    f"the results of {self.findings.place(value)} take their {stated.type} "
                    f"uncertainty from {self.findings.place(first)}. For this one, give {option}"
                )
            else:
                self.links.append((own, stated))
