"""Chooses the rule of any conversion: by a factor, through constants, or from or to a level."""

from collections.abc import Iterator, Sequence
from typing import NoReturn

from sikb.errors import InputError, option
from sikb.model import kinds
from sikb.model.catalogue import CORRESPONDS, KIND, NEVER_IMPLIED
from sikb.model.constant_formulas import quotient
from sikb.model.exact import ONE, Exact, Power
from sikb.model.unit import Notice, Unit
from sikb.rdf.ns import SIKB
from sikb.units import bridges, conversion
from sikb.units.bridges import Bridge, Relation
from sikb.units.conversion import Rule
from sikb.units.curves import Curve
from sikb.units.levels import level, linear

_SAME_QUANTITY = Relation(1, ())


def rule(
    source: Unit,
    target: Unit,
    kind: str | None,
    difference: bool,
    force: bool,
    via: Sequence[Bridge] = (),
) -> Rule:
    """Unlike ``conversion.rule``, it may give a Curve. Raises ConversionError and InputError."""
    if len(via) > bridges.MAX_BRIDGES:
        raise InputError(f"a conversion goes through {bridges.MAX_BRIDGES} values at most.")
    ends = linear(source), linear(target)
    has_level = ends != (source, target)
    is_direct = ends[0].logarithmic or ends[1].logarithmic or source == target
    if not is_direct:
        relation = _relation(Rule(source, target, force), via)
        if has_level or relation != _SAME_QUANTITY:
            return _bridged(source, target, kind, difference, force, relation, via)
    found = conversion.rule(source, target, kind, difference, force)
    found.notices += _unused(via, _SAME_QUANTITY)
    return found


def _relation(asked: Rule, via: Sequence[Bridge]) -> Relation:
    source, target = linear(asked.source), linear(asked.target)
    if not via:
        if reason := conversion.impossibility(source, target):
            _refuse(asked, reason)
        return _SAME_QUANTITY
    try:
        relation = bridges.solve(asked.source, asked.target, via)
    except bridges.TwoAnswersError as error:
        spare = error.spare.label
        if not error.others:
            asked.refuse(f"there are two answers, since any power of the pure number {spare} fits")
        others = quotient((bridge.label, exponent) for bridge, exponent in error.others)
        asked.refuse(
            f"there are two answers, since {spare} and {others} have one dimension and different "
            "values. Leave one out"
        )
    if relation is None:
        labels = " and ".join(bridge.label for bridge in via)
        _refuse(asked, f"no powers of {labels} lead from the one dimension to the other")
    return relation


def _refuse(asked: Rule, reason: str) -> NoReturn:
    advice = bridges.proposal(asked.source, asked.target)
    example = option("via", f"NUMBER {_quotient_unit(asked)}")
    asked.refuse(f"{reason}. {advice or f'If a value relates them, give it as {example}'}")


def _quotient_unit(asked: Rule) -> str:
    try:
        return (linear(asked.target) / linear(asked.source)).ascii
    except (ValueError, InputError):
        return "UNIT"


def _bridged(
    source: Unit,
    target: Unit,
    kind: str | None,
    difference: bool,
    force: bool,
    relation: Relation,
    via: Sequence[Bridge],
) -> Rule:
    is_straight = relation.power == 1 and not (level(source) or level(target))
    found = (
        Rule(source, target, force) if is_straight else Curve(source, target, force, relation.power)
    )
    if kind:
        _check_kind(found, kind)
    start = kinds.counting(linear(source), kind) if kind else linear(source)
    end = kinds.counting(linear(target), kind) if kind else linear(target)
    found.ratio = _size(source, start).to_the(relation.power).over(_size(target, end))
    found.errors = {}
    found.count_errors(start, relation.power)
    found.count_errors(end, -1)
    for bridge, exponent in relation.exponents:
        found.ratio = found.ratio.times(bridge.size.to_the(exponent))
        _count_errors(found, bridge, exponent)
    _check_signals(found, start, end, relation)
    facts = source.catalogue.facts
    if not (difference or (kind and facts.flag(kind, SIKB.isDifference))):
        _set_zero_points(found)
    if relation != _SAME_QUANTITY:
        found.notices.append(Notice("relation", _described(source, target, relation)))
    found.notices += [*_remarks(found, relation), *_unused(via, relation)]
    return found


