r"""Reads siunitx and D-SI.

A unit of macros alone is interpreted: ``\kilo\metre\per\hour``. Any other is literal, as in
siunitx: ``kg.m/s^2`` is spelt out as plain text, and read as that.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NoReturn

from sikb.errors import UnitError
from sikb.model import notation
from sikb.model.catalogue import Catalogue
from sikb.model.components import MAX_ROOT, Component, Components, canonical, checked, to_the
from sikb.model.exact import Power
from sikb.model.unit import Notice, Unit
from sikb.rdf.facts import kept
from sikb.rdf.ns import SIKB, local_name
from sikb.units.latex import literal, siunitx
from sikb.units.latex.tokens import Token, Wrapped, tokens, unwrap
from sikb.units.symbols import doubts
from sikb.units.symbols.lexicon import Lexicon
from sikb.units.symbols.parser import MAX_LENGTH, parse

_PER, _QUALIFIER = r"\per", r"\of"
_BEFORE = {r"\square": 2, r"\cubic": 3, r"\raiseto": None}
_AFTER = {r"\squared": 2, r"\cubed": 3, r"\tothe": None}
_DECORATIONS = {r"\highlight", r"\cancel"}
_WITH_ARGUMENT = frozenset({r"\raiseto", r"\tothe", _QUALIFIER, r"\highlight"})
_GRAMMAR = {_PER, _QUALIFIER, *_BEFORE, *_AFTER, *_DECORATIONS}
_ROUNDING = 1e-5  # siunitx has no fractions, so a third is 0.333333.


class _Macros:
    """The macros that a graph states, with the names of their units and prefixes."""

    def __init__(self, catalogue: Catalogue) -> None:
        facts, prefixes = catalogue.facts, set(catalogue.prefixes.values())
        self.prefixes: dict[str, str] = {}
        self.units: dict[str, str] = {}
        for predicate in (SIKB.siunitx, SIKB.dsi, SIKB.altMacro):
            for iri in facts.subjects(predicate):
                macros = facts.texts(iri, predicate)
                if iri in prefixes:
                    self.prefixes |= dict.fromkeys(macros, local_name(iri))
                else:
                    self.units |= dict.fromkeys(macros, catalogue.name(iri))
        self.of_dsi = {m for iri in facts.subjects(SIKB.dsi) for m in facts.texts(iri, SIKB.dsi)}


@kept
def _macros(catalogue: Catalogue) -> _Macros:
    return _Macros(catalogue)


def read(lexicon: Lexicon, text: str) -> Unit:
    """Raises UnitError."""
    if len(text) > MAX_LENGTH:
        raise UnitError(f"a unit is limited to {MAX_LENGTH} characters", text, 0, "limit")
    try:
        return _Reader(lexicon, text, unwrap(text)).whole()
    except ValueError as error:
        raise UnitError(str(error), text, 0, "limit") from None


class _Reader:
    def __init__(self, lexicon: Lexicon, text: str, wrapped: Wrapped) -> None:
        self.lexicon, self.catalogue = lexicon, lexicon.catalogue
        self.text, self.wrapped = text, wrapped
        self.macros = _macros(self.catalogue)
        self.tokens = tokens(text, wrapped.start, wrapped.end, _WITH_ARGUMENT)
        self.notices: list[Notice] = []

    def refuse(self, rule: str, reason: str, token: Token, options: Sequence[str] = ()) -> NoReturn:
        raise UnitError(self.lexicon.cite(reason, rule), self.text, token.position, rule, options)

    def notice(self, rule: str, message: str, token: Token) -> None:
        self.notices.append(Notice(rule, self.lexicon.cite(message, rule), token.position))

    def whole(self) -> Unit:
        whole = Token(self.text, 0)
        if self.wrapped.command in ("num", "ang") or not (self.tokens or self.wrapped.command):
            self.refuse("syntax", "no unit is written here", whole)
        if self.wrapped.number is not None:
            message = f"the number {self.wrapped.number} is no part of the unit, and was left out"
            self.notice("value", message, whole)
        solid = [token for token in self.tokens if not token.text.isspace()]
        if all(literal.is_unit_macro(token.text) for token in solid):
            components = self._interpreted(solid)
        else:
            components = self._literal()
        return Unit(self.catalogue, canonical(components), tuple(dict.fromkeys(self.notices)))

    def _interpreted(self, macros: list[Token]) -> Components:
        terms = list(self._terms(macros))
        as_siunitx, as_dsi, has_passed_per = [], [], False
        for components, after_per in terms:
            has_passed_per = has_passed_per or after_per
            as_siunitx += to_the(components, -1 if after_per else 1)
            as_dsi += to_the(components, -1 if has_passed_per else 1)
        one, other = canonical(as_siunitx), canonical(as_dsi)
        if one == other or self.wrapped.per_divides_all:
            return other
        pers = [macro for macro in macros if macro.text == _PER]
        if self.wrapped.per_divides_all is None and self._may_be_dsi(macros, pers):
            reason = r"\per divides by one unit in siunitx, and by all that follow it in D-SI"
            options = [siunitx.write(self.catalogue, reading) for reading in (one, other)]
            self.refuse("oneReading", reason, pers[0], options)
        symbol = notation.symbol(self.catalogue, other)
        message = rf"\per was read as dividing by one unit; for {symbol}, each needs its own \per"
        self.notice("oneReading", message, pers[0])
        return one

    def _may_be_dsi(self, macros: list[Token], pers: list[Token]) -> bool:
        known = self.macros.of_dsi | {_PER, r"\tothe"}
        has_one_bar = len(pers) == 1 and macros[0].text != _PER
        return has_one_bar and all(macro.text in known for macro in macros)

    def _terms(self, macros: list[Token]) -> Iterator[tuple[list[Component], bool]]:
        r"""Each unit with its powers, and whether \per stands before it."""
        waiting = [macro for macro in reversed(macros) if macro.text not in _DECORATIONS]
        while waiting:
            after_per, exponent = False, Fraction(1)
            while waiting and (waiting[-1].text in _BEFORE or waiting[-1].text == _PER):
                macro = waiting.pop()
                if macro.text != _PER:
                    exponent *= self._power(macro)
                elif after_per:
                    self.refuse("syntax", r"one \per follows another", macro)
                else:
                    after_per = True
            if not waiting:
                self.refuse("syntax", f"a unit must follow {macro.text}", macro)
            components = self._prefixed_unit(waiting)
            while waiting and (waiting[-1].text in _AFTER or waiting[-1].text == _QUALIFIER):
                macro = waiting.pop()
                if macro.text == _QUALIFIER:
                    self._leave_out_qualifier(components, macro)
                else:
                    exponent *= self._power(macro)
            yield to_the(components, exponent), after_per

    def _power(self, macro: Token) -> Power:
        fixed = (_BEFORE | _AFTER)[macro.text]
        if fixed:
            return fixed
        written = (macro.argument or "").replace("_", "/").replace(",", ".").replace(" ", "")
        try:
            stated = Fraction(written if "e" not in written.lower() else "")
        except (ValueError, ZeroDivisionError):
            self.refuse("syntax", f"{macro.argument!r} is not an exponent", macro)
        nearest = stated.limit_denominator(MAX_ROOT)
        return checked(nearest if abs(nearest - stated) < _ROUNDING else stated)

    def _prefixed_unit(self, waiting: list[Token]) -> list[Component]:
        """Takes a unit, with its prefix if it has one, from the end of the list."""
        first = waiting.pop()
        prefix = self.macros.prefixes.get(first.text)
        if prefix is None:
            return self._unit(first)
        if not waiting or waiting[-1].text in _GRAMMAR:
            self.refuse("prefixNeedsUnit", f"the prefix {prefix} needs a unit", first)
        if waiting[-1].text in self.macros.prefixes:
            self.refuse("onePrefix", "a unit takes one prefix, not two", first)
        second = waiting.pop()
        (name, exponent), *others = self._unit(second) or [("", 1)]
        if exponent != 1 or prefix + name not in self.catalogue:
            return self._read_as_text(prefix + second.text[1:], first)
        return [(prefix + name, 1), *others]

    def _unit(self, macro: Token) -> list[Component]:
        if macro.text in _GRAMMAR:
            self.refuse("syntax", f"a unit is expected here, not {macro.text}", macro)
        if macro.text in self.macros.units:
            return list(canonical([(self.macros.units[macro.text], 1)]))
        # An abbreviation such as \kWh, or a macro of the author's such as \torr.
        return self._read_as_text(macro.text[1:], macro)

    def _read_as_text(self, word: str, macro: Token) -> list[Component]:
        try:
            unit = parse(self.lexicon, word)
        except UnitError as error:
            raise UnitError(error.reason, self.text, macro.position, error.rule) from None
        rivals = [notice for notice in unit.notices if notice.rule == "oneReading"]
        self.notices += [notice._replace(position=macro.position) for notice in rivals]
        return notation.in_one_line(self.catalogue, unit.components)

    def _leave_out_qualifier(self, components: list[Component], macro: Token) -> None:
        r"""\kilogram\of{metal} is the kilogram, but \milli\metre\of{Hg} is no millimetre."""
        symbol = notation.symbol(self.catalogue, canonical(components))
        spelling = doubts.with_qualifier(self.lexicon, symbol, macro.argument or "")
        if spelling:
            reason = f"with this qualifier the {symbol} may be another unit"
            self.refuse("oneReading", reason, macro, [spelling])
        message = f"{macro.argument!r} describes the quantity, and was left out"
        self.notice("unqualifiedUnit", message, macro)

    def _literal(self) -> Components:
        spelt = literal.Spelling(self.lexicon, self.text)
        waiting = self.tokens[::-1]
        while waiting:
            token = waiting[-1]
            if token.text in _GRAMMAR:
                reason = f"{token.text} works only where the whole unit is written in macros"
                self.refuse("syntax", reason, token)
            if not literal.is_unit_macro(token.text):
                spelt.add_markup(waiting)
            elif self._is_prefix_of_letters(waiting):
                prefix = self.catalogue.prefixes[self.macros.prefixes[waiting.pop().text]]
                spelt.add(self.catalogue.facts.text(prefix, SIKB.symbol) or "", token)
            else:
                spelt.add_unit(self._symbol(self._prefixed_unit(waiting)), token)
        unit = spelt.read()
        self.notices += unit.notices
        return unit.components

    def _is_prefix_of_letters(self, waiting: list[Token]) -> bool:
        r"""As in \micro m and \kilo\text{Da}."""
        following = waiting[-2].text if len(waiting) > 1 else ""
        return waiting[-1].text in self.macros.prefixes and not literal.is_unit_macro(following)

    def _symbol(self, components: list[Component]) -> str:
        symbol = notation.symbol(self.catalogue, canonical(components))
        return f"({symbol})" if len(components) > 1 else symbol
