"""Makes the safe corrections, and proves that the document then shows nothing else changed."""

import re
from typing import NamedTuple

from sikb.style.checker import Checker, Found
from sikb.style.findings import WritingFinding
from sikb.style.markup.writing import Change, applied
from sikb.style.rules import Rules


class Fixed(NamedTuple):
    """``changes`` are those to the source. ``left`` has its places in the source as changed."""

    changes: list[Change]
    made: list[WritingFinding]
    left: list[WritingFinding]


def fix(rules: Rules, source: str, markup: str, ascii_only: bool) -> Fixed:
    before = Checker(rules, source, markup, prose=True)
    found = before.found()
    chosen = _apart([one for one in found if _can_be_made(one, source, ascii_only)])
    for _ in range(2):
        if not chosen:
            break
        changes = [change for one in chosen for change in one.in_source]
        after = Checker(rules, applied(source, changes), markup, prose=True)
        sound = _sound(before, after, chosen)
        if len(sound) == len(chosen):
            left = [one.finding for one in after.found()]
            return Fixed(changes, [one.finding for one in chosen], left)
        chosen = sound
    return Fixed([], [], [one.finding for one in found])


def _can_be_made(found: Found, source: str, ascii_only: bool) -> bool:
    return bool(found.in_source) and not any(
        "\n" in source[change.start : change.end] or (ascii_only and not change.text.isascii())
        for change in found.in_source
    )


def _apart(found: list[Found]) -> list[Found]:
    """Leaves out a correction that would touch what an earlier one changes."""
    chosen: list[Found] = []
    taken: set[int] = set()
    for one in found:
        places = {place for change in one.on_page for place in range(change.start, change.end)}
        if taken.isdisjoint(places):
            chosen.append(one)
            taken |= places
    return chosen


def _sound(before: Checker, after: Checker, chosen: list[Found]) -> list[Found]:
    """The corrections in those lines of the page that came out as they were meant to."""
    expected = applied(before.text, [change for one in chosen for change in one.on_page])
    meant, shown = _lines(expected), _lines(after.text)
    if len(meant) != len(shown):
        return []
    wrong = {number for number, line in enumerate(meant) if line != shown[number]}
    if not wrong:
        return chosen
    sound = [one for one in chosen if before.text.count("\n", 0, one.on_page[0].start) not in wrong]
    return sound if len(sound) < len(chosen) else []


def _lines(text: str) -> list[str]:
    """A formula has no spaces around ×, and the micro sign is a mu."""
    spaced = re.sub(r"[^\S\n]+", " ", text).replace("µ", "μ")
    return re.sub(" ?× ?", "×", spaced).split("\n")
