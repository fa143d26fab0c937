from collections.abc import Sequence
from os import PathLike
from typing import TypeAlias, final

from typing_extensions import Self

from ._sources import Text

__all__ = [
    "VERSION",
    "Grid",
    "Job",
    "Relation",
    "Renderer",
    "Term",
    "View",
    "analyze",
    "build",
    "command",
    "draw",
    "intersect",
    "mesh",
    "parse",
    "picture",
    "pyramid",
    "save",
    "trace",
    "view",
    "voxels",
]

_Path: TypeAlias = str | PathLike[str]
_Lines: TypeAlias = tuple[bytearray, list[int], list[bool]]

VERSION: str

@final
class Renderer:
    def __new__(cls, backend: str, threads: int | None, effort: int) -> Self: ...

@final
class Job:
    def __new__(cls, renderer: Renderer, timeout: float | None) -> Self: ...

@final
class Term:
    @staticmethod
    def number(text: str) -> Term: ...
    @staticmethod
    def polynomial(
        job: Job, basis: str, shape: Sequence[int], coefficients: list[int] | list[float] | list[str]
    ) -> Term: ...
    @staticmethod
    def apply(name: str, operands: Sequence[Term]) -> Term: ...
    @property
    def is_condition(self) -> bool: ...

@final
class Relation:
    @property
    def source(self) -> str: ...
    @property
    def window(self) -> str | None: ...
    @property
    def is_curve(self) -> bool: ...

@final
class View:
    @property
    def window(self) -> str: ...
    @property
    def size(self) -> tuple[int, int]: ...
    def crop(self, column: int, row: int, width: int, height: int) -> View: ...

@final
class Grid:
    @staticmethod
    def from_runs(job: Job, axes: int, runs: bytes) -> Grid: ...
    @property
    def shape(self) -> list[int]: ...
    @property
    def window(self) -> str: ...
    def report(self, job: Job) -> str: ...
    def dense(self, job: Job) -> bytearray: ...
    def runs(self, job: Job) -> bytes: ...
    def png(self, job: Job) -> bytes: ...
    def save(self, job: Job, path: _Path) -> None: ...

def command(arguments: Sequence[str]) -> int: ...
def save(job: Job, path: _Path, contents: bytes) -> None: ...
def parse(job: Job, source: Text) -> Relation: ...
def build(job: Job, condition: Term) -> Relation: ...
def view(job: Job, relation: Relation, window: str | None, size: Sequence[int]) -> View: ...
def draw(job: Job, relation: Relation, view: View) -> Grid: ...
def pyramid(job: Job, relation: Relation, view: View, path: _Path, shard: tuple[int, int]) -> tuple[int, str]: ...
def trace(job: Job, relation: Relation, drawing: Grid) -> _Lines: ...
def analyze(job: Job, relation: Relation, digits: int | None, view: View | None) -> tuple[str, _Lines]: ...
def intersect(
    job: Job,
    curves: Sequence[Relation],
    window: str | None,
    region: Sequence[Sequence[str]] | None,
    digits: int | None,
) -> str: ...
def voxels(job: Job, relation: Relation, window: str | None, size: Sequence[int]) -> Grid: ...
def mesh(
    job: Job,
    relation: Relation,
    window: str | None,
    size: Sequence[int],
    shape: tuple[str, float | None, float | None],
) -> tuple[bytearray, bytearray, str]: ...
def picture(
    job: Job, relation: Relation, window: str | None, size: Sequence[int], look: tuple[str, Sequence[float] | None]
) -> tuple[bytearray, bytes, str]: ...
