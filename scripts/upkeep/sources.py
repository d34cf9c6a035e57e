"""Reads the figures and the structure of terms from the files of the BIPM, QUDT and OM."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction
from pathlib import Path

import pyoxigraph as ox

from sikb.errors import InputError
from sikb.model.catalogue import Catalogue
from sikb.model.exact import Power
from sikb.rdf import read
from sikb.rdf.convert import to_node
from sikb.rdf.facts import Facts
from sikb.rdf.ns import DCTERMS, OWL, QUDT, RDF, RDFS, Namespace, local_name
from sikb.units import peers
from upkeep import tables
from upkeep.figures import Figures, identified, number, product

Part = tuple[str | None, str, Power]
"""The peer's IRIs of a prefix, if there is one, and of a unit, with the exponent of both."""

_DOI = "https://doi.org/"


def load(paths: Sequence[Path], ours: Facts) -> Facts:
    store, facts = ox.Store(), Facts()
    read.load_all(store, [path for path in paths if path.suffix not in tables.ENDINGS])
    for quad in store:
        subject = peers.usual_iri(ours, str(to_node(quad.subject)))
        facts.add(subject, quad.predicate.value, to_node(quad.object))
    for path in paths:
        if path.suffix in tables.ENDINGS:
            facts.update(tables.triples(path, ours))
    return facts


class Source(ABC):
    """One peer's terms, among the facts of all the files given."""

    name: str

    def __init__(self, facts: Facts, catalogue: Catalogue) -> None:
        self.facts = facts
        self.catalogue = catalogue
        self.namespace = peers.namespace(catalogue.facts, self.name)
        self.terms = sorted(iri for iri in facts.index if iri.startswith(self.namespace))
        self._open: set[str] = set()

    def __contains__(self, iri: str) -> bool:
        return iri in self.facts

    def figures(self, iri: str) -> Figures:
        if iri in self._open:
            raise InputError(f"{iri} is defined through itself. Mend the peer's file.")
        self._open.add(iri)
        try:
            return self._figures(iri)
        finally:
            self._open.remove(iri)

    @abstractmethod
    def _figures(self, iri: str) -> Figures: ...

    @abstractmethod
    def units(self) -> list[str]:
        """All its units, currencies aside where it marks them."""

    def is_current(self, iri: str) -> bool:
        return True

    def parts(self, iri: str) -> list[Part] | None:
        """The product that the peer says a unit is, if it says so."""
        return None

    def wordings(self, iri: str) -> list[str]:
        """A unit's symbols and English names."""
        texts = self.facts.texts
        symbols = texts(iri, QUDT.symbol) + texts(iri, self.namespace + "symbol")
        return symbols + [name.lower() for name in texts(iri, RDFS.label, "en")]

    def _by_symbol(self, exponents: Iterable[float | None]) -> dict[str, float]:
        """A dimension, from its exponents in the order of our base dimensions."""
        pairs = zip(self.catalogue.dimensions.symbols, exponents, strict=True)
        return {symbol: exponent for symbol, exponent in pairs if exponent}

    def _number(self, iri: str, predicate: str) -> float | None:
        text = self.facts.text(iri, predicate)
        try:
            return None if text is None else float(text)
        except ValueError:
            message = f"the {local_name(predicate)} of {iri} is no number. Mend the peer's file."
            raise InputError(message) from None


