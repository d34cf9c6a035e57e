"""Brings a user's data, wherever it is, to where validation may read and change it."""

import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

import pyoxigraph as ox

from sikb.errors import OutputError, QueryError
from sikb.files import StrPath
from sikb.graph.compiled import Compiled
from sikb.rdf.inputs import temporary_file
from sikb.rdf.store import database, open_database
from sikb.sparql.mentioned import describe_units

# A triple of the default graph is in a named one too where that is their union, as in Virtuoso,
# which also keeps its settings in graphs.
_EVERY_GRAPH = """
    { ?s ?p ?o FILTER NOT EXISTS { GRAPH ?g { ?s ?p ?o } } }
    UNION { GRAPH ?g { ?s ?p ?o } FILTER(!STRSTARTS(STR(?g), "http://www.openlinksw.com/")) }
"""


@contextmanager
def scratch_copy(compiled: Compiled, paths: Sequence[StrPath], home: StrPath) -> Iterator[ox.Store]:
    """A copy, made of hard links, of the data in the store that ``sikb query --store`` shares."""
    complete = partial(describe_units, compiled)
    with database(
        paths, compiled.turtle, home, exclusive=True, complete=complete, data_only=True
    ) as original:
        # Under such a name the next load clears it away if this process is killed.
        copy = original.with_name(f"sikb-data-{os.urandom(8).hex()}")
        try:
            open_database(original, writable=True).backup(copy)
            yield open_database(copy, writable=True)
        except OSError as error:
            raise OutputError(f"cannot work in the store {home}: {error}.") from None
        finally:
            shutil.rmtree(copy, ignore_errors=True)


def fetch(stack: ExitStack, endpoint: str, timeout: float) -> Path:
    """A file with the triples of every graph of the endpoint.

    They are counted too, because many servers stop at a row limit without saying so.
    """
    from sikb.sparql import remote

    path, received = temporary_file(stack, "endpoint.nt"), 0

    def select(what: str) -> ox.QuerySolutions:
        answer = remote.query(endpoint, f"SELECT {what} WHERE {{{_EVERY_GRAPH}}}", timeout=timeout)
        if not isinstance(answer, ox.QuerySolutions):
            raise QueryError(f"{endpoint} gave no table for a SELECT query. Check the address.")
        return answer

    def triples() -> Iterator[ox.Triple]:
        nonlocal received
        for row in select("?s ?p ?o"):
            received += 1
            yield ox.Triple(row["s"], row["p"], row["o"])

    try:
        (expected,) = (int(row["n"].value) for row in select("(COUNT(*) AS ?n)"))
        ox.serialize(triples(), path, ox.RdfFormat.N_TRIPLES)
    except (AttributeError, TypeError, ValueError):
        raise QueryError(
            f"{endpoint} did not answer the query that was sent. Check the address."
        ) from None
    except OSError as error:
        raise OutputError(f"cannot keep a copy of {endpoint}: {error}. Set TMPDIR.") from None
    if received != expected:
        raise QueryError(
            f"{endpoint} counted {expected} triples and sent {received}: it cuts its results "
            "short, or its data changed meanwhile. Raise its row limit, or validate a dump."
        )
    return path
