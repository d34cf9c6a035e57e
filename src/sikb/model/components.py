"""A unit as a product of powers, with its name and its IRI.

The name lists the terms above the line and then those below it, each group in alphabetical order:
``kilometre.hour-1``, ``gram.100-1.millilitre-1``, ``nanovolt.hertz-1_2``. That order needs nothing
from the graph, so no later edit can change an IRI.

A unit that a user adds is named by its IRI in angle brackets, after any prefix: ``milli<…/drop>``.
A product that holds one has its IRI in that user's namespace: ``…/millidrop.minute-1``.
"""

import re
from collections.abc import Iterable
from fractions import Fraction

from sikb.model.exact import Power, power
from sikb.rdf.ns import UNIT, local_name

Component = tuple[str, Power]
"""The name of a named or prefixed unit, or the digits of a number, with its exponent."""
Components = tuple[Component, ...]

NO_COMPONENTS = "one"
MAX_COMPONENTS = 12
MAX_EXPONENT = 24
MAX_ROOT = 6
MAX_NUMBER = 10**30

_COMPONENT = re.compile(
    r"([A-Za-z]*<[^>]+>|[A-Za-z]+)(-?[1-9][0-9]?(?:_[1-9][0-9]?)?)?|([1-9][0-9]{0,30})(-1)?"
)
_DOT = re.compile(r"\.(?![^<]*>)")  # Not one inside an IRI.


def canonical(components: Iterable[Component]) -> Components:
    """Merges like terms on the same side of the line, and sorts. Raises ValueError past a limit."""
    above: dict[str, Power] = {}
    below: dict[str, Power] = {}
    numbers = [1, 1]
    for name, exponent in components:
        if name.isdigit():
            if exponent.denominator != 1:
                raise ValueError("a number in a unit takes whole exponents only")
            numbers[exponent < 0] *= int(name) ** abs(exponent.numerator)
        elif name != NO_COMPONENTS:
            side = below if exponent < 0 else above
            side[name] = checked(side.get(name, 0) + exponent)
    if numbers != [1, 1]:
        if max(numbers) > MAX_NUMBER:
            raise ValueError("a number in a unit is limited to 10^30")
        for side, number, exponent in ((above, numbers[0], 1), (below, numbers[1], -1)):
            if number != 1:
                side[str(number)] = exponent
    if len(above) + len(below) > MAX_COMPONENTS:
        raise ValueError(f"a unit is limited to {MAX_COMPONENTS} terms")
    return (*sorted(above.items()), *sorted(below.items()))


def checked(exponent: Power) -> Power:
    """The exponent, if it is within the limits."""
    if not (
        exponent and -MAX_EXPONENT <= exponent <= MAX_EXPONENT and exponent.denominator <= MAX_ROOT
    ):
        raise ValueError(
            f"an exponent lies between -{MAX_EXPONENT} and {MAX_EXPONENT}, is not zero, "
            f"and has a denominator of at most {MAX_ROOT}"
        )
    return exponent if type(exponent) is int else power(exponent)


def to_the(components: Iterable[Component], exponent: Power) -> list[Component]:
    return [(name, power(own * exponent)) for name, own in components]


def exponent_name(exponent: Power) -> str:
    return str(exponent).replace("/", "_")


def exponent_from_name(text: str) -> Power:
    return power(Fraction(text.replace("_", "/"))) if "_" in text else int(text)


def to_name(components: Components) -> str:
    return ".".join([n if e == 1 else n + exponent_name(e) for n, e in components]) or NO_COMPONENTS


def from_name(name: str) -> Components:
    """The components that a name lists, in any order. Raises ValueError for a malformed name."""
    components: list[Component] = []
    for part in _DOT.split(name, 2 * MAX_COMPONENTS):
        match = _COMPONENT.fullmatch(part)
        if not match:
            raise ValueError(f"{part[:40]!r} is not a name followed by an exponent")
        components.append((match[1] or match[3], exponent_from_name(match[2] or match[4] or "1")))
    return canonical(components)


def is_added(name: str) -> bool:
    """Whether the name is that of a user's unit, or of a product with one."""
    return "<" in name


def split_added(name: str) -> tuple[str, str]:
    """The namespace and the local name of a user's named or prefixed unit."""
    prefix, _, iri = name.removesuffix(">").partition("<")
    local = local_name(iri)
    return iri.removesuffix(local), prefix + local


def unit_iri(name: str) -> str:
    """The IRI for the name of any unit."""
    if not is_added(name):
        return UNIT + name
    components = from_name(name)
    home = min(split_added(part)[0] for part, _ in components if is_added(part))
    if len(components) == 1 and components[0][1] == 1:
        return "".join(split_added(components[0][0]))
    return home + to_name(tuple((_spelt(part, home), power) for part, power in components))


def _spelt(name: str, home: str) -> str:
    """A user's unit inside a product's IRI: its local name, or else its IRI in brackets."""
    from urllib.parse import quote

    if not is_added(name):
        return name
    namespace, local = split_added(name)
    if namespace == home and local.isascii() and local.isalpha():
        return local
    return "(" + quote(namespace + local, safe="").replace(".", "%2E") + ")"
