"""The official wording of acts and definitions, from a copy of the BIPM's RDF or outcomes."""

from collections.abc import Iterable
from typing import NamedTuple

from markupsafe import Markup

from sikb.errors import InputError
from sikb.files import StrPath
from sikb.rdf.convert import to_node
from sikb.rdf.facts import Facts
from sikb.rdf.ns import DCTERMS, SIKB, SKOS, local_name
from sikb.rdf.read import quads
from sikb.website.asciidoc import markup
from sikb.website.outcomes import Outcome, holds_outcomes, outcomes

# Properties are matched by local name, since the BIPM's namespaces differ between releases.
_PARTS = {"hasConsidering": "hasConsideringText", "hasAction": "hasActionText"}
_DEFINITION, _DEFINING_TEXT = "hasDefinition", "hasDefiningText"
_RESOLUTION = "hasDefiningResolution"
_IDENTIFIERS = {"en": (SIKB.doi, SIKB.officialText), "fr": (SIKB.frenchDoi, SIKB.frenchText)}
# A translation shares its figures and formulas with the original, but not this part of its words.
_SHARED_WORDS = 0.75


class Wording(NamedTuple):
    """``from_outcomes`` tells the outcomes, which keep the clauses in order, from the RDF."""

    lang: str
    preamble: list[Markup]
    paragraphs: list[Markup]
    from_outcomes: bool


class _Clauses(NamedTuple):
    preamble: list[str]
    paragraphs: list[str]

    def words(self) -> set[str]:
        return {word for clause in self.preamble + self.paragraphs for word in clause.split()}


class OfficialText:
    def __init__(self, files: Iterable[StrPath], ours: Facts) -> None:
        """Raises InputError if a file cannot be read, or the files hold no text for our terms."""
        self._ours, self._theirs = ours, Facts()
        self._outcomes: dict[str, list[Outcome]] = {}
        files = list(files)
        for path in files:
            if holds_outcomes(path):
                self._read_outcomes(path)
            else:
                self._read_rdf(path)
        if files and not any(self.wording(iri, "en") for iri in ours.index):
            raise InputError(
                f"{', '.join(map(str, files))}: no official wording of a decision or a definition "
                "is there. Name the SI Reference Point's cgpm.ttl, cipm.ttl, cctf.ttl and "
                "units.ttl, or the folder of your copy of the BIPM's outcomes."
            )

    def _read_rdf(self, path: StrPath) -> None:
        for quad in quads(path):
            name = local_name(quad.predicate.value)
            if name in (*_PARTS, *_PARTS.values(), _DEFINITION, _DEFINING_TEXT, _RESOLUTION):
                self._theirs.add(str(to_node(quad.subject)), name, to_node(quad.object))

    def _read_outcomes(self, path: StrPath) -> None:
        for outcome in outcomes(path):
            for key in filter(None, (outcome.doi.upper(), outcome.url)):
                self._outcomes.setdefault(key, []).append(outcome)

    def wording(self, iri: str, lang: str) -> Wording | None:
        """In that language if the BIPM has it, else in the first of its own that it has.

        It is from the RDF if that has any text for the term, and else from the outcomes.
        """
        in_rdf = self._in_rdf(iri, lang)
        versions = in_rdf or self._in_outcomes(iri)
        tag = next((tag for tag in (lang, "en", "fr") if tag in versions), None)
        if tag is None:
            return None
        preamble, paragraphs = ([*map(markup, clauses)] for clauses in versions[tag])
        has_french_title = "en" in self._ours.texts(iri, SIKB.modelTranslatedName)
        if tag == "en" and has_french_title and _untranslated(versions):
            tag = "fr"
        if not paragraphs:  # The copies file some acts wholly as preamble, which a page folds away.
            preamble, paragraphs = [], preamble
        return Wording(tag, preamble, paragraphs, from_outcomes=not in_rdf)

    def _in_rdf(self, iri: str, lang: str) -> dict[str, _Clauses]:
        """By language, from the first counterpart that has it."""
        theirs, versions = self._theirs, dict[str, _Clauses]()
        for match in self._counterparts(iri) if theirs.index else ():
            for tag in (lang, "en", "fr"):
                preamble, paragraphs = (
                    [t for part in theirs.links(match, p) for t in theirs.texts(part, text, tag)]
                    for p, text in _PARTS.items()
                )
                paragraphs += theirs.texts(match, _DEFINING_TEXT, tag)
                if preamble or paragraphs:
                    versions.setdefault(tag, _Clauses(preamble, paragraphs))
        return versions

    def _in_outcomes(self, iri: str) -> dict[str, _Clauses]:
        """By language. Acts may share a web page, and a copy may give an act another's DOI."""
        ours, versions = self._ours, dict[str, _Clauses]()
        for tag, (doi, page) in _IDENTIFIERS.items() if self._outcomes else ():
            titles = [_letters(title) for title in ours.texts(iri, DCTERMS.title, tag)]
            on_page = self._outcomes.get(ours.link(iri, page) or "", [])
            with_doi = self._outcomes.get((ours.text(iri, doi) or "").upper(), [])
            found = (
                [outcome for outcome in on_page if outcome in with_doi]
                or [outcome for outcome in on_page if _letters(outcome.title) in titles]
                or with_doi
            )
            if found:
                versions[tag] = _Clauses(found[0].preamble, found[0].paragraphs)
        return versions

    def _counterparts(self, iri: str) -> list[str]:
        """A definition's is the one that the BIPM gives the same unit and the same decision."""
        if not self._ours.is_a(iri, SIKB.Definition):
            return self._ours.links(iri, SKOS.exactMatch)
        units, decisions = (
            [match for term in self._ours.links(iri, p) for match in self._counterparts(term)]
            for p in (SIKB.concerns, SIKB.decision)
        )
        found = [
            definition
            for unit in units
            for definition in self._theirs.links(unit, _DEFINITION)
            if self._theirs.link(definition, _RESOLUTION) in decisions
        ]
        return found if len(found) == 1 else []


def _letters(title: str) -> str:
    """A title without the spacing and punctuation in which copies differ."""
    return "".join(filter(str.isalnum, Markup(title).striptags())).casefold()


def _untranslated(versions: dict[str, _Clauses]) -> bool:
    """Whether the "English" is the French text again, as it is for many older acts."""
    if "en" not in versions or "fr" not in versions:
        return False
    english, french = versions["en"].words(), versions["fr"].words()
    return len(english & french) > _SHARED_WORDS * len(english)
