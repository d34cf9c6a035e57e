"""What a validation found: for people, as JSON, and as a SHACL report graph."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

from sikb.rdf.convert import serialize, to_term
from sikb.rdf.facts import Literal, Node, Triple, boolean
from sikb.rdf.ns import PREFIXES, RDF, SH, SHAPE, XSD
from sikb.results import counted, html_table, record
from sikb.validation.engine.result import Result
from sikb.validation.engine.shapes import Shapes
from sikb.validation.measurements.account import Account

_SEVERITIES = {SH.Violation: "violation", SH.Warning: "warning", SH.Info: "info"}
_RANKS = list(_SEVERITIES.values())
_EXAMPLES = 5
_LONGEST_VALUE = 80
_NAMES = {base: f"{prefix}:" for prefix, base in PREFIXES.items()}
_NOTHING_FOUND = (
    "the data holds no qudt:QuantityValue, nor a measurement in any other known pattern"
)
_KNOWN = "|".join(map(re.escape, sorted(_NAMES, key=len, reverse=True)))


@record
class Finding(NamedTuple):
    """One fault at one node.

    A node is an IRI, a blank node's ``_:label``, or a literal as N-Triples writes it.
    """

    severity: str
    """``violation``, ``warning`` or ``info``."""
    message: str
    focus: str
    place: str
    """The focus node; for a blank node or a literal, the IRI and the properties that lead to it."""
    path: str | None
    """In the syntax of SPARQL."""
    value: str | None
    shape: str


class Report:
    """The findings of a validation, violations first."""

    def __init__(
        self,
        results: Iterable[Result],
        shapes: Shapes,
        locate: Callable[[Node], str | None] = lambda node: None,
        account: Account | None = None,
        notices: Iterable[str] = (),
        *,
        strict: bool = False,
        has_own: bool = False,
    ) -> None:
        """``has_own`` says that a user's own shapes ran too."""
        self._shapes, self._account, self._strict = shapes, account, strict
        self._is_empty = account is not None and not account.checked and not has_own
        path = cache(shapes.path)

        def finding(result: Result) -> Finding:
            focus = _written(result.focus)
            return Finding(
                severity=_SEVERITIES.get(self._severity(result), "violation"),
                message=result.message,
                focus=focus,
                place=locate(result.focus) or focus,
                path=result.path and path(result.path),
                value=None if result.value is None else _written(result.value),
                shape=result.shape,
            )

        pairs = [(finding(result), result) for result in results]
        pairs.sort(key=lambda pair: _order(pair[0]))
        if account is None:
            # One fault in the knowledge base may have hundreds of effects. It comes before them.
            sizes = Counter(_rule(result) for _, result in pairs)
            pairs.sort(key=lambda pair: (_RANKS.index(pair[0].severity), sizes[_rule(pair[1])]))
        self._results = [result for _, result in pairs]
        self.findings = tuple(found for found, _ in pairs)
        self.measurements = account and account.measurements
        """How many measurements were read. Each count is None for the knowledge base."""
        self.with_kind = account and account.with_kind
        """How many of them were checked against a kind."""
        self.without_value = account and account.without_value
        """How many further nodes state a unit and have no number."""
        self.unchecked = account and account.unchecked
        """How many nodes bear a unit or a value that could not be read."""
        self.notices = tuple(notices)
        """Remarks on how the validation was done."""
        if self._is_empty and not self.findings:
            self.notices += (_NOTHING_FOUND,)

    def _severity(self, result: Result) -> str:
        return self._shapes.link(result.shape, SH.severity) or SH.Violation

    @property
    def conforms(self) -> bool:
        """True if there is no violation. If strict: nor a warning, and something was checked."""
        if self._strict and (self._count("warning") or self._is_empty):
            return False
        return not self._count("violation")

    def _count(self, severity: str) -> int:
        return sum(finding.severity == severity for finding in self.findings)

    def text(self, *, examples: int | None = _EXAMPLES) -> str:
        """The findings by cause, each with so many of its nodes, or with all of them."""
        lines = []
        rules = dict(zip(self.findings, map(_rule, self._results), strict=True))
        told: Counter[str] = Counter()
        untold = 0
        for (severity, message), group in groupby(self.findings, lambda f: (f.severity, f.message)):
            findings = list(group)
            rule = rules[findings[0]]
            told[rule] += 1
            if self.measurements is None and examples is not None and told[rule] > examples:
                untold += len(findings)
                continue
            times = f" ({len(findings)} times)" if len(findings) > 1 else ""
            lines.append(f"{severity}{times}: {message}")
            shown = findings[:examples]
            lines += [f"  {where}" for where in map(_where, shown) if where]
            if len(findings) > len(shown):
                lines.append(f"  … and {len(findings) - len(shown)} more")
            lines.append("")
        if untold:
            lines += [f"… and {untold} more of these kinds, which --all lists", ""]
        if self._account is not None:
            lines.append(_accounted(self._account))
        lines.append(self._summary())
        return "\n".join(map(for_people, lines))

    def _summary(self) -> str:
        counts = [
            f"{count} info" if name == "info" else counted(count, name)
            for name, count in zip(_RANKS, map(self._count, _RANKS), strict=True)
            if count
        ]
        checked = "The knowledge base"
        if self.measurements is not None:
            checked = counted(self.measurements, "measurement")
        if not self._count("violation"):
            counts.insert(0, "nothing was checked" if self._is_empty else "no violations")
        return f"{checked}: {', '.join(counts)}."

    def to_json(self) -> dict[str, Any]:
        return {
            "conforms": self.conforms,
            "measurements": self.measurements,
            "with_kind": self.with_kind,
            "without_value": self.without_value,
            "unchecked": self.unchecked,
            "violations": self._count("violation"),
            "warnings": self._count("warning"),
            "findings": [finding._asdict() for finding in self.findings],
            "notices": list(self.notices),
        }

    def turtle(self) -> str:
        """The standard SHACL report, whose ``sh:conforms`` is false for a warning too."""
        return serialize(dict.fromkeys(self._triples())).decode()

    def _triples(self) -> Iterator[Triple]:
        nodes = [f"_:result{number}" for number in range(len(self._results))]
        yield "_:report", RDF.type, SH.ValidationReport
        yield "_:report", SH.conforms, boolean(not nodes)
        yield from (("_:report", SH.result, node) for node in nodes)
        for node, result in zip(nodes, self._results, strict=True):
            fields = {
                RDF.type: SH.ValidationResult,
                SH.resultSeverity: self._severity(result),
                SH.focusNode: result.focus,
                SH.resultPath: result.path,
                SH.value: result.value,
                SH.resultMessage: Literal(result.message),
                SH.sourceShape: result.shape,
                SH.sourceConstraint: result.constraint,
                SH.sourceConstraintComponent: result.component,
            }
            yield from ((node, p, value) for p, value in fields.items() if value is not None)
            yield from self._shapes.structure(result.path or "")

    def _repr_html_(self) -> str:
        rows = ((f.severity, f.message, f.place, f.value) for f in self.findings)
        return html_table(("severity", "message", "place", "value"), rows, self._summary())

    def __bool__(self) -> bool:
        return self.conforms

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"<Report {self._summary()}>"


