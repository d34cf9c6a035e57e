"""Data as callers give it, files or rdflib graphs, as files."""

import os
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from sikb.errors import InputError
from sikb.files import StrPath


def temporary_file(stack: ExitStack, name: str) -> Path:
    from tempfile import TemporaryDirectory

    return Path(stack.enter_context(TemporaryDirectory(prefix="sikb-"))) / name


def as_files(stack: ExitStack, data: Any) -> list[StrPath]:
    """The path or paths given, and a temporary file for each rdflib graph."""
    is_several = isinstance(data, Iterable) and not is_graph(data) and not isinstance(data, str)
    paths: list[StrPath] = []
    for source in data if is_several else [data]:
        if isinstance(source, str | os.PathLike):
            paths.append(source)
        elif is_graph(source):
            paths.append(temporary_file(stack, "graph.nq"))
            syntax = "nquads" if source.context_aware else "nt"
            source.serialize(paths[-1], format=syntax, encoding="utf-8")
        else:
            name = type(source).__name__
            raise InputError(f"cannot read RDF from a {name}. Give paths or rdflib graphs.")
    return paths


def is_graph(source: object) -> bool:
    return hasattr(source, "context_aware")
