"""sikb in one archive, which Pyodide unpacks and runs: our code, and the site's own graph.

The graph is pickled, since Python reads a pickle of any other version, and marshal promises no such
thing. All of it goes: ``show`` finds any term, and a refusal suggests from every name.
"""

import io
import json
import pickle
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from sikb.errors import advise_flags
from sikb.graph.compiled import Compiled
from sikb.kb import KnowledgeBase
from sikb.rdf.collector import collector_off
from sikb.rdf.facts import Facts, Index
from sikb.website.answers import answer

_PACKAGE = Path(__file__).parents[1]
_GRAPH = "data/graph.pickle"
_PICKLE_PROTOCOL = 4
_LEFT_OUT = ("cli", "server", "data", "tables")
# Of these, KnowledgeBase needs only the modules at the top.
_SHALLOW = ("annotation", "validation")


def archive(compiled: Compiled) -> bytes:
    """A ZIP file, the same byte for byte from the same sources."""
    with collector_off():
        graph = pickle.dumps((_shared(compiled.facts.index), compiled.assumed), _PICKLE_PROTOCOL)
    # Where there is a folder data/ontology, sikb looks for no checkout.
    files = {**dict(_code()), "data/ontology/": b"", _GRAPH: graph}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as zipped:
        for name, content in files.items():
            zipped.writestr(zipfile.ZipInfo(f"sikb/{name}"), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _code() -> Iterator[tuple[str, bytes]]:
    for path in sorted(_PACKAGE.rglob("[!.]*.py")):
        name = path.relative_to(_PACKAGE)
        area, is_deep = name.parts[0], len(name.parts) > 2
        if not (area in _LEFT_OUT or (area in _SHALLOW and is_deep)):
            yield name.as_posix(), path.read_bytes()


def _shared(index: Index) -> Index:
    """The graph with one object for all equal values, which a pickle then holds once."""
    known: dict[Any, Any] = {}

    def one(value: Any) -> Any:
        if value not in known:
            known[value] = value if isinstance(value, str) else tuple(map(one, value))
        return known[value]

    return {
        one(subject): {one(p): list(map(one, values)) for p, values in properties.items()}
        for subject, properties in index.items()
    }


def start() -> Callable[[str, str], str]:
    """Runs in the unpacked archive. Gives the function that answers a route and its parameters."""
    with collector_off():
        index, assumed = pickle.loads((_PACKAGE / _GRAPH).read_bytes())
    kb = KnowledgeBase()
    kb._graph.facts = Facts(index)
    kb._graph = kb._graph.assuming(assumed)
    advise_flags(True)
    return lambda route, query: json.dumps(answer(kb, route, query)[0], allow_nan=False)
