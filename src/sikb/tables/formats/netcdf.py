"""NetCDF files with the attributes of the CF conventions.

Variables on the same dimensions make a table, with a row for each point and a column for each
variable and coordinate. Such tables are chosen as a workbook's sheets are.
"""

import mmap
import re
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from math import prod
from typing import IO, Any

import polars as pl

from sikb.errors import InputError
from sikb.tables.advice import advice
from sikb.tables.cells import CHUNK_CELLS, Field, Grid, Layout, Stated
from sikb.tables.formats import cf_time
from sikb.tables.frames import chunk_of
from sikb.tables.hints import Hints

Variable = Any


def _attribute(variable: Variable, name: str) -> str:
    return str(variable.getncattr(name)).strip() if name in variable.ncattrs() else ""


def _dimensions(variable: Variable) -> tuple[str, ...]:
    """Without the length of its texts, if it holds them as characters."""
    dimensions: tuple[str, ...] = variable.dimensions
    return dimensions[:-1] if variable.dtype == "S1" else dimensions


def _variables(group: Any) -> Iterator[Variable]:
    yield from group.variables.values()
    for child in group.groups.values():
        yield from _variables(child)


def _tables(variables: list[Variable]) -> dict[str, list[Variable]]:
    """The variables that hold data, by their group and dimensions. The fullest table is first."""
    coordinates = {
        name
        for variable in variables
        for key in ("bounds", "coordinates", "climatology")
        for name in _attribute(variable, key).split()
    }
    arrays = [variable for variable in variables if _dimensions(variable)]
    data = [v for v in arrays if v.name not in coordinates and v.name not in v.dimensions]
    tables: dict[str, list[Variable]] = {}
    for variable in data or arrays:
        key = f"{variable.group().path}/{','.join(_dimensions(variable))}".lstrip("/")
        tables.setdefault(key, []).append(variable)

    def merit(key: str) -> tuple[int, int]:
        with_units = [v for v in tables[key] if _attribute(v, "units")]
        return sum(variable.size for variable in with_units), len(tables[key])

    return {key: tables[key] for key in sorted(tables, key=merit, reverse=True)}


def _calendar(variable: Variable) -> str:
    return _attribute(variable, "calendar").lower() or "standard"


def _counts_time(variable: Variable) -> bool:
    return " since " in _attribute(variable, "units")


def _time_units(variable: Variable) -> str | None:
    return cf_time.in_full(_attribute(variable, "units"), _calendar(variable))


def _is_time(variable: Variable) -> bool:
    return _time_units(variable) is not None


def _owner(variable: Variable, columns: list[Variable]) -> int | None:
    """The index of the one column that names this variable as ancillary to it."""
    owners = [
        index
        for index, other in enumerate(columns)
        if variable.name in _attribute(other, "ancillary_variables").split()
    ]
    return owners[0] if len(owners) == 1 else None


def _field(variable: Variable, columns: list[Variable]) -> Field:
    name, methods = _attribute(variable, "standard_name"), _attribute(variable, "cell_methods")
    is_flag = name.endswith("_flag") or _attribute(variable, "flag_meanings")
    is_time = _is_time(variable)
    is_difference = (
        "difference" in _attribute(variable, "units_metadata")
        or bool(re.search(r": (standard_deviation|range)\b", methods))
        or name.endswith(("standard_error", "_anomaly"))
    )
    return Field(
        unit="" if is_flag or _counts_time(variable) else _attribute(variable, "units"),
        description=_attribute(variable, "long_name") or name.replace("_", " "),
        scale="" if is_time else _attribute(variable, "scale_factor"),
        offset="" if is_time else _attribute(variable, "add_offset"),
        statistic=methods,
        is_difference=is_difference,
        uncertainty_of=_owner(variable, columns) if name.endswith(" standard_error") else None,
        flag_of=_owner(variable, columns) if is_flag else None,
    )


def _values(variable: Variable, where: dict[str, slice]) -> Any:
    """A masked array. Times come as texts; other numbers stay packed, to be scaled exactly."""
    import netCDF4
    import numpy as np

    time_units = _time_units(variable)
    variable.set_auto_scale(time_units is not None)
    variable.set_auto_chartostring(False)
    values: Any = np.ma.asarray(
        variable[tuple(where.get(d, slice(None)) for d in variable.dimensions)]
    )
    if variable.dtype == "S1":
        return np.ma.asarray(netCDF4.chartostring(values.filled(b"")))
    if _attribute(variable, "_Unsigned") == "true" and values.dtype.kind == "i":
        values = values.astype(f"u{values.dtype.itemsize}")
    if time_units is None:
        return values
    values = np.ma.masked_invalid(values)
    moments: Any = netCDF4.num2date(values.filled(0), time_units, _calendar(variable))
    texts = np.array([moment.isoformat() + "Z" for moment in np.ravel(moments)])
    return np.ma.array(texts.reshape(values.shape), mask=np.ma.getmaskarray(values))


