"""Every file of the site, each made when it is asked for."""

import json
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache, partial
from typing import Any

import jinja2

from sikb.files import StrPath
from sikb.graph import publishing
from sikb.graph.compiled import Compiled
from sikb.mappings import sssom
from sikb.model.description import full_description
from sikb.model.naming import languages
from sikb.model.unit import Unit
from sikb.rdf.facts import Facts
from sikb.rdf.ns import BASE
from sikb.sparql.named import named_queries
from sikb.sparql.text import in_language, with_prefixes
from sikb.units import peers
from sikb.validation.shapes import background
from sikb.website import assets, data, hosting, search, shapes
from sikb.website.language import Language, has_strings
from sikb.website.official import OfficialText
from sikb.website.page import Content, Page
from sikb.website.routes import DEFAULT_LANGUAGE, DOWNLOADS, Routes, page_path
from sikb.website.templating import TEMPLATES, environment
from sikb.website.tools import Tools
from sikb.website.view import View
from sikb.website.vocabulary import Vocabulary

_NOT_FOUND = "404"


class Site:
    """With ``served``, the pages use the routes of ``sikb serve``."""

    def __init__(
        self,
        compiled: Compiled,
        *,
        base_url: str | None = None,
        official_text: Iterable[StrPath] = (),
        served: bool = False,
    ) -> None:
        self.compiled, self.served = compiled, served
        self.base_url = None if base_url is None else hosting.check_base_url(base_url)
        self.official = OfficialText(official_text, compiled.facts)
        self.shapes = shapes.Shapes()
        self.routes = Routes(compiled.catalogue, tuple(self.shapes.facts.index))
        tags = sorted(languages(compiled.facts), key=lambda tag: (tag != DEFAULT_LANGUAGE, tag))
        self.languages = [tag for tag in tags if has_strings(tag)]
        self._assets = assets.assets()
        self.has_engine = assets.ENGINE in self._assets
        self.tools = Tools(compiled, self._assets)
        self._residents: dict[str, list[str]] = {
            path.stem: [] for path in sorted((TEMPLATES / "pages").glob("*.html"))
        }
        for iri, route in self.routes:
            if iri != BASE:
                self._residents.setdefault(route.page, []).append(iri)
        self._content = lru_cache(maxsize=32)(self._find_content)
        self._contexts: dict[tuple[str, str], dict[str, Any]] = {}

    @property
    def pages(self) -> list[str]:
        return list(self._residents)

    def _paths(self, page: str) -> dict[str, str]:
        return {lang: page_path(page, lang) for lang in self.languages}

    def page_files(self, page: str) -> list[str]:
        """The page in each language, and the Turtle of the terms that it holds."""
        paths = list(self._paths(page).values())
        return [*paths, f"{page}.ttl"] if self._residents[page] else paths

    @cached_property
    def other_files(self) -> dict[str, Callable[[], bytes]]:
        compiled, routes = self.compiled, self.routes
        index = partial(search.index, compiled.facts, routes, self.languages)
        files: dict[str, Callable[[], bytes]] = {
            **{name: partial(data.download, compiled, name) for name in DOWNLOADS},
            **{
                path: partial(publishing.turtle, compiled, name)
                for path, name in publishing.paths(compiled.facts).items()
            },
            "modules/catalog-v001.xml": partial(publishing.xml_catalogue, compiled.facts),
            "void.ttl": partial(publishing.description, compiled, DOWNLOADS, self.base_url or BASE),
            **{path: partial(bytes, content) for path, content in self.shapes.files.items()},
            "shapes/background.ttl": partial(background, compiled.facts),
            **{
                f"mappings/{sssom.file_name(peer)}": partial(self._mappings, peer)
                for peer in peers.vocabularies(compiled.facts)
            },
            **{path: partial(assets.joined, files) for path, files in self._assets.items()},
            **self.tools.files,
            "assets/search-terms.js": partial(index, derived=False),
            "assets/search-units.js": partial(index, derived=True),
            "assets/search-texts.js": partial(search.texts, compiled.facts, routes),
            "redirects/htaccess": partial(
                hosting.apache_rules, routes, self.base_url, self.languages
            ),
            "redirects/iris.tsv": partial(hosting.redirect_table, routes),
            f"{_NOT_FOUND}.html": self._not_found,
        }
        if self.base_url:
            files["sitemap.xml"] = partial(
                hosting.sitemap, self.base_url, self.pages, self.languages
            )
        return files

    def _mappings(self, peer: str) -> bytes:
        return sssom.mapping_set(self.compiled.facts, peer).encode()

    def file(self, path: str) -> bytes | None:
        """What a build writes at a path, or the page of any unit. None for any other path."""
        name, _, ending = path.rpartition(".")
        folder, _, rest = name.partition("/")
        lang = DEFAULT_LANGUAGE
        if ending == "html" and folder in self.languages[1:]:
            lang, name = folder, rest
        if ending not in ("html", "ttl") or not (content := self._content(name)):
            return self.other_files[path]() if path in self.other_files else None
        if ending == "html":
            return self._render(content, lang, "../" * path.count("/"))
        if not content.residents:
            return None
        facts = self.shapes.facts if name == "shapes" else content.facts
        return content.all_turtle(facts)

    def _find_content(self, name: str) -> Content | None:
        catalogue, facts = self.compiled.catalogue, self.compiled.facts
        iri = self.routes.terms.get(name, BASE + name)
        paths = self._paths(name)
        if name in self._residents:
            residents = self._residents[name]
            if template := self.routes.templates.get(iri):
                return Content(name, f"terms/{template}", paths, catalogue, facts, iri, residents)
            template = "terms/other" if "/" in name else f"pages/{name}"
            about = BASE + "ontology" if name in ("index", "ontology") else None
            return Content(name, template, paths, catalogue, facts, about, residents)
        try:
            unit = Unit.from_iri(catalogue, iri)
        except ValueError:
            return None
        if unit.iri != iri:
            return None
        added = full_description(unit.coherent).index | full_description(unit).index
        described = Facts(added | facts.index)
        return Content(name, "terms/unit", paths, catalogue, described, iri, [iri])

    def _not_found(self) -> bytes:
        """A host shows it at any depth, so its links start from the root."""
        catalogue, paths = self.compiled.catalogue, self._paths("index")
        content = Content(_NOT_FOUND, _NOT_FOUND, paths, catalogue, catalogue.facts, None, [])
        return self._render(content, DEFAULT_LANGUAGE, self.base_url or "/")

    def _render(self, content: Content, lang: str, root: str) -> bytes:
        if content.facts is not self.compiled.facts:
            context = self._context(content.facts, lang, root)
        elif not (context := self._contexts.get((lang, root), {})):
            context = self._contexts[lang, root] = self._context(content.facts, lang, root)
        view: View = context["v"]
        html = self._jinja.get_template(f"{content.template}.html").render(
            context,
            content=content,
            page=Page(content, view),
            term=view.term(content.iri) if content.iri else None,
        )
        return html.encode()

    def _context(self, facts: Facts, lang: str, root: str) -> dict[str, Any]:
        language = self._languages[lang]
        view = View(self.compiled.catalogue, facts, self.routes, language, root)
        settings = {
            "root": root,
            "home": view.home,
            "marker": language.marker,
            "served": self.served,
            "strings": language.script_strings,
        }
        context: dict[str, Any] = {
            "v": view,
            "s": language.strings,
            "settings": data.in_script(json.dumps(settings, ensure_ascii=False)),
        }
        for name in ("parts", "chrome", "episodes"):
            context[name] = self._jinja.get_template(f"{name}.html").make_module(context)
        return context

    @cached_property
    def _languages(self) -> dict[str, Language]:
        return {tag: Language(tag) for tag in self.languages}

    def _queries(self, lang: str) -> list[tuple[str, str, str]]:
        return [
            (query.name, query.question, with_prefixes(in_language(query.text, lang)))
            for query in named_queries(self.compiled).values()
        ]

    @cached_property
    def _vocabulary(self) -> Vocabulary:
        return Vocabulary(self.compiled)

    @cached_property
    def _jinja(self) -> jinja2.Environment:
        return environment(
            site=self, vocabulary=self._vocabulary, languages=self._languages, queries=self._queries
        )
