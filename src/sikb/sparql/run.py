"""A query from its name or text to its answer, wherever the data is."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import pyoxigraph as ox

from sikb.errors import InputError, QueryError, option
from sikb.files import StrPath
from sikb.graph.compiled import Compiled
from sikb.rdf.inputs import as_files
from sikb.sparql import formats, local, named, syntax, threads
from sikb.sparql.answers import Answer, as_rows, to_value
from sikb.sparql.notices import Notices
from sikb.sparql.text import in_language, with_prefixes

if TYPE_CHECKING:
    import rdflib

    from sikb.sparql.result import QueryResult

    Data = StrPath | rdflib.Graph | Iterable[StrPath | rdflib.Graph]

_T = TypeVar("_T")
_LITTLE_DATA = 1 << 20  # Bytes. Up to here, copying the saved graph beats loading it.


def query_compiled(compiled: Compiled, query: StrPath, **options: Any) -> "QueryResult":
    """The answer as plain values. ``options`` are those of ``run``."""
    notices = Notices()
    use = partial(_to_result, notices)
    return run(compiled, named.resolve(compiled, query), use, notices, **options)


def run(
    compiled: Compiled,
    query: named.Query,
    use: Callable[[Answer], _T],
    notices: Notices,
    *,
    data: "Data" = (),
    context: Mapping[str, StrPath] | None = None,
    lang: str = "en",
    store: StrPath | None = None,
    endpoint: str | None = None,
    timeout: float | None = None,
) -> _T:
    """Gives the answer to ``use``, in another thread, and returns what that returns."""
    lang = checked_tag(compiled, lang)

    def work(opened: ox.Store, runnable: str) -> _T:
        for term in local.unknown_terms(opened, runnable, compiled):
            notices.add(f"no triple mentions {term}. Check it with sikb show.")
        setting = local.Setting(compiled, notices, query.base)
        with local.evaluate(opened, runnable, setting) as answer:
            return use(answer)

    with ExitStack() as stack:
        paths = as_files(stack, data)
        if endpoint is not None:
            if paths or store is not None:
                others = f"{option('data', ...)} and {option('store', ...)}"
                raise InputError(f"an endpoint has its own data. Leave out {others}.")
            return threads.deep(lambda: use(_ask(endpoint, query, lang, timeout, notices)))
        if timeout is not None:
            remedy = f"Give {option('endpoint', ...)} too, or leave it out"
            raise InputError(f"a timeout is for an endpoint. {remedy}.")
        runnable = threads.deep(lambda: local.prepare(query.text, query.name, lang))
        if paths or store is not None:
            opened = stack.enter_context(_with_data(compiled, paths, context, store))
        else:
            opened = compiled.keep(Compiled.saved_store)
        return threads.deep(partial(work, opened, runnable))


@contextmanager
def _with_data(
    compiled: Compiled,
    paths: list[StrPath],
    context: Mapping[str, StrPath] | None,
    directory: StrPath | None,
) -> Iterator[ox.Store]:
    from sikb.rdf.read import load_all, with_contexts
    from sikb.rdf.store import open_store
    from sikb.sparql.mentioned import describe_units, objects

    paths = with_contexts(paths, context)
    if directory is None and _is_little(paths):
        data = ox.Store()
        load_all(data, paths)
        with compiled.scratch_store() as store:
            store.extend(data)
            describe_units(compiled, store, objects(data))
            yield store
        return
    complete = partial(describe_units, compiled)
    with open_store(paths, graph=compiled.turtle, directory=directory, complete=complete) as store:
        yield store


def _is_little(paths: list[StrPath]) -> bool:
    files = [Path(path) for path in paths]
    are_plain = all(file.is_file() and file.suffix.lower() != ".gz" for file in files)
    return are_plain and sum(file.stat().st_size for file in files) < _LITTLE_DATA


def checked_tag(compiled: Compiled, lang: str) -> str:
    """A tag that is safe to put in a query. English needs no look at the graph."""
    if lang == "en":
        return lang
    from sikb.model.naming import check_language

    tag = check_language(compiled.facts, lang)
    if not re.fullmatch(r"[a-z]+(-[a-z0-9]+)*", tag):
        raise InputError(f"{lang!r} is not a language tag. Write one such as pt-BR.")
    return tag


def _ask(
    endpoint: str, query: named.Query, lang: str, timeout: float | None, notices: Notices
) -> Answer:
    """The endpoint is the judge of syntax, since it may have extensions. We only place errors."""
    from sikb.sparql import protocol, remote

    text, name, _ = query
    syntax.check_form(text, name)
    seconds = remote.TIMEOUT if timeout is None else timeout
    sent = with_prefixes(in_language(text, lang))
    try:
        return remote.query(endpoint, sent, timeout=seconds, notices=notices)
    except protocol.Rejected as rejection:
        try:
            syntax.check_syntax(text, name)
        except QueryError as error:
            raise QueryError(f"{error}\n{rejection}") from None
        raise


def _to_result(notices: Notices, answer: Answer) -> "QueryResult":
    from sikb.sparql.result import QueryResult

    if isinstance(answer, ox.QueryBoolean):
        return QueryResult(boolean=bool(answer), notices=notices.texts())
    turtle = None
    if not isinstance(answer, ox.QuerySolutions):
        answer = list(answer)
        parts: list[bytes] = []
        formats.write_answer(answer, "turtle", parts.append)
        turtle = b"".join(parts).decode()
    variables, terms = as_rows(answer)
    rows = [dict(zip(variables, map(to_value, row), strict=True)) for row in terms]
    return QueryResult(variables, rows, turtle=turtle, notices=notices.texts())
