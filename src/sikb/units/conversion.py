"""Converts a value between units, exactly, and refuses what would be wrong."""

from collections.abc import Iterable
from decimal import Decimal, localcontext
from fractions import Fraction
from math import hypot, isfinite
from typing import Any, NamedTuple, NoReturn

from sikb.errors import ConversionError, option
from sikb.model import kinds
from sikb.model.catalogue import (
    ARBITRARY,
    CORRESPONDS,
    INEXACT,
    KIND,
    LOGARITHMIC,
    NEVER_IMPLIED,
    SI,
)
from sikb.model.constants import home
from sikb.model.exact import Exact, Power, as_decimal
from sikb.model.typography import shortest, with_uncertainty
from sikb.model.unit import Notice, Unit, relative_uncertainty
from sikb.rdf.facts import Facts, kept
from sikb.rdf.ns import SIKB
from sikb.results import html_fields, record
from sikb.units.values import Value


@record
class Conversion(NamedTuple):
    """``value`` is rounded once. ``exact`` is None where the result has no exact form."""

    value: float
    exact: str | None
    uncertainty: float | None
    unit: Unit
    notices: tuple[Notice, ...]

    @property
    def relation(self) -> str | None:
        """The relation through which ``via`` led, such as ``y = h c/x``."""
        for notice in self.notices:
            if notice.rule == "relation":
                return notice.message.removeprefix("relation: ").rpartition(", for x")[0]
        return None

    def __float__(self) -> float:
        return self.value

    def __str__(self) -> str:
        number = shortest(self.value)
        if self.uncertainty:
            with localcontext(prec=50):
                ratio = (
                    Exact.parse(self.exact).approximation()
                    if self.exact and len(self.exact) < 200
                    else Fraction(self.value)
                )
                number = with_uncertainty(as_decimal(ratio), Decimal(self.uncertainty))
        return self._with_unit(number)

    def __format__(self, spec: str) -> str:
        """The number in any format for a float, and then the unit."""
        return self._with_unit(format(self.value, spec)) if spec else str(self)

    def _repr_html_(self) -> str:
        exact = None if self.exact == shortest(self.value) else self.exact
        notices = "; ".join(map(str, self.notices))
        return html_fields({"value": self, "exact": exact, "notices": notices})

    def _with_unit(self, number: str) -> str:
        symbol = self.unit.symbol if self.unit.components else ""
        attached = self.unit.catalogue.facts.flag(self.unit.iri, SIKB.noSpaceBefore)
        return number + ("" if attached or not symbol else " ") + symbol

    def to_json(self, lang: str = "en") -> dict[str, Any]:
        """The result as ``sikb convert --json`` gives it, with the unit's name in ``lang``."""
        return {
            "value": self.value,
            "exact": self.exact,
            "uncertainty": self.uncertainty,
            "text": str(self),
            "relation": self.relation,
            "unit": self.unit.to_json(lang),
            "notices": [notice.message for notice in self.notices],
        }


class Estimate(NamedTuple):
    """A result, with how it moves with the value and with a relative change in the ratio."""

    number: Exact
    is_exact: bool
    slope: Fraction
    sensitivity: Fraction


