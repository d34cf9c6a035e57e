"""Finds the module of each term and each statement, by the rules of ``ontology/modules.ttl``.

A module goes by its rank: its place in the order of modules, from zero.
"""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache
from itertools import chain
from pathlib import Path

from sikb.graph import modules
from sikb.rdf.facts import Facts, Literal, Node, Triple
from sikb.rdf.ns import DCTERMS, OWL, RDF, SIKB

_VOCABULARY = {OWL.Class, OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty}


def is_blank(node: Node) -> bool:
    return isinstance(node, str) and node.startswith("_:")


def is_vocabulary(facts: Facts, term: str) -> bool:
    return not is_blank(term) and not _VOCABULARY.isdisjoint(facts.links(term, RDF.type))


def with_blank_nodes(facts: Facts, triples: list[Triple]) -> list[Triple]:
    """The statements, then those about the blank nodes that they lead to."""
    found = list(triples)
    seen = set()
    for _, _, value in found:  # The list grows as it is walked.
        if isinstance(value, str) and value.startswith("_:") and value not in seen:
            seen.add(value)
            found += facts.about(value)
    return found


class Placing:
    """``modules`` are the IRIs of the modules in order, and ``ranks`` has that of each term."""

    def __init__(self, facts: Facts, ontology: Path) -> None:
        self._facts = facts
        self.modules = sorted(
            facts.instances(SIKB.Module), key=lambda iri: int(facts.text(iri, SIKB.position) or 0)
        )
        self._translations = self._rank_with(SIKB.holdsTranslations)
        self.ranks = self._place_vocabulary(ontology)
        self.ranks |= self._place_individuals()
        for rank in range(len(self.modules)):
            self._bring_along(rank)

    def parts(self) -> list[list[Triple]]:
        """The statements of each module. One shares a file with those about its blank nodes."""
        facts, rank = self._facts, cache(self.rank)
        about = {subject: list(facts.about(subject)) for subject in sorted(facts.index)}
        values = {value for own in about.values() for _, _, value in own}
        inner = set(filter(is_blank, values))
        parts: list[list[Triple]] = [[] for _ in self.modules]

        def add_whole(triples: list[Triple]) -> None:
            whole = with_blank_nodes(facts, triples)
            parts[max(map(rank, chain.from_iterable(whole)))] += whole

        for subject, own in about.items():
            if subject in inner or facts.is_a(subject, OWL.Ontology):
                continue
            if is_blank(subject):
                add_whole(own)
                continue
            for triple in own:
                _, predicate, value = triple
                if value in inner:
                    add_whole([triple])
                else:
                    parts[max(rank(subject), rank(predicate), rank(value))].append(triple)
        return [list(dict.fromkeys(part)) for part in parts]

    def rank(self, node: Node) -> int:
        """That of the first module which may mention it."""
        if isinstance(node, Literal):
            return self._translations if node.lang.partition("-")[0] not in ("", "en") else 0
        return self.ranks.get(node, 0)

    def _rank_with(self, flag: str) -> int:
        return next((r for r, iri in enumerate(self.modules) if self._facts.flag(iri, flag)), 0)

    def _place_vocabulary(self, ontology: Path) -> dict[str, int]:
        facts = self._facts
        ranks = {term: 0 for term in facts.index if is_vocabulary(facts, term)}
        files = {path.relative_to(ontology).as_posix(): path for path in ontology.rglob("*.ttl")}
        for rank, module in enumerate(self.modules):
            patterns = facts.texts(module, SIKB.holdsVocabularyOf)
            names = [name for name in files if any(fnmatchcase(name, p) for p in patterns)]
            declared = modules.parse({name: files[name].read_bytes() for name in names})
            ranks |= {term: rank for term in declared.index if is_vocabulary(declared, term)}
        for rank, module in enumerate(self.modules):
            ranks |= dict.fromkeys(facts.links(module, SIKB.holdsTerm), rank)
        return ranks

    def _place_individuals(self) -> dict[str, int]:
        facts = self._facts
        ranks: dict[str, int] = {}
        for rank, module in enumerate(self.modules):
            for member in self._members(module):
                ranks.setdefault(member, rank)
        rest = self._rank_with(SIKB.holdsTheRest)
        for term in facts.index:
            if not (term in ranks or term in self.ranks or is_blank(term)):
                ranks[term] = max(map(self.rank, facts.links(term, RDF.type)), default=0) or rest
        return ranks | dict.fromkeys(facts.instances(OWL.Ontology), 0)

    def _members(self, module: str) -> Iterator[str]:
        facts = self._facts
        for cls in facts.links(module, SIKB.holdsMembersOf):
            yield from facts.instances(cls)
        publications = set(facts.links(module, DCTERMS.source))
        for cls in facts.links(module, SIKB.holdsCitedMembersOf):
            for member in facts.instances(cls):
                cited = {iri.partition("#")[0] for iri in facts.links(member, DCTERMS.source)}
                if cited & publications:
                    yield member

    def _bring_along(self, rank: int) -> None:
        """Moves into a module what its terms cannot do without, such as their dimensions."""
        facts = self._facts
        needed = set(facts.subjects(SIKB.bringsAlong))
        terms = [term for term, placed in self.ranks.items() if placed == rank]
        for term in terms:  # The list grows as it is walked.
            links: list[Triple] = [
                (term, predicate, value)
                for predicate, values in facts.properties(term).items()
                if self.ranks.get(predicate, 0) <= rank
                for value in values
                if isinstance(value, str)
            ]
            for _, predicate, value in with_blank_nodes(facts, links):
                if predicate in needed and isinstance(value, str) and self.rank(value) > rank:
                    self.ranks[value] = rank
                    terms.append(value)
