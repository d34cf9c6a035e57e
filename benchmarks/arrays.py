"""Arrays, converted by ``sikb.convert`` and by Pint with units that it has parsed."""

import json
from pathlib import Path

from benchmarks.measure import PEER, ROOT, Timing, agree, faster, once

# Both run in one process of the peers' environment, in turn, so that they share its NumPy.
PROGRAM = """
import json, statistics, sys, time
sys.path.insert(0, sys.argv[1])
import numpy, pint, sikb

size, source, target, their_source, their_target = sys.argv[2:]
registry = pint.UnitRegistry()
units = registry.Unit(their_source), registry.Unit(their_target)
values = numpy.random.default_rng(1).uniform(0, 100, int(size))
sides = [
    lambda: sikb.convert(values, source, target),
    lambda: registry.Quantity(values, units[0]).m_as(units[1]),
]
is_close = numpy.allclose(sides[0](), sides[1](), rtol=1e-12)
times = [[], []]
for turn in range(600):
    side = (turn + turn // 2) % 2
    start = time.perf_counter()
    sides[side]()
    times[side].append(time.perf_counter() - start)
print(json.dumps([bool(is_close), *map(statistics.median, times)]))
"""
CASES = [
    ("km/h", "m/s", "km/hour", "m/s"),
    ("mm", "m", "mm", "m"),
    ("°F", "K", "degF", "K"),
]


def run(work: Path) -> None:
    """Only the smaller array fits a processor's cache, so each size is compared with Pint."""
    for size in (1_000_000, 10_000_000):
        for case in CASES:
            output = once([*PEER, PROGRAM, ROOT / "src", str(size), *case]).output
            is_close, ours, theirs = json.loads(output)
            agree("arrays", is_close, True)
            label = f"{size:,} values, {case[0]} to {case[1]}"
            faster(label, Timing(ours, 0), "Pint", Timing(theirs, 0), 1)
