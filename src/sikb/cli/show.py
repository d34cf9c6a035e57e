"""``sikb show``."""

import argparse
import sys

from sikb.cli.common import add_json, add_lang, print_fields, print_json, print_notices
from sikb.errors import InputError, RefusalError
from sikb.graph.compiled import Compiled
from sikb.model.naming import check_language
from sikb.rdf.facts import Facts
from sikb.terms.fields import fields, heading, value_of
from sikb.terms.term import Term

_MOST_DIGITS = 1000

EXAMPLES = """
sikb show km/h
sikb show "Planck constant" --json
sikb show "electron mass" --codata 2014
sikb show "Stefan-Boltzmann constant" --digits 40
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", help="a name, a symbol, a unit expression or an IRI")
    parser.add_argument("--ucum", action="store_true", help="read the text as a UCUM code")
    parser.add_argument(
        "--codata", metavar="YEAR", type=int, help="give a constant's value in that adjustment"
    )
    parser.add_argument(
        "--digits", metavar="N", type=int, help="write an exact constant to so many digits"
    )
    add_json(parser)
    parser.add_argument("--turtle", action="store_true", help="print the description in RDF")
    add_lang(parser)


def run(args: argparse.Namespace) -> int:
    facts = args.graph.facts
    lang = check_language(facts, args.lang)
    coded = args.kb.unit(args.text, ucum=True) if args.ucum else None
    term = args.kb.show(coded.iri if coded else args.text, lang=lang, codata=args.codata)
    if coded:
        term = term._replace(notices=tuple(notice.message for notice in coded.notices))
    if args.digits is not None:
        _check_digits(term, args.digits)
    if args.json:
        value = value_of(args.graph, term, args.codata)
        print_json(term.to_json() | ({"text": value.text(args.digits)} if value else {}))
    elif args.turtle:
        sys.stdout.buffer.write(term.unit.turtle().encode() if term.unit else _turtle(facts, term))
        print_notices(term.notices)
    else:
        print_term(args.graph, term, lang, args.codata, args.digits)
    return 0


def print_term(
    graph: Compiled, term: Term, lang: str, year: int | None = None, digits: int | None = None
) -> None:
    print(heading(term))
    print_fields(fields(graph, term, lang, year, digits))


def _check_digits(term: Term, digits: int) -> None:
    if not 1 <= digits <= _MOST_DIGITS:
        raise InputError(f"--digits takes a number from 1 to {_MOST_DIGITS}.")
    if term.value is None or not term.to_json()["is_exact"]:
        raise RefusalError(f"{term.name!r} is no exact constant, so it has no more digits.")


def _turtle(facts: Facts, term: Term) -> bytes:
    from sikb.graph.placing import with_blank_nodes
    from sikb.rdf.convert import serialize

    return serialize(with_blank_nodes(facts, list(facts.about(term.iri))))