class Qudt(Source):
    name = "qudt"

    # QUDT's letters for the base dimensions, in the order of ours.
    _LETTERS = "TLMEHAI"
    _POWER = re.compile(r"(.+?)([0-9](?:dot[0-9]+)?)?")
    _PREFIXED = re.compile(r"([A-Z][a-z]+)([A-Z].*)")

    def units(self) -> list[str]:
        return [
            iri
            for iri in self.terms
            if self.facts.is_a(iri, QUDT.Unit)
            and not self.facts.is_a(iri, QUDT.CurrencyUnit)
            and "CCY_" not in iri
        ]

    def is_current(self, iri: str) -> bool:
        return not self.facts.flag(iri, QUDT.deprecated)

    def _figures(self, iri: str) -> Figures:
        if prefix := self._number(iri, QUDT.prefixMultiplier):
            return number(prefix)
        dimensions = []
        for vector in self.facts.links(iri, QUDT.hasDimensionVector):
            stated = dict(re.findall(r"([A-Z])(-?[0-9.]+)", re.sub("dot|pt", ".", vector)))
            if stated.keys() >= set(self._LETTERS):
                dimensions.append(self._by_symbol(float(stated[c]) for c in self._LETTERS))
        # A multiplier of zero is QUDT's way to state none. Its offset is added before multiplying.
        factor = self._number(iri, QUDT.conversionMultiplierSN)
        factor = factor or self._number(iri, QUDT.conversionMultiplier)
        offset = self._number(iri, QUDT.conversionOffset) or 0
        return Figures(tuple(dimensions), factor or None, factor * offset if factor else None)

    def parts(self, iri: str) -> list[Part] | None:
        """From the name, by QUDT's convention: all that follows PER is below the line."""
        if successor := self.facts.link(iri, DCTERMS.isReplacedBy):
            return [(None, successor, 1)]
        words = local_name(iri).split("-")
        if words.count("PER") > 1:
            return None
        parts: list[Part] = []
        sign = 1
        for word in words:
            if word == "PER":
                sign = -1
            elif power := self._POWER.fullmatch(word):
                exponent = Fraction((power[2] or "1").replace("dot", "."))
                parts.append((*self._split(power[1], iri), sign * exponent))
        return parts

    def _split(self, word: str, whole: str) -> tuple[str | None, str]:
        """A prefixed unit that has an entry of its own is taken apart only in that entry."""
        unit, prefixed = f"{self.namespace}unit/{word}", self._PREFIXED.fullmatch(word)
        if prefixed and (unit == whole or unit not in self.facts):
            return f"{self.namespace}prefix/{prefixed[1]}", f"{self.namespace}unit/{prefixed[2]}"
        return None, unit


class Om(Source):
    name = "om"

    _UNIT_CLASSES = (
        "Unit",
        "SingularUnit",
        "PrefixedUnit",
        "UnitMultiple",
        "UnitDivision",
        "UnitMultiplication",
        "UnitExponentiation",
    )
    # OM's names for the base dimensions, in the order of ours.
    BASES = (
        "Time",
        "Length",
        "Mass",
        "ElectricCurrent",
        "ThermodynamicTemperature",
        "AmountOfSubstance",
        "LuminousIntensity",
    )

    def __init__(self, facts: Facts, catalogue: Catalogue) -> None:
        super().__init__(facts, catalogue)
        self._om = Namespace(self.namespace)

    def units(self) -> list[str]:
        classes = {self._om + name for name in self._UNIT_CLASSES}
        return [
            iri
            for iri in self.terms
            if self.parts(iri) or classes.intersection(self.facts.links(iri, RDF.type))
        ]

    def parts(self, iri: str) -> list[Part] | None:
        om, link = self._om, self.facts.link
        powers = {
            om.hasNumerator: 1,
            om.hasDenominator: -1,
            om.hasTerm1: 1,
            om.hasTerm2: 1,
            om.hasBase: self._number(iri, om.hasExponent) or 1,
        }
        if (prefix := link(iri, om.hasPrefix)) and (unit := link(iri, om.hasUnit)):
            return [(prefix, unit, 1)]
        return [
            (None, unit, Fraction(exponent))
            for predicate, exponent in powers.items()
            for unit in self.facts.links(iri, predicate)
        ] or None

    def _figures(self, iri: str) -> Figures:
        om, facts = self._om, self.facts
        stated = tuple(self._dimension(dimension) for dimension in self._dimensions_of(iri))
        factor = self._number(iri, om.hasFactor)
        if iri in facts.links(om.InternationalSystemOfUnits, om.hasBaseUnit):
            return Figures(stated, 1.0)
        if reference := facts.link(iri, om.hasScale):  # A scale's factor is readings per kelvin.
            step = product([(number(factor or 1), -1), (self.figures(reference), 1)])
            return Figures(step.dimensions + stated, step.factor, self._zero(iri))
        if parts := self.parts(iri):
            powers = [(self.figures(t), float(e)) for *terms, e in parts for t in terms if t]
            defined = product(powers)
        elif unit := facts.link(iri, om.hasUnit):
            defined = product([(number(factor or 1), 1), (self.figures(unit), 1)])
        elif factor:  # A prefix.
            return number(factor)
        else:  # The unit one and the bit have no definition, and others are defined by them.
            return Figures(stated, 1.0 if stated == ({},) else None)
        return Figures(defined.dimensions + stated, defined.factor, self._offset(iri))

    def _offset(self, unit: str) -> float | None:
        """OM keeps it on the scale that uses the unit."""
        zeros = map(self._zero, self.facts.subjects(self._om.hasUnit, unit))
        return next((zero for zero in zeros if zero is not None), None)

    def _zero(self, scale: str) -> float | None:
        """In kelvins, where reading = factor × kelvins + offset."""
        offset = self._number(scale, self._om + "hasOff-Set")
        return None if offset is None else -offset / (self._number(scale, self._om.hasFactor) or 1)

    def _dimensions_of(self, iri: str, seen: tuple[str, ...] = ()) -> list[str]:
        """A unit's own, or the one to which a kind or the nearest kind above it is restricted."""
        facts, predicate = self.facts, self._om.hasDimension
        parents = [p for p in facts.links(iri, RDFS.subClassOf) if p not in seen]
        own = facts.links(iri, predicate) + [
            dimension
            for parent in parents
            if facts.link(parent, OWL.onProperty) == predicate
            for dimension in facts.links(parent, OWL.hasValue)
        ]
        found = own or [d for p in parents for d in self._dimensions_of(p, (*seen, iri))]
        return [dimension for dimension in found if facts.has(dimension, RDF.type)]

    def _dimension(self, iri: str) -> dict[str, float]:
        exponents = (self._number(iri, self._om + f"hasSI{b}DimensionExponent") for b in self.BASES)
        return self._by_symbol(exponents)


