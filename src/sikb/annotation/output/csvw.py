"""Metadata by CSV on the Web, which describes a table and leaves it as it is.

CSVW has no custom prefixes, and its conversion to RDF drops what is said about a column. So every
IRI is written in full, and each unit is given twice: on its column, and in a virtual column.
"""

from typing import Any
from urllib.parse import quote as percent_encoded

from sikb.annotation.output.description import iri_in, preamble
from sikb.annotation.plan.planning import Understanding
from sikb.annotation.plan.request import Column
from sikb.annotation.plan.values import FAULT, IS_GAP, MEASURED
from sikb.errors import InputError
from sikb.rdf.ns import DCTERMS, PROV, QUDT, RDF, SIKB, SOSA
from sikb.tables.advice import advice

UNIT_MEASURE = "http://purl.org/linked-data/sdmx/2009/attribute#unitMeasure"
# CSVW takes the labels of the WHATWG's Encoding Standard, where Python has names of its own.
_LABELS = {
    "utf-8-sig": "utf-8",
    "utf-16-le": "utf-16le",
    "utf-16-be": "utf-16be",
    "cp932": "shift_jis",
}

Json = dict[str, Any]


def _refusal(plan: Understanding, cause: str) -> InputError:
    return InputError(f"CSVW cannot describe {plan.table.name}: {cause}. Write RDF instead.")


def _dialect(plan: Understanding) -> Json:
    table = plan.table
    if not table.path or not table.path.is_file() or not table.dialect:
        raise _refusal(plan, "it is not a text file")
    if table.is_packed or table.stated.format:
        raise _refusal(plan, f"it is {'packed' if table.is_packed else 'in a format of its own'}")
    if plan.settings.series:
        raise _refusal(plan, f"it can only number its rows, which {advice('series')} does not")
    if any(column.scale or column.offset for column in plan.columns):
        raise _refusal(plan, "its cells are to be scaled")
    if table.dialect.separator == " ":
        raise _refusal(plan, "its columns are set apart by spaces")
    if table.left_out or plan.settings.last_row:
        row = table.left_out[0] if table.left_out else (plan.settings.last_row or 0) + 1
        raise _refusal(plan, f"row {row} lies below the header and is not data")
    header, _, first = table.layout
    has_header = header == first - 1 > 0 and all(table.headers) and table.headers[0][0] != "#"
    return {
        "encoding": _LABELS.get(table.dialect.encoding, table.dialect.encoding),
        "delimiter": table.dialect.separator or "\t",
        "header": has_header,
        "skipRows": first - 1 - has_header,
        "skipBlankRows": True,
        "trim": True,
    }


class _Cells:
    """How the cells of each column are spelled."""

    def __init__(self, plan: Understanding) -> None:
        self.nulls: dict[int, set[str]] = {index: set() for index in range(len(plan.columns))}
        self.groups: dict[int, set[str]] = {index: set() for index in self.nulls}
        self.with_exponents: set[int] = set()
        for chunk in plan.table.chunks():
            cells = plan.values.with_roles(chunk)
            marked = cells.filter(cells["text"].str.starts_with("#"), column=0)
            if not marked.is_empty():
                raise _refusal(plan, f"row {marked['row'][0]} starts with #, as a comment does")
            self.with_exponents.update(
                cells.filter(cells["number"].str.contains("[eE]"))["column"].unique()
            )
            absent = cells.filter(IS_GAP)
            for index, text in absent["column", "text"].unique().rows():
                self.nulls[index].add(text)
            unlike = cells.filter(cells["text"] != cells["number"], role=MEASURED)
            signs = unlike.select("column", unlike["text"].str.replace_all("[-+0-9eE]", ""))
            for index, text in signs.unique().rows():
                self.groups[index].update(set(text) - {plan.decimals.marker(plan.columns[index])})


def _datatype(plan: Understanding, column: Column, cells: _Cells) -> Json | str:
    marker, groups = plan.decimals.marker(column), cells.groups[column.number - 1]
    if plan.inspection.count(column, FAULT):
        raise _refusal(plan, f"{plan.findings.place(column)} holds text among its numbers")
    if len(groups) > 1 or not groups <= set(".,' \xa0\u2009\u202f’"):
        raise _refusal(plan, f"it has no format for the numbers of {plan.findings.place(column)}")
    if marker == "." and not groups:
        return "double"
    grouping = {"groupChar": min(groups)} if groups else {}
    # Not every processor applies a format to a double.
    base = "double" if column.number - 1 in cells.with_exponents else "decimal"
    return {"base": base, "format": {"decimalChar": marker, **grouping}}


def _virtual(plan: Understanding, column: Column, unit: str) -> list[Json]:
    row = plan.namespace + "row-{_row}"
    cell = f"{row}-column-{column.number}"
    links = {
        "type": (cell, RDF.type, SOSA.Observation),
        "property": (cell, SOSA.observedProperty, plan.properties[column.number - 1]),
        "result": (cell, SOSA.hasResult, cell + "-result"),
        "row": (cell, PROV.wasDerivedFrom, row),
        "result_type": (cell + "-result", RDF.type, QUDT.QuantityValue),
        "unit": (cell + "-result", QUDT.hasUnit, unit),
    }
    if column.kind:
        links["kind"] = (plan.properties[column.number - 1], SIKB.quantityKind, column.kind)
    if plan.feature:
        feature = plan.feature
        if isinstance(feature, Column):
            feature = f"{plan.namespace}feature-{{column_{feature.number}}}"
        links["feature"] = (cell, SOSA.hasFeatureOfInterest, feature)
    return [
        {
            "name": f"column_{column.number}_{name}",
            "virtual": True,
            **dict(zip(("aboutUrl", "propertyUrl", "valueUrl"), triple, strict=True)),
        }
        for name, triple in links.items()
    ]


def metadata(plan: Understanding, url: str) -> Json:
    """``url`` is the table's path from the directory of the metadata."""
    dialect, cells = _dialect(plan), _Cells(plan)
    real, virtual = [], []
    for index, column in enumerate(plan.columns):
        entry: Json = {"name": f"column_{column.number}", "propertyUrl": plan.properties[index]}
        if column.header:
            entry["titles"] = column.header
        if cells.nulls[index]:
            entry["null"] = ["", *sorted(cells.nulls[index])]
        if column.verdict == "unit":
            if not column.unit:
                raise _refusal(plan, f"the rows of {plan.findings.place(column)} differ in unit")
            unit = iri_in(column.unit, plan.settings.vocabulary)
            entry |= {
                "datatype": _datatype(plan, column, cells),
                "aboutUrl": f"{plan.namespace}row-{{_row}}-column-{column.number}-result",
                "propertyUrl": QUDT.value,
                UNIT_MEASURE: {"@id": unit},
            }
            virtual += _virtual(plan, column, unit)
        real.append(entry)
    return {
        "@context": "http://www.w3.org/ns/csvw",
        "@id": plan.iri,
        "url": percent_encoded(url, errors="surrogateescape"),
        DCTERMS.title: plan.title,
        **({DCTERMS.description: preamble(plan)} if preamble(plan) else {}),
        "dialect": dialect,
        "tableSchema": {"aboutUrl": plan.namespace + "row-{_row}", "columns": real + virtual},
    }
