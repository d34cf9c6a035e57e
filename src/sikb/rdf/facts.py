"""A small in-memory graph that keeps literals as written.

Oxigraph's store rewrites numbers, and rdflib is slow to import and to fill, so code that walks
the knowledge base uses this. SPARQL runs in Oxigraph.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import wraps
from sys import intern
from typing import Any, NamedTuple, TypeVar, cast

from sikb.rdf.ns import DCTERMS, RDF, RDFS, SKOS, XSD, local_name


class Literal(NamedTuple):
    text: str
    datatype: str = XSD.string
    lang: str = ""


Node = str | Literal
"""An IRI, a blank node written ``_:name``, or a literal."""
Triple = tuple[str, str, Node]
Stored = str | tuple[str, str, str]
"""A node in the index. A plain tuple stands for a literal, so that marshal can store it."""
Properties = dict[str, list[Stored]]
Index = dict[str, Properties]


def tagged(text: str, lang: str) -> Literal:
    return Literal(text, RDF.langString, lang)


def double(number: float) -> Literal:
    return Literal(repr(number), XSD.double)


def integer(number: int) -> Literal:
    return Literal(str(number), XSD.integer)


def boolean(truth: bool) -> Literal:
    return Literal("true" if truth else "false", XSD.boolean)


class Facts:
    """Triples by subject. Every answer comes in the order in which the triples were added."""

    def __init__(self, index: Index | None = None) -> None:
        self._index: Index = {} if index is None else index
        self._places = {subject: place for place, subject in enumerate(self._index)}
        self._holders: defaultdict[str, list[str]] = defaultdict(list)
        """The subjects of each predicate."""
        for subject, properties in self._index.items():
            for predicate in properties:
                self._holders[predicate].append(subject)
        self._inverse: dict[str, dict[object, list[str]]] = {}

    @property
    def index(self) -> Index:
        """The whole graph. One that was saved must read all of itself to give this."""
        return self._index

    def properties(self, subject: str) -> Properties:
        """The values of one subject, by predicate."""
        return self._index.get(subject) or {}

    def copy(self) -> "Facts":
        """One that can be added to. It shares the lists of values, which ``add`` never changes."""
        return Facts({subject: dict(properties) for subject, properties in self.index.items()})

    def add(self, subject: str, predicate: str, value: Node) -> None:
        stored: Stored
        if isinstance(value, str):
            stored = intern(value)
        else:
            stored = intern(value.text), intern(value.datatype), intern(value.lang)
        properties = self._index.get(subject)
        if properties is None:
            properties = self._index[intern(subject)] = {}
            self._places[subject] = len(self._places)
        values = properties.get(predicate)
        if values is None:
            properties[intern(predicate)] = [stored]
            self._holders[predicate].append(subject)
        elif stored in values:
            return
        else:
            properties[predicate] = [*values, stored]
        if predicate in self._inverse:
            self._inverse[predicate].setdefault(stored, []).append(subject)

    def update(self, triples: Iterable[Triple]) -> None:
        for subject, predicate, value in triples:
            self.add(subject, predicate, value)

    def __contains__(self, subject: object) -> bool:
        return subject in self._index

    def __iter__(self) -> Iterator[Triple]:
        for subject in self.index:
            yield from self.about(subject)

    def about(self, subject: str) -> Iterator[Triple]:
        for predicate, values in self.properties(subject).items():
            for value in values:
                yield subject, predicate, value if isinstance(value, str) else Literal(*value)

    def _values(self, subject: str, predicate: str) -> Sequence[Stored]:
        return (self._index.get(subject) or self.properties(subject)).get(predicate, ())

    def has(self, subject: str, predicate: str) -> bool:
        return predicate in (self._index.get(subject) or self.properties(subject))

    def nodes(self, subject: str, predicate: str) -> list[Node]:
        return [v if isinstance(v, str) else Literal(*v) for v in self._values(subject, predicate)]

    def links(self, subject: str, predicate: str) -> list[str]:
        return [value for value in self._values(subject, predicate) if isinstance(value, str)]

    def link(self, subject: str, predicate: str) -> str | None:
        for value in self._values(subject, predicate):
            if isinstance(value, str):
                return value
        return None

    def reachable(self, starts: Iterable[str], predicate: str) -> list[str]:
        """The nodes given, and all that any number of steps lead to, the nearest first."""
        found = list(starts)
        for node in found:  # The list grows as it is walked.
            found += [value for value in self.links(node, predicate) if value not in found]
        return found

    def literals(self, subject: str, predicate: str) -> list[Literal]:
        return [Literal(*v) for v in self._values(subject, predicate) if not isinstance(v, str)]

    def texts(self, subject: str, predicate: str, lang: str | None = None) -> list[str]:
        """The texts of the literals; only those tagged exactly ``lang`` if that is given."""
        return [
            value[0]
            for value in self._values(subject, predicate)
            if not isinstance(value, str) and lang in (None, value[2])
        ]

    def text(self, subject: str, predicate: str, lang: str | None = None) -> str | None:
        """One text: in ``lang``, else in that language without its region, in English, or any."""
        values = self._values(subject, predicate)
        if not values:
            return None
        for tag in (lang, lang.partition("-")[0], "en", None) if lang else (None,):
            for value in values:
                if not isinstance(value, str) and tag in (None, value[2]):
                    return value[0]
        return None

    def flag(self, subject: str, predicate: str) -> bool:
        return self.text(subject, predicate) in ("true", "1")

    def label(self, subject: str, lang: str = "en") -> str:
        for predicate in (SKOS.prefLabel, RDFS.label, DCTERMS.title):
            if text := self.text(subject, predicate, lang):
                return text
        return local_name(subject)

    def is_a(self, subject: str, cls: str) -> bool:
        return cls in self._values(subject, RDF.type)

    def _by_value(self, predicate: str) -> dict[object, list[str]]:
        if predicate not in self._inverse:
            found: dict[object, list[str]] = {}
            for subject in self.subjects(predicate):
                for value in self._values(subject, predicate):
                    found.setdefault(value, []).append(subject)
            self._inverse[predicate] = found
        return self._inverse[predicate]

    def subjects(self, predicate: str, value: Node | None = None) -> list[str]:
        """The subjects that have this value, or any value, for the predicate."""
        if value is None:
            return sorted(self._holders.get(predicate, ()), key=self._places.__getitem__)
        return list(self._by_value(predicate).get(value, ()))

    def instances(self, cls: str) -> list[str]:
        return self.subjects(RDF.type, cls)


_F = TypeVar("_F", bound=Callable[..., Any])


def kept(function: _F) -> _F:
    """Caches a function's results in its first argument, such as a Facts or a Catalogue.

    ``functools.cache`` would keep every graph that it was ever given alive.
    """

    @wraps(function)
    def keeping(holder: Any, *arguments: Any) -> Any:
        key = function, arguments
        try:
            return holder._results[key]
        except (AttributeError, KeyError):
            results = vars(holder).setdefault("_results", {})
        result = results[key] = function(holder, *arguments)
        return result

    return cast(_F, keeping)
