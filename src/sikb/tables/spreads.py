"""Takes apart cells that hold a value with its uncertainty, such as 293.15 ± 0.02 and 1.0023(4)."""

import polars as pl

PLUS_MINUS, PER_CENT, CONCISE, ASYMMETRIC = range(4)
"""How a cell writes its uncertainty: its ``notation``."""

SIGNS = ["±", "+", "("]
"""A cell without any of these has none."""

RAISED = "[⁻⁺]?[⁰¹²³⁴-⁹]{1,3}"
UNIT_START = r"[\p{L}%‰°℃℉]"

_DIGITS = r"[.,]?[0-9](?:[0-9.,]| [0-9]{3})*"
_SIZE = r"[.,]?[0-9][0-9.,]*(?:[eE][-+]?[0-9]{1,3})?"
_VALUE = rf"(?<value>[-+]?{_DIGITS}(?:[eE][-+]?[0-9]{{1,3}})?)"
_POWER = rf"(?<power>[eE][-+]?[0-9]{{1,3}}| ?[×x*] ?10(?:(?:\^|\*\*)[-+]?[0-9]{{1,3}}|{RAISED}))"
_UNIT = rf"{UNIT_START}[^±+]{{0,30}}?"
_END = rf" ?(?<unit>{_UNIT})?$"
_BARE = rf"(?<value>[-+]?{_DIGITS})"
_UP_AND_DOWN = rf"\^?[({{]?\+(?<plus>{_SIZE})\}}?(?: ?/ ?|,? ?|_\{{?)-(?<minus>{_SIZE})[)}}]?"
_PATTERNS = [
    (PLUS_MINUS, rf"^{_VALUE} ?(?<own>{_UNIT})? ?± ?(?<plus>{_SIZE}){_END}"),
    (PLUS_MINUS, rf"^\({_BARE} ?± ?(?<plus>[.,]?[0-9][0-9.,]*)\){_POWER}?{_END}"),
    (CONCISE, rf"^{_BARE}\((?<plus>[0-9][0-9.,]{{0,8}})\){_POWER}?{_END}"),
    (ASYMMETRIC, rf"^{_VALUE} ?{_UP_AND_DOWN}{_END}"),
]
_GROUPS = ("value", "own", "plus", "minus", "power", "unit")


def taken_apart(texts: pl.Series, plain: pl.Expr) -> pl.DataFrame:
    """For each ``text`` that has one: ``notation``, ``plus``, ``minus`` and ``shared_power``.

    ``core`` is the cell without its uncertainty. ``plain`` gives a text in plain characters.
    """
    signed = plain.str.replace(r"\+/-|\+-|\+ ?/ ?-", "±")
    frame = texts.to_frame("text").with_columns(signed=signed)
    found = []
    for notation, pattern in _PATTERNS:
        parts = frame.select("text", pl.col("signed").str.extract_groups(pattern)).unnest("signed")
        absent = {name: pl.lit(None, pl.String) for name in _GROUPS if name not in parts.columns}
        parts = parts.with_columns(**absent).filter(pl.col("value").is_not_null())
        found.append(parts.select("text", *_GROUPS, notation=pl.lit(notation, pl.Int8)))
    own, unit = pl.col("own"), pl.col("unit")
    is_relative = (
        (unit == "%") & own.ne_missing("%") & (pl.col("notation") == PLUS_MINUS)
    ).fill_null(False)
    suffix = pl.when(is_relative).then(own).otherwise(pl.coalesce(unit, own))
    return (
        pl.concat(found)
        .unique("text", keep="first")
        # In 1.2 ± 0.3e5, the power may be meant for both numbers.
        .filter(
            pl.col("value").str.contains("[eE]") | ~pl.col("plus").str.contains(r"[eE]\+?0*[1-9]")
        )
        .filter(is_relative | own.is_null() | (own == unit).fill_null(False))
        .select(
            "text",
            "plus",
            "minus",
            core=pl.concat_str("value", "power", " " + suffix, ignore_nulls=True),
            shared_power=pl.col("power").is_not_null(),
            notation=pl.when(is_relative).then(pl.lit(PER_CENT, pl.Int8)).otherwise("notation"),
        )
    )


def size(written: pl.Expr, has_comma: pl.Expr) -> pl.Expr:
    """``plus`` or ``minus`` as a number's text, in the unit of the cell's value."""
    marker = pl.when(has_comma).then(pl.lit(",")).otherwise(pl.lit("."))
    digits = (
        pl.when(has_comma)
        .then(written.str.replace_many([".", ","], ["", "."]))
        .otherwise(written.str.replace_all(",", "", literal=True))
    )
    number = pl.when(has_comma).then("comma").otherwise("point")
    power = number.str.extract("[eE](.*)").cast(pl.Int32, strict=False).fill_null(0)
    places = number.str.extract(r"\.([0-9]*)").str.len_bytes().cast(pl.Int32).fill_null(0)
    is_last_digits = (pl.col("notation") == CONCISE) & ~written.str.contains(marker, literal=True)
    shared = pl.when("shared_power").then(power).otherwise(0)
    exponent = shared - pl.when(is_last_digits).then(places).otherwise(0)
    return pl.when(exponent == 0).then(digits).otherwise(pl.format("{}e{}", digits, exponent))
