"""Users' own Turtle, which adds to the graph and may change nothing in it."""

from collections.abc import Callable, Mapping

from sikb.graph import derive
from sikb.graph.additions import clashes, completion, statements
from sikb.graph.additions.files import Files
from sikb.model.catalogue import Catalogue
from sikb.rdf.collector import collector_off
from sikb.rdf.facts import Facts


@collector_off()
def with_additions(
    ours: Catalogue, texts: Mapping[str, str], meanings: Callable[[str], list[str]]
) -> Facts:
    """A copy of our graph with the Turtle of these files. Raises InputError, with the place.

    ``meanings`` gives the units that a text may mean in our graph alone.
    """
    files = Files(texts)
    statements.check(files, ours)
    added = completion.complete(files, ours)
    facts = ours.facts.copy()
    facts.update(added)
    catalogue = Catalogue(facts)
    statements.check_definitions(files, added, catalogue)
    clashes.check(files, added, catalogue, ours, meanings)
    derive.extend(facts, ours.facts)
    statements.check_derived(files, added, facts)
    return facts
