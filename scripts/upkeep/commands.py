"""The two scripts' work: arguments in, a report out, and an exit status."""

import argparse
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from tabulate import tabulate

from sikb import load, resources
from sikb.errors import InputError, SikbError
from sikb.files import atomic_write
from sikb.graph import modules
from sikb.graph.compiled import Compiled
from sikb.rdf.ns import local_name
from sikb.units.reader import reader
from upkeep import check, compose, listed, sources
from upkeep.essence import Essence, is_essence
from upkeep.match import Matcher
from upkeep.tables import ENDINGS as TABLE_ENDINGS

_ENDINGS = (".ttl", ".rdf", ".nt", ".xml", *TABLE_ENDINGS)
_GENERATED = "-composed.ttl"


def check_mappings(arguments: Sequence[str] | None = None) -> int:
    """Checks the dimension, factor and offset of every mapping against the peers' files."""
    parser = _parser(check_mappings)
    parser.add_argument("--verbose", action="store_true", help="list explained disagreements too")
    return _run(_check, parser.parse_args(arguments))


def compose_mappings(arguments: Sequence[str] | None = None) -> int:
    """Rewrites the mappings of prefixed and compound units from those of their parts."""
    return _run(_compose, _parser(compose_mappings).parse_args(arguments))


def _parser(command: Callable[..., int]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=command.__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="the peers' files, or folders of them")
    parser.add_argument("--ontology", type=Path, default=resources.ONTOLOGY, metavar="DIR")
    return parser


def _run(work: Callable[[argparse.Namespace], int], args: argparse.Namespace) -> int:
    try:
        return work(args)
    except SikbError as error:
        print(f"error: {error}", file=sys.stderr)
        return error.exit_status


def _read(args: argparse.Namespace) -> tuple[Compiled, list[sources.Source], list[Essence]]:
    compiled = load(args.ontology)._compiled
    files = [
        file
        for path in args.files
        for file in (sorted(path.rglob("*")) if path.is_dir() else [path])
        if file == path or file.suffix in _ENDINGS
    ]
    tables = [file for file in files if is_essence(file)]
    facts = sources.load([file for file in files if file not in tables], compiled.facts)
    found = sources.sources(facts, compiled.catalogue) + listed.sources(facts, reader(compiled))
    if not found and not tables:
        raise InputError(
            "these files hold no units of the BIPM, QUDT, OM or another peer. Name theirs."
        )
    return compiled, found, [Essence(table, compiled.catalogue) for table in tables]


def _check(args: argparse.Namespace) -> int:
    compiled, found, tables = _read(args)
    findings = [finding for source in found for finding in check.check(source)]
    findings += [f for table in tables for f in check.check_ucum(table, compiled.catalogue)]
    for finding in findings:
        if finding.outcome == check.FAULT:
            print(f"fault: {finding.remark}")
        elif args.verbose and finding.outcome == check.EXPLAINED:
            print(f"explained: {finding.remark}")
    print(tabulate(check.summary(findings, found), headers="keys"))
    return int(any(finding.outcome == check.FAULT for finding in findings))


def _compose(args: argparse.Namespace) -> int:
    compiled, found, _ = _read(args)
    folder = compiled.ontology / "mappings"
    edited = (path for path in sorted(folder.rglob("*.ttl")) if not path.name.endswith(_GENERATED))
    stated = modules.parse({path.name: path.read_bytes() for path in edited})
    for source in found:
        method = Matcher if isinstance(source, listed.Listed) else compose.Composer
        composer = method(source, stated, reader(compiled))
        for reason in composer.left_out:
            print(f"left out: {reason}")
        if composer.mappings:
            path = folder / f"{source.name}{_GENERATED}"
            with atomic_write(path) as file:
                file.write(_module(source, composer).encode())
            print(f"{path}: {len(composer.mappings)} mappings")
    return 0


def _module(source: sources.Source, composer: compose.Composer) -> str:
    if isinstance(source, listed.Listed):
        origin, namespace = "the peer's table", source.namespace
    else:
        theirs = composer.mappings[0].theirs
        origin, namespace = "the other modules here", theirs.removesuffix(local_name(theirs))
    comment = f"Written by scripts/compose_mappings.py from {origin}. Do not edit."
    mappings = composer.mappings + composer.preferred()
    return compose.turtle(comment, mappings, {source.name: namespace})
