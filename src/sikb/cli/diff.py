"""``sikb diff``."""

import argparse

from sikb.cli.common import print_json, print_notices
from sikb.cli.entries import DATE_HELP, Wording, add_options, print_section
from sikb.timeline.entries import Entry
from sikb.timeline.states import CHANGING_GROUPS, named

EXAMPLES = """
sikb diff 1960 2019
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("start", metavar="DATE", help=DATE_HELP)
    parser.add_argument("end", metavar="DATE", help="a later one")
    add_options(parser)


def run(args: argparse.Namespace) -> int:
    found = args.kb.diff(args.start, args.end, lang=args.lang)
    if args.json:
        print_json(found.to_json())
        return 0
    wording = Wording(args.graph.facts, args.lang)
    changed = found.decisions or found.began or found.ended or any(found.non_si_units.values())
    print(f"{'Changes' if changed else 'No change'} from {found.start} to {found.end}")
    for heading, side in (("Added", "added"), ("Removed", "removed")):
        moved = {name: getattr(found, key)[side] for key, name in CHANGING_GROUPS.items()}
        print_section(heading, ((name, named(found, terms)) for name, terms in moved.items()))

    def began(*kinds: str) -> list[Entry]:
        return [entry for entry in found.began if entry.kind in kinds]

    print_section(
        "New definitions, in unofficial words",
        (
            (e.valid_from or "", f"{found.labels[e.terms[0]]}: {e.text}")
            for e in began("definition")
        ),
    )
    print_section("New names and symbols", ((e.valid_from or "", e.text) for e in began("name")))
    print_section(
        "New values", ((e.valid_from or "", wording.value(e)) for e in began("value", "frequency"))
    )
    print_section(
        "Ended",
        (
            (e.valid_until or "", f"{e.text}; set by {wording.citation(e.decision)}")
            for e in found.ended
            if e.kind == "provision"
        ),
    )
    print_section(
        "Decisions that took effect, with their status today", map(wording.act, found.decisions)
    )
    print_notices(found.notices)
    return 0
