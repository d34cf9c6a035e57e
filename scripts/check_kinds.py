"""Compares the kinds of quantity with a list of the items of ISO/IEC 80000, and with QUDT's units.

The list is tab-separated, with the columns item, dimension (``L^2*T^-1``) and units. QUDT's folder
holds its vocabularies of kinds and of units. check_mappings.py compares the peers' dimensions.
"""

import argparse
import csv
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import sikb
from sikb.graph import modules
from sikb.model.catalogue import Catalogue
from sikb.model.kinds import unsuitability
from sikb.model.unit import Unit
from sikb.rdf.facts import Facts, Literal
from sikb.rdf.ns import QUDT, SIKB, SKOS, local_name
from sikb.units.peers import MATCHES


def exponents(text: str) -> dict[str, int]:
    """Of a dimension as the list writes it."""
    powers = [] if text == "1" else [power.split("^") for power in text.split("*")]
    return {symbol: int(exponent) for symbol, exponent in powers}


def differences(catalogue: Catalogue, term: str, row: dict[str, str]) -> Iterator[str]:
    """Where a row's dimension, or that of one of its units, is not the term's."""
    dimensions = catalogue.dimensions
    ours = dimensions.exponents(dimensions.vector(catalogue.facts.link(term, SIKB.dimension) or ""))
    if exponents(row["dimension"]) != ours:
        yield f"the dimension {row['dimension']}"
    for text in row["units"].split(", "):
        try:
            unit = sikb.unit(text)
        except sikb.UnitError:
            print(f"not read: {row['item']} has the unit {text}")
            continue
        if unit.dimension != ours:
            yield f"the unit {text}"


def check_list(catalogue: Catalogue, path: Path) -> int:
    """Prints each disagreement, and returns the number of faults."""
    facts = catalogue.facts
    outcomes: Counter[str] = Counter()
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    for row in rows:
        item = Literal(row["item"])
        terms = facts.subjects(SIKB.itemNumber, item)
        found = [text for term in terms for text in differences(catalogue, term, row)]
        is_recorded = bool(facts.subjects(SIKB.disputedItem, item))
        if not terms:
            outcome, remark = "fault", "belongs to no term. Add its sikb:itemNumber"
        elif found and is_recorded:
            outcome, remark = "explained", f"has {' and '.join(found)}"
        elif found:
            outcome, remark = "fault", f"has {' and '.join(found)}. Record a sikb:Disagreement"
        elif is_recorded:
            outcome, remark = "fault", "agrees. Take it out of its sikb:Disagreement"
        else:
            outcome, remark = "agree", ""
        outcomes[outcome] += 1
        if remark:
            print(f"{outcome}: {row['item']} {remark}")
    print(f"{len(rows)} items: {dict(outcomes)}")
    return outcomes["fault"]


def our_kind(facts: Facts, theirs: str) -> str | None:
    return next((kind for match in MATCHES for kind in facts.subjects(match, theirs)), None)


def our_unit(catalogue: Catalogue, theirs: str) -> Unit | None:
    for iri in catalogue.facts.subjects(SKOS.exactMatch, theirs):
        return Unit.from_iri(catalogue, iri)
    return None


def report_qudt(catalogue: Catalogue, folder: Path) -> None:
    """Counts the mapped kinds, and prints the units that QUDT gives a kind and we refuse it."""
    facts = catalogue.facts
    peer = modules.parse({path.name: path.read_bytes() for path in sorted(folder.glob("*.ttl"))})
    current = [k for k in peer.instances(QUDT.QuantityKind) if not peer.flag(k, QUDT.deprecated)]
    mapped = {theirs: kind for theirs in current if (kind := our_kind(facts, theirs))}
    pairs = refused = 0
    for theirs, kind in mapped.items():
        stated = peer.subjects(QUDT.hasQuantityKind, theirs)
        stated += peer.subjects(QUDT.unitForQuantityKind, theirs)
        units = [unit for iri in stated if (unit := our_unit(catalogue, iri))]
        unsuitable = [str(unit) for unit in units if unsuitability(unit, kind)]
        pairs += len(units)
        refused += len(unsuitable)
        if unsuitable:
            print(f"refused: {local_name(theirs)} in {', '.join(unsuitable)}")
    print(f"{len(mapped)} of QUDT's {len(current)} current kinds are mapped")
    print(f"{refused} of the {pairs} pairs of a mapped kind and a mapped unit are refused")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=Path, metavar="FILE", help="the list of items")
    parser.add_argument("--qudt", type=Path, metavar="DIR", help="the folder of QUDT's files")
    args = parser.parse_args()
    if not (args.items or args.qudt):
        parser.error("name the list with --items, QUDT's folder with --qudt, or both")
    if args.items and not args.items.is_file():
        parser.error(f"{args.items} is not a file")
    if args.qudt and not any(args.qudt.glob("*.ttl")):
        parser.error(f"{args.qudt} holds no Turtle files")
    catalogue = sikb.unit("1").catalogue
    if args.qudt:
        report_qudt(catalogue, args.qudt)
    return int(bool(args.items and check_list(catalogue, args.items)))


if __name__ == "__main__":
    sys.exit(main())
