"""Judges a column's lowest and highest values: are they codes for gaps, or impossible?"""

import re
from fractions import Fraction
from math import isfinite
from typing import NamedTuple

from sikb.annotation.headers.conventions import Conventions, sort_of
from sikb.annotation.headers.words import WordList
from sikb.annotation.plan.request import Column
from sikb.annotation.plan.si_values import exactly
from sikb.annotation.plan.values import Measure
from sikb.model.typography import shortest
from sikb.model.unit import Unit
from sikb.rdf.ns import SIKB

TOO_LARGE = "is too large for a double in the SI"
BELOW_ZERO = "is below absolute zero"

_CODES = (
    r"-?9{3,}(\.9+)?|-?99\.9+|-99|-9\.99+(e-29)?",  # Nines.
    r"-?(?P<digit>[1-8])(?P=digit){4,}",  # Another digit, five times or more.
    r"-7777|-8888|-?[67]999|-999\.25",  # Of ICARTT, loggers and well logs.
    r"-?3276[78]|65535|-?214748364[78]|4294967295",  # The ends of the integer types.
    r"-?(1|9\.9+\d*|3\.40\d*)e[23]\d",  # The fill values of floating-point types.
)
_CODE = re.compile("|".join(_CODES))
_NOISE = 0.05  # An instrument near its zero may read below it, by this share of its largest value.


class Doubt(NamedTuple):
    """``reason`` follows the value and its row. One that does not ``stop`` is a warning."""

    value: float
    reason: str
    stops: bool
    is_code: bool = False
    is_one_of_many: bool = False


def is_classic_code(value: float) -> bool:
    return bool(_CODE.fullmatch(shortest(value)))


def _likely_codes(values: list[float], unit: Unit | None) -> dict[float, Doubt]:
    """Of a column's lowest and highest values, those that look like codes and stand apart."""
    found = {}
    for end in (0, -1):
        rest = list(values)
        while rest:
            value = rest.pop(end)
            others = [other for other in rest if not is_classic_code(other)]
            gap = min((abs(value - other) for other in others), default=abs(value))
            spread = max(others, default=0) - min(others, default=0)
            is_lone_negative = value < 0 <= min(others, default=-1)
            is_round = is_lone_negative and value % 100 == 0 and gap > spread / 10
            is_code = is_classic_code(value) and (value < 0 or gap > value / 20)
            if not (is_code or is_round):
                break
            is_far = is_lone_negative or gap > max(abs(value), spread) / 2
            # 99.9 % is a common value, and so is any short run of nines with nothing beside it.
            is_share = unit and not unit.dimension and 0 < value * (unit.factor or 1) <= 1
            is_common = is_share or (not others and -999 < value < 9999)
            stops = is_code and is_far and not is_common
            found[value] = Doubt(value, "looks like a code for a missing value", stops, True)
    return found


class _Range(NamedTuple):
    """The limits are in the coherent SI unit."""

    words: WordList
    kinds: list[str]
    unit: Unit
    lowest: float
    highest: float


class Limits:
    """What a column's values cannot be."""

    def __init__(self, conventions: Conventions) -> None:
        self.conventions, facts = conventions, conventions.facts
        self._ranges = []
        for iri in facts.instances(SIKB.ValueRange):
            unit = Unit.from_iri(conventions.catalogue, facts.link(iri, SIKB.rangeUnit) or "")
            lowest = float(facts.text(iri, SIKB.lowestValue) or "-inf") * (unit.factor or 1)
            highest = float(facts.text(iri, SIKB.highestValue) or "inf") * (unit.factor or 1)
            words = WordList(facts.texts(iri, SIKB.listedWord))
            self._ranges.append(
                _Range(words, facts.links(iri, SIKB.rangeKind), unit, lowest, highest)
            )

    def doubts(self, column: Column, measure: Measure | None, values: list[float]) -> list[Doubt]:
        """``values`` are as the cells have them. A column of uncertainties may have no measure."""
        found = _likely_codes(values, measure.unit if measure else None)
        for value, reason in self._impossible(column, measure, values).items():
            code = found.get(value)
            if reason == TOO_LARGE or not code:
                found[value] = Doubt(value, reason, stops=True)
            elif not code.stops:
                found[value] = Doubt(value, reason, stops=True, is_code=True)
        codes = [doubt for doubt in found.values() if doubt.is_code]
        others = [doubt for doubt in found.values() if not doubt.is_code]
        if not others:
            return codes
        # Where many values are impossible, the worst speaks for them.
        worst = max(reversed(others), key=lambda doubt: abs(doubt.value))
        return [*codes, worst._replace(is_one_of_many=len(others) > 1)]

    def _impossible(
        self, column: Column, measure: Measure | None, values: list[float]
    ) -> dict[float, str]:
        factor, offset = Fraction(column.scale or 1), Fraction(column.offset or 0)
        scaled = {value: Fraction(repr(value)) * factor + offset for value in values}
        if column.role == "uncertainty" and "lower" not in (column.uncertainty or ""):
            negative = [value for value, true in scaled.items() if true < 0]
            if negative:
                return dict.fromkeys(negative, "is negative, as no uncertainty is")
        if not measure:
            return {}
        si = {value: exactly(true, measure.scale) or 0.0 for value, true in scaled.items()}
        plausible = [abs(si[value]) for value in values if not is_classic_code(value)]
        noise = _NOISE * max(plausible, default=0)
        reasons = {value: self._reason(column, measure, si[value], noise) for value in si}
        return {value: reason for value, reason in reasons.items() if reason}

    def _reason(self, column: Column, measure: Measure, si: float, noise: float) -> str | None:
        unit = measure.unit
        if not isfinite(si):
            return TOO_LARGE
        if measure.difference or column.role == "uncertainty" or not unit.has_factor:
            return None
        if self.conventions.suggests_difference(column.name) and not column.kind:
            return None
        if si < 0 and unit.dimension == {"Θ": 1}:
            return BELOW_ZERO
        for each in self._ranges:
            lowest = -noise if each.lowest == 0 else each.lowest * (1 + 1e-12)
            if lowest <= si <= each.highest * (1 + 1e-12) or sort_of(unit) != sort_of(each.unit):
                continue
            if column.kind in each.kinds or each.words.occurs_in(column.name):
                limit = (each.lowest if si < lowest else each.highest) / (each.unit.factor or 1)
                side = "below" if si < lowest else "above"
                return f"is not possible for this quantity, being {side} {limit:g} {each.unit}"
        return None
