"""Reads in a column's name that it holds the uncertainty or the quality flags of another."""

import re
from decimal import Decimal
from typing import NamedTuple

from sikb.annotation.headers.conventions import Conventions
from sikb.annotation.headers.words import folded, tokens

STANDARD, EXPANDED, UNSPECIFIED, UPPER, LOWER = TYPES = (
    "standard",
    "expanded",
    "unspecified",
    "upper",
    "lower",
)
"""From the most that can be said of an uncertainty to the least."""

_NUMBER = r"(\d{1,2}(?:[.,]\d{1,4})?)"
_FACTOR = re.compile(
    rf"(?<![^\W_])k(?: ?= ?|(?=[123]\b)){_NUMBER}|(?<![^\W_]){_NUMBER}(?=[ -]?(?:σ|sigma)|s[de]\b)",
    re.IGNORECASE,
)
_PROBABILITY = re.compile(r"(?<![\d.])((?:68|90|95|99)(?:[.,]\d{1,2})?)(?!\d) ?(%|pct)?")
_STATED_SIZE = re.compile(r"(±|\+ ?/ ?-) ?(?!(68|90|95|99) ?%|[123] ?(σ|s))[.,]?\d")
_SIDES = {"upperWords": UPPER, "lowerWords": LOWER}
_NAMING = ("uncertaintyWords", "errorWords", "standardUncertaintyWords", "expandedWords")
_QUALIFYING = ("standardWords", "relativeWords", "componentWords", *_SIDES)


class Uncertainty(NamedTuple):
    """What sort of uncertainty a column holds. Numbers are decimal texts."""

    type: str = UNSPECIFIED
    relative: bool = False
    factor: str = ""
    """The coverage factor k."""
    percent: str = ""
    """The coverage probability."""

    def __str__(self) -> str:
        """As ``parse`` reads it."""
        words = ["relative", self.type] if self.relative else [self.type]
        if self.factor:
            words.append(f"k={self.factor}")
        if self.percent:
            words.append(f"{self.percent}%")
        return " ".join(words)

    @classmethod
    def parse(cls, text: str) -> "Uncertainty":
        """From words such as ``relative expanded k=2 95%``. Raises ValueError."""
        found = cls()
        for word in text.replace(" %", "%").replace(" = ", "=").lower().split():
            number = word.removeprefix("k=").removesuffix("%")
            if word == "relative":
                found = found._replace(relative=True)
            elif word in TYPES:
                found = found._replace(type=word)
            elif word == number or not re.fullmatch(_NUMBER, number) or not float(number):
                raise ValueError(word)
            elif word.startswith("k="):
                found = found._replace(type=EXPANDED, factor=number)
            else:
                found = found._replace(type=EXPANDED, percent=number)
        return found


class Mark(NamedTuple):
    """``rest`` is the name without the words of the mark: the name of the value, or nothing."""

    uncertainty: Uncertainty
    rest: tuple[str, ...]
    is_sure: bool
    """Whether the words can mean nothing else, as SE and error can."""
    is_component: bool = False


class Markers:
    def __init__(self, conventions: Conventions) -> None:
        self._words = conventions.words

    def essence(self, name: str) -> tuple[str, ...]:
        """The words by which two columns' names are compared."""
        return self._without_fillers(tokens(name))

    def _without_fillers(self, words: list[str]) -> tuple[str, ...]:
        return tuple(self._words("fillerWords").removed_from(words) or words)

    def flag(self, name: str) -> tuple[str, ...] | None:
        """For a column of flags, the rest of its name."""
        words = tokens(name)
        rest = self._words("flagWords").removed_from(words)
        return self._without_fillers(rest) if rest != words else None

    def names_uncertainty(self, name: str) -> bool:
        return any(self._words(key).occurs_in(name) for key in _NAMING)

    def coverage(self, name: str) -> tuple[Uncertainty, str]:
        """What a name says of k and of a probability, and the name without that."""
        factor, percent = _FACTOR.search(name), _PROBABILITY.search(name)
        found = Uncertainty()
        if factor:
            k = (factor[1] or factor[2]).replace(",", ".")
            if Decimal(k) == 1:
                found = Uncertainty(STANDARD)
            elif Decimal(k):
                found = Uncertainty(EXPANDED, factor=k)
        is_interval = self._words("expandedWords").occurs_in(name)
        if percent and (percent[2] or is_interval or factor):
            found = found._replace(type=EXPANDED, percent=percent[1].replace(",", "."))
            name = _PROBABILITY.sub(" ", name, count=1)
        return found, _FACTOR.sub(" ", name)

    def uncertainty(self, name: str, value: tuple[str, ...] = ()) -> Mark | None:
        """``value`` has the words of a value's name, which then count for no mark."""
        stated, bare = self.coverage(name)
        words = tokens(bare)
        own = _places_of(value, words)
        free = ["_" if at in own else word for at, word in enumerate(words)]
        places = {key: self._words(key).places(free) for key in (*_NAMING, *_QUALIFYING)}
        sides = [side for key, side in _SIDES.items() if places[key]]
        is_named = any(places[key] for key in _NAMING)
        is_limit = sides and self._words("intervalLimitWords").places(free)
        if not is_named or is_limit or _STATED_SIZE.search(name):
            return None
        is_function = bool(re.match(r"([uUσ]|u_?(c|r|rel))\(", name))
        if len(sides) == 1:
            stated = Uncertainty(sides[0])
        elif stated.type == UNSPECIFIED and places["expandedWords"]:
            stated = Uncertainty(EXPANDED)
        elif stated.type == UNSPECIFIED and (
            places["standardUncertaintyWords"] or places["standardWords"]
        ):
            stated = Uncertainty(STANDARD)
        marked = set().union(*places.values())
        rest = [word for at, word in enumerate(words) if at not in marked]
        return Mark(
            stated._replace(relative=bool(places["relativeWords"])),
            self._without_fillers(rest),
            is_function or bool(places["uncertaintyWords"] or stated.factor or stated.percent),
            bool(places["componentWords"]),
        )


def _places_of(part: tuple[str, ...], words: list[str]) -> set[int]:
    """Where the words of another name stand among these: as written, or else in any case."""
    for wanted, among in ((list(part), words), (folded(part), folded(words))):
        for start in range(len(among) - len(wanted) + 1):
            if among[start : start + len(wanted)] == wanted:
                return set(range(start, start + len(wanted)))
    return set()