class Rule:
    """How numbers turn from one unit to another: ``number * ratio + shift``."""

    def __init__(self, source: Unit, target: Unit, force: bool) -> None:
        self.source, self.target, self._force = source, target, force
        self.ratio = source.scale.over(target.scale)
        self.shift = Fraction(0)
        self.floor: Fraction | None = None
        """Absolute zero in the source unit, where a temperature is on a scale."""
        self.notices = [*source.notices, *target.notices]
        self.errors: dict[str, tuple[float, Power]] = {}
        """The relative uncertainty and the exponent of each factor that is not exact."""
        self.count_errors(source, 1)
        self.count_errors(target, -1)

    def refuse(self, reason: str) -> NoReturn:
        rivals = "".join(f" {notice}." for notice in self.notices if notice.rule == "oneReading")
        message = f"cannot convert {self.source} to {self.target}: {reason}.{rivals}"
        raise ConversionError(message, self.source.iri, self.target.iri)

    def refuse_range(self) -> NoReturn:
        self.refuse("the result is beyond the range of a double. Choose a unit nearer in size")

    def object_to(self, reason: str, remedy: str = "") -> None:
        if not self._force:
            self.refuse(f"{reason}. Use {remedy}{option('force')} to convert all the same")
        self.notices.append(Notice("forced", f"forced: {reason}"))

    def check_floor(self, lowest: Fraction | float | None) -> None:
        if lowest is None or self.floor is None:
            return
        if lowest < (self.floor if isinstance(lowest, Fraction) else float(self.floor)):
            remedy = f"{option('difference')} for an interval, or "
            self.object_to("that is below absolute zero", remedy)

    def count_errors(self, unit: Unit, exponent: Power) -> None:
        """Takes in those of the measured and rounded factors of a unit."""
        catalogue = unit.catalogue
        for iri, own in unit.trait(INEXACT).items():
            relative = relative_uncertainty(catalogue, {iri: 1})
            self.add_error(home(catalogue.facts, iri), relative, own * exponent)

    def add_error(self, origin: str, relative: float, exponent: Power) -> None:
        """An error cancels against itself, even between a unit and the constant under it."""
        total = self.errors.pop(origin, (relative, 0))[1] + exponent
        if total:
            self.errors[origin] = relative, total

    def count_as_one(self, iri: str, exponent: Power) -> None:
        """Drops the factor of a unit such as the revolution."""
        catalogue = self.source.catalogue
        self.ratio = self.ratio.over(Unit.from_iri(catalogue, iri).scale.to_the(exponent))
        message = f"each {catalogue.facts.label(iri)} was counted as 1"
        self.notices.append(Notice("counted", message))

    def estimate(self, given: Exact) -> Estimate:
        number, slope = given.times(self.ratio), self.ratio.approximation()
        size = number.approximation()
        if self.floor is None:
            return Estimate(number, True, slope, size)
        self.check_floor(given.approximation())
        is_exact = number.is_rational and self.ratio.is_rational
        return Estimate(Exact(size + self.shift), is_exact, slope, size - self.floor * slope)

    def apply(self, value: Value) -> Conversion:
        """One value, exactly. Raises ConversionError."""
        number, is_exact, slope, sensitivity = self.estimate(value.number)
        relative = hypot(*(error * exponent for error, exponent in self.errors.values()))
        try:
            rounded = float(number)
            of_value = float(slope * (value.uncertainty or 0))
            of_factors = float(sensitivity) * relative
        except OverflowError:
            self.refuse_range()
        combined = hypot(of_value, of_factors)
        if not isfinite(rounded + combined) or (number.ratio and abs(rounded) < 1e-307):
            self.refuse_range()
        uncertainty = combined if combined or value.uncertainty is not None else None
        text = str(number) if is_exact and not self.errors and _is_printable(number) else None
        notices = tuple(dict.fromkeys([*value.notices, *self.notices]))
        return Conversion(rounded, text, uncertainty, self.target, notices)


def rule(source: Unit, target: Unit, kind: str | None, difference: bool, force: bool) -> Rule:
    """Always a straight line within one dimension. ``kind`` is an IRI. Raises ConversionError."""
    facts, found = source.catalogue.facts, Rule(source, target, force)
    if reason := impossibility(source, target):
        found.refuse(reason)
    if kind:
        if reason := kinds.unsuitability(source, kind) or kinds.unsuitability(target, kind):
            found.object_to(reason)
        source, target = kinds.counting(source, kind), kinds.counting(target, kind)
        found.ratio = source.scale.over(target.scale)
    if reason := kinds.clash(source, target):
        found.object_to(reason, _counting_kind(source, target))
    counted = _counted(source, target)
    for iri, exponent in counted.items():
        found.count_as_one(iri, exponent)
    found.notices += _remarks(source, target, bool(counted))

    difference = difference or (kind is not None and facts.flag(kind, SIKB.isDifference))
    if (source.exact_offset or target.exact_offset) and not difference:
        if not (source.is_atom and target.is_atom):
            remedy = f"Use {option('difference')} for an interval"
            found.refuse(f"a compound unit has no zero point. {remedy}")
        found.floor = -source.exact_offset / source.scale.approximation()
        found.shift = (source.exact_offset - target.exact_offset) / target.scale.approximation()
    return found


def _is_printable(number: Exact) -> bool:
    return max(number.ratio.numerator.bit_length(), number.ratio.denominator.bit_length()) < 3000


