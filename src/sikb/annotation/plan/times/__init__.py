"""Finds when each row was observed.

``columns`` finds what may hold the parts of a time, and ``choosing`` picks among them. For those,
``clockmaker`` works out a ``Clock``, with the help of ``zoning`` and ``starts``. ``unused`` tells
of the rest.
"""
