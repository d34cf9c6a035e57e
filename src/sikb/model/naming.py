"""Builds the names of prefixed and compound units from those of their parts."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sikb.errors import InputError
from sikb.model.catalogue import Catalogue
from sikb.model.components import Component, Components, to_name, unit_iri
from sikb.model.notation import in_writing_order
from sikb.rdf.facts import Facts, Literal, kept, tagged
from sikb.rdf.ns import SIKB, SKOS

LABELS = (SKOS.prefLabel, SKOS.altLabel, SKOS.hiddenLabel)
"""The properties that name a term, the strongest first."""
_POWER_WORDS = {2: (SIKB.squareBefore, SIKB.squareAfter), 3: (SIKB.cubeBefore, SIKB.cubeAfter)}


def _plain(tag: str) -> str:
    return tag.partition("-")[0]


def languages(facts: Facts) -> list[str]:
    """The languages that the graph has a grammar for: English, then by tag."""
    tags = {word.lang for word in facts.literals(SIKB.grammar, SIKB.perWord)}
    return sorted(tags, key=lambda tag: (tag != "en", tag))


def check_language(facts: Facts, tag: str) -> str:
    """The tag as the graph writes tags: ``pt_BR`` gives ``pt-br``. Raises InputError."""
    lowered = tag.replace("_", "-").lower()
    if not facts.texts(SIKB.grammar, SIKB.perWord, _plain(lowered)):
        known = ", ".join(languages(facts))
        raise InputError(f"there are no names in the language {tag!r}. Choose from {known}.")
    return lowered


def model_translated(facts: Facts, parts: Iterable[str]) -> list[str]:
    """The languages in which a name built from these terms rests on a model's translation."""
    return sorted({tag for part in parts for tag in facts.texts(part, SIKB.modelTranslatedName)})


class _JoiningRule(NamedTuple):
    prefix_ending: str
    unit_start: str
    joined: Literal
    gives_variant: bool


def _joining_rules(facts: Facts) -> list[_JoiningRule]:
    return [
        _JoiningRule(
            facts.text(rule, SIKB.prefixEnding) or "",
            facts.text(rule, SIKB.unitStart) or "",
            joined,
            facts.flag(rule, SIKB.givesVariant),
        )
        for rule in facts.instances(SIKB.JoiningRule)
        for joined in facts.literals(rule, SIKB.joinedAs)
    ]


def _spellings(rules: list[_JoiningRule], head: str, tail: Literal) -> list[str]:
    """The ways to write a prefix's name before a unit's, the preferred one first."""
    unchanged = head + tail.text
    for ending, start, joined, gives_variant in rules:
        if (
            tail.text.startswith(start)
            and head.endswith(ending)
            and joined.lang == _plain(tail.lang)
        ):
            changed = head.removesuffix(ending) + joined.text + tail.text.removeprefix(start)
            return [unchanged, changed] if gives_variant else [changed]
    return [unchanged]


def _joined(facts: Facts, prefix: str, unit: str) -> Iterator[tuple[int, Literal]]:
    """Each label of the prefix before each of the unit, with the lower of their two standings."""
    rules = _joining_rules(facts)
    heads: dict[str, list[tuple[int, str]]] = {}
    for rank, predicate in enumerate(LABELS):
        for head in facts.literals(prefix, predicate):
            heads.setdefault(head.lang, []).append((rank, head.text))
    for tail_rank, predicate in enumerate(LABELS):
        for tail in facts.literals(unit, predicate):
            if tail_rank and " " in tail.text:  # A paraphrase: no "kilometric ton".
                continue
            for head_rank, text in heads.get(tail.lang) or heads.get(_plain(tail.lang), []):
                for variant, spelling in enumerate(_spellings(rules, text, tail)):
                    yield max(head_rank, tail_rank, variant), tagged(spelling, tail.lang)


def prefixed_labels(facts: Facts, prefix: str, unit: str) -> list[tuple[str, Literal]]:
    """The labels of a prefixed unit and their marks, as (property, value), from its parts' IRIs."""
    labels = list(_joined(facts, prefix, unit))
    preferred = {label.lang: label.text for rank, label in labels if not rank}
    return [
        (LABELS[rank], label)
        for rank, label in labels
        if "-" not in label.lang or (not rank and label.text != preferred.get(_plain(label.lang)))
    ] + [(SIKB.modelTranslatedName, Literal(t)) for t in model_translated(facts, (prefix, unit))]


class _Grammar(NamedTuple):
    """Names units in one language. A regional tag falls back on its plain one."""

    catalogue: Catalogue
    lang: str

    def words(self, role: str) -> list[str]:
        facts = self.catalogue.facts
        return facts.texts(SIKB.grammar, role, self.lang) or facts.texts(
            SIKB.grammar, role, _plain(self.lang)
        )

    def _is_feminine(self, unit: str) -> bool:
        facts = self.catalogue.facts
        iri = unit_iri(self.catalogue.split_prefix(unit)[1])
        tag = self.lang if facts.texts(iri, SKOS.prefLabel, self.lang) else _plain(self.lang)
        return tag in map(str.lower, facts.texts(iri, SIKB.feminineIn))

    def word(self, role: str, unit: str, *, adjective_first: bool = False) -> str | None:
        """The first word for the role that does not disagree with the unit's gender."""
        own, other = self.words(SIKB.masculineForm), self.words(SIKB.feminineForm)
        if own and self._is_feminine(unit):
            own, other = other, own
        fitting = [word for word in self.words(role) if word in own or word not in other]
        return min(fitting, key=lambda word: adjective_first and word not in own, default=None)

    def raised(self, component: Component) -> str:
        catalogue, (unit, exponent) = self.catalogue, component
        facts = catalogue.facts
        label = unit if unit.isdigit() else facts.label(unit_iri(unit), self.lang)
        if exponent == 1:
            return label
        if exponent in (2, 3):
            dimension = catalogue.dimensions.iri(catalogue.atom(unit).vector)
            is_length = dimension == facts.link(SIKB.grammar, SIKB.geometricDimension)
            before, after = (
                self.word(role, unit, adjective_first=is_length)
                for role in _POWER_WORDS[int(exponent)]
            )
            if before and (is_length or not after):
                return f"{before} {label}"
            if after:
                return f"{label} {after}"
        return f"{label} {facts.text(SIKB.grammar, SIKB.powerWords, self.lang)} {exponent}"

    def reciprocal(self, unit: str, label: str) -> str | None:
        if after := self.word(SIKB.reciprocalAfter, unit):
            return f"{label} {after}"
        before = self.word(SIKB.reciprocalWord, unit)
        return before and f"{before} {label}"


@kept  # Compound units share few components.
def _raised(catalogue: Catalogue, lang: str, component: Component) -> str:
    return _Grammar(catalogue, lang).raised(component)


def name(catalogue: Catalogue, components: Components, lang: str = "en") -> str:
    """The name of any unit: the graph's if it has one, else one built by the language's grammar."""
    facts, iri, lang = catalogue.facts, unit_iri(to_name(components)), lang.lower()
    if stated := facts.texts(iri, SKOS.prefLabel, lang):
        return stated[0]
    grammar = _Grammar(catalogue, lang)
    sides = in_writing_order(catalogue, components)
    above, below = (
        " ".join(_raised(catalogue, lang, component) for component in side) for side in sides
    )
    if not below:
        return above or facts.label(iri, lang)
    if not above and " " not in below and (found := grammar.reciprocal(components[0][0], below)):
        return found
    return f"{above} {facts.text(SIKB.grammar, SIKB.perWord, lang)} {below}".lstrip()
