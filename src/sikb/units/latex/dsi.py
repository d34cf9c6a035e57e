"""Writes the unit strings of D-SI, the notation of digital calibration certificates."""

from sikb.model.catalogue import Catalogue
from sikb.model.components import NO_COMPONENTS, Components, exponent_name
from sikb.model.exact import Power
from sikb.model.notation import in_one_line
from sikb.rdf.ns import SIKB


def write(catalogue: Catalogue, components: Components) -> str | None:
    r"""``\kilo\metre\hour\tothe{-1}``. None where D-SI cannot say the same.

    It holds no ``\per``, which D-SI and siunitx read differently.
    """
    written = []
    for name, exponent in in_one_line(catalogue, components or ((NO_COMPONENTS, 1),)):
        identifier = _identifier(catalogue, name)
        if identifier is None or (exponent != 1 and _is_number(catalogue, name)):
            return None
        written.append(identifier + _power(exponent))
    return "".join(written)


def _identifier(catalogue: Catalogue, name: str) -> str | None:
    if name in catalogue.named:
        return catalogue.facts.text(catalogue.named[name], SIKB.dsi)
    if name.isdigit() or catalogue.atom(name).offset:  # The degree Celsius takes no prefix there.
        return None
    prefix, unit = catalogue.prefixed[name]
    head = catalogue.facts.text(catalogue.prefixes[prefix], SIKB.dsi)
    tail = _identifier(catalogue, unit)
    return head + tail if head and tail else None


def _is_number(catalogue: Catalogue, name: str) -> bool:
    """D-SI gives no exponent to per cent and its like."""
    atom = catalogue.atom(name)
    return not (any(atom.vector) or atom.traits)


def _power(exponent: Power) -> str:
    if exponent == 1:
        return ""
    written = float(exponent) if exponent.denominator == 2 else exponent_name(exponent)
    return rf"\tothe{{{written}}}"
