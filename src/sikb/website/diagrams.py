"""The geometry of the diagrams. Templates draw them."""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from sikb.model.exact import Power
from sikb.website.formulas import powers_of_constants
from sikb.website.resource import Resource
from sikb.website.view import View

# From the strongest to the weakest. Each has a derived link between acts, and its inverse.
RELATIONS = {
    "abrogates": "abrogatedBy",
    "supersedes": "supersededBy",
    "amends": "amendedBy",
    "extends": "extendedBy",
    "ratifies": "ratifiedBy",
    "renews": "renewedBy",
    "fulfils": "fulfilledBy",
}


class Wire(NamedTuple):
    """From the constant in one row to the base unit in another."""

    constant: int
    unit: int
    exponent: Power
    defines: bool


def wires(constants: list[Resource], units: list[Resource]) -> list[Wire]:
    found = [
        Wire(constants.index(constant), row, exponent, constant is unit.one("definingConstant"))
        for row, unit in enumerate(units)
        for constant, exponent in powers_of_constants(unit)
    ]
    return sorted(found, key=lambda wire: wire.defines)


def neighbours(act: Resource, earlier: bool) -> list[tuple[Resource, list[str]]]:
    """The acts that an act changed, or that changed it, each with the relations between them."""
    found: dict[Resource, list[str]] = {}
    for forward, backward in RELATIONS.items():
        for other in act.all(forward if earlier else backward):
            found.setdefault(other, []).append(forward)
    return sorted(found.items(), key=lambda item: item[0].when)


class Span(NamedTuple):
    """An episode's share of a bar, in per cent."""

    episode: Resource
    start: float
    width: float


def spans(episodes: Iterable[Resource], period: range) -> list[Span]:
    def place(date: str, otherwise: int) -> float:
        year = max(int(date[:4]), period.start) if date else otherwise
        return round(100 * (year - period.start) / len(period), 1)

    found = []
    for episode in episodes:
        start = place(episode.text("validFrom"), period.start)
        width = round(place(episode.text("validUntil"), period.stop) - start, 1)
        found.append(Span(episode, start, width))
    return found


class Dot(NamedTuple):
    act: Resource
    x: float
    y: float


class Arrow(NamedTuple):
    earlier: Resource
    later: Resource
    path: str


class Lane(NamedTuple):
    subject: Resource | None
    """None for the acts that have none."""
    height: int
    """For the Brochure's decisions, which take the first rows."""
    full_height: int
    dots: list[Dot]
    arrows: list[Arrow]


_Members = dict[Resource | None, list[Resource]]
_Pairs = list[tuple[Resource, Resource]]
LANE_WIDTH = 900
_MARGIN = 14
_STEP = 20  # Between dots that would touch.
_RADIUS = 8


def x_of(year: int, period: range) -> float:
    return round(
        _MARGIN + (year - period.start) / (len(period) - 1) * (LANE_WIDTH - 2 * _MARGIN), 1
    )


def lanes(view: View, period: range) -> list[Lane]:
    """One for each heading of the index. An act is drawn in each of its subjects."""
    subjects = [subject for subject in view.instances("Subject") if not subject.is_a("Scale")]
    headings = {act: _headings(act) for act in view.acts}
    members: _Members = {
        subject: [act for act in view.acts if subject in headings[act]]
        for subject in sorted(subjects, key=lambda subject: subject.position)
    }
    members[None] = [act for act in view.acts if not headings[act]]
    arrows: dict[Resource | None, _Pairs] = {subject: [] for subject in members}
    for later in view.acts:
        for change in later.all("makesChange"):
            if change.is_a("Supersession") or change.is_a("Abrogation"):
                provision = change.all("changes")[0]
                for subject in _subjects_of(provision, later, members):
                    arrows[subject].append((provision.all("provisionOf")[0], later))
    return [_lane(s, acts, arrows[s], period) for s, acts in members.items() if acts]


def _headings(act: Resource) -> list[Resource]:
    """An act on a scale alone is drawn under the subject of that scale."""
    subjects = act.all("dcterms:subject")
    headings = [subject for subject in subjects if not subject.is_a("Scale")]
    return headings or [broader for scale in subjects for broader in scale.all("skos:broader")]


def _subjects_of(provision: Resource, later: Resource, members: _Members) -> list[Resource | None]:
    """The lanes in which to draw the end of a provision.

    An act may have several subjects and a provision only one of them: the metre of 1889 must not
    end among the decisions on mass. The units that a lane's own acts define tell which it is.
    """
    earlier = provision.all("provisionOf")[0]
    before, after = ([s for s in members if act in members[s]] for act in (earlier, later))
    concerned = {
        term for episode in provision.all("establishes") for term in episode.all("concerns")
    }
    shared = [subject for subject in before if subject in after] or after or before
    fitting = [
        subject
        for subject in shared
        for act in members[subject]
        if len(act.all("dcterms:subject")) == 1 and concerned.intersection(act.all("defines"))
    ]
    return fitting or shared


def _lane(subject: Resource | None, acts: list[Resource], pairs: _Pairs, period: range) -> Lane:
    drawn = sorted({*acts, *chain(*pairs)}, key=lambda term: term.when)
    rows: list[list[float]] = []
    dots, heights = {}, []
    for is_decision in (True, False):
        for act in drawn:
            if act.is_a("Decision") == is_decision:
                x = x_of(act.year, period)
                dots[act] = Dot(act, x, 22 + _free_row(rows, x) * _STEP)
        heights.append(18 + len(rows) * _STEP)
    arrows = [
        Arrow(earlier, later, _arc(dots[earlier], dots[later]))
        for earlier, later in dict.fromkeys(pairs)
        if earlier is not later
    ]
    return Lane(subject, heights[0], heights[1], list(dots.values()), arrows)


def _free_row(rows: list[list[float]], x: float) -> int:
    """Puts a dot in the first row in which it touches no other."""
    for number, row in enumerate(rows):
        if all(abs(x - other) >= _STEP for other in row):
            row.append(x)
            return number
    rows.append([x])
    return len(rows) - 1


def _arc(start: Dot, end: Dot) -> str:
    """A curve over the dots between two, which stops at the edge of the second."""
    rise = min(34.0, 6 + (end.x - start.x) / 6)
    x, y = (start.x + end.x) / 2, (start.y + end.y) / 2 - rise
    shortening = (_RADIUS + 1) / abs(complex(end.x - x, end.y - y))
    tip = (end.x + (x - end.x) * shortening, end.y + (y - end.y) * shortening)
    return f"M{start.x} {start.y}Q{x:.1f} {y:.1f} {tip[0]:.1f} {tip[1]:.1f}"
