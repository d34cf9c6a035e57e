"""Starting the server: its address, its data and its workers."""

import errno
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import pyoxigraph as ox

from sikb.errors import InputError, check_timeout
from sikb.files import StrPath
from sikb.graph.compiled import Compiled
from sikb.rdf.store import database, open_store
from sikb.server import limits
from sikb.sparql.mentioned import describe_units

if TYPE_CHECKING:
    from sikb.kb import KnowledgeBase


def serve(
    kb: "KnowledgeBase",
    host: str,
    port: int,
    data: list[StrPath],
    store: StrPath | None,
    timeout: float,
    workers: int,
    origins: list[str],
) -> None:
    import asyncio  # Not above, since each worker imports this package.

    from sikb.server import access
    from sikb.server.app import application, listen
    from sikb.server.pool import Pool
    from sikb.server.worker import Start

    check_timeout(timeout)
    if not 1 <= workers <= limits.MAX_WORKERS:
        raise InputError(f"cannot run {workers} workers. Choose from 1 to {limits.MAX_WORKERS}.")
    has_data = bool(data) or store is not None
    origins = access.allowed_origins(origins, has_data)
    graph = kb._compiled
    with _bind(host, port) as listener, _source(graph, data, store) as source:
        address, port = listener.getsockname()[:2]
        url = f"http://[{address}]:{port}/" if ":" in address else f"http://{address}:{port}/"
        message = f"Serving {url} and {url}sparql. Stop with Ctrl-C."
        pool = Pool(Start(source, graph), workers, timeout)
        own_name = host.lower() if access.is_loopback(address) else None
        app = application(kb, pool, origins, own_name, has_data)
        asyncio.run(
            listen(app, pool, listener, lambda: print(message, file=sys.stderr, flush=True))
        )


def _bind(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"there is no port {port}. Choose from 1 to 65535, or 0 for any free one.")
    try:
        if not host:  # To a socket, that would mean every interface.
            raise OSError(errno.EINVAL, "the host is empty")
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            raise InputError(
                f"port {port} of {host} is in use. Choose another with --port."
            ) from None
        reason = str(getattr(error, "strerror", error)).partition(" (")[0]
        raise InputError(
            f"cannot listen on {host}:{port}: {reason}. Check --host and --port."
        ) from None
    # Connections inherit this. Without it, a body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


@contextmanager
def _source(
    compiled: Compiled, paths: list[StrPath], store: StrPath | None
) -> Iterator[Path | bytes]:
    """The files are read once, so a worker that starts later has the same data as the first."""
    complete = partial(describe_units, compiled)
    if store is not None:
        with database(paths, compiled.turtle, store, complete=complete) as path:
            yield path
        return
    with open_store(paths, graph=compiled.turtle, complete=complete) as opened:
        quads = opened.dump(format=ox.RdfFormat.N_QUADS) or b""
    del opened
    yield quads
