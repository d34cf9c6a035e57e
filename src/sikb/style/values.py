"""The rules for a number with its unit."""

import re
from collections.abc import Iterator

from sikb.model.components import unit_iri
from sikb.model.unit import Unit
from sikb.rdf.ns import RULE, SIKB
from sikb.style.expressions import Judge, Verdict
from sikb.style.findings import Fault, Span, mendable
from sikb.style.markup.page import TYPESET_NUMBER
from sikb.style.markup.writing import Change
from sikb.style.numbers import NumberRules
from sikb.style.quantities import Quantity
from sikb.style.words import plain

_DIVIDED_VALUE = re.compile(r"([^/]+?)( ?/ ?)(?!10*\D)([0-9.,]+ ?\D.*)")
_QUOTES = ('""', "''", "“”", "‘’", "«»", "`'")
_AFTER_STOP = re.compile(r"\.(?:[,;]| ([a-z]+)\b)")


def unit_fault(verdict: Verdict, start: int, end: int) -> tuple[Fault, ...]:
    """One fault for a unit, however many rules its spelling breaks, with the whole correction."""
    if not verdict.faults:
        return ()
    changes = () if verdict.corrected is None else (Change(start, end, verdict.corrected),)
    first, *others = verdict.faults
    return (first._replace(changes=changes, safe=verdict.safe, also=tuple(others)),)


class ValueRules:
    def __init__(self, judge: Judge, numbers: NumberRules, strict: bool) -> None:
        self.judge, self.facts, self.numbers, self.strict = judge, judge.facts, numbers, strict

    def span(self, line: str, quantity: Quantity, is_measured: bool) -> Span:
        """``is_measured`` says that the number has a unit, if only that of the next number."""
        faults: list[Fault] = []
        end = quantity.end
        if is_measured or self.strict:
            faults += [*self.numbers.faults(quantity), *self.numbers.times_sign(quantity)]
        if quantity.qualifier:
            faults.append(Fault("unqualifiedUnit"))
        divided = _DIVIDED_VALUE.fullmatch(quantity.unit) if self.strict else None
        if divided:
            faults.append(_bracketed(quantity, divided))
        elif quantity.unit:
            faults += self._unit_faults(quantity)
            if self._has_stray_stop(line, quantity):
                safe = line[end + 1 : end + 2] != " "
                faults.append(mendable("noFullStop", Change(end, end + 1, ""), safe=safe))
                end += 1
        if not self.strict and self._may_be_name(line, quantity):
            faults = [fault._replace(safe=False) for fault in faults]
        # The sign is taken in, so that the corrected form is a whole value.
        is_signed = re.search(
            r"(?:^|[\s(=])[-−]$", line[max(quantity.start - 2, 0) : quantity.start]
        )
        return Span(quantity.start - bool(is_signed), end, tuple(faults))

    def _may_be_name(self, line: str, quantity: Quantity) -> bool:
        """As 8hz may, and the file 10kHz.m, and "10kHz" in quotation marks."""
        if quantity.gap or not quantity.unit:
            return False
        start, end = quantity.start, quantity.end
        around = line[start - 1 : start] + line[end : end + 1]
        if around in _QUOTES or "." in quantity.unit:
            return True
        return self.judge.may_be_name(quantity.number, quantity.unit)

    def _unit_faults(self, quantity: Quantity) -> Iterator[Fault]:
        verdict = self.judge.examine(quantity.unit)
        unit, written = verdict.unit, verdict.corrected or quantity.unit
        gap = Change(quantity.number_end, quantity.unit_start, " ")
        whole = gap._replace(end=quantity.unit_end)
        is_name, joined = self.judge.is_name(written), plain(quantity.unit).replace(" ", "")
        if not self.strict and quantity.unit in self.judge.words.customary:
            if not quantity.gap.isspace():
                yield mendable("spaceBeforeUnit", gap)
        elif unit is None:
            yield from unit_fault(verdict, quantity.unit_start, quantity.unit_end)
        elif is_name and unit.iri in self.facts.links(RULE.percentSymbol, SIKB.appliesToUnit):
            yield mendable("percentSymbol", whole._replace(text=f" {unit.symbol}"))
        elif self._is_attached(unit, written):
            if verdict.faults:  # The space of 30 deg is right as long as deg stands there.
                yield from unit_fault(verdict, quantity.number_end, quantity.unit_end)
            elif quantity.gap and quantity.number != TYPESET_NUMBER:
                yield mendable("noSpaceBeforeAngle", gap._replace(text=""))
        elif not quantity.gap and " " in plain(quantity.unit) and verdict.corrected == joined:
            yield mendable("spaceBeforeUnit", whole._replace(text=f" {written}"))  # 30° C
        else:
            is_hyphenated = quantity.gap == "-" and not is_name and unit.symbol != unit.name()
            if not quantity.gap or is_hyphenated:
                safe = self.strict or self._is_beyond_doubt(quantity)
                yield mendable("spaceBeforeUnit", gap, safe=safe)
            yield from unit_fault(verdict, quantity.unit_start, quantity.unit_end)

    def _is_beyond_doubt(self, quantity: Quantity) -> bool:
        """5m may after all be five million, and 2A a label."""
        is_letter = len(quantity.unit) == 1 and quantity.unit.isascii() and quantity.unit.isalpha()
        return not is_letter or quantity.unit in self.judge.words.sure_letters

    def _is_attached(self, unit: Unit, written: str) -> bool:
        """Whether the symbol follows the number with no space, as that of the degree does."""
        first = unit_iri(unit.components[0][0]) if unit.components else ""
        symbol = self.facts.text(first, SIKB.symbol) or ""
        return self.facts.flag(first, SIKB.noSpaceBefore) and plain(written).startswith(symbol)

    def _has_stray_stop(self, line: str, quantity: Quantity) -> bool:
        verdict = self.judge.examine(quantity.unit)
        is_symbol = verdict.unit and not self.judge.is_name(quantity.unit)
        if not is_symbol or "." in quantity.unit or not quantity.unit[-1].isalpha():
            return False
        if self.strict and line[quantity.end :] == "." and not quantity.start:
            return True
        following = _AFTER_STOP.match(line, quantity.end)
        if following is None or quantity.qualifier:
            return False
        # A sentence may start with a small letter, as mRNA and ntpd have.
        return following[1] is None or following[1] in self.judge.words.function_words


def _bracketed(quantity: Quantity, divided: re.Match[str]) -> Fault:
    offset = quantity.unit_start
    solidus = Change(offset + divided.start(2), offset + divided.end(2), ")/(")
    opening, closing = (
        Change(quantity.start, quantity.start, "("),
        Change(quantity.end, quantity.end, ")"),
    )
    return mendable("bracketedQuotient", opening, solidus, closing, safe=False)
