"""The command line: a thin layer over the library.

Each command is a module here with ``EXAMPLES``, ``configure(parser)`` and ``run(args) -> int``.
It finds the knowledge base in ``args.kb``, and that one's graph in ``args.graph``. Only the command
that is asked for is imported.
"""

import argparse
import gc
import io
import os
import re
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from sikb import __version__
from sikb.cli import common
from sikb.errors import SikbError, advise_flags

COMMANDS = {
    "show": "describe a unit, or any other term, given by name, symbol or IRI",
    "convert": "convert a value to another unit, exactly",
    "check": "apply the Brochure's writing rules to a value or a text",
    "history": "list the definitions and names that a unit has had",
    "asof": "describe the SI as it stood on a date",
    "diff": "list what changed in the SI between two dates",
    "query": "run a SPARQL query, given as text, a file or a name",
    "annotate": "turn measurement tables into RDF",
    "validate": "check RDF measurements, or the knowledge base itself",
    "normalize": "bring the measurements in RDF, or in a table, to SI values",
    "build": "validate the knowledge base and write the site",
    "serve": "serve the site, every IRI and a SPARQL endpoint",
}


_EXAMPLES = """
sikb convert "90 km/h" m/s
sikb history metre
sikb annotate readings.csv -o readings.ttl
sikb validate --help
"""


def _examples(lines: str) -> str:
    return "examples:" + lines.rstrip().replace("\n", "\n  ").replace("%", "%%")


def command_parser(name: str) -> argparse.ArgumentParser:
    module = import_module(f"sikb.cli.{name}")
    parser = argparse.ArgumentParser(
        f"sikb {name}",
        description=COMMANDS[name],
        epilog=_examples(module.EXAMPLES),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    # Otherwise argparse takes a value such as -40°C or -07:00 for an option.
    parser._negative_number_matcher = re.compile(r"-[.,]?\d")
    module.configure(parser)
    common.add_knowledge(parser)
    parser.set_defaults(run=module.run)
    return parser


def _main_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "sikb",
        description="The SI as linked data.",
        epilog=_examples(_EXAMPLES),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"sikb {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser


def console() -> int:
    """Runs a command as a process, which need not keep searching the graph for garbage."""
    gc.set_threshold(200_000)
    received: list[int] = []

    def stop(number: int, frame: object) -> None:
        """Ends the run as Ctrl-C does, so that what was half written is cleared away."""
        received.append(number)
        raise KeyboardInterrupt

    for name in ("SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) == signal.SIG_DFL:  # nohup has it ignored.
            signal.signal(number, stop)
    status = main(sys.argv[1:])
    if received:  # Whoever sent the signal sees the process die of it.
        signal.signal(received[0], signal.SIG_DFL)
        signal.raise_signal(received[0])
    gc.freeze()
    return status


def main(arguments: Sequence[str]) -> int:
    """Returns 0 for success, 1 for a finding, and 2 for wrong usage or unreadable input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if not arguments or arguments[0] not in COMMANDS:
        parser = _main_parser()
        parser.parse_args(arguments or ["--help"])
        parser.error("the command comes first")
    advise_flags(True)
    try:
        args = command_parser(arguments[0]).parse_intermixed_args(
            [_as_typed(a) for a in arguments[1:]]
        )
        args.kb = common.knowledge_base(args)
        args.graph = args.kb._compiled
        status: int = args.run(args)
        sys.stdout.flush()
    except SikbError as error:
        print(f"sikb: {error}", file=sys.stderr)
        return error.exit_status
    except KeyboardInterrupt:
        with suppress(OSError):  # After a hang-up there is no terminal.
            print("sikb: interrupted.", file=sys.stderr)
        return 128 + signal.SIGINT
    except OSError as error:
        # Python flushes standard output again on leaving, and would report the same fault.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 141  # As a shell reports a death by SIGPIPE.
        print(
            f"sikb: {error.filename or 'input or output'}: {error.strerror or error}.",
            file=sys.stderr,
        )
        return 2
    except (SystemExit, GeneratorExit):
        raise
    except BaseException as error:  # A panic in Oxigraph or Polars is no Exception.
        if os.environ.get("SIKB_DEBUG"):
            raise
        print(f"sikb: {_unforeseen(error)}", file=sys.stderr)
        return 2
    finally:
        advise_flags(False)
    return status


def _unforeseen(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "out of memory. Raise the limit, or work on less at a time."
    cause = " ".join(f"{type(error).__name__}: {error}".split())[:300].rstrip(".: ")
    return f"could not finish: {cause}. Set SIKB_DEBUG=1 for a traceback."


def _as_typed(argument: str) -> str:
    """Recovers text that the locale could not decode. A file's name must stay as it came."""
    if not re.search("[\udc80-\udcff]", argument) or os.path.lexists(argument):
        return argument
    return os.fsencode(argument).decode("utf-8", "replace")
