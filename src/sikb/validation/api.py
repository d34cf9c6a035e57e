"""The public methods for users' measurements."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import IO, TYPE_CHECKING, Any, cast

from sikb.annotation.api import Annotating
from sikb.files import StrPath
from sikb.graph.compiled import Door

if TYPE_CHECKING:
    import polars as pl
    import rdflib

    from sikb.validation.report import Report


class Validating(Door):
    def validate(
        self,
        *data: StrPath | rdflib.Graph,
        shapes: StrPath | Sequence[StrPath] = (),
        profile: str | None = None,
        engine: str = "quick",
        store: StrPath | None = None,
        endpoint: str | None = None,
        timeout: float = 600.0,
        reason: bool = False,
        strict: bool = False,
        context: Mapping[str, StrPath] | None = None,
    ) -> Report:
        """Checks the measurements in RDF; or with no data, the knowledge base itself.

        Args:
            data: RDF files or rdflib graphs.
            shapes: Files of further SHACL shapes.
            profile: A publication. Units that it does not list get a warning.
            engine: What runs those shapes, and the knowledge base's: ``"quick"`` or ``"pyshacl"``.
            store: A directory for data larger than memory.
            endpoint: The URL of a SPARQL service that holds the data.
            timeout: How many seconds the endpoint has to send it.
            reason: Run HermiT on the knowledge base too.
            strict: The report does not conform if it has a warning, or if nothing was checked.
            context: Local copies of JSON-LD contexts, by their URLs.

        Raises:
            InputError: The data or the shapes cannot be read.

        >>> sikb.validate("examples/faulty-readings.ttl").conforms
        False
        """
        from sikb.validation.run import validate

        return validate(
            self._compiled,
            *data,
            shapes=shapes,
            profile=profile,
            engine=engine,
            store=store,
            endpoint=endpoint,
            timeout=timeout,
            reason=reason,
            strict=strict,
            context=context,
        )

    def normalize(
        self,
        *data: Any,
        output: StrPath | IO[bytes] | None = None,
        format: str | None = None,
        to: str | Iterable[str] | Mapping[str, Any] | None = None,
        strict: bool = False,
        context: Mapping[str, StrPath] | None = None,
        **options: Any,
    ) -> pl.DataFrame:
        """Brings measurements to the SI, and returns them as a Polars frame.

        RDF gives a row for each measurement, and a table gives the same table in other units.
        Whatever could not be read or converted is told in a warning.

        Args:
            data: RDF files and rdflib graphs; or one table, as ``annotate`` takes it.
            output: A file to write as well: the table, or for RDF the input with SI values added.
            format: That of the output, if its ending does not say: ``"csv"``, ``"turtle"``, …
            to: For a table, units in place of the SI's: ``"°C"``, or ``{"Wind": "km/h"}``.
            strict: Refuse RDF in which anything is faulty or not read.
            context: Local copies of JSON-LD contexts, by their URLs.
            options: For a table, the options with which ``annotate`` reads it.

        Raises:
            InputError: The data cannot be read.
            RefusalError: The meaning of a table is in doubt, or ``strict`` refuses the RDF.

        >>> sikb.normalize("examples/building.ttl")["si_unit"][0]
        'K'
        """
        import warnings

        from sikb.annotation.result import check_target
        from sikb.validation import normalizing

        inputs = [one for given in data for one in (given if type(given) is list else [given])]
        chosen = None if output is None else normalizing.output_format(output, format)
        if isinstance(output, str | PathLike):
            check_target(output, [one for one in inputs if isinstance(one, str | PathLike)])
        if normalizing.is_one_table(inputs, chosen):
            table = cast(Annotating, self).annotate(inputs[0], **options)
            frame, notices = table.to_frame(to), table.notices
            if output is not None:
                table.write_table(output, to=to, format=chosen)
        else:
            given = ["to", *options] if to else options
            normalizing.refuse_table_options([f"{name}=" for name in given])
            result = normalizing.Normalization(self._compiled, inputs, chosen or "csv", context)
            if strict:
                result.refuse_doubts()
            if output is not None:
                result.write(output)
            frame, notices = result.frame, result.notices
        for notice in notices:
            warnings.warn(str(notice), stacklevel=2)
        return frame
