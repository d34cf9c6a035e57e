"""Counts what normalizing converts, and accounts for the rest."""

from collections import Counter
from collections.abc import Iterable, Iterator

from sikb.rdf.ns import SHAPE
from sikb.results import counted
from sikb.validation.measurements.tidy import Normalized, Tidier

_WARNINGS = (SHAPE.Datatype, SHAPE.Standing, SHAPE.Unread)
_EXAMPLES = 3


class Tally:
    def __init__(self) -> None:
        self.measurements = self.converted = 0
        self._doubtful: dict[tuple[str, bool], list[str]] = {}
        """The nodes, by what is wrong and by whether they were converted all the same."""
        self._without_factor: Counter[str | None] = Counter()

    def add(self, found: Normalized) -> None:
        is_converted, first, scale = found.is_converted, found.rows[0], found.measurement.scale
        self.measurements += 1
        self.converted += is_converted
        has_no_factor = scale is not None and scale.factor is None
        if has_no_factor:
            self._without_factor[first.unit] += 1
        faults = [f for f in found.faults if f.is_unreadable or f.rule.shape not in _WARNINGS]
        if faults or not (is_converted or has_no_factor):
            note = faults[0].message if faults else first.note or ""
            self._doubtful.setdefault((note, is_converted), []).append(first.node)

    def doubts(self, tidier: Tidier) -> Iterator[str]:
        """What could not be read or is faulty."""
        for (note, is_converted), nodes in self._doubtful.items():
            outcome = "converted as written" if is_converted else "with no SI value"
            yield f"{counted(len(nodes), 'measurement')} {outcome} ({_examples(nodes)}). {note}"
        unread = tidier.reader.unread
        if unread:
            yield (
                f"{counted(len(unread), 'node')} not read, though like a measurement "
                f"({_examples(map(tidier.name, unread))}). `sikb validate` says why."
            )
        if not self.measurements:
            yield "the data holds no measurement in any known pattern."

    def remarks(self, tidier: Tidier) -> Iterator[str]:
        for unit, count in self._without_factor.items():
            yield f"{counted(count, 'measurement')} kept in {unit}, which has no factor to the SI."
        if tidier.without_value:
            yield f"{counted(tidier.without_value, 'node')} with a unit and no value."


def _examples(nodes: Iterable[str]) -> str:
    names = list(dict.fromkeys(nodes))
    return ", ".join(names[:_EXAMPLES]) + (", …" if len(names) > _EXAMPLES else "")
