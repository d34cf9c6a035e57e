"""Finds the measurements in data by the patterns, and what else looks like one."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import pyoxigraph as ox

from sikb.graph.compiled import Compiled
from sikb.rdf.ns import BASE, RDF, XSD
from sikb.validation.measurements import numbers
from sikb.validation.measurements.data import Data, Statement, Term, iri_of, is_resource
from sikb.validation.measurements.kinds import Kinds, Meaning, is_true
from sikb.validation.measurements.lookalikes import Lookalikes, Unread
from sikb.validation.measurements.measurement import Context, Measurement, Roles, numbers_of
from sikb.validation.measurements.numbers import Number, number
from sikb.validation.measurements.patterns import (
    DIFFERENCE,
    HELD_BY,
    HOLDS,
    KIND,
    MAXIMUM,
    MINIMUM,
    OBSERVES,
    OTHER,
    TYPE,
    UNCERTAINTY,
    UNIT_IRI,
    UNIT_TEXT,
    UNIT_UCUM,
    UNITS,
    VALUE,
    Patterns,
)
from sikb.validation.measurements.uncertainties import OUR_TERMS
from sikb.validation.measurements.units import Named, Units

_MOST_HOLDERS = 3  # A result, its observation, and that one's collection within another.
_NODES_KEPT = 256  # A node is met again soon: as a holder, or as a property.
_UNIT_ROLES = frozenset(UNITS)
_NUMBER_ROLES = frozenset((VALUE, MINIMUM, MAXIMUM))
_SELF_CONTAINED = "self-contained"
"""The role of a literal that holds its own unit."""


class _Sorter:
    """Sorts what is said of a node by the role of each predicate."""

    def __init__(self, patterns: Patterns, data: Data) -> None:
        self._patterns, self._data = patterns, data
        self._known = {term: term for term in OUR_TERMS} | patterns.roles

    def by_role(self, node: Term) -> Roles:
        found: Roles = {}
        known, ucum = self._known, self._patterns.ucum_datatypes
        for statement in self._data.about(node):
            predicate, value = statement
            role = known.get(predicate)
            if role is None:
                role = known[predicate] = self._patterns.role(predicate)
            if type(value) is ox.Literal:
                if value.datatype.value in ucum and predicate != RDF.object:
                    role = _SELF_CONTAINED
                elif role == HOLDS:
                    role = VALUE
            if role in found:
                found[role].append(statement)
            else:
                found[role] = [statement]
        return found


class Reader:
    def __init__(self, compiled: Compiled, data: Data) -> None:
        self._facts, self.data = compiled.facts, data
        self.patterns = compiled.keep(Patterns)
        self.units = Units(compiled, data)
        self.kinds = Kinds(compiled, self.patterns, data)
        self._lookalikes = Lookalikes(compiled.facts, self.patterns, self.units)
        self._holding = {term for term, role in self.patterns.roles.items() if role == HOLDS}
        self.roles = lru_cache(maxsize=_NODES_KEPT)(_Sorter(self.patterns, data).by_role)
        """What is said of a node."""
        self._lenders: set[Term] = set()
        self.unread: dict[Term, Unread] = {}
        """The nodes that look like measurements and are not read. ``read`` fills it."""
        self.stated_kinds: set[Term] = set()
        """The objects of the properties that give a kind. ``read`` fills it."""

    def read(self) -> Iterator[Measurement]:
        """Every measurement, and then the nodes with a unit that no measurement took."""
        without_value = []
        for node in self.data.subjects():
            if iri_of(node).startswith(BASE) and node.value in self._facts:
                continue  # A store holds our graph too.
            roles = self.roles(node)
            if KIND in roles and not self._is_description(node, roles):
                self.stated_kinds.update(kind for _, kind in roles[KIND])
            if _SELF_CONTAINED in roles:
                yield from self._literals(node, roles)
            found, needs_value = None, self._needs_value(roles)
            if needs_value or not _NUMBER_ROLES.isdisjoint(roles):
                found = self._measurement(node, roles, needs_value)
            elif not _UNIT_ROLES.isdisjoint(roles) and not self._is_description(node, roles):
                without_value.append(node)
            if found:
                yield found
            if OTHER in roles:
                self._note(node, roles, self._lookalikes.among(roles[OTHER], is_read=bool(found)))
        for node in without_value:
            yield from self._without_value(node)

    def _is_a(self, roles: Roles, classes: set[str]) -> bool:
        for _, cls in roles.get(TYPE, ()):
            if not classes.isdisjoint(self.kinds.superclasses(cls)):
                return True
        return False

    def _needs_value(self, roles: Roles) -> bool:
        return self._is_a(roles, self.patterns.classes) and _SELF_CONTAINED not in roles

    def _is_description(self, node: Term, roles: Roles) -> bool:
        """Whether a node describes a unit, a kind or a shape, and so is no quantity."""
        is_ignored = self._is_a(roles, self.patterns.ignored) and HOLDS not in roles
        return is_ignored or self.units.is_unit(node)

    def _note(self, node: Term, roles: Roles, unread: Unread | None) -> None:
        if unread and not self._is_description(node, roles):
            self.unread.setdefault(node, unread)

    def _measurement(self, node: Term, roles: Roles, needs_value: bool) -> Measurement | None:
        stated, needing_unit = roles.get(VALUE, ()), self.patterns.needing_unit
        is_complete = needs_value or any(predicate in needing_unit for predicate, _ in stated)
        found = self._assemble(node, roles, numbers_of(stated), is_complete)
        if found.units or is_complete:
            return found
        bare = [s for role in (VALUE, MINIMUM, MAXIMUM) for s in roles.get(role, ())]
        repeated = self._held_values(roles)
        bare = [s for s in bare if number(s[1]).value not in repeated]
        if unread := self._lookalikes.without_unit(bare):
            self._note(node, roles, unread._replace(has_kind=bool(found.meaning.kinds)))
        return None

    def _held_values(self, roles: Roles) -> set[float]:
        """An observation may give its result twice: in full, and as a bare number."""
        held = (self.roles(result) for _, result in roles.get(HOLDS, ()))
        values = (number(term).value for result in held for _, term in result.get(VALUE, ()))
        return {value for value in values if value is not None}

    def _assemble(
        self, node: Term, roles: Roles, values: Sequence[Number], is_complete: bool = False
    ) -> Measurement:
        holders = self.holders((node, roles))
        contexts = [(node, roles), *holders]
        properties = self.properties(contexts)
        units: list[Named] = []
        allows_any = False
        for lender, said in (*contexts, *properties):
            if not _UNIT_ROLES.isdisjoint(said):
                units, allows_any = self._units(said)
                if said is not roles and values:
                    self._lenders.add(lender)
                break
        meaning = self._meaning(contexts, properties)
        return Measurement(node, roles, values, units, meaning, holders, is_complete, allows_any)

    def holders(self, start: Context, steps: int = _MOST_HOLDERS) -> list[Context]:
        """What holds a node, and what holds that, nearest first."""
        found: list[Context] = []
        nearest, seen = [start], {start[0]}
        while nearest and steps:
            above = []
            for node, roles in nearest:
                holding = [s for p, s in self.data.to(node) if p in self._holding]
                if HELD_BY in roles:
                    holding += [holder for _, holder in roles[HELD_BY] if is_resource(holder)]
                for holder in holding:
                    if holder not in seen:
                        seen.add(holder)
                        above.append((holder, self.roles(holder)))
            found += above
            nearest, steps = above, steps - 1
        return found

    def properties(self, contexts: Sequence[Context]) -> list[Context]:
        """The properties that the nearest of the nodes names, and those that they name in turn."""
        for _, roles in contexts:
            if OBSERVES in roles:
                found = [(term, self.roles(term)) for _, term in roles[OBSERVES]]
                for _, said in found[:]:
                    if OBSERVES in said:
                        found += [(term, self.roles(term)) for _, term in said[OBSERVES]]
                return found
        return []

    def _units(self, roles: Roles) -> tuple[list[Named], bool]:
        """The units that a node states, and whether an unknown one is allowed there."""
        open_ones = self.patterns.allowing_any_unit
        stated = [(role, s) for role in UNITS if role in roles for s in roles[role]]
        if len(stated) == 1:
            role, (predicate, term) = stated[0]
            return [self.units.named(role, term)], role == UNIT_TEXT or predicate in open_ones
        stated = [(role, s) for role, s in stated if role != UNIT_TEXT] or stated
        is_open = all(role == UNIT_TEXT or p in open_ones for role, (p, _) in stated)
        units = list(dict.fromkeys(self.units.named(role, term) for role, (_, term) in stated))
        if is_open and len(stated) == 1 and not units[0].scale:
            # A code that is not known leaves the words beside it to say what is meant.
            worded = [self.units.named(UNIT_TEXT, term) for _, term in roles[UNIT_TEXT]]
            units = [named for named in worded if named.scale] or units
        return units, is_open

    def _meaning(
        self, contexts: Sequence[Context], properties: Sequence[Context], *more: Term
    ) -> Meaning:
        terms = [*more]
        for node, _ in properties:
            terms.append(node)
        is_marked = False
        for _, roles in contexts:
            for _, term in (*roles.get(KIND, ()), *roles.get(TYPE, ())):
                terms.append(term)
            if DIFFERENCE in roles:
                is_marked |= any(is_true(flag) for _, flag in roles[DIFFERENCE])
        if len(contexts) == 1:  # Nothing holds it, so what leads to it may say what it is.
            terms += [ox.NamedNode(predicate) for predicate, _ in self.links_to(contexts[0][0])]
        meaning = self.kinds.meaning(tuple(terms))
        return meaning._replace(is_difference=True) if is_marked else meaning

    def links_to(self, node: Term) -> list[Statement]:
        """The links of no pattern that lead to a node, such as ``schema:weight``."""
        role = self.patterns.role
        return list(dict.fromkeys(s for s in self.data.to(node) if role(s[0]) == OTHER))

    def _literals(self, node: Term, roles: Roles) -> Iterator[Measurement]:
        """Literals that hold a number and a UCUM code."""
        statements = list(dict.fromkeys(roles[_SELF_CONTAINED]))
        own = (node, roles)
        for predicate, literal in statements:
            digits, _, code = literal.value.strip().partition(" ")
            value = numbers.from_text(literal, digits)
            unit = self.units.named(UNIT_UCUM, ox.Literal(code.strip() or "1"))
            role = self.patterns.role(predicate)
            if role in (*_NUMBER_ROLES, HOLDS, UNCERTAINTY):
                holders = self.holders(own)
                contexts, properties = [own, *holders], self.properties([own, *holders])
            else:
                holders, contexts = [], []
                properties = [(ox.NamedNode(predicate), {})]
            meaning = self._meaning(contexts, properties, literal.datatype)
            if role == UNCERTAINTY:
                meaning = meaning._replace(is_difference=True)
            is_the_value = role in (VALUE, HOLDS) and len(statements) == 1 and VALUE not in roles
            units = [unit]
            if is_the_value and UNIT_IRI in roles:
                units += self._units(roles)[0]
                self._lenders.add(node)
            yield Measurement(
                node,
                roles if is_the_value else {},
                [value],
                units,
                meaning,
                holders,
                predicate=None if is_the_value else predicate,
            )

    def _without_value(self, node: Term) -> Iterator[Measurement]:
        """A unit on a predicate is that of its literals. Any other is checked by itself."""
        roles = self.roles(node)
        units, allows_any = self._units(roles)
        meaning = self.kinds.meaning((node,))
        for subject, value in self.data.using(node):
            if type(value) is ox.Literal and value.datatype.value != XSD.boolean:
                self._lenders.add(node)
                if subject in self.unread and self.unread[subject].predicate == iri_of(node):
                    del self.unread[subject]
                yield Measurement(
                    subject,
                    {},
                    [number(value)],
                    units,
                    meaning,
                    holders=[],
                    allows_any_unit=allows_any,
                    predicate=iri_of(node),
                )
        if node not in self._lenders:
            self._note(node, roles, self._lookalikes.beside_unit(roles.get(OTHER, ())))
            yield self._assemble(node, roles, [])
