"""The rules that a text is checked against."""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial

from sikb.graph.compiled import Compiled
from sikb.rdf.ns import RULE, SKOS
from sikb.style.dated import DatedJudge
from sikb.style.findings import Fault
from sikb.style.operators import AvoidedTexts
from sikb.style.profiles import profile, rule_names
from sikb.units.reader import reader
from sikb.units.symbols.lexicon import Lexicon


class Rules:
    """What is asked of every text: the rules of a day and of a profile, less those ignored."""

    def __init__(
        self, lexicon: Lexicon, date: str, lang: str, name: str | None, ignore: Iterable[str]
    ) -> None:
        self.facts, self.lang = lexicon.facts, lang
        self.profile = profile(self.facts, name, lang)
        self.ignored = rule_names(self.facts, ignore)
        self.judge = DatedJudge(lexicon, date, lang)
        self.avoided = AvoidedTexts(self.facts)

    def applied_to(self, fault: Fault) -> Fault | None:
        if fault.rule in self.ignored or fault.rule not in self.profile.passages:
            return None
        return self.judge.dated(fault)

    def message(self, fault: Fault) -> str:
        stated = self.facts.text(RULE + fault.rule, SKOS.definition, self.lang) or ""
        is_worded = self.lang == "en" or fault.rule == "unitOfItsTime" or not fault.certain
        return (fault.message if fault.message and is_worded else stated).rstrip(".")


def recent_rules(compiled: Compiled) -> Callable[..., Rules]:
    """Makes ``Rules`` for a graph. The last few are kept, with the units that they have judged."""
    return lru_cache(maxsize=8)(partial(Rules, reader(compiled).lexicon))
