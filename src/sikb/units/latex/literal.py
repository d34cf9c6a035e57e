r"""Spells LaTeX's own markup out as plain text: ``\mu\mathrm{m}\,s^{-1}`` as ``μm s^(-1)``."""

import re

from sikb.errors import UnitError
from sikb.model.unit import Notice, Unit
from sikb.units.latex.tokens import Token
from sikb.units.symbols import doubts
from sikb.units.symbols.lexicon import Lexicon
from sikb.units.symbols.parser import parse

_TIMES = " * "
_FONTS = r"\text \textrm \textnormal \mathrm \mathit \mbox \rm \ensuremath \left \right".split()
_SPACES = ["~", r"\,", r"\;", r"\:", "\\ ", r"\thinspace", r"\quad"]
_MARKUP = {
    **dict.fromkeys([*_FONTS, "{", "}", "$", r"\!"], ""),
    **dict.fromkeys(_SPACES, " "),
    **dict.fromkeys([".", r"\cdot", r"\times"], _TIMES),
    **dict.fromkeys([r"\mu", r"\upmu", r"\textmu"], "μ"),
    **dict.fromkeys([r"\Omega", r"\upOmega", r"\textohm"], "Ω"),
    **dict.fromkeys([r"\circ", r"\textdegree"], "°"),
    **{"\\" + character: character for character in "%_#&"},
    r"\AA": "Å",
    r"\sqrt": "√",
}
_LAST_WORD = re.compile(r"\w*$")
_TO_SUBSCRIPT = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_ONLY_DIGITS = re.compile(r"[0-9]+")


def is_unit_macro(token: str) -> bool:
    """Whether a token is a macro of siunitx's or the author's, and none of LaTeX's own."""
    return token[1:].isalpha() and token not in _MARKUP


class Spelling:
    """The plain text so far, and where in the original each of its characters came from."""

    def __init__(self, lexicon: Lexicon, original: str) -> None:
        self._lexicon = lexicon
        self._notices: list[Notice] = []
        self._original = original
        self._text = ""
        self._places: list[int] = []
        self._after_unit = False

    def add(self, text: str, token: Token) -> None:
        if self._after_unit and text[:1].isalpha():  # \metre s is no millisecond.
            text = _TIMES + text
        self._after_unit = self._after_unit and not text
        self._text += text
        self._places += [token.position] * len(text)

    def add_unit(self, symbol: str, token: Token) -> None:
        self.add(symbol, token)
        self._after_unit = True

    def add_markup(self, waiting: list[Token]) -> None:
        """Takes one piece of markup, or one character, from the end of the list."""
        token = waiting.pop()
        following = waiting[-1].text if waiting else ""
        if token.text == "^":
            raised = _argument(waiting)
            self.add(raised if raised.startswith("°") else f"^({raised})", token)
        elif token.text == "_":
            self._add_subscript(_argument(waiting), token)
        elif token.text == "." and self._text[-1:].isdigit() and following.isdigit():
            self.add(".", token)
        elif token.text == r"\text" and _ONLY_DIGITS.fullmatch(_argument(list(waiting))):
            self.add(f"({_argument(waiting)}^1)", token)  # A number that is a factor.
        elif token.text == r"\sqrt":
            self.add(f"√({_argument(waiting)})", token)
        else:
            self.add(_MARKUP.get(token.text, token.text), token)

    def _add_subscript(self, subscript: str, token: Token) -> None:
        """Part of a symbol in H_2O and cal_{th}, but of the quantity in g_{polymer}."""
        self._after_unit = False
        symbol = _LAST_WORD.findall(self._text)[0]
        spelling = doubts.with_qualifier(self._lexicon, symbol, subscript)
        if subscript.isdigit():
            self.add(subscript.translate(_TO_SUBSCRIPT), token)
        elif spelling:
            self.add(spelling.removeprefix(symbol), token)
        elif len(subscript) > 2:
            message = f"{subscript!r} describes the quantity, and was left out"
            cited = self._lexicon.cite(message, "unqualifiedUnit")
            self._notices.append(Notice("unqualifiedUnit", cited, token.position))
        else:
            self.add(f"_{subscript}", token)

    def read(self) -> Unit:
        """The unit, with the places of its notices in the original. Raises UnitError."""
        places = [*self._places, len(self._original)]
        try:
            unit = parse(self._lexicon, self._text)
        except UnitError as error:
            place = places[min(error.position, len(self._text))]
            raise UnitError(
                error.reason, self._original, place, error.rule, error.suggestions
            ) from None
        notices = [notice._replace(position=places[notice.position]) for notice in unit.notices]
        return Unit(unit.catalogue, unit.components, (*self._notices, *notices))


def _argument(waiting: list[Token]) -> str:
    """Takes one token or one group, and gives its plain text."""
    text, depth = "", 0
    while waiting:
        token = waiting.pop().text
        depth += (token == "{") - (token == "}")
        text += token if token == "." else _MARKUP.get(token, token)
        if depth <= 0 and token not in _FONTS:
            break
    return text
