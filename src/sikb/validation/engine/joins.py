"""Arranges the triple patterns of a query for the data at hand.

For a path that may have no steps, Oxigraph visits every node of the graph, and inside EXISTS it
does so again for every row. Written as a chain of LATERAL joins, the same patterns are followed
from the nodes in hand. The chain starts at the pattern with the fewest matches.
"""

from collections.abc import Callable
from itertools import takewhile

from sikb.rdf.ns import SHAPE
from sikb.sparql.text import joined

NO_STEPS = {"?", "*"}
"""The signs of a path that may have no steps."""
_ENDS_TRIPLES = {"{", "}", "FILTER", "BIND", "OPTIONAL", "SELECT", "LATERAL"}
_ABBREVIATES = {";", ",", "[", "^^"}  # With one of these, a pattern is not subject, path, object.

Words = list[str]
Size = Callable[[str], int]
"""Counts the matches of a pattern in the data, up to some limit."""


def opening(group: Words) -> Words:
    """The triple patterns with which a group starts."""
    return list(takewhile(lambda word: word not in _ENDS_TRIPLES, group))


def arranged(words: Words, size: Size, *, focus_is_bound: bool) -> str:
    """The text of the query, with the opening of each group chained where that is needed."""
    body = words.index("{")
    done: Words = []
    at = 0
    while at < len(words):
        done.append(words[at])
        at += 1
        block = opening(words[at:]) if done[-1] == "{" else []
        if not _needs_chain(block):
            continue
        bound = _variables(words[body:at])
        if focus_is_bound:
            bound.add("?this")
        chain = _chained(_in_order(_patterns(block), bound, size))
        at += len(block)
        is_whole_optional = done[-2] == "OPTIONAL" and words[at : at + 1] == ["}"]
        if is_whole_optional:  # Outside LATERAL it would run once, with nothing bound.
            done[-2:] = ["LATERAL {", "OPTIONAL {", *chain, "}"]
        else:
            done += chain
    return joined(done)


def _needs_chain(block: Words) -> bool:
    has_label = any(word.startswith("_:") for word in block)  # One may not be used in two groups.
    return _may_have_no_steps(block) and not has_label


def _may_have_no_steps(words: Words) -> bool:
    return not NO_STEPS.isdisjoint(words)


def is_variable(word: str) -> bool:
    return word.startswith("?") and word != "?"


def _variables(words: Words) -> set[str]:
    return set(filter(is_variable, words))


def _split(words: Words, separator: str) -> list[Words]:
    parts: list[Words] = [[]]
    for word in words:
        if word == separator:
            parts.append([])
        else:
            parts[-1].append(word)
    return [part for part in parts if part]


def _patterns(block: Words) -> list[Words]:
    """A subject with several predicates is repeated for each, unless brackets are in the way."""
    patterns = []
    for subject, *rest in _split(block, "."):
        if subject in ("(", "[") or "[" in rest or rest[:1] == ["^^"]:
            patterns.append([subject, *rest])
        else:
            patterns += [[subject, *part] for part in _split(rest, ";")]
    return patterns


def _chained(patterns: list[Words]) -> Words:
    return [word for pattern in patterns for word in ("LATERAL {", *_in_one_piece(pattern), "}")]


def _in_order(patterns: list[Words], bound: set[str], size: Size) -> list[Words]:
    """Each pattern after one with which it shares a variable, where there is one."""
    waiting = list(patterns)
    ordered: list[Words] = []
    while waiting:
        linked = [pattern for pattern in waiting if bound & _variables(pattern)]
        chosen = (linked or waiting)[0]
        if not ordered:
            chosen = _better_start(waiting, bound, size) or chosen
        waiting.remove(chosen)
        ordered.append(chosen)
        bound = bound | _variables(chosen)
    return ordered


def _better_start(patterns: list[Words], bound: set[str], size: Size) -> Words | None:
    """The smallest plain pattern, if it has no matches or there is no node to start from."""
    plain = [pattern for pattern in patterns if not _may_have_no_steps(pattern)]
    if not plain:
        return None
    smallest = min(plain, key=lambda pattern: size(joined(pattern)))
    return smallest if not bound or not size(joined(smallest)) else None


def _in_one_piece(pattern: Words) -> Words:
    """The parser cuts a path into one pattern for each step, unless it is an alternative."""
    if not _may_have_no_steps(pattern) or _ABBREVIATES.intersection(pattern):
        return pattern
    subject, *path, value = pattern
    return [subject, f"({' '.join(path)}|<{SHAPE.noProperty}>)", value]
