"""The kinds of quantity as a tree in each field."""

from __future__ import annotations

from typing import NamedTuple

from sikb.rdf.ns import SIKB
from sikb.website.resource import Resource
from sikb.website.view import View


class Branch(NamedTuple):
    kind: Resource
    narrower: list[Branch]


def by_field(view: View) -> list[tuple[Resource | None, list[Branch]]]:
    """Each kind stands once: under its nearest broader kind of the same field, or at the top."""
    children: dict[Resource | None, list[Resource]] = {}
    for kind in sorted(view.instances("QuantityKind"), key=lambda kind: kind.key):
        children.setdefault(_parent(view, kind) or kind.one("field"), []).append(kind)

    def branches(parent: Resource | None) -> list[Branch]:
        return [Branch(kind, branches(kind)) for kind in children.get(parent, [])]

    fields = [*sorted(view.instances("Field"), key=lambda field: field.position), None]
    return [(field, branches(field)) for field in fields if field in children]


def _parent(view: View, kind: Resource) -> Resource | None:
    ancestors = view.terms(view.facts.reachable([kind.iri], SIKB.broaderKind)[1:])
    return next((each for each in ancestors if each.one("field") is kind.one("field")), None)
