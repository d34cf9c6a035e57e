"""The peers whose units are known by their names: what each states of them."""

import re
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from functools import cached_property

from sikb.errors import UnitError
from sikb.model.unit import Unit
from sikb.rdf.facts import Facts, Literal
from sikb.rdf.ns import OWL, QUDT, RDFS, Namespace, local_name
from sikb.units import peers
from sikb.units.reader import UnitReader
from upkeep import figures
from upkeep.figures import Figures, number, product
from upkeep.sources import Om, Source
from upkeep.tables import FACTOR

_PRINTED = re.compile(
    r"""(?:(?!10[⁻⁰¹²³⁴-⁹-])(?P<digits>\d[\d ]*(?:[.,][\d ]+)?)(?:/(?P<below>\d+))?(?![⁰¹²³⁴-⁹]))?
    \s*×?\s*(?:10(?P<power>[⁻-]?[⁰¹²³⁴-⁹\d]+))?\s*×?\s*(?P<unit>.*)""",
    re.VERBOSE,
)
_PLAIN_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹,", "-0123456789.", " ")
_LEAST_DIGITS = 5  # A number with fewer is taken to be exact.


class Listed(Source):
    """Its units have a name, and most have a factor."""

    def __init__(self, facts: Facts, reader: UnitReader) -> None:
        super().__init__(facts, reader.compiled.catalogue)
        self._read: Callable[[str], Unit] = reader.read

    def units(self) -> list[str]:
        return [iri for iri in self.terms if self.facts.has(iri, RDFS.label)]

    def is_current(self, iri: str) -> bool:
        return not self.facts.flag(iri, OWL.deprecated)

    def label(self, iri: str) -> str:
        return " ".join((self.facts.text(iri, RDFS.label, "en") or "").split())

    def twins(self, iri: str) -> list[str]:
        """The units of QUDT or OM 2 that their publishers give as the same."""
        return []

    def _figures(self, iri: str) -> Figures:
        text = " ".join((self.facts.text(iri, FACTOR) or "").split())
        printed = _PRINTED.fullmatch(re.sub(r"\bx\b", "×", text))
        if not text or not printed:
            return Figures()
        with suppress(UnitError, ArithmeticError):
            unit = self._read(printed["unit"].replace("×", " ").strip() or "1")
            digits = Decimal((printed["digits"] or "1").translate(_PLAIN_DIGITS))
            power = int((printed["power"] or "0").translate(_PLAIN_DIGITS))
            size = float(digits.scaleb(power)) / int(printed["below"] or 1)
            found = product([(number(size), 1), (figures.of_unit(unit), 1)])
            return found._replace(rounding=_rounding(digits))
        return Figures()


def _rounding(digits: Decimal) -> float:
    """One in the last digit, relative to the number."""
    shortest = digits.normalize().as_tuple()
    if len(shortest.digits) < _LEAST_DIGITS:
        return 0.0
    return float(Decimal(1).scaleb(int(shortest.exponent)) / digits)


class Unece(Listed):
    name = "unece"

    def twins(self, iri: str) -> list[str]:
        return self.facts.subjects(QUDT.uneceCommonCode, Literal(local_name(iri)))


class Wikidata(Listed):
    name = "wikidata"

    def twins(self, iri: str) -> list[str]:
        return self.facts.subjects(QUDT.wikidataMatch, iri)

    def units(self) -> list[str]:
        """With those that QUDT links to: the table has no unit with an offset, and no new one."""
        facts, listed = self.facts, super().units()
        linked = (
            iri
            for unit in facts.subjects(QUDT.wikidataMatch)
            if facts.is_a(unit, QUDT.Unit)
            for iri in facts.links(unit, QUDT.wikidataMatch)
            if iri.startswith(self.namespace)
        )
        return sorted({*listed, *linked}) if listed else []

    def __contains__(self, iri: str) -> bool:
        return iri in self.facts or bool(self.twins(iri))


class Uo(Listed):
    name = "uo"


class Qudt1(Listed):
    """Its file of units states no dimensions."""

    name = "qudt1"
    _SCHEMA = Namespace("http://qudt.org/schema/qudt#")

    def units(self) -> list[str]:
        return [
            iri
            for iri in super().units()
            if not self.facts.is_a(iri, self._SCHEMA.CurrencyUnit) and local_name(iri)[0].isupper()
        ]

    def _figures(self, iri: str) -> Figures:
        factor = self._number(iri, self._SCHEMA.conversionMultiplier)
        if not factor:
            return Figures()
        digits = Decimal(self.facts.text(iri, self._SCHEMA.conversionMultiplier) or 1)
        offset = self._number(iri, self._SCHEMA.conversionOffset)
        return Figures((), factor, offset, rounding=_rounding(digits))


class Om1(Listed):
    name = "om1"

    @cached_property
    def _om(self) -> Namespace:
        return Namespace(self.namespace)

    def units(self) -> list[str]:
        ways = (self._om.definition, self._om.prefix, *self._powers(""))
        return [
            iri
            for iri in super().units()
            if any(self.facts.has(iri, way) for way in ways)
            and not self.facts.is_a(iri, self._om.Fixed_point)
        ]

    def twins(self, iri: str) -> list[str]:
        later = peers.namespace(self.catalogue.facts, Om.name)
        labels = (name for name in self.facts.literals(iri, RDFS.label) if name.lang == "en")
        alike = (twin for name in labels for twin in self.facts.subjects(RDFS.label, name))
        return [twin for twin in alike if twin.startswith(later) and local_name(twin)[0].islower()]

    def _powers(self, iri: str) -> dict[str, float]:
        om = self._om
        return {
            om.numerator: 1,
            om.denominator: -1,
            om.term_1: 1,
            om.term_2: 1,
            om.singular_unit: 1,
            om.base: self._number(iri, om.exponent) or 1,
        }

    def _figures(self, iri: str) -> Figures:
        om, facts = self._om, self.facts
        stated = tuple(map(self._dimension, facts.links(iri, om.dimension)))
        if local_name(iri).removesuffix("-time") in (*self.catalogue.base_units, "one"):
            return Figures(stated, 1.0)
        factor = self._number(iri, om.factor) or self._number(iri, om.numerical_value)
        links = self._powers(iri) | {om.prefix: 1, om.unit_of_measure_or_measurement_scale: 1}
        parts = [(part, power) for link, power in links.items() for part in facts.links(iri, link)]
        parts = parts or [(part, 1) for part in facts.links(iri, om.definition)[:1]]
        if not parts:
            return number(factor) if factor else Figures(stated)
        defined = product([(number(factor or 1), 1), *((self.figures(p), e) for p, e in parts)])
        return Figures(defined.dimensions + stated, defined.factor)

    def _dimension(self, iri: str) -> dict[str, float]:
        names = (re.sub("(?<=.)(?=[A-Z])", "_", base).lower() for base in Om.BASES)
        exponents = (self._number(iri, self._om + f"SI_{n}_dimension_exponent") for n in names)
        return self._by_symbol(exponents)


def sources(facts: Facts, reader: UnitReader) -> list[Source]:
    """The peers whose units are among the facts."""
    found = [peer(facts, reader) for peer in (Om1, Qudt1, Unece, Uo, Wikidata)]
    return [source for source in found if source.units()]
