"""The BIPM's notation as HTML: AsciiDoc with AsciiMath in decisions, and TeX in definitions.

The few constructs that it uses become markup. Anything else stays as it is written, and all of it
is escaped.
"""

import re

from markupsafe import Markup, escape

_SIGNS = {
    "Delta": "Δ", "nu": "ν", "mu": "μ", "pi": "π", "lambda": "λ", "alpha": "α", "sigma": "σ",
    "varepsilon": "ε", "epsilon": "ε", "Omega": "Ω", "omega": "ω", "times": "×", "xx": "×",
    "approx": "≈", "circ": "°", "+-": "±", "*": "·", "~~": "≈", "-": "−",
}  # fmt: skip
_TOKEN = re.compile(r'"[^"]*"|\\[A-Za-z]+|\\.|\+-|~~|[A-Za-z]+|.', re.DOTALL)
_FORMULA = re.compile(r"stem:\[([^\]]*)\]|\$([^$]+)\$")
_CLOSING = {"{": "}", "(": ")"}
_MAX_DEPTH = 20
_INLINE = (
    (re.compile(r"https?://[^\s\[]{1,400}\[([^\]\n]{1,400})\]"), r"\1"),  # a link, to its text
    (re.compile(r" \+$|\{empty\}", re.MULTILINE), ""),  # hints on line breaks
    (re.compile(r"(?<!\S)(?:\.?\d{1,2}\+|\.?&[lg]t;)\|"), "|"),  # a cell's span or alignment
    (re.compile(r"~([^~\s<>]+)~"), r"<sub>\1</sub>"),
    (re.compile(r"\^([^^\s<>]+)\^"), r"<sup>\1</sup>"),
    (re.compile(r"(?<![\w*])\*([^*\s<>][^*\n<>]*)\*(?![\w*])"), r"<b>\1</b>"),
    (re.compile(r"(?<!\w)_([^_\n<>]+)_(?![^\W_])"), r"<i>\1</i>"),
    (re.compile(r"^(?:\[(?:type|width|cols|start)=.*\]|\|===)\n?", re.MULTILINE), ""),
    (re.compile(r"\[\[\w+\]\]|&lt;/?(?:up|span)\b.{0,60}?&gt;"), ""),
    (re.compile(r"^\* \* \*$", re.MULTILINE), "⁂"),
    (re.compile(r"^([*.]{1,4}) (?=\S)", re.MULTILINE), "• "),
)


def markup(text: str) -> Markup:
    formulas: list[str] = []

    def set_aside(match: re.Match[str]) -> str:
        source = match[1].replace('\\"', '"') if match[1] is not None else match[2]
        formulas.append(_formula(_TOKEN.findall(source)[::-1], "", False, 0).strip())
        return "\0"

    html = str(escape(_FORMULA.sub(set_aside, text.replace("\0", "").strip())))
    for pattern, replacement in _INLINE:
        html = pattern.sub(replacement, html)
    return Markup(re.sub("\0", lambda _: formulas.pop(0), html))


def _formula(tokens: list[str], closing: str, roman: bool, depth: int) -> str:
    """Consumes tokens, from the end of the list, up to the closing one."""

    def argument(roman: bool) -> str:
        if not tokens or depth > _MAX_DEPTH:
            return ""
        if tokens[-1] in _CLOSING:
            return _formula(tokens, _CLOSING[tokens.pop()], roman, depth + 1)
        return _formula([tokens.pop()], "", roman, depth + 1)

    html = ""
    while tokens and (token := tokens.pop()) != closing:
        name = token.removeprefix("\\")
        if token in ("^", "_"):
            element = "sup" if token == "^" else "sub"
            html += f"<{element}>{argument(roman)}</{element}>"
        elif token in _CLOSING and depth <= _MAX_DEPTH:
            inner = _formula(tokens, _CLOSING[token], roman, depth + 1)
            html += inner if token == "{" else f"({inner})"
        elif token == r"\rm":
            html += argument(True)
        elif token == r"\frac":
            html += f"({argument(roman)})/({argument(roman)})"
        elif token in (r"\:", r"\,", "\\ ", r"\quad"):
            html += "\N{NARROW NO-BREAK SPACE}"
        elif name in _SIGNS:
            html += _SIGNS[name]
        elif len(token) > 1 and token[0] == '"':
            html += str(escape(token[1:-1]))
        elif name not in ("left", "right", "sf", "mathcal"):
            html += f"<i>{token}</i>" if token.isalpha() and not roman else str(escape(token))
    return html
