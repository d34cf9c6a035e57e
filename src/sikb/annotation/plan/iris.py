"""The IRIs of a table and of its rows. Users store them, so the way they are made must last."""

import uuid
from collections.abc import Sequence
from hashlib import blake2b
from urllib.parse import quote as percent_encoded

import polars as pl
import pyoxigraph

from sikb.annotation.plan.request import Column, Settings
from sikb.errors import InputError
from sikb.rdf.ns import BASE
from sikb.tables.cells import quote
from sikb.tables.opening import unpacked_name
from sikb.tables.table import Table


class Iri(str):
    """An option's value that is an IRI, and not a name."""

    __slots__ = ()


def checked_iri(text: str, what: str) -> Iri:
    try:
        return Iri(pyoxigraph.NamedNode(text).value)
    except ValueError as error:
        raise InputError(
            f"{what} takes a full IRI such as https://example.org/data/, "
            f"not {quote(text)}: {error}."
        ) from error


def _readable(text: str) -> str:
    """A name from the command line or the file system, which need not be Unicode."""
    return text.encode(errors="surrogateescape").decode(errors="replace")


def title_of(table: Table) -> str | None:
    """The file's name without its directory, which is nobody else's business."""
    return _readable(table.path.name) if table.path and table.path.name else None


def table_iris(table: Table, columns: Sequence[Column], settings: Settings) -> tuple[str, str]:
    """The table's IRI, and the namespace of its parts.

    It is made of the file's name and content, or of a series' name and what its columns mean.
    """
    if settings.series:
        stem = _readable(settings.series)
        stated = "".join(f"/{column.stated_unit}" for column in columns).rstrip("/")
        name = f"series/{table.heading_digest}{stated}/{stem}"
    else:
        file = title_of(table) or "table"
        stem = (unpacked_name(file) if table.is_packed else file).rsplit(".", 1)[0]
        name = f"table/{table.digest}/{table.sheet or ''}/{stem}"
    key, base = uuid.uuid5(uuid.NAMESPACE_URL, BASE + name), settings.base
    if not base:
        return key.urn, key.urn + "#"
    base += "" if base[-1] in "/#:" else "/"
    iri = f"{base}{percent_encoded(stem, safe='')}-{key.hex[-12:]}"
    return iri, iri + ("/" if "#" in base else "#")


class RowNames:
    """Names rows by what they hold, so that a row keeps its name wherever it stands in a log.

    A name is sixteen digits of a digest of the cells, and a count if earlier rows have the same.
    """

    def __init__(self, table: Table, start: str) -> None:
        """Elapsed times that count from another ``start`` are other readings."""
        digests = [pl.Series(dtype=pl.Binary)]
        for chunk in table.chunks():
            cell = pl.format("{}\x1f{}", "column", "text").str.join("\x1e")
            rows = chunk.group_by("ordinal", maintain_order=True).agg(cell.alias("text"))["text"]
            keys = [blake2b(f"{start}\x1d{text}".encode(), digest_size=8).digest() for text in rows]
            digests.append(pl.Series(keys, dtype=pl.Binary))
        self._rows = (
            pl.concat(digests)
            .to_frame("digest")
            .with_columns(count=pl.int_range(1, pl.len() + 1, dtype=pl.UInt32).over("digest"))
        )

    def of(self, ordinals: pl.Series) -> pl.Series:
        count = pl.when(pl.col("count") > 1).then("count")
        name = pl.concat_str(
            pl.col("digest").bin.encode("hex"), count, separator="-", ignore_nulls=True
        )
        return self._rows[ordinals - 1].select(name).to_series()
