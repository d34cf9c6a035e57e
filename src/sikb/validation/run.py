"""Validation of users' measurements and of the knowledge base."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

import pyoxigraph as ox

from sikb.errors import InputError
from sikb.files import StrPath, as_paths
from sikb.graph.compiled import Compiled
from sikb.rdf import read
from sikb.rdf.collector import collector_off
from sikb.rdf.convert import to_term
from sikb.rdf.facts import Facts, Node
from sikb.rdf.inputs import as_files
from sikb.rdf.ns import SIKB, expand, local_name
from sikb.validation import sources
from sikb.validation.engine.shapes import Shapes
from sikb.validation.measurements import account
from sikb.validation.measurements.data import Data, Parsed, Stored, Term
from sikb.validation.report import Report
from sikb.validation.shapes import data_shapes, knowledge_base_shapes

if TYPE_CHECKING:
    import rdflib

ENGINES = ("quick", "pyshacl")
_MAX_STEPS_UP = 4


def validate(
    compiled: Compiled,
    *data: StrPath | rdflib.Graph,
    shapes: StrPath | Sequence[StrPath] = (),
    profile: str | None = None,
    engine: str = "quick",
    store: StrPath | None = None,
    endpoint: str | None = None,
    timeout: float = 600.0,
    reason: bool = False,
    strict: bool = False,
    context: Mapping[str, StrPath] | None = None,
) -> Report:
    if engine not in ENGINES:
        raise InputError(f"there is no engine {engine!r}. Choose {' or '.join(ENGINES)}.")
    paths = read.with_contexts(as_paths(shapes), context)
    if not data and store is None and endpoint is None:
        if profile is not None:
            raise InputError("a profile applies to measurements. Name the data to check.")
        return validate_knowledge_base(
            compiled, shapes=paths, engine=engine, reason=reason, strict=strict
        )
    if reason:
        raise InputError("the reasoner checks the knowledge base alone. Name no data with it.")
    publication = None if profile is None else _publication(compiled.facts, profile)
    theirs = _read_shapes(paths) if paths else None
    with ExitStack() as stack:
        files = read.with_contexts(as_files(stack, data), context)
        if endpoint is not None:
            files.append(sources.fetch(stack, endpoint, timeout=timeout))
        loaded: ox.Store | Iterable[ox.Quad] = chain.from_iterable(map(read.quads, files))
        if store is not None:
            loaded = stack.enter_context(sources.scratch_copy(compiled, files, store))
        if theirs is None:
            stack.enter_context(collector_off())  # Until the triples have been let go.
        return _check(compiled, loaded, theirs, engine, publication, strict)


def _check(
    compiled: Compiled,
    loaded: ox.Store | Iterable[ox.Quad],
    theirs: Shapes | None,
    engine: str,
    publication: str | None,
    strict: bool,
) -> Report:
    """Checks the measurements, and runs the user's own shapes if there are any."""
    shapes = Shapes.from_turtle(data_shapes())
    with collector_off():
        if theirs is not None and not isinstance(loaded, ox.Store):
            loaded = list(loaded)  # They are read twice.
        data = Stored(loaded) if isinstance(loaded, ox.Store) else Parsed(loaded)
        results, counts = account.check(compiled, data, shapes, publication)
    results = list(dict.fromkeys(results))
    notices: list[str] = []
    if theirs is not None:
        from sikb.validation import shacl

        found, notices = shacl.on_data(compiled, theirs, loaded, engine, publication)
        results += found
        shapes.update(theirs)
    locate, has_own = partial(_locate, data), theirs is not None
    return Report(results, shapes, locate, counts, notices, strict=strict, has_own=has_own)


def validate_knowledge_base(
    compiled: Compiled,
    *,
    shapes: Sequence[StrPath] = (),
    engine: str = "quick",
    reason: bool = False,
    strict: bool = False,
) -> Report:
    from sikb.validation import shacl

    graph = Shapes.from_turtle(knowledge_base_shapes())
    if shapes:
        graph.update(_read_shapes(shapes))
    store = compiled.new_store()
    results, notices = shacl.on_store(graph, store, engine, compiled.facts)
    results = list(dict.fromkeys(results))
    if reason:
        from sikb.validation import reasoning

        faults = reasoning.check(compiled.facts)
        results += faults
        if not faults:
            notices.append(reasoning.PASSED)
    return Report(results, graph, partial(_locate, Stored(store)), notices=notices, strict=strict)


def _read_shapes(paths: Sequence[StrPath]) -> Shapes:
    from sikb.validation.engine.custom import read_shapes

    return read_shapes(paths)


def _publication(facts: Facts, profile: str) -> str:
    listing = {
        p for unit in facts.subjects(SIKB.listedIn) for p in facts.links(unit, SIKB.listedIn)
    }
    for iri in listing:
        if expand(profile) in (iri, local_name(iri), facts.label(iri)):
            return iri
    names = ", ".join(sorted(map(local_name, listing)))
    raise InputError(f"no publication that lists units is named {profile!r}. Choose from {names}.")


def _locate(data: Data, focus: Node) -> str | None:
    """The way from an IRI to a blank node or a literal, which the reader could not find alone."""
    if isinstance(focus, str) and not focus.startswith("_:"):
        return None
    steps: list[str] = []
    node: Term = to_term(focus)
    while not isinstance(node, ox.NamedNode) and len(steps) < _MAX_STEPS_UP:
        link = min(data.to(node), key=lambda link: (str(link[1]), link[0]), default=None)
        if link is None:
            break
        predicate, node = link
        steps.insert(0, predicate)
    if isinstance(node, ox.Literal):
        return None
    return " → ".join([node.value if isinstance(node, ox.NamedNode) else "[ ]", *steps])
