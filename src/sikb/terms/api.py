"""The public method that looks up a term."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sikb.graph.compiled import Door
from sikb.model.naming import check_language
from sikb.model.unit import Unit

if TYPE_CHECKING:
    from sikb.terms.term import Term


class LookingUp(Door):
    def show(self, text: str | Unit, *, lang: str = "en", codata: int | None = None) -> Term:
        """Looks up any term: a unit, a prefix, a kind, a constant, a decision or a publication.

        Args:
            text: A name in any language, a symbol, a unit expression or an IRI. Where it has
                several meanings the unit comes first, and ``also`` lists the others.
            lang: The language of names.
            codata: The year of an adjustment of CODATA, for a constant's value in it. A constant
                then comes before a unit of the same name.

        Raises:
            NotFoundError: No term is called so, or that adjustment does not list it.
            InputError: The year is that of no adjustment.
            UnitError: The text is a faulty unit expression.

        >>> sikb.show("Planck constant").symbol
        'h'
        >>> sikb.show("G", codata=2014).value
        6.67408e-11
        """
        from sikb.terms import lookup

        text = text.iri if isinstance(text, Unit) else text
        lang = check_language(self._compiled.facts, lang)
        if codata is None:
            found = lookup.find(self._compiled, text, lang)
        else:
            found = lookup.find_in_adjustment(self._compiled, text, codata, lang)
        found = lookup.with_fallback_said(self._compiled, found, lang)
        withdrawn = self._withdrawal(text, lang) or self._withdrawal(found.iri, lang)
        return found._replace(notices=(withdrawn, *found.notices)) if withdrawn else found

    def _kind(self, text: str | None) -> str | None:
        from sikb.terms import search

        return None if text is None else search.find_kind(self._compiled, text)

    def _constant(self, text: str) -> str:
        from sikb.terms import search

        return search.find_constant(self._compiled, text)

    def _withdrawal(self, text: str, lang: str) -> str | None:
        """A notice if the name or term was withdrawn, which the timeline knows."""
        raise NotImplementedError
