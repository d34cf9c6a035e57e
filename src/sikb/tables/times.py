"""Reads cells as dates and times, and writes them as XML Schema does."""

import re

import polars as pl

from sikb.errors import InputError
from sikb.tables.advice import advice

DAY_FIRST, MONTH_FIRST = ORDERS = ("day-first", "month-first")
DATE_LENGTH = len("2000-01-01")
# For counts of time: the microseconds in a step, and the count at the start of 1970.
_EPOCHS = {"unix": (10**6, 0), "unix-ms": (10**3, 0), "serial": (86_400 * 10**6, 25_569)}
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"

_CLOCK = (
    r"(?<hour>[0-9]{1,2}):(?<minute>[0-5][0-9])(?::(?<second>[0-5][0-9])(?:[.,](?<part>[0-9]+))?)?"
    r" ?(?<half>[AaPp])?(?:\.?[Mm]\.?)? ?"
    r"(?<utc>Z|UTC|GMT)?(?:(?<shift>[-+](?:0[0-9]|1[0-4])):?(?<rest>[0-5][0-9])?)?"
)
_NAME = r"[A-Za-z]{3,9}"
_DATE = (
    rf"(?<a>[0-9]{{1,4}}|{_NAME})(?:[-/. ]|\. )(?<b>[0-9]{{1,2}}|{_NAME})(?:[-/. ]|[.,] )"
    r"(?<c>[0-9]{1,4})"
)
_STAMP = rf"^{_DATE}(?:(?:T|,?\s+|_){_CLOCK})?$"
_AFTER_CLOCK = r"\[\w+/.*\]$| ?\(([-+][0-9:]+)\)$"  # A zone's name after its offset; (-07:00).
_ISO = r"^[0-9]{4}-[0-9]{2}-[0-9]{2}[T ](?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]Z?$"

LOOKS_LIKE_DATE = (
    r"^(?:[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{4}"
    r"|[0-9]{1,2}/[0-9]{1,2}/[0-9]{2}|[0-9]{2}[-.][0-9]{2}[-.][0-9]{2} [0-9]+:[0-9]+"
    rf"|[0-9]{{1,2}}[- ]{_NAME}[- ][0-9]{{2,4}}|{_NAME}\.? [0-9]{{1,2}}, [0-9]{{4}})(?:$|[T\s,_:])"
)
_BARE_CLOCK = r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?(?:\s?[AaPp][Mm])?"
_BARE_DATE = r"[0-9]{1,4}[-/.][0-9A-Za-z]{1,3}[-/.][0-9]{1,4}"
_DASH = r"(?:\s?[-–—/]\s?| to )"
LOOKS_LIKE_CLOCK = rf"^{_BARE_CLOCK}(?:\s?[A-Z]{{3,4}}|Z|\+[0-9]{{2}}:?[0-9]{{2}})?$"
LOOKS_LIKE_INTERVAL = rf"^{_BARE_CLOCK}{_DASH}{_BARE_CLOCK}(?:\s?[A-Z]{{3,4}})?$"
_ZONED_CLOCK = rf"{_BARE_CLOCK}(?:Z|[-+][0-9]{{2}}:?[0-9]{{2}})?"
INTERVAL = (
    rf"^(?<begin>.*?{_ZONED_CLOCK}|{_BARE_DATE}){_DASH}"
    rf"(?<end>(?:{_BARE_DATE}[ T])?{_ZONED_CLOCK}|{_BARE_DATE})"
    r"(?: ?\(?(?<zone>[A-Z]{3,4})\)?)?$"
)
"""Two times, or two dates, with a dash or a solidus between them."""


def check_format(form: str) -> None:
    if form not in (*ORDERS, *_EPOCHS) and "%" not in form:
        raise InputError(
            f"{advice('time_format')} takes {DAY_FIRST}, {MONTH_FIRST}, {', '.join(_EPOCHS)} "
            f"or a pattern such as %d/%m/%y, not {form!r}."
        )


