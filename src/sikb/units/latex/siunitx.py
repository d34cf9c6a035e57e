"""The macros of LaTeX's package siunitx."""

from sikb.model.catalogue import Catalogue
from sikb.model.components import Components
from sikb.model.dimension import number
from sikb.model.exact import Power
from sikb.model.notation import in_one_line
from sikb.rdf.ns import SIKB

_LATEX = str.maketrans({"%": r"\%", "_": r"\_", "#": r"\#", "&": r"\&"})
_POWERS: dict[Power, str] = {1: "", 2: r"\squared", 3: r"\cubed"}


def write(catalogue: Catalogue, components: Components) -> str:
    r"""The argument for siunitx's ``\unit``: ``\kilo\metre\per\hour``."""
    powers = [(_macro(catalogue, name), e) for name, e in in_one_line(catalogue, components)]
    if any(macro.startswith(r"\text") for macro, _ in powers):
        # siunitx reads a unit literally once it holds anything but its own macros.
        return ".".join(macro + (f"^{{{e}}}" if e != 1 else "") for macro, e in powers)
    return "".join(_raised(macro, exponent) for macro, exponent in powers)


def _raised(macro: str, exponent: Power) -> str:
    if exponent < 0:
        return r"\per" + _raised(macro, -exponent)
    return macro + _POWERS.get(exponent, rf"\tothe{{{number(exponent):g}}}")


def _macro(catalogue: Catalogue, name: str) -> str:
    if name.isdigit():
        return rf"\text{{{name}}}"
    if name in catalogue.named:
        parts = [catalogue.named[name]]
    else:
        prefix, unit = catalogue.prefixed[name]
        parts = [catalogue.prefixes[prefix], catalogue.named[unit]]
    macros = [catalogue.facts.text(iri, SIKB.siunitx) or "" for iri in parts]
    if all(macros):
        return "".join(macros)
    text = catalogue.symbols.readable(name)
    if not text.replace("°", "").isascii():  # LaTeX's text fonts have the degree sign.
        text = catalogue.symbols.readable(name, ascii_only=True)
    return rf"\text{{{text.translate(_LATEX)}}}"
