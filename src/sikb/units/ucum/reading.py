"""Reads case-sensitive codes of the Unified Code for Units of Measure (UCUM), strictly."""

import re
from typing import NamedTuple, NoReturn

from sikb.errors import UnitError
from sikb.model.catalogue import Catalogue
from sikb.model.components import MAX_EXPONENT, MAX_NUMBER, Component, Components, canonical, to_the
from sikb.model.unit import Notice, Unit
from sikb.rdf.facts import kept
from sikb.rdf.ns import SIKB, local_name
from sikb.units.symbols.parser import MAX_LENGTH, MAX_NESTING
from sikb.units.ucum import writing as ucum

# All that may stand between two operators: a symbol with its exponent, or a number.
_WORD = re.compile(r"""(?:\[[^][]*\]|[^]["(){}./=])+""")
_POWER = re.compile(r"(?:([0-9]+)$|(10)[*^]|((?:\[[^]]*\]|[^]+[-])+?))([+-]?[0-9]+)?")
_ANNOTATION = re.compile(r"\{[^{}]*\}")
_SPELLINGS = (SIKB.symbol, SIKB.altSymbol, SIKB.asciiSymbol, SIKB.informalSymbol)
_FOREIGN = re.compile(r"[^!-~]")


class Piece(NamedTuple):
    """A symbol, or the digits of a number, with the exponent that it has in the whole code."""

    symbol: str
    exponent: int
    position: int


class Syntax:
    """UCUM's grammar (§§3 to 10), which needs no table of symbols. Raises UnitError."""

    def __init__(self, text: str) -> None:
        self._text, self._position = text, 0
        self.pieces: list[Piece] = []
        self.notices: list[Notice] = []
        if len(text) > MAX_LENGTH:
            raise UnitError(f"a unit is limited to {MAX_LENGTH} characters", text, 0, "limit")
        if foreign := _FOREIGN.search(text):
            self._position = foreign.start()
            self._refuse("a UCUM code holds only ASCII characters, and no spaces")
        # A leading solidus inverts only what follows it directly (§7).
        self._term(1, 0, -1 if self._take("/") else 1)
        if self._position < len(text):
            self._refuse("UCUM needs . or / here, or the end of the code")

    def _refuse(self, reason: str, rule: str = "syntax") -> NoReturn:
        raise UnitError(reason, self._text, self._position, rule)

    def _take(self, character: str) -> bool:
        found = self._text.startswith(character, self._position)
        self._position += found
        return found

    def _term(self, sign: int, depth: int, first_sign: int = 1) -> None:
        self._component(sign * first_sign, depth)
        while self._text.startswith(("/", "."), self._position):
            divides = self._text[self._position] == "/"
            self._position += 1
            self._component(-sign if divides else sign, depth)

    def _component(self, sign: int, depth: int) -> None:
        start = self._position
        if self._take("("):
            if depth == MAX_NESTING:
                self._refuse(f"a unit is limited to {MAX_NESTING} levels of brackets", "limit")
            self._term(sign, depth + 1)
            if not self._take(")"):
                self._refuse("a closing bracket is missing")
        elif word := _WORD.match(self._text, start):
            if not (power := _POWER.fullmatch(word[0])):
                self._refuse(f"{word[0]!r} is not a symbol followed by a whole exponent")
            symbol = power[1] or power[2] or power[3]
            if power[3] and symbol.isdigit():
                self._refuse("a number takes no exponent; a power of ten is written 10*3")
            self.pieces.append(Piece(symbol, sign * int(power[4] or 1), start))
            self._position = word.end()
        if annotation := _ANNOTATION.match(self._text, self._position):
            message = f"{annotation[0]} is left out: an annotation has no meaning in UCUM"
            self.notices.append(Notice("annotation", message, self._position))
            self._position = annotation.end()
        elif self._text.startswith(("{", "["), self._position):
            self._refuse("this bracket is not closed, or holds another")
        elif self._position == start:
            self._refuse("a unit is missing")