def _column(variable: Variable, where: dict[str, slice]) -> pl.Series:
    """The variable at each point of a box, whose dimensions may be more than its own."""
    import numpy as np

    own, values = _dimensions(variable), _values(variable, where)
    box = [part.stop - part.start for part in where.values()]
    values = values.transpose([own.index(d) for d in where if d in own])
    values = values.reshape([size if d in own else 1 for d, size in zip(where, box, strict=True)])
    data = np.broadcast_to(values.data, box).ravel()
    mask = np.broadcast_to(np.ma.getmaskarray(values), box).ravel()
    if data.dtype.kind in "fiu":
        series = pl.Series(data.astype(data.dtype.newbyteorder("=")))
    else:
        series = pl.Series(list(map(str, data)), dtype=pl.String)
    return series.set(pl.Series(mask), None)


def _boxes(sizes: dict[str, int], points: int) -> Iterator[dict[str, slice]]:
    """Parts of an array, in its own order, of about so many points each."""
    (first, size), *inner = sizes.items()
    within = prod(length for _, length in inner)
    step = max(points // max(within, 1), 1)
    for start in range(0, size if within else 0, step):
        part = {first: slice(start, min(start + step, size))}
        for rest in _boxes(dict(inner), points) if inner else [{}]:
            yield part | rest


def _chunks(columns: list[Variable], sizes: dict[str, int], name: str) -> Iterator[pl.DataFrame]:
    first = 1
    for box in _boxes(sizes, CHUNK_CELLS // len(columns) + 1):
        try:
            frame = pl.DataFrame({str(n): _column(v, box) for n, v in enumerate(columns)})
        except (OverflowError, RuntimeError, TypeError, ValueError) as error:
            raise InputError(f"{name}: a variable cannot be read ({error}).") from error
        yield chunk_of(frame, first)
        first += frame.height


def _open(file: IO[bytes], name: str, stack: ExitStack) -> Any:
    try:
        import netCDF4
    except ImportError as error:
        raise InputError(
            f"{name} is a NetCDF or HDF5 file. To read NetCDF, install sikb with its extra: "
            "'.[netcdf]'."
        ) from error
    try:
        # From memory, since the library would take some names for addresses on the network.
        content = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        return stack.enter_context(netCDF4.Dataset("table", memory=content))
    except (OSError, RuntimeError) as error:
        raise InputError(
            f"{name} is damaged, or is an HDF5 file that is not NetCDF. Export its table as CSV."
        ) from error


def _chosen(tables: dict[str, list[Variable]], name: str, wanted: str | None) -> str:
    for key, variables in tables.items():
        if wanted in (None, key, *(variable.name for variable in variables)):
            return key
    if not tables:
        raise InputError(f"{name} has no variable with a dimension, and so no table.")
    listed = " or ".join(advice("sheet", key) for key in tables)
    raise InputError(f"{name} has no variable or dimensions {wanted!r}. Give {listed}.")


def _coordinates(variables: list[Variable], data: list[Variable]) -> list[Variable]:
    """The variables that say where and when the data were taken."""
    dimensions, path = set(_dimensions(data[0])), data[0].group().path
    named = {word for v in data for word in _attribute(v, "coordinates").split()} | dimensions
    near = [
        variable
        for variable in variables
        if set(_dimensions(variable)) <= dimensions and variable not in data
        if path.startswith(variable.group().path)
    ]
    times = list(filter(_is_time, near))
    if any(time.name in dimensions for time in times):  # One moment is then only the file's start.
        times = list(filter(_dimensions, times))
    return [v for v in near if v.name in named or _attribute(v, "cf_role") or v in times]


def read_netcdf(file: IO[bytes], name: str, hints: Hints, stack: ExitStack) -> Grid:
    dataset = _open(file, name, stack)
    variables = list(_variables(dataset))
    tables = _tables(variables)
    key = _chosen(tables, name, hints.sheet)
    data = tables[key]
    sizes = dict(zip(_dimensions(data[0]), data[0].shape, strict=False))
    columns = _coordinates(variables, data) + data
    notices = [
        f"the variables on {key!r} were read. For {', '.join(v.name for v in others[:5])}"
        f"{', …' * (len(others) > 5)}, give {advice('sheet', other)}"
        for other, others in tables.items()
        if not all(variable in columns for variable in others)
    ]
    notices += [
        f"{v.name} stays a number: {_attribute(v, 'units')!r} in the {_calendar(v)} calendar "
        "gives no sure time"
        for v in columns
        if _counts_time(v) and not _is_time(v)
    ]
    preamble = [f"{key}: {_attribute(dataset, key)}" for key in dataset.ncattrs()]
    for scalar in (v for v in variables if not v.dimensions and v not in columns):
        with suppress(RuntimeError):
            preamble.append(f"{scalar.name}: {scalar[...]} {_attribute(scalar, 'units')}".strip())
    fields = {index: _field(variable, columns) for index, variable in enumerate(columns)}
    return Grid(
        [variable.name for variable in columns],
        (),
        Layout(0, 0, 1),
        _chunks(columns, sizes, name),
        notices,
        sheet=key,
        preamble=preamble,
        stated=Stated("NetCDF", fields, decimal="."),
    )
