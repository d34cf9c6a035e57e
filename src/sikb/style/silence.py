"""Comments that silence rules: ``sikb: ignore``, ``sikb: off`` and ``sikb: on``."""

import re
from bisect import bisect_right

from sikb.errors import InputError
from sikb.rdf.facts import Facts
from sikb.style.markup.page import Page
from sikb.style.profiles import rule_names

_COMMENT = re.compile(r"\bsikb: *(ignore|off|on)\b((?:[ ,]+(?:rule:)?[A-Za-z]+[A-Z]\w*)*)(.*)")
_ONLY_A_COMMENT = re.compile(r"[\s%#/.*;<!-]*")
_EVERY_RULE = "*"


class Silence:
    def __init__(self, facts: Facts, page: Page) -> None:
        self._lines: dict[int, frozenset[str]] = {}
        self._switches: list[tuple[int, bool, frozenset[str]]] = []
        """The place of each off and on, whether it is an off, and its rules."""
        self._line_of = page.line_of
        for start, end in sorted(page.comments) if "sikb:" in page.source else ():
            for comment in _COMMENT.finditer(page.source, start, end):
                self._add(facts, page.source, comment)

    def _add(self, facts: Facts, source: str, comment: re.Match[str]) -> None:
        line = self._line_of(comment.start())
        # Words after the rules give a reason, but one in their place is a misspelt rule.
        names = comment[2].replace(",", " ").split() or re.findall(r"^ +([A-Za-z]+)", comment[3])
        try:
            rules = rule_names(facts, names) or frozenset([_EVERY_RULE])
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
        if comment[1] != "ignore":
            self._switches.append((comment.start(), comment[1] == "off", rules))
            return
        line_start = source.rfind("\n", 0, comment.start()) + 1
        following = re.compile(r"\n\s*").search(source, comment.end())
        if following and _ONLY_A_COMMENT.fullmatch(source, line_start, comment.start()):
            self._lines[self._line_of(following.end())] = rules
        self._lines[line] = rules

    def covers(self, rule: str, place: int) -> bool:
        if not self._lines.get(self._line_of(place), frozenset()).isdisjoint((rule, _EVERY_RULE)):
            return True
        passed = self._switches[: bisect_right(self._switches, place, key=lambda one: one[0])]
        for _, is_off, rules in reversed(passed):
            if rule in rules or _EVERY_RULE in rules:
                return is_off
        return False
