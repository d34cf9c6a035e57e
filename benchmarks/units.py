"""Reading and converting units, against Pint."""

import json
import math
import random
import sys
from pathlib import Path

from benchmarks.measure import (
    PEER,
    SIKB,
    Command,
    Timing,
    agree,
    faster,
    in_turn,
    median,
    once,
    within,
)

PYTHON: Command = [sys.executable, "-c"]
REC20 = Path(__file__).with_name("rec20-symbols.txt")
PREFIXES = ["", "", "k", "m", "μ", "n", "M"]
SYMBOLS = "m g s A K mol N Pa J W V Hz L eV bar".split()
# Each side loads its definitions and reads the first list before the clock starts.
LOOP = """
import json, sys, time
first, expressions = json.load(open(sys.argv[1]))
for text in first:
    read(text)
start = time.perf_counter()
factors = [read(text) for text in expressions]
print(json.dumps([time.perf_counter() - start, factors]))
"""
# The texts that a side reads, with their factors.
SURVEY = """
import json, sys
factors = {}
for text in json.load(open(sys.argv[1])):
    try:
        factors[text] = read(text)
    except Exception:
        pass
print(json.dumps(factors))
"""
OURS = "import sikb\nread = lambda text: sikb.unit(text).factor"
WITHOUT_SHORTCUT = (
    "from sikb.units.symbols import parser\nparser.plain_components = lambda *_: None\n" + OURS
)
PINT = "import pint\nunits = pint.UnitRegistry()\nread = lambda t: units.get_base_units(t)[0]"
PINT_ONCE = "import pint; print(pint.UnitRegistry().Quantity('90 km/h').to('m/s').magnitude)"


def _expressions(count: int) -> list[str]:
    """Products and quotients of one to three units, in a notation that both sides read."""
    chance = random.Random(1)
    found: set[str] = set()
    while len(found) < count:
        *above, last = (
            chance.choice(PREFIXES) + symbol + chance.choice(["", "", "**2", "**3"])
            for symbol in chance.sample(SYMBOLS, chance.choice([1, 2, 2, 3, 3]))
        )
        found.add(f"{'*'.join(above)}/{last}" if above else last)
    return sorted(found)


def _inner(command: Command) -> Timing:
    whole = once(command)
    return whole._replace(seconds=json.loads(whole.output)[0])


def _loops(path: Path, first: list[str], texts: list[str], *sides: Command) -> list[Timing]:
    """The median time of each side's loop over the texts."""
    path.write_text(json.dumps([first, texts]))
    commands = [[*side[:-1], f"{side[-1]}{LOOP}", path] for side in sides]
    rounds = [[_inner(command) for command in commands] for _ in range(9)]
    return [median(timings) for timings in zip(*rounds, strict=True)]


def _read_alike(path: Path, texts: list[str]) -> list[str]:
    """The texts that both sides read, and give the same factor."""
    path.write_text(json.dumps(texts))
    ours = json.loads(once([*PYTHON, OURS + SURVEY, path]).output)
    theirs = json.loads(once([*PEER, PINT + SURVEY, path]).output)
    return [
        text
        for text in texts
        if ours.get(text) and math.isclose(ours[text], theirs.get(text) or 0, rel_tol=1e-6)
    ]


def _made_up(path: Path) -> None:
    ours, theirs = _loops(path, ["cd"], _expressions(1000), [*PYTHON, OURS], [*PEER, PINT])
    pairs = zip(json.loads(ours.output)[1], json.loads(theirs.output)[1], strict=True)
    agree("reading", sum(math.isclose(a, b, rel_tol=1e-12) for a, b in pairs), 1000)
    faster("reading 1,000 distinct expressions", ours, "Pint", theirs, 10)
    (scaled,) = _loops(path, ["cd"], _expressions(10_000), [*PYTHON, OURS])
    within("reading 10,000", scaled, "1,000", ours, 12)


def _real(path: Path) -> None:
    """Pint works out every unit when it loads, and sikb each when it is first met.

    So the first row lets both meet the single symbols beforehand, and the last does not.
    """
    lines = REC20.read_text(encoding="utf-8").splitlines()
    symbols = _read_alike(path, [line for line in lines if not line.startswith("#")])
    singles = [text for text in symbols if text.isalpha()]
    compounds = [text for text in symbols if not text.isalpha()]
    sides: list[Command] = [[*PYTHON, OURS], [*PEER, PINT], [*PYTHON, WITHOUT_SHORTCUT]]
    ours, theirs, in_full = _loops(path, singles, compounds, *sides)
    work = f"reading {len(compounds):,} compound symbols of UN/ECE Recommendation 20"
    faster(work, ours, "Pint", theirs, 10)
    faster("the same", ours, "the full parser alone", in_full, None)
    ours, theirs = _loops(path, ["cd"], symbols, *sides[:2])
    faster(f"reading all {len(symbols):,}, straight after loading", ours, "Pint", theirs, 10)


def run(work: Path) -> None:
    _made_up(work / "expressions.json")
    _real(work / "symbols.json")
    show, convert, pint = in_turn(
        11,
        [*SIKB, "show", "km/h"],
        [*SIKB, "convert", "90 km/h", "m/s"],
        [*PEER, PINT_ONCE],
    )
    agree("converting", float(convert.output.split()[0]), round(float(pint.output), 12))
    faster("`sikb show km/h`", show, "Pint, converting once", pint, 2)
    faster("`sikb convert`", convert, "Pint, converting once", pint, 2)
