"""The rules for the digits of a number."""

import re
from collections.abc import Iterator

from sikb.style.findings import Fault, mendable
from sikb.style.markup.writing import Change
from sikb.style.profiles import Profile
from sikb.style.quantities import Quantity
from sikb.style.words import Words
from sikb.units.numbers import grouping_mark, has_two_readings

_GROUPED_DECIMALS = {
    ",": re.compile(r"[0-9]+(?:,[0-9]{3})*\.(?:[0-9]{3},)+[0-9]{1,3}"),  # 43,279.168,29
    ".": re.compile(r"[0-9]+(?:\.[0-9]{3})*,(?:[0-9]{3}\.)+[0-9]{1,3}"),
}
_SAMPLE = 100_000
_OTHER_TIMES_SIGN = re.compile(r" ?[·x*] ?")


def _mark_among_decimals(digits: str) -> str:
    """The comma or the point that groups the decimals, if one does."""
    return next((mark for mark, form in _GROUPED_DECIMALS.items() if form.fullmatch(digits)), "")


def _shows_marker(text: str, mark: str) -> bool:
    """Whether some number of the text has this mark where it cannot be grouping digits."""
    mark = re.escape(mark)
    decimals = rf"0{mark}[0-9]+|[0-9]+{mark}(?:[0-9]{{1,2}}|[0-9]{{4,}})"
    return bool(re.search(rf"(?<![0-9.,\[(])(?:{decimals})(?![0-9\])]|[.,][0-9])", text))


class NumberRules:
    """A lone comma before three digits is read by what the rest of the text shows."""

    def __init__(self, text: str, words: Words, profile: Profile) -> None:
        self.profile = profile
        self.wants_comma = "decimalComma" in profile.passages
        self.shows_point = _shows_marker(text, ".")
        self.shows_comma = _shows_marker(text, ",")
        sample = text[:_SAMPLE].lower().split()
        self.is_english = sum(word in words.english for word in sample) > len(sample) / 10

    def faults(self, quantity: Quantity) -> Iterator[Fault]:
        start, digits = quantity.start, quantity.digits
        if digits[0] in ".,":
            yield mendable("leadingZero", Change(start, start, "0"))
        # Before a power of ten, a lone mark is a decimal marker.
        if digits == quantity.number and has_two_readings(digits.replace(".", ",")):
            yield from self._lone_mark(quantity, "," if "," in digits else ".")
            return
        group = grouping_mark(digits) or _mark_among_decimals(digits)
        if group:
            yield self._grouping(quantity, group)
        if self.wants_comma and digits.count(".") == 1 and group != ".":
            yield mendable("decimalComma", *_replacing(quantity, ".", ","))

    def times_sign(self, quantity: Quantity) -> Iterator[Fault]:
        sign = _OTHER_TIMES_SIGN.search(quantity.number)
        if sign:
            start = quantity.start
            yield mendable("timesSign", Change(start + sign.start(), start + sign.end(), " × "))

    def _grouping(self, quantity: Quantity, group: str) -> Fault:
        if group == self.profile.grouping_mark:
            return Fault("digitGroups", self.profile.grouping_note, certain=False)
        return mendable("digitGroups", *_replacing(quantity, group, " "))

    def _lone_mark(self, quantity: Quantity, mark: str) -> Iterator[Fault]:
        """1,250 and 1.250 may each be more than a thousand, or less than two."""
        if mark == "." and self.wants_comma:
            message = "if this point marks decimals, it should be a comma; if it groups, a space"
            is_allowed = mark == self.profile.grouping_mark
            note = f"{message}. {self.profile.grouping_note}" if is_allowed else message
            yield Fault("decimalComma", note, certain=not is_allowed)
        elif mark == "," and not self.wants_comma and not self._comma_marks_decimals():
            message = "if this comma groups thousands, it should be a space"
            changes = _replacing(quantity, ",", " ") if self.shows_point or self.is_english else ()
            yield Fault("digitGroups", message, changes=changes, safe=False)

    def _comma_marks_decimals(self) -> bool:
        return self.shows_comma and not (self.shows_point and self.is_english)


def _replacing(quantity: Quantity, old: str, new: str) -> tuple[Change, ...]:
    places = [quantity.start + i for i, mark in enumerate(quantity.digits) if mark == old]
    return tuple(Change(place, place + 1, new) for place in places)
