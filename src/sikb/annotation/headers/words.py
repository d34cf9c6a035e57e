"""The words of a name, in their order, and lists of words and phrases to find among them."""

import re
from collections.abc import Iterable, Sequence

from sikb.units.symbols.characters import fold

_PLUS_MINUS = re.compile(r"\+ ?/? ?[-−]")
_FINAL_MINUS = re.compile(r"[-−](?=\)?$)")
_RUNS = re.compile(r"[±+−σ]|\d+|[^\W\d_σ]+")


def tokens(name: str) -> list[str]:
    """``AirT2_err+`` gives Air, T, 2, err and +, each as it is written."""
    name = _FINAL_MINUS.sub("−", _PLUS_MINUS.sub("±", name.strip()))
    return [token for run in _RUNS.findall(name) for token in _at_capitals(run)]


def _at_capitals(run: str) -> list[str]:
    """A word starts at a capital that follows a small letter, or that two small letters follow."""
    starts = [0]
    for at in range(1, len(run)):
        after = run[at + 1 : at + 3]
        if run[at].isupper() and (run[at - 1].islower() or (len(after) == 2 and after.islower())):
            starts.append(at)
    return [run[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]


def folded(words: Iterable[str]) -> list[str]:
    return [fold(word) if word.isalpha() else word for word in words]


def phrase(text: str) -> str:
    """A text in the form of a list's entries."""
    return " ".join(folded(tokens(text)))


class WordList:
    def __init__(self, phrases: Iterable[str], symbols: Iterable[str] = ()) -> None:
        self._phrases, self._symbols = frozenset(phrases), frozenset(symbols)
        self._longest = max((entry.count(" ") + 1 for entry in self._phrases), default=1)

    def __contains__(self, text: str) -> bool:
        """Whether a whole text is listed."""
        words = phrase(text)
        spellings = (words, words.replace(" ", ""))
        return text in self._symbols or not self._phrases.isdisjoint(spellings)

    def places(self, words: Sequence[str]) -> set[int]:
        """The indices of the words that are listed, alone or as part of a phrase."""
        plain = folded(words)
        found = {at for at, word in enumerate(words) if word in self._symbols}
        for start in range(len(words)):
            for end in range(start + 1, min(start + self._longest, len(words)) + 1):
                if " ".join(plain[start:end]) in self._phrases:
                    found.update(range(start, end))
        return found

    def removed_from(self, words: Sequence[str]) -> list[str]:
        listed = self.places(words)
        return [word for at, word in enumerate(words) if at not in listed]

    def occurs_in(self, text: str) -> bool:
        return bool(self.places(tokens(text)))
