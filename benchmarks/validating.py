"""``sikb validate`` against pySHACL, pyshifty and a bare load; and ``sikb normalize``."""

import csv
import json
import re
import signal
from pathlib import Path

import sikb
from benchmarks.annotating import annotation
from benchmarks.measure import PEER, SIKB, Command, Timing, agree, faster, in_turn, once, within
from sikb.rdf.ns import SHAPE
from sikb.validation.shapes import background, data_shapes

TRIPLES_A_ROW = 35
PATIENCE = 60  # Seconds, after which an engine is stopped.
VALIDATE = [*SIKB, "validate", "--json"]
BARE_LOAD = "import sys, pyoxigraph; pyoxigraph.Store().load(path=sys.argv[1])"
BARE_PARSE = "import sys, rdflib; rdflib.Graph().parse(sys.argv[1]).parse(sys.argv[2])"
PRINT_REPORT = """
results = report.objects(None, rdflib.SH.result)
fields = {"focus": rdflib.SH.focusNode, "value": rdflib.SH.value}
found = [{key: str(report.value(r, p)) for key, p in fields.items()} for r in results]
print(json.dumps({"findings": found}))
"""
PYSHIFTY = f"""
import json, pathlib, sys, rdflib, shifty
data, graph, shapes = map(pathlib.Path, sys.argv[1:])
report = shifty.validate([data, graph], shapes, infer=False)[1]
{PRINT_REPORT}"""
PYSHACL = f"""
import json, sys, pyshacl, rdflib
merged = rdflib.Graph().parse(sys.argv[1]).parse(sys.argv[2])
report = pyshacl.validate(merged, shacl_graph=sys.argv[3])[1]
{PRINT_REPORT}"""
# As for a user's shapes on files: the engine is given the triples as they are parsed.
ENGINE = """
import json, pathlib, sys, pyoxigraph
from sikb.rdf.collector import collector_off
from sikb.validation.engine.graph import Graph, Parsed
from sikb.validation.engine.quick import Engine
from sikb.validation.engine.shapes import Shapes
shapes = Shapes.from_turtle(pathlib.Path(sys.argv[3]).read_bytes())
with collector_off():
    data = Parsed([quad for path in sys.argv[1:3] for quad in pyoxigraph.parse(path=path)])
    results, left = Engine(shapes, Graph(data)).run()
assert not left, left
print(json.dumps({"findings": [{"focus": r.focus, "value": r.value} for r in results]}))
"""


def _faulty_data(work: Path, triples: int) -> Path:
    """Annotated readings with a wrong SI value in every hundredth row, and an unknown unit too."""
    command, output = annotation(work, -(-triples // TRIPLES_A_ROW))
    once(command)
    text = output.read_text(encoding="utf-8")
    text = re.sub(r'(00-column-1-result> <[^>]*#siValue> ")', r"\g<1>1", text)
    text = re.sub(r"(00-column-2-result> <[^>]*/hasUnit> <[^>]*)", r"\1x", text)
    output.write_text(text, encoding="utf-8")
    return output


def _faulty_nodes(timing: Timing) -> list[str]:
    """A query on the whole graph gives the measurement as its result's value."""
    findings = json.loads(timing.output)["findings"]
    return sorted(f["value"] if f["focus"] == SHAPE.graph else f["focus"] for f in findings)


def run(work: Path) -> None:
    small, large = _faulty_data(work, 100_000), _faulty_data(work, 1_000_000)
    ours, load, scaled = in_turn(
        5, [*VALIDATE, small], [*PEER, BARE_LOAD, small], [*VALIDATE, large], statuses=(0, 1)
    )
    agree("planted faults", [len(_faulty_nodes(t)) for t in (ours, scaled)], [56, 570])
    within("`sikb validate`, 100,000 triples", ours, "Oxigraph's bare load", load, 3)
    within("`sikb validate`, 1,000,000 triples", scaled, "100,000 triples", ours, 12)
    _published_shapes(work, small, large, ours)
    _normalizing(work, small, large, load)


def _published_shapes(work: Path, data: Path, large: Path, ours: Timing) -> None:
    facts, shapes = work / "background.ttl", work / "shapes.ttl"
    facts.write_bytes(background(sikb.load()._compiled.facts))
    shapes.write_bytes(data_shapes())

    tiny = _faulty_data(work, 100 * TRIPLES_A_ROW)
    plain, parse = in_turn(
        3, [*PEER, PYSHACL, tiny, facts, shapes], [*PEER, BARE_PARSE, tiny, facts]
    )
    agree("pySHACL", _faulty_nodes(once([*VALIDATE, tiny], (1,))), _faulty_nodes(plain))
    name = "pySHACL on the published shapes, 100 rows of 4 columns"
    within(name, plain, "rdflib's parse of the data and background.ttl", parse, 8)

    run_engine: Command = [SIKB[0], "-c", ENGINE]
    engine, load, scaled = in_turn(
        3,
        [*run_engine, data, facts, shapes],
        [*PEER, BARE_LOAD, data],
        [*run_engine, large, facts, shapes],
    )
    agree("our SHACL engine", _faulty_nodes(ours), _faulty_nodes(engine))
    agree("planted faults", len(_faulty_nodes(scaled)), 570)
    name = "Our SHACL engine on the published shapes, 100,000 triples"
    within(name, engine, "Oxigraph's bare load", load, 3)
    within("Our SHACL engine, 1,000,000 triples", scaled, "100,000 triples", engine, 12)

    for peer, script in (("pySHACL", PYSHACL), ("pyshifty", PYSHIFTY)):
        limited = f"import signal; signal.alarm({PATIENCE}){script}"
        theirs = once([*PEER, limited, data, facts, shapes], (0, 256 - signal.SIGALRM))
        if theirs.output:
            agree(peer, _faulty_nodes(ours), _faulty_nodes(theirs))
        label = f"{peer}, {'one run' if theirs.output else 'stopped unfinished'}"
        faster("`sikb validate`, 100,000 triples", ours, label, theirs, 10)
        faster(name, engine, label, theirs, 10)


def _normalizing(work: Path, small: Path, large: Path, load: Timing) -> None:
    table, triples = work / "normalized.csv", work / "normalized.nt"
    scaled, as_triples, as_table = in_turn(
        3,
        [*SIKB, "normalize", large, "-o", table],
        [*SIKB, "normalize", small, "-o", triples],
        [*SIKB, "normalize", small, "-o", table],
    )
    with table.open(encoding="utf-8", newline="") as file:
        converted = sum(bool(row["si_value"]) for row in csv.DictReader(file))
    agree("rows with an SI value", converted, 4 * -(-100_000 // TRIPLES_A_ROW) - 28)
    for form, timing in (("CSV", as_table), ("N-Triples", as_triples)):
        name = f"`sikb normalize` to {form}, 100,000 triples"
        within(name, timing, "Oxigraph's bare load", load, 10)
    within("`sikb normalize` to CSV, 1,000,000 triples", scaled, "100,000 triples", as_table, 12)
