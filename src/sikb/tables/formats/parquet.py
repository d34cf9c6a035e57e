"""Parquet files, with the units that Arrow's fields or pandas' attributes give their columns."""

import base64
import io
import json
from collections.abc import Iterator
from contextlib import suppress
from typing import IO

import polars as pl

from sikb.errors import InputError
from sikb.tables.cells import CHUNK_CELLS, Field, Grid, Layout, Stated
from sikb.tables.frames import chunk_of, field_from, fields_from

_FAULTS = (pl.exceptions.PolarsError, pl.exceptions.PanicException)
_CHUNKS_AT_ONCE = 10


def _damaged(name: str, error: BaseException) -> InputError:
    return InputError(f"{name} is a damaged Parquet file ({error}). Save it again.")


def _chunks(file: IO[bytes], name: str, width: int) -> Iterator[pl.DataFrame]:
    step, first = CHUNK_CELLS // width + 1, 1
    while True:
        try:
            file.seek(0)
            frame = pl.scan_parquet(file).slice(first - 1, step * _CHUNKS_AT_ONCE).collect()
        except _FAULTS as error:
            raise _damaged(name, error) from error
        if frame.is_empty():
            return
        for part in frame.iter_slices(step):
            yield chunk_of(part, first)
            first += part.height


def _arrow_fields(file: IO[bytes], name: str) -> dict[int, Field]:
    try:
        from pyarrow import parquet
    except ImportError as error:
        raise InputError(
            f"{name} has units in its fields' metadata, which need PyArrow. "
            "Install sikb with its extra: '.[parquet]'."
        ) from error
    file.seek(0)
    schema = parquet.read_schema(file)
    return {n: field_from(field.metadata) for n, field in enumerate(schema) if field.metadata}


def read_parquet(file: IO[bytes], name: str) -> Grid:
    # Polars reads from the descriptor's own place, which a seek within a buffer does not move.
    file.flush()  # Else closing it would seek back over what it has read ahead.
    file = io.FileIO(file.fileno(), closefd=False)
    try:
        file.seek(0)
        names = list(pl.read_parquet_schema(file))
        file.seek(0)
        metadata = pl.read_parquet_metadata(file)
    except _FAULTS as error:
        raise _damaged(name, error) from error
    fields: dict[int, Field] = {}
    with suppress(AttributeError, ValueError):
        fields |= fields_from(json.loads(metadata.get("PANDAS_ATTRS", "{}")), names)
    with suppress(ValueError):
        # A key is stored with its length before it, so PyArrow is needed only if one is there.
        schema = base64.b64decode(metadata.get("ARROW:schema", "")).lower()
        keys = schema.count(b"\4\0\0\0unit\0") + schema.count(b"\5\0\0\0units\0")
        if keys > sum(column.lower() in ("unit", "units") for column in names):
            fields |= _arrow_fields(file, name)
    own = ("ARROW:schema", "pandas", "PANDAS_ATTRS")
    return Grid(
        names,
        (),
        Layout(0, 0, 1),
        _chunks(file, name, len(names) or 1),
        preamble=[f"{key}: {value}" for key, value in metadata.items() if key not in own],
        stated=Stated(fields=fields),
    )
