"""The macros of LaTeX's package siunitx."""

from sikb.model.catalogue import Catalogue
from sikb.model.components import Components
from sikb.model.dimension import number
from sikb.model.notation import in_writing_order
from sikb.rdf.ns import SIKB

_LATEX = str.maketrans({"%": r"\%", "_": r"\_", "#": r"\#", "&": r"\&"})


def write(catalogue: Catalogue, components: Components) -> str:
    r"""The argument for siunitx's ``\unit``: ``\kilo\metre\per\hour``."""

    def macro(name: str) -> str:
        if name.isdigit():
            return rf"\text{{{name}}}"
        parts = [catalogue.named.get(name, "")]
        if name not in catalogue.named:
            prefix, unit = catalogue.prefixed[name]
            parts = [catalogue.prefixes[prefix], catalogue.named[unit]]
        macros = [catalogue.facts.text(iri, SIKB.siunitx) or "" for iri in parts]
        if all(macros):
            return "".join(macros)
        text = catalogue.symbols.readable(name)
        if not text.replace("°", "").isascii():  # LaTeX's text fonts have the degree sign.
            text = catalogue.symbols.readable(name, True)
        return rf"\text{{{text.translate(_LATEX)}}}"

    above, below = in_writing_order(catalogue, components)
    if any(macro(name).startswith(r"\text") for name, _ in components):
        # siunitx reads a unit literally once it holds anything but its own macros.
        signed = above + [(name, -exponent) for name, exponent in below]
        return ".".join(macro(n) + (f"^{{{e}}}" if e != 1 else "") for n, e in signed)
    powers = {1: "", 2: r"\squared", 3: r"\cubed"}
    return "".join(
        per + macro(name) + powers.get(exponent, rf"\tothe{{{number(exponent):g}}}")  # type: ignore[arg-type]
        for per, side in (("", above), (r"\per", below))
        for name, exponent in side
    )
