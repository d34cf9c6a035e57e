"""A new adjustment is one command, and reaches all that rests on it."""

import importlib.util
from pathlib import Path

import pytest

import sikb
from sikb import resources
from sikb.graph import modules
from sikb.graph.derive import closure, codata
from sikb.model.catalogue import Catalogue
from sikb.model.constants import value_of
from sikb.model.unit import Unit
from sikb.rdf.ns import CONSTANT, UNIT

SCRIPT = Path(__file__).parents[2] / "scripts" / "import_codata.py"
OWN_TERMS = Path(__file__).parents[1] / "own_terms.ttl"
HEADING = "  Quantity    Value    Uncertainty    Unit\n--------------------\n"
TABLE = """\
atomic mass constant        1.660 539 070 00 e-27    0.000 000 000 10 e-27    kg
unified atomic mass unit    1.660 539 070 00 e-27    0.000 000 000 10 e-27    kg
mag. flux quantum           2.067 833 848... e-15    (exact)                  Wb
"""


@pytest.fixture(scope="module")
def script():
    spec = importlib.util.spec_from_file_location("import_codata", SCRIPT)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def test_a_new_adjustment_changes_the_units_that_rest_on_it(script):
    turtle = script.to_turtle(sikb.load(), HEADING + TABLE, 2098, "2100-05")
    assert turtle.count("1.66053907000e-27") == 1
    folders = ("vocabulary", "si", "non-si", "constants")
    paths = [path for name in folders for path in (resources.ONTOLOGY / name).rglob("*.ttl")]
    facts = modules.parse({str(p): p.read_bytes() for p in paths} | {"new": turtle.encode()})
    closure.superclasses(facts)
    codata.derive(facts)
    dalton = Unit.from_iri(Catalogue(facts), UNIT.dalton)
    assert (dalton.factor, dalton.uncertainty * 1e37) == (1.66053907e-27, pytest.approx(1))
    flux = value_of(dalton.catalogue, CONSTANT.magneticFluxQuantum, 2098)
    assert flux.text() == "2.067 833 848 461 929… × 10⁻¹⁵ Wb"


def test_reads_the_uncertainty_in_brackets_of_the_older_tables(script):
    table = "Quantity  Value(Uncertainty)  Unit\n-----\n proton mass   1.672 621 58(13) e-27   kg\n"
    assert script.read_table(table) == [("proton mass", "1.67262158e-27", "0.00000013e-27", "kg")]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (TABLE.replace("mag. flux", "magnet flux"), "no constant is called 'magnet flux quantum'"),
        (TABLE.replace("Wb", "mWb"), "is in mWb"),
        (TABLE.replace("070 00", "070 01", 1), "should have the value"),
        (TABLE.replace("848...", "8A8"), "is no number"),
    ],
)
def test_writes_nothing_from_a_table_that_does_not_fit(script, table, words):
    with pytest.raises(script.TableError, match=words):
        script.to_turtle(sikb.load(), HEADING + table, 2098, "2100")


def test_users_constants_are_shown_and_gone_through(cli):
    kb = sikb.load(extra=OWN_TERMS)
    for text in ("M_glc", "Molar mass of glucose", "https://example.org/lab/glucose"):
        term = kb.show(text)
        assert (term.value, term.uncertainty, term.codata_year) == (180.16, 0.02, None)
    result = kb.convert("180.16 mg/dL", "mmol/L", via="M_glc")
    assert (result.value, result.uncertainty) == (10, pytest.approx(10 * 0.02 / 180.16))
    assert kb.convert("300 rev/min", "mm/s", via="p_ls").exact == "10"
    assert "180.16(2) g/mol" in cli("show", "M_glc", "--ontology", OWN_TERMS).out
