"""The named and prefixed units of a graph, each worked out from its definition."""

from __future__ import annotations

import marshal
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from sikb.model import components as algebra
from sikb.model.components import Component, Components
from sikb.model.dimension import Dimensions, Vector
from sikb.model.exact import ONE, Exact, Power, power
from sikb.model.symbols import Symbols
from sikb.rdf.facts import Facts, kept
from sikb.rdf.ns import RDF, SIKB, UNIT, local_name, shorten

Traits = dict[tuple[str, str], Power]
"""What a unit inherits from those that define it, keyed by (trait, IRI), with exponents."""

SI = "si"  # The base and specially named units in which it is defined.
KIND = "kind"  # The kinds of quantity for which those are reserved.
NEVER_IMPLIED = "never implied"
INEXACT = "inexact"  # Units with a measured or rounded factor.
LOGARITHMIC = "logarithmic"
ARBITRARY = "arbitrary"  # Units that a procedure defines, which have no factor.
CORRESPONDS = "corresponds"

_FLAGS = {
    SIKB.neverImplied: NEVER_IMPLIED,
    SIKB.correspondsOnly: CORRESPONDS,
    SIKB.approximate: INEXACT,
}
_SPELT = re.compile(r"\(([^()]*)\)|[A-Za-z]+")  # A unit inside the IRI of a product.


class Origin(Protocol):
    """The graph that a catalogue was made from, with what was handed to it from above."""

    @property
    def catalogue(self) -> Catalogue: ...

    @property
    def write(self) -> Callable[..., Any]: ...

    @property
    def assumed(self) -> Mapping[str, str]: ...

    def cached(self, ending: str, make: Callable[[], bytes]) -> bytes: ...


class Atom(NamedTuple):
    """A named or prefixed unit, or a number that stands in a unit."""

    scale: Exact
    vector: Vector
    traits: Traits
    offset: Fraction = Fraction(0)


