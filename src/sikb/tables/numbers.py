"""Reads cells as numbers, under each of the two decimal markers.

``units.numbers`` reads one value, and must decide from it alone. Here a whole column is read at
once, by patterns that Polars can run, and the other cells decide between the two readings.
"""

from decimal import Decimal, InvalidOperation

import polars as pl

from sikb.tables import spreads

_SAME = {
    **dict(zip("０１２３４５６７８９．，＋－", "0123456789.,+-", strict=True)),
    **dict.fromkeys("−–", "-"),
    **dict.fromkeys("\xa0\u2009\u202f", " "),
    "’": "'",
}
_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+", strict=True))
_PARTS = (
    r"^(?<digits>[-+]?[.,]?[0-9](?:[0-9.,]|[ '][0-9])*)"
    r"(?:(?:[eEdD]| ?[×x*] ?10(?:\^|\*\*))(?<power>[-+]?[0-9]{1,4})"
    rf"| ?[×x*] ?10(?<raised>{spreads.RAISED}))?"
    rf" ?(?<suffix>{spreads.UNIT_START}.{{0,30}})?$"
)
_MAX_LENGTH = 200

IS_NUMBER = pl.col("point").is_not_null() | pl.col("comma").is_not_null()
"""Whether a cell has either reading."""


def is_number(text: str) -> bool:
    """For a single text in a file's header, which has a point for its marker."""
    try:
        return Decimal(text).is_finite()
    except InvalidOperation:
        return False


def _digits(marker: str, group: str) -> pl.Expr:
    """The digits with a point for the marker, if the marker and the groups are well placed."""
    groups = "|".join(f"(?:[{sign}][0-9]{{3}})+" for sign in (group, " ", "'"))
    lakhs = "|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" if group == "," else ""
    whole = f"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:{groups}){lakhs})"
    fraction = f"(?:[{marker}](?:[0-9]*|(?:[0-9]{{3}} )+[0-9]{{1,4}}))?"
    digits = pl.col("digits")
    plain = digits.str.replace_many([group, " ", "'", marker], ["", "", "", "."])
    number = plain + ("e" + pl.col("power")).fill_null("")
    fits = digits.str.contains(f"^[-+]?{whole}{fraction}$") & _in_range(number)
    return pl.when(fits).then(number)


def _in_range(text: pl.Expr) -> pl.Expr:
    value = text.cast(pl.Float64, strict=False)
    underflows = (value == 0) & text.str.contains("^[^eE]*[1-9]")
    is_short = text.str.len_bytes() <= _MAX_LENGTH
    return (value.is_finite() & ~underflows & is_short).fill_null(False)


def _unusual(texts: pl.Series) -> pl.DataFrame:
    """The readings of texts that are not plain numbers; only those that have one."""
    frame = texts.to_frame("text").filter(pl.col("text").str.contains(r"^[-+−–＋－]?[.,．]?\d"))
    parts = pl.col("text").str.replace_many(_SAME).str.extract_groups(_PARTS)
    return (
        frame.select("text", parts.alias("parts"))
        .unnest("parts")
        .with_columns(power=pl.coalesce("power", pl.col("raised").str.replace_many(_SUPERSCRIPTS)))
        .select("text", "suffix", point=_digits(".", ","), comma=_digits(",", "."))
        .filter(IS_NUMBER)
    )


def _sizes_fit(marker: str, group: str) -> pl.Expr:
    """Whether a cell's uncertainties can be read with the same marker as its value."""
    sizes = pl.concat_str("plus", "minus", separator=" ", ignore_nulls=True)
    starts_with_group = rf"(^| )0?[{group}]"
    is_not_three_digits = rf"[{group}]([0-9]{{0,2}}|[0-9]{{4,}})([^0-9]|$)"
    follows_marker = rf"[{marker}][0-9]*[.,]"
    return ~sizes.str.contains(f"{starts_with_group}|{is_not_three_digits}|{follows_marker}")


def _with_uncertainties(texts: pl.Series) -> pl.DataFrame | None:
    """The same for texts such as 1.5 ± 0.2, whose ``suffix`` is empty rather than null."""
    texts = texts.filter(texts.str.contains_any(spreads.SIGNS))
    if texts.is_empty():
        return None
    parts = spreads.taken_apart(texts, pl.col("text").str.replace_many(_SAME))
    if parts.is_empty():
        return None
    return (
        parts.join(_unusual(parts["core"].unique()), left_on="core", right_on="text")
        .with_columns(
            point=pl.when(_sizes_fit(".", ",")).then("point"),
            comma=pl.when(_sizes_fit(",", ".")).then("comma"),
            suffix=pl.col("suffix").fill_null(""),
        )
        .drop("core")
    )


def with_readings(cells: pl.DataFrame) -> pl.DataFrame:
    """Adds ``point`` and ``comma``: the number if that sign is the decimal marker, else null.

    Each is a valid ``xsd:double`` with the digits as written. ``suffix`` is any text that follows
    the number, such as a unit. If a cell has an uncertainty, the columns of ``spreads`` are added.
    """
    text = pl.col("text")
    dotted = text.str.contains(".", literal=True) & ~pl.col("typed")
    grouped = text.str.contains(r"^[-+]?[1-9][0-9]{0,2}\.[0-9]{3}$")
    cells = cells.with_columns(point=pl.when(_in_range(text)).then(text)).with_columns(
        comma=pl.when(~dotted)
        .then("point")
        .when(grouped)
        .then(text.str.replace(".", "", literal=True)),
        suffix=pl.lit(None, pl.String),
    )
    is_stamp = text.str.contains(r"^[0-9]+[-/:][0-9]")
    texts = cells.filter(pl.col("point").is_null()).filter(~is_stamp)["text"].unique()
    if texts.is_empty():
        return cells
    others = _unusual(texts)
    uncertain = _with_uncertainties(texts)
    if uncertain is not None:
        certain = others.join(uncertain, "text", "anti")
        others = pl.concat([uncertain, certain], how="diagonal")
    if others.is_empty():
        return cells
    joined = cells.join(others, "text", "left", maintain_order="left")
    point = pl.coalesce("point", "point_right")
    return joined.select(
        pl.exclude("^(point|comma|suffix).*$"),
        point=point,
        comma=pl.when("typed").then(point).otherwise(pl.coalesce("comma", "comma_right")),
        suffix="suffix_right",
    )
