"""The triples of a user's files, and the line on which each stands."""

import re
from collections.abc import Mapping
from typing import NoReturn

import pyoxigraph as ox

from sikb.errors import InputError
from sikb.rdf.convert import Numbering
from sikb.rdf.facts import Facts
from sikb.rdf.ns import local_name, shorten

_DIRECTIVE = re.compile(r"\s*(@prefix|@base|PREFIX|BASE|#)")


class Files:
    def __init__(self, texts: Mapping[str, str]) -> None:
        self.facts = Facts()
        self._texts = texts
        self._homes: dict[tuple[str, str], str] = {}
        """The file of each subject, with a predicate and with none."""
        self._written: dict[str, str] = {}
        numbering = Numbering("added")
        for path, text in texts.items():
            try:
                triples = list(numbering.triples(ox.parse(text, ox.RdfFormat.TURTLE), path))
            except SyntaxError as error:
                reason = error.msg.split(": ", 1)[-1].rstrip(".")
                raise InputError(f"{path}, line {error.lineno}: not Turtle: {reason}.") from None
            self.facts.update(triples)
            for subject, predicate, _ in triples:
                self._homes[subject, ""] = self._homes[subject, predicate] = path

    def stands_for(self, subject: str, written: str) -> None:
        """A fault of ``subject`` is to be placed where ``written`` stands."""
        self._written.setdefault(subject, written)

    def refuse(self, reason: str, subject: str, predicate: str = "") -> NoReturn:
        subject = self._written.get(subject, subject)
        path = self._homes.get((subject, predicate)) or self._homes[subject, ""]
        line = _line(self._texts[path], subject, predicate)
        raise InputError(f"{path}, line {line}: {reason}.")


def shown(iri: str) -> str:
    if iri.startswith("_:"):
        return "a blank node"
    return f"<{iri}>" if shorten(iri) == iri else shorten(iri)


def _line(text: str, subject: str, predicate: str) -> int:
    """The parser tells no places, so this looks for the subject and then for the predicate."""
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if not _DIRECTIVE.match(line)]

    def first(iri: str, before: str, start: int) -> int | None:
        pattern = re.compile(rf"{before}[:/#<]{re.escape(local_name(iri))}(?![\w-])")
        return next((n for n, line in lines if n >= start and pattern.search(line)), None)

    start = first(subject, r"^\s*\S*", 1) or first(subject, "", 1) or 1
    return (first(predicate, "", start) if predicate else None) or start
