"""A unit of any form."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from math import hypot, isfinite, log2, pi
from numbers import Real
from typing import Any, NamedTuple

from sikb.errors import UnitError
from sikb.model import naming, notation
from sikb.model.catalogue import ARBITRARY, INEXACT, SI, Catalogue, Origin
from sikb.model.components import MAX_ROOT, Components, canonical, to_name, to_the, unit_iri
from sikb.model.dimension import Vector
from sikb.model.exact import ONE, Exact, Power
from sikb.rdf.ns import SIKB
from sikb.results import html_fields, record

_UNITS_KEPT = 20_000
_MAX_FACTOR_BITS = 990  # Keeps a factor, and its reciprocal, within the range of a double.


@record
class Notice(NamedTuple):
    """A remark on something that was read all the same. ``position`` is an index into the text."""

    rule: str
    message: str
    position: int = 0

    def __str__(self) -> str:
        return self.message


class Unit:
    """A named, prefixed or compound unit. Units are equal when their IRIs are.

    A value in the coherent SI unit is ``number * factor + offset``. Units multiply, divide and
    take powers as their symbols do: ``km / h`` is km/h, and ``m / m`` is the ratio m/m.
    """

    def __init__(
        self, catalogue: Catalogue, components: Components, notices: tuple[Notice, ...] = ()
    ) -> None:
        """Raises ValueError if the factor is beyond the range of a double."""
        self.catalogue = catalogue
        self.components = components
        self.notices = notices
        self._product = above, below, rest = catalogue.product(components)
        bits: float = above.bit_length() - below.bit_length()
        if rest is not ONE:
            top, bottom = rest.ratio.as_integer_ratio()
            bits += (log2(top) - log2(bottom)) / rest.root + log2(pi) * rest.pi
        if abs(bits) > _MAX_FACTOR_BITS:
            raise ValueError("a unit's factor is limited to between about 1e-298 and 1e298")

    @classmethod
    def from_iri(cls, catalogue: Catalogue, iri: str) -> Unit:
        """Raises ValueError if the IRI names no unit."""
        known = catalogue.units
        found: Unit | None = known.get(iri)
        if found is None:
            if len(known) >= _UNITS_KEPT:
                known.clear()
            found = known[iri] = cls(catalogue, catalogue.components(iri))
        return found

    @cached_property
    def iri(self) -> str:
        """The lasting IRI, which is the same however the unit was written."""
        return unit_iri(to_name(self.components))

    @cached_property
    def symbol(self) -> str:
        """The proper symbol, such as ``W/(m² K)``."""
        return notation.symbol(self.catalogue, self.components)

    @property
    def ascii(self) -> str:
        """The symbol in ASCII, such as ``W/(m^2 K)``."""
        return notation.symbol(self.catalogue, self.components, ascii_only=True)

    @property
    def siunitx(self) -> str:
        r"""The argument for ``\unit`` in LaTeX's siunitx."""
        return str(self._written("siunitx"))

    @property
    def dsi(self) -> str | None:
        r"""The unit in D-SI, such as ``\metre\second\tothe{-1}``, if D-SI can say it."""
        written: str | None = self._written("dsi")
        return written

    @property
    def ucum(self) -> str | None:
        """The case-sensitive UCUM code, if there is one."""
        code: str | None = self._written("ucum")
        return code

    def to_pint(self, registry: Any = None) -> Any:
        """The same unit in a registry of Pint's, by default the application's.

        Raises UnitError if Pint has no unit of that name and size, and InputError without Pint.
        """
        return self._written("pint", registry)

    def name(self, lang: str = "en") -> str:
        """The name in a language, or in English where there is none in that."""
        return naming.name(self.catalogue, self.components, lang)

    @property
    def factor(self) -> float | None:
        """The nearest double. None for a logarithmic or an arbitrary unit."""
        if not self.has_factor:
            return None
        above, below, rest = self._product
        return above / below if rest is ONE else float(self.scale)

    @property
    def exact_factor(self) -> str | None:
        """Text such as ``5/18`` or ``pi/180``. None if measured, rounded or lacking."""
        return str(self.scale) if self.has_factor and not self.trait(INEXACT) else None

    @property
    def uncertainty(self) -> float | None:
        """The standard uncertainty of a measured factor."""
        relative = relative_uncertainty(self.catalogue, self.trait(INEXACT))
        return relative * float(self.scale) if relative else None

    @property
    def offset(self) -> float:
        """The unit's zero in the coherent SI unit: 273.15 for °C."""
        return float(self.exact_offset)

    @property
    def dimension(self) -> dict[str, int | float]:
        """Exponents by the symbols T, L, M, I, Θ, N and J, with zeros left out."""
        return self.catalogue.dimensions.exponents(self.vector)

    @property
    def logarithmic(self) -> bool:
        """Whether the unit is that of a level, as the decibel is."""
        return any(self.catalogue.is_logarithmic(name) for name, _ in self.components)

    @property
    def arbitrary(self) -> bool:
        """Whether it holds a unit that only a procedure defines, as IU/L and NTU do."""
        return bool(self.trait(ARBITRARY))

    @cached_property
    def coherent(self) -> Unit:
        """The coherent SI unit that the factor leads to. A ratio stays one: mg/kg gives kg/kg.

        An arbitrary unit stays too: mIU/mL gives IU/m³.
        """
        sides = [self.components]
        if not any(self.vector):
            above = tuple(component for component in self.components if component[1] > 0)
            below = tuple(component for component in self.components if component[1] < 0)
            sides = [above, below]
        components = [
            (self.catalogue.name(iri), exponent)
            for side in sides
            for (trait, iri), exponent in self.catalogue.traits(side).items()
            if trait in (SI, ARBITRARY)
        ]
        components.sort(key=lambda component: (component[1] < 0, component[0]))
        return Unit(self.catalogue, tuple(components))

    def turtle(self) -> str:
        """The unit's description in RDF."""
        from sikb.model.description import full_description
        from sikb.rdf.convert import serialize

        return serialize(full_description(self)).decode()

    def to_json(self, lang: str = "en") -> dict[str, Any]:
        """The unit as ``sikb show --json`` gives it, with its name in ``lang``."""
        return {
            "iri": self.iri,
            "name": self.name(lang),
            "symbol": self.symbol,
            "ascii": self.ascii,
            "siunitx": self.siunitx,
            "dsi": self.dsi,
            "ucum": self.ucum,
            "factor": self.factor,
            "exact_factor": self.exact_factor,
            "uncertainty": self.uncertainty,
            "offset": self.offset or 0,
            "dimension": self.dimension,
            "notices": [notice.message for notice in self.notices],
        }

    # The rest serves the package and is no part of the public interface.

    @property
    def has_factor(self) -> bool:
        for name, _ in self.components:
            if name not in self.catalogue.ratios:
                return not (self.logarithmic or self.arbitrary)
        return True

    @property
    def is_atom(self) -> bool:
        """Whether this is a named or prefixed unit, rather than a compound."""
        components = self.components
        return not components or (
            len(components) == 1 and components[0][1] == 1 and not components[0][0].isdigit()
        )

    @property
    def exact_offset(self) -> Fraction:
        """Zero inside a compound, where a degree is an interval."""
        if self.components and self.is_atom:
            return self.catalogue.atom(self.components[0][0]).offset
        return Fraction(0)

    @cached_property
    def scale(self) -> Exact:
        return self.catalogue.scale(self.components)

    @cached_property
    def vector(self) -> Vector:
        return self.catalogue.vector(self.components)

    @cached_property
    def _traits(self) -> dict[str, dict[str, Power]]:
        found: dict[str, dict[str, Power]] = {}
        for (trait, iri), exponent in self.catalogue.traits(self.components).items():
            found.setdefault(trait, {})[iri] = exponent
        return found

    def trait(self, trait: str) -> Mapping[str, Power]:
        """The exponent of each unit or kind from which it has a trait."""
        return self._traits.get(trait, {})

    def _written(self, notation: str, *options: object) -> Any:
        origin = self.catalogue.origin
        assert origin is not None, "a graph that is still being derived has no notations"
        return origin.write(notation, self.catalogue, self.components, *options)

    def __mul__(self, other: Unit) -> Unit:
        if not isinstance(other, Unit):
            return NotImplemented
        return self._times(other, 1, f"({self}) ({other})")

    def __truediv__(self, other: Unit) -> Unit:
        if not isinstance(other, Unit):
            return NotImplemented
        return self._times(other, -1, f"({self})/({other})")

    def __rtruediv__(self, one: int) -> Unit:
        return self**-1 if type(one) is int and one == 1 else NotImplemented

    def __pow__(self, exponent: float | Fraction) -> Unit:
        if not isinstance(exponent, Real):
            return NotImplemented
        text = f"({self})^({exponent})"
        ratio = (
            Fraction(float(exponent)).limit_denominator(MAX_ROOT) if isfinite(exponent) else None
        )
        if ratio is None or float(ratio) != float(exponent):
            reason = f"an exponent is a fraction with a denominator of at most {MAX_ROOT}"
            raise UnitError(reason, text, 0, "limit")
        return Unit(self.catalogue, ())._times(self, ratio, text)

    def _times(self, other: Unit, exponent: Power, text: str) -> Unit:
        """Like units cancel, except in a plain ratio such as kg/kg, which says of what it is."""
        raised = to_the(other.components, exponent) if exponent else []
        net: dict[str, Power] = {}
        for name, own in (*self.components, *raised):
            net[name] = net.get(name, 0) + own
        remaining = [(name, own) for name, own in net.items() if own]
        is_ratio = not remaining and exponent == -1 and self.is_atom
        keeps_ratio = any(len(dict(u.components)) < len(u.components) for u in (self, other))
        components = [*self.components, *raised] if is_ratio or keeps_ratio else remaining
        known = all(name.isdigit() or name in self.catalogue for name, _ in components)
        try:
            return Unit(self.catalogue if known else other.catalogue, canonical(components))
        except ValueError as error:
            raise UnitError(str(error), text, 0, "limit") from None

    def __format__(self, spec: str) -> str:
        return format(self.symbol, spec)

    def _repr_html_(self) -> str:
        factor = self.factor and f"{self.exact_factor or self.factor} {self.coherent}"
        fields = {"symbol": self, "name": self.name(), "factor": factor, "IRI": self.iri}
        return html_fields(fields | {"offset": self.offset or None})

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.catalogue.origin, self.iri, self.notices)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Unit) and self.components == other.components

    def __hash__(self) -> int:
        return hash(self.components)

    def __str__(self) -> str:
        return self.symbol

    def __repr__(self) -> str:
        return f"<Unit {self.symbol}>"


def _restored(origin: Origin, iri: str, notices: tuple[Notice, ...]) -> Unit:
    return Unit(origin.catalogue, origin.catalogue.components(iri), notices)


def relative_uncertainty(catalogue: Catalogue, inexact: Mapping[str, Power]) -> float:
    """Of a product of powers of measured units, whose errors are taken to be independent."""
    text = catalogue.facts.text
    return hypot(
        *(
            float(exponent)
            * float(text(iri, SIKB.multiplierUncertainty) or 0)
            / float(text(iri, SIKB.measuredMultiplier) or 1)
            for iri, exponent in inexact.items()
        )
    )
