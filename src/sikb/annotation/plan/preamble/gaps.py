"""The codes for gaps: the user's, a format's, and those that a preamble names."""

import re
from collections.abc import Iterator

from sikb.annotation.plan.extremes import is_classic_code
from sikb.annotation.plan.preamble.lines import NUMBER, Line, Preamble
from sikb.annotation.plan.survey import Codes
from sikb.tables.advice import advice
from sikb.tables.numbers import is_number

_TEXT_CODE = re.compile(r"[A-Z]{1,5}|[^\w\s]{1,7}")


def gap_codes(preamble: Preamble) -> Codes:
    codes: list[tuple[int | None, str]] = []
    for text in preamble.settings.missing:
        target, _, code = text.rpartition("=")
        if target and code:
            codes.append((preamble.findings.find(target, "missing").number - 1, code.strip()))
        else:
            codes.append((None, text.strip()))
    for index, field in enumerate(preamble.table.fields):
        codes += [(index, code) for code in field.missing]
    for line in preamble.lines:
        is_count = preamble.words("tallyWords").occurs_in(line.key)
        if preamble.words("gapWords").occurs_in(line.text) and not is_count:
            codes += _stated(preamble, line)
    return codes


def _may_be_code(number: str) -> bool:
    return is_number(number) and (float(number) < 0 or is_classic_code(float(number)))


def _stated(preamble: Preamble, line: Line) -> Iterator[tuple[int | None, str]]:
    column = preamble.mentioned(line.key)
    numbers = line.numbers + NUMBER.findall(line.key)
    codes = list(filter(_may_be_code, numbers))
    if _TEXT_CODE.fullmatch(line.value) and preamble.words("gapWords").occurs_in(line.key):
        codes = [line.value]
    for code in dict.fromkeys(codes):
        preamble.tell(line, f"{code} marks a gap", column)
        yield column.number - 1 if column else None, code
    if len(numbers) == 1 and not codes and not preamble.settings.missing:
        preamble.findings.notices.append(
            f"row {line.row} speaks of missing values. If {numbers[0]} is their code, "
            f"give {advice('missing', numbers[0])}"
        )