def order_in(header: str) -> str | None:
    """The order that a header such as ``Date (DD/MM/YYYY)`` spells out."""
    spelled = re.search(r"\b(dd?[-/.]mm?|mm?[-/.]dd?)[-/.]yy", header, re.IGNORECASE)
    if not spelled:
        return None
    return DAY_FIRST if spelled[1][0] in "dD" else MONTH_FIRST


def _number(name: str) -> pl.Expr:
    return pl.col(name).cast(pl.Int64, strict=False)


def _month(name: str) -> pl.Expr:
    numbers = {month: number for number, month in enumerate(_MONTHS.split(), 1)}
    short = pl.col(name).str.slice(0, 3).str.to_lowercase()
    return short.replace_strict(numbers, default=None, return_dtype=pl.Int64)


def _day(order: str | None) -> pl.Expr:
    """Null where day and month cannot be told apart, or the year has two digits, with no order."""
    a, b, c = map(_number, "abc")
    digits = pl.col("c").str.len_bytes()
    year: pl.Expr = pl.when(digits == 4).then(c)
    if order:
        year = pl.when(digits == 2).then(c + 1900 + 100 * (c < 69)).otherwise(year)

    def joined(*parts: pl.Expr) -> pl.Expr:
        return pl.concat_str(parts, separator="-")

    numeric = {DAY_FIRST: joined(year, b, a), MONTH_FIRST: joined(year, a, b)}
    text = (
        pl.when(pl.col("a").str.len_bytes() == 4, a.is_not_null())
        .then(joined(a, pl.coalesce(b, _month("b")), c))
        .when(a.is_null())
        .then(joined(year, _month("a"), b))
        .when(b.is_null())
        .then(joined(year, _month("b"), a))
        .otherwise(numeric.get(order or "", pl.when(a == b).then(joined(year, a, b))))
    )
    return text.str.to_date("%Y-%m-%d", strict=False)


def _general(texts: pl.Series, order: str | None, zone: str) -> pl.Series:
    hour, half = _number("hour"), pl.col("half").str.to_lowercase()
    seconds = _number("minute") * 60 + _number("second").fill_null(0)
    hours = (
        pl.when(half.is_null(), (hour < 24) | ((hour == 24) & (seconds == 0)))
        .then(hour)
        .when(half.is_not_null(), hour.is_between(1, 12))
        .then(hour % 12 + 12 * (half == "p"))
    )
    moment = pl.col("day").cast(pl.Datetime) + pl.duration(seconds=hours * 3600 + seconds)
    part = ("." + pl.col("part")).str.replace(r"\.?0*$", "").fill_null("")
    shift = (pl.col("shift") + ":" + pl.col("rest").fill_null("00")).str.replace(".00:00", "Z")
    offset = pl.coalesce(
        shift, pl.when(pl.col("utc").is_not_null()).then(pl.lit("Z")), pl.lit(zone)
    )
    stamp = (
        pl.when(hour.is_null())
        .then(pl.col("day").dt.to_string("%Y-%m-%d"))
        .otherwise(moment.dt.to_string("%Y-%m-%dT%H:%M:%S") + part + offset)
    )
    parts = (
        texts.str.replace_all(r"\s+", " ")
        .str.replace(_AFTER_CLOCK, "${1}")
        .str.extract_groups(_STAMP)
        .struct.unnest()
    )
    days = parts.lazy().with_columns(day=_day(order))
    return days.select(pl.when(pl.col("day").dt.year() > 0).then(stamp)).collect().to_series()


def _by_pattern(texts: pl.Series, pattern: str, zone: str) -> pl.Series:
    pattern = pattern.replace(".%f", "%.f")
    try:
        if not re.search("%[-_0]?[HIklTRXrcs+]", pattern):
            return texts.str.to_date(pattern, strict=False).dt.to_string("%Y-%m-%d")
        if not re.search("%[-_0]?[MTRXrcs+]", pattern):
            texts, pattern = texts + " 00", pattern + " %M"
        moments = texts.str.to_datetime(pattern, time_unit="us", strict=False)
        if moments.has_nulls() and "%H" in pattern:
            moments = moments.fill_null(_at_hour_24(texts, pattern))
    except pl.exceptions.PolarsError as error:
        raise InputError(
            f"{advice('time_format', pattern)} is no usable pattern: {error}"
        ) from error
    return _written(moments, "Z" if re.search("%[:#]*[zs+]", pattern) else zone)


