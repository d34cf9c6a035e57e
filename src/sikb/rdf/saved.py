"""A graph saved in blocks, each read when it is first needed, so that a large one opens at once."""

import marshal
from typing import Any

from sikb.rdf.collector import collector_off
from sikb.rdf.facts import Facts, Index, Node, Properties

_SUBJECTS_IN_BLOCK = 4
_LENGTH_BYTES = 4
Span = tuple[int, int]


def dump(facts: Facts) -> bytes:
    """A table of contents; then blocks of subjects, and each predicate's subjects and values."""
    body = bytearray()

    def block(content: Any) -> Span:
        start = len(body)
        body.extend(marshal.dumps(content))
        return start, len(body)

    subjects = list(facts.index)
    blocks = [
        block({s: facts.index[s] for s in subjects[first : first + _SUBJECTS_IN_BLOCK]})
        for first in range(0, len(subjects), _SUBJECTS_IN_BLOCK)
    ]
    holders: dict[str, list[int]] = {}
    inverses: dict[str, dict[object, list[int]]] = {}
    for number, properties in enumerate(facts.index.values()):
        for predicate, values in properties.items():
            holders.setdefault(predicate, []).append(number)
            for value in values:
                inverses.setdefault(predicate, {}).setdefault(value, []).append(number)
    predicates = {p: (block(holders[p]), block(inverses[p])) for p in holders}
    contents = marshal.dumps(("\n".join(subjects), blocks, predicates))
    return len(contents).to_bytes(_LENGTH_BYTES) + contents + body


class Saved(Facts):
    """What ``dump`` wrote. It cannot be added to."""

    def __init__(self, data: bytes | memoryview) -> None:
        super().__init__()
        view = memoryview(data)
        end = _LENGTH_BYTES + int.from_bytes(view[:_LENGTH_BYTES])
        subjects, self._blocks, self._predicates = marshal.loads(view[_LENGTH_BYTES:end])
        self._body = view[end:]
        self._subjects: list[str] = subjects.split("\n") if subjects else []
        self._places = dict(zip(self._subjects, range(len(self._subjects)), strict=True))
        self._is_whole = False
        self._parts: dict[Span, Any] = {}

    def _part(self, span: Span) -> Any:
        if span not in self._parts:
            self._parts[span] = marshal.loads(self._body[span[0] : span[1]])
        return self._parts[span]

    @property
    def index(self) -> Index:
        if not self._is_whole:
            with collector_off():
                blocks = map(self._part, self._blocks)
                self._index = {s: found for block in blocks for s, found in block.items()}
            self._is_whole = True
        return self._index

    def properties(self, subject: str) -> Properties:
        if subject not in self._places:
            return {}
        if subject not in self._index:
            block = self._blocks[self._places[subject] // _SUBJECTS_IN_BLOCK]
            self._index.update(self._part(block))
        return self._index[subject]

    def __contains__(self, subject: object) -> bool:
        return subject in self._places

    def subjects(self, predicate: str, value: Node | None = None) -> list[str]:
        if predicate not in self._predicates:
            return []
        holders, inverse = self._predicates[predicate]
        numbers = self._part(holders) if value is None else self._part(inverse).get(value, ())
        return [self._subjects[number] for number in numbers]

    def add(self, subject: str, predicate: str, value: Node) -> None:
        raise TypeError("a saved graph cannot be added to")