class Catalogue:
    """Works on a graph before or after derivation, since it reads only stated facts."""

    def __init__(self, facts: Facts, origin: Origin | None = None) -> None:
        self.facts = facts
        self.origin = origin
        self.dimensions = Dimensions(facts)
        self.prefixes = {
            local_name(iri): iri
            for iri in facts.subjects(SIKB.radix)
            if facts.has(iri, SIKB.exponent)
        }
        self.named = {
            local_name(iri) if iri in UNIT else f"<{iri}>": iri
            for iri in facts.subjects(SIKB.takesPrefixes)
        }
        self.units: dict[str, Any] = {}
        """The units that were asked for by IRI, with what has been worked out about them."""
        self._atoms: dict[str, Atom] = {}

    @cached_property
    def prefixed(self) -> dict[str, tuple[str, str]]:
        """The prefix and the named unit of every prefixed unit, all by name."""
        return {p + name: (p, name) for name in self.named for p in self.prefixes_of(name)}

    @cached_property
    def symbols(self) -> Symbols:
        return Symbols(self, self.origin.assumed if self.origin else {})

    @cached_property
    def ratios(self) -> dict[str, tuple[int, int]]:
        """The numerator and denominator of each rational factor, kept beside a compiled graph.

        They spare the reading of a unit the walk through its definition. A graph that is still
        being derived has none.
        """
        if self.origin is None:
            return {}
        return dict(marshal.loads(self.origin.cached("ratios", self._dump_ratios)))

    def _dump_ratios(self) -> bytes:
        ratios, from_definitions = {}, Catalogue(self.facts)
        for name in (*self.named, *self.prefixed):
            with suppress(ValueError):
                scale, _, traits, _ = from_definitions.atom(name)
                has_factor = not any(trait in (LOGARITHMIC, ARBITRARY) for trait, _ in traits)
                if has_factor and scale.is_rational:
                    ratios[name] = scale.ratio.as_integer_ratio()
        return marshal.dumps(ratios)

    @cached_property
    def _added(self) -> dict[str, str]:
        """The names of users' named and prefixed units, by IRI."""
        own = [name for name in self.named if algebra.is_added(name)]
        prefixed = [prefix + name for name in own for prefix in self.prefixes_of(name)]
        return {algebra.unit_iri(name): name for name in prefixed + own}

    @cached_property
    def base_units(self) -> list[str]:
        """The local names of the base units, in the order of the base dimensions."""
        facts = self.facts
        by_dimension = {facts.link(u, SIKB.dimension): u for u in facts.instances(SIKB.BaseUnit)}
        return [local_name(by_dimension.get(base, base)) for base in self.dimensions.bases]

    @cached_property
    def _si_prefixes(self) -> list[str]:
        return [p for p, iri in self.prefixes.items() if self.facts.is_a(iri, SIKB.SIPrefix)]

    def prefixes_of(self, name: str) -> list[str]:
        iri = self.named[name]
        listed = [local_name(prefix) for prefix in self.facts.links(iri, SIKB.takesPrefix)]
        every = self._si_prefixes if self.facts.flag(iri, SIKB.takesPrefixes) else []
        return every + [p for p in listed if p in self.prefixes and p not in every]

    @kept
    def prefix_scale(self, name: str) -> Exact:
        radix = self.facts.text(self.prefixes[name], SIKB.radix)
        exponent = self.facts.text(self.prefixes[name], SIKB.exponent)
        return Exact(Fraction(radix or 1) ** int(exponent or 0))

    def split_prefix(self, name: str) -> tuple[str, str]:
        """The prefix, which is empty if there is none, and the unit without it."""
        return self.prefixed.get(name, ("", name))

    def __contains__(self, name: str) -> bool:
        return name in self.named or name in self.prefixed

    def name(self, iri: str) -> str:
        """The name for a unit's IRI. Raises ValueError if no unit could have the IRI."""
        if iri in UNIT:
            return iri.removeprefix(str(UNIT))
        if iri in self._added:
            return self._added[iri]
        from urllib.parse import unquote

        local = local_name(iri)
        home = iri.removesuffix(local)

        def named(part: re.Match[str]) -> str:
            spelt = home + part[0] if part[1] is None else unquote(part[1])
            return self._added.get(spelt, part[0])

        name = _SPELT.sub(named, local)
        if not algebra.is_added(name):
            raise ValueError(f"{iri} is not the IRI of a unit")
        return name

    def is_unit(self, iri: str) -> bool:
        """Whether the IRI names a unit, ours or a user's, in the graph or not."""
        try:
            self.components(iri)
        except ValueError:
            return False
        return True

    def components(self, iri: str) -> Components:
        """The components of a unit's IRI. Raises ValueError if it names no unit."""
        components = algebra.from_name(self.name(iri))
        for name, _ in components:
            if not name.isdigit() and name not in self:
                raise ValueError(f"no unit is named {name[:40]!r}")
        return components

    def atom(self, name: str, within: tuple[str, ...] = ()) -> Atom:
        """Raises ValueError if a definition is missing, malformed or circular."""
        if name in self._atoms:
            return self._atoms[name]
        if name.isdigit():
            return Atom(Exact(Fraction(int(name))), self.dimensions.one, {})
        if name in within:
            raise ValueError(f"{shorten(algebra.unit_iri(name))} is defined through itself")
        if name in self.named:
            atom = self._define(self.named[name], (*within, name))
        else:
            prefix, unit = self.prefixed[name]
            scale, vector, traits, offset = self.atom(unit, within)
            atom = Atom(self.prefix_scale(prefix).times(scale), vector, traits, offset)
        self._atoms[name] = atom
        return atom

    def is_logarithmic(self, name: str) -> bool:
        if name in self.ratios:
            return False
        return any(trait == LOGARITHMIC for trait, _ in self.atom(name).traits)

    def product(self, components: Components) -> tuple[int, int, Exact]:
        """The scale as a numerator, a denominator and the rest, since fractions multiply slowly."""
        above = below = 1
        rest = ONE
        for name, exponent in components:
            ratio = self.ratios.get(name)
            if ratio is None or not isinstance(exponent, int):
                rest = rest.times(self.atom(name).scale.to_the(exponent))
            elif exponent > 0:
                above *= ratio[0] ** exponent
                below *= ratio[1] ** exponent
            else:
                above *= ratio[1] ** -exponent
                below *= ratio[0] ** -exponent
        return above, below, rest

    def scale(self, components: Components) -> Exact:
        above, below, rest = self.product(components)
        return rest if above == below else rest.times(Exact(Fraction(above, below)))

    def vector(self, components: Iterable[Component]) -> Vector:
        vector = list(self.dimensions.one)
        for name, exponent in components:
            for index, value in enumerate(self.atom(name).vector):
                if value:
                    vector[index] += value * exponent
        return tuple(map(power, vector))

    def traits(self, components: Iterable[Component]) -> Traits:
        traits: Traits = {}
        for name, exponent in components:
            for key, value in self.atom(name).traits.items():
                traits[key] = traits.get(key, 0) + value * exponent
        return {key: power(value) for key, value in traits.items() if value}

    def _define(self, iri: str, within: tuple[str, ...]) -> Atom:
        facts = self.facts
        defining = facts.link(iri, SIKB.definedAs)
        atom = self._multiple(iri, defining, within) if defining else self._primitive(iri)
        zero = facts.text(iri, SIKB.exactOffset)
        offset = Exact.parse(zero).ratio if zero else atom.offset
        traits = atom.traits
        classes = facts.links(iri, RDF.type)
        if not offset and (SIKB.BaseUnit in classes or SIKB.SpecialNamedUnit in classes):
            traits = {key: value for key, value in traits.items() if key[0] != SI} | {(SI, iri): 1}
        return Atom(atom.scale, atom.vector, traits | self._own_traits(iri), offset)

    def _multiple(self, iri: str, defining: str, within: tuple[str, ...]) -> Atom:
        """A unit that is defined as a multiple of another."""
        components = self.components(defining)
        for name, _ in components:
            self.atom(name, within)
        scale, text = self.scale(components), self.facts.text
        if stated := text(iri, SIKB.multiplier) or text(iri, SIKB.measuredMultiplier):
            scale = Exact.parse(stated).times(scale)
        if scale.ratio.numerator <= 0:
            raise ValueError(f"{iri} has a multiplier that is not positive")
        return Atom(scale, self.vector(components), self.traits(components))

    def _primitive(self, iri: str) -> Atom:
        """A unit that is defined by its dimension alone."""
        dimension = self.facts.link(iri, SIKB.dimension)
        if not dimension:
            raise ValueError(f"{iri} has no definition")
        traits: Traits = {}
        if self.facts.is_a(iri, SIKB.LogarithmicUnit):
            traits[LOGARITHMIC, iri] = 1
        if self.facts.is_a(iri, SIKB.ArbitraryUnit):
            traits[ARBITRARY, iri] = 1
        return Atom(ONE, self.dimensions.vector(dimension), traits)

    def _own_traits(self, iri: str) -> Traits:
        facts, stated = self.facts, self.facts.properties(iri)
        traits: Traits = {}
        if SIKB.reservedFor in stated:
            kind = facts.link(iri, SIKB.reservedFor) or ""
            side = facts.link(kind, SIKB.squareOf)
            traits[KIND, side or kind] = 2 if side else 1
        for predicate, trait in _FLAGS.items():
            if predicate in stated and facts.flag(iri, predicate):
                traits[trait, iri] = 1
        if SIKB.measuredMultiplier in stated:
            traits[INEXACT, iri] = 1
        return traits
