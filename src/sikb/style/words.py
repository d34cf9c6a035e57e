"""The lists of words by which prose is told from units. Every entry comes from the graph."""

from sikb.rdf.facts import kept
from sikb.rdf.ns import BASE, RULE, SIKB
from sikb.units.symbols.characters import normalize
from sikb.units.symbols.lexicon import Lexicon


def plain(text: str) -> str:
    """With one way of typing each character: the micro sign as mu, any space as a space."""
    return normalize(text)[0]


class Words:
    def __init__(self, lexicon: Lexicon) -> None:
        facts, catalogue = lexicon.facts, lexicon.catalogue

        def listed(
            predicate: str, subject: str = SIKB.grammar, lang: str | None = None
        ) -> frozenset[str]:
            """A list may hold many words in one text, with commas between them."""
            texts = facts.texts(subject, predicate, lang)
            return frozenset(plain(word) for text in texts for word in text.split(", "))

        users_units = {name for name, iri in catalogue.named.items() if not iri.startswith(BASE)}
        self.in_prose = listed(SIKB.proseSymbol) | {
            symbol
            for symbol, reading in lexicon.readings.items()
            if len(symbol) > 1 and lexicon.unprefixed(reading.unit) in users_units
        }
        self.symbols = {symbol for symbol, read in lexicon.readings.items() if not read.informal}
        """The agreed symbols of all units."""
        self.by_lower_case: dict[str, list[str]] = {}
        for symbol in sorted(self.in_prose):
            self.by_lower_case.setdefault(symbol.lower(), []).append(symbol)
        self.abbreviations = listed(SIKB.plainAbbreviation, RULE.knownSymbol)
        self.customary = listed(SIKB.customarySymbol)
        self.ordinary = listed(SIKB.ordinaryWord)
        self.not_units = listed(SIKB.lookAlikeWord)
        self.suffixes = listed(SIKB.ordinarySuffix)
        self.sure_letters = listed(SIKB.unmistakableLetter)
        self.plural_endings = listed(SIKB.pluralEnding)
        self.bearings = listed(SIKB.bearingLetter)
        self.labels = listed(SIKB.labelWord)
        self.function_words = listed(SIKB.functionWord)
        self.english = listed(SIKB.functionWord, lang="en")
        self.before_values = listed(SIKB.measureWord)
        self.in_ranges = listed(SIKB.rangeWord)
        self.other_topics = listed(SIKB.otherTopicWord)
        self.topics = {
            facts.text(unit, SIKB.symbol): listed(SIKB.topicWord, unit)
            for unit in facts.subjects(SIKB.topicWord)
        }
        """For a symbol of one letter, the words that show a sentence to be about its quantity."""
        self.miswritten: dict[str, list[str]] = {}
        """Spellings that are likely to stand for another unit, with the IRIs of such units."""
        for unit in facts.subjects(SIKB.miswrittenAs):
            for text in facts.texts(unit, SIKB.miswrittenAs):
                self.miswritten.setdefault(text, []).append(unit)


@kept
def words(lexicon: Lexicon) -> Words:
    return Words(lexicon)
