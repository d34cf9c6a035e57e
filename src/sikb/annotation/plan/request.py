"""What the user asks for, what was understood of each column, and the file that keeps both."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from sikb.annotation.headers.readings import Verdict
from sikb.errors import InputError
from sikb.files import StrPath, read_text
from sikb.model.unit import Unit
from sikb.tables.advice import advice
from sikb.tables.hints import Hints

FORMAT = "sikb-plan"
VERSION = 1
NO_UNIT = "none"
# Those of a saved plan and those given beside it add up.
_CUMULATIVE = ("missing", "keep_values", "scales", "uncertainties", "uncertainty_types", "flags")
_LISTS = (*_CUMULATIVE, "time", "sensor")
_MAX_BYTES = 32 * 2**20


def _is_row(value: object, least: int = 1) -> bool:
    return type(value) is int and least <= value < 2**31


def _check(name: str, value: object) -> tuple[bool, str]:
    """Whether a setting can have this value, and what it takes."""
    if name == "skip_rows":
        return isinstance(value, list | tuple) and all(map(_is_row, value)), "rows from 1"
    if name in _LISTS:
        are_texts = isinstance(value, list | tuple) and all(isinstance(v, str) for v in value)
        return are_texts, "a list of texts"
    if value is None:
        return True, ""
    if name.endswith("_row"):
        least = 0 if name in ("header_row", "units_row") else 1
        return _is_row(value, least), f"a row from {least}"
    if name in ("keep_text", "ucum"):
        return isinstance(value, bool), "true or false"
    if name == "decimal":
        return value in (".", ","), "'.' or ','"
    return isinstance(value, str), "a text"


@dataclass(frozen=True, kw_only=True)
class Settings(Hints):
    """The options that hold for a whole table. None or empty leaves one to be detected."""

    decimal: str | None = None
    missing: Sequence[str] = ()
    keep_text: bool = False
    time: Sequence[str] = ()
    time_format: str | None = None
    feature: str | None = None
    base: str | None = None
    vocabulary: str | None = None
    keep_values: Sequence[str] = ()
    scales: Sequence[str] = ()
    uncertainties: Sequence[str] = ()
    uncertainty_types: Sequence[str] = ()
    flags: Sequence[str] = ()
    sensor: Sequence[str] = ()
    zone: str | None = None
    start: str | None = None
    series: str | None = None
    ucum: bool = False

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            fits, wanted = _check(name, value)
            if not fits:
                raise InputError(f"{advice(name)} takes {wanted}, not {value!r}.")
        rows = [row for row in (self.header_row, self.units_row, self.first_row) if row]
        if rows != sorted(set(rows)) or self.is_past_end(max(rows, default=0)):
            named = ", ".join(map(advice, ("header_row", "units_row", "first_row")))
            raise InputError(f"{named} and {advice('last_row')} must rise.")

    @property
    def hints(self) -> Hints:
        return Hints(**{hint.name: getattr(self, hint.name) for hint in fields(Hints)})

    def given(self) -> dict[str, Any]:
        """Those that are not empty. A row of 0 is given."""
        return {name: value for name, value in vars(self).items() if value or type(value) is int}

    def over(self, saved: "Settings") -> "Settings":
        """These settings, with the saved ones where they are silent."""
        lists: dict[str, Any] = {
            name: list(dict.fromkeys([*getattr(saved, name), *getattr(self, name)]))
            for name in _CUMULATIVE
        }
        return replace(saved, **(self.given() | lists))


@dataclass(kw_only=True)
class Column:
    """What was understood of one column.

    ``verdict`` is ``"unit"``, ``"none"`` or ``"ambiguous"``. Where a unit column gives the rows
    different units, ``unit`` is None and ``units`` has the unit for each text in that column.

    ``role`` is ``"value"``, ``"uncertainty"``, ``"flag"``, ``"unit"``, ``"time"``, ``"feature"``,
    ``"sensor"``, ``"plain"``, ``"empty"`` or ``"unsettled"``. An uncertainty, a flag or a unit
    ``belongs_to`` the column of that number. A value is its cell times ``scale``, plus ``offset``.
    """

    number: int
    header: str
    units_row: str
    name: str
    verdict: Verdict
    unit: Unit | None = None
    unit_column: int | None = None
    units: dict[str, Unit | None] = field(default_factory=dict)
    kind: str | None = None
    difference: bool = False
    property: str | None = None
    notices: list[str] = field(default_factory=list)
    role: str = ""
    belongs_to: int | None = None
    uncertainty: str | None = None
    procedure: str | None = None
    stated_unit: str = ""
    scale: str | None = None
    offset: str | None = None
    suggested_kinds: list[str] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        return {
            **vars(self),
            "unit": self.unit and self.unit.to_json(),
            "units": {text: unit and unit.iri for text, unit in self.units.items()},
        }


def units_of(column: Column) -> tuple[Unit, ...]:
    """The different units that a column's values have."""
    return tuple(dict.fromkeys(filter(None, [column.unit, *column.units.values()])))


