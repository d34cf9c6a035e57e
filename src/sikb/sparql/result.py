"""An answer as plain Python values."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from sikb.results import counted, html_table
from sikb.sparql.answers import Value


@dataclass(frozen=True, repr=False)
class QueryResult:
    """The answer to a query. Iterating gives the rows, and its truth is ASK's or that of any row.

    A row maps each variable to a number, a truth value, the text of any other literal, a full
    IRI, or None if it is unbound. CONSTRUCT and DESCRIBE give a row for each triple, with the
    variables ``subject``, ``predicate`` and ``object``.
    """

    variables: tuple[str, ...] = ()
    rows: list[dict[str, Value]] = field(default_factory=list)
    boolean: bool | None = None
    """The answer to ASK; None for the other forms."""
    turtle: str | None = None
    """The graph from CONSTRUCT or DESCRIBE; None for the other forms."""
    notices: tuple[str, ...] = field(default=(), compare=False)
    """Why a value is missing, and which terms look misspelt."""

    def __repr__(self) -> str:
        if self.boolean is not None:
            summary = str(self.boolean).lower()
        else:
            names = ", ".join(self.variables[:8]) + ", …" * (len(self.variables) > 8)
            summary = f"{counted(len(self.rows), 'row')} of {names or 'no variables'}"
        remarks = f"; {counted(len(self.notices), 'notice')}" if self.notices else ""
        return f"<QueryResult: {summary}{remarks}>"

    def _repr_html_(self) -> str:
        caption = " ".join(self.notices)
        if self.boolean is not None:
            return html_table(["boolean"], [[self.boolean]], caption)
        return html_table(self.variables, (row.values() for row in self.rows), caption)

    def __iter__(self) -> Iterator[dict[str, Value]]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __bool__(self) -> bool:
        return bool(self.boolean or self.rows)
