"""The public methods that read units and convert values."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

from sikb.errors import InputError, option
from sikb.graph.compiled import Compiled, Door
from sikb.model.unit import Unit

if TYPE_CHECKING:
    from collections.abc import Iterable
    from decimal import Decimal
    from fractions import Fraction

    from sikb.units.conversion import Conversion
    from sikb.units.reader import UnitReader

    _Via = str | Conversion


def _reader(compiled: Compiled) -> UnitReader:
    """Imported once for a graph, since an import costs as much as reading a unit does."""
    from sikb.units.reader import reader

    return reader(compiled)


class Converting(Door):
    def unit(self, text: str | Unit | Any, *, ucum: bool = False) -> Unit:
        """Reads a unit from a symbol, an expression, a name in any language, or an IRI.

        Args:
            text: The text. A ``Unit`` or a unit of Pint's is taken too.
            ucum: Read the text as a UCUM code, whose symbols and grammar differ from the SI's.

        Raises:
            UnitError: The text is malformed, is forbidden, or has two readings.

        >>> sikb.unit("kilometres per hour").symbol
        'km/h'
        """
        if isinstance(text, str) and not ucum:
            return self._compiled.keep(_reader).read(text)
        from sikb.units import pint

        if isinstance(text, Unit):
            return text if text.catalogue is self._compiled.catalogue else self.unit(text.iri)
        if pint.is_unit(text):
            return pint.read(self.unit, text)
        if not isinstance(text, str):
            raise InputError(f"a unit is given as text or as a Unit, not as {type(text).__name__}.")
        from sikb.units.ucum.reading import read

        return read(self._compiled.catalogue, text)

    @overload
    def convert(
        self,
        quantity: str | float | Decimal | Fraction,
        to: str | Unit | None = None,
        target: str | Unit | None = None,
        *,
        kind: str | None = None,
        difference: bool = False,
        force: bool = False,
        via: _Via | Iterable[_Via] = (),
        ucum: bool = False,
    ) -> Conversion: ...

    @overload
    def convert(
        self,
        quantity: Any,
        to: str | Unit | None = None,
        target: str | Unit | None = None,
        *,
        kind: str | None = None,
        difference: bool = False,
        force: bool = False,
        via: _Via | Iterable[_Via] = (),
        ucum: bool = False,
    ) -> Any: ...

    def convert(
        self,
        quantity: Any,
        to: str | Unit | None = None,
        target: str | Unit | None = None,
        *,
        kind: str | None = None,
        difference: bool = False,
        force: bool = False,
        via: _Via | Iterable[_Via] = (),
        ucum: bool = False,
    ) -> Any:
        """Converts a value, or many: ``convert(QUANTITY, TO)`` or ``convert(NUMBERS, FROM, TO)``.

        Args:
            quantity: Text such as ``"90 km/h"``, a Pint quantity or an earlier result. Or bare
                numbers: one, a list, a NumPy array, or a pandas or Polars series.
            to: The unit to convert to; by default the coherent SI unit. After bare numbers, the
                unit that they are in.
            target: After bare numbers, the unit to convert to.
            kind: The kind of quantity that both units must suit.
            difference: Take a temperature as an interval.
            force: Convert between kinds that share a dimension.
            via: The constants or values that bridge two dimensions: ``["h", "c"]``, or
                ``"180.16 g/mol"``.
            ucum: Read every unit as a UCUM code.

        Returns:
            For one value a ``Conversion``, worked out exactly and rounded once. For many, doubles
            in a container of the same type, with the gaps kept; any notices become warnings.

        Raises:
            UnitError: A unit or the value cannot be read.
            ConversionError: The units do not measure the same thing.

        >>> float(sikb.convert("90 km/h", "m/s"))
        25.0
        >>> sikb.convert([0, None, 100], "°C", "K")
        [273.15, None, 373.15]
        >>> sikb.convert("2 eV", "nm", via=["h", "c"]).relation
        'y = h c/x'
        """
        from sikb.units import arrays, bridging, inputs, levels, values

        # Working out the rule takes a tenth as long as a million values do, so it is kept.
        is_plain = (
            type(to) is type(target) is str
            and isinstance(via, tuple)
            and not via
            and arrays.is_array(quantity)
        )
        known = self._compiled.keep(arrays.Rules)
        key = (to, target, kind, difference, force, ucum) if is_plain else None
        if key in known:
            return arrays.convert(quantity, known.copy_of(key))

        def unit(text: Any) -> Unit:
            return self.unit(text, ucum=ucum)

        given = inputs.read(self._compiled, unit, quantity, to, target, ucum)
        bridges = inputs.read_via(self._compiled, unit, self._constant, via, ucum)
        if given.target is None and bridges:
            raise InputError(f"{option('via', ...)} needs a unit to convert to. Name one.")
        wanted = given.target or levels.coherent(given.source)
        difference = difference or given.is_interval
        rule = bridging.rule(given.source, wanted, self._kind(kind), difference, force, bridges)
        if isinstance(given.numbers, values.Value):
            return rule.apply(given.numbers)
        if key:
            known.add(key, rule)
        return arrays.convert(given.numbers, rule)

    def _kind(self, text: str | None) -> str | None:
        """The IRI of a kind of quantity, which the look-up of terms finds."""
        raise NotImplementedError

    def _constant(self, text: str) -> str:
        """The IRI of a constant, which the look-up of terms finds."""
        raise NotImplementedError
