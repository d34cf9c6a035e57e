"""Many tables: into one file, or each into its own, here, in several processes or on a cluster."""

import os
import signal
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, NamedTuple

from sikb.annotation.output.syntax import find_syntax
from sikb.annotation.plan.request import Request
from sikb.annotation.result import Annotation, check_target
from sikb.errors import InputError, OutputError, SikbError, advise_flags
from sikb.graph.compiled import Compiled
from sikb.tables.opening import unpacked_name

CSVW = "csvw"
_CONNECT_SECONDS = 10


class Job(NamedTuple):
    """``format`` is that of the RDF, or CSVW."""

    graph: Compiled
    table: str
    output: str
    format: str
    request: Request


class Outcome(NamedTuple):
    table: str
    output: str
    rows: int = 0
    observations: int = 0
    notices: Sequence[str] = ()
    error: SikbError | None = None


def jobs_for(
    graph: Compiled, tables: Sequence[str], directory: str | None, format: str, request: Request
) -> list[Job]:
    """Each output is named after its table, and lies beside it unless a directory is given."""
    jobs: dict[str, Job] = {}
    for table in tables:
        path = Path(table)
        if table == "-" or not path.name:
            raise InputError(f"{table!r} has no name for its output. Name a file with -o.")
        name = (
            f"{path.name}-metadata.json"
            if format == CSVW
            else Path(unpacked_name(path.name)).stem + find_syntax(format).ending
        )
        output = Path(directory or path.parent, name)
        key = str(output.resolve()).casefold()
        if key in jobs:
            raise InputError(
                f"{jobs[key].table} and {table} would both be written to {output}. "
                "Rename one, or annotate them apart."
            )
        jobs[key] = Job(graph, table, str(output), format, request)
    inputs = {Path(table).resolve() for table in tables}
    for job in jobs.values():
        check_target(job.output, inputs & {Path(job.output).resolve()})
    if directory:
        try:
            Path(directory).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise OutputError(
                f"cannot make the directory {directory}: {error.strerror}."
            ) from error
    return list(jobs.values())


def run_job(job: Job) -> Outcome:
    """A table that fails gives an outcome like any other, so that the rest go on."""
    try:
        annotation = Annotation(job.graph, job.table, job.request)
        if job.format == CSVW:
            annotation.write_csvw(job.output)
        else:
            annotation.write(job.output, format=job.format)
    except SikbError as error:
        return Outcome(job.table, job.output, error=error)
    return Outcome(
        job.table, job.output, annotation.rows, annotation.observations, annotation.notices
    )


def _lost(job: Job, cause: object) -> Outcome:
    error = OutputError(f"{job.table} was not annotated, since its worker failed: {cause}")
    return Outcome(job.table, job.output, error=error)


def _in_worker(job: Job) -> Outcome:
    """Only the command line has workers, and a fresh process does not know that."""
    advise_flags(True)
    return run_job(job)


def _interruptible(job: Job) -> Outcome:
    """Ctrl-C stops a worker's job, which cleans up, and leaves an idle worker quiet."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return _in_worker(job)
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


def in_processes(jobs: Sequence[Job], count: int) -> Iterator[Outcome]:
    if count == 1 or len(jobs) == 1:
        yield from map(run_job, jobs)
        return
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import get_context

    count = min(count, len(jobs))
    os.environ.setdefault("POLARS_MAX_THREADS", str(max((os.cpu_count() or 1) // count, 1)))
    # Polars has threads, which a forked process would inherit in a locked state.
    pool = ProcessPoolExecutor(count, get_context("spawn"))
    try:
        # The workers start here, and inherit the deafness to Ctrl-C for as long as they import.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            futures = [pool.submit(_interruptible, job) for job in jobs]
        finally:
            signal.signal(signal.SIGINT, handler)
        for job, future in zip(jobs, futures, strict=True):
            try:
                yield future.result()
            except BrokenExecutor as error:
                yield _lost(job, error)
    finally:
        pool.shutdown(cancel_futures=True)


def on_cluster(jobs: Sequence[Job], scheduler: str) -> Iterator[Outcome]:
    """The workers need sikb, and the same files at the same paths."""
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            "Dask is not installed. Install sikb with its extra: '.[dask]'."
        ) from error
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {scheduler}: {error}. Start one, or use --jobs."
        ) from error
    with client:
        futures = [client.submit(_in_worker, _absolute(job), pure=False) for job in jobs]
        for job, future in zip(jobs, futures, strict=True):
            try:
                yield future.result()._replace(table=job.table, output=job.output)
            except Exception as error:  # Whatever went wrong on the cluster concerns this table.
                yield _lost(job, repr(error))


def _absolute(job: Job) -> Job:
    return job._replace(
        table=str(Path(job.table).absolute()), output=str(Path(job.output).absolute())
    )


def merge(
    graph: Compiled,
    tables: Sequence[str],
    file: IO[bytes],
    format: str,
    request: Request,
    progress: bool,
) -> Iterator[Annotation]:
    """Writes the tables one after the other, as one document."""
    syntax = find_syntax(format)
    file.write(syntax.opening)
    for index, table in enumerate(tables):
        annotation = Annotation(graph, table, request, progress)
        file.write(syntax.between if index else b"")
        annotation._write(file, syntax, is_merged=True)
        yield annotation
    file.write(syntax.closing)
