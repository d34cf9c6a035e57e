"""Polars' threads do not survive a fork, and a child that needs them waits for ever."""

import os
import sys
from pathlib import Path

from sikb.errors import InputError

_had_threads = False
_has_lost_threads = False


def _before_fork() -> None:
    """Polars starts its threads when it is first used. Only Linux tells whether it has."""
    global _had_threads
    _had_threads = "polars" in sys.modules
    if not _had_threads:
        return
    try:
        names = [path.read_text() for path in Path("/proc/self/task").glob("*/comm")]
    except OSError:
        return
    if names:
        _had_threads = any(name.startswith(("polars", "async-executor", "rayon")) for name in names)


def _in_child() -> None:
    global _has_lost_threads
    _has_lost_threads = _has_lost_threads or _had_threads


def check_not_forked() -> None:
    if _has_lost_threads:
        raise InputError(
            "tables cannot be annotated in a process that was forked after Polars had started. "
            'Start the workers with spawn: multiprocessing.get_context("spawn").Pool().'
        )


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork, after_in_child=_in_child)
