"""Works out what is said of each result's uncertainty, in its own unit and in the SI."""

from collections.abc import Iterator
from fractions import Fraction

import polars as pl

from sikb.annotation.headers.markers import (
    EXPANDED,
    LOWER,
    STANDARD,
    UNSPECIFIED,
    UPPER,
    Uncertainty,
)
from sikb.annotation.plan.planning import Understanding
from sikb.annotation.plan.si_values import Scale, si_values
from sikb.annotation.plan.values import MEASURED, PLAIN, Measure
from sikb.rdf.ns import QUDT, SIKB

# For each type: the term in the value's unit, in the SI, and as a fraction of the value.
_TERMS = {
    STANDARD: (QUDT.standardUncertainty, SIKB.siUncertainty, QUDT.relativeStandardUncertainty),
    EXPANDED: (
        SIKB.expandedUncertainty,
        SIKB.siExpandedUncertainty,
        SIKB.relativeExpandedUncertainty,
    ),
    UNSPECIFIED: (
        SIKB.unspecifiedUncertainty,
        SIKB.siUncertainty,
        SIKB.relativeUnspecifiedUncertainty,
    ),
    UPPER: (SIKB.upperUncertainty, SIKB.siUpperUncertainty, None),
    LOWER: (SIKB.lowerUncertainty, SIKB.siLowerUncertainty, None),
}
TERMS = [
    *dict.fromkeys(term for terms in _TERMS.values() for term in terms if term),
    SIKB.coverageFactor,
    SIKB.coverageProbability,
]
_DIGITS = 14  # Of a product of two doubles, which leaves out the noise of their rounding.
_ONE, _PER_CENT = Fraction(1), Fraction(1, 100)


def _times(numbers: pl.Series, factor: Fraction | None) -> pl.Series:
    """Texts of numbers times an exact factor, rounded once. A factor of one keeps the digits."""
    if factor == 1:
        return numbers
    if factor is None:
        return numbers.clear(len(numbers))
    return si_values(numbers, 0, [Scale(factor, Fraction(0))]).cast(pl.String)


class Uncertainties:
    def __init__(self, plan: Understanding) -> None:
        self.plan, self.measures = plan, plan.values.measures

    def of(self, cells: pl.DataFrame) -> pl.DataFrame | None:
        """From scaled cells: ``row``, ``column``, ``term`` (of TERMS) and ``text``."""
        found = [*self._in_cells(cells), *self._in_columns(cells)]
        if not found:
            return None
        return (
            pl.concat(found)
            .drop_nulls("text")
            .unique(["row", "column", "term"], keep="first", maintain_order=True)
            .sort("row", "column", maintain_order=True)
        )

    def _in_cells(self, cells: pl.DataFrame) -> Iterator[pl.DataFrame]:
        if "notation" not in cells.columns:
            return
        uncertain = cells.filter(pl.col("notation").is_not_null(), role=MEASURED)
        groups = uncertain.group_by("column", "notation", "measure", maintain_order=True)
        for (index, notation, measure), own in groups:
            column, value = self.plan.columns[index], self.measures[measure]
            sides = self.plan.companions.sides(column, notation, value.unit)
            for side, uncertainty in sides.items():
                ratio = _PER_CENT if uncertainty.relative else abs(Fraction(column.scale or 1))
                sizes = own.with_columns(size=self.plan.values.size(side))
                yield from self._terms(sizes, uncertainty, value, ratio)

    def _in_columns(self, cells: pl.DataFrame) -> Iterator[pl.DataFrame]:
        for column, uncertainty in self.plan.companions.links:
            is_size = pl.col("role").is_in([MEASURED, PLAIN]) & pl.col("number").is_not_null()
            sizes = cells.filter(is_size, column=column.number - 1).select(
                "row", own="measure", size=pl.col("number").str.strip_chars_start("+-")
            )
            values = cells.filter(column=(column.belongs_to or 0) - 1, role=MEASURED)
            both = values.join(sizes, "row", maintain_order="left")
            for (own, measure), rows in both.group_by("own", "measure", maintain_order=True):
                value = self.measures[measure]
                yield from self._terms(
                    rows, uncertainty, value, self._ratio(own, value, uncertainty)
                )

    def _ratio(self, own: int, value: Measure, uncertainty: Uncertainty) -> Fraction:
        """What takes a size to the value's unit or, if it is relative, to a fraction of one."""
        factor = self.measures[own].scale.factor if own >= 0 else None
        if not factor:
            return _ONE
        return factor if uncertainty.relative else factor / (value.scale.factor or factor)

    def _terms(
        self, rows: pl.DataFrame, uncertainty: Uncertainty, measure: Measure, ratio: Fraction
    ) -> Iterator[pl.DataFrame]:
        def said(term: str, text: pl.Series | str) -> pl.DataFrame:
            place = pl.lit(TERMS.index(term), pl.UInt8)
            return rows.select("row", "column", term=place, text=pl.lit(text, pl.String))

        sizes = rows["size"]
        absolute, in_si, relative = _TERMS[uncertainty.type]
        if uncertainty.factor:
            yield said(SIKB.coverageFactor, uncertainty.factor)
            standard = Uncertainty(STANDARD, uncertainty.relative)
            yield from self._terms(rows, standard, measure, ratio / Fraction(uncertainty.factor))
        if uncertainty.percent:
            yield said(SIKB.coverageProbability, repr(float(Fraction(uncertainty.percent) / 100)))
        if uncertainty.relative:
            if relative:
                yield said(relative, _times(sizes, ratio))
            if measure.scale.offset or measure.unit.logarithmic:
                return  # A share of 20 °C is not the same share of 293.15 K.
            product = sizes.cast(pl.Float64) * rows["number"].cast(pl.Float64).abs()
            finite = product.set(~product.is_finite(), None)
            sizes = finite.round_sig_figs(_DIGITS).cast(pl.String).fill_null("0")
        yield said(absolute, _times(sizes, ratio))
        yield said(in_si, _times(sizes, measure.scale.factor and ratio * measure.scale.factor))