def _at_hour_24(texts: pl.Series, pattern: str) -> pl.Series:
    """The end of a day, which is the start of the next."""
    shifted = pattern.replace("%H", "24") + " %H"
    days = (texts + " 00").str.to_datetime(shifted, time_unit="us", strict=False)
    return days.set((days != days.dt.truncate("1d")).fill_null(False), None).dt.offset_by("1d")


def offset_of(time: str) -> str:
    """What ends an ``xsd:dateTime`` that has a zone. Empty for any other time or date."""
    return time.partition("T")[2].lstrip("0123456789:.")


def after(start: str, seconds: pl.Series) -> pl.Series:
    """The times so long after an ``xsd:dateTime``, to the microsecond and in its zone."""
    zone = offset_of(start)
    origin = pl.Series([start.removesuffix(zone)]).str.to_datetime(
        "%Y-%m-%dT%H:%M:%S%.f", time_unit="us"
    )
    return _since_1970(seconds * 10**6, zone, origin.cast(pl.Int64).item())


def _since_1970(microseconds: pl.Series, zone: str, origin: int = 0) -> pl.Series:
    is_in_range = microseconds.abs().lt(2e17).fill_null(False)
    counts = microseconds.set(~is_in_range, None).round().cast(pl.Int64) + origin
    return _written(counts.cast(pl.Datetime("us")), zone)


def _by_count(texts: pl.Series, form: str, zone: str) -> pl.Series:
    size, start = _EPOCHS[form]
    microseconds = (texts.str.replace(",", ".").cast(pl.Float64, strict=False) - start) * size
    if form != "serial":
        return _since_1970(microseconds, "Z")
    # A spreadsheet's count of days has no zone, and is seldom good to a second.
    return _since_1970((microseconds / 10**6).round() * 10**6, zone)


def _are_iso(texts: pl.Series) -> bool:
    """Whether all are real times that are as good as written already."""
    if texts.has_nulls() or not texts.str.contains(_ISO).all():
        return False
    days = texts.str.slice(0, DATE_LENGTH).unique().str.to_date("%Y-%m-%d", strict=False)
    return not days.has_nulls() and (days.dt.year() > 0).all()


def is_within(fine: pl.Expr, coarse: pl.Expr) -> pl.Expr:
    """Whether a time is the other one with more detail, or the same instant in another zone."""

    def instant(time: pl.Expr) -> pl.Expr:
        text = time.str.replace("Z$", "+00:00")
        return text.str.to_datetime("%Y-%m-%dT%H:%M:%S%.f%:z", time_unit="us", strict=False)

    # Minutes and seconds of zero may only stand for those that a column does not have.
    cut = coarse.str.replace("(:00)*$", "")
    return (fine.str.starts_with(cut) | (instant(fine) == instant(coarse))).fill_null(False)


def _written(moments: pl.Series, zone: str) -> pl.Series:
    text = moments.dt.to_string("%Y-%m-%dT%H:%M:%S%.6f").str.replace(r"\.?0*$", "")
    return (text + zone).str.extract("^([0-9]{4}-.*)")


def read_times(texts: pl.Series, form: str | None, zone: str = "") -> pl.Series:
    """Each text as an ``xsd:dateTime`` or an ``xsd:date``; null where it is neither.

    ``zone`` is given to the times that state none.
    """
    if form in _EPOCHS:
        return _by_count(texts, form, zone)
    if form and "%" in form:
        return _by_pattern(texts, form, zone)
    if _are_iso(texts):
        stamps = texts.str.replace(" ", "T", literal=True)
        return stamps.str.replace("([0-9])$", "${1}" + zone) if zone else stamps
    return _general(texts, form, zone)
