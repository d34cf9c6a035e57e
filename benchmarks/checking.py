"""``sikb check`` on a Markdown document, and on one ten times as long."""

import json
import random
from pathlib import Path

from benchmarks.measure import SIKB, Command, agree, in_turn, within

PARAGRAPHS = 500
# Each paragraph has one fault: a capital K for kilo.
PARAGRAPH = """## Run {n}

The sample of {mass:.2f} Kg was held at {heat:.1f} °C for {n} min, and then cooled at 2 K/min. Its
*conductivity* was {conductivity:.3f} W/(m K), as the script `fit_{n}.py` reports, and the pressure
in the chamber stayed between 98 kPa and 102 kPa throughout.

"""


def _check_of(work: Path, paragraphs: int) -> Command:
    """Writes a document, and gives the command that checks it."""
    chance, path = random.Random(1), work / f"report-{paragraphs}.md"
    with path.open("w", encoding="utf-8") as file:
        for n in range(1, paragraphs + 1):
            mass, heat, conductivity = (chance.uniform(1, 900) for _ in range(3))
            file.write(PARAGRAPH.format(n=n, mass=mass, heat=heat, conductivity=conductivity))
    return [*SIKB, "check", "--json", "--file", path]


def run(work: Path) -> None:
    commands = _check_of(work, PARAGRAPHS), _check_of(work, 10 * PARAGRAPHS)
    small, large = in_turn(3, *commands, statuses=(1,))
    found = [len(json.loads(timing.output)["findings"]) for timing in (small, large)]
    agree("planted faults", found, [PARAGRAPHS, 10 * PARAGRAPHS])
    within(f"`sikb check`, {10 * PARAGRAPHS:,} paragraphs", large, "a tenth of them", small, 12)
