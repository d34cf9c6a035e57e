"""Finds the zone of times: from the user, the cells, the header, the preamble or the format."""

import re
from collections.abc import Sequence

from sikb.annotation.plan.preamble.lines import Preamble
from sikb.annotation.plan.request import NO_UNIT
from sikb.errors import InputError
from sikb.tables import zones
from sikb.tables.advice import advice
from sikb.tables.cells import quote

Notices = tuple[str, ...]

_EXAMPLES = "such as -06:00 or America/Chicago"
_CAPITALS = re.compile(r"(?<![A-Za-z])[A-Z]{2,5}(?![A-Za-z])")


def ask_for_zone() -> str:
    return f"Give {advice('zone')} one, {_EXAMPLES}"


class Zoning:
    """A zone is an offset, a name of the IANA database, or empty if there is none."""

    def __init__(self, preamble: Preamble) -> None:
        self.abbreviations = preamble.reader.conventions.zones
        self.given = self._given(preamble.settings.zone)
        self._lines, self._of_format = preamble.under("zoneWords"), preamble.table.stated.zone

    def _given(self, text: str | None) -> str | None:
        if text is None:
            return None
        if text == NO_UNIT:
            return ""
        zone = zones.read_zone(text) or self.abbreviations.get(text.upper())
        if not zone:
            raise InputError(
                f"{advice('zone')} takes UTC or a zone {_EXAMPLES}, not {quote(text)}."
            )
        return zone

    def under(self, header: str) -> tuple[str, Notices]:
        """The zone of the times under a header that state none themselves."""
        if self.given is not None:
            return self.given, ()
        zone = zones.zone_in(header)
        if zone:
            return zone, ()
        if self._abbreviations_in(header):
            return self._by_abbreviation(header, "the header")
        if not self._lines:
            return self._of_format, ()
        line = self._lines[0]
        zone = zones.zone_in(line.value) or zones.read_zone(line.value) or ""
        if zone:
            return zone, (f"the times are in {zone}, as row {line.row} states",)
        return self._by_abbreviation(line.value, f"row {line.row}")

    def _abbreviations_in(self, text: str) -> list[str]:
        return [word for word in _CAPITALS.findall(text) if word in self.abbreviations]

    def _by_abbreviation(self, text: str, place: str) -> tuple[str, Notices]:
        names = self._abbreviations_in(text)
        if len(names) == 1 and self.abbreviations[names[0]]:
            return self.abbreviations[names[0]], (self._about(names),)
        cause = f"{quote('/'.join(names) or text)} in {place} does not fix one"
        return "", (f"the times have no zone, since {cause}. {ask_for_zone()}",)

    def _about(self, names: Sequence[str]) -> str:
        read = " and ".join(f"{name} as {self.abbreviations[name]}" for name in names)
        return f"the times were read with {read}. If that is not their zone, give {advice('zone')}"

    def offsets(self, names: set[str]) -> tuple[dict[str, str], Notices]:
        """What takes the place of each name that ends a cell. Nothing leaves it to the user's zone.

        That zone settles what an abbreviation leaves open, and outranks one that all cells share.
        """
        known = sorted(name for name in names if name in self.abbreviations)
        spelled = {name: zones.read_zone(name) for name in names if name[-1].isdecimal()}  # UTC+1
        offsets = {name: offset for name, offset in spelled.items() if offset}
        is_outranked = self.given and len(known) == 1
        sure = [name for name in known if self.abbreviations[name] and not is_outranked]
        if self.given is not None:
            offsets |= dict.fromkeys(known, "")
        offsets |= {name: self.abbreviations[name] for name in sure}
        return offsets, (self._about(sure),) if sure else ()

    def is_open(self, name: str) -> bool:
        """Whether an abbreviation stands for several zones, and the user has not chosen."""
        return self.abbreviations.get(name) == "" and self.given is None
