"""The mappings as SSSOM/TSV, one mapping set for each peer."""

import csv
import io
import json
from functools import cache

from sikb.graph.derive.metadata import ONTOLOGY
from sikb.rdf.facts import Facts
from sikb.rdf.ns import BASE, DCTERMS, OWL, SIKB, SKOS, UNIT, local_name
from sikb.units import peers

_COLUMNS = (
    "subject_id",
    "subject_label",
    "predicate_id",
    "object_id",
    "mapping_justification",
    "comment",
)


def file_name(vocabulary: str) -> str:
    return f"sikb-{vocabulary}.sssom.tsv"


def mapping_set(facts: Facts, vocabulary: str) -> str:
    """The text of the file for one of ``peers.vocabularies``."""
    peer = peers.vocabularies(facts)[vocabulary]
    base = peers.namespace(facts, vocabulary)
    prefixes: dict[str, str] = {}

    @cache
    def curie(iri: str, owner: str = "sikb", root: str = BASE) -> str:
        """Each namespace gets a prefix made of its owner and its last word: ``qudt.unit``."""
        name = local_name(iri)
        stem = iri.removesuffix(name)
        prefix = owner if stem == root else f"{owner}.{local_name(stem[:-1]).lower()}"
        if not name.isascii():  # Tools take only ASCII after the colon, so the prefix holds it all.
            prefix, stem, name = f"{prefix}.{name.encode('ascii', 'ignore').decode()}", iri, ""
        prefixes[prefix] = stem
        return f"{prefix}:{name}"

    table = io.StringIO()
    writer = csv.writer(table, delimiter="\t", lineterminator="\n")
    writer.writerow(_COLUMNS)
    for ours, predicate, theirs in peers.mappings(facts, vocabulary):
        # Other units follow from the peer's own account of their parts; the rest, from names.
        is_composed = ours in UNIT and not facts.has(ours, SIKB.takesPrefixes)
        writer.writerow(
            (
                curie(ours),
                facts.label(ours),
                f"skos:{local_name(predicate)}",
                curie(theirs, vocabulary, base),
                "semapv:CompositeMatching" if is_composed else "semapv:LexicalMatching",
                peers.disagreement(facts, theirs),
            )
        )
    metadata = {
        "mapping_set_id": f"{BASE}mappings/{file_name(vocabulary)}",
        "mapping_set_version": facts.text(ONTOLOGY, OWL.versionInfo),
        "mapping_set_title": f"sikb to {facts.text(peer, SKOS.prefLabel, 'en')}",
        "mapping_set_description": (
            "Named terms are matched by a language model, and other units are composed from them. "
            f"The objects are terms published by {facts.text(peer, DCTERMS.publisher)}"
            + "".join(f" under {licence}" for licence in facts.links(peer, DCTERMS.license))
        ),
        "license": facts.link(ONTOLOGY, DCTERMS.license),
    }
    header = [
        "curie_map:",
        *(f"  {prefix}: {json.dumps(stem)}" for prefix, stem in sorted(prefixes.items())),
        *(f"{key}: {json.dumps(value, ensure_ascii=False)}" for key, value in metadata.items()),
    ]
    return "".join(f"#{line}\n" for line in header) + table.getvalue()
