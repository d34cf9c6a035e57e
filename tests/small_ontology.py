"""An ontology of the base units alone, which compiles and loads in a moment."""

import shutil

from sikb import resources


def small_ontology(tmp_path, monkeypatch):
    """Its directory, with a cache of its own beside it."""
    monkeypatch.setenv("SIKB_CACHE_DIR", str(tmp_path / "cache"))
    directory = tmp_path / "ontology"
    directory.mkdir()
    for name in ("base-units", "prefixes", "dimensions", "kinds-base", "grammar"):
        shutil.copy(resources.ONTOLOGY / "si" / f"{name}.ttl", directory)
    shutil.copy(resources.ONTOLOGY / "vocabulary" / "units.ttl", directory)
    return directory
