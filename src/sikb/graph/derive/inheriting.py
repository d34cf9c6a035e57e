"""Hands down to a term what it leaves unsaid."""

from collections.abc import Sequence

from sikb.rdf.facts import Facts


def inherit(
    facts: Facts,
    heir: str,
    source: str | None,
    predicates: Sequence[str],
    its_predicates: Sequence[str] = (),
) -> None:
    """Gives the heir the source's values for each predicate that it does not state itself.

    ``its_predicates`` are those under which the source has them, if they are not the same.
    """
    for predicate, its in zip(predicates, its_predicates or predicates, strict=True):
        if source and not facts.has(heir, predicate):
            for value in facts.nodes(source, its):
                facts.add(heir, predicate, value)