@dataclass(frozen=True)
class Choice:
    """What the user, or a saved plan, has decided for one column. Units are still texts."""

    unit: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    kind: str | None = None
    difference: bool = False
    property: str | None = None
    symbol: str | None = None
    """The symbol that a plan shows beside a unit's IRI, to notice an edit of the one alone."""
    stated_unit: str | None = None
    """What the plan's file stated above its header. None in a plan that does not tell."""


@dataclass(frozen=True)
class Request:
    """Everything but the table. ``saved`` has a plan's choices, by header and units row."""

    settings: Settings
    units: Mapping[str, str] = field(default_factory=dict)
    kinds: Mapping[str, str] = field(default_factory=dict)
    differences: Sequence[str] = ()
    saved: Sequence[tuple[tuple[str, str], Choice]] = ()


def _saved_unit(entry: Mapping[str, Any]) -> tuple[Any, Any]:
    """The unit and its symbol. A unit given as a text is an edit, and outranks the verdict."""
    unit = entry.get("unit")
    if entry.get("verdict") == "none" and not isinstance(unit, str):
        return NO_UNIT, None
    if not isinstance(unit, dict):
        return unit, None
    return (None, None) if entry.get("unit_column") else (unit["iri"], unit.get("symbol"))


def _choice(entry: Mapping[str, Any]) -> Choice:
    unit, symbol = _saved_unit(entry)
    units = {text: iri or NO_UNIT for text, iri in (entry.get("units") or {}).items()}
    kind, iri = entry.get("kind"), entry.get("property")
    difference = entry.get("difference", False)
    if entry.get("role") == "uncertainty" and not kind:
        difference = False  # The tie gives it again, and the column's rows may differ in kind.
    texts = [entry["header"], entry.get("units_row"), unit, symbol, kind, iri, *units.values()]
    if not isinstance(difference, bool) or not all(isinstance(t, str | None) for t in texts):
        raise TypeError(f"the entry for {entry['header']!r} has a value of the wrong type")
    return Choice(unit, units, kind, difference, iri, symbol, entry.get("stated_unit"))


def with_plan(request: Request, path: StrPath) -> Request:
    """Adds a saved plan to a request, whose own options outrank it."""
    try:
        plan = json.loads(read_text(path, _MAX_BYTES))
        if plan["format"] != FORMAT:
            raise ValueError(f"its format is not {FORMAT!r}")
        if plan["version"] > VERSION:
            raise InputError(f"{path} is a plan of version {plan['version']}. Upgrade sikb.")
        given = plan.get("settings", {})
        unknown = set(given) - {setting.name for setting in fields(Settings)}
        if unknown:
            raise ValueError(f"there is no setting {min(unknown)!r}")
        saved = [((c["header"], c.get("units_row") or ""), _choice(c)) for c in plan["columns"]]
        return replace(request, settings=request.settings.over(Settings(**given)), saved=saved)
    except (AttributeError, KeyError, RecursionError, TypeError, ValueError) as error:
        cause = f"it lacks the key {error}" if isinstance(error, KeyError) else str(error)
        raise InputError(
            f"{path} is no usable plan: {cause}. Mend it, or save it again."
        ) from error
