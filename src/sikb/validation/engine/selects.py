"""The query of a SPARQL-based constraint, as words: what it reads, and how it may be run."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import pyoxigraph as ox

from sikb.rdf.facts import Literal
from sikb.rdf.ns import RDF
from sikb.sparql import text as source
from sikb.validation.engine import joins
from sikb.validation.engine.joins import Words, is_variable
from sikb.validation.engine.result import NotCovered

_NOT_COVERED = {"MINUS", "VALUES", "GRAPH", "?shapesGraph", "?currentShape", "?failure"}
_ACROSS_ROWS = {"GROUP", "HAVING", "LIMIT", "OFFSET"}
_END_AN_OBJECT = {".", ";", ",", "]", "{", "}", "FILTER", "BIND", "OPTIONAL"}
_START_EXPRESSIONS = {"FILTER", "BIND", "SELECT", "BY", "HAVING"}


def words(query: str, prefixes: dict[str, str], path: str | None) -> Words:
    """With prefixed names and ``$PATH`` written out, and keywords in capitals.

    There is no prologue, so the text can stand inside another query. Raises NotCovered.
    """
    found = list(in_full(query, prefixes, path))
    _check(found)
    return found


def in_full(query: str, prefixes: dict[str, str], path: str | None) -> Iterator[str]:
    tokens = source.tokens(query)
    if any(token.keyword == "BASE" for token in tokens):
        raise NotCovered("BASE")
    known = prefixes | source.declared(tokens)
    for token in source.body(tokens):
        if token.kind == "name" and not token.text.startswith("_:"):
            iri = source.expanded(token, known)
            if iri is None:
                raise NotCovered(f"the undeclared prefix of {token.text}")
            yield f"<{iri}>"
        elif token.kind == "variable" and token.text[1:] == "PATH" and path:
            yield from in_full(path, {}, None)
        elif token.kind == "variable":
            yield "?" + token.text[1:]
        elif token.text in ("a", "true", "false"):
            yield token.text
        else:
            yield token.keyword or token.text


def _check(words: Words) -> None:
    if found := _NOT_COVERED.intersection(words):
        raise NotCovered(min(found))
    if words[:1] != ["SELECT"] or "{" not in words:
        raise NotCovered("a query that is no SELECT")
    for index, word in enumerate(words):
        if word == "AS" and words[index + 1 : index + 2] == ["?this"]:
            raise NotCovered("a query that assigns to $this")
        if word == "SELECT" and "?this" not in _projected(words[index:]):
            raise NotCovered("a SELECT that does not return $this")


def _projected(words: Words) -> Iterator[str]:
    depth = 0
    for word in words:
        depth += (word == "(") - (word == ")")
        if not depth:
            if word == "{":
                return
            yield word


def binds_focus(words: Words) -> bool:
    """Whether running it with ``$this`` left free gives the rows of all focus nodes at once.

    So it is if the opening triple patterns bind it, and no inner group needs it earlier.
    """
    if words.count("SELECT") > 1 or _ACROSS_ROWS.intersection(words):
        return False
    body = words[words.index("{") + 1 :]
    if "?this" not in joins.opening(body):
        return False
    groups: list[str] = []  # The word before each brace that is open.
    for before, word in zip(["", *body], body, strict=False):
        if word == "{":
            groups.append(before)
        elif word == "}":
            del groups[-1:]
        elif word == "?this" and groups not in ([], ["EXISTS"], ["OPTIONAL"]):
            return False
    return True


class _Placed(NamedTuple):
    before: str
    word: str
    after: str
    is_in_pattern: bool


def _placed(words: Words) -> Iterator[_Placed]:
    """Tells the words of triple patterns from those of expressions and clauses."""
    in_pattern = [False]  # For each bracket that is open.
    keyword = ""  # One that has started an expression or a clause, which is not over yet.
    before = ""
    for word, after in zip(words, [*words[1:], ""], strict=True):
        ends_expression = word == ")" and not in_pattern[-1]
        if word in _START_EXPRESSIONS:
            keyword = word
        elif word == "{":
            in_pattern.append(True)
            keyword = ""
        elif word == "(":
            in_pattern.append(in_pattern[-1] and not keyword)
            keyword = "" if keyword in ("FILTER", "BIND") else keyword
        elif word in (")", "}") and len(in_pattern) > 1:
            in_pattern.pop()
            keyword = "" if word == "}" else keyword
        yield _Placed(before, word, after, in_pattern[-1] and not keyword)
        before = "." if ends_expression else word


def predicates(words: Words) -> set[str] | None:
    """All that the query may follow, with other IRIs of its own. None if it may follow any."""
    for before, word, after, is_in_pattern in _placed(words):
        is_between = before not in _END_AN_OBJECT - {";", "]"} and after not in _END_AN_OBJECT
        if is_in_pattern and (word == "!" or (is_variable(word) and is_between)):
            return None
    return _iris(words)


def _iris(words: Words) -> set[str]:
    iris = {word[1:-1] for word in words if word.startswith("<") and ":" in word}
    return iris | {RDF.type} if "a" in words else iris


def may_stay_at_focus(words: Words) -> bool:
    """Whether ``$this`` is in a triple pattern of a query with a path that may have no steps."""
    in_patterns = {placed.word for placed in _placed(words) if placed.is_in_pattern}
    return "?this" in in_patterns and not joins.NO_STEPS.isdisjoint(in_patterns)


def divides(words: Words) -> bool:
    return any(placed.word == "/" and not placed.is_in_pattern for placed in _placed(words))


def constants(words: Words, *, in_patterns: bool = False) -> list[Literal]:
    """The literals with a datatype that the query states."""
    texts = []
    for index, (_, word, after, is_in_pattern) in enumerate(_placed(words)):
        is_number = word.lstrip("+-.")[:1].isdigit()
        if is_in_pattern or not in_patterns:
            if is_number or word in ("true", "false"):
                texts.append(word)
            elif after == "^^":
                texts.append("".join(words[index : index + 3]))
    turtle = "".join(f"[] a {text} .\n" for text in texts)
    quads: Any = ox.parse(turtle, ox.RdfFormat.TURTLE)
    return [Literal(quad.object.value, quad.object.datatype.value) for quad in quads]


def joined_predicates(words: Words) -> set[str] | None:
    """Those that lead to a variable which is twice an object. None if any may."""
    counts = _objects(_placed(words))
    found: set[str] = set()
    path: Words = []
    for before, word, after, is_in_pattern in _placed(words):
        path = [word] if before in (".", ";", "{", "}", "[") else [*path, word]
        if is_in_pattern and counts[word] > 1 and after in _END_AN_OBJECT:
            found.update(_iris(path))
    return None if predicates(words) is None and max(counts.values(), default=0) > 1 else found


def _objects(rest: Iterator[_Placed]) -> Counter[str]:
    """How often each variable is an object, up to the end of the group. A UNION counts once."""
    counts, alternatives = Counter[str](), Counter[str]()
    for before, word, after, is_in_pattern in rest:
        if word == "}":
            break
        if word == "{":
            if before != "UNION":
                counts, alternatives = counts + alternatives, Counter()
            alternatives |= _objects(rest)
        elif is_in_pattern and is_variable(word) and after in _END_AN_OBJECT:
            counts[word] += 1
    return counts + alternatives
