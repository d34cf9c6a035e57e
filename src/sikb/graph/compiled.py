"""The compiled graph: the ontology with all that derives from it, cached by content."""

from __future__ import annotations

import hashlib
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from sikb import resources
from sikb.errors import InputError
from sikb.files import read_text
from sikb.graph import cache
from sikb.model.catalogue import Catalogue
from sikb.rdf import saved
from sikb.rdf.collector import collector_off
from sikb.rdf.facts import Facts

if TYPE_CHECKING:
    import pyoxigraph

MAX_ADDITION = 16 << 20
_FOLDER_ORDER = {"si": -2, "non-si": -1, "languages": 1, "mappings": 2}
_T = TypeVar("_T")


class Source(NamedTuple):
    """All that says which graph is meant. A graph is pickled as this."""

    write: Callable[..., Any]
    """Writes a unit in a notation."""
    meanings: Callable[[Compiled, str], list[str]]
    """The IRIs of the units that a text may mean in a graph."""
    ontology: str | None = None
    """A directory in place of the ontology that ships with the package."""
    extra: tuple[str, ...] = ()
    """Users' files that add to it."""
    assumed: tuple[tuple[str, str], ...] = ()
    """Spellings, each with the IRI of the unit that it is to mean."""


class Compiled:
    """One source, compiled on first use. Nothing here may be changed by a caller."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.ontology = Path(source.ontology or resources.ONTOLOGY)
        self.write = source.write
        self.assumed = dict(source.assumed)
        self._kept: dict[Callable[[Compiled], Any], Any] = {}
        self._additions = {path: read_text(path, MAX_ADDITION) for path in source.extra}
        # A user's files are read now, and known by content. Ours are known by their stamps.
        self._modules = _read_modules(self.ontology) if source.ontology else None
        self._stamps = [] if source.ontology else list(resources.stamps(self.ontology, ".ttl"))

    @cached_property
    def key(self) -> str:
        """Changes with the Turtle, the code that derives from it, and Python's marshal format."""
        parts = sys.version_info[:2], resources.DERIVING_CODE, self._stamps, self._additions
        digest = hashlib.sha256(ascii(parts).encode())
        for name, content in (self._modules or {}).items():
            digest.update(ascii((name, len(content))).encode() + content)
        return digest.hexdigest()[:32]

    def _key_holds(self) -> bool:
        """Whether what has been worked out came from the files that the key stands for."""
        stamps = list(resources.stamps(self.ontology, ".ttl")) if self._stamps else []
        return (resources.deriving_code(), stamps) == (resources.DERIVING_CODE, self._stamps)

    def cached(self, ending: str, make: Callable[[], bytes]) -> bytes:
        """What ``make`` works out from this graph, kept in the cache beside it."""
        data = cache.read(f"{self.key}.{ending}")
        if data is None:
            data = make()
            if self._key_holds():
                cache.write(f"{self.key}.{ending}", data)
        return data

    @cached_property
    def facts(self) -> Facts:
        return saved.Saved(self.cached("facts", self._compile))

    def _compile(self) -> bytes:
        from sikb.graph.derive import compile_modules

        with collector_off():
            if self._additions:
                return saved.dump(self._extended())
            return saved.dump(compile_modules(self._modules or _read_modules(self.ontology)))

    def _extended(self) -> Facts:
        from sikb.graph.additions import with_additions

        source = self.source._replace(extra=(), assumed=())
        plain = Compiled(source) if source.ontology else shared(source)
        cache.mark_used(f"{plain.key}.facts")  # Or a few edits of an addition would push it out.
        return with_additions(plain.catalogue, self._additions, partial(source.meanings, plain))

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue(self.facts, self)

    @cached_property
    def turtle(self) -> bytes:
        """The whole graph as Turtle, sorted by subject."""
        return self.cached("turtle", self._serialize)

    def _serialize(self) -> bytes:
        from sikb.rdf.convert import serialize

        return serialize(t for s in sorted(self.facts.index) for t in self.facts.about(s))

    def assuming(self, assumed: Mapping[str, str]) -> Compiled:
        """The same graph, with these spellings settled."""
        other = Compiled(self.source._replace(assumed=tuple(assumed.items())))
        other.facts = self.facts
        return other

    def check_additions(self) -> None:
        """Raises InputError for a faulty addition, which compiling finds."""
        _ = self.facts

    def keep(self, make: Callable[[Compiled], _T]) -> _T:
        """``make(self)``, made once, and let go when this graph is."""
        if make not in self._kept:
            self._kept[make] = make(self)
        kept: _T = self._kept[make]
        return kept

    def __reduce__(self) -> tuple[Any, ...]:
        return shared, (self.source,)

    def new_store(self) -> pyoxigraph.Store:
        """An in-memory store with the graph in its default graph, for the caller to keep."""
        import pyoxigraph

        store = pyoxigraph.Store()
        store.load(self.turtle, pyoxigraph.RdfFormat.TURTLE, lenient=True)
        return store

    def saved_store(self) -> pyoxigraph.Store:
        """A store with the graph that opens at once, and cannot be changed."""
        import pyoxigraph

        folder = self._store_folder()
        return pyoxigraph.Store.read_only(str(folder)) if folder else self.new_store()

    @contextmanager
    def scratch_store(self) -> Iterator[pyoxigraph.Store]:
        """A store with the graph, to add a little data to. ``new_store`` is quicker with much."""
        import shutil
        from tempfile import TemporaryDirectory

        import pyoxigraph

        folder = self._store_folder()
        if folder is None:
            yield self.new_store()
            return
        with TemporaryDirectory(prefix="sikb-", ignore_cleanup_errors=True) as scratch:
            yield pyoxigraph.Store(shutil.copytree(folder, Path(scratch, "store")))

    def _store_folder(self) -> Path | None:
        import pyoxigraph

        def fill(path: Path) -> None:
            turtle = self.turtle
            if not self._key_holds():
                raise OSError("the files changed while they were read")
            store = pyoxigraph.Store(path)
            store.bulk_load(turtle, pyoxigraph.RdfFormat.TURTLE, lenient=True)
            store.flush()

        return cache.folder(f"{self.key}.store-{pyoxigraph.__version__}", fill)


def _read_modules(folder: Path) -> dict[str, bytes]:
    """Values keep the order of loading, so the SI comes first and translations late."""
    paths = [path for path in folder.rglob("*.ttl") if not path.name.startswith(".")]
    names = sorted(path.relative_to(folder).as_posix() for path in paths)
    if not names:
        raise InputError(f"{folder} holds no Turtle files. Name an ontology directory.")
    names.sort(key=lambda name: _FOLDER_ORDER.get(name.partition("/")[0], 0))
    return {name: (folder / name).read_bytes() for name in names}


@lru_cache(maxsize=4)
def shared(source: Source) -> Compiled:
    """One graph for all in this process who name the same source."""
    return Compiled(source)


class Door:
    """The base of each area's public methods, which ``KnowledgeBase`` gathers."""

    @property
    def _compiled(self) -> Compiled:
        raise NotImplementedError
