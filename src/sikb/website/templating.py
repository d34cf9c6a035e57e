"""The Jinja environment, with what templates may call."""

from collections.abc import Iterable
from typing import Any

import jinja2
from markupsafe import Markup

from sikb import __version__, resources
from sikb.rdf.ns import BASE, PREFIXES, local_name, shorten
from sikb.website import diagrams, formulas, mathml, plots, tree
from sikb.website.compiler import Environment, to_html
from sikb.website.language import capitalized
from sikb.website.prose import symbol, typeset
from sikb.website.resource import Resource
from sikb.website.routes import DOWNLOADS

TEMPLATES = resources.SITE / "templates"


def _joined(values: Iterable[object], separator: str) -> Markup:
    return Markup(str.join(to_html(separator), map(to_html, values)))


def _only(terms: Iterable[Resource], cls: str) -> list[Resource]:
    return [term for term in terms if term.is_a(cls)]


def _without(terms: Iterable[Resource], cls: str) -> list[Resource]:
    return [term for term in terms if not term.is_a(cls)]


def environment(**names: object) -> jinja2.Environment:
    jinja = Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    jinja.globals.update(
        names,
        diagrams=diagrams,
        plots=plots,
        tree=tree,
        formulas=formulas,
        mathml=mathml,
        math=mathml.math,
        base=BASE,
        downloads=DOWNLOADS,
        prefixes=PREFIXES,
        version=__version__,
    )
    jinja.filters.update(
        capitalized=capitalized,
        join=_joined,
        link=Resource.one,
        linking=Resource.by,
        local_name=local_name,
        only=_only,
        option=lambda term: (local_name(term.iri), term.label),
        shorten=shorten,
        symbol=symbol,
        typeset=typeset,
        without=_without,
    )
    tests: dict[str, Any] = jinja.tests
    tests.update(linked=Resource.one)
    return jinja