def _size(unit: Unit, as_linear: Unit) -> Exact:
    """Of a unit, or of a level's reference, in the coherent SI unit."""
    found = level(unit)
    return as_linear.scale.times(found.reference if found else ONE)


def _check_kind(found: Rule, kind: str) -> None:
    """The two ends differ in kind, so it is enough that it suits one."""
    ends = found.source, found.target, linear(found.source), linear(found.target)
    wanted = kinds.usual_unit(found.source.catalogue, kind).vector
    alike = [unit for unit in ends if unit.vector == wanted] or [found.source]
    reasons = [kinds.unsuitability(unit, kind) for unit in alike]
    if all(reasons):
        found.object_to(reasons[0] or "")


def _count_errors(found: Rule, bridge: Bridge, exponent: Power) -> None:
    found.count_errors(bridge.unit, exponent)
    found.notices += bridge.notices
    if bridge.relative_uncertainty or not bridge.is_exact:
        found.add_error(bridge.constant or bridge.label, bridge.relative_uncertainty, exponent)


def _check_signals(found: Rule, start: Unit, end: Unit, relation: Relation) -> None:
    catalogue = start.catalogue
    clash = kinds.clash(start, end) if relation == _SAME_QUANTITY else None
    if reason := clash or bridges.objection(start, end, relation):
        found.object_to(reason)
    signalled = bridges.leftover(start, end, relation, KIND)
    if not signalled:
        return
    dropped = bridges.leftover(start, end, relation, NEVER_IMPLIED)
    if not dropped:
        for kind in signalled:
            usual = kinds.usual_unit(catalogue, kind)
            if not any(usual.vector):
                found.notices.append(Notice("impliedUnit", f"{usual} was taken as 1"))
    for iri, exponent in dropped.items():
        found.object_to(f"the {catalogue.facts.label(iri)} does not cancel in the relation")
        found.count_as_one(iri, exponent)


def _set_zero_points(found: Rule) -> None:
    source, target = found.source, found.target
    start = source.exact_offset / source.scale.approximation()
    found.shift = -target.exact_offset / target.scale.approximation()
    if source.exact_offset or (target.exact_offset and not level(source)):
        found.floor = -start
    if found.floor is not None and target.exact_offset and found.ratio.ratio < 0:
        found.refuse("a negative value leads to no temperature on a scale")
    if isinstance(found, Curve):
        found.start = start
    else:
        found.shift += start * found.ratio.approximation()


def _described(source: Unit, target: Unit, relation: Relation) -> str:
    powers = [(bridge.label, exponent) for bridge, exponent in relation.exponents]
    right = quotient([*powers, ("x", relation.power)])
    start, end = (unit.coherent if unit.exact_offset else linear(unit) for unit in (source, target))
    return f"relation: y = {right}, for x in {start} and y in {end}"


def _remarks(found: Rule, relation: Relation) -> Iterator[Notice]:
    facts = found.source.catalogue.facts
    for iri in bridges.leftover(found.source, found.target, relation, CORRESPONDS):
        yield conversion.corresponds(facts, iri)
    yield from conversion.rounding(facts, found.errors)
    measured = [iri for iri in found.errors if facts.has(iri, SIKB.codataYear)]
    if len(measured) > 1:
        names = " and the ".join(facts.label(iri) for iri in measured)
        message = f"the errors of the {names} were taken as independent, and may be correlated"
        yield Notice("correlated", message)


def _unused(via: Sequence[Bridge], relation: Relation) -> Iterator[Notice]:
    used = [bridge for bridge, _ in relation.exponents]
    for bridge in via:
        is_one = not bridge.unit.components and bridge.number == ONE
        if bridge not in used and not is_one:
            yield Notice("unused", f"{bridge.label} was not needed")
