"""Time zones: fixed offsets as XML Schema writes them, and the names of the IANA database."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

import polars as pl

_OFFSET = re.compile(r"(?:UTC|GMT)? ?([-+−]) ?(\d\d?)(?::?([0-5]\d)|\.0+)?", re.IGNORECASE)
_OFFSET_IN_TEXT = re.compile(
    r"(?<![A-Za-z])(?:UTC|GMT|utc)(?![A-Za-z])(?: ?[-+−] ?\d\d?(?::?[0-5]\d)?(?![\d.])|(?! ?[-+−]))"
)
_NAME_IN_TEXT = re.compile(r"[A-Z][a-z]+(?:/[A-Z][\w-]+){1,2}")
_AFTER_TIME = r"[0-9Mm] ?\(?([A-Z]{2,5}|(?:UTC|GMT) ?[-+][0-9]{1,2})\)?$"
_IS_LOCAL = r"T[0-9:.]+$"  # An xsd:dateTime that has no zone.


def is_name(zone: str) -> bool:
    return zone[:1].isalpha() and zone != "Z"


def read_zone(text: str) -> str | None:
    """``+01:00`` for UTC+1, ``Z`` for UTC, and ``Europe/Paris`` as it is. None for all else."""
    text = text.strip()
    if text.upper() in ("Z", "UTC", "GMT"):
        return "Z"
    offset = _OFFSET.fullmatch(text)
    if offset:
        hours, minutes = int(offset[2]), int(offset[3] or 0)
        if hours * 60 + minutes > 14 * 60:
            return None
        sign = offset[1].replace("−", "-")
        return f"{sign}{hours:02}:{minutes:02}" if hours or minutes else "Z"
    if "/" in text:
        with suppress(pl.exceptions.PolarsError):
            pl.Series([0], dtype=pl.Datetime).dt.replace_time_zone(text)
            return text
    return None


def zone_in(header: str) -> str:
    """The zone that a header such as ``Time, GMT-03:00`` or ``Time (Europe/Paris)`` names."""
    found = [*_OFFSET_IN_TEXT.findall(header), *_NAME_IN_TEXT.findall(header)]
    return next(filter(None, map(read_zone, found)), "")


def names_in(texts: pl.Series) -> set[str]:
    """What may name a zone at the end of these cells, or as the whole of one."""
    # Most columns have none, and the others few, so the slow pattern sees only different ends.
    named = texts.filter(texts.str.contains(r"[A-Y)]$|[CT] ?[-+][0-9]{1,2}$"))
    ends = named.str.slice(-10).unique()
    return {*ends.str.extract(_AFTER_TIME), *ends.str.extract("^([A-Z]{2,5})$")} - {None}


def with_offsets(texts: pl.Series, offsets: Mapping[str, str]) -> pl.Series:
    """Cells with each of those names of a zone, where it ends them, replaced by its offset."""
    name = texts.str.extract(_AFTER_TIME)
    offset = name.replace_strict(offsets, default=None, return_dtype=pl.String)
    bare = texts.str.strip_suffix(")").str.strip_suffix(name).str.strip_chars_end(" (")
    return (bare + offset).fill_null(texts)


def _local(times: pl.Series) -> pl.Series:
    texts = times.set(~times.str.contains(_IS_LOCAL).fill_null(False), None)
    return texts.str.slice(0, 19).str.to_datetime("%Y-%m-%dT%H:%M:%S", strict=False)


def occur_twice(times: pl.Series, zone: str) -> pl.Series:
    """Whether each time falls in the hour that the zone's clocks repeat."""
    once = _local(times).dt.replace_time_zone(zone, ambiguous="null", non_existent="null")
    ever = _local(times).dt.replace_time_zone(zone, ambiguous="earliest", non_existent="null")
    return once.is_null() & ever.is_not_null()


def in_zone(times: pl.Series, zone: str, is_second: Sequence[bool] | pl.Series) -> pl.Series:
    """Times with no zone get the offset then in force. One that the clocks skipped is null."""
    frame = pl.DataFrame({"time": times, "local": _local(times), "is_second": is_second})
    which = pl.when("is_second").then(pl.lit("latest")).otherwise(pl.lit("earliest"))
    zoned = pl.col("local").dt.replace_time_zone(zone, ambiguous=which, non_existent="null")
    offset = zoned.dt.to_string("%:z").replace("+00:00", "Z")
    time = pl.col("time")
    return frame.select(
        pl.when(pl.col("local").is_null()).then(time).otherwise(time + offset)
    ).to_series()
