"""The units that data names: by an IRI, by a code or in words."""

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import urlsplit

import pyoxigraph as ox

from sikb.errors import UnitError
from sikb.graph.compiled import Compiled
from sikb.model.unit import Unit
from sikb.rdf.ns import OWL, RDF, SIKB, SKOS, UNIT
from sikb.units.peers import MATCHES
from sikb.units.reader import reader
from sikb.validation.measurements import patterns
from sikb.validation.measurements.data import Data, Term, iri_of, is_resource, text_of
from sikb.validation.measurements.numbers import Number, number

if TYPE_CHECKING:
    from sikb.annotation.headers.unit_text import UnitJudge

SAME = (SKOS.exactMatch, OWL.sameAs)
_UNECE_CODE = re.compile(r"(?:UN:)?([A-Z0-9]{2,3})")


class Scale:
    """A known unit. ``unit`` is None for one that the data describes, and our graph lacks."""

    def __init__(
        self,
        iri: str,
        dimension: str,
        factor: Fraction | None,
        offset: Fraction,
        unit: Unit | None = None,
        coherent: str = "",
    ) -> None:
        self._described_coherent = coherent
        self.iri, self.dimension, self.unit = iri, dimension, unit
        self.exact_factor, self.exact_offset = factor, offset
        self.factor = None if factor is None else float(factor)
        """None for a level, and for a unit that a procedure defines."""
        self.offset = float(offset)

    @classmethod
    def of(cls, unit: Unit) -> "Scale":
        factor = None if unit.factor is None else unit.scale.approximation()
        dimension = unit.catalogue.dimensions.iri(unit.vector)
        return cls(unit.iri, dimension, factor, unit.exact_offset, unit)

    @cached_property
    def coherent_iri(self) -> str:
        return self.unit.coherent.iri if self.unit else self._described_coherent

    def to_si(self, given: Number, *, is_difference: bool) -> float | None:
        """Rounds once, so that 21.7 °C is 294.85 K. None if there is no such double."""
        if self.exact_factor is None or given.value is None:
            return None
        above, below = Decimal(given.text).as_integer_ratio() if given.value else (0, 1)
        above, below = above * self.exact_factor.numerator, below * self.exact_factor.denominator
        if self.offset and not is_difference:
            offset = self.exact_offset
            above = above * offset.denominator + below * offset.numerator
            below *= offset.denominator
        with suppress(OverflowError):
            return above / below
        return None


class Named(NamedTuple):
    """A unit as the data gives it."""

    term: Term
    written: str
    scale: Scale | None
    """None if the unit is not known."""
    why_not: str = ""
    is_ucum: bool = False

    @property
    def shown(self) -> str:
        """As a message names it."""
        return self.written if is_resource(self.term) else repr(self.written[:80])


class Units:
    def __init__(self, compiled: Compiled, data: Data) -> None:
        self._compiled, self._data = compiled, data
        self._reader = reader(compiled)
        self._named: dict[tuple[str, Term], Named] = {}

    def named(self, role: str, term: Term) -> Named:
        """The unit that is the object of a property in one of the roles ``patterns.UNITS``."""
        found = self._named.get((role, term))
        if found is None:
            written, why_not = text_of(term), ""
            try:
                scale = self._scale(role, term)
            except UnitError as error:
                scale, why_not = None, "" if error.rule == "knownSymbol" else error.reason
            is_ucum = role == patterns.UNIT_UCUM
            found = self._named[role, term] = Named(term, written, scale, why_not, is_ucum)
        return found

    def _scale(self, role: str, term: Term) -> Scale | None:
        if is_resource(term):
            return self._resource(term)
        if role == patterns.UNIT_IRI or type(term) is not ox.Literal:
            return None
        text = term.value.strip()
        if role == patterns.UNIT_UCUM:
            from sikb.units.ucum.reading import read

            return Scale.of(read(self._compiled.catalogue, text))
        if "://" in text:
            return self._by_iri(text)
        code = _UNECE_CODE.fullmatch(text) if role == patterns.UNIT_CODE else None
        if code:  # Never as a symbol: the code PA is a packet, and KT a kit.
            return Scale.of(self._reader.read_unece(code[1]))
        return self.in_words(text)

    def in_words(self, text: str) -> Scale | None:
        """As the units row of a table is read, where a bare C or F is in doubt."""
        from sikb.annotation.headers.unit_text import Place

        reading = self._judge.judge(text, Place.RESERVED, frozenset())
        if reading.verdict == "ambiguous":
            rivals = " or ".join(reading.suggestions)
            reason = f"it may mean {rivals}" if rivals else "it has no sure reading"
            raise UnitError(reason, text, 0, "oneReading")
        return None if reading.unit is None else Scale.of(reading.unit)

    @cached_property
    def _judge(self) -> "UnitJudge":
        from sikb.annotation.headers.unit_text import UnitJudge

        return UnitJudge(self._compiled)

    def _resource(self, node: Term) -> Scale | None:
        """Our word on an IRI comes before the data's."""
        iri = iri_of(node)
        scale = self._by_iri(iri)
        if scale or iri in UNIT:
            return scale
        found = {s.iri: s for s in map(self._by_iri, self._aliases(node)) if s}
        if len(found) > 1:
            raise UnitError("it is linked to several different units", iri, 0, "oneReading")
        return found.popitem()[1] if found else self._described(node)

    def _aliases(self, node: Term) -> Iterator[str]:
        yield from (iri_of(value) for p, value in self._data.about(node) if p in SAME)
        yield from (iri_of(ours) for p, ours in self._data.to(node) if p in (*MATCHES, *SAME))
        for predicate in SAME:
            yield from self._compiled.facts.links(iri_of(node), predicate)

    def _by_iri(self, iri: str) -> Scale | None:
        if "://" not in iri:
            return None
        try:
            unit = self._reader.read(iri)
        except UnitError:
            return None
        is_misordered = iri in UNIT and unit.iri != iri and iri not in self._compiled.facts
        return None if is_misordered else Scale.of(unit)

    def _described(self, node: Term) -> Scale | None:
        """A unit in its owner's namespace, with the description that ``annotate`` writes."""
        statements = self._data.about(node)
        said = dict(statements)
        if (RDF.type, ox.NamedNode(SIKB.Unit)) not in statements or SIKB.dimension not in said:
            return None
        factor, offset = number(said.get(SIKB.factor)), number(said.get(SIKB.offset))
        return Scale(
            text_of(node),
            text_of(said[SIKB.dimension]),
            Fraction(repr(factor.value)) if factor.value else None,
            Fraction(repr(offset.value or 0)),
            coherent=iri_of(said.get(SIKB.coherentUnit)),
        )

    @cached_property
    def _hosts(self) -> set[str]:
        facts = self._compiled.facts
        peers = facts.instances(SIKB.PeerVocabulary)
        spaces = [str(UNIT), *(text for p in peers for text in facts.texts(p, SIKB.namespace))]
        return {urlsplit(space).netloc for space in spaces}

    def is_unit(self, term: Term) -> bool:
        """Whether any term is a known unit's IRI. It is quick to say no."""
        if type(term) is not ox.NamedNode:
            return False
        iri = term.value
        host = iri.partition("//")[2].partition("/")[0]
        if host not in self._hosts and iri not in self._compiled.facts:
            return False
        return self._by_iri(iri) is not None
