"""Sorts the arguments of ``convert`` into numbers, the unit that they are in, and the target."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, NamedTuple

from sikb.errors import InputError, option
from sikb.graph.compiled import Compiled
from sikb.model.exact import Exact
from sikb.model.unit import Unit
from sikb.units import bridges, pint
from sikb.units.conversion import Conversion
from sikb.units.reader import reader
from sikb.units.values import MAX_LENGTH, MAX_POWER_OF_TEN, Value, read_value

_TO = re.compile(r"\sto(?:\s(?!the\s)|$)|->|→")


class Given(NamedTuple):
    numbers: Value | Any
    """One value, or a container of numbers."""
    source: Unit
    target: Unit | None
    is_interval: bool = False


def read(
    compiled: Compiled,
    unit: Callable[[Any], Unit],
    quantity: Any,
    second: Any,
    third: Any,
    ucum: bool,
) -> Given:
    """``unit`` reads a unit. Raises InputError and UnitError."""

    def target() -> Unit | None:
        _need_one_unit(third)
        return None if second is None else unit(second)

    if pint.is_quantity(quantity):
        numbers = _numbers(quantity.magnitude)
        return Given(numbers, unit(quantity.units), target(), pint.is_interval(quantity.units))
    if isinstance(quantity, Conversion):
        return Given(_earlier(quantity), unit(quantity.unit), target())
    if isinstance(quantity, str):
        if second is None:
            quantity, second = split_target(quantity)
        numbers = value(compiled, quantity, ucum)
        if numbers.unit or third is None:
            return Given(numbers, unit(numbers.unit or "1"), target())
    elif third is None:
        raise InputError('bare numbers need two units: convert(90, "km/h", "m/s").')
    else:
        numbers = _numbers(quantity)
    is_interval = any(pint.is_unit(u) and pint.is_interval(u) for u in (second, third))
    return Given(numbers, unit(second), unit(third), is_interval)


def read_via(
    compiled: Compiled,
    unit: Callable[[Any], Unit],
    constant: Callable[[str], str],
    via: Any,
    ucum: bool,
) -> list[bridges.Bridge]:
    """One constant or value, or several. ``constant`` finds the IRI of one."""

    def bridge(item: object) -> bridges.Bridge:
        if isinstance(item, Conversion):
            return bridges.from_value(str(item), _earlier(item), unit(item.unit))
        if not isinstance(item, str):
            example = option("via", ["h", "180.16 g/mol"])
            raise InputError(f"a constant or a value is given as text, as in {example}.")
        if not item.strip().lstrip("(+-−.").strip()[:1].isdigit():
            return bridges.from_constant(compiled.catalogue, constant(item))
        found = value(compiled, item, ucum)
        return bridges.from_value(item, found, unit(found.unit or "1"))

    is_one = isinstance(via, str | Conversion) or not isinstance(via, Iterable)
    return [bridge(item) for item in ([via] if is_one else via) if item is not None]


def split_target(text: str) -> tuple[str, str | None]:
    """The two sides of ``90 km/h to m/s``; or the text, and None."""
    sides = _TO.split(text[: MAX_LENGTH + 1], maxsplit=1)
    if len(sides) == 1 or len(text) > MAX_LENGTH:
        return text, None
    if not sides[1].strip():
        raise InputError(f"{text!r} ends before the unit to convert to.")
    return sides[0].strip(), sides[1].strip()


def value(compiled: Compiled, text: str, ucum: bool) -> Value:
    """A UCUM code has no spaces and may begin with digits, so it is the last word, as it stands."""
    lexicon = reader(compiled).lexicon
    number, _, code = text.strip().rpartition(" ")
    if not (ucum and number):
        return read_value(lexicon, text)
    found = read_value(lexicon, number)
    return found._replace(unit=f"{found.unit} {code}".strip())


def _need_one_unit(third: object) -> None:
    if third is not None:
        raise InputError("the quantity has its own unit. Give only the unit to convert it to.")


def _numbers(given: Any) -> Value | Any:
    if isinstance(given, bool) or given is None:
        raise InputError(f"{given} is not a number.")
    if isinstance(given, Real | Decimal):
        return Value(Exact(_as_written(given)), None, "", ())
    return given


def _as_written(number: Any) -> Fraction:
    """A float is taken as the decimal that Python prints for it: 0.1 is one tenth."""
    if isinstance(number, Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    written = Decimal(str(number))
    if not written.is_finite():
        raise InputError(f"{number} is not a finite number. Only a list or an array can hold gaps.")
    if abs(written.adjusted()) > MAX_POWER_OF_TEN:
        raise InputError(f"a number's power of ten is limited to {MAX_POWER_OF_TEN}.")
    return Fraction(written)


def _earlier(result: Conversion) -> Value:
    number = Exact.parse(result.exact) if result.exact else Exact(_as_written(result.value))
    uncertainty = _as_written(result.uncertainty) if result.uncertainty else None
    notices = tuple(notice for notice in result.notices if notice.rule != "relation")
    return Value(number, uncertainty, "", notices)
