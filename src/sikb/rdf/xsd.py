"""The numeric datatypes of XML Schema."""

from math import inf

from sikb.rdf.ns import XSD

INTEGER_RANGES = {
    XSD.integer: (-inf, inf),
    XSD.nonNegativeInteger: (0, inf),
    XSD.positiveInteger: (1, inf),
    XSD.nonPositiveInteger: (-inf, 0),
    XSD.negativeInteger: (-inf, -1),
    XSD.long: (-(2**63), 2**63 - 1),
    XSD.int: (-(2**31), 2**31 - 1),
    XSD.short: (-(2**15), 2**15 - 1),
    XSD.byte: (-128, 127),
    XSD.unsignedLong: (0, 2**64 - 1),
    XSD.unsignedInt: (0, 2**32 - 1),
    XSD.unsignedShort: (0, 2**16 - 1),
    XSD.unsignedByte: (0, 255),
}
NUMBER_TYPES = frozenset({*INTEGER_RANGES, XSD.decimal, XSD.double, XSD.float})

# How finite numbers are written, as regular expressions.
DECIMAL = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
DOUBLE = DECIMAL + r"(?:[eE][-+]?[0-9]+)?"
