"""The ``sifn:`` functions against the same conversion by a join on the graph's factors."""

import json
from pathlib import Path

from benchmarks.measure import SIKB, Command, Timing, agree, in_turn, once, within

READINGS = 100_000
UNITS = ("DEG_F", "DEG_C", "K", "DEG_R")
PATTERN = "?reading qudt:value ?value ; qudt:hasUnit ?written"
BY_FUNCTION = f"""SELECT (COUNT(*) AS ?n) {{
  {PATTERN} FILTER(sifn:toSI(?value, ?written) > 300.001)
}}"""
# Without the subquery, Oxigraph chooses an order of joins that takes minutes.
BY_JOIN = f"""SELECT (COUNT(*) AS ?n) {{
  {PATTERN}
  {{ SELECT DISTINCT ?written ?factor ?offset {{
    ?unit skos:exactMatch ?written ; sikb:factor ?factor ; sikb:offset ?offset
  }} }}
  FILTER(?value * ?factor + ?offset > 300.001)
}}"""


def _query_on(work: Path, readings: int) -> Command:
    """Writes the readings, and gives the command that takes a query on them."""
    data = work / f"readings-{readings}.ttl"
    with data.open("w", encoding="utf-8") as file:
        file.write("@prefix q: <http://qudt.org/schema/qudt/> .\n")
        for n in range(readings):
            unit = f"<http://qudt.org/vocab/unit/{UNITS[n % len(UNITS)]}>"
            value = n % READINGS / 163
            file.write(f"<urn:reading:{n}> q:value {value:.3f} ; q:hasUnit {unit} .\n")
    return [*SIKB, "query", "--format", "json", "--data", data]


def _count(timing: Timing) -> int:
    return int(json.loads(timing.output)["results"]["bindings"][0]["n"]["value"])


def run(work: Path) -> None:
    query = _query_on(work, READINGS)
    function, join = in_turn(5, [*query, BY_FUNCTION], [*query, BY_JOIN])
    agree("sifn:toSI", _count(function), _count(join))
    within(f"`sifn:toSI` on {READINGS:,} readings", function, "a join on the factors", join, 2)
    scaled = once([*_query_on(work, 10 * READINGS), BY_FUNCTION])
    agree("sifn:toSI on the readings ten times over", _count(scaled), 10 * _count(function))
    within(f"`sifn:toSI` on {10 * READINGS:,} readings", scaled, "a tenth of them", function, 12)
