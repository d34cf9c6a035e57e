"""Runs every rule over a text."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sikb.rdf.ns import RULE
from sikb.style.findings import Fault, Span, WritingFinding
from sikb.style.markup import formats
from sikb.style.markup.page import OPAQUE, TYPESET_NUMBER
from sikb.style.markup.writing import Change, Writer, applied, source_extent
from sikb.style.neighbours import NeighbourRules
from sikb.style.numbers import NumberRules
from sikb.style.operators import formula_spans
from sikb.style.prose import ADDRESS, ProseJudge
from sikb.style.quantities import Finder, Quantity
from sikb.style.rules import Rules
from sikb.style.silence import Silence
from sikb.style.values import ValueRules, unit_fault
from sikb.units.symbols.names import WORD

_LONGEST_FORMULA = 300


class Found(NamedTuple):
    """A finding, with any safe correction of it as changes to the page and to the source."""

    finding: WritingFinding
    on_page: tuple[Change, ...] = ()
    in_source: tuple[Change, ...] = ()


class Checker:
    def __init__(self, rules: Rules, source: str, markup: str, prose: bool) -> None:
        self.rules, self.judge, self.markup = rules, rules.judge, markup
        self.page = formats.read(rules.facts, source, markup)
        self.text = self.page.text
        self.strict = markup == "text" and not prose and self._is_formula(source.strip())
        self.finder = Finder(self.judge, ProseJudge(self.judge, self.text, source), self.strict)
        numbers = NumberRules(self.text, self.judge.words, rules.profile)
        self.neighbours = NeighbourRules(ValueRules(self.judge, numbers, self.strict))
        self.writer = Writer(self.page, self.text, markup)
        self.silence = Silence(rules.facts, self.page)

    def _is_formula(self, text: str) -> bool:
        """Whether the text is a unit, a value or an equation, and no sentence."""
        if "\n" in text or len(text) > _LONGEST_FORMULA:
            return False
        left_side, _, right_side = (side.strip() for side in text.rpartition("="))
        if sum(len(word) > 2 and word.isalpha() for word in left_side.split()) > 3:
            return False
        if re.fullmatch(r"[-−+]?[0-9.,]* ?\S+", right_side) or self.judge.examine(right_side).unit:
            return True
        return not any(self._is_plain_word(word) for word in WORD.findall(right_side))

    def _is_plain_word(self, word: str) -> bool:
        if len(word) < 2 or not word.isalpha() or self.judge.lexicon.grammar.match(word, 0):
            return False
        unit, faults, _, _ = self.judge.examine(word)
        return unit is None and not any(fault.rule.startswith("prefixNeeds") for fault in faults)

    def found(self) -> list[Found]:
        found: list[Found] = []
        for line in re.finditer(".+", self.text):
            masked = ADDRESS.sub(lambda address: OPAQUE * len(address[0]), line[0].rstrip())
            for span in self._spans(masked, line.start()):
                if span.faults:
                    found += self._found(span, line.start())
        return sorted(found, key=lambda one: (one.finding.line, one.finding.column))

    def _spans(self, line: str, offset: int) -> list[Span]:
        avoided = list(self.rules.avoided.spans(line))
        whole = self._bare_unit(line) if self.strict and not avoided else None
        if whole:
            return [whole]
        quantities = list(self.finder.quantities(line, lambda one: self._is_algebra(one, offset)))
        spans = [*avoided, *self.neighbours.spans(line, quantities)]
        if self.strict or (self.markup == "text" and "=" in line):
            units = {quantity.unit_start for quantity in quantities if quantity.unit}
            spans += [span for span in formula_spans(line) if span.start not in units]
        return spans

    def _is_algebra(self, quantity: Quantity, offset: int) -> bool:
        """Letters in italics after an upright number are the symbols of quantities: 40N², 2mg."""
        unit = quantity.unit
        letter = re.search("[A-Za-z]", unit)
        first = letter.start() if letter else 0
        style = self.page.run_at(offset + quantity.unit_start + first).style
        number = self.page.run_at(offset + quantity.start).style
        if not style.is_italic or not unit[first].isalpha() or unit.startswith("°"):
            return False
        if not style.in_math:
            return not number.is_italic
        if unit.startswith("μ") and not number.in_math:
            return False
        # Authors do set units in italics. That is plain only of an everyday symbol that ends there.
        letters = WORD.findall(unit)[0]
        is_coefficient = len(quantity.number) == 1 or quantity.number == "0.5"
        after = offset + quantity.unit_end
        goes_on = after < len(self.text) and self.page.run_at(after).style.in_math
        is_short = len(letters) == 1 and letters.isascii()
        is_faulty = bool(self.judge.examine(unit).faults)
        return is_short or (not quantity.gap and (is_coefficient or goes_on or is_faulty))

    def _bare_unit(self, line: str) -> Span | None:
        """The whole line as a unit with no number before it, if it is one."""
        text = line.strip()
        if "=" in text or re.match(r"[-−+(]*[.,]?[0-9]", text) or not text:
            return None
        verdict = self.judge.examine(text)
        words = WORD.findall(text)
        rules = {fault.rule for fault in verdict.faults}
        # "a/b" and "ab" are products of quantities, whose symbols are single letters.
        if len(words) > 1 and max(map(len, words)) == 1:
            if verdict.unit is None or rules & {"letterCase", "prefixNeedsUnit"}:
                return None
        elif len(text) == 2 and verdict.unit is None and "prefixNotTaken" not in rules:
            return None
        if verdict.unit is None and re.search(" [0-9]", text):
            return None
        start = len(line) - len(text)
        return Span(start, len(line), unit_fault(verdict, start, len(line)))

    def _reported(self, fault: Fault, place: int) -> Fault | None:
        """The fault, or the first that shares its correction, if a rule of theirs applies here."""
        for candidate in (fault, *fault.also):
            kept = self.rules.applied_to(candidate)
            if kept and not self.silence.covers(kept.rule, place):
                return kept._replace(changes=fault.changes, safe=fault.safe and candidate is fault)
        return None

    def _found(self, span: Span, offset: int) -> Iterator[Found]:
        start, end = source_extent(self.page, offset + span.start, offset + span.end)
        reported = [self._reported(fault, start) for fault in span.faults]
        faults = [_moved(fault, offset) for fault in reported if fault]
        changes = [change for fault in faults for change in fault.changes]
        in_source = self.writer.in_source(changes)
        for change in in_source or ():
            start, end = min(start, change.start), max(end, change.end)
        text, line = self.page.source[start:end], self.page.line_of(start)
        for fault in _one_for_each_rule(faults):
            message = self.rules.message(fault)
            if fault.changes and in_source is None:
                shown = self.text[offset + span.start : offset + span.end]
                proper = applied(shown, changes, offset + span.start).removeprefix(TYPESET_NUMBER)
                message += f"; it should print as {proper.strip()}"
            is_mended = fault.changes and in_source is not None
            finding = WritingFinding(
                line=line,
                column=start - self.page.line_starts[line - 1] + 1,
                text=text,
                corrected=applied(text, in_source or (), start) if is_mended else None,
                rule=RULE + fault.rule,
                section=self.rules.profile.passages[fault.rule],
                message=message,
                certain=fault.certain,
            )
            own = self.writer.in_source(fault.changes) if fault.safe and fault.certain else None
            if own and not self.writer.is_rigid(fault.changes):
                yield Found(finding, fault.changes, tuple(own))
            else:
                yield Found(finding)


def _moved(fault: Fault, offset: int) -> Fault:
    changes = (Change(start + offset, end + offset, text) for start, end, text in fault.changes)
    return fault._replace(changes=tuple(changes))


def _one_for_each_rule(faults: list[Fault]) -> Iterable[Fault]:
    """Both numbers of 2.5 ± 0.1 g may break a rule, which is then said once."""
    merged: dict[str, Fault] = {}
    for fault in faults:
        first = merged.get(fault.rule)
        if first:
            changes, safe = first.changes + fault.changes, first.safe and fault.safe
            fault = first._replace(changes=changes, safe=safe)
        merged[fault.rule] = fault
    return merged.values()