class _Symbols:
    """The codes that a graph states."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        facts = catalogue.facts
        self._prefixes: dict[str, str] = {}
        self._atoms: dict[str, str] = {}
        prefixes = set(catalogue.prefixes.values())
        for predicate in (SIKB.ucumCode, SIKB.altUcumCode):
            for iri in facts.subjects(predicate):
                table = self._prefixes if iri in prefixes else self._atoms
                table |= dict.fromkeys(facts.texts(iri, predicate), iri)
        self._everyday: dict[str, list[str]] = {}
        for iri in dict.fromkeys(self._atoms.values()):
            spellings = {text for p in _SPELLINGS for text in facts.texts(iri, p)}
            for spelling in spellings - self._atoms.keys():
                self._everyday.setdefault(spelling, []).extend(facts.texts(iri, SIKB.ucumCode))

    def respelt(self, piece: Piece, text: str) -> list[str]:
        """The text with an everyday symbol, such as ``ft`` or ``degC``, replaced by its code."""
        symbol, _, start = piece
        before, after = text[:start], text[start + len(symbol) :]
        return [before + code + after for code in self._everyday.get(symbol, [])]

    def components(self, symbol: str) -> Components | None:
        """A prefix that our unit does not take becomes a number: ``dt`` is t/10."""
        catalogue = self._catalogue
        if symbol in self._atoms:
            return catalogue.components(self._atoms[symbol])
        for cut in (2, 1):  # The longest prefix comes first (§4).
            prefix, atom = self._prefixes.get(symbol[:cut]), self._atoms.get(symbol[cut:])
            if prefix and atom and catalogue.facts.flag(atom, SIKB.ucumMetric):
                return ucum.with_prefix(catalogue, local_name(prefix), catalogue.components(atom))
        return None


@kept
def _symbols(catalogue: Catalogue) -> _Symbols:
    return _Symbols(catalogue)


def read(catalogue: Catalogue, text: str) -> Unit:
    """The unit that a code stands for. Raises UnitError."""
    syntax, symbols = Syntax(text), _symbols(catalogue)
    notices = list(syntax.notices)
    components: list[Component] = []
    special = None
    for piece in syntax.pieces:
        found = _components(symbols, piece, text)
        if rivals := symbols.respelt(piece, text):  # To UCUM, ft is a femtotonne.
            message = f"{piece.symbol} has a prefix in UCUM. Did you mean {rivals[0]}?"
            notices.append(Notice("oneReading", message, piece.position))
        if any(ucum.is_special(catalogue, name) for name, _ in found):
            special = piece
        components += found
    components = [component for component in components if component[0] != "1"]
    try:
        unit = Unit(catalogue, canonical(t for t in components if t[1]), tuple(notices))
    except ValueError as error:
        raise UnitError(str(error), text, 0, "limit") from None
    if special and not (len(components) == 1 and components[0][1] == 1):
        reason = f"{special.symbol} is on no ratio scale, and is read only on its own"
        interval = ucum.code(catalogue, unit.components)
        raise UnitError(reason, text, special.position, "syntax", [interval] if interval else [])
    return unit


def _components(symbols: _Symbols, piece: Piece, text: str) -> list[Component]:
    symbol, exponent, position = piece
    if symbol.isdigit():
        if not 0 < int(symbol) <= MAX_NUMBER or abs(exponent) > len(str(MAX_NUMBER)):
            raise UnitError("a number in a unit lies between 1 and 10^30", text, position, "limit")
        return [(str(int(symbol)), exponent)]
    found = symbols.components(symbol)
    if found is None:
        reason = f"{symbol!r} is not the UCUM code of a unit that sikb knows"
        raise UnitError(reason, text, position, "knownSymbol", symbols.respelt(piece, text))
    if abs(exponent) > MAX_EXPONENT:
        reason = f"an exponent lies between -{MAX_EXPONENT} and {MAX_EXPONENT}"
        raise UnitError(reason, text, position, "limit")
    return to_the(found, exponent)
