"""The whole answer of a SPARQL endpoint, however it cuts rows and digits.

The answer is received and checked before any of it is used.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from math import isfinite
from typing import Any

import pyoxigraph as ox

from sikb.errors import QueryError, check_timeout
from sikb.rdf.ns import XSD
from sikb.sparql import text as source
from sikb.sparql.answers import Answer, to_ntriples
from sikb.sparql.notices import Notices
from sikb.sparql.protocol import NARROW, SHORT, STABLE_LABEL, Endpoint, Rejected, Reply, Spool

TIMEOUT = 60.0

Row = list[Any]
_ROUNDED = (ox.NamedNode(XSD.double), ox.NamedNode(XSD.float))
_ROW = ox.NamedNode("urn:sikb:row")
_ROUND_NUMBER = 100  # Some stores stop at a multiple of it and do not say so.
_NO_ANSWER = (Rejected, ValueError, AttributeError, LookupError, TypeError)


def query(
    url: str, text: str, *, timeout: float = TIMEOUT, notices: Notices | None = None
) -> Answer:
    """As ``Store.query``. ``timeout`` is in seconds, for the whole answer. Raises InputError."""
    check_timeout(timeout)
    endpoint = Endpoint(url, timeout)
    first = source.first_of_body(text)
    form, start = (first.keyword, first.start) if first else ("", 0)
    prologue, body = text[:start], text[start:]
    if form.startswith("SELECT"):
        return _Select(endpoint, prologue, body).answer()
    reply = endpoint.ask(text, is_graph=form.startswith(("CONSTRUCT", "DESCRIBE")))
    if reply.is_virtuoso and form.startswith("CONSTRUCT"):
        return _constructed(endpoint, prologue, body)
    if reply.is_cut:
        raise endpoint.error(f"says that it {SHORT}. {NARROW}")
    if reply.is_virtuoso and form.startswith("DESCRIBE") and notices:
        notices.add("Virtuoso rounds doubles in a description, and may cut it short. Use SELECT.")
    return _as_truth(reply.read()) if form.startswith("ASK") else reply.read()


def _as_truth(answer: Answer) -> Answer:
    """Virtuoso may answer ASK with a table, which has a row if the answer is yes."""
    if not isinstance(answer, ox.QuerySolutions):
        return answer
    is_true = any(getattr(row[0], "value", "") in ("1", "true") for row in list(answer))
    return ox.Store().query(f"ASK {{ FILTER({str(is_true).lower()}) }}")


class _Select:
    def __init__(self, endpoint: Endpoint, prologue: str, body: str) -> None:
        self._endpoint, self._prologue, self._body = endpoint, prologue, body

    def answer(self) -> Answer:
        reply = self._endpoint.ask(self._prologue + self._body)
        first = reply.read()
        if not isinstance(first, ox.QuerySolutions):
            return first
        names = [str(variable) for variable in first.variables]
        total = self._total(reply)
        if total == reply.size and not (reply.is_virtuoso and _has_doubles(reply.read())):
            return reply.read()
        cut = self._endpoint.error(f"{SHORT}, at {reply.size} of {total} rows. {NARROW}")
        try:
            return _as_solutions(names, self._all_rows(names, reply, total, cut))
        except Rejected as rejection:
            if total == reply.size:
                raise QueryError(f"{rejection} It was asked for its doubles in full.") from None
            raise cut from None

    def _total(self, reply: Reply) -> int:
        """How many rows there are. They are counted if the reply may lack some."""
        pairs = pairwise(source.scan(self._body))
        limits = {after.text for token, after in pairs if token.keyword == "LIMIT"}
        is_round = reply.size and reply.size % _ROUND_NUMBER == 0
        if reply.is_cut or (is_round and str(reply.size) not in limits):
            with suppress(*_NO_ANSWER):
                return max(self._count(self._body), reply.size)
        if reply.is_cut:
            raise self._endpoint.error(f"says that it {SHORT}. {NARROW}")
        return reply.size

    def _count(self, select: str) -> int:
        reply = self._endpoint.ask(f"{self._prologue} SELECT (COUNT(*) AS ?_n) {{ {select}\n}}")
        if reply.is_cut:
            raise LookupError
        rows: Any = reply.read()
        return int(list(rows)[0][0].value)  # noqa: RUF015

    def _all_rows(
        self, names: list[str], first: Reply, total: int, cut: Exception
    ) -> Iterator[Row]:
        """Page by page. Without an order pages may overlap, so distinct rows are counted too."""
        columns = [*names, *(_digits_of(names) if first.is_virtuoso else ())]
        select = f"{self._prologue} SELECT {' '.join(columns)} {{ {{ {self._body}\n}} }}"
        is_paged, received, distinct = total > first.size, 0, set()
        while received < total:
            page = self._endpoint.ask(f"{select} OFFSET {received} LIMIT {first.size}")
            if not page.size or not isinstance(rows := page.read(), ox.QuerySolutions):
                raise cut
            for solution in rows:
                row = _with_digits(list(solution)) if first.is_virtuoso else list(solution)
                if is_paged and any(map(_has_passing_label, row)):
                    raise cut
                distinct.add(hash(tuple(row)))
                yield row
            received += page.size
        if received != total or (len(distinct) < total and not self._has_repeats(len(distinct))):
            raise cut

    def _has_repeats(self, distinct: int) -> bool:
        with suppress(*_NO_ANSWER):
            return self._count(f"SELECT DISTINCT * {{ {{ {self._body}\n}} }}") <= distinct
        return False


def _has_passing_label(term: object) -> bool:
    """The label of a blank node holds for one answer only, except in Virtuoso."""
    return isinstance(term, ox.BlankNode) and not term.value.startswith(STABLE_LABEL)


def _is_rounded(term: object) -> bool:
    return isinstance(term, ox.Literal) and term.datatype in _ROUNDED


def _has_doubles(rows: Any) -> bool:
    return any(_is_rounded(term) for row in rows for term in row)


def _digits_of(names: list[str]) -> Iterator[str]:
    """Virtuoso sends 6 digits of a double, and 16 as a string. The remainder holds the 17th."""
    for index, name in enumerate(names):
        is_rounded = f"isNumeric({name}) && DATATYPE({name}) IN ({_ROUNDED[0]}, {_ROUNDED[1]})"
        remainder = f"{name} - {_ROUNDED[0]}(STR({name}))"
        digits = f'CONCAT(STR({name}), " ", STR({remainder}))'
        yield f'(IF({is_rounded}, {digits}, "") AS ?_digits{index})'


def _with_digits(cells: Row) -> Row:
    """The first half of a row, with each double mended from the second."""
    half = len(cells) // 2
    row = cells[:half]
    for index, (term, digits) in enumerate(zip(row, cells[half:], strict=False)):
        if _is_rounded(term) and digits is not None and digits.value:
            with suppress(ValueError):
                number = sum(map(float, digits.value.split()))
                text = repr(number) if term.datatype == _ROUNDED[0] else f"{number:.9g}"
                row[index] = ox.Literal(text, datatype=term.datatype) if isfinite(number) else term
    return row


def _as_solutions(names: list[str], rows: Iterable[Row]) -> Answer:
    file: Any = Spool()
    file.write("\t".join(names).encode() + b"\n")
    for row in rows:
        cells = ("" if term is None else to_ntriples(term) for term in row)
        file.write("\t".join(cells).encode() + b"\n")
    file.seek(0)
    return ox.parse_query_results(file, ox.QueryResultsFormat.TSV)


def _constructed(endpoint: Endpoint, prologue: str, body: str) -> list[ox.Triple]:
    """Virtuoso cuts a graph short without a word, so the template is filled in here."""
    template, rest = _template_and_rest(body)
    rows: Any = _Select(endpoint, prologue, f"SELECT * {rest}").answer()
    columns = {name: ox.NamedNode(f"urn:sikb:column:{n}") for n, name in enumerate(rows.variables)}
    table = ox.Store()
    for row in rows:
        node = ox.BlankNode()
        table.add(ox.Quad(node, _ROW, _ROW))
        for column, value in zip(columns.values(), row, strict=True):
            if value is not None:
                table.add(ox.Quad(node, column, value))
    cells = (f"OPTIONAL {{ ?_row {column} {name} }}" for name, column in columns.items())
    pattern = f"?_row {_ROW} {_ROW} {' '.join(cells)}"
    triples: Any = table.query(f"{prologue} CONSTRUCT {template} {{ {pattern} }}")
    return list(dict.fromkeys(triples))


def _template_and_rest(construct: str) -> tuple[str, str]:
    """In the short form, CONSTRUCT WHERE, the template is the pattern too."""
    tokens, depth = source.tokens(construct), 0
    opening = next(token for token in tokens if token.text == "{")
    for closing in tokens:
        depth += (closing.text == "{") - (closing.text == "}")
        if closing.text == "}" and not depth:
            break
    is_short = opening is not tokens[1]
    rest = construct[tokens[1].start :] if is_short else construct[closing.end :]
    return construct[opening.start : closing.end], rest