def corresponds(facts: Facts, unit: str) -> Notice:
    message = "belongs to another system of quantities, and only corresponds to its SI unit"
    return Notice("corresponds", f"the {facts.label(unit)} {message}")


def rounding(facts: Facts, inexact: Iterable[str]) -> list[Notice]:
    """A notice for each of these units or constants whose value is only approximate."""
    labels = [facts.label(iri) for iri in inexact if facts.flag(iri, SIKB.approximate)]
    return [Notice("approximate", f"the value of the {label} is rounded") for label in labels]


def impossibility(source: Unit, target: Unit) -> str | None:
    if unmatched := kinds.net(source.trait(ARBITRARY), target.trait(ARBITRARY)):
        label = source.catalogue.facts.label(next(iter(unmatched)))
        return f"the {label} has no factor, and converts only to its own multiples"
    if source.logarithmic != target.logarithmic:
        return "one is logarithmic, and its linear value depends on a reference level"
    if source.vector != target.vector:
        ours, theirs = map(source.catalogue.dimensions.symbol, (source.vector, target.vector))
        return f"their dimensions differ, {ours} against {theirs}"
    if source.trait(LOGARITHMIC) != target.trait(LOGARITHMIC):
        return "their logarithms differ, and the ratio depends on the quantity that they describe"
    if source.logarithmic and not _scales_linearly(source, target):
        return "the other terms belong to the level's reference, and a change in them is no factor"
    return None


def _scales_linearly(source: Unit, target: Unit) -> bool:
    """Whether two levels differ only in what they add up over: dB/km and dB/m, not dBm/Hz."""
    catalogue = source.catalogue
    over = [
        d for iri in source.trait(LOGARITHMIC) for d in catalogue.facts.links(iri, SIKB.addsUpOver)
    ]
    return all(
        catalogue.is_logarithmic(name)
        or (over and name.isdigit())
        or (exponent < 0 and catalogue.dimensions.iri(catalogue.atom(name).vector) in over)
        for name, exponent in set(source.components) ^ set(target.components)
    )


def _counting_kind(source: Unit, target: Unit) -> str:
    """Advice on a kind of quantity under which the two agree, as rev/min and Hz do under one."""
    facts = source.catalogue.facts
    for kind in facts.subjects(SIKB.countsUnit):
        if not (kinds.unsuitability(source, kind) or kinds.unsuitability(target, kind)):
            return f"{option('kind', facts.label(kind))} if that is what it is, or "
    return ""


def _counted(source: Unit, target: Unit) -> dict[str, Power]:
    """What a forced conversion drops: 3000 rev/min is then 50 Hz, and not 100π Hz."""
    if set(source.trait(KIND)) & set(target.trait(KIND)):
        return {}
    return kinds.net(source.trait(NEVER_IMPLIED), target.trait(NEVER_IMPLIED))


def _remarks(source: Unit, target: Unit, counted: bool) -> list[Notice]:
    facts = source.catalogue.facts
    foreign = kinds.net(source.trait(CORRESPONDS), target.trait(CORRESPONDS))
    notices = [corresponds(facts, iri) for iri in foreign]
    notices += rounding(facts, kinds.net(source.trait(INEXACT), target.trait(INEXACT)))
    for iri in kinds.net(source.trait(KIND), target.trait(KIND)):
        usual = kinds.usual_unit(source.catalogue, iri)
        if not any(usual.vector) and not counted:
            message = f"only one of the units names the {facts.label(iri)}; {usual} was taken as 1"
            notices.append(Notice("impliedUnit", message))
    for one, other in ((source, target), (target, source)):
        for kind in _kinds_written_so(one):
            if reason := kinds.exclusion(other, kind):
                notices.append(Notice("excludedUnit", reason))
    return notices


@kept
def _kinds_written_so(unit: Unit) -> list[str]:
    """The kinds that bar some unit, and whose usual unit this one holds: torque, for N m."""
    catalogue = unit.catalogue
    if unit.trait(KIND):
        return []
    return [
        kind
        for kind in catalogue.facts.subjects(SIKB.excludesUnit)
        if kinds.usual_unit(catalogue, kind).trait(SI).items() <= unit.trait(SI).items()
    ]
