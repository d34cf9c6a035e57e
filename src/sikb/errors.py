"""Every error that sikb raises on purpose, and how its advice names an option."""

from collections.abc import Mapping, Sequence
from typing import Any

_flags_are_advised = False


def advise_flags(on_command_line: bool) -> None:
    """Makes ``option`` spell options as the command line does, or as Python does."""
    global _flags_are_advised
    _flags_are_advised = on_command_line


def option(keyword: str, value: object = True, *, flag: str | None = None) -> str:
    """An option as its user would type it: ``--time-format %Y`` or ``time_format='%Y'``.

    ``flag`` is its name on the command line, if that is not the keyword's. There, a list repeats
    the flag, and a mapping does so with ``KEY=VALUE``. The value ``...`` gives the name alone.
    """
    if not _flags_are_advised:
        return f"{keyword}={'' if value is ... else repr(value)}"
    name = "--" + (flag or keyword.replace("_", "-"))
    if value is True or value is ...:
        return name
    if isinstance(value, Mapping):
        value = [f"{key}={item}" for key, item in value.items()]
    values = value if isinstance(value, list | tuple) else [value]
    return " ".join(f"{name} {_for_shell(str(item))}" for item in values)


def _for_shell(text: str) -> str:
    import shlex

    quoted = shlex.quote(text)
    is_plain = not any(character in text for character in '"$`\\!')
    return f'"{text}"' if quoted != text and is_plain else quoted


class SikbError(Exception):
    """The base class. The message names the cause, the place and the remedy."""

    exit_status = 2

    def __reduce__(self) -> tuple[Any, ...]:
        # Subclasses take other arguments than they pass on, which the default cannot unpickle.
        return type(self).__new__, (type(self), *self.args), {**vars(self), "args": self.args}


class InputError(SikbError):
    """An argument is wrong, or an input cannot be read."""


def check_timeout(seconds: float) -> None:
    if not 0 < seconds < 1e7:
        raise InputError(f"a timeout of {seconds:g} s cannot be kept. Give a positive number.")


class OutputError(SikbError):
    """A result cannot be written."""


class QueryError(InputError):
    """A SPARQL query is malformed, is not allowed, or failed."""


class RefusalError(SikbError):
    """The input was understood, and no right answer can be given to it."""

    exit_status = 1


def _offer(suggestions: Sequence[str]) -> str:
    return f"Did you mean {' or '.join(suggestions)}?"


class NotFoundError(RefusalError):
    """No term has this name, symbol or IRI."""

    def __init__(self, message: str, suggestions: Sequence[str] = ()) -> None:
        super().__init__(f"{message} {_offer(suggestions)}" if suggestions else message)
        self.suggestions = tuple(suggestions)


class UnitError(RefusalError):
    """A unit expression or a value is malformed, forbidden, or has two readings.

    ``position`` is an index into ``text``. ``rule`` is the name of the rule that is broken, and
    ``suggestions`` are texts to write instead.
    """

    def __init__(
        self, reason: str, text: str, position: int, rule: str, suggestions: Sequence[str] = ()
    ) -> None:
        shown = text if len(text) <= 80 else text[:79] + "…"
        message = f"cannot read {shown!r} at position {position + 1}: {reason}."
        super().__init__(f"{message} {_offer(suggestions)}" if suggestions else message)
        self.reason = reason
        self.text = text
        self.position = position
        self.rule = rule
        self.suggestions = tuple(suggestions)


class ConversionError(RefusalError):
    """Two units do not measure the same thing. ``source`` and ``target`` are their IRIs."""

    def __init__(self, message: str, source: str, target: str) -> None:
        super().__init__(message)
        self.source = source
        self.target = target
