"""Rewrites of a query that leave its answer as it is, and spare Oxigraph work."""

import sys
from collections import deque
from collections.abc import Callable, Iterable
from itertools import islice, takewhile

from sikb.validation.engine.joins import Size, Words


def with_inverses(words: Words, inverse_of: Callable[[str], str | None]) -> Words:
    """Replaces ``^p`` and ``^(p|q)`` by predicates that run the other way, where there are some.

    To go back from a node, Oxigraph's store in memory reads every triple that leads to it,
    whatever the predicate. From a class, that is all its instances.
    """
    first, *parts = _cut_before(words, "^")
    done = first
    for part in parts:
        inverted = _predicates_at_start(part[1:])
        turned = [inverse_of(word) if word.startswith("<") else word for word in inverted]
        if inverted and None not in turned:
            done += [*filter(None, turned), *part[1 + len(inverted) :]]
        else:
            done += part
    return done


def _cut_before(words: Iterable[str], mark: str) -> list[Words]:
    parts: list[Words] = [[]]
    for word in words:
        if word == mark:
            parts.append([])
        parts[-1].append(word)
    return parts


def _predicates_at_start(words: Words) -> Words:
    """One predicate, or a bracket of plain alternatives. Empty for any other path."""
    if words[:1] != ["("]:
        return [word for word in words[:1] if word.startswith("<")]
    inner = takewhile(lambda word: word == "|" or word.startswith("<"), islice(words, 1, None))
    bracket = ["(", *inner, ")"]
    return bracket if words[: len(bracket)] == bracket else []


def without_unused_alternatives(words: Words, size: Size) -> Words:
    """Each costs a look-up for every row, though most data keeps to one vocabulary."""
    kept: Words = []
    rest = deque(words)
    while rest:
        word = rest.popleft()
        before, after = kept[-1] if kept else "", rest[0] if rest else ""
        if not _is_whole_alternative(before, word, after) or size(f"?s {word} ?o"):
            kept.append(word)
        elif before == "|":  # The word is left out, and one bar with it.
            kept.pop()
        else:
            rest.popleft()
    return kept


def _is_whole_alternative(before: str, word: str, after: str) -> bool:
    is_part_of_more = before in ("^", "/", "!") or after in ("/", "?", "*", "+")
    return word.startswith("<") and "|" in (before, after) and not is_part_of_more


def with_filters_kept_out(words: Words) -> Words:
    """Oxigraph moves a filter into a SELECT DISTINCT, onto every duplicate. A LIMIT stops it."""
    done: Words = []
    needs_limit = [False]  # For each group that is open.
    for word in words:
        if word == "{":
            needs_limit.append(False)
        elif word == "DISTINCT" and done[-1] == "SELECT":
            needs_limit[-1] = True
        elif word in ("LIMIT", "OFFSET"):
            needs_limit[-1] = False
        elif word == "}" and needs_limit.pop():
            done += ["LIMIT", str(sys.maxsize)]
        done.append(word)
    return done
