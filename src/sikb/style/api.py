"""The public method that checks writing."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sikb.errors import InputError
from sikb.graph.compiled import Door
from sikb.model.naming import check_language

if TYPE_CHECKING:
    from collections.abc import Iterable

    from sikb.style.findings import WritingFinding
    from sikb.style.rules import Rules

MAX_LENGTH = 10_000_000


class Checking(Door):
    def check(
        self,
        text: str,
        *,
        prose: bool = False,
        as_of: str | None = None,
        lang: str = "en",
        markup: str = "text",
        profile: str | None = None,
        ignore: Iterable[str] = (),
    ) -> list[WritingFinding]:
        """Lists the breaches of the SI's writing rules in a text, in order.

        Args:
            text: A unit, a value or an equation, which is judged strictly. In any other text a
                word counts as a unit only where that is hardly in doubt.
            prose: Judge the text as prose, whatever it is.
            as_of: A day, a month or a year whose rules apply. The default is today.
            lang: The language of the messages.
            markup: ``latex``, ``markdown``, ``rst`` or ``html``, for a document in one of them.
            profile: A publication whose rules apply in place of the Brochure's, such as ``spain``.
            ignore: The names of rules not to apply, such as ``spaceBeforeUnit``.

        Raises:
            InputError: The text is too long, or the date, markup, profile or a rule is unknown.

        >>> sikb.check("5kg")[0].corrected
        '5 kg'
        """
        from sikb.style.checker import Checker

        if len(text) > MAX_LENGTH:
            raise InputError(
                f"the text is longer than the limit of {MAX_LENGTH} characters. Split it."
            )
        rules = self._writing_rules(as_of, lang, profile, ignore)
        source = text.replace("\r\n", "\n").replace("\r", "\n")
        return [found.finding for found in Checker(rules, source, markup, prose).found()]

    def _writing_rules(
        self, as_of: str | None, lang: str, profile: str | None, ignore: Iterable[str]
    ) -> Rules:
        from datetime import date

        from sikb.style.rules import recent_rules

        lang = check_language(self._compiled.facts, lang)
        as_of = date.today().isoformat() if as_of is None else as_of
        names = (ignore,) if isinstance(ignore, str) else tuple(ignore)
        return self._compiled.keep(recent_rules)(as_of, lang, profile, names)
