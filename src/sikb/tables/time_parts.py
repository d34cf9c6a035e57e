"""Makes one text that ``read_times`` reads out of the columns that hold the parts of a time."""

from collections.abc import Sequence

import polars as pl

TEXT = "text"
"""A date, a time of day, both, or a zone, as it is usually written."""
UNTIL = "until"
"""The same, for the end of an interval."""
HOURS, HOURS_MINUTES, HOURS_MINUTES_SECONDS = "hours", "hhmm", "hhmmss"
YEAR, MONTH, DAY, DAY_OF_YEAR, HOUR, MINUTE, SECOND = "%Y", "%m", "%d", "%j", "%H", "%M", "%S"
"""What a column's name may say that it holds. The cells of an hour are one of the three above."""
YMD, DMY, MDY = COMPACT = ("yyyymmdd", "ddmmyyyy", "mmddyyyy")
"""A date with no separators. Hours, minutes and seconds may follow it."""

_ZONE = r"\s?(?:h|hrs?|(?<zone>UTC|GMT|Z|[A-Z]{3,4}))?$"
_HOUR, _MINUTE = "(?<hour>[01]?[0-9]|2[0-4])", "(?<minute>[0-5][0-9])"
PATTERNS = {
    HOURS: rf"^{_HOUR}(?:[.,](?<part>[0-9]*)| ?h ?{_MINUTE})?{_ZONE}",
    HOURS_MINUTES: rf"^(?:{_HOUR}?{_MINUTE}|(?<one>[0-9]))(?:\.0*)?{_ZONE}",
    HOURS_MINUTES_SECONDS: rf"^{_HOUR}{_MINUTE}(?<second>[0-5][0-9](?:\.[0-9]+)?){_ZONE}",
}
IS_COMPACT = r"^(?:[0-9]{7,8}|[0-9]{8}[T _]?(?:[0-9]{2}){1,3}Z?|[0-9]{8}[T _:][0-9]{2}:[0-9:.]+Z?)$"
_YEARS = "(?:1[89]|20)[0-9]{2}"
_COMPACT = {
    YMD: rf"(?<year>{_YEARS})(?<month>..)(?<day>..)",
    DMY: rf"(?<day>..)(?<month>..)(?<year>{_YEARS})",
    MDY: rf"(?<month>..)(?<day>..)(?<year>{_YEARS})",
}
_AFTER_DATE = (
    r"(?:[T _:]?(?<hour>[0-9]{2}):?(?<minute>[0-9]{2})?:?(?<second>[0-9.]+)?(?<zone>Z)?)?$"
)


def _group(text: pl.Expr, pattern: str, name: str) -> pl.Expr:
    return text.str.extract_groups(pattern).struct.field(name)


def _whole(text: pl.Expr) -> pl.Expr:
    """A frame's column of hours with a gap in it holds 13.0 for 13."""
    return text.str.replace(r"[.,]0*$", "")


def _clock(seconds: pl.Expr) -> pl.Expr:
    parts = (seconds // 3600, seconds // 60 % 60, seconds % 60)
    return pl.concat_str([part.cast(pl.String).str.zfill(2) for part in parts], separator=":")


def _compact(text: pl.Expr, order: str) -> pl.Expr:
    def part(name: str) -> pl.Expr:
        return _group(text.str.zfill(8), f"^{_COMPACT[order]}{_AFTER_DATE}", name)

    minute, second = (part(name).fill_null("00") for name in ("minute", "second"))
    clock = pl.format(" {}:{}:{}{}", part("hour"), minute, second, part("zone").fill_null(""))
    return pl.format("{}-{}-{}{}", part("year"), part("month"), part("day"), clock.fill_null(""))


def _day_of_year(year: pl.Expr, day: pl.Expr, has_hours: bool) -> pl.Expr:
    """Day 1 is 1 January. A fraction gives the time of day, unless another column does."""
    number = day.str.replace(",", ".").cast(pl.Float64, strict=False)
    number = pl.when(number.is_between(1, 367)).then(number.floor() if has_hours else number)
    first = (year + "-01-01").str.to_date("%Y-%m-%d", strict=False)
    date = first + pl.duration(days=number.floor().cast(pl.Int64) - 1)
    text = pl.when(date.dt.year() == first.dt.year()).then(date.dt.to_string("%Y-%m-%d"))
    if has_hours:
        return text
    clock = _clock((number % 1 * 86_400).round().cast(pl.Int64))
    return pl.when(day.str.contains("[.,]")).then(text + " " + clock).otherwise(text)


def _time_of_day(part: str, cells: dict[str, pl.Expr]) -> pl.Expr:
    def group(name: str) -> pl.Expr:
        return _group(cells[part], PATTERNS[part], name)

    def number(text: pl.Expr) -> pl.Expr:
        return text.cast(pl.Int64, strict=False)

    if part == HOURS:
        fraction = ("0." + group("part")).cast(pl.Float64).fill_null(0)
        seconds = number(group("hour")) * 3600 + number(group("minute")).fill_null(0) * 60
        seconds += (fraction * 3600).round().cast(pl.Int64)
    elif part == HOURS_MINUTES:
        minutes = number(pl.coalesce(group("minute"), group("one")))
        seconds = number(group("hour")).fill_null(0) * 3600 + minutes * 60
    else:
        seconds = number(group("hour")) * 3600 + number(group("minute")) * 60
    if MINUTE in cells:
        minutes = number(_whole(cells[MINUTE]))
        seconds += pl.when(minutes.is_between(0, 60)).then(minutes * 60)
    clock = _clock(seconds)
    if SECOND in cells or part == HOURS_MINUTES_SECONDS:
        second = cells[SECOND] if SECOND in cells else group("second")
        clock = clock.str.slice(0, 6) + second.str.replace("^([0-9])($|[.,])", "0${1}${2}")
    return clock + (" " + group("zone")).fill_null("")


def assembled(parts: Sequence[str]) -> pl.Expr:
    """From the columns ``0``, ``1`` and so on, which hold those parts. Null if one is unread."""
    cells = {part: pl.col(str(place)) for place, part in enumerate(parts)}
    clocks = [_time_of_day(part, cells) for part in PATTERNS if part in cells]
    texts = [pl.col(str(place)) for place, part in enumerate(parts) if part == TEXT]
    dates = [_compact(cells[order], order) for order in COMPACT if order in cells]
    if YEAR in cells:
        year = _whole(cells[YEAR]).str.extract("^([0-9]{4})$")
        if DAY_OF_YEAR in cells:
            dates = [_day_of_year(year, cells[DAY_OF_YEAR], bool(clocks or texts))]
        else:
            dates = [pl.format("{}-{}-{}", year, _whole(cells[MONTH]), _whole(cells[DAY]))]
    written = dates + texts
    whole = pl.concat_str([*written[:1], *clocks, *written[1:]], separator=" ")
    if written and len(written + clocks) > 1:  # A row with no time of day still has its date.
        finer = next((cells[part] for part in PATTERNS if part in cells), written[-1])
        whole = pl.when(finer.is_null()).then(written[0]).otherwise(whole)
    if UNTIL not in cells:
        return whole
    ends = [_compact(cells[UNTIL], order) for order in COMPACT if order in cells]
    return pl.format("{} - {}", whole, ends[0] if ends else cells[UNTIL])