class Bipm(Source):
    name = "bipm"

    def __init__(self, facts: Facts, catalogue: Catalogue) -> None:
        super().__init__(facts, catalogue)
        self._si = Namespace(self.namespace + "SI#")
        self._bodies = Namespace(self.namespace + "bodies#")

    def units(self) -> list[str]:
        stem = self.namespace + "SI/units/"
        return [iri for iri in self.terms if iri.startswith(stem) and iri != stem]

    def _figures(self, iri: str) -> Figures:
        si, facts = self._si, self.facts
        if facts.is_a(iri, si.SIBaseUnit):
            symbols = zip(self.catalogue.base_units, self.catalogue.dimensions.symbols, strict=True)
            return Figures(({s: 1 for name, s in symbols if name == local_name(iri)},), 1.0)
        if factor := self._number(iri, si.hasScalingFactor):
            return number(factor)
        for whole in facts.subjects(si.hasNonPrefixedUnit, iri):  # The gram.
            prefix = facts.link(whole, si.hasPrefix) or ""
            return product([(self.figures(whole), 1), (self.figures(prefix), -1)])
        definitions = facts.links(iri, si.inBaseSIUnits) + facts.links(iri, si.inOtherSIUnits)
        if definitions:
            defined = [self.figures(definition) for definition in definitions]
            return defined[0]._replace(dimensions=tuple(d for f in defined for d in f.dimensions))
        links = (
            si.hasLeftUnitTerm,
            si.hasRightUnitTerm,
            si.hasUnitBase,
            si.hasUnitTerm,
            si.hasUnit,
        )
        if terms := [term for predicate in links for term in facts.links(iri, predicate)]:
            exponent = self._number(iri, si.hasNumericExponent) or 1
            factor = self._number(iri, si.hasNumericFactor) or self._number(iri, si.hasValue)
            return product(
                [(number(factor or 1), 1), *((self.figures(t), exponent) for t in terms)]
            )
        if facts.text(iri, si.hasSymbol) == "1":
            return number(1.0)
        addresses = facts.texts(iri, self._bodies.hasDOI)
        dois = [address.removeprefix(_DOI) for address in addresses if address.startswith(_DOI)]
        return identified(dois, facts.texts(iri, self._bodies.hasEventDate))


def sources(facts: Facts, catalogue: Catalogue) -> list[Source]:
    """The peers whose units are among the facts."""
    found = [reader(facts, catalogue) for reader in (Bipm, Om, Qudt)]
    return [source for source in found if source.units()]
