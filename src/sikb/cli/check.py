"""``sikb check``."""

import argparse
import os
import sys
from typing import NamedTuple

from sikb.cli.common import add_json, add_lang, print_json, print_notices
from sikb.errors import InputError
from sikb.rdf.ns import local_name
from sikb.style.api import MAX_LENGTH
from sikb.style.checker import Checker
from sikb.style.documents import Document
from sikb.style.findings import WritingFinding
from sikb.style.fixing import Fixed, fix
from sikb.style.markup.formats import SUFFIXES, markup_of
from sikb.style.rules import Rules
from sikb.style.settings import settings_for

EXAMPLES = """
sikb check "30.2°C"
sikb check "2.5 m" --profile spain
sikb check --file paper.tex --fix
sikb check --file README.md --ignore percentSymbol
"""


class _Placed(NamedTuple):
    path: str | None
    finding: WritingFinding


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", nargs="*", help="a value, a unit, an equation or a sentence")
    parser.add_argument(
        "--file", action="extend", nargs="*", help="LaTeX, Markdown, reStructuredText, HTML or text"
    )
    parser.add_argument(
        "--markup", choices=SUFFIXES, help="the language of the text, if its file's name hides it"
    )
    parser.add_argument("--fix", action="store_true", help="make the certain corrections in place")
    parser.add_argument(
        "--ignore", action="append", default=[], metavar="RULE", help="a rule not to apply"
    )
    parser.add_argument(
        "--profile", metavar="NAME", help="apply a publication's own rules: spain, brazil"
    )
    parser.add_argument("--as-of", metavar="DATE", help="judge by the rules of that day or year")
    add_json(parser)
    add_lang(parser)


def run(args: argparse.Namespace) -> int:
    args.ignore = [name for names in args.ignore for name in names.split(",")]
    if args.file == []:  # pre-commit puts a user's options between --file and the files.
        args.file, args.text = args.text, []
    if bool(args.file) + len(args.text) != 1:
        raise InputError("give either a text, in quotes, or --file FILE.")
    if args.fix and not args.file:
        raise InputError("--fix changes files. Name them with --file FILE.")
    fixed, found = _check_files(args) if args.file else ([], _check_text(args))
    if args.json:
        report = {"findings": found, "fixed": fixed} if args.fix else {"findings": found}
        print_json({key: list(map(_as_json, placed)) for key, placed in report.items()})
    else:
        _print(fixed, found)
    return int(any(finding.certain for _, finding in found))


def _check_text(args: argparse.Namespace) -> list[_Placed]:
    (text,) = args.text
    # With no dot, m is the metre beside a file "m" too. pathlib raises an error for a long text.
    if "." in text and os.path.isfile(text):  # noqa: PTH113
        raise InputError(f"{text!r} is a file. Use --file to check what is in it.")
    findings = args.kb.check(
        text,
        as_of=args.as_of,
        lang=args.lang,
        markup=args.markup or "text",
        profile=args.profile,
        ignore=args.ignore,
    )
    return [_Placed(None, finding) for finding in findings]


def _check_files(args: argparse.Namespace) -> tuple[list[_Placed], list[_Placed]]:
    """What was fixed and what is left. No file is written until all have been read and checked."""
    results: list[tuple[Document, Fixed]] = []
    for path in dict.fromkeys(args.file):
        document, stated = Document(path, MAX_LENGTH), settings_for(path)
        if document.is_legacy:
            print_notices([f"{path} is not Unicode, and was read as Windows-1252."])
        profile, ignore = args.profile or stated.profile, [*args.ignore, *stated.ignore]
        rules = args.kb._writing_rules(args.as_of, args.lang, profile, ignore)
        results.append((document, _check_file(args, rules, document)))
    changed = [(document, result) for document, result in results if result.changes]
    for document, _ in changed:
        document.check_writable()
    for document, result in changed:
        document.save(result.changes)
    fixed = [_Placed(one.path, finding) for one, result in results for finding in result.made]
    left = [_Placed(one.path, finding) for one, result in results for finding in result.left]
    return fixed, left


def _check_file(args: argparse.Namespace, rules: Rules, document: Document) -> Fixed:
    markup = args.markup or markup_of(document.path)
    try:
        if args.fix:
            return fix(rules, document.text, markup, ascii_only=document.is_legacy)
        found = Checker(rules, document.text, markup, prose=True).found()
    except InputError as error:
        raise InputError(f"{document.path}: {error}") from error
    return Fixed([], [], [one.finding for one in found])


def _as_json(placed: _Placed) -> dict[str, object]:
    return {"file": placed.path} | placed.finding.to_json()


def _print(fixed: list[_Placed], found: list[_Placed]) -> None:
    for path, finding in fixed:
        place = f"{path}:{finding.line}:{finding.column}"
        print(f"{place}: fixed {finding.text} [{local_name(finding.rule)}]", file=sys.stderr)
    for path, finding in found:
        print(f"{path}:{finding} [{local_name(finding.rule)}]" if path else finding)
    if not found:
        print("No findings are left." if fixed else "No findings.", file=sys.stderr)
