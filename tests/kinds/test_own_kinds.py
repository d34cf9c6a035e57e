"""A user's kind inherits from ours, and the shapes reject a kind that is put in the wrong place."""

from pathlib import Path

import pyshacl
import pytest
import rdflib

import sikb
from sikb import resources

PREFIXES = """
    @prefix : <https://example.org/> . @prefix kind: <https://w3id.org/sikb/kind/> .
    @prefix sikb: <https://w3id.org/sikb/ontology#> .
    @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""


@pytest.fixture(scope="module")
def kb():
    return sikb.load(extra=[Path(__file__).parents[1] / "own_terms.ttl"])


def test_an_added_kind_inherits_an_exclusion(kb):
    with pytest.raises(sikb.ConversionError, match="joule is not used for preload"):
        kb.convert("1 N m", "J", kind="preload")


def test_an_added_difference_takes_no_offset(kb):
    assert kb.convert("9 °F", "K", kind="subcooling").value == 5


def test_an_added_level_takes_levels(kb):
    assert kb.convert("30 dB", "B", kind="hum").value == 3
    with pytest.raises(sikb.ConversionError, match="dBm is not used for hum"):
        kb.convert("30 dBm", "dBW", kind="hum")


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (':a sikb:itemNumber "2.1" .', "no item number of ISO"),
        (':a a sikb:QuantityKind ; sikb:itemNumber "4-1" .', "has no definition"),
        (
            ':a a sikb:QuantityKind ; sikb:itemNumber "4-1" ; sikb:field [ sikb:position 5 ] .',
            "the part that is its field",
        ),
        (
            ":a sikb:isDifference true ; sikb:broaderKind [ sikb:isDifference false ] .",
            "the other a point on a scale",
        ),
        (":a sikb:isLogarithmic true ; sikb:broaderKind :b .", "the other linear"),
        (
            ":a a sikb:QuantityKind ; skos:exactMatch :x . "
            ":b a sikb:QuantityKind ; skos:narrowMatch :x .",
            "more than one kind",
        ),
    ],
)
def test_the_shapes_reject(fault, words):
    shapes = rdflib.Graph()
    for name in ("prefixes.ttl", "knowledge-base/kinds.ttl"):
        shapes.parse(resources.SHAPES / name)
    _, _, text = pyshacl.validate(rdflib.Graph().parse(data=PREFIXES + fault), shacl_graph=shapes)
    assert any(words in line for line in text.splitlines() if line.strip().startswith("Message"))