def _accounted(account: Account) -> str:
    parts = [f"Read: {account.measurements}, with {account.with_kind} checked against a kind."]
    if account.without_value:
        count, with_kind = account.without_value, account.without_value_with_kind
        parts.append(f"Units with no value: {count}, with {with_kind} checked against a kind.")
    return " ".join([*parts, f"Not read: {account.unchecked}."])


def _written(node: Node) -> str:
    if isinstance(node, str):
        return node
    is_long_double = node.datatype == XSD.double and len(node.text) > 20
    if is_long_double and re.fullmatch(r"-?\d+\.?\d*", node.text):
        node = node._replace(text=repr(float(node.text)))  # The store writes every zero out.
    return str(to_term(node))


def _rule(result: Result) -> str:
    return result.constraint or result.shape


def _order(finding: Finding) -> tuple[object, ...]:
    # Numbers in an IRI sort by size, so that row 9 comes before row 10.
    place = re.sub(r"\d+", lambda digits: digits[0].zfill(12), finding.place)
    return _RANKS.index(finding.severity), finding.message, place, finding.value or ""


def _where(finding: Finding) -> str:
    """The nodes that the message does not name already."""
    named = {word.rstrip(".,:;") for word in finding.message.split()} | {SHAPE.graph}
    parts = [] if finding.place in named else [finding.place]
    if finding.path and finding.path.startswith("<") and finding.path[1:-1] not in named:
        parts.append(finding.path[1:-1])
    value = finding.value
    if value and value != finding.place and value not in named and not value.startswith("_:"):
        if number := re.fullmatch(rf'"([-+.\deE]+)"\^\^<{XSD}(?:double|decimal|integer)>', value):
            value = number[1]
        is_long = len(value) > _LONGEST_VALUE and value.startswith('"')
        parts.append(value[:_LONGEST_VALUE] + "…" if is_long else value)
    return "  ".join(parts)


def for_people(line: str) -> str:
    """Shortens known IRIs, and keeps control characters in the data from reaching a terminal."""
    line = re.sub(
        rf"<({_KNOWN})([^\s<>]*)>|({_KNOWN})",
        lambda match: _NAMES[match[1] or match[3]] + (match[2] or ""),
        line,
    )
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda match: ascii(match[0])[1:-1], line)
