"""Writes a unit's terms as a symbol."""

from collections.abc import Iterable

from sikb.model.catalogue import NEVER_IMPLIED, Catalogue
from sikb.model.components import Component, Components, to_name, to_the, unit_iri
from sikb.model.typography import raised
from sikb.rdf.facts import kept
from sikb.rdf.ns import SIKB, local_name


@kept
def _rank(catalogue: Catalogue, name: str) -> int:
    exponents = zip(catalogue.base_units, catalogue.atom(name).vector, strict=True)
    bases = [(base_unit, exponent) for base_unit, exponent in exponents if exponent]
    if not bases:
        return len(catalogue.base_units) + 1
    base_unit, exponent = bases[0]
    if len(bases) > 1 or exponent < 0:
        return 0
    return int(catalogue.facts.text(unit_iri(base_unit), SIKB.writingOrder) or 0)


def in_writing_order(
    catalogue: Catalogue, components: Components
) -> tuple[list[Component], list[Component]]:
    """The terms above and below the line, all with positive exponents, as custom orders them.

    Numbers lead, then units of derived quantities, those of base quantities, and those of
    dimension one: N m, kW h, W/(m² sr).
    """
    ordered = sorted(components, key=lambda c: -1 if c[0].isdigit() else _rank(catalogue, c[0]))
    above = [(name, exponent) for name, exponent in ordered if exponent > 0]
    return above, [(name, -exponent) for name, exponent in ordered if exponent < 0]


def in_one_line(catalogue: Catalogue, components: Components) -> list[Component]:
    """In the same order, but with negative exponents in place of the line."""
    above, below = in_writing_order(catalogue, components)
    return above + to_the(below, -1)


def spaced(catalogue: Catalogue, components: Iterable[Component]) -> str:
    """The symbols in the order given, with no solidus: m s⁻¹."""
    readable = catalogue.symbols.readable
    return " ".join(raised(readable(name), exponent) for name, exponent in components)


def symbol(catalogue: Catalogue, components: Components, ascii_only: bool = False) -> str:
    """A symbol that is read back as the same unit: km/h, J/(kg K), s⁻¹."""

    def written(side: list[Component], sign: int = 1) -> list[str]:
        readable = catalogue.symbols.readable
        return [
            n if n.isdigit() else raised(readable(n, ascii_only), e * sign, ascii_only)
            for n, e in side
        ]

    above, below = in_writing_order(catalogue, components)
    tops, bottoms = written(above), written(below)
    counted = bool(bottoms) and bottoms[0].isdigit()
    if tops and tops[0].isdigit():
        decimal = _decimal(tops[0], bottoms[0]) if counted and len(bottoms) > 1 else None
        if decimal:
            tops, bottoms = tops[1:], [decimal, *bottoms[1:]]
        else:
            tops = _with_number(tops[0], tops[1:], ascii_only)
    if not tops and not counted:
        tops, bottoms = written(below, -1), []

    def joined(times: str, over: str) -> str:
        top, bottom = times.join(tops) or "1", times.join(bottoms)
        if len(bottoms) > 1 or counted:
            return f"{top}{over}({bottom})"
        return f"{top}{over}{bottom}" if bottom else top

    text = joined(" ", "/")
    symbols = catalogue.symbols
    if len(components) > 1 and (
        any(part.rpartition(" ")[2] in symbols.prepositions for part in tops[:-1])
        or symbols.misleads(text, tops + bottoms, to_name(components))
    ):
        return joined(" * " if ascii_only else " · ", " / ")
    return text


def is_power_of_ten(digits: str) -> bool:
    return digits.rstrip("0") == "1"


def _decimal(above: str, below: str) -> str | None:
    """The divisor 1.73, for 100 above the line and 173 below it."""
    places = len(above) - 1
    if is_power_of_ten(above) and len(below) > places and not below.endswith("0"):
        return f"{below[:-places]}.{below[-places:]}"
    return None


def _with_number(digits: str, units: list[str], ascii_only: bool) -> list[str]:
    """A number above the line, so written that nobody takes it for a value: 10³ m, 24 × h."""
    if is_power_of_ten(digits) and digits != "10":
        return [raised("10", len(digits) - 1, ascii_only), *units]
    if digits == "10" or not units:
        return [f"{digits}^1", *units]
    return [f"{digits} {'*' if ascii_only else '×'} {units[0]}", *units[1:]]


def base_expression(catalogue: Catalogue, components: Components) -> str:
    """In base units, as the Brochure's tables print it: kg m² s⁻³ A⁻¹, A s m⁻³, cd sr m⁻²."""

    def place(name: str, predicate: str) -> int:
        return int(catalogue.facts.text(unit_iri(name), predicate) or len(catalogue.base_units))

    bases = [
        (n, e) for n, e in zip(catalogue.base_units, catalogue.vector(components), strict=True) if e
    ]
    if not bases:
        return "1"
    bases += [
        (local_name(iri), exponent)
        for (trait, iri), exponent in catalogue.traits(components).items()
        if trait == NEVER_IMPLIED and exponent > 0
    ]
    if any(place(name, SIKB.baseOrder) == 1 for name, _ in bases):
        bases.sort(key=lambda component: place(component[0], SIKB.baseOrder))
    else:
        bases.sort(key=lambda component: (component[1] < 0, place(component[0], SIKB.writingOrder)))
    return spaced(catalogue, bases)
