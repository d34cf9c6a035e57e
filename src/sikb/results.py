"""What results share: they refuse a tuple's arithmetic, and show themselves to a reader."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import NoReturn, TypeVar

_T = TypeVar("_T")
_MOST_ROWS = 200


def record(cls: type[_T]) -> type[_T]:
    """For a public NamedTuple, which would otherwise add and multiply into a longer tuple."""

    def refuse(self: object, other: object) -> NoReturn:
        remedy = "Use float() on it" if hasattr(cls, "__float__") else "Use its fields"
        raise TypeError(f"sikb.{cls.__name__} cannot be added or multiplied. {remedy}.")

    for operator in ("__add__", "__radd__", "__mul__", "__rmul__"):
        setattr(cls, operator, refuse)
    return cls


def counted(number: int, noun: str) -> str:
    """As in ``1 row`` and ``2 rows``."""
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def _cells(tag: str, values: Iterable[object]) -> str:
    from html import escape

    texts = (escape("" if value is None else str(value)) for value in values)
    return "".join(f'<{tag} style="text-align: left">{text}</{tag}>' for text in texts)


def html_table(
    headings: Sequence[str], rows: Iterable[Iterable[object]], caption: str | None = None
) -> str:
    """A table of the first rows, which says how many it leaves out. Every text is escaped."""
    rest = iter(rows)
    lines = [_cells("th", headings), *(_cells("td", row) for row in islice(rest, _MOST_ROWS))]
    if more := sum(1 for _ in rest):
        lines.append(_cells("td", [f"and {more} more"]))
    title = _cells("caption", [caption]) if caption else ""
    return f"<table>{title}{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"


def html_fields(fields: Mapping[str, object]) -> str:
    """A row for each field that has a value. Every text is escaped."""
    given = [(name, value) for name, value in fields.items() if value not in (None, "")]
    rows = (f"<tr>{_cells('th', [name])}{_cells('td', [value])}</tr>" for name, value in given)
    return f"<table>{''.join(rows)}</table>"
