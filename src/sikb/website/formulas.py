"""The equations on a term's page."""

from decimal import ROUND_DOWN, Decimal, localcontext

from markupsafe import Markup

from sikb.model.exact import ONE, Exact, Power
from sikb.rdf.ns import UNIT
from sikb.website import mathml
from sikb.website.digits import SHOWN_DIGITS, rounded
from sikb.website.mathml import GAP, tag
from sikb.website.resource import Resource

EQUALS, NEARLY, CORRESPONDS = tag("mo", "="), tag("mo", "≈"), tag("mo", "≙")
_CUT_DIGITS = 10
_ONE = tag("mn", "1")


def _with_unit(number: Markup, unit: Resource | None) -> Markup:
    if unit is None or unit.iri == UNIT.one:
        return number
    return number + (Markup() if unit.flag("noSpaceBefore") else GAP) + unit.math


def value(term: Resource, marker: str) -> Markup:
    """The value of a constant or a figure, with its unit."""
    number = digits(term, marker)
    return _with_unit(number, term.one("unit")) if number else Markup()


def digits(term: Resource, marker: str) -> Markup:
    """With its uncertainty. An exact value that no short decimal holds is cut, and ends in …"""
    exact, stated = term.text("exactValue"), term.text("statedValue")
    if term.text("statedUncertainty"):
        return mathml.measured(stated, term.text("statedUncertainty"), marker)
    if term.flag("isExact") and not (mathml.is_decimal(exact) and len(exact) < 22):
        with localcontext(prec=_CUT_DIGITS, rounding=ROUND_DOWN):
            cut = +Decimal(term.text("value"))
        return mathml.decimal(f"{cut:f}" if -2 < cut.adjusted() < 6 else f"{cut:e}", marker, "…")
    return mathml.exact(exact or stated, marker) if exact or stated else Markup()


def constant(term: Resource, marker: str) -> Markup:
    relation = (
        EQUALS
        if term.text("exactValue") or term.text("statedUncertainty") or term.flag("isExact")
        else NEARLY
    )
    return (
        term.math + relation + value(term, marker) if term.text("symbol") else value(term, marker)
    )


def powers_of_constants(unit: Resource) -> list[tuple[Resource, Power]]:
    found = [(p.one("constant"), int(p.text("exponent"))) for p in unit.all("constantPower")]
    return sorted(((c, e) for c, e in found if c), key=lambda item: item[0].position)


def in_constants(unit: Resource, marker: str) -> Markup:
    """The relation and the right-hand side: ≈ 30.663 319 c/Δν."""
    powers = powers_of_constants(unit)
    if not powers:
        return Markup()
    exact = unit.text("exactConstantCoefficient")
    product = mathml.product((c.math, e) for c, e in reversed(powers))
    if mathml.is_decimal(exact):
        return EQUALS + mathml.exact(exact, marker) + GAP + product
    coefficient = rounded(float(unit.text("constantCoefficient")), SHOWN_DIGITS)
    return NEARLY + mathml.decimal(coefficient, marker) + GAP + product


def exactly_in_constants(unit: Resource, marker: str) -> Markup:
    """The coefficient as the product of the constants' numerical values that it is."""
    powers = powers_of_constants(unit)[::-1]
    if [exponent for _, exponent in powers] == [-1]:
        return Markup()  # The coefficient is the one constant's value.

    def numerical(term: Resource) -> Markup:
        number = tag("mrow", mathml.exact(term.text("exactValue"), marker))
        is_alone = "e" not in term.text("exactValue")
        return number if is_alone else tag("mrow", mathml.upright("("), number, mathml.upright(")"))

    above, below = (
        [mathml.raised(numerical(c), max(e, -e)) for c, e in powers if (e < 0) == is_above]
        for is_above in (True, False)
    )
    sides = [[tag("mo", "×").join(side)] if side else [] for side in (above, below)]
    return EQUALS + mathml.quotient(*sides) + GAP + mathml.product((c.math, e) for c, e in powers)


def written_out(prefix: Resource) -> str:
    """The number that a prefix stands for, with all its digits."""
    radix, exponent = int(prefix.text("radix")), int(prefix.text("exponent"))
    return f"{Decimal(radix) ** exponent:f}" if exponent < 0 else str(radix**exponent)


def one(unit: Resource) -> Markup:
    return _with_unit(_ONE, unit)


def equivalents(unit: Resource, marker: str) -> list[Markup]:
    """What one of a unit equals, each with its relation, from its definition down to the SI."""
    sides = []
    relation = CORRESPONDS if unit.flag("correspondsOnly") else EQUALS
    if defining := unit.one("definedAs"):
        if measured := unit.text("measuredMultiplier"):
            number = mathml.measured(measured, unit.text("multiplierUncertainty") or "0", marker)
        else:
            number = mathml.exact(unit.text("multiplier") or "1", marker)
        stated = NEARLY if unit.flag("approximate") else relation
        sides.append(stated + _with_unit(number, defining))
    coherent, exact = unit.one("coherentUnit"), unit.text("exactFactor")
    if coherent is None or coherent is unit:
        return sides
    is_simpler = mathml.is_decimal(exact) and not mathml.is_decimal(unit.text("multiplier") or "1")
    if exact and (coherent is not defining or is_simpler):
        sides.append(relation + _with_unit(mathml.exact(exact, marker), coherent))
    if not mathml.is_decimal(exact) and (exact or coherent is not defining):
        sides.append(NEARLY + _with_unit(mathml.decimal(unit.rounded_factor, marker), coherent))
    return sides


def scale(unit: Resource, marker: str) -> Markup:
    """For a unit with an offset, how a reading relates to one in the coherent unit."""
    offset, coherent = unit.text("exactOffset"), unit.one("coherentUnit")
    if not offset or coherent is None:
        return Markup()
    reading, factor = tag("mi", "x"), Exact.parse(unit.text("exactFactor"))
    zero = mathml.exact(str(Exact.parse(offset).over(factor)), marker)
    bracketed = tag("mrow", tag("mo", "("), reading, tag("mo", "+"), zero, tag("mo", ")"))
    if factor != ONE:
        bracketed = mathml.exact(str(factor), marker) + GAP + bracketed
    return reading + GAP + unit.math + CORRESPONDS + bracketed + GAP + coherent.math
