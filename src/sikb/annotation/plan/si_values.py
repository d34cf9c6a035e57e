"""Converts columns of decimal numbers to the SI, rounding once.

A product of doubles would give 21.7 °C as 294.84999999999997 K. So each number is taken as whole
digits times a power of ten, the power is folded into the unit's exact factor, and the product and
the offset are worked out in pairs of doubles (Dekker's method), good to about 31 digits. Short
numbers in simple units need less: a single division of two integers.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import lcm
from typing import NamedTuple

import polars as pl

_SPLITTER = 2.0**27 + 1
_MAX_DIGITS = 30
_SAFE = Fraction(10) ** 250  # Within this, and its reciprocal, no step overflows or loses digits.
_PARTS = ("factor", "factor_high", "factor_low", "factor_rest", "offset", "offset_rest")


class Scale(NamedTuple):
    """A logarithmic or arbitrary unit has no factor."""

    factor: Fraction | None
    offset: Fraction


def _pair(number: Fraction) -> tuple[float, float]:
    return float(number), float(number - Fraction(float(number)))


@lru_cache(maxsize=4096)
def _constants(scale: Scale, power: int) -> tuple[float | None, ...]:
    if scale.factor is None or abs(power) > 600:
        return (None,) * len(_PARTS)
    exact = scale.factor * Fraction(10) ** power
    if not 1 / _SAFE < exact < _SAFE:
        return (None,) * len(_PARTS)
    factor, rest = _pair(exact)
    high = factor * _SPLITTER - (factor * _SPLITTER - factor)
    return (factor, high, factor - high, rest, *_pair(scale.offset))


def exactly(number: str | Fraction, scale: Scale) -> float | None:
    """The same in rational arithmetic, for the rare number with too many digits or too extreme."""
    if scale.factor is None:
        return None
    try:
        return float((Fraction(number) if float(number) else 0) * scale.factor + scale.offset)
    except OverflowError:
        return float("inf")


def _decomposed(cells: pl.DataFrame) -> pl.DataFrame:
    """``digits`` as an integer, and the ``power`` of ten by which they are multiplied."""
    number, power = pl.col("number"), pl.lit(0, pl.Int64)
    if cells["number"].str.contains_any(["e", "E"]).any():
        power = number.str.extract("[eE](.*)").cast(pl.Int64, strict=False).fill_null(0)
        number = number.str.extract("^([^eE]*)")
    places = number.str.len_bytes().cast(pl.Int64) - number.str.find(".", literal=True) - 1
    digits = number.str.replace(".", "", literal=True)
    is_short = cells["number"].str.len_bytes().le(18).all()
    whole = digits.cast(pl.Int64 if is_short else pl.Int128, strict=False)
    return cells.select(
        "scale",
        digits=whole if is_short else pl.when(digits.str.len_bytes() <= _MAX_DIGITS).then(whole),
        power=power - places.fill_null(0),
    )


def _by_one_division(parts: pl.DataFrame, scales: Sequence[Scale]) -> pl.Series | None:
    """Short numbers in simple units give ratios of integers that doubles hold. None for others."""
    power, digits = pl.col("power"), pl.col("digits")
    low, high, most = parts.select(
        low=power.min(), high=power.max(), most=digits.cast(pl.Float64).abs().max()
    ).row(0)
    if parts["digits"].has_nulls() or not -16 < low <= high < 16 or len(scales) > 100:
        return None
    ratios = []
    for (factor, offset), exponent in product(scales, range(low, high + 1)):
        step = (factor or Fraction(0)) * Fraction(10) ** exponent
        below = lcm(step.denominator, offset.denominator)
        above = (abs(step) * (int(most) + 1) + abs(offset)) * below
        if not step or below >= 2**53 or above >= 2**53:
            return None
        ratios.append((float(step * below), float(offset * below), float(below)))
    key = parts["scale"] * (high - low + 1) + parts["power"] - low
    times, plus, over = (pl.Series(terms).gather(key) for terms in zip(*ratios, strict=True))
    return (parts["digits"].cast(pl.Float64) * times + plus) / over


def _by_pairs(parts: pl.DataFrame, scales: Sequence[Scale]) -> pl.Series:
    """Null where two doubles do not hold enough digits."""
    keys = parts.select("scale", "power").unique()
    constants = pl.DataFrame(
        [_constants(scales[scale], power) for scale, power in keys.rows()],
        dict.fromkeys(_PARTS, pl.Float64),
        orient="row",
    )
    c = pl.col
    product_error = (
        (c("high") * c("factor_high") - c("product"))
        + c("high") * c("factor_low")
        + c("low") * c("factor_high")
    ) + c("low") * c("factor_low")
    rest = (c("digits") - c("x").cast(parts["digits"].dtype)).cast(pl.Float64)
    sum_error = (c("product") - (c("sum") - c("part"))) + (c("offset") - c("part"))
    return (
        parts.join(keys.hstack(constants), ["scale", "power"], "left", maintain_order="left")
        .with_columns(x=c("digits").cast(pl.Float64))
        .with_columns(high=c("x") * _SPLITTER - (c("x") * _SPLITTER - c("x")))
        .with_columns(low=c("x") - c("high"), product=c("x") * c("factor"))
        .with_columns(
            error=product_error + (c("x") * c("factor_rest") + rest * c("factor")),
            sum=c("product") + c("offset"),
        )
        .with_columns(part=c("sum") - c("product"))
        .with_columns(si=c("sum") + (sum_error + (c("error") + c("offset_rest"))))
        # Where the offset all but cancels the number, too few digits are left.
        .select(pl.when(c("si").abs() >= c("offset").abs() * 1e-6).then("si"))
        .to_series()
    )


def si_values(numbers: pl.Series, indices: pl.Series | int, scales: Sequence[Scale]) -> pl.Series:
    """The value of each number's text, under the scale that has its index."""
    cells = numbers.to_frame("number").with_columns(scale=pl.lit(indices, pl.Int32))
    parts = _decomposed(cells)
    values = _by_one_division(parts, scales)
    if values is not None:
        return values
    values = _by_pairs(parts, scales)
    has_factor = pl.Series([scale.factor is not None for scale in scales]).gather(cells["scale"])
    left = (values.is_null() & has_factor).arg_true()
    if left.is_empty():
        return values
    rare = [
        exactly(number, scales[scale]) for number, scale in cells["number", "scale"][left].rows()
    ]
    return values.scatter(left, pl.Series(rare, dtype=pl.Float64))
